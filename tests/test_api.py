"""What holds for every public function: its documentation, its examples and its refusals."""

import ast
import inspect
import re
import shutil
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest
from typer.main import get_command

from surveil import api
from surveil.cli.app import build_app
from surveil.cli.spelling import on_command_line
from surveil.commands.shared.arguments import annotations_of
from surveil.core.phrases import Parameter, call
from tests.examples import assert_examples_hold

FUNCTIONS = [name for name in api.__all__ if inspect.isfunction(getattr(api, name))]
NEED_THE_INTERNET = ("fetch", "estimate", "economy_file")  # The last two need series that cannot be shipped.
SOURCES = sorted(Path(api.__file__).parent.rglob("*.py"))


def section(documented, title):
    found = re.search(rf"^{title}\n-+\n(.*?)(?=^\w+\n---|\Z)", inspect.getdoc(documented), re.M | re.S)
    assert found, f"no section {title}"
    return found[1]


def entries(text):
    """The names that head a section's entries."""
    return [name for line in re.findall(r"^(\S.*)\n    \S", text, re.M) for name in line.split(", ")]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_parameter_is_documented(name):
    function = getattr(api, name)
    parameters = inspect.signature(function).parameters.values()
    expected = [f"**{each.name}" if each.kind is each.VAR_KEYWORD else each.name for each in parameters]
    assert sorted(entries(section(function, "Parameters"))) == sorted(expected)


@pytest.mark.parametrize("name", ["Reading", "Assumptions", "FeeOptions"])
def test_every_option_is_documented(name):
    options = getattr(api, name).__annotations__.keys()
    inherited = api.Reading.__annotations__.keys() if name != "Reading" else set()
    assert set(entries(section(getattr(api, name), "Attributes"))) == options - inherited


@pytest.mark.slow
@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_examples_run_and_every_column_that_they_return_is_documented(name, library_db, db, monkeypatch):
    shutil.copy(library_db, db)
    monkeypatch.chdir(db.parent)
    function, returned = getattr(api, name), []

    def watched(*positional, **keywords):
        returned.append(function(*positional, **keywords))
        return returned[-1]

    names = {
        "api": SimpleNamespace(**{key: getattr(api, key) for key in api.__all__} | {name: watched}),
        "pd": pd,
    }
    assert_examples_hold(section(function, "Examples"), names, name)
    assert returned or name in NEED_THE_INTERNET, "no example calls the function"

    # `<test>_status` stands for a family of columns. A standard error is documented by its figure.
    documented = [
        re.sub(r"<\w+>", ".+", word) for word in re.findall(r"`([\w<>]+)`", section(function, "Returns"))
    ]
    for column in {column for frame in returned if isinstance(frame, pd.DataFrame) for column in frame}:
        figure = re.sub(r"_se(?=_|$)", "", column)
        assert any(re.fullmatch(pattern, word) for pattern in documented for word in (column, figure)), column


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_wrong_argument_is_refused_by_the_name_of_its_parameter(name, db):
    function = getattr(api, name)
    every = dict.fromkeys(annotations_of(function), object())
    with pytest.raises(api.InputError) as refusal:
        function(**every)
    assert [problem.parameters for problem in refusal.value.problems] == [[key] for key in every]
    with pytest.raises(api.InputError, match="unexpected keyword argument 'nonsense'") as refusal:
        function(nonsense=1)
    assert isinstance(refusal.value, TypeError)
    assert not db.exists()


def texts(file):
    """Every string in a module's code, docstrings aside."""
    nodes = list(ast.walk(ast.parse(file.read_text(encoding="utf-8"))))
    docstrings = {id(node.value) for node in nodes if isinstance(node, ast.Expr)}
    constants = [node for node in nodes if isinstance(node, ast.Constant) and id(node) not in docstrings]
    return [node.value for node in constants if isinstance(node.value, str)]


def test_only_the_command_line_spells_flags_and_commands():
    spelt = [
        f"{file.parent.name}/{file.name}: {text}"
        for file in SOURCES
        if file.parent.name != "cli"
        for text in texts(file)
        if re.search(r"(?<![\w-])--([a-z]|$)|`surveil ", text)
    ]
    assert not spelt, "\n".join(spelt)


def test_what_a_message_names_exists_in_python_and_on_the_command_line():
    commands = get_command(build_app()).commands
    flags = {flag for command in commands.values() for each in command.params for flag in each.opts}
    parameters = {key for name in FUNCTIONS for key in annotations_of(getattr(api, name))}
    code = "\n".join(file.read_text(encoding="utf-8") for file in SOURCES if file.name != "phrases.py")
    named = set(re.findall(r'(?:\{@|\bParameter\(\s*")(\w+)[}:"]', code))
    called = set(re.findall(r"\{@(\w+)\(\)\}", code) + re.findall(r'\bcall\(\s*"(\w+)"', code))
    assert named and called and named <= parameters and called <= set(FUNCTIONS)
    spellings = {on_command_line(Parameter(name)) for name in named}
    assert {flag for flag in spellings if not flag.isupper()} <= flags
    assert {on_command_line(call(name)).strip("`").split()[1] for name in called} <= set(commands)
