"""Gathers the factors that a holder's lines give for one deal."""

from collections.abc import Sequence
from datetime import date
from math import isnan

from surveil.analysis.portfolio.holdings import Holding
from surveil.analysis.surveillance.held.factor import are_alike, factor_key, refused
from surveil.terms.deal.reported import last_place


def key_of(holding: Holding, today: date) -> str | None:
    """Return the key of a holding's factor among `factors_held`, or None if it has no factor."""
    return None if isnan(holding.factor) else factor_key(holding.tranche, holding.factor_date, today)


def factors_held(holdings: Sequence[Holding], today: date) -> dict[str, float]:
    """Return the factors of one deal's holdings, keyed by class and date, as a start takes them and a run stores them.

    An undated factor is that of `today`. Of lines that round one factor differently, the most exact counts.
    """
    chosen: dict[str, Holding] = {}
    for holding in holdings:
        if key := key_of(holding, today):
            other = chosen.setdefault(key, holding)
            if not are_alike(other.factor, holding.factor):
                both = " and ".join(f"{x.factor:.9g} at {x.place.rstrip(': ')}" for x in (other, holding))
                advice = "correct one, or give each its factor_date"
                raise refused(f"{holding.deal} {holding.tranche} has a factor of {both}; {advice}", [key])
            chosen[key] = min(other, holding, key=lambda each: (last_place(each.factor, least=0), -each.face))
    return {key: holding.factor for key, holding in chosen.items()}
