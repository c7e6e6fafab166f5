"""Reads a header that takes two rows: names split over both, or names with their units below them."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from surveil.readers.raw.amounts import parse_amount
from surveil.readers.raw.days import parse_day
from surveil.readers.tables.columns import DATE_KINDS, Column, match_header

# What may stand below a name without changing its meaning. "1M" marks a speed as that of a single month.
_UNITS = {
    "percent": r"%|pct|percent|1 ?m",
    "price": r"%|\$|per 100",
    "factor": r"x|fraction",
    "money": r"(us)?\$|usd|dollars",
    "text": r"name|id",
    **dict.fromkeys(("number", "integer"), r"#|no\.?|number|months?"),
    **dict.fromkeys(DATE_KINDS, r"date|month|(yy(yy)?|mm|dd)([-/.]?(yy(yy)?|mm|dd)){1,2}"),
}
_THOUSANDS = re.compile(r"\(?(\$|usd) ?'?000\)?|\('?000\)|'000", re.IGNORECASE)


def is_value(cell: str) -> bool:
    """Whether a cell holds a number or a date, as no header does."""
    return is_figure(cell) or bool(parse_day(cell, "mdy") or parse_day(cell, "dmy"))


def is_figure(cell: str) -> bool:
    """Whether a cell holds a number. `$000` is a heading."""
    return bool(parse_amount(cell) or parse_amount(cell, "comma")) and not _THOUSANDS.fullmatch(cell)


def is_unit(cell: str, kind: str = "percent") -> bool:
    """Whether a cell only states the unit that a column of this kind has anyway."""
    return bool(re.fullmatch(rf"[(\[]?(in )?({_UNITS[kind]})[)\]]?", cell, re.IGNORECASE))


def as_one_row(upper: Sequence[str], lower: Sequence[str], columns: Sequence[Column]) -> list[str] | None:
    """Join two rows into a header, or return None if the lower could change what a wanted column means."""
    if any(is_value(cell) for cell in (*lower, *upper) if cell):
        return None
    cells = []
    for top, bottom in zip_longest(upper, lower, fillvalue=""):
        both = f"{top} {bottom}".strip()
        if not (top and bottom):
            cells.append(both)
        elif above := _named(top, columns):
            if is_unit(bottom, above.kind) or _named(bottom, columns) == above:
                cells.append(top)
            elif _named(both, columns):
                cells.append(both)
            else:
                return None
        elif _named(both, columns):
            cells.append(both)
        else:
            cells.append(bottom if _named(bottom, columns) else top if is_unit(bottom) else both)
    return cells


def _named(cell: str, columns: Sequence[Column]) -> Column | None:
    # Not in the first place, where a cell of signs alone would pass for a blank header.
    found = match_header(["?x", cell], columns)
    return next((column for column in columns if column.name in found), None)
