"""Ordinary least squares that names collinear regressors instead of returning an arbitrary answer."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from surveil.terms.errors import InputError
from surveil.terms.units import Floats

_SINGULAR = 1e-10


class Line(NamedTuple):
    """Standard errors assume independent residuals of one variance."""

    coefficients: Floats
    errors: Floats
    residuals: Floats


def least_squares(outcome: Floats, columns: Floats, names: Sequence[str], subject: str) -> Line:
    """Regress on `columns`, shape (observations, names), of which there must be more than names."""
    products = columns.T @ columns
    check_independent(products, names, subject)
    coefficients = np.asarray(np.linalg.lstsq(columns, outcome)[0])
    residuals = outcome - columns @ coefficients
    variance = residuals @ residuals / (len(outcome) - len(names))
    return Line(coefficients, np.sqrt(variance * np.diag(np.linalg.inv(products))), residuals)


def check_independent(products: Floats, names: Sequence[str], subject: str, advice: str = "") -> None:
    """Refuse regressors, given by their cross products, of which some combination is zero."""
    scale = np.sqrt(np.maximum(np.diag(products), 1e-300))
    values, vectors = np.linalg.eigh(products / np.outer(scale, scale))
    if values[0] < _SINGULAR:
        tied = [name for name, weight in zip(names, vectors[:, 0], strict=True) if abs(weight) > 1e-3]
        raise InputError(
            f"the regressors of {subject} are collinear: these data cannot tell apart {', '.join(tied)}; "
            f"{advice or 'use data in which they vary independently'}"
        )
