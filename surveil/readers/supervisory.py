"""Turns the Federal Reserve's supervisory scenario, as published, into a scenario that needs no file."""

from itertools import pairwise

import numpy as np
import pandas as pd

from surveil.core import limits
from surveil.core.phrases import Phrase, phrase
from surveil.readers.raw.faults import refusal
from surveil.readers.raw.rates import INDEX, LONG_RATE
from surveil.readers.raw.sources import Source, stem_of
from surveil.readers.tables.table import DETECT, Column, Faults, ReadOptions, read_table
from surveil.readers.tables.unread import Accounted
from surveil.terms.scenario.scenario import Scenario

# A scenario may hold bills at 0.1 or 0.0 throughout, and take the 10-year yield to 0.3 or below.
_BILL_RATE = INDEX._replace(high=50)
_TEN_YEAR_YIELD = LONG_RATE._replace(fractions_below=0.1)
_COLUMNS = (
    Column("Scenario Name", "text", required=False),
    Column("Date", "quarter"),
    Column("Unemployment rate", "percent", low=0, high=50, fractions_below=0.5, unordered=True),
    Column("3-month Treasury rate", "percent", **_BILL_RATE._asdict()),
    Column("10-year Treasury yield", "percent", **_TEN_YEAR_YIELD._asdict()),
    Column("Mortgage rate", "percent", **LONG_RATE._asdict()),
    Column("House Price Index (Level)", spellings=("House Price Index",), low=1),
)
_NAME, _DATE, _JOBLESS, _BILLS, _TEN_YEAR, _MORTGAGE, _PRICES = (column.name for column in _COLUMNS)
# The Federal Reserve's table says nothing of these; the scenario's description states the first two.
_GROWTH_AFTER_PCT = 3
_RECOVERY_MONTHS = 36
_DELINQUENT_DEFAULT_PCT = 70
"""Under a model that does not follow late loans. A run's note on those loans states it."""


def read_supervisory(source: Source, history: Source | None, options: ReadOptions = DETECT) -> Scenario:
    """Read a domestic scenario table. `history` is the same year's historic table, which sets its base.

    The first quarter is months 1 to 3 of a projection. House prices are set at each quarter's end, and the
    other figures at its middle month, except that the 3-month rate is the index for all three payments.
    """
    quarters = _read_quarters(source, options)
    is_named = _NAME in quarters and quarters[_NAME].notna().all()
    title = str(quarters[_NAME].iloc[0]) if is_named else stem_of(source)
    if title.casefold() == "actual" or len(quarters) * 3 + _RECOVERY_MONTHS > limits.MONTHS:
        raise refusal(phrase("is a history, not a scenario; give it as {@history}"), source)
    first = quarters[_DATE].iloc[0]
    if history is None:
        table = f"the same year's historic domestic table, which ends in {first - 1}"
        advice = phrase("add {@history} with {table}", table=table)
        raise refusal(Phrase("lacks the house price level that it starts from; ", advice), source)
    past = _read_quarters(history, options, accounted="all")  # Its spare columns are the scenario's.
    before = past.iloc[-1]
    if before[_DATE] != first - 1:
        table = f"the historic table published with it, which ends in {first - 1}"
        message = f"ends in {before[_DATE]}, but {source.name} starts in {first}; give {table}"
        raise refusal(message, history, int(past.index[-1]))
    change = (100 * quarters[_PRICES] / before[_PRICES] - 100).round(6)
    if not change.between(-95, 1000).all():
        raise refusal(f"has house prices on another scale than those of {history.name}", source)
    ends = 3 * np.arange(1, len(quarters) + 1)

    def mid_quarter(column: str) -> dict[int, float]:
        return dict(zip((ends - 1).tolist(), quarters[column], strict=True))

    recovered = {int(ends[-1]) + _RECOVERY_MONTHS: before[_JOBLESS]}
    description = (
        f"The Federal Reserve's {len(quarters)} quarters from {first} are months 1 to {ends[-1]}. "
        f"After the last quarter, house prices grow {_GROWTH_AFTER_PCT}% a year, unemployment returns to "
        f"{before[_JOBLESS]:g}% over {_RECOVERY_MONTHS} months, and interest rates stay where they are."
    )
    economy = {
        "house_prices_pct": {"ramp": dict(zip(ends.tolist(), change, strict=True))},
        "growth_after_pct": _GROWTH_AFTER_PCT,
        "unemployment_pct": {"ramp": mid_quarter(_JOBLESS) | recovered},
        "ten_year_pct": {"ramp": mid_quarter(_TEN_YEAR)},
        "mortgage_rate_pct": {"ramp": mid_quarter(_MORTGAGE)},
    }
    return Scenario(
        name=f"{first.year} {' '.join(filter(str.isprintable, title.split()))}"[:100],
        description=description,
        economy=economy,
        index_pct=np.repeat(quarters[_BILLS].to_numpy(), 3).tolist(),
        fallback_late_default_pct=_DELINQUENT_DEFAULT_PCT,
    )


def _read_quarters(source: Source, options: ReadOptions, accounted: Accounted = ()) -> pd.DataFrame:
    """Return a table's rows in order, with its dates as quarters, or refuse a gap or a repeat."""
    frame = read_table(source, _COLUMNS, options, accounted=accounted).sort_values(_DATE, kind="stable")
    frame[_DATE] = frame[_DATE].dt.to_period("Q")
    faults = Faults(str(source))
    for line, (before, quarter) in zip(frame.index[1:], pairwise(frame[_DATE]), strict=True):
        if quarter != before + 1:
            faults.add(f"{quarter} follows {before}; give one row for each quarter", line)
    faults.raise_any()
    return frame
