"""Estimates the simulated economy from the loaded series."""

import re
from datetime import date

import numpy as np
import pandas as pd

from surveil.commands.shared.arguments import public
from surveil.commands.shared.notes import noted
from surveil.core.dates import month_number
from surveil.core.errors import InputError
from surveil.core.phrases import phrase
from surveil.economy.affine.dynamics import dynamics_of
from surveil.economy.affine.estimate import estimate_economy
from surveil.readers.documents.yaml_tree import to_yaml
from surveil.store.connection import Database
from surveil.store.series import StoredSeries
from surveil.terms.scenario.affine import VARIABLES, AffineEconomy, largest_root


@public
def estimate(to: str | date | None = None, *, db: Database = None) -> pd.DataFrame:
    """Estimate the economy that the household model simulates, from the loaded FRED series. Nothing is stored.

    It is a monthly vector autoregression of seven variables, with prices of risk, as in Capponi, Van Nieuwerburgh
    and Wu (2025). `price` needs no call of this, since estimates ship with the package.

    Parameters
    ----------
    to
        The last month to use, such as "2024-12". It is also the starting state. Default: the latest possible.
    db
        The database's path or URL.

    Returns
    -------
    DataFrame
        The `value` at each `row` and `column` of each `block`. Outside "rates", the columns are the variables.

        - "levels_pct": their means and starting state, in percent.
        - "companion": each variable's loadings on the month before.
        - "shock_factor_pct": the Cholesky factor of the shocks' covariance, in percent.
        - "risk_level", "risk_slope": the prices of risk at the means, and their loadings on the variables.
        - "rates": the short rate, LIBOR, SOFR and the mortgage rate, each as an intercept in percent, loadings on
          the 1-year yield and the slope, and its level at the start.

    Examples
    --------
    Four of the series do not ship with the package.

    >>> api.estimate()  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    surveil.core.errors.InputError: estimating needs BAA10Y, JTSLDR, A229RC0, MORTGAGE30US; ...
    >>> api.fetch(["BAA10Y", "JTSLDR", "A229RC0", "MORTGAGE30US"])  # doctest: +SKIP
    >>> api.estimate("2024-12").query("block == 'companion'")  # doctest: +SKIP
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
    rows += [("rates", row, *cell) for row, cells in _rate_rules(economy).items() for cell in cells.items()]
    notes = [
        f"Estimated on {economy.sample.first} to {economy.sample.last}, which is also the starting state.",
        *economy.sample.stand_ins,
        "The LIBOR regression is the paper's, since FRED no longer carries LIBOR.",
        f"Largest eigenvalue: {largest_root(np.array(economy.companion)):.4f} under the physical measure and "
        f"{largest_root(neutral.companion):.4f} under the risk-neutral one, where just over 1 is usual.",
    ]
    return noted(pd.DataFrame(rows, columns=["block", "row", "column", "value"]), notes)


@public
def economy_file(to: str | date | None = None, *, db: Database = None) -> str:
    """Return what `estimate` finds as a file's text, which can be edited and given to `price` as its `economy`.

    Parameters
    ----------
    to
        The last month to use, such as "2024-12". It is also the starting state. Default: the latest possible.
    db
        The database's path or URL.

    Returns
    -------
    str
        YAML.

    Examples
    --------
    This needs the series that `estimate` does.

    >>> api.economy_file("2024-12")  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    surveil.core.errors.InputError: estimating needs BAA10Y, ...

    With them, price a deal in the economy of a chosen month.

    >>> from pathlib import Path
    >>> _ = Path("economy.yaml").write_text(api.economy_file("2024-12"))  # doctest: +SKIP
    >>> api.price("2026-dna1", economy="economy.yaml")  # doctest: +SKIP
    """
    order = f"# Vectors, rows and columns run: {', '.join(VARIABLES)}.\n"
    return order + to_yaml(_estimated(to, db).document())


def _estimated(to: str | date | None, db: Database) -> AffineEconomy:
    if isinstance(to, str):
        if not (found := re.fullmatch(r"([1-9][0-9]{3})[-/](0?[1-9]|1[0-2])", to.strip())):
            raise InputError(
                phrase("{@to} takes a month written as YYYY-MM, such as 2024-12; not {to}", to=to)
            )
        to = date(int(found[1]), int(found[2]), 1)
    return estimate_economy(StoredSeries(db), None if to is None else month_number(to))


def _rate_rules(economy: AffineEconomy) -> dict[str, dict[str, float]]:
    """Return each rate's intercept, its loadings on the 1-year yield and the slope, and its starting level."""
    start = economy.start
    rules = {"short_rate": economy.short_rate, "libor": economy.libor, "sofr": economy.sofr}
    rates = {name: dict(rule) | {"start_pct": 100 * rule.at(start)} for name, rule in rules.items()}
    # The mortgage rate moves with the 10-year yield, which is the 1-year yield plus the slope.
    loading = economy.mortgage_slope
    intercept_pct = start.mortgage_rate_pct - loading * (start.one_year_pct + start.slope_pct)
    mortgage = {"intercept_pct": intercept_pct, "one_year": loading, "slope": loading}
    return rates | {"mortgage_rate": mortgage | {"start_pct": start.mortgage_rate_pct}}
