"""Builds the scenarios that run across a quote's table, from names and lists of speeds."""

from collections.abc import Sequence
from itertools import product
from typing import Any, NamedTuple, cast

from surveil.commands.shared.assumed_fields import FIELDS, in_words
from surveil.commands.shared.inputs import Reading, TableInput, told_apart
from surveil.commands.shared.scenarios import (
    Assumptions,
    ScenarioInput,
    assumed_in,
    changed,
    choose_scenarios,
)
from surveil.store.connection import Connection
from surveil.terms.scenario.curves import describe
from surveil.terms.scenario.scenario import Scenario


class Across(NamedTuple):
    """The scenarios, each under the short name that heads its column."""

    scenarios: list[Scenario]
    shared: str
    """The assumptions that all have in common and that their names leave out, in words."""


def scenarios_across(
    connection: Connection,
    named: Sequence[ScenarioInput],
    history: TableInput | None,
    speeds: dict[str, list[Any]],
    changes: Assumptions,
    options: Reading,
    solving: bool,
) -> Across:
    """Return each named scenario at each combination of `speeds`, which has a list for "cpr", "cdr", both or neither.

    Speeds with no scenario are the whole assumption, as in `replay`. With neither, the scenario is base, unless
    the caller is `solving` for a CDR, which is then to be the only source of defaults.
    """
    named = named or ([] if speeds or solving else ["base"])
    bases: list[Scenario | None] = [*choose_scenarios(connection, named, {"history": history}, options)]
    scenarios = []
    for base, *cell in product(bases or [None], *speeds.values()):
        scenario = changed(
            base, cast(Assumptions, {**changes, **options, **dict(zip(speeds, cell, strict=True))})
        )
        shown = list(speeds) if base else ["cpr"] if solving else ["cpr", "cdr"]
        words = [*([base.name] if base else []), *(_speed(scenario, key) for key in shown)]
        scenarios.append(scenario.replace(name=" ".join(words)[-100:]))
    keys = [*([] if bases else ["severity", "lag"]), *assumed_in(changes)]
    shared = ", ".join(_shared(scenarios[0], key) for key in dict.fromkeys(keys) if key != "index")
    return Across(told_apart(scenarios), shared)


def _speed(scenario: Scenario, key: str) -> str:
    """Such as "10 CPR" or "150 PSA"."""
    words = describe(getattr(scenario, key))
    return words if words[-1].isalpha() else f"{words} {key.upper()}"


def _shared(scenario: Scenario, key: str) -> str:
    """A list of severities may have been meant as several cases, as one of speeds is, so say how it is read."""
    is_monthly = key != "fail" and isinstance(getattr(scenario, FIELDS[key]), tuple)
    return in_words(scenario, key) + (" (one curve, month by month)" if is_monthly else "")
