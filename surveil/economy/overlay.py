"""Lays a series' downloads one over another, so that a later one replaces what it covers and nothing else.

A monthly value covers its month, whichever day it is dated. Daily and weekly values cover the days from the first to
the last of each unbroken run, so a short update leaves the rest of its month alone. A month never holds both a
monthly value and daily ones, which would be averaged together.
"""

from collections.abc import Iterable
from typing import NamedTuple, Self

import numpy as np

from surveil.core.dates import month_numbers
from surveil.core.units import Bools, Days, Ints
from surveil.economy.catalog import is_finer, known_as
from surveil.economy.series import Observations, monthly_means

# In days. The last business days of January and February can be 25 apart, and a weekly series may skip a week.
_MONTH_APART, _LONGEST_BREAK, _WEEK_APART = 25, 15, 5


class SeriesLayer(NamedTuple):
    """One download of a series, under the name that it was loaded as."""

    name: str
    series: Observations
    is_monthly: bool
    """Whether each value stands for a month or more, and not for a day or a week."""

    @classmethod
    def of(cls, name: str, series: Observations) -> Self:
        return cls(name, series, _is_monthly(name, series.dates))


class Overlaid(NamedTuple):
    """What is left of some layers."""

    series: Observations
    is_monthly: Bools
    """For each value, as in `SeriesLayer`."""


def overlay(layers: Iterable[SeriesLayer]) -> Overlaid:
    """Lay the downloads down in order."""
    dates, values, monthly = np.array([], "datetime64[D]"), np.array([]), np.array([], np.bool_)
    for layer in layers:
        kept = ~covered_by(layer, dates, monthly)
        dates = np.append(dates[kept], layer.series.dates)
        values = np.append(values[kept], layer.series.values)
        monthly = np.append(monthly[kept], np.full(len(layer.series.dates), layer.is_monthly))
    order = np.argsort(dates)
    return Overlaid(Observations(dates[order], values[order]), monthly[order])


def series_named(name: str, layers: list[SeriesLayer]) -> Observations:
    """Return the series that the layers make. A monthly one stays monthly when its daily form is among them."""
    series = overlay(layers).series
    if is_finer(name) or not any(is_finer(layer.name) for layer in layers):
        return series
    months, means = monthly_means(series)
    return Observations(months.astype("datetime64[M]").astype("datetime64[D]"), means)


def covered_by(layer: SeriesLayer, dates: Days, is_monthly: Bools) -> Bools:
    """Mark the earlier values that a layer replaces."""
    own = layer.series.dates
    in_its_months = np.isin(month_numbers(dates), months_covered(own))
    if layer.is_monthly:
        return in_its_months
    gaps = np.diff(own).astype(np.int64)
    breaks = gaps > _LONGEST_BREAK
    firsts, lasts = own[np.append(True, breaks)], own[np.append(breaks, True)]
    if not breaks.all() and np.median(gaps[~breaks]) >= _WEEK_APART:
        # A weekly series has no more to say of the days before a month's first value, or after its last.
        firsts = np.where(firsts - _month_start(firsts) < 7, _month_start(firsts), firsts)
        lasts = np.where(_month_start(lasts, 1) - lasts <= 7, _month_start(lasts, 1) - 1, lasts)
    in_a_run = np.searchsorted(firsts, dates, side="right") > np.searchsorted(lasts, dates, side="left")
    return np.where(is_monthly, in_its_months, in_a_run)


def months_covered(dates: Days) -> Ints:
    """Return the months that have a value, or all those of a quarterly or yearly series' calendar periods."""
    months = np.unique(month_numbers(dates))
    for period in (3, 12):
        if len(dates) == len(months) > 2 and (np.diff(months) == period).all():
            return np.arange(months[0] // period * period, (months[-1] // period + 1) * period)
    return months


def _is_monthly(name: str, dates: Days) -> bool:
    """The dates decide where they can. A few scattered values are of the frequency that the series is published at."""
    if (np.diff(dates) < _MONTH_APART).any():
        return False
    known, on_first = known_as(name), dates == _month_start(dates)
    if known is None:
        return len(dates) > 1 or bool(on_first.all())
    if known.weekdays is None:
        return True
    if len(dates) > 1:
        return bool(on_first.all() or (_month_start(dates, 1) - dates <= 4).all())
    at_an_end = on_first | (dates == _month_start(dates, 1) - 1)
    return bool((at_an_end & ~np.is_busday(dates, weekmask=known.weekdays)).all())


def _month_start(days: Days, later: int = 0) -> Days:
    return np.asarray(days.astype("datetime64[M]") + later, "datetime64[D]")
