"""A chunk of simulated paths as the waterfall takes them, and the paying of one of them."""

from typing import NamedTuple

import numpy as np

from surveil.core.dates import days_between, years_30_360
from surveil.core.jit import kernel, step
from surveil.core.sampling import PathSample
from surveil.core.units import Bools, Floats, Ints
from surveil.engine.batch.class_measures import Timeline
from surveil.engine.projection.plan import deal_index
from surveil.engine.projection.simulation import Simulation
from surveil.models.interface import Draws
from surveil.terms.flows import PoolFlows, no_flows
from surveil.waterfall.contract import Contract
from surveil.waterfall.ledger import Ledger, blank_ledger
from surveil.waterfall.payment import pay_dates
from surveil.waterfall.state import DealState


class Chunk(NamedTuple):
    """A chunk of paths, as drawn and not yet paid."""

    drawn: PoolFlows
    """The performing loans' flows, shape (paths, months)."""
    delinquent: PoolFlows
    """The monthly flows of the loans already delinquent, which every path shares."""
    first_months: int
    deal_index: Floats
    """A fraction, shape (paths, payments)."""
    growth: Floats
    """The riskless return over each accrual period, as a fraction of the same shape."""
    group: int
    """Paths in each of the sample's independent groups."""


class Scratch(NamedTuple):
    """One path's working arrays, which every path of a chunk reuses."""

    state: DealState
    flows: PoolFlows
    ledger: Ledger


def scratch_of(simulation: Simulation) -> Scratch:
    """Allocate the working arrays. A thread needs its own."""
    start = simulation.start
    ledger = blank_ledger(start.payments_left, len(start.state.balance))
    return Scratch(start.state.copy(), no_flows(start.payments_left), ledger)


def timeline_of(simulation: Simulation) -> Timeline:
    """Return the times of the payments, counted from the start."""
    schedule = simulation.schedule
    start = schedule.accrual_start[0].item()
    years = years_30_360(start, schedule.payment_date)
    days = simulation.contract.accrual_days[simulation.start.state.payments_made :]
    actual_years = days_between(start, schedule.payment_date) / 365
    return Timeline(accrual=days / 360, actual_years=actual_years, years=years)


def draw_chunk(simulation: Simulation, sample: PathSample, chunk: int) -> tuple[Chunk, Draws]:
    """Draw a chunk's flows and rates, and return them beside the world's own draws.

    A model without a short rate is discounted at the market's index.
    """
    start, schedule, times = simulation.start, simulation.schedule, timeline_of(simulation)
    delinquent = simulation.delinquent_flows()
    # The world sees only the performing loans, so it may stop only once the rest cannot matter.
    waiting = int(delinquent.credit_event_balance.sum() + delinquent.distressed_balance[-1])
    draws = simulation.world.draw(sample, chunk, max(0, simulation.contract.clean_up_balance - waiting))
    market = draws.market_index[:, simulation.rate_months]
    if draws.short_rate is None:
        growth = (market + schedule.index_spread) * times.accrual
    else:
        period_years = np.diff(times.actual_years, prepend=0)
        growth = np.expm1(draws.short_rate[:, simulation.rate_months] * period_years)
    index = np.ascontiguousarray(deal_index(start.deal, schedule, market, start.fixed_index))
    growth = np.ascontiguousarray(growth)
    return Chunk(draws.flows, delinquent, start.first_months, index, growth, sample.group), draws


def part_of(chunk: Chunk, draws: Draws, paths: Ints, payments: int) -> tuple[Chunk, Draws]:
    """Return some of a chunk's paths, to be paid for only so many payments."""
    drawn = PoolFlows._make(flow[paths] for flow in chunk.drawn)
    index, growth = chunk.deal_index[paths, :payments], chunk.growth[paths, :payments]
    economy = (None if series is None else series[paths] for series in draws[1:])
    return chunk._replace(drawn=drawn, deal_index=index, growth=growth), Draws._make((drawn, *economy))


def pool_fall_after(chunk: Chunk, payments: int) -> Ints:
    """Return the cents by which the pool has fallen since so many payments, one or more, on each later date."""
    months = slice(payments + chunk.first_months - 1, None)
    fall = sum(
        (flows.scheduled_principal + flows.prepaid_principal + flows.credit_event_balance)[..., months]
        for flows in (chunk.drawn, chunk.delinquent)
    )
    return np.cumsum(fall, axis=1)


def may_write_up(chunk: Chunk) -> Bools:
    """Whether each path has any flow that could bring back a class that was written off."""
    drawn, delinquent = (
        (flows.recoveries | flows.reversed_credit_events).any(axis=-1)
        | (np.minimum(flows.losses, flows.modification_loss) < 0).any(axis=-1)
        for flows in (chunk.drawn, chunk.delinquent)
    )
    return np.asarray(drawn | delinquent)


@kernel
def pay_path(
    contract: Contract, start: DealState, chunk: Chunk, path: int, stop: int, scratch: Scratch, used: int
) -> int:
    """Pay a path from `start` into the scratch ledger, up to row `stop` at most, and return the rows paid.

    `used` is the number of rows that the path before it wrote.
    """
    state, flows, ledger = scratch
    _reset(start, state, ledger, used)
    _gather_flows(chunk, path, flows)
    return pay_dates(contract, state, flows, chunk.deal_index[path], ledger, 0, stop)


@step
def _gather_flows(chunk: Chunk, path: int, flows: PoolFlows) -> None:
    """Fill `flows` with one path's monthly flows and the delinquent loans', totalled by payment."""
    extra_months = chunk.first_months - 1
    for kind in range(len(flows)):
        drawn, delinquent, total = chunk.drawn[kind][path], chunk.delinquent[kind], flows[kind]
        for row in range(len(total)):
            total[row] = drawn[row + extra_months] + delinquent[row + extra_months]
        for month in range(extra_months):
            total[0] += drawn[month] + delinquent[month]
    # A balance does not add up over the first payment's months: it is that of the last one.
    distressed = chunk.drawn.distressed_balance[path, extra_months]
    flows.distressed_balance[0] = distressed + chunk.delinquent.distressed_balance[extra_months]


@kernel
def _reset(start: DealState, state: DealState, ledger: Ledger, rows: int) -> None:
    """Go back to the starting state, and blank the rows that the last path wrote."""
    state.totals[0] = start.totals[0]
    for current, original in (
        (state.balance, start.balance),
        (state.unrecovered_writedown, start.unrecovered_writedown),
        (state.unreimbursed_interest, start.unreimbursed_interest),
    ):
        for position in range(current.size):
            current.flat[position] = original.flat[position]
    for position in range(len(state.recent_distressed)):
        state.recent_distressed[position] = start.recent_distressed[position]
    _blank(ledger.amounts[:rows].view(np.int64))
    # The ledger's other arrays are overwritten, not added to.
    for added_to in (
        ledger.interest, ledger.interest_cut, ledger.writedown, ledger.writeup,
        ledger.senior_reduction, ledger.subordinate_reduction, ledger.supplemental_reduction, ledger.redemption,
    ):  # fmt: skip
        _blank(added_to[:rows].reshape(-1))


@step
def _blank(values: Ints) -> None:
    for position in range(len(values)):  # This compiles to memset, and assigning to a slice does not.
        values[position] = 0
