"""Sets a replay of reported months against the reported class balances and factors."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from surveil.engine.replay.processes import Outcome
from surveil.start import Start
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import Reports, payment_in
from surveil.waterfall.money import NOTE, RETAINED

_ROUNDING = 1e-6
"""The most that a printed factor can be off."""


class Comparison(NamedTuple):
    """One reported class figure beside the waterfall's. Dollars."""

    deal: str
    payment: int
    month: date
    tranche: str
    expected: float
    reported: float
    difference: float
    expected_factor: float
    reported_factor: float
    status: str


def comparisons(
    deal: Deal, reports: Reports, outcome: Outcome | None, tolerance: float = 1.0
) -> Iterator[Comparison]:
    """Compare every reported class figure that falls within a replay, in order of month and rank."""
    if outcome is None:
        return
    tranches = {tranche.name: tranche for tranche in deal.tranches}
    rank = {name: tranche.layer for name, tranche in tranches.items()}
    rank |= {name: rank[parts[-1]] for name, parts in deal.offered.items()}
    for figure in sorted(reports.classes, key=lambda row: (row.month, rank.get(row.tranche, 0), row.tranche)):
        payment = payment_in(deal, figure.month)
        row = payment - outcome.plan.start.state.payments_made - 1
        if not 0 <= row < len(outcome.ledger.amounts) or (figure.balance is None and figure.factor is None):
            continue
        parts = [
            tranches[name] for name in deal.offered.get(figure.tranche, [deal.find_class(figure.tranche)])
        ]
        expected = (
            sum(int(outcome.ledger.closing[row, part.layer, int(part.retained)]) for part in parts) / 100
        )
        original = sum(part.balance for part in parts) * _original_left(deal, outcome, figure.tranche, row)
        allowed, factor = tolerance, figure.factor or 0.0
        if figure.balance is None:
            allowed = max(tolerance, original * _last_place(factor))
        reported = round(factor * original, 2) if figure.balance is None else figure.balance / 100
        gap = round(reported - expected, 2)
        factors = (expected / original, figure.factor or reported / original) if original else (0.0, factor)
        status = "ties" if abs(gap) <= allowed else "differs"
        yield Comparison(
            deal.name, payment, figure.month, figure.tranche, expected, reported, gap, *factors, status
        )


def _last_place(factor: float) -> float:
    """Return a unit of a factor's last place, counted as the sixth at least and the seventh at most."""
    places = -int(Decimal(repr(factor)).as_tuple().exponent)
    return 1e-6 if places <= 6 else 1e-7


def _original_left(deal: Deal, outcome: Outcome, name: str, row: int) -> float:
    """Return the share of a class's original face that tenders have left: a tender does not move a factor."""
    layers = [n for n, layer in enumerate(deal.classes) if layer.name in deal.offered.get(name, ())]
    if not layers:
        return 1.0
    ledger = outcome.ledger.head(row + 1)
    tendered = -ledger.redemption[:, layers, RETAINED].clip(max=0).sum(axis=1)
    before = ledger.closing[:, layers, NOTE].sum(axis=1) + tendered
    return _untendered_at_start(outcome.plan.start, layers) * float(
        (1 - tendered / before.clip(min=1)).prod()
    )


def _untendered_at_start(start: Start, layers: list[int]) -> float:
    """A loaded state shows earlier tenders as a class that holds less of its layer than it did at closing."""
    original = np.array([start.deal.classes[layer].balances_cents for layer in layers])
    balance = start.state.balance[layers]
    untendered = (balance.sum(axis=1) * (original[:, NOTE] / original.sum(axis=1))).sum()
    held = balance[:, NOTE].sum()
    return float(held / untendered) if untendered - held > original.sum() * _ROUNDING else 1.0
