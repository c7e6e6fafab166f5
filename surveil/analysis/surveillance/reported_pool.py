"""Follows the pool's balance through reported months, and shares out the principal that they leave unexplained.

Money is in cents, held in floats so that NaN can stand for what is not reported. An array of balances has one entry
more than there are months: the first is the balance before them.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from surveil.collateral.pool import aged, cutoff_loans
from surveil.core.errors import InputError
from surveil.core.units import Floats, dollars
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import ReportedMonth, last_place, name_months, payment_in
from surveil.terms.deal.schedule import collection_months

ROLL_TOLERANCE = 200
"""Cents. Reports in whole dollars can miss by this much through rounding alone."""
_UPWARD_ADJUSTMENTS = 1e-4
"""Of the pool. Balances can be adjusted upward, but a gap is not taken to hide more of that than this."""
_WITHIN_POOL = ("scheduled_principal", "losses", "recoveries", "distressed_balance", "late_60_balance")

Months = Sequence[ReportedMonth]
"""A row for each of a run of payments, with none left out."""


class NoBalanceError(InputError):
    """A gap is followed only by flows, so that not even an estimate can cross it."""


def has_pool(month: ReportedMonth) -> bool:
    """Whether a month says where the pool's balance went."""
    return has_balance(month) or None not in (month.scheduled_principal, month.prepaid_principal)


def has_balance(month: ReportedMonth) -> bool:
    """Whether a month gives the pool's closing balance, in dollars or as a factor."""
    return month.pool_balance is not None or month.pool_factor is not None


def figure(rows: Months, name: str) -> Floats:
    """Return one figure of every month, NaN where it is not reported."""
    return np.array([getattr(row, name) for row in rows], dtype=np.float64)


def balance_of(deal: Deal, month: ReportedMonth) -> tuple[float, float]:
    """Return a month's closing balance, or NaN, and how far the rounding of a pool factor may have moved it."""
    if month.pool_balance is not None:
        return month.pool_balance, 0
    if month.pool_factor is None:
        return np.nan, 0
    cutoff = 100 * deal.cutoff_balance
    return round(month.pool_factor * cutoff), last_place(month.pool_factor) * cutoff


def months_in(deal: Deal, rows: Months) -> str:
    """Name some months, as "2026-03 to 2026-05"."""
    return name_months(deal, [payment_in(deal, row.month) for row in rows])


def between_known(figures: Floats) -> Iterator[tuple[int, int]]:
    """Yield the positions of each two successive figures that are known."""
    return pairwise(np.flatnonzero(~np.isnan(figures)).tolist())


def apportioned(total: float, weights: Floats) -> Floats:
    """Split cents in proportion to the weights, or equally if all are zero, so that the parts add up exactly."""
    running = np.cumsum(weights if weights.any() else np.ones(len(weights)))
    return np.asarray(np.diff(np.round(total * (running / running[-1])), prepend=0))


def rolled_balances(deal: Deal, opening: int, rows: Months, credit_events: Floats) -> Floats:
    """Return the balances that are reported, or that follow from one by reported flows, forward or backward.

    The others are NaN. Months whose figures contradict each other are refused.
    """
    leaving = figure(rows, "scheduled_principal") + figure(rows, "prepaid_principal") + credit_events
    balances = np.append(opening, figure(rows, "pool_balance"))
    roll(balances, leaving)
    # A factor is rounded, so it sets a balance only where dollars do not. The latest is where a projection starts.
    for at, row in reversed(list(enumerate(rows, 1))):
        by_factor, rounding = balance_of(deal, row)
        if rounding and np.isnan(balances[at]):
            balances[at] = by_factor
            roll(balances, leaving)
        elif rounding and abs(balances[at] - by_factor) > rounding:
            raise InputError(
                f"{deal.name}, {row.month:%Y-%m}: the reported flows leave a pool of {dollars(balances[at]):,.2f}, "
                f"but pool_factor makes it {dollars(by_factor):,.2f}. Correct one, or the deal's cut-off balance."
            )
    for at, row in enumerate(rows):
        _check_month(deal, row, balances[: at + 2], leaving[at], credit_events[at])
    if np.isnan(balances[-1]):
        missing = months_in(deal, [row for row in rows if not has_pool(row)])
        raise NoBalanceError(
            f"{deal.name} has no pool activity for {missing}, and no pool_balance for "
            f"{rows[-1].month:%Y-%m} to estimate it from; load one or the other"
        )
    return balances


def roll(balances: Floats, leaving: Floats) -> None:
    for at, amount in enumerate(leaving):
        if np.isnan(balances[at + 1]):
            balances[at + 1] = balances[at] - amount
    for at, amount in reversed(list(enumerate(leaving))):
        if np.isnan(balances[at]):
            balances[at] = balances[at + 1] + amount


def _check_month(
    deal: Deal, row: ReportedMonth, so_far: Floats, leaving: float, credit_events: float
) -> None:
    """Any comparison with an unknown figure, which is NaN, is false and so finds no fault."""
    opening, closing, lowest = so_far[-2], so_far[-1], np.nanmin(so_far[:-1])
    where = f"{deal.name}, {row.month:%Y-%m}"
    if abs(opening - leaving - closing) > ROLL_TOLERANCE:
        raise InputError(
            f"{where}: the pool's {dollars(opening):,.2f} less the month's principal and credit events is "
            f"{dollars(opening - leaving):,.2f}, but pool_balance is {dollars(closing):,.2f}. Correct the month, "
            "the one before it or the deal's cut-off balance, and check that they are of the same pool."
        )
    if closing < 0 or credit_events > opening:
        raise InputError(f"{where}: more leaves the pool than it holds; correct the month")
    for name in _WITHIN_POOL:
        if (getattr(row, name) or 0) > lowest:
            raise InputError(f"{where}: {name} is more than the whole pool; give it in dollars")
    if closing > 1.01 * lowest:
        what = "pool_balance" if has_balance(row) else "the balance that the flows of later months imply"
        raise InputError(f"{where}: {what} is over 1% above an earlier balance; check the month and the deal")


def principal_flows(
    deal: Deal, rows: Months, balances: Floats, credit_events: Floats
) -> tuple[Floats, Floats]:
    """Return each month's scheduled and prepaid principal: as reported, and elsewhere what the balances leave."""
    scheduled, prepaid = figure(rows, "scheduled_principal"), figure(rows, "prepaid_principal")
    for first, stop in between_known(balances):
        span, opening, closing = slice(first, stop), balances[first], balances[stop]
        reported = np.nansum([scheduled[span], prepaid[span], credit_events[span]])
        rest = opening - closing - reported
        if not np.isnan(scheduled[span] + prepaid[span]).any():
            prepaid[stop - 1] += rest  # Only the rounding of a report in whole dollars.
            continue
        # Prepayments are net of upward adjustments, so they alone can be negative.
        allowed = _UPWARD_ADJUSTMENTS * opening if np.isnan(prepaid[span]).any() else 0
        rounding = ROLL_TOLERANCE + sum(balance_of(deal, row)[1] for row in rows[max(0, first - 1) : stop])
        is_rolled_back = not has_balance(rows[stop - 1])
        if rest < -allowed - rounding and (reported > 0 or is_rolled_back):
            source = " (rolled back from later months)" if is_rolled_back else ""
            raise InputError(
                f"{deal.name}, {months_in(deal, rows[span])}: the pool's balance goes from {dollars(opening):,.2f} "
                f"to {dollars(closing):,.2f}{source}, but {dollars(reported):,.2f} of principal and credit events "
                "is reported to have left it. Correct the balances or the flows."
            )
        _share(deal, rows[span], (opening, closing), rest, scheduled[span], prepaid[span])
    return scheduled, prepaid


def _share(
    deal: Deal, rows: Months, ends: tuple[float, float], rest: float, scheduled: Floats, prepaid: Floats
) -> None:
    """Fill in the unknown flows between two balances, in place, so that they add up to `rest`.

    Scheduled principal is that of the rep lines. Months without prepayments pay down at one rate.
    """
    no_scheduled, no_prepaid = np.isnan(scheduled), np.isnan(prepaid)
    opening = np.geomspace(max(ends[0], 1), max(ends[1], 1), len(rows) + 1)[:-1]
    if not no_prepaid.any():
        scheduled[no_scheduled] = apportioned(rest, opening[no_scheduled])
        return
    if no_scheduled.any():
        by_rep_lines = (opening * _amortization(deal, rows))[no_scheduled]
        total = np.clip(np.round(by_rep_lines.sum()), 0, max(rest, 0))
        scheduled[no_scheduled] = apportioned(total, by_rep_lines)
        rest -= total
    principal = apportioned(rest + scheduled[no_prepaid].sum(), opening[no_prepaid])
    prepaid[no_prepaid] = apportioned(rest, np.maximum(principal - scheduled[no_prepaid], 0))


def _amortization(deal: Deal, rows: Months) -> Floats:
    """Return the share of its opening balance that the rep lines are scheduled to repay on each payment."""
    lines, first = cutoff_loans(deal), payment_in(deal, rows[0].month)
    ends = range(first - 1, first + len(rows))
    left = np.maximum([aged(lines, collection_months(deal, payment)).balance.sum() for payment in ends], 1e-9)
    return np.asarray(1 - left[1:] / left[:-1])
