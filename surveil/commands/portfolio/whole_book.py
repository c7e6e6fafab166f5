"""Gathers every table of a book for a report, from one opening of it."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from surveil.analysis.surveillance.history import AsOf
from surveil.commands.portfolio.changes import changes_table
from surveil.commands.portfolio.opening import OpenedBook, open_book, refuse_if_empty
from surveil.commands.portfolio.past import BookPast
from surveil.commands.portfolio.portfolio import USUAL_SCENARIOS
from surveil.commands.portfolio.projected import project_book
from surveil.commands.portfolio.returns import returns_table
from surveil.commands.portfolio.simulated import SIMULATED_SCENARIO
from surveil.commands.portfolio.tables import scenario_table
from surveil.commands.portfolio.tail import TailOptions, as_called, tail_job, tail_table
from surveil.commands.shared.inputs import Reading, TableInput, read_options
from surveil.commands.shared.scenarios import Assumptions, ScenarioInput, choose_scenarios
from surveil.core.errors import InputError
from surveil.core.folding import fold
from surveil.core.notes import FACTOR_DOUBT, NOTES_ABOVE
from surveil.core.progress import Progress, stage
from surveil.core.remarks import heard
from surveil.report.book.contents import BookResult, Supplement
from surveil.store.connection import Connection, Database, reading
from surveil.terms.deal.rules import Basis


class BookRequest(NamedTuple):
    """The arguments of `report` that are about its book."""

    holdings: TableInput
    title: str | None
    scenarios: Sequence[ScenarioInput]
    changes: Assumptions
    as_of: AsOf
    estimate: bool
    to: Basis | None
    paths: int | None
    reading: Reading


def book_result(asked: BookRequest, db: Database, progress: Progress | None = None) -> BookResult:
    """Return the tables that `portfolio` would, with each note once."""
    options = TailOptions(asked.paths, None, None, None, None, None)
    job = None if asked.paths == 0 else tail_job(options, "risk", asked.to)
    with reading(db) as connection:
        scenarios = choose_scenarios(
            connection, asked.scenarios or USUAL_SCENARIOS, asked.changes, asked.reading
        )
        (simulated,) = choose_scenarios(connection, [SIMULATED_SCENARIO], {}, {})
        read = read_options(asked.reading)
        opened = open_book(connection, asked.holdings, read, db, asked.as_of, stage(progress, 0, 20))
        refuse_if_empty(opened.portfolio)
        extras = _past_tables(connection, opened, asked.estimate, db)
    index_given = asked.changes.get("index") is not None
    projected = project_book(opened, scenarios, asked.to, stage(progress, 20, 30), index_given=index_given)
    positions = scenario_table(opened, projected, "positions", progress=stage(progress, 30, 45))
    cashflows = scenario_table(opened, projected, "cashflows")
    if job:
        called = as_called(asked.holdings, {"as_of": asked.as_of, "to": asked.to, **asked.reading})
        extras["risk"] = _tried(
            lambda: tail_table(opened, simulated, job, "risk", [], called, db, stage(progress, 45, 100))
        )
    cashflows.attrs.clear()  # They are those of the positions.
    leading, notes = _taken_notes(positions)
    leading += _doubts(opened)
    notes = [note for note in dict.fromkeys([*notes, *map(str, heard())]) if note not in leading]
    said = {*leading, *notes}
    return BookResult(
        title=asked.title or _title(asked.holdings),
        day=None if opened.is_at_closing else opened.portfolio.day,
        scenarios={scenario.name: scenario.description for scenario in scenarios},
        positions=positions,
        cashflows=cashflows,
        leading=leading,
        notes=notes,
        simulation=job.pricing if job else None,
        issuer_calls=asked.to is None,
        **{
            name: extra._replace(notes=[note for note in extra.notes if note not in said])
            for name, extra in extras.items()
        },
    )


def _past_tables(
    connection: Connection, opened: OpenedBook, estimate: bool, db: Database
) -> dict[str, Supplement]:
    """Return the returns if any purchase is given, and the changes if any month is reported or may be estimated."""
    if opened.is_at_closing:
        return {}
    past, tables = BookPast(connection, opened, db, estimate, unused={}), {}
    if any(line.purchase_date for line in opened.lines):
        tables["returns"] = _tried(lambda: returns_table(past))
    if estimate or any(reached.reported.state.payments_made for reached in past.reached.values()):
        tables["changes"] = _tried(lambda: changes_table(past))
    return tables


def _tried(make: Callable[[], pd.DataFrame]) -> Supplement:
    """Return a table or, since the rest of the report does not need it, why there is none."""
    try:
        table = make()
    except InputError as error:
        return Supplement(None, "", [str(problem) for problem in error.problems])
    leading, notes = _taken_notes(table)
    return Supplement(table, leading[-1], notes)  # The book's own warning covers every assumed margin.


def _doubts(opened: OpenedBook) -> list[str]:
    """Return the warnings that a line's face or factor looks wrong, which must not be lost among the other notes."""
    book = opened.portfolio
    on_factors = [note for start in book.starts.values() for note in start.notes if note.kind == FACTOR_DOUBT]
    return [str(note) for note in (*book.notes, *fold(on_factors, list(book.starts)))]


def _taken_notes(table: pd.DataFrame) -> tuple[list[str], list[str]]:
    """Take a table's notes off it, or pandas would copy them at every step: those up to its heading, and the rest."""
    notes, above = table.attrs.pop("notes"), table.attrs.pop(NOTES_ABOVE, 1)
    return notes[:above], notes[above:]


def _title(holdings: TableInput) -> str:
    return (
        "Report on a book"
        if isinstance(holdings, pd.DataFrame)
        else f"Report on the book in {Path(holdings).name}"
    )
