"""Runs several deals on one calendar."""

from collections.abc import Iterable

import simpy

from surveil.core.progress import Progress
from surveil.engine.projection.plan import Plan
from surveil.engine.replay.clock import Phase, Process, until
from surveil.engine.replay.processes import DealReplay, Outcome


def replay_plans(
    plans: Iterable[Plan], progress: Progress | None = None, stop_after: int | None = None
) -> list[Outcome]:
    """Replay each plan to its end, or to payment `stop_after`, and return the outcomes in the plans' order.

    The deals share only the clock, so none affects another. Progress counts calendar months.
    """
    env = simpy.Environment()
    deals = [DealReplay(env, plan, stop_after) for plan in plans]
    if progress and deals:
        env.process(_report(env, deals, progress))
    env.run()
    return [deal.outcome() for deal in deals]


def _report(env: simpy.Environment, deals: list[DealReplay], progress: Progress) -> Process:
    """Tell `progress` of each month, from the earliest payment to the latest maturity."""
    first = min(deal.first_payment_month for deal in deals)
    months = max(deal.first_payment_month + deal.plan.start.payments_left for deal in deals) - first
    for month in range(months):
        yield until(env, first + month, Phase.COLLECT)
        progress(month + 1, months)
