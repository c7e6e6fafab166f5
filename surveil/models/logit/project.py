"""The logit model as a collateral model: borrowers and an economy in, collections out."""

from typing import NamedTuple

import numpy as np

from surveil.collateral.borrowers import Borrowers
from surveil.collateral.delays import resolved_share, split_by_delay
from surveil.collateral.pool import Collections, Defaults, plain_collections, whole_cents
from surveil.core.jit import kernel
from surveil.core.units import Floats, Ints, cents, dollars
from surveil.economy.path import EconomyPath
from surveil.models.interface import Modelled
from surveil.models.logit.bins import filled_notes, merged, scored
from surveil.models.logit.hazards import RunOff, run_off
from surveil.models.logit.own import own_notes, parameters_of
from surveil.terms.flows import PoolFlows
from surveil.terms.scenario.curves import at_months
from surveil.terms.scenario.scenario import Scenario


class Timing(NamedTuple):
    """What a scenario adds to the model, whose paper has no delay and no cures. There is one row a month."""

    resolved: Floats
    """The share of the month's defaults resolved within 0, 1, ... months."""
    curing: Floats
    """The share of the performing balance that is distressed but will cure."""


class Settled(NamedTuple):
    """A run-off in cents, with months along the last axis."""

    scheduled: Ints
    prepaid: Ints
    defaulted: Ints
    curing: Ints
    """Distressed at the end of the month, but not in default."""
    severity: Floats
    """The share of the month's defaults that will be lost."""


def project(borrowers: Borrowers, path: EconomyPath, scenario: Scenario, longest_delay: int) -> Modelled:
    """Project the pool to the end of the path. No default takes more than `longest_delay` to resolve."""
    parameters = parameters_of(scenario, scenario.parameters)
    flows = run_off(merged(scored(borrowers, path, parameters)), path, parameters)
    timing = timing_of(scenario, len(flows.loss), longest_delay)
    pool = settled(borrowers.loans.balance.sum(), flows, timing)
    # A late loan can outlast every performing one, so the last severity stands for all later months.
    known = pool.severity[: max(1, np.count_nonzero(flows.defaulted))]
    notes = (*own_notes(scenario), *filled_notes(borrowers))
    return Modelled(collections_of(pool, timing), np.pad(known, (0, longest_delay), mode="edge"), notes)


def timing_of(scenario: Scenario, months: int, longest_delay: int) -> Timing:
    """Resolve a scenario's delays and curing loans for `months` months."""
    month = np.arange(1, months + 1)
    curing = at_months(scenario.delinquency_pct, month) / 100
    return Timing(resolved_share(scenario.lag_months, month, longest_delay), curing)


def settled(opening: float, flows: RunOff, timing: Timing) -> Settled:
    """Round the run-off of `opening` dollars to whole cents that add up."""
    # The running minimum keeps rounding from ever raising the balance.
    performing = np.minimum.accumulate(cents(np.insert(flows.performing, 0, opening, axis=-1)), axis=-1)
    principal = whole_cents(performing, flows.prepaid, flows.defaulted)
    curing = cents(dollars(performing[..., 1:] * timing.curing))
    severity = np.zeros_like(flows.loss)
    np.divide(flows.loss, flows.defaulted, out=severity, where=flows.defaulted > 0)
    return Settled._make(map(np.ascontiguousarray, (*principal, curing, severity)))


def collections_of(pool: Settled, timing: Timing) -> Collections:
    """Return one path, with each month's defaults as a cohort."""
    parts = split_by_delay(pool.defaulted, timing.resolved)
    month, delay = np.nonzero(parts)
    balance = parts[month, delay]
    loss = (balance * pool.severity[month] + 0.5).astype(np.int64)
    defaults = Defaults(month, month, month + delay, balance, balance, loss)
    return plain_collections(pool.scheduled, pool.prepaid, defaults)._replace(curing_balance=pool.curing)


def flows_of(pool: Settled, timing: Timing) -> PoolFlows:
    """Return the monthly totals of each path's `collections_of`, shape (paths, months), without building them."""
    events, losses, nothing = np.zeros((3, *pool.defaulted.shape), dtype=np.int64)
    _resolve(pool, timing.resolved, events, losses)
    distressed = np.cumsum(pool.defaulted - events, axis=1) + pool.curing
    return PoolFlows(pool.scheduled, pool.prepaid, events, losses, nothing, nothing, distressed, nothing)


@kernel
def _resolve(pool: Settled, resolved: Floats, events: Ints, losses: Ints) -> None:
    """Spread each month's defaults over the months in which they resolve, adding to `events` and `losses`."""
    paths, months = events.shape
    done = np.zeros(resolved.shape[1] + 1)
    for path in range(paths):
        for month in range(months):
            balance, severity = float(pool.defaulted[path, month]), pool.severity[path, month]
            delays = min(resolved.shape[1], months - month) if balance else 0
            for delay in range(delays):
                # To dollars and back, as `split_by_delay` goes, so that a path's replay agrees to the cent.
                done[delay + 1] = np.floor(balance * resolved[month, delay] / 100 * 100 + 0.5)
            later_events, later_losses = events[path, month:], losses[path, month:]
            for delay in range(delays):
                part = done[delay + 1] - done[delay]
                later_events[delay] += int(part)
                later_losses[delay] += int(part * severity + 0.5)
