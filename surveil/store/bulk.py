"""Moves many rows between columns of values and a table."""

from collections.abc import Mapping
from datetime import UTC, datetime
from itertools import repeat
from typing import Any

import numpy as np
import pandas as pd
from sqlalchemy import Boolean, Connection, Date, Double, Integer, Select, Table

from surveil.core.units import dollars

Columns = Mapping[str, Any]
"""Each value is an array or list with an entry for every row, or one value for them all."""


def now() -> datetime:
    """Return the time in UTC, to the second, as the store records it."""
    return datetime.now(UTC).replace(tzinfo=None, microsecond=0)


def insert_columns(connection: Connection, table: Table, columns: Columns) -> None:
    """Insert rows straight through the driver, which is several times faster than through SQLAlchemy."""
    quote = connection.dialect.identifier_preparer.quote
    marks = ", ".join(["?" if connection.dialect.paramstyle == "qmark" else "%s"] * len(columns))
    statement = f"INSERT INTO {quote(table.name)} ({', '.join(map(quote, columns))}) VALUES ({marks})"
    count = max(len(values) for values in columns.values() if isinstance(values, np.ndarray | list))
    if rows := list(zip(*(_plain(values, count) for values in columns.values()), strict=True)):
        connection.exec_driver_sql(statement, rows)


def _plain(values: Any, count: int) -> Any:
    """Give Python values: SQLite would store a numpy integer as a blob. NaN becomes NULL."""
    if not isinstance(values, np.ndarray):
        return values if isinstance(values, list) else repeat(values, count)
    if values.dtype.kind == "M":
        values = values.astype("datetime64[D]").astype(str)
    elif values.dtype.kind == "f" and np.isnan(values).any():
        values = np.where(np.isnan(values), np.array(None), values)
    return values.tolist()


def read_frame(connection: Connection, query: Select[Any]) -> pd.DataFrame:
    """Run a query. A column named `x_cents` comes back as `x`, in dollars.

    A column's dtype follows its SQL type, even with no rows. Whole numbers and booleans are nullable only if need be.
    """
    rows = connection.execute(query).all()
    values = zip(*rows, strict=True) if rows else repeat(())
    frame: dict[str, Any] = {}
    for column, cells in zip(query.selected_columns, values, strict=False):
        name, kind = str(column.key), column.type
        if name.endswith("_cents"):
            frame[name.removesuffix("_cents")] = dollars(np.array(cells, dtype=np.float64))
        elif isinstance(kind, Date):
            frame[name] = pd.to_datetime(pd.Series(cells, dtype=object))
        elif isinstance(kind, Double):
            frame[name] = np.array(cells, dtype=np.float64)
        elif isinstance(kind, Integer | Boolean):
            plain, nullable = ("bool", "boolean") if isinstance(kind, Boolean) else ("int64", "Int64")
            frame[name] = pd.Series(cells, dtype=nullable if None in cells else plain)
        else:
            frame[name] = pd.Series(cells, dtype=None if cells else "str")
    return pd.DataFrame(frame)
