"""Stores economic series. Each download is kept whole, under the name that it came with.

What a name stands for is worked out on reading: its downloads, less those withdrawn, laid one over another.
"""

import hashlib
from collections.abc import Iterator, Mapping
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np
from sqlalchemy import ColumnElement, Connection, select

from surveil.economy.catalog import usual_name
from surveil.economy.overlay import SeriesLayer, series_named
from surveil.economy.series import Observations
from surveil.store.bulk import insert_columns
from surveil.store.connection import Database, reading
from surveil.store.loads import add_load, add_withdrawal, known
from surveil.store.tables import loads, observations, withdrawals

_KIND = "series"


def save_series(connection: Connection, name: str, series: Observations, source: str) -> None:
    """Store a download."""
    dates = series.dates.astype("datetime64[D]")
    digest = hashlib.sha256(dates.tobytes() + series.values.tobytes()).hexdigest()
    load = add_load(connection, _KIND, name, source, digest)
    columns = {"load_id": load, "series": name, "date": dates, "value": series.values}
    insert_columns(connection, observations, columns)


def withdraw_series(connection: Connection, name: str, from_month: date) -> None:
    """Set aside, from a month on, what has been loaded under exactly this name."""
    add_withdrawal(connection, name, _KIND, from_month)


def loaded_names(connection: Connection, known_at: int | None = None) -> list[str]:
    """Return the names that series were loaded under, unless all their values have been withdrawn."""
    has_values = select(observations).where(observations.c.load_id == loads.c.id, ~_is_withdrawn(known_at))
    query = select(loads.c.subject).where(loads.c.kind == _KIND, known(loads.c.id, known_at))
    return sorted(connection.scalars(query.where(has_values.exists()).distinct()))


def load_layers(connection: Connection, name: str, known_at: int | None = None) -> list[SeriesLayer]:
    """Return, oldest first, the downloads of `name` and of whatever counts as it, less the values withdrawn."""
    query = select(loads.c.id, loads.c.subject).where(loads.c.kind == _KIND, known(loads.c.id, known_at))
    layers = []
    for load, subject in connection.execute(query.order_by(loads.c.id)).all():
        if name in (subject, usual_name(subject)):
            rows = select(observations.c.date, observations.c.value, _is_withdrawn(known_at))
            rows = rows.where(observations.c.load_id == load).order_by(observations.c.date)
            days, values, withdrawn = zip(*connection.execute(rows), strict=True)
            whole = Observations(np.array(days, "datetime64[D]"), np.array(values))
            if (kept := ~np.array(withdrawn, np.bool_)).any():
                left = Observations(whole.dates[kept], whole.values[kept])
                layers.append(SeriesLayer.of(subject, whole)._replace(series=left))
    return layers


def _is_withdrawn(known_at: int | None) -> ColumnElement[Any]:
    later = select(withdrawals).where(
        withdrawals.c.what == _KIND,
        withdrawals.c.deal == observations.c.series,
        withdrawals.c.load_id > observations.c.load_id,
        withdrawals.c.from_month <= observations.c.date,
        known(withdrawals.c.load_id, known_at),
    )
    return later.exists()


class StoredSeries(Mapping[str, Observations]):
    """The loaded series by their usual names, as they stood after load `known_at`. Each is read on first use.

    One that was loaded under another name, as DGS10 is for GS10, can also be looked up by that.
    """

    def __init__(self, db: Database, known_at: int | None = None) -> None:
        self._db, self._known_at = db, known_at
        self._read: dict[str, Observations] = {}

    @cached_property
    def names_given(self) -> list[str]:
        with reading(self._db) as connection:
            return loaded_names(connection, self._known_at)

    @cached_property
    def _names(self) -> list[str]:
        return sorted(set(map(usual_name, self.names_given)))

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __contains__(self, name: object) -> bool:
        return name in self._names or name in self.names_given

    def __getitem__(self, name: str) -> Observations:
        if name not in self:
            raise KeyError(name)
        if name not in self._read:
            with reading(self._db) as connection:
                self._read[name] = series_named(name, load_layers(connection, name, self._known_at))
        return self._read[name]
