"""Gives each month its credit events and losses: as reported, else from the figures to date, else none.

Money is in cents, in floats, with NaN for what is not reported.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from surveil.analysis.surveillance.reported_pool import (
    ROLL_TOLERANCE,
    Months,
    apportioned,
    balance_of,
    between_known,
    figure,
    months_in,
)
from surveil.core.errors import InputError
from surveil.core.units import Bools, Floats, dollars
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import ReportedMonth

_Bound = tuple[int, int, float, float]
"""The least and the most that the credit events of months `first` to `stop` - 1 can add up to."""


class Filled(NamedTuple):
    """A monthly figure with no month left blank."""

    amounts: Floats
    exact: Bools
    """Where it is reported, or is the difference of two figures to date."""
    totalled: Bools
    """Where a figure to date covers the month, so that at most its timing is estimated."""


def has_losses(deal: Deal, month: ReportedMonth) -> bool:
    """Whether a month gives its credit events and, unless severity is fixed, its losses; its own or to date."""
    events = month.credit_event_balance is not None or month.cumulative_credit_events is not None
    losses = month.losses is not None or month.cumulative_net_loss is not None
    return events and (losses or bool(deal.losses.tiers))


def _tier_curve(deal: Deal) -> tuple[Floats, Floats]:
    """Return the credit events at each end of a fixed-severity tier, and the loss on them."""
    tiers = deal.losses.tiers
    events = np.array([*(tier.from_pct for tier in tiers), 100]) * deal.cutoff_balance
    return events, np.append(0, np.cumsum(np.diff(events) * [tier.severity_pct / 100 for tier in tiers]))


def tiered_loss(deal: Deal, credit_events: float) -> int:
    """Return a fixed-severity deal's loss on its credit events to date."""
    return round(np.interp(credit_events, *_tier_curve(deal)))


def tiered_events(deal: Deal, loss: float) -> int:
    """Return the credit events to date on which a fixed-severity deal has lost so much."""
    events, losses = _tier_curve(deal)
    return round(np.interp(loss, losses, events))


def credit_events(deal: Deal, rows: Months, pool: int, to_date: float) -> tuple[Filled, Floats]:
    """Return each month's credit events and its reversals of earlier ones.

    `pool` and `to_date` are the balance and the cumulative credit events before the first. A rise in that figure is
    shared equally among the months that report none, as far as the pool's balances allow. A fall is a reversal.
    """
    amounts, reversals = figure(rows, "credit_event_balance"), figure(rows, "reversed_credit_events")
    unknown, may_reverse = np.isnan(amounts), np.isnan(amounts) & np.isnan(reversals)
    amounts, reversals = np.nan_to_num(amounts), np.nan_to_num(reversals)
    exact, totalled = ~unknown, ~unknown
    monthly = [(at, at + 1, amount, np.inf if unknown[at] else amount) for at, amount in enumerate(amounts)]
    rises = list(_rises(to_date, figure(rows, "cumulative_credit_events")))
    strict: list[_Bound] = []
    loose: list[_Bound] = []
    for span, rise in rises:
        if (blank := unknown[span]).any():
            rest = max(0, rise + reversals[span].sum() - amounts[span].sum())
            amounts[span][blank] = apportioned(rest, np.ones(blank.sum()))
            total = amounts[span].sum()
            strict.append((span.start, span.stop, total, total))
            loose.append((span.start, span.stop, total, np.inf if may_reverse[span].any() else total))
            exact[span] |= blank.sum() == 1 or not rest
            totalled[span] = True
    if unknown.any():
        amounts = _fitted_to_pool(deal, rows, pool, amounts, monthly + strict, monthly + loose)
    for span, rise in rises:
        net = (amounts - reversals)[span].sum()
        if net > rise and may_reverse[span].any():
            reversals[span][np.flatnonzero(may_reverse[span])[-1]] = net - rise
        elif abs(net - rise) > _rounding(span):
            flows = "credit events less reversed_credit_events"
            raise _contradiction(deal, rows[span], "cumulative_credit_events", rise, flows, net)
    return Filled(amounts, exact, totalled), reversals


def _fitted_to_pool(
    deal: Deal, rows: Months, pool: int, wanted: Floats, strict: list[_Bound], loose: list[_Bound]
) -> Floats:
    """Move the unreported credit events to where the pool's balance has room for them, or needs them.

    Between two balances with all their principal reported, credit events are the only thing left to explain the
    fall. The `loose` bounds serve if the `strict` cannot be met. If nothing fits, the roll of the pool will say why.
    """
    principal = np.array([figure(rows, "scheduled_principal"), figure(rows, "prepaid_principal")])
    balances, rounding = np.array([(pool, 0), *(balance_of(deal, row) for row in rows)]).T
    by_pool: list[_Bound] = []
    rounded: list[_Bound] = []
    for first, stop in between_known(balances):
        rest = balances[first] - balances[stop] - np.nansum(principal[:, first:stop])
        slack = rounding[first] + rounding[stop]
        if np.isnan(principal[:, first:stop]).any():
            by_pool.append((first, stop, 0, max(rest, 0) + slack))
        else:
            by_pool.append((first, stop, rest - slack, rest + slack))
            rounded.append((first, stop, rest - slack - ROLL_TOLERANCE, rest + slack + ROLL_TOLERANCE))
    if all(low <= wanted[first:stop].sum() <= high for first, stop, low, high in by_pool):
        return wanted
    for bounds in (strict + by_pool, loose + by_pool, loose + rounded):
        if (fitted := _nearest(wanted, bounds)) is not None:
            return fitted
    return wanted


def _nearest(wanted: Floats, bounds: list[_Bound]) -> Floats | None:
    """Return amounts that meet every bound, each in turn as near to the wanted one as it can be; None if none do.

    The bounds are on differences of the running total, so the shortest paths between months give all that they imply.
    """
    most = np.full((len(wanted) + 1,) * 2, np.inf)
    np.fill_diagonal(most, 0)
    for first, stop, low, high in bounds:
        most[first, stop], most[stop, first] = min(most[first, stop], high), min(most[stop, first], -low)
    for via in range(len(most)):
        most = np.minimum(most, most[:, [via]] + most[via])
        if most.diagonal().min() < 0:
            return None
    running = np.zeros(len(most))
    for at, amount in enumerate(wanted, 1):
        low, high = (running[:at] - most[at, :at]).max(), (running[:at] + most[:at, at]).min()
        running[at] = np.round(np.clip(running[at - 1] + amount, low, high))
    return np.diff(running)


def losses_and_recoveries(deal: Deal, rows: Months, to_date: int, events: Filled) -> tuple[Filled, Floats]:
    """Return each month's losses and its recoveries. `to_date` is the cumulative net loss before the first.

    A rise in that figure is shared among the months that report no losses, in proportion to their credit events.
    A fall is a recovery.
    """
    losses, recoveries = figure(rows, "losses"), figure(rows, "recoveries")
    unknown, may_recover = np.isnan(losses), np.isnan(losses) & np.isnan(recoveries)
    losses, recoveries = np.nan_to_num(losses), np.nan_to_num(recoveries)
    if deal.losses.tiers:
        return events._replace(amounts=losses), recoveries
    exact, totalled, cumulative = ~unknown, ~unknown, figure(rows, "cumulative_net_loss")
    modifications, bottom = np.nan_to_num(figure(rows, "modification_loss")).clip(min=0), deal.classes[-1]
    for span, rise in _rises(to_date, cumulative):
        net, blank, modified = (losses - recoveries)[span].sum(), unknown[span], modifications[span].sum()
        # Only what modifications take from principal counts. That is all of it while a first-loss class with no
        # coupon lasts, and afterwards anything from none to all.
        rest = rise - net - np.clip(rise - net, 0, modified)
        has_room = bottom.margin_pct is None and cumulative[span.stop - 1] < bottom.size_cents
        if has_room and may_recover[span].any():
            rest = rise - net - modified
        amounts, takers = (losses, blank) if rest >= 0 else (recoveries, may_recover[span])
        if takers.any():
            amounts[span][takers] = apportioned(abs(rest), events.amounts[span][takers])
        elif abs(rest) > _rounding(span):
            flows = "losses and modification_loss less recoveries"
            raise _contradiction(deal, rows[span], "cumulative_net_loss", rise, flows, net + modified)
        exact[span] |= blank.sum() == 1
        totalled[span] = True
    return Filled(losses, exact, totalled), recoveries


def _rises(before: float, cumulative: Floats) -> Iterator[tuple[slice, float]]:
    """Yield the months between each two known figures to date, and the change over them."""
    totals = np.append(before, cumulative)
    for first, stop in between_known(totals):
        yield slice(first, stop), totals[stop] - totals[first]


def _rounding(span: slice) -> int:
    """Return the cents by which reports in whole dollars can miss their total over some months."""
    return int(ROLL_TOLERANCE + 100 * (span.stop - span.start - 1))


def _contradiction(deal: Deal, rows: Months, name: str, rise: float, flows: str, total: float) -> InputError:
    return InputError(
        f"{deal.name}, {months_in(deal, rows)}: {name} changes by {dollars(rise):,.2f}, but {flows} come to "
        f"{dollars(total):,.2f}. Correct one, or add the figure that is left out."
    )
