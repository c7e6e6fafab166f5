"""The chance, year by year, that the issuer calls a deal."""

from typing import NamedTuple

import numpy as np

from surveil.core.estimates import mean_of
from surveil.core.units import Days, Floats, Ints
from surveil.engine.batch.results import Paths


class CallChances(NamedTuple):
    """Percents of all paths, with an entry for each calendar year. A call counts only if it redeems a sold class."""

    year: Ints
    call_pct: Floats
    """Called in the year."""
    call_se_pct: Floats
    cumulative_pct: Floats
    """Called by its end."""
    outstanding_pct: Floats
    """With a sold class still outstanding at its end. On the rest the notes were called, repaid or lost."""


def call_chances(paths: Paths, dates: Days) -> CallChances:
    """Count the paths' endings. `dates` are those of the payments still to be made."""
    year_of = dates.astype("datetime64[Y]").astype(np.int64) + 1970
    years, ended = np.unique(year_of), year_of[paths.endings["row"]]
    called = [
        mean_of(100.0 * (paths.endings["called"] & (ended == year)), paths.sample.group) for year in years
    ]
    chances = np.array([each.value for each in called])
    outstanding = np.array([100 * np.mean(ended > year) for year in years])
    errors = np.array([each.error for each in called])
    return CallChances(years, chances.round(10), errors, chances.cumsum().round(10), outstanding.round(10))
