"""Tells the user what a table holds that was not read: columns, rows above the header and other sheets."""

from collections.abc import Collection, Hashable, Iterable, Sequence
from typing import Literal

from surveil.core.notes import Note
from surveil.core.remarks import remark, tally
from surveil.readers.raw.faults import quoted
from surveil.readers.raw.sources import Given, Source
from surveil.readers.tables.layout import Grid

Accounted = Collection[str] | Literal["all"]
"""The headers that need no remark, or "all" where the reader speaks of its unread columns itself."""

_NAMED = 120
"""Enough for every field of the agencies' widest layout."""


def remark_unread(source: Source, grid: Grid, unread: Sequence[str], accounted: Accounted) -> None:
    """Remark on what no reading of this source has used, in the whole of the user's call.

    One file may give several vectors, or be read again for more columns, so each reading can only shorten the
    remark of the one before.
    """
    file = id(source.value) if isinstance(source, Given) else source.resolve()
    table = (file, grid.sheet)
    name = f"{source.name}, sheet {quoted(grid.sheet)}" if grid.sheet_was_named else source.name

    used = tally(("columns", table))
    used.update(
        cell for cell in grid.header.cells if accounted == "all" or cell in accounted or cell not in unread
    )
    _remark(
        "columns",
        table,
        name,
        "columns not read",
        [*(quoted(cell) for cell in unread if cell not in used), *grid.unheaded],
    )

    rows = "row" if isinstance(source, Given) else "line"
    above = [f"{rows} {line}" for line in grid.header.figures_above]
    _remark("rows", table, name, "figures above the header were not read", above)

    opened = tally(("sheets", file))
    opened.add(grid.sheet)
    others = [quoted(sheet) for sheet in grid.other_sheets if sheet not in opened]
    _remark("sheets", file, source.name, "sheets not read", others)


def _remark(what: str, about: Hashable, name: str, words: str, items: Iterable[str]) -> None:
    items = list(dict.fromkeys(items))
    more = f" and {len(items) - _NAMED} more" if len(items) > _NAMED else ""
    # Each file has a kind of its own, since one file's remark cannot stand for another's.
    note = Note(f"unread {what} of {name}", f"{name}: {words}: {', '.join(items[:_NAMED])}{more}.")
    remark(note if items else None, about=(f"unread {what}", about))
