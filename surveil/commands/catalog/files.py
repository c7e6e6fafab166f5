"""Tells what each file given to `load` is, and reads it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path

import pandas as pd

from surveil.commands.shared.inputs import FilePath
from surveil.core.errors import InputError, Problem
from surveil.core.progress import Progress, stage
from surveil.economy.series import Observations
from surveil.readers.documents.read import read_document
from surveil.readers.raw.options import ReadOptions
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import ReportedState, Reports
from surveil.terms.scenario.scenario import Scenario

_DOCUMENTS = (".yaml", ".yml", ".json")


@dataclass
class FileContents:
    """What a set of files holds. Each tuple starts with its file's name, and then the deal's or the series'."""

    documents: list[Deal | Scenario] = field(default_factory=list)
    series: list[tuple[str, str, Observations]] = field(default_factory=list)
    reports: list[tuple[str, str, Reports]] = field(default_factory=list)
    tapes: list[tuple[str, str, date | None, pd.DataFrame]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def read_batch(
    paths: Sequence[Path],
    find_stored: Callable[[str], Deal],
    deal: str | None,
    history: FilePath | None,
    options: ReadOptions,
    progress: Progress | None,
) -> FileContents:
    """Read every file, or raise one InputError with the faults of them all. Reports may be on a deal among them."""
    batch, states = FileContents(), []
    problems: list[Problem] = []

    @contextmanager
    def gathering(path: Path) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            problems.extend(
                Problem(fault.message, fault.file or str(path), fault.line) for fault in error.problems
            )

    def find(name: str) -> Deal:
        loading = [item for item in batch.documents if isinstance(item, Deal)]
        named = [item for item in loading if name.casefold() in _spellings(item)]
        return named[0] if named else find_stored(name)

    documents = [path for path in paths if path.suffix.lower() in _DOCUMENTS]
    for done, path in enumerate(documents, 1):
        with gathering(path):
            document = read_document(path)
            if isinstance(document, ReportedState):
                states.append((path, document))
            else:
                _add_document(batch, document)
        stage(progress, 0, 100 * len(documents) // len(paths))(done, len(documents))
    for path, state in states:
        with gathering(path):
            name = find(state.deal).name
            batch.reports.append((path.name, name, Reports(states=(state.replace(deal=name),))))

    loans = []
    target = find(deal) if deal and not problems else None
    for path in (path for path in paths if path not in documents and not (deal and target is None)):
        with gathering(path):
            loans += _read_table(batch, path, find, target, history, options)
    if loans and target and not problems:
        _read_loans(batch, loans, target, options, progress)
    if problems:
        raise InputError(*problems)
    return batch


def _spellings(deal: Deal) -> list[str]:
    return [name.casefold() for name in (deal.name, deal.name.partition("-")[2], *deal.aliases)]


def _add_document(batch: FileContents, document: Deal | Scenario) -> None:
    twin = next((d for d in batch.documents if (d.kind, d.name) == (document.kind, document.name)), None)
    if twin is None:
        batch.documents.append(document)
    elif twin != document:
        raise InputError(f"another of these files has other terms under the name {document.name}; rename one")


def _read_table(
    batch: FileContents,
    path: Path,
    find: Callable[[str], Deal],
    deal: Deal | None,
    history: FilePath | None,
    options: ReadOptions,
) -> list[Path]:
    """Read a table into the batch. A loan file is returned instead, to be read with the others of its set."""
    from surveil.readers.reported import read_reports
    from surveil.readers.routing import kind_of_table

    kind = kind_of_table(path, options)
    if kind == "loans":
        if deal is None:
            raise InputError(
                "is a loan file; give --deal to attach it to a deal, or look at it with `surveil tape`"
            )
        return [path]
    if kind == "series":
        from surveil.readers.fred import read_series

        batch.series += [(path.name, name, series) for name, series in read_series(path, options).items()]
    elif kind == "supervisory":
        from surveil.readers.supervisory import read_supervisory

        _add_document(batch, read_supervisory(path, Path(history) if history else None, options))
    else:
        reports, notes = read_reports(path, options, find, deal)
        batch.reports += [(path.name, name, found) for name, found in reports.items()]
        batch.notes += notes
    return []


def _read_loans(
    batch: FileContents, paths: list[Path], deal: Deal, options: ReadOptions, progress: Progress | None
) -> None:
    from surveil.readers.loans.files import read_loan_files
    from surveil.readers.loans.reports import pool_reports, tape_month

    found = read_loan_files(paths, options, progress)
    source = paths[0].name + f" and {len(paths) - 1} more" * (len(paths) > 1)
    reports, notes = pool_reports(found, deal)
    batch.notes += [*found.notes, *notes]
    if reports.months:
        batch.reports.append((source, deal.name, reports))
    if (found.tape["balance"] > 0).any():
        batch.tapes.append((source, deal.name, tape_month(found, deal), found.tape))
