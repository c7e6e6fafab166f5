"""Sentences that name a parameter or a function, which each front end spells in its own way.

A message written as `phrase("give {@to:maturity}")` reads "give `to='maturity'`" in Python, and names the flag on
the command line. The code that finds a fault therefore never needs to know who called it.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from string import Formatter
from typing import Any, NamedTuple, Self


class Parameter(NamedTuple):
    """A parameter of the public functions and, unless `value` is None, a value for it."""

    name: str
    value: object = None


class Call(NamedTuple):
    """A call of a public function that a message recommends."""

    function: str
    arguments: tuple[object, ...]
    keywords: tuple[Parameter, ...]


Spelling = Callable[[Parameter | Call], str]
"""Writes a parameter or a call as the user of one front end would type it."""


def call(function: str, *arguments: object, **keywords: object) -> Call:
    """Describe a call, to put in a phrase. An argument in capitals, such as "DEAL", may stand for any value."""
    return Call(function, arguments, tuple(Parameter(name, value) for name, value in keywords.items()))


def in_python(mention: Parameter | Call) -> str:
    """The spelling of the Python API."""
    if isinstance(mention, Parameter):
        return f"`{_as_keyword(mention)}`"
    arguments = [*map(repr, mention.arguments), *map(_as_keyword, mention.keywords)]
    return f"`{mention.function}({', '.join(arguments)})`"


def _as_keyword(parameter: Parameter) -> str:
    return parameter.name if parameter.value is None else f"{parameter.name}={parameter.value!r}"


_SPELLING: ContextVar[Spelling] = ContextVar("spelling", default=in_python)


@contextmanager
def spelled(spelling: Spelling) -> Iterator[None]:
    """Within this block, `str(phrase)` uses `spelling`. A front end wraps its calls of the API in it."""
    token = _SPELLING.set(spelling)
    try:
        yield
    finally:
        _SPELLING.reset(token)


class Phrase(str):
    """Text, parameters and calls in a row. It is a `str` in Python's spelling, so it goes wherever text does.

    `str()` and f-strings write it in the current front end's spelling. `+` and `str.join` would fix Python's,
    so put phrases together with `Phrase(first, second)`, `phrase` or `joined`.
    """

    parts: tuple[str | Parameter | Call, ...]

    def __new__(cls, *pieces: str | Parameter | Call) -> Self:
        parts = [part for piece in pieces for part in (piece.parts if isinstance(piece, Phrase) else [piece])]
        self = super().__new__(cls, _written(parts, in_python))
        self.parts = tuple(parts)
        return self

    @classmethod
    def from_json(cls, parts: list[Any]) -> Self:
        """Rebuild a phrase from its `parts`, after JSON has turned each parameter and call into a list."""
        pieces: list[str | Parameter | Call] = []
        for part in parts:
            match part:
                case [name, value]:
                    pieces.append(Parameter(name, value))
                case [function, arguments, keywords]:
                    pieces.append(call(function, *arguments, **dict(keywords)))
                case text:
                    pieces.append(text)
        return cls(*pieces)

    def __str__(self) -> str:
        return _written(self.parts, _SPELLING.get())

    def __format__(self, spec: str) -> str:
        return format(str(self), spec)


def _written(parts: Iterable[str | Parameter | Call], spelling: Spelling) -> str:
    return "".join(part if isinstance(part, str) else spelling(part) for part in parts)


def phrase(template: str, /, **values: object) -> Phrase:
    """Fill in a template as `str.format` does, with three more kinds of field.

    `{@name}` is a parameter, `{@name:text}` is one with a value, and `{@name()}` is a call with no arguments.
    One of the `values` may itself be a `Parameter`, a `call(...)` or a phrase. The template must be a literal:
    a user's text, which may hold braces, goes in `values`.

    >>> phrase("{@table:classes} needs {count} deal; see {@deals()}", count=1)
    "`table='classes'` needs 1 deal; see `deals()`"
    """
    pieces: list[str | Parameter | Call] = []
    for text, field, spec, _ in Formatter().parse(template):
        pieces.append(text)
        if field is None:
            continue
        if named := re.fullmatch(r"@(\w+)(\(\))?", field):
            pieces.append(call(named[1]) if named[2] else Parameter(named[1], spec or None))
        elif isinstance(value := values[field], Phrase | Parameter | Call):
            pieces.append(value)
        else:
            pieces.append(format(value, spec or ""))
    return Phrase(*pieces)


def joined(separator: str, pieces: Iterable[str | Parameter | Call]) -> Phrase:
    """Like `separator.join(pieces)`, for pieces that name parameters."""
    separated = [part for piece in pieces for part in (separator, piece)]
    return Phrase(*separated[1:])


def with_and(words: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    *others, last = words
    return f"{', '.join(others)} and {last}" if others else last
