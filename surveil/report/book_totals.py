"""Adds up a book's positions, for the `summary` table and for whatever shows the positions with their totals."""

from collections.abc import Sequence

import pandas as pd

_MONEY = [
    "face",
    "current_face",
    "market_value",
    "accrued",
    "scenario_value",
    "loss",
    "interest",
    "principal",
]
_RANKS = "AMB"
TOTAL = "TOTAL"
"""In place of a deal's name, on the row of a table of risk that is the whole book's."""


def keys_of(by: Sequence[str]) -> list[str]:
    """Return the columns that tell the groups apart. A position is a line of the holdings."""
    parts = {"position": ("deal", "tranche", "holding")}
    return list(dict.fromkeys(column for name in by for column in parts.get(name, (name,))))


def totals_of(positions: pd.DataFrame, by: Sequence[str] = ()) -> pd.DataFrame:
    """Return a row for each scenario and group, with counts of the lines that its sums lack."""
    valued = positions["valued"]
    lines = positions.assign(
        **{name: positions[name].where(valued) for name in _MONEY},
        life=(positions["wal_years"] * positions["current_face"]).where(valued),
        model_value=positions["market_value"].where(valued & (positions["price_source"] == "model"), 0),
        lines=valued,
        lines_left_out=~valued,
        lines_unpriced=valued & positions[["market_value", "scenario_value"]].isna().any(axis="columns"),
    )
    groups = lines.groupby(["scenario", *keys_of(by)], dropna=False)
    totals = groups[[*_MONEY, "model_value"]].sum(min_count=1).round(2)
    outstanding = totals["current_face"].where(totals["current_face"] > 0)
    totals.insert(_MONEY.index("loss") + 1, "loss_pct", 100 * totals["loss"] / outstanding)
    totals["wal_years"] = groups["life"].sum() / outstanding
    totals = totals.join(groups[["lines", "lines_left_out", "lines_unpriced"]].sum())
    totals["estimated"] = groups["estimated"].any()
    return in_order(totals.reset_index(), list(positions["scenario"].unique()), by)


def in_order(table: pd.DataFrame, scenarios: Sequence[str], by: Sequence[str]) -> pd.DataFrame:
    """Sort groups by scenario, as those were given, and seniority from the top of a stack down."""

    def key(column: "pd.Series[str]") -> "pd.Series[str] | pd.Series[int]":
        if column.name == "scenario":
            return column.map({name: place for place, name in enumerate(scenarios)})
        return column.map(_rank, na_action="ignore") if column.name == "seniority" else column

    return table.sort_values(["scenario", *keys_of(by)], key=key, kind="stable", ignore_index=True)


def _rank(seniority: str) -> str:
    is_usual = seniority[0] in _RANKS and seniority[1:2] in ("", "-")
    return f"{_RANKS.index(seniority[0]) if is_usual else len(_RANKS)}{seniority}"
