"""The figures of the pricing measure: spreads and prices, their sensitivities, and what a market price implies."""

import math
from collections.abc import Callable, Iterator
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from surveil.analysis.pricing.spreads import (
    Figures,
    excess_premium,
    market_figures,
    option_adjusted_spread,
    price_of,
)
from surveil.core.estimates import Estimate, mean_of
from surveil.engine.batch.results import Paths
from surveil.models.interface import Bump

SENSITIVITIES = {
    "house_price_sensitivity": Bump(house_prices=math.log(0.9)),
    "rate_sensitivity": Bump(rates=0.01),
    "prepayment_sensitivity": Bump(prepayment=1.2),
}
"""Each is the change in price: house prices 10% lower at once, rates a point higher, prepayments a fifth faster."""

_LEVELS = (0.1, 0.25, 0.5, 1.0, 2.0)
"""The steps by which the search moves from the model's own level. A level is the fall in log house prices."""
_DEFAULTS_PER_LEVEL = 3
"""In a model without house prices, the rise in log default rates at level 1."""
_NUDGE = 0.02
"""The change in level over which slopes are measured."""

ClassFigures = Iterator[tuple[str, str, Estimate]]
"""A class, a figure's name, and its estimate."""


class PricingPaths(NamedTuple):
    """A deal's paths under the pricing measure, and how to run the same random numbers again with a bump."""

    paths: Paths
    bumped: Callable[[Bump], Paths]
    has_house_prices: bool
    funded: bool
    """False for reinsurance."""
    liquidity: list[float]
    """What each class's fair spread includes for liquidity. Its price takes that in by the next two."""
    spreads: list[float]
    """Added to each class's discount rate."""
    charges: list[float]
    """Taken off each class's margin."""

    def prices(self, paths: Paths) -> list[Estimate]:
        """Price every class on `paths`, which may be bumped ones, at these spreads and charges."""
        terms = zip(self.spreads, self.charges, strict=True)
        return [price_of(paths, holding, spread, charge) for holding, (spread, charge) in enumerate(terms)]


class _Stressed(NamedTuple):
    """The outcome of one level of stress: each class's price, and the pool's defaults and loss in percent."""

    prices: list[Estimate]
    defaults: Estimate
    loss: Estimate


def plain_figures(valuation: PricingPaths, physical: Paths | None, quoted: dict[str, float]) -> ClassFigures:
    """Yield the spreads, price and duration and, for a class that is `quoted`, the option-adjusted spread."""
    paths, prices = valuation.paths, valuation.prices(valuation.paths)
    spread_at = option_adjusted_spread if valuation.funded else excess_premium
    for holding, tranche in enumerate(paths.names):
        for figure in market_figures(paths, holding, physical, valuation.liquidity[holding], prices[holding]):
            yield tranche, *figure
        if tranche in quoted and (found := spread_at(paths, holding, quoted[tranche])):
            yield tranche, "oas_bp", found


def sensitivities(valuation: PricingPaths) -> ClassFigures:
    """Yield each class's change in price under each of SENSITIVITIES that the model has."""
    plain = valuation.prices(valuation.paths)
    for name, bump in SENSITIVITIES.items():
        if valuation.has_house_prices or not bump.house_prices:
            moved = valuation.prices(valuation.bumped(bump))
            for tranche, after, before in zip(valuation.paths.names, moved, plain, strict=True):
                yield tranche, name, after - before


def implied_stresses(valuation: PricingPaths, quoted: dict[str, float]) -> ClassFigures:
    """Yield the stress nearest the model's own at which each class is worth its price; nothing if there is none."""
    houses = valuation.has_house_prices

    @cache
    def stressed(level: float) -> _Stressed:
        bump = Bump(house_prices=-level) if houses else Bump(defaults=math.exp(_DEFAULTS_PER_LEVEL * level))
        paths = valuation.bumped(bump)
        defaults = mean_of(100 * paths.pool_defaults, paths.sample.group)
        loss = mean_of(100 * paths.pool_loss, paths.sample.group)
        return _Stressed(valuation.prices(paths), defaults, loss)

    for holding, tranche in enumerate(valuation.paths.names):
        if tranche in quoted:
            for figure in _implied(stressed, holding, quoted[tranche], houses):
                yield tranche, *figure


def _implied(stressed: Callable[[float], _Stressed], holding: int, price: float, houses: bool) -> Figures:
    """Solve for the level of stress at which one class is worth `price`, and yield what that level means."""
    from scipy.optimize import brentq

    def excess(level: float) -> float:
        return stressed(level).prices[holding].value - price

    # A class that is worth more than its price needs more stress, and one that is worth less needs relief.
    side = math.copysign(1, excess(0.0))
    steps = pairwise([0.0, *(side * level for level in _LEVELS)])
    bracket = next(((near, far) for near, far in steps if side * excess(far) <= 0), None)
    if bracket is None:
        return
    level = float(brentq(excess, *bracket, xtol=5e-4))
    at, beyond = stressed(level), stressed(level + _NUDGE)
    # The price's sampling error moves the solution by that error over the price's slope.
    slope = (excess(level + _NUDGE) - excess(level)) / _NUDGE
    shift = -at.prices[holding].influence / slope if slope else np.full(len(at.loss.influence), np.nan)

    def with_shift(here: Estimate, further: Estimate) -> Estimate:
        return here + Estimate(0, shift * (further.value - here.value) / _NUDGE)

    yield "implied_defaults_pct", with_shift(at.defaults, beyond.defaults)
    yield "implied_loss_pct", with_shift(at.loss, beyond.loss)
    if houses:
        yield "implied_house_prices_pct", Estimate(math.expm1(-level), -shift * math.exp(-level)) * 100
    else:
        multiple = math.exp(_DEFAULTS_PER_LEVEL * level)
        yield "implied_default_multiple", Estimate(1, _DEFAULTS_PER_LEVEL * shift) * multiple
