"""Decides what became of loans whose rows stop with no zero-balance code. Amounts are in cents."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from surveil.core.units import Bools, Floats, Ints
from surveil.readers.loans.advance import drop
from surveil.readers.loans.book import LoanBook
from surveil.readers.loans.codes import PREPAID, REMOVED
from surveil.readers.loans.layouts import LoanFile
from surveil.readers.loans.records import Records


class Endings(NamedTuple):
    """The last balances of the loans whose rows stop before the files' last month."""

    stopped: Floats
    """Their own files go on without them, so they are not live."""
    out_of_date: Floats
    """Their own files end there too, so they are live as far as anyone has said."""
    early_files: list[str]


def close_book(book: LoanBook, files: Sequence[LoanFile]) -> Endings:
    """Take loans whose rows stop early out of the later months' totals. Call once, after the last file."""
    loans = book.loans
    is_early = np.zeros(len(loans), dtype=bool)
    for pool in book.pools.values():
        months = np.flatnonzero(book.totals["rows"][pool])
        live = (loans["pool"] == pool) & loans["reported"] & (loans["status"] < PREPAID)
        if len(months) and len(slots := np.flatnonzero(live & (loans["month"] < months[-1]))):
            drop(slots, months[np.searchsorted(months, loans["month"][slots], "right")], loans, book.totals)
            is_early[slots] = True
    is_kept = _ends_with_its_files(loans, is_early, _series(book, len(files)))
    stopped = is_early & ~is_kept
    names = [files[number - 1].source.name for number in np.unique(loans["file"][is_kept])]
    endings = Endings(loans["balance"][stopped], loans["balance"][is_kept], names)
    for name, value in {"balance": 0, "distressed": False, "estimated": False, "status": REMOVED}.items():
        loans[name][stopped] = value
    loans["months_late"][stopped] = np.nan
    return endings


def _series(book: LoanBook, count: int) -> Ints:
    """Number the files so that those which share loans, directly or through others, have the same number."""
    series = np.arange(count + 1)
    for one, other in book.shared:
        series[series == series[other]] = series[one]
    return series


def _ends_with_its_files(loans: Records, is_early: Bools, series: Ints) -> Bools:
    """Return which of the early loans are in the last month of a separate history, such as another vintage's.

    A reference pool is one history, whatever its files. A lone loan does not show where a history ends, if loans
    of its own vintage go on in other files.
    """
    is_kept = np.zeros(len(loans), dtype=bool)
    in_history = loans["reported"] & (loans["pool"] == 0)
    if not (is_early & in_history).any():
        return is_kept
    own, made = series[loans["file"]], loans["month"] - loans["age"]
    for number in np.unique(own[is_early & in_history]):
        members = in_history & (own == number)
        last = loans["month"][members].max()
        at_end = members & is_early & (loans["month"] == last)
        later = made[in_history & (loans["month"] > last)]
        is_lone = at_end.sum() == 1 and (later <= made[at_end]).any() and (later >= made[at_end]).any()
        is_kept |= at_end & (not is_lone)
    return is_kept
