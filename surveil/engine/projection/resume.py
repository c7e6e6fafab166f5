"""Picks a plan up from the state in which an earlier run of it stopped."""

import numpy as np

from surveil.collateral.pool import Collections, Defaults
from surveil.engine.projection.plan import Plan
from surveil.waterfall.state import DealState


def resumed(plan: Plan, state: DealState) -> Plan:
    """Return what is left of a plan once its deal has reached `state`.

    Nothing is projected again, so the scenario's clock runs on, and the rest is just what an unbroken run gives.
    """
    start = plan.start._replace(state=state)
    payments = state.payments_made - plan.start.state.payments_made
    return plan._replace(
        start=start,
        schedule=plan.schedule.after(payments),
        index=plan.index[payments:],
        collections=_after(plan.collections, start.month - plan.start.month),
    )


def _after(collections: Collections, months: int) -> Collections:
    """Drop the first `months` months. Their defaults that are still unresolved become loans already delinquent."""
    monthly = collections._asdict()
    defaults = monthly.pop("defaults")
    is_open = defaults.resolves >= months
    left = Defaults._make(column[is_open] for column in defaults)
    left = left._replace(month=np.maximum(left.month - months, -1), resolves=left.resolves - months)
    # Only the pipeline's total matters, so the first entry takes all that has been advanced on open defaults.
    advanced_on_closed = (defaults.balance - defaults.credit_event_balance)[~is_open].sum()
    left.balance[:1] -= collections.advanced_principal[:months].sum() - advanced_on_closed
    return Collections(defaults=left, **{name: column[months:] for name, column in monthly.items()})
