"""A deal on its way from a file to its terms: its values so far, who gave each, and its faults."""

from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from surveil.core import limits, shipped
from surveil.core.errors import ArgumentName, Problem
from surveil.core.model import Location
from surveil.core.notes import Note
from surveil.core.remarks import remark
from surveil.readers.documents.respelling import AnyModel, validate_leniently
from surveil.readers.documents.templates import apply_templates, lay_over
from surveil.readers.documents.term_units import unit_hints
from surveil.readers.documents.tree import Tree
from surveil.readers.documents.validation import faults_of, spell
from surveil.readers.raw.sources import Source
from surveil.terms.deal.provenance import covering, fingerprint, fingerprints_in


def is_shipped(file: str) -> bool:
    """Whether a file is one of surveil's own templates or library deals."""
    return not isinstance(file, ArgumentName) and Path(file).resolve().is_relative_to(shipped.DB)


@dataclass
class Draft:
    """`own` is the author's file, and `tree` the same laid over its templates. Each step rewrites its `values`.

    `unsettled` holds the locations that a step could not fill in for a fault that it has reported, so that their
    absence is not reported too. `supplied` holds those that a step filled in by a rule. In a file from `as_file`,
    `copied` holds the fingerprints of the terms and marks as they were written out.
    """

    own: Tree
    tree: Tree
    source: Source
    problems: list[Problem]
    unsettled: set[Location]
    supplied: set[Location] = field(default_factory=set)
    copied: set[str] | None = None

    def __post_init__(self) -> None:
        # A copy, since templates' trees are shared.
        self.tree = Tree(deepcopy(self.tree.value), dict(self.tree.places), dict(self.own.typed_as))
        if isinstance(written := self.get("as_copied"), str):
            self.copied = fingerprints_in(written)

    @property
    def values(self) -> dict[str, Any]:
        values: dict[str, Any] = self.tree.value
        return values

    def get(self, *at: str | int) -> Any:
        """Return the value at a location, or None."""
        return _value_at(self.values, at)

    def key(self, *at: str | int) -> str:
        """Return the key that the author typed for a location."""
        return str(self.tree.as_typed(at)[-1])

    def is_own(self, at: Location) -> bool:
        """Whether the value at a location stands in the author's file, or in a template of their own."""
        if at in self.supplied or at not in self.tree.places:
            return False
        file = self.tree.places[at][0]
        return file == str(self.source) or not is_shipped(file)

    def is_copied(self, name: str, value: Any) -> bool:
        """Whether a term or a mark of a copy is still as it was written out."""
        return self.copied is not None and fingerprint(name, value) in self.copied

    def is_own_mark(self, key: str) -> bool:
        at = ("provenance", key)
        return self.is_own(at) and not self.is_copied(key, self.get(*at))

    def is_removed(self, at: Location) -> bool:
        """Whether the author wrote `null` for a term or for its section."""
        above = (at[:depth] for depth in range(1, len(at) + 1))
        return any(each in self.own.places and _value_at(self.own.value, each) is None for each in above)

    def alias(self, at: Location, typed: Location) -> None:
        """Let a location stand for another that the author typed, in faults and in who gave it."""
        self.tree.places[at] = self.tree.places[typed]
        self.tree.typed_as[at] = self.tree.as_typed(typed)

    def renumber(self, section: Location, origins: Mapping[Location, Location]) -> None:
        """Like `alias` for all the locations in a list that has been rewritten."""
        places = {at: self.tree.places[origin] for at, origin in origins.items()}
        typed_as = {at: self.tree.as_typed(origin) for at, origin in origins.items()}
        for known in (self.tree.places, self.tree.typed_as):
            for at in [at for at in known if at[: len(section)] == section != at]:
                del known[at]
        self.tree.places |= places
        self.tree.typed_as |= typed_as

    def restate(self, at: Location, value: Any, typed: Location) -> None:
        """Set a term to what the author typed elsewhere in other words, such as a date for a payment's number."""
        self._put(at, value)
        self.alias(at, typed)

    def supply(self, at: Location, value: Any, reason: str, term: str | None = None) -> None:
        """Set a term by a rule, and mark it as assumed. `term` is its name, if that is not its location.

        The author's mark on this very term stands. One on its whole section was not meant for what they did not type.
        """
        self._put(at, value)
        self.supplied.add(at)
        term, marks = term or spell(at), self.get("provenance")
        keys = covering(marks, term) if isinstance(marks, dict) else []
        if not any(key.count(".") == term.count(".") and self.is_own_mark(key) for key in keys):
            self._put(("provenance", term), {"assumed": reason})
            self.supplied.add(("provenance", term))

    def lay_under(self, templates: Sequence[str], program: str) -> None:
        """Fill in from templates that the author did not name. What those document of other deals is assumed here."""
        under = apply_templates(Tree({"template": list(templates)}, {(): self.own.places[()]}), self.source)
        under.value = deepcopy(under.value)
        marks = under.value.get("provenance", {})
        for key, mark in list(marks.items()):
            if mark is None:
                del marks[key]
            elif source := mark.get("documented"):
                marks[key] = {"assumed": f"as in {program} deals of its date, by {source}"}
        removed = [at for at in self.own.places if at and self.is_removed(at) and at in under.places]
        merged = lay_over(under, self.tree)
        self.tree = Tree(merged.value, merged.places, self.tree.typed_as)
        for at in removed:
            if isinstance(holder := self.get(*at[:-1]), dict):
                holder.pop(at[-1], None)

    def _put(self, at: Location, value: Any) -> None:
        holder: Any = self.values
        for key in at[:-1]:
            if isinstance(holder, dict) and holder.get(key) is None:
                holder[key] = {}
            elif isinstance(holder, list) and isinstance(key, str):
                return
            holder = holder[key]
            if not isinstance(holder, dict | list):
                return  # The author wrote something else there, which the deal's own check reports.
        if isinstance(holder, dict):
            holder[at[-1]] = value

    def read(self, model: type[AnyModel], at: Location, values: Mapping[str, Any]) -> AnyModel | None:
        """Check the values at a location against a model, or note their faults and return None."""
        try:
            return validate_leniently(model, dict(values))
        except ValidationError as error:
            hints = unit_hints(self.values, "deal")
            for inner, why in islice(faults_of(error, model), limits.FAULTS + 1):
                where = (*at, *inner)
                if not any(where[: len(known)] == known for known in self.unsettled):
                    self.fault(where, why + hints.get(where, ""))
        return None

    def fault(self, at: Location, why: str) -> None:
        """Note a fault, at the author's own line and under the key that they typed."""
        problem = self.tree.fault(at, why)
        if problem.file != str(self.source) and is_shipped(str(problem.file)):
            if self.get(*at) is not None and at not in self.own.places:
                why = f"{why} (template {Path(str(problem.file)).stem} gives this; write your own over it)"
            # The nearest line of the author's own, or else the one that brought the template in.
            near = at if at[:1] in self.own.places else ("template",)
            problem = self.own.problem(near, f"{spell(self.tree.as_typed(at))}: {why}")
        self.problems.append(problem)

    def tell(self, kind: str, text: str) -> None:
        """Tell the user what was made of their deal. The library's deals are read in silence."""
        if not is_shipped(str(self.source)):
            remark(Note(f"{kind} of {self.get('name')}", text))


def _value_at(value: Any, at: Location) -> Any:
    for key in at:
        if isinstance(value, list) and isinstance(key, int):
            value = value[key] if key < len(value) else None
        else:
            value = value.get(key) if isinstance(value, dict) else None
    return value
