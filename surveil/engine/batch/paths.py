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
    Series,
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
    monthly: PoolFlows
    shared: PoolFlows
    first_months: int
    deal_index: Floats
    growth: Floats
    """Of riskless money over each accrual period, less 1: shape (paths, payments)."""
    group: int


def holdings_of(simulation: Simulation, prices: dict[str, float] | None = None) -> Holdings:
    """Take every sold class that is outstanding. With `prices` per 100, par by default, yields are found too."""
    deal, balance = simulation.start.deal, simulation.start.state.balance[:, NOTE]
    masks = {
        name: np.array([layer.name in parts for layer in deal.classes])
        for name, parts in deal.offered.items()
    }
    names = tuple(name for name, mask in masks.items() if balance[mask].any())
    paid = [np.nan if prices is None else prices.get(name, 100) / 100 for name in names]
    layers = np.array([masks[name] for name in names], dtype=np.int64).reshape(len(names), len(balance))
    return Holdings(names, layers, np.array(paid, dtype=np.float64))


def timeline_of(simulation: Simulation) -> Timeline:
    """Return the times of the payments, counted from the start."""
    schedule = simulation.schedule
    start = schedule.accrual_start[0].item()
    years = years_30_360(start, schedule.payment_date)
    days = simulation.contract.accrual_days[simulation.start.state.payments_made :]
    return Timeline(days / 360, days_between(start, schedule.payment_date) / 365, years)


def run_chunk(simulation: Simulation, holdings: Holdings, sample: PathSample, chunk: int) -> Tally:
    """Simulate one chunk of paths and pay each."""
    start, times = simulation.start, timeline_of(simulation)
    shared = simulation.delinquent_flows()
    # The world sees only the performing loans, so it may stop only once the rest cannot matter.
    waiting = int(shared.credit_event_balance.sum() + shared.distressed_balance[-1])
    draws = simulation.world.draw(sample, chunk, max(0, simulation.contract.clean_up_balance - waiting))
    index = deal_index(start.deal, simulation.schedule, draws.market_index[:, simulation.rate_months])
    if draws.short_rate is None:
        growth = (
            draws.market_index[:, simulation.rate_months] + simulation.schedule.index_spread
        ) * times.accrual
    else:
        growth = np.expm1(
            draws.short_rate[:, simulation.rate_months] * np.diff(times.actual_years, prepend=0)
        )

    paths, payments, count = len(index), start.payments_left, len(holdings.names)
    tally = Tally(
        figures=np.zeros((paths, count), dtype=FIGURES),
        pool_loss=np.zeros(paths),
        pool_defaults=np.zeros(paths),
        present_value=np.zeros((count, payments)),
        failures=np.zeros((paths // sample.group, 2, payments, len(TEST_NAMES)), dtype=np.int64),
        fans=np.zeros((paths, 1 + count, payments // FAN_STEP), dtype=np.float32),
    )
    inputs = _Chunk(
        draws.flows,
        shared,
        start.first_months,
        np.ascontiguousarray(index),
        np.ascontiguousarray(growth),
        sample.group,
    )
    scratch = _Scratch(
        start.state.copy(),
        no_flows(payments),
        blank_ledger(payments, len(start.state.balance)),
        Series._make(np.zeros((len(Series._fields), payments))),
    )
    _pay_paths(
        simulation.contract, start.state, inputs, times, holdings.layers, holdings.prices, scratch, tally
    )
    return tally


class _Scratch(NamedTuple):
    """One path's working arrays."""

    state: DealState
    flows: PoolFlows
    ledger: Ledger
    series: Series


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
    state, ledger, series, rows = scratch.state, scratch.ledger, scratch.series, 0
    for path in range(len(chunk.deal_index)):
        _reset(start, state, ledger, rows)
        for kind in range(len(scratch.flows)):
            _by_payment(
                chunk.monthly[kind][path], chunk.shared[kind], chunk.first_months, scratch.flows[kind]
            )
        scratch.flows.distressed_balance[0] = (
            chunk.monthly.distressed_balance[path, chunk.first_months - 1]
            + chunk.shared.distressed_balance[chunk.first_months - 1]
        )
        rows = pay_dates(
            contract, state, scratch.flows, chunk.deal_index[path], ledger, 0, len(times.accrual)
        )
        _tally_pool(contract, start, ledger, rows, path, chunk.group, tally)
        last_revival = discount_path(ledger, rows, chunk.growth[path], times, series)
        for holding in range(len(layers)):
            figures = tally.figures[path, holding]
            life = read_holding(ledger, rows, last_revival, start.balance, layers[holding], series, figures)
            value_holding(life, series, times, prices[holding], figures, tally.present_value[holding])
            for point in range(life // FAN_STEP):
                tally.fans[path, 1 + holding, point] = series.balance[(point + 1) * FAN_STEP - 1]


@step
def _by_payment(own: Ints, shared: Ints, first_months: int, total: Ints) -> None:
    for row in range(len(total)):
        total[row] = own[row + first_months - 1] + shared[row + first_months - 1]
    for month in range(first_months - 1):
        total[0] += own[month] + shared[month]


@kernel
def _reset(start: DealState, state: DealState, ledger: Ledger, rows: int) -> None:
    """Go back to the starting state, and blank the rows that the last path wrote."""
    state.totals[0] = start.totals[0]
    for mine, first in (
        (state.balance, start.balance),
        (state.unrecovered_writedown, start.unrecovered_writedown),
        (state.unreimbursed_interest, start.unreimbursed_interest),
    ):
        for position in range(mine.size):
            mine.flat[position] = first.flat[position]
    for position in range(len(state.recent_distressed)):
        state.recent_distressed[position] = start.recent_distressed[position]
    _blank(ledger.amounts[:rows].view(np.int64))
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
    before, cutoff = start.totals[0], contract.cutoff_balance
    last = ledger.amounts[rows - 1]
    tally.pool_loss[path] = (last["cumulative_net_loss"] - before["cumulative_net_loss"]) / cutoff
    tally.pool_defaults[path] = (
        last["cumulative_credit_events"] - before["cumulative_credit_events"]
    ) / cutoff
    for point in range(tally.fans.shape[2]):
        tally.fans[path, 0, point] = (
            ledger.amounts[min(rows, (point + 1) * FAN_STEP) - 1]["cumulative_net_loss"] / cutoff
        )
    failures = tally.failures[path // group]
    for row in range(rows):
        for test in range(failures.shape[2]):
            failures[0, row, test] += ledger.test_status[row, test] == BREACHED
            failures[1, row, test] += ledger.test_status[row, test] == NOT_YET_MET
