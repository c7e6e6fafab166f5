"""Gathers a book of holdings and stored runs into a report."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Unpack

import pandas as pd

from surveil.analysis.surveillance.history import AsOf
from surveil.commands.runs.run_result import run_result
from surveil.commands.shared.arguments import Percent, public
from surveil.commands.shared.inputs import FilePath, Reading, TableInput, is_given, listed
from surveil.commands.shared.notes import noted
from surveil.commands.shared.scenarios import Assumptions, CurveInput, ScenarioInput
from surveil.core.errors import InputError
from surveil.core.notes import NOTES_ABOVE
from surveil.core.phrases import Parameter, phrase
from surveil.core.progress import Progress, stage, staged
from surveil.report import findings, simulated
from surveil.report.book.contents import BookResult
from surveil.report.book.findings import answers
from surveil.report.book.sheets import book_sheets
from surveil.report.contents import RunResult
from surveil.report.export import write_workbook
from surveil.report.files import check_destination, replacing
from surveil.report.workbook import sheets
from surveil.store.connection import Database, reading
from surveil.store.runs import ANY_KIND, load_run
from surveil.terms.deal.rules import Basis
from surveil.terms.scenario.models import ModelName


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
            write_workbook(file, tables, [title, *notes] if title and not book else notes)
        else:
            from surveil.report.page import render

            file.write(render(results, headlines, progress, book, title).encode())
    if not book:
        return noted(frame, notes)
    on_book = [(None, None, finding) for answer in answers(book) for finding in answer.findings]
    frame = noted(pd.DataFrame([*on_book, *rows], columns=frame.columns).astype({"run": "Int64"}), notes)
    frame.attrs[NOTES_ABOVE] = len(book.warnings)
    return frame
