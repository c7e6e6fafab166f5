"""Errors that a user can act on."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from difflib import get_close_matches

from surveil.core.phrases import Parameter, Phrase


class ArgumentName(str):
    """Stands where a file's name would, for a DataFrame or a mapping: its parameter, as `holdings` or `files[1]`."""


@dataclass(frozen=True)
class Problem:
    """One fault in an input: what to change, and where.

    `line` counts a file's lines from 1. If the input was a DataFrame, `file` names its parameter and `line` is the
    row's position from 0, as `iloc` takes it. A mapping has no lines.

    Code that does not know which argument a bad name, number or path came in gives it as `value`, or as `file`.
    The public function then finds the argument, and sets `parameter`.
    """

    message: str
    file: str | None = None
    line: int | None = None
    value: object = field(default=None, compare=False)
    parameter: str | None = field(default=None, compare=False)

    @property
    def parameters(self) -> list[str]:
        """The API's parameters that the fault is about: the one that held the input, then those in the message."""
        holder = self.file.partition("[")[0] if isinstance(self.file, ArgumentName) else self.parameter
        named = [part.name for part in Phrase(self.message).parts if isinstance(part, Parameter)]
        return list(dict.fromkeys([holder, *named] if holder else named))

    def __str__(self) -> str:
        separator = ", row " if isinstance(self.file, ArgumentName) else ":"
        place = separator.join(str(part) for part in (self.file, self.line) if part is not None)
        text = f"{place}: {self.message}" if place else str(self.message)
        # A file and a line already say where to look.
        return f"`{self.parameter}`: {text}" if self.parameter and self.line is None else text


class SurveilError(Exception):
    """A failure with a message for the user. The command line exits with status 1."""


class InputError(SurveilError, ValueError):
    """Bad input, with one argument for each fault found. The command line exits with status 2."""

    # No __init__ of its own: SimPy and pickle rebuild an exception from its args.

    @property
    def problems(self) -> list[Problem]:
        return [fault if isinstance(fault, Problem) else Problem(fault) for fault in self.args]

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


def suggest(word: str, known: Iterable[str]) -> str:
    """Return " Did you mean A or B?" for the names nearest to `word`, or "" if none is near."""
    by_folded = {name.casefold(): name for name in known}
    nearest = get_close_matches(word.casefold(), by_folded, n=3, cutoff=0.6)
    return f" Did you mean {' or '.join(by_folded[name] for name in nearest)}?" if nearest else ""
