"""Picks a plan up from the state in which an earlier run of it stopped."""

import numpy as np

from surveil.collateral.pool import Collections, Defaults
from surveil.engine.projection.plan import Plan
from surveil.waterfall.state import DealState


def resumed(plan: Plan, state: DealState) -> Plan:
    """Return what is left of a plan. The scenario's clock runs on, and unresolved defaults stay in the pipeline."""
    start = plan.start._replace(state=state)
    payments = state.payments_made - plan.start.state.payments_made
    return plan._replace(
        start=start,
        schedule=plan.schedule.after(payments),
        index=plan.index[payments:],
        collections=_after(plan.collections, start.month - plan.start.month),
    )


def _after(collections: Collections, months: int) -> Collections:
    before = collections.defaults
    open_ = before.resolves >= months
    left = Defaults._make(column[open_] for column in before)
    left = left._replace(month=np.maximum(left.month - months, -1), resolves=left.resolves - months)
    # Only the pipeline's total matters, so the first entry takes all that has been advanced on open defaults.
    advanced_on_closed = (before.balance - before.credit_event_balance)[~open_].sum()
    left.balance[:1] -= collections.advanced_principal[:months].sum() - advanced_on_closed
    monthly = (column[months:] for column in collections[:-1])
    return Collections._make((*monthly, left))
