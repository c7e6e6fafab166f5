"""Prices deals by Monte Carlo, and stores the run."""

from collections.abc import Mapping, Sequence
from typing import Unpack

import pandas as pd

from surveil.analysis.pricing.monte_carlo import price_deal
from surveil.analysis.surveillance.history import AsOf
from surveil.commands.pricing.market import calibrate_starts, check_calibration
from surveil.commands.pricing.price_notes import check_settings, deal_notes, setting_notes
from surveil.commands.runs.price_results import price_table
from surveil.commands.shared.inputs import FilePath, choose_basis, choose_deals
from surveil.commands.shared.notes import note_settings
from surveil.commands.shared.scenarios import Assumptions, choose_scenario
from surveil.commands.shared.settings import class_prices, pricing_of
from surveil.commands.shared.starts import choose_starts
from surveil.core.errors import InputError
from surveil.core.notes import Note, few_notes
from surveil.core.progress import Progress
from surveil.core.workers import workers
from surveil.engine.projection.plan import check_forced_tests
from surveil.models.registry import DEFAULT_FOR_PRICING, every_model, model_named
from surveil.store.connection import reading, writing
from surveil.store.loads import last_load
from surveil.store.location import Database
from surveil.store.prices import price_rows, save_price_rows
from surveil.store.runs import create_run, load_run
from surveil.terms.deal.rules import Basis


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
    to: Basis | None = None,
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
        named = assumptions.pop("model", None) or DEFAULT_FOR_PRICING
        scenario = model_named(named).default_scenario
        if scenario is None:
            usable = [name for name, entry in every_model().items() if entry.default_scenario]
            raise InputError(f"--model takes {', '.join(usable)}, not {named}")
    with reading(db) as connection:
        chosen = choose_deals(connection, deals, all_deals)
        model = choose_scenario(connection, scenario, assumptions)
        pricing = pricing_of(
            paths=paths,
            loans=loans,
            seed=seed,
            measure=measure,
            parameters=parameters,
            premia=dict(premia or {}),
            liquidity_bp=liquidity_bp,
            confidence_pct=confidence_pct,
            prices=class_prices(prices, [stored.deal for stored in chosen]),
            sensitivities=sensitivities,
            implied=implied,
            economy=economy,
        )
        check_settings(model, pricing)
        check_forced_tests([stored.deal for stored in chosen], model)
        known_at, basis = last_load(connection), choose_basis(to, model)
        if calibration is not None:
            check_calibration(calibration, model, pricing, basis)
        chosen, starts, notes = choose_starts(connection, chosen, db, as_of, estimate, known_at, all_deals)

    market = calibrate_starts(starts, all_deals) if calibration else {}
    if market and (unfitted := [stored.deal.name for stored in chosen if stored.deal.name not in market]):
        notes.append(Note("unfitted", f"Left out, having no earlier deal to fit to: {', '.join(unfitted)}."))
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
            notes += priced.notes + deal_notes(start, pricing, {figure.tranche for figure in priced.figures})
    settings = {
        "pricing": pricing.document(),
        "calibration": {name: {"premia": dict(terms.premia)} for name, terms in market.items()},
        "as_of": as_of and str(as_of),
        "estimate": estimate,
        "known_at": known_at,
        **note_settings([*setting_notes(model, pricing, bool(calibration)), *few_notes(notes)]),
    }
    with writing(db) as connection:
        number = create_run(connection, "price", model, basis, pricing.seed, settings)
        for stored, rows in zip(chosen, results, strict=True):
            save_price_rows(connection, number, stored.id, rows)
        return price_table(connection, load_run(connection, number, kinds=("price",)))
