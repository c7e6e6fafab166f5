"""Runs a model of borrowers along a scenario's house prices, unemployment and rates."""

from surveil.collateral.borrowers import Borrowers
from surveil.core.notes import Note
from surveil.economy.history import coverage_notes, history_of
from surveil.economy.path import path_note, scenario_path
from surveil.models.interface import BorrowerModel, Modelled, Projector
from surveil.start import Start
from surveil.terms.scenario.economy import Economy
from surveil.terms.scenario.scenario import Scenario

LOOK_BACK = 36
"""The months before a loan was made for which a model may read the economy."""


def months_back(borrowers: Borrowers) -> int:
    """Return how many months of the past an economy's path must hold for these borrowers."""
    return int(borrowers.loans.age.max()) + LOOK_BACK


def along_economy(follow: BorrowerModel) -> Projector:
    """Turn a model of borrowers on a given path into one that projects a deal's pool under a scenario."""

    def project(start: Start, delinquent: int, scenario: Scenario, longest_delay: int) -> Modelled:
        borrowers = start.borrowers
        history, economy = history_of(start.series), scenario.economy or Economy()
        # A trace is left of a pool that is all delinquent, so that the model still gives its severity.
        performing = max(start.without(delinquent).loans.balance.sum(), 1e-6)
        borrowers = borrowers.scaled(performing / borrowers.loans.balance.sum())
        path = scenario_path(economy, history, start.month, months_back(borrowers), start.months_left)
        modelled = follow(borrowers, path, scenario, longest_delay)
        about = f"Model: {scenario.pool_model}, {scenario.parameters} parameters. {scenario.description}"
        notes = (
            Note("model", about.strip()),
            path_note(economy, path),
            *coverage_notes(history, path.first_month, start.month - 1),
            *history.notes,
        )
        return modelled._replace(notes=notes + modelled.notes)

    return project
