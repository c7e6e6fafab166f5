"""The collateral models by name. Code elsewhere asks a model's entry what it can do, and never compares names."""

from importlib import import_module

from surveil.models.interface import CollateralModel
from surveil.terms.scenario.models import ModelName

DEFAULT_FOR_PRICING: ModelName = "transition"
FALLBACK_FOR_PRICING: ModelName = "household"
"""The default of release 0.1.0. An option that the default has no use for selects it."""
ROLLS_FORWARD: ModelName = "transition"
"""Estimates the months that a deal has not reported, whichever model projects it from there."""

# The module that holds each model's `MODEL`. It is imported on first use, so a run loads only its own model.
_ENTRIES: dict[ModelName, str] = {
    "assumed": "surveil.models.assumed",
    "transition": "surveil.models.transition.entry",
    "logit": "surveil.models.logit.entry",
    "household": "surveil.models.household.entry",
    "jump": "surveil.models.jump.entry",
}


def model_named(name: ModelName) -> CollateralModel:
    """Return a model's entry."""
    model: CollateralModel = import_module(_ENTRIES[name]).MODEL
    return model


def every_model() -> dict[ModelName, CollateralModel]:
    """Return all the entries, as for a message that lists the models that can do something."""
    return {name: model_named(name) for name in _ENTRIES}
