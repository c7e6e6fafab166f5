"""Federal Reserve business days, payment dates and day counts."""

import functools
from datetime import date
from typing import TypeVar

import numpy as np

from surveil.core.units import Days, Floats, Ints

_Months = TypeVar("_Months", int, Ints)

_YEARS = np.arange("1970", "2200", dtype="datetime64[Y]")


def _on_date(month: int, day: int) -> Days:
    """A fixed-date holiday. The Federal Reserve moves a Sunday's to Monday and leaves a Saturday's alone."""
    days = (_YEARS.astype("datetime64[M]") + month - 1).astype("datetime64[D]") + day - 1
    return np.asarray(np.busday_offset(days, 0, roll="forward", weekmask="1111110"))


def _on_weekday(month: int, weekday: str, skip: int) -> Days:
    """The month's first such weekday, moved by `skip` weeks."""
    firsts = (_YEARS.astype("datetime64[M]") + month - 1).astype("datetime64[D]")
    return np.asarray(np.busday_offset(firsts, skip, roll="forward", weekmask=weekday))


@functools.cache
def _federal_reserve() -> np.busdaycalendar:
    holidays = [
        _on_date(1, 1),
        _on_weekday(1, "Mon", 2),
        _on_weekday(2, "Mon", 2),
        _on_weekday(6, "Mon", -1),
        _on_date(6, 19)[np.datetime64("2022") <= _YEARS],
        _on_date(7, 4),
        _on_weekday(9, "Mon", 0),
        _on_weekday(10, "Mon", 1),
        _on_date(11, 11),
        _on_weekday(11, "Thu", 3),
        _on_date(12, 25),
    ]
    return np.busdaycalendar(holidays=np.concatenate(holidays))


def monthly_dates(first: date, count: int) -> Days:
    """Return `count` dates a month apart, on the day of the month of `first`, which is at most the 28th."""
    months = np.datetime64(first, "M") + np.arange(count)
    days: Days = months.astype("datetime64[D]") + first.day - 1
    return days


def following_business_day(days: Days) -> Days:
    """Move each weekend day or Federal Reserve holiday to the next business day."""
    return np.busday_offset(days, 0, roll="forward", busdaycal=_federal_reserve())


def business_days_before(days: Days, count: int) -> Days:
    """Step back `count` Federal Reserve business days."""
    return np.busday_offset(days, -count, roll="forward", busdaycal=_federal_reserve())


def month_number(day: date) -> int:
    """Count months from January 1970, as numpy's datetime64[M] does."""
    return (day.year - 1970) * 12 + day.month - 1


def year_of(month: _Months) -> _Months:
    """Return the calendar year of a month, or of each of an array of months, counted as `month_number` does."""
    return 1970 + month // 12


def days_between(start: date, days: Days) -> Ints:
    """Actual days from `start` to each of `days`."""
    return np.asarray(days.astype("datetime64[D]") - np.datetime64(start, "D"), dtype=np.int64)


def years_30_360(start: date, days: Days) -> Floats:
    """Years from `start` to each of `days` on the 30/360 bond basis."""
    months = days.astype("datetime64[M]")
    first = min(start.day, 30)
    last = (days.astype("datetime64[D]") - months).astype(np.int64) + 1
    last = np.minimum(last, 30) if first == 30 else last
    return np.asarray(((months.astype(np.int64) - month_number(start)) * 30 + last - first) / 360)
