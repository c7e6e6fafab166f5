"""What the issuer knows on each payment date of a path, and what its protection costs it there."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from surveil.core.jit import kernel, step
from surveil.core.units import Floats, Ints
from surveil.engine.batch.chunks import Chunk, Scratch, pay_path, scratch_of
from surveil.engine.projection.simulation import Simulation
from surveil.models.interface import Draws
from surveil.waterfall.contract import Contract
from surveil.waterfall.ledger import Ledger
from surveil.waterfall.money import NOTE, size
from surveil.waterfall.state import DealState

_AMOUNTS = (
    "pool",
    "distressed",
    "notes",
    "margin",
    "cushion",
    "reach",
    "events",
    "opening",
    "interest",
    "lost",
)
_SEEN = np.dtype([(name, np.float64) for name in _AMOUNTS])
"""A deal just after a payment date, in cents, if it is not called. "Notes" are all the sold classes together.

- `pool`, `distressed`: the pool's balance, and that of its late loans.
- `notes`, `margin`: the notes' balance, and a year's margin on it.
- `cushion`, `reach`: the further loss that would reach the notes, and that would wipe them out.
- `events`: the balance of all credit events so far.
- `opening`, `interest`, `lost`: the notes' balance before the date, their interest on it, and their net write-down.
"""

_RECENT = 6
"""Payments over which a trend is measured."""


class CallStates(NamedTuple):
    """Paths on which the deal is never called. Each array has shape (paths, payments), and money is in cents."""

    pool: Floats
    notes: Floats
    """The sold classes' balance after the date, which a call would repay."""
    cost: Floats
    """What the notes cost the issuer on the date: their interest over the riskless rate, less the losses they take."""
    growth: Floats
    """The riskless return over the date's period."""
    traits: NDArray[np.float32]
    """The state on which a call is decided, along a last axis. None depends on anything after its date."""


def call_states(simulation: Simulation, chunk: Chunk, draws: Draws) -> CallStates:
    """Pay a chunk's paths to maturity, or for as many payments as it has, and describe each of their dates."""
    seen = np.zeros(chunk.deal_index.shape, dtype=_SEEN)
    start = simulation.start
    # Summed here, since loading a kernel that calls `sum` on an array makes numba import SciPy's linear algebra.
    notes = int(start.state.balance[:, NOTE].sum())
    _observe_paths(simulation.contract, start.state, notes, chunk, scratch_of(simulation), seen)
    cost = seen["interest"] - seen["lost"]
    # The issuer holds a note's proceeds, and earns the riskless rate on them. A reinsurer pays nothing in.
    if start.deal.is_funded:
        cost -= seen["opening"] * chunk.growth
    traits = [*_deal_traits(seen), 100 * chunk.deal_index]
    months = np.arange(start.first_months - 1, start.months_left)[: len(seen[0])]
    if draws.house_prices is not None:
        level = np.log(draws.house_prices[:, months])
        traits += [level, _change(level, _RECENT)]
    if draws.unemployment is not None:
        traits.append(100 * draws.unemployment[:, months])
    stacked = np.stack(traits, axis=-1, dtype=np.float32)
    return CallStates(seen["pool"].copy(), seen["notes"].copy(), cost, chunk.growth, stacked)


def _deal_traits(seen: NDArray[Any]) -> list[Floats]:
    """Describe the pool and the stack by logs of ratios, in which the edge of a call is close to a straight line.

    The small terms added keep each log finite, and are near the least that could matter.
    """
    pool = seen["pool"] + 1
    size_of_pool = np.log(pool)
    return [
        size_of_pool,
        _change(size_of_pool, _RECENT),
        np.log(seen["cushion"] / pool + 1e-3),
        np.log(seen["reach"] / pool + 1e-3),
        np.log(seen["notes"] / pool + 1e-3),
        np.log(np.abs(seen["margin"]) / (seen["notes"] + 1) + 1e-3),
        np.log(seen["distressed"].clip(0) / pool + 1e-3),
        np.log(_change(seen["events"], _RECENT).clip(0) / pool + 1e-4),
    ]


def _change(values: Floats, payments: int) -> Floats:
    """Return the change over so many payments or, early on, since the first."""
    earlier: Ints = (np.arange(values.shape[1]) - payments).clip(0)
    return np.asarray(values - values[:, earlier])


@kernel
def _observe_paths(
    contract: Contract, start: DealState, notes: int, chunk: Chunk, scratch: Scratch, seen: NDArray[Any]
) -> None:
    """Fill `seen`, shape (paths, payments), given the opening `notes`. Dates after a pool is repaid stay zero."""
    rows = 0
    for path in range(len(seen)):
        rows = pay_path(contract, start, chunk, path, seen.shape[1], scratch, rows)
        opening = notes
        for row in range(rows):
            date = seen[path, row]
            date["opening"], date["distressed"] = opening, scratch.flows.distressed_balance[row]
            opening = _observe_date(contract, scratch.ledger, row, date)


@step
def _observe_date(contract: Contract, ledger: Ledger, row: int, date: Any) -> int:
    """Fill a record of _SEEN from a ledger's row, and return the notes' balance."""
    amounts, closing = ledger.amounts[row], ledger.closing[row]
    date["pool"], date["events"] = amounts["pool_closing"], amounts["cumulative_credit_events"]
    notes, below = 0, amounts["overcollateralization_amount"]
    for layer in range(len(closing) - 1, -1, -1):
        if contract.sold[layer]:
            date["interest"] += ledger.interest[row, layer, NOTE]
            date["lost"] += ledger.writedown[row, layer, NOTE] - ledger.writeup[row, layer, NOTE]
        if closing[layer, NOTE]:
            if not notes:
                date["cushion"] = below
            notes += closing[layer, NOTE]
            date["margin"] += closing[layer, NOTE] * (contract.margin[layer] / contract.one)
            date["reach"] = below + size(closing, layer)
        below += size(closing, layer)
    date["notes"] = notes
    return int(notes)
