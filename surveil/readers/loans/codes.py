"""What the agencies' codes mean. Each function takes a trimmed cell, and raises ValueError for a bad one."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import lru_cache
from math import nan

from surveil.collateral.tape import STATUSES

CURRENT, LATE_30, LATE_60, LATE_90, REO, UNKNOWN, PREPAID, CREDIT_EVENT, REMOVED = range(len(STATUSES))
IN_REO = -1.0
"""Stands for a number of months late that the file does not give."""
FIRST_YEAR, LAST_YEAR = 1970, 2099
"""Months are counted from January of the first, as numpy counts them."""

PURPOSES = {"P": "purchase", "C": "cash_out", "N": "refinance", "R": "refinance"}
OCCUPANCIES = {"P": "owner", "O": "owner", "S": "second_home", "I": "investor"}
_NOT_STATED = ("", "9", "U")

# By zero-balance code: the agencies' reason for a loan's leaving.
_EXITS = (
    {1: PREPAID}
    | dict.fromkeys((2, 3, 4, 8, 9, 15, 97), CREDIT_EVENT)
    | dict.fromkeys((6, 16, 96, 98), REMOVED)
)
_MONTH_NAMES = "jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905
_DATES = (
    re.compile(r"(?P<year>(19|20)\d\d)(?P<month>\d\d)"),
    re.compile(r"(?P<month>\d\d?)(/\d\d?/|/)?(?P<year>\d{4})"),
    # What a spreadsheet makes of the forms with slashes.
    re.compile(r"(?P<year>\d{4})-(?P<month>\d\d)(-\d\d([ T]00:00:00)?)?"),
    re.compile(r"(?P<month>\d\d?)/0?1/(?P<year>\d\d)"),
    re.compile(rf"(?P<month>{'|'.join(_MONTH_NAMES)})-(?P<year>\d\d(\d\d)?)", re.IGNORECASE),
)


def plain(cell: str) -> str:
    """Undo what a spreadsheet does to a code or a date that it takes for a number: 9.0 is 9."""
    return re.sub(r"(?<=\d)\.0*$", "", cell)


@lru_cache(maxsize=4096)
def month(cell: str) -> float:
    """Read YYYYMM, MMYYYY, MM/YYYY or MM/DD/YYYY, also as saved again. No text is valid in two of the forms."""
    if not cell:
        return nan
    for pattern in _DATES:
        if found := pattern.fullmatch(plain(cell)):
            year, name = int(found["year"]), found["month"].lower()
            if len(found["year"]) == 2:
                year = FIRST_YEAR + (year - FIRST_YEAR) % 100
            number = _MONTH_NAMES.index(name) + 1 if name in _MONTH_NAMES else int(name)
            if FIRST_YEAR <= year <= LAST_YEAR and 1 <= number <= 12:
                return (year - FIRST_YEAR) * 12 + number - 1
    raise ValueError("is not a month")


def period(cell: str) -> float:
    """Read a month that may not be blank."""
    return month(cell or "blank")


def months_late(cell: str) -> float:
    """Read a delinquency status as months behind, or IN_REO. An unknown one is NaN, not a delinquency.

    Some copies have -1 or -2 on a loan's closing row.
    """
    cell = plain(cell).upper()
    if cell.isdecimal() and len(cell) <= 3:
        return int(cell)
    if cell in ("R", "RA"):
        return IN_REO
    if cell in ("", "X", "XX", "-1", "-2"):
        return nan
    raise ValueError("is not a delinquency status")


def exit_status(agency: str, is_pool: bool) -> Callable[[str], float]:
    """Return the reader of zero-balance codes: PREPAID, CREDIT_EVENT, REMOVED, or 0 for a loan that stays."""
    exits = _EXITS
    if agency == "fannie":
        exits = exits | dict.fromkeys((97, 98), CREDIT_EVENT if is_pool else REMOVED)

    def read(cell: str) -> float:
        cell = plain(cell)
        if cell and not (cell.isdecimal() and int(cell) in exits):
            known = ", ".join(f"{code:02}" for code in sorted(exits))
            raise ValueError(f"is not a zero-balance code ({known})")
        return exits[int(cell)] if cell else 0

    return read


def is_repurchase(cell: str) -> float:
    """1 for the zero-balance code of a loan that its seller took back."""
    return float(plain(cell).lstrip("0") in ("6", "96"))


def yes_no(cell: str) -> float:
    """Y is 1 and N is 0. Any other flag, such as 9, says nothing."""
    return {"Y": 1.0, "N": 0.0}.get(cell.upper(), nan)


def distress(cell: str) -> float:
    """Y is 1, N is 0, and a flag that the pool does not use is NaN."""
    return _flag(cell, {"Y": 1.0, "N": 0.0}, nan)


def modification(cell: str) -> float:
    """Y is 1, P (modified in an earlier month) is 2, and N or no flag is 0."""
    return _flag(cell, {"Y": 1.0, "P": 2.0, "N": 0.0}, 0.0)


def is_set(cell: str) -> float:
    """1 for a field that holds Y or a date, and 0 for N or a blank."""
    with suppress(ValueError):
        return float(month(cell) >= 0)
    return _flag(cell, {"Y": 1.0, "N": 0.0}, 0.0, " or a month")


def _flag(cell: str, meanings: Mapping[str, float], unstated: float, other: str = "") -> float:
    """Read a flag that bears on a loan's status, so that an unknown one may not pass for "no"."""
    if cell.upper() not in meanings and not re.fullmatch(r"0*|7|9+|U|X+", plain(cell)):
        raise ValueError(f"is not one of {', '.join(meanings)}{other}")
    return meanings.get(cell.upper(), unstated)


def word(words: Mapping[str, str], cell: str) -> str:
    """Return a code's word, or "" if the file does not say."""
    if cell not in words and plain(cell) not in _NOT_STATED:
        raise ValueError(f"is not one of {', '.join(words)}")
    return words.get(cell, "")
