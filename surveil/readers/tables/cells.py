"""What the readers of text, number and date columns share.

Each works on a column's distinct values, so a million rows with few values cost little.
"""

from datetime import datetime
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from surveil.readers.raw.faults import Faults, quoted
from surveil.readers.tables.columns import Column
from surveil.readers.tables.layout import Cells

UNSAVED_FORMULA = "=(a formula)"
_NO_VALUE = ("", ".", "na", "n/a", "#n/a", "n.a.", "nan", "nd", "null", "none")
_LISTED_PER_CAUSE = 10

Mask = NDArray[np.bool_]


class Distinct(NamedTuple):
    """A column's distinct values. Row i holds value `codes[i]`."""

    column: Column
    header: str
    lines: "pd.Index[int]"
    codes: NDArray[np.intp]
    values: "pd.Series[Any]"
    blank: Mask
    unread: Mask
    """Values that are blank or already reported."""

    def first(self, marked: Mask) -> tuple[int, str]:
        """Return the first line that holds a marked value, and the value as a message shows it."""
        row = int(np.argmax(marked[self.codes]))
        return int(self.lines[row]), quoted(self.values.iloc[self.codes[row]])

    def report(self, marked: Mask, advice: str, faults: Faults) -> None:
        """Add a fault for each row that holds a marked value."""
        rows = np.flatnonzero(marked[self.codes])
        for row in rows[:_LISTED_PER_CAUSE]:
            code = self.codes[row]
            found = "" if self.blank[code] else f"{quoted(self.values.iloc[code])} "
            faults.add(f"{self.header}: {found}{advice}", self.lines[row])
        faults.unlisted += max(len(rows) - _LISTED_PER_CAUSE, 0)

    def spread(self, converted: Any) -> "pd.Series[Any]":
        """Turn one result for each distinct value into one for each row."""
        return pd.Series(converted.take(self.codes), index=self.lines)


def distinct(cells: Cells, faults: Faults) -> Distinct:
    """Find a column's distinct values, and report blanks where a value is needed."""
    column = cells.column
    codes, uniques = pd.factorize(cells.values, use_na_sentinel=False)
    values = pd.Series(uniques)
    blank, unsaved = values.isna().to_numpy(), np.zeros(len(values), dtype=bool)
    if values.dtype.kind == "f":
        blank = blank | values.isin(pd.to_numeric(pd.Series(column.missing), errors="coerce")).to_numpy()
    else:
        text = as_text(values)
        markers = [code.lower() for code in column.missing] + list(
            _NO_VALUE[: 1 if column.kind == "text" else None]
        )
        blank = blank | text.str.lower().isin(markers).to_numpy()
        unsaved = (text == UNSAVED_FORMULA).to_numpy()
    found = Distinct(column, cells.header, cells.values.index, codes, values, blank, blank | unsaved)
    found.report(unsaved, "has no saved value; open the workbook in Excel and save it again", faults)
    if not column.may_be_blank:
        found.report(blank, "has no value; fill it in, or remove the row", faults)
    return found


def as_text(values: "pd.Series[Any]") -> "pd.Series[str]":
    """Write values as trimmed text, with whole numbers and dates as a spreadsheet shows them."""
    text = values if values.dtype == "str" else values.map(_shown, na_action="ignore").astype("str")
    # ="010" is how exports keep a spreadsheet from dropping leading zeros.
    return text.fillna("").str.strip().str.replace(r'^="(.*)"$', r"\1", regex=True)


def read_texts(cells: Distinct) -> "pd.Series[Any]":
    """Return a text column, with blanks as missing values."""
    return cells.spread(as_text(cells.values).mask(cells.unread).array)


def _shown(value: Any) -> str:
    if isinstance(value, datetime):
        return value.date().isoformat()
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)
