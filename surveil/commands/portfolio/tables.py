"""A projected book's tables, each with its notes."""

from collections.abc import Sequence
from typing import Literal

import pandas as pd

from surveil.analysis.portfolio.groups import Grouping
from surveil.commands.portfolio.book_notes import book_heading, holding_notes, price_notes
from surveil.commands.portfolio.cash_flows import cash_flows_table, lines_left_out
from surveil.commands.portfolio.marks import caution_notes, model_prices
from surveil.commands.portfolio.opening import OpenedBook, left_out_notes, left_out_words
from surveil.commands.portfolio.positions import positions_table
from surveil.commands.portfolio.projected import ProjectedBook, pricing_case
from surveil.commands.portfolio.sifting import gravest_first
from surveil.commands.shared.margins import margin_note, with_margin_warning, with_note_first
from surveil.commands.shared.notes import assumed_notes, basis_note, noted
from surveil.core.notes import Note
from surveil.core.progress import Progress
from surveil.report.book_totals import totals_of


def scenario_table(
    opened: OpenedBook,
    projected: ProjectedBook,
    table: Literal["positions", "summary", "cashflows"],
    by: Sequence[Grouping] = (),
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Return one table. Whoever wants both the positions and a summary can make the second with `totals_of`."""
    book = opened.portfolio
    own: list[Note | str] = []
    if table == "cashflows":
        frame = cash_flows_table(opened, projected, by)
    else:
        marks = model_prices(opened, progress)
        frame = positions_table(opened, projected, pricing_case(opened, projected), marks)
        own = [*price_notes(frame), *caution_notes(marks.cautions)]
        frame = totals_of(frame, by) if table == "summary" else frame
    missing = max(lines_left_out(opened, projected).values())
    heading = f"{book_heading(opened)} {basis_note(projected.basis)}{left_out_words(missing)}"
    notes: list[Note | str] = [
        heading,
        *left_out_notes(book),
        *book.notes,
        *holding_notes(opened),
        *own,
        *projected.notes,
    ]
    frame = noted(
        frame, [*gravest_first(notes), *assumed_notes([opened.deals[name] for name in book.starts])]
    )
    if table == "positions":
        return with_margin_warning(frame, [stored.deal for stored in opened.deals.values()])
    return with_note_first(
        frame, margin_note([(book.starts[each.deal].deal, [each.tranche]) for each in book.held])
    )
