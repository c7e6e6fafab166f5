"""Turns reported months into pool flows. What is missing is refused by name, or estimated on request."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from surveil.collateral.pool import aged, cutoff_loans
from surveil.terms.deal import Deal
from surveil.terms.errors import InputError
from surveil.terms.flows import PoolFlows, no_flows
from surveil.terms.reported import ReportedMonth, month_of, name_months, payment_in
from surveil.terms.schedule import collection_months
from surveil.terms.units import Bools, Floats, Ints, cents
from surveil.waterfall.state import DealState

_ROLL_TOLERANCE = 200
"""Cents. Reports in whole dollars can miss by this much through rounding alone."""


class Activity(NamedTuple):
    """Reported months as the waterfall takes them, one entry for each payment."""

    flows: PoolFlows
    index_pct: Floats
    """NaN where it is not reported."""
    losses_known: Bools
    estimates: list[str]
    """What was estimated, in words. Empty if nothing was."""


def has_pool(month: ReportedMonth) -> bool:
    """Whether a month says where the pool's balance went."""
    return month.pool_balance is not None or None not in (month.scheduled_principal, month.prepaid_principal)


def reported_activity(
    deal: Deal, state: DealState, months: Sequence[ReportedMonth], last: int, estimate: bool
) -> Activity:
    """Return the flows of the payments after `state`, up to payment `last`.

    An estimate interpolates missing pool balances at a constant rate a payment, takes unreported credit events and
    losses as zero, and takes the balance 60 or more days late as the distressed balance, of which it is a floor.
    """
    payments = np.arange(state.payments_made + 1, last + 1)
    by_payment = {payment_in(deal, month.month): month for month in months}
    rows = [
        by_payment.get(payment) or ReportedMonth(month_of(deal, payment)) for payment in payments.tolist()
    ]

    def figure(name: str) -> Floats:
        return np.array([getattr(row, name) for row in rows], dtype=np.float64)

    def named(where: Bools) -> str:
        return name_months(deal, payments[where].tolist())

    flows = no_flows(len(rows))
    for name in (
        "credit_event_balance",
        "reversed_credit_events",
        "losses",
        "recoveries",
        "modification_loss",
    ):
        getattr(flows, name)[:] = np.nan_to_num(figure(name))
    gap = ~np.array([has_pool(row) for row in rows], dtype=bool)
    losses_known = ~np.isnan(figure("credit_event_balance")) & (
        bool(deal.losses.tiers) | ~np.isnan(figure("losses"))
    )
    split_matters = deal.principal.locked_out == "unscheduled"
    unsplit = np.isnan(figure("scheduled_principal")) & np.isnan(figure("prepaid_principal"))
    shortfalls = [
        (gap, "no pool balance", "interpolated"),
        (~losses_known & (estimate | ~gap), "no credit events or losses", "taken as zero"),
        (unsplit & ~gap & split_matters, "no scheduled principal", "taken from the rep lines"),
    ]
    if not estimate and (
        missing := [f"{what} for {named(where)}" for where, what, _ in shortfalls if where.any()]
    ):
        advice = "Load them, load a later month's state, or give --estimate."
        raise InputError(f"{deal.name} has {', and '.join(missing)}. {advice}")
    estimates = [f"{what} for {named(where)} ({remedy})" for where, what, remedy in shortfalls if where.any()]

    closing = _closing_balances(deal, state, rows, flows.credit_event_balance)
    opening = np.concatenate([[state.pool_balance], closing[:-1]])
    stated = opening - closing - flows.credit_event_balance
    scheduled = np.where(
        np.isnan(figure("scheduled_principal")),
        stated - figure("prepaid_principal"),
        figure("scheduled_principal"),
    )
    flows.scheduled_principal[:] = np.where(
        unsplit, np.clip(_scheduled(deal, payments, opening), 0, np.maximum(stated, 0)), scheduled
    )
    flows.prepaid_principal[:] = stated - flows.scheduled_principal

    distressed = figure("distressed_balance")
    if estimate:
        floor = np.isnan(distressed) & ~np.isnan(figure("late_60_balance"))
        distressed = _interpolated(
            payments, np.where(floor, figure("late_60_balance"), distressed), gap, state
        )
        estimates += [f"no distressed balance for {named(floor)} (60+ days late, a floor, stands in)"] * bool(
            floor.any()
        )
    flows.distressed_balance[:] = np.nan_to_num(distressed, nan=-1)
    return Activity(flows, figure("index_pct"), losses_known, estimates)


def _closing_balances(deal: Deal, state: DealState, rows: list[ReportedMonth], credit_events: Ints) -> Ints:
    closing = np.full(len(rows) + 1, float(state.pool_balance))
    for position, row in enumerate(rows):
        rolled = np.nan
        if row.scheduled_principal is not None and row.prepaid_principal is not None:
            rolled = (
                closing[position] - row.scheduled_principal - row.prepaid_principal - credit_events[position]
            )
        closing[position + 1] = rolled if row.pool_balance is None else row.pool_balance
        where = f"{deal.name}, {row.month:%Y-%m}"
        if row.credit_event_balance is not None and abs(rolled - closing[position + 1]) > _ROLL_TOLERANCE:
            raise InputError(
                f"{where}: the pool's {closing[position] / 100:,.2f} less the month's principal and credit events is "
                f"{rolled / 100:,.2f}, but pool_balance is {closing[position + 1] / 100:,.2f}. Correct the month, the "
                "one before it or the deal's cutoff_balance, and check that they are of the same pool."
            )
        if closing[position + 1] < 0 or credit_events[position] > closing[position]:
            raise InputError(f"{where}: more leaves the pool than it holds; correct the month")
        if closing[position + 1] > 1.01 * np.nanmin(closing[: position + 1]):
            raise InputError(
                f"{where}: pool_balance is over 1% above an earlier balance; check the month and the deal"
            )
    known = ~np.isnan(closing)
    if not known[-1]:
        raise InputError(
            f"{deal.name} has no pool_balance for {rows[-1].month:%Y-%m} to estimate from; load it"
        )
    elapsed = np.arange(len(closing))
    between = np.exp(np.interp(elapsed, elapsed[known], np.log(np.maximum(closing[known], 1))))
    return cents(np.where(known, closing, between)[1:] / 100)


def _scheduled(deal: Deal, payments: Ints, opening: Ints) -> Ints:
    """Return the rep lines' scheduled principal on each payment's opening balance."""
    lines = cutoff_loans(deal)
    ends = np.concatenate([payments[:1] - 1, payments])
    left = np.maximum([aged(lines, collection_months(deal, payment)).balance.sum() for payment in ends], 1e-9)
    return cents(opening / 100 * (1 - left[1:] / left[:-1]))


def _interpolated(payments: Ints, distressed: Floats, gap: Bools, state: DealState) -> Floats:
    """Fill the gaps in a straight line, from the state's last distressed balance."""
    known = ~np.isnan(distressed)
    if not known.any():
        return distressed
    points, values = payments[known], distressed[known]
    if state.recent_distressed[-1] >= 0:
        points, values = (
            np.append(state.payments_made, points),
            np.append(state.recent_distressed[-1], values),
        )
    return np.where(gap & ~known, np.round(np.interp(payments, points, values)), distressed)
