"""The notes that go with a table: its basis, its scenario and what is assumed."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd

from surveil.core.folding import fold, name_deals
from surveil.core.notes import (
    ESTIMATE,
    ESTIMATE_LABEL,
    FALLBACK_MODEL,
    LEFT_OUT,
    MODEL_SETTINGS,
    ROLLED,
    UNTESTED_FALL,
    Note,
)
from surveil.core.phrases import Phrase, call, phrase
from surveil.core.remarks import heard
from surveil.store.deals import StoredDeal
from surveil.store.runs import Run
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.provenance import assumed_terms
from surveil.terms.deal.rules import PriceBasis
from surveil.terms.deal.term_words import terms_in_words

_BASES = {
    "call": "to call (the earlier of the time call and the clean-up call)",
    "clean-up": "to clean-up (the time call is not exercised)",
    "maturity": "to maturity (no call is exercised)",
    "optimal": "optimal (the issuer calls when that pays it)",
}
_LISTS_SHOWN = 3
_LEADING = (UNTESTED_FALL, FALLBACK_MODEL, MODEL_SETTINGS)
"""Kinds of note that change what every figure means, and so come before the rest."""


def noted(frame: pd.DataFrame, notes: Iterable[Note | str]) -> pd.DataFrame:
    """Return the frame, renumbered from 0, with these notes as plain text, each once.

    Empty ones are left out. The first is the heading, which is labelled if any row is an estimate.
    """
    frame = frame.reset_index(drop=True)
    texts = list(dict.fromkeys(str(note) for note in notes if note))
    if texts and "estimated" in frame and frame["estimated"].any() and ESTIMATE_LABEL not in texts[0]:
        texts[0] = f"{ESTIMATE_LABEL} {texts[0]}"
    frame.attrs["notes"] = texts
    return frame


def basis_note(basis: PriceBasis) -> str:
    return f"Basis: {_BASES[basis]}."


def assumed_notes(deals: Sequence[StoredDeal]) -> list[str]:
    """Say which deals are made up, and name the assumed terms: each once, however many deals share it."""
    assumed = {stored.deal.name: assumed_terms(stored.deal.document()) for stored in deals}
    made_up = [
        Note("illustrative", f"{stored.deal.name} is illustrative, not a real deal.", stored.deal.name)
        for stored in deals
        if stored.deal.illustrative
    ]
    notes = [note.text for note in fold(made_up, list(assumed))]
    return [*notes, _assumed_note(assumed)] if assumed else []


def _assumed_note(assumed: dict[str, list[str]]) -> str:
    """Name each term once, with the deals that assume it or, if many deals differ, only what kinds there are."""
    deals, having = list(assumed), {name: terms for name, terms in assumed.items() if terms}
    if not having:
        return f"Assumed terms of {name_deals(deals, deals)}: none."
    every = dict.fromkeys(term for terms in having.values() for term in terms)
    terms_by_deals: dict[tuple[str, ...], list[str]] = {}
    for term in every:
        terms_by_deals.setdefault(tuple(name for name in having if term in having[name]), []).append(term)
    if len(terms_by_deals) > _LISTS_SHOWN:
        sections = terms_in_words(dict.fromkeys(term.partition(".")[0] for term in every))
        differ = "Assumed terms of {which} differ by deal, and touch {sections}; {terms} lists a deal's."
        which = name_deals(list(having), deals)
        return phrase(differ, which=which, sections=sections, terms=call("terms", "DEAL"))
    widest_first = sorted(terms_by_deals, key=len, reverse=True)
    lists = (
        f"{name_deals(names, deals)}: {terms_in_words(terms_by_deals[names])}." for names in widest_first
    )
    return "Assumed terms of " + " Of ".join(lists)


def reinsurance_notes(deals: Sequence[Deal]) -> list[str]:
    """Say how a price, a margin and a yield are to be read for those of the deals that nobody pays in."""
    text = "{} is reinsurance. It is valued as if the limit were paid in and earned only the premium."
    notes = [Note("reinsurance", text.format(deal.name), deal.name) for deal in deals if not deal.is_funded]
    return [note.text for note in fold(notes, [deal.name for deal in deals])]


def run_heading(run: Run) -> str:
    """Name a run, with its scenario and basis if it was projected."""
    if run.scenario is None:
        return f"Run {run.id}, reported months."
    return f"Run {run.id}, scenario {run.scenario.name}. {basis_note(run.basis)}"


def run_notes(run: Run) -> list[Note]:
    """Say what a run was, with the like notes of its deals made one. The first note is its heading."""
    heading, notes = run_heading(run), stored_notes(run)
    if any(note.kind in (ESTIMATE, ROLLED) for note in notes):
        heading = f"{ESTIMATE_LABEL} {heading}"
    if left_out := sum(note.kind == LEFT_OUT for note in notes):
        heading += f" INCOMPLETE: {left_out} {'deal was' if left_out == 1 else 'deals were'} left out."
    notes.sort(key=lambda note: (note.kind != LEFT_OUT, note.kind not in _LEADING))
    # Without their kinds, there is no telling which of the release's notes are alike but for their figures.
    each = call("summary", run.id, deal="DEAL") if "note_kinds" in run.settings else None
    folded = fold(notes, [stored.deal.name for stored in run.deals], each)
    return [Note("heading", heading), *folded, *(Note("assumed", text) for text in assumed_notes(run.deals))]


def note_settings(notes: Iterable[Note | str]) -> dict[str, Any]:
    """Return the entries of a run's settings that hold its notes, and the readers' remarks on its inputs.

    Beside each text go its kind, its deal and its parts, so that a note stored from Python names flags when the
    command line reads it, and the other way round.
    """
    given = [note if isinstance(note, Note) else Note("remark", note) for note in notes]
    unique = dict.fromkeys([*given, *heard()])
    kinds = [[note.kind, note.deal, Phrase(note.text).parts] for note in unique]
    return {"notes": list(dict.fromkeys(map(str, unique))), "note_kinds": kinds}


def stored_notes(run: Run) -> list[Note]:
    """Return a run's notes one by one. Of a run cut down to some of its deals, those on the others are dropped."""
    names, notes = [stored.deal.name for stored in run.deals], []
    if "note_kinds" in run.settings:
        return [
            Note(kind, Phrase.from_json(parts), deal)
            for kind, deal, parts in run.settings["note_kinds"]
            if deal is None or deal in names or kind == LEFT_OUT
        ]
    # Release 0.1.0 stored only the texts. It began an estimate with the label, and named a deal in full.
    for text in run.settings.get("notes", []):
        named = (name for name in names if re.search(rf"(?<!\S){re.escape(name)}[ :,]", text))
        notes.append(Note(ESTIMATE if text.startswith(ESTIMATE_LABEL) else "remark", text, next(named, None)))
    return notes
