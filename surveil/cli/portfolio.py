"""The command for a book of holdings."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Argument, Option

from surveil import api
from surveil.cli import options
from surveil.cli.console import progress_bar
from surveil.cli.options import SIMULATION, Number, Text, Texts, flag
from surveil.cli.output import Result
from surveil.cli.portfolio_views import VIEWS


@dataclass(frozen=True)
class FootingFlags(options.ReadFlags):
    """How a book is read and projected, here and in a report."""

    scenario: Annotated[
        Texts, flag("--scenario LIST", "Names or files, with commas between. Default: base,crisis.")
    ] = None
    as_of: Annotated[
        Text, flag("--as-of YYYY-MM|closing", "Stand after this month's payment. Default: today.")
    ] = None
    estimate: Annotated[
        bool, flag("--estimate", "For returns and changes, fill in months that are not reported.")
    ] = False
    index: Annotated[Text, flag("--index CURVE", "SOFR in percent: a level, or a dated forward curve.")] = (
        None
    )
    history: options.History = None
    late_default: options.LateDefault = None
    model: options.ModelName = None


@dataclass(frozen=True)
class PortfolioFlags(FootingFlags):
    table: Annotated[Literal["positions", "summary", "cashflows", "risk", "returns", "changes"], Option()] = (
        "positions"
    )
    by: Annotated[
        Texts, flag("--by LIST", "Split totals by issuer, vintage, seniority, deal or position.")
    ] = None
    to: Annotated[
        Literal["call", "clean-up", "maturity", "optimal"] | None,
        flag("--to", "Which calls are exercised. Default: clean-up; on simulated economies, optimal."),
    ] = None
    paths: Annotated[
        int | None, flag("--paths N", "Economies for --table risk or --path. Default: 2000.", SIMULATION)
    ] = None
    seed: Annotated[
        int | None, flag("--seed N", "The same seed gives the same numbers. Default: 1.", SIMULATION)
    ] = None
    confidence_pct: Annotated[
        Number,
        flag("--confidence PERCENT", "Of value at risk and expected shortfall. Default: 99.", SIMULATION),
    ] = None
    path: Annotated[
        Text, flag("--path N|worst|p99", "Replay one economy for the whole book, and store it.", SIMULATION)
    ] = None
    threads: options.Threads = None
    scheduler: options.Scheduler = None


def portfolio(
    holdings: Annotated[
        Path,
        Argument(
            metavar="FILE",
            help="CUSIP, or deal and class; face; and perhaps price, factor and purchase date.",
        ),
    ],
    flags: PortfolioFlags,
    db: options.Db = None,
) -> Result:
    """A book of holdings: where it stands, what it pays, what it is worth and what it can lose."""
    given: dict[str, Any] = dict(
        vars(flags), scenario=options.names(flags.scenario), by=options.names(flags.by)
    )
    with progress_bar("Valuing") as progress:
        frame = api.portfolio(holdings, db=db, progress=progress, **given)
    return Result(frame, lambda: VIEWS[flags.table](frame))
