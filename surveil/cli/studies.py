"""Commands from the research papers: fees, transfer cost, fair value and hedges."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Argument, Option

from surveil import api
from surveil.cli import options
from surveil.cli.console import progress_bar
from surveil.cli.options import Number, Text, Texts, flag
from surveil.cli.output import Frame, Result, View, brief
from surveil.core.errors import InputError

_LOANS = "Which loans"
_SPREADS, _SERIES, _RUNS = "Costs at closing", "Correlations and regression", "Coupon and returns"
_CALIBRATION = "Calibration"
_TERMS, _MODEL = "Age and dynamic terms", "The model"


Pool = Annotated[list[str], Argument(metavar="FILE...|DEAL", help="Loan files, or a deal such as 2026-dna1.")]


@dataclass(frozen=True)
class PoolFlags(options.SimulationFlags):
    """Which loans to take, and how to simulate them."""

    vintage: Annotated[
        int | None, flag("--vintage YEAR", "Only the files' loans made in this year.", _LOANS)
    ] = None
    balances: Annotated[
        Literal["original", "current"] | None,
        flag("--balances", "The files' loans as originated (the default), or those now live.", _LOANS),
    ] = None
    as_of: Annotated[
        Text, flag("--as-of YYYY-MM|closing", "Start after this month. Default: from the data.", _LOANS)
    ] = None
    estimate: options.Estimate = False
    paths: Annotated[
        int | None, flag("--paths N", "Default: 2000, or 1000 for fee-grid.", options.SIMULATION)
    ] = None
    parameters: Annotated[
        Literal["published", "calibrated"] | None,
        flag("--parameters", "Default: published, or calibrated for capital-fee.", options.SIMULATION),
    ] = None

    def given(self, reading: options.ReadFlags, premia: Texts = None) -> dict[str, Any]:
        return vars(self) | vars(reading) | {"premia": options.named_numbers(premia, "--premia")}


def fee(
    pool: Pool,
    flags: PoolFlags,
    reading: options.ReadFlags,
    tail: Annotated[float, flag("--tail PERCENT", "The pool's loss at which the tail begins.")] = 5,
    premia: options.Premia = None,
    db: options.Db = None,
) -> Result:
    """A pool's fair guarantee fee: expected loss, risk premium and tail."""
    with progress_bar("Pricing") as progress:
        frame = api.fee(pool, tail_pct=tail, db=db, progress=progress, **flags.given(reading, premia))
    return Result(frame, lambda: _fee_views(frame, tail))


def _fee_views(frame: Frame, tail_pct: float) -> Iterator[View]:
    from pandas import DataFrame

    labels = {
        "fee": "Fair fee",
        "expected_loss": "  expected loss",
        "risk_premium": "  risk premium",
        "tail": f"Of the fee, for losses above {tail_pct:g}%",
        "late_losses": "Of the fee, for losses after year 10",
        "ten_year_fee": "Fee of a guarantee that ends after year 10",
        "no_rate_premium_fee": "Fee if interest-rate risk had no price",
        "closing_fee": "Fee accrued on the closing balance, as published",
        "closing_gap": "  more than the fair fee by",
    }
    for row in frame.to_dict("records"):
        lines = [(label, row[f"{figure}_bp"], row[f"{figure}_se_bp"]) for figure, label in labels.items()]
        title = f"{row['pool']}, from {row['start']}; the fee is worth {row['upfront_pct']:.2f}% up front:"
        table = DataFrame(lines, columns=["figure", "bp a year", "+/-"])
        yield View(table, title, {"bp a year": 1, "+/-": 1})


def fee_grid(
    pool: Pool,
    flags: PoolFlags,
    reading: options.ReadFlags,
    grid: Annotated[Path | None, flag("--grid FILE", "Up-front fees to compare with, in percent.")] = None,
    purpose: Annotated[
        Text, flag("--purpose NAME", "purchase, refinance or cash_out. Default: the grid's first.")
    ] = None,
    heat_map: Annotated[
        Path | None, flag("--heat-map FILE.html", "Also write the maps as a web page.")
    ] = None,
    premia: options.Premia = None,
    db: options.Db = None,
) -> Result:
    """Fair up-front fees by FICO and LTV, and who overpays under a grid."""
    given = flags.given(reading, premia)
    given.update(grid=grid, purpose=purpose, heat_map=heat_map)
    with progress_bar("Pricing") as progress:
        frame = api.fee_grid(pool, db=db, progress=progress, **given)
    return Result(frame, lambda: _fee_grid_views(frame))


def _fee_grid_views(frame: Frame) -> Iterator[View]:
    from surveil.report.fee_map import STEPS_BP, TITLES, rmse_table, text_map

    key = f"a # above zero, or a . below, for each of {', '.join(map(str, STEPS_BP))} reached"
    error = f"standard errors up to {frame['fair_upfront_se_bp'].max():.0f}"
    yield View(text_map(frame, "fair_upfront_bp"), f"{TITLES['fair_upfront_bp']} ({key}; {error}):")
    if "overpays_bp" in frame:
        yield View(text_map(frame, "overpays_bp"), f"{TITLES['overpays_bp']}:")
        yield View(rmse_table(frame), "By quadrant, weighted by balance:", {"share_pct": 1, "+/-": 1})


@dataclass(frozen=True)
class CapitalFlags(PoolFlags):
    fico: Annotated[Text, flag("--fico LIST", "Move every loan to each score: 700,725,750.")] = None
    ltv: Annotated[Text, flag("--ltv LIST", "Move every loan to each LTV: 70,75,80.")] = None
    excess_return_pct: Annotated[
        float, flag("--excess-return PERCENT", "Of equity, over the riskless rate.")
    ] = 18
    confidence_pct: Annotated[float, flag("--confidence PERCENT", "Of the expected shortfall.")] = 95
    operations_bp: Annotated[float, flag("--operations BP", "A year, for running the business.")] = 10
    wrap_bp: Annotated[float, flag("--wrap BP", "A year, for the government's support.")] = 10


def capital_fee(pool: Pool, flags: CapitalFlags, reading: options.ReadFlags, db: options.Db = None) -> Result:
    """The guarantee fee and capital that earn a target return on equity."""
    given = flags.given(reading)
    given["fico"] = options.numbers(flags.fico, "--fico")
    given["ltv"] = options.numbers(flags.ltv, "--ltv")
    with progress_bar("Pricing") as progress:
        frame = api.capital_fee(pool, db=db, progress=progress, **given)
    return Result(frame, lambda: _capital_views(frame))


def _capital_views(frame: Frame) -> Iterator[View]:
    cell = [name for name in ("fico", "ltv_pct") if name in frame]
    sold = frame[frame["method"] == "multi-period"]
    if len(cell) == 2:
        table = sold.pivot_table(index="fico", columns="ltv_pct", values="insurance_bp")
        table = table.rename(columns="{:g}".format, index="{:g}".format)
        table = table.rename_axis("FICO \\ LTV").reset_index()
        yield View(table, "Multi-period insurance fee, basis points a year:", dict.fromkeys(table.columns, 1))
    # Two columns cannot have one name, so the second heading ends in a space.
    shown = frame.rename(columns={"insurance_se_bp": "+/-", "capital_se_bp": "+/- "})
    fees = ["insurance_bp", "+/-", "operations_bp", "wrap_bp", "total_bp", "capital_bp", "+/- "]
    places = {"fico": 0, "ltv_pct": 1, "+/-": 1, "+/- ": 1}
    yield View(shown[[*cell, "method", *fees]], "Fees a year, and capital at the start:", places)
    losses = ["expected_loss_pct", "late_loss_pct", "shortfall_pct"]
    multiples = ["io_multiple_years", "equity_io_multiple_years"]
    yield View(sold[cell + losses + multiples], "Present values of the losses, and IO multiples:", places)


_COST_HIDDEN = ["run", "estimated", "cutoff_balance", "annual_cost", "sold_pct"]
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


@dataclass(frozen=True)
class CostFlags:
    deals: options.Deals = None
    all_deals: options.AllDeals = False
    table: Annotated[
        Literal["deals", "classes", "years", "correlations", "regression", "coupon", "returns"],
        flag("--table NAME", "deals, classes, years, correlations, regression, coupon or returns."),
    ] = "deals"
    closed: Annotated[
        Text, flag("--closed FIRST:LAST", "Only deals that closed then, as in 2015:2020-09.", _SPREADS)
    ] = None
    senior_spread_bp: Annotated[
        Number, flag("--senior-spread BP", "What A-H would earn. Default: 0.", _SPREADS)
    ] = None
    retained_spreads_bp: Annotated[
        Texts, flag("--retained-spread [CLASS=]BP", "What a wholly retained class would earn.", _SPREADS)
    ] = None
    issue_premium_pct: Annotated[
        Number, flag("--issue-premium PERCENT", "The notes' gain just after issue. Default: 3.", _SPREADS)
    ] = None
    series: Annotated[Texts, flag("--series NAME,...", "Loaded series; see `surveil series`.", _SERIES)] = (
        None
    )
    lag_days: Annotated[
        Texts,
        flag(
            "--lag-days [NAME=]DAYS",
            "Delay to publication. Default: 60 if monthly or slower, else 1.",
            _SERIES,
        ),
    ] = None
    run: Annotated[
        int | None,
        flag("--run N", "A replay for coupon, a price run for returns. Default: the latest.", _RUNS),
    ] = None
    corporate_spread_bp: Annotated[
        Number, flag("--corporate-spread BP", "The rated bond's spread.", _RUNS)
    ] = None
    corporate_default_pct: Annotated[
        Number,
        flag("--corporate-default PERCENT", "Its defaults a year. Default: 3.44, for single-B.", _RUNS),
    ] = None
    corporate_recovery_pct: Annotated[Number, flag("--corporate-recovery PERCENT", "Default: 50.", _RUNS)] = (
        None
    )


def cost(flags: CostFlags, db: options.Db = None) -> Result:
    """What it costs the issuer to transfer the risk, and how much it keeps."""
    given: dict[str, Any] = dict(vars(flags), series=" ".join(flags.series or ()).replace(",", " ").split())
    given["retained_spreads_bp"] = options.named_numbers(flags.retained_spreads_bp, "--retained-spread")
    given["lag_days"] = options.named_numbers(flags.lag_days, "--lag-days")
    frame = api.cost(db=db, **given)
    shown = frame.drop(columns=_COST_HIDDEN, errors="ignore").rename(columns=_COST_HEADINGS)
    return Result(frame, lambda: [View(shown, decimals=_COST_DECIMALS)])


@dataclass(frozen=True)
class FairValueFlags(options.ReadFlags):
    pool: Annotated[
        Texts, Argument(metavar="[FILE...|DEAL]", help="Loan files, or a deal. Default: CBO's loans of 2018.")
    ] = None
    table: Annotated[Literal["cost", "backstop", "classes", "insurance", "shift"], Option()] = "cost"
    scenario: Annotated[
        Text, flag("--scenario NAME|FILE", "The central path. Default: logit, or with no pool cbo-2018.")
    ] = None
    history: options.History = None
    parameters: Annotated[Literal["published", "calibrated"], Option(help="The logit model's.")] = "published"
    fee_bp: Annotated[Number, flag("--fee BP", "The yearly guarantee fee. Default: 45.")] = None
    risk_premium_bp: Annotated[
        Number, flag("--risk-premium BP", "Also give the cost at this risk premium.")
    ] = None
    limits_pct: Annotated[
        Text, flag("--limits LIST", "The backstop's loss limits, percent. Default: 0.5 to 4.")
    ] = None
    calibrate: Annotated[
        Texts, flag("--calibrate DEAL", "Solve for the shift that prices its classes.", _CALIBRATION)
    ] = None
    prices: Annotated[Texts, flag("--price [CLASS=]PRICE", "Default: mezzanine at par.", _CALIBRATION)] = None
    rate_card: Annotated[
        Path | None, flag("--rate-card FILE", "Mortgage insurance premiums.", _CALIBRATION)
    ] = None
    paths: options.Paths = 1000
    seed: options.Seed = 1
    to: options.To = None
    as_of: options.AsOf = None
    estimate: options.Estimate = False
    late_default: options.LateDefault = None
    threads: options.Threads = None


def fair_value(
    flags: FairValueFlags, as_file: options.ScenarioAsFile = False, db: options.Db = None
) -> Result | str:
    """The cost of a guarantee or a backstop at Treasury rates and at fair value, CBO's way."""
    if as_file and not flags.calibrate:
        raise InputError("--as-file prints a calibrated scenario, so it needs --calibrate DEAL")
    if as_file and (flags.table != "cost" or flags.fee_bp is not None or flags.risk_premium_bp is not None):
        raise InputError("--as-file prints no table; leave out --table, --fee and --risk-premium")
    given: dict[str, Any] = dict(vars(flags), prices=options.named_prices(flags.prices, "--price"))
    if flags.limits_pct is not None:
        given["limits_pct"] = options.numbers(flags.limits_pct, "--limits")
    with progress_bar("Valuing") as progress:
        frame = api.fair_value(db=db, progress=progress, **given)
    if as_file:
        return str(frame.attrs["scenario"])
    decimals = {name: 1 if name.endswith("_bp") else 2 for name in frame.select_dtypes("float").columns}
    decimals |= dict.fromkeys(("value", "standard_error"), 4 if flags.table == "shift" else 1)
    decimals |= dict.fromkeys(("fico_low", "fico_high", "coverage_pct", "balance"), 0)
    return brief(frame, ("premiums_se_bp", "claims_se_bp", "physical_net_se_bp"), **decimals)


_HEDGE_DECIMALS = {
    **dict.fromkeys(("original_balance", "index_notional", "house_notional", "house"), 0),
    **dict.fromkeys(("variance_removed_pct", "effective_pct"), 1),
    **dict.fromkeys(("t_statistic", "losses", "loss", "payment", "hedged_loss"), 2),
    **dict.fromkeys(("r_squared", "r_squared_se", "adjusted_r_squared", "index_ratio", "house_ratio"), 4),
    **dict.fromkeys(("loss_pct", "loss_se_pct", "loss_index_pct", "payment_pct", "hedged_loss_pct"), 4),
    **dict.fromkeys(("coefficient", "coefficient_se", "standard_error"), 7),
}

PeakAge = Annotated[int, flag("--peak-age MONTHS", "The age at which losses peak.", _TERMS)]
Fall = Annotated[float, flag("--fall PERCENT", "The fall in house prices that changes the ratio.", _TERMS)]
FallLag = Annotated[int, flag("--fall-lag MONTHS", "How late that fall is known.", _TERMS)]


def loss_index(
    files: Annotated[
        list[Path], Argument(metavar="FILE...", help="Freddie Mac or Fannie Mae loan performance files.")
    ],
    reading: options.ReadFlags,
    by: Annotated[
        Literal["both", "vintage", "state", "none"], Option(help="What has a series of its own.")
    ] = "both",
    notional: Annotated[
        Number, flag("--notional DOLLARS", "Add what a derivative of this size pays.")
    ] = None,
) -> Result:
    """Build monthly loss indexes by vintage and state, for `hedge`."""
    with progress_bar("Reading") as progress:
        frame = api.loss_index(files, by=by, notional=notional, progress=progress, **vars(reading))
    return _hedge_result(frame)


@dataclass(frozen=True)
class HedgeFlags(options.ReadFlags):
    index: Annotated[
        Path | None, flag("--index FILE", "From `loss-index`. Default: the column `loss_index_pct`.")
    ] = None
    house_prices: Annotated[
        Text,
        flag("--house-prices SERIES", "A loaded series. Default: the column `hpi`, else FHFA's US index."),
    ] = None
    vintage: Annotated[Text, flag("--vintage YEAR", "Choose among a table's series.")] = None
    state: Annotated[Text, flag("--state XX", "Choose among a table's series.")] = None
    balance: Annotated[Number, flag("--balance DOLLARS", "The portfolio's balance at origination.")] = None
    using: Annotated[Text, flag("--using HEDGE", "Only this hedge, such as index.")] = None
    table: Annotated[
        Literal["hedges", "coefficients", "cash-flows"], Option(help="`cash-flows` is month by month.")
    ] = "hedges"
    lags: Annotated[int, flag("--lags MONTHS", "Of the lagged hedges.", _TERMS)] = 3
    peak_age: PeakAge = 25
    fall_pct: Fall = 1
    fall_lag: FallLag = 3


def hedge(
    losses: Annotated[
        Path, Argument(metavar="FILE", help="A table of `month` and `loss_pct`, or `losses` in dollars.")
    ],
    flags: HedgeFlags,
    db: options.Db = None,
) -> Result:
    """Measure how well a loss index or house prices hedge a portfolio's losses."""
    frame = api.hedge(losses, db=db, **vars(flags))
    in_dollars = ("loss_pct", "payment_pct", "hedged_loss_pct") if "hedged_loss" in frame else ()
    return _hedge_result(frame, "r_squared", *in_dollars)


@dataclass(frozen=True)
class HedgeModelFlags:
    table: Annotated[
        Literal["hedges", "coefficients", "losses", "path", "one-month"],
        Option(help="`path` is one path, for `hedge`; `one-month` is one loan's exact hedge ratio."),
    ] = "hedges"
    paths: options.Paths = 1_000
    seed: options.Seed = 1
    houses: Annotated[Text, flag("--houses LIST", "House prices for `one-month`, as in 100000,85000.")] = None
    loans: Annotated[int, flag("--loans N", "In the portfolio.", _MODEL)] = 1_000
    pool_loans: Annotated[
        int, flag("--pool-loans N", "In the index's pool, which includes the portfolio.", _MODEL)
    ] = 10_000
    months: Annotated[int, flag("--months N", "The loans' term.", _MODEL)] = 360
    growth_pct: Annotated[float, flag("--growth PERCENT", "Of house prices, a year.", _MODEL)] = 5
    volatility_pct: Annotated[
        float, flag("--volatility PERCENT", "Of each house and of the index, a year.", _MODEL)
    ] = 15
    correlation: Annotated[float, flag("--correlation RHO", "Of each house with the index.", _MODEL)] = 0.5
    severity_pct: Annotated[float, flag("--severity PERCENT", "Loss over original balance.", _MODEL)] = 30
    triggers: Annotated[
        str, flag("--triggers LOW,HIGH", "Prices at which loans on $100,000 houses default.", _MODEL)
    ] = "70000,90000"
    peak_age: PeakAge = 8
    fall_pct: Fall = 1
    fall_lag: FallLag = 1


def hedge_model(flags: HedgeModelFlags) -> Result:
    """Simulate those hedges in Duarte and McManus's default model."""
    given: dict[str, Any] = dict(vars(flags), triggers=options.numbers(flags.triggers, "--triggers"))
    given["houses"] = options.numbers(flags.houses, "--houses")
    with progress_bar("Simulating") as progress:
        frame = api.hedge_model(progress=progress, **given)
    if flags.table == "one-month":
        return Result(frame, lambda: [View(frame, decimals=dict.fromkeys(frame.columns, 7) | {"house": 0})])
    return _hedge_result(frame)


def _hedge_result(frame: Frame, *without: str) -> Result:
    shown = frame.drop(columns=list(without), errors="ignore").dropna(axis="columns", how="all")
    if "month" in shown:
        shown["month"] = shown["month"].dt.strftime("%Y-%m")
    if "vintage" in shown:
        shown["vintage"] = shown["vintage"].astype(str)
    return Result(frame, lambda: [View(shown, decimals=_HEDGE_DECIMALS)])
