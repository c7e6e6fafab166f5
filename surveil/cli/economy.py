"""Commands about the economy, and the models that turn it into defaults."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from surveil import api
from surveil.cli import options
from surveil.cli.console import progress_bar
from surveil.cli.output import Result, brief


def fetch(
    names: Annotated[list[str], Argument(metavar="SERIES...", help="FRED names, such as UNRATE.")],
    url: Annotated[
        str | None, Option("--url", metavar="URL", help="A mirror. Default: $SURVEIL_FRED_URL, else FRED.")
    ] = None,
    db: options.Db = None,
) -> Result:
    """Download economic series from FRED and store them."""
    with progress_bar("Fetching") as progress:
        return Result(api.fetch(names, url=url, db=db, progress=progress))


def series(
    name: Annotated[str | None, Argument(metavar="[NAME]", help="A FRED name, such as UNRATE.")] = None,
    db: options.Db = None,
) -> Result:
    """List the loaded and the shipped economic series, or print one."""
    return Result(api.series(name, db=db))


def backtest(
    reading: options.ReadFlags,
    files: Annotated[list[Path], Argument(metavar="FILE...", help="Loan files, as `tape` reads them.")],
    model: options.ModelName = None,
    parameters: Annotated[
        str | None, Option(metavar="published|calibrated", help="Only this set. Default: both.")
    ] = None,
    db: options.Db = None,
) -> Result:
    """Run a model on real loans along the economy that they met, beside what happened."""
    with progress_bar("Back-testing") as progress:
        frame = api.backtest(
            files, model=model, parameters=parameters, db=db, progress=progress, **reading.given()
        )
    return brief(frame, without=["model"])


def reverse(
    reading: options.ReadFlags,
    deal: options.Deal,
    scenario: options.Scenario = None,
    history: options.History = None,
    model: options.ModelName = None,
    parameters: options.Parameters = None,
    lag: options.Lag = None,
    delinquency: options.Delinquency = None,
    to: options.To = None,
    as_of: options.AsOf = None,
    estimate: options.Estimate = False,
    db: options.Db = None,
) -> Result:
    """The smallest fall in house prices that breaches each test and writes down each class.

    The scenario, by default house-prices-20, gives the fall's timing, unemployment and rates.
    """
    flags = options.AssumptionFlags(
        history=history,
        model=model,
        parameters=parameters,
        lag=lag,
        delinquency=delinquency,
        **reading.given(),
    )
    with progress_bar("Searching") as progress:
        frame = api.reverse(
            deal,
            scenario=scenario,
            to=to,
            as_of=as_of,
            estimate=estimate,
            db=db,
            progress=progress,
            **flags.given(),
        )
    return brief(frame, without=["estimated"], fall_pct=1)
