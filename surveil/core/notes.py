"""What a reader of some results must be told about them, as data that code can sort without reading it."""

from collections.abc import Iterable
from typing import NamedTuple

from surveil.core.phrases import Phrase

ESTIMATE_LABEL = "ESTIMATE:"
"""Begins every note and heading about figures for which gaps in the reported months were filled in."""

# The kinds that some code looks for. Other kinds only tell one sentence from another.
ESTIMATE = "estimate"
START = "start"
ECONOMY_PATH = "economy-path"

_SHOWN_OF_A_KIND = 3


class Note(NamedTuple):
    """One remark. Notes of one `kind` are the same sentence with other figures; `deal` is the deal that it names."""

    kind: str
    text: str
    deal: str | None = None

    def __str__(self) -> str:
        return str(self.text)


def few_notes(notes: Iterable[Note]) -> list[Note]:
    """Keep each note once, and only the first where many deals give one of the same kind.

    A warning about a particular deal is always kept, since the reader must know which deal it is.
    """
    groups: dict[str | Note, list[Note]] = {}
    for note in dict.fromkeys(notes):
        is_routine = note.deal is None or note.kind == START
        groups.setdefault(note.kind if is_routine else note, []).append(note)
    kept = []
    for alike in groups.values():
        if len(alike) <= _SHOWN_OF_A_KIND:
            kept += alike
        else:
            kept.append(alike[0]._replace(text=Phrase(alike[0].text, " Likewise for other deals.")))
    return kept
