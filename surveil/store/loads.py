"""The log of data loads. Data is only ever added, so a run can be repeated on what was known when it ran."""

from datetime import date
from typing import Any

from sqlalchemy import ColumnElement, Connection, Table, func, insert, select, true

from surveil.store.bulk import now
from surveil.store.tables import loads, withdrawals


def add_load(connection: Connection, kind: str, subject: str, source: str, digest: str | None = None) -> int:
    """Record that data on a deal or series arrived from `source`, and return the load's id.

    `digest` is a hash of the data, by which the same data is known if it is loaded again.
    """
    values = {"kind": kind, "subject": subject, "source": source, "digest": digest, "loaded_at": now()}
    return int(connection.execute(insert(loads).values(values).returning(loads.c.id)).scalar_one())


def last_load(connection: Connection) -> int:
    """Return the id of the latest load, or 0. A run keeps it as `known_at`, to be repeated on the same data."""
    return connection.scalar(select(func.max(loads.c.id))) or 0


def known(load_id: ColumnElement[Any], known_at: int | None) -> ColumnElement[bool]:
    """Return a filter for the rows that had been loaded by load `known_at`. None means by now."""
    return true() if known_at is None else load_id <= known_at


def add_withdrawal(connection: Connection, deal: str, what: str, from_month: date) -> None:
    """Record that a deal's `reports` or `tapes` loaded so far no longer count, from a month on.

    Where `what` is `series`, `deal` is that series' name.
    """
    load = add_load(connection, "withdrawal", deal, what)
    connection.execute(insert(withdrawals).values(load_id=load, deal=deal, what=what, from_month=from_month))


def in_force(table: Table, what: str, known_at: int | None) -> ColumnElement[bool]:
    """Return a filter for the rows of `reports` or `tapes` that had been loaded by then, and not withdrawn."""
    later = select(withdrawals).where(
        withdrawals.c.deal == table.c.deal,
        withdrawals.c.what == what,
        withdrawals.c.load_id > table.c.load_id,
        withdrawals.c.from_month <= func.coalesce(table.c.month, date.min),
        known(withdrawals.c.load_id, known_at),
    )
    return known(table.c.load_id, known_at) & ~later.exists()
