"""What a reader of some results must be told about them, as data that code can sort without reading it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

ESTIMATE_LABEL = "ESTIMATE:"
"""Begins every note and heading about figures that rest on months that were filled in or modelled."""
NOTES_ABOVE = "notes_above"
"""The key in a table's `attrs` that says how many notes stand above it, if more than one. The last is its heading."""

# The kinds that some code looks for. Other kinds only tell one sentence from another.
ASSUMED_MARGIN = "assumed-margin"
ESTIMATE = "estimate"
ROLLED = "rolled"
"""The deal's start is an estimate, since a model has rolled it through months that are not reported."""
MAY_BE_CALLED = "may-be-called"
START = "start"
ECONOMY_PATH = "economy-path"
STATE_SHOCKS = "state-shocks"
UNTESTED_FALL = "untested-fall"
FALLBACK_MODEL = "fallback-model"
MODEL_SETTINGS = "model-settings"
LEFT_OUT = "left-out"
FACTOR_USED = "factor-used"
FACTOR_LOSS = "factor-loss"
"""A holder's factor is used, and is read as a write-down."""
FACTOR_DOUBT = "factor-doubt"
"""A holder's factor implies something implausible, or differs from what is reported."""
FACTOR_UNUSED = "factor-unused"
ON_FACTORS = (FACTOR_DOUBT, FACTOR_UNUSED, FACTOR_LOSS, FACTOR_USED)
DELINQUENCY_FLOOR = "delinquency-floor"
"""The deal's delinquency test averages a month whose distressed balance is not reported, so a pass is not sure."""


class Note(NamedTuple):
    """One remark. Notes of one `kind` are the same sentence with other figures; `deal` is the deal that it is about.

    Write a note as if its deal were the only one, with the deal's name in the text if it is a warning about that
    deal. `fold` turns the like notes of several deals into one.
    """

    kind: str
    text: str
    deal: str | None = None

    def __str__(self) -> str:
        return str(self.text)


def by_deal(notes: Mapping[str, Sequence[Note]]) -> list[Note]:
    """Tie each note to the deal that gave it, unless all gave it. A model's notes do not know their deal."""
    return [
        note if note.deal or all(note in others for others in notes.values()) else note._replace(deal=deal)
        for deal, own in notes.items()
        for note in own
    ]
