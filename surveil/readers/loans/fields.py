"""Turns a block's fields into the book's units: cents, month numbers, and NaN for every missing value."""

from functools import partial

import numpy as np

from surveil.collateral.tape import BOUNDS
from surveil.core.units import Floats, Ints
from surveil.readers.loans import codes
from surveil.readers.loans.advance import Rows
from surveil.readers.loans.block import Block
from surveil.readers.loans.book import LoanBook


def read_terms(block: Block, book: LoanBook) -> dict[str, Floats]:
    """Return what the rows say of their loans as originated, and the servicer."""
    terms = {"servicer": block.coded("servicer", book.word)} if "servicer" in block.file.fields else {}
    if "original_balance" not in block.file.fields:
        return terms
    for name in ("ltv_pct", "cltv_pct", "dti_pct", "mi_cover_pct"):
        terms[name] = block.numbers(name, *BOUNDS[name], missing=999)
    if block.file.layout.agency == "fannie":  # It leaves the cover blank on a loan with no insurance.
        terms["mi_cover_pct"] = np.nan_to_num(terms["mi_cover_pct"])
    fico = block.numbers("fico", *BOUNDS["fico"], missing=9999)
    classic = block.numbers("classic_fico", *BOUNDS["fico"], missing=9999)

    def word(words: dict[str, str], cell: str) -> float:
        return book.word(codes.word(words, cell))

    return terms | {
        "fico": np.where(np.isnan(fico), classic, fico),
        "first_payment": block.coded("first_payment", codes.month),
        "original_balance": block.cents("original_balance", 0),
        "original_rate": block.numbers("original_rate", *BOUNDS["rate_pct"]),
        "original_term": block.numbers("original_term", *BOUNDS["original_term"], missing=999),
        "first_time": block.coded("first_time", codes.yes_no),
        "state": block.coded("state", book.word),
        "purpose": block.coded("purpose", partial(word, codes.PURPOSES)),
        "occupancy": block.coded("occupancy", partial(word, codes.OCCUPANCIES)),
    }


def read_rows(block: Block, slots: Ints) -> Rows:
    """Return the monthly fields. Those that matter on few rows are converted only there."""
    file = block.file
    late = block.coded("delinquency", codes.months_late)
    exit_status = block.coded("exit_code", codes.exit_status(file.layout.agency, file.is_pool))
    last_paid, exit_balance, issuance_balance = np.full((3, len(block)), np.nan)
    in_reo = np.flatnonzero(late == codes.IN_REO)
    last_paid[in_reo] = block.take(in_reo).coded("last_paid", codes.month)
    leaving = np.flatnonzero(exit_status > 0)
    exit_balance[leaving] = block.take(leaving).cents("exit_balance", 0)
    period = block.coded("period", codes.period)
    return Rows(
        slot=slots,
        month=np.fmax(period - file.layout.period_lead, 0).astype(np.int64),
        balance=block.cents("balance", 0),
        rate=block.numbers("rate", 0, 100),
        age=block.numbers("age", *BOUNDS["age"], missing=999),
        remaining_term=block.numbers("remaining_term", *BOUNDS["remaining_term"], missing=999),
        months_late=late,
        last_paid=last_paid,
        modified=block.coded("modified", codes.modification),
        flagged=block.coded("distressed", codes.distress),
        in_court=block.coded("bankruptcy", codes.is_set) + block.coded("referred", codes.is_set) * (late > 0),
        modification_loss=block.cents("modification_loss"),
        exit_status=exit_status,
        exit_balance=exit_balance,
        issuance_balance=issuance_balance,
        months_since_issuance=0,
        is_pool=file.is_pool,
        flag_stays=file.layout.agency == "fannie",
    )
