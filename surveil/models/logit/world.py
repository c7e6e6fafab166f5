"""The Congressional Budget Office's logit model, with its VAR around a scenario's economy, as a world."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from surveil.collateral.borrowers import Borrowers
from surveil.collateral.pool import Collections
from surveil.core.notes import Note
from surveil.core.sampling import CHUNK, PathSample, draw_shocks
from surveil.core.units import Floats
from surveil.economy import cbo
from surveil.economy.history import coverage_notes, history_of
from surveil.economy.path import EconomyPath, path_note, scenario_path
from surveil.economy.series import SeriesSet
from surveil.models.interface import NO_BUMP, Bump, Draws, Request
from surveil.models.logit.bins import Bins, at_most, filled_notes, scored
from surveil.models.logit.coefficients import Parameters
from surveil.models.logit.hazards import run_off
from surveil.models.logit.own import own_notes, parameters_of
from surveil.models.logit.project import Settled, Timing, collections_of, flows_of, settled, timing_of
from surveil.start import longest_delay
from surveil.terms.scenario.economy import Economy
from surveil.terms.scenario.logit import LogitModel, Shift, Var
from surveil.terms.scenario.scenario import Scenario

BINS = 64
"""The most groups of loans that are simulated."""


class Economies(NamedTuple):
    """Random paths of the economy around a central one. They are risk-neutral if there is a `shift`."""

    central: EconomyPath
    var: Var
    shift: Shift | None

    def draw(self, sample: PathSample, chunk: int) -> EconomyPath:
        """Simulate a chunk, giving arrays of shape (paths, months)."""
        quarters = math.ceil((len(self.central.house_prices) - self.central.now - 1) / 3)
        normals = draw_shocks(sample, chunk, quarters, cbo.SHOCKS, cbo.house_price_loading(self.var))
        return cbo.around(self.central, cbo.departures(self.var, self.shift, normals.astype(np.float64)))


@dataclass(frozen=True)
class LogitWorld:
    """A `World` in which only the economy is random: on each path the pool does what the model expects.

    `opening` is the pool's balance in dollars. `central_index` has one fraction for each month. The paper's economy
    has no short rate, so on each path the index departs from it point for point with the 10-year yield.
    """

    bins: Bins
    opening: float
    parameters: Parameters
    economies: Economies
    timing: Timing
    central_index: Floats
    bump: Bump = NO_BUMP
    has_house_prices = True

    @cached_property
    def severity(self) -> float:
        """That of the first year's defaults along the central path, whatever the measure."""
        flows = run_off(self.bins, self.economies.central, self.parameters)
        return float(flows.loss[:12].sum() / max(flows.defaulted[:12].sum(), 1e-300))

    def bumped(self, bump: Bump) -> "LogitWorld":
        return replace(self, bump=bump)

    def draw(self, sample: PathSample, chunk: int, stop_below: int = 0) -> Draws:
        pool, index = self._simulated(sample, chunk)
        return Draws(flows_of(pool, self.timing), index, None)

    def path(self, sample: PathSample, path: int) -> tuple[Collections, Floats]:
        # The whole chunk, since vector and scalar arithmetic may round differently.
        chunk, row = divmod(path, CHUNK)
        pool, index = self._simulated(sample, chunk)
        one = Settled._make(column[row] for column in pool)
        return collections_of(one, self.timing), index[row]

    def _simulated(self, sample: PathSample, chunk: int) -> tuple[Settled, Floats]:
        """Return a chunk's run-off and its market index, both bumped."""
        paths = self.economies.draw(sample, chunk)
        bump, now = self.bump, self.economies.central.now
        # The index is the one known as a month begins, so it follows the month before's yield.
        moved = (paths.ten_year - self.economies.central.ten_year)[:, now:-1]
        index = np.maximum(self.central_index + moved, np.minimum(self.central_index, 0)) + bump.rates
        paths.house_prices[:, now + 1 :] *= math.exp(bump.house_prices)
        paths.mortgage_rate[:, now + 1 :] += bump.rates
        # Hazards are small, so multiplying the odds comes close to multiplying the rates.
        bins = self.bins._replace(
            default_score=self.bins.default_score + math.log(max(bump.defaults, 1e-300)),
            prepay_score=self.bins.prepay_score + math.log(max(bump.prepayment, 1e-300)),
        )
        return settled(self.opening, run_off(bins, paths, self.parameters), self.timing), index


def economies_of(
    borrowers: Borrowers, scenario: Scenario, series: SeriesSet, month: int, months: int
) -> tuple[Economies, list[Note]]:
    """Return the risk-neutral economies for `months` months from `month` on, and say what they assume."""
    history, economy = history_of(series), scenario.economy or Economy()
    model = scenario.logit or LogitModel()
    central = scenario_path(economy, history, month, int(borrowers.loans.age.max()), months)
    notes = [
        Note("central-path", f"Central path: {path_note(economy, central)}"),
        *coverage_notes(history, central.first_month, month - 1),
        *history.notes,
        *own_notes(scenario),
    ]
    return Economies(central, model.var, model.shift), notes


def shift_note(shift: Shift) -> str:
    """Say what the risk-neutral measure is, and whose."""
    every = (
        f"Risk-neutral house price shocks are shifted by {shift.every_quarter_pct:.4g} points every quarter"
    )
    first = f" and {shift.first_quarter_pct:.4g} more in the first" if shift.first_quarter_pct else ""
    whose = ", as CBO calibrated them to the prices of 2018" if shift == Shift() else ""
    return f"{every}{first}{whose}."


def logit_world(request: Request) -> tuple[LogitWorld, list[Note]]:
    """Build the world, and say what it assumes."""
    start, scenario = request.start, request.scenario
    if not (opening := float(start.loans.balance.sum())):
        # Every loan is bound to default. The rep lines, equally weighted, still give the severity.
        start = start._replace(loans=start.loans._replace(balance=start.loans.balance + 1e5), tape=None)
    borrowers = start.borrowers
    economies, notes = economies_of(borrowers, scenario, start.series, start.month, start.months_left)
    if request.measure == "physical":
        economies = economies._replace(shift=None)
    elif economies.shift:
        notes.append(Note("shift", shift_note(economies.shift)))
    parameters = parameters_of(scenario, request.parameters)
    bins = at_most(scored(borrowers, economies.central, parameters), BINS)
    world = LogitWorld(
        bins=bins._replace(balance=bins.balance * (max(opening, 1e-6) / bins.balance.sum())),
        opening=opening,
        parameters=parameters,
        economies=economies,
        timing=timing_of(scenario, start.months_left, longest_delay(start.deal)),
        central_index=request.central_index,
    )
    rates = "The index moves point for point with the 10-year yield, and prices discount at the index."
    return world, [*notes, Note("rates", rates), *filled_notes(borrowers)]
