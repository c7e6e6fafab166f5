"""Reads real loans' months as the moves that the model has, and keeps a bounded sample of them.

Real loans can catch up in part, and the model's cannot. So a loan that stays 60 days late or more keeps the worst
state that it has reached, and one that falls back to 30 days cures and falls late again at once. That keeps what a deal
reads: the balance that is 60 days late or more, and each loan's first passage to 180.
"""

from datetime import date
from typing import NamedTuple

import numpy as np

from surveil.collateral.borrowers import Borrowers
from surveil.core.dates import month_number
from surveil.core.jit import kernel
from surveil.core.units import Bools, Floats, Ints
from surveil.models.transition.states import (
    CURRENT,
    LATE_30,
    LATE_60,
    LATE_90,
    LATE_180,
    REPERFORMING,
    STATES,
)

IN_RELIEF, LIQUIDATED, PAYING_EXTRA = STATES, STATES + 1, STATES + 2
"""Kinds of row besides the model's states: a current loan in 2020's relief, which can be seen only to prepay; a
liquidation, with its loss; and a month in which a current loan may have prepaid in part."""
KINDS = STATES + 3
STAYED, ON, CURED, REPAID = range(4)
"""A month's outcomes. ON is to fall late, to roll on or, from 180 days, to be liquidated."""
OUTCOMES = 4
UNKNOWN = -1

RELIEF = month_number(date(2020, 3, 1)), month_number(date(2021, 7, 1))
"""The first and last months of 2020's relief. Loans in forbearance were reported as late, and foreclosures banned."""
MOST_QUIET, MOST_OTHERS = 100_000, 15_000
"""The rows kept of current loans' months in which nothing happened, and of each other kind and outcome."""


class Reported(NamedTuple):
    """Some monthly rows of the files, in which each loan's months are in order."""

    loan: Ints
    month: Ints
    """Counted from January 1970."""
    months_late: Floats
    """NaN if not known."""
    exit: Ints
    """STAYED, REPAID, ON for a credit event, or UNKNOWN for a loan that was removed."""
    balance: Floats
    """As the month began."""
    extra: Floats
    """The share of that which was prepaid in part, or NaN if that cannot be seen."""
    severity: Floats
    """NaN unless the row has a final loss."""


class SeenMonths(NamedTuple):
    """Loan-months as the model sees them."""

    loan: Ints
    month: Ints
    kind: Ints
    """The state in which the month began, with LATE_90 for 90 to 150 days; or one of the other kinds of row."""
    outcome: Ints
    amount: Floats
    """For LIQUIDATED and PAYING_EXTRA, as a share of the balance. The outcome is ON, unless no extra was paid."""
    balance: Floats
    lot: Floats
    """A random number from 0 to 1. The rows with the lowest are those kept."""

    @property
    def cell(self) -> Ints:
        """A number for each kind and outcome."""
        return OUTCOMES * self.kind + self.outcome

    def taken(self, index: Ints | Bools) -> "SeenMonths":
        return SeenMonths._make(column[index] for column in self)


class LoanMonths(NamedTuple):
    """What a refit is given. The first two fields have an entry for each loan."""

    borrowers: Borrowers
    """As originated, with a known purpose, credit score, LTV and DTI."""
    first_payment: Ints
    rows: SeenMonths
    stands_for: Floats
    """For each row, how many of the files' loan-months it stands for."""


class _Standing(NamedTuple):
    """Each loan as its last row left it."""

    month: Ints
    state: Ints
    is_relieved: Bools
    """Whether it has been late ever since some month of 2020's relief."""


class MoveReader:
    """Follows loans through batches of rows. Memory grows with the loans, and not with the rows.

    A loan is followed from its `first_month` to its `last_month`. For a loan whose deal `declares` a credit event
    at 180 days, such an event is no liquidation.
    """

    def __init__(self, first_month: Ints, last_month: Ints, declares: Bools) -> None:
        count = len(first_month)
        self._first, self._last, self._declares = first_month, last_month, declares
        self._standing = _Standing(
            np.zeros(count, np.int64), np.full(count, UNKNOWN), np.zeros(count, np.bool_)
        )
        self._kept: list[SeenMonths] = []
        self._seen = np.zeros(KINDS * OUTCOMES, np.int64)
        self.relieved = np.zeros(count, np.bool_)
        """The loans that were late in 2020's relief."""

    @property
    def followed(self) -> Bools:
        """The loans that have had a row."""
        return self._standing.month > 0

    def add(self, rows: Reported) -> None:
        """Take the next batch."""
        kind, outcome, again = np.full((3, len(rows.loan)), UNKNOWN)
        _follow(rows, self._standing, kind, outcome, again, self.relieved)
        declared = self._declares[rows.loan]
        kind[declared & (kind == LATE_180)] = UNKNOWN
        is_quiet = np.isin(kind, (CURRENT, IN_RELIEF)) & (outcome == STAYED)
        extra = np.where(is_quiet & ~np.isnan(rows.extra), PAYING_EXTRA, UNKNOWN)
        lost = np.where((rows.exit == ON) & ~np.isnan(rows.severity) & ~declared, LIQUIDATED, UNKNOWN)
        on, nothing = np.full(len(kind), ON), np.zeros(len(kind))
        is_followed = (rows.month >= self._first[rows.loan]) & (rows.month <= self._last[rows.loan])
        # Drawn from the loan and month, so that the sample does not depend on how the rows are batched.
        lot = _lots(rows.loan * 4096 + rows.month)
        for kinds, outcomes, amounts in (
            (kind, outcome, nothing),
            (again, on, nothing),
            (extra, np.where(rows.extra > 0, ON, STAYED), rows.extra),
            (lost, on, rows.severity),
        ):
            found = SeenMonths(rows.loan, rows.month, kinds, outcomes, amounts, rows.balance, lot)
            found = found.taken(is_followed & (kinds != UNKNOWN))
            self._seen += np.bincount(found.cell, minlength=len(self._seen))
            self._kept.append(found)
        if sum(len(part.loan) for part in self._kept) > 10 * MOST_QUIET:
            self._kept = [self.sample()[0]]

    def sample(self) -> tuple[SeenMonths, Floats]:
        """Return the rows kept, and how many each stands for. Rare events are all kept, however large the files."""
        rows = SeenMonths._make(map(np.concatenate, zip(*self._kept, strict=True)))
        rows = rows.taken(np.lexsort((rows.lot, rows.cell)))
        rank = np.arange(len(rows.cell)) - np.searchsorted(rows.cell, rows.cell)
        rows = rows.taken(rank < np.where(rows.cell == OUTCOMES * CURRENT + STAYED, MOST_QUIET, MOST_OTHERS))
        return rows, self._seen[rows.cell] / np.bincount(rows.cell)[rows.cell]


def _lots(keys: Ints) -> Floats:
    from pandas.util import hash_array

    return np.asarray(hash_array(keys) / 2.0**64)


@kernel
def _follow(
    rows: Reported, standing: _Standing, kind: Ints, outcome: Ints, again: Ints, relieved: Bools
) -> None:
    """Fill in each row's kind and outcome, and `again` with the state from which a cured loan fell late at once."""
    for row in range(len(rows.loan)):
        loan, month, exit = rows.loan[row], rows.month[row], rows.exit[row]
        was = standing.state[loan] if standing.month[loan] == month - 1 else UNKNOWN
        standing.month[loan], standing.state[loan] = month, UNKNOWN
        if exit == UNKNOWN or (exit == STAYED and np.isnan(rows.months_late[row])):
            continue
        behind = int(rows.months_late[row]) if exit == STAYED else 0
        in_relief = RELIEF[0] <= month <= RELIEF[1]
        is_relieved = standing.is_relieved[loan] or (
            behind > 0 and month >= RELIEF[0] and month - behind < RELIEF[1]
        )
        standing.is_relieved[loan] = is_relieved and behind > 0
        relieved[loan] |= is_relieved

        now, moved, back_to = min(behind, LATE_180), STAYED, UNKNOWN
        if was in (CURRENT, REPERFORMING):
            now, moved = (now, ON) if behind else (was, STAYED)
        elif was != UNKNOWN and (behind == 0 or (behind == 1 and was >= LATE_60)):
            # As in the model, those who leave forbearance are current again, and not re-performing.
            paying = REPERFORMING if was >= LATE_90 and not is_relieved else CURRENT
            now, moved, back_to = (LATE_30, CURED, paying) if behind else (paying, CURED, UNKNOWN)
        elif was != UNKNOWN:
            now, moved = max(now, was), ON if now > was else STAYED
        standing.state[loan] = now
        outcome[row] = moved if exit == STAYED else exit

        if in_relief or is_relieved:
            if was == CURRENT and outcome[row] != ON:
                kind[row] = IN_RELIEF
        else:
            kind[row] = LATE_90 if LATE_90 < was < LATE_180 else was
            again[row] = back_to if exit == STAYED else UNKNOWN
