"""Prepayment rates over loans' past lives, for seasoning them and for fitting the S-curves."""

import numpy as np

from surveil.core.units import Floats, Ints
from surveil.models.household.parameters import SCurves


def past_rates(curves: SCurves, rate: Floats, made: Ints, market: Floats, months: int) -> Floats:
    """Return equation 27's monthly rates at ages 1 to `months`, shape (months, cohorts).

    `curves` has an entry for each cohort, or one for all. `rate` is the note rate less the curve's midpoint.
    A cohort was made in entry `made` of `market`, the mortgage rate, and each month reacts to the month
    before. The share prepaid in equation 41 is the one that these rates imply, and a negative slope counts as 0.
    """
    rates, unprepaid = np.empty((months, len(rate))), np.ones(len(rate))
    for month in range(months):
        slope = curves.slope + curves.slope_per_month * (month + 1)
        slope = slope + curves.slope_per_prepaid * (1 - unprepaid)
        incentive = rate - market.take(made + month, mode="clip")
        # The logistic function by way of tanh, which cannot overflow.
        rates[month] = curves.ceiling * (1 + np.tanh(np.maximum(slope, 0) * incentive / 2)) / 2
        unprepaid *= 1 - rates[month]
    return rates
