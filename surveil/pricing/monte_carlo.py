"""Prices one deal: runs the passes that the settings call for, and names what each gives."""

import math
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from surveil.batch.paths import holdings_of
from surveil.batch.results import Paths, run_paths
from surveil.batch.workers import Workers
from surveil.economy.simulated import Measure
from surveil.pricing.estimates import Estimate, mean_of
from surveil.pricing.spreads import (
    fair_spreads,
    market_figures,
    option_adjusted_spread,
    price_of,
    risk_figures,
)
from surveil.projection.start import Start
from surveil.simulation.sampling import sample_of
from surveil.simulation.setup import Simulation, has_risk_premia, simulation_of
from surveil.simulation.world import NO_BUMP, Bump
from surveil.terms.errors import InputError, Progress
from surveil.terms.pricing import Pricing
from surveil.terms.rules import Basis
from surveil.terms.scenario import ParameterSet, Scenario

SENSITIVITIES = {
    "house_price_sensitivity": Bump(house_prices=math.log(0.9)),
    "rate_sensitivity": Bump(rates=0.01),
    "prepayment_sensitivity": Bump(prepayment=1.2),
}
"""Each is the change in price: house prices 10% lower at once, rates a point higher, prepayments a fifth faster."""

_LEVELS = (0.1, 0.25, 0.5, 1.0, 2.0)
"""The steps by which the search for an implied default level moves away from the model's own."""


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
    notes: list[str]


def footings(scenario: Scenario, pricing: Pricing) -> tuple[Footing | None, Footing | None]:
    """Return the footing of spreads and prices, and that of risk figures; None for what is not asked."""
    if not has_risk_premia(scenario):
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

        return run_paths(plain._replace(world=plain.world.bumped(bump)), holdings, sample, run, advance)

    unbumped = cache(paths_of)
    figures: list[Figure] = []
    if market:
        real = unbumped(market._replace(measure="physical")) if market.measure == "risk-neutral" else None
        has_houses = simulation(market).world.has_house_prices
        own = charges_bp(fair_spreads(unbumped(market)), fair_spreads(real)) if charges_bp and real else {}
        charges = [own.get(name, 0) / 1e4 for name in unbumped(market).names]
        named = _market(
            unbumped(market), real, partial(paths_of, market), has_houses, pricing, quoted, charges
        )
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


def _market(
    paths: Paths,
    real: Paths | None,
    bumped: Callable[[Bump], Paths],
    has_houses: bool,
    pricing: Pricing,
    quoted: dict[str, float],
    charges: list[float],
) -> Iterator[tuple[str, str, Estimate]]:
    liquidity = pricing.liquidity_bp / 1e4

    def prices(found: Paths) -> list[Estimate]:
        return [price_of(found, holding, liquidity, charge) for holding, charge in enumerate(charges)]

    for holding, tranche in enumerate(paths.names):
        yield from (
            (tranche, *figure) for figure in market_figures(paths, holding, real, liquidity, charges[holding])
        )
        if tranche in quoted and (adjusted := option_adjusted_spread(paths, holding, quoted[tranche])):
            yield tranche, "oas_bp", adjusted
    for name, bump in SENSITIVITIES.items() if pricing.sensitivities else ():
        if has_houses or not bump.house_prices:
            for tranche, moved, plain in zip(paths.names, prices(bumped(bump)), prices(paths), strict=True):
                yield tranche, name, moved - plain

    @cache
    def stressed(level: float) -> tuple[list[Estimate], Estimate, Estimate]:
        found = bumped(Bump(house_prices=-level) if has_houses else Bump(defaults=math.exp(3 * level)))
        pool = (
            mean_of(100 * values, found.sample.group) for values in (found.pool_defaults, found.pool_loss)
        )
        return prices(found), next(pool), next(pool)

    for holding, tranche in enumerate(paths.names):
        if pricing.implied and tranche in quoted:
            for figure in _implied(stressed, holding, quoted[tranche], has_houses):
                yield tranche, *figure


def _implied(
    stressed: Callable[[float], tuple[list[Estimate], Estimate, Estimate]],
    holding: int,
    price: float,
    has_houses: bool,
) -> Iterator[tuple[str, Estimate]]:
    """Yield the stress nearest the model's own at which a class is worth `price`; nothing if there is none."""
    from scipy.optimize import brentq

    def excess(level: float) -> float:
        return stressed(level)[0][holding].value - price

    side = math.copysign(1, excess(0.0))
    levels = [0.0, *(side * level for level in _LEVELS)]
    far = next((n for n, level in enumerate(levels) if n and side * excess(level) <= 0), None)
    if far is None:
        return
    level = float(brentq(excess, levels[far - 1], levels[far], xtol=5e-4))
    (prices, defaults, loss), (worse, more_defaults, more_loss) = stressed(level), stressed(level + 0.02)
    # The price's sampling error moves the solution by that error over the price's slope.
    slope = (worse[holding].value - prices[holding].value) / 0.02
    shift = -prices[holding].influence / slope if slope else np.full(len(loss.influence), np.nan)
    yield (
        "implied_defaults_pct",
        defaults + Estimate(0, shift * (more_defaults.value - defaults.value) / 0.02),
    )
    yield "implied_loss_pct", loss + Estimate(0, shift * (more_loss.value - loss.value) / 0.02)
    if has_houses:
        yield "implied_house_prices_pct", Estimate(math.expm1(-level), shift * math.exp(-level)) * 100
    else:
        yield "implied_default_multiple", Estimate(1, 3 * shift) * math.exp(3 * level)
