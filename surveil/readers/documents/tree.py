"""A document's values with the place of each, from a file or from a mapping."""

from dataclasses import dataclass, field
from typing import Any

from surveil.core import limits
from surveil.core.errors import ArgumentName, Problem
from surveil.core.model import Location
from surveil.readers.documents.validation import spell
from surveil.readers.raw.faults import refusal

TOO_DEEP = f"is nested more than {limits.DOCUMENT_DEPTH} deep, or an alias refers to itself"
TOO_MANY = f"holds or expands to more than {limits.DOCUMENT_VALUES:,} values, or too much text"
TOO_LONG = f"has a list of more than {limits.REP_LINES:,} values"


@dataclass
class Tree:
    """A document's values, and the file and line of each.

    Scalars other than null and booleans are text. Numbers and dates are left to pydantic, so that a name such
    as 010 or 2026-01 is never taken for one.
    """

    value: Any = None
    places: dict[Location, tuple[str, int | None]] = field(default_factory=dict)
    typed_as: dict[Location, Location] = field(default_factory=dict)
    """Where the author wrote a value that has since been moved, or given its usual key."""

    def as_typed(self, location: Location) -> Location:
        """Return a location under the keys that the author typed."""
        for depth in range(len(location), 0, -1):
            if location[:depth] in self.typed_as:
                return (*self.typed_as[location[:depth]], *location[depth:])
        return location

    def problem(self, location: Location, message: str) -> Problem:
        """Place a message at the value, or at the nearest enclosing one that the document has."""
        while location not in self.places:
            location = location[:-1]
        return Problem(message, *self.places[location])

    def fault(self, location: Location, why: str) -> Problem:
        """Like `problem`, with the value's keys in front. A mapping's lists count from 0, as in Python."""
        if not self.as_typed(location):
            return self.problem(location, why)
        first = 0 if isinstance(self.problem(location, why).file, ArgumentName) else 1
        return self.problem(location, f"{spell(self.as_typed(location), first)}: {why}")


@dataclass
class TreeBuilder:
    """What building a tree needs, whatever from: the tree so far, its faults, and a count against the limits."""

    file: str
    tree: Tree = field(default_factory=Tree)
    problems: list[Problem] = field(default_factory=list)
    values: int = 0
    characters: int = 0

    def count(self, characters: int, depth: int, line: int | None = None) -> None:
        """Count one more value, and refuse a document that has grown too large or too deep."""
        self.values += 1
        self.characters += characters
        if self.values > limits.DOCUMENT_VALUES or self.characters > 2 * limits.DOCUMENT_BYTES:
            raise refusal(TOO_MANY, self.file)
        if depth > limits.DOCUMENT_DEPTH:
            raise refusal(TOO_DEEP, self.file, line)
