"""Reads deal and scenario files."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from surveil.readers.templates import apply_templates
from surveil.readers.validation import faults_of, spell
from surveil.readers.yaml_tree import Tree, read_tree
from surveil.terms import shipped
from surveil.terms.deal import Deal
from surveil.terms.errors import InputError, Problem
from surveil.terms.model import Location
from surveil.terms.provenance import edited_marks
from surveil.terms.scenario import Scenario

_KINDS: dict[str, type[Deal | Scenario]] = {"deal": Deal, "scenario": Scenario}


def read_documents(paths: Iterable[Path]) -> list[Deal | Scenario]:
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


def read_document(path: Path) -> Deal | Scenario:
    """Read one file, with its templates applied and its CSV columns read in."""
    tree, problems = read_tree(path)
    tree = apply_templates(tree, path)
    values = tree.value
    values.pop("$schema", None)
    kind = values.get("kind") or ("deal" if values.keys() & {"classes", "cutoff_balance"} else "scenario")
    if (model := _KINDS.get(str(kind))) is None:
        raise InputError(tree.problem(("kind",), "kind: write deal or scenario"))
    if (version := values.pop("format", "1")) != "1":
        raise InputError(tree.problem(("format",), f"format {version} is unknown here; upgrade surveil"))
    if model is Scenario:
        values = {"name": path.stem} | _with_columns(values, (), tree, path.parent, problems)
    try:
        document = model.model_validate(values)
    except ValidationError as error:
        problems += [
            tree.problem(at, f"{spell(at)}: {why}" if at else why) for at, why in faults_of(error, model)
        ]
    if problems:
        raise InputError(
            *sorted(set(problems), key=lambda fault: (fault.file or "", fault.line or 0, fault.message))
        )
    return _with_edits_marked(document) if isinstance(document, Deal) else document


def library_files() -> list[Path]:
    """The shipped deals. Each file is named for its deal."""
    return sorted(shipped.LIBRARY.glob("*.yaml"))


def scenario_files() -> list[Path]:
    """The shipped scenarios. Each file is named for its scenario."""
    return sorted(shipped.SCENARIOS.glob("*.yaml"))


def _with_columns(value: Any, at: Location, tree: Tree, folder: Path, problems: list[Problem]) -> Any:
    """Replace each `{csv: FILE, column: NAME}` by its numbers, so that a stored scenario needs no file."""
    if not isinstance(value, dict):
        return value
    if "csv" not in value:
        return {key: _with_columns(part, (*at, key), tree, folder, problems) for key, part in value.items()}
    from surveil.readers.vectors import read_vector

    if value.keys() - {"csv", "column"}:
        problems.append(tree.problem(at, f"{spell(at)}: a CSV curve takes only `csv` and `column`"))
    try:
        return read_vector(folder / str(value["csv"]), str(value.get("column") or at[-1]))
    except InputError as error:
        problems += error.problems
        return 1  # Valid for every curve, so that the file's other faults are reported alone.


def _with_edits_marked(deal: Deal) -> Deal:
    source = (
        next((file for file in library_files() if file.stem == deal.copied_from), None)
        if deal.copied_from
        else None
    )
    if source is None:
        return deal
    original = read_document(source)
    marks = edited_marks(deal.document(), original.document())
    copy = deal.replace(provenance=deal.provenance | marks, copied_from=None)
    return copy if copy == original else copy.replace(copied_from=deal.copied_from)
