"""An economic time series, as published."""

from collections.abc import Mapping
from typing import NamedTuple

from surveil.core.units import Days, Floats


class Observations(NamedTuple):
    """A series: dates in rising order, each with a value in the publisher's unit. Missing values are left out."""

    dates: Days
    values: Floats


SeriesSet = Mapping[str, Observations]
"""Series by their FRED names, such as UNRATE."""
