"""Sets every figure that the fit uses beside the model's own, for one set of parameters."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from surveil.collateral.borrowers import Borrowers
from surveil.core.units import Floats
from surveil.models.backtest import VINTAGES, VINTAGES_THROUGH
from surveil.models.transition.drivers import WORKOUTS_OF_2009
from surveil.models.transition.parameters import TransitionParameters, as_record
from surveil.models.transition.states import LATE_30, LATE_60, LATE_90, LATE_180, Lateness
from surveil.validation.vintage_pools import PoolMonths, fit_file, new_loans, record_of
from surveil.validation.vintages import FLOORS, POOLS_THROUGH, closing_of, seen_of
from tools.transition.pools import fannie_table
from tools.transition.runs import YEARS, Course, course_of, month_of, roll_through_history

_DNA_HQA_THROUGH, _SAMPLES_THROUGH = month_of(2019, 3), month_of(2026, 3)
_FORBORNE_EARLY = range(2018, 2021)
"""Vintages whose first two years' late loans include forbearance, in a way that the samples do not define alike."""
_SCORES = {"620-659": 642.0, "660-699": 681, "700-739": 720, "740-779": 761, "780+": 796}
_LTVS = {"<=60": 47.0, "61-70": 67, "71-80": 78, "81-90": 88, "91-95": 95}
_ERAS = {"1999-2003": 2001, "2004-2008": 2006, "2009-2011": 2010, "2012-2017": 2014, "2022-2023": 2022}


class Observation(NamedTuple):
    """A real figure and the model's. The fit makes the log of their ratio small beside `deviation`."""

    series: str
    label: str
    actual: float
    modelled: float
    deviation: float
    """How far off, in logs, a good model may be expected to lie. These weights are judgements."""
    floor: float = 0.0
    """Added to both figures first."""
    of: tuple[int | str, ...] = ()
    """The vintages or the pool that the figure is about, by which it can be left out."""
    level: str = ""
    """Figures with the same name here share a free factor, since their loans are counted or chosen differently."""


@cache
def _table(data: Path, name: str) -> pd.DataFrame:
    return pd.read_csv(data / f"history/{name}.csv")


@cache
def _fannie(data: Path) -> pd.DataFrame:
    return fannie_table(data, "performance")


def observations(data: Path, values: Mapping[str, float]) -> list[Observation]:
    """Roll every pool through history, and pair the results with the data in the folder."""
    parameters = as_record(values)
    whole = {year: course_of(year, parameters, Lateness()) for year in YEARS}
    to_90 = {year: course_of(year, parameters, Lateness(LATE_90))["all"] for year in YEARS}
    to_180 = {
        year: course_of(year, parameters, Lateness(LATE_180), VINTAGES_THROUGH)["all"] for year in VINTAGES
    }
    return [
        *_fannie_vintages(data, {year: whole[year]["all"] for year in VINTAGES}, to_180),
        *_dna_and_hqa(data, whole),
        *_sample_vintages(data, {year: whole[year]["all"] for year in YEARS}, to_90, values),
        *_sample_book(data, to_90, values),
        *_score_and_ltv(data, parameters),
        *_reference_pools(values),
    ]


def _fannie_vintages(
    data: Path, whole: dict[int, Course], to_180: dict[int, Course]
) -> Iterator[Observation]:
    """Fannie Mae's totals by vintage, in percent of the original balance."""
    for year, course in whole.items():
        printed, upto = _fannie(data).to_dict("index")[year], slice(VINTAGES_THROUGH + 1)
        for series, actual, modelled, deviation, floor in (
            ("credit events", VINTAGES[year].credit_events_pct, course.events[upto].sum(), 0.1, FLOORS[0]),
            ("loss", VINTAGES[year].loss_pct, course.loss[upto].sum(), 0.1, FLOORS[1]),
            ("ever 180 days late", printed["% D180"], to_180[year].events.sum(), 0.12, 0.05),
            (
                "modified",
                printed["% Modified"],
                # Hardly a loan was modified before the workouts of 2009.
                course.modified[WORKOUTS_OF_2009 : VINTAGES_THROUGH + 1].sum(),
                0.3,
                0.2,
            ),
            ("active", printed["% Active"], course.balance[VINTAGES_THROUGH], 0.15, 2),
        ):
            yield Observation(f"Fannie {series}", str(year), actual, modelled, deviation, floor, (year,))


def _dna_and_hqa(data: Path, whole: dict[int, dict[str, Course]]) -> Iterator[Observation]:
    """Freddie Mac's 30-year loans at an LTV of 61-80 and above 80, which show the LTV slope and insurance."""
    for row in _table(data, "freddie_dna_hqa_losses_by_vintage").to_dict("records"):
        if row["vintage"].isdigit():
            kind, year = row["series"], int(row["vintage"])
            course, upto = whole[year][kind], slice(_DNA_HQA_THROUGH + 1)
            events, loss = course.events[upto].sum(), course.loss[upto].sum()
            # A loan is 180 days late seven months after its last payment, and then waits until it leaves.
            months = 7 + course.late_180[upto].sum() / course.reached_180[upto].sum()
            waited = row["months_last_paid_to_disposition"]
            yield Observation(f"{kind} months to liquidation", str(year), waited, months, 0.15, 0, (year,))
            share = 100 * events / course.lent
            yield Observation(
                f"{kind} credit events", str(year), row["default_pct"], share, 0.15, 0.1, (year,)
            )
            yield Observation(
                f"{kind} severity", str(year), row["severity_pct"], 100 * loss / events, 0.08, 5, (year,)
            )


def _by_count(course: Course, values: Mapping[str, float]) -> tuple[Floats, Floats, Floats]:
    """Return the loans alive as each month begins, and those that default and repay, in percent of those made."""
    opening = np.maximum(course.opening, 1e-12)
    defaults = course.events / opening
    payoffs = np.maximum(course.prepaid / opening - values["curtailment_pct"] / 100, 0)
    made = np.cumsum(course.made) / course.lent
    alive = 100 * made * np.cumprod(np.append(1, 1 - defaults - payoffs)[:-1])
    return alive, alive * defaults, alive * payoffs


def _sample_vintages(
    data: Path, whole: dict[int, Course], to_90: dict[int, Course], values: Mapping[str, float]
) -> Iterator[Observation]:
    """Freddie Mac's samples by vintage: early defaults, and for recent years the loans left and liquidated."""
    for row in _table(data, "freddie_sample_by_vintage.derived").to_dict("records"):
        year, percent = row["vintage"], 100 / row["loans"]
        of, label = (year,), str(year)
        if not (np.isnan(row["ever_90_by_24m"]) or year in _FORBORNE_EARLY):
            early = to_90[year].early_events
            yield Observation(
                "Sample 90 days by month 24",
                label,
                row["ever_90_by_24m"] * percent,
                early,
                0.3,
                0,
                of,
                "defaults",
            )
        if year >= 2017:
            alive, events, _ = _by_count(whole[year], values)
            yield Observation(
                "Sample active", label, row["active"] * percent, alive[_SAMPLES_THROUGH], 0.1, 0, of
            )
            if year in range(2021, 2024):
                yield Observation(
                    "Sample credit events", label, row["credit_events"] * percent, events.sum(), 0.4, 0.03, of
                )


def _sample_book(data: Path, to_90: dict[int, Course], values: Mapping[str, float]) -> Iterator[Observation]:
    """All the samples together, by calendar time, which shows when defaults and prepayments came."""
    alive, defaults, payoffs = np.sum([_by_count(course, values) for course in to_90.values()], axis=0)
    table = _table(data, "freddie_sample_by_quarter.derived")
    half = table["quarter"].map(lambda name: month_of(int(name[:4]), 1 if name[5] in "12" else 7))
    totals = table.groupby(half)[["loan_months", "new_90_day_defaults", "prepayments"]].sum()
    for first, (loan_months, defaulted, prepaid) in zip(totals.index, totals.to_numpy(), strict=True):
        year, months = 1970 + first // 12, slice(first, first + 6)
        if year > 2000:
            label, scale = f"{year}H{1 + first % 12 // 6}", 100 / alive[months].sum()
            # The loans of 2005-08 made most of the crash's defaults, so leaving them all out drops those years.
            of = ("crash",) if 2007 <= year <= 2014 else ()
            yield Observation(
                "Book prepayments",
                label,
                100 * prepaid / loan_months,
                scale * payoffs[months].sum(),
                0.15,
                0,
                of,
                "prepayments",
            )
            if year not in (2020, 2021):
                yield Observation(
                    "Book defaults",
                    label,
                    100 * defaulted / loan_months,
                    scale * defaults[months].sum(),
                    0.25,
                    0,
                    of,
                    "defaults",
                )


def _score_and_ltv(data: Path, parameters: TransitionParameters) -> Iterator[Observation]:
    """Defaults in the first two years by score, and by LTV, within each era. Only their slopes count."""
    for era, column, band, defaults, loans in _bands(data):
        rolled = roll_through_history(loans, month_of(_ERAS[era], 8), 24, parameters, Lateness(LATE_90))
        modelled, of = rolled.totals.credit_events.sum(), tuple(range(int(era[:4]), int(era[5:]) + 1))
        yield Observation(f"Early defaults by {column}", f"{era} {band}", defaults, modelled, 0.2, 0, of, era)


@cache
def _bands(data: Path) -> list[tuple[str, str, str, int, Borrowers]]:
    """Return each era's bands with their defaults, and their loans at a dollar each. DTI is taken to be alike."""
    table, bands = _table(data, "freddie_sample_by_fico_ltv.derived"), []
    for era, year in _ERAS.items():
        cells = table[(table["vintages"] == era) & table["fico"].isin(_SCORES) & table["ltv"].isin(_LTVS)]
        for column in ("fico", "ltv"):
            for band, part in cells.groupby(column):
                count, ones = part["loans"].to_numpy(float), np.ones(len(part))
                score, ltv = (
                    np.array(part["fico"].map(_SCORES), np.float64),
                    np.array(part["ltv"].map(_LTVS), np.float64),
                )
                rate = fit_file("pools")[str(year)]["rate_pct"] * ones
                loans = new_loans(count, rate, 360 * ones, score, ltv, 35 * ones, np.where(ltv <= 80, 30, 0))
                bands.append((era, column, str(band), part["defaults_by_24m"].sum(), loans))
    return bands


def _reference_pools(values: Mapping[str, float]) -> Iterable[Observation]:
    """Ten recent high-LTV pools, which show today's rolls and cures."""
    for name, facts in fit_file("reference-pools").items():
        start = closing_of(name)
        months = POOLS_THROUGH - start.month + 1
        totals, detail, _ = roll_through_history(
            start.borrowers, start.month, months, as_record(values), Lateness()
        )
        states = np.insert(detail.states[0], 0, 0, axis=0)
        pool = PoolMonths(
            balance=np.append(start.deal.cutoff_balance, totals.balance),
            late_30=states[:, LATE_30],
            late_60=states[:, LATE_60],
            late_90_plus=states[:, LATE_90 : LATE_180 + 1].sum(axis=1),
            fell_late=detail.fell_late[0],
            reached_60=detail.reached_60[0],
            cured=detail.cured[0],
            prepaid=totals.prepaid[0],
        )
        ours, real = record_of(pool, facts["months_seen"], values["curtailment_pct"]), seen_of(name)
        # A few months say less than a few years, and the pools' assumed note rates make their speeds rough.
        scale = 1 if facts["months_seen"] > 12 else 2
        for field in real._fields:
            deviation = {"cpr": 0.25, "factor": 0.05, "rolled_on": 0.1, "cured": 0.1}.get(field, 0.15) * scale
            yield Observation(
                f"HQA {field}", name[6:], getattr(real, field), getattr(ours, field), deviation, 0, (name,)
            )
