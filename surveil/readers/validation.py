"""Validates values against a model, and words pydantic's errors as things to change."""

from collections.abc import Iterator, Mapping
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from surveil.terms.errors import suggest
from surveil.terms.model import Fault, Location

_ADVICE = {
    "missing": "is missing; add it",
    "float_parsing": "write a plain number, such as 1234.5, with no $, % or commas",
    "float_type": "write a number",
    "int_parsing": "write a whole number",
    "int_type": "write a whole number",
    "finite_number": "write a finite number",
    "date_from_datetime_parsing": "write a real date, as YYYY-MM-DD",
    "date_from_datetime_inexact": "write a real date, as YYYY-MM-DD",
    "date_type": "write a real date, as YYYY-MM-DD",
    "model_type": "write `key: value` pairs here",
    "dict_type": "write `key: value` pairs here",
    "tuple_type": "write a list, such as [a, b]",
    "string_pattern_mismatch": "remove the control characters",
}


def faults_of(error: ValidationError, model: type[BaseModel]) -> Iterator[Fault]:
    """Yield each of pydantic's errors with its location in the document and what to change."""
    details = error.errors(include_url=False)
    for detail in details:
        # pydantic drops the bad entries of a list and then finds it too short, which is no second fault.
        if detail["type"] == "too_short" and len(detail["input"]) >= detail["ctx"]["min_length"]:
            continue
        location = tuple(part for part in detail["loc"] if not str(part).startswith(("<", "[key]")))
        yield location, _advice(detail, model)


def spell(location: Location) -> str:
    """Write a location as `classes[2].margin_pct`, counting list entries from 1."""
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in location).lstrip(".")


def _advice(detail: Mapping[str, Any], model: type[BaseModel]) -> str:
    kind, given = detail["type"], detail["input"]
    if kind == "extra_forbidden":
        keys = _keys_at(model, detail["loc"][:-1])
        return "is not a known key." + (
            suggest(detail["loc"][-1], keys) or f" Use one of {', '.join(sorted(keys))}."
        )
    if kind in ("value_error", "terms"):
        return str(detail["msg"]).removeprefix("Value error, ")
    advice = _ADVICE.get(kind) or detail["msg"].replace("Input should", "must").replace(
        "Tuple should", "must"
    )
    advice = advice.replace(" after validation", "")
    return f"{advice} (found {str(given)[:40]})" if isinstance(given, str | int | float) else advice


def _keys_at(model: type[BaseModel], location: Location) -> set[str]:
    models = [model]
    for part in location:
        if fields := [inner.model_fields[str(part)] for inner in models if part in inner.model_fields]:
            models = [inner for field in fields for inner in _models_in(field.annotation)]
    return {key for inner in models for key in inner.model_fields}


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)
