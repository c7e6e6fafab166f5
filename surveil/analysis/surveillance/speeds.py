"""The speeds that a deal's reported months show, on the conventions by which a projection applies them."""

from datetime import date
from typing import NamedTuple

import numpy as np

from surveil.core.units import Bools, Floats, annual_rate, scaled
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import ReportedMonth, Reports, month_of, payment_in


class Speeds(NamedTuple):
    """One entry for each payment from the first, in percent. NaN where the reports do not say."""

    month: list[date]
    cpr: Floats
    cdr: Floats
    severity_pct: Floats
    delinquency_pct: Floats
    delinquency_is_floor: Bools
    """True where only the balance 60 or more days late is reported, which is a part of the distressed balance."""


def reported_speeds(deal: Deal, reports: Reports) -> Speeds:
    """Work out each month's rates from reported figures alone: nothing is estimated.

    As in the offering memoranda, prepayments and credit events are both shares of the month's opening balance.
    """
    by_payment = {payment_in(deal, row.month): row for row in reports.months}
    months = [month_of(deal, payment) for payment in range(1, max(by_payment, default=0) + 1)]
    rows = [by_payment.get(payment, ReportedMonth(month)) for payment, month in enumerate(months, 1)]

    def figure(name: str) -> Floats:
        return np.array([getattr(row, name) for row in rows], dtype=np.float64)

    scheduled, prepaid = figure("scheduled_principal"), figure("prepaid_principal")
    credit_events, distressed = figure("credit_event_balance"), figure("distressed_balance")
    balances = np.append(scaled(deal.cutoff_balance, 100), figure("pool_balance"))
    for state in reports.states:
        if (payment := payment_in(deal, state.month)) < len(balances) and np.isnan(balances[payment]):
            balances[payment] = scaled(state.pool_balance, 100)
    _roll(balances, scheduled + prepaid + credit_events)
    opening, closing = balances[:-1], balances[1:]
    prepaid = np.where(np.isnan(prepaid), opening - closing - scheduled - credit_events, prepaid)

    # The first payment carries several months, each of which opened with less than the one before.
    exposed = opening.copy()
    if len(rows) and (count := deal.first_payment_collection_months) > 1:
        exposed[0] *= ((closing[0] / opening[0]) ** (np.arange(count) / count)).sum()
    is_floor = np.isnan(distressed) & ~np.isnan(figure("late_60_balance"))
    return Speeds(
        month=months,
        cpr=100 * annual_rate(_share(prepaid, exposed)),
        cdr=100 * annual_rate(_share(credit_events, exposed)),
        severity_pct=100 * _share(figure("losses"), credit_events),
        delinquency_pct=100 * _share(np.where(is_floor, figure("late_60_balance"), distressed), closing),
        delinquency_is_floor=is_floor,
    )


def _roll(balances: Floats, leaving: Floats) -> None:
    """Fill in each balance that follows from the one before or after it and all that left the pool between."""
    for month in range(len(leaving)):
        if np.isnan(balances[month + 1]):
            balances[month + 1] = balances[month] - leaving[month]
    for month in reversed(range(len(leaving))):
        if np.isnan(balances[month]):
            balances[month] = balances[month + 1] + leaving[month]


def _share(part: Floats, whole: Floats) -> Floats:
    return part / np.where(whole > 0, whole, np.nan)
