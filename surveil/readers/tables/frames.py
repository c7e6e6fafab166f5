"""Takes the cells of a table from a DataFrame, which is then checked as the CSV with those columns would be."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from surveil.readers.raw.faults import LABELS_LINE, Faults, check_row_count, refusal
from surveil.readers.raw.sources import Given
from surveil.readers.raw.text import plain_letters
from surveil.readers.tables.columns import Column
from surveil.readers.tables.header_row import find_header
from surveil.readers.tables.layout import Grid, choose_columns, split_columns

_CHUNK_CELLS = 200_000


def read_frame(given: Given, columns: Sequence[Column], others: Column | None, faults: Faults) -> Grid:
    """Read the wanted columns, with rows numbered by position from 0.

    The header is the column labels, unless a row fits better, as when pandas read a file that has a title.
    """
    frame = frame_of(given)
    check_row_count(len(frame), faults.file)
    frame = _with_index_as_columns(frame)
    labels = [str(plain_cell(label)) for label in frame.columns]
    header = find_header(chain([(LABELS_LINE, labels)], enumerate(frame_rows(frame, plain_cell))), columns)
    chosen = choose_columns(header, columns, others, faults)
    if not header.matches:
        faults.raise_any()
    found = split_columns(enumerate(frame_rows(frame, plain_cell)), header, chosen, "object", faults)
    return Grid(header, found, delimiter=",")


def frame_of(given: Given) -> pd.DataFrame:
    """Return the caller's own frame, which nothing may change, or refuse a value that is no flat table."""
    if not isinstance(given.value, pd.DataFrame):
        raise refusal(f"is a {type(given.value).__name__}; give this table as a DataFrame or a file", given)
    if given.value.columns.nlevels > 1:
        raise refusal("has a MultiIndex for its columns; give each column one name", given)
    return given.value


def frame_rows(frame: pd.DataFrame, convert: Callable[[Any], Any]) -> Iterator[tuple[Any, ...]]:
    """Yield each row with `convert` applied to its cells, a chunk at a time so that memory stays small."""
    size = _CHUNK_CELLS // (frame.shape[1] + 1) + 1
    for start in range(0, len(frame), size):
        chunk = frame.iloc[start : start + size]
        yield from zip(*(_converted(column, convert) for _, column in chunk.items()), strict=True)


def plain_cell(value: Any) -> str | int | float:
    """Return a value as a spreadsheet would hold it: a number, text, a date in ISO form, or "" for a blank."""
    if isinstance(value, str):
        return plain_letters(value)
    if pd.isna(value) is True:
        return ""
    if isinstance(value, bool | np.bool_):
        return str(value).upper()
    if isinstance(value, int | np.integer) and not isinstance(value, np.timedelta64):
        return int(value)
    if isinstance(value, float | np.floating | Decimal):
        return float(str(value))  # By way of text, a 32-bit 6.1 stays 6.1.
    if isinstance(value, pd.Period):
        value = value.start_time
    return str(value)[:10] if isinstance(value, date | np.datetime64) else str(value)


def _converted(column: pd.Series, convert: Callable[[Any], Any]) -> list[Any]:
    """Convert each distinct value once, except among objects, where True equals 1 and a list has no hash."""
    if column.dtype == object or (isinstance(column.dtype, pd.ArrowDtype) and column.dtype.kind == "O"):
        return [convert(value) for value in column]
    codes, distinct = column.factorize()
    # A missing value has the code -1, which picks the last entry.
    converted = [*map(convert, np.asarray(distinct)), ""]
    return [converted[code] for code in codes.tolist()]


def _with_index_as_columns(frame: pd.DataFrame) -> pd.DataFrame:
    """Put the index in front of the columns, apart from levels that only number the rows or repeat a column."""
    widened = frame.reset_index(drop=True)
    for level in reversed(range(frame.index.nlevels)):
        values = frame.index.get_level_values(level)
        label = values.name
        if label is None and values.inferred_type in ("datetime64", "datetime", "date", "period"):
            label = "date"
        is_repeated = label in frame.columns and (
            values.name is None or values.equals(pd.Index(frame.loc[:, [label]].iloc[:, 0]))
        )
        if not is_repeated and (label is not None or values.dtype.kind == "O"):
            widened.insert(0, "" if label is None else label, values, allow_duplicates=True)
    return widened
