"""Runs pools to maturity in shared economies, and keeps a few present values of each path."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from surveil.core.estimates import Estimate
from surveil.core.progress import Progress
from surveil.core.sampling import PathSample
from surveil.core.units import Floats
from surveil.core.workers import Workers
from surveil.models.household.world import HouseholdWorld
from surveil.terms.flows import PoolFlows

EARLY_MONTHS = 120
"""Past these, the simulated economy strays far from anything in its sample."""


class Runoff(NamedTuple):
    """A pool's paths, shape (paths, months), as shares of its starting balance.

    A defaulted loan stays in the balance until its loss is settled. Money changes hands at a month's end.
    """

    opening: Floats
    closing: Floats
    losses: Floats
    short_rate: Floats
    discount: Floats
    """To the end of the month, at the short rate."""


Valuer = Callable[[Runoff], Sequence[Floats]]
"""Gives some figures, each with one entry for each path. It must pickle, to reach a cluster."""


def discount_factors(short_rate: Floats) -> Floats:
    """Return the value now of 1 at each month's end."""
    return np.exp(-np.cumsum(short_rate, axis=1) / 12)


def runoff_of(flows: PoolFlows, balance: int, short_rate: Floats, discount: Floats) -> Runoff:
    """Follow a pool that starts with `balance` cents. What is unsettled in the last month leaves without loss."""
    left = flows.scheduled_principal + flows.prepaid_principal + flows.credit_event_balance
    balances = np.ones((len(left), left.shape[1] + 1))
    balances[:, 1:] = (balance - np.cumsum(left, axis=1)) / balance
    balances[:, -1] = 0
    losses = (flows.losses - flows.recoveries) / balance
    return Runoff(balances[:, :-1], balances[:, 1:], losses, short_rate, discount)


def present_value(amounts: Floats, discount: Floats) -> Floats:
    """Return each path's discounted sum."""
    return np.asarray(np.einsum("pm,pm->p", amounts, discount))


def times(left: Estimate, right: Estimate) -> Estimate:
    """Return the product of two estimates from the same paths."""
    return Estimate(left.value * right.value, left.influence * right.value + right.influence * left.value)


def run_off(
    pools: Sequence[tuple[HouseholdWorld, Valuer]], sample: PathSample, run: Workers, progress: Progress
) -> Floats:
    """Return the valuers' figures, shape (pools, figures, paths). The worlds must differ only in their loans."""
    chunks = []
    for found in run(_ChunkJob(tuple(pools), sample), sample.chunks):
        chunks.append(found)
        progress(len(chunks), sample.chunks)
    return np.concatenate(chunks, axis=2)


@dataclass(frozen=True)
class _ChunkJob:
    pools: tuple[tuple[HouseholdWorld, Valuer], ...]
    sample: PathSample

    def __call__(self, chunk: int) -> Floats:
        longest = max((world for world, _ in self.pools), key=lambda world: world.months)
        macro = longest.macro(self.sample, chunk)
        discount, found = discount_factors(macro.short_rate), []
        for world, valuer in self.pools:
            flows, balance = world.flows(macro, self.sample, chunk, 0), int(world.households.balance.sum())
            found.append(valuer(runoff_of(flows, balance, macro.short_rate, discount)))
        return np.array(found)
