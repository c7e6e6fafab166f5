"""The base of every pydantic model: frozen, strict about keys, and able to report many faults at once."""

import hashlib
import json
from collections.abc import Iterable
from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, StringConstraints, ValidationError
from pydantic_core import InitErrorDetails, PydanticCustomError

from surveil.core import limits

Location = tuple[str | int, ...]
"""The keys and list positions that lead to a value in a document."""
Fault = tuple[Location, str]
"""Where a document is wrong, and why."""


def _not_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("write a number, not true or false")
    return value


NUMBER = BeforeValidator(_not_boolean)
"""Annotates every numeric field, because pydantic would otherwise read true as 1."""

Name = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=100, pattern=r"^[^\x00-\x1f\x7f]*$"),
]
Percent = Annotated[float, Field(ge=0, le=100), NUMBER]
RatePercent = Annotated[float, Field(ge=-10, le=100), NUMBER]
Dollars = Annotated[float, Field(ge=0, le=limits.DOLLARS), NUMBER]
Month = Annotated[int, Field(ge=1, le=limits.MONTHS), NUMBER]
"""A month or a payment, counted from 1."""
Months = Annotated[int, Field(ge=0, le=limits.MONTHS), NUMBER]
"""A length of time, which may be zero."""


class Model(BaseModel):
    """Terms that are checked on construction and never change."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, use_attribute_docstrings=True, defer_build=True
    )

    def document(self) -> dict[str, Any]:
        """Return the terms as plain JSON values, as they are stored."""
        return self.model_dump(mode="json")

    def digest(self) -> str:
        """Return a hash of the terms. Defaults are left out, so a new optional field changes no hash."""
        stated = self.model_dump(mode="json", exclude_defaults=True)
        return hashlib.sha256(json.dumps(stated, sort_keys=True).encode()).hexdigest()

    def replace(self, **changes: Any) -> Self:
        """Return a copy with some fields changed. Unlike `model_copy`, this validates."""
        return self.model_validate({**dict(self), **changes})


def raise_faults(faults: Iterable[Fault]) -> None:
    """From inside a validator, report each fault at its own location below the value being checked.

    With no faults it does nothing.
    """
    details = [
        InitErrorDetails(type=PydanticCustomError("terms", "{why}", {"why": why}), loc=location, input=None)
        for location, why in faults
    ]
    if details:
        raise ValidationError.from_exception_data("terms", details)
