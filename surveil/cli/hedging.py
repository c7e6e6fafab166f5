"""The commands that build loss indexes, and measure hedges with them."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Argument, Option

from surveil import api
from surveil.cli import options
from surveil.cli.console import progress_bar
from surveil.cli.output import Result, View
from surveil.cli.simulating import Paths, Seed

if TYPE_CHECKING:
    from pandas import DataFrame

_TERMS, _MODEL = "Age and dynamic terms", "The model"
_DECIMALS = {
    **dict.fromkeys(("original_balance", "index_notional", "house_notional", "house"), 0),
    **dict.fromkeys(("variance_removed_pct", "effective_pct"), 1),
    **dict.fromkeys(("t_statistic", "losses", "loss", "payment", "hedged_loss"), 2),
    **dict.fromkeys(("r_squared", "r_squared_se", "adjusted_r_squared", "index_ratio", "house_ratio"), 4),
    **dict.fromkeys(("loss_pct", "loss_se_pct", "loss_index_pct", "payment_pct", "hedged_loss_pct"), 4),
    **dict.fromkeys(("coefficient", "coefficient_se", "standard_error"), 7),
}

PeakAge = Annotated[
    int, Option(metavar="MONTHS", help="The age at which losses peak.", rich_help_panel=_TERMS)
]
Fall = Annotated[
    float,
    Option(
        metavar="PERCENT", help="The fall in house prices that changes the ratio.", rich_help_panel=_TERMS
    ),
]
FallLag = Annotated[
    int, Option(metavar="MONTHS", help="How late that fall is known.", rich_help_panel=_TERMS)
]


def _model(metavar: str, help_text: str) -> object:
    return Option(metavar=metavar, help=help_text, rich_help_panel=_MODEL)


def loss_index(
    files: Annotated[
        list[Path], Argument(metavar="FILE...", help="Freddie Mac or Fannie Mae loan performance files.")
    ],
    reading: options.ReadFlags,
    by: Annotated[
        Literal["both", "vintage", "state", "none"], Option(help="What has a series of its own.")
    ] = "both",
    notional: Annotated[
        float | None, Option(metavar="DOLLARS", help="Add what a derivative of this size pays.")
    ] = None,
) -> Result:
    """Build monthly loss indexes by vintage and state, for `hedge`."""
    with progress_bar("Reading") as progress:
        frame = api.loss_index(files, by=by, notional=notional, progress=progress, **reading.given())
    return _shown(frame)


def hedge(
    losses: Annotated[
        Path,
        Argument(metavar="FILE", help="A table of `month` and `loss_pct`, or `losses` in dollars."),
    ],
    reading: options.ReadFlags,
    index: Annotated[
        Path | None,
        Option(metavar="FILE", help="From `loss-index`. Default: the column `loss_index_pct`."),
    ] = None,
    house_prices: Annotated[
        str | None,
        Option(metavar="SERIES", help="A loaded series. Default: the column `hpi`, else FHFA's US index."),
    ] = None,
    vintage: Annotated[str | None, Option(metavar="YEAR", help="Choose among a table's series.")] = None,
    state: Annotated[str | None, Option(metavar="XX", help="Choose among a table's series.")] = None,
    balance: Annotated[
        float | None, Option(metavar="DOLLARS", help="The portfolio's balance at origination.")
    ] = None,
    using: Annotated[str | None, Option(metavar="HEDGE", help="Only this hedge, such as index.")] = None,
    table: Annotated[
        Literal["hedges", "coefficients", "cash-flows"], Option(help="`cash-flows` is month by month.")
    ] = "hedges",
    lags: Annotated[int, Option(metavar="MONTHS", help="Of the lagged hedges.", rich_help_panel=_TERMS)] = 3,
    peak_age: PeakAge = 25,
    fall: Fall = 1,
    fall_lag: FallLag = 3,
    db: options.Db = None,
) -> Result:
    """Measure how well a loss index or house prices hedge a portfolio's losses."""
    frame = api.hedge(
        losses,
        index=index,
        house_prices=house_prices,
        vintage=vintage,
        state=state,
        balance=balance,
        using=using,
        table=table,
        lags=lags,
        peak_age=peak_age,
        fall_pct=fall,
        fall_lag=fall_lag,
        db=db,
        **reading.given(),
    )
    in_dollars = ("loss_pct", "payment_pct", "hedged_loss_pct") if "hedged_loss" in frame else ()
    return _shown(frame, "r_squared", *in_dollars)


def hedge_model(
    table: Annotated[
        Literal["hedges", "coefficients", "losses", "path", "one-month"],
        Option(help="`path` is one path, for `hedge`; `one-month` is one loan's exact hedge ratio."),
    ] = "hedges",
    paths: Paths = 1_000,
    seed: Seed = 1,
    houses: Annotated[
        str | None, Option(metavar="LIST", help="House prices for `one-month`, as in 100000,85000.")
    ] = None,
    loans: Annotated[int, _model("N", "In the portfolio.")] = 1_000,
    pool_loans: Annotated[int, _model("N", "In the index's pool, which includes the portfolio.")] = 10_000,
    months: Annotated[int, _model("N", "The loans' term.")] = 360,
    growth: Annotated[float, _model("PERCENT", "Of house prices, a year.")] = 5,
    volatility: Annotated[float, _model("PERCENT", "Of each house and of the index, a year.")] = 15,
    correlation: Annotated[float, _model("RHO", "Of each house with the index.")] = 0.5,
    severity: Annotated[float, _model("PERCENT", "Loss over original balance.")] = 30,
    triggers: Annotated[
        str, _model("LOW,HIGH", "Prices at which loans on $100,000 houses default.")
    ] = "70000,90000",
    peak_age: PeakAge = 8,
    fall: Fall = 1,
    fall_lag: FallLag = 1,
) -> Result:
    """Simulate those hedges in Duarte and McManus's default model."""
    with progress_bar("Simulating") as progress:
        frame = api.hedge_model(
            table=table,
            paths=paths,
            seed=seed,
            loans=loans,
            pool_loans=pool_loans,
            months=months,
            growth_pct=growth,
            volatility_pct=volatility,
            correlation=correlation,
            severity_pct=severity,
            triggers=options.numbers(triggers, "--triggers"),
            houses=None if houses is None else options.numbers(houses, "--houses"),
            peak_age=peak_age,
            fall_pct=fall,
            fall_lag=fall_lag,
            progress=progress,
        )
    if table == "one-month":
        return Result(frame, lambda: [View(frame, decimals=dict.fromkeys(frame.columns, 7) | {"house": 0})])
    return _shown(frame)


def _shown(frame: "DataFrame", *without: str) -> Result:
    shown = frame.drop(columns=list(without), errors="ignore").dropna(axis="columns", how="all")
    if "month" in shown:
        shown["month"] = shown["month"].dt.strftime("%Y-%m")
    if "vintage" in shown:
        shown["vintage"] = shown["vintage"].astype(str)
    return Result(frame, lambda: [View(shown, decimals=_DECIMALS)])
