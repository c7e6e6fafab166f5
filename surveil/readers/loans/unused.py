"""Watches the fields that bear on a balance, a loss or a status but that no figure reflects, to name any with values.

Every field of a layout is read (see `layouts`), is listed here, or only describes the loan, as its seller does.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import Literal, NamedTuple

import numpy as np

from surveil.core.notes import Note
from surveil.core.units import Ints
from surveil.readers.loans import codes, layouts, scan
from surveil.readers.loans.block import Block
from surveil.readers.loans.book import LoanBook
from surveil.readers.loans.layouts import LoanFile
from surveil.readers.loans.records import Rows
from surveil.readers.loans.row_state import TOLERANCE_CENTS

_FILES_NAMED = 3
_Where = Literal["all", "live", "no_event", "history", "unscored"]


class _Watch(NamedTuple):
    """Fields that are not used on some rows: all, those of live loans, those with no credit event, and so on."""

    what: str
    positions: Sequence[int]
    where: _Where = "all"


_ADJUSTABLE, _INTEREST_ONLY = (
    "adjustable rates, taken as fixed",
    "interest-only terms, taken as level payments",
)
_MI, _PLANS, _DISASTER = "cancelled mortgage insurance", "assistance plans", "disaster flags"
_DEFERRALS, _HISTORY = "payment deferrals", "arrears in past months"
_SALE = "costs and proceeds of loans with no credit event"
_EXIT = "exit dates, balances or losses of loans with no zero-balance code, which count as live"
_DEFECT, _SCORES = "defect dates of live loans", "other credit scores of loans with none at origination"
_FORGIVEN = "principal forgiven on loans with no credit event, which counts as prepaid"
DEFERRED = "non-interest-bearing balances, except in working out a loss"
_WRITE_OFF, _MAKE_WHOLE = "foreclosure write-offs", "make-whole flags"
_WATCHED = {
    layouts.FREDDIE_ORIGINATION.name: (
        _Watch(_ADJUSTABLE, [16]), _Watch(_INTEREST_ONLY, [31]), _Watch(_MI, [32]),
    ),
    layouts.FREDDIE_ORIGINATION_47.name: (_Watch(_ADJUSTABLE, [16]), _Watch(_INTEREST_ONLY, [30])),
    layouts.FREDDIE_PERFORMANCE.name: (
        _Watch(_DEFECT, [7], "live"), _Watch(_EXIT, [10, 22, 27], "live"), _Watch(DEFERRED, [12], "live"),
        _Watch(_SALE, [*range(14, 22), 28], "no_event"), _Watch("rate steps to come", [24]),
        _Watch(_DEFERRALS, [25]), _Watch(_DISASTER, [29]), _Watch(_PLANS, [30]), _Watch(_MI, [33]),
        _Watch("cramdown costs", [35]),
    ),
    layouts.FREDDIE_POOL.name: (
        _Watch(_ADJUSTABLE, [4]), _Watch(_DISASTER, [32, 47]), _Watch(_HISTORY, [38]),
        _Watch(_EXIT, [42, 44, 92], "live"), _Watch(_DEFECT, [45], "live"),
        _Watch(_SALE, [*range(51, 56), 57, 58, 81], "no_event"),
        _Watch("cramdowns of loans with no credit event", [56], "no_event"), _Watch(_MI, [59]),
        _Watch("terms of modifications", range(64, 70)), _Watch("rate steps to come", range(70, 81)),
        _Watch(_PLANS, [87]), _Watch(_DEFERRALS, [88]), _Watch("buydowns", [90]),
    ),
    layouts.FANNIE_ACQUISITION.name: (_Watch(_ADJUSTABLE, [22]),),
    layouts.FANNIE_PERFORMANCE.name: (
        _Watch(_EXIT, [14, 17], "live"), _Watch(_SALE, range(18, 27), "no_event"),
        _Watch("non-interest-bearing balances before a loan's last row", [27], "live"),
        _Watch(_FORGIVEN, [28], "no_event"), _Watch(_MAKE_WHOLE, [29]), _Watch(_WRITE_OFF, [30]),
    ),
    layouts.FANNIE_SINGLE.name: (
        _Watch(_ADJUSTABLE, [35, *range(88, 102)]), _Watch(_INTEREST_ONLY, [37, 38, 39]), _Watch(_HISTORY, [41]),
        _Watch(_MI, [43]), _Watch(_EXIT, [45, 46, 53, 77, 78], "live"), _Watch(_DEFECT, [47], "live"),
        _Watch("principal paid, which is worked out from the balances", [48, 49, 50]),
        _Watch(_SALE, [*range(54, 63), 85], "no_event"), _Watch(_FORGIVEN, [64], "no_event"),
        _Watch(DEFERRED, [63], "live"),
        _Watch(_SCORES, [69, 70, 71, 72, 112, 113, 114], "unscored"),
        _Watch("balances at issuance and modification losses outside a deal's pool", [11, 75, 76], "history"),
        _Watch(_WRITE_OFF, [80]), _Watch("dates of changed zero-balance codes", [82]),
        _Watch("holdbacks", [83, 84]), _Watch(_PLANS, [102]), _Watch(_MAKE_WHOLE, [105]),
        _Watch(_DEFERRALS, range(106, 110)),
    ),
}  # fmt: skip
_TO_DATE_ALONE = _Watch("modification costs to date, which have no month", [23])


def watch_fields(block: Block, rows: Rows | None, slots: Ints, book: LoanBook) -> None:
    """Record which of the watched fields hold a value in this block."""
    file = block.file
    for where, watched in _watched(file.layout.name, file.width, file.is_pool).items():
        if where == "unscored":
            wanted = np.isnan(book.loans["fico"][slots])
        elif rows and where in ("live", "no_event"):
            wanted = rows.exit_status == 0 if where == "live" else rows.exit_status != codes.CREDIT_EVENT
        else:
            wanted = np.ones(len(block), dtype=bool)
        found = scan.filled(block.cells, np.array([position for _, position in watched]), wanted)
        for at in np.flatnonzero(found):
            pass_over(file, watched[at][0], [watched[at][1]], book)


def watch_earlier_modifications(block: Block, rows: Rows, book: LoanBook) -> None:
    """Record a pool's modification losses to date that no month can be given. Call before the book takes the rows."""
    is_new = np.isnan(book.loans["modification_loss_to_date"][rows.slot]) & ~(rows.issuance_balance > 0)
    earlier = np.abs(rows.modification_loss_to_date) - np.abs(np.nan_to_num(rows.modification_loss))
    if (is_new & (earlier > TOLERANCE_CENTS)).any():
        position = block.file.fields["modification_loss_to_date"]
        pass_over(block.file, "modification losses of earlier months", [position], book)


@cache
def _watched(layout: str, width: int, is_pool: bool) -> dict[_Where, list[tuple[str, int]]]:
    """Return the fields to watch in such a file, by the rows to look at."""
    watches = list(_WATCHED[layout])
    if (
        layout == layouts.FREDDIE_PERFORMANCE.name
        and width < layouts.FREDDIE_PERFORMANCE.fields["modification_loss"]
    ):
        watches.append(_TO_DATE_ALONE)
    by_rows: dict[_Where, list[tuple[str, int]]] = {}
    for what, positions, where in watches:
        for position in positions:
            if position <= width and not (is_pool and where == "history"):
                by_rows.setdefault(where, []).append((what, position))
    return by_rows


def pass_over(file: LoanFile, what: str, positions: Iterable[int], book: LoanBook) -> None:
    """Record that these fields of a file hold values that are not used."""
    book.unused.fields.setdefault((file.layout.name, what), set()).update(positions)


def unused_note(book: LoanBook) -> Note | None:
    """Name all that the agencies' files held and no figure reflects, in one note."""
    unused, parts = book.unused, []
    if unused.files:
        more = len(unused.files) - _FILES_NAMED
        parts.append(", ".join(unused.files[:_FILES_NAMED]) + (f" and {more} more files" if more > 0 else ""))
    if unused.later_rows:
        parts.append(f"rows after their loan's exit, except to revise a loss ({unused.later_rows:,})")
    by_layout: dict[str, list[str]] = {}
    for (layout, what), positions in sorted(unused.fields.items(), key=lambda item: min(item[1])):
        listed = ", ".join(map(str, sorted(positions)))
        by_layout.setdefault(layout, []).append(f"{what} (field{'s' if len(positions) > 1 else ''} {listed})")
    for layout, fields in sorted(by_layout.items()):
        parts.append((f"in {layout}, " if len(by_layout) > 1 else "") + "; ".join(fields))
    return Note("unused-loan-fields", f"Given and not used: {'; '.join(parts)}.") if parts else None
