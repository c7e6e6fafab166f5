"""One published figure beside ours, and the files in which printed results ship."""

import json
from typing import Any, NamedTuple

from surveil.core import shipped
from surveil.report.validation import BY_SEARCH


class Check(NamedTuple):
    """One published figure beside ours. It is `ok` if they are within `tolerance`, and otherwise `differs`."""

    figure: str
    """Where it is printed and what it is, with its unit: "Table 5, M-2 mean yield, %"."""
    published: float
    computed: float | None
    """None if it needs data that is not loaded."""
    tolerance: float
    """From the printed rounding and the sampling error, unless the source's cautions say otherwise."""
    note: str = ""
    """Why it differs, as far as known, or which data it needs. Shown only then."""


def found_by_search(check: Check, reading: str) -> Check:
    """Mark a figure as computed under a reading that was chosen because it matches. It is counted apart."""
    return check._replace(figure=f"{check.figure} ({reading}, {BY_SEARCH})")


def published(name: str) -> Any:
    """Return a shipped file of printed results."""
    return json.loads((shipped.DB / "published" / f"{name}.json").read_text(encoding="utf-8"))
