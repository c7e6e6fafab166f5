"""Runs a chunk of simulated paths through the waterfall, and keeps only what some classes lose, in whole cents."""

from typing import NamedTuple

import numpy as np

from surveil.core.jit import kernel
from surveil.core.sampling import PathSample
from surveil.core.units import Ints
from surveil.engine.batch.chunks import Chunk, Scratch, draw_chunk, pay_path, scratch_of
from surveil.engine.batch.issuer import last_rows
from surveil.engine.projection.simulation import Simulation
from surveil.waterfall.contract import Contract
from surveil.waterfall.money import NOTE
from surveil.waterfall.state import DealState


class LostCents(NamedTuple):
    """Cents lost from the start to the deal's end, undiscounted. The first two have shape (paths, layers)."""

    writedown: Ints
    """Of each layer's notes, less write-ups."""
    interest_cut: Ints
    """The interest that modifications take from them."""
    pool: Ints
    """The pool's net loss, by path."""


def chunk_losses(simulation: Simulation, layers: Ints, sample: PathSample, chunk: int) -> LostCents:
    """Draw the sample's chunk of that number, pay each of its paths, and total the losses of some layers."""
    drawn, draws = draw_chunk(simulation, sample, chunk)
    paths = sample.size(chunk)
    by_layer = np.zeros((paths, len(layers)), dtype=np.int64)
    lost = LostCents(by_layer, by_layer.copy(), np.zeros(paths, dtype=np.int64))
    ends, scratch = last_rows(simulation, drawn, draws), scratch_of(simulation)
    _total_losses(simulation.contract, simulation.start.state, drawn, ends, layers, scratch, lost)
    return lost


@kernel
def _total_losses(
    contract: Contract,
    start: DealState,
    chunk: Chunk,
    ends: Ints,
    layers: Ints,
    scratch: Scratch,
    lost: LostCents,
) -> None:
    """Pay each path from the state `start` to its row in `ends`, and fill its part of `lost`."""
    ledger, rows = scratch.ledger, 0
    for path in range(len(ends)):
        rows = pay_path(contract, start, chunk, path, ends[path] + 1, scratch, rows)
        lost.pool[path] = (
            ledger.amounts[rows - 1]["cumulative_net_loss"] - start.totals[0]["cumulative_net_loss"]
        )
        for row in range(rows):
            for column, layer in enumerate(layers):
                net = ledger.writedown[row, layer, NOTE] - ledger.writeup[row, layer, NOTE]
                lost.writedown[path, column] += net
                lost.interest_cut[path, column] += ledger.interest_cut[row, layer, NOTE]
