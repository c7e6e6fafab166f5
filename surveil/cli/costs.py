"""The cost of risk transfer."""

from typing import Annotated, Literal

from typer import Option

from surveil import api
from surveil.cli import options
from surveil.cli.output import Result, View

_SPREADS, _SERIES, _RUNS = "Costs at closing", "Correlations and regression", "Coupon and returns"

_HIDDEN = ("run", "estimated", "cutoff_balance", "annual_cost", "sold_pct")
_HEADINGS = {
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
_DECIMALS = {
    **dict.fromkeys(("sold", "retained", "notes_balance", "margin_bp", "spread_bp", "assumed_pct"), 0),
    **dict.fromkeys(("loss_bp", "expected_bp", "+/-", "corporate_bp", "excess_bp"), 1),
    **dict.fromkeys(("kept_pct", "premium_bp", "price", "yield_pct", "sd", "t_statistic"), 2),
    **dict.fromkeys(("cost_bp", "investors_bp", "average_coupon_pct", "mean", "mean_default_cost_bp"), 3),
    **dict.fromkeys(("correlation", "r_squared", "adjusted_r_squared"), 3),
    **dict.fromkeys(("coefficient", "standard_error", "slope", "slope_se"), 4),
}


def _option(metavar: str, text: str, panel: str) -> object:
    return Option(metavar=metavar, help=text, rich_help_panel=panel)


def cost(
    deals: options.Deals = None,
    all_deals: options.AllDeals = False,
    table: Annotated[
        Literal["deals", "classes", "years", "correlations", "regression", "coupon", "returns"],
        Option(metavar="NAME", help="deals, classes, years, correlations, regression, coupon or returns."),
    ] = "deals",
    closed: Annotated[
        str | None, _option("FIRST:LAST", "Only deals that closed then, as in 2015:2020-09.", _SPREADS)
    ] = None,
    senior_spread: Annotated[
        float | None, _option("BP", "What A-H would earn. Default: 0.", _SPREADS)
    ] = None,
    retained_spread: Annotated[
        list[str] | None, _option("[CLASS=]BP", "What a wholly retained class would earn.", _SPREADS)
    ] = None,
    issue_premium: Annotated[
        float | None, _option("PERCENT", "The notes' gain just after issue. Default: 3.", _SPREADS)
    ] = None,
    series: Annotated[
        list[str] | None, _option("NAME,...", "Loaded series; see `surveil series`.", _SERIES)
    ] = None,
    lag_days: Annotated[
        list[str] | None,
        _option("[NAME=]DAYS", "Delay to publication. Default: 60 if monthly or slower, else 1.", _SERIES),
    ] = None,
    run: Annotated[
        int | None, _option("N", "A replay for coupon, a price run for returns. Default: the latest.", _RUNS)
    ] = None,
    corporate_spread: Annotated[float | None, _option("BP", "The rated bond's spread.", _RUNS)] = None,
    corporate_default: Annotated[
        float | None, _option("PERCENT", "Its defaults a year. Default: 3.44, for single-B.", _RUNS)
    ] = None,
    corporate_recovery: Annotated[float | None, _option("PERCENT", "Default: 50.", _RUNS)] = None,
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
    shown = frame.drop(columns=list(_HIDDEN), errors="ignore").rename(columns=_HEADINGS)
    return Result(frame, lambda: [View(shown, decimals=_DECIMALS)])
