"""Ordinary least squares, refusing data that cannot identify the coefficients."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from surveil.core.errors import InputError
from surveil.core.phrases import Phrase
from surveil.core.units import Floats

INTERCEPT = "intercept"
_COLLINEAR = 1e-9
_SINGULAR = 1e-10


class Fit(NamedTuple):
    """A fitted regression. `coefficients` and their classical standard `errors` are in the order of `names`."""

    names: tuple[str, ...]
    coefficients: Floats
    errors: Floats
    residuals: Floats
    r_squared: float
    adjusted_r_squared: float


class FitError(InputError):
    """Data that cannot identify the coefficients. `cause` is the message without what follows from it."""

    cause: str


def _cannot_fit(cause: str, sequel: str = "") -> FitError:
    error = FitError(cause + sequel)
    error.cause = cause
    return error


def least_squares(response: Floats, regressors: Mapping[str, Floats], intercept: bool = True) -> Fit:
    """Regress on the named columns, after an intercept. Without one, R-squared is about zero, not the mean.

    Too few rows, missing values, a constant response and collinear columns each raise FitError.
    """
    columns = ({INTERCEPT: np.ones(len(response))} if intercept else {}) | dict(regressors)
    names, design = tuple(columns), np.column_stack(list(columns.values())).astype(np.float64)
    count = len(response)
    if (freedom := count - len(names)) < 1:
        raise _cannot_fit(f"too little data: {count} observations cannot fit {len(names)} coefficients")
    if not (np.isfinite(design).all() and np.isfinite(response).all()):
        raise _cannot_fit("the data has missing values; fill them, or leave their rows out")
    if not (np.ptp(response) if intercept else response.any()):
        raise _cannot_fit("the series to be explained never changes", ", so there is nothing to fit")

    # On columns of unit length, each diagonal entry of the triangle is what the earlier columns leave of that one.
    scale = np.maximum(np.linalg.norm(design, axis=0), 1e-300)
    basis, triangle = np.linalg.qr(design / scale)
    if len(dependent := np.flatnonzero(np.abs(np.diag(triangle)) < _COLLINEAR)):
        name, earlier = names[dependent[0]], ", ".join(names[: dependent[0]])
        cause = f"is collinear with {earlier}" if np.ptp(columns[name]) else "never changes"
        raise _cannot_fit(
            f"{name} {cause}", ", so its effect cannot be told apart; leave it out, or add data"
        )
    inverse = np.linalg.inv(triangle) / scale[:, None]
    coefficients = inverse @ (basis.T @ response)
    residuals = response - design @ coefficients
    variation = response - response.mean() if intercept else response
    unexplained = residuals @ residuals / (variation**2).sum()
    errors = np.sqrt(residuals @ residuals / freedom * (inverse**2).sum(axis=1))
    adjusted = 1 - unexplained * (count - 1 if intercept else count) / freedom
    return Fit(names, coefficients, errors, residuals, float(1 - unexplained), float(adjusted))


def check_independent(products: Floats, names: Sequence[str], subject: str, advice: str = "") -> None:
    """Refuse regressors of which some combination is zero, and name those involved.

    `products` is their square matrix of cross products, X'X, in the order of `names`. The message calls the
    regression `subject`, and ends with `advice`.
    """
    scale = np.sqrt(np.maximum(np.diag(products), 1e-300))
    values, vectors = np.linalg.eigh(products / np.outer(scale, scale))
    if values[0] < _SINGULAR:
        tied = [name for name, weight in zip(names, vectors[:, 0], strict=True) if abs(weight) > 1e-3]
        fault = f"the regressors of {subject} are collinear: these data cannot tell apart {', '.join(tied)}; "
        raise InputError(Phrase(fault, advice or "use data in which they vary independently"))
