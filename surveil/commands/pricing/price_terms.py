"""Chooses the risk premium and the liquidity spreads that `price` gives one deal."""

from typing import Any, Literal, NamedTuple

from surveil.analysis.pricing.market.terms import issue_terms, market_terms, unfitted_terms
from surveil.analysis.pricing.monte_carlo import Charges
from surveil.analysis.pricing.passes import Footing, Passes
from surveil.analysis.pricing.spreads import fair_spreads
from surveil.core.notes import Note
from surveil.core.shipped import scenario_files
from surveil.core.workers import Workers
from surveil.models.registry import model_named
from surveil.readers.documents.read import read_document
from surveil.start import Start
from surveil.terms.deal.rules import PriceBasis
from surveil.terms.scenario.models import ModelName
from surveil.terms.scenario.pricing import Pricing
from surveil.terms.scenario.scenario import Scenario

Fitting = Literal["market", "none"] | None

_HELD = "Liquidity stays as in a default run, so all of any change in the expected loss shows in the price."


class DealTerms(NamedTuple):
    """A deal's own settings, as changes to the run's `Pricing`, and each class's liquidity spread."""

    changes: dict[str, Any]
    liquidity_bp: Charges | None
    notes: list[Note]


def fits_by_default(scenario: Scenario) -> bool:
    """Whether the scenario's model has a house price premium, which is fitted unless the user says not to."""
    return "house_premium_pct" in model_named(scenario.pool_model).settings


def deal_terms(
    start: Start, scenario: Scenario, basis: PriceBasis, pricing: Pricing, calibration: Fitting, run: Workers
) -> DealTerms:
    """Fit to the margins of the deals that closed before the start, if the model and `calibration` call for it."""
    if fits_by_default(scenario):
        given = pricing.house_premium_pct
        own = (
            unfitted_terms("Calibration is off", given)
            if calibration == "none"
            else issue_terms(start, given)
        )
        changes = {"house_premium_pct": own.house_premium_pct}
        if pricing.measure == "physical":
            # Risk figures alone still need the premium, by which the issuer decides its call.
            return DealTerms(changes, None, [])
        usual = usual_scenario(scenario.pool_model)
        if own.liquidity_bp is None or (scenario, basis, given) == (usual, "optimal", None):
            return DealTerms(changes, own.liquidity_bp, own.notes)
        as_fitted = own if given is None else issue_terms(start)
        fitted = pricing.replace(house_premium_pct=as_fitted.house_premium_pct, measure="risk-neutral")
        held = _held(own.liquidity_bp, Passes(start, usual, "optimal", fitted, run))
        return DealTerms(changes, held, [*own.notes, Note("market-held", _HELD)])
    if calibration == "market":
        terms = market_terms(start)
        return DealTerms({"premia": dict(terms.premia)}, terms.liquidity_bp, terms.notes)
    return DealTerms({}, None, [])


def usual_scenario(model: ModelName) -> Scenario:
    """Return the shipped scenario under which the model's spreads were fitted to margins."""
    found = read_document(scenario_files()[str(model_named(model).default_scenario)])
    assert isinstance(found, Scenario)
    return found


def _held(fitted: Charges, usual: Passes) -> Charges:
    """Give each class the liquidity spread that it has in the `usual` run.

    The fit takes liquidity off as expected loss rises, since margins differ between pools by less than the model's
    losses do. That says nothing of a user's own view of one pool, and would hide most of a stress.
    """
    losses = fair_spreads(usual.paths(Footing("physical", "fitted")))

    def liquidity_bp(spreads: dict[str, float], without_premia: dict[str, float]) -> dict[str, float]:
        return fitted({name: losses[name] + spreads[name] - without_premia[name] for name in spreads}, losses)

    return liquidity_bp
