"""Business days, payment dates and day counts."""

import functools
from datetime import date
from typing import Literal, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from surveil.core.units import Days, Floats, Ints

_Months = TypeVar("_Months", int, Ints)

Market = Literal["banks", "government securities", "London and New York"]
"""Whose business days count: the Federal Reserve's, those on which SOFR is set, or those on which LIBOR was."""

_YEARS = np.arange("1970", "2200", dtype="datetime64[Y]")


def _on_date(month: int, day: int) -> Days:
    """Return a fixed-date holiday in every year. A Sunday's moves to Monday, and a Saturday's stays."""
    days = (_YEARS.astype("datetime64[M]") + month - 1).astype("datetime64[D]") + day - 1
    return np.asarray(np.busday_offset(days, 0, roll="forward", weekmask="1111110"))


def _on_weekday(month: int, weekday: str, skip: int) -> Days:
    """Return the month's first such weekday in every year, moved by `skip` weeks."""
    firsts = (_YEARS.astype("datetime64[M]") + month - 1).astype("datetime64[D]")
    return np.asarray(np.busday_offset(firsts, skip, roll="forward", weekmask=weekday))


@functools.cache
def _federal_reserve() -> np.busdaycalendar:
    holidays = [
        _on_date(1, 1),  # New Year's Day
        _on_weekday(1, "Mon", 2),  # Martin Luther King's birthday
        _on_weekday(2, "Mon", 2),  # Washington's birthday
        _on_weekday(6, "Mon", -1),  # Memorial Day, the last Monday of May
        _on_date(6, 19)[np.datetime64("2022") <= _YEARS],  # Juneteenth
        _on_date(7, 4),  # Independence Day
        _on_weekday(9, "Mon", 0),  # Labor Day
        _on_weekday(10, "Mon", 1),  # Columbus Day
        _on_date(11, 11),  # Veterans Day
        _on_weekday(11, "Thu", 3),  # Thanksgiving
        _on_date(12, 25),  # Christmas
    ]
    return np.busdaycalendar(holidays=np.concatenate(holidays))


@functools.cache
def _calendar(market: Market) -> np.busdaycalendar:
    if market == "banks":
        return _federal_reserve()
    import pandas as pd

    sundays = pd.date_range("1970", periods=len(_YEARS), freq=pd.offsets.Easter()).to_numpy("datetime64[D]")
    christmas = _on_date(12, 25)
    if market == "government securities":
        # Unlike the banks, the bond market closes on the Friday before these when they fall on a Saturday.
        fixed = np.concatenate([_on_date(6, 19)[np.datetime64("2022") <= _YEARS], _on_date(7, 4), christmas])
        others = [np.busday_offset(fixed, 0, roll="backward")]
    else:
        others = [sundays + 1, _on_weekday(5, "Mon", 0), _on_weekday(9, "Mon", -1)]
        others += [np.busday_offset(christmas, days, roll="forward") for days in (0, 1)]
    good_friday = sundays - 2
    return np.busdaycalendar(holidays=np.concatenate([_federal_reserve().holidays, good_friday, *others]))


def monthly_dates(first: date, count: int) -> Days:
    """Return `count` dates a month apart, on the day of the month of `first`, which is at most the 28th."""
    months = np.datetime64(first, "M") + np.arange(count)
    days: Days = months.astype("datetime64[D]") + first.day - 1
    return days


def following_business_day(days: Days) -> Days:
    """Move each weekend day or Federal Reserve holiday to the next business day."""
    return np.busday_offset(days, 0, roll="forward", busdaycal=_federal_reserve())


def business_days_before(days: Days, count: int, market: Market = "banks") -> Days:
    """Step back `count` of a market's business days. A weekend day or holiday counts from the next business day."""
    return np.busday_offset(days, -count, roll="forward", busdaycal=_calendar(market))


def month_number(day: date) -> int:
    """Count months from January 1970, as numpy's datetime64[M] does."""
    return (day.year - 1970) * 12 + day.month - 1


def month_numbers(days: ArrayLike) -> Ints:
    """Like `month_number`, for an array or a column of dates. The entry of a missing date means nothing."""
    return np.asarray(days).astype("datetime64[M]").astype(np.int64)


def year_of(month: _Months) -> _Months:
    """Return the calendar year of a month, or of each of an array of months, counted as `month_number` does."""
    return 1970 + month // 12


def days_between(start: date, days: Days) -> Ints:
    """Actual days from `start` to each of `days`."""
    return np.asarray(days.astype("datetime64[D]") - np.datetime64(start, "D"), dtype=np.int64)


def years_30_360(start: date, days: Days) -> Floats:
    """Years from `start` to each of `days` on the 30/360 bond basis.

    A start on the 31st counts as the 30th. An end on the 31st does so only if the start is the 30th or 31st.
    """
    months = days.astype("datetime64[M]")
    start_day = min(start.day, 30)
    end_day = (days.astype("datetime64[D]") - months).astype(np.int64) + 1
    end_day = np.minimum(end_day, 30) if start_day == 30 else end_day
    return np.asarray(((months.astype(np.int64) - month_number(start)) * 30 + end_day - start_day) / 360)
