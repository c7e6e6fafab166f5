"""Commands about the models' inputs: loans, series, fits and back-tests."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

from surveil import api
from surveil.cli import options
from surveil.cli.console import progress_bar, say
from surveil.cli.options import Text, flag
from surveil.cli.output import Frame, Result, View, brief
from surveil.core.errors import InputError

_SPEEDS = ["cpr", "cdr", "severity_pct", "late_60_pct"]
_WHOLE = ("balance", "fico", "age", "remaining_term", "credit_event_balance", "losses")


def tape(
    files: Annotated[
        list[Path],
        Argument(metavar="FILE...", help="Freddie Mac or Fannie Mae loan files, or a tape with a header."),
    ],
    reading: options.ReadFlags,
    by: Annotated[
        Literal["fico", "ltv", "state", "rate", "status", "pool"] | None,
        Option(help="One row for each band."),
    ] = None,
    table: Annotated[
        Literal["summary", "missing", "months", "roll-rates"],
        Option(help="`months` has CPR, CDR and severity; it and `roll-rates` need monthly files."),
    ] = "summary",
    balances: Annotated[
        Literal["original", "current"] | None,
        Option(help="Live loans now (the default, if the files say), or every loan as originated."),
    ] = None,
) -> Result:
    """Summarise loan files: strata, missing values, monthly speeds and roll rates."""
    with progress_bar("Reading") as progress:
        frame = api.tape(files, by=by, table=table, balances=balances, progress=progress, **vars(reading))
    shown = frame
    if table == "months":
        keys = ["pool", "month"] if frame["pool"].any() else ["month"]
        shown = frame[[*keys, "loans", "balance", *_SPEEDS, "credit_event_balance", "losses"]]
        shown["month"] = frame["month"].dt.strftime("%Y-%m")
    decimals = dict.fromkeys(shown.select_dtypes(float).columns, 2)
    decimals |= dict.fromkeys(_WHOLE, 0) | {"wac_pct": 3}
    return Result(frame, lambda: [View(shown, decimals=decimals)])


def fetch(
    names: Annotated[list[str], Argument(metavar="SERIES...", help="FRED names, such as UNRATE.")],
    url: Annotated[Text, flag("--url URL", "A mirror. Default: $SURVEIL_FRED_URL, else FRED.")] = None,
    db: options.Db = None,
) -> Result:
    """Download economic series from FRED and store them."""
    with progress_bar("Fetching") as progress:
        return Result(api.fetch(names, url=url, db=db, progress=progress))


def series(
    name: Annotated[Text, Argument(metavar="[NAME]", help="A FRED name, such as UNRATE.")] = None,
    db: options.Db = None,
) -> Result:
    """List the loaded and the shipped economic series, or print one."""
    return brief(api.series(name, db=db), [] if name else ["counts_as", "used_for"])


@dataclass(frozen=True)
class BacktestFlags(options.ReadFlags):
    scenario: Annotated[
        Text, flag("--scenario NAME|FILE", "Take the model and its settings from it, but not its economy.")
    ] = None
    model: options.ModelName = None
    parameters: Annotated[
        Text, flag("--parameters published|calibrated", "Only this set of logit or household. Default: both.")
    ] = None


def backtest(
    files: Annotated[list[Path], Argument(metavar="FILE...", help="Loan files, as `tape` reads them.")],
    flags: BacktestFlags,
    db: options.Db = None,
) -> Result:
    """Run a model on real loans along the economy that they met, beside what happened."""
    with progress_bar("Back-testing") as progress:
        frame = api.backtest(files, db=db, progress=progress, **vars(flags))
    return brief(frame, without=["model"])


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
    to: Annotated[Text, flag("--to YYYY-MM", "The last month used. Default: the latest possible.")] = None,
    as_file: Annotated[bool, flag("--as-file", "Print YAML for `price --economy`.")] = False,
    db: options.Db = None,
) -> Result | str:
    """Estimate the economy that `price` simulates, from the loaded FRED series."""
    if as_file:
        return api.economy_file(to, db=db)
    frame = api.estimate(to, db=db)
    return Result(frame, lambda: _blocks(frame))


def _blocks(frame: Frame) -> Iterator[View]:
    """Lay out each block of an estimate as a matrix."""
    for block, title in _TITLES.items():
        part = frame[frame["block"] == block]
        table = part.pivot_table("value", "row", "column", sort=False).rename(columns=_HEADINGS)
        decimals = dict.fromkeys(table.columns, 2 if block == "risk_slope" else 4)
        yield View(table.rename_axis(index="variable", columns=None).reset_index(), title, decimals)


def fit_prepayment(
    files: Annotated[list[Path], Argument(metavar="FILE...", help="Loan performance files of the agencies.")],
    as_file: Annotated[bool, flag("--as-file", "Print a scenario that carries the curves.")] = False,
    db: options.Db = None,
) -> Result | str:
    """Fit the household model's prepayment S-curve, by coupon group, to performance files."""
    with progress_bar("Reading") as progress:
        if as_file:
            return api.prepayment_file(files, db=db, progress=progress)
        frame = api.fit_prepayment(files, db=db, progress=progress)
    errors = [column for column in frame.columns if "_se" in column]
    return brief(frame, without=["loan_months", *errors])


def fit_logit(
    reading: options.ReadFlags,
    files: Annotated[
        list[Path] | None, Argument(metavar="[FILE]...", help="Origination and monthly loan files.")
    ] = None,
    var: Annotated[Text, flag("--var FIRST-LAST", "Fit the VAR on these years, such as 1991-2017.")] = None,
    terms: Annotated[
        Text, flag("--terms LIST", "Fit only these, such as constant,ltv. Default: all.")
    ] = None,
    scenario: Annotated[
        Text, flag("--scenario NAME|FILE", "What --as-file adds the estimates to. Default: logit.")
    ] = None,
    as_file: options.ScenarioAsFile = False,
    db: options.Db = None,
) -> Result | str:
    """Fit CBO's default, prepayment and loss model to loan histories, and its VAR to the series."""
    _check_written(scenario, as_file)
    with progress_bar("Fitting") as progress:
        frame = api.fit_logit(
            files, var=var, terms=terms, scenario=scenario, db=db, progress=progress, **vars(reading)
        )
    return _as_scenario(frame) if as_file else brief(frame, coefficient=5, standard_error=5, published=5)


def fit_transition(
    files: Annotated[list[Path], Argument(metavar="FILE...", help="Origination and monthly loan files.")],
    reading: options.ReadFlags,
    table: Annotated[
        Literal["parameters", "held-out"],
        Option(help="`held-out` predicts each half of the loans from the other."),
    ] = "parameters",
    scenario: Annotated[
        Text, flag("--scenario NAME|FILE", "What --as-file adds the estimates to. Default: transition.")
    ] = None,
    as_file: options.ScenarioAsFile = False,
    db: options.Db = None,
) -> Result | str:
    """Refit the transition model's rolls, cures, prepayments and losses to loan histories."""
    _check_written(scenario, as_file)
    if as_file and table != "parameters":
        raise InputError("--as-file prints a scenario, and no table; leave out --table")
    with progress_bar("Fitting") as progress:
        frame = api.fit_transition(
            files, table=table, scenario=scenario, db=db, progress=progress, **vars(reading)
        )
    return _as_scenario(frame) if as_file else Result(frame, lambda: _refit_views(frame))


def _refit_views(frame: Frame) -> Iterator[View]:
    """Show the parameters that moved, and then the check on loans left out."""
    from pandas import DataFrame

    if "status" in frame:
        moved = frame.dropna(subset="standard_error")
        shown = moved.drop(columns="status") if (moved["status"] == "refitted").all() else moved
        decimals = {"shipped": 3, "refitted": 3, "standard_error": 3, "from_files_pct": 0}
        yield View(shown, f"Parameters (the other {len(frame) - len(moved)} stay as shipped):", decimals)
    title = "Each half of the loans, predicted from the other (percent of balance a month, or of that liquidated):"
    moves = DataFrame(frame.attrs["held_out"])
    yield View(moves, title, dict.fromkeys(moves.filter(like="_pct").columns, 2))


def _check_written(scenario: Text, as_file: bool) -> None:
    if scenario and not as_file:
        raise InputError("--scenario is what --as-file adds the estimates to; give that too, or leave it out")


def _as_scenario(frame: Frame) -> str:
    """Say a fit's notes, and return its scenario."""
    # The first note is the heading of the table, which is not shown.
    for note in frame.attrs["notes"][1:]:
        say(note)
    return str(frame.attrs["scenario"])
