"""The quarterly hazards (the paper's equations 2 to 4), and the pool's run-off along one path."""

import math
from typing import NamedTuple

import numpy as np

from surveil.collateral.logit.bins import Bins
from surveil.collateral.logit.coefficients import DEFAULT, PREPAY, SEVERITY, Coefficients, Parameters, Spline
from surveil.economy.path import EconomyPath
from surveil.terms.jit import kernel, step
from surveil.terms.units import Floats

LOOK_BACK = 12
"""Months by which burnout lags the refinancing incentive."""
_REGIONS = 5

Scores = tuple[float, float, float]
"""Log odds of default, log odds of prepayment, and severity."""


class RunOff(NamedTuple):
    """The pool in dollars, one entry a month."""

    performing: Floats
    """At the end of the month."""
    prepaid: Floats
    defaulted: Floats
    loss: Floats
    """What the month's defaults will lose."""


class Regions(NamedTuple):
    """Points of a standard normal distribution of local house prices, and the pool's share at each."""

    deviation: Floats
    share: Floats


def regions_of(parameters: Parameters) -> Regions:
    """Return Gauss-Hermite points, or a single one if prices move alike everywhere."""
    points, weights = np.polynomial.hermite_e.hermegauss(_REGIONS if parameters.downturn.dispersion else 1)
    return Regions(points, weights / weights.sum())


def run_off(bins: Bins, path: EconomyPath, parameters: Parameters) -> RunOff:
    """Project the bins to the end of the path, whose history must reach the oldest bin's origination."""
    if bins.age.max(initial=0) > path.now:
        raise ValueError(
            f"the path has {path.now} months of history, and a loan is {bins.age.max()} months old"
        )
    flows = RunOff(*np.zeros((4, len(path.house_prices) - path.now - 1)))
    add_run_off(bins, path, parameters, regions_of(parameters), flows)
    return flows


@kernel
def add_run_off(
    bins: Bins, path: EconomyPath, parameters: Parameters, regions: Regions, flows: RunOff
) -> None:
    """Add every bin's expected flows to `flows`.

    Hazards are set for three months at a time, from the economy of the middle one. Within a month, defaults
    and prepayments come off the opening balance and the survivors amortise.
    """
    terms, downturn, prices = parameters.coefficients, parameters.downturn, path.house_prices
    alive, scheduled = np.empty(len(regions.share)), np.empty(4)
    for entry in range(len(bins.balance)):
        made, term, interest = path.now - bins.age[entry], bins.remaining_term[entry], bins.rate[entry] / 12
        payment = interest / -math.expm1(-term * math.log1p(interest)) if interest > 0 else 1 / term
        months, peak = min(term, len(flows.loss)), prices[made : path.now + 1].max()
        alive[:] = bins.balance[entry] * regions.share
        scheduled[3] = 1
        for first in range(0, months, 3):
            scheduled[0] = scheduled[3]
            for month in range(1, 4):
                left = scheduled[month - 1] * (1 + interest) - payment
                scheduled[month] = left if first + month < term else 0
            at = min(path.now + first + 2, len(prices) - 1)
            peak = max(peak, prices[at])
            fall = min(math.log(peak / prices[at]), downturn.deepest_fall)
            default, prepay, severity = national_scores(terms, bins, entry, path, at)
            spread = downturn.dispersion * fall
            for region in range(len(alive)):
                value = (
                    prices[at] / prices[made] * math.exp(spread * (regions.deviation[region] - spread / 2))
                )
                local = along(terms.ltv, bins.ltv_pct[entry] * scheduled[1] / value, bins.column[entry])
                defaulting, prepaying = monthly_hazards(
                    default + local[0] + downturn.default * fall, prepay + local[1]
                )
                lost = severity + local[2] + parameters.severity.appreciation * (value - 1)
                lost = min(max(lost + downturn.severity * fall, 0.0), 1.0)
                for month in range(min(3, months - first)):
                    opening = alive[region] * scheduled[month]
                    alive[region] *= 1 - defaulting - prepaying
                    flows.performing[first + month] += alive[region] * scheduled[month + 1]
                    flows.prepaid[first + month] += opening * prepaying
                    flows.defaulted[first + month] += opening * defaulting
                    flows.loss[first + month] += opening * defaulting * lost


@step
def national_scores(terms: Coefficients, bins: Bins, entry: int, path: EconomyPath, at: int) -> Scores:
    """Sum a bin's terms, except those of house prices, for the quarter whose middle month is `at`."""
    column, rate = bins.column[entry], bins.rate[entry]
    months_old = bins.age[entry] + at - path.now
    age = along(terms.age, (months_old + 1) / 3, column)
    premium = along(terms.premium, 100 * (rate - path.mortgage_rate[at]), column)
    missed = max(100 * (rate - path.mortgage_rate[at - LOOK_BACK]), 0.0) if months_old > LOOK_BACK else 0.0
    jobless, quarter = 100 * path.unemployment[at], (path.first_month + at) % 12 // 3
    default, prepay = column + DEFAULT, column + PREPAY
    return (
        bins.default_score[entry]
        + age[0]
        + terms.unemployment[default] * jobless
        + terms.quarter[quarter, default],
        bins.prepay_score[entry]
        + age[1]
        + premium[1]
        + terms.burnout[prepay] * missed
        + terms.unemployment[prepay] * jobless
        + terms.quarter[quarter, prepay],
        bins.severity[entry] + age[2] + terms.unemployment[SEVERITY] * jobless,
    )


@step
def along(spline: Spline, value: float, column: int) -> Scores:
    """Return a spline's contribution to the three equations of a purchase or a refinance loan."""
    default = prepay = severity = 0.0
    for segment in range(len(spline.knots) - 1, -1, -1):
        length = max(value - spline.knots[segment], 0.0)
        value -= length
        default += length * spline.slopes[segment, column + DEFAULT]
        prepay += length * spline.slopes[segment, column + PREPAY]
        severity += length * spline.slopes[segment, SEVERITY]
    return default, prepay, severity


@step
def monthly_hazards(default_score: float, prepay_score: float) -> tuple[float, float]:
    """Return the monthly default and prepayment rates that compound to the quarter's multinomial logit."""
    default, prepay = math.exp(min(default_score, 50.0)), math.exp(min(prepay_score, 50.0))
    leaving = -math.expm1(-math.log1p(default + prepay) / 3) / max(default + prepay, 1e-300)
    return default * leaving, prepay * leaving
