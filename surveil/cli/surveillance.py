"""Commands about reported months: tying out and watching."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from surveil import api
from surveil.cli import options
from surveil.cli.catalog import History
from surveil.cli.console import progress_bar
from surveil.cli.options import Text, Texts, flag
from surveil.cli.output import Frame, Result, View
from surveil.cli.watch_views import watch_views

BREACH_STATUS = 3
_BAD_INPUT_STATUS = 2
_ROWS_LISTED = 36


def reported(
    deal: options.Deal,
    versions: Annotated[bool, flag("--versions", "Include the figures that were restated.")] = False,
    db: options.Db = None,
) -> Result:
    """A deal's reported months: CPR, CDR, severity and delinquency, and the figures as loaded."""
    frame = api.reported(deal, versions=versions, db=db)
    return Result(frame, lambda: _reported_views(frame))


def _reported_views(frame: Frame) -> Iterator[View]:
    """The rates first, and then the dollars, without the columns that no month reports."""
    months = frame.assign(month=frame["month"].dt.strftime("%Y-%m"))
    rates = ["cpr", "cdr", "severity_pct", "delinquency_pct"]
    floor = ["delinquency_is_floor"] if frame["delinquency_is_floor"].any() else []
    yield View(
        months.loc[months["latest"], ["month", *rates, *floor]],
        decimals={"cpr": 2, "cdr": 3, "severity_pct": 1},
    )
    loaded = months.drop(columns=["deal", "latest", "loaded_at", *rates, "delinquency_is_floor"])
    loaded = loaded[[*loaded.columns.drop("source"), "source"]].dropna(axis="columns", how="all")
    yield View(loaded, "As loaded:" if len(frame) else "", {"pool_factor": 9})


def tie_out(
    deals: options.Deals = None,
    all_deals: options.AllDeals = False,
    as_of: Annotated[Text, flag("--as-of YYYY-MM", "Stop after this month.")] = None,
    estimate: options.Estimate = False,
    tolerance: Annotated[float, Option(help="Dollars by which a balance may differ and still tie.")] = 1.0,
    db: options.Db = None,
) -> Result:
    """Replay reported months as a run, and check the reported class balances."""
    frame = api.tie_out(
        deals, all_deals=all_deals, as_of=as_of, estimate=estimate, tolerance=tolerance, db=db
    )
    latest = frame["payment"] == frame.groupby("deal")["payment"].transform("max")
    shown = frame if len(frame) <= _ROWS_LISTED else frame[latest | (frame["status"] == "differs")]
    title = "Every difference, and the latest month:" if len(shown) < len(frame) else ""
    decimals = {"expected_factor": 9, "reported_factor": 9, "difference": 2}
    return Result(frame, lambda: [View(shown.drop(columns=["run", "payment", "estimated"]), title, decimals)])


@dataclass(frozen=True)
class WatchFlags(options.ReadFlags):
    deals: options.Deals = None
    holdings: Annotated[
        Path | None, flag("--holdings FILE", "A table of securities, face, price and factor.")
    ] = None
    scenario: Annotated[
        Texts, flag("--scenario NAME|FILE", "Repeat for several. Default: base and crisis.")
    ] = None
    history: History = None
    to: options.To = None
    as_of: options.AsOf = None
    estimate: options.Estimate = False
    late_default: options.LateDefault = None
    model: options.ModelName = None


def watch(
    flags: WatchFlags,
    fail_on_breach: Annotated[
        bool, flag("--fail-on-breach", "Exit with 3 if a test is breached now, else 2 if data is refused.")
    ] = False,
    db: options.Db = None,
) -> Result:
    """Every deal or holding against its tests, worst first."""
    given: dict[str, Any] = dict(
        vars(flags), deals=flags.deals or None, scenario=flags.scenario or ("base", "crisis")
    )
    with progress_bar("Watching") as progress:
        frame = api.watch(db=db, progress=progress, **given)
    status = 0
    is_refused = (frame["status"] == "data refused") | (frame["scenario"].notna() & ~frame["projected"])
    if fail_on_breach and (frame[["status", "reported_status"]] == "breached").any(axis=None):
        status = BREACH_STATUS
    elif fail_on_breach and is_refused.any():
        status = _BAD_INPUT_STATUS
    return Result(frame, lambda: watch_views(frame), status)
