"""One published figure beside ours, and the place in which a source's checks may work."""

import json
from pathlib import Path
from typing import Any, NamedTuple

from surveil.core import shipped


class Check(NamedTuple):
    """One published figure beside ours. It is `ok` if they are within `tolerance`, and otherwise `differs`."""

    figure: str
    """Where it is printed and what it is, with its unit: "Table 5, M-2 mean yield, %"."""
    published: float
    computed: float | None
    """None if it needs data that is not loaded."""
    tolerance: float
    """From the printed rounding and the sampling error alone."""
    note: str = ""
    """Why it differs, as far as known, or which data it needs. Shown only then."""


class Context(NamedTuple):
    """Where a check may work. The user's own database is never written."""

    db: Path
    """A scratch database with the library, and a copy of the user's loaded series."""
    series: frozenset[str]
    """The names of those series."""


def published(name: str) -> Any:
    """Return a shipped file of printed results."""
    return json.loads((shipped.DB / "published" / f"{name}.json").read_text(encoding="utf-8"))
