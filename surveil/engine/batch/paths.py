"""Runs a chunk of simulated paths through the waterfall, and keeps a few figures of each.

Only one path's ledger exists at a time, so memory does not grow with the ledgers.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from surveil.core.jit import kernel, step
from surveil.core.sampling import PathSample
from surveil.core.units import Floats, Ints
from surveil.engine.batch.chunks import Chunk, Scratch, draw_chunk, pay_path, scratch_of, timeline_of
from surveil.engine.batch.class_measures import (
    FIGURES,
    PathSeries,
    Timeline,
    discount_path,
    read_holding,
    value_holding,
)
from surveil.engine.batch.issuer import last_rows
from surveil.engine.projection.simulation import Simulation
from surveil.terms.deal.rules import TEST_NAMES
from surveil.waterfall.contract import Contract
from surveil.waterfall.ledger import BREACHED, NOT_YET_MET, Ledger
from surveil.waterfall.money import NOTE
from surveil.waterfall.state import DealState

FAN_STEP = 6
"""Payments between the points of a fan chart."""

ENDINGS = np.dtype([("row", np.int64), ("called", np.bool_)], align=True)
"""The row on which the last of the holdings goes, and whether it is a call that takes it."""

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
    annuities: Floats
    """Likewise of a margin of 100% a year on the holding's balance."""
    failures: Ints
    """Paths on which a test is breached, and on which it is not yet met: shape (groups, 2, payments, tests)."""
    fans: NDArray[np.float32]
    """The pool's net loss and then each holding's balance, every FAN_STEP payments: (paths, 1 + holdings, points)."""
    endings: NDArray[Any]
    """Records of ENDINGS, by path."""


class _ChunkJob(NamedTuple):
    """A chunk, and what is to be measured on it."""

    chunk: Chunk
    last_rows: Ints
    """By path, the row on which the deal is redeemed, unless its contract ends it sooner."""
    times: Timeline
    layers: Ints
    prices: Floats
    """These two are the holdings'."""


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


def run_chunk(simulation: Simulation, holdings: Holdings, sample: PathSample, chunk: int) -> Tally:
    """Draw the sample's chunk of that number, pay each of its paths, and return what is kept of them."""
    drawn, draws = draw_chunk(simulation, sample, chunk)
    paths, payments = drawn.deal_index.shape
    count = len(holdings.names)
    tally = Tally(
        figures=np.zeros((paths, count), dtype=FIGURES),
        pool_loss=np.zeros(paths),
        pool_defaults=np.zeros(paths),
        present_value=np.zeros((count, payments)),
        annuities=np.zeros((count, payments)),
        failures=np.zeros((paths // sample.group, len(_FAILING), payments, len(TEST_NAMES)), dtype=np.int64),
        fans=np.zeros((paths, 1 + count, payments // FAN_STEP), dtype=np.float32),
        endings=np.zeros(paths, dtype=ENDINGS),
    )
    series = PathSeries._make(np.zeros((len(PathSeries._fields), payments)))
    # The holdings go in without their names, or the kernel would be compiled again for each number of them.
    job = _ChunkJob(drawn, last_rows(simulation, drawn, draws), timeline_of(simulation), *holdings[1:])
    _pay_paths(simulation.contract, simulation.start.state, job, scratch_of(simulation), series, tally)
    return tally


@kernel
def _pay_paths(
    contract: Contract, start: DealState, job: _ChunkJob, scratch: Scratch, series: PathSeries, tally: Tally
) -> None:
    """Pay each path from the state `start`, and fill its part of `tally`."""
    chunk, times, ledger = job.chunk, job.times, scratch.ledger
    rows = 0
    for path in range(len(chunk.deal_index)):
        rows = pay_path(contract, start, chunk, path, job.last_rows[path] + 1, scratch, rows)
        # A call leaves its date's interest and losses as they were, and repays the rest.
        for layer in range(len(start.balance)):
            ledger.redemption[rows - 1, layer, NOTE] += ledger.closing[rows - 1, layer, NOTE]
            ledger.closing[rows - 1, layer, NOTE] = 0
        is_early = rows < len(times.accrual) and ledger.amounts[rows - 1]["pool_closing"] > 0
        _tally_pool(contract, start, ledger, rows, path, chunk.group, tally)
        last_revival = discount_path(ledger, rows, chunk.growth[path], times, series)
        ending = tally.endings[path]
        for holding in range(len(job.layers)):
            figures, layers = tally.figures[path, holding], job.layers[holding]
            life = read_holding(ledger, rows, last_revival, start.balance, layers, series, figures)
            present_value, annuities = tally.present_value[holding], tally.annuities[holding]
            value_holding(life, series, times, job.prices[holding], figures, present_value, annuities)
            for point in range(life // FAN_STEP):
                tally.fans[path, 1 + holding, point] = series.balance[(point + 1) * FAN_STEP - 1]
            for layer in range(len(layers)):
                if is_early and layers[layer] and ledger.redemption[rows - 1, layer, NOTE]:
                    figures["called"], ending["called"] = 1, True
            ending["row"] = max(ending["row"], life - 1)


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
