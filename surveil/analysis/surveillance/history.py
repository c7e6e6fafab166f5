"""A deal's reported history: how far it goes, whether it holds together, and its replay up to a month."""

import re
from contextlib import suppress
from datetime import date
from typing import Literal, NamedTuple

import numpy as np

from surveil.analysis.surveillance.bases import ByPayment
from surveil.analysis.surveillance.distress import StandIns, fill_window, floor_remedy
from surveil.analysis.surveillance.fixings import fixings_of
from surveil.analysis.surveillance.gaps import (
    DOES_NOT_TIE,
    correction_notes,
    estimates_of,
    overruled_notes,
    unused_notes,
)
from surveil.analysis.surveillance.guessed_pool import guess_pool
from surveil.analysis.surveillance.reported_classes import ImpossibleClassesError
from surveil.analysis.surveillance.reported_flows import NO_DISTRESSED, Shortfall, reported_activity
from surveil.analysis.surveillance.reported_pool import NoBalanceError, has_pool
from surveil.analysis.surveillance.reported_replay import replay_reported
from surveil.analysis.surveillance.reported_state import state_from
from surveil.core.errors import InputError
from surveil.core.notes import ESTIMATE, ESTIMATE_LABEL, Note
from surveil.core.phrases import Parameter, Phrase, phrase
from surveil.core.today import today
from surveil.core.units import Floats, Ints
from surveil.economy.series import SeriesSet
from surveil.engine.replay.processes import Outcome
from surveil.start import at_closing
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import ReportedState, Reports, month_of, name_months, payment_in
from surveil.terms.deal.schedule import schedule_of
from surveil.waterfall.state import DealState

AsOf = str | date | int | None
"""A payment month such as "2026-09" or 202609, a date in it, "closing" or "today". None is the latest reported."""
CLOSING = date.min
"""The month that stands for closing, since it is before every deal's first payment."""
_PINNED = "today:"


class ReportedHistory(NamedTuple):
    """A deal's reports, replayed up to a payment."""

    state: DealState
    """The deal just after that payment."""
    base: ReportedState | None
    """The state that the replay began from, if it did not begin at closing."""
    outcome: Outcome | None
    """None if there was no month to replay."""
    estimates: list[str]
    """Each gap that was filled, and how, in words that follow "the deal has"."""
    stand_ins: StandIns
    """The payments whose distressed balance is an estimate."""
    notes: tuple[Note, ...]
    """On reported figures that replaced the waterfall's, and on those that could not be used."""
    states: tuple[DealState, ...] = ()
    """The deal after each month of `outcome`, with that month's reported class figures."""
    filled: frozenset[int] = frozenset()
    """The payments whose pool activity is in part an estimate, other than in the distressed balance."""


def today_of(as_of: AsOf) -> date | None:
    """Return the day that `as_of` means by "today", or None if it says something else."""
    text = str(as_of).strip().lower()
    with suppress(ValueError):
        if text.startswith(_PINNED):
            return date.fromisoformat(text.removeprefix(_PINNED))
    return today() if text == "today" else None


def pinned(as_of: AsOf) -> str | None:
    """Return `as_of` as a run stores it. "today" takes its date with it, so as to mean the same on a later day."""
    day = today_of(as_of)
    return as_of_day(day) if day else None if as_of is None else str(as_of)


def as_of_day(day: date) -> str:
    """Return the `as_of` that "today" was on a day."""
    return f"{_PINNED}{day}"


def month_as_of(as_of: AsOf, parameter: str = "as_of") -> date | None:
    """Return the first day of the month that `as_of` names, or CLOSING. A fault names `parameter`."""
    if as_of is None:
        return None
    text = str(today_of(as_of) or as_of).strip()
    if text.lower() == "closing":
        return CLOSING
    match = re.fullmatch(r"(?P<year>[12]\d{3})-?(?P<month>0[1-9]|1[0-2])(-\d\d.*)?", text)
    if not match:
        advice = f": give a payment month such as 2026-09, closing or today; not {as_of}"
        raise InputError(Phrase(Parameter(parameter), advice))
    return date(int(match["year"]), int(match["month"]), 1)


def payments_by(deal: Deal, month: date) -> int:
    """Return the number of payments that a deal has made by the end of a month; 0 before the first."""
    return max(0, payment_in(deal, month))


def paid_by(deal: Deal, day: date) -> int:
    """Return the number of a deal's payments that fall on or before a day."""
    return int(np.count_nonzero(schedule_of(deal).payment_date <= np.datetime64(day)))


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
    if last_due <= today() or latest_payment(deal, reports) == deal.maturity_payment:
        return "matured"
    return "live"


def check_reports(deal: Deal, reports: Reports) -> list[Note]:
    """Refuse reports that contradict each other. Gaps, which a later file may fill, are only warned of.

    So are class figures that do not fit the pool, since a tie-out is the way to find the wrong one.
    """
    called = called_in(reports)
    if called and reports.months[-1].month > called:
        raise InputError(
            f"{deal.name} was called in {called:%Y-%m} but has later months; correct one or the other"
        )
    for state in reports.states:
        state_from(deal, state)
    # Months before a state need only agree with each other.
    with suppress(NoBalanceError, ImpossibleClassesError):
        replay_history(deal, reports, series={}, as_of=None, estimate=True, longest=True)
    try:
        history = replay_history(deal, reports, series={}, as_of=None, estimate=True)
    except (NoBalanceError, ImpossibleClassesError) as error:
        return [Note("needs-more", f"Projections need more: {error}.", deal.name)]
    warnings = [note for note in history.notes if note.kind != DOES_NOT_TIE]
    if history.estimates:
        warning = "Where this is all that is loaded, projections need {@estimate}: {deal} has {gaps}."
        warnings.append(
            Note("gaps", phrase(warning, deal=deal.name, gaps="; ".join(history.estimates)), deal.name)
        )
    return warnings


def replay_history(
    deal: Deal, reports: Reports, series: SeriesSet, as_of: AsOf, estimate: bool, longest: bool = False
) -> ReportedHistory:
    """Pay a deal through its reported months, up to `as_of`.

    The replay begins at closing or at a state, and takes each reported class figure in place of its own as it goes.
    With `longest` it is instead a check of those figures: it begins at the earliest state from which no month is
    missing, and takes none of them. A gap is refused unless `estimate` is set. `series` give the index of months
    that do not report one.
    """
    found, estimates = ByPayment(deal, reports), []
    latest, month = latest_payment(deal, reports), month_as_of(as_of)
    last = latest if month is None else payments_by(deal, month)
    beyond = sorted({payment_in(deal, row.month) for row in reports.classes} - set(range(latest + 1)))
    notes = unused_notes(found, latest) if month is None else []
    if beyond and (month is None or last in beyond):
        beyond = [payment for payment in beyond if month is None or payment <= last]
        gap = f"class figures but no pool activity for {name_months(deal, beyond)}"
        if not estimate:
            advice = "{deal} has {gap}. Load the pool's, or give an earlier {@as_of} or {@estimate}."
            raise InputError(phrase(advice, deal=deal.name, gap=gap))
        # A pool that is guessed from the classes is no check of them.
        remedy = "not used"
        if not longest and beyond[-1] in found.classes and not called_in(reports):
            before = _replay(found, series, latest, estimate, longest).state
            latest = last = beyond[-1]
            balance, remedy = guess_pool(deal, before, found.classes[last])
            found, notes = found.with_month(found.month(last)._replace(pool_balance=balance)), []
        estimates.append(f"{gap} ({remedy})")
    if last > latest:
        known = f"is reported to {month_of(deal, latest):%Y-%m}" if latest else "has no reported month"
        raise InputError(f"{deal.name} {known}, so it cannot start from {month:%Y-%m}; load that month")
    history = _replay(found, series, last, estimate, longest)
    if estimates and (outcome := history.outcome):
        plan = outcome.plan._replace(start=outcome.plan.start._replace(estimated=True))
        history = history._replace(outcome=outcome._replace(plan=plan))
    return history._replace(estimates=history.estimates + estimates, notes=(*history.notes, *notes))


def _replay(found: ByPayment, series: SeriesSet, last: int, estimate: bool, longest: bool) -> ReportedHistory:
    """Choose where to begin, and pay the months from there to payment `last`."""
    deal, first = found.deal, found.earliest_base(last, estimate) if longest else found.base(last)
    start, reports = at_closing(deal), found.reports
    if base := found.state(first):
        start = start._replace(state=state_from(deal, base))
    stand_ins = fill_window(deal, start.state, reports.months, estimate)
    shortfalls = [Shortfall(NO_DISTRESSED, list(stand_ins), floor_remedy(deal))] if stand_ins else []
    if first == last:
        estimates = estimates_of(found, shortfalls, last, estimate)
        return ReportedHistory(start.state, base, None, estimates, stand_ins, overruled_notes(found, last))

    events_known = base is None or base.cumulative_credit_events is not None
    activity = reported_activity(
        deal, start.state, found.rows(first, last, estimate), last, estimate, events_known
    )
    # How the pool got to a month that is a state makes no difference to the balances after it.
    excused = set() if longest else found.whole & {at for each in activity.shortfalls for at in each.payments}
    for shortfall in activity.shortfalls:
        if payments := [
            at for at in shortfall.payments if shortfall.what == NO_DISTRESSED or at not in excused
        ]:
            shortfalls.append(shortfall._replace(payments=payments))
    estimates = estimates_of(found, shortfalls, last, estimate)
    index_pct = market_index(deal, series, np.arange(first + 1, last + 1))
    start = start._replace(estimated=bool(estimates))
    outcome, corrections, states = replay_reported(
        start, activity, reports, index_pct / 100, independent=longest
    )
    # Nor can the waterfall be said to differ in such a month, when it lacks the month's flows.
    notes = correction_notes(deal, [each for each in corrections if each.payment not in excused])
    filled = frozenset(at for each in shortfalls if each.what != NO_DISTRESSED for at in each.payments)
    stand_ins = {**stand_ins, **activity.stand_ins}
    return ReportedHistory(outcome.state, base, outcome, estimates, stand_ins, notes, tuple(states), filled)


def market_index(deal: Deal, series: SeriesSet, payments: Ints) -> Floats:
    """Return the index, in percent, of payments that do not report one: their fixings, or else stand-ins."""
    return np.array([fixing.pct for fixing in fixings_of(deal, series, payments)], np.float64)


def estimate_note(deal: Deal, estimates: list[str]) -> Note:
    """Return the note that labels a deal's results as estimates, and says which gaps were filled."""
    return Note(ESTIMATE, f"{ESTIMATE_LABEL} {deal.name} has {'; '.join(estimates)}.", deal.name)
