"""A scenario's economy: house prices, jobs and interest rates from the start of a projection."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from surveil.core.model import NUMBER, Model, raise_faults
from surveil.terms.scenario.curves import Curve, within

Level = Annotated[Curve, within(0, 50)] | None
Change = Annotated[Curve, within(-50, 50)] | None


class Economy(Model):
    """The course of house prices, unemployment and interest rates.

    Give each rate as a level, or as a change in points from its level at the start, or leave it flat. A ramp of
    changes starts from zero. Rates stay at their last value.
    """

    house_prices_pct: Annotated[Curve, within(-95, 1000)] | None = None
    """Cumulative change since the start, at the end of each month: -20 is a fall of a fifth."""
    growth_after_pct: Annotated[float, Field(ge=-10, le=20), NUMBER] = 3
    """Yearly growth of house prices after the last point of `house_prices_pct`."""
    unemployment_pct: Level = None
    unemployment_change_pct: Change = None
    ten_year_pct: Level = None
    """The 10-year Treasury yield. Default: it moves with the mortgage rate."""
    ten_year_change_pct: Change = None
    mortgage_rate_pct: Level = None
    """The market's rate on a new 30-year loan. Default: it moves with the 10-year yield."""
    mortgage_rate_change_pct: Change = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        raise_faults(
            ((f"{rate}_change_pct",), f"give this or {rate}_pct, not both")
            for rate in ("unemployment", "ten_year", "mortgage_rate")
            if None not in (getattr(self, f"{rate}_pct"), getattr(self, f"{rate}_change_pct"))
        )
        return self
