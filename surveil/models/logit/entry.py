"""The logit model's entry in the registry."""

from surveil.models.along_economy import along_economy
from surveil.models.interface import CollateralModel
from surveil.models.logit.project import project
from surveil.models.logit.world import logit_world

MODEL = CollateralModel(
    project=along_economy(project),
    follow=project,
    world=logit_world,
    default_scenario="logit",
    settings=("measure", "parameters"),
    has_risk_premia=True,
    fills_with="the mean of CBO's sample",
)
