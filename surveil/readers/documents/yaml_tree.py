"""Parses YAML or JSON into plain values, remembering where each came from."""

import io
import json
import re
import warnings
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode, SequenceNode
from ruamel.yaml.reader import ReaderError

from surveil.core import limits
from surveil.core.errors import Problem
from surveil.core.model import Location
from surveil.core.number_lists import whole_runs
from surveil.core.phrases import call, phrase
from surveil.readers.documents.tree import TOO_DEEP, TOO_LONG, TOO_MANY, Tree, TreeBuilder
from surveil.readers.raw.faults import refusal

DOLLAR_LISTS = ("recent_distressed",)
"""The keys whose lists hold dollars, and so may have thousands separators."""
_CORE = "tag:yaml.org,2002:"


def parse_tree(text: str, path: Path) -> tuple[Tree, list[Problem]]:
    """Parse text. Faults that leave the rest readable, like a repeated key, come back as problems."""
    root = _compose(text, path)
    if not isinstance(root, MappingNode):
        message = phrase("expected `key: value` lines, as {show} prints", show=call("as_file", "DEAL"))
        raise refusal(message, path, 1)
    builder = _YamlBuilder(str(path))
    builder.tree.value = builder.build(root, (), root.start_mark.line)
    return builder.tree, builder.problems


def _compose(text: str, path: Path) -> Any:
    """Return the parser's root node, or refuse the text and say how to mend it."""
    # Parsing is slow, so a file that plainly has too many values is refused before it.
    if text.count(",") + text.count("\n") > limits.DOCUMENT_VALUES:
        raise refusal(TOO_MANY, path)
    if any(run.count(",") + run.count("- ") > limits.REP_LINES for run in re.findall(r"[^:{}\[\]]+", text)):
        raise refusal(TOO_LONG, path)
    line = None
    try:
        if path.suffix.lower() == ".json":
            json.loads(text, parse_int=str)
            text = text.replace("\t", " ")  # JSON is YAML, except that it may be indented with tabs.
        parser = YAML(typ="safe", pure=True)
        parser.max_depth = limits.DOCUMENT_DEPTH
        with warnings.catch_warnings(action="ignore"):  # About a reused anchor, which YAML allows.
            return parser.compose(text)
    except json.JSONDecodeError as error:
        message, line = f"not valid JSON: {error.msg}", error.lineno
    except MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        message, line = _syntax_advice(error), mark.line + 1 if mark else None
    except ReaderError as error:
        message, line = "remove the control character", text.count("\n", 0, error.position) + 1
    except (YAMLError, ValueError, OverflowError, AssertionError):
        message = "is not a YAML or JSON text file"
    except RecursionError:
        message = TOO_DEEP
    raise refusal(message, path, line)


def _syntax_advice(error: MarkedYAMLError) -> str:
    """The parser tells its errors apart only by their words."""
    why = ", ".join(str(part) for part in (error.context, error.problem) if part)
    if "depth" in why:
        return TOO_DEEP
    if "'\\t'" in why:
        return "use spaces here, not tabs"
    if "single document" in why:
        return "a second document starts here; give each deal or scenario a file of its own"
    if "mapping values are not allowed" in why:
        return "not valid YAML: line this key up with its neighbours, or quote text that holds a colon"
    opened = error.context_mark.line + 1 if error.context_mark else None
    where = f"from line {opened} to here" if opened else "here and just above"
    return f"not valid YAML: {why}. Check the indentation, brackets and quotes {where}"


class _YamlBuilder(TreeBuilder):
    """Walks the parser's nodes, whose lines count from 0."""

    def build(self, node: Node, location: Location, line: int) -> Any:
        self._count(node, len(location), line)
        self.tree.places[location] = (self.file, line + 1)
        if isinstance(node, SequenceNode):
            items = enumerate(self._items(node, location, line))
            return [self.build(item, (*location, position), item.start_mark.line) for position, item in items]
        if isinstance(node, MappingNode):
            entries = self._entries(node, len(location)).items()
            return {key: self.build(value, (*location, key), key_line) for key, (value, key_line) in entries}
        if node.tag == _CORE + "null":
            return None
        if node.tag == _CORE + "bool":
            return node.value.lower() in ("true", "yes", "y", "on")
        return _text(node)

    def _items(self, node: SequenceNode, location: Location, line: int) -> list[Node]:
        """Return a list's values, mending `[1,234, 5,678]`, which YAML reads as four numbers."""
        runs: list[list[Node]] = []
        for item in node.value:
            if runs and _cut_at_comma(runs[-1][-1], item):
                runs[-1].append(item)
            else:
                runs.append([item])
        texts = [",".join(item.value for item in run) if len(run) > 1 else "" for run in runs]
        try:
            whole = whole_runs(texts, in_dollars=bool(location) and location[-1] in DOLLAR_LISTS)
        except ValueError as error:
            self._report(str(error), line)
            return list(node.value)
        return [
            item
            for run, is_one in zip(runs, whole, strict=True)
            for item in ([_joined(run)] if is_one else run)
        ]

    def _entries(self, node: MappingNode, depth: int) -> dict[str, tuple[Node, int]]:
        """Return each key's value and line. Keys merged in with `<<` yield to the mapping's own."""
        own: dict[str, tuple[Node, int]] = {}
        merged: dict[str, tuple[Node, int]] = {}
        for key, value in _rejoined(node):
            line = key.start_mark.line
            self._count(key, depth, line)
            if key.tag == _CORE + "merge":
                for source in value.value if isinstance(value, SequenceNode) else [value]:
                    self._count(source, depth + 1, line)
                    if isinstance(source, MappingNode):
                        merged = self._entries(source, depth + 1) | merged
                    else:
                        self._report("<< takes a mapping, such as *defaults", line)
            elif not isinstance(key, ScalarNode):
                self._report("a key must be a plain word", line)
            elif _text(key) in own:
                self._report(f"{_text(key)} is given twice; remove one", line)
            else:
                own[_text(key)] = value, line
        return merged | own

    def _count(self, node: Node, depth: int, line: int) -> None:
        self.count(len(node.value), depth, line + 1)

    def _report(self, message: str, line: int) -> None:
        self.problems.append(Problem(message, self.file, line + 1))


def _text(node: Node) -> str:
    # JSON writes characters beyond the basic plane as two escapes, which YAML leaves unjoined.
    return str(node.value.encode("utf-16", "surrogatepass").decode("utf-16", "replace"))


def _cut_at_comma(left: Node, right: Node) -> bool:
    """Whether only a comma, with digits on both sides, parts two values."""
    return (
        isinstance(left, ScalarNode)
        and isinstance(right, ScalarNode)
        and not (left.style or right.style)
        and right.start_mark.index == left.end_mark.index + 1
        and (left.value[-1:] + right.value[:1]).isdigit()
    )


def _rejoined(node: MappingNode) -> list[tuple[Node, Node]]:
    """Return keys and values, mending `{balance: 1,234}`, which YAML reads as 1 and an empty key 234."""
    pairs: list[tuple[Node, Node]] = []
    for key, value in node.value:
        if pairs and value.value == "" and _cut_at_comma(left := pairs[-1][1], key):
            pairs[-1] = pairs[-1][0], _joined([left, key])
        else:
            pairs.append((key, value))
    return pairs


def _joined(run: list[Node]) -> Node:
    return ScalarNode(
        _CORE + "str", ",".join(item.value for item in run), run[0].start_mark, run[-1].end_mark
    )


def to_yaml(document: dict[str, Any]) -> str:
    """Write a document as YAML, with each innermost mapping and list on one line."""
    writer = YAML(typ="safe", pure=True)
    writer.width = 4096
    writer.representer.sort_base_mapping_type_on_output = False
    text = io.StringIO()
    writer.dump(document, text)
    return text.getvalue()
