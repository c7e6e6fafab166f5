"""Puts a curve's rows in time, by their dates or their numbers. Tables and pandas Series obey the same rules."""

import re
from typing import Any, get_args

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from surveil.core.dates import Market, business_days_before, following_business_day
from surveil.core.notes import Note
from surveil.core.remarks import remark
from surveil.core.units import Days, Floats
from surveil.readers.raw.days import parse_day
from surveil.readers.raw.text import folded
from surveil.terms.scenario.curves import DateMeaning
from surveil.terms.scenario.named_curves import ROLE_OF_KEY

NOT_MONTHLY = (
    "the Series' index does not run month by month; give one value a month, or .tolist() to take the values as "
    "they come, or {'ramp': series} if the index holds month numbers"
)
_MEANINGS: dict[DateMeaning, tuple[str, ...]] = {
    "payment": ("pay", "distribution"),
    "calendar": ("fixing", "reset", "determination", "collection", "activity"),
}
_STARTS = re.compile(r"(accrual|interest|period|coupon)*(start|begin)(date)?")
"""Headers, folded, of the first days of interest periods. Each period's rate is fixed two business days earlier."""
_PAYMENT_DAY = 25


class OutOfOrderError(ValueError):
    """The row at `position` cannot be placed in time."""

    def __init__(self, why: str, position: int) -> None:
        super().__init__(why)
        self.position = int(position)


def meaning_of(header: object) -> DateMeaning | None:
    """Return what the header of some dates says that they are, if it does."""
    words = folded(str(header))
    return next(
        (meaning for meaning, signs in _MEANINGS.items() if any(sign in words for sign in signs)), None
    )


def first_break(months: ArrayLike) -> int | None:
    """Return the position of the first month that is not the one after the month before it."""
    breaks = np.flatnonzero(np.diff(np.asarray(months).astype(np.int64)) != 1)
    return int(breaks[0]) + 1 if len(breaks) else None


def dated_curve(
    days: Days, values: Floats, key: str, header: object, is_numbered: bool = False
) -> dict[str, Any] | list[float]:
    """Return dated rows, in any order, as a scenario holds them under `key`. A row whose value is NaN is not one.

    The index may have any dates. All else needs a row a month, since a quarter's or a year's figure does not say
    whether it is of the period's start, its end or the whole of it. Raises OutOfOrderError.
    `is_numbered` says that the rows also have the numbers of payments or periods.
    """
    role, meaning = ROLE_OF_KEY.get(key), meaning_of(header)
    rows = np.flatnonzero(~np.isnan(values))
    for row in rows[np.isnat(days[rows])]:
        raise OutOfOrderError("has a value and no date; give the date", row)
    rows = rows[np.argsort(days[rows], kind="stable")]
    is_index = role is not None and role.kind == "index"
    if is_index and not meaning and _STARTS.fullmatch(folded(str(header))):
        days = days.copy()
        # The deal's own market is not known here, and the earliest of their fixings serves them all.
        days[rows] = np.min([business_days_before(days[rows], 2, each) for each in get_args(Market)], axis=0)
    elif (
        role
        and not meaning
        and (is_numbered if is_index else role.kind == "pool")
        and _are_payments(days[rows])
    ):
        meaning = "payment"
    is_daily = is_index and meaning != "payment"
    when = days[rows].astype("datetime64[D]" if is_daily else "datetime64[M]")
    for at in np.flatnonzero(when[1:] == when[:-1]):
        advice = "keep one row" if is_daily else "give one row a month"
        raise OutOfOrderError(f"{when[at]} is given twice; {advice}", rows[at + 1])
    if not is_index and (gap := first_break(when)):
        why = f"does not run month by month: {when[gap - 1] + 1} has no value; give one row a month"
        raise OutOfOrderError(why, rows[gap])
    if role is None:
        text = "The dates beside the timing of defaults are not used: its periods count from the start of a projection."
        remark(Note("undated-timing", text))
        return list(values[rows].tolist())
    if len(rows) and (blanks := np.count_nonzero(np.isnan(values[rows.min() : rows.max()]))):
        text = (
            f"The {role.words} curve has no value on {blanks:,} of its rows; the row before stays in force."
        )
        remark(Note("blank-rows", text))
    if len(rows) and (early := np.count_nonzero(np.isnan(values) & (days < days[rows[0]]))):
        text = f"The {role.words} curve has no value on {early:,} of its rows before {when[0]}, so it starts there."
        remark(Note("blank-rows", text))
    curve: dict[str, Any] = {"dated": dict(zip(map(str, when), values[rows].tolist(), strict=True))}
    return curve | {"by": meaning} if meaning else curve


def _are_payments(days: Days) -> bool:
    """Whether these are a deal's payment dates: one a month, on the 25th or the business day after it."""
    months = days.astype("datetime64[M]")
    due = months.astype("datetime64[D]") + _PAYMENT_DAY - 1
    is_monthly = len(days) > 1 and first_break(months) is None
    return is_monthly and bool(((days == due) | (days == following_business_day(due))).all())


def series_curve(series: pd.Series, key: str) -> dict[str, Any] | list[float] | None:
    """Return a Series of numbers as a dated curve, or None if its index holds no dates. See `dated_curve`."""
    if not pd.api.types.is_numeric_dtype(series) or (days := _days_of(series.index)) is None:
        return None
    # By way of text, a 32-bit 6.1 stays 6.1.
    values = pd.to_numeric(series.astype(str), errors="coerce").to_numpy(dtype=float)
    return dated_curve(days, values, key, series.index.name)


def runs_month_by_month(index: "pd.Index[Any]") -> bool:
    """Whether a Series can be read as one value a month, in order. Years, quarters and gaps cannot."""
    if isinstance(index, pd.DatetimeIndex | pd.PeriodIndex):
        return first_break(index.year * 12 + index.month) is None
    if index.inferred_type != "integer" or str(index.name).lower() in ("year", "quarter"):
        return False
    is_years = len(index) > 0 and 1900 <= index[0] <= 2200
    return first_break(index) is None and not is_years


def _days_of(index: "pd.Index[Any]") -> Days | None:
    if isinstance(index, pd.PeriodIndex):
        index = index.start_time
    if isinstance(index, pd.DatetimeIndex):
        return np.asarray(index.tz_localize(None).to_numpy().astype("datetime64[D]"))
    if index.empty or index.inferred_type not in ("date", "datetime", "string", "integer"):
        return None
    days = [parse_day(str(label), "mdy") for label in index]
    if None in days or days != [parse_day(str(label), "dmy") for label in index]:
        return None
    return np.array(days, dtype="datetime64[D]")
