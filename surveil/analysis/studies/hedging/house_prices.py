"""Puts a published house price index on the months of a loss series."""

import numpy as np

from surveil.core.units import Floats, Ints
from surveil.economy.history import Monthly


def monthly_levels(index: Monthly, months: Ints) -> Floats:
    """Return the index in these months: growing evenly across its gaps, and NaN beyond its ends.

    A quarterly or annual index that is dated at the start of each period, as on FRED, is moved to the
    period's last month. A quarter's growth is then spread over its own months, as in Duarte and McManus.
    """
    period = next(length for length in (12, 3, 1) if not (index.months % length).any())
    logs = np.interp(months, index.months + period - 1, np.log(index.values), left=np.nan, right=np.nan)
    return np.asarray(np.exp(logs))
