"""Sets a replay of reported months against the reported class balances and factors."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from surveil.replay.processes import Outcome
from surveil.terms.deal import Deal
from surveil.terms.reported import Reports, payment_in
from surveil.waterfall.money import NOTE, RETAINED

_FACTOR_PLACES = range(6, 8)
"""A factor ties if it agrees to its own last place, counted as the sixth at least and the seventh at most."""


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


def differences(
    deal: Deal, reports: Reports, outcome: Outcome | None, tolerance: float = 1.0
) -> Iterator[Comparison]:
    """Compare every reported class figure that falls within a replay, in order of month and rank."""
    if outcome is None:
        return
    tranches = {tranche.name: tranche for tranche in deal.tranches}
    rank = {
        name: tranches[parts[-1]].layer
        for name, parts in ({n: (n,) for n in tranches} | deal.offered).items()
    }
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
        original = _original_left(deal, reports, outcome, figure.tranche, row) * sum(
            part.balance for part in parts
        )
        allowed, factor = tolerance, figure.factor or 0.0
        if figure.balance is None:
            places = -int(Decimal(repr(factor)).as_tuple().exponent)
            allowed = max(
                tolerance, original * 10.0 ** -min(max(places, _FACTOR_PLACES[0]), _FACTOR_PLACES[-1])
            )
        reported = round(factor * original, 2) if figure.balance is None else figure.balance / 100
        gap = round(reported - expected, 2)
        factors = (expected / original, figure.factor or reported / original) if original else (0.0, factor)
        status = "ties" if abs(gap) <= allowed else "differs"
        yield Comparison(
            deal.name, payment, figure.month, figure.tranche, expected, reported, gap, *factors, status
        )


def _original_left(deal: Deal, reports: Reports, outcome: Outcome, name: str, row: int) -> float:
    """Return the share of a class's original face that tenders have left: a tender does not move a factor."""
    layers = [n for n, layer in enumerate(deal.classes) if layer.name in deal.offered.get(name, ())]
    if not layers or not any(figure.tendered for figure in reports.classes):
        return 1.0
    ledger = outcome.ledger.head(row + 1)
    tendered = -ledger.redemption[:, layers, RETAINED].clip(max=0).sum(axis=1)
    before = ledger.closing[:, layers, NOTE].sum(axis=1) + tendered
    return float((1 - tendered / before.clip(min=1)).prod())
