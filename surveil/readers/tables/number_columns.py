"""Reads a table's numeric columns, with one decimal mark for the whole file."""

from collections.abc import Sequence
from math import inf, nan
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from surveil.core.units import Floats
from surveil.readers.raw.amounts import Amount, fraction_to_percent, parse_amount
from surveil.readers.raw.faults import Faults
from surveil.readers.raw.options import DecimalMark, ReadOptions
from surveil.readers.tables.cells import Distinct, Mask, as_text
from surveil.readers.tables.columns import Column

_PLAIN = r"-?[0-9]{1,18}(\.[0-9]{1,20})?"
_THOUSANDS = r"-?[1-9][0-9]{0,2}\.[0-9]{3}"
_OTHER: dict[DecimalMark, DecimalMark] = {"point": "comma", "comma": "point"}
_LARGEST_INTEGER = 2.0**53


class _NumberReadings(NamedTuple):
    """A column's distinct values under each decimal mark; NaN where that gives no number."""

    cells: Distinct
    under: dict[DecimalMark, Floats]
    units: NDArray[np.str_]

    def only(self, mark: DecimalMark) -> Mask:
        return ~np.isnan(self.under[mark]) & np.isnan(self.under[_OTHER[mark]])

    @property
    def ambiguous(self) -> Mask:
        return np.asarray(np.abs(self.under["point"] - self.under["comma"]) > 0)

    @property
    def pointed(self) -> Mask:
        """The ambiguous values that are written 1.234, not 1,234."""
        return np.asarray(np.abs(self.under["point"]) < np.abs(self.under["comma"]))


def read_numbers(
    columns: Sequence[Distinct], delimiter: str | None, options: ReadOptions, faults: Faults
) -> dict[str, "pd.Series[Any]"]:
    """Convert number, integer, money and percent columns, and check their bounds."""
    readings = [_readings(cells) for cells in columns]
    mark = options.decimal or _shown_mark(readings, delimiter) or _likely_mark(readings, delimiter)
    if mark is None:
        unsure = next(reading for reading in readings if reading.ambiguous.any())
        line, value = unsure.cells.first(unsure.ambiguous)
        advice = f"give {options.spell('decimal', 'point')} or {options.spell('decimal', 'comma')}"
        faults.add(
            f"{unsure.cells.header}: {value} may hold a decimal mark or a thousands mark; {advice}", line
        )
        return {}
    return {reading.cells.column.name: _convert(reading, mark, options, faults) for reading in readings}


def _readings(cells: Distinct) -> _NumberReadings:
    values = cells.values
    point, comma, units = np.full(len(values), nan), np.full(len(values), nan), np.full(len(values), "")
    odd = ~cells.unread
    if values.dtype.kind == "f":
        finite = odd & np.isfinite(values.to_numpy())
        point[finite] = comma[finite] = values[finite]
        return _NumberReadings(cells, {"point": point, "comma": comma}, units)
    text = as_text(values)
    if values.dtype == "str":
        plain = odd & (text.str.fullmatch(_PLAIN) & ~text.str.fullmatch(_THOUSANDS)).to_numpy()
        point[plain] = text[plain].astype("float64[pyarrow]")
        comma[:] = np.where(text.str.contains(".", regex=False), nan, point)
        odd &= ~plain
    for code, value, written in zip(
        np.flatnonzero(odd), values[odd].tolist(), text[odd].tolist(), strict=True
    ):
        if isinstance(value, Amount | int | float):
            stored = value if isinstance(value, Amount) else Amount(value)
            amounts: list[Amount | None] = [stored, stored] if abs(stored.value) < 1e300 else [None, None]
        else:
            amounts = [parse_amount(written, mark) for mark in _OTHER]
        for numbers, amount in zip((point, comma), amounts, strict=True):
            if amount is not None:
                numbers[code], units[code] = amount
    return _NumberReadings(cells, {"point": point, "comma": comma}, units)


def _shown_mark(readings: Sequence[_NumberReadings], delimiter: str | None) -> DecimalMark | None:
    """Return the mark of most of the values that can be read in only one way, such as 1.5 or 1.234,5."""
    votes = {mark: sum(x.only(mark)[x.cells.codes].sum() for x in readings) for mark in _OTHER}
    if delimiter == ",":  # Between commas, 1.234 is as good a sign of the point as 1.5.
        votes["point"] += sum(x.pointed[x.cells.codes].sum() for x in readings)
    return max(votes, key=lambda mark: votes[mark]) if any(votes.values()) else None


def _likely_mark(readings: Sequence[_NumberReadings], delimiter: str | None) -> DecimalMark | None:
    """Settle values such as 1.234 by the separator, or by the one reading that their columns allow."""
    unsure = [(x, x.ambiguous) for x in readings if x.ambiguous.any()]
    # Money has no third decimal, so 250,000 is thousands unless semicolons hint at a European file.
    commas_are_money = all(x.cells.column.kind == "money" or not (at & ~x.pointed).any() for x, at in unsure)
    has_points = any(x.pointed.any() for x in readings)
    if commas_are_money and delimiter != ";" and (delimiter == "|" or not has_points):
        return "point"
    fitting = [mark for mark in _OTHER if all(_fits(x.under[mark][at], x.cells.column) for x, at in unsure)]
    if not unsure or not fitting:
        return "point"
    return fitting[0] if len(fitting) == 1 and (fitting[0], delimiter) != ("comma", ",") else None


def _fits(numbers: Floats, column: Column) -> bool:
    step = {"integer": 0, "money": 2}.get(column.kind, 3)
    return bool(np.all((numbers >= column.low) & (numbers <= column.high) & (numbers.round(step) == numbers)))


def _convert(
    reading: _NumberReadings, mark: DecimalMark, options: ReadOptions, faults: Faults
) -> "pd.Series[Any]":
    cells, column, numbers = reading.cells, reading.cells.column, reading.under[mark].copy()
    other = reading.only(_OTHER[mark])
    source = options.spell("decimal", mark) if options.decimal else "the rest of the file"
    cells.report(other, f"does not have the decimal {mark} of {source}; write all numbers one way", faults)
    cells.report(
        np.isnan(numbers) & ~cells.unread & ~other, "is not a number; write one, such as 12.5", faults
    )
    unit = "$" if column.kind == "percent" else "%"
    cells.report(reading.units == unit, f"cannot have a {unit} sign in this column; check the column", faults)
    numbers[reading.units == unit] = nan
    if column.kind == "percent":
        _scale_fractions(numbers, reading, options, faults)
    cells.report(
        (numbers < column.low) | (numbers > column.high), f"is out of range; {_range(column)}", faults
    )
    if column.kind != "integer":
        return cells.spread(numbers)
    broken = (numbers % 1 > 0) | (np.abs(numbers) >= _LARGEST_INTEGER)
    cells.report(broken, "is not a whole number of at most 15 digits; correct it", faults)
    numbers[broken] = nan
    whole = cells.spread(numbers).astype("Int64")
    return whole if column.may_be_blank or whole.hasnans else whole.astype("int64")


def _scale_fractions(numbers: Floats, reading: _NumberReadings, options: ReadOptions, faults: Faults) -> None:
    """Turn values without a % sign into percent, in place, if the options call them fractions."""
    cells, column = reading.cells, reading.cells.column
    bare = (reading.units == "") & (np.abs(numbers) > 0)
    if not bare.any():
        return
    # A tape may give its rates as fractions and its LTVs, none of which could be one, in percent.
    if options.rates == "fraction" and np.any(numbers[bare] * 100 <= column.high):
        numbers[bare] = [fraction_to_percent(number) for number in numbers[bare]]
    elif options.rates is None and np.abs(numbers[bare]).max() < column.fractions_below:
        line, value = cells.first(bare)
        number = numbers[bare][0]
        percent, fraction = options.spell("rates", "percent"), options.spell("rates", "fraction")
        advice = f"give {percent} if it means {number:g}%, or {fraction} if it means {number * 100:g}%"
        faults.add(f"{cells.header}: {value} and the values below may be fractions; {advice}", line)
        numbers[bare] = nan


def _range(column: Column) -> str:
    if column.high == inf:
        return f"give at least {column.low:,.15g}"
    if column.low == -inf:
        return f"give at most {column.high:,.15g}"
    return f"give a value from {column.low:,.15g} to {column.high:,.15g}"
