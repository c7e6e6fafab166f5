"""Golding and Lucas's (2020) equation 1, which the monthly default, recovery and prepayment rates each follow:

    x[t+1] = clamp(x[t] + reversion (mean - x[t]) + sd e[t] + jump I[t])

Here e is a standard normal, and I is 1 in a month with a jump. All three share the jumps, but recovery feels each one
later. A loss lands a fixed time after its default (section 5.2).

Two readings are ours, and bring the yields close to the paper's Table 5. Table 4's chance of a jump is taken to be
for a year, not a month. And a loss is set by the recovery rate of the month in which it lands.
"""

from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from surveil.collateral.pool import Collections, Defaults, Loans, amortised_share, plain_collections
from surveil.core.errors import InputError
from surveil.core.jit import kernel, step
from surveil.core.units import Floats, Ints
from surveil.terms.flows import PoolFlows, no_flows
from surveil.terms.scenario.jump import JumpModel, RateProcess
from surveil.terms.scenario.scenario import Scenario

SHOCKS = 4
"""Standard normals a month: default, recovery, prepayment, and one that decides the jump."""


class Process(NamedTuple):
    """One rate's terms in equation 1: a scenario's `RateProcess`, in fractions."""

    start: float
    mean: float
    reversion: float
    sd: float
    lowest: float
    highest: float
    jump: float


class JumpPool(NamedTuple):
    """A pool and its processes, resolved for the kernel."""

    scheduled_balance: Floats
    """Cents left by schedule alone at the start of each month, and after the last."""
    default: Process
    recovery: Process
    prepayment: Process
    jump_above: float
    """A jump comes in a month whose last shock exceeds this."""
    recovery_jump_months: int
    lag: int
    """Months from a default to its loss."""


def loss_lag(scenario: Scenario) -> int:
    """Return the months from a default to its loss, which this model takes to be the same for all."""
    if not isinstance(scenario.lag_months, int | float):
        raise InputError("the jump model takes one fixed lag; give it as a single number")
    return int(scenario.lag_months + 0.5)


def jump_pool(
    loans: Loans, model: JumpModel, months: int, lag: int, defaults: float = 1, prepayments: float = 1
) -> JumpPool:
    """Resolve the model for `months` months, with its default and prepayment processes scaled."""

    def process(given: RateProcess, scale: float) -> Process:
        names = "start", "mean", "sd", "lowest", "highest", "jump"
        levels = {name: min(1.0, getattr(given, f"{name}_pct") * scale / 100) for name in names}
        return Process(reversion=float(given.reversion), **levels)

    left = amortised_share(loans.rate, loans.remaining_term, np.arange(months + 1)[:, None])
    # The normal quantile is not defined at 0 or 1.
    chance = min(max(model.jumps_per_year / 12, 1e-300), 1 - 1e-16)
    return JumpPool(
        scheduled_balance=100 * (left * loans.balance).sum(axis=1),
        default=process(model.default, defaults),
        recovery=process(model.recovery, 1),
        prepayment=process(model.prepayment, prepayments),
        jump_above=-NormalDist().inv_cdf(chance),
        recovery_jump_months=model.recovery_jump_months,
        lag=lag,
    )


def simulate(pool: JumpPool, shocks: Floats) -> PoolFlows:
    """Return monthly flows of shape (paths, months) for shocks of shape (paths, months, SHOCKS)."""
    flows = no_flows(*shocks.shape[:2])
    _simulate(pool, shocks, flows)
    return flows


def path_collections(pool: JumpPool, shocks: Floats) -> Collections:
    """Return the one path of `shocks`, with each month's defaults as a cohort."""
    flows = PoolFlows._make(column[0] for column in simulate(pool, shocks))
    balance = np.diff(flows.distressed_balance, prepend=0) + flows.credit_event_balance
    month = np.flatnonzero(balance)
    loss: Ints = np.pad(flows.losses, (0, pool.lag))[month + pool.lag]
    defaults = Defaults(month, month, month + pool.lag, balance[month], balance[month], loss)
    return plain_collections(flows.scheduled_principal, flows.prepaid_principal, defaults)


@step
def _next(rate: float, process: Process, shock: float, jumped: bool) -> float:
    """Move a rate on by a month (equation 1)."""
    moved = rate + process.reversion * (process.mean - rate) + process.sd * shock + process.jump * jumped
    return min(max(moved, process.lowest), process.highest)


@kernel
def _simulate(pool: JumpPool, shocks: Floats, flows: PoolFlows) -> None:
    """Fill `flows`, which must be zero. Defaults and prepayments come off the opening balance; the rest amortises."""
    months = shocks.shape[1]
    for path in range(len(shocks)):
        default, recovery, prepayment = pool.default.start, pool.recovery.start, pool.prepayment.start
        performing, pipeline = int(pool.scheduled_balance[0] + 0.5), 0
        for month in range(months):
            defaulted = int(performing * default + 0.5)
            prepaid = min(int(performing * prepayment + 0.5), performing - defaulted)
            performing -= defaulted + prepaid
            before, after = pool.scheduled_balance[month], pool.scheduled_balance[month + 1]
            scheduled = int(performing * (1 - after / before) + 0.5) if before > 0 else 0
            performing -= scheduled
            if month + pool.lag < months:
                flows.credit_event_balance[path, month + pool.lag] = defaulted
            resolved = flows.credit_event_balance[path, month]
            pipeline += defaulted - resolved
            flows.scheduled_principal[path, month], flows.prepaid_principal[path, month] = scheduled, prepaid
            flows.losses[path, month] = int(resolved * (1 - recovery) + 0.5)
            flows.distressed_balance[path, month] = pipeline

            shock, earlier = shocks[path, month], month - pool.recovery_jump_months
            jumps = shock[3] > pool.jump_above
            jumped_earlier = earlier >= 0 and shocks[path, earlier, 3] > pool.jump_above
            default = _next(default, pool.default, shock[0], jumps)
            recovery = _next(recovery, pool.recovery, shock[1], jumped_earlier)
            prepayment = _next(prepayment, pool.prepayment, shock[2], jumps)
