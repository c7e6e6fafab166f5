"""The tables of a book's part of the page."""

from collections.abc import Iterator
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
    label,
    listing,
    loss,
    number,
)
from surveil.report.book.contents import GROUPS, BookResult, marked, rows_of
from surveil.report.book_totals import totals_of
from surveil.report.words import position_name


def positions(book: BookResult) -> Listing:
    """Each line today, worst first."""
    is_mixed = not book.lines["estimated"].all()

    def position(row: Any) -> TableCell:
        applies = {
            "Estimate": row.estimated and is_mixed,  # Otherwise the table's heading says it once.
            "Model price": row.price_source == "model",
            "No price": pd.isna(row.market_value),
            "Assumed margin": row.margin_assumed,
        }
        return TableCell(
            position_name(row), flags=marked(applies), detail="" if pd.isna(row.reason) else row.reason
        )

    fields = [
        Field("Position", position),
        Field("Tests", lambda row: TableCell(row.status, look="status"), "standing"),
        amount("Original face", "face", "wide"),
        figure("Factor", "factor", "{:.4f}", "wide"),
        amount("Current face", "current_face"),
        figure("Price", "price", "{:.3f}", "wide"),
        amount("Market value", "market_value"),
        figure("Coupon", "coupon_pct", "{:.2f}%", "wide"),
        figure("Attaches at", "attach_pct", "{:.2f}%", "wide"),
        dated("Last report", "reported_month", "wide", "%b %Y", "none"),
    ]
    return listing(
        "", fields, book.lines, book.total, _lacks(book.lines_missing or book.total.lines_unpriced)
    )


def splits(book: BookResult) -> Iterator[Listing]:
    """The book by issuer, by vintage and by seniority, with what the worst scenario takes from each group."""
    whole, worst = book.total.current_face, book.worst.scenario

    def share(row: Any) -> TableCell:
        pct = 100 * row.current_face / whole if whole else 0
        return number(pct, "{:.0f}%")._replace(look="held", share_pct=pct)

    for group in GROUPS:
        today = totals_of(book.lines.assign(scenario=""), [group])
        losses = totals_of(book.under(worst), [group]).set_index(group)["loss"]
        fields = [
            label(group.capitalize(), group),
            amount("Current face", "current_face"),
            Field("Share", share),
            amount("Market value", "market_value", "wide"),
            amount(f"Loss under {worst}", "loss"),
        ]
        yield listing("", fields, today.assign(loss=today[group].map(losses)))


def scenario_totals(book: BookResult) -> Listing:
    def scenario(row: Any) -> TableCell:
        flags = _lacks(row.lines_left_out or row.lines_unpriced)
        return TableCell(row.scenario, flags=flags, detail=book.scenarios[row.scenario])

    def against_market(row: Any) -> TableCell:
        # A line with a price but no value in the scenario would count as a fall.
        return number(None if row.lines_unpriced else row.scenario_value - row.market_value, "{:+z,.0f}")

    fields = [
        Field("Scenario", scenario),
        amount("Value", "scenario_value"),
        Field("Against market", against_market, "wide"),
        *loss("Loss"),
        amount("Interest", "interest", "wide"),
        amount("Principal", "principal", "wide"),
        figure("Life, years", "wal_years", "{:.1f}", "wide"),
    ]
    return listing("", fields, book.summary)


def scenario_positions(book: BookResult) -> Iterator[Listing]:
    """Each line under each scenario, a table to a scenario."""
    to_call = figure("To call", "call_yield_pct", "{:z,.2f}%", "wide")
    fields = [
        POSITION,
        amount("Value", "scenario_value"),
        *loss("Loss"),
        figure("Yield", "yield_pct", "{:z,.2f}%", "wide"),
        *([to_call] if book.positions["call_yield_pct"].notna().any() else []),
        figure("DM, bp", "dm_bp", "{:z,.0f}", "wide"),
        figure("Life, years", "wal_years", "{:.1f}", "wide", totalled=True),
    ]
    for totals in rows_of(book.summary):
        flags = _lacks(totals.lines_left_out or totals.lines_unpriced)
        yield listing(totals.scenario, fields, book.under(totals.scenario), totals, flags)


def left_out(book: BookResult) -> Listing:
    return listing(
        "", [POSITION, amount("Original face", "face"), label("Why", "note", "text prose")], book.left_out
    )


def _lacks(lines: int) -> list[str]:
    return marked({"Incomplete": lines})
