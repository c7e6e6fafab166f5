"""Finds the reward for risk at which one class is worth its market price, so as to price the rest of its deal.

The market's terms are a risk premium, and a liquidity spread for each class. One price can fix only one number, so
both are scaled by the same factor. What is expected of the loans stays as it is.
"""

from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

from surveil.analysis.pricing.monte_carlo import Charges, valuation_of
from surveil.analysis.pricing.passes import Passes, footings
from surveil.analysis.pricing.spreads import fair_spreads
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.phrases import phrase
from surveil.core.progress import Progress
from surveil.core.workers import Workers
from surveil.start import Start
from surveil.terms.deal.rules import PriceBasis
from surveil.terms.scenario.pricing import MOST_HOUSE_PREMIUM_PCT, USUAL_HOUSE_PREMIUM_PCT, Pricing
from surveil.terms.scenario.scenario import Scenario

_PASSES_TO_MATCH = 12
"""About how many passes the search takes. It only sizes the progress bar."""

_WIDER = (1.0, 2.0, 4.0, 8.0, 16.0)
"""The scales tried for a price below the model's."""
_CLOSE_ENOUGH = 0.002
"""Points of price."""
_TICK = 0.125
_LOOSE = 0.1
"""A price says little if a change of _TICK points would move the scale by this much."""


class Matched(NamedTuple):
    """The terms at which a class is worth its price: the run's settings with their premium, and the liquidity."""

    pricing: Pricing
    liquidity_bp: Charges
    notes: list[Note]


def matched_terms(
    start: Start,
    scenario: Scenario,
    to: PriceBasis,
    pricing: Pricing,
    run: Workers,
    progress: Progress,
    charges_bp: Charges | None = None,
) -> Matched:
    """Scale the premium in `pricing`, and the liquidity spreads that go with it, to the price in `pricing.match`."""
    from scipy.optimize import brentq

    ((tranche, price),) = pricing.match.items()
    passes = Passes(start, scenario, to, pricing, run, progress, _PASSES_TO_MATCH)
    market, _ = footings(scenario, pricing)
    assert market is not None
    deal, names = start.deal.name, passes.paths(market).names
    if tranche not in names:
        gone = "{@match}: {tranche} of {deal} is no longer outstanding; use one of {names}"
        raise InputError(phrase(gone, tranche=tranche, deal=deal, names=", ".join(names)))
    own_bp = {}
    if charges_bp:
        physical = passes.paths(market._replace(measure="physical"))
        own_bp = charges_bp(fair_spreads(passes.paths(market)), fair_spreads(physical))
    given = pricing.house_premium_pct
    premium = USUAL_HOUSE_PREMIUM_PCT if given is None else given

    def pricing_at(scale: float) -> Pricing:
        return pricing.replace(house_premium_pct=min(scale * premium, MOST_HOUSE_PREMIUM_PCT))

    def liquidity_at(scale: float, extra_bp: float) -> dict[str, float]:
        return {name: scale * own_bp.get(name, 0) + extra_bp for name in names}

    @lru_cache(2)
    def passes_at(scale: float) -> Passes:
        return passes if scale == 1 else passes.under(pricing_at(scale))

    @cache
    def worth(scale: float, extra_bp: float = 0.0) -> float:
        valuation = valuation_of(passes_at(scale), market, liquidity_at(scale, extra_bp))
        return valuation.prices(valuation.paths)[names.index(tranche)].value

    def excess(scale: float) -> float:
        return 0.0 if abs(worth(scale) - price) < _CLOSE_ENOUGH else worth(scale) - price

    steps = pairwise(_WIDER) if excess(1.0) > 0 else [(0.0, 1.0)]
    bracket = next(((low, high) for low, high in steps if excess(low) >= 0 >= excess(high)), None)
    if bracket is None:
        raise InputError(
            _out_of_reach(deal, tranche, price, worth(0.0 if excess(1.0) < 0 else _WIDER[-1]), to)
        )
    scale = float(brentq(excess, *bracket, xtol=0.002))
    # The price jumps a little wherever the premium changes a path's call, so a sliver of spread closes the gap.
    gap, slope = worth(scale) - price, worth(scale) - worth(scale, 1.0)
    extra_bp = gap / slope if slope > 0 else 0.0
    terms = "risk premium and each class's liquidity spread are" if own_bp else "risk premium is"
    text = (
        f"Matched to {tranche} at {price:g}: the {terms} then scaled by {scale:.2f}, so that risk-neutral house prices "
        f"grow {pricing_at(scale).house_premium_pct:.2f} points a year more slowly. Standard errors take that as given."
    )
    notes = [Note("matched", text)]
    if (worth(bracket[0]) - worth(bracket[1])) * _LOOSE < _TICK * (bracket[1] - bracket[0]):
        loose = (
            f"WARNING: the price of {tranche} hardly depends on its spread, so it says little about the other classes: "
            f"an eighth of a point would move that scale by over {_LOOSE:g}. Match a longer class if there is one."
        )
        notes.append(Note("matched-loosely", loose))
    return Matched(pricing_at(scale), lambda *_: liquidity_at(scale, extra_bp), notes)


def _out_of_reach(deal: str, tranche: str, price: float, nearest: float, to: PriceBasis) -> str:
    """Say how near the search came, and what else can explain the price."""
    limit = (
        "with no risk premium or fitted liquidity"
        if nearest < price
        else f"at {_WIDER[-1]:g} times the usual terms"
    )
    fault = (
        "{@match}: {tranche} of {deal} cannot be made worth {price:g}. It is worth {nearest:.2f} even {limit}. "
        "Check the price and {@as_of}, or give it as {@prices} to get its option-adjusted spread"
    )
    if nearest < price and to != "maturity":
        fault += ". A call at par may be what holds it down: {@to:maturity} leaves the calls out"
    return phrase(fault, tranche=tranche, deal=deal, price=price, nearest=nearest, limit=limit)
