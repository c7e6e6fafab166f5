"""Fits prices of risk and a liquidity spread to the margins of the deals that closed before a given day.

A margin is the model's fair spread times a weight from 0 to 1, plus a Gaussian process over time and the place
in the stack. So a class's is mostly a weighted sum of what the model left unexplained in earlier ones, above all
in recent and like classes. The weight and the prices of risk are those that make the earlier margins likeliest.
With K the earlier classes' covariance and r what is unexplained, the log likelihood is -(r' K^-1 r + log det K) / 2.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from surveil.analysis.pricing.market.quotes import GRID, IssueMargin, Place, Setting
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

_USUAL_BAA_PCT = 2.5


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
        known, own = _traits_of(self.quotes), _traits([setting], [place])
        own = own._replace(
            height=own.height.clip(known.height.min(), known.height.max()),
            share=own.share.clip(known.share.min(), known.share.max()),
        )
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
    traits = _traits_of(earlier)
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


class _Traits(NamedTuple):
    """What makes classes alike or not. Each array has an entry for each class."""

    year: Floats
    height: Floats
    """The class's midpoint in percent of the pool, eased so that a thin first loss is not infinitely low."""
    share: Floats
    """The midpoint over the subordinate classes' total, which says how soon the class is repaid."""
    high_ltv: Floats
    """A half for a high-LTV deal, and minus a half for any other."""
    baa: Floats
    """The Baa spread less its usual level, in points."""


def _traits(settings: Sequence[Setting], places: Sequence[Place]) -> _Traits:
    middle = np.array(places).mean(axis=1)
    return _Traits(
        year=np.array([setting.day.toordinal() for setting in settings]) / 365.25,
        height=(middle + 0.5) / 1.5,
        share=middle / np.maximum([setting.subordinate_pct for setting in settings], 1e-6),
        high_ltv=np.array([setting.high_ltv for setting in settings]) - 0.5,
        baa=np.array([setting.baa_spread_pct for setting in settings]) - _USUAL_BAA_PCT,
    )


def _traits_of(quotes: Sequence[IssueMargin]) -> _Traits:
    return _traits([quote.setting for quote in quotes], [quote.place for quote in quotes])


def _covariance(rows: _Traits, columns: _Traits, likeness: Likeness) -> Floats:
    """Return the covariance of two sets of classes' spreads, shape (rows, columns), without each class's own part."""
    apart = np.hypot(
        np.subtract.outer(np.log(rows.height), np.log(columns.height)) / likeness.log_height,
        np.subtract.outer(rows.share, columns.share) / likeness.share_of_stack,
    )
    # The Matern 3/2 kernel: smooth in the stack, whereas the market may jump in time.
    alike = (1 + apart) * np.exp(-apart)
    recent = np.exp(-np.abs(np.subtract.outer(rows.year, columns.year)) / likeness.years)
    of_like_classes = (
        likeness.level_bp**2
        + likeness.class_bp**2 * recent
        + likeness.high_ltv_bp**2 * np.outer(rows.high_ltv, columns.high_ltv) * recent
        + likeness.baa_bp**2 * np.outer(rows.baa, columns.baa)
    )
    size = np.outer(rows.height, columns.height) ** -likeness.steepness
    return np.asarray(size * (likeness.market_bp**2 * recent + alike * of_like_classes))
