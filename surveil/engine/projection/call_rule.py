"""The rule by which an issuer calls a deal, and its fit by Longstaff and Schwartz's (2001) backward regression.

Keeping the notes costs the issuer their margin, and saves it the losses that they take. It calls once that net cost,
in present value and allowing for a later call, is above zero. On each date the cost is regressed on the state of the
training paths, so the rule reads only what is known on the day.

On most paths the cost is one month's margin, and on a few it is a saving of the whole balance, so least squares could
not tell its sign. The regression is therefore of that sign, weighted by size. It ranks the states, and the rank from
which to call is the one that saves most on the training paths.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from surveil.core.units import Bools, Floats

Traits = NDArray[np.float32]
"""The state of paths, along a last axis."""

_PATHS_PER_TRAIT = 4
"""With fewer paths than this for each trait, a date's decision is the same in every state."""
_RIDGE = 0.003
_NEWTON_STEPS = 6


class CallRule(NamedTuple):
    """When an issuer may call, and when it does. The arrays have a row for each payment still to be made."""

    time_call_row: int
    """The first row on which the time call is open."""
    clean_up_balance: int
    """The pool's balance, in cents, at or below which the clean-up call is open."""
    weights: Floats
    """Of each trait in a state's score."""
    least_score: Floats
    """The score from which the issuer calls."""

    def is_open(self, pool: Floats) -> Bools:
        """Whether either call is open, given the pool's balance after each date, shape (paths, payments)."""
        return (np.arange(pool.shape[1]) >= self.time_call_row) | (pool <= self.clean_up_balance)

    def pays(self, traits: Traits) -> Bools:
        """Whether a call would pay, in states of shape (paths, payments, traits)."""
        rows = traits.shape[1]
        return np.asarray(np.einsum("pdt,dt->pd", traits, self.weights[:rows]) >= self.least_score[:rows])


def fitted_scores(
    notes: Floats, cost: Floats, growth: Floats, traits: Traits, first_row: int = 0
) -> tuple[Floats, Floats]:
    """Return a rule's `weights` and `least_score` from `first_row` on. The arguments are fields of `CallStates`.

    A call that is open stays open, so a date's decision is the same as in a deal that can be called on every date.
    Fitting that deal lets a path count before its own pool is small enough for the clean-up call.
    """
    paths, payments, count = traits.shape
    weights, least_score = np.zeros((payments, count)), np.full(payments, -np.inf)
    ahead = np.zeros(paths)  # On each path, the value on the date of all later costs until the rule calls.
    for row in range(payments - 2, first_row - 1, -1):
        ahead = (ahead + cost[:, row + 1]) / (1 + growth[:, row + 1])
        alive = notes[:, row] > 0
        states, costs = traits[alive, row].astype(np.float64), ahead[alive]
        if len(costs) >= _PATHS_PER_TRAIT * count:
            weights[row] = _slopes(states, costs / notes[alive, row])
        scores = states @ weights[row]
        least_score[row] = _best_cut(scores, costs)
        ahead[alive] = np.where(scores >= least_score[row], 0, costs)
    return weights, least_score


def _slopes(states: Floats, costs: Floats) -> Floats:
    """Regress whether a cost is above zero on the state, by a logit in which each path counts by its cost's size.

    The fitted log odds are then the log of the mean cost over the mean saving. Many traits move together, so there
    is a little ridge, which also keeps the fit finite when every path is on one side.
    """
    spread = states.std(axis=0)
    scale = np.divide(1, spread, out=np.zeros_like(spread), where=spread > 1e-5)
    terms = np.column_stack([(states - states.mean(axis=0)) * scale, np.ones(len(costs))])
    weight, is_cost = np.abs(costs) / max(np.abs(costs).sum(), 1e-300), costs > 0
    slopes, ridge = np.zeros(terms.shape[1]), _RIDGE * np.eye(terms.shape[1])
    for _ in range(_NEWTON_STEPS):
        chance = (1 + np.tanh(terms @ slopes / 2)) / 2
        curvature = (terms.T * (weight * chance * (1 - chance))) @ terms + ridge
        slopes += np.linalg.solve(curvature, (weight * (is_cost - chance)) @ terms - _RIDGE * slopes)
    return np.asarray(slopes[:-1] * scale)


def _best_cut(scores: Floats, costs: Floats) -> float:
    """Return the score such that calling from it up saves the most cost. With nothing to go on, the issuer calls."""
    levels, level = np.unique(scores, return_inverse=True)
    kept = np.append(0, np.bincount(level, costs, len(levels)).cumsum())
    cuts = np.concatenate([[-np.inf], (levels[1:] + levels[:-1]) / 2, [np.inf]])
    return float(cuts[kept.argmin()])
