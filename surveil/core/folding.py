"""Says each note once, however many deals gave it."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from surveil.core.notes import FACTOR_USED, LEFT_OUT, ON_FACTORS, START, Note
from surveil.core.phrases import Call, Phrase, joined, phrase, with_and

_WORDINGS_SHOWN = 3
"""Of one kind of note. Beyond this, one is shown, and the reader is told where the others are."""
_DEALS_NAMED = 5
"""In a routine note. A warning names its deals however many they are."""
_DEAL = "\0"
"""Holds the place of the deal's name in a wording."""


class _Wording(NamedTuple):
    """A note's text without its deal's name, and the notes that read so."""

    text: Phrase
    notes: list[Note]

    @property
    def deals(self) -> list[str]:
        return [note.deal for note in self.notes if note.deal]

    @property
    def is_warning(self) -> bool:
        """Whether it singles a deal out, as against saying how each deal was run."""
        return _DEAL in self.text and self.notes[0].kind != START


def fold(notes: Iterable[Note], deals: Sequence[str], each: Call | None = None) -> list[Note]:
    """Return the notes on a run of `deals`, with those that differ only in their deal made one that names them all.

    Where many deals give a kind of note with their own figures, one is shown, and `each` is named as the call that
    shows any deal's. Without `each`, all are shown. So is every cause for which a deal was left out.
    """
    kinds: dict[str | Note, dict[str, _Wording]] = {}
    for note in dict.fromkeys(notes):
        text = _without_name(note)
        wordings = kinds.setdefault(note.kind if note.deal else note, {})
        wordings.setdefault(text, _Wording(text, [])).notes.append(note)
    folded: list[Note] = []
    routine: dict[tuple[str, ...], list[_Wording]] = {}
    for kind, wordings in kinds.items():
        # Several notes of a kind on one deal are about different things, such as its classes: all are shown.
        named = [deal for wording in wordings.values() for deal in wording.deals]
        if each and kind != LEFT_OUT and len(wordings) > _WORDINGS_SHOWN and len(set(named)) == len(named):
            folded.append(_by_example(list(wordings.values()), deals, each))
            continue
        for wording in wordings.values():
            if _DEAL in wording.text or not wording.deals or set(wording.deals) >= set(deals):
                folded.append(_as_one(wording, deals, each))
            else:
                routine.setdefault(tuple(wording.deals), []).append(wording)
    # What holds for the same few deals makes one paragraph, so that they are named once.
    for alike in routine.values():
        paragraph = _Wording(joined(" ", (wording.text for wording in alike)), alike[0].notes)
        folded.append(_as_one(paragraph, deals, each))
    return folded


def fold_held(notes: Sequence[Note], deals: Sequence[str], each: Call) -> list[Note]:
    """Fold, where `each` knows nothing of a holder's factors and so cannot stand in for the notes on them.

    Those come first and whole, except that many factors which were used with no trouble are only listed.
    """
    on_factors = [note for note in notes if note.kind in ON_FACTORS]
    if sum(note.kind == FACTOR_USED for note in on_factors) > _WORDINGS_SHOWN:
        short = "{} is made to agree with the holder's factor."
        on_factors = [
            note._replace(text=short.format(note.deal)) if note.kind == FACTOR_USED else note
            for note in on_factors
        ]
    return [
        *fold(on_factors, deals),
        *fold((note for note in notes if note.kind not in ON_FACTORS), deals, each),
    ]


def name_deals(some: Sequence[str], deals: Sequence[str]) -> str:
    """Name some of a run's deals in the fewest words that still tell which: in full, or by the exceptions."""
    rest = [deal for deal in deals if deal not in some]
    if len(some) <= _WORDINGS_SHOWN or len(some) + len(rest) != len(deals) or 2 * len(rest) >= len(some):
        return with_and(some)
    return f"the {len(some)} deals" + (f" other than {with_and(rest)}" if rest else "")


def name_or_count(some: Sequence[str], deals: Sequence[str]) -> tuple[str, bool]:
    """Like `name_deals`, but only count them where that would take many names. Also return whether it did."""
    if min(len(some), len(deals) - len(some)) > _DEALS_NAMED:
        return f"{len(some)} of the {len(deals)} deals", True
    return name_deals(some, deals), False


def _without_name(note: Note) -> Phrase:
    if not note.deal:
        return Phrase(note.text)
    name = re.compile(rf"(?<![\w-]){re.escape(note.deal)}(?![\w-])")
    return Phrase(*(name.sub(_DEAL, p) if isinstance(p, str) else p for p in Phrase(note.text).parts))


def _with_name(text: Phrase, name: str) -> Phrase:
    return Phrase(*(part.replace(_DEAL, name) if isinstance(part, str) else part for part in text.parts))


def _after(text: Phrase, characters: int) -> Phrase:
    """Drop some characters of the plain text with which a phrase opens."""
    parts = []
    for part in text.parts:
        if isinstance(part, str):
            part, characters = part[characters:], max(0, characters - len(part))
        parts.append(part)
    return Phrase(*parts)


def _as_one(wording: _Wording, deals: Sequence[str], each: Call | None) -> Note:
    """Return the one note that says a wording for all its deals."""
    first, some, text = wording.notes[0], wording.deals, wording.text
    if not some or (len(some) == 1 and _DEAL in text):
        return first
    if _DEAL not in text and set(some) >= set(deals):
        return Note(first.kind, text)
    may_count = each and not wording.is_warning
    which, is_count = name_or_count(some, deals) if may_count else (name_deals(some, deals), False)
    # A label in capitals, such as ESTIMATE, stays in front.
    label = labelled[0] if (labelled := re.match(r"[A-Z][A-Z ]+: ", text)) else ""
    if text.startswith(f"{label}{_DEAL} "):
        # "Each of" takes the singular verb that the note was written with.
        text = Phrase(f"{label}Each of {which}", _with_name(_after(text, len(label) + 1), "the deal"))
    else:
        text = Phrase(f"{label}For {which}: ", _with_name(_after(text, len(label)), "each deal"))
    if is_count:
        text = phrase("{text} {each} gives a deal's own notes.", text=text, each=each)
    return Note(first.kind, text, some[0] if len(some) == 1 else None)


def _by_example(wordings: list[_Wording], deals: Sequence[str], each: Call) -> Note:
    """Return the commonest wording, and say which other deals have a note like it."""
    shown = max(wordings, key=lambda wording: len(wording.notes))
    others = [deal for wording in wordings if wording is not shown for deal in wording.deals]
    if len(others) + len(shown.deals) == len(deals):
        which = f"The other {len(others)} deals"
    elif shown.is_warning or len(others) <= _DEALS_NAMED:
        which = with_and(others)
    else:
        which = f"{len(others)} other deals"
    more = "{example} {which} have a like note with their own figures; {each} gives a deal's."
    return Note(
        shown.notes[0].kind, phrase(more, example=_as_one(shown, deals, None).text, which=which, each=each)
    )
