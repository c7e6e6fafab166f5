"""Reads economic series in the layouts of FRED: its downloads, ALFRED's vintages, and its API's table."""

import re
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from surveil.core.notes import Note
from surveil.core.remarks import remark
from surveil.economy.catalog import SOFR, known_as
from surveil.economy.series import Observations
from surveil.readers.raw.faults import quoted, refusal
from surveil.readers.raw.sources import Given, Source
from surveil.readers.raw.text import folded
from surveil.readers.series.values import read_figures
from surveil.readers.tables.columns import match_header, unmatched
from surveil.readers.tables.table import DETECT, Column, ReadOptions, read_header

NAME = re.compile(r"[A-Z0-9][A-Z0-9_]{1,63}")
"""What FRED's name for a series can be."""

COLUMNS = (
    Column("date", "date", ("observation_date", "period_start_date", "month")),
    Column("series", "text", ("series_id",), required=False, blanks=False, names_series=True),
    Column("source", "text", required=False),
    # The API writes these two dates for "since ever" and "until further notice".
    Column("realtime_start", "date", ("realtime_start_date",), required=False, missing=("1776-07-04",)),
    Column("realtime_end", "text", ("realtime_end_date",), required=False),
)
_VALUE = Column("value", "percent", blanks=True)
_UNNAMED = ("VALUE", "VALUES")


def is_series_header(header: Sequence[str]) -> bool:
    """Whether a table holds series: dates and then columns under FRED's names, or `value` and perhaps `series`."""
    keys, names = match_header(header, COLUMNS), list(unmatched(header, COLUMNS).values())
    if "date" not in keys or not names:
        return False
    dated_by = folded(header[keys["date"][0]])
    if dated_by == "month":  # Beside a month, SOFR is a deal's reported index.
        return all(known_as(name.upper()) and name.upper() != SOFR for name in names)
    if dated_by != "date" or "realtime_start" in keys:
        return True
    if "series" in keys:
        return any(name.upper() in _UNNAMED for name in names)
    # A table of reported months may have a date too, but its headers are words and not codes.
    return all(NAME.fullmatch(name) or name.upper() in _UNNAMED or known_as(name.upper()) for name in names)


def read_series(source: Source, options: ReadOptions = DETECT) -> dict[str, Observations]:
    """Return each series of a table by name, in date order and without its blanks.

    A column is named by its header. One headed `value` is named by the column `series` or `series_id`, or else by
    the file. Of several vintages of one date, the latest counts.
    """
    # Where each row names its series, `value` is the only column of figures, and any other is a remark.
    long_form = (*COLUMNS, _VALUE)
    if {"series", "value"} <= match_header(read_header(source, COLUMNS, options), long_form).keys():
        figures = read_figures(source, long_form, options)
    else:
        figures = read_figures(source, COLUMNS, options, others=replace(_VALUE, name=""))
    frame, faults = _latest_vintages(figures.written, source), figures.faults
    headers = frame.columns.difference([column.name for column in COLUMNS], sort=False)
    if headers.empty:
        faults.add("has dates but no series; add a column headed by its FRED name, such as UNRATE")
    found = {}
    for header in headers:
        names, place = _names_of(header, frame, source)
        for name, rows in frame.groupby(pd.Series(names, frame.index).str.upper()):
            if NAME.fullmatch(str(name)):
                found[str(name)] = figures.series(str(name), header, rows)
            else:
                faults.add(
                    f"{quoted(name)} is not a FRED name; rename {place} for its series, such as UNRATE"
                )
    faults.raise_any()
    return found


def _latest_vintages(frame: pd.DataFrame, source: Source) -> pd.DataFrame:
    """Keep each date's most recently published rows. Two of one vintage both stay, to be refused."""
    if "realtime_start" not in frame:
        return frame
    keys = [frame["date"], *([frame["series"].str.upper()] if "series" in frame else [])]
    is_revised = frame["realtime_start"].groupby(keys).rank("min", ascending=False, na_option="bottom") > 1
    if is_revised.any():
        text = f"{source.name}: each date's latest vintage is read; earlier ones, not read: {is_revised.sum():,}."
        remark(Note(f"vintages of {source.name}", text))
    return frame[~is_revised]


def _names_of(header: str, frame: pd.DataFrame, source: Source) -> tuple[str | pd.Series, str]:
    """Return the series that a column holds, or that each of its rows does, and what gives that name."""
    if header.upper() not in _UNNAMED:
        if "series" in frame:
            raise refusal(
                f"has a column of series, so head the figures `value`, not {quoted(header)}", source
            )
        return header, "the column"
    if "series" in frame:
        return frame["series"], "it"
    if isinstance(source, Given):
        raise refusal(f"{header} is no series' name; head the column with one, such as UNRATE", source)
    return name_of_file(source.name), "the file"


def name_of_file(name: str) -> str:
    """Return the series that a file is named for. A browser saves a second download as `UNRATE (1).csv`."""
    return re.split(r"\.| ?\(", name)[0]
