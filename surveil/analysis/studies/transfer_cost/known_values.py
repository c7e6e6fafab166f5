"""The value of a series that was known on a date."""

from typing import NamedTuple

import numpy as np

from surveil.core.units import Days, Floats
from surveil.economy.series import Observations

PERIOD_LAG_DAYS, SPOT_LAG_DAYS = 60, 1
"""Assumed delays to publication: of a monthly or slower figure from its period's end, and of any other."""

_GRACE_DAYS = 7


class KnownValues(NamedTuple):
    """A series as it was known on each of some dates: NaN before it begins, and where its last value is stale."""

    values: Floats
    period_months: int
    """The months that an observation covers; 0 if it is of its own day."""
    lag_days: int


def known_on(series: Observations, dates: Days, lag_days: int | None = None) -> KnownValues:
    """Return the last value published by each date, `lag_days` after the end of the period that it covers.

    A series is monthly or slower if all its dates are first days of months, as FRED dates a period, or all
    are last days. A value is stale once two more should have followed it, and a week besides.
    """
    ends, months = series.dates.astype("datetime64[D]"), series.dates.astype("datetime64[M]")
    on_first_days = (ends == months).all()
    period = 0
    if on_first_days or (ends + 1 == months + 1).all():
        period = int(np.median(np.diff(months).astype(np.int64))) if len(months) > 1 else 1
    if on_first_days:
        ends = (months + period).astype("datetime64[D]") - 1
    if lag_days is None:
        lag_days = PERIOD_LAG_DAYS if period else SPOT_LAG_DAYS
    published = ends + lag_days
    usual_gap_days = np.median(np.diff(ends).astype(np.int64)) if len(ends) > 1 else 31 * period
    latest = np.searchsorted(published, dates, side="right") - 1
    days_old = (dates - published[latest]).astype(np.int64)
    fresh = (latest >= 0) & (days_old <= 2 * usual_gap_days + _GRACE_DAYS)
    return KnownValues(np.where(fresh, series.values[latest], np.nan), period, lag_days)
