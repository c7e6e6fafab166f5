"""Array types, and conversions between market units and the engine's."""

from decimal import ROUND_HALF_UP, Decimal
from typing import overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Days = NDArray[np.datetime64]


def scaled(value: float, scale: int) -> int:
    """Return value x scale as a whole number, halves up, reading `value` as the decimal it was typed as.

    So `scaled(1.005, 100)` is 101, although the float nearest to 1.005 lies below it.
    """
    return int((Decimal(str(value)) * scale).to_integral_value(ROUND_HALF_UP))


def cents(dollars: ArrayLike) -> Ints:
    """Round computed dollar amounts to whole cents, halves up. For an amount that someone typed, use `scaled`."""
    return np.floor(np.asarray(dollars, dtype=np.float64) * 100 + 0.5).astype(np.int64)


def or_else(values: Floats, fallback: Floats) -> Floats:
    """Return the values, with the fallback's entry in place of each NaN."""
    return np.where(np.isnan(values), fallback, values)


def monthly_rate(annual: Floats) -> Floats:
    """Turn the share of a balance that leaves in a year into a month's: CPR into SMM, or CDR into MDR, as fractions."""
    return 1 - (1 - annual) ** (1 / 12)


def annual_rate(monthly: Floats) -> Floats:
    """Undo `monthly_rate`."""
    return 1 - (1 - monthly) ** 12


@overload
def dollars(cents: float) -> float: ...
@overload
def dollars(cents: Ints | Floats) -> Floats: ...
def dollars(cents: float | Ints | Floats) -> float | Floats:
    """Turn cents into dollars, for a number or an array."""
    return cents / 100
