"""Gathers stored runs into a report."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd
from sqlalchemy import Connection

from surveil.api._catalog import terms
from surveil.api._inputs import FilePath, listed
from surveil.api._inspect import breaches
from surveil.api._notes import assumed_notes, noted, run_notes
from surveil.api._summary import class_rows, stored_book
from surveil.report.contents import DealResult, RunResult
from surveil.report.destination import check_destination
from surveil.report.export import write_workbook
from surveil.report.files import replacing
from surveil.report.findings import headline
from surveil.report.workbook import sheets
from surveil.store.connection import reading
from surveil.store.deals import StoredDeal
from surveil.store.location import Database
from surveil.store.results import read_ledger, read_payments, read_spans, read_tests
from surveil.store.runs import Run, load_run
from surveil.terms.errors import InputError, Progress, stage


def report(
    runs: int | Sequence[int] | None = None,
    *,
    deal: str | None = None,
    out: FilePath = "surveil-report.html",
    db: Database = None,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Write runs (default: the latest) side by side to one HTML page or, if `out` ends in .xlsx, a workbook.

    Returns the headline findings, a row for each.
    """
    path = Path(out)
    check_destination(path)
    numbers: list[int | None] = [*dict.fromkeys(int(run) for run in listed(runs))]
    with reading(db) as connection:
        found = [load_run(connection, run, deal) for run in numbers or [None]]
        results = [
            _run_result(
                connection, run, db, stage(progress, 70 * done // len(found), 70 * (done + 1) // len(found))
            )
            for done, run in enumerate(found)
        ]
    notes = [note for run in results for note in (*run.notes, *run.assumed_notes)]
    with replacing(path) as file:
        if path.suffix.lower() == ".xlsx":
            write_workbook(file, sheets(results), notes)
        else:
            from surveil.report.page import render

            file.write(render(results, stage(progress, 70, 100)).encode())
    rows = [(run.run, run.scenario, finding) for run in results for finding in headline(run).findings]
    return noted(pd.DataFrame(rows, columns=["run", "scenario", "finding"]), dict.fromkeys(notes))


def _run_result(connection: Connection, run: Run, db: Database, progress: Progress) -> RunResult:
    deals = {}
    for done, stored in enumerate(run.deals, 1):
        deals[stored.deal.name] = _deal_result(connection, run, stored, db)
        progress(done, len(run.deals))
    assumed = assumed_notes(run.deals)
    return RunResult(
        run=run.id,
        scenario=run.scenario.name if run.scenario else run.kind,
        description=run.scenario.description if run.scenario else "",
        projected=run.kind != "reported",
        estimate=any(result.payments["estimated"].any() for result in deals.values()),
        notes=[note for note in run_notes(run) if note not in assumed],
        assumed_notes=assumed,
        deals=deals,
    )


def _deal_result(connection: Connection, run: Run, stored: StoredDeal, db: Database) -> DealResult:
    part = run._replace(deals=[stored])
    payments, stated = read_payments(connection, part), terms(stored.deal.name, version=stored.version, db=db)
    if payments.empty:
        raise InputError(
            f"run {run.id} has no monthly ledger of {stored.deal.name} to report; "
            "name a replay from `surveil runs`"
        )
    return DealResult(
        deal=stored.deal,
        version=stored.version,
        ending=read_spans(connection, part)["ending"].iloc[0],
        summary=pd.DataFrame(class_rows(run.id, stored.deal, stored_book(connection, run, stored))),
        breaches=breaches(run.id, deal=stored.deal.name, lockouts=True, db=db),
        triggers=read_tests(connection, part),
        ledger=read_ledger(connection, part),
        payments=payments,
        assumed=stated[stated["status"] == "assumed"],
    )
