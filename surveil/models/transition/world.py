"""The transition model on random paths of the economy, as a world."""

import math
from dataclasses import dataclass, replace

from surveil.collateral.pool import Collections
from surveil.core.notes import Note
from surveil.core.sampling import CHUNK, PathSample
from surveil.core.units import Floats
from surveil.economy.cycles import Cycles
from surveil.economy.path import EconomyPath
from surveil.economy.treasury import as_index
from surveil.models.interface import NO_BUMP, Bump, Draws, Request
from surveil.models.transition.drivers import Drivers, drivers_of
from surveil.models.transition.economies import cycles_of, first_index
from surveil.models.transition.groups import Groups, filled_notes, priced_groups
from surveil.models.transition.lagged import path_from, rates_from, settings_from
from surveil.models.transition.opening import opening_groups
from surveil.models.transition.parameters import parameters_of
from surveil.models.transition.roll import lateness_of, mean_risk, roll, roll_totals
from surveil.models.transition.rolled import RollTotals
from surveil.models.transition.settings import setting_notes, settings_of
from surveil.models.transition.settle import collections_of, flows_of
from surveil.models.transition.states import Lateness
from surveil.terms.scenario.transition import TransitionModel


@dataclass(frozen=True)
class TransitionWorld:
    """A `World` in which only the economy is random. `opening` is the pool's balance in cents.

    The market's index is the short rate, so payments are discounted at the index, and a riskless floater is worth
    par. `first_index` is its first month's level, if that is known. The pool's first month comes `lag` months after
    that of `cycles`.
    """

    groups: Groups
    opening: int
    settings: TransitionModel
    lateness: Lateness
    cycles: Cycles
    first_index: float | None
    bump: Bump = NO_BUMP
    lag: int = 0
    has_house_prices = True
    severity = 0.0

    def bumped(self, bump: Bump) -> "TransitionWorld":
        return replace(self, bump=bump)

    def draw(self, sample: PathSample, chunk: int, stop_below: int = 0) -> Draws:
        paths, index = self._economies(sample, chunk)
        drivers, parameters = self._drivers(paths), parameters_of(self.settings)
        totals = roll_totals(self.groups, drivers, parameters, self.lateness, stop_below)
        flows, ahead = flows_of(self.groups, totals, self.opening), slice(paths.now + 1, None)
        return Draws(flows, index, None, paths.house_prices[:, ahead], paths.unemployment[:, ahead])

    def path(self, sample: PathSample, path: int) -> tuple[Collections, Floats]:
        # The totals come from the whole chunk, since vector and scalar arithmetic round differently.
        chunk, row = divmod(path, CHUNK)
        paths, index = self._economies(sample, chunk)
        drivers, parameters = self._drivers(paths), parameters_of(self.settings)
        totals = roll_totals(self.groups, drivers, parameters, self.lateness)
        one = Drivers._make((*(series[row : row + 1] for series in drivers[:5]), *drivers[5:]))
        detail = roll(self.groups, one, parameters, self.lateness).detail
        own = RollTotals._make(column[row : row + 1] for column in totals)
        return collections_of(self.groups, own, detail, self.opening), index[row]

    def _economies(self, sample: PathSample, chunk: int) -> tuple[EconomyPath, Floats]:
        """Return a chunk's economies and its market index, both bumped."""
        paths, short_rate = self.cycles.draw(sample, chunk)
        if self.lag:
            paths, short_rate = path_from(paths, self.lag), rates_from(short_rate, self.lag)
        paths.house_prices[:, paths.now + 1 :] *= math.exp(self.bump.house_prices)
        paths.mortgage_rate[:, paths.now + 1 :] += self.bump.rates
        index = as_index(short_rate)
        if self.first_index is not None:
            index[:, 0] = self.first_index
        return paths, index + self.bump.rates

    def _drivers(self, paths: EconomyPath) -> Drivers:
        drivers = drivers_of(paths, self.settings, parameters_of(self.settings), mean_risk(self.groups))
        return drivers._replace(
            defaults=drivers.defaults * self.bump.defaults,
            prepayment=drivers.prepayment * self.bump.prepayment,
        )


def transition_world(request: Request) -> tuple[TransitionWorld, list[Note]]:
    """Build the world, and say what it assumes."""
    start, scenario = request.start, request.scenario
    borrowers, settings = start.borrowers, settings_of(scenario)
    cycles, economy_notes = cycles_of(request)
    central, own_settings = cycles.central, settings
    if lag := request.lag:
        central, own_settings = path_from(central, lag), settings_from(settings, lag, start.months_left)
    groups, notes = opening_groups(start, own_settings, central, priced_groups(borrowers))
    world = TransitionWorld(
        groups=groups,
        opening=start.state.pool_balance,
        settings=own_settings,
        lateness=lateness_of(start.deal),
        cycles=cycles,
        first_index=first_index(request),
        lag=lag,
    )
    return world, [*economy_notes, *setting_notes(settings, start.deal), *notes, *filled_notes(borrowers)]
