"""Words and gathers the faults of an input, so that the user sees them all at once."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypeVar

from surveil.core import limits
from surveil.core.errors import ArgumentName, InputError, Problem
from surveil.readers.raw.sources import Source

_Read = TypeVar("_Read")
_LINES_NAMED = 8

LABELS_LINE = -1
"""The line of a DataFrame's column labels, which lie above its row 0. A fault there names no row."""


def quoted(cell: object) -> str:
    """Show a user's value in a message: short, on one line, and without control characters."""
    text = str(cell)
    return repr(text if len(text) <= 40 else text[:37] + "...")


@dataclass(frozen=True)
class CellProblem(Problem):
    """The fault of one cell, in a row that is set aside."""

    column: str = ""


@dataclass
class Faults:
    """The faults found so far in one input. The first `limits.FAULTS` are listed and the rest counted.

    `file` is `str(source)`, and a line is a label of the index that `read_table` gives.
    """

    file: str
    problems: list[Problem] = field(default_factory=list)
    unlisted: int = 0
    set_aside: list[Problem] | None = None
    """If given, takes every fault that spoils only its own row, so that the other rows can still be used."""

    def add(self, message: str, line: Any = None) -> None:
        if len(self.problems) < limits.FAULTS:
            self.problems.append(
                Problem(message, self.file, None if line in (None, LABELS_LINE) else int(line))
            )
        else:
            self.unlisted += 1

    def add_row(self, message: str, line: Any, column: str = "") -> None:
        """Add a fault that casts no doubt on the other rows."""
        if self.set_aside is None:
            self.add(message, line)
        elif column:
            self.set_aside.append(CellProblem(message, self.file, int(line), column=column))
        else:
            self.set_aside.append(Problem(message, self.file, int(line)))

    @contextmanager
    def catching(self, line: Any) -> Iterator[None]:
        """Turn an InputError that the block raises into faults of this line, and carry on."""
        try:
            yield
        except InputError as error:
            for problem in error.problems:
                (self.add if line is None else self.add_row)(problem.message, line)

    def name_line(self, line: int) -> str:
        """Refer to another line within a message: "line 3" of a file, or "row 1" of a DataFrame."""
        return f"row {line}" if isinstance(self.file, ArgumentName) else f"line {line}"

    def name_lines(
        self, lines: Iterable[Any], words: Mapping[Any, str] | None = None, most: int = _LINES_NAMED
    ) -> str:
        """Refer to several lines, each with any `words` of its own: "lines 4 ('Sum'), 9", or the first few of many."""
        every, words = list(lines), words or {}
        shown = [f"{line} ({words[line]})" if line in words else str(line) for line in every[:most]]
        noun = "row" if isinstance(self.file, ArgumentName) else "line"
        more = f" and {len(every) - len(shown):,} more" if len(every) > len(shown) else ""
        return f"{noun}{'s' if len(every) > 1 else ''} {', '.join(shown)}{more}"

    def raise_set_aside(self) -> None:
        """Raise the faults that were set aside after all, for when they have left no row to use."""
        for fault in self.set_aside or ():
            self.add(fault.message, fault.line)
        self.raise_any()

    def raise_any(self) -> None:
        """Raise one InputError with the faults in line order, if there are any."""
        if self.problems:
            rest = [Problem(f"and {self.unlisted:,} more faults", self.file)] if self.unlisted else []
            in_order = sorted(
                self.problems, key=lambda fault: LABELS_LINE if fault.line is None else fault.line
            )
            raise InputError(*in_order, *rest)


@contextmanager
def collecting(problems: list[Problem]) -> Iterator[None]:
    """Add the faults of an InputError that the block raises to `problems`, and carry on."""
    try:
        yield
    except InputError as error:
        problems += error.problems


def read_each(read: Callable[[Source], _Read], sources: Iterable[Source]) -> list[_Read]:
    """Read every source, or raise one InputError that holds the faults of them all."""
    results = []
    problems: list[Problem] = []
    for source in sources:
        with collecting(problems):
            results.append(read(source))
    if problems:
        raise InputError(*problems)
    return results


def check_row_count(count: int, file: str) -> None:
    """Refuse a table that is too long."""
    if count > limits.TABLE_ROWS:
        raise refusal(f"has more than the limit of {limits.TABLE_ROWS:,} rows", file)


def refusal(message: str, source: object, line: int | None = None) -> InputError:
    """Return the error for a fault that ends the reading. `source` is a `Source`, or its name."""
    return InputError(Problem(message, source if isinstance(source, str) else str(source), line))
