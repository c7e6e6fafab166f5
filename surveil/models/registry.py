"""Runs the collateral model that a scenario names."""

from collections.abc import Callable

import numpy as np

from surveil.economy.history import coverage_notes, history_of
from surveil.economy.path import path_note, scenario_path
from surveil.models import assumed
from surveil.models.household import project as household
from surveil.models.household.model import months_back
from surveil.models.interface import BorrowerModel, Modelled
from surveil.models.logit import project as logit
from surveil.start import Start
from surveil.terms.scenario.curves import at_months
from surveil.terms.scenario.economy import Economy
from surveil.terms.scenario.jump import JumpModel
from surveil.terms.scenario.scenario import ModelName, Scenario

BORROWER_MODELS: dict[ModelName, BorrowerModel] = {"logit": logit.project, "household": household.project}
"""The models that run on borrowers along an economy, and so can be back-tested."""


def project_pool(start: Start, delinquent: int, scenario: Scenario, longest_delay: int) -> Modelled:
    """Project the pool to maturity, leaving out `delinquent` cents of loans that are bound to default."""
    return _MODELS[scenario.pool_model](start, delinquent, scenario, longest_delay)


def _at_assumed_speeds(start: Start, delinquent: int, scenario: Scenario, longest: int) -> Modelled:
    collections = assumed.project(start.without(delinquent).loans, scenario, start.months_left, longest)
    return Modelled(collections, at_months(scenario.severity_pct, np.arange(1, longest + 2)) / 100)


def _along_economy(start: Start, delinquent: int, scenario: Scenario, longest: int) -> Modelled:
    borrowers, history, economy = start.borrowers, history_of(start.series), scenario.economy or Economy()
    # A trace is left of a pool that is all delinquent, so that the model still gives its severity.
    performing = max(start.without(delinquent).loans.balance.sum(), 1e-6)
    borrowers = borrowers.scaled(performing / borrowers.loans.balance.sum())
    path = scenario_path(economy, history, start.month, months_back(borrowers), start.months_left)
    modelled = BORROWER_MODELS[scenario.pool_model](borrowers, path, scenario, longest)
    notes = (
        f"Model: {scenario.pool_model}, {scenario.parameters} parameters. {scenario.description}".strip(),
        path_note(economy, path),
        *coverage_notes(history, path.first_month, start.month - 1),
        *history.notes,
    )
    return modelled._replace(notes=notes + modelled.notes)


def _with_jumps(start: Start, delinquent: int, scenario: Scenario, longest: int) -> Modelled:
    from surveil.models.jump import paths as jump

    model, months = scenario.jump or JumpModel(), start.months_left
    pool = jump.jump_pool(
        start.without(delinquent).loans, model, months, min(jump.loss_lag(scenario), longest)
    )
    shocks = np.random.default_rng(scenario.seed).standard_normal((1, months, jump.SHOCKS))
    note = f"Model: jump. This is one random path, from seed {scenario.seed}; `surveil price` runs thousands."
    return Modelled(
        jump.path_collections(pool, shocks), np.full(longest + 1, 1 - pool.recovery.start), (note,)
    )


_MODELS: dict[ModelName, Callable[[Start, int, Scenario, int], Modelled]] = {
    "assumed": _at_assumed_speeds,
    "logit": _along_economy,
    "household": _along_economy,
    "jump": _with_jumps,
}
