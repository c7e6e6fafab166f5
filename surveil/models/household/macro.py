"""Reads a stated or realised economy as the household model's."""

import numpy as np

from surveil.economy.path import EconomyPath
from surveil.economy.simulated import MacroPaths
from surveil.models.household.parameters import HouseholdParameters

# The means in Table 1 of Capponi et al. (2025).
_INCOME_TREND = 0.003074
_YIELD_SLOPE = 0.001087 * 12


def macro_of(path: EconomyPath, parameters: HouseholdParameters, after: int) -> MacroPaths:
    """Return the months that follow entry `after` of a path, as one row.

    Such a path lacks three of the model's series, and the rules for them are ours, not the paper's.
    Layoffs are those that produce the path's unemployment at the model's job-finding rate. Income per head
    grows at its trend, less one percent for each point that unemployment rises. The short rates lie the usual
    slope below the 10-year yield, and not below zero.
    """
    before, now = path.unemployment[after:-1], path.unemployment[after + 1 :]
    layoffs = (now - (1 - parameters.job_finding_rate) * before) / (1 - before)
    one_year = np.maximum(path.ten_year[after:-1] - _YIELD_SLOPE, 0)
    row = MacroPaths(
        house_growth=np.diff(np.log(path.house_prices[after:])),
        income_growth=_INCOME_TREND - (now - before),
        layoff_rate=np.clip(layoffs, 0, 1),
        one_year=one_year,
        mortgage_rate=path.mortgage_rate[after:-1],
        short_rate=one_year,
        market_index=one_year,
    )
    return MacroPaths._make(np.array(series, ndmin=2) for series in row)
