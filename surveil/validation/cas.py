"""The average lives and principal windows that Fannie Mae printed for CAS 2020-R01, from the library's deal."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from surveil.commands.stress.grid import grid
from surveil.validation.check import Check, published

CAUTIONS = (
    "The loans behind CAS 2020-R01's table are not printed, so its lives are allowed 0.05 years, set beforehand. "
    "That the first payment carries one month of collections was inferred from the same table.",
)
_FIGURES = {
    "wal_years": ("average life, years", 0.05),
    "first_payment": ("first principal payment", 0),
    "last_payment": ("last principal payment", 0),
}
"""Each column's words and tolerance."""


def checks(db: Path) -> Iterator[Check]:
    """Yield each class's average life and window at each printed speed, to the call."""
    table = published("cas")
    printed = pd.DataFrame(table["rows"], columns=table["columns"])
    found = grid(table["deal"], cpr=printed["cpr"].unique().tolist(), table="windows", to="call", db=db)
    ours = found.set_index(["tranche", "cpr"]).to_dict("index")
    for row in printed.to_dict("records"):
        for column, (words, tolerance) in _FIGURES.items():
            title = f"2020-R01 {row['tranche']} at {row['cpr']} CPR, {words}"
            yield Check(title, row[column], ours[row["tranche"], row["cpr"]][column], tolerance)
