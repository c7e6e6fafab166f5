"""Runs one deal's paths under each footing that a price run needs, on the same random numbers and one call rule."""

from functools import cached_property
from itertools import count
from typing import Literal, NamedTuple

from surveil.analysis.pricing.spreads import as_held
from surveil.core.errors import InputError
from surveil.core.phrases import phrase
from surveil.core.progress import Progress
from surveil.core.sampling import sample_of
from surveil.core.workers import Workers
from surveil.economy.simulated import Measure
from surveil.engine.batch.issuer import fit_call_rule
from surveil.engine.batch.paths import holdings_of
from surveil.engine.batch.results import Paths, run_paths
from surveil.engine.projection.call_rule import CallRule
from surveil.engine.projection.simulation import Simulation, simulation_of
from surveil.models.interface import NO_BUMP, Bump
from surveil.models.registry import model_named
from surveil.start import Start
from surveil.terms.deal.rules import PriceBasis
from surveil.terms.scenario.models import ParameterSet
from surveil.terms.scenario.pricing import Pricing
from surveil.terms.scenario.scenario import Scenario


class Footing(NamedTuple):
    """The measure and the set of parameters that a figure was computed under. "fitted" is a model's only set."""

    measure: Measure
    parameters: ParameterSet | Literal["fitted"]

    @property
    def words(self) -> str:
        return f"{self.measure} measure, {self.parameters} parameters"


def footings(scenario: Scenario, pricing: Pricing) -> tuple[Footing | None, Footing | None]:
    """Return the footing of spreads and prices, and that of risk figures; None for what is not asked."""
    model = model_named(scenario.pool_model)
    if not model.has_risk_premia:
        return Footing("physical", "published"), Footing("physical", "published")
    if "parameters" in model.settings:
        # Calibrated is a scenario's default, so only published shows that its author made a choice.
        chosen = pricing.parameters or (scenario.parameters if scenario.parameters == "published" else None)
        market, risk = (
            Footing("risk-neutral", chosen or "published"),
            Footing("physical", chosen or "calibrated"),
        )
    else:
        market, risk = Footing("risk-neutral", "fitted"), Footing("physical", "fitted")
    return (
        None if pricing.measure == "physical" else market,
        None if pricing.measure == "risk-neutral" else risk,
    )


class Passes:
    """A deal's simulations and paths, each made when it is first asked for. A pass runs all the paths once.

    `expected` is about how many passes there will be, the call rule's training included. It only sizes `progress`.
    Deals with one `origin` meet the same economies, which run from that start and not from their own.
    """

    def __init__(
        self,
        start: Start,
        scenario: Scenario,
        to: PriceBasis,
        pricing: Pricing,
        run: Workers,
        progress: Progress | None = None,
        expected: int = 1,
        origin: Start | None = None,
    ) -> None:
        self.start, self.scenario, self.to, self.pricing = start, scenario, to, pricing
        self.sample = sample_of(pricing.paths, pricing.seed)
        self._run, self._progress, self._expected = run, progress, expected
        self._stages, self._origin = count(), origin
        self._simulations: dict[Footing, Simulation] = {}
        self._paths: dict[Footing, Paths] = {}

    def under(self, pricing: Pricing) -> "Passes":
        """Return the same deal's passes under other settings. They count towards the same progress."""
        other = Passes(self.start, self.scenario, self.to, pricing, self._run, self._progress, self._expected)
        other._stages, other._origin = self._stages, self._origin
        return other

    def simulation(self, footing: Footing) -> Simulation:
        """Return the deal in the footing's world, with the issuer's rule if the basis leaves the call to it."""
        return self._without_rule(footing)._replace(call_rule=self._call_rule)

    def paths(self, footing: Footing) -> Paths:
        """Return the footing's paths. Those of the risk figures have their yields, at the prices given or at par."""
        if footing not in self._paths:
            _, risk = footings(self.scenario, self.pricing)
            prices = self.pricing.prices_of(self.start.deal.offered) if footing == risk else None
            self._paths[footing] = self._pass(footing, NO_BUMP, prices)
        return self._paths[footing]

    def bumped(self, footing: Footing, bump: Bump) -> Paths:
        """Run the footing's paths again with a bump. The issuer keeps its rule, and meets other states with it."""
        return self._pass(footing, bump, None)

    def _pass(self, footing: Footing, bump: Bump, prices: dict[str, float] | None) -> Paths:
        holdings = holdings_of(self._without_rule(footing), prices)
        if not holdings.names:
            repaid = "{deal} has no sold class outstanding; give an earlier {@as_of}"
            raise InputError(phrase(repaid, deal=self.start.deal.name))
        plain = self.simulation(footing)
        moved = plain._replace(world=plain.world.bumped(bump))
        return as_held(
            run_paths(moved, holdings, self.sample, self._run, self._next_stage()), self.start.deal
        )

    def _without_rule(self, footing: Footing) -> Simulation:
        if footing not in self._simulations:
            to = "maturity" if self.to == "optimal" else self.to
            parameters = self.scenario.parameters if footing.parameters == "fitted" else footing.parameters
            made = simulation_of(
                self.start, self.scenario, to, self.pricing, footing.measure, parameters, self._origin
            )
            self._simulations[footing] = made
        return self._simulations[footing]

    @cached_property
    def _call_rule(self) -> CallRule | None:
        """The issuer values its protection as the market would, whichever measure the paths then follow."""
        if self.to != "optimal":
            return None
        market, _ = footings(self.scenario, self.pricing.replace(measure="both"))
        assert market is not None
        return fit_call_rule(self._without_rule(market), self._run, self._next_stage())

    def _next_stage(self) -> Progress:
        """Return the callback of one more pass."""
        before, chunks = next(self._stages), self.sample.chunks

        def advance(done: int, total: int) -> None:
            if self._progress:
                self._progress(
                    before * chunks + done * chunks // total, max(self._expected, before + 1) * chunks
                )

        return advance
