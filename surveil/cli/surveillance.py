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

BREACH_STATUS = 3
_BAD_INPUT_STATUS = 2
_ROWS_LISTED = 36


def reported(
    deal: options.Deal,
    versions: Annotated[bool, flag("--versions", "Include the figures that were restated.")] = False,
    db: options.Db = None,
) -> Result:
    """A deal's reported months, as loaded."""
    frame = api.reported(deal, versions=versions, db=db)
    shown = frame.drop(columns=["deal", "latest", "loaded_at"]).dropna(axis="columns", how="all")
    return Result(frame, lambda: [View(shown)])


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
    holdings: Annotated[Path | None, flag("--holdings FILE", "A table of deal, class, face and price.")] = (
        None
    )
    scenario: Annotated[
        Texts, flag("--scenario NAME|FILE", "Repeat for several. Default: base and crisis.")
    ] = None
    history: History = None
    to: options.To = None
    as_of: options.AsOf = None
    estimate: options.Estimate = False
    late_default: options.LateDefault = None


def watch(
    flags: WatchFlags,
    fail_on_breach: Annotated[
        bool, flag("--fail-on-breach", "Exit with 3 if a test is breached now, else 2 if data is refused.")
    ] = False,
    db: options.Db = None,
) -> Result:
    """Every deal or holding against its tests, worst first."""
    given: dict[str, Any] = dict(vars(flags), scenario=flags.scenario or ("base", "crisis"))
    with progress_bar("Watching") as progress:
        frame = api.watch(db=db, progress=progress, **given)
    status = 0
    if fail_on_breach and (frame["status"] == "breached").any():
        status = BREACH_STATUS
    elif fail_on_breach and (frame["status"] == "data refused").any():
        status = _BAD_INPUT_STATUS
    return Result(frame, lambda: _watch_views(frame), status)


def _watch_views(frame: Frame) -> Iterator[View]:
    """Split the wide table into a narrow one for each question, and leave out those with nothing to say."""
    deals, ahead = frame.drop_duplicates("deal"), frame[frame["scenario"].notna()]
    if len(tests := _row_for_each_test(deals)):
        title = "Tests now (points of headroom; change on last month; trend a month over six):"
        yield View(tests, title, {"headroom": 4, "change": 4, "trend": 4})
        yield View(deals.loc[deals["changed"].notna(), ["deal", "changed"]], "Since last month:")
    keys = ["deal", "tranche", "scenario"]
    if len(ahead):
        breaches = ["months_to_breach", "months_to_lasting_breach", "lasting_breach"]
        months = ahead[[*keys, *breaches, "months_to_writedown", "writedown_pct"]].drop_duplicates()
        title = (
            "Months from here (a lasting breach is one of six payments or more; blank: it does not happen):"
        )
        yield View(
            months.rename(columns=lambda name: name.removeprefix("months_")), title, {"writedown_pct": 1}
        )
    if ahead["face"].notna().any():
        money = ["face", "current_face", "market_value", "loss"]
        yield View(ahead[[*keys, *money, "price", "yield_pct"]], "Holdings:", dict.fromkeys(money, 0))
    by_note = deals[deals["note"].fillna("") != ""].groupby("note", sort=False)["deal"]
    names = by_note.agg(lambda group: ", ".join(group) if len(group) <= 2 else f"{len(group)} deals")
    if len(names):
        yield View(names.reset_index()[["deal", "note"]], "What is missing or estimated:")


def _row_for_each_test(deals: Frame) -> Frame:
    """Turn each deal's columns of tests into rows, and name the deal and month only on the first."""
    import pandas as pd

    tests = [name.removesuffix("_headroom") for name in deals.columns if name.endswith("_headroom")]
    parts = ("status", "headroom", "change", "trend")
    rows = [
        (row["deal"], row["month"], test, *(row[f"{test}_{part}"] for part in parts))
        for _, row in deals.iterrows()
        for test in tests
        if pd.notna(row[f"{test}_status"])
    ]
    table = pd.DataFrame(rows, columns=["deal", "month", "test", *parts])
    table["month"] = pd.to_datetime(table["month"]).dt.strftime("%Y-%m")
    table.loc[table["deal"].duplicated(), ["deal", "month"]] = ""
    return table
