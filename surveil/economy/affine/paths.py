"""Turns standard normal shocks into paths of the economy."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from surveil.core.errors import InputError
from surveil.core.jit import fast_kernel, step
from surveil.core.units import Floats
from surveil.economy.affine.dynamics import AS_ESTIMATED, Dynamics, demeaned, dynamics_of
from surveil.economy.simulated import MacroPaths, Measure
from surveil.terms.scenario.affine import HOUSE_GROWTH, INCOME_GROWTH, LAYOFFS, ONE_YEAR, SLOPE, AffineEconomy
from surveil.terms.scenario.pricing import Premia

SHOCKS = 7
"""Standard normals a month, one for each variable."""

# How far each variable may stray from its mean. The risk-neutral VAR is explosive, and these keep thirty
# years of compounded growth within float32. Bounding the state, and not what is read from it, leaves
# housing earning the short rate on a path that has reached a bound.
_BOUNDS = (0.5, 0.5, 0.5, 0.5, 0.2, 0.2, 0.2)


# Tuples and not arrays, so that the compiler unrolls a month and keeps the state in registers.
_Seven = tuple[float, ...]


class _Equation(NamedTuple):
    """One row of `Dynamics`, with how far its variable may stray from its mean."""

    drift: float
    companion: _Seven
    factor: _Seven
    bound: float


class _Loadings(NamedTuple):
    """How to read the paths off the state. A rate is a constant, and loadings on the first two entries."""

    start: _Seven
    means: Floats
    short_rate: Floats
    mortgage_rate: Floats
    market_index: Floats
    """One rate for each month."""


def simulate(
    economy: AffineEconomy,
    shocks: NDArray[np.floating[Any]],
    measure: Measure,
    libor_months: int = 0,
    premia: Premia = AS_ESTIMATED,
) -> MacroPaths:
    """Return the paths that `shocks`, float32 or float64 of shape (paths, months, 7), give from the start.

    The state follows `dynamics_of`, and each path depends on its own shocks alone. The short rate is equation 8. The
    mortgage rate is its starting level plus a multiple of the change in the 10-year yield since then, which is
    equation 25 with the time subscript that its last term lacks. The market's index is LIBOR for the first
    `libor_months` months and then SOFR, each linear in the two yields (section 5.1), without a deal's fallback spread.
    """
    if shocks.ndim != 3 or shocks.shape[2] != SHOCKS or not shocks.size:
        raise InputError(
            f"shocks need one or more paths and months, and {SHOCKS} a month; not {shocks.shape}"
        )
    means = economy.means.vector()
    start = economy.start.vector() - means
    slope = economy.mortgage_slope
    mortgage_rate = economy.start.mortgage_rate_pct / 100 - slope * (start[ONE_YEAR] + start[SLOPE])
    on_libor = np.arange(shocks.shape[1])[:, None] < libor_months
    readings = _Loadings(
        start=tuple(start.tolist()),
        means=means,
        short_rate=demeaned(economy.short_rate, economy),
        mortgage_rate=np.array([mortgage_rate, slope, slope]),
        market_index=np.where(on_libor, demeaned(economy.libor, economy), demeaned(economy.sofr, economy)),
    )
    paths = MacroPaths(*np.empty((len(MacroPaths._fields), *shocks.shape[:2])))
    drawn = np.ascontiguousarray(shocks, np.float32 if shocks.dtype == np.float32 else np.float64)
    if not np.isfinite(_fill(_equations(dynamics_of(economy, measure, premia)), readings, drawn, paths)):
        raise InputError("the shocks must be finite numbers")
    return paths


def _equations(dynamics: Dynamics) -> tuple[_Equation, ...]:
    rows = zip(*(part.tolist() for part in dynamics), _BOUNDS, strict=True)
    return tuple(_Equation(drift, tuple(lags), tuple(shocks), bound) for drift, lags, shocks, bound in rows)


@step
def _shock(shocks: NDArray[Any], path: int, month: int) -> _Seven:
    own = shocks[path, month]
    return own[0], own[1], own[2], own[3], own[4], own[5], own[6]


@step
def _dot(left: _Seven, right: _Seven) -> float:
    # Added in pairs, so that a month does not wait for seven additions in a row.
    first = (left[0] * right[0] + left[1] * right[1]) + (left[2] * right[2] + left[3] * right[3])
    return first + ((left[4] * right[4] + left[5] * right[5]) + left[6] * right[6])


@step
def _next(equation: _Equation, state: _Seven, shock: _Seven) -> float:
    value = equation.drift + _dot(equation.factor, shock) + _dot(equation.companion, state)
    return min(max(value, -equation.bound), equation.bound)


@fast_kernel
def _fill(var: tuple[_Equation, ...], readings: _Loadings, shocks: NDArray[Any], out: MacroPaths) -> float:
    """Fill `out`, and return a sum that is finite only if every shock is."""
    start, means, short, mortgage, index = readings
    total = 0.0
    for path in range(shocks.shape[0]):
        state = start
        for month in range(shocks.shape[1]):
            rate, slope = state[ONE_YEAR], state[SLOPE]
            out.one_year[path, month] = means[ONE_YEAR] + rate
            out.short_rate[path, month] = short[0] + short[1] * rate + short[2] * slope
            out.mortgage_rate[path, month] = mortgage[0] + mortgage[1] * rate + mortgage[2] * slope
            out.market_index[path, month] = index[month, 0] + index[month, 1] * rate + index[month, 2] * slope
            shock = _shock(shocks, path, month)
            # A NaN or infinite shock spoils this sum, which is cheaper than a pass to look for one.
            total += _dot(var[-1].factor, shock)
            # Written out, since numba cannot build a tuple in a loop.
            state = (
                _next(var[0], state, shock),
                _next(var[1], state, shock),
                _next(var[2], state, shock),
                _next(var[3], state, shock),
                _next(var[4], state, shock),
                _next(var[5], state, shock),
                _next(var[6], state, shock),
            )
            out.house_growth[path, month] = means[HOUSE_GROWTH] + state[HOUSE_GROWTH]
            out.income_growth[path, month] = means[INCOME_GROWTH] + state[INCOME_GROWTH]
            # A linear model can give a negative rate, as the risk-neutral one often does in later years.
            out.layoff_rate[path, month] = max(means[LAYOFFS] + state[LAYOFFS], 0.0)
    return total
