"""Lets a deal or scenario file write numbers and dates as a term sheet does."""

import re
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from surveil.core.model import Location
from surveil.readers.documents.validation import location_of
from surveil.readers.raw.amounts import parse_amount
from surveil.readers.raw.days import parse_day
from surveil.terms.scenario.curves import is_percent

AnyModel = TypeVar("AnyModel", bound=BaseModel)


def validate_leniently(model: type[AnyModel], values: dict[str, Any]) -> AnyModel:
    """Validate, reading `$1,234.50`, `3.5%` and `25 March 2026` where a number or a date is due.

    Only values that the model refuses are read again, so text that looks like a number stays text.
    """
    try:
        return model.model_validate(values)
    except ValidationError as error:
        plain = {
            location_of(detail): _plain(detail["input"], detail["type"], location_of(detail))
            for detail in error.errors()
            if isinstance(detail["input"], str) and detail["loc"][-1:] != ("[key]",)
        }
    return model.model_validate(_replaced(values, (), plain))


def _plain(text: str, fault: str, location: Location) -> str | None:
    """Rewrite text that failed as a number or a date, or return None if its unit is wrong or it is ambiguous."""
    if fault in ("float_parsing", "int_parsing") and (amount := parse_amount(text)):
        in_percent = any(is_percent(str(part)) for part in location)
        wrong_unit = "$" if in_percent else "%"
        if amount.unit != wrong_unit:
            return repr(amount.value)
    names_a_day = re.fullmatch(r"\d{8}", text) or len(re.findall(r"\d+|[A-Za-z]{3,}", text)) >= 3
    if fault.startswith("date_") and names_a_day:
        days = {parse_day(text, "mdy"), parse_day(text, "dmy")} - {None}
        return str(days.pop()) if len(days) == 1 else None
    return None


def _replaced(value: Any, at: Location, plain: dict[Location, str | None]) -> Any:
    if isinstance(value, dict):
        return {key: _replaced(part, (*at, key), plain) for key, part in value.items()}
    if isinstance(value, list):
        return [_replaced(part, (*at, position), plain) for position, part in enumerate(value)]
    return plain.get(at) or value
