"""Kernels that find and convert the fields of pipe-delimited bytes.

A loan file has up to 114 fields, of which a dozen matter on every row and the rest on one row in a hundred.
Finding the pipes once, then converting only the wanted cells, is what a general CSV parser cannot do.
Indexes are unsigned where it counts, which spares numba a test for negative ones on every byte.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from surveil.core.jit import kernel, step
from surveil.core.units import Bools, Floats, Ints

Bytes = NDArray[np.uint8]
Hashes = NDArray[np.uint64]

_LINE_FEED, _SPACE, _PIPE, _PLUS, _MINUS, _POINT, _ZERO = b"\n |+-.0"
_SEVEN, _NINE, _F, _N, _R, _X = b"79FNRX"
_MOST_DIGITS = 18
_POWERS = 10.0 ** np.arange(_MOST_DIGITS + 1)
_ONE = np.uint64(1)


class ScannedFields(NamedTuple):
    """A block's bytes, with where each cell and row starts.

    Field f of row r, counting fields from 1, starts at `text[starts[rows[r] + f - 1]]`.
    """

    text: Bytes
    starts: NDArray[np.uint32]
    rows: Ints


@kernel
def split(text: Bytes, starts: NDArray[np.uint32], rows: Ints) -> int:
    """Fill `starts` and `rows`, each with one entry to close the last, and return the number of lines."""
    count, lines = _ONE, 0
    starts[0] = rows[0] = 0
    for at in range(len(text)):
        starts[count] = at + 1
        count += np.uint64(text[at] == _PIPE)  # No branch: pipes fall too irregularly to predict.
        if text[at] == _LINE_FEED:
            lines += 1
            rows[lines] = count
            count += _ONE
    return lines


@step
def _cell(cells: ScannedFields, row: int, field: int) -> tuple[np.uint64, np.uint64]:
    """Return where a cell starts and ends, without spaces around it."""
    at = np.uint64(cells.rows[row] + field)
    start, end = np.uint64(cells.starts[at - _ONE]), np.uint64(cells.starts[at]) - _ONE
    while start < end and cells.text[start] <= _SPACE:
        start += _ONE
    while start < end and cells.text[end - _ONE] <= _SPACE:
        end -= _ONE
    return start, end


@step
def _same(cells: ScannedFields, row: int, other: int, field: int) -> bool:
    start, end = _cell(cells, row, field)
    other_start, other_end = _cell(cells, other, field)
    if end - start != other_end - other_start:
        return False
    while start < end and cells.text[start] == cells.text[other_start]:
        start, other_start = start + _ONE, other_start + _ONE
    return bool(start == end)


@kernel
def numbers(cells: ScannedFields, fields: Ints) -> Floats:
    """Convert fields of plain decimals, shape (fields, rows). A blank gives NaN, and anything else infinity.

    Going row by row reads each part of the block once. Field by field, nearly every cell misses the cache.
    """
    values = np.empty((len(fields), len(cells.rows)))
    for row in range(len(cells.rows)):
        for column in range(len(fields)):
            values[column, row] = _number(cells, row, fields[column])
    return values


@step
def _number(cells: ScannedFields, row: int, field: int) -> float:
    """Gather the digits as a whole number and divide once, which rounds correctly up to 15 digits."""
    text = cells.text
    start, end = _cell(cells, row, field)
    if start == end:
        return np.nan
    sign = -1.0 if text[start] == _MINUS else 1.0
    start += np.uint64(text[start] == _MINUS or text[start] == _PLUS)
    whole = digits = 0
    point = -1  # The number of digits before the decimal point, once one is seen.
    valid = True
    for at in range(start, end):
        digit = text[at] - _ZERO
        if 0 <= digit <= 9:
            if digits < _MOST_DIGITS:
                whole, digits = whole * 10 + digit, digits + 1
            elif point < 0:
                valid = False
        elif text[at] == _POINT and point < 0:
            point = digits
        else:
            valid = False
    scale = _POWERS[digits - point if point >= 0 else 0]
    return float(sign * whole / scale) if valid and digits else np.inf


@kernel
def hashes(cells: ScannedFields, fields: Ints) -> Hashes:
    """Return the cells' 64-bit FNV-1a hashes, shape (fields, rows). For codes, dates and names none collide."""
    values = np.empty((len(fields), len(cells.rows)), np.uint64)
    for row in range(len(cells.rows)):
        for column in range(len(fields)):
            start, end = _cell(cells, row, fields[column])
            value = np.uint64(0xCBF29CE484222325)
            for at in range(start, end):
                value = (value ^ np.uint64(cells.text[at])) * np.uint64(0x100000001B3)
            values[column, row] = value
    return values


@kernel
def distinct(hashed: Hashes) -> tuple[Ints, Ints]:
    """Number a field's distinct values. Return each row's number, and each number's first row."""
    size = len(hashed)
    codes, examples = np.empty(size, np.int64), np.empty(size, np.int64)
    # An open-addressed hash table of each value's number plus 1, at most half full.
    table = np.zeros(1 << int(np.log2(size + 1) + 2), np.int32)
    mask = np.uint64(len(table) - 1)
    count = 0
    for row in range(size):
        place = hashed[row] & mask
        while table[place] and hashed[examples[table[place] - 1]] != hashed[row]:
            place = (place + _ONE) & mask
        if not table[place]:
            examples[count] = row
            count += 1
            table[place] = count
        codes[row] = table[place] - 1
    return codes, examples[:count]


@kernel
def changes(cells: ScannedFields, field: int) -> Bools:
    """Return whether each row's field differs from that of the row before."""
    changed = np.ones(len(cells.rows), np.bool_)
    for row in range(1, len(changed)):
        changed[row] = not _same(cells, row, row - 1, field)
    return changed


@kernel
def filled(cells: ScannedFields, fields: Ints, wanted: Bools) -> Bools:
    """Return whether each field says anything on a wanted row.

    It does not if it is blank, FRM (a fixed rate), a lone N, 7 or 9 (no, or not applicable), or only zeros and Xs.
    """
    found = np.zeros(len(fields), np.bool_)
    for row in range(len(cells.rows)):
        for column in range(len(fields) if wanted[row] else 0):
            at = np.uint64(cells.rows[row] + fields[column])
            if cells.starts[at] - cells.starts[at - _ONE] > 1 and not found[column]:
                found[column] = _says_something(cells, row, fields[column])
    return found


@step
def _says_something(cells: ScannedFields, row: int, field: int) -> bool:
    start, end = _cell(cells, row, field)
    text = cells.text
    while start < end and text[end - _ONE] in (_ZERO, _POINT, _MINUS, _X):
        end -= _ONE
    if end - start == 1 and text[start] in (_N, _SEVEN, _NINE):
        # What was taken off must have been a decimal point and its zeros, as in 7.0 and not in 700.
        return bool(text[end] == _ZERO or text[end] == _X)
    is_fixed = end - start == 3 and text[start] == _F and text[start + _ONE] == _R
    return bool(start < end and not is_fixed)


@kernel
def padded(cells: ScannedFields, field: int, length: int) -> Bytes:
    """Return a field's bytes, cut or padded with zeros to shape (rows, length)."""
    found = np.zeros((len(cells.rows), length), np.uint8)
    for row in range(len(found)):
        start, end = _cell(cells, row, field)
        for at in range(min(int(np.int64(end - start)), length)):
            found[row, at] = cells.text[start + np.uint64(at)]
    return found
