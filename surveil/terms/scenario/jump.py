"""The parameters of Golding and Lucas's (2020) jump model. The defaults are their Table 4."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from surveil.core.model import NUMBER, Model, Months, Percent


class RateProcess(Model):
    """A rate that reverts to its mean each month, between two bounds."""

    mean_pct: Percent
    reversion: Annotated[float, Field(ge=0, le=1), NUMBER]
    """The share of the gap to the mean that closes in a month."""
    sd_pct: Percent
    """Of the monthly shock, in points."""
    lowest_pct: Percent
    highest_pct: Percent
    jump_pct: Annotated[float, Field(ge=-100, le=100), NUMBER] = 0
    """Points added by a jump."""
    initial_pct: Percent | None = None
    """Default: the mean."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.lowest_pct <= self.start_pct <= self.highest_pct:
            raise ValueError("the rate must start between lowest_pct and highest_pct")
        return self

    @property
    def start_pct(self) -> float:
        return self.mean_pct if self.initial_pct is None else self.initial_pct


class JumpModel(Model):
    """The jump model's three processes: the monthly default and prepayment rates, and the recovery rate.

    A jump is a crisis that comes at random. It moves the default rate at once, and the recovery rate later.
    """

    default: RateProcess = Field(
        default_factory=lambda: RateProcess(
            mean_pct=0.02, reversion=0.1466, sd_pct=0.004, lowest_pct=0, highest_pct=0.1, jump_pct=0.1
        )
    )
    recovery: RateProcess = Field(
        default_factory=lambda: RateProcess(
            mean_pct=60, reversion=0.2308, sd_pct=3, lowest_pct=30, highest_pct=90, jump_pct=-30
        )
    )
    prepayment: RateProcess = Field(
        default_factory=lambda: RateProcess(
            mean_pct=1.6, reversion=0.35, sd_pct=0.5, lowest_pct=0, highest_pct=4
        )
    )
    jumps_per_year: Annotated[float, Field(ge=0, le=12), NUMBER] = 0.025
    recovery_jump_months: Months = 12
    """From a jump until it moves the recovery rate."""
