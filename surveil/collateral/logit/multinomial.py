"""Maximum likelihood for a multinomial logit in which each outcome has its own regressors and an offset."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from surveil.economy.least_squares import check_independent
from surveil.terms.errors import InputError
from surveil.terms.units import Bools, Floats

_BLOCK = 20_000
_STEPS = 40


class Outcome(NamedTuple):
    """One way of leaving: on which rows it happened, and which of the shared columns are fitted."""

    name: str
    happened: Bools
    free: Bools
    start: Floats
    """A coefficient for every column. Those that are not free keep it."""


def fit_multinomial(
    columns: NDArray[np.float32], names: Sequence[str], outcomes: Sequence[Outcome], advice: str
) -> tuple[Floats, Floats]:
    """Return coefficients and standard errors, shape (outcomes, columns), by Newton's method with halving.

    The error of a coefficient that is not free is NaN.
    """
    free, happened = np.array([one.free for one in outcomes]), np.array([one.happened for one in outcomes])
    blocks = [slice(first, first + _BLOCK) for first in range(0, len(columns), _BLOCK)]
    products = sum(part.T @ part for part in (columns[rows].astype(np.float64) for rows in blocks))
    for one in outcomes:
        if one.free.any():
            chosen = np.asarray(products)[np.ix_(one.free, one.free)]
            check_independent(chosen, np.array(names)[one.free].tolist(), one.name, advice)

    def likelihood(coefficients: Floats) -> tuple[float, Floats, Floats]:
        """The log likelihood, with its gradient and information for the free coefficients."""
        total, gradient, information = 0.0, np.zeros(free.shape), np.zeros((*free.shape, *free.shape))
        for rows in blocks:
            part = columns[rows].astype(np.float64)
            scores = coefficients @ part.T
            log_sum = np.logaddexp(0, np.logaddexp.reduce(scores))
            chance = np.exp(scores - log_sum)
            total += (scores * happened[:, rows]).sum() - log_sum.sum()
            gradient += (happened[:, rows] - chance) @ part
            for one, other in zip(*np.triu_indices(len(outcomes)), strict=True):
                weights = chance[one] * ((one == other) - chance[other])
                information[one, :, other] += (part.T * weights) @ part
                information[other, :, one] = information[one, :, other]
        return total, gradient[free], information[free][:, free]

    coefficients = np.array([one.start for one in outcomes])
    best, gradient, information = likelihood(coefficients)
    move = np.zeros_like(coefficients)
    for _ in range(_STEPS):
        scale = np.sqrt(np.maximum(np.diag(information), 1e-300))
        scaled = information / np.outer(scale, scale) + 1e-13 * np.eye(len(scale))
        covariance = np.linalg.inv(scaled) / np.outer(scale, scale)
        move[free] = covariance @ gradient
        # On the log odds and not on the likelihood, which also stops rising when an estimate runs away.
        reach = max(float(np.abs(columns[rows] @ move.T).max()) for rows in blocks)
        if reach < 1e-4:
            errors = np.full(free.shape, np.nan)
            errors[free] = np.sqrt(np.diag(covariance))
            return coefficients + move, errors
        for share in min(1, 8 / reach) / 2 ** np.arange(10):
            if (trial := likelihood(coefficients + share * move))[0] >= best - 1e-6:
                coefficients, (best, gradient, information) = coefficients + share * move, trial
                break
    spans = np.ptp(columns, axis=0)
    outcome, column = np.unravel_index(np.argmax(np.abs(move) * spans), move.shape)
    raise InputError(
        f"the fit of {outcomes[outcome].name} does not converge: the estimate of {names[column]} runs away, "
        f"since it predicts some loans' outcomes perfectly; {advice}"
    )
