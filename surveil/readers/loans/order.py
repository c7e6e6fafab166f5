"""Puts the agencies' files in an order that keeps each loan's months in sequence.

A history may come in parts that were cut by time, or cut at any row of a file that is sorted by loan or by month.
Only the start of each file is looked at, since reaching the end of a compressed one means reading it all.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from surveil.readers.loans.layouts import LoanFile


def reading_order(files: Sequence[LoanFile]) -> list[LoanFile]:
    """Return the files that give loans' terms, then the histories, then the reference pools' files."""
    terms = sorted((file for file in files if not file.first_months), key=lambda file: file.source.name)
    monthly = [file for file in files if file.first_months]
    histories, pools = ([file for file in monthly if file.is_pool == side] for side in (False, True))
    return [*terms, *_in_sequence(histories), *_in_sequence(pools)]


def _in_sequence(files: list[LoanFile]) -> list[LoanFile]:
    sorted_by_loan = all(_ascends(_loans(file)) for file in files)

    def start(file: LoanFile) -> tuple[Any, ...]:
        months = _months(file)
        return months[0], months[-1], _loans(file)[0] if sorted_by_loan else (), file.source.name

    by_month = sorted(files, key=start)
    are_apart = all(max(_months(one)) < min(_months(other)) for one, other in pairwise(by_month))
    if are_apart or all(_ascends(_months(file)) for file in files):
        return by_month
    # A part of a file that is sorted by loan may begin at any month, so its first loan places it.
    by_loan = [sorted(by_month, key=lambda file: _loans(file)[0])] if sorted_by_loan else []
    return next(filter(_keeps_sequence, [*by_loan, files]), by_month)


def _loans(file: LoanFile) -> list[tuple[int, str]]:
    """The shorter ID comes first, as among numbers."""
    return [(len(loan), loan) for loan, _ in file.first_months]


def _months(file: LoanFile) -> list[float]:
    return [month for _, month in file.first_months]


def _ascends(values: Sequence[Any]) -> bool:
    return all(one <= other for one, other in pairwise(values))


def _keeps_sequence(files: Sequence[LoanFile]) -> bool:
    """Whether no loan goes back in time, as far as the starts of the files show."""
    latest: dict[str, float] = {}
    for file in files:
        for loan, month in file.first_months:
            if month < latest.get(loan, month):
                return False
            latest[loan] = month
    return True
