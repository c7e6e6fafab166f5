"""A stand-in for a deal's index in past months that report none."""

import numpy as np

from surveil.core.units import Floats, Ints
from surveil.economy.history import monthly_means
from surveil.economy.series import SeriesSet
from surveil.economy.shipped import shipped_series

_BILLS = "TB3MS"
_CLOSER = {"SOFR": ("SOFR", "SOFR30DAYAVG"), "LIBOR": ("SOFR", "SOFR30DAYAVG", "USD1MTD156N")}
"""The series that may stand for each index, from the furthest to the closest."""


def past_index(name: str, loaded: SeriesSet, months: Ints) -> Floats:
    """Return each month's mean, in percent, of the closest series that covers it.

    That is a loaded series of the index itself, or else the three-month bill rate, held at its last value.
    """
    level = monthly_means(shipped_series()[_BILLS].observations).at(months)
    for series in (monthly_means(loaded[key]) for key in (_BILLS, *_CLOSER.get(name, ())) if key in loaded):
        covered = (series.months[0] <= months) & (months <= series.months[-1])
        level = np.where(covered, series.at(months), level)
    return level
