"""Reads a table's date columns, with one order of day and month for the whole file."""

from collections.abc import Sequence
from datetime import timedelta

import numpy as np
import pandas as pd

from surveil.core.phrases import Phrase
from surveil.core.units import Days
from surveil.readers.raw.days import excel_day, parse_day
from surveil.readers.raw.faults import Faults
from surveil.readers.raw.options import DateOrder, ReadOptions
from surveil.readers.tables.cells import Distinct, TwoReadings, as_text

_FIRST: dict[DateOrder, str] = {"mdy": "month", "dmy": "day"}
_MONTH_AND_YEAR = r"[1-9](19[89]|20[0-7])[0-9]"
_FIRST_COUNTED = 1970
"""12024 is January 2024, though as a count of days it is 1 December 1932."""


def read_dates(columns: Sequence[Distinct], options: ReadOptions, faults: Faults) -> dict[str, pd.Series]:
    """Convert date, month and quarter columns. A date such as 03/25/2025 settles the order for all."""
    readings = [_readings(_with_octobers(cells, faults)) for cells in columns]
    votes = {order: sum(each.cells.rows_with(each.only(order)) for each in readings) for order in _FIRST}
    if not any(votes.values()):
        votes = {order: _shows_months(readings, order) for order in _FIRST}
    order = options.date_order or max(votes, key=lambda order: votes[order])
    unsure = next((reading for reading in readings if reading.ambiguous.any()), None)
    if unsure and not options.date_order and not votes[order]:
        advice = Phrase("may have its month or its day first; give ", options.either("date_order"))
        unsure.cells.report_first(unsure.ambiguous, advice, faults)
    reason = options.decided_by("date_order")
    wrong_order = Phrase(f"lacks the {_FIRST[order]}-first order of ", reason, "; write YYYY-MM-DD")
    converted = {}
    for reading in readings:
        reading.report_unreadable(order, wrong_order, "is not a date; write YYYY-MM-DD", faults)
        days = reading.under[order].astype("datetime64[us]")
        converted[reading.cells.column.name] = reading.cells.spread(days)
    return converted


def _with_octobers(cells: Distinct, faults: Faults) -> Distinct:
    """Settle 2026.1, which is January, or October once a spreadsheet has taken 2026.10 for a number."""
    text = as_text(cells.values)
    unsure = text.str.fullmatch(r"\d{4}\.1").to_numpy() & ~cells.unread
    if not unsure.any() or text.str.fullmatch(r"\d{4}\.10").any():
        return cells
    if text.str.fullmatch(r"\d{4}\.0[1-9]").any():
        return cells._replace(values=text.where(~unsure, text + "0"))
    # Where months have no leading zero, January is followed by February, and October stands by September or November.
    given = set(text)
    is_january = [
        f"{cell[:4]}.2" in given and not given & {f"{cell[:4]}.9", f"{cell[:4]}.11"} for cell in text
    ]
    unsure &= ~np.array(is_january)
    cells.report(unsure, "may be January, or October that has lost its zero; write YYYY-MM", faults)
    return cells._replace(unread=cells.unread | unsure)


def _shows_months(readings: Sequence[TwoReadings], order: DateOrder) -> int:
    """Return 1 if, in this order, the unclear dates are the first days of three or more different months of the year.

    Loans' dates are written so. In the other order they would all lie in the first days of a January.
    """
    cells = [each.cells.values[each.ambiguous] for each in readings if each.cells.column.kind == "month"]
    days = [parse_day(cell, order) for values in cells for cell in as_text(values)]
    months = {day.month for day in days if day}
    return int(len(months) > 2 and all(day and day.day == 1 for day in days))


def _lost_zeros(text: "pd.Series[str]") -> bool:
    """Whether a column of bare numbers, none of which has to be a count of days, is MMYYYY without leading zeros.

    42005 is April 2005, or the count for 1 January 2015. Counts that stand for months fall on their first or last day.
    """
    cells = text[text != ""]
    if not cells.str.fullmatch(rf"{_MONTH_AND_YEAR}|(0[1-9]|1[0-2])(19|20)[0-9][0-9]").all():
        return False
    days = map(excel_day, cells)
    return not all(
        day and day.year >= _FIRST_COUNTED and 1 in (day.day, (day + timedelta(1)).day) for day in days
    )


def _readings(cells: Distinct) -> TwoReadings:
    """Read each value in both orders, and move it to the first day of its month or quarter if the column asks."""
    text = as_text(cells.values).mask(cells.unread, "")
    # 32026 is a count of days, or 032026 without its zero. Only a neighbour that must be a count says which.
    counted = any(excel_day(cell) for cell in text[~text.str.fullmatch(rf"{_MONTH_AND_YEAR}(\.0+)?")])
    if cells.column.kind == "month":
        # pandas saves a column of numbers with decimals if it has a blank.
        text = text.str.replace(r"^([0-9]{5,8})\.0+$", r"\1", regex=True)
        if not counted and _lost_zeros(text):
            text = text.str.replace(r"^([0-9]{5})$", r"0\1", regex=True)
    under: dict[str, Days] = {}
    for order in _FIRST:
        found = [parse_day(cell, order) or (excel_day(cell) if counted else None) for cell in text]
        days = np.array(found, dtype="datetime64[D]")
        if cells.column.kind != "date":
            days = days.astype("datetime64[M]")
        if cells.column.kind == "quarter":
            days = days - (days.astype(np.int64) % 3).astype("timedelta64[M]")
        under[order] = days
    return TwoReadings(cells, under)
