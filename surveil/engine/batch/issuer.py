"""The issuer's call on simulated paths: trains its rule, and finds where the rule ends each path."""

from functools import partial

import numpy as np

from surveil.core.progress import Progress, reporting
from surveil.core.sampling import CHUNK, PathSample
from surveil.core.units import Bools, Ints
from surveil.core.workers import Workers
from surveil.engine.batch.call_states import CallStates, call_states
from surveil.engine.batch.chunks import Chunk, draw_chunk, may_write_up, part_of, pool_fall_after
from surveil.engine.projection.call_rule import CallRule, fitted_scores
from surveil.engine.projection.plan import Plan
from surveil.engine.projection.simulation import Simulation
from surveil.models.interface import Bump, Draws
from surveil.terms.deal.schedule import schedule_of
from surveil.waterfall.contract import resolve

_HOUSE_PRICES = (0, 0, 0, 0, 0, -0.1, -0.1, -0.2, -0.3, -0.5)
"""The log change in house prices at the start of each chunk of training paths.

The call is in doubt only after a fall, which few paths would otherwise reach, and none in the first months. House
prices are part of the state, so starting some paths lower teaches the rule more without misleading it."""

_SOON = 6
"""Payments, from the time call's first, for which every path is paid before the undecided ones are picked out."""

TRAINING = PathSample(paths=CHUNK * len(_HOUSE_PRICES), seed=2**63, group=2)
"""No run can have this seed, so the rule has never seen a priced path. Nor does it change with a run's seed."""


def fit_call_rule(simulation: Simulation, run: Workers, progress: Progress | None = None) -> CallRule | None:
    """Train the rule on a risk-neutral simulation to maturity. A deal that can never be called has none."""
    start = simulation.start
    terms = resolve(start.deal, schedule_of(start.deal), "call")
    time_call_row = max(0, terms.last_payment - start.state.payments_made - 1)
    first_row = 0 if terms.clean_up_balance else time_call_row
    if first_row >= start.payments_left - 1:
        return None
    chunks = reporting(run(partial(_training_chunk, simulation), TRAINING.chunks), TRAINING.chunks, progress)
    states = CallStates._make(map(np.concatenate, zip(*chunks, strict=True)))
    scores = fitted_scores(states.notes, states.cost, states.growth, states.traits, first_row)
    return CallRule(time_call_row, terms.clean_up_balance, *scores)


def _training_chunk(simulation: Simulation, chunk: int) -> CallStates:
    lowered = simulation._replace(world=simulation.world.bumped(Bump(house_prices=_HOUSE_PRICES[chunk])))
    return call_states(lowered, *draw_chunk(lowered, TRAINING, chunk))


def last_rows(simulation: Simulation, chunk: Chunk, draws: Draws) -> Ints:
    """Return the row on which each path is redeemed: that of its call, or else of maturity.

    Once the notes are gone there is nothing to decide, and the path runs on to the clean-up call, as a replay does.
    """
    paths, payments = chunk.deal_index.shape
    if (rule := simulation.call_rule) is None:
        return np.full(paths, payments - 1)
    ends = np.zeros((paths, payments), dtype=np.bool_)
    # Paying every path to maturity would take a quarter of a run, and few still have notes soon after the time call.
    soon = min(rule.time_call_row + _SOON, payments)
    states = call_states(simulation, *part_of(chunk, draws, np.arange(paths), soon))
    ends[:, :soon] = _ends(rule, states)
    ends[:, soon:] = states.pool[:, -1:] - pool_fall_after(chunk, soon) <= rule.clean_up_balance
    undecided = ((states.notes[:, -1] > 0) | may_write_up(chunk)) & ~ends[:, :soon].any(axis=1)
    if soon < payments and undecided.any():
        rest = part_of(chunk, draws, np.flatnonzero(undecided), payments)
        ends[undecided] = _ends(rule, call_states(simulation, *rest))
    ends[:, -1] = True
    return np.asarray(ends.argmax(axis=1))


def _ends(rule: CallRule, states: CallStates) -> Bools:
    """Whether each path would end on each date, had it lasted until then."""
    calls = rule.is_open(states.pool) & rule.pays(states.traits)
    return np.where(states.notes > 0, calls, states.pool <= rule.clean_up_balance)


def plan_of(simulation: Simulation, sample: PathSample, path: int) -> Plan:
    """Return one path, counted from 0, for the SimPy replay, ending where it did when it was priced."""
    planned = simulation.plan(sample, path)
    if simulation.call_rule is None:
        return planned
    chunk, row = divmod(path, CHUNK)
    last_row = int(last_rows(simulation, *draw_chunk(simulation, sample, chunk))[row])
    last_payment = simulation.start.state.payments_made + last_row + 1
    return planned._replace(contract=planned.contract._replace(last_payment=last_payment))
