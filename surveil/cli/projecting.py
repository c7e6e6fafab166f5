"""Commands that project a deal or value a projection."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Option

from surveil import api
from surveil.cli import options
from surveil.cli.console import progress_bar
from surveil.cli.output import Result, View, brief
from surveil.cli.views import classes_view, failures_view

if TYPE_CHECKING:
    from pandas import DataFrame


def replay(
    assumptions: options.AssumptionFlags,
    deals: options.Deals = None,
    all_deals: options.AllDeals = False,
    scenario: options.Scenario = None,
    to: options.To = None,
    as_of: options.AsOf = None,
    estimate: options.Estimate = False,
    stop_after: Annotated[int | None, Option(metavar="N", help="Stop after this payment.")] = None,
    resume: Annotated[int | None, Option(metavar="RUN", help="Continue a run that was stopped.")] = None,
    run: Annotated[
        int | None, Option(metavar="RUN", help="Repeat a run, on the terms and data it had.")
    ] = None,
    path: Annotated[
        str | None, Option(metavar="K|worst|p95", help="One path of a Monte Carlo --run.")
    ] = None,
    measure: Annotated[
        Literal["risk-neutral", "physical"] | None, Option(help="Of --path. Default: physical.")
    ] = None,
    db: options.Db = None,
) -> Result:
    """Step deals through a scenario, month by month, and store the run.

    Assumptions change the scenario. Alone they change 10 CPR, 0 CDR, 25% severity and no lag.
    """
    with progress_bar("Replaying") as progress:
        frame = api.replay(
            deals,
            all_deals=all_deals,
            scenario=scenario,
            to=to,
            as_of=as_of,
            estimate=estimate,
            stop_after=stop_after,
            run=run,
            resume=resume,
            path=path,
            measure=measure,
            db=db,
            progress=progress,
            **assumptions.given(),
        )
    return Result(frame, lambda: run_views(frame, db))


def run_views(summary: "DataFrame", db: str | None) -> list[View]:
    """Which tests fail in a run, and who loses what."""
    return [
        failures_view(api.breaches(int(summary["run"].iloc[0]), lockouts=True, db=db)),
        classes_view(summary),
    ]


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
    to: options.To = None,
    as_of: options.AsOf = None,
    estimate: options.Estimate = False,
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
        to=to,
        as_of=as_of,
        estimate=estimate,
        db=db,
    )
    prices = ["settle", "balance", "clean_price", "dirty_price", "accrued", "dm_bp", "yield_pct"]
    risks = [
        "wal_years",
        "first_principal",
        "last_principal",
        "writedown_pct",
        "rate_duration",
        "spread_duration",
    ]
    decimals = {"balance": 0, "clean_price": 4, "dirty_price": 4, "accrued": 4, "writedown_pct": 1}
    return Result(
        frame,
        lambda: [View(frame[["deal", "tranche", *part]], decimals=decimals) for part in (prices, risks)],
    )


def grid(
    reading: options.ReadFlags,
    deal: options.Deal,
    cpr: Annotated[str, Option(metavar="LIST", help="Prepayment rates.")] = "0,5,10,15,25,35",
    cdr: Annotated[str, Option(metavar="LIST", help="Credit event rates.")] = "0",
    rate_cut: Annotated[str, Option(metavar="LIST", help="Points cut from every loan's rate.")] = "0",
    table: Annotated[Literal["wal", "balances", "credit-events", "windows", "yields"], Option()] = "wal",
    to: options.To = None,
    as_of: options.AsOf = None,
    estimate: options.Estimate = False,
    price: Annotated[float, Option(help="The clean price for --table yields.")] = 100,
    business_days: Annotated[bool, Option("--business-days", help="Move payments to business days.")] = False,
    delinquency_test: Annotated[
        bool, Option("--delinquency-test", help="Run the test; do not assume a pass.")
    ] = False,
    severity: options.Severity = None,
    lag: options.Lag = None,
    index: options.Index = None,
    db: options.Db = None,
) -> Result:
    """The offering memorandum's tables, over lists of speeds."""
    with progress_bar("Tabulating") as progress:
        frame = api.grid(
            deal,
            cpr=options.numbers(cpr, "--cpr"),
            cdr=options.numbers(cdr, "--cdr"),
            rate_cut=options.numbers(rate_cut, "--rate-cut"),
            table=table,
            to=to,
            as_of=as_of,
            estimate=estimate,
            severity=severity,
            lag=lag,
            index=index,
            **reading.given(),
            price=price,
            business_days=business_days,
            delinquency_test=delinquency_test,
            db=db,
            progress=progress,
        )
    return Result(frame, lambda: _grid_views(frame, table))


def _grid_views(frame: "DataFrame", table: str) -> Iterator[View]:
    """Lay CPR across the page, as the memorandum does."""
    if table == "windows":
        whole = frame.astype({"first_payment": "Int64", "last_payment": "Int64"})
        yield View(whole.drop(columns=["deal", "estimated"]), f"{frame['deal'][0]}: principal windows")
        return
    figure, places, title = {
        "wal": ("wal_years", 2, "weighted average life, years"),
        "balances": ("balance_pct", 0, "percent of original balance outstanding"),
        "credit-events": ("credit_events_pct", 1, "cumulative credit events, percent of cut-off balance"),
        "yields": ("yield_pct", 2, "bond-equivalent yield, percent"),
    }[table]
    keys = [key for key in ("tranche", "cdr", "rate_cut", "payment") if key in frame]
    across = frame.pivot(index=keys, columns="cpr", values=figure).rename(
        columns=lambda speed: f"{speed:g} CPR"
    )
    wide = frame[keys].drop_duplicates().merge(across.reset_index())
    yield View(wide, f"{frame['deal'][0]}: {title}", dict.fromkeys(across.columns, places))


def breakeven(
    assumptions: options.AssumptionFlags,
    deal: options.Deal,
    scenario: options.Scenario = None,
    to: options.To = None,
    as_of: options.AsOf = None,
    estimate: options.Estimate = False,
    db: options.Db = None,
) -> Result:
    """The constant default rate at which each class takes its first loss."""
    return brief(
        api.breakeven(
            deal, scenario=scenario, to=to, as_of=as_of, estimate=estimate, db=db, **assumptions.given()
        ),
        cdr=3,
    )
