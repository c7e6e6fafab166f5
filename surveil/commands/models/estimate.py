"""Estimates the simulated economy from the loaded series."""

import re

import numpy as np
import pandas as pd

from surveil.commands.shared.notes import noted
from surveil.core.errors import InputError
from surveil.economy.affine.dynamics import dynamics_of
from surveil.economy.affine.estimate import estimate_economy
from surveil.readers.documents.yaml_tree import to_yaml
from surveil.store.location import Database
from surveil.store.series import StoredSeries
from surveil.terms.scenario.affine import VARIABLES, AffineEconomy, largest_root


def estimate(to: str | None = None, *, db: Database = None) -> pd.DataFrame:
    """Estimate the seven-variable economy on the months to `to` (YYYY-MM; default: the latest possible).

    There is one row for each `block`, `row` and `column`. A block whose name ends in `_pct` is in percent.
    """
    economy = _estimated(to, db)
    neutral = dynamics_of(economy, "risk-neutral")
    vectors = {
        "levels_pct": {"mean": 100 * economy.means.vector(), "start": 100 * economy.start.vector()},
        "companion": dict(zip(VARIABLES, np.array(economy.companion), strict=True)),
        "shock_factor_pct": dict(zip(VARIABLES, 100 * neutral.factor, strict=True)),
        "risk_level": {"constant": np.array(economy.risk_level)},
        "risk_slope": dict(zip(VARIABLES, np.array(economy.risk_slope), strict=True)),
    }
    rows = [
        (block, row, column, value)
        for block, named in vectors.items()
        for row, values in named.items()
        for column, value in zip(VARIABLES, values.tolist(), strict=True)
    ]
    for name, rule in {
        "short_rate": economy.short_rate,
        "libor": economy.libor,
        "sofr": economy.sofr,
    }.items():
        entries = dict(rule) | {"start_pct": 100 * rule.at(economy.start)}
        rows += [("rates", name, *entry) for entry in entries.items()]
    start, slope = economy.start, economy.mortgage_slope
    mortgage = {
        "intercept_pct": start.mortgage_rate_pct - slope * (start.one_year_pct + start.slope_pct),
        "one_year": slope,
        "slope": slope,
        "start_pct": start.mortgage_rate_pct,
    }
    rows += [("rates", "mortgage_rate", *entry) for entry in mortgage.items()]
    notes = [
        f"Estimated on {economy.sample.first} to {economy.sample.last}, which is also the starting state.",
        *economy.sample.stand_ins,
        "The LIBOR regression is the paper's, since FRED no longer carries LIBOR.",
        f"Largest eigenvalue: {largest_root(np.array(economy.companion)):.4f} under the physical measure and "
        f"{largest_root(neutral.companion):.4f} under the risk-neutral one, where just over 1 is usual.",
    ]
    return noted(pd.DataFrame(rows, columns=["block", "row", "column", "value"]), notes)


def economy_file(to: str | None = None, *, db: Database = None) -> str:
    """Return what `estimate` finds as YAML, which can be edited and given to `price`."""
    order = f"# Vectors, rows and columns run: {', '.join(VARIABLES)}.\n"
    return order + to_yaml(_estimated(to, db).document())


def _estimated(to: str | None, db: Database) -> AffineEconomy:
    if to is None:
        return estimate_economy(StoredSeries(db))
    if not (found := re.fullmatch(r"([0-9]{4})[-/](0?[1-9]|1[0-2])", str(to).strip())):
        raise InputError(f"the cut-off is a month written as YYYY-MM, such as 2024-12; not {to}")
    return estimate_economy(StoredSeries(db), (int(found[1]) - 1970) * 12 + int(found[2]) - 1)
