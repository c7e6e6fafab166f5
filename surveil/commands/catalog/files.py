"""Tells what kind of input each file or value given to `load` is, and reads it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

import pandas as pd

from surveil.core.errors import InputError, Problem
from surveil.core.notes import Note
from surveil.core.phrases import phrase
from surveil.core.progress import Progress, reporting, stage
from surveil.core.remarks import remark
from surveil.economy.series import Observations
from surveil.readers.documents.read import read_deal_table, read_document
from surveil.readers.raw.faults import read_each
from surveil.readers.raw.options import ReadOptions
from surveil.readers.raw.sources import Source
from surveil.store.deal_names import DealNames
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import ReportedState, Reports
from surveil.terms.scenario.scenario import Scenario

if TYPE_CHECKING:
    from surveil.readers.routing import TableKind

Content = TypeVar("Content")


class Received(NamedTuple, Generic[Content]):
    """Data on the deal or series named `subject`. Only loan files give one content from several `sources`."""

    subject: str
    content: Content
    sources: Sequence[Source]

    @property
    def origin(self) -> str:
        """What the store records as the source: a file's name, or "a DataFrame" or "a mapping"."""
        first, *others = self.sources
        name = first.name
        if not isinstance(first, Path) and not name.lower().endswith(".json"):
            name = "a mapping" if _is_document(first) else "a DataFrame"
        return f"{name} and {len(others)} more" if others else name

    @property
    def place(self) -> str:
        """Where a fault is said to be: in the file, or in the parameter that held the value."""
        return self.origin if isinstance(self.sources[0], Path) else str(self.sources[0])


@dataclass
class LoadBatch:
    """All that one call of `load` has read, and how it reads.

    `find_stored` looks up a deal that is in the database, and `stored_reports` its reports.
    `history` goes with any Federal Reserve scenario.
    A tape comes with the month of the payment that its balances follow, or None if they are of the cut-off.
    """

    find_stored: Callable[[str], Deal]
    stored_reports: Callable[[str], Reports]
    history: Source | None
    options: ReadOptions
    documents: list[Deal | Scenario] = field(default_factory=list)
    series: list[Received[Observations]] = field(default_factory=list)
    reports: list[Received[Reports]] = field(default_factory=list)
    tapes: list[Received[tuple[pd.DataFrame, date | None]]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    _states: list[tuple[Source, ReportedState]] = field(default_factory=list)
    _kinds: set[str] = field(default_factory=set)
    _loan_sources: list[Source] = field(default_factory=list)

    def read(self, sources: Sequence[Source], deal: str | None, progress: Progress | None) -> None:
        """Read every source, or raise one InputError with the faults of them all.

        Deals are read first, so that states and tables may report on a deal that is loaded with them.
        """
        problems: list[Problem] = []
        sources = read_each(_unwrapped, sources)
        documents = [source for source in sources if _is_document(source)]
        advance = stage(progress, 0, 100 * len(documents) // len(sources))
        for source in reporting(documents, len(documents), advance):
            with _gathering(problems, source):
                self._add_document(read_document(source), source)
        tables = []
        for source in sources:
            if not _is_document(source):
                with _gathering(problems, source):
                    tables += self._read_if_deals(source)
        for source, state in self._states:
            with _gathering(problems, source):
                name = self._find(state.deal).name
                self.reports.append(Received(name, Reports(states=(state.replace(deal=name),)), [source]))
        if deal and problems:  # The deal that the tables are of may be in a document that was refused.
            raise InputError(*problems)

        owner = self._find(deal) if deal else None
        for source, kind in tables:
            with _gathering(problems, source):
                self._read_table(source, kind, owner)
        if problems:
            raise InputError(*problems)
        if owner and self._loan_sources:
            self._read_loans(owner, progress)
        if owner and not self._kinds & {"loans", "reported"}:
            remark(
                Note("unused deal", phrase("{@deal} was not used: it is only for loans and reported months."))
            )
        if self.history is not None and "supervisory" not in self._kinds:
            unused = phrase("{@history} was not read: it only goes with a Federal Reserve scenario's table.")
            remark(Note("unused history", unused))

    def _find(self, name: str) -> Deal:
        """Look a deal up by its name, short name or alias, among this batch's before the stored ones."""
        for deal in self.documents:
            if isinstance(deal, Deal):
                spellings = (deal.name, deal.name.partition("-")[2], *deal.aliases)
                if name.casefold() in map(str.casefold, spellings):
                    return deal
        try:
            return self.find_stored(name)
        except InputError:
            batch = DealNames.of([each for each in self.documents if isinstance(each, Deal)])
            if len(found := batch.meanings(name)) == 1:
                return batch.terms(found[0].deal)
            raise

    def _add_document(self, document: Deal | Scenario | ReportedState, source: Source) -> None:
        if isinstance(document, ReportedState):
            self._states.append((source, document))
        elif document not in self.documents:
            if any((other.kind, other.name) == (document.kind, document.name) for other in self.documents):
                raise InputError(
                    f"another of these files has other terms under the name {document.name}; rename one"
                )
            self.documents.append(document)

    def _read_if_deals(self, source: Source) -> "list[tuple[Source, TableKind]]":
        """Read a table of deals' classes. Return a table of any other kind, with that kind, to be read later."""
        # The table readers are slow to import, and loading the library needs none of them.
        from surveil.readers.routing import kind_of_table

        if (kind := kind_of_table(source, self.options)) != "deals":
            return [(source, kind)]
        for deal in read_deal_table(source, self.options):
            self._add_document(deal, source)
        return []

    def _read_table(self, source: Source, kind: "TableKind", deal: Deal | None) -> None:
        """Read a table of any kind but loans, whose files are set aside to be read together."""
        from surveil.readers.reported import read_reports
        from surveil.readers.routing import read_any_series
        from surveil.readers.supervisory import read_supervisory

        self._kinds.add(kind)
        if kind == "loans":
            if deal is None:
                advice = "is a loan file; give {@deal} to attach it to a deal, or look at it with {@tape()}"
                raise InputError(phrase(advice))
            self._loan_sources.append(source)
        elif kind == "supervisory":
            self._add_document(read_supervisory(source, self.history, self.options), source)
        elif kind == "reported":
            by_deal, notes = read_reports(source, self.options, self._find, deal)
            self.reports += [Received(name, reports, [source]) for name, reports in by_deal.items()]
            self.notes += notes
        else:
            by_name = read_any_series(source, self.options, kind)
            self.series += [Received(name, series, [source]) for name, series in by_name.items()]

    def _read_loans(self, deal: Deal, progress: Progress | None) -> None:
        """Read the loan files as one pool, which may give reported months, a tape of live loans, or both."""
        from surveil.analysis.loans.tape_notes import attached_notes
        from surveil.readers.loans.files import read_loan_files
        from surveil.readers.loans.reports import cutoff_month, days_late_of, pool_reports, tape_month

        pool = read_loan_files(
            self._loan_sources,
            self.options,
            progress,
            days_late=days_late_of(deal),
            cutoff=cutoff_month(deal),
        )
        others = [each.content for each in self.reports if each.subject == deal.name]
        reports, notes = pool_reports(pool, deal, [self.stored_reports(deal.name), *others])
        self.notes += [*pool.notes, *notes]
        if reports.months:
            self.reports.append(Received(deal.name, reports, self._loan_sources))
        if (pool.tape["balance"] > 0).any():
            self.tapes.append(Received(deal.name, (pool.tape, tape_month(pool, deal)), self._loan_sources))
            self.notes += attached_notes(pool.tape, deal.name)
        else:
            self.notes.append("No loan in these files is live, so no tape is attached.")


def _unwrapped(source: Source) -> Source:
    """Return the table in a JSON file that is an API's answer, and any other source as it is."""
    if not isinstance(source, Path) or source.suffix.lower() != ".json":
        return source
    from surveil.readers.series.answers import table_of_answer

    return table_of_answer(source) or source


def _is_document(source: Source) -> bool:
    """Whether a source holds a deal, a scenario or a state, and not a table."""
    if isinstance(source, Path):
        return source.suffix.lower() in (".yaml", ".yml", ".json")
    return isinstance(source.value, Mapping)


@contextmanager
def _gathering(problems: list[Problem], source: Source) -> Iterator[None]:
    """Add the block's faults to `problems` instead of raising them, and place in `source` those with no place."""
    try:
        yield
    except InputError as error:
        problems += [
            Problem(fault.message, fault.file or str(source), fault.line) for fault in error.problems
        ]
