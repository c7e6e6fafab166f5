"""Chooses a table's columns by its header, and splits the rows below it into them."""

import re
from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from surveil.core import limits
from surveil.core.errors import suggest
from surveil.readers.raw.faults import Faults, check_row_count, quoted, refusal
from surveil.readers.tables.columns import Column, match_header, unmatched
from surveil.readers.tables.header_row import MANY, Header, Row
from surveil.readers.tables.labels import Label, Wording, label_of

LABELS = Column("labels of totals", "text")
"""Stands for a column that has a `Label` for just those rows that may be totals, whichever of their cells said so."""

SPARE = Column("spare", "text", required=False)
"""Stands for a column that is read only to see whether it numbers the rows or holds values under no header."""
ROW_NUMBERS = re.compile(r"index|level_0|__index_level_0__")
"""The headers under which pandas saves the numbers of its rows."""

_CHUNK_CELLS = 100_000
_SCALED_HEADER = re.compile(rf"(.+?)[\W_]+((in|usd)[\W_]+)*({MANY}|[km])\W*", re.IGNORECASE)
_BASIS_POINTS_HEADER = re.compile(r"(\b|_)(bps?|basis points)\W*$", re.IGNORECASE)
PERCENT_HEADER = re.compile(r"(%|pct|percent)\W*$", re.IGNORECASE)


class Cells(NamedTuple):
    """A wanted column as the file has it, indexed by line."""

    column: Column
    header: str
    values: pd.Series
    position: int = -1


class Grid(NamedTuple):
    """A table before its cells are given their types."""

    header: Header
    columns: list[Cells]
    delimiter: str | None = None
    sheet: str | None = None
    sheet_was_named: bool = False
    other_sheets: tuple[str, ...] = ()
    """Those that hold figures, unless the user named the sheet to read."""
    unheaded: tuple[str, ...] = ()
    """Words for each column that holds values and was left out, though no header of it is unmatched."""


def choose_columns(
    header: Header, columns: Sequence[Column], others: Column | None, faults: Faults
) -> dict[int, Column]:
    """Return the wanted columns by position, and report those that are missing or repeated.

    With `others`, every other headed column is wanted too, under its own header.
    """
    if not header.cells:
        raise refusal("is empty; give a header and rows below it", faults.file)
    if len(header.cells) > limits.TABLE_COLUMNS:
        raise refusal(f"has more than {limits.TABLE_COLUMNS:,} columns", faults.file)
    found = match_header(header.cells, columns)
    spare = unmatched(header.cells, columns)
    chosen = {}
    for column in columns:
        positions = found.get(column.name, [])
        if len(positions) == 1:
            chosen[positions[0]] = column
        elif positions:
            faults.add(f"{len(positions)} columns are headed {column.name}; keep one", header.line)
        elif column.required:
            headers = ", ".join(quoted(cell) for cell in header.cells[:12] if cell)
            hint = suggest(column.name, filter(str.isprintable, spare.values()))
            advice = f"add or rename one of {headers}.{hint}"
            faults.add(f"no column is headed {column.name}; {advice}", header.line)
    _check_units(header, chosen, [column for column in columns if column.name not in found], faults)
    last = max((position for position, cell in enumerate(header.cells) if cell), default=0)
    for position, cell in enumerate(header.cells[: last + 1]):
        if not cell or ROW_NUMBERS.fullmatch(cell):
            chosen.setdefault(position, SPARE)
    if others is None:
        return chosen
    seen = {column.name.casefold() for column in columns}
    for position, cell in spare.items():
        if cell.casefold() in seen:
            faults.add(f"two columns are headed {quoted(cell)}; keep one", header.line)
        else:
            chosen[position] = replace(others, name=cell, required=False, blanks=others.may_be_blank)
        seen.add(cell.casefold())
    return chosen


def _check_units(header: Header, chosen: dict[int, Column], absent: list[Column], faults: Faults) -> None:
    """Report a title or header that gives amounts in thousands, or amounts or factors in percent."""
    advice = "give them in dollars, and remove those words"
    if header.scale_line is not None and any(column.kind == "money" for column in chosen.values()):
        faults.add(f"says that amounts are in thousands or millions; {advice}", header.scale_line)
    amounts = [column for column in absent if column.kind == "money"]
    for position, cell in enumerate(header.cells):
        if column := chosen.get(position):
            is_fraction = column.high == 1 and column.kind != "factor"
            if (column.kind == "money" or is_fraction) and PERCENT_HEADER.search(cell):
                unit = "dollars" if column.kind == "money" else "a fraction of 1"
                faults.add(f"{quoted(cell)} is in percent; give {unit}, under a plain header", header.line)
            elif column.kind == "percent" and _BASIS_POINTS_HEADER.search(cell):
                faults.add(
                    f"{quoted(cell)} is in basis points; give percent, under a plain header", header.line
                )
        elif (scaled := _SCALED_HEADER.fullmatch(cell)) and match_header([scaled[1]], amounts):
            faults.add(f"{quoted(cell)} has amounts in thousands or millions; {advice}", header.line)


def split_columns(
    rows: Iterable[Row], header: Header, chosen: dict[int, Column], dtype: str, faults: Faults
) -> list[Cells]:
    """Gather the chosen columns of the rows below the header, in chunks so that memory stays small."""
    labels: dict[int, Label] = {}
    body = _data_rows(rows, header, labels, faults)
    lines = array("q")
    chunks: dict[int, list[pd.Series[Any]]] = {position: [] for position in chosen}
    width = max(chosen, default=0) + 1
    while True:
        # One flat list: holding a list for each row would keep the garbage collector busy.
        cells: list[Any] = []
        for line, row in islice(body, _CHUNK_CELLS // width):
            lines.append(line)
            cells += row[:width]
        check_row_count(len(lines), faults.file)
        for position, parts in chunks.items():
            parts.append(pd.Series(cells[position::width], dtype=dtype))
        if not cells:
            break
    index = pd.Index(np.array(lines, dtype=np.int64), name="line")
    found = [
        Cells(
            column,
            header.cells[position] or column.name,
            pd.concat(chunks.pop(position)).set_axis(index),
            position,
        )
        for position, column in chosen.items()
    ]
    return [*found, Cells(LABELS, "", pd.Series(labels, dtype=object))]


def _data_rows(
    rows: Iterable[Row], header: Header, labels: dict[int, Label], faults: Faults
) -> Iterator[Row]:
    """Yield the rows that hold data. Blank ones are skipped; ragged ones reported, and labels of totals kept."""
    width = max(position for position, cell in enumerate(header.cells, 1) if cell)
    usual_width = None
    for line, row in rows:
        label = str(row[0]).strip() if row else ""  # The usual case, which spares a search of the row.
        label = label or next(filter(None, (str(cell).strip() for cell in row)), "")
        if line <= header.line or not label:
            continue
        if label.startswith("# ") and not any(row[1:]):
            continue
        total = label_of(row)
        if len(row) < width and total and total.leads and total.wording == Wording.BARE:
            labels[line] = total
            yield line, [*row, *[""] * (width - len(row))]
        elif len(row) < width:
            advice = "give every column a cell, or remove the row if it is a note"
            faults.add_row(f"has {len(row)} of the header's {width} cells; {advice}", line)
        # Blank cells past the header are harmless only if every row has them: otherwise the row has slipped.
        elif len(row) > width and (
            any(str(cell).strip() for cell in row[width:])
            or len(row) not in (usual_width or len(row), len(header.cells))
        ):
            advice = "give each column a header, and quote any value that holds the separator"
            faults.add_row(f"has more cells than the header's {width}; {advice}", line)
        else:
            usual_width = usual_width or len(row)
            if total:
                labels[line] = total
            yield line, row
