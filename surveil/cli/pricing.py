"""Commands that value a run or price by Monte Carlo."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal

from typer import Option

from surveil import api
from surveil.cli import options
from surveil.cli.console import progress_bar
from surveil.cli.options import Number, Text, Texts, flag
from surveil.cli.output import Result, View, brief
from surveil.cli.price_views import price_views

_MORE = "Market prices"


@dataclass(frozen=True)
class PriceFlags(options.TransitionFlags, options.ReadFlags, options.SimulationFlags):
    deals: options.Deals = None
    all_deals: options.AllDeals = False
    scenario: Annotated[Text, flag("--scenario NAME|FILE", "One with a model. Default: transition.")] = None
    paths: options.Paths = 2000
    measure: Annotated[
        Literal["risk-neutral", "physical", "both"], Option(help="Prices, risk figures or both.")
    ] = "both"
    model: Annotated[Text, flag("--model NAME", "In place of the scenario's, such as logit or jump.")] = None
    parameters: Annotated[
        Literal["published", "calibrated"] | None, Option(help="One set for all figures.")
    ] = None
    history: options.History = None
    index: Annotated[
        Text, flag("--index CURVE", "A level or a dated forward curve. Default: Treasuries'.")
    ] = None
    late_default: options.LateDefault = None
    confidence_pct: Annotated[
        float, flag("--confidence PERCENT", "Of value at risk and expected shortfall.")
    ] = 99
    to: Annotated[
        Literal["call", "clean-up", "maturity", "optimal"] | None,
        flag("--to", "Which calls are exercised. Default: optimal, where the model can; else clean-up."),
    ] = None
    as_of: options.AsOf = None
    estimate: options.Estimate = False
    prices: Annotated[
        Texts, flag("--price [CLASS=]PRICE", "A market price per 100, as 100.5 or 100-16.", _MORE)
    ] = None
    match: Annotated[
        Texts,
        flag("--match CLASS=PRICE", "Scale premium and liquidity until this class is worth this.", _MORE),
    ] = None
    implied: Annotated[bool, flag("--implied", "Solve for the stress that each --price implies.", _MORE)] = (
        False
    )
    sensitivities: Annotated[
        bool, flag("--sensitivities", "To house prices, rates and prepayment.", _MORE)
    ] = False
    premia: options.Premia = None
    liquidity_bp: Annotated[float, flag("--liquidity BP", "A spread added to discounting.", _MORE)] = 0
    house_premium_pct: Annotated[
        float | None, flag("--house-premium POINTS", "Off risk-neutral house price growth, a year.", _MORE)
    ] = None
    calibration: Annotated[
        Literal["market", "none"] | None,
        flag("--calibration", "Fit premia and liquidity to earlier deals' margins, or do not.", _MORE),
    ] = None


def price(flags: PriceFlags, db: options.Db = None) -> Result:
    """Fair spreads, prices and risk from thousands of simulated economies."""
    given: dict[str, Any] = dict(vars(flags), prices=options.named_prices(flags.prices, "--price"))
    given["match"] = options.named_prices(flags.match, "--match")
    given["premia"] = options.named_numbers(flags.premia, "--premia")
    with progress_bar("Pricing") as progress:
        frame = api.price(db=db, progress=progress, **given)
    return Result(frame, lambda: price_views(frame, db))


def risk(
    run: options.Run = None,
    table: Annotated[Literal["tests", "distributions", "fans", "figures", "calls"], Option()] = "tests",
    deal: options.OneDeal = None,
    db: options.Db = None,
) -> Result:
    """A price run's chance of each test failing by month, of a call by year, and its distributions."""
    return brief(api.risk(run, table=table, deal=deal, db=db))


@dataclass(frozen=True)
class ValueFlags:
    run: options.Run = None
    deal: options.OneDeal = None
    tranche: options.Tranche = None
    price: Annotated[
        Text, flag("--price PRICE", "Clean, per 100 of current balance, as 100.5 or 100-16. Default: 100.")
    ] = None
    dm_bp: Annotated[Number, flag("--dm", "Discount margin, basis points.")] = None
    yield_pct: Annotated[Number, flag("--yield", "Bond-equivalent yield, percent.")] = None
    settle: Annotated[Text, flag("--settle YYYY-MM-DD", "Default: the start of the run.")] = None
    late_default: options.LateDefault = None


def value(flags: ValueFlags, span: options.SpanFlags, db: options.Db = None) -> Result:
    """Price, discount margin, yield, average life and durations of a run's classes.

    With --to, --as-of, --estimate or --late-default, the run's scenario is projected afresh on that footing.
    """
    frame = api.value(db=db, **vars(flags), **vars(span))
    prices = ["settle", "balance", "clean_price", "dirty_price", "accrued", "dm_bp", "yield_pct"]
    risks = frame.loc[:, "wal_years":"spread_duration"].columns
    decimals = {"balance": 0, "clean_price": 4, "dirty_price": 4, "accrued": 4, "writedown_pct": 1}
    views = [View(frame[["deal", "tranche", *part]], decimals=decimals) for part in (prices, risks)]
    if len(called := frame[frame["call_date"].notna()]):
        to_call = called[["deal", "tranche", *frame.loc[:, "call_date":"call_spread_duration"]]]
        to_call = to_call.rename(
            columns=lambda name: name if name == "call_date" else name.removeprefix("call_")
        )
        views.append(View(to_call, "If the deal is called:", decimals))
    return Result(frame, lambda: views)
