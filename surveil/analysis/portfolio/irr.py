"""The annual rate of return of dated cash flows."""

from math import expm1, nan

from surveil.analysis.pricing.yields import log_present_value
from surveil.core.units import Days, Floats

_WIDEST = 64.0
"""Of the log of a year's growth. No holding of a month or more gains or loses at a rate beyond this."""


def annual_irr(days: Days, cash: Floats) -> float:
    """Return the rate at which the cash is worth nothing, compounded yearly on actual/365 as a spreadsheet's XIRR is.

    Money paid out is negative. It is -1 if nothing came back, and NaN if no rate fits. Flows that change sign more
    than once, as a book's do, can fit several rates, so the search works outward from zero.
    """
    from scipy.optimize import brentq

    if not (cash < 0).any():
        return nan
    if not (cash > 0).any():
        return -1.0
    years = (days - days.min()).astype(float) / 365

    def excess(growth: float) -> float:
        return log_present_value(cash, growth * years) - log_present_value(-cash, growth * years)

    reach, side = 1 / 64, 1 if excess(0) >= 0 else -1
    while side * excess(side * reach) > 0:
        reach *= 2
        if reach > _WIDEST:
            return -1.0 if side < 0 else nan
    return expm1(brentq(excess, 0, side * reach, xtol=1e-14))
