"""A scenario's changes to the household model of Capponi, Van Nieuwerburgh and Wu (2025)."""

from typing import Annotated, Literal

from pydantic import Field, field_validator

from surveil.core.model import NUMBER, Model, Percent

Slope = Annotated[float, Field(ge=-1e5, le=1e5), NUMBER]


class SCurve(Model):
    """The prepayment curve of one coupon group.

    Monthly prepayment is ceiling / (1 + exp(-slope x (incentive - 0.005))), with rates as fractions.
    """

    coupon: Annotated[int, Field(ge=2, le=7), NUMBER]
    """The whole percent of the note rate. Group 2 takes all lower rates, and group 7 all higher ones."""
    ceiling_pct: Percent
    slope: Slope
    slope_per_month: Slope = 0
    """Added to the slope for each month of the loan's age."""
    slope_per_prepaid: Slope = 0
    """Added to the slope in proportion to the share of like loans that has prepaid."""


class HouseholdModel(Model):
    """Settings of the household model, which replace the published and the calibrated parameters alike."""

    prepayment: tuple[SCurve, ...] = ()
    """Curves such as `surveil fit-prepayment` writes. A coupon group that is left out keeps the paper's."""
    reading: Literal["literal", "searched"] = "literal"
    """The paper as written, or the reading found by search that gives its junior spreads: no house price gains before
    closing, a mortgage rate that starts at the pool's and, against its appendix A.2, no mortgage insurance."""

    @property
    def is_searched(self) -> bool:
        return self.reading == "searched"

    @field_validator("prepayment")
    @classmethod
    def _check(cls, curves: tuple[SCurve, ...]) -> tuple[SCurve, ...]:
        coupons = [curve.coupon for curve in curves]
        if twice := [coupon for coupon in coupons if coupons.count(coupon) > 1]:
            raise ValueError(f"coupon {twice[0]} has two curves; remove one")
        return curves
