"""The transition model along one path: a deal's pool under a scenario, or given borrowers through history."""

import numpy as np

from surveil.collateral.borrowers import Borrowers
from surveil.core.notes import Note
from surveil.core.phrases import phrase
from surveil.core.units import cents
from surveil.economy.history import coverage_notes, history_of
from surveil.economy.path import EconomyPath, path_note, scenario_path
from surveil.models.along_economy import months_back
from surveil.models.interface import Modelled
from surveil.models.transition.drivers import drivers_of, starts_in_relief
from surveil.models.transition.groups import filled_notes
from surveil.models.transition.opening import opening_groups
from surveil.models.transition.parameters import parameters_of
from surveil.models.transition.regions import places_of
from surveil.models.transition.roll import lateness_of, mean_risk, roll
from surveil.models.transition.settings import setting_notes, settings_of
from surveil.models.transition.settle import collections_of
from surveil.models.transition.states import Lateness
from surveil.models.transition.survivors import rolled_on
from surveil.start import Start
from surveil.terms.scenario.economy import Economy
from surveil.terms.scenario.scenario import Scenario

_MOST_GROUPS = 120
"""Under a scenario. With 400 the projection takes three times as long, and a crisis loss moves by about 0.5%."""
_NO_SEVERITY = np.zeros(0)
"""The model carries the loans that are late at the start, so the engine needs no loss rate for them."""


def project(start: Start, delinquent: int, scenario: Scenario, longest_delay: int) -> Modelled:
    """Project the whole pool, late loans included, along the scenario's economy."""
    borrowers, settings = start.borrowers, settings_of(scenario)
    history, economy, parameters = (
        history_of(start.series),
        scenario.economy or Economy(),
        parameters_of(settings),
    )
    path = scenario_path(economy, history, start.month, months_back(borrowers), start.months_left)
    groups, start_notes = opening_groups(start, settings, path, _MOST_GROUPS)
    drivers = drivers_of(path, settings, parameters, mean_risk(groups))
    totals, detail, _ = roll(groups, drivers, parameters, lateness_of(start.deal))
    notes = (
        Note("model", f"Model: {scenario.pool_model}. {scenario.description}".strip()),
        path_note(economy, path),
        *_relief_notes(start, economy, path),
        *setting_notes(settings, start.deal),
        *start_notes,
        *coverage_notes(history, path.first_month, start.month - 1),
        *history.notes,
        *filled_notes(borrowers),
    )
    return Modelled(collections_of(groups, totals, detail, start.state.pool_balance), _NO_SEVERITY, notes)


def _relief_notes(start: Start, economy: Economy, path: EconomyPath) -> list[Note]:
    """Warn where a scenario inherits the pandemic's unemployment, which can more than double a loss."""
    if economy.unemployment_pct is not None or not starts_in_relief(path):
        return []
    text = phrase(
        "{deal} starts in the pandemic, and the scenario carries on from its unemployment of {rate:.1%}, without the "
        "relief and the recovery that followed. For a milder view, use a scenario that states the rate, or a later "
        "start.",
        deal=start.deal.name,
        rate=float(path.unemployment[path.now]),
    )
    return [Note("pandemic-start", text, start.deal.name)]


def follow(borrowers: Borrowers, path: EconomyPath, scenario: Scenario, longest_delay: int) -> Modelled:
    """Roll borrowers, all current at first, along a path of realised history, and their own states' house prices."""
    realised = rolled_on(borrowers, path, places_of(path.states), settings_of(scenario), Lateness())
    groups, (totals, detail, _) = realised.groups, realised.rolled
    opening = int(cents(borrowers.loans.balance.sum()))
    return Modelled(collections_of(groups, totals, detail, opening), _NO_SEVERITY)
