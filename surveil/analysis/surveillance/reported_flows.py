"""Turns reported months into pool flows. What is missing is refused by name, or estimated on request."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from surveil.collateral.pool import aged, cutoff_loans
from surveil.core.errors import InputError
from surveil.core.phrases import phrase
from surveil.core.units import Bools, Floats, Ints, cents, dollars
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import ReportedMonth, month_of, name_months, payment_in
from surveil.terms.deal.schedule import collection_months
from surveil.terms.flows import PoolFlows, no_flows
from surveil.waterfall.state import DealState

_ROLL_TOLERANCE = 200
"""Cents. Reports in whole dollars can miss by this much through rounding alone."""
_AS_REPORTED = ("credit_event_balance", "reversed_credit_events", "losses", "recoveries", "modification_loss")
_WITHIN_POOL = ("scheduled_principal", "losses", "recoveries", "distressed_balance", "late_60_balance")


class NoBalanceError(InputError):
    """A gap is followed only by flows, so that not even an estimate can cross it."""


class ReportedActivity(NamedTuple):
    """Reported months as the waterfall takes them, one entry for each payment."""

    flows: PoolFlows
    index_pct: Floats
    """NaN where it is not reported."""
    losses_known: Bools
    """False where the month's credit events and losses were taken as zero."""
    estimates: list[str]
    """What was estimated, in words. Empty if nothing was."""


def has_pool(month: ReportedMonth) -> bool:
    """Whether a month says where the pool's balance went."""
    return month.pool_balance is not None or None not in (month.scheduled_principal, month.prepaid_principal)


def has_losses(deal: Deal, month: ReportedMonth) -> bool:
    """Whether a month gives its credit events and, unless severity is fixed, its losses."""
    return month.credit_event_balance is not None and (bool(deal.losses.tiers) or month.losses is not None)


def reported_activity(
    deal: Deal, state: DealState, months: Sequence[ReportedMonth], last: int, estimate: bool
) -> ReportedActivity:
    """Return the flows of the payments after `state`, up to payment `last`.

    An estimate interpolates missing pool balances at a constant rate a payment, takes unreported credit events and
    losses as zero, and takes the balance 60 or more days late as the distressed balance, of which it is a floor.
    """
    payments = np.arange(state.payments_made + 1, last + 1)
    by_payment = {payment_in(deal, month.month): month for month in months}
    rows = [by_payment.get(payment, ReportedMonth(month_of(deal, payment))) for payment in payments.tolist()]
    flows = no_flows(len(rows))
    for name in _AS_REPORTED:
        getattr(flows, name)[:] = np.nan_to_num(_figure(rows, name))

    gap = ~np.array([has_pool(row) for row in rows], dtype=bool)
    losses_known = np.array([has_losses(deal, row) for row in rows], dtype=bool)
    scheduled, prepaid = _figure(rows, "scheduled_principal"), _figure(rows, "prepaid_principal")
    unsplit = np.isnan(scheduled) & np.isnan(prepaid)
    distressed, late = _figure(rows, "distressed_balance"), _figure(rows, "late_60_balance")
    floored = np.isnan(distressed) & ~np.isnan(late) & estimate
    split_matters = deal.principal.locked_out == "unscheduled"
    shortfalls = [
        (gap, "no pool balance", "interpolated"),
        (~losses_known & (estimate | ~gap), "no credit events or losses", "taken as zero"),
        (unsplit & ~gap & split_matters, "no scheduled principal", "taken from the rep lines"),
        (floored, "no distressed balance", "60+ days late, a floor, stands in"),
    ]
    remedies = {}
    for where, what, remedy in shortfalls:
        if where.any():
            remedies[f"{what} for {name_months(deal, payments[where].tolist())}"] = remedy
    if remedies and not estimate:
        advice = "{deal} has {missing}. Load them, load a later month's state, or give {@estimate}."
        raise InputError(phrase(advice, deal=deal.name, missing=", and ".join(remedies)))

    closing = _closing_balances(deal, state, rows, flows.credit_event_balance)
    opening = np.concatenate([[state.pool_balance], closing[:-1]])
    principal = opening - closing - flows.credit_event_balance
    scheduled = np.where(np.isnan(scheduled), principal - prepaid, scheduled)
    by_rep_lines = np.clip(_scheduled(deal, payments, opening), 0, np.maximum(principal, 0))
    flows.scheduled_principal[:] = np.where(unsplit, by_rep_lines, scheduled)
    flows.prepaid_principal[:] = principal - flows.scheduled_principal

    distressed = _interpolated(payments, np.where(floored, late, distressed), gap, state)
    flows.distressed_balance[:] = np.nan_to_num(distressed, nan=-1)
    estimates = [f"{missing} ({remedy})" for missing, remedy in remedies.items()]
    return ReportedActivity(flows, _figure(rows, "index_pct"), losses_known, estimates)


def _figure(rows: list[ReportedMonth], name: str) -> Floats:
    """Return one figure of every month, NaN where it is not reported."""
    return np.array([getattr(row, name) for row in rows], dtype=np.float64)


def _closing_balances(deal: Deal, state: DealState, rows: list[ReportedMonth], credit_events: Ints) -> Ints:
    """Return the pool after each month, in cents: as reported, else rolled forward, else interpolated.

    A month whose figures contradict each other, or an earlier month's, is refused.
    """
    balances = [float(state.pool_balance)]
    for row, credit_event in zip(rows, credit_events, strict=True):
        opening, lowest = balances[-1], np.nanmin(balances)
        rolled = np.nan
        if row.scheduled_principal is not None and row.prepaid_principal is not None:
            rolled = opening - row.scheduled_principal - row.prepaid_principal - credit_event
        closing = rolled if row.pool_balance is None else float(row.pool_balance)
        # Any comparison with an unknown balance, which is NaN, is false and so finds no fault.
        where = f"{deal.name}, {row.month:%Y-%m}"
        if row.credit_event_balance is not None and abs(rolled - closing) > _ROLL_TOLERANCE:
            raise InputError(
                f"{where}: the pool's {dollars(opening):,.2f} less the month's principal and credit events is "
                f"{dollars(rolled):,.2f}, but pool_balance is {dollars(closing):,.2f}. Correct the month, the "
                "one before it or the deal's cutoff_balance, and check that they are of the same pool."
            )
        if closing < 0 or credit_event > opening:
            raise InputError(f"{where}: more leaves the pool than it holds; correct the month")
        for name in _WITHIN_POOL:
            if (getattr(row, name) or 0) > lowest:
                raise InputError(f"{where}: {name} is more than the whole pool; give it in dollars")
        if closing > 1.01 * lowest:
            raise InputError(
                f"{where}: pool_balance is over 1% above an earlier balance; check the month and the deal"
            )
        balances.append(closing)
    known = ~np.isnan(balances)
    if not known[-1]:
        missing = [payment_in(deal, row.month) for row in rows if not has_pool(row)]
        raise NoBalanceError(
            f"{deal.name} has no pool activity for {name_months(deal, missing)}, and no pool_balance for "
            f"{rows[-1].month:%Y-%m} to estimate it from; load one or the other"
        )
    elapsed = np.arange(len(balances))
    between = np.exp(np.interp(elapsed, elapsed[known], np.log(np.maximum(balances, 1)[known])))
    return cents(dollars(np.where(known, balances, between)[1:]))


def _scheduled(deal: Deal, payments: Ints, opening: Ints) -> Ints:
    """Return the rep lines' scheduled principal on each payment's opening balance, in cents."""
    lines = cutoff_loans(deal)
    ends = np.concatenate([payments[:1] - 1, payments])
    left = np.maximum([aged(lines, collection_months(deal, payment)).balance.sum() for payment in ends], 1e-9)
    return cents(dollars(opening) * (1 - left[1:] / left[:-1]))


def _interpolated(payments: Ints, distressed: Floats, gap: Bools, state: DealState) -> Floats:
    """Fill in the distressed balance of the months in `gap`, on a straight line that may begin at the state's."""
    known = ~np.isnan(distressed)
    if not known.any():
        return distressed
    points, values = payments[known], distressed[known]
    if state.recent_distressed[-1] >= 0:
        points = np.append(state.payments_made, points)
        values = np.append(state.recent_distressed[-1], values)
    return np.where(gap & ~known, np.round(np.interp(payments, points, values)), distressed)
