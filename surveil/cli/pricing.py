"""The Monte Carlo commands."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Option

from surveil import api
from surveil.cli import options
from surveil.cli.console import progress_bar
from surveil.cli.output import Result, View, brief
from surveil.terms.errors import InputError

if TYPE_CHECKING:
    from pandas import DataFrame

_MORE, _WHERE = "Prices and premia", "Where to compute"

Paths = Annotated[int, Option(metavar="N", help="Simulated economies.")]
Loans = Annotated[int, Option(metavar="N", help="Households on each path.")]
Seed = Annotated[int, Option(metavar="N", help="The same seed gives the same numbers.")]
Threads = Annotated[
    int | None, Option(metavar="N", help="Default: one for each core.", rich_help_panel=_WHERE)
]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="A dask scheduler.", rich_help_panel=_WHERE)]


def price(
    reading: options.ReadFlags,
    deals: options.Deals = None,
    all_deals: options.AllDeals = False,
    scenario: Annotated[
        str | None, Option(metavar="NAME|FILE", help="One with a model. Default: household.")
    ] = None,
    paths: Paths = 2000,
    loans: Loans = 1000,
    seed: Seed = 1,
    measure: Annotated[
        Literal["risk-neutral", "physical", "both"], Option(help="Prices, risk figures or both.")
    ] = "both",
    model: Annotated[
        Literal["household", "logit", "jump"] | None, Option(help="In place of the scenario's.")
    ] = None,
    parameters: Annotated[
        Literal["published", "calibrated"] | None, Option(help="One set for all figures.")
    ] = None,
    history: Annotated[Path | None, Option(metavar="FILE", help="Beside a Federal Reserve scenario.")] = None,
    confidence: Annotated[float, Option(help="Percent, for value at risk and expected shortfall.")] = 99,
    to: options.To = None,
    as_of: options.AsOf = None,
    estimate: options.Estimate = False,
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
    premia: Annotated[
        list[str] | None,
        Option(
            metavar="RISK=FACTOR", help="Scale rates, credit or housing; 0 is off.", rich_help_panel=_MORE
        ),
    ] = None,
    liquidity: Annotated[
        float, Option(metavar="BP", help="A spread added to discounting.", rich_help_panel=_MORE)
    ] = 0,
    calibration: Annotated[
        Literal["market"] | None,
        Option(help="Fit premia and liquidity to the margins of earlier deals.", rich_help_panel=_MORE),
    ] = None,
    economy: Annotated[
        Path | None, Option(metavar="FILE", help="From `surveil estimate --as-file`.", rich_help_panel=_MORE)
    ] = None,
    threads: Threads = None,
    scheduler: Scheduler = None,
    db: options.Db = None,
) -> Result:
    """Fair spreads, prices and risk from thousands of simulated economies."""
    with progress_bar("Pricing") as progress:
        frame = api.price(
            deals,
            all_deals=all_deals,
            scenario=scenario,
            paths=paths,
            loans=loans,
            seed=seed,
            measure=measure,
            model=model,
            parameters=parameters,
            history=history,
            **reading.given(),
            prices=named_numbers(prices, "--price"),
            sensitivities=sensitivities,
            implied=implied,
            premia=named_numbers(premia, "--premia"),
            liquidity_bp=liquidity,
            calibration=calibration,
            confidence_pct=confidence,
            economy=economy,
            to=to,
            as_of=as_of,
            estimate=estimate,
            threads=threads,
            scheduler=scheduler,
            db=db,
            progress=progress,
        )
    return Result(frame, lambda: price_views(frame))


def named_numbers(texts: list[str] | None, flag: str) -> dict[str, float]:
    """Read NAME=NUMBER, repeated or with commas between. A number alone is named "*"."""
    pairs = [pair.rpartition("=") for text in texts or () for pair in text.split(",")]
    try:
        found = {name.strip() or "*": float(number) for name, _, number in pairs}
    except ValueError:
        found = {}
    if len(found) < len(pairs) or any(
        "," in text and text.count("=") <= text.count(",") for text in texts or ()
    ):
        raise InputError(
            f"{flag} takes NAME=NUMBER once for each name, with a decimal point; not {' '.join(texts or ())}"
        )
    return found


def price_views(frame: "DataFrame") -> Iterator[View]:
    """Each group of figures that was computed, under short headings."""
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
        "Change in price:": {
            name: (" " * n + "+/-" if name.endswith("_se") else name.removesuffix("_sensitivity"), 3)
            for n, name in enumerate(name for name in frame.columns if "_sensitivity" in name)
        },
    }
    for title, columns in sections.items():
        if columns and len(rows := frame[frame[next(iter(columns))].notna()]):
            shown = rows[["deal", "tranche", *columns]].rename(
                columns={name: short for name, (short, _) in columns.items()}
            )
            yield View(shown, title, dict(columns.values()))


def risk(
    run: options.Run = None,
    table: Annotated[Literal["tests", "distributions", "fans", "figures"], Option()] = "tests",
    deal: options.OneDeal = None,
    db: options.Db = None,
) -> Result:
    """A price run's chance of each test failing by month, and its distributions."""
    return brief(api.risk(run, table=table, deal=deal, db=db))
