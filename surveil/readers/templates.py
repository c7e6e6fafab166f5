"""Lays a deal file over the templates that it names."""

from pathlib import Path
from typing import Any

from surveil.readers.yaml_tree import Tree, read_tree
from surveil.terms import shipped
from surveil.terms.errors import InputError, suggest
from surveil.terms.model import Location


def apply_templates(tree: Tree, path: Path, within: tuple[Path, ...] = ()) -> Tree:
    """Merge the file's `template` (one name or a list, later ones winning) under the file's own values.

    Mappings merge key by key, `null` removes what a template gave, and anything else replaces it. A name is
    a shipped template, or a path from the file's folder.
    """
    named = tree.value.pop("template", None) or []
    merged = Tree({})
    for name in named if isinstance(named, list) else [named]:
        source = _find(str(name), tree, path)
        if source.resolve() in (*within, path.resolve()):
            raise InputError(tree.problem(("template",), f"template {name} includes itself; remove it"))
        template, problems = read_tree(source)
        if problems:
            raise InputError(*problems)
        merged = _lay_over(merged, apply_templates(template, source, (*within, path.resolve())))
    return _lay_over(merged, tree)


def _find(name: str, tree: Tree, path: Path) -> Path:
    known = {file.stem: file for file in shipped.TEMPLATES.glob("*.yaml")}
    if name in known:
        return known[name]
    if (path.parent / name).is_file():
        return path.parent / name
    hint = suggest(name, known) or f" The shipped ones are {', '.join(sorted(known))}."
    raise InputError(tree.problem(("template",), f"there is no template {name}.{hint}"))


def _lay_over(base: Tree, top: Tree) -> Tree:
    return Tree(_merge(base.value, top.value, ()), base.places | top.places)


def _merge(base: Any, top: Any, location: Location) -> Any:
    is_mark = len(location) == 2 and location[0] == "provenance"
    if is_mark or not (isinstance(base, dict) and isinstance(top, dict)):
        return top
    merged = base | {key: _merge(base.get(key), value, (*location, key)) for key, value in top.items()}
    return {key: value for key, value in merged.items() if value is not None or key not in base}
