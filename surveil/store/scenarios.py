"""Stores scenarios: those that a user loads, which are listed, and those that runs record."""

from sqlalchemy import Connection, select

from surveil.store.tables import scenarios
from surveil.store.versions import Saved, add_version, find_same, is_latest
from surveil.terms.scenario.models import FALLBACK_WITH_ECONOMY
from surveil.terms.scenario.scenario import Scenario


def save_scenario(connection: Connection, scenario: Scenario) -> Saved:
    """Store a scenario so that it can be asked for by name, unless its latest version is the same.

    A file that an earlier release loaded is the same still, and keeps the model that it was given then.
    """
    latest = is_latest(scenarios, scenarios.c.listed)
    same = find_same(connection, scenarios, scenario, latest)
    if not same and scenario.unnamed_model:
        first = _as_first_stored(scenario)
        # That release ended the description of a Federal Reserve table with one sentence more.
        said = connection.scalar(
            select(scenarios.c.description).where(latest, scenarios.c.name == first.name)
        )
        if said and first.description and said.startswith(first.description):
            first = first.replace(description=said)
        same = find_same(connection, scenarios, first, latest)
    return same or add_version(connection, scenarios, scenario, listed=True)


def record_scenario(connection: Connection, scenario: Scenario) -> Saved:
    """Store the scenario of a run, without changing what its name means to later commands."""
    same = find_same(connection, scenarios, scenario)
    if not same and scenario.economy and scenario.model == FALLBACK_WITH_ECONOMY:
        same = find_same(connection, scenarios, _as_first_stored(scenario))
    return same or add_version(connection, scenarios, scenario, listed=False)


def _as_first_stored(scenario: Scenario) -> Scenario:
    """Return a scenario with an economy as release 0.1.0 stored it: for the fallback model, but without its name."""
    return scenario.replace(**scenario.changes_for(FALLBACK_WITH_ECONOMY) | {"model": None})


def listed_scenarios(connection: Connection) -> dict[str, tuple[int, int]]:
    """Return the id and version of each loaded scenario's latest version, by name."""
    query = select(*scenarios.c["name", "id", "version"]).where(is_latest(scenarios, scenarios.c.listed))
    return {row.name: (row.id, row.version) for row in connection.execute(query)}


def scenario_by_id(connection: Connection, scenario_id: int) -> Scenario:
    """Return one stored version, whether or not it is listed."""
    query = select(scenarios.c.document).where(scenarios.c.id == scenario_id)
    return Scenario.model_validate(connection.scalar(query))
