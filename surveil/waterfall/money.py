"""Exact arithmetic on whole cents, with the contract's rounding.

`parts`, `source` and `target` are per-class arrays of cents, shape (layers, 2).
"""

import numpy as np

from surveil.core.jit import step
from surveil.core.units import Ints

NOTE, RETAINED = 0, 1
"""The last axis of every per-class array: a layer's sold class, and its retained twin."""


@step
def times_ratio(amount: int, numerator: int, denominator: int) -> int:
    """Return amount x numerator / denominator, rounded halves up. The denominator must be positive.

    The result is exact even where the product overflows 64 bits, as a balance times a balance does.
    """
    estimate = np.int64(float(amount) * float(numerator) / float(denominator))
    # The products overflow, but their difference is small, so wrapping arithmetic still gets it right.
    rest = np.int64(np.uint64(amount) * np.uint64(numerator) - np.uint64(estimate) * np.uint64(denominator))
    # The estimate is nearly always right or one too low, and then the slow integer division can be spared.
    if 2 * rest >= 3 * denominator or 2 * rest < -denominator:
        return int(estimate + (2 * rest + denominator) // (2 * denominator))
    return int(estimate + (2 * rest >= denominator))


@step
def size(parts: Ints, layer: int) -> int:
    """Return a layer's total: the sold class and its twin together."""
    return int(parts[layer, NOTE] + parts[layer, RETAINED])


@step
def note_share(amount: int, parts: Ints, layer: int) -> int:
    """Return the sold class's share of `amount`, pro rata with its twin and rounded. The twin takes the rest."""
    if parts[layer, NOTE] == 0:
        return 0
    return times_ratio(amount, parts[layer, NOTE], size(parts, layer))


@step
def move(source: Ints, target: Ints, layer: int, most: int) -> int:
    """Move up to `most` of a layer from `source` to `target`, pro rata, and return the amount moved."""
    amount = min(most, size(source, layer))
    if amount > 0:
        note = note_share(amount, source, layer)
        source[layer, NOTE] -= note
        source[layer, RETAINED] -= amount - note
        target[layer, NOTE] += note
        target[layer, RETAINED] += amount - note
    return amount


@step
def move_in_order(source: Ints, target: Ints, order: Ints, amount: int) -> int:
    """Move `amount` out of the layers one after another, and return what none of them could supply."""
    for position in range(len(order)):
        if amount == 0:
            break
        amount -= move(source, target, order[position], amount)
    return amount
