"""Stores what is reported about deals. A restated figure becomes a new version; none is overwritten."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd
from sqlalchemy import Connection, Table, func, insert, select

from surveil.store.bulk import read_frame
from surveil.store.loads import add_load, in_force, known
from surveil.store.tables import loads, reported_classes, reported_months, reported_states
from surveil.terms.deal.reported import ReportedClass, ReportedMonth, ReportedState, Reports

Record = dict[str, Any]
_BOOKKEEPING = ("deal", "version", "load_id", "in_force")


def save_reports(connection: Connection, deal: str, reports: Reports, source: str) -> Counter[str]:
    """Store reports, and count the rows that are `new`, `restated` and `unchanged`.

    A figure that a restated row leaves out keeps its earlier value, so pool activity and factors can come
    in separate files.
    """
    states = [{"month": state.month.replace(day=1), "document": state.document()} for state in reports.states]
    counts: Counter[str] = Counter()
    changes = {
        reported_months: _changes(
            connection, reported_months, deal, [row._asdict() for row in reports.months], counts
        ),
        reported_classes: _changes(
            connection, reported_classes, deal, [row._asdict() for row in reports.classes], counts
        ),
        reported_states: _changes(connection, reported_states, deal, states, counts),
    }
    if any(changes.values()):
        load = add_load(connection, "reports", deal, source)
        for table, records in changes.items():
            names = {_field(column.name): column.name for column in table.c}
            if rows := [{names[key]: value for key, value in record.items()} for record in records]:
                connection.execute(insert(table).values(deal=deal, load_id=load), rows)
    return counts


def _changes(
    connection: Connection, table: Table, deal: str, records: Iterable[Record], counts: Counter[str]
) -> list[Record]:
    stored = _latest(connection, table, deal, None)
    changed = []
    for record in records:
        version, before = stored.get((record["month"], record.get("tranche")), (0, {}))
        given = {key: value for key, value in record.items() if value is not None}
        differing = {key for key, value in given.items() if before.get(key) != value}
        restated = any(before.get(key) is not None for key in differing)
        counts["restated" if restated else "new" if differing else "unchanged"] += 1
        if restated and differing & {"balance", "factor"}:
            # They are one figure in two forms, so the old form must not outlive the restatement.
            before = before | {"balance": None, "factor": None}
        if differing:
            changed.append(record | before | given | {"version": version + 1})
    return changed


def load_reports(connection: Connection, deal: str, known_at: int | None = None) -> Reports:
    """Return the latest version of each of a deal's reports, as of load `known_at`."""

    def records(table: Table) -> list[Record]:
        return [record for _, record in _latest(connection, table, deal, known_at).values() if record]

    return Reports(
        tuple(ReportedMonth(**record) for record in records(reported_months)),
        tuple(ReportedClass(**record) for record in records(reported_classes)),
        tuple(ReportedState.model_validate(record["document"]) for record in records(reported_states)),
    )


def _latest(
    connection: Connection, table: Table, deal: str, known_at: int | None
) -> dict[Any, tuple[int, Record]]:
    """Return each row's last version number, and its figures unless they were withdrawn."""
    query = select(table, in_force(table, "reports", known_at).label("in_force")).where(
        table.c.deal == deal, known(table.c.load_id, known_at)
    )
    latest = {}
    for row in connection.execute(query.order_by(table.c.month, table.c.version)).mappings():
        record = {_field(name): value for name, value in row.items() if name not in _BOOKKEEPING}
        latest[row["month"], row.get("tranche")] = row["version"], record if row["in_force"] else {}
    return latest


def _field(column: str) -> str:
    return column.removesuffix("_cents")


def reported_deals(connection: Connection) -> Sequence[str]:
    """Name the deals that have any report."""
    return connection.scalars(select(loads.c.subject).where(loads.c.kind == "reports").distinct()).all()


def list_months(connection: Connection, deal: str) -> pd.DataFrame:
    """Every version of a deal's reported months, with the file that it came from."""
    months = reported_months
    columns = [column for column in months.c if column.name != "load_id"]
    last = func.max(months.c.version).over(partition_by=months.c.month)
    newest = ((months.c.version == last) & in_force(months, "reports", None)).label("latest")
    query = select(*columns, newest, *loads.c["source", "loaded_at"]).join(loads).where(months.c.deal == deal)
    return read_frame(connection, query.order_by(months.c.month, months.c.version))
