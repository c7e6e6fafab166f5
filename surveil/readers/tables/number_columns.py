"""Reads a table's numeric columns, with one decimal mark for the whole file."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import nan

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from surveil.core.phrases import Phrase
from surveil.core.prices import parse_thirty_seconds, price_advice
from surveil.core.units import Bools, Floats
from surveil.readers.raw.amounts import PLAIN_DECIMAL, Amount, is_dash, parse_amount
from surveil.readers.raw.faults import Faults
from surveil.readers.raw.options import DecimalMark, ReadOptions
from surveil.readers.raw.rates import UnclearUnit, settle_unit
from surveil.readers.tables.cells import Distinct, TwoReadings, as_text, dashes
from surveil.readers.tables.columns import Column
from surveil.readers.tables.layout import PERCENT_HEADER

_THOUSANDS = r"-?[1-9][0-9]{0,2}\.[0-9]{3}"
_MARKS: tuple[DecimalMark, ...] = ("point", "comma")
_PLAINLY_PERCENT = 2
"""A factor a little above 1 is likelier to be a slip than to be percent."""
_LARGEST_INTEGER = 2.0**53
# What a spreadsheet makes of a price in 32nds: 12-16 becomes 16-Dec, 99-12 becomes Dec-99, and 99:16 a time.
_DATE_OR_TIME = re.compile(
    r"\d+[-/]\d+[-/]\d+( [\d:]+)?|\d+-[a-z]{3}(-\d+)?|[a-z]{3}-\d+|(\d+ days?,? )?\d+:\d\d:\d\d( [ap]m)?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class _NumberReadings(TwoReadings):
    """A column's distinct values under each decimal mark, and the `%` or `$` that each was written with."""

    units: NDArray[np.str_]

    @property
    def pointed(self) -> Bools:
        """Mark the ambiguous values that are written 1.234, not 1,234."""
        return np.asarray(np.abs(self.under["point"]) < np.abs(self.under["comma"]))

    def allows(self, mark: DecimalMark) -> bool:
        """Whether the ambiguous values, read with this mark, have the column's range and no decimals too many."""
        column, numbers = self.cells.column, self.under[mark][self.ambiguous]
        decimals = {"integer": 0, "money": 2}.get(column.kind, 3)
        in_range = (numbers >= column.low) & (numbers <= column.high)
        return bool(np.all(in_range & (numbers.round(decimals) == numbers)))


def read_numbers(
    columns: Sequence[Distinct],
    delimiter: str | None,
    options: ReadOptions,
    faults: Faults,
    dates: pd.Series | None = None,
) -> dict[str, pd.Series]:
    """Convert number, integer, money and percent columns, and check their bounds.

    The decimal mark is the option's, else the one that the values show, else the one that they make likely.
    `dates` are those of the rows, if the table has any.
    """
    readings = [_readings(_without_unclear_dashes(cells, faults)) for cells in columns]
    readings = [_without_spoilt_prices(reading, faults) for reading in readings]
    unsure = [reading for reading in readings if reading.ambiguous.any()]
    mark = options.decimal or _shown_mark(readings, delimiter) or _likely_mark(unsure, delimiter)
    if mark is None:
        advice = Phrase("may hold a decimal mark or a thousands mark; give ", options.either("decimal"))
        unsure[0].cells.report_first(unsure[0].ambiguous, advice, faults)
        return {}
    return {
        reading.cells.column.name: _convert(reading, mark, options, faults, dates) for reading in readings
    }


def _without_unclear_dashes(cells: Distinct, faults: Faults) -> Distinct:
    if cells.column.dash_value is not None or cells.values.dtype.kind == "f":
        return cells
    unclear = dashes(as_text(cells.values)) & ~cells.unread
    cells.report(unclear, "may mean zero or no value; write 0, or leave the cell empty", faults)
    return cells._replace(unread=cells.unread | unclear)


def _without_spoilt_prices(reading: _NumberReadings, faults: Faults) -> _NumberReadings:
    """Report the cells of a price column that neither decimal mark can read, each with its likely cause."""
    cells = reading.cells
    if cells.column.kind != "price":
        return reading
    spoilt = np.isnan(reading.under["point"]) & np.isnan(reading.under["comma"]) & ~cells.unread
    as_date = (
        "is a date or a time, as a spreadsheet makes of 32nds; format the column as text and type it again"
    )
    advice = as_text(cells.values).map(
        lambda text: as_date if _DATE_OR_TIME.fullmatch(text) else price_advice(text)
    )
    for cause in advice[spoilt].unique():
        cells.report(spoilt & (advice == cause).to_numpy(), cause, faults)
    return replace(reading, cells=cells._replace(unread=cells.unread | spoilt))


def _readings(cells: Distinct) -> _NumberReadings:
    """Read each value with both marks. One that is stored as a number, and not as text, is the same with both."""
    values, pending = cells.values, ~cells.unread
    point, comma = np.full((2, len(values)), nan)
    found = _NumberReadings(cells, {"point": point, "comma": comma}, units=np.full(len(values), ""))
    if values.dtype.kind == "f":
        finite = pending & np.isfinite(values.to_numpy())
        point[finite] = comma[finite] = values[finite]
        return found
    text = as_text(values)
    if values.dtype == "str":  # Most cells are plain decimals, which are converted all at once.
        plain = pending & (text.str.fullmatch(PLAIN_DECIMAL) & ~text.str.fullmatch(_THOUSANDS)).to_numpy()
        point[plain] = text[plain].astype("float64[pyarrow]")
        comma[:] = np.where(text.str.contains(".", regex=False), nan, point)
        pending &= ~plain
    rest = zip(np.flatnonzero(pending), values[pending].tolist(), text[pending].tolist(), strict=True)
    for code, value, written in rest:
        for mark in _MARKS:
            if amount := _amount(value, written, mark, cells.column):
                found.under[mark][code], found.units[code] = amount
    return found


def _amount(value: object, written: str, mark: DecimalMark, column: Column) -> Amount | None:
    stored = Amount(value) if isinstance(value, int | float) else value
    if isinstance(stored, Amount):
        return stored if abs(stored.value) < 1e300 else None
    if is_dash(written):
        return Amount(0.0)
    if column.kind == "price" and (quote := parse_thirty_seconds(written)) is not None:
        return Amount(quote, "%")
    return parse_amount(written, mark)


def _shown_mark(readings: Sequence[_NumberReadings], delimiter: str | None) -> DecimalMark | None:
    """Return the mark of most of the values that can be read in only one way, such as 1.5 or 1.234,5."""
    votes = {mark: sum(each.cells.rows_with(each.only(mark)) for each in readings) for mark in _MARKS}
    if delimiter == ",":  # Between commas, 1.234 is as good a sign of the point as 1.5.
        votes["point"] += sum(each.cells.rows_with(each.pointed) for each in readings)
    return max(votes, key=lambda mark: votes[mark]) if any(votes.values()) else None


def _likely_mark(unsure: Sequence[_NumberReadings], delimiter: str | None) -> DecimalMark | None:
    """Settle values such as 1.234 by the separator, or by the one reading that their columns allow."""
    # Money has no third decimal, so 250,000 is thousands unless semicolons hint at a European file.
    with_commas = [each.cells.column for each in unsure if (each.ambiguous & ~each.pointed).any()]
    commas_are_money = all(column.kind == "money" for column in with_commas)
    has_points = any(each.pointed.any() for each in unsure)
    if commas_are_money and delimiter != ";" and (delimiter == "|" or not has_points):
        return "point"
    allowed = [mark for mark in _MARKS if all(each.allows(mark) for each in unsure)]
    if not unsure or not allowed:
        return "point"
    return allowed[0] if len(allowed) == 1 and (allowed[0], delimiter) != ("comma", ",") else None


def _convert(
    reading: _NumberReadings, mark: DecimalMark, options: ReadOptions, faults: Faults, dates: pd.Series | None
) -> pd.Series:
    """Return a column's numbers by row, and report those of the wrong form, unit or size."""
    cells, column = reading.cells, reading.cells.column
    reason = options.decided_by("decimal")
    wrong_mark = Phrase(f"does not have the decimal {mark} of ", reason, "; write all numbers one way")
    reading.report_unreadable(mark, wrong_mark, "is not a number; write one, such as 12.5", faults)
    sign = "$" if column.kind in ("percent", "factor") else "%"
    wrong_sign = (reading.units == sign) & (column.kind != "price")
    cells.report(wrong_sign, f"cannot have a {sign} sign in this column; check the column", faults)
    numbers = np.where(wrong_sign, nan, reading.under[mark])
    if column.kind in ("percent", "price"):
        numbers = _in_percent(numbers, reading, options, faults, dates)
    elif column.kind == "factor":
        numbers = _as_fractions(numbers, reading, options, faults)
    outside = (numbers < column.low) | (numbers > column.high)
    cells.report(outside, f"is out of range; {column.plausible.advice()}", faults)
    if column.kind != "integer":
        return cells.spread(numbers)
    broken = (numbers % 1 > 0) | (np.abs(numbers) >= _LARGEST_INTEGER)
    cells.report(broken, "is not a whole number of at most 15 digits; correct it", faults)
    numbers[broken] = nan
    whole = cells.spread(numbers).astype("Int64")
    return whole if column.may_be_blank or whole.hasnans else whole.astype("int64")


def _as_fractions(numbers: Floats, reading: _NumberReadings, options: ReadOptions, faults: Faults) -> Floats:
    """Return a factor's distinct values as fractions. Most of them being far above 1 shows that they are percent."""
    cells, marked = reading.cells, reading.units == "%"
    small = ~marked & (numbers > 0) & (numbers <= 1)
    large = (numbers <= 100) & (numbers > np.where(marked, 0, _PLAINLY_PERCENT))
    is_headed = bool(PERCENT_HEADER.search(cells.header))
    if is_headed and small.any() and not large.any():
        if not options.rates:
            advice = Phrase("may be a fraction, although headed as percent; give ", options.either("rates"))
            cells.report_first(small, advice, faults)
        is_percent = options.rates == "percent"
    else:
        is_percent = is_headed or cells.rows_with(large & ~marked) > cells.rows_with(small)
    if is_percent and not is_headed:
        cells.report(
            small, "may be a fraction among percents; write all in one unit, or add a % sign", faults
        )
    return np.where(marked | is_percent, np.round(numbers / 100, 12), numbers)


def _in_percent(
    numbers: Floats, reading: _NumberReadings, options: ReadOptions, faults: Faults, dates: pd.Series | None
) -> Floats:
    """Return the distinct values in percent, or NaN if their unit is in doubt. The order of the rows is evidence."""
    cells = reading.cells
    rows, marked = numbers[cells.codes], (reading.units == "%")[cells.codes]
    percent = np.full(len(numbers), nan)
    while True:
        try:
            percent[cells.codes] = settle_unit(rows, cells.column.plausible, options, marked, dates=dates)
        except UnclearUnit as fault:
            if fault.is_alone and faults.set_aside is not None:
                cells.report_row(fault.position, fault.advice, faults)
                rows[fault.position] = nan
                continue
            cells.report_at(fault.position, fault.advice, faults)
        return percent
