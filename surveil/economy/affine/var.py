"""Least squares for the VAR with the paper's zero restrictions (sections 3.1 and 4.1)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from surveil.core.errors import InputError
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
    """The means, shape (7,), the companion matrix, and the covariance of the shocks."""

    means: Floats
    companion: Floats
    covariance: Floats


def fit_var(variables: Floats) -> VarFit:
    """Regress each demeaned variable on last month's. `variables` has shape (months, 7) and no gaps."""
    _check_independent(variables, VARIABLES)
    means = variables.mean(axis=0)
    before, after = variables[:-1] - means, variables[1:] - means
    companion = np.zeros(FREE.shape)
    for row, free in enumerate(FREE):
        companion[row, free] = np.linalg.lstsq(before[:, free], after[:, row])[0]
    if (root := largest_root(companion)) >= 1:
        # Past the two rates the matrix is triangular, so a root there is a variable's own persistence.
        own = [
            name for name, value in zip(VARIABLES[2:], np.diag(companion)[2:], strict=True) if abs(value) >= 1
        ]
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
    covariance = np.atleast_2d(np.cov(columns.T))
    for size, name in enumerate(names, 1):
        if columns[:, size - 1].std() < 1e-10:
            raise InputError(f"{name} does not vary over the sample; check its series with `surveil series`")
        if not is_positive_definite(covariance[:size, :size]):
            raise InputError(
                f"the data are collinear: {name} is an exact combination of {', '.join(names[: size - 1])}; "
                "check with `surveil series` that each series is FRED's own"
            )
