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
    raise InputError(phrase(advice, deal=deal.name, missing=missing))


def _nearly_a_state(found: ByPayment, shortfalls: list[Shortfall], last: int) -> list[str]:
    """Say what the latest month with class figures lacks, if as a state it would have made some gap harmless."""
    payment = max((at for at in found.classes if at <= last), default=0)
    lacking = (
        found.lacking(payment) if payment > min(shortfall.payments[0] for shortfall in shortfalls) else []
    )
    if not lacking or payment in found.states:
        return []
    return [f"no whole state for {month_of(found.deal, payment):%Y-%m}, which lacks {' and '.join(lacking)}"]


def unused_notes(found: ByPayment, first: int, last: int, latest: int | None) -> list[Note]:
    """Name the figures that a replay from payment `first` to `last` leaves aside, though they bear on its end.

    `latest` is the last month with a pool balance, or None if an earlier end was asked for.
    """
    deal, texts = found.deal, []
    if latest is not None and (later := sorted(at for at in found.months if at > latest)):
        texts.append(
            f"{deal.name}'s figures for {name_months(deal, later)} are not used, since they give neither the "
            "pool's balance nor both its scheduled and its prepaid principal."
        )
    if first == last and last in found.states:
        stack = Stack(deal, state_from(deal, found.states[last]), losses_known=True)
        if overruled := [row.tranche for row in found.classes.get(last, []) if not stack.agrees(row)]:
            texts.append(
                f"{deal.name}'s state for {month_of(deal, last):%Y-%m} is used, and not the other figures that "
                f"the month's table gives for {', '.join(overruled)}."
            )
    return [Note("not-used", text, deal.name) for text in texts]


def correction_notes(deal: Deal, corrections: list[Correction]) -> list[Note]:
    """Say which classes start from reported figures that the waterfall does not arrive at."""
    if not corrections:
        return []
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
    return [Note(DOES_NOT_TIE, text, deal.name)]
