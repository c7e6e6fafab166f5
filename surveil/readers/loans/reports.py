"""Turns a pool's monthly loan files into its deal's reported months."""

from collections.abc import Sequence
from datetime import date
from typing import Any

import pandas as pd

from surveil.core.errors import InputError
from surveil.core.units import scaled
from surveil.readers.loans.book import DAYS_LATE
from surveil.readers.loans.files import LoanFiles
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import ReportedMonth, Reports, month_of, name_months, payment_in

_CREDIT = ["credit_event_balance", "reversed_credit_events", "losses", "recoveries", "modification_loss"]
_TO_DATE = {
    "cumulative_credit_events": ("credit_event_balance", "credit events"),
    "cumulative_net_loss": ("losses", "net losses"),
}
"""Each figure to date, with its monthly figure and its name in a note."""
_SAME_POOL = (0.9, 1.15)
"""The files' starting balance over the deal's cut-off balance, which is an estimate for many deals."""


def days_late_of(deal: Deal) -> int:
    """Return the arrears from which the deal counts a loan as distressed. Its files must be read with that rule."""
    return deal.tests.delinquency.days_late if deal.tests.delinquency else DAYS_LATE


def pool_reports(files: LoanFiles, deal: Deal, others: Sequence[Reports] = ()) -> tuple[Reports, list[str]]:
    """Return the reported months, and notes. A payment carries the activity of the month before it.

    `others` is what else is reported about the deal.
    """
    months = files.months
    if (pools := months["pool"].nunique()) > 1:
        raise InputError(f"the files hold {pools} pools; load one pool's files for each deal")
    if months.empty:
        return Reports(), []
    if not _is_the_pool(files, deal):
        size = f"${_starting_balance(files):,.0f} against ${deal.cutoff_balance:,.0f}"
        note = f"These loans are not {deal.name}'s pool ({size}), so they only stand in for its loans at cut-off."
        return Reports(), [note]
    payment = months["month"].map(lambda month: payment_in(deal, month) + 1)
    carried = payment.between(2 - deal.first_payment_collection_months, deal.maturity_payment)
    if not (payment == 1).any():  # The first payment is known only once its last month of collections is.
        carried &= payment > 1
    groups = months[carried].groupby(payment[carried].clip(lower=1))
    rows = [_reported(deal, int(str(number)), group) for number, group in groups]
    known = {row.month for each in others for row in each.months if row.scheduled_principal is not None}
    alone = [
        payment_in(deal, row.month)
        for row in rows
        if row.scheduled_principal is None and row.month not in known
    ]
    note = f"Only balances are known for {name_months(deal, alone)}: load the month before's file with it."
    notes = [note] if alone else []
    if rows and months["pool"].iloc[0] and rows[0].credit_event_balance is None:
        first = months[payment <= payment_in(deal, rows[0].month)].iloc[-1]
        if to_date := _earlier_losses(deal, first, rows[0].month, others):
            cents: dict[str, Any] = {name: scaled(amount, 100) for name, amount in to_date.items()}
            rows[0] = rows[0]._replace(**cents)
            amounts = " and ".join(f"{_TO_DATE[name][1]} of ${each:,.0f}" for name, each in to_date.items())
            notes.append(f"The loans that had left by {rows[0].month:%Y-%m} give {amounts} to that month.")
    if len(idle := months.loc[~carried, "period"]):
        span = " to ".join(dict.fromkeys(f"{period:%Y-%m}" for period in idle.iloc[[0, -1]]))
        notes.append(
            f"Periods that make up no payment of {deal.name}, and so are not reported: {len(idle)} ({span})."
        )
    return Reports(tuple(rows)), notes


def tape_month(files: LoanFiles, deal: Deal) -> date | None:
    """Return the month of the payment that the tape's balances follow, or None if they stand for the cut-off."""
    as_of = files.tape.loc[files.tape["balance"] > 0, "as_of"].max()
    if pd.isna(as_of) or not (files.months.empty or _is_the_pool(files, deal)):
        return None
    payment = payment_in(deal, as_of) + 1
    return month_of(deal, payment) if payment >= 1 else None


def cutoff_month(deal: Deal) -> date:
    """Return the month at whose end the deal's pool had its cut-off balance: the one before its first collections."""
    return month_of(deal, -deal.first_payment_collection_months)


def _starting_balance(files: LoanFiles) -> float:
    """The balance at issuance if the files give it, else at origination, else the highest that they show."""
    if (issued := files.months["issuance_balance"].iloc[0]) > 0:
        return float(issued)
    return float(files.origination["original_balance"].sum() or files.months["closing_balance"].max())


def _is_the_pool(files: LoanFiles, deal: Deal) -> bool:
    return _SAME_POOL[0] <= _starting_balance(files) / deal.cutoff_balance <= _SAME_POOL[1]


def _earlier_losses(deal: Deal, row: pd.Series, month: date, others: Sequence[Reports]) -> dict[str, float]:
    """Return the figures to date of a pool's first file, where the deal's other reports leave months without any.

    Where they leave none, they stand: a trustee's total need not match a sum over the loans to the dollar.
    """
    stated = [state.month for each in others for state in each.states]
    months = [reported for each in others for reported in each.months]
    last, found = payment_in(deal, month), {}
    for name, (monthly, _) in _TO_DATE.items():
        totalled = [*stated, *(each.month for each in months if getattr(each, name) is not None)]
        since = max((at for each in totalled if (at := payment_in(deal, each)) <= last), default=0)
        known = {payment_in(deal, each.month) for each in months if getattr(each, monthly) is not None}
        is_used = name == "cumulative_credit_events" or not deal.losses.tiers
        if is_used and row[name] > 0 and not known.issuperset(range(since + 1, last + 1)):
            found[name] = float(row[name])
    return found


def _reported(deal: Deal, payment: int, months: pd.DataFrame) -> ReportedMonth:
    """Add up the months that one payment carries. Principal is left out if a gap hides which month it was in."""
    first, last = months.iloc[0], months.iloc[-1]
    figures: dict[str, Any] = {
        "pool_balance": last["closing_balance"],
        "distressed_balance": last["distressed_balance"],
        "late_60_balance": last["late_60_balance"],
    }
    if first["opening_balance"] > 0:
        total = months.sum(numeric_only=True, skipna=False)
        figures |= {name: total[name] for name in _CREDIT}
        if payment == 1 or total["months_covered"] == 1:
            # A loan whose rows stop without a code has left the pool, like any other removal.
            prepaid = total["prepaid_principal"] - total["additions"]
            figures |= {"scheduled_principal": total["scheduled_principal"], "prepaid_principal": prepaid}
    known: dict[str, Any] = {name: scaled(value, 100) for name, value in figures.items() if pd.notna(value)}
    return ReportedMonth(month_of(deal, payment), **known)
