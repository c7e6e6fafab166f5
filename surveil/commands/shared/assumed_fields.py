"""Turns a command's assumptions into a scenario's fields, and back into words."""

from collections.abc import Mapping
from typing import Any

from surveil.commands.shared.given_curves import has_settled_unit, read_curve
from surveil.commands.shared.inputs import listed
from surveil.commands.shared.state_prices import state_curves
from surveil.core.model import Location
from surveil.core.phrases import Parameter, Phrase, phrase, with_and
from surveil.readers.documents.validation import spell
from surveil.readers.documents.vector_units import remark_on_unit
from surveil.readers.raw.amounts import parse_amount
from surveil.readers.raw.options import ReadOptions
from surveil.terms.scenario.curves import describe
from surveil.terms.scenario.economy import Economy
from surveil.terms.scenario.named_curves import CurveRole, curves_in
from surveil.terms.scenario.scenario import AlreadyDelinquent, LognormalDelay, Scenario
from surveil.terms.scenario.transition import Forbearance, TransitionModel

SETTINGS = ("forbearance", "defaults_multiple", "prepayment_multiple", "severity_multiple", "workouts")
"""The assumptions that set the key of the same name under a scenario's `transition`."""
# The scenario's field that each assumption replaces.
FIELDS = {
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
    "state_prices": "transition",
    **dict.fromkeys(SETTINGS, "transition"),
    "model": "model",
    "parameters": "parameters",
}
_WAVE = CurveRole(("transition", "forbearance", "share_pct"), "forbearance", "level")


def new_fields(start: Scenario, given: dict[str, Any], options: ReadOptions) -> dict[str, Any]:
    """Return the scenario's fields that the assumptions replace, unchecked."""
    values = {
        key: read_curve(value, key, _curve_key(key), options)
        for key, value in given.items()
        if key not in ("fail", "forbearance", "state_prices")
    }
    if "forbearance" in given:
        values["forbearance"] = _wave(
            given["forbearance"], (start.transition or TransitionModel()).forbearance
        )
    fields = {FIELDS[key]: value for key, value in values.items()}
    settings = {key: value for key, value in values.items() if key in SETTINGS}
    if "state_prices" in given:
        own = (start.transition or TransitionModel()).state_prices_pct
        settings["state_prices_pct"] = state_curves(given["state_prices"], own, options)
    if settings:
        fields["transition"] = dict(start.transition or {}) | settings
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
    if key in SETTINGS:
        return key
    return f"{key}_pct" if key in ("house_prices", "state_prices") else FIELDS[key]


def _wave(given: float | str | Mapping[str, Any], wave: Forbearance | None) -> dict[str, Any] | None:
    """Lay SHARE, SHARE:MONTH or a mapping over the scenario's own wave of forbearance. A share of 0 is no wave."""
    if not isinstance(given, Mapping):
        share, has_month, month = str(given).replace("%", "").partition(":")
        given = {"share_pct": share, **({"first_month": month} if has_month else {})}
    amount = parse_amount(str(given.get("share_pct")))
    return None if amount and amount.value == 0 else {**dict(wave or {}), **given}


def remark_on_units(scenario: Scenario, given: dict[str, Any], options: ReadOptions) -> None:
    """Warn of each assumption that seems to be in another unit than it is read in."""
    unsettled = {_curve_key(key) for key, value in given.items() if not has_settled_unit(value, options)}
    if "forbearance" in unsettled and scenario.transition and (wave := scenario.transition.forbearance):
        remark_on_unit(_WAVE, wave.share_pct, phrase("give {@rates:percent}"))
    for role, curve in curves_in(scenario):
        if unsettled.intersection(role.keys[-2:] if role.is_gap else role.keys[-1:]):
            remark_on_unit(role, curve, phrase("give {@rates:percent}"))


def place_of(at: Location, start: Scenario, given: dict[str, Any]) -> str:
    """Name the argument that a fault in the changed scenario came from, or else the scenario's own field."""
    for key in given:
        own = (FIELDS[key], _curve_key(key)) if FIELDS[key] == "transition" else (FIELDS[key],)
        if at[: len(own)] == own:
            inside = spell(("_", *(part for part in at[len(own) :] if part != "house_prices_pct")))
            return Phrase(Parameter(key), inside.removeprefix("_"))
    # The user may never have seen the scenario's file, so a field goes by the name of its argument.
    plain = {
        field: key.replace("_", " ")
        for key, field in FIELDS.items()
        if field not in ("economy", "transition")
    }
    return f"{start.name}'s {plain.get(spell(at), spell(at))}" if at else "scenario"


def _forced_failure(text: str) -> dict[str, str]:
    """Read TEST, TEST:13 (from payment 13 on) or TEST:13-24."""
    test, _, span = text.partition(":")
    payments = zip(("first_payment", "last_payment"), span.split("-", 1), strict=False)
    return {"test": test.strip().replace("-", "_"), **{key: value for key, value in payments if value}}


def in_words(scenario: Scenario, key: str) -> str:
    """Put one of a scenario's assumptions in a few words, such as "lag 18"."""
    value = getattr(scenario, FIELDS[key])
    if FIELDS[key] == "transition":
        value = getattr(value or TransitionModel(), _curve_key(key))
    if key == "state_prices":
        return (
            f"state prices {' '.join(f'{code}={describe(curve)}' for code, curve in value.items()) or 'none'}"
        )
    if key == "forbearance":
        return (
            f"forbearance {value.share_pct:g} from month {value.first_month}" if value else "no forbearance"
        )
    if key == "workouts":
        return f"workouts {value}"
    if isinstance(value, str):
        return f"{value} {key}"
    if isinstance(value, Economy):
        return f"house prices {describe(value.house_prices_pct or 0)}"
    if isinstance(value, AlreadyDelinquent):
        return f"late default {value.default_pct:g}"
    if key == "fail":
        return f"fail {'/'.join(rule.test for rule in value if rule.result == 'fail')}"
    return f"{key.replace('_', ' ')} {'lognormal' if isinstance(value, LognormalDelay) else describe(value)}"


def settings_in_words(scenario: Scenario) -> str:
    """List a scenario's changes to the transition model, such as "severity multiple 1.5, workouts today"."""
    settings = scenario.transition or TransitionModel()
    words = [in_words(scenario, key) for key in SETTINGS if key in settings.model_dump(exclude_defaults=True)]
    if settings.state_prices_pct:
        words.append(f"shocks to {with_and(list(settings.state_prices_pct))}")
    words += [f"own {key}" for key in ("coefficients", "uncertainty") if getattr(settings, key)]
    return ", ".join(words)
