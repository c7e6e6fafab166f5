"""Finds where a deal's projection starts: at closing, or after a reported month."""

from collections.abc import Sequence
from datetime import date

import numpy as np
from sqlalchemy import Connection

from surveil.analysis.surveillance.history import (
    AsOf,
    ReportedHistory,
    called_in,
    estimate_note,
    market_index,
    month_as_of,
    replay_history,
)
from surveil.analysis.surveillance.tie_out import differences
from surveil.collateral.borrowers import rep_lines, tape_borrowers
from surveil.collateral.pipeline import Pipeline, aged_pipeline
from surveil.collateral.pool import aged
from surveil.core.errors import InputError
from surveil.core.notes import START, Note
from surveil.core.phrases import Phrase, call
from surveil.core.units import cents
from surveil.economy.series import SeriesSet
from surveil.start import Start, at_closing
from surveil.store.deals import StoredDeal
from surveil.store.location import Database
from surveil.store.reports import load_reports
from surveil.store.series import StoredSeries
from surveil.store.tapes import find_tapes, load_tape
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import Reports, month_of, payment_in
from surveil.terms.deal.schedule import collection_months, schedule_of


class DealEndedError(InputError):
    """The deal was called or has matured, so there is nothing left to project."""


def choose_start(
    connection: Connection,
    stored: StoredDeal,
    db: Database,
    as_of: AsOf = None,
    estimate: bool = False,
    known_at: int | None = None,
) -> Start:
    """Return the deal after its latest reported month, or `as_of`, using the data loaded by `known_at`."""
    deal, series = stored.deal, StoredSeries(db, known_at)
    reports = load_reports(connection, deal.name, known_at)
    called, asked = called_in(reports), month_as_of(as_of)
    if called and (asked is None or asked >= called):
        raise DealEndedError(f"{deal.name} was called in {called:%Y-%m}; give an earlier --as-of")
    history = replay_history(deal, reports, series, as_of, estimate)
    payment = history.state.payments_made
    if not history.state.pool_balance:
        raise DealEndedError(f"{deal.name} ended in {month_of(deal, payment):%Y-%m}; give an earlier --as-of")

    start = _seasoned(deal, reports, history, series) if payment else at_closing(deal)
    start, estimates = _with_tape(connection, start, as_of, estimate, known_at)
    estimates = history.estimates + estimates
    notes = (estimate_note(deal, estimates), *start.notes) if estimates else start.notes
    return start._replace(series=series, estimated=bool(estimates), notes=notes)


def choose_starts(
    connection: Connection,
    deals: Sequence[StoredDeal],
    db: Database,
    as_of: AsOf,
    estimate: bool,
    known_at: int | None = None,
    skip_ended: bool = False,
) -> tuple[list[StoredDeal], list[Start], list[Note]]:
    """Return the deals that can be projected, their starts, and the notes on them. Faults come all at once."""
    kept, starts, ended, problems = [], [], [], []
    for stored in deals:
        try:
            starts.append(choose_start(connection, stored, db, as_of, estimate, known_at))
            kept.append(stored)
        except InputError as error:
            if skip_ended and isinstance(error, DealEndedError):
                ended.append(stored.deal.name)
            else:
                problems += error.problems
    if problems:
        raise InputError(*dict.fromkeys(problems))
    if not kept:
        raise InputError("every deal has ended; give an earlier --as-of")
    notes = [note for start in starts for note in start.notes]
    new = [start.deal.name for start in starts if not start.state.payments_made]
    which = ", ".join(new) if len(new) <= 3 else f"{len(new)} deals"
    if new and as_of is None:
        notes.append(
            Note(
                "from-closing",
                f"No reported month is loaded for {which}, so everything from closing on is simulated.",
                new[0] if len(new) == 1 else None,
            )
        )
    elif new and month_as_of(as_of) != date.min:
        notes.append(
            Note(
                "from-closing",
                f"{as_of} is before the first payment of {which}, so the start is at closing.",
                new[0] if len(new) == 1 else None,
            )
        )
    if ended:
        notes.append(Note("ended", f"Left out, having ended: {', '.join(ended)}."))
    return kept, starts, notes


def _seasoned(deal: Deal, reports: Reports, history: ReportedHistory, series: SeriesSet) -> Start:
    state, payment = history.state, history.state.payments_made
    lines = aged(at_closing(deal).loans, collection_months(deal, payment))
    if not lines.balance.any():
        raise InputError(
            f"{deal.name}'s rep lines are all repaid by {month_of(deal, payment):%Y-%m}; lengthen them"
        )
    pipeline = _pipeline(deal, history)
    distressed = f"${pipeline.total / 100:,.0f} distressed"
    if state.recent_distressed[-1] < 0:
        distressed = "distressed balance not known (taken as zero)"
    level, source = _reported_index(deal, reports, history), ""
    if level is None:
        level = market_index(deal, series, np.array([payment + 1]))[0]
        source = " (from bill rates or loaded series)"
    index = "" if deal.index.name == "none" else f", index {level:.2f}%{source}"
    notes = [
        Note(
            START,
            f"{deal.name} starts after payment {payment} ({month_of(deal, payment):%Y-%m}): "
            f"pool ${state.pool_balance / 100:,.0f}, {distressed}{index}.",
            deal.name,
        )
    ]
    compared = differences(deal, reports, history.outcome)
    if off := ", ".join(row.tranche for row in compared if row.payment == payment and row.status != "ties"):
        text = f"{deal.name}'s {off} start at replayed balances that differ from the reported; see "
        notes.append(Note("does-not-tie", Phrase(text, call("tie_out"), "."), deal.name))
    loans = lines.scaled(state.pool_balance / 100 / lines.balance.sum())
    return Start(deal, state, loans, level, pipeline, notes=tuple(notes))


def _reported_index(deal: Deal, reports: Reports, history: ReportedHistory) -> float | None:
    """Return the market's index on the latest payment, in percent, if that month reports it."""
    payment = history.state.payments_made
    level = next((row.index_pct for row in reports.months if payment_in(deal, row.month) == payment), None)
    if level is None and history.base and not history.outcome:
        level = history.base.index_pct
    if level is None:
        return None
    # A reported index has any fallback spread in it, and the projection adds that again.
    return level - 100 * float(schedule_of(deal).index_spread[payment - 1])


def _pipeline(deal: Deal, history: ReportedHistory) -> Pipeline:
    distressed = cents(history.base.recent_distressed if history.base else [0])
    credit_events = np.zeros_like(distressed)
    if history.outcome:
        distressed = np.append(distressed, history.outcome.flows.distressed_balance)
        credit_events = np.append(credit_events, history.outcome.flows.credit_event_balance)
    if not history.base and distressed[1] > 0:
        # The first payment's inflow came in over all of its months of collections.
        months = deal.first_payment_collection_months
        distressed = np.insert(distressed, 1, distressed[1] * np.arange(1, months) // months)
        credit_events = np.insert(credit_events, 1, [0] * (months - 1))
    return aged_pipeline(np.minimum(distressed, history.state.pool_balance), credit_events)


def _with_tape(
    connection: Connection, start: Start, as_of: AsOf, estimate: bool, known_at: int | None
) -> tuple[Start, list[str]]:
    """Put the attached tape of the starting month, or the cut-off tape, in place of the pool's description."""
    deal, payment = start.deal, start.state.payments_made
    tapes = {
        _payment_of(deal, month): load for month, load in find_tapes(connection, deal.name, known_at).items()
    }
    if as_of is not None:
        tapes = {dated: load for dated, load in tapes.items() if dated <= payment}
    if not tapes:
        return start, []
    dated = max(tapes)
    mismatch = []
    if dated not in (0, payment):
        starting = f"starts from {month_of(deal, payment):%Y-%m}" if payment else "has no reported month"
        mismatch = [f"a tape as of {month_of(deal, dated):%Y-%m}, but {starting}"]
        if not estimate:
            raise InputError(
                f"{deal.name} has {mismatch[0]}. Load the tape and the pool activity of one month, or give --estimate."
            )
    tape = tape_borrowers(load_tape(connection, tapes[dated]))
    loans = aged(tape.loans, max(0, collection_months(deal, payment) - collection_months(deal, dated)))
    if not loans.balance.any():
        raise InputError(
            f"every loan of {deal.name}'s tape is repaid by {month_of(deal, payment):%Y-%m}; attach a later one"
        )
    factor = start.state.pool_balance / 100 / loans.balance.sum()
    tape = tape._replace(loans=loans).scaled(factor).live()
    scaling = f", scaled by {factor:.4g}" if abs(factor - 1) > 1e-4 else ""
    note = Note(
        "tape", f"{deal.name}'s pool is its attached tape of {len(tape.fico):,} loans{scaling}.", deal.name
    )
    start = start._replace(loans=rep_lines(tape.loans), tape=tape, notes=(*start.notes, note))
    return start, [f"{what} (scaled to that pool)" for what in mismatch]


def _payment_of(deal: Deal, month: date | None) -> int:
    return 0 if month is None else max(0, payment_in(deal, month))
