"""Assumptions that vary by month: a constant, a ramp, a vector, values by date, or a multiple of PSA or SDA."""

import re
from collections.abc import Callable, Mapping
from datetime import date
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import (
    AfterValidator,
    BeforeValidator,
    Discriminator,
    Field,
    Tag,
    ValidationInfo,
    field_validator,
)

from surveil.core import limits
from surveil.core.model import NUMBER, Model, Month
from surveil.core.number_lists import check_commas
from surveil.core.units import Floats, Ints

Value = Annotated[float, NUMBER]
DateMeaning = Literal["payment", "calendar"]

MOST_DATES = 25_000
"""Of a dated curve. It is more than the days of a deal's longest life."""
_ISO_DATE = re.compile(r"([12]\d{3}-\d\d)(-\d\d)?([T ]00:00.*)?")


class Ramp(Model):
    """Straight lines between points, flat before the first and after the last."""

    ramp: Annotated[dict[Month, Value], Field(min_length=1)]
    """The value at each month of the projection, counted from 1."""

    @field_validator("ramp", mode="wrap")
    @classmethod
    def _check(cls, given: Any, read: Callable[[Any], dict[int, float]]) -> dict[int, float]:
        points = read(given)
        if len(points) < len(given):  # 12, 12.0 and 012 are one month.
            raise ValueError("gives a month twice; remove one")
        return points


class Dated(Model):
    """Values by date. Each deal takes those of its own months, wherever it starts."""

    dated: Annotated[dict[date, Value], Field(min_length=1, max_length=MOST_DATES)]
    """The value from each date on. A month, such as 2026-04, stands for its first day."""
    by: DateMeaning = "calendar"
    """Whether a date is when the thing happens (a fixing, or collections), or the month of the payment that has it."""

    @field_validator("dated", mode="before")
    @classmethod
    def _read_dates(cls, given: Any) -> Any:
        if not isinstance(given, Mapping):
            return given
        values = {}
        for key, value in given.items():
            # pydantic would take a bare number for seconds since 1970.
            if not (found := _ISO_DATE.fullmatch(str(key))):
                raise ValueError(f"{str(key)[:40]} is not a date; write YYYY-MM-DD or YYYY-MM")
            if (day := found[1] + (found[2] or "-01")) in values:
                raise ValueError(f"{day} is given twice; remove one")
            values[day] = value
        return dict(sorted(values.items()))


class Psa(Model):
    """A multiple of the PSA prepayment curve, which depends on loan age."""

    psa: Annotated[Value, Field(ge=0, le=1666)]
    """100 is a CPR that rises by 0.2 points a month to 6% at month 30, and stays there."""


class Sda(Model):
    """A multiple of the SDA default curve, which depends on loan age."""

    sda: Annotated[Value, Field(ge=0, le=16666)]
    """100 is a CDR that rises to 0.6% at month 30, holds to month 60, and falls to 0.03% at month 120."""


def is_percent(key: str) -> bool:
    """Whether a key of a deal or scenario holds percentages."""
    return key.endswith("_pct") or key in ("cpr", "cdr")


def is_multiple(key: str) -> bool:
    """Whether a key of a scenario holds factors, of which 1 changes nothing."""
    return key.endswith("_multiple")


def _from_text(value: Any, info: ValidationInfo) -> Any:
    """Read "10", "150 PSA", a ramp "1:5, 24:20", dates "2026-04:5, 2027-01:8", or a pasted vector."""
    if not isinstance(value, str):
        return value
    if len(value) > 100 * limits.MONTHS:
        raise ValueError(f"give at most {limits.MONTHS} values, one a month")
    key, text = info.field_name or "cpr", value.strip()
    if speed := re.fullmatch(r"([\d.]+)[\s%]*(psa|sda)", text, re.IGNORECASE):
        return {speed[2].lower(): speed[1]}
    if is_percent(key):
        text = text.lower().removesuffix(key).replace("%", "")
    lines = [" ".join(line.split()) for line in text.splitlines() if line.strip()]
    text = re.sub(r" ?: ?", ":", " ".join(lines)).rstrip(",; ")
    if ":" not in text:
        _check_pasted(text, lines)
    words = re.split(r" ?[,;] ?| ", text)
    if "" in words:
        raise ValueError("a value is missing; give one for every month")
    if all(word.count(":") == 1 for word in words):
        points = dict(word.split(":") for word in words)
        if len(points) < len(words):
            raise ValueError("the ramp gives a month twice; remove one")
        return {"dated" if any(map(_ISO_DATE.fullmatch, points)) else "ramp": points}
    return words[0] if len(words) == 1 else words


def _check_pasted(text: str, lines: list[str]) -> None:
    """Refuse a vector that would read as other numbers than were meant."""
    if any(re.fullmatch(r"-?\d+,\d+,?", word) for word in re.split(r"[ ;]", text)):
        raise ValueError(
            "a comma may be a decimal mark or a separator here; write decimals with a point, "
            "and put a space after a separator"
        )
    check_commas(text)
    rows = [re.split(r"[ ,;]+", line) for line in lines]
    if len(rows) > 2 and all(len(row) > 1 and row[0] == str(month) for month, row in enumerate(rows, 1)):
        raise ValueError("each line starts with its month; paste the values alone")


def _form(value: Any) -> str | None:
    """Tell pydantic which kind of curve a value is, so that a fault is reported for that kind alone."""
    if isinstance(value, Model | Mapping):
        return next((f"<{key}>" for key in ("ramp", "dated", "psa", "sda") if key in dict(value)), None)
    return "<vector>" if isinstance(value, list | tuple) else "<constant>"


Curve = Annotated[
    Annotated[Value, Tag("<constant>")]
    | Annotated[tuple[Value, ...], Field(min_length=1, max_length=limits.MONTHS), Tag("<vector>")]
    | Annotated[Ramp, Tag("<ramp>")]
    | Annotated[Dated, Tag("<dated>")]
    | Annotated[Psa, Tag("<psa>")]
    | Annotated[Sda, Tag("<sda>")],
    Discriminator(
        _form,
        custom_error_type="curve",
        custom_error_message="write a number, a list, or a mapping with `ramp`, `dated`, `csv`, `psa` or `sda`",
    ),
    BeforeValidator(_from_text),
]
"""A vector has one value a month, and its last value holds from then on."""


def within(
    low: float, high: float, speed: type[Psa | Sda] | None = None, daily: bool = False
) -> AfterValidator:
    """Keep a curve between two bounds, and allow it at most one kind of standard speed.

    Only a curve that is read `daily` may have several dates in one month.
    """

    def check(curve: Curve) -> Curve:
        if isinstance(curve, Psa | Sda):
            if type(curve) is not speed:
                raise ValueError("PSA is for prepayments only, and SDA for defaults only")
            return curve
        if isinstance(curve, Dated) and (not daily or curve.by == "payment"):
            months = {(day.year, day.month) for day in curve.dated}
            if len(months) < len(curve.dated):
                raise ValueError("two dates fall in one month; give at most one value a month")
        for value in stated_values(curve):
            if not low <= value <= high:
                raise ValueError(f"{value:g} is out of range; give values from {low:g} to {high:g}")
        return curve

    return AfterValidator(check)


def _points(curve: float | tuple[float, ...] | Ramp) -> dict[int, float]:
    """Return the values that a curve states, by month from 1."""
    return curve.ramp if isinstance(curve, Ramp) else dict(enumerate(np.atleast_1d(curve), 1))


def stated_values(curve: float | tuple[float, ...] | Ramp | Dated) -> list[float]:
    """Return the values that a curve gives outright, in order."""
    return list((curve.dated if isinstance(curve, Dated) else _points(curve)).values())


def at_months(curve: Curve, months: Ints) -> Floats:
    """Return a curve's values in these months of the projection, or at these loan ages for PSA and SDA."""
    if isinstance(curve, Dated):
        raise TypeError("a dated curve has no months until it is aligned with a start")
    if isinstance(curve, Psa):
        return np.interp(months, [0, 30], [0, 6]) * curve.psa / 100
    if isinstance(curve, Sda):
        return np.interp(months, [0, 30, 60, 120], [0, 0.6, 0.6, 0.03]) * curve.sda / 100
    knots, values = zip(*sorted(_points(curve).items()), strict=True)
    return np.asarray(np.interp(months, knots, values))


def describe(curve: Curve) -> str:
    """Put a curve in a few words: "150 PSA", "10", or its lowest and highest values, "5 to 20"."""
    if isinstance(curve, Psa):
        return f"{curve.psa:g} PSA"
    if isinstance(curve, Sda):
        return f"{curve.sda:g} SDA"
    values = stated_values(curve)
    low, high = min(values), max(values)
    return f"{low:g}" if low == high else f"{low:g} to {high:g}"
