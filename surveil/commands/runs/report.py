"""Gathers a book of holdings and stored runs into a report."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Unpack

import pandas as pd

from surveil.analysis.portfolio.outlook import layer_bounds
from surveil.analysis.pricing.class_totals import class_rows
from surveil.analysis.surveillance.history import AsOf
from surveil.commands.catalog.listing import term_table
from surveil.commands.runs.price_results import price_table
from surveil.commands.runs.rows import run_episodes
from surveil.commands.shared.arguments import Percent, public
from surveil.commands.shared.inputs import FilePath, Reading, TableInput, is_given, listed
from surveil.commands.shared.notes import noted, run_notes, stored_notes
from surveil.commands.shared.scenarios import Assumptions, CurveInput, ScenarioInput
from surveil.commands.shared.starts import choose_start
from surveil.core.errors import InputError
from surveil.core.notes import NOTES_ABOVE, Note
from surveil.core.phrases import Parameter, phrase
from surveil.core.progress import Progress, reporting, stage, staged
from surveil.core.remarks import remark
from surveil.report import findings, simulated
from surveil.report.book.contents import BookResult
from surveil.report.book.findings import answers
from surveil.report.book.sheets import book_sheets
from surveil.report.contents import DealResult, PricedDeal, RunResult
from surveil.report.export import write_workbook
from surveil.report.files import check_destination, replacing
from surveil.report.workbook import sheets
from surveil.start import at_closing
from surveil.store.connection import Connection, Database, reading
from surveil.store.results import read_payments, read_risk, read_spans, read_tests, stored_book
from surveil.store.runs import ANY_KIND, Run, load_run
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.rules import Basis
from surveil.terms.scenario.models import ModelName
from surveil.terms.scenario.pricing import Pricing


@public
def report(
    runs: int | Sequence[int] | None = None,
    *,
    deal: str | None = None,
    out: FilePath = "surveil-report.html",
    holdings: TableInput | None = None,
    scenario: Sequence[ScenarioInput] | ScenarioInput | None = None,
    as_of: AsOf = None,
    estimate: bool = False,
    to: Basis | None = None,
    index: CurveInput = None,
    history: TableInput | None = None,
    late_default: Percent | None = None,
    model: ModelName | None = None,
    paths: int | None = None,
    title: str | None = None,
    db: Database = None,
    progress: Progress | None = None,
    **reading_options: Unpack[Reading],
) -> pd.DataFrame:
    """Write a book of holdings, stored runs or both to one HTML page that needs no network, or to an Excel workbook.

    Parameters
    ----------
    runs
        A run's number, or several. Replays and Monte Carlo runs may be mixed. Default: the latest or, with
        `holdings`, none.
    deal
        Only this deal of the runs, by name or alias.
    out
        The file, ending in .html or .xlsx. An earlier one is replaced only once the new one is complete.
    holdings
        A file or DataFrame, as `portfolio` takes. The report then leads with that book.
    scenario, as_of, estimate, to, index, history, late_default, model
        The book's footing, as in `portfolio`. Runs keep their own.
    paths
        How many economies to simulate for the book's tail risk, or 0 to leave that out. Default: 2,000.
    title
        The report's title. Default: it names the holdings' file, or the runs' deals.
    db
        The database's path or URL.
    progress
        Called with (done, total) as the work advances.
    **reading_options
        What settles an ambiguous table; see `Reading`.

    Returns
    -------
    DataFrame
        A row for each of the findings that head the page.

        - `run`, `scenario`: the run that it is about. Both are blank in the book's findings, which come first.
        - `finding`: a sentence or two.

    Examples
    --------
    >>> _ = api.replay("2026-dna1"), api.replay("2026-dna1", scenario="crisis")
    >>> findings = api.report([1, 2], out="crisis.html")
    >>> print(*findings.groupby("run")["finding"].first(), sep="\\n")
    No sold class is written down.
    Investors lose $261.1m, or 41.6% of the $627.5m that they hold at the start. 2 classes are wiped out.
    """
    if runs is not None and not listed(runs):
        raise InputError(phrase("{@runs} is empty; name a run, or leave it out for the latest"))
    changes = Assumptions(index=index, history=history, late_default=late_default, model=model)
    path, book = Path(out), None
    check_destination(path)
    if is_given(holdings):
        _check_beside_book(holdings, path, deal if runs is None else None)
    else:
        footing = {
            "scenario": scenario,
            "as_of": as_of,
            "estimate": estimate or None,
            "to": to,
            "paths": paths,
        }
        _refuse_without_book({**footing, **changes, **reading_options})
    # The latest run may have nothing to do with a book, so a book brings only the runs that are named.
    numbers, runs_end = (listed(runs), 10) if is_given(holdings) else (listed(runs) or [None], 70)
    with reading(db) as connection:
        found = [load_run(connection, run, deal, ANY_KIND) for run in dict.fromkeys(numbers)]
        shares = staged(found, stage(progress, 0, runs_end))
        results = [run_result(connection, run, db, share) for run, share in shares]
    if is_given(holdings):
        # A report of runs alone is spared these imports.
        from surveil.commands.portfolio.whole_book import BookRequest, book_result

        asked = BookRequest(
            holdings, title, listed(scenario), changes, as_of, estimate, to, paths, reading_options
        )
        book = book_result(asked, db, stage(progress, runs_end, 90))
    return _written(path, title, book, results, stage(progress, 90 if book else runs_end, 100))


def _refuse_without_book(arguments: Mapping[str, object]) -> None:
    """A stored run keeps the footing that it had, so an argument that would change it must not pass unread."""
    stray = "{name} goes with {@holdings}; a stored run keeps its own scenario, start and basis"
    if names := [name for name, value in arguments.items() if is_given(value)]:
        raise InputError(*(phrase(stray, name=Parameter(name)) for name in names))


def _check_beside_book(holdings: TableInput, out: Path, deal_of_no_run: str | None) -> None:
    if deal_of_no_run:
        raise InputError(
            phrase("{@deal} picks a deal of the runs, not of the book; name a run, or leave it out")
        )
    with suppress(OSError):
        if not isinstance(holdings, pd.DataFrame) and out.samefile(holdings):
            raise InputError(phrase("{@out} would replace the holdings; give another file"))


def _written(
    path: Path, title: str | None, book: BookResult | None, results: Sequence[RunResult], progress: Progress
) -> pd.DataFrame:
    """Write the file, and return its findings."""
    notes = [str(note) for run in results for note in (*run.notes, *run.assumed_notes)]
    headlines = {run.run: (simulated.headline if run.priced else findings.headline)(run) for run in results}
    rows = [(run.run, run.scenario, finding) for run in results for finding in headlines[run.run].findings]
    frame = pd.DataFrame(rows, columns=["run", "scenario", "finding"])
    notes = list(dict.fromkeys([*book.all_notes, *notes])) if book else notes
    with replacing(path) as file:
        if path.suffix.lower() == ".xlsx":
            tables = (book_sheets(book) if book else {}) | (sheets(results, frame) if results else {})
            write_workbook(file, tables, notes)
        else:
            from surveil.report.page import render

            file.write(render(results, headlines, progress, book, title).encode())
    if not book:
        return noted(frame, notes)
    on_book = [(None, None, finding) for answer in answers(book) for finding in answer.findings]
    frame = noted(pd.DataFrame([*on_book, *rows], columns=frame.columns).astype({"run": "Int64"}), notes)
    frame.attrs[NOTES_ABOVE] = len(book.warnings)
    return frame


def run_result(connection: Connection, run: Run, db: Database, progress: Progress | None = None) -> RunResult:
    """Read all that a report or a chart shows of a run."""
    spans = read_spans(connection, run).set_index("deal")
    episodes = run_episodes(connection, run) if run.kind != "price" else pd.DataFrame()
    deals: dict[str, DealResult] = {}
    priced: dict[str, PricedDeal] = {}
    for stored in reporting(run.deals, len(run.deals), progress):
        name = stored.deal.name
        if run.kind == "price":
            priced[name] = _priced_deal(connection, run.only(stored), db, int(spans["first_payment"][name]))
        else:
            own = episodes[episodes["deal"] == name]
            deals[name] = _deal_result(connection, run.only(stored), spans["ending"][name], own)
    notes = run_notes(run)
    return RunResult(
        run=run.id,
        scenario=run.scenario.name if run.scenario else run.kind,
        description=run.scenario.description if run.scenario else "",
        projected=run.kind != "reported",
        estimate=bool(spans["estimated"].any()),
        notes=[note for note in notes if note.kind != "assumed"],
        deal_notes=[note for note in stored_notes(run) if note.deal],
        assumed_notes=[note.text for note in notes if note.kind == "assumed"],
        deals=deals,
        priced=priced,
    )


def _deal_result(connection: Connection, part: Run, ending: str, episodes: pd.DataFrame) -> DealResult:
    (stored,) = part.deals
    payments = read_payments(connection, part)
    if payments.empty:
        no_ledger = "run {run} has no monthly ledger of {deal} to report; name a replay from {@runs()}"
        raise InputError(phrase(no_ledger, run=part.id, deal=stored.deal.name))
    book = stored_book(connection, part, stored)
    return DealResult(
        deal=stored.deal,
        version=stored.version,
        ending=ending,
        summary=pd.DataFrame(class_rows(part.id, stored.deal, book)),
        breaches=episodes,
        triggers=read_tests(connection, part),
        book=book,
        payments=payments,
        assumed=_assumed(stored.deal),
    )


def _priced_deal(connection: Connection, part: Run, db: Database, first_payment: int) -> PricedDeal:
    (stored,) = part.deals
    prices = price_table(connection, part)
    prices.attrs.clear()  # pandas would copy the notes at every step.
    return PricedDeal(
        deal=stored.deal,
        version=stored.version,
        pricing=Pricing.model_validate(part.settings["pricing"]),
        first_payment=first_payment,
        prices=prices,
        figures=read_risk(connection, part, "figures"),
        tests=read_risk(connection, part, "tests"),
        fans=read_risk(connection, part, "fans"),
        distributions=read_risk(connection, part, "distributions"),
        calls=read_risk(connection, part, "calls"),
        assumed=_assumed(stored.deal),
        bounds=_bounds_at_start(connection, part, db, first_payment),
    )


def _bounds_at_start(
    connection: Connection, part: Run, db: Database, first_payment: int
) -> list[tuple[float, float]]:
    """A price run stores no balances, so its start is built again from the data that it saw."""
    (stored,) = part.deals
    if first_payment == 1:
        return layer_bounds(at_closing(stored.deal))
    when = part.settings["as_of"], part.settings["estimate"], part.settings["known_at"]
    with suppress(InputError):
        held = part.settings.get("factors", {}).get(stored.deal.name)
        start = choose_start(
            connection, stored, db, *when, replayed_classes=part.replayed_classes, factors=held
        )
        if start.state.payments_made + 1 == first_payment:
            return layer_bounds(start)
    # An earlier release may have read the same months otherwise. No layers are better than wrong ones.
    unknown = f"{stored.deal.name}'s start in run {part.id} cannot be built again, so its loss chart shows no classes."
    remark(Note("start-unknown", unknown, stored.deal.name))
    return [(0, 0)] * len(stored.deal.classes)


def _assumed(deal: Deal) -> pd.DataFrame:
    return term_table(deal).query("status == 'assumed'")
