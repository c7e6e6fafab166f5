"""Reads a price per 100 as traders write it, in decimals or in 32nds."""

import re
from contextlib import suppress
from math import isfinite

# A word processor turns the hyphen into a dash, and some screens put a space before the plus.
_THIRTY_SECONDS = re.compile(r"(\d{1,3})[-:'\u2010-\u2013\u2212]([0-2]\d|3[01])( ?\+|[0-7]?)", re.ASCII)
_MEANT_AS_THIRTY_SECONDS = re.compile(r"\d{1,3} ?[-:'\u2010-\u2013\u2212] ?\d{1,3} ?\+?", re.ASCII)


def parse_thirty_seconds(text: str) -> float | None:
    """Read 99-28 or 99:28 as 99 and 28/32, or return None. A + adds half of a 32nd, and a third digit eighths.

    >>> [parse_thirty_seconds(text) for text in ("100-16", "100-16+", "100-162", "100-32")]
    [100.5, 100.515625, 100.5078125, None]
    """
    if not (quote := _THIRTY_SECONDS.fullmatch(text.strip())):
        return None
    return int(quote[1]) + (int(quote[2]) + int(quote[3].replace("+", "4") or 0) / 8) / 32


def parse_price(text: str) -> float:
    """Read 100.5 or 100-16. Raise ValueError with advice that can follow the text in a message."""
    if (price := parse_thirty_seconds(text)) is not None:
        return price
    with suppress(ValueError):
        if isfinite(price := float(text)):
            return price
    raise ValueError(price_advice(text))


def price_advice(text: str) -> str:
    """Say why some text is no price, and what to write."""
    if _MEANT_AS_THIRTY_SECONDS.fullmatch(text.strip()):
        return "is not a price in 32nds, which have two digits from 00 to 31, as in 99-08, 99-08+ or 99-082"
    return "is not a price; write one such as 99.5, or 99-16 in 32nds"


def may_be_a_range(text: str) -> bool:
    """Whether a price in 32nds and eighths, such as 98-102, could have been meant as two prices around par."""
    ends = re.fullmatch(r"(\d{2,3})[-:\u2013](1[0-2][0-7])", text.strip(), re.ASCII)
    return bool(ends and 0 < int(ends[2]) - int(ends[1]) <= 30)
