"""Sets published figures beside the ones that the product computes."""

import math
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

import pandas as pd

from surveil.commands.catalog.load import load
from surveil.commands.shared.arguments import public
from surveil.commands.shared.inputs import listed
from surveil.commands.shared.notes import noted
from surveil.core.progress import Progress
from surveil.store.connection import Database, writing
from surveil.store.series import StoredSeries, save_series
from surveil.validation import (
    capponi,
    capponi_economy,
    capponi_fees,
    cas,
    cbo,
    davidson,
    duarte_mcmanus,
    golding_lucas,
    memorandum,
    standard_formulas,
    vintages,
)
from surveil.validation.check import Check

Publication = Literal[
    "memorandum",
    "standard-formulas",
    "capponi",
    "golding-lucas",
    "cbo",
    "davidson",
    "duarte-mcmanus",
    "vintages",
    "cas",
]
SOURCES: dict[Publication, list[Callable[[Path], Iterator[Check]]]] = {
    "memorandum": [memorandum.checks],
    "standard-formulas": [standard_formulas.checks],
    "capponi": [capponi_economy.checks, capponi.checks, capponi_fees.checks],
    "golding-lucas": [golding_lucas.checks],
    "cbo": [cbo.checks],
    "davidson": [davidson.checks],
    "duarte-mcmanus": [duarte_mcmanus.checks],
    "vintages": [vintages.checks],
    "cas": [cas.checks],
}
_CAUTIONS: dict[Publication, Sequence[str]] = {
    "capponi": capponi.CAUTIONS,
    "cbo": cbo.CAUTIONS,
    "vintages": vintages.CAUTIONS,
    "cas": cas.CAUTIONS,
}
"""What a reader must know of how a source's readings and tolerances were chosen."""
_BINARY_NOISE = 1e-9


@public
def validate(
    sources: Publication | Sequence[Publication] | None = None,
    *,
    db: Database = None,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Recompute published figures, and set each beside the printed one. Those that differ are shown too.

    Parameters
    ----------
    sources
        The publications to check against, or "vintages" for the transition model against real loans.
        Default: all, which takes a few minutes.
    db
        The database's path or URL. Only its loaded series are read: the work is done in a scratch database.
    progress
        Called with (done, total) as the work advances.

    Returns
    -------
    DataFrame
        A row for each figure.

        - `source`, `figure`: the publication, and where the figure is printed, what it is and its unit. A figure
          that ends "found by search)" repeats the row before, under a reading that was chosen because it matches.
        - `published`, `computed`: the printed figure and ours, in that unit.
        - `tolerance`: the largest gap that the printed rounding and sampling error would explain. The notes name
          those that were set otherwise, or after the results were seen.
        - `status`: "ok", "differs" or "needs data".
        - `note`: why it differs, as far as is known, or which data it needs.

    Examples
    --------
    >>> checks = api.validate("standard-formulas")
    >>> checks["status"].value_counts().to_dict()
    {'ok': 100}
    """
    names = dict.fromkeys(listed(sources) or SOURCES)
    parts = [(name, checks) for name in names for checks in SOURCES[name]]
    series = dict(StoredSeries(db))
    rows = []
    with TemporaryDirectory() as folder:
        scratch = Path(folder) / "validation.db"
        load(library=True, db=scratch)
        with writing(scratch) as connection:
            for name, observations in series.items():
                save_series(connection, name, observations, "the user's database")
        for done, (source, checks) in enumerate(parts):
            if progress:
                progress(done, len(parts))
            rows += [(source, *_row(check)) for check in checks(scratch)]
    numbers = ["published", "computed", "tolerance"]
    frame = pd.DataFrame(rows, columns=["source", "figure", *numbers, "status", "note"])
    frame[numbers] = frame[numbers].astype(float)
    counts = ", ".join(f"{count:,} {status}" for status, count in frame["status"].value_counts().items())
    cautions = [caution for name in names for caution in _CAUTIONS.get(name, ())]
    return noted(frame, [f"{len(frame):,} figures: {counts}.", *cautions])


def _row(check: Check) -> tuple[str, float, float, float, str, str]:
    if check.computed is None:
        return check.figure, check.published, math.nan, check.tolerance, "needs data", check.note
    if abs(check.computed - check.published) <= check.tolerance + _BINARY_NOISE:
        return check.figure, check.published, check.computed, check.tolerance, "ok", ""
    return check.figure, check.published, check.computed, check.tolerance, "differs", check.note
