"""Chooses the scenario, and so the model, that `price` simulates."""

from surveil.commands.shared.assumed_fields import FIELDS
from surveil.commands.shared.inputs import is_given
from surveil.commands.shared.model_choice import as_fallback
from surveil.commands.shared.scenarios import Assumptions, ScenarioInput, assumed_in, choose_scenario
from surveil.core.errors import InputError
from surveil.core.notes import FALLBACK_MODEL, Note
from surveil.core.phrases import Parameter, phrase
from surveil.core.remarks import remark
from surveil.models.registry import DEFAULT_FOR_PRICING, FALLBACK_FOR_PRICING, every_model, model_named
from surveil.readers.documents.fallback import remark_on_fallback
from surveil.store.connection import Connection
from surveil.terms.scenario.models import ModelName, fallback_fields
from surveil.terms.scenario.scenario import Scenario


def scenario_to_price(
    connection: Connection,
    scenario: ScenarioInput | None,
    assumptions: Assumptions,
    *,
    calibration: str | None = None,
    needs_default: bool = False,
    **options: object,
) -> Scenario:
    """Return the scenario given, or else the model's own, with the assumptions applied.

    `options` are those of `price`'s arguments that the default model has no use for, each None unless it was given.
    `needs_default` says that an argument was given which only that model reads.
    """
    given = [name for name, value in options.items() if is_given(value)]
    if not is_given(scenario):
        named = assumptions.pop("model", None) or _implied_model(
            assumptions, given, calibration, needs_default
        )
        scenario = model_named(named).default_scenario
        if scenario is None:
            usable = ", ".join(name for name, entry in every_model().items() if entry.default_scenario)
            raise InputError(phrase("{@model} takes {usable}, not {named}", usable=usable, named=named))
    chosen = choose_scenario(connection, scenario, assumptions)
    if given and not needs_default:
        chosen = as_fallback(chosen, because=given)
    if given and chosen.pool_model == DEFAULT_FOR_PRICING:
        idle = "{name} has no effect under the {model} model; remove it, or use the {owner} model"
        models = {"model": DEFAULT_FOR_PRICING, "owner": FALLBACK_FOR_PRICING}
        raise InputError(*(phrase(idle, name=Parameter(name), **models) for name in given))
    return chosen


def _implied_model(
    assumptions: Assumptions, options: list[str], calibration: str | None, needs_default: bool
) -> ModelName:
    """Return the model for a price that names neither a scenario nor a model."""
    fields = {key: FIELDS.get(key) for key in assumed_in(assumptions)}
    if needs_default or "transition" in fields.values():
        return DEFAULT_FOR_PRICING
    if because := [*options, *(key for key, field in fields.items() if field in fallback_fields())]:
        remark_on_fallback([*map(Parameter, because)], FALLBACK_FOR_PRICING)
        return FALLBACK_FOR_PRICING
    # The default model is fitted to the market unasked, so only a program written for the fallback asks.
    if calibration == "market":
        said = (
            "{@calibration:market} selects the {model} model. The default, {default}, is fitted without it."
        )
        remark(Note(FALLBACK_MODEL, phrase(said, model=FALLBACK_FOR_PRICING, default=DEFAULT_FOR_PRICING)))
        return FALLBACK_FOR_PRICING
    return DEFAULT_FOR_PRICING
