"""The tables of `price` as a person reads them. Each fits 80 columns for one deal."""

from collections.abc import Iterator
from typing import NamedTuple

from surveil import api
from surveil.cli.options import Db
from surveil.cli.output import Frame, View

_LEAST_CALL_PCT = 0.5
"""A year in which a call is less likely than this is left off the screen."""


class _Shown(NamedTuple):
    """How one figure is shown. Its standard error follows it, where that is at least `matters`."""

    heading: str
    places: int
    error: str | None = None
    matters: float = 0.0


def _bp(heading: str, error: str) -> _Shown:
    return _Shown(heading, 0, error, 1)


_SPREADS = {
    "price": _Shown("price", 2, "price_se", 0.02),
    "margin_bp": _Shown("margin", 0),
    "fair_spread_bp": _bp("fair_spread", "fair_spread_se_bp"),
    "expected_loss_bp": _bp("expected_loss", "expected_loss_se_bp"),
    "risk_premium_bp": _bp("risk_premium", "risk_premium_se_bp"),
    "liquidity_bp": _Shown("liquidity", 0),
    "index_basis_bp": _bp("index_basis", "index_basis_se_bp"),
}
_WRITEDOWNS = {
    "writedown_probability_pct": _Shown("probability", 1, "writedown_probability_se_pct", 0.05),
    "expected_writedown_pct": _Shown("writedown", 2, "expected_writedown_se_pct", 0.01),
    "value_at_risk_pct": _Shown("var", 1, "value_at_risk_se_pct", 0.1),
    "expected_shortfall_pct": _Shown("shortfall", 1, "expected_shortfall_se_pct", 0.1),
}
_YIELDS = {
    "wal_years": _Shown("wal_years", 2, "wal_se_years", 0.02),
    "call_probability_pct": _Shown("called", 0, "call_probability_se_pct", 1),
    "mean_yield_pct": _Shown("mean_yield", 2, "mean_yield_se_pct", 0.02),
    "median_yield_pct": _Shown("median", 2, "median_yield_se_pct", 0.02),
    "yield_p5_pct": _Shown("yield_p5", 2, "yield_p5_se_pct", 0.02),
}
_DURATION = {"macaulay_duration_years": _Shown("duration", 2, "macaulay_duration_se_years", 0.02)}
"""Shown only in a run that has no average lives."""
_QUOTED = {
    "market_price": _Shown("market_price", 3),
    "oas_bp": _Shown("oas_bp", 1, "oas_se_bp", 0.5),
}
_IMPLIED = {
    "implied_defaults_pct": _Shown("defaults_pct", 2, "implied_defaults_se_pct", 0.01),
    "implied_loss_pct": _Shown("loss_pct", 2, "implied_loss_se_pct", 0.01),
    "implied_house_prices_pct": _Shown("house_prices_pct", 1, "implied_house_prices_se_pct", 0.1),
    "implied_default_multiple": _Shown("default_multiple", 2, "implied_default_multiple_se", 0.01),
}
_CHANGES = {
    f"{name}_sensitivity": _Shown(name, 2, f"{name}_sensitivity_se", 0.01)
    for name in ("house_price", "rate", "prepayment")
}
_CALLS = {
    "call_pct": _Shown("called", 1, "call_se_pct", 0.1),
    "cumulative_pct": _Shown("called_so_far", 1),
    "outstanding_pct": _Shown("still_outstanding", 1),
}


def price_views(frame: Frame, db: Db) -> Iterator[View]:
    """Show each group of figures that was computed as a table of its own. Then comes the chance of a call."""
    prices, risks = (_footing(frame[column].iloc[0]) for column in ("price_footing", "risk_footing"))
    # A part that rounds to nothing in every class only takes room.
    idle = [part for part in ("liquidity_bp", "index_basis_bp") if not (frame[part].abs() >= 0.5).any()]
    spreads = {name: shown for name, shown in _SPREADS.items() if name not in idle}
    duration = _DURATION if frame["wal_years"].isna().all() else {}
    for title, figures, needed in (
        (f"Price, and the fair spread with its parts in basis points ({prices}):", spreads, "price"),
        (f"Write-down, percent ({risks}):", _WRITEDOWNS, "expected_writedown_pct"),
        (f"Life and yield, years and percent ({risks}):", _YIELDS, "wal_years"),
        (f"Duration, years ({prices}):", duration, "macaulay_duration_years"),
        ("At the market price:", _QUOTED, "oas_bp"),
        ("The stress that the market price implies:", _IMPLIED, "market_price"),
        ("Change in price:", _CHANGES, "rate_sensitivity"),
    ):
        if figures.keys() & set(frame) and len(rows := frame.dropna(subset=needed)):
            yield _view(rows, ["deal", "tranche"], figures, title)
    if (
        "modification_bp" in frame or "call_probability_pct" in frame
    ):  # Only a model whose issuer chooses has these.
        yield from _call_views(frame, db)


def _call_views(frame: Frame, db: Db) -> Iterator[View]:
    calls = api.risk(int(frame["run"].iloc[0]), table="calls", db=db)
    measure = "physical" if (calls["measure"] == "physical").any() else "risk-neutral"
    calls = calls[(calls["measure"] == measure) & calls["deal"].isin(frame["deal"])]
    if len(likely := calls[calls["call_pct"] >= _LEAST_CALL_PCT]):
        title = f"Chance of a call, percent, in each year that has {_LEAST_CALL_PCT:g} or more ({measure}):"
        yield _view(likely.astype({"year": str}), ["deal", "year"], _CALLS, title)


def _footing(label: object) -> str:
    """A model with one set of parameters needs only its measure named."""
    return str(label).removesuffix(", fitted")


def _view(rows: Frame, keys: list[str], figures: dict[str, _Shown], title: str) -> View:
    table, decimals = rows[keys].copy(), {}
    for position, (name, shown) in enumerate(figures.items()):
        if name not in rows:
            continue
        table[shown.heading], decimals[shown.heading] = rows[name], shown.places
        if shown.error and (matters := rows[shown.error] >= shown.matters).any():
            # Columns need different names, and the spaces are not printed.
            heading = "+/-" + " " * position
            table[heading], decimals[heading] = rows[shown.error].where(matters), shown.places
    return View(table, title, decimals)
