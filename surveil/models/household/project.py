"""The household model as a collateral model: borrowers and one economy in, one random future out."""

from functools import partial

import numpy as np

from surveil.collateral.borrowers import Borrowers
from surveil.collateral.pool import Defaults
from surveil.core.limits import HOUSEHOLDS
from surveil.core.notes import Note
from surveil.core.units import cents
from surveil.economy.path import EconomyPath
from surveil.models.along_economy import along_economy
from surveil.models.household.engine import Job
from surveil.models.household.macro import macro_of
from surveil.models.household.model import parameters_of, path_collections
from surveil.models.household.sampling import draw_households, filled_notes
from surveil.models.household.searched import as_searched, is_searched, months_since_closing, searched_notes
from surveil.models.interface import Modelled
from surveil.start import Start
from surveil.terms.scenario.curves import at_months
from surveil.terms.scenario.scenario import Scenario

_USUAL_SEVERITY, _USUAL_WEIGHT, _EARLY_MONTHS = 0.25, 5, 60


def project_deal(start: Start, delinquent: int, scenario: Scenario, longest_delay: int) -> Modelled:
    """Follow a deal's pool along the scenario's economy."""
    follow = partial(project, since_closing=months_since_closing(start))
    return along_economy(follow)(start, delinquent, scenario, longest_delay)


def project(
    borrowers: Borrowers, path: EconomyPath, scenario: Scenario, longest_delay: int, since_closing: int = 0
) -> Modelled:
    """Follow one household for each loan to the end of the path, which must reach `months_back` back.

    Only the searched reading heeds `since_closing`, the months for which the loans' deal has run.
    """
    if is_searched(scenario):
        borrowers, path = as_searched(borrowers, path, since_closing)
    parameters = parameters_of(scenario, scenario.parameters)
    count = _loan_count(borrowers)
    households = draw_households(borrowers, count, path, parameters, scenario.seed)
    macro = macro_of(path, parameters, path.now)
    # Numbering the path by its month gives pools that start in different months their own luck.
    number = path.first_month + path.now
    found = path_collections(Job(households, macro, parameters, longest_delay, scenario.seed, number))

    opening, months = int(households.balance.sum()), len(found.scheduled_principal)
    defaulted = np.bincount(found.defaults.month, found.defaults.balance, months)
    performing = opening - np.cumsum(found.scheduled_principal + found.prepaid_principal + defaulted)
    curing = cents(performing * at_months(scenario.delinquency_pct, np.arange(1, months + 1)) / 1e4)
    severity = np.full(longest_delay + 1, _early_severity(found.defaults, max(opening / count, 1)))
    text = "One household stands for each loan, and each default is a random event"
    notes = (
        Note("random-path", f"{text}, from seed {scenario.seed}."),
        *filled_notes(borrowers),
        *lag_notes(scenario),
        *searched_notes(scenario),
    )
    return Modelled(found._replace(curing_balance=curing), severity, notes)


def lag_notes(scenario: Scenario) -> list[Note]:
    """Say how little a lag does under this model, if the scenario gives one."""
    if scenario.lag_months == Scenario(name="default", model=scenario.pool_model).lag_months:
        return []
    text = "Households draw their own delays, so the lag applies only to loans that are late at the start."
    return [Note("own-lag", text)]


def _loan_count(borrowers: Borrowers) -> int:
    """Return how many households to follow. A tape keeps its own loans, even if it was scaled a little."""
    entries, loans = len(borrowers.loan_count), borrowers.loan_count
    count = entries if np.all(np.abs(loans - 1) < 0.1) else round(loans.sum())
    return min(max(count, 1), HOUSEHOLDS)


def _early_severity(defaults: Defaults, loan_size: float) -> float:
    """The first five years' severity. Five loans at 25% are added, to steady it when defaults are few."""
    early = defaults.resolves < _EARLY_MONTHS
    weight = _USUAL_WEIGHT * loan_size
    loss = defaults.loss[early].sum() + _USUAL_SEVERITY * weight
    return float(loss / (defaults.balance[early].sum() + weight))
