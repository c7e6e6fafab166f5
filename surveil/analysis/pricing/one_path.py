"""Draws one path of a Monte Carlo run again, so that it can be replayed month by month."""

from typing import Any

from surveil import __version__
from surveil.analysis.pricing.monte_carlo import footings
from surveil.core.notes import Note
from surveil.core.sampling import sample_of
from surveil.engine.projection.plan import Plan
from surveil.engine.projection.simulation import simulation_of
from surveil.start import Start
from surveil.terms.deal.rules import Basis
from surveil.terms.scenario.pricing import Pricing
from surveil.terms.scenario.scenario import Scenario

PathChoice = dict[str, Any]
"""A path's `number`, counted from 1, its `measure` and `parameters`, and the `run` that it is of.

Also the product `version` that priced it and, in a run calibrated to the market, the deal's own `premia`.
It is stored with the replay, so its keys may not change."""


def path_plan(start: Start, scenario: Scenario, basis: Basis, pricing: Pricing, choice: PathChoice) -> Plan:
    """Return the plan of the chosen path. The other arguments are those of the run that priced it."""
    pricing = pricing.replace(premia=choice.get("premia", pricing.premia))
    footing = next(each for each in footings(scenario, pricing) if each and each.measure == choice["measure"])
    simulation = simulation_of(start, scenario, basis, pricing, *footing)
    planned = simulation.plan(sample_of(pricing.paths, pricing.seed), int(choice["number"]) - 1)
    label = f"Path {choice['number']} of run {choice['run']}: "
    label += f"{footing.measure} measure, {footing.parameters} parameters."
    if (version := choice.get("version", __version__)) != __version__:
        label += (
            f" WARNING: surveil {version} priced that run, and this is {__version__}, so the path may not be "
            "the one that was priced; price the deal again to be sure."
        )
    return planned._replace(notes=(Note("path", label), *planned.notes))
