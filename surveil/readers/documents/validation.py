"""Words pydantic's errors as things to change in a document."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from surveil.core.errors import suggest
from surveil.core.model import Fault, Location

_ADVICE = {
    "missing": "is missing; add it",
    "float_parsing": "write a number, such as 1234.5; only a percentage takes a % sign",
    "float_type": "write a number",
    "int_parsing": "write a whole number",
    "int_parsing_size": "write a smaller number",
    "string_type": "write text here, in quotes if need be",
    "bool_parsing": "write true or false",
    "bool_type": "write true or false",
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
    for detail in error.errors(include_url=False):
        # pydantic drops the bad entries of a list and then finds it too short, which is no second fault.
        if detail["type"] == "too_short" and len(detail["input"]) >= detail["ctx"]["min_length"]:
            continue
        yield location_of(detail), _advice(detail, model)


def location_of(detail: Mapping[str, Any]) -> Location:
    """Return where in the document an error is, without the tags by which pydantic names a union's member."""
    return tuple(part for part in detail["loc"] if not re.fullmatch(r"<\w+>|\[key\]", str(part)))


def spell(location: Location, first: int = 1) -> str:
    """Write a location as `classes[2].margin_pct`, counting list entries from `first`."""
    parts = (f"[{part + first}]" if isinstance(part, int) else f".{part}" for part in location)
    return "".join(parts).lstrip(".")


def _advice(detail: Mapping[str, Any], model: type[BaseModel]) -> str:
    kind, given = detail["type"], detail["input"]
    if kind == "extra_forbidden":
        return unknown_key(str(detail["loc"][-1]), sorted(_keys_at(model, detail["loc"][:-1])))
    if given is None and kind.endswith("_type"):
        return "has no value; give one, or remove the key"
    if kind in ("value_error", "terms"):  # Our own validators have worded these.
        return str(detail["ctx"]["error" if kind == "value_error" else "why"])
    # What is left is in pydantic's words, as "List should have at least 1 item after validation, not 0".
    advice = _ADVICE.get(kind) or re.sub(r"^\w+ should", "must", detail["msg"])
    advice = re.sub(" after validation.*" if kind == "too_short" else " after validation", "", advice)
    return f"{advice} (found {str(given)[:40]})" if isinstance(given, str | int | float) else advice


def unknown_key(key: str, known: Sequence[str]) -> str:
    """Word the fault of a misspelt key, with the nearest known ones or else all of them."""
    return "is not a known key." + (suggest(key, known) or f" Use one of {', '.join(known)}.")


def _keys_at(model: type[BaseModel], location: Location) -> set[str]:
    """Return the keys that the mapping at `location` may have."""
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
