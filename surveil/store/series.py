"""Stores economic series. Each download is kept whole, and a later one wins on the dates that it has."""

import hashlib
from collections.abc import Iterator, Mapping
from functools import cached_property

import numpy as np
from sqlalchemy import Connection, select

from surveil.economy.series import Observations
from surveil.store.bulk import insert_columns
from surveil.store.connection import Database, reading
from surveil.store.loads import add_load, known
from surveil.store.tables import loads, observations


def save_series(connection: Connection, name: str, series: Observations, source: str) -> bool:
    """Store a download and return True, unless it is the same as the last one of that series."""
    dates = series.dates.astype("datetime64[D]")
    digest = hashlib.sha256(dates.tobytes() + series.values.tobytes()).hexdigest()
    digests = select(loads.c.digest).where(loads.c.kind == "series", loads.c.subject == name)
    if connection.scalar(digests.order_by(loads.c.id.desc()).limit(1)) == digest:
        return False
    load = add_load(connection, "series", name, source, digest)
    columns = {"load_id": load, "series": name, "date": dates, "value": series.values}
    insert_columns(connection, observations, columns)
    return True


class StoredSeries(Mapping[str, Observations]):
    """A mapping of the loaded series by name, as they stood after load `known_at`. Each is read on first use."""

    def __init__(self, db: Database, known_at: int | None = None) -> None:
        self._db, self._known = db, known(loads.c.id, known_at)
        self._read: dict[str, Observations] = {}

    @cached_property
    def _names(self) -> list[str]:
        query = select(loads.c.subject).where(loads.c.kind == "series", self._known).distinct()
        with reading(self._db) as connection:
            return sorted(connection.scalars(query))

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __getitem__(self, name: str) -> Observations:
        if name not in self._names:
            raise KeyError(name)
        if name not in self._read:
            query = select(observations).join(loads).where(loads.c.subject == name, self._known)
            with reading(self._db) as connection:
                latest = {row.date: row.value for row in connection.execute(query.order_by(loads.c.id))}
            days = sorted(latest)
            values = np.array([latest[day] for day in days])
            self._read[name] = Observations(np.array(days, "datetime64[D]"), values)
        return self._read[name]
