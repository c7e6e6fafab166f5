"""Bounding a number inside a kernel, at either precision."""

from typing import TypeVar

from numpy import float32

from surveil.core.jit import step

_Number = TypeVar("_Number", float, float32)


@step
def clamped(value: _Number, low: _Number, high: _Number) -> _Number:
    """Return the nearest number from `low` to `high`."""
    value = low if value < low else value
    return high if value > high else value
