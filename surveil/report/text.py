"""Tables as aligned plain text. No number is ever cut short to fit."""

import math
import re
import textwrap
from collections.abc import Mapping
from typing import Any

import pandas as pd

from surveil.report.export import with_text_dates

_COLOURS = {
    "breached": 31,
    "differs": 31,
    "not yet met": 33,
    "needs data": 33,
    "assumed": 33,
    "releasing": 36,
}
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


def to_text(
    frame: pd.DataFrame, decimals: Mapping[str, int] | None = None, width: int = 0, colour: bool = False
) -> str:
    """Align numbers right and words left. A last column of words wraps to `width`, if one is given."""
    columns = cell_texts(frame, decimals)
    names = [printable(name) for name in columns]
    widths = [max(map(len, [name, *texts])) for name, texts in columns.items()]
    right = [frame[name].dtype.kind in "fiu" for name in frame]
    indent = sum(widths[:-1]) + 2 * (len(widths) - 1)
    if width and not right[-1]:
        widths[-1] = min(widths[-1], max(width - indent, 30))

    def line(texts: list[str] | tuple[str, ...]) -> str:
        cells = [
            text.rjust(size) if number else text.ljust(size)
            for text, size, number in zip(texts, widths, right, strict=True)
        ]
        if len(texts[-1]) > widths[-1]:
            cells[-1] = ("\n" + " " * indent).join(
                textwrap.wrap(texts[-1], widths[-1], break_long_words=False)
            )
        if colour:
            cells = [
                f"\x1b[{_COLOURS[text]}m{cell}\x1b[0m" if text in _COLOURS else cell
                for text, cell in zip(texts, cells, strict=True)
            ]
        return "  ".join(cells).rstrip()

    header = f"\x1b[1m{line(names)}\x1b[0m" if colour else line(names)
    rule = line(["-" * size for size in widths])
    return "\n".join([header, rule, *map(line, zip(*columns.values(), strict=True))]) + "\n"
