"""Checks the arguments of every public function against its own signature."""

import functools
import inspect
import logging
import math
import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from decimal import Decimal
from numbers import Real
from os import PathLike
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, NamedTuple, ParamSpec, TypeVar, Union, cast, get_args, get_origin

import numpy as np
import pandas as pd

from surveil.commands.shared.inputs import listed
from surveil.core.credentials import MISPLACED, is_connection_string
from surveil.core.errors import ArgumentName, InputError, Problem, suggest
from surveil.core.notes import Note
from surveil.core.phrases import Parameter, Phrase
from surveil.core.remarks import heard, is_listening, listening

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_ADDRESSES = ("db", "url", "scheduler")
_DESCRIPTIONS: dict[object, str] = {
    bool: "True or False",
    int: "a whole number",
    float: "a number",
    str: "text",
    date: "a date",
    PathLike: "a path",
    Callable: "a function of (done, total)",
    Mapping: "a mapping",
    pd.DataFrame: "a DataFrame",
    pd.Series: "a Series of numbers",
}


class Between(NamedTuple):
    """The range of a number, ends included: `Annotated[float, Between(0, 100)]`."""

    low: float
    high: float


Percent = Annotated[float, Between(0, 100)]


class SignatureError(InputError, TypeError):
    """A misspelt or missing argument, for which Python itself raises TypeError."""


class _WrongError(Exception):
    """A value is not of the kind that its annotation gives."""


def public(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Make a function refuse every wrong argument with one InputError, which names the parameters.

    The annotations are the rules, those of `**options: Unpack[...]` included. The function gets plain Python
    values: a numpy number becomes a number, and an array or a Series becomes a list, unless the annotation
    allows a Series and it holds numbers, and a document's text becomes a mapping. None means "not given".

    Whatever the readers remark on during the call, such as a column that was not read, joins the result's notes.
    """
    signature = inspect.signature(function)
    annotations = annotations_of(function)

    @functools.wraps(function)
    def checked(*positional: Arguments.args, **keywords: Arguments.kwargs) -> Result:
        _refuse_unknown(keywords, annotations)
        try:
            given = signature.bind(*positional, **keywords).arguments
        except TypeError as error:
            raise SignatureError(f"{function.__name__}(): {error}") from None
        _refuse_addresses(given | keywords)
        plain: Any = {}
        faults = []
        for name, value in ({name: given[name] for name in given if name in annotations} | keywords).items():
            optional = name not in given or signature.parameters[name].default is not inspect.Parameter.empty
            try:
                plain[name] = _conformed(value, annotations[name])
            except _WrongError:
                if not (optional and _means_absent(value, annotations[name])):
                    faults.append(_fault(name, value, annotations[name]))
        if faults:
            raise InputError(*faults)
        try:
            with listening():
                result = cast(Callable[..., Result], function)(**plain)
                remarks = heard()
        except InputError as error:
            error.args = tuple(
                _traced(each, plain) if isinstance(each, Problem) else each for each in error.args
            )
            raise
        _pass_on(remarks, result)
        return result

    return checked


def _refuse_addresses(arguments: Mapping[str, Any]) -> None:
    """Refuse a database's address in the wrong place, before a message about a missing file can quote its password."""
    for name, value in arguments.items():
        if name not in _ADDRESSES and any(map(is_connection_string, listed(value))):
            raise InputError(Phrase(Parameter(name), ": ", MISPLACED))


def _pass_on(remarks: list[Note], result: object) -> None:
    """Add the readers' remarks to a table's notes. With no table, and no caller to take them, they are logged."""
    if isinstance(result, pd.DataFrame):
        notes = result.attrs.get("notes", [])
        if new := [str(note) for note in remarks if str(note) not in notes]:
            result.attrs["notes"] = [*notes, *new]
    elif not is_listening():
        for note in remarks:
            logging.getLogger("surveil").warning("%s", note)


def annotations_of(function: Callable[..., object]) -> dict[str, Any]:
    """Return each parameter's annotation, with `**options` spread into the names that it accepts."""
    annotations: dict[str, Any] = {}
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind is parameter.VAR_KEYWORD:
            annotations |= get_args(parameter.annotation)[0].__annotations__
        else:
            annotations[name] = parameter.annotation
    return annotations


def described(annotation: Any) -> str:
    """Say in words what an annotation allows, as in "a number from 0 to 100, or text"."""
    words: list[str] = []
    # A list comes last, so that "them" can stand for all that went before.
    for member in sorted(_members(annotation), key=_is_a_list):
        kind, details = get_origin(member) or member, get_args(member)
        if kind is Literal:
            words += map(str, details)
        elif kind is Annotated:
            words.append(f"{described(details[0])} from {details[1].low:,.15g} to {details[1].high:,.15g}")
        elif kind is Sequence:
            repeats = set(_members(details[0])) == set(_members(annotation)) - {member, NoneType}
            words.append("a list of them" if repeats else f"a list (each {described(details[0])})")
        elif kind is Mapping and details[1] is not Any:
            words.append(f"a mapping of names (each to {described(details[1])})")
        elif kind is not NoneType:
            words.append(_DESCRIPTIONS[kind])
    *others, last = dict.fromkeys(words)
    return f"{', '.join(others)} or {last}" if others else last


def _means_absent(value: object, annotation: Any) -> bool:
    """None always does. Where None is allowed, so do False and empty text, as in `progress=False`."""
    is_blank = isinstance(value, bool | str) and not value
    return value is None or (is_blank and NoneType in _members(annotation))


def _traced(problem: Problem, arguments: Mapping[str, Any]) -> Problem:
    """Name the parameter that held the value or the file at fault, if exactly one did."""
    culprit = problem.file if problem.value is None else problem.value
    if culprit is None or isinstance(culprit, ArgumentName):
        return problem

    def is_culprit(item: object) -> bool:
        if not isinstance(item, str | int | PathLike):
            return False
        return Path(str(item)) == Path(str(culprit)) or str(item).startswith(f"{culprit}:")  # FILE:COLUMN

    holders = [name for name, value in arguments.items() if any(map(is_culprit, listed(value)))]
    return replace(problem, parameter=holders[0] if len(holders) == 1 else None)


def _refuse_unknown(names: Iterable[str], known: Mapping[str, object]) -> None:
    if unknown := [name for name in names if name not in known]:
        raise SignatureError(
            *(f"unexpected keyword argument {name!r}.{suggest(name, known)}" for name in unknown)
        )


def _fault(name: str, value: object, annotation: Any) -> Phrase:
    shown = (
        repr(value)
        if np.isscalar(value) or isinstance(value, list | tuple | dict | None)
        else f"a {type(value).__name__}"
    )
    choices = [
        choice for kind in _members(annotation) if get_origin(kind) is Literal for choice in get_args(kind)
    ]
    misspelt = [word for word in listed(value) if isinstance(word, str) and word not in choices]
    hint = suggest(misspelt[0], choices) if misspelt else ""
    return Phrase(Parameter(name), f" takes {described(annotation)}; not {shown[:60]}.{hint}")


def _is_a_list(member: Any) -> bool:
    origin: object = get_origin(member)
    return origin is Sequence


def _members(annotation: Any) -> tuple[Any, ...]:
    return get_args(annotation) if get_origin(annotation) in (Union, UnionType) else (annotation,)


def _conformed(value: Any, annotation: Any) -> Any:
    """Return `value` as the first kind that the annotation allows and that it can be read as."""
    members = _members(annotation)
    if isinstance(value, np.number | np.bool_ | np.ndarray):
        value = value.tolist()
    kinds = [get_origin(member) for member in members]
    if PathLike in kinds and isinstance(value, str | PathLike):
        return _path_or_document(value, takes_mapping=Mapping in kinds)
    if isinstance(value, str) and str in members:  # Text that could also be read as a number stays text.
        return value
    for member in members:
        with suppress(_WrongError):
            return _as_kind(value, get_origin(member) or member, get_args(member))
    raise _WrongError


def _path_or_document(value: "str | PathLike[str]", takes_mapping: bool) -> Any:
    """Refuse what no file could be called, unless it is the text of a document, such as `as_file` returns."""
    text = str(os.fspath(value))
    if takes_mapping and "\n" in text:
        from surveil.readers.documents.yaml_tree import parse_tree

        tree, problems = parse_tree(text, Path("the text given"))
        if problems:
            raise InputError(*problems)
        return tree.value
    # A database's URL may be long, and holds a password that a fault must not show.
    if "://" not in text and re.search(r"[\0\n]|[^/\\]{256}", text):
        raise _WrongError
    return value


def _as_kind(value: Any, kind: Any, details: tuple[Any, ...]) -> Any:
    if kind is Annotated:
        number = _conformed(value, details[0])
        if details[1].low <= number <= details[1].high:
            return number
    elif kind is Literal:
        for choice in details:
            if isinstance(value, str) and value.lower().replace("_", "-") == choice.replace("_", "-"):
                return choice
    elif kind in (int, float):
        return _as_number(value, whole=kind is int)
    elif kind is bool:
        if isinstance(value, int) and value in (0, 1):
            return bool(value)
    elif kind is Sequence:
        if isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping | pd.DataFrame):
            return [_conformed(item, details[0]) for item in value]
    elif kind is Mapping:
        if isinstance(value, Mapping | pd.Series):
            # The keys of a document are left to its reader, since a ramp's are numbers.
            keys = Any if details[1] is Any else details[0]
            return {_conformed(key, keys): _conformed(item, details[1]) for key, item in value.items()}
    elif kind is pd.Series:
        if isinstance(value, pd.Series) and pd.api.types.is_numeric_dtype(value):
            return value
    elif kind is Callable:
        if callable(value) and _takes(value, len(details[0])):
            return value
    elif kind is date and isinstance(value, pd.Period | np.datetime64):
        return str(value)
    elif kind is Any or isinstance(value, kind):
        return value
    raise _WrongError


def _takes(function: Callable[..., object], count: int) -> bool:
    try:
        inspect.signature(function).bind(*range(count))
    except TypeError:
        return False
    except ValueError:  # Some built-in functions have no signature to read.
        pass
    return True


def _as_number(value: Any, whole: bool) -> float:
    """Accept a finite number of any type, or one written as text, as a file or a form would give it."""
    if isinstance(value, Real | Decimal | str) and not isinstance(value, bool):
        with suppress(ValueError, OverflowError):
            number = int(str(value)) if isinstance(value, int) or str(value).isdecimal() else float(value)
            if math.isfinite(number) and (number == int(number) or not whole):
                return int(number) if whole else number
    raise _WrongError
