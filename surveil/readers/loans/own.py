"""Reads a user's own tape: a table with a header and one row for each loan."""

import re
from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from surveil.collateral.tape import STATUSES
from surveil.core.units import Floats
from surveil.readers.loans import codes
from surveil.readers.loans.book import LoanBook
from surveil.readers.loans.headers import COLUMNS
from surveil.readers.loans.records import TEXTS
from surveil.readers.loans.stream import mark_described
from surveil.readers.raw.faults import quoted
from surveil.readers.raw.sources import Source
from surveil.readers.tables.table import Faults, ReadOptions, read_table


def _spelt(**words: str) -> dict[str, str]:
    return {_fold(each): word for word, spellings in words.items() for each in (word, *spellings.split())}


def _fold(cell: str) -> str:
    return re.sub(r"[\W_]+", "", cell.casefold())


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
    frame, faults = read_table(source, COLUMNS, options), Faults(str(source))
    balance_name = next((name for name in ("balance", "original_balance") if name in frame), None)
    if balance_name is None:
        faults.add("has no column of balances; name one `balance` or `original_balance`")
        faults.raise_any()
    blank = frame[str(balance_name)].isna()
    for name, words in _WORDS.items():
        if name in frame:
            frame[name] = _translate(frame[name], words, faults)
    if balance_name != "balance" and any(name in frame for name in _CURRENT):
        book.tally["current_columns_unused"] += 1
        frame = frame.drop(columns=list(_CURRENT), errors="ignore")
    values = _values(frame, book, faults)
    for line in frame.index[blank & ~(values["status"] >= codes.PREPAID)]:
        faults.add(f"{balance_name}: has no value; fill it in, or remove the row", line)
    names = pd.Series(f"{source}:" + frame.index.astype(str), index=frame.index)
    ids = frame["loan_id"].fillna(names) if "loan_id" in frame else names
    slots = book.find(ids.str.encode("utf-8").to_numpy(), np.zeros(len(frame), np.int64))
    for line, loan in ids[mark_described(book, slots)].items():
        faults.add(f"loan {quoted(loan)} is listed twice; give each loan once", line)
    faults.raise_any()
    book.update(slots, values)


def _translate(cells: "pd.Series[str]", words: Mapping[str, str], faults: Faults) -> "pd.Series[str]":
    meanings = {cell: words.get(_fold(cell)) for cell in cells.dropna().unique()}
    for cell, meaning in meanings.items():
        if meaning is None and _fold(cell) not in ("", "9", "u", "na", "unknown"):
            known = ", ".join(dict.fromkeys(words.values()))
            faults.add(f"{cells.name}: {quoted(cell)} is not one of {known}", cells.index[cells == cell][0])
    return cells.map(meanings).astype("str")


def _values(frame: pd.DataFrame, book: LoanBook, faults: Faults) -> dict[str, Floats]:
    """Return the columns as the book's fields."""
    absent = np.full(len(frame), np.nan)

    def number(name: str) -> Floats:
        return frame[name].to_numpy(float) if name in frame else absent

    def month(name: str) -> Floats:
        return (
            ((frame[name].dt.year - 1970) * 12 + frame[name].dt.month - 1).to_numpy(float)
            if name in frame
            else absent
        )

    def coded(name: str, meaning: Callable[[str], float]) -> Floats:
        meanings = {}
        for cell in frame[name].dropna().unique() if name in frame else ():
            try:
                meanings[cell] = meaning(cell)
            except ValueError as error:
                faults.add(f"{name}: {quoted(cell)} {error}", frame.index[frame[name] == cell][0])
        return frame[name].map(meanings).to_numpy(float) if meanings else absent

    late = coded("months_late", lambda cell: codes.months_late(cell.upper().removesuffix(".0")))
    if len(steps := late[late > 0]) and not (steps % 30).any():
        faults.add("months_late holds only multiples of 30; if they are days, name the column `days_late`")
    late = np.where(np.isnan(late), number("days_late") // 30, late)
    status = np.where(late == codes.IN_REO, codes.REO, np.minimum(late, codes.LATE_90))
    stated, exits = coded("status", STATUSES.index), coded("exit_code", codes.exit_status("freddie", False))
    status = np.where(np.isnan(stated) | (stated == codes.UNKNOWN), status, stated)
    status = np.where(exits > 0, exits, status)
    late = np.where(late >= 0, late, np.where(status <= codes.REO, np.minimum(status, codes.LATE_90), np.nan))
    balance = np.where(status >= codes.PREPAID, 0, np.rint(number("balance") * 100))
    flagged = coded("distressed", lambda word: word == "yes")
    plain = (
        "original_term",
        "remaining_term",
        "age",
        "fico",
        "ltv_pct",
        "cltv_pct",
        "dti_pct",
        "mi_cover_pct",
    )
    return {
        **{name: number(name) for name in plain},
        **{name: coded(name, book.word) for name in TEXTS if name != "state"},
        "state": coded("state", lambda cell: book.word(cell.upper())),
        "month": month("as_of"),
        "first_payment": month("first_payment"),
        "original_balance": np.rint(number("original_balance") * 100),
        "balance": balance,
        "original_rate": number("rate_pct"),
        "first_time": coded("first_time", lambda word: word == "yes"),
        "months_late": late,
        "status": np.where((balance == 0) & ~(status >= codes.PREPAID), codes.REMOVED, status),
        "distressed": np.where(np.isnan(flagged), late >= 2, flagged) * (balance != 0),
    }
