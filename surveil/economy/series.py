"""An economic time series, as published."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from surveil.core.dates import month_numbers
from surveil.core.units import Days, Floats, Ints


class Observations(NamedTuple):
    """A series: dates in rising order, each with a value in the publisher's unit. Missing values are left out."""

    dates: Days
    values: Floats


SeriesSet = Mapping[str, Observations]
"""Series by their FRED names, such as UNRATE."""


class Monthly(NamedTuple):
    """A series in its publisher's unit. Months count from January 1970, and may have gaps."""

    months: Ints
    values: Floats

    def at(self, months: Ints) -> Floats:
        """Interpolate across gaps, and hold the first and last values beyond the ends."""
        return np.asarray(np.interp(months, self.months, self.values))


def monthly_means(observations: Observations) -> Monthly:
    """Average daily or weekly observations within each month."""
    months, which = np.unique(month_numbers(observations.dates), return_inverse=True)
    return Monthly(months, np.bincount(which, observations.values) / np.bincount(which))
