"""The transition model on random paths of the economy, as a world."""

import math
from dataclasses import dataclass, replace

import numpy as np

from surveil.collateral.pool import Collections
from surveil.core.notes import Note
from surveil.core.sampling import CHUNK, PathSample, draw_shocks
from surveil.core.units import Floats
from surveil.economy import cbo
from surveil.economy.history import history_of
from surveil.economy.path import EconomyPath, scenario_path
from surveil.models.along_economy import months_back
from surveil.models.interface import NO_BUMP, Bump, Draws, Request
from surveil.models.transition.drivers import Drivers, drivers_of
from surveil.models.transition.groups import PRICED_GROUPS, Groups, filled_notes, groups_of
from surveil.models.transition.opening import condition_of
from surveil.models.transition.parameters import parameters_of
from surveil.models.transition.roll import lateness_of, mean_risk, roll, roll_totals
from surveil.models.transition.rolled import RollTotals
from surveil.models.transition.settings import setting_notes, settings_of
from surveil.models.transition.settle import collections_of, flows_of
from surveil.models.transition.states import Lateness
from surveil.terms.scenario.economy import Economy
from surveil.terms.scenario.logit import Shift, Var
from surveil.terms.scenario.transition import TransitionModel


@dataclass(frozen=True)
class TransitionWorld:
    """A `World` in which only the economy is random. `opening` is the pool's balance in cents."""

    groups: Groups
    opening: int
    settings: TransitionModel
    lateness: Lateness
    central: EconomyPath
    shift: Shift | None
    central_index: Floats
    bump: Bump = NO_BUMP
    has_house_prices = True
    severity = 0.0

    def bumped(self, bump: Bump) -> "TransitionWorld":
        return replace(self, bump=bump)

    def draw(self, sample: PathSample, chunk: int, stop_below: int = 0) -> Draws:
        drivers, index = self._drivers(sample, chunk)
        totals = roll_totals(self.groups, drivers, parameters_of(self.settings), self.lateness)
        return Draws(flows_of(self.groups, totals, self.opening), index, None)

    def path(self, sample: PathSample, path: int) -> tuple[Collections, Floats]:
        # The totals come from the whole chunk, since vector and scalar arithmetic round differently.
        chunk, row = divmod(path, CHUNK)
        (drivers, index), parameters = self._drivers(sample, chunk), parameters_of(self.settings)
        totals = roll_totals(self.groups, drivers, parameters, self.lateness)
        one = Drivers._make((*(series[row : row + 1] for series in drivers[:5]), *drivers[5:]))
        detail = roll(self.groups, one, parameters, self.lateness).detail
        own = RollTotals._make(column[row : row + 1] for column in totals)
        return collections_of(self.groups, own, detail, self.opening), index[row]

    def _drivers(self, sample: PathSample, chunk: int) -> tuple[Drivers, Floats]:
        bump, now, var = self.bump, self.central.now, Var()
        quarters = math.ceil(len(self.central_index) / 3)
        normals = draw_shocks(sample, chunk, quarters, cbo.SHOCKS, cbo.house_price_loading(var))
        paths = cbo.around(self.central, cbo.departures(var, self.shift, 1.3 * normals.astype(np.float64)))
        moved = (paths.ten_year - self.central.ten_year)[:, now:-1]
        index = np.maximum(self.central_index + moved, np.minimum(self.central_index, 0)) + bump.rates
        paths.house_prices[:, now + 1 :] *= math.exp(bump.house_prices)
        paths.mortgage_rate[:, now + 1 :] += bump.rates
        drivers = drivers_of(paths, self.settings, parameters_of(self.settings), mean_risk(self.groups))
        defaults, prepayment = drivers.defaults * bump.defaults, drivers.prepayment * bump.prepayment
        return drivers._replace(defaults=defaults, prepayment=prepayment), index


def transition_world(request: Request) -> tuple[TransitionWorld, list[Note]]:
    """Build the world, and say what it assumes."""
    start, scenario = request.start, request.scenario
    borrowers, settings = start.borrowers, settings_of(scenario)
    parameters, economy = parameters_of(settings), scenario.economy or Economy()
    central = scenario_path(
        economy, history_of(start.series), start.month, months_back(borrowers), start.months_left
    )
    condition, notes = condition_of(start, scenario, central, parameters)
    world = TransitionWorld(
        groups=groups_of(borrowers, central, parameters, condition, PRICED_GROUPS),
        opening=start.state.pool_balance,
        settings=settings,
        lateness=lateness_of(start.deal),
        central=central,
        shift=None if request.measure == "physical" else Shift(every_quarter_pct=-0.1),
        central_index=request.central_index,
    )
    return world, [*setting_notes(settings, start.deal), *notes, *filled_notes(borrowers)]
