"""What the engine asks of a collateral model."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from surveil.collateral.borrowers import Borrowers
from surveil.collateral.pool import Collections
from surveil.core.notes import Note
from surveil.core.sampling import PathSample
from surveil.core.units import Floats
from surveil.economy.path import EconomyPath
from surveil.economy.simulated import Measure
from surveil.start import Start
from surveil.terms.flows import PoolFlows
from surveil.terms.scenario.curves import at_months
from surveil.terms.scenario.models import ParameterSet
from surveil.terms.scenario.pricing import Pricing
from surveil.terms.scenario.scenario import Scenario


class Modelled(NamedTuple):
    """The future of the performing loans."""

    collections: Collections
    severity: Floats
    """The loss rate, by month of resolution, for loans already delinquent. Longer than the longest delay."""
    notes: tuple[Note, ...] = ()


class Advanced(NamedTuple):
    """A pool's months that have passed, as a model has them, and its borrowers after the last."""

    collections: Collections
    survivors: Borrowers
    notes: tuple[Note, ...]


Projector = Callable[[Start, int, Scenario, int], Modelled]
"""Projects a pool to maturity, given its start, the cents of it that are bound to default and are left out, the
scenario, and the longest delay from default to credit event, in months."""

BorrowerModel = Callable[[Borrowers, EconomyPath, Scenario, int], Modelled]
"""Projects borrowers to the end of a path. The last argument is the longest delay, in months."""


class Request(NamedTuple):
    """What a model needs to build a world. `start` leaves out the loans that are bound to default."""

    start: Start
    scenario: Scenario
    pricing: Pricing
    measure: Measure
    parameters: ParameterSet
    origin: Start | None = None
    """The start from which the economy runs and the scenario's months count, if several deals are to share them.

    It lasts at least as long as `start`, and is given only to a model that `shares_economies`.
    """

    @property
    def lag(self) -> int:
        """The months by which the deal's collections begin after the economy; negative if before."""
        return self.start.month - (self.origin or self.start).month

    @property
    def central_index(self) -> Floats:
        """The scenario's index, or else the deal's at the start, as a fraction for each month of collections."""
        start, stated = self.origin or self.start, self.scenario.index_pct
        payment = np.maximum(np.arange(start.months_left) - start.first_months + 2, 1)
        return at_months(start.index_pct if stated is None else stated, payment) / 100


class Bump(NamedTuple):
    """A change to a world that leaves its random numbers as they were, so that sensitivities carry little noise."""

    house_prices: float = 0.0
    """The log change in every house's price, at once."""
    rates: float = 0.0
    """Added to every interest rate."""
    prepayment: float = 1.0
    """Multiplies prepayment rates."""
    defaults: float = 1.0
    """Multiplies default rates, in a model that has no house prices."""


NO_BUMP = Bump()


class Draws(NamedTuple):
    """A chunk of paths. Every array has shape (paths, months); rates are those known as a month begins."""

    flows: PoolFlows
    market_index: Floats
    short_rate: Floats | None
    """Continuously compounded. None in a model without interest rates: discount at the index."""
    house_prices: Floats | None = None
    """The national index as each month ends, over its level at the start, with any bump. The issuer's call reads it."""
    unemployment: Floats | None = None
    """In each month, as a fraction. The issuer's call reads it."""


class World(Protocol):
    """The random futures of one pool under one model and measure.

    It is immutable, and can be pickled and shared by threads.
    """

    @property
    def has_house_prices(self) -> bool: ...

    @property
    def severity(self) -> float:
        """The loss rate of the loans that are already delinquent, which is the same on every path."""

    def bumped(self, bump: Bump) -> "World":
        """Return this world, as built, with the bump applied."""

    def draw(self, sample: PathSample, chunk: int, stop_below: int = 0) -> Draws:
        """Simulate a chunk. Flows may stop two months after the pool falls to `stop_below` cents."""

    def path(self, sample: PathSample, path: int) -> tuple[Collections, Floats]:
        """Return one path with its defaults, and its market index by month. It totals to its row of `draw`."""


class CollateralModel(NamedTuple):
    """A model's entry in the registry: all that the rest of the product knows about it."""

    project: Projector
    """Gives the one path that `replay`, `watch` and `reverse` follow."""
    follow: BorrowerModel | None = None
    """Runs given borrowers along a given economy. `backtest` takes only a model that can."""
    world: Callable[[Request], tuple[World, list[Note]]] | None = None
    """Builds the random paths, and says what they assume. `price` takes only a model that can."""
    default_scenario: str | None = None
    """The shipped scenario that `price` uses when it is given only the model's name."""
    settings: tuple[str, ...] = ()
    """Those of `price`'s loans, measure, parameters, economy, premia and house_premium_pct that the model heeds."""
    has_risk_premia: bool = False
    """Whether it has a risk-neutral measure apart from the physical one."""
    calibrates_to_market: bool = False
    """Whether the shipped market quotes hold this model's spreads, which `calibration="market"` needs."""
    issuer_calls: bool = False
    """Whether `price` by default lets the issuer call when that pays it. Its draws must then have house prices."""
    discounts_liquidity: bool = False
    """Whether a class's fitted liquidity spread goes on its discount rate. If not, it comes off its margin."""
    follows_states: bool = False
    """Whether `follow` takes each home along its own state's house prices, where the path has them."""
    carries_late_loans: bool = False
    """Whether it projects the loans that are late at the start itself. If not, the engine does, by the scenario's
    `already_delinquent` and `lag_months`."""
    fills_with: str = "the mean of the loans that start in the same month"
    """What `follow` takes, in a back-test, for a figure that a borrower lacks."""
    advance: Callable[[Start, int, float], Advanced] | None = None
    """Runs a pool along the realised economy for so many months, at a multiple of its prepayments."""
    shares_economies: bool = False
    """Whether its worlds with one `Request.origin` meet the same economy on each path, and share no other luck."""
