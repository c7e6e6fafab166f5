"""Finds the scenario that a command names, and changes its assumptions."""

import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from pydantic import ValidationError
from sqlalchemy import Connection

from surveil.commands.shared.inputs import FilePath, Reading, listed, read_options
from surveil.core.errors import InputError, Problem, suggest
from surveil.core.shipped import scenario_files
from surveil.readers.documents.read import read_document
from surveil.readers.documents.validation import faults_of, spell
from surveil.readers.raw.options import DETECT, ReadOptions
from surveil.store.scenarios import listed_scenarios, scenario_by_id
from surveil.terms.scenario.curves import describe
from surveil.terms.scenario.economy import Economy
from surveil.terms.scenario.scenario import UNUSED_FIELDS, LognormalDelay, Scenario, unused_advice

CurveInput = float | str | Sequence[float] | Mapping[str, Any] | None


class Assumptions(Reading, total=False):
    """Changes to a scenario. A curve is a number, a list, text such as "150 PSA", or "FILE.csv:COLUMN"."""

    cpr: CurveInput
    cdr: CurveInput
    severity: CurveInput
    lag: CurveInput
    delinquency: CurveInput
    rate_cut: CurveInput
    index: CurveInput
    fail: str | Sequence[str] | None
    house_prices: CurveInput
    history: FilePath | None
    model: str | None
    parameters: str | None


_FIELDS = {
    "cpr": "cpr",
    "cdr": "cdr",
    "severity": "severity_pct",
    "lag": "lag_months",
    "delinquency": "delinquency_pct",
    "rate_cut": "rate_cut_pct",
    "index": "index_pct",
    "fail": "force",
    "house_prices": "economy",
    "model": "model",
    "parameters": "parameters",
}
_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".zip", ".gz", ".parquet")
_COLUMN = re.compile(rf"(.+(?:{'|'.join(map(re.escape, _TABLES))})):(.*)", re.IGNORECASE)
STRAY_HISTORY = "--history goes with a Federal Reserve table as --scenario; give one, or leave it out"
PRICING_CPR = 10


def is_table(name: FilePath) -> bool:
    """Whether a scenario is given as a table, and so must be the Federal Reserve's."""
    return Path(name).suffix.lower() in _TABLES


def assumed_in(changes: Assumptions) -> dict[str, Any]:
    """Return the assumptions that were given, without the reading options."""
    return {
        key: value
        for key, value in changes.items()
        if value is not None and key not in Reading.__annotations__
    }


def find_scenario(
    connection: Connection, name: FilePath, history: FilePath | None = None, options: ReadOptions = DETECT
) -> Scenario:
    """Find a loaded scenario, a shipped one, or a file, in that order. A table is the Federal Reserve's."""
    loaded, shipped = listed_scenarios(connection), scenario_files()
    text = os.fspath(name)
    if text not in loaded and is_table(text):
        from surveil.readers.supervisory import read_supervisory

        return read_supervisory(Path(text), Path(history) if history else None, options)
    if history:
        raise InputError(STRAY_HISTORY)
    if text in loaded:
        return scenario_by_id(connection, loaded[text][0])
    path = shipped.get(text.casefold(), Path(text))
    if not path.suffix and not path.is_file():
        hint = suggest(text, [*loaded, *shipped])
        raise InputError(f"there is no scenario or file {text}.{hint} `surveil scenarios` lists them all.")
    scenario = read_document(path)
    if not isinstance(scenario, Scenario):
        raise InputError(Problem("is a deal, not a scenario; load it with `surveil load`", text))
    return scenario


def choose_scenario(connection: Connection, name: FilePath | None, changes: Assumptions) -> Scenario:
    """Apply changes to a named scenario or, with no name, to 10 CPR with no defaults."""
    rest = changes.copy()
    base = find_scenario(connection, name, rest.pop("history", None), read_options(changes)) if name else None
    return changed(base, rest)


def changed(base: Scenario | None, changes: Assumptions) -> Scenario:
    """Return a scenario with some assumptions replaced, under a name that says which."""
    if unknown := sorted(changes.keys() - Assumptions.__annotations__.keys()):
        raise TypeError(f"unexpected keyword argument {unknown[0]!r}.{suggest(unknown[0], _FIELDS)}")
    given, options = assumed_in(changes), read_options(changes)
    if "history" in given:
        raise InputError(STRAY_HISTORY)
    if base and not given:
        return base
    start = base or _blank_scenario(changes)
    unused = UNUSED_FIELDS[start.pool_model] if given.get("model") in (None, start.pool_model) else ()
    if idle := [key for key in given if _FIELDS[key] in unused]:
        raise InputError(*(f"--{key.replace('_', '-')} {unused_advice(start.pool_model)}" for key in idle))
    values = {
        _FIELDS[key]: _curve(value, _FIELDS[key], options) for key, value in given.items() if key != "fail"
    }
    if "cdr" in given:
        values["cumulative_default"] = None
    if "house_prices" in given:
        values["economy"] = {**dict(start.economy or {}), "house_prices_pct": values["economy"]}
    if "fail" in given:
        values["force"] = [*start.force, *map(_forced_failure, listed(changes["fail"]))]
    try:
        scenario = start.replace(**values, description="")
    except ValidationError as error:
        flags = {field: "--" + key.replace("_", "-") for key, field in _FIELDS.items()}
        flags = {field: flag for field, flag in flags.items() if field in values}
        faults = [
            (spell((flags.get(str(at[0]), f"{start.name}'s {at[0]}"), *at[1:])) if at else "scenario", why)
            for at, why in faults_of(error, Scenario)
        ]
        raise InputError(*(f"{at.removesuffix('.house_prices_pct')}: {why}" for at, why in faults)) from None
    always = ("cpr", "cdr", "severity", "lag") if not base and scenario.pool_model == "assumed" else ()
    keys = [key for key in _FIELDS if key in given or key in always]
    words = ", ".join(_in_words(scenario, key) for key in keys)
    return scenario.replace(name=(f"{base.name} with {words}" if base else words)[:100])


def _blank_scenario(changes: Assumptions) -> Scenario:
    """Return what assumptions change when no scenario is named."""
    if changes.get("house_prices") is None and changes.get("model") in (None, "assumed"):
        return Scenario(name="custom", cpr=PRICING_CPR)
    if changes.get("model") in ("household", "jump"):
        return Scenario.model_validate({"name": "custom", "model": changes["model"]})
    return Scenario(name="custom", economy=Economy())


def _curve(value: Any, field: str, options: ReadOptions) -> Any:
    if isinstance(value, str) and (named := _COLUMN.fullmatch(value)):
        from surveil.readers.documents.vectors import read_vector

        return read_vector(Path(named[1]), named[2], options, curve=field)
    if isinstance(value, range):
        return list(value)
    return value.tolist() if hasattr(value, "tolist") else value


def _forced_failure(text: str) -> dict[str, str]:
    """Read TEST, TEST:13 (from payment 13 on) or TEST:13-24."""
    test, _, span = text.partition(":")
    payments = zip(("first_payment", "last_payment"), span.split("-", 1), strict=False)
    return {"test": test.strip().replace("-", "_"), **{key: value for key, value in payments if value}}


def _in_words(scenario: Scenario, key: str) -> str:
    value = getattr(scenario, _FIELDS[key])
    if isinstance(value, str):
        return f"{value} {key}"
    if isinstance(value, Economy):
        return f"house prices {describe(value.house_prices_pct or 0)}"
    if key == "fail":
        return f"fail {'/'.join(rule.test for rule in value if rule.result == 'fail')}"
    return f"{key.replace('_', ' ')} {'lognormal' if isinstance(value, LognormalDelay) else describe(value)}"
