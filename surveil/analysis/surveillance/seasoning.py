"""Builds the start of a projection from a deal's reported months and its attached tape."""

from collections.abc import Callable, Mapping
from datetime import date

import numpy as np
import pandas as pd

from surveil.analysis.surveillance.distress import start_doubts, window_of
from surveil.analysis.surveillance.fixings import starting_index, with_closing_fixing
from surveil.analysis.surveillance.history import (
    CLOSING,
    AsOf,
    ReportedHistory,
    called_in,
    estimate_note,
    month_as_of,
    payments_by,
    replay_history,
)
from surveil.collateral.borrowers import count_loans, gap_notes, rep_lines, tape_borrowers
from surveil.collateral.pipeline import Pipeline, aged_pipeline
from surveil.collateral.pool import Loans, aged, cutoff_loans
from surveil.core.dates import month_number, month_numbers
from surveil.core.errors import InputError
from surveil.core.notes import START, Note
from surveil.core.phrases import phrase
from surveil.core.units import Ints, cents, dollars
from surveil.economy.series import SeriesSet
from surveil.start import Start, at_closing
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import Reports, month_of, payment_in
from surveil.terms.deal.schedule import collection_months, schedule_of

Tapes = Mapping[date | None, Callable[[], pd.DataFrame]]
"""A deal's tapes by payment month, None being the cut-off. Each is a function, so that only one need be read."""

_MODIFICATION_MONTHS = 3
"""A month's modification loss is lumpy, so the one carried on is the mean of those reported in so many months."""


class DealEndedError(InputError):
    """The deal was called or has matured, so there is nothing left to project."""

    how = ""
    """How and when it ended, without the advice."""


def start_as_of(
    deal: Deal, reports: Reports, series: SeriesSet, tapes: Tapes, as_of: AsOf, estimate: bool
) -> Start:
    """Return the deal and its pool just after the payment of `as_of`, or at closing if no month is reported.

    The classes are as reported, and otherwise as the replay of the months leaves them. The pool is the latest tape,
    or else the deal's rep lines (groups of like loans), aged by schedule and scaled to the reported balance. A tape
    of another month than the start, other than the cut-off, is refused unless `estimate` is set.
    """
    called, asked = called_in(reports), month_as_of(as_of)
    if called and (asked is None or asked >= called):
        raise deal_ended(f"{deal.name} was called in {called:%Y-%m}")
    history = replay_history(deal, reports, series, as_of, estimate)
    payment, estimates = history.state.payments_made, list(history.estimates)
    if not history.state.pool_balance:
        raise deal_ended(f"{deal.name} ended in {month_of(deal, payment):%Y-%m}")
    start = (
        _seasoned(deal, reports, history, series)
        if payment
        else with_closing_fixing(at_closing(deal), series)
    )

    by_payment = {payments_by(deal, month or CLOSING): tape for month, tape in tapes.items()}
    # A tape later than the reports shows that some are missing, unless an earlier start was asked for.
    dated = max((number for number in by_payment if as_of is None or number <= payment), default=None)
    if dated and dated != payment:
        starting = f"starts from {month_of(deal, payment):%Y-%m}" if payment else "has no reported month"
        gap = f"a tape as of {month_of(deal, dated):%Y-%m}, but {starting}"
        if not estimate:
            advice = (
                "{deal} has {gap}. Load the tape and the pool activity of one month, or give {@estimate}."
            )
            raise InputError(phrase(advice, deal=deal.name, gap=gap))
        estimates.append(f"{gap} (scaled to that pool)")
    if dated is not None:
        start = with_tape(start, by_payment[dated](), dated)
    notes = (*start.notes, *history.notes)
    if estimates:
        notes = (estimate_note(deal, estimates), *notes)
    return start._replace(series=series, estimated=bool(estimates), notes=notes)


def deal_ended(how: str) -> DealEndedError:
    """Return the fault of a deal that ended as `how` says."""
    error = DealEndedError(phrase("{how}; give an earlier {@as_of}", how=how))
    error.how = how
    return error


def _seasoned(deal: Deal, reports: Reports, history: ReportedHistory, series: SeriesSet) -> Start:
    """Return the start after at least one payment, on the deal's own rep lines."""
    state, payment = history.state, history.state.payments_made
    month, pool = f"{month_of(deal, payment):%Y-%m}", dollars(state.pool_balance)
    lines = aged(cutoff_loans(deal), collection_months(deal, payment))
    if not lines.balance.any():
        raise InputError(f"{deal.name}'s rep lines are all repaid by {month}; lengthen them")
    pipeline = _pipeline(deal, history)
    fixing, index_source = starting_index(deal, series, payment, _reported_index(deal, reports, history))
    index_pct = fixing.pct

    facts = f"pool ${pool:,.0f}, ${dollars(pipeline.total):,.0f} distressed"
    known = [at for at, balance in window_of(state).items() if balance >= 0]
    if not known:
        facts = f"pool ${pool:,.0f}, distressed balance not known"
    elif known[-1] < payment:
        facts += f" (as in {month_of(deal, known[-1]):%Y-%m}, the last month that reports it)"
    if deal.index.name != "none":
        facts += f", index {index_pct:.2f}%{index_source}"
    notes = [Note(START, f"{deal.name} starts after payment {payment} ({month}): {facts}.", deal.name)]
    notes += start_doubts(deal, state, history.stand_ins)
    rows = {payment_in(deal, row.month): row for row in reports.months}
    recent = [rows[at] for at in range(payment, payment - _MODIFICATION_MONTHS, -1) if at in rows]
    costs = [row.modification_loss for row in recent if row.modification_loss is not None]
    return Start(
        deal,
        state,
        lines.scaled(pool / lines.balance.sum()),
        index_pct,
        pipeline,
        notes=tuple(notes),
        is_fixed=fixing.is_actual,
        reports_distress=known[-1:] == [payment] and payment not in history.stand_ins,
        late_60=rows[payment].late_60_balance if payment in rows else None,
        modification_loss=sum(costs) // len(costs) if costs else None,
    )


def _reported_index(deal: Deal, reports: Reports, history: ReportedHistory) -> float | None:
    """Return the market's index on the latest payment, in percent, if that month or its state reports it."""
    payment = history.state.payments_made
    level = next((row.index_pct for row in reports.months if payment_in(deal, row.month) == payment), None)
    if level is None and history.base and not history.outcome:
        level = history.base.index_pct
    if level is None:
        return None
    # A reported index has any fallback spread in it, and the projection adds that again.
    return level - 100 * float(schedule_of(deal).index_spread[payment - 1])


def _pipeline(deal: Deal, history: ReportedHistory) -> Pipeline:
    """Date the loans that are distressed now, from each past month's distressed balance and credit events."""
    begun = history.outcome.plan.start.state if history.outcome else history.state
    distressed = np.array([0] if history.base is None else list(window_of(begun).values()))
    if history.base and len(history.base.recent_distressed) > len(distressed):
        distressed = cents(history.base.recent_distressed)
    credit_events = np.zeros_like(distressed)
    if history.outcome:
        distressed = np.append(distressed, history.outcome.flows.distressed_balance)
        credit_events = np.append(credit_events, history.outcome.flows.credit_event_balance)
    # Loans do not cure because a month leaves them out, so the last balance that the test remembers stands in.
    if distressed[-1] < 0 and (known := [each for each in window_of(history.state).values() if each >= 0]):
        distressed[np.flatnonzero(distressed >= 0)[-1] :] = known[-1]
    if not history.base and distressed[1] > 0:
        # The first payment's inflow came in over all of its months of collections.
        months = deal.first_payment_collection_months
        distressed = np.insert(distressed, 1, distressed[1] * np.arange(1, months) // months)
        credit_events = np.insert(credit_events, 1, [0] * (months - 1))
    return aged_pipeline(np.minimum(distressed, history.state.pool_balance), credit_events)


def _months_lost(live: pd.DataFrame, loans: Loans, month: date) -> Ints:
    """Return by how much each loan is older than its stated age, just before the payment of `month`."""
    first = live["first_payment"]
    lost = np.where(first.notna(), month_number(month) - month_numbers(first) - loans.age, 0)
    # Publishers count an age from months that are one or two apart. And if most of a pool's loans differ, it is the
    # tape's dates that have been moved, and not the loans that have been modified.
    lost = np.where(lost > 2, lost, 0)
    return lost if 2 * (loans.balance @ (lost > 0)) < loans.balance.sum() else np.zeros_like(lost)


def with_tape(start: Start, table: pd.DataFrame, dated: int) -> Start:
    """Put the loans of a tape, whose balances follow payment `dated`, in place of the pool's description."""
    deal, payment, tape = start.deal, start.state.payments_made, tape_borrowers(table)
    if dated and tape.facts:
        lost = _months_lost(table[table["balance"] > 0], tape.loans, month_of(deal, dated))
        tape = tape._replace(facts=tape.facts._replace(months_lost=lost))
    loans = aged(tape.loans, max(0, collection_months(deal, payment) - collection_months(deal, dated)))
    if not loans.balance.any():
        month = month_of(deal, payment)
        raise InputError(f"every loan of {deal.name}'s tape is repaid by {month:%Y-%m}; attach a later one")
    factor = dollars(start.state.pool_balance) / loans.balance.sum()
    tape = tape._replace(loans=loans).scaled(factor).live()
    scaling = f", scaled by {factor:.4g}" if abs(factor - 1) > 1e-4 else ""
    text = f"{deal.name}'s pool is its attached tape of {count_loans(len(tape.fico))}{scaling}."
    notes = (*start.notes, Note("tape", text, deal.name), *gap_notes(table, deal.name))
    return start._replace(loans=rep_lines(tape.loans), tape=tape, notes=notes, tape_payment=dated)
