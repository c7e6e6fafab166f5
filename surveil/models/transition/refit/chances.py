"""What the model expects of observed loan-months, under any parameters. The formulas are the projection's own."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from surveil.collateral.borrowers import Borrowers
from surveil.collateral.pool import amortised_share
from surveil.core.jit import kernel
from surveil.core.units import Floats, Ints
from surveil.economy.history import history_of
from surveil.economy.path import EconomyPath, realised_path
from surveil.economy.series import SeriesSet
from surveil.economy.states import state_gaps
from surveil.models.along_economy import LOOK_BACK
from surveil.models.transition import rates
from surveil.models.transition.drivers import Drivers, drivers_of
from surveil.models.transition.groups import Condition, Groups, all_current, groups_of
from surveil.models.transition.parameters import TransitionParameters
from surveil.models.transition.plain import chances_of
from surveil.models.transition.refit.moves import (
    CURED,
    IN_RELIEF,
    LIQUIDATED,
    ON,
    OUTCOMES,
    PAYING_EXTRA,
    REPAID,
    STAYED,
    LoanMonths,
    SeenMonths,
)
from surveil.models.transition.regions import places_of
from surveil.models.transition.states import LATE_30, LATE_90, LATE_180, REPERFORMING
from surveil.terms.scenario.transition import TransitionModel

_ROWS = 40_000
"""The most in a block, which bounds the memory used."""
_LEAST_CHANCE = 1e-9
"""Real loans sometimes do what the model rules out, such as repaying when under water."""


class _Rows(NamedTuple):
    """What the kernel reads of some rows. They are sorted by first month, rate and month."""

    loan: Ints
    month: Ints
    """A position in the drivers."""
    kind: Ints
    owed: Floats
    """The scheduled balance over the house's original value."""
    gain: Floats
    """The log change, since the loan was made, in its state's house prices."""
    fall: Floats
    """The nation's, as in a projection."""


class RowBlock(NamedTuple):
    """Some rows of one kind, from one half of the loans."""

    kind: int
    half: int
    seen: SeenMonths
    stands_for: Floats
    weight: Floats
    """That, times the balance over the mean one. The model moves dollars, and small loans prepay and recover less."""
    rows: _Rows
    borrowers: Borrowers
    """Those of these rows alone, which `rows.loan` counts. Their ages are as at the path's start, and so negative."""
    condition: Condition
    path: EconomyPath

    @property
    def loan_count(self) -> int:
        return len(self.borrowers.fico)

    @property
    def has_amounts(self) -> bool:
        """Whether a row has an amount to explain, and not a choice of outcomes."""
        return self.kind in (LIQUIDATED, PAYING_EXTRA)

    @property
    def balance(self) -> Floats:
        """The dollars that each row stands for."""
        return self.stands_for * self.seen.balance

    def observed(self) -> Floats:
        """Return what happened, in the shape of `expected`."""
        return self.seen.amount[:, None] if self.has_amounts else np.eye(OUTCOMES)[self.seen.outcome]

    def drivers(self, p: TransitionParameters) -> Drivers:
        return drivers_of(self.path, TransitionModel(), p, realised=True)

    def expected(self, p: TransitionParameters) -> Floats:
        """Return each row's amount, shape (rows, 1), or else the chance of each outcome, shape (rows, OUTCOMES)."""
        if self.kind == PAYING_EXTRA:
            return np.full((len(self.weight), 1), p.curtailment_pct / 100)
        groups = groups_of(self.borrowers, self.path, p, self.condition, most=self.loan_count)
        found = np.zeros((len(self.weight), 1 if self.has_amounts else OUTCOMES))
        _expect(p, groups, self.drivers(p), self.rows, found)
        return np.maximum(found, _LEAST_CHANCE)


def blocks_of(months: LoanMonths, series: SeriesSet) -> Iterator[RowBlock]:
    """Set the rows in the economy that they met, with each home marked by its state's index."""
    borrowers, first_payment, seen, stands_for = months
    first = int(first_payment.min())
    path = realised_path(history_of(series), first, LOOK_BACK, int(seen.month.max()) - first + 1)
    # Entry m of these is the start of the drivers' month m.
    national = np.log(path.house_prices[path.now :])
    local = national + places_of(state_gaps(series)).gaps_at(first - 1 + np.arange(len(national)))
    earlier = all_current(borrowers, path).fall[0]
    fall = np.maximum(np.maximum.accumulate(national), earlier) - national

    loans, place = borrowers.loans, borrowers.states
    made, month = first_payment[seen.loan] - first, seen.month - first
    left = amortised_share(loans.rate[seen.loan], loans.remaining_term[seen.loan], month - made)
    every = _Rows(
        loan=seen.loan,
        month=month,
        kind=seen.kind,
        owed=borrowers.ltv[seen.loan] * left,
        gain=local[place[seen.loan], month + 1] - local[place[seen.loan], made],
        fall=np.minimum(fall[month + 1], rates.DEEPEST_FALL),
    )
    balance = np.where(seen.balance > 0, seen.balance, loans.balance[seen.loan] * left)
    seen = seen._replace(balance=balance)
    half = np.random.default_rng(0).permutation(len(place))[seen.loan] % 2
    order = np.lexsort((month, loans.rate[seen.loan], made))
    for kind in np.unique(seen.kind).tolist():
        usual = np.average(balance[seen.kind == kind], weights=stands_for[seen.kind == kind])
        for which in (0, 1):
            chosen = order[(seen.kind[order] == kind) & (half[order] == which)]
            for start in range(0, len(chosen), _ROWS):
                at = chosen[start : start + _ROWS]
                own, loan = np.unique(seen.loan[at], return_inverse=True)
                rows = _Rows._make(column[at] for column in every)._replace(loan=loan)
                weights = stands_for[at], stands_for[at] * balance[at] / usual
                its = borrowers.scaled(np.bincount(own, minlength=len(place)).astype(np.float64)).live()
                unborn = its._replace(loans=its.loans._replace(age=first - first_payment[own]))
                yield RowBlock(
                    kind, which, seen.taken(at), *weights, rows, unborn, all_current(its, path), path
                )


@kernel
def _expect(p: TransitionParameters, groups: Groups, drivers: Drivers, rows: _Rows, out: Floats) -> None:
    made, rate_pct, reached, fresh = -1, math.nan, 0, 1.0
    for row in range(len(rows.loan)):
        loan, month, kind = rows.loan[row], rows.month[row], rows.kind[row]
        # Burnout depends only on the first month and the rate, so like loans share one pass through the months.
        if -groups.age[loan] != made or groups.rate_pct[loan] != rate_pct:
            made, rate_pct = -groups.age[loan], groups.rate_pct[loan]
            reached, fresh = made, 1.0
        while reached < month:
            fresh *= 1 - p.burnout_pct / 100 * rates.in_the_money(
                p, rate_pct - drivers.market_pct[0, reached]
            )
            reached += 1
        chances = chances_of(
            p, groups, loan, drivers, 0, month, rows.owed[row], rows.gain[row], rows.fall[row], fresh, 0.0
        )
        if kind == LIQUIDATED:
            out[row, 0] = chances.severity
            continue
        if LATE_30 <= kind <= LATE_180:
            moves = chances.from_30 if kind == LATE_30 else chances.from_60
            if kind >= LATE_90:
                moves = chances.from_180 if kind == LATE_180 else chances.from_90
            on, cured, repaid = (1 - chances.sale) * moves.on, (1 - chances.sale) * moves.cure, chances.sale
        else:
            on, cured, repaid = chances.late, 0.0, chances.prepay - p.curtailment_pct / 100
            if kind == REPERFORMING:
                on, repaid = chances.relapse, repaid * p.reperforming_prepay
            elif kind == IN_RELIEF:
                on = 0.0
        out[row, ON], out[row, CURED], out[row, REPAID] = on, cured, repaid
        out[row, STAYED] = 1 - on - cured - repaid
