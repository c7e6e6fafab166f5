"""The command that estimates the simulated economy."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

from typer import Option

from surveil import api
from surveil.cli import options
from surveil.cli.output import Result, View

if TYPE_CHECKING:
    from pandas import DataFrame

_TITLES = {
    "levels_pct": "Means and starting state, percent (yields and spreads a year, the rest a month)",
    "companion": "Companion matrix: each row's loadings on last month",
    "shock_factor_pct": "Cholesky factor of the shocks, percent",
    "risk_level": "Prices of risk at the means",
    "risk_slope": "Prices of risk: each row's loadings on the state",
    "rates": "Rates: intercept, loadings on the 1-year yield and the slope, and level at the start",
}
_HEADINGS = {
    "one_year": "1-year",
    "credit_return": "return",
    "credit_spread": "spread",
    "house_growth": "houses",
    "income_growth": "income",
}


def estimate(
    to: Annotated[
        str | None,
        Option("--to", metavar="YYYY-MM", help="The last month used. Default: the latest possible."),
    ] = None,
    as_file: Annotated[bool, Option("--as-file", help="Print YAML for `price --economy`.")] = False,
    db: options.Db = None,
) -> Result | str:
    """Estimate the economy that `price` simulates, from the loaded FRED series."""
    if as_file:
        return api.economy_file(to, db=db)
    frame = api.estimate(to, db=db)
    return Result(frame, lambda: _blocks(frame))


def _blocks(frame: "DataFrame") -> Iterator[View]:
    for block, title in _TITLES.items():
        part = frame[frame["block"] == block]
        table = part.pivot_table("value", "row", "column", sort=False).rename(columns=_HEADINGS)
        decimals = dict.fromkeys(table.columns, 2 if block == "risk_slope" else 4)
        yield View(table.rename_axis(index="variable", columns=None).reset_index(), title, decimals)
