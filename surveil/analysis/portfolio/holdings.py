"""What an investor holds."""

from typing import NamedTuple


class Holding(NamedTuple):
    """Original face in dollars, and a clean price per 100 of current face, or NaN."""

    deal: str
    tranche: str
    face: float
    price: float
