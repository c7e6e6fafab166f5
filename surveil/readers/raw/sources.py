"""Where an input comes from: a file, or a value that was given to the Python API in its place."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from surveil.core.errors import ArgumentName

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False)
class Given:
    """A DataFrame in place of a table, or a mapping in place of a deal, scenario, state or economy file.

    `name` is the parameter that it was given as, which messages show where they would show a file's name.
    """

    value: "DataFrame | Mapping[str, Any]"
    name: str

    def __str__(self) -> str:
        """Return the name in a form by which `Problem(message, str(source))` knows it for a parameter."""
        return ArgumentName(self.name)


Source = Path | Given


def stem_of(source: Source) -> str:
    """Return the name of a scenario that states none: its file's, or "custom" for a value."""
    return source.stem if isinstance(source, Path) else "custom"


def source_of(value: "str | os.PathLike[str] | DataFrame | Mapping[str, Any]", parameter: str) -> Source:
    """Return what the readers take for an argument that is a path or a value."""
    return Path(value) if isinstance(value, str | os.PathLike) else Given(value, parameter)


def sources_of(values: Sequence[Any], parameter: str) -> list[Source]:
    """Like `source_of` for a list. Among several, a value is named by its position, as `files[0]`."""
    if len(values) == 1:
        return [source_of(values[0], parameter)]
    return [source_of(value, f"{parameter}[{position}]") for position, value in enumerate(values)]
