"""Looks up the past months of a book's deals, for the tables that look back."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

import pandas as pd

from surveil.analysis.portfolio.book import Unvalued
from surveil.analysis.portfolio.endings import ending_of
from surveil.analysis.portfolio.holdings import Holding
from surveil.analysis.portfolio.past_months import PastMonths
from surveil.analysis.surveillance.gaps import DOES_NOT_TIE
from surveil.analysis.surveillance.history import latest_payment, paid_by
from surveil.analysis.surveillance.reach import as_of_payment
from surveil.commands.portfolio.opening import OpenedBook
from surveil.commands.portfolio.sifting import gravest_first
from surveil.commands.shared.inputs import is_given
from surveil.commands.shared.margins import with_margin_warning
from surveil.commands.shared.notes import assumed_notes, noted
from surveil.commands.shared.starts import reach_start
from surveil.commands.surveillance.positions import Row
from surveil.core.errors import InputError
from surveil.core.folding import fold
from surveil.core.notes import (
    ESTIMATE,
    FACTOR_DOUBT,
    FACTOR_LOSS,
    FACTOR_UNUSED,
    FACTOR_USED,
    MAY_BE_CALLED,
    ROLLED,
    Note,
)
from surveil.core.phrases import Parameter, call, joined, phrase
from surveil.core.remarks import unheard
from surveil.report.book_totals import TOTAL
from surveil.store.connection import Connection, Database
from surveil.store.reports import load_reports
from surveil.store.series import StoredSeries

_MONTHS_COMPARED = 2
"""Before the latest: one to compare it with, and one to tell whether principal has just stopped."""


class BookPast:
    """The past of each deal that a book names, whether or not the book can value it today."""

    def __init__(
        self,
        connection: Connection,
        opened: OpenedBook,
        db: Database,
        estimate: bool,
        unused: Mapping[str, object],
    ) -> None:
        """`unused` has the arguments that are for a projection, of which these tables make none."""
        if opened.is_at_closing:
            raise InputError(phrase("a deal has no past at closing; give {@as_of} a month, or leave it out"))
        self.connection, self.opened, self.db, self.estimate = connection, opened, db, estimate
        self.reached = {deal: started.reached for deal, (started, _) in opened.standing.items()}
        self.series, self.unused = StoredSeries(db), [name for name in unused if is_given(unused[name])]
        self.causes = {line.holding: line.cause for line in opened.portfolio.unvalued}
        """Why the book cannot value a line, by its number."""

    def lines_of(self, deal: str) -> list[Holding]:
        return [holding for holding in self.opened.lines if holding.deal == deal]

    def months(self, name: str, since: int | None = None) -> PastMonths:
        """Return a deal's months from payment `since`, or else its last few, to the book's day or to its own end."""
        stored, day, reached = self.opened.deals[name], self.opened.portfolio.day, self.reached.get(name)
        deal, reports = stored.deal, load_reports(self.connection, name)
        if reached:
            ending, last = None, reached.start.state.payments_made
        else:
            ending = ending_of(deal, reports, day)
            last = ending.payment if ending else paid_by(deal, day)
            # A live deal that cannot be rolled to today still has its reports.
            payment = (last - 1) * self.estimate if ending else min(last, latest_payment(deal, reports))
            with suppress(InputError), unheard():
                if payment:
                    as_of = as_of_payment(deal, payment)
                    reached = self.reached[name] = reach_start(self.connection, stored, self.db, as_of, True)
        if since is None:
            since = (reached.reported.state.payments_made if reached else last) - _MONTHS_COMPARED
        months = PastMonths(deal, reports, self.series, reached, ending, last, since)
        months.confirm(self.opened.settings["factors"].get(name, {}))
        return months

    def cause(self, holding: Holding, months: PastMonths) -> str | None:
        """Say why the book cannot value a line, unless that is only because its deal has ended."""
        return None if months.ending else self.causes.get(holding.holding)

    def is_own_fault(self, holding: Holding) -> bool:
        """Whether the book cannot value a line although its deal has a start, as when all its notes were tendered."""
        return holding.holding in self.causes and holding.deal in self.opened.standing

    def unread_rows(self) -> list[Row]:
        """Return a row for each line that could not be read."""
        read = {holding.holding for holding in self.opened.lines}
        lines = [line for line in self.opened.portfolio.unvalued if line.holding not in read]
        return [named(line) | {"note": line.cause} for line in lines]

    def table(self, rows: Iterable[Row], columns: Mapping[str, Any]) -> pd.DataFrame:
        """Lay rows out. A row is `valued` only if it says so."""
        unset = {name: False for name, kind in columns.items() if kind == "bool"}
        return pd.DataFrame([unset | row for row in rows], columns=list(columns)).astype(columns)

    def noted(self, frame: pd.DataFrame, notes: Iterable[Note | str]) -> pd.DataFrame:
        """Add, after a table's own notes, those on the deals behind its rows."""
        shown = list(frame.loc[frame["valued"] & frame["holding"].notna(), "deal"].unique())
        estimated = set(frame.loc[frame["estimated"], "deal"])
        on_starts = [note for deal in shown for note in self._start_notes(deal, deal in estimated)]
        deals = [self.opened.deals[name] for name in shown]
        folded = fold(on_starts, shown, call("watch", "DEAL", as_of="today"))
        causes = frame.loc[frame["valued"], "note"].dropna()
        own = [*notes, *(f"NOT VALUED TODAY: {cause.rstrip('.')}." for cause in causes)]
        if self.unused:
            names = joined(", ", map(Parameter, self.unused))
            own.append(phrase("Not used, since this table looks back: {names}.", names=names))
        frame = noted(
            frame, [*gravest_first([*own, *self.opened.portfolio.notes, *folded]), *assumed_notes(deals)]
        )
        return with_margin_warning(frame, [stored.deal for stored in deals])

    def _start_notes(self, deal: str, is_estimated: bool) -> list[Note]:
        """The book rolls every deal to today, but that is news only where a row rests on the roll."""
        if not (reached := self.reached.get(deal)):
            return []
        is_rolled = is_estimated and (self.estimate or not reached.reported.state.payments_made)
        kinds = {DOES_NOT_TIE, FACTOR_DOUBT, FACTOR_UNUSED}
        kinds |= {ESTIMATE} if is_estimated else set()
        kinds |= {ROLLED, FACTOR_USED, FACTOR_LOSS, MAY_BE_CALLED} if is_rolled else set()
        return [note for note in reached.start.notes if note.kind in kinds]


def named(holding: Holding | Unvalued) -> Row:
    """Return the cells that say which line a row is."""
    return {name: getattr(holding, name) for name in ("deal", "tranche", "face", "holding")}


def total_row(rows: list[Row], sums: Iterable[str]) -> Row:
    """Add up the rows that are valued."""
    valued = [row for row in rows if row.get("valued")]
    return {name: round(sum(row[name] for row in valued), 2) for name in sums} | {
        "deal": TOTAL,
        "valued": True,
        "estimated": any(row["estimated"] for row in valued),
        "lines_left_out": len(rows) - len(valued),
    }


def incomplete_words(rows: list[Row], verb: str) -> str:
    """Return what a heading adds when the total lacks some rows."""
    missing = sum(not row.get("valued") for row in rows)
    words = f" INCOMPLETE: the total leaves out {missing} of {len(rows)} lines, which cannot be {verb}."
    return words if missing else ""
