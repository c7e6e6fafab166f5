"""The base of every pydantic model: frozen, strict about keys, and able to report many faults at once."""

import hashlib
import json
from collections.abc import Iterable
from typing import Annotated, Any, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, StringConstraints, ValidationError
from pydantic_core import InitErrorDetails, PydanticCustomError

from surveil.core import limits

Location = tuple[str | int, ...]
Fault = tuple[Location, str]


def _not_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("write a number, not true or false")
    return value


NUMBER = BeforeValidator(_not_boolean)

Name = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=100, pattern=r"^[^\x00-\x1f\x7f]*$"),
]
Percent = Annotated[float, Field(ge=0, le=100), NUMBER]
RatePercent = Annotated[float, Field(ge=-10, le=100), NUMBER]
Dollars = Annotated[float, Field(ge=0, le=limits.DOLLARS), NUMBER]
Month = Annotated[int, Field(ge=1, le=limits.MONTHS), NUMBER]
Months = Annotated[int, Field(ge=0, le=limits.MONTHS), NUMBER]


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
    """From inside a validator, report each fault at its own location below the value being checked."""
    details = [
        InitErrorDetails(type=PydanticCustomError("terms", "{why}", {"why": why}), loc=location, input=None)
        for location, why in faults
    ]
    if details:
        raise ValidationError.from_exception_data("terms", details)
