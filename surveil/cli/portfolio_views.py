"""How a book's tables read in a terminal."""

from collections.abc import Callable, Iterable, Iterator

from surveil.cli.output import Frame, View
from surveil.cli.past_views import changes_views, returns_views
from surveil.cli.portfolio_risk_views import risk_views

_DOLLARS = ("face", "current_face", "market_value", "scenario_value", "loss")
_FLOWS = ("interest", "principal", "writedown", "writeup", "released", "balance")
_DECIMALS = dict.fromkeys((*_DOLLARS, *_FLOWS), 0) | {"factor": 6, "loss_pct": 1, "dm_bp": 0}
_DECIMALS |= dict.fromkeys(("coupon_pct", "attach_pct", "yield_pct", "call_yield_pct"), 2)
_CLASS = ["deal", "tranche"]
_ONLY_IF_ANY = ("lines_left_out", "lines_unpriced", "writeup", "released")
_LINES_IN_FULL = 3
"""A book with more lines than this is also totalled by its groups."""


def positions_views(frame: Frame) -> Iterator[View]:
    """Yield the book today, how its lines stand, what the scenarios do to them, and the totals."""
    from surveil.report.book_totals import totals_of

    ahead = frame[frame["valued"]]
    lines = ahead.drop_duplicates("holding")
    today = lines[[*_CLASS, "face", "factor", "current_face", "price", "market_value", "coupon_pct"]]
    if (lines["price_source"] == "model").any():
        today = today.assign(price_source=lines["price_source"])
    yield View(today, "Positions, worst first:", _DECIMALS)
    reported = lines["reported_month"].dt.strftime("%Y-%m").fillna("none")
    standing = lines[[*_CLASS, "attach_pct"]].assign(last_report=reported, tests=lines["status"])
    yield View(standing.assign(reason=lines["reason"]), "Where they stand:", _DECIMALS)
    figures = ["scenario", "scenario_value", "loss", "loss_pct", "yield_pct", "dm_bp", "wal_years"]
    calls = ["call_yield_pct"] if ahead["call_yield_pct"].notna().any() else []
    yield View(ahead[[*_CLASS, *figures, *calls]], "Under each scenario:", _DECIMALS)
    if len(left_out := frame[~frame["valued"]].drop_duplicates(["holding", "note"])):
        shown = left_out[["holding", *_CLASS, "face"]].dropna(axis="columns", how="all")
        yield View(shown.drop_duplicates(), "Cannot be valued; the notes say why:", _DECIMALS)
    for group in ("issuer", "vintage", "seniority"):
        if lines[group].nunique() > 1 and len(lines) > _LINES_IN_FULL:
            yield _side_by_side(totals_of(ahead, [group]), group)
    yield from summary_views(totals_of(frame))


def _side_by_side(totals: Frame, group: str) -> View:
    """Give each group one line, with a column for each scenario's loss."""
    table = totals.drop_duplicates(group).set_index(group)[["lines", "current_face", "market_value"]]
    for scenario, rows in totals.groupby("scenario", sort=False):
        table[f"loss in {scenario}"] = rows.set_index(group)["loss"]
    table = table.rename(index=str)
    return View(table.reset_index(), f"By {group}:", dict.fromkeys(table.columns, 0))


def summary_views(frame: Frame) -> Iterator[View]:
    is_short = frame[["lines_left_out", "lines_unpriced"]].any(axis=None)
    title = "Totals, INCOMPLETE (they lack the lines counted in the last columns):" if is_short else "Totals:"
    yield View(
        _without_idle(frame.drop(columns=["face", "accrued", "lines", "wal_years", "model_value"])),
        title,
        _DECIMALS,
    )


def cash_flow_views(frame: Frame) -> Iterator[View]:
    yield View(_without_idle(frame.drop(columns="lines_left_out")), decimals=dict.fromkeys(_FLOWS, 2))


def _without_idle(frame: Frame) -> Frame:
    idle = [name for name in _ONLY_IF_ANY if name in frame and not frame[name].any()]
    shown = frame.drop(columns=[*idle, "estimated"])
    return shown.astype({"vintage": "str"}) if "vintage" in shown else shown


VIEWS: dict[str, Callable[[Frame], Iterable[View]]] = {
    "positions": positions_views,
    "summary": summary_views,
    "cashflows": cash_flow_views,
    "risk": risk_views,
    "returns": returns_views,
    "changes": changes_views,
}
