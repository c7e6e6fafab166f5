"""Fits the transition model's risk premium and liquidity spreads to the margins of earlier deals.

A margin is the model's risk premium, plus a weight times its expected loss, plus a remainder. Spreads move in
proportion, so it is the log of the remainder that is carried forward: a Gaussian process over time and the place in
the stack, with an allowance for corporate spreads. It knows nothing of the pool, so a worse pool costs more. The
premium is the one under which the earlier margins are likeliest. A fair spread shows the expected loss in full, so its
liquidity is the remainder less the part of that loss which the weight leaves out.
"""

import json
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from surveil.analysis.pricing.market.quotes import IssueMargin, Place, Setting, quotes_in
from surveil.analysis.pricing.market.traits import (
    USUAL_BAA_PCT,
    ClassTraits,
    alike_in_stack,
    alike_in_time,
    quoted_traits,
    traits_among,
)
from surveil.core.shipped import DB
from surveil.core.units import Floats

TRANSITION_QUOTES = DB / "market" / "transition.json"

SIMULATED_PCT = (0.0, 1.0)
"""The house price premia at which a quote has the model's spread."""
PREMIA_PCT = np.array([0.25, 0.5, 0.75, 1.0])
"""The premia that a fit chooses among.

Margins say little about the premium, since liquidity can take its place. The least is therefore an assumption: that
investors do not bear the risk of house prices for nothing. Above the greatest, many margins would not cover it."""

_NEAR_ZERO_BP = 10
"""With this added, a spread's log is close to a straight line in the premium."""
_TYPICAL_LOG_BP, _TYPICAL_SD = 5.5, 5
"""What is believed of the log of all liquidity spreads before any margin is seen: next to nothing."""
_BAA_SD = 1
"""Likewise of its slope in the log of the Baa spread, which is 1 if they move in proportion."""
_LEAST_BAA_PCT = 0.5
_FADING_YEARS = 5
"""Over which a move in the market fades by a factor of e. The margins to 2018 are as likely at 1 as at 10, and a
short memory pulls a tight market's next deal towards the wide margins of years before."""


class Habits(NamedTuple):
    """How liquidity spreads vary. The three that end in `sd` are standard deviations of their log."""

    loss_weight: float
    """How much of a difference in the model's expected loss shows in margins, from 0 to 1."""
    floor_bp: float
    """Added to a spread before its log is taken, so that a small one may still move by some basis points."""
    log_height: float
    share_of_stack: float
    """With `log_height`, the distance in the stack over which classes cease to be alike."""
    lasting_sd: float
    """Of the lasting spread of like classes."""
    passing_sd: float
    """Of the moves that like classes share."""
    own_sd: float
    """Of what belongs to one class of one deal."""


class LiquidityFit(NamedTuple):
    """The likeliest explanation of the margins of earlier deals."""

    quotes: tuple[IssueMargin, ...]
    house_premium_pct: float
    weights: Floats
    """The inverse of the covariance times the logs, with an entry for each of `quotes`."""
    log_likelihood: float
    habits: Habits

    def liquidity_bp(self, setting: Setting, place: Place, expected_loss_bp: float = 0.0) -> float:
        """Return the median liquidity spread of a class at that place and time. It is never negative."""
        return self.less_loss(self.remainder_bp(setting, place), expected_loss_bp)

    def remainder_bp(self, setting: Setting, place: Place) -> float:
        """Return the median of what a margin there pays beyond the risk premium and the weighted expected loss."""
        known = quoted_traits(self.quotes)
        log = _covariance(traits_among(known, setting, place), known, self.habits)[0] @ self.weights
        return float(np.exp(_TYPICAL_LOG_BP + log)) - self.habits.floor_bp

    def less_loss(self, remainder_bp: float, expected_loss_bp: float) -> float:
        """Return the liquidity spread in a remainder, once the expected loss is shown in full."""
        return max(remainder_bp - (1 - self.habits.loss_weight) * expected_loss_bp, 0.0)


def fit_liquidity(quotes: Sequence[IssueMargin], before: Setting, habits: Habits) -> LiquidityFit | None:
    """Fit to those of `quotes` whose deals closed before that day, if any did. Nothing else of the others is read."""
    earlier = tuple(quote for quote in quotes if quote.setting.day < before.day)
    if not earlier:
        return None
    traits = quoted_traits(earlier)
    covariance = _covariance(traits, traits, habits) + habits.own_sd**2 * np.eye(len(earlier))
    # A column for each premium.
    left_bp = np.array([[quote.margin_bp] for quote in earlier]) - model_spreads(earlier, PREMIA_PCT)
    left_bp += (1 - habits.loss_weight) * model_spreads(earlier, np.zeros(1))
    logs = np.log(np.maximum(left_bp, 0) + habits.floor_bp) - _TYPICAL_LOG_BP
    weights = np.linalg.solve(covariance, logs)
    # The last term turns the density of the logs into that of the margins, which all premia have in common.
    likelihoods = -((logs * weights).sum(axis=0) + np.linalg.slogdet(covariance).logabsdet) / 2
    likelihoods -= (logs + _TYPICAL_LOG_BP).sum(axis=0)
    best = int(likelihoods.argmax())
    return LiquidityFit(earlier, float(PREMIA_PCT[best]), weights[:, best], float(likelihoods[best]), habits)


def model_spreads(quotes: Sequence[IssueMargin], premia_pct: Floats) -> Floats:
    """Return the model's spreads in basis points, shape (quotes, premia), from the two that were simulated."""
    low, high = np.log(np.maximum([quote.model_bp for quote in quotes], 0) + _NEAR_ZERO_BP).T
    along = np.interp(premia_pct, SIMULATED_PCT, (0, 1))
    return np.asarray(np.exp(low[:, None] + np.outer(high - low, along)) - _NEAR_ZERO_BP)


@cache
def transition_quotes() -> tuple[tuple[IssueMargin, ...], Habits]:
    """Return the library's quotes in order of closing, and the habits. `tools/rebuild_market.py` writes them."""
    document = json.loads(TRANSITION_QUOTES.read_text(encoding="utf-8"))
    return quotes_in(document["deals"]), Habits(**document["habits"])


def _covariance(rows: ClassTraits, columns: ClassTraits, habits: Habits) -> Floats:
    """Return the covariance of two sets of classes' logs, shape (rows, columns), without each class's own part."""
    alike = alike_in_stack(rows, columns, habits.log_height, habits.share_of_stack)
    recent = alike_in_time(rows, columns, _FADING_YEARS)
    baa = (np.log(np.maximum(x.baa + USUAL_BAA_PCT, _LEAST_BAA_PCT) / USUAL_BAA_PCT) for x in (rows, columns))
    shared = _TYPICAL_SD**2 + _BAA_SD**2 * np.outer(*baa)
    return np.asarray(shared + alike * (habits.lasting_sd**2 + habits.passing_sd**2 * recent))
