"""Turns a block's fields into the book's units: cents, month numbers, and NaN for every missing value."""

from functools import partial

import numpy as np

from surveil.collateral.tape import BOUNDS
from surveil.core.units import Floats, Ints, or_else
from surveil.readers.loans import codes
from surveil.readers.loans.block import Block
from surveil.readers.loans.book import LoanBook
from surveil.readers.loans.layouts import FANNIE_PERFORMANCE
from surveil.readers.loans.percents import checked_percents
from surveil.readers.loans.records import Rows
from surveil.readers.loans.unused import DEFERRED, pass_over

_SCORES = ("fico", "co_borrower_fico", "classic_fico")
"""A loan's score is the lowest of these, as in Fannie Mae's script, and as Freddie Mac's one score already is."""


def read_terms(block: Block, book: LoanBook) -> dict[str, Floats]:
    """Return what the rows say of their loans as originated, and the servicer."""
    terms = {"servicer": block.coded("servicer", book.word)} if "servicer" in block.file.fields else {}
    if "original_balance" not in block.file.fields:
        return terms
    for name in ("ltv_pct", "cltv_pct", "dti_pct", "mi_cover_pct"):
        terms[name] = checked_percents(block, name, block.numbers(name, *BOUNDS[name], missing=999))
    if block.file.layout.agency == "fannie":  # It leaves the cover blank on a loan with no insurance.
        terms["mi_cover_pct"] = np.nan_to_num(terms["mi_cover_pct"])
    scores = [
        block.numbers(name, *BOUNDS["fico"], missing=9999) for name in _SCORES if name in block.file.fields
    ]

    def word(words: dict[str, str], cell: str) -> float:
        return book.word(codes.word(words, cell))

    return terms | {
        "fico": np.fmin.reduce(scores),
        "first_payment": block.coded("first_payment", codes.month),
        "original_balance": block.cents("original_balance", 0),
        "original_rate": checked_percents(
            block, "original_rate", block.numbers("original_rate", *BOUNDS["rate_pct"])
        ),
        "original_term": block.numbers("original_term", *BOUNDS["original_term"], missing=999),
        "first_time": block.coded("first_time", codes.yes_no),
        "state": block.coded("state", book.word),
        "purpose": block.coded("purpose", partial(word, codes.PURPOSES)),
        "occupancy": block.coded("occupancy", partial(word, codes.OCCUPANCIES)),
    }


def read_rows(block: Block, slots: Ints, book: LoanBook) -> Rows:
    """Return the monthly fields. Those that matter on few rows are converted only there."""
    file = block.file
    late = block.coded("delinquency", codes.months_late)
    exit_status = block.coded("exit_code", codes.exit_status(file.layout.agency, file.is_pool))
    exit_balance, issuance_balance = np.full((2, len(block)), np.nan)
    leaving = np.flatnonzero(exit_status > 0)
    exit_balance[leaving] = block.take(leaving).cents("exit_balance", 0)
    period = block.coded("period", codes.period)
    return Rows(
        slot=slots,
        month=np.fmax(period - file.layout.period_lead, 0).astype(np.int64),
        balance=block.cents("balance", 0),
        rate=checked_percents(block, "rate", block.numbers("rate", 0, 100)),
        age=block.numbers("age", *BOUNDS["age"], missing=999),
        remaining_term=block.numbers("remaining_term", *BOUNDS["remaining_term"], missing=999),
        months_late=late,
        last_paid=block.coded_where(late == codes.IN_REO, "last_paid", codes.month),
        modified=block.coded("modified", codes.modification),
        flagged=block.coded("distressed", codes.distress),
        in_court=_in_court(block, late),
        modification_loss=block.cents("modification_loss"),
        modification_loss_to_date=block.cents("modification_loss_to_date"),
        exit_status=exit_status,
        exit_balance=exit_balance,
        issuance_balance=issuance_balance,
        months_since_issuance=0,
        is_pool=file.is_pool,
        flag_stays=file.layout.agency == "fannie",
        distressed_from=book.days_late // 30,
    )


def _in_court(block: Block, late: Floats) -> Floats:
    """1 in bankruptcy or foreclosure. A referral's date stays on a loan that has caught up, and is then void."""
    in_court = block.coded("bankruptcy", codes.is_set)
    for name in block.file.fields.keys() & {"referred", "foreclosed"}:
        in_court = np.fmax(in_court, block.coded_where(late != 0, name, codes.is_set))
    return in_court


def carry_amounts(block: Block, rows: Rows, book: LoanBook) -> None:
    """Keep the deferred and forgiven principal of late or modified loans, since a closing row may leave them blank."""
    if block.file.layout is FANNIE_PERFORMANCE:  # The publisher's script for it reads the closing row alone.
        return
    behind = np.flatnonzero((rows.exit_status == 0) & ((rows.months_late != 0) | (rows.modified > 0)))
    some = block.take(behind)
    bearing = some.cents("interest_bearing_balance")
    implied = np.where(bearing > 0, np.maximum(rows.balance[behind] - bearing, 0), np.nan)
    if (implied > 0).any():
        pass_over(block.file, DEFERRED, [block.file.fields["interest_bearing_balance"]], book)
    forgiven = some.cents("forgiven_balance")
    amounts = {
        "deferred_balance": or_else(some.cents("deferred_balance"), implied),
        "forgiven_balance": np.where(forgiven > 0, forgiven, np.nan),
    }
    book.update(rows.slot[behind], amounts)
