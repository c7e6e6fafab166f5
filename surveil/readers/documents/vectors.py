"""Reads a scenario's monthly vector from a column of a table."""

from dataclasses import replace

import numpy as np
import pandas as pd

from surveil.core import limits
from surveil.core.errors import InputError
from surveil.readers.raw.faults import refusal
from surveil.readers.raw.sources import Source
from surveil.readers.tables.columns import match_header
from surveil.readers.tables.table import DETECT, Column, Faults, ReadOptions, read_header, read_table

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
    source: Source, column: str, options: ReadOptions = DETECT, curve: str | None = None
) -> list[float]:
    """Return one value a month. Blanks may follow the last value, but not come before it.

    A `month` or `period` column must run 1, 2, 3, and a `date` column month by month. `curve` is the key of
    the scenario that the values are for, which sets their unit and range.
    """
    wanted = replace(_CURVES.get(curve or column, Column("", "percent")), name=column, blanks=True)
    frame = _read_rows(source, wanted, options)
    faults = Faults(str(source))
    if frame[column].isna().all():
        raise refusal(f"{column} has no values; fill it in", source, int(frame.index[0]))
    frame = frame.loc[: frame[column].dropna().index[-1]]
    for line in frame.index[frame[column].isna()]:
        faults.add(f"{column}: has no value; give one for every month up to the last", line)
    if len(frame) > limits.MONTHS:
        faults.add(f"{column} has {len(frame):,} values; give at most {limits.MONTHS}, one a month")
    _check_order(frame.drop(columns=column), faults)
    faults.raise_any()
    return frame[column].tolist()


def _read_rows(source: Source, wanted: Column, options: ReadOptions) -> pd.DataFrame:
    """A `month` column may hold numbers or dates. If it reads as neither, the likelier reading's faults count."""
    try:
        return read_table(source, [wanted, *(each for each in _ORDER if each.name != wanted.name)], options)
    except InputError as as_numbers:
        try:
            return read_table(source, [wanted, _DATED], options)
        except InputError as as_dates:
            header = read_header(
                source, [replace(each, required=False) for each in (wanted, _DATED)], options
            )
            is_dated = match_header(header, [_DATED]) and len(as_dates.problems) < len(as_numbers.problems)
            raise (as_dates if is_dated else as_numbers) from None


def _check_order(frame: pd.DataFrame, faults: Faults) -> None:
    """Report the first row that is not the month after the one above, as far as the other columns show."""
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
