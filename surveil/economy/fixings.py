"""The level of SOFR or LIBOR on a given day, from the loaded series or else from the nearest stand-in."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from surveil.core.dates import business_days_before, month_numbers
from surveil.core.units import Days
from surveil.economy.catalog import BILLS, LIBOR, SOFR, SOFR_AVERAGE
from surveil.economy.series import Observations, SeriesSet, monthly_means
from surveil.economy.shipped import shipped_series

_AVERAGED_DAYS = 30
_STALE_DAYS = 35
"""A value from further before the day than this says less than the month's mean bill rate does."""
_LONGEST_BREAK = 7
_DAY_OF_MOURNING = np.datetime64("2018-12-05")
"""The bond market closed for President Bush's funeral, and no SOFR was set."""


class Fixing(NamedTuple):
    """An index's level for one day, in percent."""

    pct: float
    series: str | None
    """The loaded series that gave it. None is the shipped bill rate."""
    day: np.datetime64 | None = None
    """The day that the level is of. None for a month's mean."""
    is_actual: bool = False
    """Whether it is the index itself, on the very day."""
    held_from: np.datetime64 | None = None
    """The month that the level is of, if every series ends well before the day and so the last value is held."""


def fixing_on(day: np.datetime64, on_libor: bool, loaded: SeriesSet) -> Fixing:
    """Return one-month LIBOR or 30-day average SOFR on `day`.

    Failing that, the stand-in is its latest value in the five weeks before; then the month before's mean SOFR; and
    then that month's three-month bill rate. Past the end of them all, the one that ends last is held.
    """
    earlier = [found for find in _finders(on_libor, loaded) if (found := find(day))]
    latest = max(earlier, key=lambda found: (found.is_actual, found.day), default=None)
    if latest and latest.day and day - latest.day <= _STALE_DAYS:
        return latest
    month = month_numbers(day) - 1
    for name in (SOFR_AVERAGE, SOFR, BILLS):
        if name in loaded and month in (means := monthly_means(loaded[name])).months:
            return Fixing(round(float(means.at(month)), 5), name)
    bills, source = monthly_means(shipped_series()[BILLS].observations), None
    if BILLS in loaded and bills.months[-1] <= month_numbers(loaded[BILLS].dates[-1]) < month:
        bills, source = monthly_means(loaded[BILLS]), BILLS
    if latest and latest.day and month_numbers(latest.day) >= bills.months[-1] < month:
        return latest._replace(held_from=latest.day.astype("datetime64[M]"))
    ended = np.datetime64(int(bills.months[-1]), "M")
    return Fixing(
        round(float(bills.at(month)), 5), source, held_from=ended if month > bills.months[-1] else None
    )


def _finders(on_libor: bool, loaded: SeriesSet) -> Iterator[Callable[[np.datetime64], Fixing | None]]:
    """The published average comes first, so that it wins a tie with the one compounded here."""
    name = LIBOR if on_libor else SOFR_AVERAGE
    if name in loaded:
        yield partial(_published, name, loaded[name])
    if not on_libor and SOFR in loaded:
        yield partial(compounded_sofr, loaded[SOFR])


def _published(name: str, series: Observations, day: np.datetime64) -> Fixing | None:
    at = int(np.searchsorted(series.dates, day, side="right")) - 1
    if at < 0:
        return None
    return Fixing(float(series.values[at]), name, series.dates[at], bool(series.dates[at] == day))


def compounded_sofr(daily: Observations, day: np.datetime64) -> Fixing | None:
    """Return the 30-day average that the New York Fed publishes on `day`, or the latest that `daily` can give.

    Each business day's rate earns simple interest, actual/360, until the next. The 30 calendar days before `day`
    are compounded, and any at their start that are not business days earn the rate of the business day before.
    """
    known = int(np.searchsorted(daily.dates, day))
    if not known:
        return None
    following = business_days_before(daily.dates[known - 1 : known], -1, "government securities")[0]
    end = min(day, following)
    first = int(np.searchsorted(daily.dates, end - _AVERAGED_DAYS, side="right")) - 1
    if first < 0:
        return None
    dates: Days = np.append(daily.dates[first:known], end)
    if np.diff(dates).max() > _LONGEST_BREAK:
        return None
    days = np.diff(np.maximum(dates, end - _AVERAGED_DAYS)).astype(np.int64)
    growth = np.prod(1 + daily.values[first:known] / 100 * days / 360)
    before = business_days_before(dates[1:], 1, "government securities")
    is_whole = ((before <= dates[:-1]) | (before == _DAY_OF_MOURNING)).all()
    pct = round(float(100 * (growth - 1) * 360 / _AVERAGED_DAYS), 5)
    return Fixing(pct, SOFR, end, bool(is_whole and end == day))
