"""The paper's equation 5: the shift that prices the classes, and among such shifts best fits a rate card.

Alpha 2 is added to the house price shock of every quarter, and alpha 1 to that of the first besides. Both are at
most zero, as in the paper. So a shift is a `mix` of the two, from 0 to 1, times a size, and each mix has
one size at which the classes are worth their price.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq, minimize_scalar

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
_NO_SOLUTION = 1e9
"""The misfit of a mix that prices the classes at no size. It is finite for the optimiser's sake."""


class Adjustments(NamedTuple):
    """The line premiums = fixed + multiple x claims, and the weighted root mean square of its residuals."""

    fixed: Estimate
    multiple: Estimate
    rmse: float


class ShiftFit(NamedTuple):
    """A calibrated shift and its two alphas, whose errors are those of the shift's size at the mix found."""

    shift: Shift
    first_quarter_pct: Estimate
    every_quarter_pct: Estimate


def adjustments(insurance: Insurance, balances: Floats) -> Adjustments:
    """Fit equation 5's gamma 1 (fixed) and gamma 2 (multiple) by least squares, weighting the cells by balance."""
    if len(balances) < _FEWEST_CELLS:
        raise InputError(
            f"too little data: the insured loans fall in {len(balances)} of the rate card's cells, and the fit "
            f"needs {_FEWEST_CELLS}; give a fuller card or pool"
        )
    weights = balances / balances.sum()
    premiums, claims = insurance.premiums.mean(axis=0), insurance.claims.mean(axis=0)
    columns = np.column_stack([np.ones(len(claims)), claims])
    products = (columns.T * weights) @ columns
    advice = "give cells of different risk"
    check_independent(products, ("the fixed cost", "claims"), "the rate card's fit", advice)
    line = np.linalg.solve(products, (columns.T * weights) @ premiums)
    residuals = premiums - columns @ line
    # The change in the normal equations that each group of paths would make, which gives the line its errors.
    excess_claims = insurance.claims - claims
    pulls = ((insurance.premiums - premiums - line[1] * excess_claims) * weights) @ columns
    pulls[:, 1] += excess_claims @ (weights * residuals)
    fixed, multiple = map(Estimate, line.tolist(), np.linalg.solve(products, pulls.T))
    return Adjustments(fixed, multiple, float(np.sqrt(weights @ residuals**2)))


def calibrate(
    base: Shift,
    net_value: Callable[[Shift], Estimate],
    misfit: Callable[[Shift], float] | None,
    progress: Progress,
) -> ShiftFit:
    """Find the alphas that make `net_value` zero with the least `misfit`. Without one, alpha 1 is zero.

    `base` gives the rest of the shift. InputError says why there is no solution, if there is none.
    """

    def shift_of(mix: float, size: float) -> Shift:
        # Adding 0.0 turns -0.0, which would be written into the scenario with its sign, into 0.0.
        first, every = size * mix * _FIRST_PCT, size * (1 - mix) * _EVERY_PCT
        return base.replace(first_quarter_pct=first + 0.0, every_quarter_pct=every + 0.0)

    gain = cache(net_value)
    sizes: dict[float, float] = {}

    def size_of(mix: float) -> float | None:
        if mix not in sizes:
            guess = sizes[min(sizes, key=lambda other: abs(other - mix))] if sizes else 1.0
            size = _break_even(lambda size: gain(shift_of(mix, size)).value, guess)
            if size is None:
                return None
            sizes[mix] = size
            # A search over the mix takes about a dozen solutions; without a card there is only one.
            progress(min(len(sizes), 11), 12 if misfit else 1)
        return sizes[mix]

    if (calm := gain(shift_of(0, 0)).value) <= 0:
        raise InputError(
            f"the calibration has no solution: with no risk premium at all the classes are already worth {-calm:.2%} "
            "less than their price, so the market expects smaller losses than this model and scenario do; check the "
            "prices, or use a milder scenario or fitted coefficients"
        )

    def misfit_of(mix: float) -> float:
        size = size_of(mix)
        return _NO_SOLUTION if size is None or misfit is None else misfit(shift_of(mix, size))

    mix = _best_mix(misfit_of) if misfit else 0.0
    if (size := size_of(mix)) is None:
        raise InputError(
            f"the calibration has no solution: the classes are worth {gain(shift_of(0, _LARGEST_SIZE)).value:.2%} more "
            f"than their price even with house price shocks of {_LARGEST_SIZE * _EVERY_PCT:g} points a quarter, so "
            "losses cannot explain it; check the prices, or choose classes that bear more risk"
        )
    solved = gain(shift_of(mix, size))
    slope = (gain(shift_of(mix, size - 0.01)).value - solved.value) / -0.01
    scale = Estimate(size, -solved.influence / slope)
    return ShiftFit(shift_of(mix, size), scale * (mix * _FIRST_PCT), scale * ((1 - mix) * _EVERY_PCT))


def _break_even(gain: Callable[[float], float], guess: float) -> float | None:
    """Return the size at which `gain`, which is positive at 0, falls to 0; None if it has not by the largest size."""
    low = high = guess
    factor = 1.15
    # Each trial is a whole simulation, so the bracket starts narrow and widens ever faster.
    while gain(low) <= 0 or gain(high) > 0:
        if gain(high) <= 0:
            low, high = (low / factor if factor < 10 else 0.0), low
        elif high == _LARGEST_SIZE:
            return None
        else:
            low, high = high, min(high * factor, _LARGEST_SIZE)
        factor *= factor
    return float(brentq(gain, low, high, xtol=1e-5))


def _best_mix(misfit: Callable[[float], float]) -> float:
    """Take the best of a few mixes, and search between its neighbours unless it is an end that nothing beside beats."""
    misfit = cache(misfit)
    mix: float = min(_MIXES.tolist(), key=misfit)
    inward = mix + (0.01 if mix < 1 else -0.01)
    if misfit(mix) < _NO_SOLUTION and (0 < mix < 1 or misfit(inward) < misfit(mix)):
        bounds = max(mix - _MIXES[1], 0), min(mix + _MIXES[1], 1)
        found = minimize_scalar(misfit, bounds=bounds, method="bounded", options={"xatol": 0.005})
        mix = min(mix, float(found.x), key=misfit)
    return mix
