"""A deal's reported history: how far it goes, whether it holds together, and its replay up to a month."""

import re
from contextlib import suppress
from datetime import date
from typing import Literal, NamedTuple

import numpy as np

from surveil.analysis.surveillance.reported_flows import (
    NoBalanceError,
    has_losses,
    has_pool,
    reported_activity,
)
from surveil.analysis.surveillance.reported_replay import replay_reported
from surveil.analysis.surveillance.reported_state import state_from
from surveil.core.dates import month_number
from surveil.core.errors import InputError
from surveil.core.notes import ESTIMATE, ESTIMATE_LABEL, Note
from surveil.core.phrases import Parameter, Phrase, phrase
from surveil.core.units import Floats, Ints
from surveil.economy.history import past_index
from surveil.economy.series import SeriesSet
from surveil.engine.replay.processes import Outcome
from surveil.start import at_closing
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import ReportedState, Reports, month_of, name_months, payment_in
from surveil.waterfall.state import DealState

AsOf = str | date | int | None
"""A payment month such as "2026-09" or 202609, a date in it, or "closing". None is the latest reported month."""
CLOSING = date.min
"""The month that stands for closing, since it is before every deal's first payment."""


class ReportedHistory(NamedTuple):
    """A deal's reports, replayed up to a payment."""

    state: DealState
    """The deal just after that payment."""
    base: ReportedState | None
    """The loaded state that the replay began from, if it did not begin at closing."""
    outcome: Outcome | None
    """None if there was no month to replay."""
    estimates: list[str]
    """Each gap that was filled, and how, in words that follow "the deal has"."""


def month_as_of(as_of: AsOf, parameter: str = "as_of") -> date | None:
    """Return the first day of the month that `as_of` names, or CLOSING. A fault names `parameter`."""
    if as_of is None:
        return None
    text = str(as_of).strip()
    if text.lower() == "closing":
        return CLOSING
    match = re.fullmatch(r"(?P<year>[12]\d{3})-?(?P<month>0[1-9]|1[0-2])(-\d\d.*)?", text)
    if not match:
        advice = f": give a payment month such as 2026-09, or closing; not {as_of}"
        raise InputError(Phrase(Parameter(parameter), advice))
    return date(int(match["year"]), int(match["month"]), 1)


def payments_by(deal: Deal, month: date) -> int:
    """Return the number of payments that a deal has made by the end of a month; 0 before the first."""
    return max(0, payment_in(deal, month))


def latest_payment(deal: Deal, reports: Reports) -> int:
    """Return the last payment after which the pool's balance is reported; 0 if there is none."""
    months = [row.month for row in reports.months if has_pool(row)] + [
        state.month for state in reports.states
    ]
    return min(deal.maturity_payment, payments_by(deal, max(months, default=CLOSING)))


def called_in(reports: Reports) -> date | None:
    """Return the month of the payment on which the deal was called, if one is reported."""
    return next((row.month for row in reports.months if row.called), None)


def life_of(deal: Deal, reports: Reports) -> Literal["live", "called", "matured"]:
    """A deal is called only if the call is reported, and matured once its last payment is due or reported."""
    if called_in(reports):
        return "called"
    last_due = month_of(deal, deal.maturity_payment).replace(day=deal.first_payment_date.day)
    if last_due <= date.today() or latest_payment(deal, reports) == deal.maturity_payment:
        return "matured"
    return "live"


def check_reports(deal: Deal, reports: Reports) -> list[str]:
    """Refuse reports that contradict each other. Gaps, which a later file may fill, are only warned of."""
    called = called_in(reports)
    if called and reports.months[-1].month > called:
        raise InputError(
            f"{deal.name} was called in {called:%Y-%m} but has later months; correct one or the other"
        )
    for state in reports.states:
        state_from(deal, state)
    with suppress(NoBalanceError):  # Months before a state need only agree with each other.
        replay_history(deal, reports, series={}, as_of=None, estimate=True, longest=True)
    try:
        gaps = replay_history(deal, reports, series={}, as_of=None, estimate=True).estimates
    except NoBalanceError as error:
        return [f"Projections need more: {error}."]
    warning = "Where this is all that is loaded, projections need {@estimate}: {deal} has {gaps}."
    return [phrase(warning, deal=deal.name, gaps="; ".join(gaps))] if gaps else []


def replay_history(
    deal: Deal, reports: Reports, series: SeriesSet, as_of: AsOf, estimate: bool, longest: bool = False
) -> ReportedHistory:
    """Pay a deal through its reported months, up to `as_of`.

    The replay begins at the latest loaded state, or at closing if there is none. With `longest` it begins instead
    at the earliest of these from which no month is missing. A gap is refused unless `estimate` is set. `series`
    give the index of months that do not report one.
    """
    latest, month = latest_payment(deal, reports), month_as_of(as_of)
    last = latest if month is None else payments_by(deal, month)
    if last > latest:
        known = f"is reported to {month_of(deal, latest):%Y-%m}" if latest else "has no reported month"
        raise InputError(f"{deal.name} {known}, so it cannot start from {month:%Y-%m}; load that month")
    without_pool = sorted({payment_in(deal, row.month) for row in reports.classes} - set(range(latest + 1)))
    estimates = []
    if without_pool and month is None:
        gap = f"class figures but no pool activity for {name_months(deal, without_pool)}"
        if not estimate:
            advice = "{deal} has {gap}. Load the pool's, or give an earlier {@as_of} or {@estimate}."
            raise InputError(phrase(advice, deal=deal.name, gap=gap))
        estimates.append(f"{gap} (not used)")

    start = at_closing(deal)
    if base := _base(deal, reports, last, estimate, longest):
        start = start._replace(state=state_from(deal, base))
    if start.state.payments_made == last:
        return ReportedHistory(start.state, base, None, estimates)
    activity = reported_activity(deal, start.state, reports.months, last, estimate)
    index_pct = market_index(deal, series, np.arange(start.state.payments_made + 1, last + 1))
    estimates = activity.estimates + estimates
    outcome = replay_reported(start._replace(estimated=bool(estimates)), activity, reports, index_pct / 100)
    return ReportedHistory(outcome.state, base, outcome, estimates)


def _base(deal: Deal, reports: Reports, last: int, estimate: bool, longest: bool) -> ReportedState | None:
    """Return the state from which to replay up to payment `last`, or None for closing."""
    states = {payment_in(deal, state.month): state for state in reports.states}
    bases = sorted({0, *(payment for payment in states if payment <= last)})
    usable = [row for row in reports.months if has_pool(row) and (estimate or has_losses(deal, row))]
    usable_payments = {payment_in(deal, row.month) for row in usable}
    unbroken = [base for base in bases if usable_payments.issuperset(range(base + 1, last + 1))]
    return states.get(unbroken[0] if longest and unbroken else bases[-1])


def market_index(deal: Deal, series: SeriesSet, payments: Ints) -> Floats:
    """Return a stand-in, in percent, for the index of payments that do not report one."""
    # A coupon is fixed a month before it is paid, on the 30 days before that.
    level = past_index(deal.index.name, series, month_number(deal.first_payment_date) + payments - 2)
    return np.where(payments == 1, deal.index.initial_pct, level.round(5))


def estimate_note(deal: Deal, estimates: list[str]) -> Note:
    """Return the note that labels a deal's results as estimates, and says which gaps were filled."""
    return Note(ESTIMATE, f"{ESTIMATE_LABEL} {deal.name} has {'; '.join(estimates)}.", deal.name)
