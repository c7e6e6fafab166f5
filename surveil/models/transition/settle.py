"""Rounds a rolled pool to whole cents that add up, as collections for one path or as flows for many."""

import numpy as np

from surveil.collateral.late import LateBuckets, LateLoans
from surveil.collateral.pool import Collections, Defaults, whole_cents
from surveil.core.units import Floats, Ints, cents, dollars
from surveil.models.transition.groups import Groups
from surveil.models.transition.rolled import RollDetail, RollTotals
from surveil.models.transition.states import FORBORNE_60, LATE_30, LATE_60, LATE_180, RECENT_MONTHS
from surveil.terms.flows import PoolFlows


def flows_of(groups: Groups, totals: RollTotals, opening: int) -> PoolFlows:
    """Return the monthly flows, shape (paths, months), of a pool that starts with `opening` cents."""
    balance, late, recent = _balances(groups, totals, opening)
    scheduled, prepaid, events = whole_cents(balance, totals.prepaid, totals.credit_events)
    nothing = np.zeros_like(events)
    # The cost of modifications runs off at its own pace, but no pool can forgo more interest than it bears.
    interest = dollars(balance[:, :-1]) * (groups.rate_pct.max(initial=0) / 1200)
    return PoolFlows(
        scheduled_principal=scheduled,
        prepaid_principal=prepaid,
        credit_event_balance=events,
        losses=np.where(events > 0, cents(totals.loss), 0),
        recoveries=nothing,
        modification_loss=cents(np.minimum(totals.modification_loss, interest)),
        distressed_balance=np.maximum(late[:, 1:] - cents(totals.too_early), 0) + recent[:, 1:],
        reversed_credit_events=nothing,
    )


def collections_of(groups: Groups, totals: RollTotals, detail: RollDetail, opening: int) -> Collections:
    """Return a single path, of shape (1, months), with its late loans. It totals to what `flows_of` gives."""
    flows = PoolFlows._make(column[0] for column in flows_of(groups, totals, opening))
    _, late, recent = (series[0] for series in _balances(groups, totals, opening))
    events = flows.credit_event_balance
    sold = np.minimum(cents(detail.sold[0]), flows.prepaid_principal)
    # Cures take the rounding, unless that would make them negative.
    arrivals_needed = np.diff(late) + sold + events
    reached_60 = np.maximum(cents(detail.reached_60[0]), arrivals_needed)
    cured = reached_60 - arrivals_needed
    buckets = _buckets(np.vstack([groups.opening.sum(axis=0), detail.states[0]]), late, recent)
    forborne = np.minimum(cents(detail.forborne[0]), reached_60)
    late_loans = LateLoans(
        buckets=buckets,
        # Rounding must not make those that catch up negative either.
        fell_late=np.maximum(cents(detail.fell_late[0]), np.diff(buckets.late_30) + reached_60 - forborne),
        reached_60=reached_60,
        entered_forbearance=forborne,
        reached_180=cents(detail.reached_180[0]),
        cured=cured,
        modified=np.minimum(cents(totals.modified[0]), cured),
        sold=sold,
        credit_events=events,
        loss=flows.losses,
        too_early=(late + recent)[1:] - flows.distressed_balance,
    )
    month = np.flatnonzero(events)
    return Collections(
        scheduled_principal=flows.scheduled_principal,
        prepaid_principal=flows.prepaid_principal,
        advanced_principal=np.zeros_like(events),
        modification_loss=flows.modification_loss,
        curing_balance=flows.distressed_balance,
        defaults=Defaults(month, month, month, events[month], events[month], flows.losses[month]),
        late=late_loans,
    )


def _balances(groups: Groups, totals: RollTotals, opening: int) -> tuple[Ints, Ints, Ints]:
    """Return the pool, its part 60 days late or more, and its part recently modified, from the start on, in cents."""
    # The running minimum keeps rounding from ever raising the balance.
    balance = np.minimum.accumulate(np.insert(cents(totals.balance), 0, opening, axis=1), axis=1)
    at_start = groups.opening[:, LATE_60 : LATE_180 + 1].sum() + groups.opening[:, FORBORNE_60:].sum()
    late = np.minimum(cents(np.insert(totals.late, 0, at_start, axis=1)), balance)
    lately = np.broadcast_to(np.append(0, groups.modified_lately), (len(balance), RECENT_MONTHS + 1))
    so_far = cents(np.hstack([lately, totals.modified])).cumsum(axis=1)
    recent = so_far[:, RECENT_MONTHS:] - so_far[:, :-RECENT_MONTHS]
    return balance, late, np.minimum(recent, balance - late)


def _buckets(states: Floats, late: Ints, recent: Ints) -> LateBuckets:
    """Split `late` cents over the buckets in proportion to `states`, which has a row for each of its entries."""
    deep = np.column_stack([states[:, LATE_60 : LATE_180 + 1], states[:, FORBORNE_60:].sum(axis=1)])
    running = np.maximum(deep, 0).cumsum(axis=1)
    share = np.divide(running, running[:, -1:], out=np.ones_like(running), where=running[:, -1:] > 0)
    parts = np.diff(cents(dollars(late[:, None] * share)), prepend=0, axis=1)
    return LateBuckets._make((cents(states[:, LATE_30]), *parts.T, recent))
