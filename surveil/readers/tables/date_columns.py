"""Reads a table's date columns, with one order of day and month for the whole file."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from surveil.readers.raw.days import excel_day, parse_day
from surveil.readers.raw.faults import Faults
from surveil.readers.raw.options import DateOrder, ReadOptions
from surveil.readers.tables.cells import Distinct, Mask, as_text

_OTHER: dict[DateOrder, DateOrder] = {"mdy": "dmy", "dmy": "mdy"}
_FIRST = {"mdy": "month", "dmy": "day"}
_MONTH_AND_YEAR = r"[1-9](19[89]|20[0-7])[0-9]"

Days = NDArray[np.datetime64]


class _DateReadings(NamedTuple):
    """A column's distinct values under each order; NaT where that gives no date."""

    cells: Distinct
    under: dict[DateOrder, Days]

    def only(self, order: DateOrder) -> Mask:
        return ~np.isnat(self.under[order]) & np.isnat(self.under[_OTHER[order]])

    @property
    def ambiguous(self) -> Mask:
        return (self.under["mdy"] < self.under["dmy"]) | (self.under["mdy"] > self.under["dmy"])


def read_dates(
    columns: Sequence[Distinct], options: ReadOptions, faults: Faults
) -> dict[str, "pd.Series[Any]"]:
    """Convert date, month and quarter columns. A date such as 03/25/2025 settles the order for all."""
    readings = [_readings(cells) for cells in columns]
    votes = {order: sum(x.only(order)[x.cells.codes].sum() for x in readings) for order in _OTHER}
    order = options.date_order or max(votes, key=lambda order: votes[order])
    unsure = next((reading for reading in readings if reading.ambiguous.any()), None)
    if unsure and not options.date_order and not votes[order]:
        line, value = unsure.cells.first(unsure.ambiguous)
        advice = f"give {options.spell('date_order', 'mdy')} or {options.spell('date_order', 'dmy')}"
        faults.add(f"{unsure.cells.header}: {value} may have its month or its day first; {advice}", line)
    source = options.spell("date_order", order) if options.date_order else "the rest of the file"
    converted = {}
    for reading in readings:
        cells, days, other = reading.cells, reading.under[order], reading.only(_OTHER[order])
        cells.report(other, f"lacks the {_FIRST[order]}-first order of {source}; write YYYY-MM-DD", faults)
        cells.report(np.isnat(days) & ~cells.unread & ~other, "is not a date; write YYYY-MM-DD", faults)
        converted[cells.column.name] = cells.spread(days.astype("datetime64[us]"))
    return converted


def _readings(cells: Distinct) -> _DateReadings:
    text = as_text(cells.values).mask(cells.unread, "")
    # 32026 is a count of days, or 032026 without its zero. Only a neighbour that must be a count says which.
    counted = any(excel_day(cell) for cell in text[~text.str.fullmatch(_MONTH_AND_YEAR)])
    under = {}
    for order in _OTHER:
        found = [parse_day(cell, order) or (excel_day(cell) if counted else None) for cell in text]
        days = np.array(found, dtype="datetime64[D]")
        if cells.column.kind != "date":
            days = days.astype("datetime64[M]")
        if cells.column.kind == "quarter":
            days = days - (days.astype(np.int64) % 3).astype("timedelta64[M]")
        under[order] = days
    return _DateReadings(cells, under)
