"""The jump model as a world. Its rates are real-world ones, and its index is the scenario's."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from surveil.collateral.pool import Collections, Loans
from surveil.core.notes import Note
from surveil.core.sampling import CHUNK, PathSample, draw_shocks
from surveil.core.units import Floats
from surveil.models.interface import NO_BUMP, Bump, Draws, Request
from surveil.models.jump.paths import SHOCKS, JumpPool, jump_pool, loss_lag, path_collections, simulate
from surveil.start import longest_delay
from surveil.terms.scenario.jump import JumpModel


@dataclass(frozen=True)
class JumpWorld:
    """A `World` in which only the pool's rates are random. `market_index` has one fraction for each month."""

    loans: Loans
    model: JumpModel
    lag: int
    market_index: Floats
    bump: Bump = NO_BUMP
    has_house_prices = False

    @property
    def severity(self) -> float:
        return 1 - self.model.recovery.start_pct / 100

    def bumped(self, bump: Bump) -> "JumpWorld":
        return replace(self, bump=bump)

    def draw(self, sample: PathSample, chunk: int, stop_below: int = 0) -> Draws:
        shocks = self._shocks(sample, chunk)
        index = np.tile(self.market_index + self.bump.rates, (len(shocks), 1))
        return Draws(simulate(self._pool, shocks), index, None)

    def path(self, sample: PathSample, path: int) -> tuple[Collections, Floats]:
        chunk, row = divmod(path, CHUNK)
        collections = path_collections(self._pool, self._shocks(sample, chunk)[row : row + 1])
        return collections, self.market_index + self.bump.rates

    @cached_property
    def _pool(self) -> JumpPool:
        months = len(self.market_index)
        return jump_pool(self.loans, self.model, months, self.lag, self.bump.defaults, self.bump.prepayment)

    def _shocks(self, sample: PathSample, chunk: int) -> Floats:
        return draw_shocks(sample, chunk, len(self.market_index), SHOCKS).astype(np.float64)


def jump_world(request: Request) -> tuple[JumpWorld, list[Note]]:
    """Build the world, and say what it assumes."""
    start, scenario = request.start, request.scenario
    lag = min(loss_lag(scenario), longest_delay(start.deal))
    note = "The jump model has no risk premium and no random interest rates: prices discount at the index."
    world = JumpWorld(start.loans, scenario.jump or JumpModel(), lag, request.central_index)
    return world, [Note("rates", note)]
