"""What one projection means for a watched deal or holding. Months count from its start: 1 is the next payment."""

from typing import Any

import numpy as np

from surveil.analysis.portfolio.holdings import Holding
from surveil.analysis.pricing.book import book_of
from surveil.analysis.pricing.valuation import Quote, value_note
from surveil.engine.projection.plan import Plan
from surveil.terms.deal.rules import TEST_NAMES
from surveil.waterfall.ledger import BREACHED, Ledger
from surveil.waterfall.money import NOTE

Row = dict[str, Any]

_LASTING = 6
"""Payments in a row that make a breach a lasting one."""


def first_breaches(ledger: Ledger) -> Row:
    """A test that sits on its threshold fails for a month at the smallest loss, so also find one that lasts."""
    breached = ledger.test_status == BREACHED
    padded = np.pad(breached, ((0, _LASTING), (0, 0)))
    lasting = np.all([padded[ahead : ahead + len(breached)] for ahead in range(_LASTING)], axis=0)
    row: Row = {}
    for when, which, found in (
        ("months_to_breach", "first_breach", breached),
        ("months_to_lasting_breach", "lasting_breach", lasting),
    ):
        months, tests = np.nonzero(found)
        if len(months):
            row |= {when: months[0] + 1, which: TEST_NAMES[tests[0]]}
    return row


def class_outlook(planned: Plan, ledger: Ledger, holding: Holding | None) -> Row:
    """Return the write-down of the class held, or else of the lowest sold class outstanding."""
    deal, book = planned.start.deal, book_of(planned, ledger)
    sold = [layer.name for n, layer in enumerate(deal.classes) if planned.start.state.balance[n, NOTE]]
    if holding is None and not sold:
        return {}
    name = holding.tranche if holding else sold[-1]
    flows = book.flows(deal.offered[name])
    opening, lost = flows.opening[0], flows.writedown.sum() - flows.writeup.sum()
    row: Row = {"tranche": name}
    if flows.writedown.any():
        row["months_to_writedown"] = np.flatnonzero(flows.writedown)[0] + 1
    if opening:
        row["writedown_pct"] = 100 * lost / opening
    if holding is None:
        return row

    current = holding.face * _factor(planned, name)
    row |= {"current_face": round(current, 2), "loss": round(current * lost / opening, 2) if opening else 0.0}
    if opening and holding.price > 0:
        settle, quote = flows.accrual_start[0].item(), Quote("price", holding.price)
        row["market_value"] = round(current * holding.price / 100, 2)
        row["yield_pct"] = 100 * value_note(flows, settle, quote, bool(deal.index.day_count)).bond_yield
    return row


def _factor(planned: Plan, name: str) -> float:
    """Return a class's factor at the start. It is its layer's, since a tender only moves notes to the twin."""
    deal, balance = planned.start.deal, planned.start.state.balance
    parts = [(n, layer) for n, layer in enumerate(deal.classes) if layer.name in deal.offered[name]]
    factors = [balance[n].sum() / layer.size_cents for n, layer in parts]
    return float(np.average(factors, weights=[layer.note_balance for _, layer in parts]))
