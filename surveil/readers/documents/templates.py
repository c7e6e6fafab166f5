"""Lays a deal file over the templates that it names."""

from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

from surveil.core import limits, shipped
from surveil.core.errors import InputError, suggest
from surveil.core.model import Location
from surveil.readers.documents.tree import Tree
from surveil.readers.documents.yaml_tree import parse_tree
from surveil.readers.raw.sources import Source
from surveil.readers.raw.text import read_text

_CURVE_FORMS = {"ramp", "dated", "csv", "psa", "sda", "lognormal"}
# Keyed on the text, so an edited template is parsed again. Trees are shared, so nothing may change one.
_parse_template = lru_cache(maxsize=64)(parse_tree)


def apply_templates(tree: Tree, source: Source) -> Tree:
    """Merge the file's `template` (one name or a list, later ones winning) under the file's own values.

    Mappings merge key by key, `null` removes what a template gave, and anything else replaces it. A name is
    a shipped template, a path from the file's folder, or a shipped scenario, in that order. A mapping's folder is the
    working folder.
    """
    return _apply(tree, (source,) if isinstance(source, Path) else (), [])


def _apply(tree: Tree, chain: tuple[Path, ...], used: list[Path]) -> Tree:
    """`chain` is the files that led to this tree, its own last; `used` gathers every template read."""
    named = tree.value.get("template") or []
    merged = Tree({})
    for name in named if isinstance(named, list) else [named]:
        source = _find(str(name), tree, chain[-1].parent if chain else Path())
        used.append(source)
        if source.resolve() in map(Path.resolve, chain):
            raise InputError(tree.problem(("template",), f"template {name} includes itself; remove it"))
        if len(used) > limits.TEMPLATES:
            raise InputError(tree.problem(("template",), f"use at most {limits.TEMPLATES} templates in all"))
        template, problems = _parse_template(read_text(source, limits.DOCUMENT_BYTES), source)
        if problems:
            raise InputError(*problems)
        merged = lay_over(merged, _apply(template, (*chain, source), used))
    own = {key: value for key, value in tree.value.items() if key != "template"}
    return lay_over(merged, Tree(own, tree.places))


def _find(name: str, tree: Tree, folder: Path) -> Path:
    known = {file.stem: file for file in shipped.TEMPLATES.glob("*.yaml")}
    if name in known:
        return known[name]
    with suppress(OSError):
        if (folder / name).is_file():
            return folder / name
    if scenario := shipped.scenario_files().get(name):
        return scenario
    hint = suggest(name, known) or f" The shipped ones are {', '.join(sorted(known))}."
    raise InputError(tree.problem(("template",), f"there is no template {name}.{hint}"))


def lay_over(base: Tree, top: Tree) -> Tree:
    """Return `base` with the values of `top` in place of its own."""
    # A list replaces the template's whole, so a key missing from an entry must not be placed in the template.
    kept = {at: place for at, place in base.places.items() if _list_around(at) not in top.places}
    return Tree(_merge(base.value, top.value, ()), kept | top.places)


def _list_around(location: Location) -> Location | None:
    """Return the outermost list that a location lies in."""
    return next((location[:depth] for depth, part in enumerate(location) if isinstance(part, int)), None)


def _merge(base: Any, top: Any, location: Location) -> Any:
    # A term's provenance is one statement, so a file's replaces the template's whole.
    is_mark = len(location) == 2 and location[0] == "provenance"
    if is_mark or not (isinstance(base, dict) and isinstance(top, dict)):
        return top
    # A curve has one form, so one in another form replaces the template's too.
    if (forms := _CURVE_FORMS & top.keys()) and not forms & base.keys():
        return top
    merged = base | {key: _merge(base.get(key), value, (*location, key)) for key, value in top.items()}
    return {key: value for key, value in merged.items() if value is not None or key not in base}
