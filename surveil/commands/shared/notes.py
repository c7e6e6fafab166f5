"""The notes that go with a table: its basis, its scenario and what is assumed."""

import re
from collections.abc import Iterable, Sequence

import pandas as pd

from surveil.core.notes import ESTIMATE
from surveil.store.deals import StoredDeal
from surveil.store.runs import Run
from surveil.terms.deal.provenance import assumed_terms
from surveil.terms.deal.rules import Basis

_BASES = {
    "call": "to call (the earlier of the time call and the clean-up call)",
    "clean-up": "to clean-up (the time call is not exercised)",
    "maturity": "to maturity (no call is exercised)",
}
_DEALS_NAMED = 5


def noted(frame: pd.DataFrame, notes: Iterable[str]) -> pd.DataFrame:
    """Return the frame, renumbered from 0, with these notes."""
    frame = frame.reset_index(drop=True)
    frame.attrs["notes"] = [note for note in notes if note]
    return frame


def basis_note(basis: Basis) -> str:
    return f"Basis: {_BASES[basis]}."


def assumed_notes(deals: Sequence[StoredDeal]) -> list[str]:
    """Name each deal's assumed terms or, for many deals, the sections in which any of them has one."""
    assumed = {stored.deal.name: assumed_terms(stored.deal.document()) for stored in deals}
    if len(deals) > _DEALS_NAMED:
        sections = dict.fromkeys(term.partition(".")[0] for terms in assumed.values() for term in terms)
        count = sum(map(bool, assumed.values()))
        where = f"in {', '.join(sections)}; `surveil show DEAL --terms` lists them"
        return [f"{count} of these {len(deals)} deals have assumed terms, {where}."] if count else []
    notes = [
        f"{stored.deal.name} is illustrative, not a real deal."
        for stored in deals
        if stored.deal.illustrative
    ]
    return notes + [f"Assumed terms of {name}: {_brief(terms) or 'none'}." for name, terms in assumed.items()]


def _brief(terms: list[str]) -> str:
    """Join term names, with the same term of several classes named once: `margin_pct of M-1/M-2`."""
    classes_by_term: dict[str, list[str]] = {}
    for term in terms:
        if of_class := re.fullmatch(r"classes\.(.+?)(?:\.([a-z_]+))?", term):
            classes_by_term.setdefault(of_class[2] or "all terms", []).append(of_class[1])
        else:
            classes_by_term[term] = []
    return ", ".join(
        f"{term} of {'/'.join(names)}" if names else term for term, names in classes_by_term.items()
    )


def run_notes(run: Run) -> list[str]:
    """Say what a run was."""
    notes = run.settings.get("notes", ())
    if run.kind == "reported":
        heading = f"Run {run.id}, reported months."
    elif run.scenario:
        heading = f"Run {run.id}, scenario {run.scenario.name}. {basis_note(run.basis)}"
    else:
        heading = f"Run {run.id}. {basis_note(run.basis)}"
    if any(note.startswith(ESTIMATE) for note in notes):
        heading = f"{ESTIMATE} {heading}"
    return [heading, *notes, *assumed_notes(run.deals)]


def few_notes(notes: list[str]) -> list[str]:
    """Keep each note once, and of those that differ only in their numbers, as for many deals, the first few."""
    kinds: dict[str, list[str]] = {}
    for note in dict.fromkeys(notes):
        kinds.setdefault(note if note.startswith(ESTIMATE) else re.sub(r"[\d,.]+", "", note), []).append(note)
    return [
        note
        for alike in kinds.values()
        for note in (alike if len(alike) <= 3 else [f"{alike[0]} Likewise for other deals."])
    ]
