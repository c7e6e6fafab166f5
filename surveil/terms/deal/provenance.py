"""Which terms are documented, which the user gave, and which are assumed.

A term is named by its path in the deal file, with a class standing under its name:
`tests.delinquency.factor_pct`, `classes.M-1.margin_pct`. A mark covers a term or a group of terms
(`tests`, `classes.*.retained_balance`), and the longest mark that fits wins.
"""

import base64
import hashlib
import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import accumulate
from typing import Annotated, Any, NamedTuple, Self

from pydantic import Field, model_validator

from surveil.core.errors import suggest
from surveil.core.model import Fault, Model

Document = Mapping[str, Any]
TermPath = tuple[str, ...]

_LABELS = {"kind", "format", "name", "program", "description", "aliases", "illustrative", "copied_from"}
"""The keys that identify a deal or a class, and are not terms."""
_STANDINGS = {"provenance", "given"}
_UNMARKED = "no source is given"
_TYPED = "as you gave it"
ATTACHMENTS = "classes.*.attach_pct"
"""The mark of a stack whose attachment points are guessed. They are not terms, but follow from the balances."""


class Mark(Model):
    """The standing of a term. Give exactly one of the two."""

    documented: Annotated[str, Field(min_length=1)] | None = None
    """The source that states the term."""
    assumed: Annotated[str, Field(min_length=1)] | None = None
    """How the term was derived, recalled or chosen."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.documented is None) == (self.assumed is None):
            raise ValueError("give either `documented: its source` or `assumed: the reason`")
        return self


class Term(NamedTuple):
    """One term of a deal, with its standing: documented, given by the user with no source, or else assumed."""

    name: str
    value: Any
    documented: bool
    source: str
    given: bool = False

    @property
    def assumed(self) -> bool:
        return not (self.documented or self.given)

    @property
    def status(self) -> str:
        return "documented" if self.documented else "given" if self.given else "assumed"


def terms_of(deal: Document) -> list[Term]:
    """List every term that a deal's document states."""
    terms = []
    for path, value in _stated(deal):
        name = ".".join(path)
        if name in deal.get("given", ()):
            terms.append(Term(name, value, False, _TYPED, given=True))
            continue
        keys = covering(deal["provenance"], name)
        mark = deal["provenance"][keys[0]] if keys else {}
        source = mark.get("documented") or mark.get("assumed") or _UNMARKED
        terms.append(Term(name, value, bool(mark.get("documented")), source))
    return terms


def weakest(statuses: Iterable[str]) -> str:
    """Return the status of a figure that rests on terms of these statuses."""
    return min(statuses, key=("assumed", "given", "documented").index)


def covering(keys: Iterable[str], term: str) -> list[str]:
    """Return the keys of the marks that cover a term, the one that wins first."""
    path = tuple(term.split("."))
    fitting = [key for key in keys if _covers(tuple(key.split(".")), path)]
    return sorted(fitting, key=lambda key: (-key.count("."), key.count("*")))


def assumed_terms(deal: Document) -> list[str]:
    """Name the assumed terms briefly: a group whose terms are all assumed is named once."""
    terms = terms_of(deal)
    partly_known = {group for term in terms if not term.assumed for group in _groups(term)}
    # "A-H's terms" would hide that its balance is all that it has.
    sizes = Counter(term.name.rpartition(".")[0] for term in terms if term.name.startswith("classes."))
    partly_known |= {group for group, count in sizes.items() if count == 1}
    widest = [
        next(group for group in _groups(term) if group not in partly_known) for term in terms if term.assumed
    ]
    # An assumed retained balance may be mere rounding under a printed attachment point, so a guessed point is named.
    is_guessed = deal["provenance"].get(ATTACHMENTS, {}).get("assumed") and any(
        term.assumed and term.name.endswith(".retained_balance") for term in terms
    )
    return list(dict.fromkeys([ATTACHMENTS, *widest] if is_guessed else widest))


def _groups(term: Term) -> Iterator[str]:
    """Yield the groups that hold a term, from the widest down to the term itself."""
    return accumulate(term.name.split("."), lambda group, key: f"{group}.{key}")


def fingerprint(name: str, value: Any) -> str:
    """Return four letters that change when a term or a mark does."""
    if isinstance(value, Mapping):
        value = {key: part for key, part in value.items() if part is not None}
    digest = hashlib.sha256(json.dumps([name, value], sort_keys=True).encode()).digest()
    return base64.b32encode(digest)[:4].decode().lower()


def fingerprints_of(deal: Document) -> str:
    """Return the text by which a copy of a deal later shows which of its terms and marks were changed."""
    terms = [(term.name, term.value) for term in terms_of(deal)]
    return "".join(fingerprint(name, value) for name, value in (*terms, *deal["provenance"].items()))


def fingerprints_in(text: str) -> set[str]:
    return set(re.findall("....", text))


def edited_marks(copy: Document, original: Document) -> dict[str, Mark]:
    """Mark as assumed each term that was changed in a copy but still cites one of the original's sources."""
    before = terms_of(original)
    values, sources = {term.name: term.value for term in before}, {term.source for term in before}
    return {
        term.name: Mark(assumed=f"edited from {original['name']}")
        for term in terms_of(copy)
        if term.source in sources and term.value != values.get(term.name)
    }


def stray_marks(deal: Document) -> Iterator[Fault]:
    """Yield a fault for each mark that starts with no section of a deal file."""
    sections = deal.keys() - _LABELS - _STANDINGS
    for key in deal["provenance"]:
        if (section := key.split(".")[0]) not in sections:
            yield ("provenance", key), f"no term is called {section}.{suggest(section, sections)}"


def _covers(key: TermPath, path: TermPath) -> bool:
    return len(key) <= len(path) and all(part in ("*", step) for part, step in zip(key, path, strict=False))


def _stated(deal: Document) -> Iterator[tuple[TermPath, Any]]:
    """Yield the path and value of every term that is set, in the document's order."""
    for section, value in deal.items():
        if section in ("classes", "exchangeable"):
            for item in value:
                # A class without notes or seniority states nothing about them.
                stated = {key: part for key, part in item.items() if key not in _LABELS and part}
                yield from _leaves((section, *item["name"].split(".")), stated)
        elif section not in _LABELS | _STANDINGS:
            yield from _leaves((section,), value)


def _leaves(path: TermPath, value: Any) -> Iterator[tuple[TermPath, Any]]:
    if isinstance(value, Mapping):
        for key, part in value.items():
            yield from _leaves((*path, key), part)
    elif value is not None and value != []:
        yield path, value
