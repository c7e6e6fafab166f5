"""Finds a deal's start in any month up to today: from its reports as far as they go, and from there by a roll."""

from collections.abc import Mapping
from datetime import date
from functools import cache, partial
from typing import NamedTuple

from surveil.analysis.surveillance.bases import ByPayment
from surveil.analysis.surveillance.current import is_below_clean_up, pool_factor
from surveil.analysis.surveillance.held.factor import HeldFactor, held_factors
from surveil.analysis.surveillance.held.notes import unused_notes
from surveil.analysis.surveillance.held.reported import (
    class_figures,
    on_reported,
    reported_classes,
    reported_factors,
)
from surveil.analysis.surveillance.held.rolled import Roll, check_no_rise, roll_to_agree
from surveil.analysis.surveillance.history import (
    CLOSING,
    AsOf,
    called_in,
    latest_payment,
    month_as_of,
    paid_by,
    payments_by,
    today_of,
)
from surveil.analysis.surveillance.roll_forward import RolledMonths, roll_forward
from surveil.analysis.surveillance.seasoning import Tapes, deal_ended, start_as_of, with_tape
from surveil.core.errors import InputError
from surveil.core.notes import DELINQUENCY_FLOOR, ESTIMATE_LABEL, MAY_BE_CALLED, ROLLED, START, Note
from surveil.core.phrases import phrase
from surveil.core.today import today
from surveil.core.units import dollars
from surveil.economy.series import SeriesSet
from surveil.models.registry import ROLLS_FORWARD
from surveil.start import Start
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import Reports, month_of


class Reached(NamedTuple):
    """A start, and how the deal got there."""

    start: Start
    reported: Start
    """The deal as far as its reports take it, with no holder's factors on it."""
    rolls: tuple[RolledMonths, ...] = ()
    """From there to `start`: one, or more if a tape or a holder's factor is dated between them."""


def payment_asked(deal: Deal, reports: Reports, as_of: AsOf) -> int | None:
    """Return the payment after which `as_of` starts a deal: 0 for closing, and None for the latest reported.

    Today that is the last one due, or this month's if its report has come ahead of the payment date.
    """
    month = month_as_of(as_of)
    if month is None or not (day := today_of(as_of)):
        return None if month is None else payments_by(deal, month)
    this_month = payments_by(deal, month)
    return this_month if _is_reported(deal, reports, this_month) else paid_by(deal, day)


def as_of_payment(deal: Deal, payment: int) -> AsOf:
    """Return the `as_of` that starts a deal after a payment."""
    return month_of(deal, payment) if payment else "closing"


def is_rolled(deal: Deal, reports: Reports, as_of: AsOf) -> bool:
    """Whether `as_of` lies beyond a deal's reports."""
    payment = payment_asked(deal, reports, as_of)
    return payment is not None and not _is_reported(deal, reports, payment)


def reach(
    deal: Deal,
    reports: Reports,
    series: SeriesSet,
    tapes: Tapes,
    as_of: AsOf,
    estimate: bool,
    factors: Mapping[str, float] | None = None,
) -> Reached:
    """Like `start_as_of`, but roll the deal through the months that it has not reported.

    That takes `estimate`, unless `as_of` is today, which asks for an estimate if need be and so fills gaps too.
    What is not reported is made to agree with a holder's `factors`, whose keys `held_factors` reads.
    """
    payment, is_today = payment_asked(deal, reports, as_of), today_of(as_of) is not None
    if payment is None or _is_reported(deal, reports, payment):
        month = as_of_payment(deal, payment or 0) if is_today else as_of
        start = start_as_of(deal, reports, series, tapes, month, estimate or is_today)
        return _reached(start, reports, {}, start.state.payments_made, factors or {})

    month = month_of(deal, payment)
    known = _reports_to(reports, month)
    if called := called_in(known):
        raise deal_ended(f"{deal.name} was called in {called:%Y-%m}")
    if payment >= deal.maturity_payment and (is_today or month <= today()):
        raise deal_ended(f"{deal.name} matured in {month_of(deal, deal.maturity_payment):%Y-%m}")
    if not is_today:
        _check_month(deal, known, month, estimate)
    start = start_as_of(deal, known, series, {}, None, estimate=True)
    return _reached(start, reports, tapes, payment, factors or {})


def _reports_to(reports: Reports, month: date) -> Reports:
    """Return what is reported of the payments up to a month's."""
    return Reports._make(tuple(row for row in rows if row.month.replace(day=1) <= month) for rows in reports)


def _is_reported(deal: Deal, reports: Reports, payment: int) -> bool:
    """Whether the reports reach a payment. Its class figures are enough, since the pool can be guessed from them."""
    return payment <= latest_payment(deal, reports) or payment in ByPayment(deal, reports).classes


def _check_month(deal: Deal, reports: Reports, month: date, estimate: bool) -> None:
    """Refuse to roll into the future, or to roll at all unless an estimate was asked for."""
    latest = latest_payment(deal, reports)
    known = f"is reported to {month_of(deal, latest):%Y-%m}" if latest else "has no reported month"
    lead = f"{deal.name} {known}, so it cannot start from {month:%Y-%m}"
    if month > today():
        future = "{lead}, which is still to come; {@as_of:today} is as far as an estimate goes"
        raise InputError(phrase(future, lead=lead))
    if not estimate:
        raise InputError(phrase("{lead}; load that month, or give {@estimate} to roll it there", lead=lead))


def _reached(
    reported: Start, reports: Reports, tapes: Tapes, payment: int, factors: Mapping[str, float]
) -> Reached:
    """Take a start from its reports to a payment, which may be its own, by way of a holder's factors."""
    deal, made = reported.deal, reported.state.payments_made
    held = held_factors(deal, factors, payment, partial(payment_asked, deal, reports))
    figures = class_figures(deal, reports) if held else {}
    start, told = on_reported(reported, [each for each in held if each.payment == made], figures)
    told += unused_notes(deal, held, made, payment)
    if payment == made:
        return Reached(start._replace(notes=(*start.notes, *told)), reported)

    ahead, earlier = (
        [each for each in held if made < each.payment <= payment],
        reported_factors(deal, figures),
    )
    check_no_rise(reported, reported_classes(reported, figures), ahead, earlier)
    start, roll = _taped(start, tapes, payment)
    rolls, agreement = roll_to_agree(roll, start, payment, ahead, earlier)
    start = rolls[-1].start
    label, *others = _roll_notes(reported, start, held)
    notes = (label, *agreement, *told, *others, *_still_true(reported, start), *rolls[-1].plan.notes)
    return Reached(start._replace(notes=notes), reported, tuple(rolls))


def _taped(reported: Start, tapes: Tapes, payment: int) -> tuple[Start, Roll]:
    """Give a start that has no tape yet its own, and return how to roll it. A later tape takes over in its month."""
    deal, made = reported.deal, reported.state.payments_made
    dated = {payments_by(deal, month or CLOSING): cache(tape) for month, tape in tapes.items()}
    earlier = max((at for at in dated if at <= made), default=None)
    later = max((at for at in dated if made < at <= payment), default=0)
    # Without a credit mix, a later tape is all that is known of the borrowers before its month too.
    first = later or None if earlier is None and not deal.pool.credit_mix else earlier

    def roll(start: Start, to: int, multiple: float) -> list[RolledMonths]:
        if not start.state.payments_made < later <= to:
            return [roll_forward(start, to, prepayment_multiple=multiple)]
        months = roll_forward(start, later, prepayment_multiple=multiple)
        # The tape's own statuses, if it has them, are better than the model's distressed balance.
        start = months.start._replace(notes=reported.notes, reports_distress=False)
        start = with_tape(start, dated[later](), later)
        return [months._replace(start=start), *(roll(start, to, multiple) if later < to else [])]

    return reported if first is None else with_tape(reported, dated[first](), first), roll


def _roll_notes(reported: Start, start: Start, held: list[HeldFactor]) -> list[Note]:
    """Label the start as an estimate, give its figures, and say what may have happened that no model can know."""
    deal, made, payment = start.deal, reported.state.payments_made, start.state.payments_made
    name, month = deal.name, f"{month_of(deal, payment):%Y-%m}"
    origin = f"its report of {month_of(deal, made):%Y-%m}" if made else "closing"
    label = (
        f"{ESTIMATE_LABEL} {name} is rolled from {origin} to {month} by the {ROLLS_FORWARD} model, along the "
        "realised economy. Its balances, losses and tests are modelled, not reported, and any tender offer since is "
        "unknown."
    )
    lost = dollars(start.state.totals[0]["cumulative_net_loss"])
    facts = (
        f"pool ${dollars(start.state.pool_balance):,.0f} (factor {pool_factor(start):.3f}), "
        f"${dollars(start.pipeline.total):,.0f} distressed, ${lost:,.0f} lost"
    )
    if deal.index.name != "none":
        facts += f"; index {start.index_pct:.2f}%{'' if start.is_fixed else ' (a stand-in)'}"
    figures = f"{name} starts after payment {payment} ({month}), as estimated: {facts}."
    notes = [Note(ROLLED, label, name), Note(START, figures, name)]

    calls = {
        "is past its first call date": payment >= (deal.calls.from_payment or deal.maturity_payment),
        "is estimated to be below its clean-up level": is_below_clean_up(start),
    }
    reasons = " and ".join(reason for reason, holds in calls.items() if holds)
    if reasons and not any(each.factor and each.payment >= payment for each in held):
        text = f"{name} {reasons}, so it may already have been called. It is taken to be outstanding."
        notes.append(Note(MAY_BE_CALLED, text, name))
    return notes


def _still_true(reported: Start, start: Start) -> list[Note]:
    """Return the notes on the reported start that the roll has not outdated."""
    months = start.state.payments_made - reported.state.payments_made
    outdated = {START, DELINQUENCY_FLOOR} if months >= len(start.state.recent_distressed) else {START}
    return [note for note in start.notes if note.kind not in outdated]
