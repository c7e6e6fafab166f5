"""Reads a figure with its unit, as a term sheet prints it: `$275.9m`, `SOFR + 130`, `29.2 years`."""

import re
from decimal import Decimal

from surveil.readers.deals.keys import UNITS, Holds
from surveil.readers.raw.amounts import parse_amount

_SCALES: dict[Holds, dict[str, str]] = {
    "money": {"k": "1e3", "m": "1e6", "bn": "1e9"},
    "percent": {"pct": "1", "bp": "0.01"},
    "months": {"months": "1", "years": "12"},
}
_WITH_UNIT = re.compile(rf"(.*?[\d.]) ?({'|'.join(word for word in UNITS if word.isalpha())})", re.IGNORECASE)
_OVER_INDEX = re.compile(r"([^+]*)\+(.*)")
_LOWEST_BP, _HIGHEST_PCT = 10, 30
_SURELY_PCT, _SURELY_BP = 20, 30
"""No note has paid over 18% or under 55 bp, so a bare number tells its unit."""


def in_plain_units(text: str, holds: Holds, unit: str) -> str:
    """Rewrite a figure in dollars, percent or months. `unit` is its key's. What is not understood is left as it is."""
    number, unit = _parted(text, unit)
    amount, scale = parse_amount(number), _SCALES.get(holds, {}).get(unit)
    if amount is None or scale is None or (amount.unit == "%" and holds != "percent"):
        return text
    if scale == "1" or amount.unit == "%":
        return number
    return (
        f"{(Decimal(repr(amount.value)) * Decimal(scale)).normalize():f}{'%' if holds == 'percent' else ''}"
    )


def margin_in_percent(text: str, unit: str, is_coupon: bool) -> str:
    """Rewrite a margin in percent, or raise a ValueError that says what to write."""
    over = _OVER_INDEX.fullmatch(text)
    if is_coupon and not over:
        raise ValueError("may be the whole coupon; write the margin over the index, as SOFR + 1.30%")
    number, unit = _parted(over[2].strip() if over else text, unit)
    if (amount := parse_amount(number)) is None or amount.unit == "$" or unit not in ("", "pct", "bp"):
        raise ValueError(f"write a margin such as 130 bp or 1.30% (found {text[:40]})")
    value, unit = amount.value, "pct" if amount.unit else unit
    if not unit and _SURELY_PCT < value < _SURELY_BP:
        raise ValueError(f"{value:g} may be percent or basis points; write {value:g}% or {value:g} bp")
    if unit == "bp" or (not unit and value >= _SURELY_BP):
        if 0 < value < _LOWEST_BP:
            raise ValueError(f"{value:g} bp looks like percent; write {100 * value:g} for {value:g}%")
        value = float(Decimal(repr(value)) / 100)
    if why := odd_margin(value):
        raise ValueError(why)
    return f"{value!r}%"


def odd_margin(pct: float) -> str:
    """Say why a margin cannot be meant, or return nothing."""
    if pct > _HIGHEST_PCT:
        return f"a margin of {pct:g}% is no note's; for basis points, write {pct:g} bp"
    if 0 < pct < _LOWEST_BP / 100:
        return f"a margin of {pct:g}% looks like a fraction; write {100 * pct:g}% or {10_000 * pct:g} bp"
    return "a margin cannot be negative" if pct < 0 else ""


def index_in(text: str) -> str | None:
    """Return the index that words such as `30-day average SOFR` or `L + 80` name."""
    if named := re.search(r"sofr|libor|^\s*(1m ?)?[sl]\s*\+", text, re.IGNORECASE):
        return "LIBOR" if "l" in named[0].casefold() else "SOFR"
    return None


def _parted(text: str, unit: str) -> tuple[str, str]:
    """Part a figure from its unit. Its own wins over its key's."""
    own = _WITH_UNIT.fullmatch(text.strip())
    return (own[1], UNITS[own[2].casefold()]) if own else (text, unit)
