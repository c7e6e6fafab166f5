"""Turns a book's records into tables in dollars."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from surveil.collateral.tape import CREDIT_COLUMNS, STATUSES, TAPE_COLUMNS
from surveil.core.units import Days, dollars, or_else
from surveil.readers.loans.book import LoanBook
from surveil.readers.loans.codes import PREPAID
from surveil.readers.loans.layouts import LoanFile
from surveil.readers.loans.records import FLOWS, STOCKS, TEXTS
from surveil.readers.loans.stream import MonthlyRows

_COUNTS = ("loans", "prepaid_loans", "credit_event_loans", "removed_loans", "dropped_loans")
_MASKED = ("estimated_loans", "unknown_balance_loans")
_LOSSES = ["losses", "recoveries"]
_ACTIVITY = [
    *("scheduled_principal", "prepaid_principal", "credit_event_balance", *_LOSSES, "modification_loss"),
    *("reversed_credit_events", "voluntary_principal", "removed_balance", "balance_increases"),
    *("exposed_balance", "severity_balance", "severity_loss"),
]
_MONTH_COLUMNS = [
    *("pool", "month", "period", "months_covered", "opening_balance", "additions", *_ACTIVITY),
    *("closing_balance", "distressed_balance", "late_30_balance", "late_60_balance", "late_90_balance"),
    *(*_COUNTS, *_MASKED, "issuance_balance", "cumulative_credit_events", "cumulative_net_loss"),
]
_AS_ORIGINATED = ("first_payment", "original_term", *CREDIT_COLUMNS)


def _dates(months: NDArray[Any]) -> Days:
    """Turn month numbers into first days of the month. The least int64 is NaT."""
    numbers = np.where(np.isnan(months), np.iinfo(np.int64).min, months).astype(np.int64)
    return numbers.view("datetime64[M]").astype("datetime64[s]")


def _texts(words: Iterable[str], numbers: NDArray[Any]) -> Any:
    """Return the word that each number stands for, with "" as missing."""
    return pd.array([word or None for word in words], dtype="str").take(numbers)


def _decoded(ids: list[bytes]) -> Any:
    return pd.array([each.decode(errors="replace") for each in ids], dtype="str")


def tapes(book: LoanBook) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the loans at their latest month, and as originated. They are one frame if no more is known."""
    loans = book.loans
    slots = np.concatenate([np.fromiter(each.values(), np.int64) for each in book.slots.values()])
    ids = _decoded([loan for each in book.slots.values() for loan in each]).take(np.argsort(slots))
    book.slots.clear()  # To make room for the frames.
    original = dollars(loans["original_balance"])
    common = {name: loans[name].copy() for name in (*_AS_ORIGINATED, "first_time")}
    common |= {name: _texts(book.words, loans[name]) for name in TEXTS}
    common |= {"loan_id": ids, "pool": _texts(book.pools, loans["pool"]), "original_balance": original}
    shared = pd.DataFrame(common | {"first_payment": _dates(loans["first_payment"])}, copy=False)
    origination = shared.assign(
        as_of=None, balance=shared["original_balance"], rate_pct=loans["original_rate"], age=0.0,
        remaining_term=shared["original_term"], months_late=0.0, distressed=False, status="current",
    )  # fmt: skip
    origination = origination[list(TAPE_COLUMNS)].astype(TAPE_COLUMNS)
    if not loans["reported"].any() and np.isnan(loans["balance"]).all():
        return origination, origination
    age = or_else(loans["age"], loans["month"] - loans["first_payment"] + 1)
    age = or_else(age, loans["original_term"] - loans["remaining_term"])
    latest = shared.assign(
        as_of=_dates(loans["month"]),
        balance=dollars(loans["balance"]),
        rate_pct=or_else(loans["rate"], loans["original_rate"]),
        remaining_term=or_else(loans["remaining_term"], loans["original_term"] - age),
        age=age,
        months_late=loans["months_late"],
        distressed=loans["distressed"],
        status=_texts(STATUSES, loans["status"]),
    )
    return latest[list(TAPE_COLUMNS)], origination


def pool_months(book: LoanBook, files: list[LoanFile]) -> pd.DataFrame:
    """Return one row for each pool and month that has any rows."""
    frames = [_months_of(book, name, files) for name in sorted(book.pools)]
    return pd.concat([frame for frame in frames if len(frame)] or frames[:1], ignore_index=True)


def _months_of(book: LoanBook, name: str, files: list[LoanFile]) -> pd.DataFrame:
    """Return one pool's months, with NaN for what its files' layouts cannot give."""
    files = [file for file in files if file.is_monthly and file.is_pool == bool(name)]
    files = [file for file in files if file.first_row.get("pool", "") == name] or files
    pool = book.pools[name]
    months = np.flatnonzero(book.totals["rows"][pool])
    frame = _in_dollars(pd.DataFrame(book.totals[pool, months]))
    frame["months_covered"] = np.diff(months, prepend=months[:1] - 1).astype(float)
    if book.since_issuance.get(pool):
        frame.loc[0, ["opening_balance", "additions"]] = [frame["additions"].iloc[0], 0.0]
        frame.loc[0, "months_covered"] = book.since_issuance[pool]
    elif pool in book.since_issuance:
        frame.loc[0, ["months_covered", "opening_balance", "additions", *_ACTIVITY]] = np.nan
    if not all("sale_proceeds" in file.fields for file in files):
        frame[[*_LOSSES, "cumulative_net_loss"]] = np.nan
    if not all(file.gives_modification_loss for file in files):
        frame["modification_loss"] = np.nan
    lead = max((file.layout.period_lead for file in files), default=0)
    return frame.assign(pool=name, month=_dates(months), period=_dates(months + lead))[_MONTH_COLUMNS]


def _in_dollars(frame: pd.DataFrame) -> pd.DataFrame:
    """Turn a pool's `TOTAL` records into balances, flows and running totals. Sums are made in cents, and so exact."""
    frame[STOCKS.split()] = frame[STOCKS.split()].cumsum()
    frame["opening_balance"] = frame["closing_balance"].shift(fill_value=0)
    prepaid = frame["voluntary_principal"] + frame["removed_balance"]
    frame["prepaid_principal"] = prepaid - frame["balance_increases"]
    events = frame["earlier_credit_events"] + frame["credit_event_balance"] - frame["reversed_credit_events"]
    frame["cumulative_credit_events"] = events.cumsum()
    net_losses = frame["earlier_net_loss"] + frame["losses"] - frame["recoveries"]
    frame["cumulative_net_loss"] = net_losses.cumsum()
    frame["issuance_balance"] = frame["issuance_balance"].sum() or np.nan
    money = frame.columns.difference([*_COUNTS, *_MASKED])
    frame[money] = dollars(frame[money].to_numpy())
    return frame.astype(dict.fromkeys(_COUNTS + _MASKED, "int64"))


def roll_totals(book: LoanBook) -> pd.DataFrame:
    """Return the loan-months, and their opening balance, that went from each status to each other."""
    start, end = np.nonzero(book.rolls[:, :, 0])
    count, balance = book.rolls[start, end].T
    names = {"from_status": _texts(STATUSES, start), "to_status": _texts(STATUSES, end)}
    return pd.DataFrame(names | {"loans": count.astype(np.int64), "balance": dollars(balance)})


def loan_months(batch: MonthlyRows, book: LoanBook) -> pd.DataFrame:
    """Return a batch's rows, without those of loans that had already left."""
    kept = np.flatnonzero(batch.moves["counted"])
    moves, slots = batch.moves[kept], batch.rows.slot[kept]
    flows = [name for name in FLOWS.split() if name != "modification_loss"]
    exits = np.maximum(moves["status"] - PREPAID + 1, 0)
    return pd.DataFrame(
        {
            "pool": _texts(book.pools, book.loans["pool"][slots]),
            "loan_id": _decoded(batch.loan_ids.tolist()).take(batch.runs[kept]),
            "month": _dates(batch.rows.month[kept]),
            "age": moves["age"],
            **{name: dollars(moves[name]) for name in ("opening_balance", "closing_balance", *flows)},
            "estimated": moves["estimated"],
            "rate_pct": moves["rate"],
            "months_late": moves["months_late"],
            "distressed": moves["distressed"],
            "opening_status": pd.Categorical.from_codes(moves["opening_status"], pd.Index(STATUSES)),
            "status": pd.Categorical.from_codes(moves["status"], pd.Index(STATUSES)),
            "exit": pd.Categorical.from_codes(exits, pd.Index(("none", *STATUSES[PREPAID:]))),
            "net_loss": dollars(batch.net_loss[kept]),
            "first_payment": _dates(book.loans["first_payment"][slots]),
            "original_balance": dollars(book.loans["original_balance"][slots]),
            **{name: book.loans[name][slots] for name in ("fico", "ltv_pct", "dti_pct")},
            "state": _texts(book.words, book.loans["state"][slots]),
        }
    )
