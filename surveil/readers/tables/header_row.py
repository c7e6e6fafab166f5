"""Finds the header among the top rows of a table."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any, NamedTuple

from surveil.core import limits
from surveil.readers.raw.faults import LABELS_LINE
from surveil.readers.tables.columns import Column, match_header
from surveil.readers.tables.two_rows import as_one_row, is_figure, is_unit, is_value

Row = tuple[int, Sequence[Any]]
"""A line number and its cells. A blank cell is ""."""

HEADER_SEARCH_ROWS = 100
_HEADER_LETTERS = 300
_UNNAMED = re.compile(r"Unnamed: \d+(\.\d+)?")  # What pandas makes up for a blank header.
MANY = r"(thousands|millions|billions|'?000'?s?|mm|mn|bn)"
SCALED_TITLE = re.compile(rf"(\bin |\$|\busd|\() ?{MANY}(?![\w,.]?\d|\w)", re.IGNORECASE)


class Header(NamedTuple):
    """A row that may be a table's header, and how well it fits a reader's columns."""

    line: int
    cells: list[str]
    complete: bool = False
    """Whether it names every required column."""
    matches: int = 0
    """How many of the columns it names."""
    named: int = 0
    """How many of its cells are not blank."""
    scale_line: int | None = None
    """The line of a title above it that says "in thousands" or the like."""
    figures_above: tuple[int, ...] = ()
    """The lines above it that hold figures."""
    above: tuple[Row, ...] = ()
    """The rows above it that are not blank, as the table has them."""

    @property
    def fit(self) -> tuple[bool, int, int]:
        """Of two candidates, the one with the greater fit is the header."""
        return self.complete, self.matches, self.named


def find_header(rows: Iterable[Row], columns: Sequence[Column]) -> Header:
    """Pick the first of the top rows that names the most columns; of those that name none, the fullest.

    Two rows make one header if together they name other columns, or if the lower only fills blanks and gives units.
    """
    searched = list(islice(rows, HEADER_SEARCH_ROWS))
    top = [(line, cells) for line, row in searched if any(cells := _tidied(row))]
    best = above = Header(line=0, cells=[])
    for line, cells in top:
        header = _scored(line, cells, columns)
        best = max(best, header, key=lambda each: each.fit)
        if best.matches and (both := as_one_row(above.cells, cells, columns) if above.cells else None):
            joined = _scored(line, both, columns)
            has_units = any(is_unit(cell) for cell, name in zip(cells, above.cells, strict=False) if name)
            renames = match_header(both, columns).keys() != match_header(cells, columns).keys()
            is_pair = best is above or (best is header and (has_units or renames))
            if joined.fit[:2] > best.fit[:2] or (is_pair and joined.fit[:2] == best.fit[:2]):
                best = joined
        above = header
    first = next((cells[0] for line, cells in top if line > best.line), "")
    # pandas writes an index of dates under no header.
    is_dated = is_value(first) and not is_figure(first) and "date" not in map(str.casefold, best.cells)
    if is_dated and not best.cells[0]:
        best = _scored(best.line, ["date", *best.cells[1:]], columns)
    titles = [(line, cells) for line, cells in top if line < best.line]
    return best._replace(
        scale_line=max(
            (line for line, cells in titles if any(map(SCALED_TITLE.search, cells))), default=None
        ),
        figures_above=tuple(line for line, cells in titles if line != LABELS_LINE and holds_figures(cells)),
        above=tuple(row for row in searched if row[0] in dict(titles)),
    )


def _tidied(row: Sequence[Any]) -> list[str]:
    cells = [" ".join(str(cell)[:_HEADER_LETTERS].split()) for cell in row[: limits.TABLE_COLUMNS + 1]]
    return ["" if _UNNAMED.fullmatch(cell) else cell for cell in cells]


def _scored(line: int, cells: list[str], columns: Sequence[Column]) -> Header:
    found = match_header(cells, columns)
    named = sum(map(bool, cells))
    matches = sum(bool(cells[positions[0]]) for positions in found.values())
    complete = all(column.name in found for column in columns if column.required)
    # A header's first cell may be blank, and the rows below it must not win for being fuller.
    return Header(line, cells, complete, matches, named + (named > 1 and not cells[0]))


def holds_figures(cells: Iterable[Any]) -> bool:
    """Whether a row has a number in it, and so is more than a title or a remark."""
    return any(is_figure(str(cell)) for cell in cells if cell != "")
