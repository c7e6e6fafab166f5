"""What one projection means for a class, and for a holding of it."""

from datetime import date
from typing import NamedTuple

import numpy as np

from surveil.analysis.portfolio.holdings import Holding
from surveil.analysis.pricing.book import book_of
from surveil.analysis.pricing.calls import flows_if_called, next_call
from surveil.analysis.pricing.valuation import Quote, valuation_row
from surveil.analysis.surveillance.current import factor_in
from surveil.engine.projection.plan import Plan
from surveil.start import Start
from surveil.waterfall.ledger import Ledger
from surveil.waterfall.money import NOTE
from surveil.waterfall.writedowns import first_material


class ClassOutlook(NamedTuple):
    """A class's fate in one projection. A figure that does not apply is None; the last six are a holding's."""

    tranche: str | None = None
    months_to_writedown: int | None = None
    """Counted from the start, so that 1 is the next payment."""
    months_to_material_writedown: int | None = None
    writedown_pct: float | None = None
    """Net of write-ups, in percent of the class's balance at the start."""
    current_face: float | None = None
    loss: float | None = None
    market_value: float | None = None
    yield_pct: float | None = None
    """At the holding's price, for settlement on the day that the next payment's interest begins to accrue."""
    call_date: date | None = None
    """Of a call that the projection does not exercise, and that would cut the class short."""
    call_yield_pct: float | None = None


class Damage(NamedTuple):
    """What a sold class has already lost, net of write-ups, in percent of its original balance."""

    tranche: str
    lost_pct: float


def damage_of(start: Start, holding: Holding | None) -> Damage | None:
    """Look at the class held or, with no holding, at the highest of the sold classes that have lost the most."""
    names = [holding.tranche] if holding else [layer.name for layer in start.deal.classes if layer.sold]
    lost = [
        Damage(name, 100 * factor_in(start.deal, start.state.unrecovered_writedown, name)) for name in names
    ]
    return max(lost, key=lambda damage: damage.lost_pct, default=None)


def layer_bounds(start: Start) -> list[tuple[float, float]]:
    """Return the further loss that reaches each layer, and that ends it, as fractions of the cut-off balance."""
    sizes, cutoff = start.state.balance.sum(axis=1), 100 * start.deal.cutoff_balance
    # Overcollateralization lies under the classes, and together they make up the pool.
    tops = start.state.pool_balance - sizes.cumsum() + sizes
    return list(zip(((tops - sizes) / cutoff).tolist(), (tops / cutoff).tolist(), strict=True))


def current_face(start: Start, holding: Holding) -> float:
    """Return a holding's original face times its class's factor, in dollars."""
    return holding.face * factor_in(start.deal, start.state.balance, holding.tranche)


def class_outlook(planned: Plan, ledger: Ledger, holding: Holding | None) -> ClassOutlook:
    """Follow the class held or, with no holding, the lowest sold class still outstanding. Money is in dollars."""
    deal, balance = planned.start.deal, planned.start.state.balance
    outstanding = [layer.name for layer, parts in zip(deal.classes, balance, strict=True) if parts[NOTE]]
    if holding is None and not outstanding:
        return ClassOutlook()
    name = holding.tranche if holding else outstanding[-1]
    book = book_of(planned, ledger)
    flows = book.flows(deal.offered[name])
    opening, lost = flows.opening[0], flows.writedown.sum() - flows.writeup.sum()
    first_writedown = np.flatnonzero(flows.writedown)[0] + 1 if flows.writedown.any() else None
    material = first_material(flows.writedown - flows.writeup, opening)
    outlook = ClassOutlook(
        name,
        first_writedown,
        None if material is None else material + 1,
        100 * lost / opening if opening else None,
    )
    if holding is None:
        return outlook

    current = current_face(planned.start, holding)
    loss = current * lost / opening if opening else 0.0
    outlook = outlook._replace(current_face=round(current, 2), loss=round(loss, 2))
    if not opening or np.isnan(holding.price):
        return outlook
    settle, quote = flows.accrual_start[0].item(), Quote("price", holding.price)
    outlook = outlook._replace(
        market_value=round(current * holding.price / 100, 2),
        yield_pct=valuation_row(deal, flows, settle, quote)["yield_pct"],
    )
    if (call := next_call(deal, book, settle)) and (shortened := flows_if_called(flows, call)):
        to_call = valuation_row(deal, shortened, settle, quote)
        outlook = outlook._replace(call_date=call.day, call_yield_pct=to_call["yield_pct"])
    return outlook
