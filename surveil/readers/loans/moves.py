"""Reads the agencies' monthly loan files as the transition model's moves."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from surveil.collateral.borrowers import count_loans, gap_notes, tape_borrowers
from surveil.core.dates import month_numbers
from surveil.core.errors import InputError
from surveil.core.progress import Progress, stage
from surveil.core.units import Ints
from surveil.economy.history import month_name
from surveil.models.transition.refit.moves import (
    ON,
    RELIEF,
    REPAID,
    STAYED,
    UNKNOWN,
    LoanMonths,
    MoveReader,
    Reported,
)
from surveil.models.transition.states import LATE_180
from surveil.readers.loans.files import LoanFiles, LoanInput, stream_loan_months
from surveil.readers.loans.histories import read_with_terms
from surveil.readers.raw.options import ReadOptions

_EXITS = {"none": STAYED, "prepaid": REPAID, "credit_event": ON, "removed": UNKNOWN}
_MASKED_MONTHS = 8
"""The agencies round a young loan's balance, which hides what it prepays in part."""
_BEFORE_MATURITY = 3
"""A payoff in a loan's last months is no prepayment, so they are not followed."""
_SHORT_TERM, _WORTH_NOTING = 240, 0.05


def read_moves(
    sources: Sequence[LoanInput], options: ReadOptions, progress: Progress
) -> tuple[LoanMonths, list[str]]:
    """Return the months of the loans that have terms, and say what was read and what was left out."""
    read, tape = read_with_terms(sources, options, stage(progress, 0, 50))
    tape = tape[read.tape["as_of"].notna().loc[tape.index]]
    if tape.empty:
        raise InputError(
            "too little data: no loan has monthly rows together with its purpose, rate, credit score, LTV and DTI; "
            "add the origination files that go with the monthly ones"
        )
    borrowers, first = tape_borrowers(tape), month_numbers(tape["first_payment"])
    declares = tape["pool"].isin(_declaring_pools(read)).to_numpy(np.bool_)
    reader = MoveReader(first, first + borrowers.loans.remaining_term - 1 - _BEFORE_MATURITY, declares)
    known = pd.Index(_keys(tape))
    for batch in stream_loan_months(sources, stage(progress, 50, 100), options):
        loan = known.get_indexer(_keys(batch))
        reader.add(_reported(batch[loan >= 0], loan[loan >= 0]))
    months = LoanMonths(borrowers, first, *reader.sample())
    if not len(months.stands_for):
        raise InputError(
            "too little data: no loan has rows for two months running, apart from late ones in 2020's forbearance; "
            "add more months"
        )
    return months, [*_notes(months, reader, read, tape, bool(declares.any())), *read.notes]


def _keys(rows: pd.DataFrame) -> pd.Series:
    """Two reference pools may use the same loan ID."""
    return rows["pool"].fillna("") + "|" + rows["loan_id"]


def _declaring_pools(read: LoanFiles) -> list[str]:
    """Name the reference pools whose credit events have no loss of their own, as in a fixed-severity deal."""
    totals = read.months.groupby("pool")[["credit_event_balance", "severity_balance"]].sum()
    declaring = totals[(totals["credit_event_balance"] > 0) & (totals["severity_balance"] == 0)]
    return [pool for pool in declaring.index if pool]


def _reported(rows: pd.DataFrame, loan: Ints) -> Reported:
    opening, lost = rows["opening_balance"], rows["credit_event_balance"]
    is_exact = (rows["age"] > _MASKED_MONTHS) & ~rows["estimated"]
    columns = (
        rows["months_late"].mask(rows["status"] == "reo", LATE_180),
        opening,
        (rows["voluntary_principal"] / opening.where(opening > 0)).where(is_exact),
        rows["net_loss"] / lost.where(lost > 0),
    )
    late, *amounts = (np.array(column, dtype=np.float64) for column in columns)
    exits = np.array(rows["exit"].map(_EXITS), dtype=np.int64)
    return Reported(loan.astype(np.int64), np.array(month_numbers(rows["month"])), late, exits, *amounts)


def _notes(
    months: LoanMonths, reader: MoveReader, read: LoanFiles, tape: pd.DataFrame, declares: bool
) -> list[str]:
    rows = months.rows
    span = f"{month_name(int(rows.month.min()))} to {month_name(int(rows.month.max()))}"
    count = int(reader.followed.sum())
    text = f"Read {count_loans(count)}, from {span}."
    if left_out := len(read.origination) - count:
        text += f" Left out: {count_loans(left_out)} with no monthly rows, or no purpose, rate, score, LTV or DTI."
    if (months.stands_for > 1).any():
        text += " The commonest months are sampled, and weighted to stand for all."
    if (stateless := tape["state"].isna().mean()) > _WORTH_NOTING:
        text += f" The {stateless:.0%} with no state follow national house prices."
    notes = [text, *map(str, gap_notes(tape))]
    if reader.relieved.any():
        notes.append(
            f"Forbearance looks like default in these files, so from {month_name(RELIEF[0])} to "
            f"{month_name(RELIEF[1])} only prepayments and losses count. {count_loans(int(reader.relieved.sum()))} "
            "that were late then are left out until they caught up."
        )
    if declares:
        notes.append(
            "A pool whose credit events show no loss is taken to declare them at 180 days, and is followed to there."
        )
    if (short := (months.borrowers.loans.remaining_term <= _SHORT_TERM).mean()) > _WORTH_NOTING:
        notes.append(
            f"{short:.0%} of the loans have terms of 20 years or less. Most deals have none, and the model compares "
            "every loan's rate with the 30-year one; leave them out unless your pool has them."
        )
    return notes
