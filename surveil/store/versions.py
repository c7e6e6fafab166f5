"""Keeps every version of a named document. Rows are only ever added, so old runs keep their terms."""

from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Connection, Table, func, insert, select

from surveil.store.bulk import now
from surveil.terms.deal.deal import Deal
from surveil.terms.scenario.scenario import Scenario


class Saved(NamedTuple):
    """The stored version of a document that was saved. `changed` is False if it was already there."""

    id: int
    version: int
    changed: bool


def add_version(connection: Connection, table: Table, document: Deal | Scenario, **columns: Any) -> Saved:
    """Store a document as the next version of its name. `columns` are the table's own."""
    last = connection.scalar(select(func.max(table.c.version)).where(table.c.name == document.name))
    version = (last or 0) + 1
    statement = insert(table).values(
        name=document.name,
        version=version,
        digest=document.digest(),
        description=document.description,
        document=document.document(),
        loaded_at=now(),
        **columns,
    )
    return Saved(connection.execute(statement.returning(table.c.id)).scalar_one(), version, True)


def is_latest(table: Table, *among: ColumnElement[bool]) -> ColumnElement[bool]:
    """Return a filter for each name's newest row, of those that meet the conditions."""
    return table.c.id.in_(select(func.max(table.c.id)).where(*among).group_by(table.c.name).correlate(None))


def find_same(
    connection: Connection, table: Table, document: Deal | Scenario, *among: ColumnElement[bool]
) -> Saved | None:
    """Return a stored version with exactly these terms, among the rows that meet the conditions."""
    same = (table.c.name == document.name, table.c.digest == document.digest())
    row = connection.execute(select(table.c.id, table.c.version).where(*same, *among)).first()
    return Saved(row.id, row.version, False) if row else None
