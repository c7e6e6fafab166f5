"""The transition model against what real loans did, mostly with those loans left out of its fit.

The tolerances are targets, and were written down before the model was fitted. Each figure that leaves data out is
computed here, from the parameters that the fit reached without that data.
"""

import math
from collections.abc import Iterator, Mapping
from datetime import date
from functools import cache
from pathlib import Path

import numpy as np

from surveil.collateral.borrowers import Borrowers
from surveil.collateral.late import LateLoans
from surveil.collateral.pool import Collections
from surveil.commands.runs.replay import replay
from surveil.commands.runs.rows import payments
from surveil.core import shipped
from surveil.core.dates import month_number
from surveil.core.units import cents
from surveil.economy.history import EconomicHistory, history_of
from surveil.economy.path import realised_path
from surveil.models.along_economy import months_back
from surveil.models.backtest import VINTAGES, VINTAGES_THROUGH, Record
from surveil.models.registry import model_named
from surveil.readers.documents.read import read_document
from surveil.start import Start, at_closing
from surveil.terms.deal.deal import Deal
from surveil.terms.scenario.models import ModelName
from surveil.terms.scenario.scenario import LONGEST_DELAY, Scenario
from surveil.validation.check import Check
from surveil.validation.vintage_pools import BILLION, PoolMonths, PoolRecord, cohorts_of, fit_file, record_of

TYPICAL_ERROR, WORST_ERROR = 1.25, 1.8
"""Of a vintage that was left out: model over actual, or its inverse, after `FLOORS` are added to both."""
FLOORS = Record(credit_events_pct=0.03, loss_pct=0.015)
"""So that a figure printed as 0.00 or 0.01 does not swamp the rest."""
CRASH_YEARS, CRASH_GAP = range(2005, 2009), 0.3
LATER_POOLS = ("STACR-2024-HQA1", "STACR-2024-HQA2", "STACR-2025-HQA1", "STACR-2026-HQA1")
RATE_GAP, LATE_SHARE_GAP, CPR_POINTS, FACTOR_POINTS = 0.25, 0.35, 4, 6
STRESSED_DEALS, STRESS_LOSS_PCT = ("STACR-2026-DNA1", "STACR-2022-HQA1"), (2, 3.5)

CAUTIONS = (
    "vintages: the tolerances are targets, set before the fit. The model's form was chosen with all the data in view, "
    "so the figures that leave data out flatter it a little. The pools stand in for the real loans.",
)

POOLS_THROUGH = month_number(date(2026, 6, 1))
"""The last month of collections in the pools' reports of July 2026."""
_MODEL: ModelName = "transition"
_WORDS = ("credit events", "loss")
_ASSUMED = "The library's note rates and credit mix for this pool are assumed."


def checks(db: Path) -> Iterator[Check]:
    """Yield the five tests. They run on the shipped series, as the fit did."""
    history = history_of({})
    yield from _each_left_out(history)
    yield from _crash_left_out(history)
    yield from _later_pools_left_out(history)
    yield from _factors(history)
    yield from _stress(db)


def error_of(modelled: float, actual: float, floor: float) -> float:
    """Return how many times too high or too low a figure is."""
    return math.exp(abs(math.log((modelled + floor) / (actual + floor))))


def _each_left_out(history: EconomicHistory) -> Iterator[Check]:
    modelled = {year: _vintage(year, history, fit_file("left-out")[str(year)]) for year in VINTAGES}
    for part, (word, floor) in enumerate(zip(_WORDS, FLOORS, strict=True)):
        errors = [error_of(modelled[year][part], VINTAGES[year][part], floor) for year in VINTAGES]
        about = f"{len(VINTAGES)} vintages, each left out, {word}"
        yield Check(f"{about}: typical error, times", 1, math.exp(np.log(errors).mean()), TYPICAL_ERROR - 1)
        yield Check(f"{about}: worst error, times", 1, max(errors), WORST_ERROR - 1)
    for year, actual in VINTAGES.items():
        for word, floor, real, ours in zip(_WORDS, FLOORS, actual, modelled[year], strict=True):
            allowed = WORST_ERROR - 1 if ours > real else 1 - 1 / WORST_ERROR
            yield Check(f"{year} left out: {word}, %", real, ours, allowed * (real + floor))


def _crash_left_out(history: EconomicHistory) -> Iterator[Check]:
    for year in CRASH_YEARS:
        real, ours = VINTAGES[year].loss_pct, _vintage(year, history, fit_file("left-out")["crash"]).loss_pct
        yield Check(f"2005-08 left out: loss of {year}, %", real, ours, CRASH_GAP * real)


def _later_pools_left_out(history: EconomicHistory) -> Iterator[Check]:
    for name in LATER_POOLS:
        real, ours = seen_of(name), _pool(name, history, fit_file("left-out")["later-pools"])
        about = f"Four HQA pools left out, {name.removeprefix('STACR-')}"
        for words, field, gap in (
            ("current to 30 days", "fell_late", RATE_GAP),
            ("30 to 60 days", "rolled_on", RATE_GAP),
            ("cures", "cured", RATE_GAP),
            ("60+ share", "late_60_plus", LATE_SHARE_GAP),
        ):
            seen = getattr(real, field)
            yield Check(f"{about}: {words}, %", seen, getattr(ours, field), gap * seen, _ASSUMED)
        yield Check(f"{about}: CPR", real.cpr, ours.cpr, CPR_POINTS, _ASSUMED)


def _factors(history: EconomicHistory) -> Iterator[Check]:
    names, values = fit_file("reference-pools"), fit_file("parameters")
    gaps = [abs(_pool(name, history, values).factor - seen_of(name).factor) for name in names]
    about = f"{len(names)} HQA pools, in the fit, from closing to July 2026: mean gap in pool factor, points"
    yield Check(about, 0, float(np.mean(gaps)), FACTOR_POINTS)


def _stress(db: Path) -> Iterator[Check]:
    low, high = STRESS_LOSS_PCT
    replay(list(STRESSED_DEALS), scenario="2007-again", model=_MODEL, db=db)
    lost = payments(db=db).groupby("deal")["cumulative_net_loss"].last()
    for name in STRESSED_DEALS:
        about = f"2007-again on {name.removeprefix('STACR-')}: loss of {low:g} to {high:g}%"
        yield Check(
            about, (low + high) / 2, 100 * lost[name] / closing_of(name).deal.cutoff_balance, (high - low) / 2
        )


def seen_of(name: str) -> PoolRecord:
    """Return what a reference pool really did."""
    return PoolRecord(*(fit_file("reference-pools")[name][field] for field in PoolRecord._fields))


@cache
def closing_of(name: str) -> Start:
    """Return a library deal at its closing."""
    deal = read_document(shipped.library_files()[name])
    assert isinstance(deal, Deal)
    return at_closing(deal)


def _followed(
    borrowers: Borrowers, month: int, through: int, history: EconomicHistory, values: Mapping[str, float]
) -> tuple[Collections, LateLoans]:
    """Run loans through real history, from `month` to `through`, as `backtest` does."""
    scenario = Scenario.model_validate(
        {"name": "left-out", "model": _MODEL, "transition": {"coefficients": values}}
    )
    follow = model_named(_MODEL).follow
    assert follow
    path = realised_path(history, month, months_back(borrowers), through - month + 1)
    collections = follow(borrowers, path, scenario, LONGEST_DELAY).collections
    assert collections.late
    return collections, collections.late


def _vintage(year: int, history: EconomicHistory, values: Mapping[str, float]) -> Record:
    lates = [
        _followed(loans, month, VINTAGES_THROUGH, history, values)[1]
        for month, loans in cohorts_of(year, history)
    ]
    # Cents over dollars is already a percentage.
    return Record(
        credit_events_pct=sum(int(late.credit_events.sum()) for late in lates) / BILLION,
        loss_pct=sum(int(late.loss.sum()) for late in lates) / BILLION,
    )


def _pool(name: str, history: EconomicHistory, values: Mapping[str, float]) -> PoolRecord:
    start = closing_of(name)
    collections, late = _followed(start.borrowers, start.month, POOLS_THROUGH, history, values)
    leaving = collections.scheduled_principal + collections.prepaid_principal + late.credit_events
    buckets = late.buckets
    months = (
        cents(start.deal.cutoff_balance) - np.append(0, leaving.cumsum()),
        buckets.late_30,
        buckets.late_60,
        buckets.late_90 + buckets.late_120 + buckets.late_150 + buckets.late_180,
        late.fell_late,
        late.reached_60,
        late.cured,
        collections.prepaid_principal,
    )
    pool = PoolMonths._make(series.astype(np.float64) for series in months)
    return record_of(pool, fit_file("reference-pools")[name]["months_seen"], values["curtailment_pct"])
