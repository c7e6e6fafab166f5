"""Prices one deal: runs the passes that the settings call for, and names what each gives."""

from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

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
from surveil.core.progress import Progress
from surveil.core.sampling import sample_of
from surveil.core.workers import Workers
from surveil.economy.simulated import Measure
from surveil.engine.batch.paths import holdings_of
from surveil.engine.batch.results import Paths, run_paths
from surveil.engine.projection.simulation import Simulation, simulation_of
from surveil.models.interface import NO_BUMP, Bump
from surveil.models.registry import model_named
from surveil.start import Start
from surveil.terms.deal.rules import Basis
from surveil.terms.scenario.models import ParameterSet
from surveil.terms.scenario.pricing import Pricing
from surveil.terms.scenario.scenario import Scenario

Charges = Callable[[dict[str, float], dict[str, float]], dict[str, float]]
"""Each class's own liquidity spread, from the classes' fair spreads with risk premia and without."""


class Footing(NamedTuple):
    """What a figure was computed under."""

    measure: Measure
    parameters: ParameterSet


class Figure(NamedTuple):
    """One estimate for one class."""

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
    """Price every sold class that is outstanding. All passes share their random numbers."""
    sample, (market, risk) = sample_of(pricing.paths, pricing.seed), footings(scenario, pricing)
    prices = {name: pricing.prices.get(name, pricing.prices.get("*")) for name in start.deal.offered}
    quoted = {name: price for name, price in prices.items() if price is not None}
    expected = len({market, risk, market and market._replace(measure="physical")} - {None})
    expected += len(SENSITIVITIES) * pricing.sensitivities + 8 * len(quoted) * pricing.implied
    passes = 0

    @cache
    def simulation(footing: Footing) -> Simulation:
        return simulation_of(start, scenario, to, pricing, *footing)

    def paths_of(footing: Footing, bump: Bump = NO_BUMP) -> Paths:
        nonlocal passes
        plain = simulation(footing)
        holdings = holdings_of(plain, quoted if (footing, bump) == (risk, NO_BUMP) else None)
        if not holdings.names:
            raise InputError(f"{start.deal.name} has no sold class outstanding; give an earlier --as-of")
        passes += 1

        def advance(done: int, total: int) -> None:
            progress((passes - 1) * total + done, max(expected, passes) * total)

        moved = plain._replace(world=plain.world.bumped(bump))
        return as_held(run_paths(moved, holdings, sample, run, advance), start.deal)

    unbumped = cache(paths_of)
    figures: list[Figure] = []
    if market:
        real = unbumped(market._replace(measure="physical")) if market.measure == "risk-neutral" else None
        own = charges_bp(fair_spreads(unbumped(market)), fair_spreads(real)) if charges_bp and real else {}
        funded, liquidity = is_funded(start.deal), pricing.liquidity_bp / BP
        valuation = PricingPaths(
            paths=unbumped(market),
            bumped=partial(paths_of, market),
            has_house_prices=simulation(market).world.has_house_prices,
            funded=funded,
            spread=liquidity * funded,
            charges=[own.get(name, 0) / BP + liquidity * (not funded) for name in unbumped(market).names],
        )
        named = [*plain_figures(valuation, real, quoted)]
        named += sensitivities(valuation) if pricing.sensitivities else ()
        named += implied_stresses(valuation, quoted) if pricing.implied else ()
        figures += [Figure(tranche, name, found.value, found.error, market) for tranche, name, found in named]
    if risk:
        for holding, tranche in enumerate(unbumped(risk).names):
            for name, found in risk_figures(unbumped(risk), holding, pricing.confidence_pct / 100):
                figures.append(Figure(tranche, name, found.value, found.error, risk))
    used = [footing for footing in (market, risk) if footing]
    notes = [note for footing in used for note in simulation(footing).notes]
    return Priced(
        figures, {footing.measure: unbumped(footing) for footing in used}, simulation(used[0]), notes
    )
