"""Turns reported months into pool flows. What is missing is refused by name, or estimated on request.

What was reported always wins: an estimate fills only the blanks, and figures that cannot all be true are refused.
"""

from typing import NamedTuple

import numpy as np

from surveil.analysis.surveillance.distress import FLOOR, INTERPOLATED, StandIns, floor_remedy
from surveil.analysis.surveillance.reported_losses import Filled, credit_events, losses_and_recoveries
from surveil.analysis.surveillance.reported_pool import (
    Months,
    figure,
    has_pool,
    principal_flows,
    rolled_balances,
)
from surveil.core.units import Bools, Floats, Ints
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import name_months
from surveil.terms.flows import PoolFlows, no_flows
from surveil.waterfall.state import DealState

NO_DISTRESSED = "no distressed balance"


class Shortfall(NamedTuple):
    """Something that some months do not report, and what an estimate puts in its place."""

    what: str
    payments: list[int]
    remedy: str

    def named(self, deal: Deal) -> str:
        return f"{self.what} for {name_months(deal, self.payments)}"


class ReportedActivity(NamedTuple):
    """Reported months as the waterfall takes them, one entry for each payment."""

    rows: Months
    flows: PoolFlows
    losses_known: Bools
    """False where the net loss to date is only a floor, since some month's was taken as zero."""
    events_known: Bools
    """The same for the credit events to date."""
    stand_ins: StandIns
    shortfalls: list[Shortfall]
    """What had to be estimated. Empty if nothing did."""


def reported_activity(
    deal: Deal, state: DealState, rows: Months, last: int, estimate: bool, events_known: bool = True
) -> ReportedActivity:
    """Return the flows of the payments after `state`, up to payment `last`.

    `rows` begin with the first of those payments. Any after `last` serve to roll figures back from. `events_known`
    is whether the state's credit events to date are reported. With `estimate`, the balance 60 or more days late
    stands in for a distressed balance that is not reported.
    """
    payments = state.payments_made + 1 + np.arange(len(rows))
    totals = state.totals[0]
    events_before = totals["cumulative_credit_events"] if events_known else np.nan
    events, reversals = credit_events(deal, rows, state.pool_balance, events_before)
    losses, recoveries = losses_and_recoveries(deal, rows, totals["cumulative_net_loss"], events)
    balances = rolled_balances(deal, state.pool_balance, rows, events.amounts)

    flows = no_flows(len(rows))
    flows.scheduled_principal[:], flows.prepaid_principal[:] = principal_flows(
        deal, rows, balances, events.amounts
    )
    flows.credit_event_balance[:], flows.reversed_credit_events[:] = events.amounts, reversals
    flows.losses[:], flows.recoveries[:] = losses.amounts, recoveries
    flows.modification_loss[:] = np.nan_to_num(figure(rows, "modification_loss"))

    gap = ~np.array([has_pool(row) for row in rows], dtype=bool)
    reported, late = figure(rows, "distressed_balance"), figure(rows, "late_60_balance")
    floored = np.isnan(reported) & ~np.isnan(late) & estimate
    distressed = _interpolated(payments, np.where(floored, late, reported), gap, state)
    flows.distressed_balance[:] = np.nan_to_num(distressed, nan=-1)
    stood_in = np.isnan(reported) & ~np.isnan(distressed) & (payments <= last)

    unsplit = np.isnan(figure(rows, "scheduled_principal")) & np.isnan(figure(rows, "prepaid_principal"))
    rolled, split_matters = ~np.isnan(balances[1:]), deal.principal.locked_out == "unscheduled"
    found = [
        (gap & rolled & estimate, "no pool balance", "rolled back from a later one"),
        (gap & ~(rolled & estimate), "no pool balance", "interpolated"),
        *(
            (where & (estimate | ~gap), what, how)
            for where, what, how in _loss_shortfalls(deal, events, losses)
        ),
        (unsplit & ~gap & split_matters, "no scheduled principal", "taken from the rep lines"),
        (floored, NO_DISTRESSED, floor_remedy(deal)),
    ]
    count = last - state.payments_made
    loss_to_date = ~np.isnan(figure(rows, "cumulative_net_loss"))
    events_to_date = ~np.isnan(figure(rows, "cumulative_credit_events"))
    if deal.losses.tiers:
        loss_to_date |= events_to_date
    return ReportedActivity(
        rows[:count],
        PoolFlows._make(column[:count] for column in flows),
        _known_to_date(losses, loss_to_date)[:count],
        _known_to_date(events, events_to_date)[:count],
        {int(payments[at]): FLOOR if floored[at] else INTERPOLATED for at in np.flatnonzero(stood_in)},
        [
            Shortfall(what, months, remedy)
            for where, what, remedy in found
            if (months := payments[where & (payments <= last)].tolist())
        ],
    )


def _loss_shortfalls(deal: Deal, events: Filled, losses: Filled) -> list[tuple[Bools, str, str]]:
    """Sort the months whose credit events or losses are not known by what was put in their place."""
    zero, shared = "taken as zero", "the change in the total to date is spread over them"
    no_events, no_losses = ~events.totalled & (events.amounts == 0), ~losses.totalled
    shared_events, shared_losses = events.totalled & ~events.exact, losses.totalled & ~losses.exact
    is_actual = not deal.losses.tiers  # Otherwise the losses follow from the credit events.
    return [
        (no_events & no_losses, "no credit events or losses", zero),
        (no_events & ~no_losses, "no credit events", zero),
        (~events.totalled & ~no_events, "no credit events", "taken as the rest of the pool's fall"),
        (no_losses & ~no_events & is_actual, "no losses", zero),
        (shared_events, "no monthly credit events", shared),
        (shared_losses & is_actual, "no monthly losses", shared),
    ]


def _known_to_date(monthly: Filled, reported: Bools) -> Bools:
    """Return where a total to date is reported, or follows from the last that is by months that are all known."""
    known = [True]
    for is_totalled, is_reported in zip(monthly.totalled, reported, strict=True):
        known.append(is_reported or (known[-1] and is_totalled))
    return np.array(known[1:], dtype=bool)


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
