"""Runs pools to maturity in shared economies, and keeps a few present values of each path."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from surveil.core.estimates import Estimate
from surveil.core.progress import Progress, reporting
from surveil.core.sampling import PathSample
from surveil.core.units import Floats
from surveil.core.workers import Workers
from surveil.models.household.world import HouseholdWorld
from surveil.terms.flows import PoolFlows

EARLY_MONTHS = 120
"""Past these, the simulated economy strays far from anything in its sample."""


class Runoff(NamedTuple):
    """A pool's balances and losses as shares of its starting balance, with the rates. Shapes are (paths, months).

    A defaulted loan stays in the balance until its loss is settled. Money changes hands at a month's end.
    """

    opening: Floats
    closing: Floats
    losses: Floats
    short_rate: Floats
    discount: Floats
    """To the end of the month, at the short rate."""


Valuer = Callable[[Runoff], Sequence[Floats]]
"""Reduces a run-off to a few figures, each of shape (paths,). It must pickle, to reach a cluster."""


def discount_factors(short_rate: Floats) -> Floats:
    """Return the value now of 1 at each month's end, from yearly rates that are compounded continuously."""
    return np.exp(-np.cumsum(short_rate, axis=1) / 12)


def runoff_of(flows: PoolFlows, balance: int, short_rate: Floats, discount: Floats) -> Runoff:
    """Follow a pool that starts with `balance` cents. What is unsettled in the last month leaves without loss."""
    leaving = flows.scheduled_principal + flows.prepaid_principal + flows.credit_event_balance
    balances = np.ones((len(leaving), leaving.shape[1] + 1))
    balances[:, 1:] = (balance - np.cumsum(leaving, axis=1)) / balance
    balances[:, -1] = 0
    losses = (flows.losses - flows.recoveries) / balance
    return Runoff(balances[:, :-1], balances[:, 1:], losses, short_rate, discount)


def present_value(amounts: Floats, discount: Floats) -> Floats:
    """Return each path's discounted sum, from two arrays of shape (paths, months)."""
    return np.asarray(np.einsum("pm,pm->p", amounts, discount))


def times(left: Estimate, right: Estimate) -> Estimate:
    """Return the product of two estimates from the same paths."""
    return Estimate(left.value * right.value, left.influence * right.value + right.influence * left.value)


def run_off(
    pools: Sequence[tuple[HouseholdWorld, Valuer]], sample: PathSample, run: Workers, progress: Progress
) -> Floats:
    """Return the valuers' figures, shape (pools, figures, paths). The worlds must differ only in their loans."""
    chunks = run(partial(_value_chunk, pools, sample), sample.chunks)
    return np.concatenate(list(reporting(chunks, sample.chunks, progress)), axis=2)


def _value_chunk(pools: Sequence[tuple[HouseholdWorld, Valuer]], sample: PathSample, chunk: int) -> Floats:
    longest = max((world for world, _ in pools), key=lambda world: world.months)
    macro = longest.macro(sample, chunk)
    discount = discount_factors(macro.short_rate)
    figures = []
    for world, valuer in pools:
        flows = world.flows(macro, sample, chunk, 0)
        balance = int(world.households.balance.sum())
        figures.append(valuer(runoff_of(flows, balance, macro.short_rate, discount)))
    return np.array(figures)
