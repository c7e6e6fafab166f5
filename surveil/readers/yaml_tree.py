"""Parses YAML or JSON into plain values, remembering where each came from."""

import io
import json
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import MappingNode, Node, SequenceNode

from surveil.readers.text import read_text
from surveil.terms import limits
from surveil.terms.errors import InputError, Problem
from surveil.terms.model import Location

_CORE = "tag:yaml.org,2002:"


@dataclass
class Tree:
    """A document's values, and the file and line of each. Scalars other than null and booleans stay text."""

    value: Any = None
    places: dict[Location, tuple[str, int]] = field(default_factory=dict)

    def problem(self, location: Location, message: str) -> Problem:
        """Place a message at the value, or at the nearest enclosing one that the file has."""
        while location not in self.places:
            location = location[:-1]
        return Problem(message, *self.places[location])


def read_tree(path: Path) -> tuple[Tree, list[Problem]]:
    """Parse a file. Faults that leave the rest readable, such as a repeated key, come back as problems."""
    text = read_text(path, limits.DOCUMENT_BYTES)
    try:
        if path.suffix.lower() == ".json":
            json.loads(text, parse_int=str)
            text = text.replace("\t", " ")  # JSON is YAML, except that it may be indented with tabs.
        parser = YAML(typ="safe", pure=True)
        parser.max_depth = limits.DOCUMENT_DEPTH
        root = parser.compose(text)
    except json.JSONDecodeError as error:
        raise InputError(Problem(f"not valid JSON: {error.msg}", str(path), error.lineno)) from None
    except MarkedYAMLError as error:
        raise InputError(_syntax_problem(error, path)) from None
    except (YAMLError, ValueError, AssertionError):
        raise InputError(Problem("is not a YAML or JSON text file", str(path))) from None
    except RecursionError:
        raise InputError(Problem(_TOO_DEEP, str(path))) from None
    if not isinstance(root, MappingNode):
        raise InputError(
            Problem("expected `key: value` lines, as `surveil show DEAL --as-file` prints", str(path), 1)
        )
    builder = _Builder(str(path))
    builder.tree.value = builder.build(root, (), root.start_mark.line)
    return builder.tree, builder.problems


_TOO_DEEP = f"is nested more than {limits.DOCUMENT_DEPTH} deep, or an alias refers to itself"


def _syntax_problem(error: MarkedYAMLError, path: Path) -> Problem:
    mark = error.problem_mark or error.context_mark
    why = ", ".join(str(part) for part in (error.context, error.problem) if part)
    if "depth" in why:
        message = _TOO_DEEP
    elif "'\\t'" in why:
        message = "indent with spaces, not tabs"
    else:
        message = f"not valid YAML: {why}. Check the indentation, brackets and quotes here and just above"
    return Problem(message, str(path), mark.line + 1 if mark else None)


@dataclass
class _Builder:
    """Leaves numbers and dates to pydantic, so that a name such as 010 or 2026-01 is never taken for one."""

    file: str
    tree: Tree = field(default_factory=Tree)
    problems: list[Problem] = field(default_factory=list)
    values: int = 0

    def build(self, node: Node, location: Location, line: int) -> Any:
        self.values += 1
        if self.values > limits.DOCUMENT_VALUES:
            raise InputError(Problem(f"expands to more than {limits.DOCUMENT_VALUES:,} values", self.file))
        if len(location) > limits.DOCUMENT_DEPTH:
            raise InputError(Problem(_TOO_DEEP, self.file, line + 1))
        self.tree.places[location] = (self.file, line + 1)
        if isinstance(node, SequenceNode):
            return [
                self.build(item, (*location, n), item.start_mark.line) for n, item in enumerate(node.value)
            ]
        if isinstance(node, MappingNode):
            return self._mapping(node, location)
        if node.tag == _CORE + "null":
            return None
        if node.tag == _CORE + "bool":
            return node.value.lower() == "true"
        # JSON writes characters beyond the basic plane as two escapes, which YAML leaves unjoined.
        return node.value.encode("utf-16", "surrogatepass").decode("utf-16", "replace")

    def _mapping(self, node: MappingNode, location: Location) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        for key_node, value_node in node.value:
            key, line = key_node.value, key_node.start_mark.line
            if not isinstance(key, str):
                self.problems.append(Problem("a key must be a plain word", self.file, line + 1))
            elif key in mapping:
                self.problems.append(Problem(f"{key} is given twice; remove one", self.file, line + 1))
            elif value_node.value == "" and re.fullmatch(r"\d{3}(\.\d+)?", key):
                self.problems.append(Problem("write numbers without thousands commas", self.file, line + 1))
            else:
                mapping[key] = self.build(value_node, (*location, key), line)
        return mapping


def to_yaml(document: dict[str, Any]) -> str:
    """Write a document as YAML, with each innermost mapping and list on one line."""
    writer = YAML(typ="safe", pure=True)
    writer.width = 4096
    writer.representer.sort_base_mapping_type_on_output = False
    text = io.StringIO()
    writer.dump(document, text)
    return text.getvalue()
