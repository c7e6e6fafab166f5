"""Reads a deal, a scenario, a state or an economy, from a file or a mapping."""

from collections.abc import Callable, Iterable
from itertools import islice
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from surveil.core import limits, shipped
from surveil.core.errors import InputError, Problem
from surveil.core.model import Location
from surveil.core.phrases import phrase
from surveil.readers.deals.build import deal_of
from surveil.readers.deals.respell import names_a_deal
from surveil.readers.documents.fallback import remark_on_fallback
from surveil.readers.documents.respelling import AnyModel, validate_leniently
from surveil.readers.documents.templates import apply_templates
from surveil.readers.documents.term_units import remark_on_terms, unit_hints
from surveil.readers.documents.tree import Tree
from surveil.readers.documents.validation import faults_of, unknown_key
from surveil.readers.documents.vector_units import remark_on_unit
from surveil.readers.documents.yaml_tree import parse_tree
from surveil.readers.raw.faults import collecting, read_each
from surveil.readers.raw.options import ReadOptions
from surveil.readers.raw.sources import Source, stem_of
from surveil.readers.raw.text import read_text
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.provenance import edited_marks
from surveil.terms.deal.reported import ReportedState
from surveil.terms.scenario.affine import AffineEconomy
from surveil.terms.scenario.named_curves import curve_key, curves_in
from surveil.terms.scenario.scenario import Scenario, fallback_keys
from surveil.terms.us_states import state_code

Document = Deal | Scenario | ReportedState

_KINDS: dict[str, type[Document]] = {"deal": Deal, "scenario": Scenario, "state": ReportedState}
_DEAL_KEYS = Deal.model_fields.keys() - Scenario.model_fields.keys()
_SCENARIO_KEYS = Scenario.model_fields.keys() - Deal.model_fields.keys()
_CSV_KEYS = ("csv", "column", "date_order", "decimal", "rates", "sheet")


def read_documents(sources: Iterable[Source]) -> list[Document]:
    """Read every document, or raise one InputError that holds the faults of them all."""
    return read_each(read_document, sources)


def read_document(source: Source) -> Document:
    """Read one document, with its templates applied and its CSV columns read in.

    Its kind is its `kind`, or else is told from its keys. One InputError holds all its faults.
    """
    return _read(source, lambda tree: _document(tree, source))


def read_deal_table(source: Source, options: ReadOptions) -> list[Deal]:
    """Read the deals in a table that has a row for each class. One InputError holds all their faults."""
    from surveil.readers.deals.table import sheet_trees

    deals: list[Deal] = []
    problems: list[Problem] = []
    for tree in sheet_trees(source, options):
        with collecting(problems):
            deals.append(deal_of(tree, source, is_sheet=True))
    _raise_any(problems, source)
    return deals


def read_economy(source: Source) -> AffineEconomy:
    """Read an economy, as `economy_file` writes it. One InputError holds all its faults."""
    return _read(source, _economy)


def _read(source: Source, build: Callable[[Tree], AnyModel]) -> AnyModel:
    """Build terms from a file or a mapping, or raise the faults of its text and of its terms together."""
    tree, problems = _tree_of(source)
    with collecting(problems):
        terms = build(tree)
    _raise_any(problems, source)
    return terms


def _raise_any(problems: list[Problem], source: Source) -> None:
    if problems:
        problems = sorted(dict.fromkeys(problems), key=lambda fault: (fault.file or "", fault.line or 0))
        rest = [Problem("and more faults", str(source))] if len(problems) > limits.FAULTS else []
        raise InputError(*problems[: limits.FAULTS], *rest)


def _tree_of(source: Source) -> tuple[Tree, list[Problem]]:
    """Return a file's or a mapping's values, and the faults that leave the rest readable."""
    if isinstance(source, Path):
        return parse_tree(read_text(source, limits.DOCUMENT_BYTES), source)
    # Imported here because it loads pandas, which a file does not need.
    from surveil.readers.documents.mappings import mapping_tree

    return mapping_tree(source)


def _terms_of(tree: Tree) -> dict[str, Any]:
    """Return a document's values without the keys that describe the file, and refuse a later `format`."""
    if (version := tree.value.get("format")) not in (None, "1", "1.0"):
        raise InputError(tree.problem(("format",), f"format {version} is unknown here; upgrade surveil"))
    return {key: value for key, value in tree.value.items() if key not in ("$schema", "kind", "format")}


def _model_of(tree: Tree) -> type[Document]:
    """Go by `kind`, or else by which kind's own keys the document has most of."""
    keys = tree.value.keys()
    if kind := tree.value.get("kind"):
        if (model := _KINDS.get(str(kind).strip().lower())) is None:
            raise InputError(tree.problem(("kind",), "kind: write deal, scenario or state"))
        return model
    if len(keys & _DEAL_KEYS) > len(keys & _SCENARIO_KEYS) or (
        names_a_deal(tree.value) and not (keys - {"index_pct"}) & {"month", *_SCENARIO_KEYS}
    ):
        return Deal
    return ReportedState if "pool_balance" in keys else Scenario


def _document(own: Tree, source: Source) -> Document:
    tree = apply_templates(own, source)
    model, values = _model_of(tree), _terms_of(tree)
    if model is Deal:
        return _as_copy(deal_of(own, source), knows_edits="as_copied" in own.value)
    unread: dict[Location, list[Problem]] = {}
    if model is Scenario:
        values = {"name": stem_of(source)} | _with_columns(values, (), tree, unread)
    document = _validated(model, values, tree, unread)
    remark_on_terms(document, tree, source)
    if isinstance(document, Scenario):
        _remark_on_units(document, tree)
        if document.unnamed_model and (keys := fallback_keys(values)):
            remark_on_fallback(keys, document.pool_model, document)
    return document


def _remark_on_units(scenario: Scenario, tree: Tree) -> None:
    """Check each curve that is written out without a % sign. A table's column is checked as it is read."""
    for role, curve in curves_in(scenario):
        written = tree.value
        for key in role.keys:
            entries = written.items() if isinstance(written, dict) else ()
            # A state that the scenario keys by its code may have been written by its name.
            written = next((part for word, part in entries if key in (word, state_code(word))), {})
        if "%" not in str(written) and not (isinstance(written, dict) and "csv" in written):
            remark_on_unit(role, curve, f"add % signs in scenario {scenario.name}")


def _economy(tree: Tree) -> AffineEconomy:
    kind = str(tree.value.get("kind") or "economy").strip().lower()
    if kind != "economy" or not tree.value.keys() & (AffineEconomy.model_fields.keys() - {"format"}):
        raise InputError(tree.problem(("kind",), phrase("is not an economy; {@economy_file()} prints one")))
    return _validated(AffineEconomy, _terms_of(tree), tree, unread={})


def _validated(
    model: type[AnyModel], values: dict[str, Any], tree: Tree, unread: dict[Location, list[Problem]]
) -> AnyModel:
    """Check values against a model. A curve in `unread` gives its own faults, and not also that it is missing."""
    problems = [problem for found in unread.values() for problem in found]
    try:
        terms = validate_leniently(model, values)
    except ValidationError as error:
        faults = islice(faults_of(error, model), limits.FAULTS + 1)
        hints = unit_hints(values, model.model_fields["kind"].default)
        problems += [tree.fault(at, why + hints.get(at, "")) for at, why in faults if at not in unread]
    if problems:
        raise InputError(*problems)
    return terms


def _with_columns(value: Any, at: Location, tree: Tree, unread: dict[Location, list[Problem]]) -> Any:
    """Replace each `{csv: FILE, column: NAME}` by its numbers, so that a stored scenario needs no file.

    One that cannot be read becomes None, and its faults go into `unread`.
    """
    if not isinstance(value, dict):
        return value
    if not at or "csv" not in value:
        return {key: _with_columns(part, (*at, key), tree, unread) for key, part in value.items()}
    try:
        return _read_column(value, at, tree)
    except InputError as error:
        unread[at] = error.problems
        return None


def _read_column(reference: dict[str, Any], at: Location, tree: Tree) -> dict[str, Any] | list[float]:
    """Read the curve at `at` from the table that `reference` names, with the reading options that it gives."""
    from surveil.readers.documents.vectors import read_vector

    faults = []
    for key, value in reference.items():
        if key not in _CSV_KEYS:
            faults.append(tree.fault((*at, key), unknown_key(key, _CSV_KEYS)))
        elif not (isinstance(value, str) and value):
            faults.append(tree.fault((*at, key), "write text here, in quotes if need be"))
    if faults:
        raise InputError(*faults)
    given = {key: value for key, value in reference.items() if key not in ("csv", "column")}
    # A template's table lies beside the template.
    table = Path(tree.places[(*at, "csv")][0]).parent / reference["csv"]
    try:
        options = ReadOptions(**given, as_keys=True)
        return read_vector(table, reference.get("column", str(at[-1])), options, curve=curve_key(at))
    except InputError as error:
        # A fault with no line of the table to point to, such as a missing file, points to the scenario's.
        placed = [fault if fault.line else tree.fault(at, str(fault)) for fault in error.problems]
        raise InputError(*placed) from None


def _as_copy(deal: Deal, knows_edits: bool) -> Deal:
    """Return the library's deal for a copy in which nothing was changed.

    In a copy that does not know its own edits, a term that differs may be the user's or an older library's, so it is
    marked as assumed.
    """
    is_users = deal.copied_from or deal.given
    source = shipped.library_files().get(deal.copied_from or deal.name) if is_users else None
    if source is None:
        return deal
    original = read_document(source)
    marks = {} if knows_edits or not deal.copied_from else edited_marks(deal.document(), original.document())
    copy = deal.replace(provenance=deal.provenance | marks, copied_from=None)
    is_same = copy.digest() == original.digest()
    return copy.replace(given=()) if is_same else copy.replace(copied_from=deal.copied_from)
