"""Chooses which of its deals' notes a book's holder is shown, and in what order."""

from collections.abc import Iterable, Mapping, Sequence

from surveil.analysis.surveillance.gaps import DOES_NOT_TIE
from surveil.core.folding import fold_held
from surveil.core.notes import (
    DELINQUENCY_FLOOR,
    ECONOMY_PATH,
    ESTIMATE,
    FACTOR_DOUBT,
    FACTOR_LOSS,
    FACTOR_UNUSED,
    FACTOR_USED,
    FALLBACK_MODEL,
    LEFT_OUT,
    MAY_BE_CALLED,
    MODEL_SETTINGS,
    ROLLED,
    UNTESTED_FALL,
    Note,
)
from surveil.core.phrases import Call, phrase
from surveil.start import Start

MEANING = "meaning"
"""The kind of a note that only says how to read a column."""
MODEL_PRICE = "model-price"

_WORKINGS = ("mortgage-rates", "filled", "no-index", "long ", "late-loans-")
"""How the kinds begin that tell how a model was set up for a deal, and give its holder nothing to check."""
_HISTORY_ENDS = "history-ends"
_FIRST = (
    *(LEFT_OUT, "path", "more-than-sold", FACTOR_DOUBT, FACTOR_UNUSED, FACTOR_LOSS, MAY_BE_CALLED),
    *(DOES_NOT_TIE, UNTESTED_FALL, FALLBACK_MODEL, MODEL_SETTINGS, DELINQUENCY_FLOOR, "late-loans-unknown"),
    *(MODEL_PRICE, "market-unfitted", "market-stale", "market-reinsurance", ESTIMATE, ROLLED, FACTOR_USED),
)


def sifted(notes: Sequence[Note], starts: Mapping[str, Start], each: Call) -> list[Note]:
    """Fold the notes on a book's deals, less the models' workings, for which `each` is named."""
    kept = [note for note in notes if note.kind in _FIRST or not note.kind.startswith(_WORKINGS)]
    more = phrase("{each} gives more on how a deal is modelled.", each=each) if len(kept) < len(notes) else ""
    # The deals share one economy, which each words for its own span of months. The longest span tells it all.
    ends = {name: start.month + start.months_left for name, start in starts.items()}
    longest = max(
        (note.deal for note in kept if note.kind == ECONOMY_PATH and note.deal),
        key=lambda name: ends[name],
        default=None,
    )
    shared = [note for note in kept if note.kind == ECONOMY_PATH and note.deal in (None, longest)]
    shared += [note for note in kept if note.kind == _HISTORY_ENDS][:1]
    kept = [note for note in kept if note.kind not in (ECONOMY_PATH, _HISTORY_ENDS)]
    kept += [note._replace(deal=None) for note in shared]
    return fold_held([*kept, Note(MEANING, more)] if more else kept, list(starts), each)


def gravest_first(notes: Iterable[Note | str]) -> list[Note | str]:
    """Sort notes: a table's own plain ones, warnings, estimates, the rest, and last how to read the columns."""

    def rank(note: Note | str) -> int:
        if not isinstance(note, Note):
            return -1
        return _FIRST.index(note.kind) if note.kind in _FIRST else len(_FIRST) + (note.kind == MEANING)

    return sorted(notes, key=rank)
