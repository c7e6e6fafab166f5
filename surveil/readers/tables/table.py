"""Reads a table with a header, from a DataFrame or from delimited text, Excel or Parquet, plain or compressed.

For example:

    COLUMNS = (Column("date", "date", ("observation_date",)), Column("rate", "percent", low=0, high=30))
    frame = read_table(source, COLUMNS, options)
"""

import re
from collections.abc import Sequence

import pandas as pd

from surveil.core import limits
from surveil.core.errors import Problem
from surveil.readers.raw.archives import ZIP, unpack
from surveil.readers.raw.faults import Faults, refusal
from surveil.readers.raw.options import DETECT, ReadOptions
from surveil.readers.raw.sources import Given, Source
from surveil.readers.raw.text import decode, read_bytes
from surveil.readers.tables.cells import distinct, read_texts
from surveil.readers.tables.columns import DATE_KINDS, Column, unmatched
from surveil.readers.tables.date_columns import read_dates
from surveil.readers.tables.delimited import read_delimited
from surveil.readers.tables.frames import read_frame
from surveil.readers.tables.layout import LABELS, Grid
from surveil.readers.tables.number_columns import read_numbers
from surveil.readers.tables.strays import without_row_numbers, without_second_header
from surveil.readers.tables.totals import without_totals
from surveil.readers.tables.unread import Accounted, remark_unread

__all__ = [
    "DETECT",
    "Column",
    "Faults",
    "ReadOptions",
    "read_banded",
    "read_cells",
    "read_header",
    "read_table",
]

_PARQUET = b"PAR1"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def read_table(
    source: Source,
    columns: Sequence[Column],
    options: ReadOptions = DETECT,
    *,
    others: Column | None = None,
    set_aside: list[Problem] | None = None,
    accounted: Accounted = (),
    keeps_rows: bool = False,
) -> pd.DataFrame:
    """Return a table's rows, typed as `columns` declare, or raise one InputError with all its faults.

    Rows of totals are left out, with a remark. The frame has at least one row.
    Its index, `line`, is each row's line in the file or position in the DataFrame.
    It has the declared columns that the table has, under their declared names. Other columns are not read, unless
    `others` says how; they then follow under their own headers. `frame.attrs["header"]` lists the table's
    headers, and `frame.attrs["unread"]` those not read. A reader reports its own checks on rows with `Faults`.

    Given an empty list as `set_aside`, a row with a fault of its own is left out, and the fault is put in the list.
    A fault of the whole table is still raised, as are those of the rows if none is left. With `keeps_rows` such a
    row stays, for a caller that wants its other cells and will pass over each one that has a `CellProblem`.

    The user is told of the columns, the rows of figures and the sheets that no reading of the source has used.
    `accounted` lists headers that need no remark; "all" means that the caller speaks of unread columns itself.
    """
    frame, grid = _read_typed(source, columns, options, others, set_aside, keeps_rows)
    remark_unread(source, grid, frame.attrs["unread"], accounted)
    return frame


def _read_typed(
    source: Source,
    columns: Sequence[Column],
    options: ReadOptions,
    others: Column | None,
    set_aside: list[Problem] | None = None,
    keeps_rows: bool = False,
) -> tuple[pd.DataFrame, Grid]:
    faults = Faults(str(source), set_aside=set_aside)
    grid = without_row_numbers(_read_grid(source, columns, others, options, faults), faults)
    grid = without_totals(without_second_header(grid, faults), source.name, faults)
    found = [distinct(cells, faults) for cells in grid.columns]
    numeric = [cells for cells in found if cells.column.kind not in ("text", *DATE_KINDS)]
    dates = read_dates([cells for cells in found if cells.column.is_date], options, faults)
    typed = (
        {cells.column.name: read_texts(cells) for cells in found if cells.column.kind == "text"}
        | dates
        | read_numbers(numeric, grid.delimiter, options, faults, next(iter(dates.values()), None))
    )
    faults.raise_any()
    frame = pd.DataFrame({cells.column.name: typed[cells.column.name] for cells in found}, copy=False)
    if set_aside and (frame.empty or not keeps_rows):
        frame = frame[~frame.index.isin([fault.line for fault in set_aside])]
        if frame.empty:
            faults.raise_set_aside()
    if not found:
        expected = ", ".join(column.name for column in columns[:6])
        faults.add(f"has none of the expected columns; head them such as {expected}", grid.header.line)
    elif frame.empty:
        faults.add("has no values below its header; add the rows", grid.header.line)
    faults.raise_any()
    frame.attrs["header"] = [cell for cell in grid.header.cells if cell]
    frame.attrs["unread"] = [] if others else list(unmatched(grid.header.cells, columns).values())
    return frame, grid


def read_cells(source: Source, columns: Sequence[Column], options: ReadOptions, faults: Faults) -> Grid:
    """Return every headed column untyped, for cells that mix numbers with words. `columns` find the header."""
    others = Column("others", "text", required=False)
    grid = without_row_numbers(_read_grid(source, columns, others, options, faults), faults)
    headed = (cells for cells in grid.columns if cells.column is not LABELS)
    return grid._replace(columns=sorted(headed, key=lambda cells: cells.position))


def read_header(source: Source, columns: Sequence[Column], options: ReadOptions = DETECT) -> list[str]:
    """Return the headers of the row that names the most of `columns`, leaving faults for `read_table`."""
    faults = Faults(str(source))
    grid = without_row_numbers(_read_grid(source, columns, None, options, faults), faults)
    return [cell for cell in grid.header.cells if cell]


def read_banded(
    source: Source, keys: Sequence[Column], band: Column, options: ReadOptions
) -> tuple[pd.DataFrame, list[str]]:
    """Read a table with `keys` and then a column for each band, such as `60.01-70`. Return it and those headers.

    A header with no digit is taken for remarks. One with a digit must be a band, or figures would be lost.
    """
    spare = dict.fromkeys(unmatched(read_header(source, keys, options), keys).values())
    remarks = [Column(name, "text", required=False) for name in spare if not re.search(r"\d", name)]
    frame, grid = _read_typed(source, (*keys, *remarks), options, band)
    remark_unread(source, grid, [column.name for column in remarks], ())
    return frame, list(frame.columns.difference([column.name for column in (*keys, *remarks)], sort=False))


def _read_grid(
    source: Source, columns: Sequence[Column], others: Column | None, options: ReadOptions, faults: Faults
) -> Grid:
    """Tell a file's format from its first bytes, since its name may say anything."""
    if isinstance(source, Given):
        return read_frame(source, columns, others, faults)
    raw = unpack(read_bytes(source, limits.TABLE_BYTES), faults.file)
    if raw.startswith(ZIP):
        from surveil.readers.tables.workbook import read_workbook

        return read_workbook(raw, columns, others, options, faults)
    if raw.startswith(_PARQUET):
        from surveil.readers.tables.parquet import read_parquet

        return read_parquet(raw, columns, others, faults)
    if raw.startswith(_OLD_EXCEL):
        raise refusal("is an .xls or protected workbook; save it as .xlsx or CSV", faults.file)
    text = decode(raw, faults.file)
    del raw  # A large file would otherwise be held twice.
    return read_delimited(text, columns, others, faults)
