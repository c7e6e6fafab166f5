"""Chooses the scenario, and so the model, that `price` simulates."""

from surveil.commands.shared.assumed_fields import FIELDS
from surveil.commands.shared.inputs import is_given
from surveil.commands.shared.model_choice import as_fallback
from surveil.commands.shared.scenarios import Assumptions, ScenarioInput, assumed_in, choose_scenario
from surveil.core.errors import InputError
from surveil.core.phrases import Parameter, phrase
from surveil.models.registry import DEFAULT_FOR_PRICING, FALLBACK_FOR_PRICING, every_model, model_named
from surveil.readers.documents.fallback import remark_on_fallback
from surveil.store.connection import Connection
from surveil.terms.scenario.models import DEFAULT_WITH_ECONOMY, ModelName, fallback_fields
from surveil.terms.scenario.scenario import Scenario


def scenario_to_price(
    connection: Connection, scenario: ScenarioInput | None, assumptions: Assumptions, **options: object
) -> Scenario:
    """Return the scenario given, or else the model's own, with the assumptions applied.

    `options` are those of `price`'s arguments that bear on the choice of model. One that was not given is None.
    """
    given = [name for name, value in options.items() if is_given(value)]
    if not is_given(scenario):
        named = assumptions.pop("model", None) or _implied_model(assumptions, given)
        scenario = model_named(named).default_scenario
        if scenario is None:
            usable = ", ".join(name for name, entry in every_model().items() if entry.default_scenario)
            raise InputError(phrase("{@model} takes {usable}, not {named}", usable=usable, named=named))
    chosen = choose_scenario(connection, scenario, assumptions)
    # The default model can be calibrated too, so beside a scenario or a model that is no sign that another is meant.
    if older := [name for name in given if name != "calibration"]:
        chosen = as_fallback(chosen, because=older)
    model = chosen.pool_model
    if model == DEFAULT_WITH_ECONOMY and (
        idle := [name for name in older if name not in model_named(model).settings]
    ):
        foreign = "{name} has no effect under the {model} model; remove it, or use the {owner} model"
        raise InputError(
            *(phrase(foreign, name=Parameter(name), model=model, owner=FALLBACK_FOR_PRICING) for name in idle)
        )
    return chosen


def _implied_model(assumptions: Assumptions, options: list[str]) -> ModelName:
    """Return the model for a price that names neither a scenario nor a model."""
    fields = {key: FIELDS.get(key) for key in assumed_in(assumptions)}
    if "transition" in fields.values():
        return DEFAULT_WITH_ECONOMY
    because = [*options, *(key for key, field in fields.items() if field in fallback_fields())]
    if not because:
        return DEFAULT_FOR_PRICING
    remark_on_fallback([*map(Parameter, because)], FALLBACK_FOR_PRICING)
    return FALLBACK_FOR_PRICING
