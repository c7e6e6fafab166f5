"""Reads a user's own tape: a table with a header and one row for each loan."""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from surveil.collateral.tape import CREDIT_COLUMNS, STATUSES
from surveil.core.dates import month_numbers
from surveil.core.units import Floats
from surveil.readers.loans import codes
from surveil.readers.loans.book import LoanBook
from surveil.readers.loans.headers import COLUMNS
from surveil.readers.loans.records import TEXTS
from surveil.readers.raw.faults import quoted, refusal
from surveil.readers.raw.sources import Source
from surveil.readers.raw.text import folded
from surveil.readers.tables.table import Faults, ReadOptions, read_table


def _spelt(**words: str) -> dict[str, str]:
    """Map each word, and each of its other spellings, to the word."""
    return {folded(each): word for word, spellings in words.items() for each in (word, *spellings.split())}


_AS_GIVEN = ("original_term", "remaining_term", "age", *CREDIT_COLUMNS)
# These describe a month, so they mean nothing without that month's balance.
_CURRENT = ("as_of", "age", "remaining_term", "months_late", "days_late", "distressed", "status", "exit_code")
_YES_NO = _spelt(yes="y true 1", no="n false 0")
_WORDS = {
    "purpose": _spelt(
        purchase="p",
        cash_out="c cash_out_refinance cash_out_refi",
        refinance="n r refi rate_term rate_and_term rate_term_refinance no_cash_out no_cash_out_refinance",
    ),
    "occupancy": _spelt(
        owner="p o primary primary_residence principal owner_occupied",
        second_home="s second",
        investor="i investment investment_property non_owner",
    ),
    "first_time": _YES_NO,
    "distressed": _YES_NO,
    "status": _spelt(
        current="c 0 performing", late_30="30", late_60="60", late_90="90 120 150 180 foreclosure", reo="",
        unknown="active xx", prepaid="paid paid_off", credit_event="liquidated", removed="repurchased",
    ),
}  # fmt: skip


def read_own_tape(source: Source, options: ReadOptions, book: LoanBook) -> None:
    """Add a tape's loans to the book. Loans with no ID are named for their file and line."""
    frame = read_table(source, COLUMNS, options)
    balance_name = "balance" if "balance" in frame else "original_balance"
    if balance_name not in frame:
        raise refusal("has no column of balances; name one `balance` or `original_balance`", source)
    faults = Faults(str(source))
    for name, words in _WORDS.items():
        if name in frame:
            frame[name] = _translate(frame[name], words, faults)
    if balance_name != "balance" and any(name in frame for name in _CURRENT):
        book.undated_tapes += 1
        frame = frame.drop(columns=list(_CURRENT), errors="ignore")
    values = _values(frame, book, faults)
    for line in frame.index[frame[balance_name].isna() & ~(values["status"] >= codes.PREPAID)]:
        faults.add(f"{balance_name}: has no value; fill it in, or remove the row", line)
    names = pd.Series(f"{source}:" + frame.index.astype(str), index=frame.index)
    ids = frame["loan_id"].fillna(names) if "loan_id" in frame else names
    slots = book.find(ids.str.encode("utf-8").to_numpy(), np.zeros(len(frame), np.int64))
    for line, loan in ids[book.mark_described(slots)].items():
        faults.add(f"loan {quoted(loan)} is listed twice; give each loan once", line)
    faults.raise_any()
    book.update(slots, values)


def _translate(cells: pd.Series, words: Mapping[str, str], faults: Faults) -> pd.Series:
    """Replace each spelling by its word, and one that means "not known" by a blank."""
    meanings = {cell: words.get(folded(cell)) for cell in cells.dropna().unique()}
    for cell, meaning in meanings.items():
        if meaning is None and folded(cell) not in ("", "9", "u", "na", "unknown"):
            known = ", ".join(dict.fromkeys(words.values()))
            faults.add(f"{cells.name}: {quoted(cell)} is not one of {known}", cells.index[cells == cell][0])
    return cells.map(meanings).astype("str")


def _values(frame: pd.DataFrame, book: LoanBook, faults: Faults) -> dict[str, Floats]:
    """Return the columns as the book's fields: cents, month numbers and codes, with NaN for what is not given."""
    absent: pd.Series = pd.Series(np.nan, frame.index)

    def number(name: str) -> Floats:
        return np.asarray(frame.get(name, absent), np.float64)

    def month(name: str) -> Floats:
        days = pd.to_datetime(frame.get(name, absent))
        return np.where(days.isna(), np.nan, month_numbers(days))

    def coded(name: str, meaning: Callable[[str], float]) -> Floats:
        cells = frame.get(name, absent)
        meanings = {}
        for line, cell in cells.dropna().drop_duplicates().items():
            try:
                meanings[cell] = meaning(str(cell))
            except ValueError as error:
                faults.add(f"{name}: {quoted(cell)} {error}", line)
        return np.asarray(cells.map(meanings) if meanings else absent, np.float64)

    late = coded("months_late", lambda cell: codes.months_late(cell.upper().removesuffix(".0")))
    if len(behind := late[late > 0]) and not (behind % 30).any():
        faults.add("months_late holds only multiples of 30; if they are days, name the column `days_late`")
    late = np.where(np.isnan(late), number("days_late") // 30, late)
    # An exit code overrides a stated status, which overrides the one that the arrears imply.
    status = np.where(late == codes.IN_REO, codes.REO, np.minimum(late, codes.LATE_90))
    stated = coded("status", STATUSES.index)
    status = np.where(np.isnan(stated) | (stated == codes.UNKNOWN), status, stated)
    exits = coded("exit_code", codes.exit_status("freddie", is_pool=False))
    status = np.where(exits > 0, exits, status)
    implied_late = np.where(status <= codes.REO, np.minimum(status, codes.LATE_90), np.nan)
    late = np.where(late >= 0, late, implied_late)
    has_left = status >= codes.PREPAID
    balance = np.where(has_left, 0, np.rint(number("balance") * 100))
    flagged = coded("distressed", lambda word: word == "yes")
    return {
        **{name: number(name) for name in _AS_GIVEN},
        **{name: coded(name, book.word) for name in TEXTS if name != "state"},
        "state": coded("state", lambda cell: book.word(cell.upper())),
        "month": month("as_of"),
        "first_payment": month("first_payment"),
        "original_balance": np.rint(number("original_balance") * 100),
        "balance": balance,
        "original_rate": number("rate_pct"),
        "first_time": coded("first_time", lambda word: word == "yes"),
        "months_late": late,
        "status": np.where((balance == 0) & ~has_left, codes.REMOVED, status),
        "distressed": np.where(balance == 0, 0, np.where(np.isnan(flagged), late >= 2, flagged)),
    }
