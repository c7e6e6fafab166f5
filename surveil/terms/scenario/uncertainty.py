"""How far the transition model's simulated economies stray from a scenario's. The defaults follow US history."""

from typing import Annotated

from pydantic import Field

from surveil.core.model import NUMBER, Model

HalfLife = Annotated[float, Field(ge=0.1, le=20), NUMBER]


class Uncertainty(Model):
    """The size and persistence of the random moves in house prices, unemployment and interest rates."""

    house_growth_sd_pct: Annotated[float, Field(ge=0, le=15), NUMBER] = 5.5
    """The standard deviation of house price growth, at a yearly rate."""
    house_momentum_years: Annotated[float, Field(ge=0.1, le=5), NUMBER] = 2.0
    """The half-life of a spell of fast or slow growth."""
    house_cycle_years: Annotated[float, Field(ge=5, le=1000), NUMBER] = 28
    """About how long a boom and its bust take together. The shorter it is, the harder prices are pulled to trend."""
    house_resistance_pct: Annotated[float, Field(ge=0, le=99), NUMBER] = 33
    """Once prices are this far below the central path, further falls count half. FHFA's index has not been so far."""
    normal_unemployment_pct: Annotated[float, Field(ge=1, le=20), NUMBER] = 5.3
    """Where unemployment heads, unless the scenario states its path."""
    unemployment_half_life_years: HalfLife = 2.5
    unemployment_response: Annotated[float, Field(ge=0, le=10), NUMBER] = 2.3
    """The percentage by which unemployment rises, of its own level, when house prices lose 1% against trend."""
    unemployment_sd_pct: Annotated[float, Field(ge=0, le=50), NUMBER] = 15
    """Of its moves for other reasons: a yearly volatility, in percent of its own level."""
    rate_sd_pct: Annotated[float, Field(ge=0, le=5), NUMBER] = 1.45
    """The short rate's yearly volatility, in points."""
    rate_half_life_years: HalfLife = 5.8
    rate_correlation: Annotated[float, Field(ge=-1, le=1), NUMBER] = 0.3
    """Of the shocks to rates and to house prices. Above zero, rates tend to fall in a bust."""
