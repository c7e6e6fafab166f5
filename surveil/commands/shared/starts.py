"""Looks up what is stored about a deal, to find where its projection starts."""

from collections.abc import Iterator, Mapping, Sequence, Sized
from contextlib import contextmanager
from functools import partial
from itertools import chain

from surveil.analysis.surveillance.history import CLOSING, AsOf, month_as_of, paid_by, pinned, today_of
from surveil.analysis.surveillance.reach import Reached, reach
from surveil.analysis.surveillance.seasoning import DealEndedError, Tapes
from surveil.analysis.surveillance.staleness import stale_month, stale_start_notes
from surveil.core.errors import InputError, Problem
from surveil.core.folding import name_or_count
from surveil.core.notes import LEFT_OUT, Note
from surveil.core.phrases import Phrase, joined, phrase
from surveil.core.today import today
from surveil.economy.catalog import remark_use
from surveil.start import Start
from surveil.store.connection import Connection, Database
from surveil.store.deals import StoredDeal
from surveil.store.reports import load_reports
from surveil.store.series import StoredSeries
from surveil.store.tapes import find_tapes, load_tape
from surveil.terms.deal.deal import Deal


def choose_start(
    connection: Connection,
    stored: StoredDeal,
    db: Database,
    as_of: AsOf = None,
    estimate: bool = False,
    known_at: int | None = None,
    *,
    replayed_classes: bool = False,
    factors: Mapping[str, float] | None = None,
) -> Start:
    """Return the deal after its latest reported month, or `as_of`, using the data loaded by load `known_at`.

    With `replayed_classes`, the classes start where the waterfall leaves them, whatever is reported of them.
    `factors` are a holder's, as `factors_held` gives them. What is not reported is made to agree with them.
    """
    when = as_of, estimate, known_at
    return reach_start(connection, stored, db, *when, replayed_classes, factors=factors).start


def reach_start(
    connection: Connection,
    stored: StoredDeal,
    db: Database,
    as_of: AsOf,
    estimate: bool,
    known_at: int | None = None,
    replayed_classes: bool = False,
    *,
    factors: Mapping[str, float] | None = None,
) -> Reached:
    """Like `choose_start`, with the months through which the deal was rolled."""
    reports = load_reports(connection, stored.deal.name, known_at)
    if replayed_classes:
        reports = reports._replace(
            classes=tuple(row._replace(balance=None, factor=None) for row in reports.classes)
        )
    tapes = stored_tapes(connection, stored.deal.name, known_at)
    series = StoredSeries(db, known_at)
    remark_use(series)
    reached = reach(stored.deal, reports, series, tapes, as_of, estimate, factors)
    stale = None if reached.rolls or today_of(as_of) else stale_month(stored.deal, reports, as_of)
    return reached._replace(start=reached.start._replace(stale_month=stale))


def stored_tapes(connection: Connection, deal: str, known_at: int | None = None) -> Tapes:
    """Return a deal's tapes, each of which is read only if it is called for."""
    loads = find_tapes(connection, deal, known_at)
    return {month: partial(load_tape, connection, load) for month, load in loads.items()}


class LeftOut:
    """The deals that a command could not run, each with its cause, so that one deal does not stop the others.

    Do each deal's work within `on_fault`, call `refuse_if_all` once all have been tried, and pass on the `notes`.
    """

    def __init__(self) -> None:
        self.causes: dict[str, list[Problem]] = {}

    @contextmanager
    def on_fault(self, deal: str) -> Iterator[None]:
        """Leave the deal out, and skip the rest of the block, if the block refuses its input."""
        try:
            yield
        except InputError as error:
            self.causes[deal] = error.problems

    def cause_of(self, deal: str) -> str:
        """Return a deal's causes as one text, which is empty if it was not left out."""
        return "; ".join(map(str, self.causes.get(deal, ())))

    def refuse(self) -> None:
        """Raise every cause at once, if there is any."""
        if self.causes:
            raise InputError(*dict.fromkeys(chain.from_iterable(self.causes.values())))

    def refuse_if_all(self, done: Sized) -> None:
        """Raise the causes if no deal was `done`, as when the fault is the scenario's and not a deal's."""
        if not len(done):
            self.refuse()

    @property
    def notes(self) -> list[Note]:
        notes = []
        for deal, problems in self.causes.items():
            cause = joined("; ", (problem.message for problem in problems))
            subject = "" if cause.startswith(f"{deal} ") else f"{deal} cannot be run: "
            stop = "" if cause.endswith((".", "?")) else "."
            notes.append(Note(LEFT_OUT, Phrase(f"LEFT OUT: {subject}", cause, stop), deal))
        return notes


def choose_starts(
    connection: Connection,
    deals: Sequence[StoredDeal],
    db: Database,
    as_of: AsOf,
    estimate: bool,
    known_at: int | None = None,
    skip_ended: bool = False,
    *,
    left_out: LeftOut | None = None,
    replayed_classes: bool = False,
    factors: Mapping[str, Mapping[str, float]] | None = None,
) -> tuple[list[StoredDeal], list[Start], list[Note]]:
    """Return the deals that can be projected, their starts, and a note on any that were skipped.

    A deal whose start cannot be built joins `left_out`. Without that, it is a fault, and faults come all at once.
    A deal that has been called or has matured is one of these, unless `skip_ended` makes it a matter for a note.
    `factors` are a holder's, by deal.
    """
    kept, starts, ended, faulty = [], [], [], left_out or LeftOut()
    when = pinned(as_of), estimate, known_at
    for stored in deals:
        with faulty.on_fault(stored.deal.name):
            try:
                held = (factors or {}).get(stored.deal.name)
                starts.append(
                    choose_start(
                        connection, stored, db, *when, replayed_classes=replayed_classes, factors=held
                    )
                )
                kept.append(stored)
            except DealEndedError:
                if not skip_ended:
                    raise
                ended.append(stored.deal.name)
    if not (left_out and kept):
        faulty.refuse()
    if not kept:
        raise InputError(phrase("every deal has ended; give an earlier {@as_of}"))
    return kept, starts, [Note("ended", f"Left out, having ended: {', '.join(ended)}.")] if ended else []


def start_notes(starts: Sequence[Start], as_of: AsOf) -> list[Note]:
    """Return what must be said about the starts of the deals that were run."""
    notes = [*stale_start_notes(starts), *(note for start in starts for note in start.notes)]
    unpaid = {start.deal.name: start.deal for start in starts if not start.state.payments_made}
    if unpaid and month_as_of(as_of) != CLOSING:
        notes.append(_from_closing_note(unpaid, [start.deal.name for start in starts], as_of))
    return notes


def _from_closing_note(unpaid: dict[str, Deal], deals: list[str], as_of: AsOf) -> Note:
    """Say why these deals start at closing, although that was not asked for."""
    which, _ = name_or_count(list(unpaid), deals)
    if as_of is None:
        text = f"No reported month is loaded for {which}, so everything from closing on is simulated."
        if any(0 < paid_by(deal, today()) < deal.maturity_payment for deal in unpaid.values()):
            text = phrase("{text} {@as_of:today} starts from an estimate of the present.", text=text)
    elif day := today_of(as_of):
        text = f"As of {day}, no payment of {which} is due yet, so the start is at closing."
    else:
        text = f"{as_of} is before the first payment of {which}, so the start is at closing."
    return Note("from-closing", text, next(iter(unpaid)) if len(unpaid) == 1 else None)
