"""A holder's factors beside what is reported, which always stands."""

from collections import defaultdict
from contextlib import suppress

import numpy as np

from surveil.analysis.surveillance.bases import ByPayment
from surveil.analysis.surveillance.current import factor_in
from surveil.analysis.surveillance.held.classes import HeldClasses
from surveil.analysis.surveillance.held.factor import HeldFactor, ImpossibleFactorError, when
from surveil.analysis.surveillance.held.notes import (
    Earlier,
    Reasons,
    agreement_notes,
    differing,
    earlier_month,
    is_loss_implausible,
)
from surveil.analysis.surveillance.reported_classes import Stack
from surveil.core.notes import FACTOR_DOUBT, Note
from surveil.core.units import scaled
from surveil.start import Start
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import ReportedClass, Reports

_FAR = 0.005
"""Of the classes below the top one: about half of what an ordinary month repays."""


def class_figures(deal: Deal, reports: Reports) -> dict[int, list[ReportedClass]]:
    """Return each payment's reported balances and factors, whether they came in a table or in a state."""
    found = ByPayment(deal, reports)
    figures = dict(found.classes)
    for payment, state in found.states.items():
        figures[payment] = [
            *(ReportedClass(state.month, name, scaled(each, 100)) for name, each in state.balances.items()),
            *(ReportedClass(state.month, name, factor=each) for name, each in state.factors.items()),
        ]
    return figures


def reported_factors(deal: Deal, figures: dict[int, list[ReportedClass]]) -> Earlier:
    """Return each sold class's factor in the months that report it. A balance is taken to be net of no tender."""
    factors: dict[str, dict[int, float]] = defaultdict(dict)
    faces = {layer.name: 100 * layer.note_balance for layer in deal.classes}
    for payment, rows in figures.items():
        for row in rows:
            if parts := deal.offered.get(row.tranche):
                by_balance = (row.balance or 0) / sum(faces[part] for part in parts)
                factors[row.tranche][payment] = by_balance if row.factor is None else row.factor
    return factors


def reported_classes(start: Start, figures: dict[int, list[ReportedClass]]) -> list[HeldFactor]:
    """Return the factors of the sold classes whose balances at a start are reported, and not only computed."""
    deal, payment = start.deal, start.state.payments_made
    names = {row.tranche for row in figures.get(payment, [])}
    layers = {layer for name in names for layer in deal.layers_of(name)}
    layers |= {tranche.layer for tranche in deal.tranches if tranche.name in names}
    return [
        HeldFactor(name, factor_in(deal, start.state.balance, name), payment)
        for name in deal.offered
        if layers.issuperset(deal.layers_of(name))
    ]


def on_reported(
    start: Start, held: list[HeldFactor], figures: dict[int, list[ReportedClass]]
) -> tuple[Start, list[Note]]:
    """Put a holder's factors on a reported month, as far as its classes are only the waterfall's own work."""
    deal, stated = start.deal, reported_classes(start, figures)
    earlier, names = reported_factors(deal, figures), {each.tranche for each in stated}
    # A factor that only rounds the start's is passed over, since it could tip a test that is on its threshold.
    moved = differing(start, held)
    free = [each for each in held if each.tranche not in names]
    agreed, notes = start, []
    if set(free) & set(moved):
        HeldClasses(start, free)  # Factors that contradict each other are refused, whatever is reported.
        with suppress(ImpossibleFactorError):
            parts = [each for each in stated if len(deal.offered[each.tranche]) == 1]
            classes = HeldClasses(start, [*free, *parts])
            changed = classes.put_on(start)
            if _keeps_the_reports(start, changed, figures.get(start.state.payments_made, [])):
                stale = [earlier_month(deal, each, earlier) for each in moved if each in free]
                notes = agreement_notes(
                    start, changed, classes, Reasons(doubts=_doubts(start, changed, stale))
                )
                agreed, moved = changed, [each for each in moved if each not in free]
    for each in moved:
        text = (
            f"WARNING: {deal.name}'s report of {when(deal, each.payment)} puts {each.tranche}'s factor at "
            f"{factor_in(deal, start.state.balance, each.tranche):.9g}, which is used, and not the holder's "
            f"{each.factor:.9g}. {earlier_month(deal, each, earlier)}"
        )
        notes.append(Note(FACTOR_DOUBT, text.strip(), deal.name))
    return agreed, notes


def _keeps_the_reports(start: Start, changed: Start, rows: list[ReportedClass]) -> bool:
    """Whether the month's class figures still hold, and its losses nearly, unless they were only estimated."""
    before, after = (Stack(start.deal, each.state, losses_known=True) for each in (start, changed))
    if any(before.agrees(row) and not after.agrees(row) for row in rows):
        return False
    return start.estimated or not is_loss_implausible(start, changed)


def _doubts(start: Start, changed: Start, stale: list[str]) -> tuple[str, ...]:
    """With the pool known, the waterfall should have come near. A miss is a sign of a wrong factor or wrong terms."""
    moved = np.abs(changed.state.balance - start.state.balance)[1:].sum()
    is_far = not start.estimated and moved > _FAR * start.state.balance[1:].sum()
    far = "The reported pool does not lead there on the deal's terms; check the factor and its date."
    return tuple(filter(None, [far if is_far else "", *stale]))
