"""The names of the collateral models, and which of a scenario's fields each one reads."""

from typing import Literal, NamedTuple

ModelName = Literal["assumed", "logit", "household", "jump", "transition"]
ParameterSet = Literal["published", "calibrated"]

DEFAULT_MODEL: ModelName = "assumed"
DEFAULT_WITH_ECONOMY: ModelName = "logit"


class ModelFields(NamedTuple):
    """What a model takes from a scenario. A field that only other models read is refused, not ignored."""

    reads: tuple[str, ...]
    lag_months: object = None
    """The model's own delay from default to loss, as a scenario would write it."""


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
    "transition": ModelFields(("economy", "transition")),
}


def unused_fields(model: ModelName) -> list[str]:
    """Return the fields of a scenario that some other model reads, and this one would ignore."""
    every = dict.fromkeys(field for fields in MODEL_FIELDS.values() for field in fields.reads)
    return [field for field in every if field not in MODEL_FIELDS[model].reads]


def unused_advice(model: ModelName) -> str:
    """Say why a field or argument that `model` would ignore is refused."""
    if model == DEFAULT_MODEL:
        return "has no effect on assumed speeds; remove it, or use a scenario with an economy and its model"
    return (
        f"has no effect under the {model} model, which derives speeds and losses itself; remove one of them"
    )
