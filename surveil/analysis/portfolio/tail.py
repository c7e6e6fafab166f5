"""Runs every deal of a book on the same simulated economies, and keeps what its held classes lose on each."""

from collections.abc import Collection, Iterable, Mapping
from functools import partial
from typing import NamedTuple

import numpy as np

from surveil.analysis.portfolio.book import Portfolio
from surveil.analysis.portfolio.cash_flows import held_cents
from surveil.analysis.portfolio.holdings import Holding
from surveil.analysis.portfolio.one_economy import first_month
from surveil.analysis.portfolio.outlook import current_face
from surveil.core.estimates import rank_at
from surveil.core.progress import Progress, reporting
from surveil.core.sampling import PathSample
from surveil.core.units import Floats, Ints
from surveil.core.workers import Workers
from surveil.engine.batch.issuer import plan_of
from surveil.engine.batch.losses import chunk_losses
from surveil.engine.projection.simulation import Simulation
from surveil.engine.replay.calendar import replay_plans
from surveil.engine.replay.processes import Outcome
from surveil.start import Start


def origin_of(starts: Collection[Start]) -> Start:
    """Return the start from which a book's economies run: one in its first month, made to last as long as any.

    Only its calendar and its level of the index are read. A book of one deal has that deal's own start.
    """
    month = first_month(starts)
    ranked = sorted(starts, key=lambda each: (each.deal.index.name == "none", not each.state.payments_made))
    origin = next(start for start in ranked if start.month == month)
    further = max(start.month + start.months_left for start in starts) - month - origin.months_left
    deal = origin.deal.model_copy(update={"maturity_payment": origin.deal.maturity_payment + further})
    has_index = origin.deal.index.name != "none"
    return origin._replace(deal=deal, index_pct=(origin if has_index else ranked[0]).index_pct)


def replay_path(
    simulations: Mapping[str, Simulation], sample: PathSample, path: int, progress: Progress | None
) -> dict[str, Outcome]:
    """Draw one path again, counted from 0, and replay all the deals along it on one calendar."""
    plans = [plan_of(simulation, sample, path) for simulation in simulations.values()]
    return dict(zip(simulations, replay_plans(plans, progress), strict=True))


class DealLosses(NamedTuple):
    """What the held classes of one deal lose, in cents, by the class's name in the ledger."""

    writedown: dict[str, Ints]
    """Less write-ups, by path."""
    interest_cut: dict[str, Floats]
    """The mean of each of the sample's groups, which is all that its own mean and error need."""
    pool: Floats
    """The pool's net loss by path, as a fraction of its balance at the start."""


def deal_losses(
    simulation: Simulation,
    lines: Iterable[Holding],
    sample: PathSample,
    run: Workers,
    progress: Progress | None,
) -> DealLosses:
    """Simulate a deal once for all the lines that hold it. The result is the same on any workers."""
    deal = simulation.start.deal
    layers = sorted({layer for holding in lines for layer in deal.layers_of(holding.tranche)})
    chunks = run(partial(chunk_losses, simulation, np.array(layers), sample), sample.chunks)
    writedown, cut, pool = map(np.concatenate, zip(*reporting(chunks, sample.chunks, progress), strict=True))
    names = [deal.classes[layer].name for layer in layers]
    by_group = cut.reshape(-1, sample.group, len(layers))
    return DealLosses(
        dict(zip(names, writedown.T, strict=True)),
        dict(zip(names, by_group.mean(axis=1).T, strict=True)),
        pool / max(simulation.start.state.pool_balance, 1),
    )


class BookLosses:
    """A book's losses by path, gathered deal by deal. Only its classes' are kept, however many lines hold them."""

    def __init__(self, book: Portfolio, sample: PathSample) -> None:
        self.sample, self._book = sample, book
        self._writedown: dict[str, Mapping[str, Ints]] = {}
        self._interest_cut: dict[str, Mapping[str, Floats]] = {}
        self.total = np.zeros(sample.paths)
        """The whole book's loss on each path, in dollars."""
        self._pools = np.zeros(sample.paths)

    def add(self, deal: str, lost: DealLosses) -> None:
        self._writedown[deal], self._interest_cut[deal] = lost.writedown, lost.interest_cut
        lines = self._book.lines_of(deal)
        self.total = (self.total + self.of(lines)).round(2)
        self._pools += lost.pool * sum(current_face(self._book.starts[deal], each) for each in lines)

    def of(self, lines: Iterable[Holding]) -> Floats:
        """Return the dollars that some lines lose on each path."""
        return self._dollars(lines, self._writedown)

    def interest_cut(self, lines: Iterable[Holding]) -> Floats:
        """Return the dollars of interest that modifications take from some lines, on average in each group."""
        return self._dollars(lines, self._interest_cut)

    def path_at(self, level: float) -> int:
        """Return the path, counted from 0, whose loss is the book's value at risk at a level; 1 gives the worst.

        Paths on which the book loses the same, such as nothing or all, rank by its pools' losses, weighted by face.
        """
        ranked = np.lexsort((self._pools, self.total))
        return int(ranked[rank_at(len(ranked), level)])

    def _dollars(
        self, lines: Iterable[Holding], by_deal: Mapping[str, Mapping[str, Floats | Ints]]
    ) -> Floats:
        owned = (held_cents(self._book.starts[each.deal], each, by_deal[each.deal]) for each in lines)
        return np.asarray(sum(owned) / 100)
