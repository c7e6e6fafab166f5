"""Moves what the author of a deal file typed to the usual keys and units, remembering what they called it."""

from dataclasses import dataclass, field
from typing import Any

from surveil.core.errors import Problem
from surveil.core.model import Location
from surveil.readers.deals.figures import in_plain_units, index_in, margin_in_percent
from surveil.readers.deals.keys import CLASS_KEYS, DEAL_KEYS, POOL_KEYS, UNUSED, Key, find_key, unknown
from surveil.readers.documents.tree import Tree
from surveil.readers.documents.validation import spell
from surveil.readers.raw.amounts import parse_amount
from surveil.terms.deal.classes import Layer
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.pool import Pool

FILE_KEYS = ("$schema", "kind", "format", "template", "as_copied")
"""The keys that describe a file, and are no part of the deal."""
CALL_DATES = {"from_date", "date", "first_date", "call_date", "from"}
_FULL_KEYS = {*Deal.model_fields, *FILE_KEYS}


def names_a_deal(values: dict[str, Any]) -> bool:
    """Whether a document has a table of classes or a closing date, under any of their names."""
    found = (find_key(key, DEAL_KEYS) for key in values)
    return any(each and each[0].at in (("classes",), ("closing_date",)) for each in found)


@dataclass
class Respelling:
    """Builds `tree` from the `typed` one. A file that has only the keys of the full form comes out as it went in."""

    typed: Tree
    tree: Tree = field(default_factory=lambda: Tree({}))
    problems: list[Problem] = field(default_factory=list)
    refused: set[Location] = field(default_factory=set)
    """Where the values belong that could not be read."""
    unused: list[str] = field(default_factory=list)
    indices: dict[Location, str] = field(default_factory=dict)
    """The index that a margin or a level names, by where it now is."""
    is_short: bool = False
    """Whether any key is one that only a term sheet has."""

    def run(self) -> "Respelling":
        self.tree.places[()] = self.typed.places[()]
        # The full form's sections go first, so that a term given on its own can join its section.
        for key, value in sorted(self.typed.value.items(), key=lambda item: item[0] not in _FULL_KEYS):
            if key.casefold() == "pool" and isinstance(value, dict):
                self._place(("pool",), {}, (key,), deep=False)
                for inner, part in value.items():
                    self._entry((key, inner), part, POOL_KEYS, (), set(Pool.model_fields))
            elif key == "calls" and isinstance(value, dict) and (dated := value.keys() & CALL_DATES):
                self._place(
                    ("calls",), {name: part for name, part in value.items() if name not in dated}, (key,)
                )
                for inner in sorted(dated):
                    self._place(("call_date",), value[inner], (key, inner))
            elif key.casefold() == "pool" and isinstance(value, str):
                self._place(("cutoff_balance",), in_plain_units(value, "money", ""), (key,))
            else:
                self._entry((key,), value, DEAL_KEYS, (), _FULL_KEYS)
        return self

    def _entry(
        self, at: Location, value: Any, keys: tuple[Key, ...], under: Location, full: set[str]
    ) -> None:
        """Move one value. `full` holds the keys that the full form has here."""
        typed = str(at[-1])
        if not (found := find_key(typed, keys)):
            if typed in full:
                self._place((*under, typed), value, at)
            else:
                self.problems.append(self.typed.fault(at, unknown(typed, keys, full - set(FILE_KEYS))))
            return
        key, unit = found
        to = (*under, *key.at)
        self.is_short |= typed not in full
        if value is None and typed not in full:
            return
        if key.at == UNUSED:
            self.unused.append(str(self.typed.as_typed(at)[-1]))
        elif to == ("classes",):
            self._classes(at, value)
        elif isinstance(value, str):
            self._text(at, value, key, unit, to, is_full=typed in full)
        elif key.at == ("retained_pct",) and isinstance(value, bool) and under:
            self._place((*under, "retained"), value, at)
        else:
            self._place(to, value, at)

    def _text(self, at: Location, text: str, key: Key, unit: str, to: Location, is_full: bool) -> None:
        value: Any = text
        if key.holds == "margin" and not (is_full and parse_amount(text)):
            try:
                value = margin_in_percent(
                    text, unit, is_coupon="coupon" in str(at[-1]).casefold() and unit != "bp"
                )
            except ValueError as error:
                self.problems.append(self.typed.fault(at, str(error)))
                self.refused.add(to)
                return
        elif key.holds == "names":
            value = text if is_full else text.replace(",", " ").split()
        elif key.holds == "date" and unit:
            value = f"{text} {unit}"
        elif to == ("index",):
            to, value, self.is_short = ("index", "name"), index_in(text) or text, True
        elif to[0] == "classes" and key.at == ("retained_pct",) and not unit and not parse_amount(text):
            to = (*to[:-1], "retained")  # A table's yes or no.
        else:
            value = in_plain_units(text, key.holds, unit)
        if named := index_in(text if key.holds == "margin" else str(at[-1])):
            self.indices[to] = named
        self._place(to, value, at)

    def _classes(self, at: Location, rows: Any) -> None:
        """Take a list of classes, or a mapping from each one's name to the rest."""
        if isinstance(rows, dict) and rows and all(isinstance(row, dict) for row in rows.values()):
            self.is_short, named = True, list(rows.items())
        elif isinstance(rows, list):
            named = list(enumerate(rows))
        else:
            self._place(("classes",), rows, at)
            return
        if not self._place(("classes",), [None] * len(named), at, deep=False):
            return
        for position, (label, row) in enumerate(named):
            to = ("classes", position)
            self._place(to, {} if isinstance(row, dict) else row, (*at, label), deep=False)
            if isinstance(label, str):
                self._place((*to, "name"), label, (*at, label), deep=False)
            for key, value in row.items() if isinstance(row, dict) else ():
                self._entry((*at, label, key), value, CLASS_KEYS, to, set(Layer.model_fields))

    def _place(self, to: Location, value: Any, at: Location, deep: bool = True) -> bool:
        """Put a value that was typed `at` one location in another, unless that is taken."""
        holder = self.tree.value
        for depth, key in enumerate(to[:-1], 1):
            if isinstance(holder, dict):
                # A copy, so that the section as typed stays as it was.
                holder[key] = dict(part) if isinstance(part := holder.get(key, {}), dict) else part
                self.tree.places.setdefault(to[:depth], self.typed.places[at])
            holder = holder[key]
            if not isinstance(holder, dict | list) or (
                isinstance(holder, list) and isinstance(to[depth], str)
            ):
                self.problems.append(self.typed.fault(at, f"conflicts with {spell(to[:depth])}; remove one"))
                return False
        if isinstance(holder, dict) and to[-1] in holder:
            if isinstance(value, dict) and not value:
                return True
            self.problems.append(self.typed.fault(at, f"repeats {spell(self.tree.as_typed(to))}; remove one"))
            return False
        holder[to[-1]] = value
        self.tree.places[to] = self.typed.places[at]
        if deep and isinstance(value, dict | list):
            inside = {inner: place for inner, place in self.typed.places.items() if inner[: len(at)] == at}
            self.tree.places |= {(*to, *inner[len(at) :]): place for inner, place in inside.items()}
        if (typed := self.typed.as_typed(at)) != to:
            self.tree.typed_as[to] = typed
        return True
