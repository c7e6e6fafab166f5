"""The words with which people label a row of totals, averages or counts."""

import re
from collections.abc import Sequence
from enum import IntEnum
from functools import lru_cache
from typing import Any, NamedTuple


class Wording(IntEnum):
    """How surely a cell's words mean a total."""

    WEAK = 1
    """`All`: also the name of a band or a series."""
    LOOSE = 2
    """`Total CA`, which has the form of `Total Mortgage`, a lender."""
    FIRM = 3
    """`CA Total`, as a spreadsheet writes it."""
    BARE = 4
    """`Grand Total`, and nothing else."""


class Label(NamedTuple):
    """A cell that may mark its row as a total, and whether it is the row's first."""

    text: str
    wording: Wording
    leads: bool


_WORD = (
    r"(?:(?:sub-?)?total(?:s|e|es|t)?|totaal|totaux|sum|summe|somme|suma|(?:ins)?gesamt(?:summe|ergebnis)?|"
    r"zwischensumme|ergebnis|averages?|avg\.?|wavg|count|(?:number|no\.?|#) of (?:loans|rows|records))"
)
_WEAK = r"all(?: \w+)?|pool|portfolio|overall|combined|aggregate|mean|median|min|max|minimum|maximum|w\.?a\.?"
_FORMS = {
    Wording.BARE: rf"(?:(?:grand|sub|pool|weighted|wtd\.?) )?{_WORD} ?(?:[:(/].*)?",
    Wording.FIRM: rf".+ {_WORD} ?(?::|\(.*)?",
    Wording.LOOSE: rf"(?:.+ )?{_WORD}[ :].*|[\d,]+ (?:loans|rows|records|items|positions)",
    Wording.WEAK: rf"(?:{_WEAK}):?",
}
_PATTERNS = {wording: re.compile(form) for wording, form in _FORMS.items()}
# Every label has one of these in it. Searching a whole row for them is far quicker than matching each cell.
# Each choice starts with a letter and not a group, which lets the search skip a row's digits.
_ENDINGS = r"count all pool mean median min max m..imum w\.?a loans rows records items positions"
_HINT = re.compile(
    r"tota|sum|somme|gesamt|ergebnis|av(?:erage|g)|combined|aggregate|portfolio|"
    + "|".join(rf"{ending}\b" for ending in _ENDINGS.split())
)
_LONGEST = 80


@lru_cache(maxsize=4096)
def wording_of(text: str) -> Wording | None:
    """Return how surely a cell labels a total, or None if it does not."""
    words = " ".join(text[:_LONGEST].lower().split()).strip("*-=<>[] ")
    return next((wording for wording, pattern in _PATTERNS.items() if pattern.fullmatch(words)), None)


def label_of(row: Sequence[Any]) -> Label | None:
    """Return the cell of a row that most surely labels a total, if any does."""
    try:
        whole = "\t".join(row)
    except TypeError:
        whole = "\t".join([cell for cell in row if isinstance(cell, str)])
    if not _HINT.search(whole.lower()):
        return None
    cells = [text for cell in row if (text := str(cell).strip())]
    labels = [
        Label(text, wording, position == 0)
        for position, text in enumerate(cells)
        if _HINT.search(text.lower()) and (wording := wording_of(text))
    ]
    return max(labels, key=lambda label: label.wording, default=None)
