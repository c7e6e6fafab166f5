"""The transition model's entry in the registry."""

from surveil.models.interface import CollateralModel
from surveil.models.transition.advance import advance
from surveil.models.transition.project import follow, project
from surveil.models.transition.world import transition_world

MODEL = CollateralModel(
    project=project,
    follow=follow,
    advance=advance,
    world=transition_world,
    default_scenario="transition",
    settings=("measure", "house_premium_pct"),
    has_risk_premia=True,
    issuer_calls=True,
    discounts_liquidity=True,
    follows_states=True,
    carries_late_loans=True,
    shares_economies=True,
)
