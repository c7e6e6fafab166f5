"""The settings of a Monte Carlo run, which are stored with it."""

from collections.abc import Iterable
from typing import Annotated, Literal

from pydantic import Field

from surveil.core import limits
from surveil.core.model import NUMBER, Model
from surveil.terms.scenario.affine import AffineEconomy
from surveil.terms.scenario.models import ParameterSet

Scale = Annotated[float, Field(ge=-5, le=5), NUMBER]

USUAL_HOUSE_PREMIUM_PCT = 0.25
MOST_HOUSE_PREMIUM_PCT = 15


class Premia(Model):
    """Factors on the economy's prices of risk: 1 as estimated, 0 switched off."""

    rates: Scale = 1
    credit: Scale = 1
    housing: Scale = 1


class Pricing(Model):
    """The settings of a Monte Carlo run. With the deal, the scenario and the data, they fix its numbers."""

    paths: Annotated[int, Field(ge=4, le=limits.PATHS), NUMBER] = 2000
    loans: Annotated[int, Field(ge=1, le=limits.HOUSEHOLDS), NUMBER] = 1000
    """Households simulated on each path, in a model that simulates them."""
    seed: Annotated[int, Field(ge=0, lt=2**63), NUMBER] = 1
    measure: Literal["risk-neutral", "physical", "both"] = "both"
    """Risk-neutral paths give spreads and prices, and physical ones give risk figures."""
    parameters: ParameterSet | None = None
    """Default: published for spreads and prices, calibrated for risk figures."""
    premia: Premia = Field(default_factory=Premia)
    liquidity_bp: Annotated[float, Field(ge=-2000, le=5000), NUMBER] = 0
    confidence_pct: Annotated[float, Field(ge=50, lt=100), NUMBER] = 99
    """The level of the value at risk and the expected shortfall."""
    prices: dict[str, Annotated[float, Field(gt=0, le=500), NUMBER]] = Field(default_factory=dict)
    """Market prices per 100 by class; under "*", of every class."""
    sensitivities: bool = False
    implied: bool = False
    """Whether to find the level of defaults that each market price implies."""
    economy: AffineEconomy | None = None
    """Default: the shipped estimate for the start's year, at the start's state."""
    house_premium_pct: Annotated[float, Field(ge=0, le=MOST_HOUSE_PREMIUM_PCT), NUMBER] | None = None
    """The transition model's risk premium: the points a year by which risk-neutral house prices grow more slowly.

    Default: as fitted to the margins of earlier deals, or USUAL_HOUSE_PREMIUM_PCT where nothing is fitted.
    """
    match: dict[str, Annotated[float, Field(gt=0, le=500), NUMBER]] = Field(default_factory=dict)
    """One class's market price per 100, to which the risk premium and liquidity are scaled."""

    def prices_of(self, classes: Iterable[str]) -> dict[str, float]:
        """Return the market price of each of the classes that has one."""
        given = self.match | self.prices
        prices = {name: given.get(name, given.get("*")) for name in classes}
        return {name: price for name, price in prices.items() if price is not None}
