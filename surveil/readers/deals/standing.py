"""Tells which of a deal's terms are the user's own."""

from pathlib import Path

from surveil.core.model import Location
from surveil.readers.deals.draft import Draft
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.provenance import covering, terms_of

_LIBRARY_MARKS = "sources-"
"""Begins the name of a template that holds only marks, which a file lists in order to make them its own."""


def given_terms(draft: Draft, deal: Deal) -> tuple[str, ...]:
    """Name the terms that the user typed, or changed in a copy, and did not mark themselves."""
    marked = {key for key in deal.provenance if _is_authors_mark(draft, key)}
    given = []
    for term in terms_of(deal.document()):
        keys = covering(deal.provenance, term.name)
        at = _location(deal, term.name)
        if (keys and keys[0] in marked) or any(deal.provenance[key].assumed for key in keys if key in marked):
            is_given = False
        elif draft.is_copied(term.name, term.value):
            is_given = term.given
        else:
            is_given = draft.is_own(at)
        if is_given:
            given.append(term.name)
    return tuple(given)


def _is_authors_mark(draft: Draft, key: str) -> bool:
    file = draft.tree.places.get(("provenance", key), ("", None))[0]
    return draft.is_own_mark(key) or Path(file).name.startswith(_LIBRARY_MARKS)


def _location(deal: Deal, term: str) -> Location:
    """Return where a term stands in a file, which lists classes by position and may spell a state's name out."""
    section, _, rest = term.partition(".")
    if section in ("classes", "exchangeable"):
        name, _, key = rest.rpartition(".")
        return section, [item.name for item in getattr(deal, section)].index(name), key
    return tuple(term.split("."))[: 2 if rest.startswith("state_shares_pct") else None]
