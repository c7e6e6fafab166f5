"""Tells a write-down that matters to a class from a trifle.

A model spreads each month's defaults over a delay, whose thin tail brings a few dollars of loss on the very first
payment. That is a true entry in the ledger, but it says nothing of when the class begins to suffer.
"""

import numpy as np

from surveil.core.units import Floats, Ints

MATERIAL_PCT = 0.01
"""A net write-down is *material* from this percentage of the class: a cent for each $100 of its balance."""


def is_material(lost: float, balance: float) -> bool:
    """Whether a net write-down of `lost` is material to a class of that balance."""
    return bool(lost > 0 and 100 * lost >= MATERIAL_PCT * balance)


def first_material(net_writedowns: Floats | Ints, balance: float) -> int | None:
    """Return the first row by which the write-downs, less write-ups, add up to a material one; None if none."""
    totals = np.cumsum(net_writedowns).tolist()
    return next((row for row, lost in enumerate(totals) if is_material(lost, balance)), None)
