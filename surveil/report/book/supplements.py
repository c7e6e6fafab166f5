"""The tables that only some books have: tail risk, returns since purchase, and the latest month's changes."""

from typing import Any

import pandas as pd

from surveil.report.book.cells import (
    POSITION,
    Field,
    Listing,
    TableCell,
    amount,
    dated,
    figure,
    listing,
    number,
)
from surveil.report.book.contents import Supplement, marked
from surveil.report.words import position_name


def risk(part: Supplement) -> Listing:
    """Each line's part in the tail, largest first."""
    whole = part.total.expected_shortfall

    def share(row: Any) -> TableCell:
        pct = 100 * row.shortfall_contribution / whole if whole > 0 else None
        return number(pct, "{:z.0f}%")._replace(look="lost" if pct else "", share_pct=pct)

    fields = [
        POSITION,
        amount("Current face", "current_face", "wide"),
        _with_error("Chance of a loss", "loss_probability_pct", "loss_probability_se_pct", "{:.1f}%", "wide"),
        _with_error("Expected loss", "expected_loss", "expected_loss_se"),
        _with_error("Value at risk", "value_at_risk", "value_at_risk_se", look="wide"),
        _with_error("Expected shortfall", "expected_shortfall", "expected_shortfall_se", look="wide"),
        _with_error("Contribution to the book's", "shortfall_contribution", "shortfall_contribution_se"),
        Field("Share", share, totalled=True),
    ]
    lines = part.lines
    return listing("", fields, lines[lines["lines_left_out"] == 0], part.total, part.flags, "Whole book")


def returns(part: Supplement) -> Listing:
    def position(row: Any) -> TableCell:
        words = [row.status, f"cash: {row.cash_source}", row.assumes]
        return _line(row, "; ".join(text for text in words if pd.notna(text) and text))

    fields = [
        Field("Position", position),
        dated("Bought", "purchase_date", "wide"),
        figure("At", "purchase_price", "{:.3f}", "wide"),
        amount("Cost", "cost", "wide"),
        amount("Interest", "interest", "wide"),
        amount("Principal", "principal", "wide"),
        Field(
            "Value with accrued", lambda row: number(row.market_value + row.accrued, "{:z,.0f}"), "wide", True
        ),
        amount("Gain", "gain"),
        figure("Return", "total_return_pct", "{:z,.2f}%", totalled=True),
        figure("A year", "irr_pct", "{:z,.2f}%", totalled=True),
    ]
    measured_first = part.lines.sort_values("valued", ascending=False, kind="stable")
    return listing("", fields, measured_first, part.total, part.flags)


def changes(part: Supplement) -> Listing:
    def move(heading: str, column: str) -> Field:
        def cell(row: Any) -> TableCell:
            now, before = getattr(row, column), getattr(row, f"previous_{column}")
            return number(now, "{:.2f}%")._replace(
                aside="" if pd.isna(now - before) else f"{now - before:+z.2f}"
            )

        return Field(heading, cell, "wide")

    fields = [
        Field("Position", lambda row: _line(row, row.changed)),
        dated("Month", "month", "wide", "%b %Y"),
        amount("Face before", "opening_face", "wide"),
        amount("Principal", "principal"),
        amount("Written down", "writedown"),
        amount("Face after", "current_face", "wide"),
        amount("Interest", "interest"),
        move("Attaches at", "attach_pct"),
        move("Delinquency", "delinquency_pct"),
    ]
    return listing("", fields, part.lines, part.total, part.flags)


def _line(row: Any, detail: str) -> TableCell:
    """Name a line, with what it rests on or why it has no figures."""
    flags = marked({"Left out": not row.valued, "Estimate": row.estimated})
    return TableCell(position_name(row), flags=flags, detail=detail if row.valued else row.note)


def _with_error(heading: str, column: str, error: str, pattern: str = "{:z,.0f}", look: str = "") -> Field:
    def cell(row: Any) -> TableCell:
        size = getattr(row, error)
        return number(getattr(row, column), pattern)._replace(
            aside=f"±{pattern.format(size)}" if size > 0 else ""
        )

    return Field(heading, cell, look, totalled=True)
