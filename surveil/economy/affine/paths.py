"""Turns standard normal shocks into paths of the economy."""

from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from surveil.economy.affine.dynamics import (
    AS_ESTIMATED,
    Dynamics,
    RiskPremia,
    bond_coefficients,
    bond_prices,
    demeaned,
    dynamics_of,
    house_price_loading,
)
from surveil.economy.simulated import MacroPaths, Measure
from surveil.terms.affine import HOUSE_GROWTH, INCOME_GROWTH, LAYOFFS, ONE_YEAR, SLOPE, AffineEconomy
from surveil.terms.errors import InputError
from surveil.terms.jit import fast_kernel
from surveil.terms.units import Bools, Floats

__all__ = ["SHOCKS", "RiskPremia", "bond_coefficients", "bond_prices", "house_price_loading", "simulate"]

SHOCKS = 7

# How far each variable may stray from its mean. The risk-neutral VAR is explosive, and these keep thirty
# years of compounded growth within float32. Bounding the state, and not what is read from it, leaves
# housing earning the short rate on a path that has reached a bound.
_BOUNDS = (0.5, 0.5, 0.5, 0.5, 0.2, 0.2, 0.2)

IndexChoice = Literal["SOFR", "LIBOR"] | int | Bools
"""One index throughout; the number of months on LIBOR before SOFR; or, for each month, whether it is LIBOR."""


class _Readings(NamedTuple):
    """How to read the paths off the demeaned state. A rate is a constant and loadings on its first two entries."""

    start: Floats
    means: Floats
    short_rate: Floats
    mortgage_rate: Floats
    market_index: Floats
    """One rate for each month."""


def simulate(
    economy: AffineEconomy,
    shocks: NDArray[np.floating[Any]],
    measure: Measure,
    index: IndexChoice = "SOFR",
    premia: RiskPremia = AS_ESTIMATED,
) -> MacroPaths:
    """Return the paths that `shocks`, float32 or float64 of shape (paths, months, 7), give from the start.

    Each path depends on its own shocks alone. The index leaves out any fallback spread, which is a deal's term.
    """
    if shocks.ndim != 3 or shocks.shape[2] != SHOCKS or not shocks.size:
        raise InputError(
            f"shocks need one or more paths and months, and {SHOCKS} a month; not {shocks.shape}"
        )
    means, slope = economy.means.vector(), economy.mortgage_slope
    start = economy.start.vector() - means
    mortgage_rate = economy.start.mortgage_rate_pct / 100 - slope * (start[ONE_YEAR] + start[SLOPE])
    on_libor = _on_libor(index, shocks.shape[1])[:, None]
    readings = _Readings(
        start,
        means,
        demeaned(economy.short_rate, economy),
        np.array([mortgage_rate, slope, slope]),
        np.where(on_libor, demeaned(economy.libor, economy), demeaned(economy.sofr, economy)),
    )
    paths = MacroPaths(*np.empty((len(MacroPaths._fields), *shocks.shape[:2])))
    drawn = np.ascontiguousarray(shocks, np.float32 if shocks.dtype == np.float32 else np.float64)
    if not np.isfinite(_fill(dynamics_of(economy, measure, premia), readings, drawn, paths)):
        raise InputError("the shocks must be finite numbers")
    return paths


def _on_libor(index: IndexChoice, months: int) -> Bools:
    if isinstance(index, int | np.integer):
        return np.arange(months) < index
    if isinstance(index, str) and index in ("SOFR", "LIBOR"):
        return np.full(months, index == "LIBOR")
    if isinstance(index, np.ndarray) and index.dtype == np.bool_ and index.shape == (months,):
        return index
    raise InputError(f"the index is SOFR, LIBOR, a number of months on LIBOR, or {months} booleans")


@fast_kernel
def _fill(dynamics: Dynamics, readings: _Readings, shocks: NDArray[Any], out: MacroPaths) -> float:
    """Fill `out`, and return the sum of the innovations, which is finite only if every shock is."""
    drift, companion, factor = dynamics
    start, means, short, mortgage, index = readings
    months = shocks.shape[1]
    states, total = np.empty((months + 1, SHOCKS)), 0.0
    states[0] = start
    for path in range(shocks.shape[0]):
        for month in range(months):
            for row in range(SHOCKS):
                value = drift[row]
                for column in range(row + 1):
                    value += factor[row, column] * shocks[path, month, column]
                total += value
                for column in range(SHOCKS):
                    value += companion[row, column] * states[month, column]
                states[month + 1, row] = min(max(value, -_BOUNDS[row]), _BOUNDS[row])
        for month in range(months):
            rate, slope = states[month, ONE_YEAR], states[month, SLOPE]
            out.one_year[path, month] = means[ONE_YEAR] + rate
            out.short_rate[path, month] = short[0] + short[1] * rate + short[2] * slope
            out.mortgage_rate[path, month] = mortgage[0] + mortgage[1] * rate + mortgage[2] * slope
            out.market_index[path, month] = index[month, 0] + index[month, 1] * rate + index[month, 2] * slope
            out.house_growth[path, month] = means[HOUSE_GROWTH] + states[month + 1, HOUSE_GROWTH]
            out.income_growth[path, month] = means[INCOME_GROWTH] + states[month + 1, INCOME_GROWTH]
            out.layoff_rate[path, month] = max(means[LAYOFFS] + states[month + 1, LAYOFFS], 0.0)
    return total
