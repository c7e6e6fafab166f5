"""A scenario's settings for the model, and what a reader must be told of them."""

from surveil.core.notes import MODEL_SETTINGS, Note
from surveil.models.transition.roll import lateness_of
from surveil.start import longest_delay
from surveil.terms.deal.deal import Deal
from surveil.terms.scenario.curves import describe
from surveil.terms.scenario.scenario import Scenario
from surveil.terms.scenario.transition import TransitionModel


def settings_of(scenario: Scenario) -> TransitionModel:
    """Return the scenario's settings, or the defaults."""
    return scenario.transition or TransitionModel()


def setting_notes(settings: TransitionModel, deal: Deal) -> list[Note]:
    """Say how the model departs from the shipped one, and how it reads a fixed-severity deal."""
    multiples = {
        "the chance of falling late": settings.defaults_multiple,
        "prepayments": settings.prepayment_multiple,
        "severity": settings.severity_multiple,
    }
    changes = [f"{word} times {describe(curve)}" for word, curve in multiples.items() if curve != 1]
    if settings.workouts == "today":
        changes.append("workouts stay as gentle as today's in a crash, which no crash has shown")
    if wave := settings.forbearance:
        changes.append(
            f"{wave.share_pct:g}% of the pool is late in forbearance from month {wave.first_month}"
        )
    if own := settings.coefficients and settings.coefficients.model_dump(exclude_none=True):
        changes.append(f"{len(own)} of the parameters {'is' if len(own) == 1 else 'are'} the scenario's own")
    notes = [Note(MODEL_SETTINGS, f"Changes to the model: {'; '.join(changes)}.")] if changes else []
    if deal.losses.tiers:
        stated = longest_delay(deal)
        days = 30 * lateness_of(deal).event
        if settings.forbearance:
            text = f"Loans in forbearance count as credit events at {days} days late, with no grace period."
            notes.append(Note("forborne-events", text, deal.name))
        if days != 30 * stated:
            text = f"Credit events are at {days} days late, the nearest that the model has to {30 * stated}."
            notes.append(Note("event-days", text, deal.name))
    return notes
