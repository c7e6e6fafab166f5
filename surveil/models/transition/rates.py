"""The model's formulas: one loan's monthly chances, and its loss if it is liquidated.

`p` is the record of parameters. A current LTV is a fraction, rates and unemployment are in percent, and a `fall` is
the log of house prices' highest level so far over their level now.

The tuned kernel compiles these same functions for many paths at once. So whatever differs by path may meet only the
operations that `core/lanes.py` lists, and never an `if`.
"""

import math
from typing import NamedTuple

from surveil.core.jit import step
from surveil.models.transition.parameters import TransitionParameters

DEEPEST_FALL = 0.24
"""That of 2007 to 2011. Nothing deeper was in the fit, so the effects of a fall stop growing there."""
LOWEST_LTV, HIGHEST_LTV = 0.3, 1.5
"""Beyond these, current LTV has no further effect on any chance. It still has on severity."""
SPREADING_MONTHS = 96
"""How long regions' house prices go on drifting apart."""
INSURED_ABOVE = 0.78
"""Mortgage insurance ends by law when the schedule takes the balance to this share of the original value."""
LEAST_WILL = 0.25
"""The part of the will to refinance that burnout never takes."""
RISE_MONTHS = 24
"""The span over which a rise in unemployment is measured."""
MOST_CHANCE = 0.45
"""No chance of falling late or of prepaying goes above this, so that together they stay below 1."""


class Moves(NamedTuple):
    """The chances that a late loan rolls on (from 180 days, to liquidation) and that it cures."""

    on: float
    cure: float


@step
def clamped(value: float, low: float, high: float) -> float:
    """Return the nearest number from `low` to `high`, without the branch that lanes cannot take."""
    return min(max(value, low), high)


@step
def ltv_steps(p: TransitionParameters, ltv: float) -> float:
    """Return how many tens of points a current LTV is above the reference loan's 70."""
    underwater = p.underwater_share * clamped(ltv - 1, 0.0, HIGHEST_LTV - 1)
    return float(clamped(ltv, LOWEST_LTV, 1.0) - 0.7 + underwater) * 10


@step
def regional_deviation(p: TransitionParameters, months: float, below: float) -> float:
    """Return the deviation of log house prices across regions, `months` after they were last known.

    `below` is the log of the national index then over its level now. A fall drives regions apart.
    """
    drift = (p.regional_deviation_pct / 100) ** 2 * min(months, SPREADING_MONTHS) / 12
    return math.sqrt(drift + (p.regional_fall * clamped(below, 0.0, DEEPEST_FALL)) ** 2)


@step
def rise_met(age: float, when_made: float, unemployment: float, rise: float) -> float:
    """Return the rise in unemployment that a loan has lived through. Its borrower had a job when it was made."""
    young = 1.0 if age < RISE_MONTHS else 0.0
    return young * max(unemployment - when_made, 0.0) + (1 - young) * rise


@step
def late_chance(
    p: TransitionParameters, risk: float, age: float, ltv: float, unemployment: float, rise: float
) -> float:
    """Return the chance that a current loan falls 30 days late. `risk` is the sum of its borrower's slopes."""
    # The cap keeps the steepest slopes from overflowing, which a multiple of nothing would turn into NaN.
    economy = min(p.late_unemployment * (unemployment - 5) + p.late_unemployment_rise * rise, 40.0)
    seasoning = 1 - math.exp(-age / p.late_ramp_months)
    return float(p.late_pct / 100 * seasoning * math.exp(risk + p.late_ltv * ltv_steps(p, ltv) + economy))


@step
def strain(p: TransitionParameters, ltv: float) -> float:
    """Return the factor by which a lack of equity raises the odds of rolling on, and lowers those of curing."""
    return math.exp(p.roll_ltv * ltv_steps(p, ltv))


@step
def moves(on_pct: float, cure_pct: float, on_factor: float, cure_factor: float) -> Moves:
    """Scale the reference loan's odds of rolling on and of curing, each against staying put, and return chances."""
    on, cure = on_pct * on_factor, cure_pct * cure_factor
    whole = on + cure + max(100 - on_pct - cure_pct, 1e-9)
    return Moves(on / whole, cure / whole)


@step
def liquidation_factor(p: TransitionParameters, ltv: float, fall: float) -> float:
    """Return the factor on the odds that a loan 180 days late is liquidated."""
    return math.exp(p.liquidation_ltv * ltv_steps(p, ltv) + p.liquidation_fall * fall)


@step
def deep_cure_factor(p: TransitionParameters, ltv: float, fall: float) -> float:
    """Return the factor on the odds of curing from 90 days late or more."""
    return math.exp(p.cure_fall * fall) / strain(p, ltv)


@step
def sale_chance(p: TransitionParameters, ltv: float) -> float:
    """Return the chance that a late borrower sells the house and repays in full."""
    return float(p.sale_pct / 100 * clamped((1 - ltv) / 0.4, 0.0, 1.0))


@step
def modified_share(p: TransitionParameters, fall: float) -> float:
    """Return the share of cures from 90 days late or more that are modifications."""
    return float(p.modified_pct + (p.modified_in_crash_pct - p.modified_pct) * fall / DEEPEST_FALL) / 100


@step
def rate_given_up(p: TransitionParameters, rate_pct: float, market_pct: float) -> float:
    """Return the share of a modified loan's balance that the deal loses in interest each month."""
    return float(min(max(rate_pct - market_pct, p.least_rate_cut_pct), rate_pct)) / 1200


@step
def in_the_money(p: TransitionParameters, incentive: float) -> float:
    """Return the S-curve of refinancing, from 0 to 1. `incentive` is the loan's rate less the market's."""
    return 1 / (1 + math.exp(min((p.refinance_midpoint_pct - incentive) / p.refinance_width_pct, 40.0)))


@step
def turnover_chance(p: TransitionParameters, age: float, incentive: float, growth: float) -> float:
    """Return the chance of repaying to move or take cash out. `growth` is the last year's in log house prices."""
    seasoning = 1 - math.exp(-age / p.turnover_ramp_months)
    slopes = p.lock_in * clamped(incentive, -4.0, 0.0) + p.prepay_growth * 10 * clamped(growth, -0.1, 0.2)
    return float(p.turnover_pct / 100 * seasoning * math.exp(slopes))


@step
def refinance_chance(
    p: TransitionParameters, score: float, age: float, incentive: float, fresh: float
) -> float:
    """Return the chance of refinancing at a lower rate. `fresh` falls from 1 towards 0 with burnout."""
    seasoning = 1 - math.exp(-age / p.refinance_ramp_months)
    will = (LEAST_WILL + (1 - LEAST_WILL) * fresh) * math.exp(p.prepay_score * (score - 750) / 100)
    return float(p.refinance_pct / 100 * seasoning * will * in_the_money(p, incentive))


@step
def prepay_factor(p: TransitionParameters, ltv: float, fall: float) -> float:
    """Return the factor by which a lack of equity, and lenders' caution in a fall, slow all prepayment in full."""
    return math.exp(p.prepay_ltv * max(ltv_steps(p, ltv), 0.0) + p.prepay_fall * fall)


@step
def claim(p: TransitionParameters, rate_pct: float) -> float:
    """Return what a liquidated loan owes, with costs and unpaid interest, for each dollar of balance."""
    return float(1 + p.costs_pct / 100 + p.unpaid_months * rate_pct / 1200)


@step
def severity(p: TransitionParameters, owed: float, gain: float, rate_pct: float, cover: float) -> float:
    """Return the expected net loss on a liquidation, for each dollar of balance.

    `owed` is the balance over the house's original value, and `gain` the log change in its index since then. The loss
    is the claim, less insurance, less the sale price, if that is positive: a put on a lognormal price (Black, 1976).
    """
    insured = p.insurance_paid * cover if owed > INSURED_ABOVE else 0.0
    strike = max(claim(p, rate_pct) * (1 - insured), 1e-9)
    # The log of the mean sale price over the strike.
    covered = (
        math.log((1 - p.sale_discount_pct / 100) / max(owed, 1e-9) / strike) + p.price_pass_through * gain
    )
    deviation = p.house_deviation_pct / 100
    score = covered * (-1 / deviation)
    return float(
        strike * (_normal(score + deviation / 2) - math.exp(covered) * _normal(score - deviation / 2))
    )


@step
def _normal(score: float) -> float:
    """The standard normal distribution function."""
    return math.erfc(score * -math.sqrt(0.5)) / 2
