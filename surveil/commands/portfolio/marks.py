"""Gives the model's price to the lines of a book that have no price of their own."""

from collections.abc import Sequence
from math import isnan
from typing import NamedTuple

from surveil.analysis.portfolio.outlook import current_face
from surveil.analysis.portfolio.worth import carried_to
from surveil.analysis.pricing.monte_carlo import price_deal
from surveil.commands.portfolio.opening import OpenedBook
from surveil.commands.pricing.price_terms import deal_terms, usual_scenario
from surveil.commands.shared.starts import LeftOut
from surveil.core.notes import Note
from surveil.core.phrases import with_and
from surveil.core.progress import Progress, staged
from surveil.core.remarks import unheard
from surveil.core.workers import workers
from surveil.models.registry import DEFAULT_FOR_PRICING
from surveil.terms.scenario.pricing import Pricing

MARK_PATHS = 500
"""Enough to bring the sampling error well under the error of the fit to market margins."""
_CAUTIONS = {
    "market-unfitted": "is not fitted to margins at issue, so it allows nothing for liquidity and is too high",
    "market-stale": "rests on margins at issue that are long past, so it may be stale",
    "market-reinsurance": "takes the liquidity spread of bonds at its place in the stack",
}


class Marks(NamedTuple):
    """Clean model prices per 100 by deal and class, and why any deal has none."""

    prices: dict[tuple[str, str], float]
    faults: dict[str, str]
    cautions: list[Note]
    """Why a deal's prices are less sure than usual."""


def model_prices(opened: OpenedBook, progress: Progress | None = None) -> Marks:
    """Price, as `price` does by default, each deal of which the book holds some balance with no price."""
    book = opened.portfolio
    unpriced = [
        holding.deal
        for holding in book.held
        if isnan(holding.price) and current_face(book.starts[holding.deal], holding)
    ]
    prices, left_out, cautions = {}, LeftOut(), []
    scenario, pricing = usual_scenario(DEFAULT_FOR_PRICING), Pricing(paths=MARK_PATHS, measure="risk-neutral")
    with workers() as run, unheard():
        for name, advance in staged(list(dict.fromkeys(unpriced)), progress):
            with left_out.on_fault(name):
                start = book.starts[name]
                changes, liquidity, notes = deal_terms(start, scenario, "optimal", pricing, None, run)
                fitted = pricing.replace(**changes)
                figures = price_deal(start, scenario, "optimal", fitted, run, advance, liquidity).figures
                cautions += [note._replace(deal=name) for note in notes if note.kind in _CAUTIONS]
                found = {(each.tranche, each.name): each.value for each in figures}
                for tranche in (tranche for tranche, figure in found if figure == "price"):
                    price, spread_bp = found[tranche, "price"], found[tranche, "liquidity_bp"]
                    prices[name, tranche] = carried_to(
                        start, tranche, price, spread_bp, opened.settlement(name)
                    )
    faults = {name: left_out.cause_of(name) for name in left_out.causes}
    return Marks(prices, faults, cautions)


def caution_notes(cautions: Sequence[Note]) -> list[Note]:
    """Word the cautions of some deals' model prices for a book, each kind once."""
    notes = []
    for kind, text in _CAUTIONS.items():
        if deals := list(dict.fromkeys(str(note.deal) for note in cautions if note.kind == kind)):
            notes.append(Note(kind, f"For {with_and(deals)}, the model's price {text}."))
    return notes
