"""Puts in words what a deal's reports lack, what of them was not used, and where they overruled the waterfall."""

from surveil.analysis.surveillance.bases import ByPayment
from surveil.analysis.surveillance.reported_classes import Stack
from surveil.analysis.surveillance.reported_flows import Shortfall
from surveil.analysis.surveillance.reported_replay import Correction
from surveil.analysis.surveillance.reported_state import state_from
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.phrases import phrase
from surveil.core.units import dollars
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import month_of, name_months

DOES_NOT_TIE = "does-not-tie"


def estimates_of(found: ByPayment, shortfalls: list[Shortfall], last: int, estimate: bool) -> list[str]:
    """Say how each shortfall was filled, in words that follow "the deal has". Without `estimate`, refuse them."""
    if not shortfalls:
        return []
    deal, nearly = found.deal, _nearly_a_state(found, shortfalls, last)
    if estimate:
        return [f"{shortfall.named(deal)} ({shortfall.remedy})" for shortfall in shortfalls] + nearly
    missing = ", and ".join([*(shortfall.named(deal) for shortfall in shortfalls), *nearly])
    advice = "{deal} has {missing}. Load them, load a later month's state, or give {@estimate}."
    if last in found.whole:  # Only a tie-out goes back past a state.
        advice = "{deal} has {missing}. Load them, or give {@estimate}."
    raise InputError(phrase(advice, deal=deal.name, missing=missing))


def _nearly_a_state(found: ByPayment, shortfalls: list[Shortfall], last: int) -> list[str]:
    """Say what the latest month with class figures lacks, if as a state it would have made some gap harmless."""
    payment = max((at for at in found.classes if at <= last), default=0)
    lacking = (
        found.lacking(payment) if payment > min(shortfall.payments[0] for shortfall in shortfalls) else []
    )
    if not lacking or payment in found.states:
        return []
    month = month_of(found.deal, payment)
    return [f"too little to start afresh from {month:%Y-%m}, which lacks {' and '.join(lacking)}"]


def unused_notes(found: ByPayment, latest: int) -> list[Note]:
    """Name the months after payment `latest`, the last that says where the pool's balance went."""
    if not (later := sorted(at for at in found.months if at > latest)):
        return []
    text = (
        f"{found.deal.name}'s figures for {name_months(found.deal, later)} are not used, since they give neither "
        "the pool's balance nor both its scheduled and its prepaid principal."
    )
    return [Note("not-used", text, found.deal.name)]


def overruled_notes(found: ByPayment, payment: int) -> tuple[Note, ...]:
    """Name the classes whose figures in a table differ from those of the state that is loaded for the same month."""
    if payment not in found.states:
        return ()
    deal = found.deal
    stack = Stack(deal, state_from(deal, found.states[payment]), losses_known=True)
    overruled = ", ".join(row.tranche for row in found.classes.get(payment, []) if not stack.agrees(row))
    text = (
        f"{deal.name}'s state for {month_of(deal, payment):%Y-%m} is used, and not the other figures that the "
        f"month's table gives for {overruled}."
    )
    return (Note("overruled", text, deal.name),) if overruled else ()


def correction_notes(deal: Deal, corrections: list[Correction]) -> tuple[Note, ...]:
    """Say which classes start from reported figures that the waterfall does not arrive at."""
    if not corrections:
        return ()
    moved = dollars(sum(each.to_top_class for each in corrections))
    text = phrase(
        "{deal} follows its reported class figures, and those of {classes} for {months} differ from what the "
        "waterfall gives. {top}, which is retained, takes the difference ({moved:+,.0f} dollars); see {@tie_out()}.",
        deal=deal.name,
        classes=", ".join(dict.fromkeys(name for each in corrections for name in each.classes)),
        months=name_months(deal, [each.payment for each in corrections]),
        top=deal.classes[0].name,
        moved=moved,
    )
    return (Note(DOES_NOT_TIE, text, deal.name),)
