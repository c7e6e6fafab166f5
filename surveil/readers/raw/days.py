"""Reads one date as people write it."""

import re
from datetime import date, timedelta

from surveil.readers.raw.options import DateOrder

_MONTHS = "january february march april may june july august september october november december"
# Cut to three or four letters ("sep", "sept"), or in full.
_MONTH_NUMBERS = {name[:cut]: number for number, name in enumerate(_MONTHS.split(), 1) for cut in (3, 4, 9)}
_TIME = re.compile(r"(t|,? +)\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([ap]m)? ?(z|utc|gmt|[-+]\d\d:?\d\d)?$")
_WEEKDAY_OR_ORDINAL = re.compile(
    r"^(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?\b|(?<=\d)(st|nd|rd|th)\b"
)
_YEAR, _SHORT_YEAR = r"(?P<year>\d{4})", r"(?P<year>\d{4}|\d\d)"
_MONTH, _NAME, _DAY = r"(?P<month>\d\d?)", r"(?P<month>[a-z]{3,9})", r"(?P<day>\d\d?)"
_QUARTER = r"(?P<quarter>[1-4])"
# Forms that mean the same whichever comes first, the day or the month. Any separator has become a space.
_UNORDERED = (
    f"{_YEAR} {_MONTH}( {_DAY})?",
    f"{_YEAR} {_NAME}( {_DAY})?",
    f"{_YEAR} m {_MONTH}",
    r"(?P<year>(19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)?",
    rf"(?P<month>\d\d){_YEAR}",
    f"{_MONTH} {_YEAR}",
    f"{_NAME}( {_DAY})? {_SHORT_YEAR}",
    f"{_DAY} {_NAME} {_SHORT_YEAR}",
    f"{_YEAR} q {_QUARTER}",
    f"q {_QUARTER} {_SHORT_YEAR}",
    f"{_QUARTER} q {_SHORT_YEAR}",
)
_FORMS = {
    "mdy": [re.compile(form) for form in (*_UNORDERED, f"{_MONTH} {_DAY} {_SHORT_YEAR}")],
    "dmy": [re.compile(form) for form in (*_UNORDERED, f"{_DAY} {_MONTH} {_SHORT_YEAR}")],
}
_EXCEL_EPOCH = date(1899, 12, 30)
_YEARS = range(1900, 2200)


def parse_day(text: str, order: DateOrder) -> date | None:
    """Read `2026-03-25`, `3/25/26`, `25 March 2026`, `202603`, `Mar-26`, `2024 Q1` and the like, or None.

    A month or a quarter gives its first day, and a time of day is dropped. Two-digit years run from 1969 to
    2068, as in POSIX.
    """
    if len(text) > 60:
        return None
    text = _WEEKDAY_OR_ORDINAL.sub("", _TIME.sub("", text.strip().casefold()))
    words = " ".join(re.findall(r"[0-9]+|[a-z]+|[^-/.,:'\s]", text))
    if not (found := next(filter(None, (form.fullmatch(words) for form in _FORMS[order])), None)):
        return None
    parts = found.groupdict()
    year = int(parts["year"])
    if len(parts["year"]) == 2:
        year += 2000 if year < 69 else 1900
    month = 3 * int(parts["quarter"]) - 2 if "quarter" in parts else parts["month"]
    try:
        day = date(year, int(_MONTH_NUMBERS.get(str(month), month)), int(parts.get("day") or 1))
    except ValueError:
        return None
    return day if year in _YEARS else None


def excel_day(text: str) -> date | None:
    """Read the five-digit count of days that a spreadsheet shows for a date that has lost its format."""
    count = re.fullmatch(r"([1-7][0-9]{4})(\.0+)?", text)
    return _EXCEL_EPOCH + timedelta(int(count[1])) if count else None


def names_a_month(text: str) -> bool:
    """Whether a date gives only a month and a year, as 2046-02 and Feb 2046 do."""
    return len(re.findall(r"\d+|[A-Za-z]{3,}", text)) == 2
