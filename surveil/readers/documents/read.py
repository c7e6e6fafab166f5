"""Reads deal, scenario and state files."""

from collections.abc import Iterable
from itertools import islice
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from surveil.core import limits, shipped
from surveil.core.errors import InputError, Problem, suggest
from surveil.core.model import Fault, Location
from surveil.readers.documents.respelling import validate_leniently
from surveil.readers.documents.templates import apply_templates
from surveil.readers.documents.validation import faults_of, spell
from surveil.readers.documents.yaml_tree import Tree, read_tree
from surveil.readers.raw.options import ReadOptions
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.provenance import edited_marks
from surveil.terms.deal.reported import ReportedState
from surveil.terms.scenario.scenario import Scenario

Document = Deal | Scenario | ReportedState

_KINDS: dict[str, type[Document]] = {"deal": Deal, "scenario": Scenario, "state": ReportedState}
_DEAL_KEYS = Deal.model_fields.keys() - Scenario.model_fields.keys()
_SCENARIO_KEYS = Scenario.model_fields.keys() - Deal.model_fields.keys()
_CSV_KEYS = ("csv", "column", "date_order", "decimal", "rates", "sheet")


def read_documents(paths: Iterable[Path]) -> list[Document]:
    """Read every file, or raise one InputError that holds the faults of them all."""
    documents, problems = [], []
    for path in paths:
        try:
            documents.append(read_document(path))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return documents


def read_document(path: Path) -> Document:
    """Read one file, with its templates applied and its CSV columns read in."""
    tree, problems = read_tree(path)
    try:
        document = _build(apply_templates(tree, path), path)
    except InputError as error:
        problems += error.problems
    if problems:
        problems = sorted(dict.fromkeys(problems), key=lambda fault: (fault.file or "", fault.line or 0))
        rest = [Problem("and more faults", str(path))] if len(problems) > limits.FAULTS else []
        raise InputError(*problems[: limits.FAULTS], *rest)
    return _with_edits_marked(document) if isinstance(document, Deal) else document


def _build(tree: Tree, path: Path) -> Document:
    values = {key: value for key, value in tree.value.items() if key != "$schema"}
    is_deal = len(values.keys() & _DEAL_KEYS) > len(values.keys() & _SCENARIO_KEYS)
    kind = values.pop("kind", None) or (
        "deal" if is_deal else "state" if "pool_balance" in values else "scenario"
    )
    if (model := _KINDS.get(str(kind).strip().lower())) is None:
        raise InputError(tree.problem(("kind",), "kind: write deal, scenario or state"))
    if (version := values.pop("format", None)) not in (None, "1", "1.0"):
        raise InputError(tree.problem(("format",), f"format {version} is unknown here; upgrade surveil"))
    unread: dict[Location, list[Problem]] = {}
    if model is Scenario:
        values = {"name": path.stem} | _with_columns(values, (), tree, unread)
    problems = [problem for found in unread.values() for problem in found]
    try:
        document = validate_leniently(model, values)
    except ValidationError as error:
        faults = islice(faults_of(error, model), limits.FAULTS + 1)
        problems += _placed((fault for fault in faults if fault[0] not in unread), tree)
    if problems:
        raise InputError(*problems)
    return document


def _placed(faults: Iterable[Fault], tree: Tree) -> list[Problem]:
    return [tree.problem(at, f"{spell(at)}: {why}" if at else why) for at, why in faults]


def _with_columns(value: Any, at: Location, tree: Tree, unread: dict[Location, list[Problem]]) -> Any:
    """Replace each `{csv: FILE, column: NAME}` by its numbers, so that a stored scenario needs no file."""
    if not isinstance(value, dict):
        return value
    if not at or "csv" not in value:
        return {key: _with_columns(part, (*at, key), tree, unread) for key, part in value.items()}
    try:
        return _read_column(value, at, tree)
    except InputError as error:
        unread[at] = error.problems
        return None


def _read_column(source: dict[str, Any], at: Location, tree: Tree) -> list[float]:
    from surveil.readers.documents.vectors import read_vector

    faults: list[Fault] = []
    for key, value in source.items():
        if key not in _CSV_KEYS:
            hint = suggest(key, _CSV_KEYS) or f" Use one of {', '.join(_CSV_KEYS)}."
            faults.append(((*at, key), f"is not a known key.{hint}"))
        elif not (isinstance(value, str) and value):
            faults.append(((*at, key), "write text here, in quotes if need be"))
    if faults:
        raise InputError(*_placed(faults, tree))
    given = {key: value for key, value in source.items() if key not in ("csv", "column")}
    # A template's table lies beside the template.
    table = Path(tree.places[(*at, "csv")][0]).parent / source["csv"]
    try:
        options = ReadOptions(**given, as_keys=True)
        return read_vector(table, source.get("column", str(at[-1])), options, curve=str(at[-1]))
    except InputError as error:
        # A fault with no line of the table to point to, such as a missing file, points to the scenario's.
        placed = [fault if fault.line else _placed([(at, str(fault))], tree)[0] for fault in error.problems]
        raise InputError(*placed) from None


def _with_edits_marked(deal: Deal) -> Deal:
    source = shipped.library_files().get(deal.copied_from) if deal.copied_from else None
    if source is None:
        return deal
    original = read_document(source)
    marks = edited_marks(deal.document(), original.document())
    copy = deal.replace(provenance=deal.provenance | marks, copied_from=None)
    return copy if copy == original else copy.replace(copied_from=deal.copied_from)
