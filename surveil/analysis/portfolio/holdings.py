"""What an investor holds."""

from datetime import date
from math import nan
from typing import NamedTuple


class Holding(NamedTuple):
    """A position in one sold class of a deal, under their proper names."""

    deal: str
    tranche: str
    face: float
    """Original face, in dollars."""
    price: float
    """The clean price per 100 of current face; NaN if none was given."""
    holding: int
    """Its number among the rows of its table, from 1. The same class may be held twice."""
    place: str
    """Where its table has it, as a fault would begin: "book.csv:7: "."""
    factor: float = nan
    """The holder's own figure for current face over original face; NaN if none was given."""
    factor_date: date | None = None
    """The day of that factor. With none, it is today's."""
    purchase_date: date | None = None
    purchase_price: float = nan
    """The clean price paid, per 100 of the face then current; NaN if none was given."""
