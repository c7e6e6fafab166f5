"""Sets published figures beside the ones that the product computes."""

import math
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from surveil.commands.catalog.load import load
from surveil.commands.shared.inputs import listed
from surveil.commands.shared.notes import noted
from surveil.core.errors import InputError, suggest
from surveil.core.progress import Progress
from surveil.store.connection import writing
from surveil.store.location import Database
from surveil.store.series import StoredSeries, save_series
from surveil.validation.check import Check, Context

SOURCES = {
    "memorandum": ("memorandum",),
    "standard-formulas": ("standard_formulas",),
    "capponi": ("capponi", "capponi_fees"),
    "golding-lucas": ("golding_lucas",),
    "cbo": ("cbo",),
    "davidson": ("davidson",),
    "duarte-mcmanus": ("duarte_mcmanus",),
}
"""Each source's modules in `validation`."""

_BINARY_NOISE = 1e-9


def validate(
    sources: str | Sequence[str] | None = None, *, db: Database = None, progress: Progress | None = None
) -> pd.DataFrame:
    """Recompute published figures, by default those of every source. `status` is ok, differs or needs data.

    It works in a scratch database with the shipped library. From `db` it takes only the loaded series.
    """
    names = list(dict.fromkeys(name.lower() for name in listed(sources))) or list(SOURCES)
    if unknown := [name for name in names if name not in SOURCES]:
        raise InputError(
            *(
                f"there is no source {name}.{suggest(name, SOURCES)} Use {', '.join(SOURCES)}."
                for name in unknown
            )
        )
    modules = [(name, module) for name in names for module in SOURCES[name]]
    series, rows = dict(StoredSeries(db)), []
    with TemporaryDirectory() as folder:
        context = Context(Path(folder) / "validation.db", Path(folder), frozenset(series))
        load(library=True, db=context.db)
        with writing(context.db) as connection:
            for name, observations in series.items():
                save_series(connection, name, observations, "the user's database")
        for done, (source, module) in enumerate(modules):
            if progress:
                progress(done, len(modules))
            rows += [
                (source, *_row(check))
                for check in import_module(f"surveil.validation.{module}").checks(context)
            ]
    frame = pd.DataFrame(
        rows, columns=["source", "figure", "published", "computed", "tolerance", "status", "note"]
    )
    counts = ", ".join(f"{count:,} {status}" for status, count in frame["status"].value_counts().items())
    return noted(
        frame.astype(dict.fromkeys(("published", "computed", "tolerance"), float)),
        [f"{len(frame):,} figures: {counts}."],
    )


def _row(check: Check) -> tuple[str, float, float, float, str, str]:
    computed = math.nan if check.computed is None else float(check.computed)
    close = abs(computed - check.published) <= check.tolerance + _BINARY_NOISE
    status = "needs data" if check.computed is None else "ok" if close else "differs"
    return check.figure, check.published, computed, check.tolerance, status, "" if close else check.note
