"""Capponi, Van Nieuwerburgh and Wu's economy and households as a world."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from surveil.collateral.household import model
from surveil.collateral.pool import Collections
from surveil.economy.affine import paths as economies
from surveil.economy.simulated import MacroPaths, Measure
from surveil.simulation.sampling import CHUNK, Sample, draw_shocks
from surveil.simulation.world import NO_BUMP, Bump, Draws
from surveil.terms.affine import AffineEconomy
from surveil.terms.units import Floats

_STRATIFIED_MONTH = 48
"""Paths are stratified on house prices at this month, which explain more of the losses than anything else."""


@dataclass(frozen=True)
class HouseholdWorld:
    """The market's index is LIBOR for the first `libor_months` months, and SOFR after them."""

    households: model.Households
    parameters: model.HouseholdParameters
    economy: AffineEconomy
    measure: Measure
    premia: economies.RiskPremia
    months: int
    libor_months: int
    longest_delay: int
    bump: Bump = NO_BUMP
    has_house_prices = True
    severity = 0.25

    def bumped(self, bump: Bump) -> "HouseholdWorld":
        return replace(self, bump=bump)

    def draw(self, sample: Sample, chunk: int, stop_below: int = 0) -> Draws:
        macro = self.macro(sample, chunk)
        flows = model.simulate(
            self.households,
            macro,
            self._parameters,
            self.longest_delay,
            sample.seed,
            chunk * CHUNK,
            stop_below,
        )
        return Draws(flows, macro.market_index, macro.short_rate)

    def path(self, sample: Sample, path: int) -> tuple[Collections, Floats]:
        chunk, row = divmod(path, CHUNK)
        macro = MacroPaths._make(column[row : row + 1] for column in self.macro(sample, chunk))
        found = model.path_collections(
            self.households, macro, self._parameters, self.longest_delay, sample.seed, path
        )
        return found, macro.market_index[0]

    def macro(self, sample: Sample, chunk: int) -> MacroPaths:
        """Simulate a chunk's economies."""
        shocks = draw_shocks(sample, chunk, self.months, economies.SHOCKS, self._direction)
        macro = economies.simulate(self.economy, shocks, self.measure, self.libor_months, self.premia)
        macro.house_growth[:, 0] += self.bump.house_prices
        for rates in (
            (macro.one_year, macro.mortgage_rate, macro.short_rate, macro.market_index)
            if self.bump.rates
            else ()
        ):
            np.add(rates, self.bump.rates, out=rates)
        return macro

    @cached_property
    def _direction(self) -> Floats:
        return economies.house_price_loading(self.economy, self.measure, self.premia, _STRATIFIED_MONTH)

    @property
    def _parameters(self) -> model.HouseholdParameters:
        return self.parameters._replace(
            prepayment_scale=self.parameters.prepayment_scale * self.bump.prepayment
        )
