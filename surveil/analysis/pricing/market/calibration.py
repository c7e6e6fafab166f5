"""Fits the household model's prices of risk and liquidity spreads to the margins of earlier deals.

A margin is the model's fair spread times a weight from 0 to 1, plus a Gaussian process over time and the place
in the stack. So a class's is mostly a weighted sum of what the model left unexplained in earlier ones, above all
in recent and like classes. The weight and the prices of risk are those that make the earlier margins likeliest.
With K the earlier classes' covariance and r what is unexplained, the log likelihood is -(r' K^-1 r + log det K) / 2.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from surveil.analysis.pricing.market.quotes import GRID, IssueMargin, Place, Setting
from surveil.analysis.pricing.market.traits import (
    ClassTraits,
    alike_in_stack,
    alike_in_time,
    quoted_traits,
    traits_among,
)
from surveil.core.errors import InputError
from surveil.core.phrases import phrase
from surveil.core.units import Floats
from surveil.terms.scenario.pricing import Premia


class Likeness(NamedTuple):
    """The Gaussian process's settings, which say how the classes' liquidity spreads vary together.

    Those in basis points are standard deviations for a class centred at 1% of the pool.
    """

    steepness: float
    """A spread's size falls with this power of the class's height in the stack."""
    years: float
    """Over which a move in the market fades by a factor of e."""
    log_height: float
    share_of_stack: float
    """With `log_height`, the distance in the stack over which classes cease to be alike."""
    level_bp: float
    """The lasting spread of like classes."""
    market_bp: float
    """Moves that all classes share."""
    class_bp: float
    """Moves that like classes share."""
    high_ltv_bp: float
    """Moves in the gap between high-LTV and low-LTV deals."""
    baa_bp: float
    """The response to a point of the Baa spread."""
    own_bp: float
    """What belongs to one class of one deal."""


LIKENESS = Likeness(1.1, 1.3, 1.4, 0.52, 530, 38, 210, 35, 90, 30)
"""Chosen on the deals to 2018. The likelihood is flat: `tools/walk_forward.py --design` finds others as good."""


class MarketFit(NamedTuple):
    """The likeliest explanation of the margins of earlier deals."""

    quotes: tuple[IssueMargin, ...]
    point: int
    """The position in GRID of the fitted prices of risk."""
    model_weight: float
    weights: Floats
    """K^-1 r, with an entry for each of `quotes`."""
    log_likelihood: float
    likeness: Likeness

    @property
    def premia(self) -> Premia:
        return GRID[self.point]

    def liquidity_bp(self, setting: Setting, place: Place, model_bp: float, least_bp: float) -> float:
        """Return what the market adds to a class's fair spread `model_bp` at the fitted prices of risk.

        A class beyond the quoted places counts as the nearest of them. The sum never falls below `least_bp`,
        its spread with no risk premia, so that a class in danger is not talked down to sound ones' margins.
        """
        known = quoted_traits(self.quotes)
        own = traits_among(known, setting, place)
        unexplained = float(_covariance(own, known, self.likeness)[0] @ self.weights)
        return max(least_bp - model_bp, unexplained - (1 - self.model_weight) * model_bp)


def calibrate(quotes: Sequence[IssueMargin], before: Setting, likeness: Likeness = LIKENESS) -> MarketFit:
    """Fit to those of `quotes` whose deals closed before that day. Nothing else of the others is read."""
    earlier = tuple(quote for quote in quotes if quote.setting.day < before.day)
    if not earlier:
        too_early = (
            "no library deal closed before {day}, so there is no market to fit to; leave out {@calibration}"
        )
        raise InputError(phrase(too_early, day=before.day))
    traits = quoted_traits(earlier)
    covariance = _covariance(traits, traits, likeness)
    covariance += np.diag((likeness.own_bp * traits.height**-likeness.steepness) ** 2)
    # The first column is the margins, and the rest are the model's spreads at each point of the grid.
    observed = np.array([(quote.margin_bp, *quote.model_bp) for quote in earlier], dtype=np.float64)
    solved = np.linalg.solve(covariance, observed)
    margins, spreads = observed[:, :1], observed[:, 1:]
    # Generalised least squares for each point of the grid. A model whose spreads are all 0 gets no weight.
    squares = np.maximum((spreads * solved[:, 1:]).sum(axis=0), 1e-12)
    model_weights = (solved[:, 0] @ spreads / squares).clip(0, 1)
    weights = solved[:, :1] - model_weights * solved[:, 1:]
    misfits = ((margins - model_weights * spreads) * weights).sum(axis=0)
    likelihoods = -(misfits + np.linalg.slogdet(covariance).logabsdet) / 2
    best = int(likelihoods.argmax())
    return MarketFit(
        earlier, best, float(model_weights[best]), weights[:, best], float(likelihoods[best]), likeness
    )


def _covariance(rows: ClassTraits, columns: ClassTraits, likeness: Likeness) -> Floats:
    """Return the covariance of two sets of classes' spreads, shape (rows, columns), without each class's own part."""
    alike = alike_in_stack(rows, columns, likeness.log_height, likeness.share_of_stack)
    recent = alike_in_time(rows, columns, likeness.years)
    of_like_classes = (
        likeness.level_bp**2
        + likeness.class_bp**2 * recent
        + likeness.high_ltv_bp**2 * np.outer(rows.high_ltv, columns.high_ltv) * recent
        + likeness.baa_bp**2 * np.outer(rows.baa, columns.baa)
    )
    size = np.outer(rows.height, columns.height) ** -likeness.steepness
    return np.asarray(size * (likeness.market_bp**2 * recent + alike * of_like_classes))
