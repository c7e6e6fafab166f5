"""Economic series: fetching them, and listing those at hand."""

import os
from collections.abc import Sequence

import numpy as np
import pandas as pd

from surveil.commands.shared.inputs import listed
from surveil.commands.shared.notes import noted
from surveil.core.errors import InputError, suggest
from surveil.core.progress import Progress, stage
from surveil.economy.series import Observations
from surveil.economy.shipped import shipped_series
from surveil.readers.fred import FRED_URL, fetch_series, series_names
from surveil.store.connection import writing
from surveil.store.location import Database
from surveil.store.series import StoredSeries, save_series

_EXTENT = ["observations", "first", "last", "latest"]


def fetch(
    names: str | Sequence[str],
    *,
    url: str | None = None,
    db: Database = None,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Download series from FRED and store them all or, if one fails, none.

    `url` defaults to $SURVEIL_FRED_URL, and then to FRED's public CSV address.
    """
    address, wanted = url or os.environ.get("SURVEIL_FRED_URL") or FRED_URL, series_names(listed(names))
    found, problems = {}, []
    for done, name in enumerate(wanted):
        stage(progress, 0, 100)(done, len(wanted))
        try:
            found[name] = fetch_series(name, address)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*dict.fromkeys(problems))
    with writing(db) as connection:
        rows = [
            (name, "loaded" if save_series(connection, name, got, address) else "unchanged", *_extent(got))
            for name, got in found.items()
        ]
    return noted(pd.DataFrame(rows, columns=["series", "status", *_EXTENT]), [])


def series(name: str | None = None, *, db: Database = None) -> pd.DataFrame:
    """List the loaded and the shipped series, or return the observations of one, with the source of each."""
    loaded, shipped = StoredSeries(db), shipped_series()
    if name is None:
        rows = [(key, "loaded", *_extent(loaded[key]), "") for key in loaded]
        rows += [
            (key, "shipped", *_extent(got.observations), got.description) for key, got in shipped.items()
        ]
        frame = pd.DataFrame(rows, columns=["series", "source", *_EXTENT, "description"])
        both = "Where a series is both loaded and shipped, the loaded months are used."
        return noted(frame.sort_values(["series", "source"]), [both * bool(loaded.keys() & shipped.keys())])

    key = name.upper()
    parts = {"loaded": loaded.get(key), "shipped": shipped[key].observations if key in shipped else None}
    frames = [
        pd.DataFrame({"series": key, "date": part.dates, "value": part.values, "source": source})
        for source, part in parts.items()
        if part
    ]
    if not frames:
        hint = suggest(key, [*loaded, *shipped])
        raise InputError(f"there is no series {name}.{hint} `surveil fetch {key}` downloads it from FRED.")
    own, others = frames[0], frames[1:]
    beyond = [other[~other["date"].between(own["date"].min(), own["date"].max())] for other in others]
    description = shipped[key].description if key in shipped else ""
    return noted(pd.concat([own, *beyond]).sort_values("date"), [description])


def _extent(found: Observations) -> tuple[int, np.datetime64, np.datetime64, float]:
    return len(found.dates), found.dates[0], found.dates[-1], found.values[-1]
