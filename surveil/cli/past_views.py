"""How a book's returns and changes read in a terminal."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from surveil.cli.output import Frame, View
from surveil.cli.watch_views import row_for_each_test

if TYPE_CHECKING:
    from pandas import Series

_CLASS = ["deal", "tranche"]
_DOLLARS = ("cost", "interest", "principal", "writedown", "released", "value", "gain", "estimated_cash")
_DECIMALS = dict.fromkeys((*_DOLLARS, "purchase_face", "opening_face", "current_face"), 0)
_DECIMALS |= {
    "total_return_pct": 2,
    "irr_pct": 2,
    "factor": 6,
    "previous_factor": 6,
    "headroom": 4,
    "change": 4,
}


def returns_views(frame: Frame) -> Iterator[View]:
    """Yield the returns, the dollars behind them, what they rest on, and the lines that have none."""
    rows = frame[frame["valued"]]
    rates = rows[[*_CLASS, "purchase_date", "end_date", "gain"]]
    status = rows["status"].mask(rows["estimated"], (rows["status"] + ", ").fillna("") + "estimated")
    yield View(rates.join(rows[["total_return_pct", "irr_pct"]]).assign(status=status), decimals=_DECIMALS)
    dollars = rows[[*_CLASS, "purchase_price", "price", "cost", "interest", "principal", "writedown"]]
    dollars = dollars.assign(
        value=rows["market_value"] + rows["accrued"], estimated_cash=rows["estimated_cash"]
    )
    yield View(_without_idle(dollars, "writedown", "estimated_cash"), "In dollars:", _DECIMALS)
    basis = rows.loc[rows["holding"].notna(), [*_CLASS, "cash_source", "stand_in_coupons", "assumes"]]
    yield View(_without_idle(basis, "stand_in_coupons", "assumes"), "What they rest on:")
    yield from _left_out(frame, "Not measured:")


def changes_views(frame: Frame) -> Iterator[View]:
    """Yield the changes in words, then in dollars, then each class's cover and each deal's tests."""
    lines = frame[frame["changed"].notna()]
    words = lines[_CLASS].assign(month=_month(lines, "month", "estimated"), changed=lines["changed"])
    yield View(words)
    cash = ["opening_face", "principal", "writedown", "released", "current_face", "interest"]
    dollars = frame.loc[frame["valued"], [*_CLASS, "factor", *cash]]
    yield View(_without_idle(dollars, "writedown", "released"), "In dollars:", _DECIMALS)
    if len(live := lines[lines["current_face"] > 0]):
        cover = live[_CLASS].assign(
            against=_month(live, "previous_month", "previous_estimated").where(
                live["previous_factor"].notna()
            ),
            attach_pct=live["attach_pct"],
            attach_move=live["attach_pct"] - live["previous_attach_pct"],
            delinquency_pct=live["delinquency_pct"],
            delinquency_move=live["delinquency_pct"] - live["previous_delinquency_pct"],
        )
        title = "Credit enhancement and delinquency, in percent of the pool:"
        yield View(cover.dropna(axis="columns", how="all"), title, dict.fromkeys(cover.columns, 3))
        yield from _tests(live.drop_duplicates("deal"))
    yield from _left_out(frame, "Not compared:")


def _month(rows: Frame, month: str, estimated: str) -> "Series[str]":
    text: Series[str] = (
        rows[month]
        .dt.strftime("%Y-%m")
        .fillna("closing")
        .where(rows[month].notna() | (rows["current_face"] > 0))
    )
    # A class's own figures may be known in a month whose pool, and so whose tests, are not.
    label = rows["cash_source"].map(
        lambda source: " (estimated)" if source == "estimate" else " (pool estimated)"
    )
    return text.mask(rows[estimated], text + label)


def _tests(deals: Frame) -> Iterator[View]:
    if len(table := row_for_each_test(deals, ["deal"], ("status", "headroom", "change"))):
        table.loc[table["deal"].duplicated(), "deal"] = ""
        yield View(table, "Tests, in points of headroom:", _DECIMALS)


def _left_out(frame: Frame, title: str) -> Iterator[View]:
    if len(rows := frame[~frame["valued"]]):
        yield View(rows[["holding", "note"]], title)


def _without_idle(frame: Frame, *names: str) -> Frame:
    return frame.drop(columns=[name for name in names if not frame[name].astype(bool).any()])
