"""What must be said beside a book's tables."""

from collections.abc import Iterator

import pandas as pd

from surveil.analysis.portfolio.outlook import current_face
from surveil.analysis.surveillance.history import month_as_of, today_of
from surveil.commands.portfolio.marks import MARK_PATHS
from surveil.commands.portfolio.opening import OpenedBook
from surveil.commands.portfolio.sifting import MEANING, MODEL_PRICE
from surveil.commands.shared.scenarios import PRICING_CPR
from surveil.core.notes import Note
from surveil.core.phrases import phrase
from surveil.report.words import count, in_a_row, money


def book_heading(opened: OpenedBook) -> str:
    """Say what the book is, and the day on which it stands."""
    book, as_of = opened.portfolio, opened.settings["as_of"]
    size = f"{count(len(book.held), 'position')} in {count(len(book.starts), 'deal')}"
    if opened.is_at_closing:
        closings = {start.deal.closing_date for start in book.starts.values()}
        return f"{size}, " + ("at closing." if len(closings) == 1 else "each from its own closing.")
    return f"{size}, " + (
        f"on {book.day}." if today_of(as_of) else f"after {month_as_of(as_of):%Y-%m}'s payment."
    )


def holding_notes(opened: OpenedBook) -> Iterator[Note | str]:
    """Say where a line's figures are not what its holder may expect."""
    book = opened.portfolio
    gone = [
        f"{holding.deal} {holding.tranche}"
        for holding in book.held
        if (start := book.starts[holding.deal]).estimated
        and not current_face(start, holding)
        and holding.factor != 0
    ]
    if gone:
        yield (
            f"Estimated to have no balance left, and so counted as nothing: {in_a_row(list(dict.fromkeys(gone)))}. "
            "If you still hold one, give its factor."
        )
    if not all(start.deal.is_funded for start in book.starts.values()):
        yield Note(
            MEANING,
            "A reinsured layer's face is its limit, its interest the premium, and its loss the claims. Nothing was "
            "paid in, so it repays no principal, and its value is only what its price is above or below 100.",
        )


def price_notes(positions: pd.DataFrame) -> Iterator[Note | str]:
    """Say which prices are the model's, which lines have none, and what a scenario's value is."""
    lines = positions[positions["valued"]].drop_duplicates("holding")
    if len(modelled := lines[lines["price_source"] == "model"]):
        text = phrase(
            "MODEL PRICES: {lines} no price, so {value} of the market value is the model's, as {@price()} finds it on "
            "{paths} paths. That is an estimate, not a quote.",
            lines="1 line has" if len(modelled) == 1 else f"{len(modelled)} lines have",
            value=money(modelled["market_value"].sum()),
            paths=MARK_PATHS,
        )
        yield Note(MODEL_PRICE, text)
    for cause in lines["note"].dropna():
        yield f"NOT IN THE VALUES: {cause.rstrip('.')}."
    yield Note(
        MEANING,
        "A loss is write-downs less write-ups over the bond's life, undiscounted. A scenario's value is its cash flows "
        f"at the discount margin that the price gives at {PRICING_CPR} CPR with no defaults.",
    )
