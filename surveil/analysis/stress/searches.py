"""Searches for the mildest stress at which a deal suffers: a default rate, or a fall in house prices."""

from collections.abc import Callable
from functools import cache
from itertools import count

import numpy as np
import pandas as pd

from surveil.analysis.stress.tables import pool_totals
from surveil.core.errors import InputError
from surveil.core.phrases import phrase
from surveil.core.progress import Progress
from surveil.core.threshold import first_levels
from surveil.economy.path import fall_of, with_fall
from surveil.engine.projection.alignment import from_month
from surveil.engine.projection.pay import pay_plan
from surveil.engine.projection.plan import plan
from surveil.start import Start
from surveil.terms.deal.rules import TEST_NAMES, Basis
from surveil.terms.scenario.economy import Economy
from surveil.terms.scenario.scenario import Scenario
from surveil.waterfall.ledger import BREACHED, Ledger

CDRS = [0.0, *np.geomspace(0.01, 100, 190)]
"""In percent a year, each 5% above the last."""
FALLS_PCT = [2.5 * step for step in range(33)]
_BISECTIONS = 6
"""How often a step of FALLS_PCT is halved to come within the tolerance. It only sizes the progress bar."""
_TOTALS = ["credit_events_pct", "cumulative_loss_pct"]


def first_loss_cdrs(start: Start, scenario: Scenario, to: Basis) -> pd.DataFrame:
    """Return the lowest constant default rate that writes down each class, with the columns of `breakeven`."""
    if not scenario.reads("cdr"):
        no_cdr = "the {model} model has no CDR to vary; use assumed speeds, or {@reverse()}"
        raise InputError(phrase(no_cdr, model=scenario.pool_model))
    layers = _exposed_layers(start)

    @cache
    def ledger_at(cdr: float) -> Ledger:
        return pay_plan(plan(start, scenario.replace(cdr=cdr, cumulative_default=None), to))

    def written_down(cdr: float) -> dict[str, bool]:
        return {name: bool(ledger_at(cdr).writedown[:, layers[name]].any()) for name in layers}

    rows = []
    for name, (cdr, monotone) in first_levels(written_down, CDRS, tolerance=1e-5).items():
        row = {"deal": start.deal.name, "tranche": name, "monotone": monotone}
        if cdr is not None:
            row["cdr"] = cdr
            row.update(zip(_TOTALS, pool_totals(start.deal, ledger_at(cdr)), strict=True))
        rows.append(row)
    return pd.DataFrame(rows, columns=["deal", "tranche", "cdr", *_TOTALS, "monotone"])


def smallest_falls(start: Start, scenario: Scenario, to: Basis, progress: Progress | None) -> pd.DataFrame:
    """Return the smallest fall that breaches each test and writes down each class, with the columns of `reverse`.

    The scenario's own fall is scaled to each depth, so its timing is kept.
    """
    deepened = _deepening(start, scenario)
    tests: list[str] = [name for name in TEST_NAMES if name != "ssra" and getattr(start.deal.tests, name)]
    layers = _exposed_layers(start)
    trials = count(1)

    @cache
    def ledger_at(fall_pct: float) -> Ledger:
        if progress:
            progress(next(trials), len(FALLS_PCT) + _BISECTIONS * (len(tests) + len(layers)))
        return pay_plan(plan(start, deepened(fall_pct / 100), to))

    def first_payment(fall_pct: float, name: str) -> int | None:
        """The number of the first payment on which the test is breached or the class written down."""
        ledger = ledger_at(fall_pct)
        if name in layers:
            hit = ledger.writedown[:, layers[name]].any(axis=(1, 2))
        else:
            hit = ledger.test_status[:, TEST_NAMES.index(name)] == BREACHED
        return start.state.payments_made + 1 + int(hit.argmax()) if hit.any() else None

    def happens(fall_pct: float) -> dict[str, bool]:
        return {name: first_payment(fall_pct, name) is not None for name in (*tests, *layers)}

    rows = []
    for name, (fall_pct, monotone) in first_levels(happens, FALLS_PCT, tolerance=0.05).items():
        event = "breach" if name in tests else "writedown"
        row = {"deal": start.deal.name, "event": event, "name": name, "monotone": monotone}
        if fall_pct is not None:
            row |= {"fall_pct": fall_pct, "first_payment": first_payment(fall_pct, name)}
            row.update(zip(_TOTALS, pool_totals(start.deal, ledger_at(fall_pct)), strict=True))
        rows.append(row)
    columns = ["deal", "event", "name", "fall_pct", "first_payment", *_TOTALS, "monotone"]
    return pd.DataFrame(rows, columns=columns).astype({"first_payment": "Int64"})


def falling_states(start: Start, scenario: Scenario) -> dict[str, Economy]:
    """Return the states whose shocks the search is to deepen, each as an economy: none, if the nation's prices fall."""
    aligned = from_month(scenario, start.month, start.months_left)[0]
    curves = (aligned.transition and aligned.transition.state_prices_pct) or {}
    if aligned.economy and fall_of(aligned.economy):
        return {}
    shocks = {code: Economy(house_prices_pct=curve) for code, curve in curves.items()}
    return {code: shock for code, shock in shocks.items() if fall_of(shock)}


def _deepening(start: Start, scenario: Scenario) -> Callable[[float], Scenario]:
    """Return what gives the scenario with its national fall, or else its states' deepest, scaled to a fraction."""
    economy = from_month(scenario, start.month, start.months_left)[0].economy
    if economy and fall_of(economy):
        return lambda fall: scenario.replace(economy=with_fall(economy, fall))
    settings, shocks = scenario.transition, falling_states(start, scenario)
    if not (settings and shocks):
        raise InputError(f"house prices do not fall in {scenario.name}; use one such as severely-adverse")
    deepest = max(map(fall_of, shocks.values()))

    def deepened(fall: float) -> Scenario:
        scaled = {
            code: with_fall(shock, fall * fall_of(shock) / deepest).house_prices_pct
            for code, shock in shocks.items()
        }
        return scenario.replace(
            transition=settings.replace(state_prices_pct={**(settings.state_prices_pct or {}), **scaled})
        )

    return deepened


def _exposed_layers(start: Start) -> dict[str, list[int]]:
    """Map each outstanding class below the top, and each exchangeable one, to its layers. Sold ones come first."""
    layers = {
        layer.name: [position]
        for position, layer in enumerate(start.deal.classes)
        if position > 0 and start.state.balance[position].any()
    }
    for group in start.deal.exchangeable:
        layers[group.name] = [position for part in group.classes for position in layers.get(part, ())]
    return {name: layers[name] for name in (*start.deal.offered, *layers) if layers.get(name)}
