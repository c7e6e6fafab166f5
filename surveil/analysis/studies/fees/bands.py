"""The rows and columns of a fee grid."""

from itertools import pairwise
from math import inf
from typing import NamedTuple

import numpy as np

from surveil.core.units import Floats, Ints


class Band(NamedTuple):
    """A range of credit scores, or of LTVs in percent. An open end is infinite."""

    name: str
    low: float
    high: float
    middle: float
    """What stands for the band where a pool has no loans in it."""


class Bands(NamedTuple):
    """A grid's rows and columns. Scores run downward and LTVs upward, with no gaps."""

    fico: tuple[Band, ...]
    ltv: tuple[Band, ...]

    def place(self, fico: Floats, ltv_pct: Floats) -> tuple[Ints, Ints]:
        """Return each loan's row and column, or -1 outside the bands. At a shared limit it takes the safer band."""
        rows = (fico[:, None] < [band.low for band in self.fico]).sum(axis=1)
        columns = (ltv_pct[:, None] > [band.high for band in self.ltv]).sum(axis=1)
        has_row = (fico > 0) & (fico <= self.fico[0].high) & (rows < len(self.fico))
        has_column = (ltv_pct > 0) & (ltv_pct >= self.ltv[0].low) & (columns < len(self.ltv))
        return np.where(has_row, rows, -1), np.where(has_column, columns, -1)


def bands_of(fico: list[tuple[float, float]], ltv: list[tuple[float, float]]) -> Bands:
    """Name and order ranges. An open one is taken to be 20 points of score, or 4 of LTV, wide."""
    rows = tuple(_band(*limits, beyond=10) for limits in sorted(fico, reverse=True))
    return Bands(rows, tuple(_band(*limits, beyond=2) for limits in sorted(ltv)))


def _band(low: float, high: float, beyond: float) -> Band:
    if low == -inf:
        return Band(f"<={high:g}", low, high, round(high) - beyond)
    if high == inf:
        return Band(f">={low:g}" if low % 1 == 0 else f">{low // 1:g}", low, high, round(low) + beyond)
    return Band(f"{low:g}-{high:g}", low, high, (low + high) / 2)


USUAL_BANDS = bands_of(
    [(low, above - 1) for low, above in pairwise((-inf, *range(640, 781, 20), inf))],
    [(below + 0.01, high) for below, high in pairwise((-inf, 30, 60, 70, 75, 80, 85, 90, 95, inf))],
)
"""Those of the agencies' grids since May 2023."""
