"""Settles which model runs a scenario, given the arguments that came with it.

A scenario that names no model takes the default. An argument that the default has no use for selects the fallback
instead, which is the model that programs written for earlier releases expect.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from surveil.core.errors import InputError
from surveil.core.phrases import Parameter, Phrase, phrase
from surveil.readers.documents.fallback import forget_fallback, remark_on_fallback
from surveil.terms.scenario.models import (
    DEFAULT_WITH_ECONOMY,
    FALLBACK_WITH_ECONOMY,
    MODEL_FIELDS,
    ModelName,
    fallback_fields,
    unused_advice,
    unused_fields,
)
from surveil.terms.scenario.scenario import Scenario


def model_changes(start: Scenario, fields: Mapping[str, str], named: ModelName | None) -> dict[str, Any]:
    """Return the changes that put a scenario under the model that the arguments call for.

    `fields` has the scenario's field that each argument sets, and `named` is the model that was asked for, if any.
    An argument that the model would ignore is refused.
    """
    model = named or _implied_model(start, fields)
    idle = [key for key, field in fields.items() if field in unused_fields(model or start.pool_model)]
    if idle:
        raise InputError(*(_idle_fault(key, fields[key], model or start.pool_model) for key in idle))
    if model is None:
        return {"model": start.pool_model} if start.economy else {}
    if model != start.pool_model:
        forget_fallback(start)
        _refuse_idle_keys(start, model)
    return start.changes_for(model)


def as_fallback(scenario: Scenario, because: Sequence[str] = ()) -> Scenario:
    """Put a scenario that names no model under the fallback, and say which arguments did that, if any did."""
    if not scenario.unnamed_model:
        return scenario
    if not because:
        forget_fallback(scenario)
    elif scenario.pool_model != FALLBACK_WITH_ECONOMY:
        remark_on_fallback([*map(Parameter, because)], FALLBACK_WITH_ECONOMY)
    return scenario.replace(**scenario.changes_for(FALLBACK_WITH_ECONOMY))


def _implied_model(start: Scenario, fields: Mapping[str, str]) -> ModelName | None:
    """Return the model that some argument needs, unless the scenario has named its own."""
    if not start.unnamed_model:
        return None
    if "transition" in fields.values():
        return DEFAULT_WITH_ECONOMY
    because = [Parameter(key) for key, field in fields.items() if field in fallback_fields()]
    if not because or start.pool_model == FALLBACK_WITH_ECONOMY:
        return None
    remark_on_fallback(because, FALLBACK_WITH_ECONOMY)
    return FALLBACK_WITH_ECONOMY


def _idle_fault(key: str, field: str, model: ModelName) -> Phrase:
    if field == "transition":
        foreign = "{key} belongs to the {owner} model, not the {model} model; leave it out, or {way}"
        way = (
            phrase("give {owner}", owner=Parameter("model", DEFAULT_WITH_ECONOMY))
            if "economy" in MODEL_FIELDS[model].reads
            else "use a scenario with an economy"
        )
        return phrase(foreign, key=Parameter(key), owner=DEFAULT_WITH_ECONOMY, model=model, way=way)
    return Phrase(Parameter(key), " ", unused_advice(model, field))


def _refuse_idle_keys(start: Scenario, model: ModelName) -> None:
    """Refuse the keys by which a file chose the fallback, even those that it wrote with their default values."""
    if start.unnamed_model and "format" not in start.model_fields_set:
        written = [field for field in fallback_fields() if field in start.model_fields_set - {"lag_months"}]
        if idle := [field for field in written if field in unused_fields(model)]:
            raise InputError(*(f"{start.name}'s {field}: {unused_advice(model, field)}" for field in idle))
