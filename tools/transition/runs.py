"""Rolls each year's pool through real history, and lays the results on one calendar."""

from functools import cache
from typing import NamedTuple

import numpy as np

from surveil.collateral.borrowers import Borrowers
from surveil.core.units import Floats
from surveil.economy.history import history_of
from surveil.economy.path import realised_path
from surveil.models.along_economy import months_back
from surveil.models.transition.drivers import drivers_of
from surveil.models.transition.groups import groups_of
from surveil.models.transition.parameters import TransitionParameters
from surveil.models.transition.roll import roll
from surveil.models.transition.rolled import Rolled
from surveil.models.transition.states import LATE_180, Lateness
from surveil.terms.scenario.transition import TransitionModel
from surveil.validation.vintage_pools import BILLION, cohorts_of

YEARS = range(1999, 2026)
_HISTORY, _SETTINGS = history_of({}), TransitionModel()
_OLDEST = 260
"""Loans are followed for this many months, by which hardly any are left."""


def month_of(year: int, month: int) -> int:
    """Count a calendar month from January 1970."""
    return 12 * (year - 1970) + month - 1


_LAST_MONTH = month_of(2026, 3)


class Course(NamedTuple):
    """What some of a year's loans did, in percent of all that year's, by month from January 1970."""

    made: Floats
    opening: Floats
    balance: Floats
    prepaid: Floats
    events: Floats
    loss: Floats
    modified: Floats
    reached_180: Floats
    late_180: Floats
    early: Floats
    """The events that came in a loan's first two years."""

    @property
    def lent(self) -> float:
        return float(self.made.sum())

    @property
    def early_events(self) -> float:
        return float(self.early.sum())


def roll_through_history(
    loans: Borrowers, month: int, months: int, parameters: TransitionParameters, lateness: Lateness
) -> Rolled:
    """Roll loans that are all current, from `month` on."""
    path = realised_path(_HISTORY, month, months_back(loans), months)
    groups = groups_of(loans, path, parameters)
    return roll(groups, drivers_of(path, _SETTINGS, parameters, realised=True), parameters, lateness)


def course_of(
    year: int, parameters: TransitionParameters, lateness: Lateness, through: int = _LAST_MONTH
) -> dict[str, Course]:
    """Return the course of "all" a year's loans and, where they are wanted, of those like "DNA" and "HQA" pools."""
    courses: dict[str, Floats] = {}
    for kind, month, loans in _parts(year, lateness == Lateness() and 2005 <= year <= 2011):
        months = min(through - month + 1, _OLDEST)
        totals, detail, _ = roll_through_history(loans, month, months, parameters, lateness)
        lent, age = loans.loans.balance.sum(), np.arange(months)
        rows = Course(
            made=np.where(age == 0, lent, 0),
            opening=np.append(lent, totals.balance[0, :-1]),
            balance=totals.balance[0],
            prepaid=totals.prepaid[0],
            events=totals.credit_events[0],
            loss=totals.loss[0],
            modified=totals.modified[0],
            reached_180=detail.reached_180[0],
            late_180=detail.states[0, :, LATE_180],
            early=np.where(age < 24, totals.credit_events[0], 0),
        )
        for name in {"all", kind}:
            calendar = courses.setdefault(name, np.zeros((len(rows), _LAST_MONTH + 1)))
            calendar[:, month : month + months] += 100 / BILLION * np.array(rows)
    return {name: Course._make(calendar) for name, calendar in courses.items()}


@cache
def _parts(year: int, is_split: bool) -> list[tuple[str, int, Borrowers]]:
    parts = []
    for month, loans in cohorts_of(year, _HISTORY):
        is_long = loans.loans.remaining_term > 240
        kinds = np.where(
            is_long & (loans.ltv > 0.6) & is_split, np.where(loans.ltv > 0.805, "HQA", "DNA"), "all"
        )
        for kind in np.unique(kinds):
            own = loans._replace(loans=loans.loans._replace(balance=loans.loans.balance * (kinds == kind)))
            parts.append((str(kind), month, own.live()))
    return parts
