"""Commands that value a run or price by Monte Carlo."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Option

from surveil import api
from surveil.cli import options
from surveil.cli.console import progress_bar
from surveil.cli.output import Result, View, brief
from surveil.cli.simulating import Paths, Premia, SimulationFlags

if TYPE_CHECKING:
    from pandas import DataFrame


_MORE = "Market prices"


def price(
    simulation: SimulationFlags,
    reading: options.ReadFlags,
    deals: options.Deals = None,
    all_deals: options.AllDeals = False,
    scenario: Annotated[
        str | None, Option(metavar="NAME|FILE", help="One with a model. Default: household.")
    ] = None,
    paths: Paths = 2000,
    measure: Annotated[
        Literal["risk-neutral", "physical", "both"], Option(help="Prices, risk figures or both.")
    ] = "both",
    model: Annotated[
        str | None, Option(metavar="NAME", help="In place of the scenario's, such as logit or jump.")
    ] = None,
    parameters: Annotated[
        Literal["published", "calibrated"] | None, Option(help="One set for all figures.")
    ] = None,
    history: options.History = None,
    confidence: Annotated[
        float, Option(metavar="PERCENT", help="Of value at risk and expected shortfall.")
    ] = 99,
    *,
    span: options.SpanFlags,
    prices: Annotated[
        list[str] | None,
        Option("--price", metavar="[CLASS=]PRICE", help="A market price, per 100.", rich_help_panel=_MORE),
    ] = None,
    implied: Annotated[
        bool,
        Option("--implied", help="Solve for the defaults that each --price implies.", rich_help_panel=_MORE),
    ] = False,
    sensitivities: Annotated[
        bool, Option("--sensitivities", help="To house prices, rates and prepayment.", rich_help_panel=_MORE)
    ] = False,
    premia: Premia = None,
    liquidity: Annotated[
        float, Option(metavar="BP", help="A spread added to discounting.", rich_help_panel=_MORE)
    ] = 0,
    calibration: Annotated[
        Literal["market"] | None,
        Option(help="Fit premia and liquidity to the margins of earlier deals.", rich_help_panel=_MORE),
    ] = None,
    db: options.Db = None,
) -> Result:
    """Fair spreads, prices and risk from thousands of simulated economies."""
    with progress_bar("Pricing") as progress:
        frame = api.price(
            deals,
            all_deals=all_deals,
            scenario=scenario,
            paths=paths,
            measure=measure,
            model=options.choice(model),
            parameters=parameters,
            history=history,
            **reading.given(),
            prices=options.named_numbers(prices, "--price"),
            sensitivities=sensitivities,
            implied=implied,
            premia=options.named_numbers(premia, "--premia"),
            liquidity_bp=liquidity,
            calibration=calibration,
            confidence_pct=confidence,
            **vars(span),
            db=db,
            progress=progress,
            **vars(simulation),
        )
    return Result(frame, lambda: price_views(frame))


def price_views(frame: "DataFrame") -> Iterator[View]:
    """Show each group of figures that was computed as a table of its own."""
    # Each column has a short heading and its decimals. Headings must differ, so a repeated "+/-" gains spaces.
    changes = {}
    for position, name in enumerate(frame.filter(like="_sensitivity").columns):
        is_error = name.endswith("_se")
        changes[name] = (" " * position + "+/-" if is_error else name.removesuffix("_sensitivity"), 3)
    sections = {
        f"Spreads in basis points, and price ({frame['price_footing'].iloc[0]}):": {
            "fair_spread_bp": ("fair_spread", 1),
            "fair_spread_se_bp": ("+/-", 1),
            "margin_bp": ("margin", 0),
            "index_basis_bp": ("index_basis", 1),
            "expected_loss_bp": ("expected_loss", 1),
            "risk_premium_bp": ("risk_premium", 1),
            **({"liquidity_bp": ("liquidity", 1)} if frame["liquidity_bp"].any() else {}),
            "price": ("price", 2),
            "price_se": ("+/- ", 2),
            "macaulay_duration_years": ("duration", 2),
        },
        f"Write-down and yield, percent ({frame['risk_footing'].iloc[0]}):": {
            "expected_writedown_pct": ("writedown", 2),
            "expected_writedown_se_pct": ("+/-", 2),
            "writedown_probability_pct": ("probability", 1),
            "value_at_risk_pct": ("var", 1),
            "expected_shortfall_pct": ("shortfall", 1),
            "wal_years": ("wal_years", 2),
            "mean_yield_pct": ("mean_yield", 2),
            "mean_yield_se_pct": ("+/- ", 2),
            "yield_p5_pct": ("yield_p5", 2),
            "median_yield_pct": ("median", 2),
        },
        "At the market price:": {
            "oas_bp": ("oas_bp", 1),
            "oas_se_bp": ("+/-", 1),
            "market_price": ("market_price", 3),
            **{name: (name, 2) for name in frame.columns if name.startswith("implied") and "_se" not in name},
        },
        "Change in price:": changes,
    }
    for title, columns in sections.items():
        # A class has a group's figures if it has the first of them.
        shown = frame[["deal", "tranche", *columns]].dropna(subset=list(columns)[:1])
        if columns and not shown.empty:
            headings = {name: heading for name, (heading, _) in columns.items()}
            yield View(shown.rename(columns=headings), title, dict(columns.values()))


def risk(
    run: options.Run = None,
    table: Annotated[Literal["tests", "distributions", "fans", "figures"], Option()] = "tests",
    deal: options.OneDeal = None,
    db: options.Db = None,
) -> Result:
    """A price run's chance of each test failing by month, and its distributions."""
    return brief(api.risk(run, table=table, deal=deal, db=db))


def value(
    run: options.Run = None,
    deal: options.OneDeal = None,
    tranche: options.Tranche = None,
    price: Annotated[
        float | None, Option(help="Clean price per 100 of current balance. Default: 100.")
    ] = None,
    dm_bp: Annotated[float | None, Option("--dm", help="Discount margin, basis points.")] = None,
    yield_pct: Annotated[float | None, Option("--yield", help="Bond-equivalent yield, percent.")] = None,
    settle: Annotated[str | None, Option(metavar="YYYY-MM-DD", help="Default: the start of the run.")] = None,
    *,
    span: options.SpanFlags,
    db: options.Db = None,
) -> Result:
    """Price, discount margin, yield, average life and durations of a run's classes.

    With --to, --as-of or --estimate, the run's scenario is projected afresh on that footing.
    """
    frame = api.value(
        run,
        deal=deal,
        tranche=tranche,
        price=price,
        dm_bp=dm_bp,
        yield_pct=yield_pct,
        settle=settle,
        db=db,
        **vars(span),
    )
    prices = ["settle", "balance", "clean_price", "dirty_price", "accrued", "dm_bp", "yield_pct"]
    risks = frame.loc[:, "wal_years":"spread_duration"].columns
    decimals = {"balance": 0, "clean_price": 4, "dirty_price": 4, "accrued": 4, "writedown_pct": 1}
    views = [View(frame[["deal", "tranche", *part]], decimals=decimals) for part in (prices, risks)]
    return Result(frame, lambda: views)
