"""A deal on its way from a file to its terms: its values so far, who gave each, and its faults."""

from collections.abc import Mapping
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
from surveil.readers.documents.term_units import unit_hints
from surveil.readers.documents.tree import Tree
from surveil.readers.documents.validation import faults_of, spell
from surveil.readers.raw.sources import Source


def is_shipped(file: str) -> bool:
    """Whether a file is one of surveil's own templates or library deals."""
    return not isinstance(file, ArgumentName) and Path(file).is_relative_to(shipped.DB)


@dataclass
class Draft:
    """`own` is the author's file, and `tree` the same laid over its templates. Each step rewrites `values`.

    `supplied` holds the locations that a step filled in by a rule. `unsettled` holds those that it could not fill in
    for a fault that it has reported, so that their absence is not reported too.
    """

    own: Tree
    tree: Tree
    source: Source
    values: dict[str, Any] = field(init=False)
    problems: list[Problem] = field(default_factory=list)
    supplied: set[Location] = field(default_factory=set)
    unsettled: set[Location] = field(default_factory=set)

    def __post_init__(self) -> None:
        self.values = deepcopy(self.tree.value)  # Templates' trees are shared.
        self.tree = Tree(self.values, dict(self.tree.places), dict(self.own.typed_as))

    def get(self, *at: str | int) -> Any:
        """Return the value at a location, or None."""
        value: Any = self.values
        for key in at:
            if isinstance(value, list) and isinstance(key, int):
                value = value[key]
            else:
                value = value.get(key) if isinstance(value, dict) else None
        return value

    def is_own(self, at: Location) -> bool:
        """Whether the value at a location stands in the author's file, or in a template of their own."""
        place = self.tree.places.get(at)
        is_theirs = place is not None and (place[0] == str(self.source) or not is_shipped(place[0]))
        return is_theirs and at not in self.supplied

    def restate(self, at: Location, value: Any, typed: Location) -> None:
        """Set a term to what the author typed elsewhere in other words, such as a date for a payment's number."""
        self._put(at, value)
        self.tree.places[at] = self.tree.places[typed]
        self.tree.typed_as[at] = self.tree.as_typed(typed)

    def supply(self, at: Location, value: Any, reason: str, term: str | None = None) -> None:
        """Set a term by a rule, and mark it as assumed. `term` is its name, if that is not its location."""
        self._put(at, value)
        self.supplied.add(at)
        mark = ("provenance", term or spell(at))
        if not self.is_own(mark):
            self._put(mark, {"assumed": reason})

    def _put(self, at: Location, value: Any) -> None:
        holder: Any = self.values
        for key in at[:-1]:
            if isinstance(holder, dict) and holder.get(key) is None:
                holder[key] = {}
            holder = holder[key]
            if not isinstance(holder, dict | list):
                return  # The author wrote something else there, which the deal's own check reports.
        if isinstance(holder, dict) or isinstance(at[-1], int):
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
            if at in self.tree.places and at not in self.own.places:
                why = f"{why} (template {Path(str(problem.file)).stem} gives this; write your own over it)"
            # The nearest line of the author's own, or else the one that brought the template in.
            near = at if at[:1] in self.own.places or ("template",) not in self.own.places else ("template",)
            problem = self.own.problem(near, f"{spell(self.tree.as_typed(at))}: {why}")
        self.problems.append(problem)

    def key(self, *at: str | int) -> str:
        """Return the key that the author typed for a location."""
        return str(self.tree.as_typed(at)[-1])

    def tell(self, kind: str, text: str) -> None:
        """Tell the user what was made of their deal. The library's deals are read in silence."""
        if not is_shipped(str(self.source)):
            remark(Note(f"{kind} of {self.values.get('name')}", text))
