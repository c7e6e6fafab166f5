"""Writes db/economy from a folder of FRED downloads: `python -m tools.rebuild_economy FOLDER`."""

import json
import sys
from pathlib import Path
from typing import Any

import numpy as np

from surveil.economy.affine.estimate import estimate_economy
from surveil.economy.affine.observed import BOND_INDEX, FIRST_MONTH, observe
from surveil.economy.affine.shipped import COEFFICIENTS, COLUMNS, STATES
from surveil.economy.history import month_name
from surveil.economy.series import SeriesSet, monthly_means
from surveil.readers.series.fred import read_series
from surveil.terms.scenario.affine import HOUSE_GROWTH

FIRST_YEAR = 2012


def read_folder(folder: Path) -> SeriesSet:
    """Read every CSV file of a folder as a FRED download."""
    return {name: found for file in sorted(folder.glob("*.csv")) for name, found in read_series(file).items()}


def coefficients(series: SeriesSet) -> dict[str, Any]:
    """Estimate to December of each year that the series complete."""
    end = int(np.datetime64(estimate_economy(series).sample.last, "M").astype(np.int64))
    decembers = range((FIRST_YEAR - 1970) * 12 + 11, end + 1, 12)
    found = {month_name(last)[:4]: estimate_economy(series, last) for last in decembers}
    return {year: economy.model_dump(mode="json", exclude={"start"}) for year, economy in found.items()}


def states(series: SeriesSet) -> dict[str, Any]:
    """Return each month's state, as it could be built from the months up to it."""
    # The bond index may not be passed on, and last month's bond return predicts nothing in the model.
    series = {name: found for name, found in series.items() if name != BOND_INDEX}
    rows, from_fhfa = {}, []
    for month in range(FIRST_MONTH, monthly_means(series["GS1"]).months[-1] + 1):
        observed = observe(series, month)
        percent = 100 * np.append(observed.variables[-1], observed.mortgage_rate[-1])
        rows[month_name(month)] = [None if np.isnan(value) else round(value, 2) for value in percent.tolist()]
        if observed.stood_in[-1, HOUSE_GROWTH]:
            from_fhfa.append(month_name(month))
    return {"columns_pct": list(COLUMNS), "from_fhfa": from_fhfa, "states": rows}


def _as_text(value: Any, depth: int) -> str:
    """Write JSON with a line for each key of the outer `depth` mappings."""
    if not (depth and isinstance(value, dict)):
        return json.dumps(value, separators=(",", ":"))
    return "{\n" + ",\n".join(f'"{key}": {_as_text(part, depth - 1)}' for key, part in value.items()) + "\n}"


if __name__ == "__main__":
    downloads = read_folder(Path(sys.argv[1]))
    for target, document in ((COEFFICIENTS, coefficients(downloads)), (STATES, states(downloads))):
        target.write_text(_as_text(document, 2) + "\n", encoding="utf-8")
