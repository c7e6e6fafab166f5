"""Commands from the research papers: fees, transfer cost, fair value and hedges."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal, cast

from typer import Argument, Option

from surveil import api
from surveil.cli import options
from surveil.cli.console import progress_bar
from surveil.cli.output import Result, View, brief
from surveil.cli.simulating import PANEL, Paths, Premia, Seed, SimulationFlags, Threads
from surveil.core.errors import InputError

if TYPE_CHECKING:
    from pandas import DataFrame

    from surveil.api import FeeOptions


_LOANS = "Which loans"

Pool = Annotated[list[str], Argument(metavar="FILE...|DEAL", help="Loan files, or a deal such as 2026-dna1.")]


@dataclass(frozen=True)
class PoolFlags(SimulationFlags):
    """Which loans to take, and how to simulate them."""

    vintage: Annotated[
        int | None,
        Option(metavar="YEAR", help="Only the files' loans made in this year.", rich_help_panel=_LOANS),
    ] = None
    balances: Annotated[
        Literal["original", "current"] | None,
        Option(
            help="The files' loans as originated (the default), or those now live.", rich_help_panel=_LOANS
        ),
    ] = None
    as_of: Annotated[
        str | None,
        Option(
            metavar="YYYY-MM|closing",
            help="Start after this month. Default: from the data.",
            rich_help_panel=_LOANS,
        ),
    ] = None
    estimate: options.Estimate = False
    paths: Annotated[
        int | None, Option(metavar="N", help="Default: 2000, or 1000 for fee-grid.", rich_help_panel=PANEL)
    ] = None
    parameters: Annotated[
        Literal["published", "calibrated"] | None,
        Option(help="Default: published, or calibrated for capital-fee.", rich_help_panel=PANEL),
    ] = None

    def given(self, reading: options.ReadFlags, premia: list[str] | None = None) -> "FeeOptions":
        scales = {"premia": options.named_numbers(premia, "--premia")}
        return cast("FeeOptions", vars(self) | vars(reading) | scales)


def fee(
    pool: Pool,
    flags: PoolFlags,
    reading: options.ReadFlags,
    tail: Annotated[float, Option(metavar="PERCENT", help="The pool's loss at which the tail begins.")] = 5,
    premia: Premia = None,
    db: options.Db = None,
) -> Result:
    """A pool's fair guarantee fee: expected loss, risk premium and tail."""
    with progress_bar("Pricing") as progress:
        frame = api.fee(pool, tail_pct=tail, db=db, progress=progress, **flags.given(reading, premia))
    names = {
        "fee_bp": "Fair fee",
        "expected_loss_bp": "  expected loss",
        "risk_premium_bp": "  risk premium",
        "tail_bp": f"Of the fee, for losses above {tail:g}%",
        "late_losses_bp": "Of the fee, for losses after year 10",
        "ten_year_fee_bp": "Fee of a guarantee that ends after year 10",
        "no_rate_premium_fee_bp": "Fee if interest-rate risk had no price",
        "closing_fee_bp": "Fee accrued on the closing balance, as published",
        "closing_gap_bp": "  more than the fair fee by",
    }

    def views() -> Iterator[View]:
        from pandas import DataFrame

        for row in frame.to_dict("records"):
            lines = [
                (name, row[column], row[column.replace("_bp", "_se_bp")]) for column, name in names.items()
            ]
            title = (
                f"{row['pool']}, from {row['start']}; the fee is worth {row['upfront_pct']:.2f}% up front:"
            )
            yield View(
                DataFrame(lines, columns=["figure", "bp a year", "+/-"]), title, {"bp a year": 1, "+/-": 1}
            )

    return Result(frame, views)


def fee_grid(
    pool: Pool,
    flags: PoolFlags,
    reading: options.ReadFlags,
    grid: Annotated[
        Path | None, Option(metavar="FILE", help="Up-front fees to compare with, in percent.")
    ] = None,
    purpose: Annotated[
        str | None, Option(metavar="NAME", help="purchase, refinance or cash_out. Default: the grid's first.")
    ] = None,
    heat_map: Annotated[
        Path | None, Option(metavar="FILE.html", help="Also write the maps as a web page.")
    ] = None,
    premia: Premia = None,
    db: options.Db = None,
) -> Result:
    """Fair up-front fees by FICO and LTV, and who overpays under a grid."""
    with progress_bar("Pricing") as progress:
        frame = api.fee_grid(
            pool,
            grid=grid,
            purpose=purpose,
            heat_map=heat_map,
            db=db,
            progress=progress,
            **flags.given(reading, premia),
        )
    return Result(frame, lambda: _fee_grid_views(frame))


def _fee_grid_views(frame: "DataFrame") -> Iterator[View]:
    from surveil.report.fee_map import STEPS_BP, TITLES, rmse_table, text_map

    key = f"a # above zero, or a . below, for each of {', '.join(map(str, STEPS_BP))} reached"
    error = f"standard errors up to {frame['fair_upfront_se_bp'].max():.0f}"
    yield View(text_map(frame, "fair_upfront_bp"), f"{TITLES['fair_upfront_bp']} ({key}; {error}):")
    if "overpays_bp" in frame:
        yield View(text_map(frame, "overpays_bp"), f"{TITLES['overpays_bp']}:")
        yield View(rmse_table(frame), "By quadrant, weighted by balance:", {"share_pct": 1, "+/-": 1})


def capital_fee(
    pool: Pool,
    flags: PoolFlags,
    reading: options.ReadFlags,
    fico: Annotated[
        str | None, Option(metavar="LIST", help="Move every loan to each score: 700,725,750.")
    ] = None,
    ltv: Annotated[str | None, Option(metavar="LIST", help="Move every loan to each LTV: 70,75,80.")] = None,
    excess_return: Annotated[
        float, Option(metavar="PERCENT", help="Of equity, over the riskless rate.")
    ] = 18,
    confidence: Annotated[float, Option(metavar="PERCENT", help="Of the expected shortfall.")] = 95,
    operations: Annotated[float, Option(metavar="BP", help="A year, for running the business.")] = 10,
    wrap: Annotated[float, Option(metavar="BP", help="A year, for the government's support.")] = 10,
    db: options.Db = None,
) -> Result:
    """The guarantee fee and capital that earn a target return on equity."""
    with progress_bar("Pricing") as progress:
        frame = api.capital_fee(
            pool,
            fico=options.numbers(fico or "", "--fico"),
            ltv=options.numbers(ltv or "", "--ltv"),
            excess_return_pct=excess_return,
            confidence_pct=confidence,
            operations_bp=operations,
            wrap_bp=wrap,
            db=db,
            progress=progress,
            **flags.given(reading),
        )
    return Result(frame, lambda: _capital_views(frame))


def _capital_views(frame: "DataFrame") -> Iterator[View]:
    cell = [name for name in ("fico", "ltv_pct") if name in frame]
    sold, places = frame[frame["method"] == "multi-period"], {"fico": 0, "ltv_pct": 1, "+/-": 1, "+/- ": 1}
    if len(cell) == 2:
        table = sold.pivot_table(index="fico", columns="ltv_pct", values="insurance_bp")
        table = (
            table.rename(columns="{:g}".format, index="{:g}".format).rename_axis("FICO \\ LTV").reset_index()
        )
        yield View(table, "Multi-period insurance fee, basis points a year:", dict.fromkeys(table.columns, 1))
    fees = [
        "insurance_bp",
        "insurance_se_bp",
        "operations_bp",
        "wrap_bp",
        "total_bp",
        "capital_bp",
        "capital_se_bp",
    ]
    shown = frame[[*cell, "method", *fees]].rename(
        columns={"insurance_se_bp": "+/-", "capital_se_bp": "+/- "}
    )
    yield View(shown, "Fees a year, and capital at the start:", places)
    inputs = [
        "expected_loss_pct",
        "late_loss_pct",
        "shortfall_pct",
        "io_multiple_years",
        "equity_io_multiple_years",
    ]
    yield View(sold[[*cell, *inputs]], "Present values of the losses, and IO multiples:", places)


_SPREADS, _SERIES, _RUNS = "Costs at closing", "Correlations and regression", "Coupon and returns"

_COST_HIDDEN = ("run", "estimated", "cutoff_balance", "annual_cost", "sold_pct")
_COST_HEADINGS = {
    "closing_date": "closed",
    "spread_from": "from",
    "average_margin_bp": "margin_bp",
    "default_cost_bp": "cost_bp",
    "investor_cost_bp": "investors_bp",
    "retained_share_pct": "kept_pct",
    "premium_cost_bp": "premium_bp",
    "assumed_spreads_pct": "assumed_pct",
    "market_price": "price",
    "expected_loss_bp": "loss_bp",
    "expected_spread_bp": "expected_bp",
    "expected_spread_se_bp": "+/-",
    "corporate_expected_spread_bp": "corporate_bp",
    "mean_yield_pct": "yield_pct",
    "yield_sd_pct": "sd",
}
_COST_DECIMALS = {
    **dict.fromkeys(("sold", "retained", "notes_balance", "margin_bp", "spread_bp", "assumed_pct"), 0),
    **dict.fromkeys(("loss_bp", "expected_bp", "+/-", "corporate_bp", "excess_bp"), 1),
    **dict.fromkeys(("kept_pct", "premium_bp", "price", "yield_pct", "sd", "t_statistic"), 2),
    **dict.fromkeys(("cost_bp", "investors_bp", "average_coupon_pct", "mean", "mean_default_cost_bp"), 3),
    **dict.fromkeys(("correlation", "r_squared", "adjusted_r_squared"), 3),
    **dict.fromkeys(("coefficient", "standard_error", "slope", "slope_se"), 4),
}


def _cost_option(metavar: str, text: str, panel: str) -> object:
    return Option(metavar=metavar, help=text, rich_help_panel=panel)


def cost(
    deals: options.Deals = None,
    all_deals: options.AllDeals = False,
    table: Annotated[
        Literal["deals", "classes", "years", "correlations", "regression", "coupon", "returns"],
        Option(metavar="NAME", help="deals, classes, years, correlations, regression, coupon or returns."),
    ] = "deals",
    closed: Annotated[
        str | None, _cost_option("FIRST:LAST", "Only deals that closed then, as in 2015:2020-09.", _SPREADS)
    ] = None,
    senior_spread: Annotated[
        float | None, _cost_option("BP", "What A-H would earn. Default: 0.", _SPREADS)
    ] = None,
    retained_spread: Annotated[
        list[str] | None, _cost_option("[CLASS=]BP", "What a wholly retained class would earn.", _SPREADS)
    ] = None,
    issue_premium: Annotated[
        float | None, _cost_option("PERCENT", "The notes' gain just after issue. Default: 3.", _SPREADS)
    ] = None,
    series: Annotated[
        list[str] | None, _cost_option("NAME,...", "Loaded series; see `surveil series`.", _SERIES)
    ] = None,
    lag_days: Annotated[
        list[str] | None,
        _cost_option(
            "[NAME=]DAYS", "Delay to publication. Default: 60 if monthly or slower, else 1.", _SERIES
        ),
    ] = None,
    run: Annotated[
        int | None,
        _cost_option("N", "A replay for coupon, a price run for returns. Default: the latest.", _RUNS),
    ] = None,
    corporate_spread: Annotated[float | None, _cost_option("BP", "The rated bond's spread.", _RUNS)] = None,
    corporate_default: Annotated[
        float | None, _cost_option("PERCENT", "Its defaults a year. Default: 3.44, for single-B.", _RUNS)
    ] = None,
    corporate_recovery: Annotated[float | None, _cost_option("PERCENT", "Default: 50.", _RUNS)] = None,
    db: options.Db = None,
) -> Result:
    """What it costs the issuer to transfer the risk, and how much it keeps."""
    frame = api.cost(
        deals,
        all_deals=all_deals,
        table=table,
        closed=closed,
        senior_spread_bp=senior_spread,
        retained_spreads_bp=options.named_numbers(retained_spread, "--retained-spread"),
        issue_premium_pct=issue_premium,
        series=[name for text in series or () for name in text.replace(",", " ").split()],
        lag_days=options.named_numbers(lag_days, "--lag-days"),
        run=run,
        corporate_spread_bp=corporate_spread,
        corporate_default_pct=corporate_default,
        corporate_recovery_pct=corporate_recovery,
        db=db,
    )
    shown = frame.drop(columns=list(_COST_HIDDEN), errors="ignore").rename(columns=_COST_HEADINGS)
    return Result(frame, lambda: [View(shown, decimals=_COST_DECIMALS)])


_CALIBRATION = "Calibration"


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
    as_file: options.ScenarioAsFile = False,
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


_TERMS, _MODEL = "Age and dynamic terms", "The model"
_HEDGE_DECIMALS = {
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


def _model_option(metavar: str, help_text: str) -> object:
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
    return _hedge_result(frame)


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
    return _hedge_result(frame, "r_squared", *in_dollars)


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
    loans: Annotated[int, _model_option("N", "In the portfolio.")] = 1_000,
    pool_loans: Annotated[
        int, _model_option("N", "In the index's pool, which includes the portfolio.")
    ] = 10_000,
    months: Annotated[int, _model_option("N", "The loans' term.")] = 360,
    growth: Annotated[float, _model_option("PERCENT", "Of house prices, a year.")] = 5,
    volatility: Annotated[float, _model_option("PERCENT", "Of each house and of the index, a year.")] = 15,
    correlation: Annotated[float, _model_option("RHO", "Of each house with the index.")] = 0.5,
    severity: Annotated[float, _model_option("PERCENT", "Loss over original balance.")] = 30,
    triggers: Annotated[
        str, _model_option("LOW,HIGH", "Prices at which loans on $100,000 houses default.")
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
    return _hedge_result(frame)


def _hedge_result(frame: "DataFrame", *without: str) -> Result:
    shown = frame.drop(columns=list(without), errors="ignore").dropna(axis="columns", how="all")
    if "month" in shown:
        shown["month"] = shown["month"].dt.strftime("%Y-%m")
    if "vintage" in shown:
        shown["vintage"] = shown["vintage"].astype(str)
    return Result(frame, lambda: [View(shown, decimals=_HEDGE_DECIMALS)])
