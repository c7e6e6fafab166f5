"""Chooses the risk premium and the liquidity spreads that `price` gives one deal."""

from typing import Any, Literal, NamedTuple

from surveil.analysis.pricing.market.terms import issue_terms, market_terms, unfitted_terms
from surveil.analysis.pricing.monte_carlo import Charges
from surveil.core.notes import Note
from surveil.models.registry import model_named
from surveil.start import Start
from surveil.terms.scenario.pricing import Pricing
from surveil.terms.scenario.scenario import Scenario

Fitting = Literal["market", "none"] | None


class DealTerms(NamedTuple):
    """A deal's own settings, as changes to the run's `Pricing`, and each class's liquidity spread."""

    changes: dict[str, Any]
    liquidity_bp: Charges | None
    notes: list[Note]


def fits_by_default(scenario: Scenario) -> bool:
    """Whether the scenario's model has a house price premium, which is fitted unless the user says not to."""
    return "house_premium_pct" in model_named(scenario.pool_model).settings


def deal_terms(start: Start, scenario: Scenario, pricing: Pricing, calibration: Fitting) -> DealTerms:
    """Fit to the margins of the deals that closed before the start, if the model and `calibration` call for it."""
    if fits_by_default(scenario):
        given = pricing.house_premium_pct
        own = (
            unfitted_terms("Calibration is off", given)
            if calibration == "none"
            else issue_terms(start, given)
        )
        # Risk figures alone still need the premium, by which the issuer decides its call.
        notes = [] if pricing.measure == "physical" else own.notes
        return DealTerms({"house_premium_pct": own.house_premium_pct}, own.liquidity_bp, notes)
    if calibration == "market":
        terms = market_terms(start)
        return DealTerms({"premia": dict(terms.premia)}, terms.liquidity_bp, terms.notes)
    return DealTerms({}, None, [])
