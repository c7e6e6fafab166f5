"""Which parameters are refitted, from which events, and how firmly each is held to its shipped value.

The deviations are judgements of how far one lender's or one decade's loans may differ from those of the shipped fit.
"""

from typing import NamedTuple

from surveil.models.transition.refit.moves import CURED, IN_RELIEF, LIQUIDATED, ON, PAYING_EXTRA, REPAID
from surveil.models.transition.states import CURRENT, LATE_30, LATE_60, LATE_90, LATE_180, REPERFORMING


class LoanEvent(NamedTuple):
    """An outcome of some kinds of row."""

    words: str
    kinds: tuple[int, ...]
    outcome: int


LATE = LoanEvent("current to 30 days", (CURRENT,), ON)
RELAPSE = LoanEvent("re-performing to 30 days", (REPERFORMING,), ON)
ROLL_30 = LoanEvent("30 to 60 days", (LATE_30,), ON)
CURE_30 = LoanEvent("30 days to cure", (LATE_30,), CURED)
ROLL_60 = LoanEvent("60 to 90 days", (LATE_60,), ON)
CURE_60 = LoanEvent("60 days to cure", (LATE_60,), CURED)
ROLL_90 = LoanEvent("90-150 days to later", (LATE_90,), ON)
CURE_90 = LoanEvent("90-150 days to cure", (LATE_90,), CURED)
LIQUIDATION = LoanEvent("180 days to liquidation", (LATE_180,), ON)
CURE_180 = LoanEvent("180 days to cure", (LATE_180,), CURED)
SALE = LoanEvent("late to repaid", (LATE_30, LATE_60, LATE_90, LATE_180), REPAID)
PAYOFF = LoanEvent("paying to repaid", (CURRENT, IN_RELIEF, REPERFORMING), REPAID)
EXTRA = LoanEvent("prepaid in part", (PAYING_EXTRA,), ON)
LOSS = LoanEvent("loss on liquidation", (LIQUIDATED,), ON)

EVENTS = (
    *(LATE, RELAPSE, ROLL_30, CURE_30, ROLL_60, CURE_60, ROLL_90, CURE_90, LIQUIDATION, CURE_180),
    *(SALE, PAYOFF, EXTRA, LOSS),
)


class Prior(NamedTuple):
    """A normal distribution about the shipped value."""

    events: tuple[LoanEvent, ...]
    """Those that speak to the parameter."""
    deviation: float
    in_logs: bool = False
    needs: str = ""
    """What those events must have met, "fall" or "unemployment", for the parameter to be refitted."""


def _level(event: LoanEvent, deviation: float = 0.5) -> Prior:
    return Prior((event,), deviation, in_logs=True)


_STRAINED = RELAPSE, ROLL_30, CURE_30, ROLL_60, CURE_60, ROLL_90, CURE_90, CURE_180

PRIORS = {
    "late_pct": _level(LATE),
    "late_score": Prior((LATE,), 0.3),
    "late_dti": Prior((LATE,), 0.1),
    "late_cash_out": Prior((LATE,), 0.2),
    "late_ltv": Prior((LATE,), 0.05),
    "underwater_share": Prior((LATE, *_STRAINED, LIQUIDATION, PAYOFF), 0.2, needs="fall"),
    "late_unemployment": Prior((LATE,), 0.03, needs="unemployment"),
    "late_unemployment_rise": Prior((LATE,), 0.03, needs="unemployment"),
    "late_ramp_months": _level(LATE),
    "relapse_pct": _level(RELAPSE),
    "roll_30_pct": _level(ROLL_30, 0.3),
    "cure_30_pct": _level(CURE_30, 0.3),
    "roll_60_pct": _level(ROLL_60, 0.3),
    "cure_60_pct": _level(CURE_60, 0.3),
    "roll_90_pct": _level(ROLL_90, 0.3),
    "cure_90_pct": _level(CURE_90, 0.3),
    "cure_180_pct": _level(CURE_180),
    "liquidation_pct": _level(LIQUIDATION),
    "roll_ltv": Prior(_STRAINED, 0.04),
    "liquidation_ltv": Prior((LIQUIDATION,), 0.05),
    "liquidation_fall": Prior((LIQUIDATION,), 1, needs="fall"),
    "cure_fall": Prior((CURE_90, CURE_180), 1, needs="fall"),
    "sale_pct": _level(SALE),
    "sale_discount_pct": Prior((LOSS,), 8),
    "house_deviation_pct": _level(LOSS, 0.25),
    "price_pass_through": Prior((LOSS,), 0.15, needs="fall"),
    "insurance_paid": Prior((LOSS,), 0.1),
    "curtailment_pct": _level(EXTRA),
    "turnover_pct": _level(PAYOFF),
    "turnover_ramp_months": _level(PAYOFF),
    "lock_in": Prior((PAYOFF,), 0.1),
    "refinance_pct": _level(PAYOFF),
    "refinance_midpoint_pct": Prior((PAYOFF,), 0.3),
    "refinance_width_pct": _level(PAYOFF, 0.3),
    "refinance_ramp_months": _level(PAYOFF),
    "burnout_pct": _level(PAYOFF),
    "prepay_score": Prior((PAYOFF,), 0.2),
    "prepay_ltv": Prior((PAYOFF,), 0.08),
    "prepay_fall": Prior((PAYOFF,), 1, needs="fall"),
    "prepay_growth": Prior((PAYOFF,), 0.15),
    "reperforming_prepay": Prior((PAYOFF._replace(kinds=(REPERFORMING,)),), 0.2),
    "refinancing_before_2009": _level(PAYOFF),
    "liquidation_before_2009": _level(LIQUIDATION),
}
"""The others stay as shipped. Modifications and forbearance are not read from the files, a state's own prices leave no
regional spread to measure, and a net loss cannot tell costs and unpaid interest from a lower sale price. A trend by
year of origination would be carried from a few vintages to all."""

# The small moves of a calm decade would give these slopes by chance, and a stress would then extrapolate them.
LEAST_FALL, LEAST_RISE, LEAST_STRESSED_EVENTS = 0.1, 2.0, 100
"""A parameter that `needs` a stress is refitted only if this many of its events came after such a fall in log house
prices, or such a rise in unemployment, in points."""
