"""The names of the collateral models, and which of a scenario's fields each one reads."""

from typing import Literal, NamedTuple

ModelName = Literal["assumed", "logit", "household", "jump", "transition"]
ParameterSet = Literal["published", "calibrated"]

DEFAULT_MODEL: ModelName = "assumed"
DEFAULT_WITH_ECONOMY: ModelName = "transition"
FALLBACK_WITH_ECONOMY: ModelName = "logit"
"""The default of release 0.1.0. It takes a scenario that names no model, but sets what the default has no use for."""


class ModelFields(NamedTuple):
    """What a model takes from a scenario. A field that only other models read is refused, not ignored."""

    reads: tuple[str, ...]
    lag_months: object = None
    """The model's own delay from default to loss, as a scenario would write it."""
    refuses: tuple[str, ...] = ()
    """Fields that the engine applies under every model but this one."""


_SPEEDS = ("cpr", "cdr", "cumulative_default", "severity_pct", "rate_cut_pct", "convention", "advanced")

MODEL_FIELDS: dict[ModelName, ModelFields] = {
    "assumed": ModelFields((*_SPEEDS, "delinquency_pct")),
    "logit": ModelFields(
        ("economy", "parameters", "logit", "delinquency_pct"),
        lag_months={"lognormal": {"mean_months": 20, "sd_months": 12}},
    ),
    "household": ModelFields(
        ("economy", "parameters", "household", "seed", "delinquency_pct"),
        lag_months={"lognormal": {"mean_months": 22, "sd_months": 15}},
    ),
    "jump": ModelFields(("jump", "seed"), lag_months=24),
    "transition": ModelFields(("economy", "transition"), refuses=("lag_months", "already_delinquent")),
}


def unused_fields(model: ModelName) -> list[str]:
    """Return the fields of a scenario that some other model reads, and this one would ignore."""
    every = dict.fromkeys(field for fields in MODEL_FIELDS.values() for field in fields.reads)
    own = MODEL_FIELDS[model]
    return [*(field for field in every if field not in own.reads), *own.refuses]


def fallback_fields() -> list[str]:
    """Return the fields that select the fallback, in a scenario that has an economy and names no model."""
    idle = unused_fields(FALLBACK_WITH_ECONOMY)
    return [field for field in unused_fields(DEFAULT_WITH_ECONOMY) if field not in idle]


def unused_advice(model: ModelName, field: str) -> str:
    """Say why a field that `model` would ignore, or the argument that sets it, is refused."""
    if model == DEFAULT_MODEL:
        return "has no effect on assumed speeds; remove it, or use a scenario with an economy and its model"
    if field == "transition":
        return f"has no effect under the {model} model; remove it, or use the {DEFAULT_WITH_ECONOMY} model"
    if model == DEFAULT_WITH_ECONOMY and field in fallback_fields():
        return f"has no effect under the {model} model; remove it, or use the {FALLBACK_WITH_ECONOMY} model"
    return (
        f"has no effect under the {model} model, which derives speeds and losses itself; remove one of them"
    )
