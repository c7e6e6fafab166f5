"""Rolls a deal's pool through months that have passed but are not reported, for an estimate of how it stands."""

from surveil.core.phrases import Phrase
from surveil.economy.history import coverage_notes, history_of
from surveil.economy.path import realised_path
from surveil.models.along_economy import months_back
from surveil.models.interface import Advanced
from surveil.models.transition.groups import filled_notes
from surveil.models.transition.opening import opening_of
from surveil.models.transition.roll import lateness_of
from surveil.models.transition.settle import collections_of
from surveil.models.transition.survivors import rolled_on
from surveil.start import Start
from surveil.terms.scenario.transition import TransitionModel


def advance(start: Start, months: int, prepayment_multiple: float) -> Advanced:
    """Roll the pool along the realised economy with the shipped parameters, and return what is left of it."""
    settings, history = TransitionModel(prepayment_multiple=prepayment_multiple), history_of(start.series)
    borrowers, places, opening_notes = opening_of(start, settings)
    path = realised_path(history, start.month, months_back(borrowers), months)
    groups, rolled, survivors = rolled_on(borrowers, path, places, settings, lateness_of(start.deal))
    # What a description lacks is among its deal's assumed terms, so only a tape's gaps are named.
    filled = filled_notes(borrowers) if borrowers.facts else []
    notes = (
        *(note._replace(text=Phrase("Where the roll begins: ", note.text)) for note in opening_notes),
        *coverage_notes(history, path.first_month, start.month + months - 1),
        *history.notes,
        *(note._replace(deal=start.deal.name) for note in filled),
    )
    collections = collections_of(groups, rolled.totals, rolled.detail, start.state.pool_balance)
    return Advanced(collections, survivors.live(), notes)
