"""The speeds that a deal's reported months show, on the conventions by which a projection applies them."""

from datetime import date
from typing import NamedTuple

import numpy as np

from surveil.analysis.surveillance.reported_pool import balance_of, figure, roll
from surveil.core.units import Bools, Floats, annual_rate, or_else, scaled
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

    scheduled, prepaid = figure(rows, "scheduled_principal"), figure(rows, "prepaid_principal")
    credit_events = figure(rows, "credit_event_balance")
    by_totals = np.diff(figure(rows, "cumulative_credit_events"), prepend=0)
    credit_events = np.where(np.isnan(credit_events) & (by_totals >= 0), by_totals, credit_events)
    balances = np.append(scaled(deal.cutoff_balance, 100), figure(rows, "pool_balance"))
    for state in reports.states:
        if (payment := payment_in(deal, state.month)) < len(balances) and np.isnan(balances[payment]):
            balances[payment] = scaled(state.pool_balance, 100)
    roll(balances, scheduled + prepaid + credit_events)
    prepaid = or_else(prepaid, -np.diff(balances) - scheduled - credit_events)
    # A pool factor is rounded: good enough to divide by, but not to take a month's prepayments from.
    balances[1:] = or_else(balances[1:], np.array([balance_of(deal, row)[0] for row in rows]))
    roll(balances, scheduled + prepaid + credit_events)
    opening, closing = balances[:-1], balances[1:]

    # The first payment carries several months, each of which opened with less than the one before.
    exposed = opening.copy()
    if len(rows) and (count := deal.first_payment_collection_months) > 1:
        exposed[0] *= ((closing[0] / opening[0]) ** (np.arange(count) / count)).sum()
    distressed, late = figure(rows, "distressed_balance"), figure(rows, "late_60_balance")
    is_floor = np.isnan(distressed) & ~np.isnan(late)
    return Speeds(
        month=months,
        cpr=100 * annual_rate(_share(prepaid, exposed)),
        cdr=100 * annual_rate(_share(credit_events, exposed)),
        severity_pct=100 * _share(figure(rows, "losses"), credit_events),
        delinquency_pct=100 * _share(np.where(is_floor, late, distressed), closing),
        delinquency_is_floor=is_floor,
    )


def _share(part: Floats, whole: Floats) -> Floats:
    return part / np.where(whole > 0, whole, np.nan)
