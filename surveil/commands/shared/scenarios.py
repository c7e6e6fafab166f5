"""Finds the scenario that a command names, and changes its assumptions."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, cast

import pandas as pd
from pydantic import ValidationError

from surveil.commands.shared.arguments import Percent
from surveil.commands.shared.assumed_fields import FIELDS, in_words, new_fields, place_of, remark_on_units
from surveil.commands.shared.given_curves import TABLES
from surveil.commands.shared.inputs import (
    DocumentInput,
    Reading,
    TableInput,
    is_given,
    read_options,
    told_apart,
)
from surveil.commands.shared.model_choice import model_changes
from surveil.commands.shared.state_prices import StatePrices
from surveil.core.errors import InputError, Problem, suggest
from surveil.core.phrases import Phrase, phrase
from surveil.core.shipped import scenario_files
from surveil.readers.documents.read import read_document
from surveil.readers.documents.validation import faults_of
from surveil.readers.raw.options import DETECT, ReadOptions
from surveil.readers.raw.sources import source_of
from surveil.store.connection import Connection
from surveil.store.scenarios import listed_scenarios, scenario_by_id
from surveil.terms.scenario.economy import Economy
from surveil.terms.scenario.models import (
    DEFAULT_MODEL,
    DEFAULT_WITH_ECONOMY,
    FALLBACK_WITH_ECONOMY,
    ModelName,
    ParameterSet,
)
from surveil.terms.scenario.scenario import AlreadyDelinquent, Scenario

ScenarioInput = DocumentInput | pd.DataFrame
"""A scenario's name, its file or its keys; or a Federal Reserve scenario's table, as a file or a DataFrame."""
CurveInput = float | str | pd.Series | Sequence[float] | Mapping[str, Any] | None


class Assumptions(Reading, total=False):
    """Changes to a scenario, and the options of `Reading` for any table that they name.

    A curve has a value for each month. Give a number, a list or Series, a ramp such as "1:5, 24:20", text such as
    "150 PSA", a column as "FILE.csv:COLUMN", or a mapping such as {"ramp": {1: 5, 24: 20}}. The last value holds to
    the end. A Series is in percent unless `rates` is "fraction". A column or Series that has dates is aligned by
    date, and any other counts from the start of the projection. Only a dated `index` may have other than a row a month.

    Attributes
    ----------
    cpr, cdr
        Curves of the yearly prepayment and default rates, in percent of the performing balance.
    late_default
        The percent of the loans late at the start that default on top of `cdr`; the rest cure. Default: the
        scenario's share. With no scenario it is 0, unless a model takes the place of `cdr`: then it is 100.
    severity
        A curve of the loss on a default, in percent of the defaulted balance.
    lag
        A curve of the months from a default to its loss.
    delinquency
        A curve of the share of the pool that is late but will cure, in percent.
    rate_cut
        A curve of the points by which modifications cut every loan's rate.
    index
        A curve of SOFR or LIBOR, in percent.
    fail
        Tests to force to fail: "delinquency" always, "delinquency:13" from payment 13, or "delinquency:13-24".
    house_prices
        A curve of the change in house prices since the start, in percent. It brings in a model of borrowers.
    history
        The historic table that goes with a Federal Reserve scenario.
    model
        The collateral model that projects the pool, in place of the scenario's. An economy's default is "transition".
        It has no use for `late_default`, `lag`, `delinquency` or `parameters`, each of which selects "logit".
    parameters
        The logit or household model as its authors published it, or as calibrated to the 2007 vintage.
    forbearance
        A wave of forbearance, in the transition model: the percent of the pool that goes late in it; "8:13" for 8%
        from month 13; or a mapping with the keys of a scenario's `forbearance`. 0 removes the scenario's wave.
    defaults_multiple, prepayment_multiple, severity_multiple
        Curves of the factors on the transition model's chance of falling late, its chance of prepaying, and its loss
        on a liquidation. 1 changes nothing.
    state_prices
        Shocks to states' house prices in the transition model, in percent, on top of the national path: a mapping of
        postal codes or names to curves, or text such as "FL=-25", "FL,CA=-25" or "FL=24:-25, TX=-10".
    workouts
        "today" keeps the transition model's workouts as gentle in a crash as they are in calm times. By default,
        "crisis", a fall in house prices makes them as harsh as it did after 2007.
    """

    cpr: CurveInput
    cdr: CurveInput
    late_default: Percent | None
    severity: CurveInput
    lag: CurveInput
    delinquency: CurveInput
    rate_cut: CurveInput
    index: CurveInput
    fail: str | Sequence[str] | None
    house_prices: CurveInput
    history: TableInput | None
    model: ModelName | None
    parameters: ParameterSet | None
    forbearance: float | str | Mapping[str, Any] | None
    defaults_multiple: CurveInput
    prepayment_multiple: CurveInput
    severity_multiple: CurveInput
    workouts: Literal["crisis", "today"] | None
    state_prices: StatePrices | None


STRAY_HISTORY = phrase(
    "{@history} goes with a Federal Reserve table as {@scenario}; give one, or leave it out"
)
PRICING_CPR = 10
"""The speed at which the deals are sold, and so the one assumed when no scenario is named."""


def is_table(scenario: ScenarioInput) -> bool:
    """Whether a scenario is given as a table, and so must be the Federal Reserve's."""
    if isinstance(scenario, str | os.PathLike):
        return Path(scenario).suffix.lower() in TABLES
    return isinstance(scenario, pd.DataFrame)


def assumed_in(changes: Assumptions) -> dict[str, Any]:
    """Return the assumptions that were given, without the reading options."""
    return {
        key: value
        for key, value in changes.items()
        if value is not None and key not in Reading.__annotations__
    }


def find_scenario(
    connection: Connection,
    scenario: ScenarioInput,
    history: TableInput | None = None,
    options: ReadOptions = DETECT,
) -> Scenario:
    """Read a scenario given as a value, or find a loaded one, a shipped one or a file, in that order."""
    loaded, shipped, source = listed_scenarios(connection), scenario_files(), source_of(scenario, "scenario")
    name = os.fspath(scenario) if isinstance(scenario, str | os.PathLike) else None
    if name not in loaded and is_table(scenario):
        from surveil.readers.supervisory import read_supervisory

        past = source_of(history, "history") if is_given(history) else None
        return read_supervisory(source, past, options)
    if is_given(history):
        raise InputError(STRAY_HISTORY)
    if name is not None:
        if name in loaded:
            return scenario_by_id(connection, loaded[name][0])
        source = shipped.get(name.casefold(), Path(name))
        if not source.suffix and not source.is_file():
            unknown = "there is no scenario or file {name}.{hint} {@scenarios()} lists them all."
            raise InputError(phrase(unknown, name=name, hint=suggest(name, [*loaded, *shipped])))
    found = read_document(source)
    if not isinstance(found, Scenario):
        wrong = phrase("is a {kind}, not a scenario; load it with {@load()}", kind=found.kind)
        raise InputError(Problem(wrong, str(source)))
    return found


def choose_scenario(
    connection: Connection,
    scenario: ScenarioInput | None,
    changes: Assumptions,
    default: str | None = None,
    varied: str = "",
) -> Scenario:
    """Apply changes to a scenario, or else to the one named `default`, or else to 10 CPR with no defaults."""
    scenario = scenario if is_given(scenario) else default
    if scenario is None:
        return changed(None, changes, varied)
    rest = changes.copy()
    history = rest.pop("history", None)
    return changed(find_scenario(connection, scenario, history, read_options(changes)), rest)


def choose_scenarios(
    connection: Connection, given: Sequence[ScenarioInput], changes: Assumptions, options: Reading
) -> list[Scenario]:
    """Find several scenarios, under names that differ, and apply the same changes to each.

    `history` goes only with the Federal Reserve's tables, and `model` only with those that have an economy.
    """
    rest, read = changes.copy(), read_options(options)
    rest.update(cast(Assumptions, options))
    history, model = rest.pop("history", None), rest.pop("model", None)
    if is_given(history) and not any(map(is_table, given)):
        raise InputError(STRAY_HISTORY)
    found = [find_scenario(connection, each, history if is_table(each) else None, read) for each in given]
    if model and not any(each.economy for each in found):
        raise InputError(phrase("{@model} goes with a {@scenario} that has an economy"))
    return [changed(each, rest | {"model": model if each.economy else None}) for each in told_apart(found)]


def changed(base: Scenario | None, changes: Assumptions, varied: str = "") -> Scenario:
    """Return a scenario with some assumptions replaced, under a name that says which.

    `varied` is an assumption that the caller is about to search over, whose value the name must not state.
    """
    given = assumed_in(changes)
    if "history" in given:
        raise InputError(STRAY_HISTORY)
    if base and not given:
        return base
    start, options = base or _blank_scenario(changes), read_options(changes)
    chosen = model_changes(start, {key: FIELDS[key] for key in given}, given.get("model"))
    try:
        scenario = start.replace(**chosen | new_fields(start, given, options), description="")
    except ValidationError as error:
        faults = faults_of(error, Scenario)
        raise InputError(*(Phrase(place_of(at, start, given), f": {why}") for at, why in faults)) from None
    remark_on_units(scenario, given, options)
    always = ("cpr", "cdr", "severity", "lag") if not base and scenario.reads("cdr") else ()
    words = ", ".join(in_words(scenario, key) for key in FIELDS if key in {*given, *always} - {varied})
    return scenario.replace(name=(f"{base.name} with {words}" if base else words)[:100])


def _blank_scenario(changes: Assumptions) -> Scenario:
    """Return what assumptions change when no scenario is named."""
    model = changes.get("model") or DEFAULT_MODEL
    if model in (DEFAULT_WITH_ECONOMY, FALLBACK_WITH_ECONOMY):
        return Scenario(name="custom", economy=Economy(), model=model)
    if model != DEFAULT_MODEL:
        return Scenario(name="custom", model=model)
    if any(FIELDS[key] in ("economy", "transition") for key in assumed_in(changes)):
        return Scenario(name="custom", economy=Economy())
    # Whoever gives a CDR means it as the whole default assumption, so that a CDR of 0 loses nothing.
    return Scenario(name="custom", cpr=PRICING_CPR, already_delinquent=AlreadyDelinquent(default_pct=0))
