"""Tables as aligned plain text. No number is ever cut short to fit."""

import math
import re
import textwrap
from collections.abc import Mapping, Sequence
from itertools import takewhile
from typing import Any, NamedTuple

import pandas as pd

from surveil.report.export import with_text_dates

_RED, _YELLOW, _CYAN = 31, 33, 36  # ANSI colour codes.
_COLOURS = {
    "breached": _RED,
    "differs": _RED,
    "not yet met": _YELLOW,
    "needs data": _YELLOW,
    "pass (floor)": _YELLOW,
    "assumed": _YELLOW,
    "releasing": _CYAN,
}
_GAP = "  "
_NARROWEST_WORDS = 24
_SHORT = 60
"""The most rows that a reader can follow from one table to the next."""
_KEYS = ("run", "deal", "month", "payment", "tranche", "test", "scenario")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """Blank out control characters, which a terminal would obey."""
    return _CONTROL.sub(" ", text)


def cell_texts(frame: pd.DataFrame, decimals: Mapping[str, int] | None = None) -> dict[str, list[str]]:
    """Format each column for people. Decimals follow the unit in its name unless they are given."""
    frame = with_text_dates(frame)
    return {str(name): _texts(frame[name], (decimals or {}).get(str(name))) for name in frame}


def _texts(column: "pd.Series[Any]", places: int | None) -> list[str]:
    if column.dtype.kind == "f" and places is None:
        places = _places(str(column.name), column.dropna().abs().tolist())
    return [_text(value, places) for value in column.astype(object).where(column.notna(), None).tolist()]


def _places(name: str, sizes: list[float]) -> int:
    """Choose a column's decimal places from the unit in its name, or else from the sizes of its values."""
    if "_bp" in name:
        return 1
    if "_years" in name or "duration" in name or max(sizes, default=0) >= 1e4:
        return 2
    return 3 if "_pct" in name or any(size % 1 for size in sizes) else 2


def _text(value: Any, places: int | None) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float) and math.isfinite(value):
        return f"{value:z,.{3 if places is None else places}f}"
    return "" if value is None else printable(str(value))


class _Column(NamedTuple):
    """A column whose cells are already text."""

    name: str
    header: list[str]
    """One line, or two."""
    texts: list[str]
    numeric: bool

    @property
    def width(self) -> int:
        return max(map(len, [*self.header, *self.texts]))


def to_text(
    frame: pd.DataFrame,
    decimals: Mapping[str, int] | None = None,
    width: int = 0,
    colour: bool = False,
    fit: bool = False,
) -> str:
    """Align numbers right and words left. A last column of words wraps to `width`, if one is given.

    With `fit`, a table that is still too wide has a lone deal's name put above it, then its headers broken in
    two, then its columns closed up, or else, if it is short, its columns continued below.
    """
    columns = [
        _Column(name, [printable(name).rstrip()], texts, frame[name].dtype.kind in "fiu")
        for name, texts in cell_texts(frame, decimals).items()
    ]
    if not fit or _least_width(columns) <= width:
        return _table(columns, width, colour)
    caption = ""
    for column in columns:
        if column.name == "deal" and len(names := set(column.texts) - {""}) == 1:
            caption = f"{names.pop()}\n"
    if caption:
        columns = [column for column in columns if column.name != "deal"]
    if _least_width(columns) > width:
        columns = [_with_broken_header(column) for column in columns]
    if _least_width(columns, " ") <= width < _least_width(columns):
        return caption + _table(columns, width, colour, " ")
    panels = _panels(columns, width) if len(frame) <= _SHORT else [columns]
    return caption + "\n".join(_table(panel, width, colour) for panel in panels)


def _least_width(columns: list[_Column], gap: str = _GAP) -> int:
    """The width of the table once a last column of words is wrapped as narrowly as it may be."""
    last = columns[-1].width if columns[-1].numeric else min(columns[-1].width, _NARROWEST_WORDS)
    return sum(column.width + len(gap) for column in columns[:-1]) + last


def _with_broken_header(column: _Column) -> _Column:
    """Break a header that is wider than its figures, after the underscore nearest its middle."""
    (name,) = column.header
    breaks = [position + 1 for position, letter in enumerate(name) if letter == "_"]
    if not breaks or len(name) <= max(map(len, column.texts), default=0):
        return column
    middle = min(breaks, key=lambda position: abs(2 * position - len(name)))
    return column._replace(header=[name[:middle], name[middle:]])


def _panels(columns: list[_Column], width: int) -> list[list[_Column]]:
    """Share the columns among tables that fit, each led by the columns that name the rows."""
    keys = list(takewhile(lambda column: column.name in _KEYS, columns)) or columns[:1]
    panels = [list(keys)]
    for column in columns[len(keys) :]:
        if len(panels[-1]) > len(keys) and _least_width([*panels[-1], column]) > width:
            panels.append(list(keys))
        panels[-1].append(column)
    return panels


def _table(columns: list[_Column], width: int, colour: bool, gap: str = _GAP) -> str:
    widths = [column.width for column in columns]
    indent = sum(size + len(gap) for size in widths[:-1])
    if width and not columns[-1].numeric:
        widths[-1] = min(widths[-1], max(width - indent, _NARROWEST_WORDS))

    def line(texts: Sequence[str]) -> str:
        cells = [
            text.rjust(size) if column.numeric else text.ljust(size)
            for text, size, column in zip(texts, widths, columns, strict=True)
        ]
        if len(texts[-1]) > widths[-1]:
            wrapped = textwrap.wrap(texts[-1], widths[-1], break_long_words=False)
            cells[-1] = ("\n" + " " * indent).join(wrapped)
        if colour:
            cells = [
                f"\x1b[{_COLOURS[text]}m{cell}\x1b[0m" if text in _COLOURS else cell
                for text, cell in zip(texts, cells, strict=True)
            ]
        return gap.join(cells).rstrip()

    header = [line([column.header[-1] for column in columns])]
    if any(len(column.header) > 1 for column in columns):
        header.insert(0, line(["".join(column.header[:-1]) for column in columns]))
    if colour:
        header = [f"\x1b[1m{text}\x1b[0m" for text in header]
    rows = zip(*(column.texts for column in columns), strict=True)
    return "\n".join([*header, line(["-" * size for size in widths]), *map(line, rows)]) + "\n"
