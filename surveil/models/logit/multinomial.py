"""Maximum likelihood for a multinomial logit in which each outcome has its own regressors and an offset."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from surveil.core.errors import InputError
from surveil.core.jit import fast_kernel
from surveil.core.least_squares import check_independent
from surveil.core.phrases import Phrase
from surveil.core.units import Bools, Floats, Ints

_STEPS = 25
"""Newton's method needs far fewer, unless an estimate is running away."""


class Exit(NamedTuple):
    """One way of leaving: on which rows it happened, and which of the shared columns are fitted."""

    name: str
    happened: Bools
    free: Bools
    start: Floats
    """A coefficient for every column. Those that are not free keep it."""


def fit_multinomial(
    columns: NDArray[np.float32], names: Sequence[str], outcomes: Sequence[Exit], advice: str
) -> tuple[Floats, Floats]:
    """Return coefficients and standard errors, shape (outcomes, columns), by Newton's method with halving.

    The chance of an outcome is the exponential of its score, over one plus the sum of those exponentials for all the
    outcomes (equations 2 and 3). `columns` has shape (rows, names). The error of a coefficient that is not free is
    NaN. `advice` ends the message if the columns are collinear or the fit does not converge.
    """
    free = np.array([one.free for one in outcomes])
    happened = np.array([one.happened for one in outcomes])
    coefficients = np.array([one.start for one in outcomes])
    used = np.flatnonzero(free.any(axis=0))
    fitted = free[:, used]

    def likelihood(trial: Floats) -> tuple[float, Floats, Floats]:
        """The log likelihood, with its gradient and information for the free coefficients."""
        gradient, information = np.zeros(fitted.shape), np.zeros((*fitted.shape, *fitted.shape))
        total = _add_rows(columns, happened, trial, used, gradient, information)
        upper = np.triu(information[fitted][:, fitted])
        return total, gradient[fitted], upper + np.triu(upper, 1).T

    # Where every row has the same chances, each outcome's information is its columns' cross products.
    products = likelihood(0 * coefficients)[2]
    owner = np.nonzero(free)[0]
    for number, one in enumerate(outcomes):
        if one.free.any():
            own = products[np.ix_(owner == number, owner == number)]
            check_independent(own, np.array(names)[one.free].tolist(), one.name, advice)

    best, gradient, information = likelihood(coefficients)
    move = np.zeros_like(coefficients)
    for _ in range(_STEPS):
        # Inverted with a unit diagonal, since the columns' sizes differ by orders of magnitude.
        scale = np.sqrt(np.maximum(np.diag(information), 1e-300))
        scaled = information / np.outer(scale, scale) + 1e-13 * np.eye(len(scale))
        covariance = np.linalg.inv(scaled) / np.outer(scale, scale)
        move[free] = covariance @ gradient
        # Convergence is judged by the largest move in any row's log odds, and not by the likelihood, which also
        # stops rising when an estimate runs away.
        reach = float(np.abs(np.einsum("rc,oc->ro", columns, move.astype(np.float32))).max())
        if reach < 1e-3:
            errors = np.full(free.shape, np.nan)
            errors[free] = np.sqrt(np.diag(covariance))
            return coefficients + move, errors
        # Take the longest step, moving no log odds by more than 8, that does not lower the likelihood.
        for share in min(1, 8 / reach) / 2 ** np.arange(10):
            if (trial := likelihood(coefficients + share * move))[0] >= best - 1e-6:
                coefficients = coefficients + share * move
                best, gradient, information = trial
                break
        else:
            break
    spans = np.ptp(columns, axis=0)
    outcome, column = divmod(int(np.argmax(np.abs(move) * spans)), len(names))
    fault = (
        f"the fit of {outcomes[outcome].name} does not converge: the estimate of {names[column]} runs away"
    )
    raise InputError(Phrase(fault, ", since it predicts some loans' outcomes perfectly; ", advice))


@fast_kernel
def _add_rows(
    columns: NDArray[np.float32],
    happened: Bools,
    coefficients: Floats,
    used: Ints,
    gradient: Floats,
    information: Floats,
) -> float:
    """Sum the `used` columns' gradient and the upper blocks of their information; return the log likelihood.

    A kernel, since many columns are zero, and a threaded matrix product crawls on a busy machine.
    """
    total = 0.0
    odds = np.empty(len(coefficients))
    values = np.empty(len(used))
    for row in range(len(columns)):
        whole = 1.0
        for one in range(len(odds)):
            score = 0.0
            for column in range(columns.shape[1]):
                score += coefficients[one, column] * columns[row, column]
            odds[one] = math.exp(min(score, 500.0))
            whole += odds[one]
            total += min(score, 500.0) * happened[one, row]
        total -= math.log(whole)
        for column in range(len(used)):
            values[column] = columns[row, used[column]]
        for one in range(len(odds)):
            chance = odds[one] / whole
            for column in range(len(used)):
                if values[column]:
                    gradient[one, column] += (happened[one, row] - chance) * values[column]
                    for other in range(one, len(odds)):
                        weight = chance * ((one == other) - odds[other] / whole) * values[column]
                        for second in range(len(used)):
                            information[one, column, other, second] += weight * values[second]
    return total
