"""A book as the first sheets of a workbook."""

import pandas as pd

from surveil.report.book.contents import GROUPS, BookResult
from surveil.report.book.findings import answers
from surveil.report.book_totals import totals_of


def book_sheets(book: BookResult) -> dict[str, pd.DataFrame]:
    """Return each sheet that the book has, by its title. No title is also that of a run's sheet."""
    said = [("Book", text) for text in (book.title, *book.warnings)]
    said += [(answer.question, finding) for answer in answers(book) for finding in answer.findings]
    tables = {
        "book": pd.DataFrame(said, columns=["subject", "finding"]),
        "book totals": book.summary,
        "positions": book.positions,
        **{f"by {group}": totals_of(book.positions, [group]) for group in GROUPS},
        "cash flows": book.cashflows,
        **{title.lower(): part.table for title, part in book.supplements.items()},
        "left out": book.left_out[["holding", "deal", "tranche", "face", "note"]],
    }
    return {title: table for title, table in tables.items() if table is not None and len(table)}
