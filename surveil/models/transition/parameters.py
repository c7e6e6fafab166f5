"""The model's parameters as one record, which kernels can read by name."""

import json
from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np

from surveil.core.shipped import DB
from surveil.terms.scenario.transition import TransitionCoefficients, TransitionModel

TransitionParameters = Any
"""A NumPy record with a number for each field of `TransitionCoefficients`, in that field's unit."""

NAMES = tuple(TransitionCoefficients.model_fields)
FOLDER = DB / "transition"
_RECORD = np.dtype((np.record, [(name, np.float64) for name in NAMES]))


@cache
def shipped_values() -> dict[str, float]:
    """Return the fitted parameters, which `python -m tools.transition fit` writes."""
    values: dict[str, float] = json.loads((FOLDER / "parameters.json").read_text(encoding="utf-8"))
    return values


def as_record(values: Mapping[str, float]) -> TransitionParameters:
    """Return a record of every parameter. Nothing is checked."""
    return np.array([tuple(values[name] for name in NAMES)], dtype=_RECORD)[0]


def parameters_of(settings: TransitionModel) -> TransitionParameters:
    """Return the shipped parameters, with a scenario's own in their place."""
    own = settings.coefficients.model_dump(exclude_none=True) if settings.coefficients else {}
    values = shipped_values() | own
    if settings.workouts == "today":
        values |= {"liquidation_fall": 0.0, "cure_fall": 0.0}
    return as_record(values)
