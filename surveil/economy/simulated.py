"""Many simulated paths of the economy, as the stochastic collateral models and the pricer read them."""

from typing import Literal, NamedTuple

from surveil.core.units import Floats

Measure = Literal["risk-neutral", "physical"]
"""Physical paths are a forecast. Risk-neutral ones give more weight to bad times, so that their mean discounted
cash flow is a market price."""


class MacroPaths(NamedTuple):
    """Paths of the economy: arrays of shape (paths, months), in fractions. Entry 0 is the first month projected.

    Growth and layoffs happen during the month. Rates are annual, and are those known as the month begins,
    so entry 0 is the same on every path.
    """

    house_growth: Floats
    """Log change in national house prices."""
    income_growth: Floats
    """Log change in disposable income per head."""
    layoff_rate: Floats
    """A monthly probability, already clamped to [0, 1]."""
    one_year: Floats
    """The 1-year Treasury yield."""
    mortgage_rate: Floats
    short_rate: Floats
    """The riskless rate for the month, continuously compounded."""
    market_index: Floats
    """SOFR or LIBOR, as a simple rate."""
