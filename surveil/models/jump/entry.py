"""The jump model's entry in the registry."""

import numpy as np

from surveil.core.notes import Note
from surveil.core.phrases import phrase
from surveil.models.interface import CollateralModel, Modelled
from surveil.models.jump.paths import SHOCKS, jump_pool, loss_lag, path_collections
from surveil.models.jump.world import jump_world
from surveil.start import Start
from surveil.terms.scenario.jump import JumpModel
from surveil.terms.scenario.scenario import Scenario


def _one_random_path(start: Start, delinquent: int, scenario: Scenario, longest_delay: int) -> Modelled:
    """Project the path that the scenario's seed gives. Delinquent loans resolve at the starting recovery rate."""
    lag = min(loss_lag(scenario), longest_delay)
    pool = jump_pool(start.without(delinquent).loans, scenario.jump or JumpModel(), start.months_left, lag)
    shocks = np.random.default_rng(scenario.seed).standard_normal((1, start.months_left, SHOCKS))
    severity = np.full(longest_delay + 1, 1 - pool.recovery.start)
    text = phrase(
        "Model: jump. This is one random path, from seed {seed}; {@price()} runs thousands.",
        seed=scenario.seed,
    )
    return Modelled(path_collections(pool, shocks), severity, (Note("model", text),))


MODEL = CollateralModel(project=_one_random_path, world=jump_world, default_scenario="golding-lucas-base")
