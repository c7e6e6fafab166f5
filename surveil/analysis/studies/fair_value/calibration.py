"""The paper's equation 5: the shift that prices the classes, and among such shifts best fits a rate card.

Both alphas are at most zero, as in the paper. So a shift is a `mix` of the two, from 0 to 1, times a size, and
each mix has one size at which the classes are worth their price.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from surveil.analysis.studies.fair_value.insurance import Insurance
from surveil.core.errors import InputError
from surveil.core.estimates import Estimate
from surveil.core.least_squares import check_independent
from surveil.core.progress import Progress
from surveil.core.units import Floats
from surveil.terms.scenario.logit import Shift

_FIRST_PCT, _EVERY_PCT = -2.0, -0.2
"""Shifts of size 1. Each lowers house prices by about a tenth within three or four years."""
_LARGEST_SIZE = 10.0
_MIXES = np.linspace(0, 1, 5)
_FEWEST_CELLS = 4


class Adjustments(NamedTuple):
    """The line premiums = fixed + multiple x claims, and the weighted root mean square of its residuals."""

    fixed: Estimate
    multiple: Estimate
    rmse: float


class ShiftFit(NamedTuple):
    """The alphas' errors are those of the shift's size, at the mix found."""

    shift: Shift
    first_quarter_pct: Estimate
    every_quarter_pct: Estimate


def adjustments(insurance: Insurance, balances: Floats) -> Adjustments:
    """Fit gamma 1 and gamma 2 by least squares, weighting the cells by balance."""
    if len(balances) < _FEWEST_CELLS:
        raise InputError(
            f"too little data: the insured loans fall in {len(balances)} of the rate card's cells, and the fit "
            f"needs {_FEWEST_CELLS}; give a fuller card or pool"
        )
    weights, premiums, claims = balances / balances.sum(), *(part.mean(axis=0) for part in insurance)
    columns = np.column_stack([np.ones(len(claims)), claims])
    products = (columns.T * weights) @ columns
    check_independent(
        products, ("the fixed cost", "claims"), "the rate card's fit", "give cells of different risk"
    )
    line = np.linalg.solve(products, (columns.T * weights) @ premiums)
    residuals, moved = premiums - columns @ line, insurance.claims - claims
    # The change in the normal equations that each group of paths would make.
    pulls = ((insurance.premiums - premiums - line[1] * moved) * weights) @ columns
    pulls[:, 1] += moved @ (weights * residuals)
    fixed, multiple = map(Estimate, line.tolist(), np.linalg.solve(products, pulls.T))
    return Adjustments(fixed, multiple, float(np.sqrt(weights @ residuals**2)))


def calibrate(
    base: Shift,
    net_value: Callable[[Shift], Estimate],
    misfit: Callable[[Shift], float] | None,
    progress: Progress,
) -> ShiftFit:
    """Find the alphas that make `net_value` zero with the least `misfit`. Without one, alpha 1 is zero."""
    from scipy.optimize import brentq, minimize_scalar

    def shift_of(mix: float, size: float) -> Shift:
        first, every = size * mix * _FIRST_PCT, size * (1 - mix) * _EVERY_PCT
        return base.replace(first_quarter_pct=first + 0.0, every_quarter_pct=every + 0.0)

    gain = cache(net_value)
    sizes: dict[float, float] = {}

    def size_of(mix: float) -> float | None:
        def excess(size: float) -> float:
            return gain(shift_of(mix, size)).value

        if mix not in sizes:
            near = sizes[min(sizes, key=lambda other: abs(other - mix))] if sizes else 1.0
            low = high = near
            factor = 1.15
            while excess(low) <= 0 or excess(high) > 0:
                if excess(high) > 0 and high == _LARGEST_SIZE:
                    return None
                if excess(high) > 0:
                    low, high = high, min(high * factor, _LARGEST_SIZE)
                else:
                    low, high = low / factor if factor < 10 else 0.0, low
                factor *= factor
            sizes[mix] = float(brentq(excess, low, high, xtol=1e-5))
            progress(min(len(sizes), 11), 12 if misfit else 1)
        return sizes[mix]

    if (calm := gain(shift_of(0, 0)).value) <= 0:
        raise InputError(
            f"the calibration has no solution: with no risk premium at all the classes are already worth {-calm:.2%} "
            "less than their price, so the market expects smaller losses than this model and scenario do; check the "
            "prices, or use a milder scenario or fitted coefficients"
        )

    @cache
    def objective(mix: float) -> float:
        size = size_of(mix)
        return 1e9 if size is None else misfit(shift_of(mix, size)) if misfit else 0.0

    mix = min(_MIXES.tolist() if misfit else [0.0], key=objective)
    if misfit and sizes:
        bounds = max(mix - _MIXES[1], 0), min(mix + _MIXES[1], 1)
        inward = mix + (0.01 if mix < 1 else -0.01)
        if 0 < mix < 1 or objective(inward) < objective(mix):
            found = minimize_scalar(objective, bounds=bounds, method="bounded", options={"xatol": 0.005})
            mix = min(mix, float(found.x), key=objective)
    if (size := size_of(mix)) is None:
        raise InputError(
            f"the calibration has no solution: the classes are worth {gain(shift_of(0, _LARGEST_SIZE)).value:.2%} more "
            f"than their price even with house price shocks of {_LARGEST_SIZE * _EVERY_PCT:g} points a quarter, so "
            "losses cannot explain it; check the prices, or choose classes that bear more risk"
        )
    at = gain(shift_of(mix, size))
    slope = (gain(shift_of(mix, size - 0.01)).value - at.value) / -0.01
    scale = Estimate(size, -at.influence / slope)
    return ShiftFit(shift_of(mix, size), scale * (mix * _FIRST_PCT), scale * ((1 - mix) * _EVERY_PCT))
