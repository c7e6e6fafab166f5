"""Puts inputs of every kind into the store, all or none, and sets aside those that were a mistake."""

from collections.abc import Iterator, Sequence
from typing import Unpack

import pandas as pd

from surveil.analysis.surveillance.history import CLOSING, AsOf, check_reports, month_as_of, payments_by
from surveil.commands.catalog.files import LoadBatch
from surveil.commands.shared.arguments import public
from surveil.commands.shared.inputs import DocumentInput, Reading, TableInput, is_given, listed, read_options
from surveil.commands.shared.notes import noted
from surveil.core.errors import InputError, Problem
from surveil.core.phrases import phrase
from surveil.core.progress import Progress
from surveil.core.shipped import library_files
from surveil.readers.raw.sources import source_of, sources_of
from surveil.store.connection import Connection, Database, reading, writing
from surveil.store.deals import load_deal, save_deal
from surveil.store.loads import add_withdrawal
from surveil.store.reports import load_reports, save_reports
from surveil.store.scenarios import save_scenario
from surveil.store.series import save_series
from surveil.store.tapes import find_tapes, save_tape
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
        a scenario or a state; a DataFrame for reported months, loans, series or a Federal Reserve scenario; or a
        Series that has dates for its index and a FRED name, such as "SOFR", for its name. A scenario's mapping
        that has no `name` is stored as "custom".
    library
        Load the shipped deals too.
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
        A row for each thing read. The notes warn of columns that were not read and of gaps in reported months.

        - `kind`: deal, scenario, series, state, reported or tape.
        - `name`: its own name or, for the last three kinds, its deal's.
        - `version`: of a deal or a scenario; blank for the rest.
        - `status`: "new", "new version", "restated" or "unchanged". Reported rows of several sorts are counted,
          as in "1 unchanged, 1 new".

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
    if library:
        sources = [*library_files().values(), *sources]
    if not sources:
        raise InputError(phrase("name one or more files, or give {@library}"))
    past = source_of(history, "history") if is_given(history) else None
    with reading(db) as connection:
        batch = LoadBatch(lambda name: load_deal(connection, name).deal, past, read_options(reading_options))
        batch.read(sources, deal, progress)
    with writing(db) as connection:
        rows = list(_save(connection, batch))
        # New reports are checked together with the stored ones, so only once saved. A fault undoes the saving.
        notes = [*batch.notes, *_report_warnings(connection, batch)]
    frame = pd.DataFrame(rows, columns=["kind", "name", "version", "status"]).astype({"version": "Int64"})
    return noted(frame, ["Loaded:", *notes] if notes else [])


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
    for series in batch.series:
        changed = save_series(connection, series.subject, series.content, series.origin)
        yield "series", series.subject, None, "new" if changed else "unchanged"
    for reports in batch.reports:
        counts = save_reports(connection, reports.subject, reports.content, reports.origin)
        status = ", ".join(f"{count} {word}" if len(counts) > 1 else word for word, count in counts.items())
        yield "state" if reports.content.states else "reported", reports.subject, None, status
    for tape in batch.tapes:
        changed = save_tape(connection, tape.subject, *tape.content, tape.origin)
        yield "tape", tape.subject, None, "new" if changed else "unchanged"


def _report_warnings(connection: Connection, batch: LoadBatch) -> Iterator[str]:
    """Check all the reports of each deal that the batch reports on. A fault is placed in the last input on it."""
    for name, place in {reports.subject: reports.place for reports in batch.reports}.items():
        try:
            yield from check_reports(load_deal(connection, name).deal, load_reports(connection, name))
        except InputError as error:
            raise InputError(*(Problem(problem.message, place) for problem in error.problems)) from None


@public
def withdraw(deal: str, *, tapes: bool = False, from_month: AsOf = None, db: Database = None) -> pd.DataFrame:
    """Set aside data that was loaded by mistake: a deal's attached tapes, or its reports from a month on.

    Nothing is deleted, so earlier runs can still be repeated. Loading the data again restores it.

    Parameters
    ----------
    deal
        A name such as "STACR-2026-DNA1" or "2026-dna1", or an alias.
    tapes
        Withdraw all of the deal's loan tapes.
    from_month
        Withdraw the pool activity, class figures and states of this payment month, such as "2026-09", and of all
        later ones. "closing" withdraws them all.
    db
        The database's path or URL.

    Returns
    -------
    DataFrame
        A row for each sort of data withdrawn.

        - `deal`: the deal's full name.
        - `withdrawn`: "tapes" or "reports".
        - `rows`: the number of tapes, or of pool months, class figures and states together.

    Examples
    --------
    >>> months = pd.DataFrame({"month": ["2026-03", "2026-04"], "pool_balance": [22.4e9, 22.3e9]})
    >>> _ = api.load(months, deal="2026-dna1")
    >>> api.withdraw("2026-dna1", from_month="2026-04")
                  deal withdrawn  rows
    0  STACR-2026-DNA1   reports     1
    >>> api.reported("2026-dna1")["month"].tolist()
    [Timestamp('2026-03-01 00:00:00')]
    """
    counts = {}
    with reading(db) as connection:
        terms = load_deal(connection, deal).deal
        first = month_as_of(from_month, "from_month")
        if first and not payments_by(terms, first):
            first = CLOSING
        if tapes:
            counts["tapes"] = len(find_tapes(connection, terms.name))
        if first:
            reports = load_reports(connection, terms.name)
            counts["reports"] = sum(row.month >= first for rows in reports for row in rows)
    if not counts:
        advice = "give {@tapes}, or {@from_month} with the first month to withdraw (closing for them all)"
        raise InputError(phrase(advice))
    if not any(counts.values()):
        raise InputError(f"{terms.name} has no such {' or '.join(counts)} to withdraw")
    with writing(db) as connection:
        if tapes:
            add_withdrawal(connection, terms.name, "tapes", CLOSING)
        if first:
            add_withdrawal(connection, terms.name, "reports", first)
    frame = pd.DataFrame({"deal": terms.name, "withdrawn": list(counts), "rows": list(counts.values())})
    return noted(frame, [])
