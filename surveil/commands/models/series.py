"""Economic series: fetching them, and listing those at hand."""

import os
from collections.abc import Sequence

import numpy as np
import pandas as pd

from surveil.commands.shared.arguments import public
from surveil.commands.shared.inputs import listed
from surveil.commands.shared.notes import noted
from surveil.commands.shared.series import store_series
from surveil.core.dates import month_numbers
from surveil.core.errors import InputError, SurveilError, suggest
from surveil.core.phrases import Phrase, call, joined, phrase
from surveil.core.progress import Progress, stage
from surveil.economy.catalog import known_as, usual_name
from surveil.economy.overlay import months_covered
from surveil.economy.series import Observations
from surveil.economy.shipped import shipped_series
from surveil.readers.series.download import FRED_URL, fetch_series, series_names
from surveil.store.connection import Database, writing
from surveil.store.series import StoredSeries

_EXTENT = ["observations", "first", "last", "latest"]


@public
def fetch(
    names: str | Sequence[str],
    *,
    url: str | None = None,
    db: Database = None,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Download economic series from FRED, and store them all or, if one fails, none.

    A server that is busy is tried again three times, after the wait that it asks for, if that is at most a minute.
    Each series replaces the months that it covers.

    Parameters
    ----------
    names
        One or more of FRED's names, such as "UNRATE".
    url
        An address that answers "?id=NAME" with CSV, as FRED does. Default: $SURVEIL_FRED_URL, else FRED's own.
    db
        The database's path or URL.
    progress
        Called with (done, total) before each download.

    Returns
    -------
    DataFrame
        A row for each `series`.

        - `status`: "loaded", or "unchanged" if the database held the same observations already.
        - `observations`, `first`, `last`: how many there are, and the first and last dates.
        - `latest`: the last value, in FRED's unit.

    Examples
    --------
    >>> api.fetch(["MORTGAGE30US", "UNRATE"])  # doctest: +SKIP

    Every name is checked before anything is downloaded.

    >>> api.fetch("mortgage rates")
    Traceback (most recent call last):
    surveil.core.errors.InputError: 'mortgage rates' is not a FRED name, such as UNRATE
    """
    address = url or os.environ.get("SURVEIL_FRED_URL") or FRED_URL
    wanted = series_names(listed(names))
    found = {}
    failures: dict[str, SurveilError] = {}
    for done, name in enumerate(wanted):
        stage(progress, 0, 100)(done, len(wanted))
        try:
            found[name] = fetch_series(name, address)
        except SurveilError as error:
            failures[name] = error
    if failures:
        raise _failure(list(failures.values()), list(found))
    with writing(db) as connection:
        changed = store_series(connection, [(name, got, address) for name, got in found.items()])
    rows = [
        (name, "loaded" if is_new else "unchanged", *_extent(got))
        for (name, got), is_new in zip(found.items(), changed, strict=True)
    ]
    return noted(pd.DataFrame(rows, columns=["series", "status", *_EXTENT]), [])


def _failure(errors: list[SurveilError], arrived: list[str]) -> SurveilError:
    """Return one error with every cause, which also names the series that arrived and were not stored."""
    causes = list(dict.fromkeys(cause for error in errors for cause in error.args))
    if arrived:
        causes.append(Phrase("Nothing was stored; ", call("fetch", arrived), " stores what did arrive."))
    if all(isinstance(error, InputError) for error in errors):
        return InputError(*causes)
    return SurveilError(joined("\n", (cause if isinstance(cause, str) else str(cause) for cause in causes)))


@public
def series(name: str | None = None, *, db: Database = None) -> pd.DataFrame:
    """List the economic series at hand, or return the observations of one.

    Some series ship with the package. Those that `fetch` or `load` stored replace the months that they cover.

    Parameters
    ----------
    name
        A FRED name, such as "UNRATE". Default: list them all.
    db
        The database's path or URL.

    Returns
    -------
    DataFrame
        Every row has its `series`, and its `source`, which is "loaded" or "shipped".

        - The list has the number of `observations`, their `first` and `last` dates, the `latest` value, and a shipped
          series' `description`, which gives its unit. `counts_as` is the series that it is taken for,
          as GS10 for DGS10, and `used_for` is blank if nothing reads it unasked.
        - One series has a row for each `date`, with its `value` in FRED's unit.

    Examples
    --------
    >>> unemployment = api.series("UNRATE").set_index("date")["value"]
    >>> unemployment["2007":"2012"].agg(["min", "max"]).to_dict()
    {'min': 4.4, 'max': 10.0}
    """
    loaded, shipped = StoredSeries(db), shipped_series()
    if name is None:
        rows = [(key, "loaded", *_extent(loaded[key]), "") for key in sorted({*loaded, *loaded.names_given})]
        rows += [
            (key, "shipped", *_extent(got.observations), got.description) for key, got in shipped.items()
        ]
        frame = pd.DataFrame(rows, columns=["series", "source", *_EXTENT, "description"])
        frame["counts_as"] = frame["series"].map(usual_name)
        frame["used_for"] = [known.use if (known := known_as(key)) else "" for key in frame["series"]]
        overlap = "Where a series is both loaded and shipped, the loaded months are used."
        return noted(
            frame.sort_values(["series", "source"]), [overlap] if loaded.keys() & shipped.keys() else []
        )

    key = name.upper()
    parts = {"loaded": loaded.get(key), "shipped": shipped[key].observations if key in shipped else None}
    frames = [
        pd.DataFrame({"series": key, "date": part.dates, "value": part.values, "source": source})
        for source, part in parts.items()
        if part
    ]
    if not frames:
        unknown = "there is no series {name}.{hint} {fetch} downloads it from FRED."
        raise InputError(
            phrase(unknown, name=name, hint=suggest(key, [*loaded, *shipped]), fetch=call("fetch", key))
        )
    own, *others = frames
    covered = months_covered(own["date"].to_numpy("datetime64[D]"))
    beyond = [other[~np.isin(month_numbers(other["date"]), covered)] for other in others]
    return noted(
        pd.concat([own, *beyond]).sort_values("date"), [shipped[key].description] if key in shipped else []
    )


def _extent(found: Observations) -> tuple[int, np.datetime64, np.datetime64, float]:
    """Return the columns of _EXTENT."""
    return len(found.dates), found.dates[0], found.dates[-1], found.values[-1]
