"""The table of what each of a book's lines has returned since its purchase."""

from collections.abc import Iterator
from functools import cache, partial
from math import nan

import pandas as pd

from surveil.analysis.portfolio.past_cash import class_past
from surveil.analysis.portfolio.returns import (
    LEAST_DAYS,
    Earned,
    UnreportedError,
    earned_by,
    holding_period,
    returns_pct,
)
from surveil.analysis.surveillance.fixings import remark_fixings
from surveil.analysis.surveillance.history import paid_by
from surveil.commands.portfolio.marks import Marks, caution_notes, model_prices
from surveil.commands.portfolio.past import BookPast, incomplete_words, named, total_row
from surveil.commands.portfolio.sifting import MEANING
from surveil.commands.surveillance.positions import Row
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.phrases import phrase
from surveil.core.progress import Progress, reporting
from surveil.report.words import count

_COLUMNS = {
    **dict.fromkeys(("deal", "tranche"), "str"),
    "face": "float",
    "purchase_date": "datetime64[s]",
    **dict.fromkeys(
        ("purchase_price", "purchase_face", "cost", "interest", "principal", "writedown"), "float"
    ),
    "end_date": "datetime64[s]",
    **dict.fromkeys(("current_face", "price", "market_value", "accrued"), "float"),
    **dict.fromkeys(("gain", "total_return_pct", "irr_pct"), "float"),
    "days": "Int64",
    **dict.fromkeys(("status", "cash_source", "assumes"), "str"),
    "estimated_cash": "float",
    "stand_in_coupons": "Int64",
    **dict.fromkeys(("estimated", "valued"), "bool"),
    **dict.fromkeys(("holding", "lines_left_out"), "Int64"),
    "note": "str",
}
_SUMS = (
    "face",
    "purchase_face",
    "cost",
    "interest",
    "principal",
    "writedown",
    "current_face",
    "market_value",
    "accrued",
    "gain",
    "estimated_cash",
)
_WHAT_TO_LOAD = (
    "For months that are not reported, {@load()} the classes' factors, or the pool's balances and losses. Or give "
    "{@estimate}, which fills them in and labels the result."
)


def returns_table(book: BookPast, progress: Progress | None = None) -> pd.DataFrame:
    """Return a row for each line, in the order of the holdings, and then their pooled total."""
    opened = book.opened
    if opened.lines and not any(holding.purchase_date for holding in opened.lines):
        raise InputError(
            "no line has a purchase date; add the column purchase_date, and purchase_price if known"
        )
    deals = reporting(opened.deals, len(opened.deals), progress)
    cautions: list[Note] = []
    found = [each for deal in deals for each in _deal_returns(book, deal, cautions)]
    rows = sorted([*(row for row, _ in found), *book.unread_rows()], key=lambda row: row["holding"])
    measured = [each for _, each in found if isinstance(each, Earned)]
    advice = [phrase(_WHAT_TO_LOAD)] if any(isinstance(each, UnreportedError) for _, each in found) else []
    if not measured:
        raise InputError(*(row["note"] for row in rows), *advice)
    frame = book.table([*rows, total_row(rows, _SUMS) | _rates(measured)], _COLUMNS)
    end = max(earned.figures.end_date for earned in measured)
    heading = f"Return since purchase, to {end}.{incomplete_words(rows, 'measured')}"
    return book.noted(
        frame,
        [heading, *advice, *caution_notes(cautions), *(Note(MEANING, text) for text in _meanings(measured))],
    )


def _deal_returns(
    book: BookPast, name: str, cautions: list[Note]
) -> Iterator[tuple[Row, Earned | InputError]]:
    """Yield the row of each of a deal's lines, with its return or the reason why it has none.

    What makes a model price less sure is added to `cautions`.
    """
    opened, deal, lines = book.opened, book.opened.deals[name].deal, book.lines_of(name)
    bought = [paid_by(deal, holding.purchase_date) for holding in lines if holding.purchase_date]
    months = book.months(name, min(bought, default=deal.maturity_payment))
    day = opened.settlement(name) if name in opened.portfolio.starts else opened.portfolio.day
    past_of = cache(partial(class_past, months))

    @cache
    def marks() -> Marks:
        own = opened.portfolio._replace(held=opened.portfolio.lines_of(name))
        found = model_prices(opened._replace(portfolio=own))
        cautions.extend(found.cautions)
        return found

    def model_price(tranche: str) -> float:
        return marks().prices.get((name, tranche), nan)

    coupons: set[int] = set()
    for holding in lines:
        row, cause = named(holding) | {"purchase_date": holding.purchase_date}, book.cause(holding, months)
        try:
            if book.is_own_fault(holding):
                raise InputError(str(cause))
            past = past_of(holding.tranche)
            period = holding_period(holding, months, past, day, book.estimate)
            earned = earned_by(holding, months, past, period, model_price)
        except InputError as error:
            note = cause or f"{holding.place}{name} {holding.tranche}: {error}"
            yield row | {"status": "not measured", "note": note}, InputError(cause) if cause else error
        else:
            coupons.update(payment for payment in earned.coupons if not months.is_fixed[payment])
            yield row | earned.figures._asdict() | _rates([earned]) | {"valued": True, "note": cause}, earned
    remark_fixings(deal, book.series, sorted(coupons))


def _rates(lines: list[Earned]) -> Row:
    return dict(zip(("total_return_pct", "irr_pct"), returns_pct(lines), strict=True))


def _meanings(measured: list[Earned]) -> Iterator[str]:
    """Say what the figures are, and which of them rest on less than the reader may think."""
    lines = [earned.figures for earned in measured]
    if unpriced := sum(earned.is_cost_assumed for earned in measured):
        yield (
            f"ASSUMED COST: the purchase price of {count(unpriced, 'line')} is not given. A purchase at closing is "
            "taken at par, and a later one at today's price, or at par if there is none, so that its return shows "
            "no move in the market. Add the column purchase_price."
        )
    if short := sum(line.status == "to last report" for line in lines):
        yield phrase(
            "The return of {lines} stops at the last month that is reported, with the face then valued at today's "
            "price. Load the months since, or give {@estimate}.",
            lines=count(short, "line"),
        )
    if not all(earned.is_funded for earned in measured):
        yield (
            "A reinsured layer's gain is its premium less its claims. Nothing was paid in, so it has no rate of "
            "return, but its cash counts in the total's."
        )
    yield (
        "Cost and value include accrued interest, and each coupon is worked out from the balance, index and margin. "
        "The total return is the gain over the cost, with nothing reinvested. The IRR is annual, on actual/365, and "
        f"is not given for under {LEAST_DAYS} days. The total pools every line's cash on its own dates."
    )
