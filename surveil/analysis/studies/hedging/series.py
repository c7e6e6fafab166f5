"""Puts a portfolio's losses, a loss index and a house price index on the same months."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from surveil.core.units import Floats, Ints
from surveil.economy.series import Monthly


class HedgeSeries(NamedTuple):
    """What a hedge is fitted on, with an entry for each consecutive month and NaN where it is unknown."""

    loss: Floats
    """The portfolio's, for each dollar originated; `loss_index` is the same for the reference pool."""
    loss_index: Floats
    house_prices: Floats
    """A level."""
    age: Floats
    """The portfolio's, in months."""


def lined_up(
    losses: pd.DataFrame, index_pct: "pd.Series[float] | None", house_prices: Monthly, lags: int
) -> tuple[Ints, HedgeSeries]:
    """Return the months, counted from January 1970, and the series in them.

    `losses` and `index_pct` are indexed by such months. `losses` has `loss_pct`, and `age` unless it starts at age 1.
    """
    first, last = losses.index[0], losses.index[-1]
    originated = first - (losses["age"].iloc[0] if "age" in losses else 1)
    # The months reach back to origination and to the longest lag, for the instruments' sake.
    months = np.arange(min(originated, first - lags - 1), last + 1)
    loss = losses["loss_pct"].reindex(months).to_numpy() / 100
    index = np.full(len(months), np.nan) if index_pct is None else index_pct.reindex(months).to_numpy() / 100
    age = (months - originated).astype(float)
    return months, HedgeSeries(loss, index, monthly_levels(house_prices, months), age)


def monthly_levels(index: Monthly, months: Ints) -> Floats:
    """Return the index in these months: growing evenly across its gaps, and NaN beyond its ends.

    A quarterly or annual index that is dated at the start of each period, as on FRED, is moved to the
    period's last month. A quarter's growth is then spread over its own months, as in Duarte and McManus.
    """
    period = next(length for length in (12, 3, 1) if not (index.months % length).any())
    logs = np.interp(months, index.months + period - 1, np.log(index.values), left=np.nan, right=np.nan)
    return np.asarray(np.exp(logs))
