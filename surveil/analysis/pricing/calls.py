"""Finds the dates on which the issuer may call a deal, and a class's flows if it does."""

from datetime import date
from typing import NamedTuple

import numpy as np

from surveil.analysis.pricing.book import DollarLedger
from surveil.analysis.pricing.valuation import NoteFlows
from surveil.core.units import cents
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.schedule import schedule_of
from surveil.waterfall.contract import resolve


class OpenCall(NamedTuple):
    """A payment on which the issuer may redeem every class at par."""

    row: int
    """Of the ledger."""
    day: date
    by_time: bool
    """Whether the time call is open. If not, it is the clean-up call that is, since the pool has become small."""


def open_calls(deal: Deal, book: DollarLedger, settle: date, time_call: bool = True) -> list[OpenCall]:
    """Return the ledger's payments after `settle` and before maturity on which the issuer may call.

    Without `time_call`, only the clean-up call counts.
    """
    contract = resolve(deal, schedule_of(deal), "call" if time_call else "clean-up")
    by_time = book.payment >= contract.last_payment
    is_open = by_time | (cents(book.pool_closing) <= contract.clean_up_balance)
    rows = np.flatnonzero(
        is_open & (book.payment_date > np.datetime64(settle)) & (book.payment < deal.maturity_payment)
    )
    return list(map(OpenCall, rows.tolist(), book.payment_date[rows].tolist(), by_time[rows].tolist()))


def next_call(deal: Deal, book: DollarLedger, settle: date) -> OpenCall | None:
    """Return the first payment after `settle` on which either call is open, if the ledger has one before maturity."""
    return next(iter(open_calls(deal, book, settle)), None)


def last_row(flows: NoteFlows) -> int:
    """Return the last row in which a class has a balance or is paid. One that was written off can still be paid."""
    return int(np.flatnonzero(flows.opening + flows.principal).max(initial=-1))


def flows_if_called(flows: NoteFlows, call: OpenCall) -> NoteFlows | None:
    """Return a class's flows with the call exercised, or None if the class is gone by then and so is not affected.

    Up to the call nothing depends on whether it will be exercised. On its date the interest and losses are as they
    would have been, and what they leave is repaid. So the ledger need not be projected again.
    """
    if call.row >= last_row(flows):
        return None
    called = NoteFlows._make(column[: call.row + 1].copy() for column in flows)
    called.principal[-1] = round(called.opening[-1] - called.writedown[-1] + called.writeup[-1], 2)
    return called
