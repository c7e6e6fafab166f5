"""A deal's reported history, replayed up to a month."""

import re
from datetime import date
from typing import NamedTuple

import numpy as np

from surveil.analysis.surveillance.reported_flows import has_losses, has_pool, reported_activity
from surveil.analysis.surveillance.reported_replay import replay_reported
from surveil.analysis.surveillance.reported_state import state_from
from surveil.core.dates import month_number
from surveil.core.errors import InputError
from surveil.core.notes import ESTIMATE, ESTIMATE_LABEL, Note
from surveil.core.units import Floats, Ints
from surveil.economy.index import past_index
from surveil.economy.series import SeriesSet
from surveil.engine.replay.processes import Outcome
from surveil.start import at_closing
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import ReportedState, Reports, month_of, name_months, payment_in
from surveil.waterfall.state import DealState

AsOf = str | date | int | None
"""A payment month such as "2026-09", or "closing". None means the latest reported month."""


class ReportedHistory(NamedTuple):
    """What the reports say of a deal up to a payment."""

    state: DealState
    base: ReportedState | None
    """The loaded state that the replay began from, if it did not begin at closing."""
    outcome: Outcome | None
    """None if there was no month to replay."""
    estimates: list[str]


def payment_as_of(deal: Deal, as_of: AsOf) -> int | None:
    """Return the number of the payment that `as_of` names; 0 for closing."""
    month = month_as_of(as_of)
    return None if month is None else max(0, payment_in(deal, month))


def month_as_of(as_of: AsOf) -> date | None:
    """Return the first day of the month that `as_of` names; the earliest date for closing."""
    if as_of is None:
        return None
    text = str(as_of).strip()
    if text.lower() == "closing":
        return date.min
    match = re.fullmatch(r"([12]\d{3})-?(0[1-9]|1[0-2])(-\d\d.*)?", text)
    if not match:
        raise InputError(f"give a payment month such as 2026-09, or closing; not {as_of}")
    return date(int(match[1]), int(match[2]), 1)


def latest_payment(deal: Deal, reports: Reports) -> int:
    """Return the last payment whose pool is known; 0 if there is none."""
    months = [month.month for month in reports.months if has_pool(month)]
    months += [state.month for state in reports.states]
    return min(deal.maturity_payment, max([0, *(payment_in(deal, month) for month in months)]))


def called_in(reports: Reports) -> date | None:
    """Return the month of the payment on which the deal was called, if one is reported."""
    return next((month.month for month in reports.months if month.called), None)


def standing(deal: Deal, reports: Reports) -> str:
    """Return `called` if a call is reported, `matured` once the last payment date has come, else `live`."""
    if called_in(reports):
        return "called"
    last = month_of(deal, deal.maturity_payment).replace(day=deal.first_payment_date.day)
    if last <= date.today() or latest_payment(deal, reports) == deal.maturity_payment:
        return "matured"
    return "live"


def replay_history(
    deal: Deal, reports: Reports, series: SeriesSet, as_of: AsOf, estimate: bool, longest: bool = False
) -> ReportedHistory:
    """Replay from the latest loaded state, or from closing. `longest` begins as early as the months allow."""
    latest, asked = latest_payment(deal, reports), payment_as_of(deal, as_of)
    last = latest if asked is None else asked
    if last > latest:
        known = f"is reported to {month_of(deal, latest):%Y-%m}" if latest else "has no reported month"
        raise InputError(
            f"{deal.name} {known}, so it cannot start from {month_of(deal, last):%Y-%m}; load that month"
        )
    ahead = sorted({payment_in(deal, row.month) for row in reports.classes} - set(range(latest + 1)))
    estimates = []
    if ahead and asked is None:
        mismatch = f"class figures but no pool activity for {name_months(deal, ahead)}"
        if not estimate:
            advice = "Load the pool's, or give an earlier --as-of or --estimate."
            raise InputError(f"{deal.name} has {mismatch}. {advice}")
        estimates.append(f"{mismatch} (not used)")

    base, start = _base(deal, reports, last, estimate, longest), at_closing(deal)
    if base:
        start = start._replace(state=state_from(deal, base))
    if start.state.payments_made == last:
        return ReportedHistory(start.state, base, None, estimates)
    activity = reported_activity(deal, start.state, reports.months, last, estimate)
    market = market_index(deal, series, np.arange(start.state.payments_made + 1, last + 1)) / 100
    outcome = replay_reported(start, activity, reports, market)
    return ReportedHistory(outcome.state, base, outcome, activity.estimates + estimates)


def _base(deal: Deal, reports: Reports, last: int, estimate: bool, longest: bool) -> ReportedState | None:
    """Return the state to replay from, or None for closing."""
    states = {payment_in(deal, state.month): state for state in reports.states}
    bases = sorted({0, *(payment for payment in states if payment <= last)})
    usable = {
        payment_in(deal, month.month)
        for month in reports.months
        if has_pool(month) and (estimate or has_losses(deal, month))
    }
    unbroken = [base for base in bases if usable.issuperset(range(base + 1, last + 1))]
    return states.get(unbroken[0] if longest and unbroken else bases[-1])


def market_index(deal: Deal, series: SeriesSet, payments: Ints) -> Floats:
    """Return a stand-in, in percent, for the index of payments that do not report one."""
    # A coupon is fixed a month before it is paid, on the 30 days before that.
    level = past_index(deal.index.name, series, month_number(deal.first_payment_date) + payments - 2)
    return np.where(payments == 1, deal.index.initial_pct, level.round(5))


def estimate_note(deal: Deal, estimates: list[str]) -> Note:
    """Label what was estimated."""
    return Note(ESTIMATE, f"{ESTIMATE_LABEL} {deal.name} has {'; '.join(estimates)}.", deal.name)
