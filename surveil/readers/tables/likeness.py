"""Compares one row of a table with others, before the cells have their types, to see whether it is of their kind."""

import re
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from surveil.core.units import Bools, Floats, Ints
from surveil.readers.raw.amounts import PLAIN_DECIMAL, parse_amount
from surveil.readers.raw.faults import Faults
from surveil.readers.tables.cells import as_text, distinct
from surveil.readers.tables.columns import DATE_KINDS
from surveil.readers.tables.labels import wording_of
from surveil.readers.tables.layout import Cells

_CODE_LETTERS = 3
_SAMPLE = 1000


class RawColumn:
    """A column's cells as text, and as numbers where they can be read so. Rows are counted from 0."""

    def __init__(self, cells: Cells) -> None:
        self._cells = cells
        self.is_text = cells.column.kind == "text"
        self.is_money = cells.column.kind == "money"
        self.is_figure = cells.column.kind not in ("text", *DATE_KINDS)

    @cached_property
    def _distinct(self) -> tuple[Ints, "pd.Series[str]"]:
        found = distinct(self._cells, Faults(""))  # The faults are found again when the cells are typed.
        return found.codes, as_text(found.values).mask(found.unread, "")

    @cached_property
    def texts(self) -> np.ndarray:
        codes, values = self._distinct
        return np.asarray(values.to_numpy(object)[codes])

    @cached_property
    def filled(self) -> Bools:
        codes, values = self._distinct
        return np.asarray((values != "").to_numpy()[codes])

    @cached_property
    def numbers(self) -> Floats:
        """With whichever decimal mark reads more of the cells, and NaN for the rest."""
        codes, values = self._distinct
        plain = values.str.fullmatch(PLAIN_DECIMAL).to_numpy()
        point = np.full(len(values), np.nan)
        point[plain] = values[plain].astype("float64[pyarrow]")
        point[~plain] = [(parse_amount(text) or [np.nan])[0] for text in values[~plain].tolist()]
        if values[np.isnan(point)].str.contains(r"\d[.,]\d").any():
            comma = np.array([(parse_amount(text, "comma") or [np.nan])[0] for text in values.tolist()])
            point = min(point, comma, key=lambda numbers: np.isnan(numbers).sum())
        return point[codes]

    @cached_property
    def repeats(self) -> Ints:
        """How many rows have each row's value."""
        codes, _ = self._distinct
        return np.bincount(codes)[codes]

    @cached_property
    def is_key(self) -> bool:
        """Whether most rows have a value of their own, as with loan numbers or months."""
        return bool(2 * (self.filled & (self.repeats == 1)).sum() >= self.filled.sum() > 0)

    @cached_property
    def mostly_filled(self) -> bool:
        return bool(self.filled.mean() >= 0.5)

    @cached_property
    def _usual(self) -> tuple[bool, float]:
        """Whether most cells have a digit in them, and their median length. Labels of totals do not count."""
        codes, values = self._distinct
        texts = values.take(codes[self.filled][:_SAMPLE])
        texts = texts[[wording_of(text) is None for text in texts]]
        return bool(texts.str.contains(r"\d").mean() >= 0.5), float(texts.str.len().median())

    @cached_property
    def nameless(self) -> Bools:
        """Mark the blanks in a column of names, and the cells without a digit if most have one."""
        if self.is_figure or not self.is_key:
            return np.zeros_like(self.filled)
        codes, values = self._distinct
        return np.asarray(~values.str.contains(r"\d").to_numpy()[codes] if self._usual[0] else ~self.filled)

    def is_odd(self, row: int) -> bool:
        """Whether a cell holds words where the others hold numbers, dates or short codes."""
        text = self.texts[row]
        if not text or self.is_figure:
            return bool(text) and bool(np.isnan(self.numbers[row]))
        has_digits, length = self._usual
        is_words = wording_of(text) is not None or not any(map(str.isdigit, text))
        return is_words and (has_digits or (length <= _CODE_LETTERS and len(text) > length and len(text) > 2))

    def is_count(self, row: int, run: Ints | None) -> bool:
        """Whether a cell among names counts the rows, as a pivot table's does."""
        text = self.texts[row]
        if not (text.isdecimal() and len(text) < 8 and (self.repeats[row] > 1 or len(text) < self._usual[1])):
            return False
        return bool(int(text) < len(self.texts) if run is None else int(text) == len(run))

    def sums_up(self, row: int, run: Ints, weights: Floats) -> bool:
        """Whether a figure is, to the digits shown, the sum, count, mean or last of the run's figures."""
        known = run[~np.isnan(self.numbers[run])]
        if not len(known):
            return bool(self.numbers[row] == 0)
        values, weight = self.numbers[known], np.nan_to_num(weights[known])
        figures = [values.sum(), len(known), values.mean()]
        if weight.sum():
            figures.append(values @ weight / weight.sum())
        if self.is_money:  # A year's row has the sums of its flows, and its last balance.
            figures += [values[0], values[-1]]
        figure = float(self.numbers[row])
        decimals = len(f"{figure:.6f}".rstrip("0").partition(".")[2])
        # A rate of 5 is not the mean 5.4 rounded, though a score of 712 may be 712.4.
        tolerance = min(0.51 * 10.0**-decimals, 0.012 * abs(figure)) + 1e-9 * abs(figure)
        return bool(np.any(np.abs(np.array(figures) - figure) <= tolerance))


class Differences(NamedTuple):
    """How a row differs from others."""

    named: bool | None
    """True if it has a name or date of its own, False if it lacks the one that they have, and otherwise None."""
    in_text: int
    in_figures: int
    """The cells of each sort that are blank or odd where theirs are not."""
    name_is_unusual: bool = False
    """Whether its own name has another form than theirs, as `Pool 1` has among loan numbers."""

    @property
    def signs(self) -> int:
        return self.in_text + self.in_figures


def differences(columns: list[RawColumn], row: int, run: Ints | None = None) -> Differences:
    """Compare a row with a run of rows, or with the whole table. The first column that can tell says if it is named."""
    named, in_text, in_figures, is_unusual = None, 0, 0, False
    for column in columns:
        text = column.texts[row]
        is_expected = column.mostly_filled if run is None else column.filled[run].all()
        differs = column.is_odd(row) if text else bool(is_expected)
        if column.is_figure:
            in_figures += differs
            continue
        is_count = column.is_count(row, run)
        in_text += differs or (is_count and column.is_key)
        if named is None and differs and column.is_key:
            named = False
        elif named is None and text and not (differs or is_count or wording_of(text)):
            is_own = column.repeats[row] == 1 if run is None else text not in column.texts[run]
            if is_own and (any(map(str.isdigit, text)) or (column is columns[0] and column.is_key)):
                if run is None:  # Nothing more is asked of a named row, and there may be many.
                    return Differences(True, 0, 0)
                named, is_unusual = True, _is_unusual(text, column.texts[run[:_SAMPLE]].tolist())
    return Differences(named, in_text, in_figures, is_unusual)


def _is_unusual(name: str, others: list[str]) -> bool:
    def form(text: str) -> str:
        return re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", text))

    return form(name) not in set(map(form, others)) or len(name) > max(map(len, others)) + 1
