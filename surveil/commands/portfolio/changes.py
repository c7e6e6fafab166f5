"""The table of what the latest month changed for each of a book's lines."""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

import pandas as pd

from surveil.analysis.portfolio.changes import Change, change_of, rank_of
from surveil.analysis.portfolio.past_cash import class_past
from surveil.analysis.portfolio.past_months import PastMonths
from surveil.analysis.surveillance.fixings import remark_fixings
from surveil.analysis.surveillance.history import paid_by
from surveil.analysis.surveillance.reach import Reached, as_of_payment
from surveil.analysis.surveillance.standing import (
    Standing,
    changes_in_words,
    months_leading_to,
    months_rolled,
    standings,
)
from surveil.commands.portfolio.past import BookPast, incomplete_words, named, total_row
from surveil.commands.surveillance.positions import Row
from surveil.core.errors import InputError
from surveil.core.folding import name_deals, name_or_count
from surveil.core.phrases import phrase
from surveil.core.progress import Progress, reporting
from surveil.terms.deal.reported import month_of
from surveil.terms.deal.rules import TEST_NAMES

_DOLLARS = ("opening_face", "interest", "principal", "writedown", "released", "current_face")
_TEST_PARTS = {"status": "str", "headroom": "float", "change": "float"}
_COLUMNS = {
    **dict.fromkeys(("deal", "tranche"), "str"),
    **dict.fromkeys(("previous_month", "month"), "datetime64[s]"),
    **dict.fromkeys(("face", "previous_factor", "factor", *_DOLLARS), "float"),
    **dict.fromkeys(
        ("previous_attach_pct", "attach_pct", "previous_delinquency_pct", "delinquency_pct"), "float"
    ),
    **{f"{test}_{part}": kind for test in TEST_NAMES for part, kind in _TEST_PARTS.items()},
    **dict.fromkeys(("changed", "cash_source"), "str"),
    **dict.fromkeys(("delinquency_is_floor", "previous_estimated", "estimated", "valued"), "bool"),
    **dict.fromkeys(("holding", "lines_left_out"), "Int64"),
    "note": "str",
}


class _Ranked(NamedTuple):
    rank: tuple[float, ...]
    row: Row


def changes_table(book: BookPast, progress: Progress | None = None) -> pd.DataFrame:
    """Return a row for each line, worst first, then those that the book cannot value, and then the total."""
    deals = book.opened.deals
    ranked = [each for deal in reporting(deals, len(deals), progress) for each in _deal_changes(book, deal)]
    rows = [*(row for _, row in sorted(ranked, key=lambda each: each.rank)), *book.unread_rows()]
    if not any("current_face" in row for row in rows):
        raise InputError(*dict.fromkeys(row["note"] for row in rows))
    total = [total_row(rows, ("face", *_DOLLARS))] if any(row.get("valued") for row in rows) else []
    frame = book.table([*rows, *total], _COLUMNS)
    heading = f"What the latest month changed, worst first.{incomplete_words(rows, 'compared')}"
    return book.noted(frame, [heading, *_month_notes(book, frame)])


def _deal_changes(book: BookPast, name: str) -> Iterator[_Ranked]:
    """Compare a deal's latest report with the month before. With none, or if asked, compare its estimate of today."""
    lines, months = book.lines_of(name), book.months(name)
    deal, ending, reached = months.deal, months.ending, book.reached.get(name)
    payment, tests, on_deal = months.last, dict[str, Standing](), ""
    if ending:
        on_deal = f"deal {ending.how} in {month_of(deal, payment):%Y-%m}"
        if month_of(deal, payment + 1).replace(day=deal.first_payment_date.day) <= book.opened.portfolio.day:
            nothing = dict.fromkeys((*_DOLLARS, "previous_factor", "factor"), 0.0) | {"estimated": False}
            yield from (
                _Ranked((1,), named(each) | nothing | {"changed": on_deal, "valued": True}) for each in lines
            )
            return
    elif reached:
        reported = reached.reported.state.payments_made
        payment = reported if reported and not book.estimate else reached.start.state.payments_made
        tests, on_deal = _standing(reached, months, payment)
    for holding in lines:
        cause, lead = book.cause(holding, months), f"{holding.place}{name} {holding.tranche}: "
        try:
            if book.is_own_fault(holding) or not (reached or ending):
                raise InputError(str(cause))
            change = change_of(holding, months, class_past(months, holding.tranche), payment, book.estimate)
        except InputError as error:
            yield _Ranked((inf,), named(holding) | {"note": cause or f"{lead}{error}"})
            continue
        if not change.is_compared:
            cause = f"{lead}its balance is not reported for {month_of(deal, payment - 1):%Y-%m}"
        elif change.receipts.interest and not months.is_fixed[payment]:
            remark_fixings(deal, book.series, [payment])
        words = "; ".join(filter(None, [*change.words, on_deal]))
        row = named(holding) | _cells(change, months, payment, tests) | {"changed": words, "note": cause}
        yield _Ranked(rank_of(change, tests), row)


def _standing(reached: Reached, months: PastMonths, payment: int) -> tuple[dict[str, Standing], str]:
    """Return a deal's tests and its month in words, as `watch` gives them, after its last report or after its roll."""
    start = reached.reported
    made = start.state.payments_made
    past = months_leading_to(start, months.reports, as_of_payment(start.deal, made), estimate=True)
    if payment > made:
        start, past = reached.start, months_rolled(reached, past)
    return standings(start, past), changes_in_words(past) if payment else ""


def _cells(change: Change, months: PastMonths, payment: int, tests: dict[str, Standing]) -> Row:
    row = change.receipts._asdict() | {
        "month": month_of(months.deal, payment) if payment else None,
        "previous_month": month_of(months.deal, payment - 1) if payment > 1 else None,
        "current_face": change.after.face,
        "cash_source": change.cash_source,
        "delinquency_is_floor": bool(months.is_floor[payment]),
        "valued": change.is_compared,
    }
    for name in ("factor", "attach_pct", "delinquency_pct", "estimated"):
        row |= {f"previous_{name}": getattr(change.before, name), name: getattr(change.after, name)}
    return row | {f"{test}_{part}": getattr(tests[test], part) for test in tests for part in _TEST_PARTS}


def _month_notes(book: BookPast, frame: pd.DataFrame) -> Iterator[str]:
    """Say which months are compared, where that is not the same latest one for all."""
    dated = frame[frame["month"].notna()].drop_duplicates("deal")
    deals, day = list(dated["deal"]), book.opened.portfolio.day
    by_month = [
        f"{month:%Y-%m} for {name_or_count(list(own), deals)[0]}"
        for month, own in dated.groupby("month")["deal"]
    ]
    if len(by_month) > 1:
        yield f"The deals' latest months differ, and the total adds them as they are: {'; '.join(by_month)}."
    terms = {name: book.opened.deals[name].deal for name in deals if name in book.opened.standing}
    shown = dict(zip(deals, dated["month"].dt.date, strict=True))
    if behind := [name for name, deal in terms.items() if shown[name] < month_of(deal, paid_by(deal, day))]:
        yield phrase(
            "Later payments are not reported for {deals}. Load them, or give {@estimate} to compare an estimate of the "
            "latest.",
            deals=name_or_count(behind, deals)[0],
        )
    if (frame["current_face"].notna() & ~frame["valued"]).any():
        yield phrase("To compare a month, {@load()} the one before it too.")
    if floored := list(dated.loc[dated["delinquency_is_floor"], "deal"]):
        yield (
            f"For {name_deals(floored, deals)}, delinquency counts only the loans 60 or more days late, so it and its "
            "test may be worse than they show."
        )
