"""The household model's entry in the registry."""

from surveil.models.household.project import project, project_deal
from surveil.models.household.world import household_world
from surveil.models.interface import CollateralModel

MODEL = CollateralModel(
    project=project_deal,
    follow=project,
    world=household_world,
    default_scenario="household",
    settings=("loans", "measure", "parameters", "economy", "premia"),
    has_risk_premia=True,
    calibrates_to_market=True,
)
