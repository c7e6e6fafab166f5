"""Reads a scenario's monthly vector from a column of a table."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from surveil.core import limits
from surveil.core.errors import InputError
from surveil.readers.tables.table import DETECT, Column, Faults, ReadOptions, read_table

# `fractions_below` lies above the fractions that a severe stress gives, and below the usual percentages.
_CURVES = {
    "cpr": Column("", "percent", low=0, high=100, fractions_below=1),
    "cdr": Column("", "percent", low=0, high=100, fractions_below=0.15),
    "severity_pct": Column("", "percent", low=0, high=200, fractions_below=2),
    "delinquency_pct": Column("", "percent", low=0, high=100, fractions_below=0.25),
    "rate_cut_pct": Column("", "percent", low=0, high=30, fractions_below=0.05),
    "index_pct": Column("", "percent", low=-10, high=100, fractions_below=0.1),
    "timing_pct": Column("", "percent", low=0, high=100),
    "lag_months": Column("", "number", low=0, high=limits.MONTHS),
    "mean_months": Column("", "number", low=0, high=limits.MONTHS),
}
_ORDER = (
    Column("month", "integer", ("period", "months", "month number", "payment"), required=False),
    Column("date", "month", ("payment date",), required=False),
    Column("year", "text", ("quarter",), required=False),
)
_DATED = Column("date", "month", ("month", "period"))


def read_vector(
    path: Path, column: str, options: ReadOptions = DETECT, curve: str | None = None
) -> list[float]:
    """Return one value a month. Blanks may follow the last value, but not come before it.

    A `month` or `period` column must run 1, 2, 3, and a `date` column month by month. `curve` is the key of
    the scenario that the values are for, which sets their unit and range.
    """
    wanted = replace(_CURVES.get(curve or column, Column("", "percent")), name=column, blanks=True)
    frame = _read_rows(path, wanted, options)
    faults = Faults(str(path))
    if frame[column].isna().all():
        faults.add(f"{column} has no values; fill it in", frame.index[0])
        faults.raise_any()
    frame = frame.loc[: frame[column].dropna().index[-1]]
    for line in frame.index[frame[column].isna()]:
        faults.add(f"{column}: has no value; give one for every month up to the last", line)
    if len(frame) > limits.MONTHS:
        faults.add(f"{column} has {len(frame):,} values; give at most {limits.MONTHS}, one a month")
    _check_order(frame.drop(columns=column), faults)
    faults.raise_any()
    return frame[column].tolist()


def _read_rows(path: Path, wanted: Column, options: ReadOptions) -> pd.DataFrame:
    """A `month` column may hold numbers or dates."""
    try:
        return read_table(path, [wanted, *(other for other in _ORDER if other.name != wanted.name)], options)
    except InputError as as_numbers:
        try:
            return read_table(path, [wanted, _DATED], options)
        except InputError as as_dates:
            raise min(as_numbers, as_dates, key=_weight) from None


def _weight(error: InputError) -> tuple[bool, int]:
    return any(f"headed {_DATED.name}" in fault.message for fault in error.problems), len(error.problems)


def _check_order(frame: pd.DataFrame, faults: Faults) -> None:
    lines = frame.index.to_numpy()
    if "month" in frame:
        due = np.arange(1, len(frame) + 1)
        for row in np.flatnonzero(frame["month"].fillna(0).to_numpy() != due)[:1]:
            faults.add(f"month {due[row]} is due here; number the rows 1, 2, 3 without gaps", lines[row])
    elif "date" in frame:
        months = frame["date"].dt.year * 12 + frame["date"].dt.month
        for row in np.flatnonzero(np.diff(months) != 1)[:1]:
            faults.add("date: is not the month after the row above; give one row a month", lines[row + 1])
    elif "year" in frame and not frame["year"].duplicated().any() and len(frame) > 1:
        faults.add("has a row for each year or quarter; give one for each month, or write a ramp")
    elif len(frame.attrs["header"]) == 1:
        # In a file of one column, a blank row cannot be told from a missing value.
        for row in np.flatnonzero(np.diff(lines) > 1):
            faults.add("is blank; give this month's value, or remove the row", lines[row] + 1)
