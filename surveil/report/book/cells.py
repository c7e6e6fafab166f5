"""A table of the page, as text that is ready to show, and the ways to write each kind of figure in it."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import pandas as pd

from surveil.report.words import percent, position_name

_BLANK = "\N{EN DASH}"


class TableCell(NamedTuple):
    text: str
    sort: float | None = None
    """What the cell sorts by, if not by its text."""
    look: str = ""
    """Its class in the style sheet."""
    share_pct: float | None = None
    """How much of its width a bar fills."""
    flags: Sequence[str] = ()
    detail: str = ""
    """Smaller words beneath it."""
    aside: str = ""
    """A smaller figure that goes with it, such as its standard error."""


class Field(NamedTuple):
    """A column: its heading, and how it makes its cell from a row."""

    heading: str
    cell: Callable[[Any], TableCell]
    look: str = ""
    """The class of all its cells: "text" sets them left, and "wide" hides them on a phone."""
    totalled: bool = False
    """Whether the row of totals has a cell in it."""


class Listing(NamedTuple):
    title: str
    fields: Sequence[Field]
    rows: list[list[TableCell]]
    totals: list[TableCell]
    """Empty if there are none."""


def listing(
    title: str,
    fields: Sequence[Field],
    rows: pd.DataFrame,
    totals: Any = None,
    flags: Iterable[str] = (),
    name: str = "Total",
) -> Listing:
    """Lay out a table. Its `totals` are a row with the columns of the totalled fields, labelled with `flags`."""
    body = [[field.cell(row) for field in fields] for row in rows.itertuples()]
    if totals is None:
        return Listing(title, fields, body, [])
    sums = [field.cell(totals) if field.totalled else TableCell("") for field in fields[1:]]
    return Listing(title, fields, body, [TableCell(name, flags=list(flags)), *sums])


def number(value: Any, pattern: str) -> TableCell:
    """Write a figure by a pattern such as "{:.2f}%". One that does not exist is a dash, and sorts lowest."""
    return TableCell(_BLANK, -1e300) if pd.isna(value) else TableCell(pattern.format(value), float(value))


def figure(heading: str, column: str, pattern: str, look: str = "", totalled: bool = False) -> Field:
    return Field(heading, lambda row: number(getattr(row, column), pattern), look, totalled)


def amount(heading: str, column: str, look: str = "") -> Field:
    """A column of whole dollars, with a total."""
    return figure(heading, column, "{:z,.0f}", look, totalled=True)


def label(heading: str, column: str, look: str = "text") -> Field:
    return Field(heading, lambda row: TableCell(str(getattr(row, column))), look)


def dated(heading: str, column: str, look: str = "", pattern: str = "%Y-%m-%d", blank: str = _BLANK) -> Field:
    def cell(row: Any) -> TableCell:
        day = getattr(row, column)
        return TableCell(blank, 0) if pd.isna(day) else TableCell(day.strftime(pattern), day.toordinal())

    return Field(heading, cell, look)


def loss(heading: str) -> list[Field]:
    """A loss in dollars, and in percent of current face with a bar."""

    def share(row: Any) -> TableCell:
        cell = number(row.loss_pct, "")._replace(text=percent(row.loss_pct))
        return cell._replace(look="lost", share_pct=row.loss_pct) if row.loss_pct > 0 else cell

    return [amount(heading, "loss"), Field("Of face", share, totalled=True)]


POSITION = Field("Position", lambda row: TableCell(position_name(row)))
