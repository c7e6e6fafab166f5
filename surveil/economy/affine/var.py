"""Least squares for the VAR with the paper's zero restrictions (sections 3.1 and 4.1).

The regressions use NumPy's `lstsq`. `core.least_squares` agrees to rounding, but for a few cut-offs that last digit
decides whether the search in `risk_prices` finds its root.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from surveil.core.errors import InputError
from surveil.core.phrases import phrase
from surveil.core.units import Floats
from surveil.terms.scenario.affine import VARIABLES, is_positive_definite, largest_root

FREE = np.array(
    [
        [1, 1, 0, 0, 0, 0, 0],
        [1, 1, 0, 0, 0, 0, 0],
        [1, 1, 0, 1, 0, 0, 0],
        [1, 1, 0, 1, 0, 0, 0],
        [1, 1, 0, 1, 1, 0, 0],
        [1, 1, 0, 1, 0, 1, 0],
        [1, 1, 0, 1, 0, 0, 1],
    ],
    np.bool_,
)
"""The entries of the companion matrix that are estimated. The others are zero."""


class VarFit(NamedTuple):
    """An estimated VAR: the means, shape (7,), the companion matrix, and the covariance of the shocks."""

    means: Floats
    companion: Floats
    covariance: Floats


def fit_var(variables: Floats) -> VarFit:
    """Estimate equation 1: regress each demeaned variable on those of last month's that `FREE` allows.

    `variables` has shape (months, 7) and no gaps. Collinear data and an explosive estimate are refused.
    """
    _check_independent(variables, VARIABLES)
    means = variables.mean(axis=0)
    before, after = variables[:-1] - means, variables[1:] - means
    companion = np.zeros(FREE.shape)
    for row, free in enumerate(FREE):
        companion[row, free] = np.linalg.lstsq(before[:, free], after[:, row])[0]
    if (root := largest_root(companion)) >= 1:
        # Past the two rates the matrix is triangular, so a root there is a variable's own persistence.
        own = [VARIABLES[row] for row in range(2, len(VARIABLES)) if abs(companion[row, row]) >= 1]
        raise InputError(
            f"the estimated physical VAR is explosive (largest eigenvalue {root:.4f}): this sample shows "
            f"no return to a mean in {' or '.join(own) or 'interest rates'}; choose another cut-off"
        )
    residuals = after - before @ companion.T
    _check_independent(residuals, [f"the shock to {name}" for name in VARIABLES])
    return VarFit(means, companion, residuals.T @ residuals / len(residuals))


def fit_line(outcome: Floats, regressors: Floats, names: Sequence[str]) -> Floats:
    """Return the intercept and the slopes of a regression on the named columns."""
    _check_independent(regressors, names)
    return np.asarray(np.linalg.lstsq(np.column_stack([np.ones(len(outcome)), regressors]), outcome)[0])


def _check_independent(columns: Floats, names: Sequence[str]) -> None:
    """Refuse the first column that is constant, or is a linear combination of those before it."""
    covariance = np.atleast_2d(np.cov(columns.T))
    for size, name in enumerate(names, 1):
        if columns[:, size - 1].std() < 1e-10:
            fault = f"{name} does not vary over the sample"
            raise InputError(phrase("{fault}; check its series with {@series()}", fault=fault))
        if not is_positive_definite(covariance[:size, :size]):
            fault = (
                f"the data are collinear: {name} is an exact combination of {', '.join(names[: size - 1])}"
            )
            raise InputError(
                phrase("{fault}; check with {@series()} that each series is FRED's own", fault=fault)
            )
