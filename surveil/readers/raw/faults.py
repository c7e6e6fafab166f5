"""Gathers the faults of one file."""

from dataclasses import dataclass, field

from surveil.core import limits
from surveil.core.errors import InputError, Problem


def quoted(cell: object) -> str:
    """Show a user's value in a message: short, on one line, and without control characters."""
    text = str(cell)
    return repr(text if len(text) <= 40 else text[:37] + "...")


@dataclass
class Faults:
    """The faults found so far. The first `limits.FAULTS` are listed and the rest counted."""

    file: str
    problems: list[Problem] = field(default_factory=list)
    unlisted: int = 0

    def add(self, message: str, line: int | None = None) -> None:
        if len(self.problems) < limits.FAULTS:
            self.problems.append(Problem(message, self.file, None if line is None else int(line)))
        else:
            self.unlisted += 1

    def raise_any(self) -> None:
        """Raise one InputError with the faults in line order, if there are any."""
        if self.problems:
            rest = [Problem(f"and {self.unlisted:,} more faults", self.file)] if self.unlisted else []
            raise InputError(*sorted(self.problems, key=lambda problem: problem.line or 0), *rest)
