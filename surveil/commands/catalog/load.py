"""Puts inputs of every kind into the store, all or none."""

from collections.abc import Iterator, Sequence
from typing import Unpack

import pandas as pd

from surveil.analysis.surveillance.history import check_reports
from surveil.commands.catalog.files import LoadBatch
from surveil.commands.catalog.library import LibraryUpdate, plan_update, unasked_revisions
from surveil.commands.shared.arguments import public
from surveil.commands.shared.inputs import DocumentInput, Reading, TableInput, is_given, listed, read_options
from surveil.commands.shared.notes import noted
from surveil.commands.shared.series import store_series
from surveil.core.errors import InputError, Problem
from surveil.core.folding import fold
from surveil.core.notes import Note
from surveil.core.phrases import call, phrase
from surveil.core.progress import Progress
from surveil.core.remarks import heard
from surveil.readers.raw.sources import source_of, sources_of
from surveil.store.connection import Connection, Database, reading, writing
from surveil.store.deals import load_deal, save_deal
from surveil.store.reports import load_reports, save_reports
from surveil.store.scenarios import listed_scenarios, save_scenario, scenario_by_id
from surveil.store.tapes import save_tape
from surveil.terms.deal.deal import Deal

Loadable = pd.Series | TableInput | DocumentInput
Loadables = pd.Series | Sequence[Loadable] | Loadable
"""The kinds are tried in this order, so that a Series of numbers is an economic series, and one of paths a list."""


@public
def load(
    files: Loadables = (),
    *,
    library: bool = False,
    deal: str | None = None,
    history: TableInput | None = None,
    db: Database = None,
    progress: Progress | None = None,
    **reading_options: Unpack[Reading],
) -> pd.DataFrame:
    """Store deals, scenarios, states, reported months, loan tapes and economic series. If any is bad, none is.

    Each input's kind is told from its content. What is already stored changes nothing. What has changed becomes
    a new version, and earlier runs keep the version that they used.

    Parameters
    ----------
    files
        One input, or a list of any mixture. Each is a path, or a value in place of a file: a mapping for a deal,
        a scenario or a state; a DataFrame for a deal's classes, reported months, loans, series or a Federal Reserve
        scenario; or a Series that has dates for its index and a FRED name, such as "SOFR", for its name.
        A scenario's mapping that has no `name` is stored as "custom".
    library
        Load the shipped deals too, or bring them up to date. One that you edited, or loaded yourself under a
        library deal's name, is kept as it is. The notes say what changed.
    deal
        The deal that loans belong to, or reported months that have no `deal` column. Where they have one, only
        this deal's rows are read.
    history
        The historic table that goes with a Federal Reserve scenario.
    db
        The database's path or URL. It is created if need be.
    progress
        Called with (done, total) as the inputs are read.
    **reading_options
        What settles an ambiguous table; see `Reading`.

    Returns
    -------
    DataFrame
        A row for each thing read. The notes name what was not read or used, what a series replaced, and gaps in
        reported months.

        - `kind`: deal, scenario, series, state, reported or tape.
        - `name`: its own name or, for the last three kinds, its deal's.
        - `version`: of a deal or a scenario; blank for the rest.
        - `status`: "new", "new version", "restated", "unchanged" or, for a deal that the library does not replace,
          "kept". Reported rows of several sorts are counted, as in "1 unchanged, 1 new".

    Examples
    --------
    A scenario as a mapping, and two reported months (made up, in dollars) as a DataFrame:

    >>> slow = {"name": "slow", "cpr": 4, "cdr": 0.5, "severity_pct": 30}
    >>> months = pd.DataFrame({"month": ["2026-03", "2026-04"], "pool_balance": [22.4e9, 22.3e9]})
    >>> months = months.assign(credit_event_balance=0, losses=0)
    >>> api.load([slow, months], deal="2026-dna1")
           kind             name  version status
    0  scenario             slow        1    new
    1  reported  STACR-2026-DNA1     <NA>    new

    Nothing is overwritten:

    >>> api.load(slow | {"cpr": 5})
           kind  name  version       status
    0  scenario  slow        2  new version
    """
    sources = sources_of([_series_as_table(each) for each in listed(files)], "files")
    if not sources and not library:
        raise InputError(phrase("name one or more files, or give {@library}"))
    past = source_of(history, "history") if is_given(history) else None
    with reading(db) as connection:
        update = plan_update(connection) if library else LibraryUpdate()
        batch = LoadBatch(
            lambda name: load_deal(connection, name).deal,
            lambda name: load_reports(connection, name),
            past,
            read_options(reading_options),
        )
        batch.read([*update.files, *sources], deal, progress)
    with writing(db) as connection:
        changes = [*update.notes(batch.documents), *unasked_revisions(connection, batch.documents)]
        rows = [*_save(connection, batch), *(("deal", *each, "kept") for each in update.kept.items())]
        # New reports are checked together with the stored ones, so only once saved. A fault undoes the saving.
        notes = [
            *changes,
            *batch.notes,
            *map(str, _report_warnings(connection, batch)),
            *_kept_models(connection, batch),
        ]
    frame = pd.DataFrame(rows, columns=["kind", "name", "version", "status"]).astype({"version": "Int64"})
    return noted(frame, ["Loaded:", *notes] if notes or heard() else [])


def _series_as_table(given: Loadable) -> TableInput | DocumentInput:
    """Lay a Series out as FRED does a download. Any other input is returned as it is."""
    if not isinstance(given, pd.Series):
        return given
    if not isinstance(given.name, str) or given.index.nlevels > 1:
        raise InputError(phrase("{@files}: a Series needs an index of dates, and a FRED name such as SOFR"))
    return pd.DataFrame({"observation_date": given.index, given.name: given.array})


def _save(connection: Connection, batch: LoadBatch) -> Iterator[tuple[str, str, int | None, str]]:
    """Store a batch, and yield each thing's kind, name, version and status."""
    for document in batch.documents:
        saved = (
            save_deal(connection, document)
            if isinstance(document, Deal)
            else save_scenario(connection, document)
        )
        status = "new" if saved.version == 1 else "new version"
        yield document.kind, document.name, saved.version, status if saved.changed else "unchanged"
    downloads = [(series.subject, series.content, series.origin) for series in batch.series]
    for series, changed in zip(batch.series, store_series(connection, downloads), strict=True):
        yield "series", series.subject, None, "new" if changed else "unchanged"
    for reports in batch.reports:
        counts = save_reports(connection, reports.subject, reports.content, reports.origin)
        status = ", ".join(f"{count} {word}" if len(counts) > 1 else word for word, count in counts.items())
        yield "state" if reports.content.states else "reported", reports.subject, None, status
    for tape in batch.tapes:
        changed = save_tape(connection, tape.subject, *tape.content, tape.origin)
        yield "tape", tape.subject, None, "new" if changed else "unchanged"


def _kept_models(connection: Connection, batch: LoadBatch) -> Iterator[str]:
    """Name each scenario that was stored already, under another model than its file would be given today."""
    stored = listed_scenarios(connection)
    for read in batch.documents:
        if not isinstance(read, Deal) and read.unnamed_model:
            kept = scenario_by_id(connection, stored[read.name][0]).pool_model
            if kept != read.pool_model:
                yield (
                    f"Scenario {read.name} keeps the {kept} model, with which an earlier release stored it. "
                    f"To change that, add `model: {read.pool_model}` to its file."
                )


def _report_warnings(connection: Connection, batch: LoadBatch) -> list[Note]:
    """Check all the reports of each deal that the batch reports on. A fault is placed in the last input on it."""
    places, warnings = {reports.subject: reports.place for reports in batch.reports}, []
    for name, place in places.items():
        try:
            warnings += check_reports(load_deal(connection, name).deal, load_reports(connection, name))
        except InputError as error:
            raise InputError(*(Problem(problem.message, place) for problem in error.problems)) from None
    return fold(warnings, list(places), each=call("show", "DEAL"))
