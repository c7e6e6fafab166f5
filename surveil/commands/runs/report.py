"""Gathers stored runs into a report."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import pandas as pd
from sqlalchemy import Connection

from surveil.analysis.pricing.class_totals import class_rows
from surveil.commands.catalog.listing import terms
from surveil.commands.runs.breaches import breaches
from surveil.commands.runs.price_results import price_table
from surveil.commands.shared.inputs import FilePath, listed
from surveil.commands.shared.notes import assumed_notes, noted, run_notes
from surveil.core.errors import InputError
from surveil.core.progress import Progress, stage
from surveil.report import findings, simulated
from surveil.report.contents import DealResult, PricedDeal, RunResult
from surveil.report.export import write_workbook
from surveil.report.files import check_destination, replacing
from surveil.report.workbook import sheets
from surveil.store import tables
from surveil.store.connection import reading
from surveil.store.deals import StoredDeal
from surveil.store.location import Database
from surveil.store.results import read_payments, read_rows, read_spans, read_tests, stored_book
from surveil.store.runs import ANY_KIND, Run, load_run
from surveil.terms.scenario.pricing import Pricing


def report(
    runs: int | Sequence[int] | None = None,
    *,
    deal: str | None = None,
    out: FilePath = "surveil-report.html",
    db: Database = None,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Write runs (default: the latest) side by side to one HTML page or, if `out` ends in .xlsx, a workbook.

    Replays and Monte Carlo runs may be mixed. Returns the headline findings, a row for each.
    """
    path = Path(out)
    check_destination(path)
    numbers: list[int | None] = [*dict.fromkeys(int(run) for run in listed(runs))]
    with reading(db) as connection:
        found = [load_run(connection, run, deal, ANY_KIND) for run in numbers or [None]]
        results = [
            _run_result(
                connection,
                run,
                deal,
                db,
                stage(progress, 70 * done // len(found), 70 * (done + 1) // len(found)),
            )
            for done, run in enumerate(found)
        ]
    notes = [str(note) for run in results for note in (*run.notes, *run.assumed_notes)]
    headlines = {run.run: (simulated.headline if run.priced else findings.headline)(run) for run in results}
    with replacing(path) as file:
        if path.suffix.lower() == ".xlsx":
            write_workbook(file, sheets(results), notes)
        else:
            from surveil.report.page import render

            file.write(render(results, headlines, stage(progress, 70, 100)).encode())
    rows = [(run.run, run.scenario, finding) for run in results for finding in headlines[run.run].findings]
    return noted(pd.DataFrame(rows, columns=["run", "scenario", "finding"]), dict.fromkeys(notes))


def _run_result(
    connection: Connection, run: Run, deal: str | None, db: Database, progress: Progress
) -> RunResult:
    spans = read_spans(connection, run).set_index("deal")
    deals: dict[str, DealResult] = {}
    priced: dict[str, PricedDeal] = {}
    if run.kind == "price":
        for done, stored in enumerate(run.deals, 1):
            first = int(spans["first_payment"][stored.deal.name])
            priced[stored.deal.name] = _priced_deal(connection, run._replace(deals=[stored]), first, db)
            progress(done, len(run.deals))
    else:
        episodes = breaches(run.id, deal=deal, lockouts=True, db=db)
        for done, result in enumerate(_deal_results(connection, run, spans, episodes, db), 1):
            deals[result.deal.name] = result
            progress(done, len(run.deals))
    return RunResult(
        run=run.id,
        scenario=run.scenario.name if run.scenario else run.kind,
        description=run.scenario.description if run.scenario else "",
        projected=run.kind != "reported",
        estimate=bool(spans["estimated"].any()),
        notes=run_notes(run._replace(deals=[])),
        assumed_notes=assumed_notes(run.deals),
        deals=deals,
        priced=priced,
    )


def _deal_results(
    connection: Connection, run: Run, spans: pd.DataFrame, episodes: pd.DataFrame, db: Database
) -> Iterator[DealResult]:
    episodes.attrs.clear()  # pandas would copy the notes at every step.
    payments, tests = read_payments(connection, run), read_tests(connection, run)
    for stored in run.deals:
        name = stored.deal.name
        if (own := payments[payments["deal"] == name]).empty:
            raise InputError(
                f"run {run.id} has no monthly ledger of {name} to report; name a replay from `surveil runs`"
            )
        book = stored_book(connection, run, stored)
        yield DealResult(
            deal=stored.deal,
            version=stored.version,
            ending=spans["ending"][name],
            summary=pd.DataFrame(class_rows(run.id, stored.deal, book)),
            breaches=episodes[episodes["deal"] == name],
            triggers=tests[tests["deal"] == name],
            book=book,
            payments=own,
            assumed=_assumed(stored, db),
        )


def _assumed(stored: StoredDeal, db: Database) -> pd.DataFrame:
    stated = terms(stored.deal.name, version=stored.version, db=db)
    return stated[stated["status"] == "assumed"]


def _priced_deal(connection: Connection, part: Run, first_payment: int, db: Database) -> PricedDeal:
    (stored,), prices = part.deals, price_table(connection, part)
    prices.attrs.clear()
    return PricedDeal(
        deal=stored.deal,
        version=stored.version,
        pricing=Pricing.model_validate(part.settings["pricing"]),
        first_payment=first_payment,
        prices=prices,
        figures=read_rows(connection, tables.price_figures, part),
        tests=read_rows(connection, tables.price_tests, part),
        fans=read_rows(connection, tables.price_fans, part),
        distributions=read_rows(connection, tables.price_distributions, part),
        assumed=_assumed(stored, db),
    )
