"""Commands that try many assumptions on one deal."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Option

from surveil import api
from surveil.cli import options
from surveil.cli.console import progress_bar
from surveil.cli.output import Result, View, brief

if TYPE_CHECKING:
    from pandas import DataFrame


def grid(
    reading: options.ReadFlags,
    deal: options.Deal,
    cpr: Annotated[str, Option(metavar="LIST", help="Prepayment rates.")] = "0,5,10,15,25,35",
    cdr: Annotated[str, Option(metavar="LIST", help="Credit event rates.")] = "0",
    rate_cut: Annotated[str, Option(metavar="LIST", help="Points cut from every loan's rate.")] = "0",
    table: Annotated[Literal["wal", "balances", "credit-events", "windows", "yields"], Option()] = "wal",
    *,
    span: options.SpanFlags,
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
            **vars(span),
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
    across = frame.pivot(index=keys, columns="cpr", values=figure).rename(columns="{:g} CPR".format)
    # A pivot sorts the classes by name, and the merge puts them back in the order of the stack.
    wide = frame[keys].drop_duplicates().merge(across.reset_index())
    yield View(wide, f"{frame['deal'][0]}: {title}", dict.fromkeys(across.columns, places))


def breakeven(
    assumptions: options.AssumptionFlags,
    deal: options.Deal,
    scenario: options.Scenario = None,
    *,
    span: options.SpanFlags,
    db: options.Db = None,
) -> Result:
    """The constant default rate at which each class takes its first loss."""
    return brief(api.breakeven(deal, scenario=scenario, db=db, **vars(span), **assumptions.given()), cdr=3)


def reverse(
    reading: options.ReadFlags,
    deal: options.Deal,
    scenario: options.Scenario = None,
    history: options.History = None,
    model: options.ModelName = None,
    parameters: options.Parameters = None,
    lag: options.Lag = None,
    delinquency: options.Delinquency = None,
    *,
    span: options.SpanFlags,
    db: options.Db = None,
) -> Result:
    """The smallest fall in house prices that breaches each test and writes down each class.

    The scenario, by default house-prices-20, gives the fall's timing, unemployment and rates.
    """
    with progress_bar("Searching") as progress:
        frame = api.reverse(
            deal,
            scenario=scenario,
            **vars(span),
            db=db,
            progress=progress,
            history=history,
            model=options.choice(model),
            parameters=options.choice(parameters),
            lag=lag,
            delinquency=delinquency,
            **reading.given(),
        )
    return brief(frame, fall_pct=1)
