"""Finds the scenario that a command names, and changes its assumptions."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
from pydantic import ValidationError

from surveil.commands.shared.arguments import Percent
from surveil.commands.shared.given_curves import TABLES, has_settled_unit, read_curve
from surveil.commands.shared.inputs import DocumentInput, Reading, TableInput, is_given, listed, read_options
from surveil.core.errors import InputError, Problem, suggest
from surveil.core.model import Location
from surveil.core.phrases import Parameter, Phrase, phrase
from surveil.core.shipped import scenario_files
from surveil.readers.documents.read import read_document
from surveil.readers.documents.validation import faults_of, spell
from surveil.readers.documents.vector_units import remark_on_unit
from surveil.readers.raw.options import DETECT, ReadOptions
from surveil.readers.raw.sources import source_of
from surveil.store.connection import Connection
from surveil.store.scenarios import listed_scenarios, scenario_by_id
from surveil.terms.scenario.curves import describe
from surveil.terms.scenario.economy import Economy
from surveil.terms.scenario.models import (
    DEFAULT_MODEL,
    DEFAULT_WITH_ECONOMY,
    ModelName,
    ParameterSet,
    unused_advice,
)
from surveil.terms.scenario.named_curves import curves_in
from surveil.terms.scenario.scenario import AlreadyDelinquent, LognormalDelay, Scenario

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
        The collateral model that projects the pool, in place of the scenario's.
    parameters
        The model as its authors published it, or as calibrated to the 2007 vintage.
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


# The scenario's field that each assumption replaces.
_FIELDS = {
    "cpr": "cpr",
    "cdr": "cdr",
    "severity": "severity_pct",
    "lag": "lag_months",
    "delinquency": "delinquency_pct",
    "rate_cut": "rate_cut_pct",
    "index": "index_pct",
    "late_default": "already_delinquent",
    "fail": "force",
    "house_prices": "economy",
    "model": "model",
    "parameters": "parameters",
}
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


def changed(base: Scenario | None, changes: Assumptions, varied: str = "") -> Scenario:
    """Return a scenario with some assumptions replaced, under a name that says which.

    `varied` is an assumption that the caller is about to search over, whose value the name must not state.
    """
    given = assumed_in(changes)
    if "history" in given:
        raise InputError(STRAY_HISTORY)
    if base and not given:
        return base
    start = base or _blank_scenario(changes)
    # With another model, it is the new scenario's own check that finds what that model would ignore.
    keeps_model = given.get("model") in (None, start.pool_model)
    if keeps_model and (idle := [key for key in given if not start.reads(_FIELDS[key])]):
        raise InputError(*(Phrase(Parameter(key), " ", unused_advice(start.pool_model)) for key in idle))
    try:
        scenario = start.replace(**_new_fields(start, given, read_options(changes)), description="")
    except ValidationError as error:
        faults = faults_of(error, Scenario)
        raise InputError(*(Phrase(_place(at, start, given), f": {why}") for at, why in faults)) from None
    _remark_on_units(scenario, given, read_options(changes))
    always = ("cpr", "cdr", "severity", "lag") if not base and scenario.reads("cdr") else ()
    words = ", ".join(in_words(scenario, key) for key in _FIELDS if key in {*given, *always} - {varied})
    return scenario.replace(name=(f"{base.name} with {words}" if base else words)[:100])


def _new_fields(start: Scenario, given: dict[str, Any], options: ReadOptions) -> dict[str, Any]:
    fields = {
        _FIELDS[key]: read_curve(value, key, _curve_key(key), options)
        for key, value in given.items()
        if key != "fail"
    }
    if "cdr" in given:
        fields["cumulative_default"] = None
    if "house_prices" in given:
        fields["economy"] = {**dict(start.economy or {}), "house_prices_pct": fields["economy"]}
    if "late_default" in given:
        fields["already_delinquent"] = start.already_delinquent.replace(default_pct=given["late_default"])
    if "fail" in given:
        fields["force"] = [*start.force, *map(_forced_failure, listed(given["fail"]))]
    return fields


def _curve_key(key: str) -> str:
    """Return the scenario's key for the curve that an assumption gives."""
    return "house_prices_pct" if key == "house_prices" else _FIELDS[key]


def _remark_on_units(scenario: Scenario, given: dict[str, Any], options: ReadOptions) -> None:
    unsettled = {_curve_key(key) for key, value in given.items() if not has_settled_unit(value, options)}
    for role, curve in curves_in(scenario):
        if role.keys[-1] in unsettled:
            remark_on_unit(role, curve, phrase("give {@rates:percent}"))


def _place(at: Location, start: Scenario, given: dict[str, Any]) -> str:
    """Name the argument that a fault in the changed scenario came from, or else the scenario's own field."""
    for key in given:
        if at[:1] == (_FIELDS[key],):
            inside = spell(("_", *(part for part in at[1:] if part != "house_prices_pct")))
            return Phrase(Parameter(key), inside.removeprefix("_"))
    # The user may never have seen the scenario's file, so a field goes by the name of its argument.
    plain = {field: key.replace("_", " ") for key, field in _FIELDS.items() if field != "economy"}
    return f"{start.name}'s {plain.get(spell(at), spell(at))}" if at else "scenario"


def _blank_scenario(changes: Assumptions) -> Scenario:
    """Return what assumptions change when no scenario is named."""
    model = changes.get("model") or DEFAULT_MODEL
    if model not in (DEFAULT_MODEL, DEFAULT_WITH_ECONOMY):
        return Scenario(name="custom", model=model)
    if model == DEFAULT_WITH_ECONOMY or changes.get("house_prices") is not None:
        return Scenario(name="custom", economy=Economy())
    # Whoever gives a CDR means it as the whole default assumption, so that a CDR of 0 loses nothing.
    return Scenario(name="custom", cpr=PRICING_CPR, already_delinquent=AlreadyDelinquent(default_pct=0))


def _forced_failure(text: str) -> dict[str, str]:
    """Read TEST, TEST:13 (from payment 13 on) or TEST:13-24."""
    test, _, span = text.partition(":")
    payments = zip(("first_payment", "last_payment"), span.split("-", 1), strict=False)
    return {"test": test.strip().replace("-", "_"), **{key: value for key, value in payments if value}}


def in_words(scenario: Scenario, key: str) -> str:
    """Put one of a scenario's assumptions in a few words, such as "lag 18"."""
    value = getattr(scenario, _FIELDS[key])
    if isinstance(value, str):
        return f"{value} {key}"
    if isinstance(value, Economy):
        return f"house prices {describe(value.house_prices_pct or 0)}"
    if isinstance(value, AlreadyDelinquent):
        return f"late default {value.default_pct:g}"
    if key == "fail":
        return f"fail {'/'.join(rule.test for rule in value if rule.result == 'fail')}"
    return f"{key.replace('_', ' ')} {'lognormal' if isinstance(value, LognormalDelay) else describe(value)}"
