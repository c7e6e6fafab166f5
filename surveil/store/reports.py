"""Stores what is reported about deals. A restated figure becomes a new version; none is overwritten."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

import pandas as pd
from sqlalchemy import Connection, Table, func, insert, select

from surveil.store.bulk import read_frame
from surveil.store.loads import add_load, in_force, known
from surveil.store.tables import loads, reported_classes, reported_months, reported_states
from surveil.terms.deal.reported import ReportedClass, ReportedMonth, ReportedState, Reports

Record = dict[str, Any]
"""A report's fields by name. Their columns have the same names, with `_cents` after those of money."""
_Latest = dict[tuple[date, str | None], tuple[int, Record]]
"""The last version's number and record, by month and class. A withdrawn record is empty."""
_TWO_FORMS = ({"balance", "factor"}, {"pool_balance", "pool_factor"})
"""Each is one figure in two forms, so the old form must not outlive a restatement."""
_LISTED_LAST = ("pool_factor", "cumulative_net_loss_cents", "cumulative_credit_events_cents")
"""Programs may read the columns of `list_months` by position."""
_BOOKKEEPING = ("deal", "version", "load_id", "in_force")


def save_reports(connection: Connection, deal: str, reports: Reports, source: str) -> Counter[str]:
    """Store reports, and count the rows that are `new`, `restated` and `unchanged`.

    A figure that a restated row leaves out keeps its earlier value, so pool activity and factors can come
    in separate files.
    """
    states = [{"month": state.month.replace(day=1), "document": state.document()} for state in reports.states]
    records = {
        reported_months: [row._asdict() for row in reports.months],
        reported_classes: [row._asdict() for row in reports.classes],
        reported_states: states,
    }
    counts: Counter[str] = Counter()
    load = None
    for table in records:
        stored = _latest(connection, table, deal, None)
        changed = list(_new_versions(records[table], stored, counts))
        if changed:
            load = load or add_load(connection, "reports", deal, source)
            columns = {_field(column.name): column.name for column in table.c}
            rows = [{columns[field]: value for field, value in record.items()} for record in changed]
            connection.execute(insert(table).values(deal=deal, load_id=load), rows)
    return counts


def _new_versions(records: list[Record], stored: _Latest, counts: Counter[str]) -> Iterator[Record]:
    """Yield the next version of each record that differs from the stored one, and count every record's status."""
    for record in records:
        version, before = stored.get((record["month"], record.get("tranche")), (0, {}))
        given = {key: value for key, value in record.items() if value is not None}
        differing = {key for key, value in given.items() if before.get(key) != value}
        if not differing:
            counts["unchanged"] += 1
            continue
        restated = any(before.get(key) is not None for key in differing)
        counts["restated" if restated else "new"] += 1
        for forms in _TWO_FORMS:
            if restated and differing & forms:
                before = before | dict.fromkeys(forms)
        yield record | before | given | {"version": version + 1}


def load_reports(connection: Connection, deal: str, known_at: int | None = None) -> Reports:
    """Return the latest version of each of a deal's reports, as of load `known_at`."""

    def records(table: Table) -> list[Record]:
        return [record for _, record in _latest(connection, table, deal, known_at).values() if record]

    return Reports(
        tuple(ReportedMonth(**record) for record in records(reported_months)),
        tuple(ReportedClass(**record) for record in records(reported_classes)),
        tuple(ReportedState.model_validate(record["document"]) for record in records(reported_states)),
    )


def _latest(connection: Connection, table: Table, deal: str, known_at: int | None) -> _Latest:
    query = select(table, in_force(table, "reports", known_at).label("in_force"))
    query = query.where(table.c.deal == deal, known(table.c.load_id, known_at))
    latest = {}
    for row in connection.execute(query.order_by(table.c.month, table.c.version)).mappings():
        record = {_field(name): value for name, value in row.items() if name not in _BOOKKEEPING}
        latest[row["month"], row.get("tranche")] = row["version"], record if row["in_force"] else {}
    return latest


def _field(column: str) -> str:
    return column.removesuffix("_cents")


def reported_deals(connection: Connection) -> Sequence[str]:
    """Name the deals that have ever had a report loaded, even if it was withdrawn."""
    return connection.scalars(select(loads.c.subject).where(loads.c.kind == "reports").distinct()).all()


def list_months(connection: Connection, deal: str) -> pd.DataFrame:
    """Return every version of a deal's reported months, with the file that it came from."""
    months = reported_months
    columns = [column for column in months.c if column.name not in ("load_id", *_LISTED_LAST)]
    last = func.max(months.c.version).over(partition_by=months.c.month)
    newest = ((months.c.version == last) & in_force(months, "reports", None)).label("latest")
    query = select(*columns, newest, *loads.c["source", "loaded_at"], *months.c[_LISTED_LAST])
    query = query.join(loads).where(months.c.deal == deal)
    return read_frame(connection, query.order_by(months.c.month, months.c.version))
