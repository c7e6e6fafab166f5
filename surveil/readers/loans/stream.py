"""Streams the agencies' files through a book, in an order that keeps each loan's months in sequence."""

import re
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from surveil.core.errors import ArgumentName, InputError, Problem
from surveil.core.progress import Progress
from surveil.core.units import Bools, Floats, Ints
from surveil.readers.loans import codes
from surveil.readers.loans.advance import ROUNDED_TO, advance
from surveil.readers.loans.block import Block
from surveil.readers.loans.book import LoanBook
from surveil.readers.loans.fields import carry_amounts, read_rows, read_terms
from surveil.readers.loans.frames import frame_sources
from surveil.readers.loans.layouts import LoanFile
from surveil.readers.loans.losses import book_losses
from surveil.readers.loans.order import reading_order
from surveil.readers.loans.read_ahead import blocks_of
from surveil.readers.loans.recognition import is_agency_file, recognise
from surveil.readers.loans.records import MOVE, Records, Rows
from surveil.readers.loans.scan import changes
from surveil.readers.loans.sources import find_sources
from surveil.readers.loans.unused import watch_earlier_modifications, watch_fields
from surveil.readers.raw.faults import Faults, collecting, read_each, refusal
from surveil.readers.raw.sources import Given, Source

_FIRST_REPORT_MONTHS = 2
"""A deal's first payment carries up to two months of collections."""


class MonthlyRows(NamedTuple):
    """A block of monthly rows, after the book has taken them."""

    loan_ids: NDArray[Any]
    runs: Ints
    """Each row's index into `loan_ids`."""
    rows: Rows
    moves: Records
    net_loss: Floats


def sort_files(
    sources: Sequence[Source], stack: ExitStack, book: LoanBook
) -> tuple[list[LoanFile], list[Source]]:
    """Return the agencies' files in the order to read them, and the other sources, which should be tapes."""
    found = read_each(lambda source: _agency_files(source, stack, book.unused.files), sources)
    files = list(chain.from_iterable(found))
    tapes = [source for source, parts in zip(sources, found, strict=True) if not parts]
    _check_loan_ids(files)
    return reading_order(files), tapes


def _agency_files(source: Source, stack: ExitStack, passed_over: list[str]) -> list[LoanFile]:
    """Return a source's files with their layouts, or none if no part of it looks like an agency's."""
    parts = (
        frame_sources(source) if isinstance(source, Given) else list(find_sources(source, stack, passed_over))
    )
    return [recognise(part) for part in parts] if any(map(is_agency_file, parts)) else []


def _check_loan_ids(files: Sequence[LoanFile]) -> None:
    """Refuse a copy whose IDs may have lost zeros that another input keeps: no loan would find its rows."""
    padded = [file for file in files if file.first_row["loan_id"].startswith("0")]
    for file in files:
        loan_id, name = file.first_row["loan_id"], file.source.name
        is_shorter = any(len(loan_id) < len(other.first_row["loan_id"]) for other in padded)
        is_frame = isinstance(name, ArgumentName)
        if (is_frame or file.source.resaved) and re.fullmatch(r"[1-9]\d*", loan_id) and is_shorter:
            advice = "read it with `dtype=str`" if is_frame else "give it as downloaded"
            raise refusal(f"has loan IDs without their leading zeros; {advice}", name)


def stream(files: Sequence[LoanFile], book: LoanBook, progress: Progress | None) -> Iterator[MonthlyRows]:
    """Read the files into the book. After a fault the rest is only checked, then InputError is raised."""
    size = sum(file.source.size for file in files)
    before = 0
    problems: list[Problem] = []
    for number, file in enumerate(files, 1):
        faults = Faults(file.source.name)
        with collecting(problems):
            for block, done in blocks_of(file, faults):
                if batch := _take(block, book, number, sound=not problems):
                    yield batch
                if progress:
                    progress(before + done, size)
            faults.raise_any()
        before += file.source.size
    if problems:
        raise InputError(*problems)


def _take(block: Block, book: LoanBook, number: int, sound: bool) -> MonthlyRows | None:
    """Add a block of the file with this number to the book, and return its monthly rows.

    Unless all so far is `sound`, they are only checked.
    """
    pools = np.nan_to_num(block.coded("pool", book.pool)).astype(np.int64)
    # A run of one loan's rows costs one look-up.
    is_first = changes(block.cells, block.file.fields["loan_id"]) | (np.diff(pools, prepend=0) != 0)
    ids = block.take(is_first).loan_ids()
    runs = np.cumsum(is_first) - 1
    listed = book.find(ids, pools[is_first])
    slots = listed[runs]
    book.update(slots, read_terms(block, book))
    if not block.file.is_monthly:
        block.report("loan_id", book.mark_described(slots), "is listed twice; give each loan once")
        watch_fields(block, None, slots, book)
        return None
    rows = read_rows(block, slots, book)
    if block.faults.problems or not sound:
        return None
    if block.file.is_pool:
        rows = _with_issuance(block, rows, pools, book)
        watch_earlier_modifications(block, rows, book)
    moves = np.zeros(len(block), MOVE)
    advance(rows, book.loans, moves, book.totals, book.rolls)
    advice = "repeats or precedes a month already read for this loan; give each month once, oldest first"
    block.report("period", moves["out_of_order"], advice)
    if block.faults.problems:
        return None
    book.list_in(listed, number)
    watch_fields(block, rows, slots, book)
    carry_amounts(block, rows, book)
    if not block.file.is_pool:
        book.unused.later_rows += len(block) - int(np.count_nonzero(moves["counted"]))
    return MonthlyRows(ids, runs, rows, moves, book_losses(block, rows, moves, book))


def _with_issuance(block: Block, rows: Rows, pools: Ints, book: LoanBook) -> Rows:
    """Let the rows of a pool's first report start from their balances at issuance."""
    issuance = block.cents("issuance_balance", 0)
    months = 0
    for pool in np.unique(pools).tolist():
        first_month = book.first_month.setdefault(pool, int(rows.month[pools == pool].min()))
        first = (pools == pool) & (rows.month == first_month)
        if pool not in book.since_issuance:
            book.since_issuance[pool] = _months_since_issuance(block, rows, issuance, first, book)
        book.totals["issuance_balance"][pool, first_month] += np.nansum(issuance[first])
        if book.since_issuance[pool]:
            rows.issuance_balance[first] = issuance[first]
            months = book.since_issuance[pool]
    return rows._replace(months_since_issuance=months)


def _months_since_issuance(block: Block, rows: Rows, issuance: Floats, first: Bools, book: LoanBook) -> int:
    """Return 1 or 2 if these rows are a pool's first report, else 0.

    No field says so. In a first report no loan left earlier than that, and the median loan has made no more
    instalments since issuance.
    """
    left = block.take(first).coded("exit_month", codes.month)
    if np.isnan(issuance[first]).any() or (left <= rows.month[first] - _FIRST_REPORT_MONTHS).any():
        return 0
    loans = book.loans[rows.slot]
    rate = rows.rate / 1200
    with np.errstate(all="ignore"):
        instalment = loans["original_balance"] * rate / (1 - (1 + rate) ** -loans["original_term"])
        # The fall in the balance, over the principal in one instalment.
        instalments = (issuance - rows.balance) / (instalment - issuance * rate)
    usable = first & (rows.balance > 0) & np.isfinite(instalments)
    exact = usable & (issuance % ROUNDED_TO != 0)
    if not usable.any():
        return 0
    months = max(round(float(np.median(instalments[exact if exact.any() else usable]))), 1)
    return months if months <= _FIRST_REPORT_MONTHS else 0
