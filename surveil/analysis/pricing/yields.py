"""Price, yield, duration and convexity of fixed cash flows.

The definitions are those of the Bond Market Association's Standard Formulas (1999): yields are semiannual
bond-equivalent fractions. `years` and `cash` have one entry for each payment, and neither is negative.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from surveil.core.units import Floats

_WIDEST = 512.0
"""Roots are sought as logarithms, and the exponential of a much larger one is not a float."""


class YieldRisk(NamedTuple):
    """How a price responds to its yield when the cash flows stay as they are."""

    macaulay_duration: float
    """Years."""
    modified_duration: float
    """Years: -(dP/dy) / P."""
    convexity: float
    """Years squared: (d2P/dy2) / P."""


def price_at_yield(years: Floats, cash: Floats, bond_yield: float) -> float:
    """Return the present value, accrued interest included. The yield is above -200%."""
    return math.exp(log_present_value(cash, 2 * years * math.log1p(bond_yield / 2)))


def yield_at_price(years: Floats, cash: Floats, dirty_price: float) -> float:
    """Return the yield at which the cash is worth `dirty_price`, which is positive.

    It is NaN if no yield gives that price: there is no cash, or cash due at once covers the price already.
    A yield beyond about 1e222 is NaN too.
    """
    return 2 * math.expm1(solve_for_price(cash, lambda growth: 2 * years * growth, dirty_price))


def yield_risk(years: Floats, cash: Floats, bond_yield: float) -> YieldRisk:
    """Return the durations and convexity. They are NaN with no cash, or at a yield of NaN or -200%."""
    growth = 1 + bond_yield / 2
    if not (growth > 0 and cash.any()):
        return YieldRisk(math.nan, math.nan, math.nan)
    weights = value_shares(cash, 2 * years * math.log(growth))
    macaulay = float(weights @ years)
    return YieldRisk(macaulay, macaulay / growth, float(weights @ (years * (years + 0.5))) / growth / growth)


def mortgage_yield(bond_yield: float) -> float:
    """Restate a bond-equivalent yield with monthly compounding."""
    return 12 * math.expm1(math.log1p(bond_yield / 2) / 6)


def log_present_value(cash: Floats, log_growth: Floats) -> float:
    """Return log(sum(cash / exp(log_growth))), which stays finite at rates where the sum would not."""
    paid = cash > 0
    return float(np.logaddexp.reduce(np.log(cash[paid]) - log_growth[paid]))


def value_shares(cash: Floats, log_growth: Floats) -> Floats:
    """Return each payment's share of the present value. There must be some cash."""
    paid = cash > 0
    shares = np.zeros(len(cash))
    shares[paid] = np.exp(np.log(cash[paid]) - log_growth[paid] - log_present_value(cash, log_growth))
    return shares


def solve_for_price(cash: Floats, log_growth: Callable[[float], Floats], price: float) -> float:
    """Return the argument at which `log_growth` discounts the cash to `price`, or NaN if none does.

    `log_growth` gives the log of what a dollar grows to by each payment, and must rise with its argument.
    """
    from scipy.optimize import brentq

    def excess(argument: float) -> float:
        return log_present_value(cash, log_growth(argument)) - math.log(price)

    reach = 0.125
    while not excess(-reach) > 0 > excess(reach):
        reach *= 4
        if reach > _WIDEST:
            return math.nan
    return float(brentq(excess, -reach, reach, xtol=1e-15, maxiter=500))


def rate_for_par(cash: Floats, years: Floats) -> float:
    """Return the continuously compounded rate that discounts the cash to 1, or NaN if none does.

    The log of the value is convex in the rate, so Newton's method converges from anywhere. Every price run asks for
    this, and importing a library's solver would add a sixth to the run's time.
    """
    rate = 0.0
    while (cash > 0).any() and abs(rate) <= _WIDEST:
        step = log_present_value(cash, rate * years) / float(value_shares(cash, rate * years) @ years)
        rate += step
        if abs(step) < 1e-11:
            return rate
    return math.nan
