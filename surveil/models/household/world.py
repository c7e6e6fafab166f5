"""Capponi, Van Nieuwerburgh and Wu's economy and households as a world."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from surveil.collateral.borrowers import Borrowers
from surveil.collateral.pool import Collections
from surveil.core.dates import month_number
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.phrases import Phrase, phrase
from surveil.core.sampling import CHUNK, PathSample, draw_shocks
from surveil.core.units import Floats
from surveil.economy.affine import paths
from surveil.economy.affine.dynamics import dynamics_of, house_price_loading
from surveil.economy.affine.shipped import economy_at
from surveil.economy.history import history_of
from surveil.economy.path import realised_path
from surveil.economy.series import SeriesSet
from surveil.economy.simulated import MacroPaths, Measure
from surveil.models.along_economy import months_back
from surveil.models.household.engine import Job
from surveil.models.household.model import parameters_of, path_collections, simulate
from surveil.models.household.parameters import HouseholdParameters
from surveil.models.household.project import lag_notes
from surveil.models.household.records import Households
from surveil.models.household.sampling import draw_households
from surveil.models.household.searched import as_searched, is_searched, months_since_closing, searched_notes
from surveil.models.interface import NO_BUMP, Bump, Draws, Request
from surveil.start import Start, longest_delay
from surveil.terms.flows import PoolFlows
from surveil.terms.scenario.affine import AffineEconomy, largest_root
from surveil.terms.scenario.pricing import Premia, Pricing
from surveil.terms.scenario.scenario import LONGEST_DELAY

_LARGEST_ROOT = 1.05
"""Estimated risk-neutral economies are mildly explosive, at up to 1.02. Past this, paths only sit on their bounds."""
_STRATIFIED_MONTH = 96
"""Paths are stratified on house prices at this month. Other months remove less noise."""
_WIDE_TAILS = (
    "Physical house prices trend for years in this economy, so its tails are wide and its risk figures "
    "cautious, and a senior class's risk premium can be negative."
)


class DatedPool(NamedTuple):
    """Loans, and when they start. Months count from January 1970."""

    borrowers: Borrowers
    month: int
    """The first month of collections."""
    economy_month: int
    """The first simulated month of the economy, which for a deal is that of its first accrual."""
    series: SeriesSet

    @staticmethod
    def of(start: Start) -> "DatedPool":
        """Return a deal's pool."""
        return DatedPool(start.borrowers, start.month, month_number(start.day), start.series)


@dataclass(frozen=True)
class HouseholdWorld:
    """A `World` in which both the economy and each household's luck are random.

    The market's index is LIBOR for the first `libor_months` months, and SOFR after them. The model says nothing of
    loans that are already delinquent, so they get a fixed `severity`.
    """

    households: Households
    parameters: HouseholdParameters
    economy: AffineEconomy
    measure: Measure
    premia: Premia
    months: int
    libor_months: int
    longest_delay: int
    bump: Bump = NO_BUMP
    has_house_prices = True
    severity = 0.25

    def bumped(self, bump: Bump) -> "HouseholdWorld":
        return replace(self, bump=bump)

    def draw(self, sample: PathSample, chunk: int, stop_below: int = 0) -> Draws:
        macro = self.macro(sample, chunk)
        return Draws(self.flows(macro, sample, chunk, stop_below), macro.market_index, macro.short_rate)

    def flows(self, macro: MacroPaths, sample: PathSample, chunk: int, stop_below: int = 0) -> PoolFlows:
        """Simulate a chunk's households in given economies, which several pools can then share."""
        return simulate(self._job(macro, sample, chunk * CHUNK)._replace(stop_below=stop_below))

    def path(self, sample: PathSample, path: int) -> tuple[Collections, Floats]:
        chunk, row = divmod(path, CHUNK)
        macro = MacroPaths._make(column[row : row + 1] for column in self.macro(sample, chunk))
        return path_collections(self._job(macro, sample, path)), macro.market_index[0]

    def macro(self, sample: PathSample, chunk: int) -> MacroPaths:
        """Simulate a chunk's economies."""
        shocks = draw_shocks(sample, chunk, self.months, paths.SHOCKS, self._direction)
        macro = paths.simulate(self.economy, shocks, self.measure, self.libor_months, self.premia)
        macro.house_growth[:, 0] += self.bump.house_prices
        if self.bump.rates:
            for rates in (macro.one_year, macro.mortgage_rate, macro.short_rate, macro.market_index):
                rates += self.bump.rates
        return macro

    @cached_property
    def _direction(self) -> Floats:
        return house_price_loading(self.economy, self.measure, self.premia, _STRATIFIED_MONTH)

    def _job(self, macro: MacroPaths, sample: PathSample, first_path: int) -> Job:
        scale = self.parameters.prepayment_scale * self.bump.prepayment
        parameters = self.parameters._replace(prepayment_scale=scale)
        return Job(self.households, macro, parameters, self.longest_delay, sample.seed, first_path)


def household_world(request: Request) -> tuple[HouseholdWorld, list[Note]]:
    """Draw the households, find the economy at the start, and say what both assume."""
    start, scenario = request.start, request.scenario
    if scenario.economy or scenario.index_pct is not None or scenario.delinquency_pct:
        fault = phrase(
            "the household model simulates its own economy and index, so it cannot price scenario {name}; "
            "use the logit model to simulate around a given path, or {@replay()} to follow it",
            name=scenario.name,
        )
        raise InputError(fault)
    parameters = parameters_of(scenario, request.parameters)
    searched_since = months_since_closing(start) if is_searched(scenario) else None
    world, notes = pool_world(
        DatedPool.of(start), request.pricing, request.measure, parameters, searched_since
    )
    if request.measure == "physical":
        notes.append(Note("wide-tails", _WIDE_TAILS))
    notes += [*lag_notes(scenario), *searched_notes(scenario)]
    on_libor = int(np.count_nonzero(~start.schedule.on_fallback)) if start.deal.index.name == "LIBOR" else 0
    # From payments to months: the first payment carries several.
    libor_months = on_libor + start.first_months - 1 if on_libor else 0
    delay = longest_delay(start.deal)
    return replace(world, months=start.months_left, libor_months=libor_months, longest_delay=delay), notes


def pool_world(
    pool: DatedPool,
    pricing: Pricing,
    measure: Measure,
    parameters: HouseholdParameters,
    searched_since: int | None = None,
) -> tuple[HouseholdWorld, list[Note]]:
    """Return the world of a pool with no deal, which runs until the last loan matures, and notes on its economy.

    With `searched_since`, the months since closing, the loans start as the searched reading takes them.
    """
    if pricing.economy is None:
        economy, notes = economy_at(pool.economy_month, pool.series)
    else:
        economy, notes = pricing.economy, [Note("economy", "Economy: from the file given.")]
    if (root := largest_root(dynamics_of(economy, measure, pricing.premia).companion)) > _LARGEST_ROOT:
        fault = f"these prices of risk make the risk-neutral economy explode, at {root:.2f} times a month; "
        advice = phrase("bring {@premia} nearer to 1, or correct the economy's risk_slope")
        raise InputError(Phrase(fault, advice))
    borrowers = pool.borrowers
    past = realised_path(history_of(pool.series), pool.month, months_back(borrowers), 0)
    if searched_since is not None:
        borrowers, past = as_searched(borrowers, past, searched_since)
        economy = economy.replace(start=economy.start.replace(mortgage_rate_pct=100 * past.mortgage_rate[-1]))
    world = HouseholdWorld(
        households=draw_households(borrowers, pricing.loans, past, parameters, pricing.seed),
        parameters=parameters,
        economy=economy,
        measure=measure,
        premia=pricing.premia,
        months=int(pool.borrowers.loans.remaining_term.max()),
        libor_months=0,
        longest_delay=LONGEST_DELAY,
    )
    return world, notes
