"""What the agencies' codes mean. Each function takes a trimmed cell, and raises ValueError for a bad one."""

import re
from collections.abc import Callable, Mapping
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
_DATES = (
    re.compile(r"(?P<year>(19|20)\d\d)(?P<month>\d\d)"),
    re.compile(r"(?P<month>\d\d?)(/\d\d?/|/)?(?P<year>\d{4})"),
)


@lru_cache(maxsize=4096)
def month(cell: str) -> float:
    """Read YYYYMM, MMYYYY, MM/YYYY or MM/DD/YYYY. No text is valid in two of them."""
    if not cell:
        return nan
    for pattern in _DATES:
        found = pattern.fullmatch(cell)
        if found and FIRST_YEAR <= int(found["year"]) <= LAST_YEAR and 1 <= int(found["month"]) <= 12:
            return (int(found["year"]) - FIRST_YEAR) * 12 + int(found["month"]) - 1
    raise ValueError("is not a month")


def period(cell: str) -> float:
    """Read a month that may not be blank."""
    return month(cell or "blank")


def months_late(cell: str) -> float:
    """Read a delinquency status as months behind, or IN_REO. An unknown one is NaN, not a delinquency.

    Some copies have -1 or -2 on a loan's closing row.
    """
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
        if cell and not (cell.isdecimal() and int(cell) in exits):
            known = ", ".join(f"{code:02}" for code in sorted(exits))
            raise ValueError(f"is not a zero-balance code ({known})")
        return exits[int(cell)] if cell else 0

    return read


def yes_no(cell: str) -> float:
    """Y is 1 and N is 0. Any other flag, such as 9, says nothing."""
    return {"Y": 1.0, "N": 0.0}.get(cell, nan)


def modification(cell: str) -> float:
    """Y is 1, P (modified in an earlier month) is 2, and anything else 0."""
    return {"Y": 1.0, "P": 2.0}.get(cell, 0.0)


def is_set(cell: str) -> float:
    """1 for a field that holds Y or a date."""
    return float(cell == "Y" or len(cell) >= 6)


def word(words: Mapping[str, str], cell: str) -> str:
    """Return a code's word, or "" if the file does not say."""
    if cell not in words and cell not in _NOT_STATED:
        raise ValueError(f"is not one of {', '.join(words)}")
    return words.get(cell, "")
