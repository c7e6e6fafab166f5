"""Commands that try many assumptions on one deal."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from typer import Option

from surveil import api
from surveil.cli import options
from surveil.cli.console import progress_bar
from surveil.cli.options import flag
from surveil.cli.output import Frame, Result, View, brief


@dataclass(frozen=True)
class GridFlags(options.ReadFlags):
    cpr: Annotated[str, flag("--cpr LIST", "Prepayment rates.")] = "0,5,10,15,25,35"
    cdr: Annotated[str, flag("--cdr LIST", "Credit event rates.")] = "0"
    rate_cut: Annotated[str, flag("--rate-cut LIST", "Points cut from every loan's rate.")] = "0"
    table: Annotated[Literal["wal", "balances", "credit-events", "windows", "yields"], Option()] = "wal"
    to: options.To = None
    as_of: options.AsOf = None
    estimate: options.Estimate = False
    price: Annotated[float, Option(help="The clean price for --table yields.")] = 100
    business_days: Annotated[bool, flag("--business-days", "Move payments to business days.")] = False
    delinquency_test: Annotated[bool, flag("--delinquency-test", "Run the test; do not assume a pass.")] = (
        False
    )
    severity: options.Severity = None
    lag: options.Lag = None
    index: options.Index = None
    late_default: options.LateDefault = None


def grid(deal: options.Deal, flags: GridFlags, db: options.Db = None) -> Result:
    """The offering memorandum's tables, over lists of speeds."""
    given: dict[str, Any] = dict(vars(flags), cpr=options.numbers(flags.cpr, "--cpr"))
    given["cdr"] = options.numbers(flags.cdr, "--cdr")
    given["rate_cut"] = options.numbers(flags.rate_cut, "--rate-cut")
    with progress_bar("Tabulating") as progress:
        frame = api.grid(deal, db=db, progress=progress, **given)
    return Result(frame, lambda: _grid_views(frame, flags.table))


def _grid_views(frame: Frame, table: str) -> Iterator[View]:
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
    return brief(api.breakeven(deal, scenario=scenario, db=db, **vars(span), **vars(assumptions)), cdr=3)


@dataclass(frozen=True)
class ReverseFlags(options.TransitionFlags, options.ReadFlags):
    scenario: options.Scenario = None
    history: options.History = None
    model: options.ModelName = None
    parameters: options.Parameters = None
    lag: options.Lag = None
    delinquency: options.Delinquency = None
    late_default: options.LateDefault = None


def reverse(
    deal: options.Deal, flags: ReverseFlags, span: options.SpanFlags, db: options.Db = None
) -> Result:
    """The smallest fall in house prices that breaches each test and writes down each class.

    The scenario, by default house-prices-20, gives the fall's timing, unemployment and rates.
    """
    with progress_bar("Searching") as progress:
        frame = api.reverse(deal, db=db, progress=progress, **vars(flags), **vars(span))
    return brief(frame, fall_pct=1)
