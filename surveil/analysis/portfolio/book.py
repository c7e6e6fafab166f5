"""A book of holdings, with every deal standing on one day."""

from collections.abc import Mapping
from datetime import date
from math import isclose, nan
from typing import NamedTuple

from surveil.analysis.portfolio.holdings import Holding
from surveil.core.notes import Note
from surveil.start import Start
from surveil.waterfall.money import NOTE

_ROUNDING = 1e-6
"""A class and its twin share by whole cents, so their factors can differ by a trifle without any tender."""


class Unvalued(NamedTuple):
    """A line of the holdings that cannot be valued, with as much of it as is known."""

    holding: int
    """Its number among the rows of its table, from 1."""
    cause: str
    deal: str | None = None
    tranche: str | None = None
    face: float = nan


class Portfolio(NamedTuple):
    """The lines that can be valued, where each of their deals stands, and the lines that cannot."""

    day: date
    held: list[Holding]
    starts: Mapping[str, Start]
    unvalued: list[Unvalued]
    notes: list[Note]

    def lines_of(self, deal: str) -> list[Holding]:
        return [holding for holding in self.held if holding.deal == deal]

    def without(self, deal: str, cause: str) -> "Portfolio":
        """Return the book with one deal's lines among the unvalued."""
        return self.without_lines({each.holding: cause for each in self.lines_of(deal)})

    def without_lines(self, causes: Mapping[int, str]) -> "Portfolio":
        """Return the book with some lines, given by number, among the unvalued. A deal with none left has no start."""
        held = [each for each in self.held if each.holding not in causes]
        aside = [set_aside(each, causes[each.holding]) for each in self.held if each.holding in causes]
        deals = {each.deal for each in held}
        return self._replace(
            held=held,
            starts={name: start for name, start in self.starts.items() if name in deals},
            unvalued=sorted([*self.unvalued, *aside]),
        )


def set_aside(holding: Holding, cause: str) -> Unvalued:
    """Return a holding as unvalued. Its cause begins with its place in the holdings, said once."""
    cause = cause if cause.startswith(holding.place) else holding.place + cause
    return Unvalued(holding.holding, cause, holding.deal, holding.tranche, holding.face)


def shares(start: Start, holding: Holding) -> dict[str, float]:
    """Return the fraction that a holding owns of each class of the ledger: one, or an exchangeable's parts.

    That is its face over the class's size at closing, and more once a tender has retired other holders' notes.
    """
    deal, state = start.deal, start.state
    layers = deal.layers_of(holding.tranche)
    at_closing = holding.face / sum(deal.classes[layer].note_balance for layer in layers)
    owned = {}
    for layer in layers:
        # A write-down is counted back in, since a class with no balance may yet be written up.
        claims, terms = state.balance[layer] + state.unrecovered_writedown[layer], deal.classes[layer]
        sold_then = terms.balances_cents[NOTE] / terms.size_cents
        untendered = float(claims[NOTE] / claims.sum() / sold_then) if claims[NOTE] else 1.0
        owned[terms.name] = at_closing / (1.0 if isclose(untendered, 1, rel_tol=_ROUNDING) else untendered)
    return owned


def is_tendered_away(start: Start, holding: Holding) -> bool:
    """Whether the issuer has bought back every note of a class that would otherwise be outstanding."""
    balances = start.state.balance[start.deal.layers_of(holding.tranche)]
    return bool(balances.sum() > 100 and not balances[:, NOTE].any())
