"""The commands of CBO's fair-value method."""

from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

from surveil import api
from surveil.cli import options
from surveil.cli.console import progress_bar, say
from surveil.cli.output import Result, View, brief
from surveil.cli.simulating import Paths, Seed, Threads
from surveil.terms.errors import InputError

_CALIBRATION = "Calibration"

AsFile = Annotated[bool, Option("--as-file", help="Print the scenario with the estimates, as YAML.")]


def fair_value(
    reading: options.ReadFlags,
    pool: Annotated[
        list[str] | None,
        Argument(metavar="[FILE...|DEAL]", help="Loan files, or a deal. Default: CBO's loans of 2018."),
    ] = None,
    table: Annotated[Literal["cost", "backstop", "classes", "insurance", "shift"], Option()] = "cost",
    scenario: Annotated[
        str | None,
        Option(metavar="NAME|FILE", help="The central path. Default: logit, or with no pool cbo-2018."),
    ] = None,
    history: options.History = None,
    parameters: Annotated[
        Literal["published", "calibrated"], Option(help="The logit model's.")
    ] = "published",
    fee: Annotated[float | None, Option(metavar="BP", help="The yearly guarantee fee. Default: 45.")] = None,
    risk_premium: Annotated[
        float | None, Option(metavar="BP", help="Also give the cost at this risk premium.")
    ] = None,
    limits: Annotated[
        str | None, Option(metavar="LIST", help="The backstop's loss limits, percent. Default: 0.5 to 4.")
    ] = None,
    calibrate: Annotated[
        list[str] | None,
        Option(
            metavar="DEAL", help="Solve for the shift that prices its classes.", rich_help_panel=_CALIBRATION
        ),
    ] = None,
    prices: Annotated[
        list[str] | None,
        Option(
            "--price",
            metavar="[CLASS=]PRICE",
            help="Default: mezzanine at par.",
            rich_help_panel=_CALIBRATION,
        ),
    ] = None,
    rate_card: Annotated[
        Path | None, Option(metavar="FILE", help="Mortgage insurance premiums.", rich_help_panel=_CALIBRATION)
    ] = None,
    as_file: AsFile = False,
    paths: Paths = 1000,
    seed: Seed = 1,
    to: options.To = None,
    as_of: options.AsOf = None,
    estimate: options.Estimate = False,
    threads: Threads = None,
    db: options.Db = None,
) -> Result | str:
    """The cost of a guarantee or a backstop at Treasury rates and at fair value, CBO's way."""
    if as_file and not calibrate:
        raise InputError("--as-file prints a calibrated scenario, so it needs --calibrate DEAL")
    if as_file and (table != "cost" or fee is not None or risk_premium is not None):
        raise InputError("--as-file prints no table; leave out --table, --fee and --risk-premium")
    with progress_bar("Valuing") as progress:
        frame = api.fair_value(
            pool,
            table=table,
            scenario=scenario,
            history=history,
            parameters=parameters,
            fee_bp=fee,
            risk_premium_bp=risk_premium,
            limits_pct=None if limits is None else options.numbers(limits, "--limits"),
            calibrate=calibrate,
            prices=options.named_numbers(prices, "--price"),
            rate_card=rate_card,
            paths=paths,
            seed=seed,
            to=to,
            as_of=as_of,
            estimate=estimate,
            threads=threads,
            db=db,
            progress=progress,
            **reading.given(),
        )
    if as_file:
        return str(frame.attrs["scenario"])
    decimals = {name: 1 if "_bp" in name else 2 for name in frame.select_dtypes("float").columns}
    decimals |= dict.fromkeys(("value", "standard_error"), 4 if table == "shift" else 1)
    decimals |= dict.fromkeys(("fico_low", "fico_high", "coverage_pct", "balance"), 0)
    hidden = ("premiums_se_bp", "claims_se_bp", "physical_net_se_bp")
    return brief(frame, hidden, **decimals)


def fit_logit(
    reading: options.ReadFlags,
    files: Annotated[
        list[Path] | None, Argument(metavar="[FILE]...", help="Origination and monthly loan files.")
    ] = None,
    var: Annotated[
        str | None, Option(metavar="FIRST-LAST", help="Fit the VAR on these years, such as 1991-2017.")
    ] = None,
    terms: Annotated[
        str | None, Option(metavar="LIST", help="Fit only these, such as constant,ltv. Default: all.")
    ] = None,
    scenario: Annotated[
        str | None, Option(metavar="NAME|FILE", help="What --as-file adds the estimates to. Default: logit.")
    ] = None,
    as_file: AsFile = False,
    db: options.Db = None,
) -> Result | str:
    """Fit CBO's default, prepayment and loss model to loan histories, and its VAR to the series."""
    if scenario and not as_file:
        raise InputError("--scenario is what --as-file adds the estimates to; give that too, or leave it out")
    with progress_bar("Fitting") as progress:
        frame = api.fit_logit(
            files, var=var, terms=terms, scenario=scenario, db=db, progress=progress, **reading.given()
        )
    if not as_file:
        return Result(
            frame,
            lambda: [View(frame, decimals=dict.fromkeys(("coefficient", "standard_error", "published"), 5))],
        )
    for note in frame.attrs["notes"][1:]:
        say(note)
    return str(frame.attrs["scenario"])
