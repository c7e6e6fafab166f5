"""Chooses what a back-test compares a model with: the loans' own monthly files, and their vintages' records."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from surveil.collateral.vintages import vintage_of
from surveil.core.dates import month_number, month_numbers
from surveil.models.backtest import VINTAGES, VINTAGES_THROUGH, Record

_SMALLEST_VINTAGE = 0.1
"""A year of origination gets no case if its balance is below this share of the largest year's."""
_LATEST_START = 12
"""Monthly files that begin later in the loans' lives than this many months have missed what came before."""


class BacktestCase(NamedTuple):
    """Some loans, and what is known to have happened to them, or to their like, by the end of month `through`."""

    against: str
    """What `actual` is taken from, in words."""
    loans: pd.DataFrame
    through: int
    actual: Record


def own_record(loans: pd.DataFrame, months: pd.DataFrame) -> BacktestCase | None:
    """Return the case of the loans whose monthly totals are `months`, or None if those do not cover their lives."""
    if months.empty or loans.empty:
        return None
    if month_number(months["month"].min()) > np.median(month_numbers(loans["first_payment"])) + _LATEST_START:
        return None
    latest = months.groupby("pool")[["cumulative_credit_events", "cumulative_net_loss"]].last()
    actual = Record(*(100 * latest.sum(skipna=False) / loans["original_balance"].sum()))
    return BacktestCase("monthly files", loans, month_number(months["month"].max()), actual)


def vintage_records(loans: pd.DataFrame, latest: int) -> Iterator[tuple[int, BacktestCase]]:
    """Yield each year of origination that matters, and its case. One with no record runs to month `latest`."""
    years = vintage_of(loans)
    shares = loans["original_balance"].groupby(years).sum() / loans["original_balance"].sum()
    for year in shares.index[shares >= _SMALLEST_VINTAGE * shares.max()]:
        made = loans[years == year]
        if year in VINTAGES:
            yield year, BacktestCase(f"{year} vintage", made, VINTAGES_THROUGH, VINTAGES[year])
        else:
            yield year, BacktestCase(f"no record ({year})", made, latest, Record(np.nan, np.nan))
