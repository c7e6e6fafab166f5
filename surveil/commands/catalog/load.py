"""Loads files of every kind into the store, all or none."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Unpack

import pandas as pd
from sqlalchemy import Connection

from surveil.analysis.surveillance.history import AsOf, called_in, payment_as_of, replay_history
from surveil.analysis.surveillance.reported_flows import NoBalanceError
from surveil.analysis.surveillance.reported_state import state_from
from surveil.commands.catalog.files import FileContents, read_batch
from surveil.commands.shared.inputs import FilePath, Reading, listed
from surveil.commands.shared.notes import noted
from surveil.core.errors import InputError, Problem
from surveil.core.progress import Progress
from surveil.core.shipped import library_files
from surveil.readers.raw.options import ReadOptions
from surveil.store.connection import reading, writing
from surveil.store.deals import load_deal, save_deal
from surveil.store.loads import add_withdrawal
from surveil.store.location import Database
from surveil.store.reports import load_reports, save_reports
from surveil.store.scenarios import save_scenario
from surveil.store.series import save_series
from surveil.store.tapes import find_tapes, save_tape
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import Reports, month_of


def load(
    files: FilePath | Sequence[FilePath] = (),
    *,
    library: bool = False,
    deal: str | None = None,
    history: FilePath | None = None,
    db: Database = None,
    progress: Progress | None = None,
    **reading_options: Unpack[Reading],
) -> pd.DataFrame:
    """Store deals, scenarios, reported months, states, FRED series and loan files. If any is bad, none is stored.

    Each file's kind is told from its content. What is already stored changes nothing, and what has changed
    becomes a new version. Loan files need `deal`; a Federal Reserve scenario needs `history`.
    """
    paths = (list(library_files().values()) if library else []) + [Path(file) for file in listed(files)]
    if not paths:
        raise InputError("name one or more files, or give --library")
    with reading(db) as connection:
        options = ReadOptions(**reading_options)
        batch = read_batch(
            paths, lambda name: load_deal(connection, name).deal, deal, history, options, progress
        )
    with writing(db) as connection:
        rows = list(_save(connection, batch))
        sources = {name: source for source, name, _ in batch.reports}
        notes = [
            note for name, source in sources.items() for note in _check_reports(connection, name, source)
        ]
    frame = pd.DataFrame(rows, columns=["kind", "name", "version", "status"]).astype({"version": "Int64"})
    return noted(frame, ["Loaded:", *batch.notes, *notes] if batch.notes or notes else [])


def _save(connection: Connection, batch: FileContents) -> Iterator[tuple[str, str, int | None, str]]:
    for document in batch.documents:
        saved = (
            save_deal(connection, document)
            if isinstance(document, Deal)
            else save_scenario(connection, document)
        )
        status = "unchanged" if not saved.changed else "new" if saved.version == 1 else "new version"
        yield document.kind, document.name, saved.version, status
    for source, name, series in batch.series:
        yield "series", name, None, "new" if save_series(connection, name, series, source) else "unchanged"
    for source, name, reports in batch.reports:
        counts = save_reports(connection, name, reports, source)
        status = (
            next(iter(counts)) if len(counts) == 1 else ", ".join(f"{n} {what}" for what, n in counts.items())
        )
        yield "state" if reports.states else "reported", name, None, status
    for source, name, month, tape in batch.tapes:
        yield "tape", name, None, "new" if save_tape(connection, name, tape, month, source) else "unchanged"


def _check_reports(connection: Connection, name: str, source: str) -> list[str]:
    """Refuse reports that contradict each other, and warn of gaps, which a later file may fill."""
    deal, reports = load_deal(connection, name).deal, load_reports(connection, name)
    try:
        _check_call(deal, reports)
        for state in reports.states:
            state_from(deal, state)
        with suppress(NoBalanceError):  # Months before a state need only agree with each other.
            replay_history(deal, reports, {}, None, estimate=True, longest=True)
        estimates = replay_history(deal, reports, {}, None, estimate=True).estimates
    except NoBalanceError as error:
        return [f"Projections need more: {error}."]
    except InputError as error:
        raise InputError(*(Problem(problem.message, source) for problem in error.problems)) from None
    needs = "Where this is all that is loaded, projections need --estimate"
    return [f"{needs}: {name} has {'; '.join(estimates)}."] if estimates else []


def _check_call(deal: Deal, reports: Reports) -> None:
    called = called_in(reports)
    if called and reports.months[-1].month > called:
        raise InputError(
            f"{deal.name} was called in {called:%Y-%m} but has later months; correct one or the other"
        )


def withdraw(deal: str, *, tapes: bool = False, from_month: AsOf = None, db: Database = None) -> pd.DataFrame:
    """Set aside data that was loaded by mistake: a deal's attached tapes, or its reports from a month on.

    Nothing is deleted, so earlier runs can still be repeated. Loading the data again restores it.
    """
    with reading(db) as connection:
        terms = load_deal(connection, deal).deal
        first = payment_as_of(terms, from_month)
        month = month_of(terms, first) if first else date.min
        counts = {"tapes": len(find_tapes(connection, terms.name))} if tapes else {}
        if first is not None:
            counts["reports"] = sum(
                row.month >= month for rows in load_reports(connection, terms.name) for row in rows
            )
    if not counts:
        raise InputError("give --tapes, or --from with the first month to withdraw (closing for them all)")
    if not any(counts.values()):
        raise InputError(f"{terms.name} has no such {' or '.join(counts)} to withdraw")
    with writing(db) as connection:
        for what in counts:
            add_withdrawal(connection, terms.name, what, date.min if what == "tapes" else month)
    return noted(
        pd.DataFrame({"deal": terms.name, "withdrawn": list(counts), "rows": list(counts.values())}), []
    )
