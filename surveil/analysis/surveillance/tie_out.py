"""Sets a replay of reported months against the reported class balances and factors."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

import numpy as np

from surveil.analysis.surveillance.reported_state import FACTOR_ROUNDING
from surveil.core.notes import Note
from surveil.core.phrases import Phrase, phrase
from surveil.core.units import dollars
from surveil.engine.replay.processes import Outcome
from surveil.start import Start
from surveil.terms.deal.reported import Reports, last_place, month_of, name_months, payment_in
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
            reported, allowed = round(factor * original, 2), max(tolerance, original * last_place(factor, 6))
        else:
            reported, allowed = dollars(figure.balance), tolerance
        gap = round(reported - expected, 2)
        factors = (expected / original, factor or reported / original) if original else (0.0, factor)
        status = "ties" if abs(gap) <= allowed else "differs"
        yield Comparison(deal.name, payment, figure.month, name, expected, reported, gap, *factors, status)


def unchecked_figures(outcome: Outcome, reports: Reports) -> list[int]:
    """Return the payment of each class figure that comes too early for a replay to check."""
    deal, first = outcome.plan.start.deal, outcome.plan.start.state.payments_made
    given = (row for row in reports.classes if row.balance is not None or row.factor is not None)
    return [at for row in given if (at := payment_in(deal, row.month)) <= first]


def unchecked_notes(outcome: Outcome, reports: Reports) -> list[Note]:
    """Name the months whose class figures come too early for a replay to check."""
    deal, first = outcome.plan.start.deal, outcome.plan.start.state.payments_made
    if not (earlier := sorted(set(unchecked_figures(outcome, reports)))):
        return []
    text = (
        f"{deal.name}'s replay begins from its state of {month_of(deal, first):%Y-%m}, so the class figures for "
        f"{name_months(deal, earlier)} are not checked."
    )
    advice = phrase(" An earlier {@as_of} checks the months before a gap.") if earlier[0] < first else ""
    return [Note("not-checked", Phrase(text, advice), deal.name)]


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
