"""Gathers the factors that a holder's lines give for one deal."""

from collections.abc import Sequence
from datetime import date
from math import isnan

from surveil.analysis.portfolio.holdings import Holding
from surveil.core.errors import InputError


def factors_held(holdings: Sequence[Holding], day: date) -> dict[str, float]:
    """Return the factors of one deal's holdings by class, for a book that stands on `day`."""
    first: dict[str, Holding] = {}
    for holding in holdings:
        if not isnan(holding.factor) and first.setdefault(holding.tranche, holding).factor != holding.factor:
            raise InputError(f"{holding.place}{holding.tranche} has another factor on an earlier line")
    return {name: holding.factor for name, holding in first.items()}
