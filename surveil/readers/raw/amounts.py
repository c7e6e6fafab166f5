"""Reads one number as people write it."""

import re
from math import isfinite
from typing import NamedTuple

from surveil.readers.raw.options import DecimalMark


class Amount(NamedTuple):
    """A number and the symbol of its unit: `%`, `$` or none. 3.5% has the value 3.5."""

    value: float
    unit: str = ""

    def __str__(self) -> str:
        return f"{self.value:.15g}{self.unit}"


def _digits(group: str, mark: str) -> re.Pattern[str]:
    """Match an unsigned number with this thousands mark and decimal mark, as whole part, decimals and exponent."""
    whole = rf"[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+|\d*"
    return re.compile(rf"({whole})(?:[{mark}](\d*))?([eE][-+]?\d{{1,3}})?", re.ASCII)


_DIGITS = {"point": _digits(",", "."), "comma": _digits(".", ",")}
_TYPOGRAPHY = str.maketrans("\u2212\u2013\u00a0\u202f\u2009\u2019", "--   '")
_PARTS = re.compile(r"([-+($ ]*)([\d.,](?:[\d.,' ]*[\d.,])?(?:[eE][-+]?\d+)?)([-)%$ ]*)", re.ASCII)
# By what stands before and after the digits. Accountants write a negative amount in brackets.
_SIGNS = {("", ""): 1, ("+", ""): 1, ("-", ""): -1, ("", "-"): -1, ("(", ")"): -1}
PLAIN_DECIMAL = r"-?[0-9]{1,18}(\.[0-9]{1,20})?"
"""A number with no mark but a point. A column of these can be converted all at once."""
_UNITS = str.maketrans("", "", "$% ")
_DASH = re.compile(r"'?(?P<open>\( ?)?[-\u2010-\u2015\u2212]{1,3}(?(open) ?\))")
_LONGEST = 60


def parse_amount(text: str, decimal: DecimalMark = "point") -> Amount | None:
    """Read `1234.5`, `$1,234.50`, `(12)`, `3.5%` and the like, or return None.

    Thousands must come in threes, so `1,5` is no number where the decimal mark is a point.
    """
    if len(text) > _LONGEST:
        return None
    text = text.translate(_TYPOGRAPHY).replace("US$", "$").replace("USD", "$").strip().removeprefix("'")
    if not (parts := _PARTS.fullmatch(text)):
        # A spreadsheet's accounting format shows zero as a dash.
        signs = re.findall("[$%]", text)
        return Amount(0.0, signs[0]) if len(signs) == 1 and is_dash(text.translate(_UNITS)) else None
    before, body, after = parts.groups()
    sign = _SIGNS.get((before.translate(_UNITS), after.translate(_UNITS)))
    unit = "".join(re.findall("[$%]", text))
    digits = _DIGITS[decimal].fullmatch(body)
    if sign is None or len(unit) > 1 or not digits or not (digits[1] or digits[2]):
        return None
    whole = "".join(filter(str.isdigit, digits[1]))
    value = sign * float(f"{whole}.{digits[2] or 0}{digits[3] or ''}")
    return Amount(value, unit) if isfinite(value) else None


def is_dash(text: str) -> bool:
    """Whether a cell holds only a dash, which is zero to an accountant and "no value" to others."""
    return bool(_DASH.fullmatch(text.strip()))


def fraction_to_percent(fraction: float) -> float:
    """Multiply by 100 without binary noise: 0.07 gives 7, not 7.000000000000001."""
    return float(f"{fraction * 100:.15g}")
