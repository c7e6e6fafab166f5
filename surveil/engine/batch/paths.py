"""Runs a chunk of simulated paths through the waterfall, and keeps a few figures of each.

Only one path's ledger exists at a time, so memory does not grow with the ledgers.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from surveil.core.dates import days_between, years_30_360
from surveil.core.jit import kernel, step
from surveil.core.sampling import PathSample
from surveil.core.units import Floats, Ints
from surveil.engine.batch.class_measures import (
    FIGURES,
    PathSeries,
    Timeline,
    discount_path,
    read_holding,
    value_holding,
)
from surveil.engine.projection.plan import deal_index
from surveil.engine.projection.simulation import Simulation
from surveil.terms.deal.rules import TEST_NAMES
from surveil.terms.flows import PoolFlows, no_flows
from surveil.waterfall.contract import Contract
from surveil.waterfall.ledger import BREACHED, NOT_YET_MET, Ledger, blank_ledger
from surveil.waterfall.money import NOTE
from surveil.waterfall.payment import pay_dates
from surveil.waterfall.state import DealState

FAN_STEP = 6
"""Payments between the points of a fan chart."""

_FAILING = (BREACHED, NOT_YET_MET)
"""The statuses that `Tally.failures` counts, in its order."""


class Holdings(NamedTuple):
    """The classes to be measured. An exchangeable class has several layers."""

    names: tuple[str, ...]
    layers: Ints
    """Shape (holdings, layers): 1 where the layer's notes belong to the holding."""
    prices: Floats
    """Per unit of current balance, for the realised yield; NaN to skip it."""


class Tally(NamedTuple):
    """What is kept of some paths. Money is per unit of a holding's starting balance, or of the cut-off pool."""

    figures: NDArray[Any]
    """Records of FIGURES, shape (paths, holdings)."""
    pool_loss: Floats
    """Net loss from the start to the deal's end, by path."""
    pool_defaults: Floats
    """Credit events, likewise."""
    present_value: Floats
    """Of each payment, summed over the paths: shape (holdings, payments)."""
    failures: Ints
    """Paths on which a test is breached, and on which it is not yet met: shape (groups, 2, payments, tests)."""
    fans: NDArray[np.float32]
    """The pool's net loss and then each holding's balance, every FAN_STEP payments: (paths, 1 + holdings, points)."""


class _Chunk(NamedTuple):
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


class _Scratch(NamedTuple):
    """One path's working arrays, which every path of a chunk reuses."""

    state: DealState
    flows: PoolFlows
    ledger: Ledger
    series: PathSeries


def holdings_of(simulation: Simulation, prices: dict[str, float] | None = None) -> Holdings:
    """Take every class that an investor can hold and that has a balance at the start.

    `prices` are per 100 by class, and par for a class that they leave out. Without them no yields are found.
    """
    deal, balance = simulation.start.deal, simulation.start.state.balance[:, NOTE]
    names = tuple(name for name in deal.offered if balance[deal.layers_of(name)].any())
    paid = [np.nan if prices is None else prices.get(name, 100) / 100 for name in names]
    layers = np.zeros((len(names), len(balance)), dtype=np.int64)
    for holding, name in enumerate(names):
        layers[holding, deal.layers_of(name)] = 1
    return Holdings(names, layers, np.array(paid, dtype=np.float64))


def timeline_of(simulation: Simulation) -> Timeline:
    """Return the times of the payments, counted from the start."""
    schedule = simulation.schedule
    start = schedule.accrual_start[0].item()
    years = years_30_360(start, schedule.payment_date)
    days = simulation.contract.accrual_days[simulation.start.state.payments_made :]
    actual_years = days_between(start, schedule.payment_date) / 365
    return Timeline(accrual=days / 360, actual_years=actual_years, years=years)


def run_chunk(simulation: Simulation, holdings: Holdings, sample: PathSample, chunk: int) -> Tally:
    """Draw the sample's chunk of that number, pay each of its paths, and return what is kept of them."""
    start, times = simulation.start, timeline_of(simulation)
    inputs = _draw_chunk(simulation, times, sample, chunk)
    paths, payments = inputs.deal_index.shape
    count = len(holdings.names)
    tally = Tally(
        figures=np.zeros((paths, count), dtype=FIGURES),
        pool_loss=np.zeros(paths),
        pool_defaults=np.zeros(paths),
        present_value=np.zeros((count, payments)),
        failures=np.zeros((paths // sample.group, len(_FAILING), payments, len(TEST_NAMES)), dtype=np.int64),
        fans=np.zeros((paths, 1 + count, payments // FAN_STEP), dtype=np.float32),
    )
    scratch = _Scratch(
        state=start.state.copy(),
        flows=no_flows(payments),
        ledger=blank_ledger(payments, len(start.state.balance)),
        series=PathSeries._make(np.zeros((len(PathSeries._fields), payments))),
    )
    # The holdings go in without their names, or the kernel would be compiled again for each number of them.
    layers, prices = holdings.layers, holdings.prices
    _pay_paths(simulation.contract, start.state, inputs, times, layers, prices, scratch, tally)
    return tally


def _draw_chunk(simulation: Simulation, times: Timeline, sample: PathSample, chunk: int) -> _Chunk:
    """Draw a chunk's flows and rates. A model without a short rate is discounted at the market's index."""
    start, schedule = simulation.start, simulation.schedule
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
    return _Chunk(draws.flows, delinquent, start.first_months, index, growth, sample.group)


@kernel
def _pay_paths(
    contract: Contract,
    start: DealState,
    chunk: _Chunk,
    times: Timeline,
    layers: Ints,
    prices: Floats,
    scratch: _Scratch,
    tally: Tally,
) -> None:
    """Pay each path from the state `start`, and fill its part of `tally`. `layers` and `prices` are the holdings'."""
    state, flows, ledger, series = scratch
    rows = 0
    for path in range(len(chunk.deal_index)):
        _reset(start, state, ledger, rows)
        _gather_flows(chunk, path, flows)
        rows = pay_dates(contract, state, flows, chunk.deal_index[path], ledger, 0, len(times.accrual))
        _tally_pool(contract, start, ledger, rows, path, chunk.group, tally)
        last_revival = discount_path(ledger, rows, chunk.growth[path], times, series)
        for holding in range(len(layers)):
            figures = tally.figures[path, holding]
            life = read_holding(ledger, rows, last_revival, start.balance, layers[holding], series, figures)
            value_holding(life, series, times, prices[holding], figures, tally.present_value[holding])
            for point in range(life // FAN_STEP):
                tally.fans[path, 1 + holding, point] = series.balance[(point + 1) * FAN_STEP - 1]


@step
def _gather_flows(chunk: _Chunk, path: int, flows: PoolFlows) -> None:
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


@step
def _tally_pool(
    contract: Contract, start: DealState, ledger: Ledger, rows: int, path: int, group: int, tally: Tally
) -> None:
    """Keep the figures of a path that belong to no holding: the pool's losses, and the tests that failed."""
    before, last = start.totals[0], ledger.amounts[rows - 1]
    cutoff = contract.cutoff_balance
    tally.pool_loss[path] = (last["cumulative_net_loss"] - before["cumulative_net_loss"]) / cutoff
    defaulted = last["cumulative_credit_events"] - before["cumulative_credit_events"]
    tally.pool_defaults[path] = defaulted / cutoff
    for point in range(tally.fans.shape[2]):
        row = min(rows, (point + 1) * FAN_STEP) - 1
        tally.fans[path, 0, point] = ledger.amounts[row]["cumulative_net_loss"] / cutoff
    failures = tally.failures[path // group]
    for kind, status in enumerate(_FAILING):
        for row in range(rows):
            for test in range(failures.shape[2]):
                failures[kind, row, test] += ledger.test_status[row, test] == status
