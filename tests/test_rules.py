"""The rules in docs/contributing.md that imports cannot show."""

import ast
from collections import Counter
from pathlib import Path
from typing import get_args

import surveil
from surveil.terms.scenario.models import ModelName

PACKAGE = Path(surveil.__file__).parent
NODES = [
    (file.relative_to(PACKAGE), node)
    for file in sorted(PACKAGE.rglob("*.py"))
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
]


def places(found):
    return [f"{file}:{node.lineno}" for file, node in NODES if found(node)]


def test_a_class_name_has_one_meaning():
    names = Counter(node.name for _, node in NODES if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []


def test_nothing_is_switched_on_by_multiplying_it():
    def is_text_or_list(node):
        return isinstance(node, ast.JoinedStr | ast.List) or isinstance(getattr(node, "value", None), str)

    def is_condition(node):
        called = getattr(getattr(node, "func", None), "id", None)
        return called == "bool" or isinstance(node, ast.Compare | ast.BoolOp | ast.UnaryOp)

    def multiplies(node):
        is_product = isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mult)
        return is_product and is_text_or_list(node.left) and is_condition(node.right)

    assert places(multiplies) == []


def test_no_code_compares_a_models_name():
    def compares(node):
        if not isinstance(node, ast.Compare) or "model" not in ast.unparse(node.left):
            return False
        return any(getattr(part, "value", None) in get_args(ModelName) for part in ast.walk(node))

    assert places(compares) == []
