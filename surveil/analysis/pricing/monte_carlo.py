"""Prices one deal: runs the passes that the settings call for, names what each gives, and redraws any one path."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from surveil import __version__
from surveil.analysis.pricing.passes import Footing, Passes, footings
from surveil.analysis.pricing.price_figures import (
    SENSITIVITIES,
    PricingPaths,
    implied_stresses,
    plain_figures,
    sensitivities,
)
from surveil.analysis.pricing.spreads import (
    BP,
    call_probability,
    discount_spread,
    fair_spreads,
    modification_spread,
    risk_figures,
)
from surveil.core.estimates import Estimate
from surveil.core.notes import Note
from surveil.core.progress import Progress
from surveil.core.workers import Workers, workers
from surveil.economy.simulated import Measure
from surveil.engine.batch.issuer import plan_of
from surveil.engine.batch.results import Paths
from surveil.engine.projection.plan import Plan
from surveil.engine.projection.simulation import Simulation
from surveil.models.registry import model_named
from surveil.start import Start
from surveil.terms.deal.rules import PriceBasis
from surveil.terms.scenario.pricing import Pricing
from surveil.terms.scenario.scenario import Scenario

Charges = Callable[[dict[str, float], dict[str, float]], dict[str, float]]
"""Gives each class's own liquidity spread, from the fair spreads with risk premia and without. All are in bp."""

PathChoice = dict[str, Any]
"""A path's `number`, counted from 1, its `measure` and `parameters`, and the `run` that it is of.

Also the product `version` that priced it and, in a run calibrated to the market, the deal's own FITTED_SETTINGS.
It is stored with the replay, so its keys may not change."""

FITTED_SETTINGS = ("premia", "house_premium_pct")
"""The fields of `Pricing` that a run may fit for each deal, and that its paths depend on."""

_PASSES_TO_IMPLY = 8
"""About how many passes the search for one class's implied stress takes. It only sizes the progress bar."""


class Figure(NamedTuple):
    """One estimate for one class, with its standard error."""

    tranche: str
    name: str
    value: float
    error: float
    footing: Footing


class Priced(NamedTuple):
    """A deal's figures, and the paths behind them by measure. The risk paths, if there are any, come last."""

    figures: list[Figure]
    paths: dict[Measure, Paths]
    simulation: Simulation
    notes: list[Note]


def price_deal(
    start: Start,
    scenario: Scenario,
    to: PriceBasis,
    pricing: Pricing,
    run: Workers,
    progress: Progress,
    charges_bp: Charges | None = None,
) -> Priced:
    """Price every sold class that is outstanding.

    There is a pass over the paths for each footing, and one more for each sensitivity and for each step of the
    search for an implied stress. All passes share their random numbers.
    """
    market, risk = footings(scenario, pricing)
    # The same parameters without risk premia, which splits a spread into expected loss and risk premium.
    premium_free = market._replace(measure="physical") if market else None
    quoted = pricing.prices_of(start.deal.offered)
    expected = len({market, risk, premium_free} - {None}) + (1 if to == "optimal" else 0)
    expected += len(SENSITIVITIES) if pricing.sensitivities else 0
    expected += _PASSES_TO_IMPLY * len(quoted) if pricing.implied else 0
    passes = Passes(start, scenario, to, pricing, run, progress, expected)
    figures: list[Figure] = []
    if market:
        physical = passes.paths(premium_free) if premium_free and premium_free != market else None
        paths = passes.paths(market)
        own_bp = charges_bp(fair_spreads(paths), fair_spreads(physical)) if charges_bp and physical else {}
        valuation = valuation_of(passes, market, own_bp)
        named = [*plain_figures(valuation, physical, quoted)]
        named += sensitivities(valuation) if pricing.sensitivities else ()
        named += implied_stresses(valuation, quoted) if pricing.implied else ()
        figures += [Figure(tranche, name, found.value, found.error, market) for tranche, name, found in named]
    if risk:
        for holding, tranche in enumerate(passes.paths(risk).names):
            for name, found in risk_figures(passes.paths(risk), holding, pricing.confidence_pct / 100):
                figures.append(Figure(tranche, name, found.value, found.error, risk))
    if model_named(scenario.pool_model).issuer_calls:
        figures += _further_figures(passes, market, modification_spread, "modification_bp")
        figures += _further_figures(passes, risk, call_probability, "call_probability_pct")
    used = [footing for footing in (market, risk) if footing]
    notes = [note for footing in used for note in passes.simulation(footing).notes]
    by_measure = {footing.measure: passes.paths(footing) for footing in used}
    return Priced(figures, by_measure, passes.simulation(used[0]), notes)


def valuation_of(passes: Passes, market: Footing, own_bp: dict[str, float]) -> PricingPaths:
    """Take the pricing measure's paths with the run's liquidity spread, and each class's own in basis points."""
    paths, funded = passes.paths(market), passes.start.deal.is_funded
    given = passes.pricing.liquidity_bp / BP
    own = [own_bp.get(name, 0) / BP for name in paths.names]
    liquidity, nothing = [given + each for each in own], [0.0] * len(own)
    if not funded:
        # A reinsurer puts up no money to discount, so its liquidity spread comes off the premium.
        spreads, charges = nothing, liquidity
    elif model_named(passes.scenario.pool_model).discounts_liquidity:
        spreads, charges = [given + discount_spread(paths, *each) for each in enumerate(own)], nothing
    else:
        spreads, charges = [given] * len(own), own
    has_house_prices = passes.simulation(market).world.has_house_prices
    bumped = partial(passes.bumped, market)
    return PricingPaths(paths, bumped, has_house_prices, funded, liquidity, spreads, charges)


def _further_figures(
    passes: Passes, footing: Footing | None, estimate: Callable[[Paths, int], Estimate], name: str
) -> Iterator[Figure]:
    if footing:
        for holding, tranche in enumerate(passes.paths(footing).names):
            found = estimate(passes.paths(footing), holding)
            yield Figure(tranche, name, found.value, found.error, footing)


def path_plan(
    start: Start, scenario: Scenario, basis: PriceBasis, pricing: Pricing, choice: PathChoice
) -> Plan:
    """Draw the chosen path again, to be replayed. The other arguments are those of the run that priced it."""
    pricing = pricing.replace(**{name: choice[name] for name in FITTED_SETTINGS if name in choice})
    footing = next(each for each in footings(scenario, pricing) if each and each.measure == choice["measure"])
    with workers() as run:
        passes = Passes(start, scenario, basis, pricing, run)
        planned = plan_of(passes.simulation(footing), passes.sample, int(choice["number"]) - 1)
    label = f"Path {choice['number']} of run {choice['run']}: {footing.words}."
    if (version := choice.get("version", __version__)) != __version__:
        label += (
            f" WARNING: surveil {version} priced that run, and this is {__version__}, so the path may not be "
            "the one that was priced; price the deal again to be sure."
        )
    return planned._replace(notes=(Note("path", label), *planned.notes))
