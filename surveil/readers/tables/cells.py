"""What the readers of text, number and date columns share.

Each works on a column's distinct values, so a million rows with few values cost little.
"""

from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from surveil.core.phrases import Phrase
from surveil.core.units import Bools
from surveil.readers.raw.amounts import is_dash
from surveil.readers.raw.faults import Faults, quoted
from surveil.readers.tables.columns import Column
from surveil.readers.tables.layout import Cells

UNSAVED_FORMULA = "=(a formula)"
NO_VALUE = ("", ".", "na", "n/a", "#n/a", "n.a.", "nan", "nd", "null", "none")
_LISTED_PER_CAUSE = 10


class Distinct(NamedTuple):
    """A column's distinct values. Row i holds `values[codes[i]]`, and a mask has an entry for each value."""

    column: Column
    header: str
    lines: "pd.Index[int]"
    codes: NDArray[np.intp]
    values: pd.Series
    blank: Bools
    unread: Bools
    """Values that are blank or already reported."""

    def rows_with(self, marked: Bools) -> int:
        """Return the number of rows that hold a marked value."""
        return int(marked[self.codes].sum())

    def report_first(self, marked: Bools, advice: str, faults: Faults) -> None:
        """Add one fault, at the first row that holds a marked value."""
        self.report_at(int(np.argmax(marked[self.codes])), advice, faults)

    def report_at(self, row: int, advice: str, faults: Faults) -> None:
        """Add one fault of the whole column, at the row with this position."""
        faults.add(*self._fault(row, advice))

    def report_row(self, row: int, advice: str, faults: Faults) -> None:
        """Add a fault that is the row's own."""
        faults.add_row(*self._fault(row, advice), column=self.column.name)

    def report(self, marked: Bools, advice: str, faults: Faults) -> None:
        """Add a fault for each row that holds a marked value."""
        rows = np.flatnonzero(marked[self.codes])
        listed = rows[:_LISTED_PER_CAUSE] if faults.set_aside is None else rows
        for row in listed:
            self.report_row(row, advice, faults)
        faults.unlisted += len(rows) - len(listed)

    def spread(self, converted: Any) -> pd.Series:
        """Turn one result for each distinct value into one for each row."""
        return pd.Series(converted.take(self.codes), index=self.lines)

    def _fault(self, row: int, advice: str) -> tuple[str, int]:
        code = self.codes[row]
        found = "" if self.blank[code] else f"{quoted(self.values.iloc[code])} "
        return Phrase(f"{self.header}: {found}", advice), self.lines[row]


@dataclass(frozen=True)
class TwoReadings:
    """A column's distinct values under each of two conventions, with NaN or NaT where one gives no value.

    The conventions are the two decimal marks, or the two orders of day and month.
    """

    cells: Distinct
    under: dict[str, NDArray[Any]]

    def only(self, convention: str) -> Bools:
        """Mark the values that can be read in this way and not in the other. They are evidence for it."""
        (other,) = self.under.keys() - {convention}
        return ~pd.isna(self.under[convention]) & pd.isna(self.under[other])

    @property
    def ambiguous(self) -> Bools:
        """Mark the values that can be read in both ways, with different results."""
        one, other = self.under.values()
        return (one < other) | (one > other)

    def report_unreadable(self, convention: str, if_other: str, if_neither: str, faults: Faults) -> None:
        """Report the values that `convention` cannot read, with advice that depends on whether the other can."""
        failed = pd.isna(self.under[convention]) & ~self.cells.unread
        (other,) = self.under.keys() - {convention}
        self.cells.report(self.only(other), if_other, faults)
        self.cells.report(failed & ~self.only(other), if_neither, faults)


def distinct(cells: Cells, faults: Faults) -> Distinct:
    """Find a column's distinct values, and report blanks where a value is needed."""
    column = cells.column
    codes, uniques = pd.factorize(cells.values, use_na_sentinel=False)
    values = pd.Series(uniques)
    if values.dtype.kind == "f":
        is_marker = values.isin(pd.to_numeric(pd.Series(column.missing), errors="coerce"))
        unsaved = np.zeros(len(values), dtype=bool)
    else:
        text = as_text(values)
        markers = ("",) if column.kind == "text" else NO_VALUE  # NA may be a name.
        is_marker = text.str.lower().isin([*markers, *map(str.lower, column.missing)])
        if column.kind != "text" and column.dash_value not in (None, 0):
            is_marker |= dashes(text)
        unsaved = (text == UNSAVED_FORMULA).to_numpy()
    blank = (values.isna() | is_marker).to_numpy()
    found = Distinct(column, cells.header, cells.values.index, codes, values, blank, blank | unsaved)
    found.report(unsaved, "has no saved value; open the workbook in Excel and save it again", faults)
    if not column.may_be_blank:
        found.report(blank, "has no value; fill it in, or remove the row", faults)
    return found


def as_text(values: pd.Series) -> "pd.Series[str]":
    """Write values as trimmed text, with whole numbers and dates as a spreadsheet shows them."""
    text = values if values.dtype == "str" else values.map(shown, na_action="ignore").astype("str")
    # ="010" is how exports keep a spreadsheet from dropping leading zeros.
    return text.fillna("").str.strip().str.replace(r'^="(.*)"$', r"\1", regex=True)


def dashes(text: "pd.Series[str]") -> Bools:
    """Mark the cells that hold only a dash."""
    candidates = text[(text != "") & ~text.str.contains(r"\w")].unique()
    return text.isin(list(filter(is_dash, candidates))).to_numpy()


def read_texts(cells: Distinct) -> pd.Series:
    """Return a text column, with blanks as missing values."""
    return cells.spread(as_text(cells.values).mask(cells.unread).array)


def shown(value: Any) -> str:
    """Write one value as a spreadsheet shows it."""
    if isinstance(value, datetime):
        return value.date().isoformat()
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)
