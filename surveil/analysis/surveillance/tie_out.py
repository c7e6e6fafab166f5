"""Sets a replay of reported months against the reported class balances and factors."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from surveil.analysis.surveillance.reported_state import FACTOR_ROUNDING
from surveil.core.units import dollars
from surveil.engine.replay.processes import Outcome
from surveil.start import Start
from surveil.terms.deal.reported import Reports, payment_in
from surveil.waterfall.money import NOTE, RETAINED


class Comparison(NamedTuple):
    """One class after one payment, as reported and as the waterfall expects it. Balances are in dollars."""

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
    """Either "ties" or "differs"."""


def comparisons(outcome: Outcome, reports: Reports, tolerance: float = 1.0) -> Iterator[Comparison]:
    """Compare every reported balance or factor that falls within a replay, by month and from the top down.

    A figure ties within `tolerance` dollars. A factor with no balance beside it also ties to its last place.
    """
    start = outcome.plan.start
    deal, tranches = start.deal, {tranche.name: tranche for tranche in start.deal.tranches}
    rank = {name: tranche.layer for name, tranche in tranches.items()}
    rank |= {name: rank[parts[-1]] for name, parts in deal.offered.items()}
    for figure in sorted(reports.classes, key=lambda row: (row.month, rank.get(row.tranche, 0), row.tranche)):
        name, payment = figure.tranche, payment_in(deal, figure.month)
        row = payment - start.state.payments_made - 1
        if not 0 <= row < len(outcome.ledger.amounts) or (figure.balance is None and figure.factor is None):
            continue
        parts = [tranches[part] for part in deal.offered.get(name, [deal.find_class(name)])]
        closing = outcome.ledger.closing[row]
        expected = dollars(sum(int(closing[part.layer, int(part.retained)]) for part in parts))
        original = sum(part.balance for part in parts) * _untendered(outcome, name, row)
        factor = figure.factor or 0.0
        if figure.balance is None:
            reported, allowed = round(factor * original, 2), max(tolerance, original * _last_place(factor))
        else:
            reported, allowed = dollars(figure.balance), tolerance
        gap = round(reported - expected, 2)
        factors = (expected / original, factor or reported / original) if original else (0.0, factor)
        status = "ties" if abs(gap) <= allowed else "differs"
        yield Comparison(deal.name, payment, figure.month, name, expected, reported, gap, *factors, status)


def _last_place(factor: float) -> float:
    """Return a unit of a factor's last place, counted as the sixth at least and the seventh at most."""
    places = -int(Decimal(repr(factor)).as_tuple().exponent)
    return 1e-6 if places <= 6 else 1e-7


def _untendered(outcome: Outcome, name: str, row: int) -> float:
    """Return the share of a class's original face that tenders have left, which is what its factor is of."""
    if not (layers := outcome.plan.start.deal.layers_of(name)):
        return 1.0
    ledger = outcome.ledger.head(row + 1)
    # A tender is in the ledger as a negative redemption of the twin.
    tendered = -ledger.redemption[:, layers, RETAINED].clip(max=0).sum(axis=1)
    before_tender = ledger.closing[:, layers, NOTE].sum(axis=1) + tendered
    kept_each_month = 1 - tendered / before_tender.clip(min=1)
    return _untendered_at_start(outcome.plan.start, layers) * float(kept_each_month.prod())


def _untendered_at_start(start: Start, layers: list[int]) -> float:
    """A loaded state shows earlier tenders as a class that holds less of its layer than it did at closing."""
    original = np.array([start.deal.classes[layer].balances_cents for layer in layers])
    balance = start.state.balance[layers]
    without_tenders = (balance.sum(axis=1) * (original[:, NOTE] / original.sum(axis=1))).sum()
    held = balance[:, NOTE].sum()
    return float(held / without_tenders) if without_tenders - held > original.sum() * FACTOR_ROUNDING else 1.0
