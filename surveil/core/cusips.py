"""Recognises CUSIPs and ISINs, and the ways in which they are spoilt."""

import re

# A name such as 2020-R01 M2 or CIRT-2022-1 can have nine characters too, but starts with a year or a word.
_CUSIP = re.compile(r"(?![a-z]{2}|(?:20)?\d\d[a-z])(?=(?:.*\d){4})[0-9a-z]{8}\d", re.ASCII)
_ISIN = re.compile(r"us([0-9a-z]{8}\d)\d", re.ASCII)
_EXPONENT = re.compile(r"\d+(?:[.,]\d+)?e\+\d+", re.ASCII)


def name_key(name: str) -> str:
    """Return what all spellings of a name share: no case, spaces or dashes, and a sound ISIN as its CUSIP.

    >>> name_key(" M-2 "), name_key("US0378331005")
    ('m2', '037833100')
    """
    key = re.sub(r"[\s_\-\u2010-\u2015\u200b]+", "", name.casefold())
    isin = _ISIN.fullmatch(key)
    return isin[1] if isin and _isin_digit(key[:-1]) == key[-1] else key


def is_identifier(name: str) -> bool:
    """Whether a name is meant as a CUSIP or an ISIN, sound or not."""
    key = name_key(name)
    return any(form.fullmatch(key) for form in (_CUSIP, _ISIN, _EXPONENT))


def identifier_fault(name: str) -> str | None:
    """Say what is wrong with a spoilt CUSIP or ISIN. A sound one, or any other name, gives None."""
    key, name = name_key(name), name.strip()
    if _EXPONENT.fullmatch(key):
        return (
            f"{name} looks like a CUSIP that a spreadsheet has turned into a number, which loses digits; "
            "format the column as text, and enter it again."
        )
    if _ISIN.fullmatch(key):
        return f"{name} has a typo: its last digit, which checks the rest of an ISIN, does not fit."
    if _CUSIP.fullmatch(key) and _cusip_digit(key[:-1]) != key[-1]:
        return f"{name} has a typo: its last digit, which checks the rest of a CUSIP, does not fit."
    return None


def _cusip_digit(stem: str) -> str:
    """Letters count from 10, and every second character counts twice."""
    return _completing([int(character, 36) * (1 + place % 2) for place, character in enumerate(stem)])


def _isin_digit(stem: str) -> str:
    """Letters become two digits, and then the last digit and every second one before it count twice."""
    digits = "".join(str(int(character, 36)) for character in stem)
    return _completing([int(digit) * (2 - place % 2) for place, digit in enumerate(reversed(digits))])


def _completing(values: list[int]) -> str:
    """Return the digit that brings the sum of the values' digits up to a multiple of ten."""
    return str(-sum(value // 10 + value % 10 for value in values) % 10)
