"""Turns a table's dated figures into a series, in the unit that its publisher uses."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from surveil.core.phrases import Phrase
from surveil.economy.catalog import known_as
from surveil.economy.series import Observations
from surveil.readers.raw.rates import INDEX, LONG_RATE, Plausible, UnclearUnit, in_percent
from surveil.readers.raw.sources import Source
from surveil.readers.tables.table import Column, Faults, ReadOptions, read_table

# A series is dated by its fixings, which fell to zero some two months before the payments that took them.
_SHORT_RATE = INDEX._replace(near_zero=(("2008-12", "2015-12"), ("2020-03", "2022-04")))
_RATES = {
    "short rate": _SHORT_RATE,
    "long rate": LONG_RATE,
    "spread": Plausible(low=-2, high=30, fractions_below=0.1, basis_points_above=30),
    "share of workers": Plausible(low=0, high=50, fractions_below=0.3, unordered=True),
}
_DOUBLE_DIGITS_END = np.datetime64("1990")
"""Until then short rates were at times above 10%, which is more than 0.1 as a fraction."""
_LEVELS = {"index": (20, 1e5, "an index's level, such as 442.9"), "dollars": (1e3, 1e7, "dollars a year")}
_LEVEL_JUMP = 3
"""No index or income changes by this factor between two values that are within a year of each other."""


class Figures(NamedTuple):
    """A table whose figures have no settled unit yet, since that depends on the series that each row is of."""

    written: pd.DataFrame
    as_fractions: Callable[[], pd.DataFrame]
    """Reads the table again, with each figure that has no % sign taken for a fraction. That tells which have one."""
    options: ReadOptions
    faults: Faults

    def series(self, name: str, column: str, rows: pd.DataFrame) -> Observations:
        """Return `column` of some rows of `written` in date order, without blanks. Faults go to `faults`."""
        for line, day in rows["date"][rows["date"].duplicated()].items():
            self.faults.add(f"{day:%Y-%m-%d} is given twice; keep one row", line)
        rows = rows[rows[column].notna()].sort_values("date")
        if rows.empty:
            self.faults.add(f"{name} has no values; download it again over a longer period")
        series = Observations(rows["date"].to_numpy("datetime64[D]"), rows[column].to_numpy(float, copy=True))
        known = known_as(name)
        is_doubtful = bool(known) and (np.abs(series.values) < LONG_RATE.fractions_below).any()
        scaled = series.values * 100
        if is_doubtful or self.options.rates == "fraction":
            scaled = self.as_fractions().loc[rows.index, column].to_numpy(float, copy=True)
        if known is None:
            return series._replace(values=scaled) if self.options.rates == "fraction" else series
        try:
            if known.unit in _LEVELS:
                _check_level(series, known.unit)
                return series
            plausible, marked = _RATES[known.unit], scaled == series.values
            if plausible is _SHORT_RATE and (series.dates < _DOUBLE_DIGITS_END).any():
                plausible = plausible._replace(fractions_below=LONG_RATE.fractions_below)
            percent = in_percent(series.values, plausible, self.options, marked, dates=series.dates)
        except UnclearUnit as fault:
            self.faults.add(Phrase(f"{name}: ", fault.problems[0].message), rows.index[fault.position])
            return series
        return series._replace(values=percent)


def read_figures(
    source: Source,
    columns: Sequence[Column],
    options: ReadOptions,
    others: Column | None = None,
) -> Figures:
    """Read a table as `read_table` does. Figures must be of the kind `percent`."""
    written = read_table(source, columns, replace(options, rates="percent"), others=others)
    again = partial(read_table, source, columns, replace(options, rates="fraction"), others=others)
    return Figures(written, cache(again), options, Faults(str(source)))


def _check_level(series: Observations, unit: str) -> None:
    """Raise UnclearUnit for a level that looks like a rate of change, or that changes its base on the way."""
    (low, high, words), values = _LEVELS[unit], series.values
    if len(outside := np.flatnonzero((values < low) | (values > high))):
        raise UnclearUnit.at(values, outside[0], f"is not in the series' own unit; give {words}")
    jumps = np.abs(np.diff(np.log(values))) > np.log(_LEVEL_JUMP)
    if len(at := np.flatnonzero(jumps & (np.diff(series.dates) <= 366))):
        advice = f"follows {values[at[0]]:g}; write all the values in one unit, and on one base"
        raise UnclearUnit.at(values, at[0] + 1, advice)
