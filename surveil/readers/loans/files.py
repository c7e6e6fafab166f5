"""Reads loan files: any mix of the agencies' layouts and users' own tapes, in any order, as downloaded."""

import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import pandas as pd

from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.progress import Progress
from surveil.core.remarks import remark
from surveil.readers.loans import tables
from surveil.readers.loans.book import DAYS_LATE, LoanBook
from surveil.readers.loans.endings import close_book
from surveil.readers.loans.frames import refuse_agency_workbook
from surveil.readers.loans.layouts import LoanFile
from surveil.readers.loans.notes import loss_notes, reading_notes
from surveil.readers.loans.own import read_own_tape
from surveil.readers.loans.stream import sort_files, stream
from surveil.readers.loans.unused import unused_note
from surveil.readers.raw.faults import read_each
from surveil.readers.raw.options import DETECT, ReadOptions
from surveil.readers.raw.sources import Given, Source

LoanInput = Source | str | os.PathLike[str]


@dataclass(frozen=True)
class LoanFiles:
    """What a set of loan files holds. Money is in dollars."""

    tape: pd.DataFrame
    """`TAPE_COLUMNS`: each loan at its latest month, or as originated if the files have nothing later.

    The balance is 0 once a loan has left, and `as_of` is then the month in which the files first show that. A loan
    whose rows stop with no zero-balance code has left too, as of its last row, unless its own files end there.
    A masked balance is estimated from the loan's schedule. The balance is NaN if that cannot be done, or if
    other loans have monthly rows and this one has none. The live loans are those with `balance > 0`.
    """
    origination: pd.DataFrame
    """`TAPE_COLUMNS`: the same loans in the same order, as originated. Terms that no file gives are NaN."""
    months: pd.DataFrame
    """One row for each `pool` ("" for loans in none) and `month`; empty without monthly files.

    `month` is the first day of the calendar month in which the borrowers paid, and the balances are at its
    end. `period` is the month that the file names. They are the same except in Freddie Mac's pool files,
    whose period is the month after: that of the payment date which passes the activity on.

    opening_balance + additions - scheduled_principal - prepaid_principal - credit_event_balance
    = closing_balance, and prepaid_principal = voluntary_principal + removed_balance - balance_increases.
    `additions` are loans that enter the files, less those whose rows stop with no zero-balance code.

    A pool's first row opens at `issuance_balance` if it looks like the pool's first report. Otherwise its
    opening balance and flows are NaN, while its stocks and the `cumulative_` columns, which count from
    issuance, hold. A month with no file has no row, and the next row's `months_covered` is more than 1.

    `losses` and `recoveries` are booked when the files first show them or a change in them. Severity is
    `severity_loss / severity_balance`. What a layout cannot give is NaN.
    """
    rolls: pd.DataFrame
    """`from_status, to_status, loans, balance`: loan-months and opening balances, over consecutive months."""
    layouts: dict[str, str]
    """The layout of each file read."""
    notes: list[str]


def read_loan_files(
    sources: Sequence[LoanInput],
    options: ReadOptions = DETECT,
    progress: Progress | None = None,
    *,
    days_late: int = DAYS_LATE,
    cutoff: date | None = None,
) -> LoanFiles:
    """Read files and DataFrames in one pass, or raise one InputError with their faults. `options` apply to own tapes.

    Memory grows with the number of loans, not of rows. Rows may be sorted by loan or by month.
    A DataFrame with named columns is an own tape, unless it is an agency's monthly file, and one with numbered
    columns is in an agency's layout.
    A loan in an agency's monthly file is distressed from `days_late`, or for another of a delinquency test's causes.
    `cutoff` is the month that an own tape's balances describe if it does not say.
    """
    with ExitStack() as stack:
        book, files, own = _open(sources, options, stack, days_late, cutoff)
        for _ in stream(files, book, progress):
            pass
    endings = close_book(book, files)
    months = tables.pool_months(book, files)
    notes = reading_notes(book, files, months, endings)
    remark(unused_note(book))
    layouts = dict.fromkeys(map(str, own), "tape with a header")
    layouts |= {file.source.name: file.description for file in files}
    return LoanFiles(*tables.tapes(book), months, tables.roll_totals(book), layouts, notes)


def stream_loan_months(
    sources: Sequence[LoanInput], progress: Progress | None = None, options: ReadOptions = DETECT
) -> Iterator[pd.DataFrame]:
    """Yield one row for each loan and month, up to the loan's exit, in batches of bounded size.

    Columns: `pool, loan_id, month, age, opening_balance` (NaN on a loan's first row), `closing_balance`, the
    flows of `LoanFiles.months`, `estimated` (the balance was masked), `rate_pct, months_late, distressed,
    opening_status, status, exit` (none, prepaid, credit_event or removed), `net_loss` (NaN unless the exit
    row has a final loss), and the terms `first_payment, original_balance, fico, ltv_pct, dti_pct, state`.

    A fault raises InputError after the batches before it, so keep nothing until the iteration ends.
    """
    with ExitStack() as stack:
        book, files, _ = _open(sources, options, stack)
        for batch in stream(files, book, progress):
            yield tables.loan_months(batch, book)
    for text in loss_notes(book):
        remark(Note("loan-losses", text))
    remark(unused_note(book))


def _open(
    sources: Sequence[LoanInput],
    options: ReadOptions,
    stack: ExitStack,
    days_late: int = DAYS_LATE,
    cutoff: date | None = None,
) -> tuple[LoanBook, list[LoanFile], list[Source]]:
    """Return a book that holds the users' own tapes, the agencies' files still to read, and those tapes."""
    if not sources:
        raise InputError("name one or more loan files")
    book = LoanBook(days_late)
    files, own = sort_files(
        [each if isinstance(each, Given) else Path(each) for each in sources], stack, book
    )

    def read_tape(source: Source) -> None:
        try:
            read_own_tape(source, options, book, cutoff)
        except InputError:
            refuse_agency_workbook(source)
            raise

    read_each(read_tape, own)
    return book, files, own
