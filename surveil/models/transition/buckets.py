"""Puts a pool's loans into the model's buckets, from a tape's statuses and the deal's reported totals."""

from typing import NamedTuple

import numpy as np

from surveil.collateral.borrowers import Borrowers, LoanStanding
from surveil.core.units import Floats
from surveil.models.transition.states import (
    CURRENT,
    FORBORNE_60,
    LATE_30,
    LATE_60,
    LATE_90,
    LATE_180,
    RECENT_MONTHS,
    REPERFORMING,
    STATES,
)

MONTHS_LATE = np.zeros(STATES, dtype=np.int64)
"""Of each state."""
MONTHS_LATE[: LATE_180 + 1] = range(LATE_180 + 1)
MONTHS_LATE[FORBORNE_60:] = range(LATE_60, LATE_180 + 1)

_MOST_SCALING = 4
"""Stocks that nobody reports move with those that are, but by at most this factor: a young pool has so few late
loans that the ratio of reported to modelled says little."""


class Stocks(NamedTuple):
    """A pool's troubled balances, in dollars. No loan is in two."""

    late_30: float
    too_early: float
    """60 days late or more, but not yet late enough for the deal's delinquency test. For most deals it is nil."""
    counted: float
    """Late enough for the test."""
    modified: float
    """Distressed without being so late, which the model takes for a modification in the last year."""

    @property
    def late_60(self) -> float:
        return self.too_early + self.counted

    @property
    def distressed(self) -> float:
        return self.counted + self.modified


def standing_of(borrowers: Borrowers) -> LoanStanding:
    """Return the borrowers' standing, or that of a pool in which all are current and none was ever modified."""
    entries = len(borrowers.fico)
    return borrowers.standing or LoanStanding(
        np.tile(np.eye(STATES)[CURRENT], (entries, 1)), np.zeros(entries), np.zeros(RECENT_MONTHS)
    )


def stocks_of(borrowers: Borrowers, counted_from: int) -> Stocks:
    """Total the buckets, for a delinquency test that counts loans from `counted_from` months late."""
    standing, balance = standing_of(borrowers), borrowers.loans.balance
    by_months = np.bincount(MONTHS_LATE, balance @ standing.shares)
    early, counted = by_months[LATE_60:counted_from].sum(), by_months[counted_from:].sum()
    return Stocks(by_months[LATE_30], early, counted, standing.modified_lately.sum() * balance.sum())


def has_statuses(borrowers: Borrowers) -> bool:
    """Whether a tape says how late any of its loans is."""
    return borrowers.facts is not None and not np.isnan(borrowers.facts.months_late).all()


def with_statuses(borrowers: Borrowers) -> Borrowers:
    """Put each loan whose status the tape gives into its bucket.

    The borrowers' standing so far, which is the model's, gives what a tape does not show: which late loans are in
    forbearance, which paying ones were once seriously late, and when the lately modified were modified.
    """
    facts, model, balance = borrowers.facts, standing_of(borrowers), borrowers.loans.balance
    if facts is None or not has_statuses(borrowers):
        return borrowers
    is_known, by_state = ~np.isnan(facts.months_late), balance @ model.shares
    months = np.clip(np.nan_to_num(facts.months_late), 0, LATE_180).astype(np.int64)
    # A row for each number of months late, which says how such loans are split over the states.
    mixes = np.array([_mix(by_state * (late == MONTHS_LATE), late) for late in range(LATE_180 + 1)])
    if stops_at_90(borrowers):
        mixes[LATE_90] = _mix(by_state * (MONTHS_LATE >= LATE_90), LATE_90)
    shares = mixes[months]
    is_modified = facts.distressed & (months < LATE_60)
    # The model's lately modified loans are the tape's flagged ones, so they leave its share of the others.
    earlier = max(1 - model.modified_lately.sum() * balance.sum() / max(by_state[REPERFORMING], 1e-9), 0)
    cured = earlier * model.shares[:, REPERFORMING]
    cured = np.where(is_modified, 1, cured / np.maximum(cured + model.shares[:, CURRENT], 1e-300))
    shares[months == 0, REPERFORMING], shares[months == 0, CURRENT] = (
        cured[months == 0],
        1 - cured[months == 0],
    )
    modified = (
        balance @ (is_modified + ~(is_known | is_modified) * model.modified_lately.sum()) / balance.sum()
    )
    standing = model._replace(
        shares=np.where((is_known | is_modified)[:, None], shares, model.shares),
        modified_lately=modified * _timing(model),
    )
    return borrowers._replace(standing=standing)


def wanted_stocks(own: Stocks, distressed: float | None, late_60: float | None, counted_from: int) -> Stocks:
    """Return the stocks that agree with the reported totals, and are otherwise in proportion to `own`.

    Where the two totals cannot both be right, the distressed balance wins, since it is what the deal's test reads.
    """
    if distressed is not None:
        ratio = distressed / own.distressed if own.distressed else 1
        counted = ratio * own.counted if own.distressed else distressed
        too_early = ratio * own.too_early
        if late_60 is not None:
            counted = min(distressed if counted_from == LATE_60 else counted, late_60)
            too_early = 0 if counted_from == LATE_60 else late_60 - counted
        return Stocks(own.late_30, too_early, counted, distressed - counted)
    if late_60 is None:
        return own
    if not own.late_60:
        return own._replace(**{"counted" if counted_from == LATE_60 else "too_early": late_60})
    return Stocks(own.late_30, *(late_60 / own.late_60 * stock for stock in own[1:]))


def scaled_to(borrowers: Borrowers, wanted: Stocks, counted_from: int, keeps_30: bool) -> Borrowers:
    """Scale the late loans to the wanted stocks, and the paying ones so that the pool's balance stays as it is.

    Unless it `keeps_30`, the stocks that are 30 days late or re-performing move in step with those 60 days late.
    """
    own, standing, pool = stocks_of(borrowers, counted_from), standing_of(borrowers), borrowers.loans.balance
    if own == wanted:
        return borrowers
    held, is_counted = standing.shares * pool[:, None], counted_from <= MONTHS_LATE
    room = pool.sum()
    counted = min(wanted.counted, room)
    too_early = min(wanted.too_early, room - counted)
    modified = min(wanted.modified, room - counted - too_early)
    ratio = 1.0
    if own.late_60 and not keeps_30:
        ratio = float(np.clip(wanted.late_60 / own.late_60, 1 / _MOST_SCALING, _MOST_SCALING))
    once_late = max(held[:, REPERFORMING].sum() - own.modified, 0)
    for states, first, total in (
        (is_counted, counted_from, counted),
        (~is_counted & (MONTHS_LATE >= LATE_60), LATE_60, too_early),
        (np.arange(STATES) == REPERFORMING, REPERFORMING, modified + ratio * once_late),
        (MONTHS_LATE == LATE_30, LATE_30, ratio * own.late_30),
        (np.arange(STATES) == CURRENT, CURRENT, room),
    ):
        dollars = min(total, room)
        room -= dollars
        if held[:, states].any():
            held[:, states] *= dollars / held[:, states].sum()
        else:
            held[:, first] += dollars * pool / pool.sum()
    balance = held.sum(axis=1)
    shares = np.divide(held, balance[:, None], out=standing.shares.copy(), where=balance[:, None] > 0)
    standing = LoanStanding(shares, ratio * standing.forgone, modified / pool.sum() * _timing(standing))
    factor = np.divide(balance, pool, out=np.zeros_like(pool), where=pool > 0)
    return borrowers._replace(standing=standing).scaled(factor).live()


def with_modification_loss(borrowers: Borrowers, monthly: float) -> Borrowers:
    """Scale the interest that past modifications cost to `monthly` dollars."""
    standing, balance = standing_of(borrowers), borrowers.loans.balance
    shape = standing.forgone if balance @ standing.forgone > 0 else np.ones(len(balance))
    return borrowers._replace(standing=standing._replace(forgone=shape * monthly / (balance @ shape)))


def _mix(weights: Floats, otherwise: int) -> Floats:
    return np.asarray(weights / weights.sum() if weights.any() else np.eye(STATES)[otherwise])


def _timing(standing: LoanStanding) -> Floats:
    """Return the share of the last year's modifications that fell in each month: the model's, or else even."""
    lately = standing.modified_lately
    return np.asarray(lately / lately.sum() if lately.any() else np.full(RECENT_MONTHS, 1 / RECENT_MONTHS))


def stops_at_90(borrowers: Borrowers) -> bool:
    """Whether a tape's 90 days means 90 or more: nothing but REO is later, yet it holds more than 60 days does."""
    if (facts := borrowers.facts) is None:
        return False
    at_60, at_90 = (borrowers.loans.balance @ (facts.months_late == late) for late in (LATE_60, LATE_90))
    return bool(
        at_90 > at_60 > 0 and not (np.isfinite(facts.months_late) & (facts.months_late > LATE_90)).any()
    )
