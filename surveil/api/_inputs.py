"""Turns the arguments that projections share into deals and scenarios."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypedDict, TypeVar, get_args

from pydantic import ValidationError
from sqlalchemy import Connection

from surveil.readers.documents import read_document, scenario_files
from surveil.readers.options import DateOrder, DecimalMark, Rates
from surveil.readers.validation import faults_of, spell
from surveil.store.deals import StoredDeal, load_deal, real_deals
from surveil.store.scenarios import listed_scenarios, scenario_by_id
from surveil.terms.curves import describe
from surveil.terms.errors import InputError, Problem, suggest
from surveil.terms.rules import Basis
from surveil.terms.scenario import LognormalDelay, Scenario

FilePath = str | os.PathLike[str]
CurveInput = float | str | Sequence[float] | Mapping[str, Any] | None
Item = TypeVar("Item")


class Assumptions(TypedDict, total=False):
    """Changes to a scenario. A curve is a number, a list, text such as "150 PSA", or "FILE.csv:COLUMN"."""

    cpr: CurveInput
    cdr: CurveInput
    severity: CurveInput
    lag: CurveInput
    delinquency: CurveInput
    rate_cut: CurveInput
    index: CurveInput
    fail: str | Sequence[str] | None


class Reading(TypedDict, total=False):
    """What settles an ambiguous table. Each is worked out from the file where the file can say."""

    date_order: DateOrder | None
    decimal: DecimalMark | None
    rates: Rates | None
    sheet: str | None


_FIELDS = {
    "cpr": "cpr",
    "cdr": "cdr",
    "severity": "severity_pct",
    "lag": "lag_months",
    "delinquency": "delinquency_pct",
    "rate_cut": "rate_cut_pct",
    "index": "index_pct",
    "fail": "force",
}
PRICING_CPR = 10


def listed(value: Item | Sequence[Item] | None) -> list[Item]:
    """Accept one item where a list is expected."""
    if value is None:
        return []
    return [value] if isinstance(value, str) or not hasattr(value, "__iter__") else list(value)  # type: ignore[list-item]


def choose_deals(
    connection: Connection, names: str | Sequence[str] | None, all_deals: bool
) -> list[StoredDeal]:
    """Return the named deals, or every real one. All unknown names are reported together."""
    if bool(listed(names)) == all_deals:
        raise InputError("name one or more deals, or give --all, but not both")
    if all_deals:
        if not (deals := real_deals(connection)):
            raise InputError("the database has no deals. Run `surveil load --library`.")
        return deals
    found, problems = {}, []
    for name in listed(names):
        try:
            stored = load_deal(connection, name)
            found[stored.id] = stored
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return list(found.values())


def choose_basis(to: str | None, scenario: Scenario | None = None) -> Basis:
    """The argument wins, then the scenario, and the default is the clean-up call."""
    wanted = to or (scenario and scenario.to) or "clean-up"
    bases: tuple[Basis, ...] = get_args(Basis)
    for basis in bases:
        if basis == wanted:
            return basis
    raise InputError(f"--to takes call, clean-up or maturity, not {to}")


def find_scenario(connection: Connection, name: FilePath) -> Scenario:
    """Find a loaded scenario, a shipped one, or a file, in that order."""
    loaded, shipped = listed_scenarios(connection), {file.stem: file for file in scenario_files()}
    text = os.fspath(name)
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
    return changed(find_scenario(connection, name) if name else None, changes)


def changed(base: Scenario | None, changes: Assumptions) -> Scenario:
    """Return a scenario with some assumptions replaced, under a name that says which."""
    if unknown := sorted(changes.keys() - _FIELDS.keys()):
        raise TypeError(f"unexpected keyword argument {unknown[0]!r}.{suggest(unknown[0], _FIELDS)}")
    given = {key: value for key, value in changes.items() if value is not None}
    if base and not given:
        return base
    start = base or Scenario(name="custom", cpr=PRICING_CPR)
    values = {_FIELDS[key]: _curve(value) for key, value in given.items() if key != "fail"}
    if "cdr" in given:
        values["cumulative_default"] = None
    if "fail" in given:
        values["force"] = [*start.force, *map(_forced_failure, listed(changes["fail"]))]
    try:
        scenario = start.replace(**values, description="")
    except ValidationError as error:
        flags = {field: "--" + key.replace("_", "-") for key, field in _FIELDS.items()}
        faults = faults_of(error, Scenario)
        raise InputError(
            *(f"{spell((flags[str(at[0])], *at[1:])) if at else 'scenario'}: {why}" for at, why in faults)
        ) from None
    keys = [key for key in _FIELDS if key in given or (not base and key in ("cpr", "cdr", "severity", "lag"))]
    words = ", ".join(_in_words(scenario, key) for key in keys)
    return scenario.replace(name=(f"{base.name} with {words}" if base else words)[:100])


def _curve(value: Any) -> Any:
    if isinstance(value, str) and (cut := value.lower().rfind(".csv:")) > 0:
        from surveil.readers.vectors import read_vector

        return read_vector(Path(value[: cut + 4]), value[cut + 5 :])
    return value.tolist() if hasattr(value, "tolist") else value


def _forced_failure(text: str) -> dict[str, str]:
    """Read TEST, TEST:13 (from payment 13 on) or TEST:13-24."""
    test, _, span = text.partition(":")
    payments = zip(("first_payment", "last_payment"), span.split("-", 1), strict=False)
    return {"test": test.strip().replace("-", "_"), **{key: value for key, value in payments if value}}


def _in_words(scenario: Scenario, key: str) -> str:
    value = getattr(scenario, _FIELDS[key])
    if key == "fail":
        return f"fail {'/'.join(rule.test for rule in value if rule.result == 'fail')}"
    return f"{key.replace('_', ' ')} {'lognormal' if isinstance(value, LognormalDelay) else describe(value)}"
