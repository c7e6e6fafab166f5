"""Chooses the scenario, and so the model, that `price` simulates."""

from surveil.commands.shared.inputs import is_given
from surveil.commands.shared.scenarios import Assumptions, ScenarioInput, choose_scenario
from surveil.core.errors import InputError
from surveil.core.phrases import phrase
from surveil.models.registry import DEFAULT_FOR_PRICING, every_model, model_named
from surveil.store.connection import Connection
from surveil.terms.scenario.scenario import Scenario


def scenario_to_price(
    connection: Connection, scenario: ScenarioInput | None, assumptions: Assumptions, **options: object
) -> Scenario:
    """Return the scenario given, or else the model's own, with the assumptions applied.

    `options` are those of `price`'s arguments that bear on the choice of model. One that was not given is None.
    """
    if not is_given(scenario):
        named = assumptions.pop("model", None) or DEFAULT_FOR_PRICING
        scenario = model_named(named).default_scenario
        if scenario is None:
            usable = ", ".join(name for name, entry in every_model().items() if entry.default_scenario)
            raise InputError(phrase("{@model} takes {usable}, not {named}", usable=usable, named=named))
    return choose_scenario(connection, scenario, assumptions)
