"""Prices deals by Monte Carlo, and stores the run."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Unpack

import pandas as pd
from pydantic import ValidationError

from surveil.api._history import AsOf
from surveil.api._inputs import Assumptions, FilePath, choose_basis, choose_deals, choose_scenario
from surveil.api._market import calibrate_starts, check_calibration
from surveil.api._price_results import price_table
from surveil.api._starts import choose_starts
from surveil.batch.workers import workers
from surveil.pricing.monte_carlo import footings, price_deal
from surveil.projection.plan import check_forced_tests
from surveil.readers.validation import faults_of
from surveil.simulation.sampling import sample_of
from surveil.store.connection import reading, writing
from surveil.store.deals import StoredDeal
from surveil.store.loads import last_load
from surveil.store.location import Database
from surveil.store.prices import price_rows, save_price_rows
from surveil.store.runs import create_run, load_run
from surveil.terms.deal import Deal
from surveil.terms.errors import InputError, Progress
from surveil.terms.pricing import Pricing
from surveil.terms.scenario import Scenario

_SHIPPED = {"household": "household", "logit": "logit", "jump": "golding-lucas-base"}
"""Each model's own scenario."""


def price(
    deals: str | Sequence[str] | None = None,
    *,
    all_deals: bool = False,
    scenario: FilePath | None = None,
    paths: int = 2000,
    loans: int = 1000,
    seed: int = 1,
    measure: str = "both",
    prices: float | Mapping[str, float] | None = None,
    sensitivities: bool = False,
    implied: bool = False,
    premia: Mapping[str, float] | None = None,
    liquidity_bp: float = 0,
    calibration: str | None = None,
    confidence_pct: float = 99,
    economy: FilePath | None = None,
    to: str | None = None,
    as_of: AsOf = None,
    estimate: bool = False,
    threads: int | None = None,
    scheduler: str | None = None,
    db: Database = None,
    progress: Progress | None = None,
    **assumptions: Unpack[Assumptions],
) -> pd.DataFrame:
    """Return each sold class's fair spread, price and risk figures, each with its standard error (`_se`).

    `prices`, per 100 and by class or for all, give option-adjusted spreads, the realised yields (otherwise at
    par) and, with `implied`, the default level that each implies. `premia` scales the `rates`, `credit` and
    `housing` prices of risk; `calibration="market"` fits them instead, with a liquidity spread for each class,
    to the deals that closed before each start. The numbers do not depend on `threads` or `scheduler`.
    """
    parameters = assumptions.pop("parameters", None)
    if not scenario:
        if (named := assumptions.pop("model", None) or "household") not in _SHIPPED:
            raise InputError(f"--model takes {', '.join(_SHIPPED)}, not {named}")
        scenario = _SHIPPED[named]
    with reading(db) as connection:
        chosen = choose_deals(connection, deals, all_deals)
        model = choose_scenario(connection, scenario, assumptions)
        pricing = _settings(
            paths=paths,
            loans=loans,
            seed=seed,
            measure=measure,
            parameters=parameters,
            premia=dict(premia or {}),
            liquidity_bp=liquidity_bp,
            confidence_pct=confidence_pct,
            prices=_by_class(prices, chosen),
            sensitivities=sensitivities,
            implied=implied,
            economy=_read_economy(economy),
        )
        _check(model, pricing)
        check_forced_tests([stored.deal for stored in chosen], model)
        known_at, basis = last_load(connection), choose_basis(to, model)
        if calibration is not None:
            check_calibration(calibration, model, pricing, basis)
        chosen, starts, notes = choose_starts(connection, chosen, db, as_of, estimate, known_at, all_deals)

    market = calibrate_starts(starts, all_deals) if calibration else {}
    if market and (unfitted := [stored.deal.name for stored in chosen if stored.deal.name not in market]):
        notes.append(f"Left out, having no earlier deal to fit to: {', '.join(unfitted)}.")
        chosen = [stored for stored in chosen if stored.deal.name in market]
        starts = [start for start in starts if start.deal.name in market]

    results = []
    with workers(threads, scheduler) as run:
        for position, start in enumerate(starts):

            def advance(done: int, total: int, position: int = position) -> None:
                if progress:
                    progress(position * total + done, len(starts) * total)

            own, liquidity = pricing, None
            if terms := market.get(start.deal.name):
                own, liquidity = pricing.replace(premia=terms.premia), terms.liquidity_bp
                notes += terms.notes
            priced = price_deal(start, model, basis, own, run, advance, liquidity)
            results.append(price_rows(priced))
            notes += priced.notes
    settings = {
        "pricing": pricing.document(),
        "calibration": {name: {"premia": dict(terms.premia)} for name, terms in market.items()},
        "as_of": as_of and str(as_of),
        "estimate": estimate,
        "known_at": known_at,
        "notes": [*_labels(model, pricing), *_few(notes)],
    }
    with writing(db) as connection:
        number = create_run(connection, "price", model, basis, pricing.seed, settings)
        for stored, rows in zip(chosen, results, strict=True):
            save_price_rows(connection, number, stored.id, rows)
        return price_table(connection, load_run(connection, number, kinds=("price",)))


def _settings(**given: Any) -> Pricing:
    try:
        return Pricing.model_validate(
            {key: getattr(value, "item", lambda v=value: v)() for key, value in given.items()}
        )
    except ValidationError as error:
        faults = faults_of(error, Pricing)
        raise InputError(
            *(f"--{re.sub('_(bp|pct)$|(?<=price)s$', '', str(at[0]))}: {why}" for at, why in faults)
        ) from None


def _read_economy(path: FilePath | None) -> Any:
    if path is None:
        return None
    from surveil.readers.economy import read_economy

    return read_economy(Path(path))


def _by_class(prices: float | Mapping[str, float] | None, deals: list[StoredDeal]) -> dict[str, float]:
    if not isinstance(prices, Mapping):
        return {} if prices is None else {"*": prices}
    return {
        name if name == "*" else _sold_class(name, [stored.deal for stored in deals]): prices[name]
        for name in prices
    }


def _sold_class(name: str, deals: list[Deal]) -> str:
    for deal in deals:
        try:
            if (proper := deal.find_class(name)) in deal.offered:
                return proper
        except InputError:
            continue
    raise InputError(
        f"--price: {deals[0].name} has no sold class {name}; use one of {', '.join(deals[0].offered)}"
    )


def _check(scenario: Scenario, pricing: Pricing) -> None:
    """Refuse settings that would silently do nothing."""
    if pricing.implied and not pricing.prices:
        raise InputError("--implied needs a market price; give --price CLASS=PRICE")
    if footings(scenario, pricing)[0] is None and (pricing.implied or pricing.sensitivities):
        raise InputError(
            "--implied and --sensitivities are about prices, so they need the risk-neutral measure"
        )
    if scenario.pool_model != "household" and (pricing.economy or pricing.premia != Pricing().premia):
        raise InputError(
            f"--economy and --premia belong to the household model, not the {scenario.pool_model} model"
        )


def _labels(scenario: Scenario, pricing: Pricing) -> list[str]:
    market, risk = footings(scenario, pricing)
    households = f", {pricing.loans:,} households" * (scenario.pool_model == "household")
    paths = sample_of(pricing.paths, pricing.seed).paths
    labels = [f"Model: {scenario.pool_model}; {paths:,} paths{households}; seed {pricing.seed}."]
    if market:
        labels.append(
            f"Spreads, prices and durations: {market.measure} measure, {market.parameters} parameters."
        )
    if risk:
        at = "the prices given, else par" if pricing.prices else "par"
        labels.append(
            f"Risk figures: {risk.measure} measure, {risk.parameters} parameters. Write-downs are percent of current "
            f"balance, with tails at {pricing.confidence_pct:g}%; yields are compounded yearly, at {at}."
        )
    if pricing.premia != Pricing().premia:
        labels.append(
            f"Prices of risk are scaled: {', '.join(f'{name} x {scale:g}' for name, scale in pricing.premia)}."
        )
    if pricing.sensitivities:
        labels.append(
            "Sensitivities are changes in price: house prices 10% lower, rates a point higher, "
            "prepayments a fifth faster."
        )
    if pricing.implied:
        labels.append(
            "Implied defaults and losses are the pool's, under the pricing measure; blank if no level gives the price."
        )
    return labels


def _few(notes: list[str]) -> list[str]:
    """Keep each note once, and of those that differ only in their numbers, as for many deals, the first few."""
    kinds: dict[str, list[str]] = {}
    for note in dict.fromkeys(notes):
        kinds.setdefault(note if note.startswith("ESTIMATE") else re.sub(r"[\d,.]+", "", note), []).append(
            note
        )
    return [
        note
        for alike in kinds.values()
        for note in (alike if len(alike) <= 3 else [f"{alike[0]} Likewise for other deals."])
    ]
