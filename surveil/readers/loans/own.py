"""Reads a user's own tape: a table with a header, and a row for each loan or for each loan and month."""

from datetime import date

import numpy as np
import pandas as pd

from surveil.collateral.pool import amortised_share
from surveil.collateral.tape import CREDIT_COLUMNS
from surveil.core.dates import month_number
from surveil.core.today import today
from surveil.core.units import Bools, Floats, or_else
from surveil.readers.loans import codes, own_words
from surveil.readers.loans.book import LoanBook
from surveil.readers.loans.own_rows import TapeRows
from surveil.readers.loans.own_terms import DATES, read_terms
from surveil.readers.raw.faults import quoted, refusal
from surveil.readers.raw.options import ReadOptions
from surveil.readers.raw.sources import Source

_WORDS = ("state", "purpose", "occupancy", "first_time", "servicer")
# These describe a month, so they mean nothing for loans that are taken as originated.
_OF_A_MONTH = ("as_of", "age", "remaining_term", "months_late", "days_late", "distressed")
_OF_AN_EXIT = ("status", "last_stat", "exit_code", "exit_month", "paid_off", "active")
# These seldom change, so a table of months need not repeat them on a loan's every row.
_AS_AGREED = ("original_balance", "original_rate", "rate_pct", "original_term", "term_years")
_LASTING = (*DATES, *_WORDS, *_AS_AGREED, *CREDIT_COLUMNS, "co_fico", "lowest_fico")
_MASKED_TO_AGE = 8
"""Fannie Mae shows no balance for about a loan's first six months with it, which start a little after its own."""


def read_own_tape(source: Source, options: ReadOptions, book: LoanBook, cutoff: date | None = None) -> None:
    """Add a tape's loans to the book. Loans with no ID are named for their file and line.

    `cutoff` is the month that the balances describe if the tape does not say.
    """
    rows = TapeRows(source, options)
    if "balance" not in rows and "original_balance" not in rows:
        raise refusal("has no column of balances; name one `balance` or `original_balance`", source)
    _tidy(rows)
    status = _latest_rows(rows, _statuses(rows))
    values = _as_originated(rows, book)
    is_current = "balance" in rows or bool((status >= codes.PREPAID).any())
    values |= read_terms(rows, is_current, cutoff)
    if is_current:
        values |= _current(rows, status, values)
    else:
        rows.refuse(np.isnan(values["original_balance"]), _no_value(rows, "original_balance"))
        if unused := [quoted(rows.headers[name]) for name in (*_OF_A_MONTH, *_OF_AN_EXIT) if name in rows]:
            taken = "with no column of current balances, the loans are taken as originated"
            rows.say("not current", f"{taken}, and these columns are not used: {', '.join(unused)}.")

    ids = _ids(rows)
    slots = book.find(ids.str.encode("utf-8").to_numpy(), np.zeros(len(ids), np.int64))
    # One table may give the loans' terms and another their balances, as the agencies' files do.
    repeated = ids.duplicated().to_numpy() | (is_current & ~np.isnan(book.loans["balance"][slots]))
    if "original_balance" in rows:
        repeated |= book.mark_described(slots)
    for line, loan in ids[repeated].items():
        advice = "give each loan once, or each of its months once in one table with a column as_of"
        rows.faults.add(f"loan {quoted(loan)} is listed twice; {advice}", line)
    rows.faults.raise_any()
    # The current rate stands in for the original, but does not replace one that another table gave.
    earlier = book.loans["original_rate"][slots] if is_current else rows.blanks()
    values["original_rate"] = or_else(or_else(rows.number("original_rate"), earlier), rows.number("rate_pct"))
    book.update(slots, values)


def _tidy(rows: TapeRows) -> None:
    """Drop the headings between groups of loans, and put right a column "state" that holds the loans' status.

    A rate of zero beside real ones is a way of writing that the rate is not known.
    """
    for name in ("rate_pct", "original_rate"):
        is_zero = rows.number(name) == 0
        if (rows.number("rate_pct") > 0).any() or (rows.number("original_rate") > 0).any():
            rows.frame.loc[is_zero, rows.frame.columns == name] = np.nan
        else:
            rows.tell(
                "no interest", "loans whose rate is zero, and which are taken to bear no interest", is_zero
            )
    if "loan_id" in rows:
        has_nothing = np.isnan(rows.number("balance")) & np.isnan(rows.number("original_balance"))
        empty = has_nothing & rows.frame["loan_id"].isna().to_numpy()
        if not empty.all():
            rows.tell("headings", "rows with neither a loan ID nor a balance, not counted", empty)
            rows.frame = rows.frame[~empty]
    if (
        "state" in rows
        and "status" not in rows
        and own_words.has_exits(rows.frame["state"].dropna().unique())
    ):
        rows.frame = rows.frame.rename(columns={"state": "status"})
        rows.headers["status"] = rows.headers.pop("state")


def _no_value(rows: TapeRows, name: str) -> str:
    return f"{rows.headers[name]}: has no value; fill it in, or remove the row"


def _ids(rows: TapeRows) -> "pd.Series[str]":
    frame = rows.frame
    names = pd.Series(f"{rows.source}:" + frame.index.astype(str), index=frame.index)
    if "loan_id" not in rows or frame["loan_id"].isna().all():
        return names
    has_digit = frame["loan_id"].str.contains(r"\d", na=False)
    odd = ~has_digit if has_digit.mean() > 0.5 else frame["loan_id"].isna()
    rows.tell("no ID", "rows with no loan ID like the others', which are counted as loans", odd.to_numpy())
    return frame["loan_id"].fillna(names)


def _statuses(rows: TapeRows) -> Floats:
    """Return each row's status. Any sign of an exit overrides a stated status, which overrides the arrears.

    A loan that is said to be current or performing may still be behind, though.
    """
    late = rows.coded("months_late", own_words.months_behind)
    if len(behind := late[late > 0]) and not (behind % 30).any():
        rows.faults.add(
            "months_late holds only multiples of 30; if they are days, name the column `days_late`"
        )
    days = np.minimum(np.maximum(rows.number("days_late"), 0) // 30, codes.LATE_90)
    status = or_else(rows.coded("months_late", own_words.arrears_status), days)
    for stated in (rows.coded("status", own_words.status), rows.coded("last_stat", own_words.last_status)):
        says_nothing = np.isnan(stated) | (stated == codes.UNKNOWN)
        is_kept = says_nothing | ((status >= codes.PREPAID) & (stated < codes.PREPAID))
        is_kept |= (stated == codes.CURRENT) & (status <= codes.REO)
        status = np.where(is_kept, status, stated)
    # A date after the tape's month is one that is scheduled, or that came later.
    now = or_else(rows.month("as_of"), np.full(len(status), month_number(today())))
    has_left = rows.month("exit_month") <= now
    has_left |= (rows.flag("paid_off", own_words.YES_NO) == 1) | (rows.flag("active", own_words.YES_NO) == 0)
    status = np.where(has_left & ~(status >= codes.PREPAID), codes.REMOVED, status)
    return or_else(rows.coded("exit_code", own_words.exit_status), status)


def _latest_rows(rows: TapeRows, status: Floats) -> Floats:
    """Cut a table with a row for each loan and month down to each loan's last word, and return those rows' status.

    That is the row on which it left, or else its latest. A loan whose rows stop before the table's do has left too.
    """
    frame, month = rows.frame, rows.month("as_of")
    if "loan_id" not in rows or np.isnan(month).any() or frame["loan_id"].isna().any():
        return status
    keys = pd.DataFrame({"loan": pd.factorize(frame["loan_id"])[0], "month": month})
    if keys["loan"].is_unique:
        return status
    for line, loan in frame["loan_id"][keys.duplicated().to_numpy()].items():
        rows.faults.add(f"loan {quoted(loan)} is listed twice for one month; give it once", line)
    rows.faults.raise_any()
    keys = keys.assign(left=status >= codes.PREPAID).sort_values(["loan", "month"])
    keys = keys[keys.groupby("loan")["left"].cumsum() == keys["left"]]
    lasting = [name for name in _LASTING if name in rows]
    ordered = frame.iloc[keys.index].copy()
    ordered[lasting] = ordered[lasting].groupby(keys["loan"].to_numpy()).ffill()
    is_last = ~keys["loan"].duplicated(keep="last").to_numpy()
    rows.frame, kept = ordered[is_last], keys.index[is_last]
    used = f"of its {len(frame):,} rows only the last of each of the {len(kept):,} loans is used"
    rows.say("months", f"has a row for each loan and month; {used}.")
    stopped = (month[kept] < month.max()) & ~(status[kept] >= codes.PREPAID)
    rows.tell(
        "stopped", "loans whose rows stop before the last month, and which are taken to have left", stopped
    )
    return np.where(stopped, codes.REMOVED, status[kept])


def _as_originated(rows: TapeRows, book: LoanBook) -> dict[str, Floats]:
    """Return the book's fields that describe a loan as it was made: cents and codes, with NaN for what is not given."""
    values = {name: rows.number(name) for name in CREDIT_COLUMNS}
    # A loan is underwritten on the lower of its borrowers' scores.
    values["fico"] = np.fmin(np.fmin(values["fico"], rows.number("co_fico")), rows.number("lowest_fico"))
    for name, words in (("purpose", own_words.PURPOSES), ("occupancy", own_words.OCCUPANCIES)):
        numbered = {spelling: book.word(word) for spelling, word in words.items()}
        values[name] = rows.flag(name, numbered)
    original = np.rint(rows.number("original_balance") * 100)
    return values | {
        "state": rows.coded("state", lambda cell: book.word(cell.upper())),
        "servicer": rows.coded("servicer", book.word),
        "first_time": rows.flag("first_time", own_words.YES_NO),
        "original_balance": np.where((original == 0) & ("balance" in rows), np.nan, original),
    }


def _current(rows: TapeRows, status: Floats, values: dict[str, Floats]) -> dict[str, Floats]:
    """Return the book's fields that describe a loan in the tape's month."""
    has_left = status >= codes.PREPAID
    if "balance" not in rows:
        rows.say("no balance", "has no column of current balances, so live loans are at their original ones.")
    name = "balance" if "balance" in rows else "original_balance"
    balance = np.rint(rows.number(name) * 100)
    masked = _masked(rows, values, balance) & ~has_left
    payments = np.maximum(values["age"][masked], 0).astype(np.int64)
    term = values["original_term"][masked].astype(np.int64)
    scheduled = amortised_share(_rate(rows)[masked] / 100, term, payments)
    balance[masked] = np.rint(values["original_balance"][masked] * scheduled)
    rows.refuse(np.isnan(balance) & ~has_left, _no_value(rows, name))
    balance[has_left] = 0
    month = np.where(balance > 0, values["month"], np.nan)
    what = (
        "live loans that are as of an earlier month than the tape's latest, and are counted as they then were"
    )
    rows.tell("out of date", what, month < np.fmax.reduce(month))
    overdue = (balance > 0) & (values["remaining_term"] < 0)
    rows.tell("past maturity", "loans that are past their maturity, and are counted as live", overdue)

    late = rows.coded("months_late", own_words.months_behind)
    late = or_else(
        or_else(late, rows.number("days_late") // 30), rows.coded("last_stat", own_words.months_behind)
    )
    late = or_else(late, np.where(status <= codes.REO, np.minimum(status, codes.LATE_90), np.nan))
    is_vague = (rows.coded("status", own_words.is_troubled) == 1) & np.isnan(late) & (balance > 0)
    rows.tell("how late", "loans whose status does not say how late they are, not counted as late", is_vague)
    distressed = or_else(rows.flag("distressed", own_words.YES_NO), (late >= 2).astype(float))
    return {
        "balance": balance,
        "rate": rows.number("rate_pct"),
        "estimated": masked.astype(float),
        "months_late": late,
        "status": np.where((balance == 0) & ~has_left, codes.REMOVED, status),
        "distressed": np.where(balance == 0, 0, distressed),
    }


def _rate(rows: TapeRows) -> Floats:
    return or_else(rows.number("rate_pct"), rows.number("original_rate"))


def _masked(rows: TapeRows, values: dict[str, Floats], balance: Floats) -> Bools:
    """Mark the new loans that show no balance, in a tape that would have had an agency's code for their exit."""
    has_terms = ~np.isnan(values["original_balance"] + values["original_term"] + _rate(rows))
    has_codes = "exit_code" in rows or "last_stat" in rows
    return np.asarray(has_codes & has_terms & ~(balance > 0) & (values["age"] <= _MASKED_TO_AGE))
