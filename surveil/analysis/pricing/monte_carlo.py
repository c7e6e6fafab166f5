"""Prices one deal: runs the passes that the settings call for, names what each gives, and redraws any one path."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple

from surveil import __version__
from surveil.analysis.pricing.price_figures import (
    SENSITIVITIES,
    PricingPaths,
    implied_stresses,
    plain_figures,
    sensitivities,
)
from surveil.analysis.pricing.spreads import BP, as_held, fair_spreads, is_funded, risk_figures
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.phrases import phrase
from surveil.core.progress import Progress
from surveil.core.sampling import sample_of
from surveil.core.workers import Workers
from surveil.economy.simulated import Measure
from surveil.engine.batch.paths import holdings_of
from surveil.engine.batch.results import Paths, run_paths
from surveil.engine.projection.plan import Plan
from surveil.engine.projection.simulation import Simulation, simulation_of
from surveil.models.interface import NO_BUMP, Bump
from surveil.models.registry import model_named
from surveil.start import Start
from surveil.terms.deal.rules import Basis
from surveil.terms.scenario.models import ParameterSet
from surveil.terms.scenario.pricing import Pricing
from surveil.terms.scenario.scenario import Scenario

Charges = Callable[[dict[str, float], dict[str, float]], dict[str, float]]
"""Gives each class's own liquidity spread, from the fair spreads with risk premia and without. All are in bp."""

PathChoice = dict[str, Any]
"""A path's `number`, counted from 1, its `measure` and `parameters`, and the `run` that it is of.

Also the product `version` that priced it and, in a run calibrated to the market, the deal's own `premia`.
It is stored with the replay, so its keys may not change."""

_PASSES_TO_IMPLY = 8
"""About how many passes the search for one class's implied stress takes. It only sizes the progress bar."""


class Footing(NamedTuple):
    """The measure and the set of parameters that a figure was computed under."""

    measure: Measure
    parameters: ParameterSet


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


def footings(scenario: Scenario, pricing: Pricing) -> tuple[Footing | None, Footing | None]:
    """Return the footing of spreads and prices, and that of risk figures; None for what is not asked."""
    if not model_named(scenario.pool_model).has_risk_premia:
        return Footing("physical", "published"), Footing("physical", "published")
    # Calibrated is a scenario's default, so only published shows that its author made a choice.
    chosen = pricing.parameters or (scenario.parameters if scenario.parameters == "published" else None)
    return (
        None if pricing.measure == "physical" else Footing("risk-neutral", chosen or "published"),
        None if pricing.measure == "risk-neutral" else Footing("physical", chosen or "calibrated"),
    )


def price_deal(
    start: Start,
    scenario: Scenario,
    to: Basis,
    pricing: Pricing,
    run: Workers,
    progress: Progress,
    charges_bp: Charges | None = None,
) -> Priced:
    """Price every sold class that is outstanding.

    A pass runs all the paths once. There is one for each footing, and one more for each sensitivity and for each
    step of the search for an implied stress. All passes share their random numbers.
    """
    sample = sample_of(pricing.paths, pricing.seed)
    market, risk = footings(scenario, pricing)
    # The same parameters without risk premia, which splits a spread into expected loss and risk premium.
    premium_free = market._replace(measure="physical") if market else None
    prices = {name: pricing.prices.get(name, pricing.prices.get("*")) for name in start.deal.offered}
    quoted = {name: price for name, price in prices.items() if price is not None}
    expected_passes = len({market, risk, premium_free} - {None})
    expected_passes += len(SENSITIVITIES) if pricing.sensitivities else 0
    expected_passes += _PASSES_TO_IMPLY * len(quoted) if pricing.implied else 0
    passes = 0

    @cache
    def simulation(footing: Footing) -> Simulation:
        return simulation_of(start, scenario, to, pricing, *footing)

    def run_pass(footing: Footing, bump: Bump = NO_BUMP) -> Paths:
        nonlocal passes
        plain = simulation(footing)
        # Only the risk figures' realised yields depend on the price paid.
        holdings = holdings_of(plain, quoted if (footing, bump) == (risk, NO_BUMP) else None)
        if not holdings.names:
            repaid = "{deal} has no sold class outstanding; give an earlier {@as_of}"
            raise InputError(phrase(repaid, deal=start.deal.name))
        passes += 1

        def advance(done: int, total: int) -> None:
            progress((passes - 1) * total + done, max(expected_passes, passes) * total)

        moved = plain._replace(world=plain.world.bumped(bump))
        return as_held(run_paths(moved, holdings, sample, run, advance), start.deal)

    unbumped = cache(run_pass)
    figures: list[Figure] = []
    if market:
        physical = unbumped(premium_free) if premium_free and premium_free != market else None
        paths = unbumped(market)
        own_bp = charges_bp(fair_spreads(paths), fair_spreads(physical)) if charges_bp and physical else {}
        # A reinsurer puts up no money to discount, so its liquidity spread comes off the premium.
        funded = is_funded(start.deal)
        liquidity = pricing.liquidity_bp / BP
        valuation = PricingPaths(
            paths=paths,
            bumped=partial(run_pass, market),
            has_house_prices=simulation(market).world.has_house_prices,
            funded=funded,
            spread=liquidity if funded else 0.0,
            charges=[own_bp.get(name, 0) / BP + (0.0 if funded else liquidity) for name in paths.names],
        )
        named = [*plain_figures(valuation, physical, quoted)]
        named += sensitivities(valuation) if pricing.sensitivities else ()
        named += implied_stresses(valuation, quoted) if pricing.implied else ()
        figures += [Figure(tranche, name, found.value, found.error, market) for tranche, name, found in named]
    if risk:
        for holding, tranche in enumerate(unbumped(risk).names):
            for name, found in risk_figures(unbumped(risk), holding, pricing.confidence_pct / 100):
                figures.append(Figure(tranche, name, found.value, found.error, risk))
    used = [footing for footing in (market, risk) if footing]
    notes = [note for footing in used for note in simulation(footing).notes]
    by_measure = {footing.measure: unbumped(footing) for footing in used}
    return Priced(figures, by_measure, simulation(used[0]), notes)


def path_plan(start: Start, scenario: Scenario, basis: Basis, pricing: Pricing, choice: PathChoice) -> Plan:
    """Draw the chosen path again, to be replayed. The other arguments are those of the run that priced it."""
    pricing = pricing.replace(premia=choice.get("premia", pricing.premia))
    footing = next(each for each in footings(scenario, pricing) if each and each.measure == choice["measure"])
    simulation = simulation_of(start, scenario, basis, pricing, *footing)
    planned = simulation.plan(sample_of(pricing.paths, pricing.seed), int(choice["number"]) - 1)
    label = f"Path {choice['number']} of run {choice['run']}: "
    label += f"{footing.measure} measure, {footing.parameters} parameters."
    if (version := choice.get("version", __version__)) != __version__:
        label += (
            f" WARNING: surveil {version} priced that run, and this is {__version__}, so the path may not be "
            "the one that was priced; price the deal again to be sure."
        )
    return planned._replace(notes=(Note("path", label), *planned.notes))
