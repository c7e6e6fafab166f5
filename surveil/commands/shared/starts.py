"""Looks up what is stored about a deal, to find where its projection starts."""

from collections.abc import Sequence
from functools import partial

from surveil.analysis.surveillance.history import CLOSING, AsOf, month_as_of
from surveil.analysis.surveillance.seasoning import DealEndedError, start_as_of
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.phrases import phrase
from surveil.start import Start
from surveil.store.connection import Connection, Database
from surveil.store.deals import StoredDeal
from surveil.store.reports import load_reports
from surveil.store.series import StoredSeries
from surveil.store.tapes import find_tapes, load_tape

_DEALS_NAMED = 3


def choose_start(
    connection: Connection,
    stored: StoredDeal,
    db: Database,
    as_of: AsOf = None,
    estimate: bool = False,
    known_at: int | None = None,
) -> Start:
    """Return the deal after its latest reported month, or `as_of`, using the data loaded by load `known_at`."""
    reports = load_reports(connection, stored.deal.name, known_at)
    tape_loads = find_tapes(connection, stored.deal.name, known_at)
    tapes = {month: partial(load_tape, connection, load) for month, load in tape_loads.items()}
    return start_as_of(stored.deal, reports, StoredSeries(db, known_at), tapes, as_of, estimate)


def choose_starts(
    connection: Connection,
    deals: Sequence[StoredDeal],
    db: Database,
    as_of: AsOf,
    estimate: bool,
    known_at: int | None = None,
    skip_ended: bool = False,
) -> tuple[list[StoredDeal], list[Start], list[Note]]:
    """Return the deals that can be projected, their starts, and the notes on them. Faults come all at once.

    A deal that has been called or has matured is a fault, or with `skip_ended` is left out and noted.
    """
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
        raise InputError(phrase("every deal has ended; give an earlier {@as_of}"))
    notes = [note for start in starts for note in start.notes]
    unpaid = list(dict.fromkeys(start.deal.name for start in starts if not start.state.payments_made))
    if unpaid and month_as_of(as_of) != CLOSING:
        notes.append(_from_closing_note(unpaid, as_of))
    if ended:
        notes.append(Note("ended", f"Left out, having ended: {', '.join(ended)}."))
    return kept, starts, notes


def _from_closing_note(deals: list[str], as_of: AsOf) -> Note:
    """Say why these deals start at closing, although that was not asked for."""
    which = ", ".join(deals) if len(deals) <= _DEALS_NAMED else f"{len(deals)} deals"
    if as_of is None:
        text = f"No reported month is loaded for {which}, so everything from closing on is simulated."
    else:
        text = f"{as_of} is before the first payment of {which}, so the start is at closing."
    return Note("from-closing", text, deals[0] if len(deals) == 1 else None)
