"""Reads a book of holdings, and brings each of its deals to one day."""

from calendar import monthrange
from collections.abc import Mapping
from datetime import date
from typing import Any, NamedTuple

from surveil.analysis.portfolio.book import Portfolio, Unvalued, is_tendered_away
from surveil.analysis.portfolio.holdings import Holding
from surveil.analysis.surveillance.history import CLOSING, AsOf, month_as_of, pinned, today_of
from surveil.commands.shared.inputs import TableInput
from surveil.commands.surveillance.held import deal_held, read_held
from surveil.commands.surveillance.positions import Row, Started
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.phrases import Phrase
from surveil.core.progress import Progress, reporting
from surveil.core.today import today
from surveil.readers.raw.options import ReadOptions
from surveil.report.words import count, left_out
from surveil.store.connection import Connection, Database
from surveil.store.deals import StoredDeal, load_deal
from surveil.store.loads import last_load
from surveil.terms.deal.deal import Deal


class OpenedBook(NamedTuple):
    """A book, with what the store knows of its deals."""

    portfolio: Portfolio
    lines: list[Holding]
    """Every line that could be read, whether or not it can be valued."""
    deals: Mapping[str, StoredDeal]
    """The deal of each of those."""
    standing: Mapping[str, tuple[Started, Row]]
    """For each deal that has a start, its tests, and the cells that `watch` gives it."""
    settings: dict[str, Any]
    """What a stored run needs to find the same starts: `as_of`, `estimate`, `known_at` and `factors`."""

    @property
    def is_at_closing(self) -> bool:
        """Whether each deal starts at its own closing, so that the deals share no calendar."""
        return month_as_of(self.settings["as_of"]) == CLOSING

    def settlement(self, deal: str) -> date:
        """Return the day on which a deal is valued: today, or its start's if that is later or was asked for."""
        start = self.portfolio.starts[deal]
        return max(self.portfolio.day, start.day) if today_of(self.settings["as_of"]) else start.day

    def reported_month(self, deal: str) -> date | None:
        """Return the month of a deal's latest report on or before the book's day."""
        _, now = self.standing[deal]
        month: date | None = now.get("reported_month") if now["rolled"] else now["month"]
        return month


def open_book(
    connection: Connection,
    holdings: TableInput,
    options: ReadOptions,
    db: Database,
    as_of: AsOf = None,
    progress: Progress | None = None,
) -> OpenedBook:
    """Read the holdings, and find where each deal stands today, or in the month `as_of`, by estimate if need be."""
    month, as_of = month_as_of(as_of), pinned(as_of or "today")
    day = today_of(as_of) or (today() if month in (None, CLOSING) else _last_day(month))
    table = read_held(connection, holdings, options)
    deals = {name: load_deal(connection, name) for name in dict.fromkeys(h.deal for h in table.holdings)}
    unvalued = [Unvalued(number, cause, *table.known[number]) for number, cause in table.faults.items()]
    book = Portfolio(day, table.holdings, {}, unvalued, [])
    standing, factors = {}, {}
    for name, stored in reporting(deals.items(), len(deals), progress):
        try:
            if not today_of(as_of) and month != CLOSING and stored.deal.closing_date > day:
                raise InputError(f"{name} was not issued until {stored.deal.closing_date}")
            started, now, factors[name], refused = deal_held(
                connection, stored, db, as_of, True, book.lines_of(name)
            )
            book = book.without_lines(refused)
            if not book.lines_of(name):
                continue
            if not started:
                gone = ", so nothing is left of the line" if now["status"] == "ended" else ""
                raise InputError(Phrase(now["note"], gone))
            standing[name] = started, now
        except InputError as error:
            book = book.without(name, str(error))
    book = book._replace(starts={name: started.start for name, (started, _) in standing.items()})
    book = _without_tendered(book)
    notes = [note for name in book.starts for note in _size_notes(deals[name].deal, book.lines_of(name))]
    settings = {
        "as_of": as_of,
        "estimate": True,
        "known_at": last_load(connection),
        "factors": {name: own for name, own in factors.items() if own and name in book.starts},
    }
    return OpenedBook(book._replace(notes=notes), table.holdings, deals, standing, settings)


def refuse_if_empty(book: Portfolio) -> None:
    """Raise every line's cause, if no line can be valued."""
    if not book.held:
        raise InputError(*dict.fromkeys(line.cause for line in book.unvalued))


def left_out_words(lines: int) -> str:
    """Return what a heading adds when its totals lack some lines."""
    words = f" INCOMPLETE: {count(lines, 'line')} cannot be valued, and the totals leave "
    return words + ("it out." if lines == 1 else "them out.") if lines else ""


def left_out_notes(book: Portfolio) -> list[str]:
    return [left_out(line.cause) for line in book.unvalued]


def _last_day(month: date) -> date:
    return min(month.replace(day=monthrange(month.year, month.month)[1]), max(today(), month))


def _without_tendered(book: Portfolio) -> Portfolio:
    gone = [holding for holding in book.held if is_tendered_away(book.starts[holding.deal], holding)]
    return book.without_lines(
        {each.holding: f"no note of {each.tranche} is reported to be outstanding" for each in gone}
    )


def _size_notes(deal: Deal, lines: list[Holding]) -> list[Note]:
    """Warn of a face that is more than was ever sold, which is a slip of units or of the class."""
    notes = []
    for tranche in dict.fromkeys(holding.tranche for holding in lines):
        face = sum(holding.face for holding in lines if holding.tranche == tranche)
        if face > (sold := sum(deal.classes[layer].note_balance for layer in deal.layers_of(tranche))) + 0.5:
            text = f"WARNING: the book holds ${face:,.0f} of {deal.name} {tranche}, but only ${sold:,.0f} was sold."
            notes.append(Note("more-than-sold", text, deal.name))
    return notes
