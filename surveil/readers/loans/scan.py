"""Kernels that find and convert the fields of pipe-delimited bytes.

A loan file has up to 114 fields, of which a dozen matter on every row and the rest on one row in a hundred.
Finding the pipes once, then converting only the wanted cells, is what a general CSV parser cannot do.
Field f of row r lies strictly between `edges[r, f - 1]` and `edges[r, f]`, counting fields from 1.
"""

import numpy as np
from numpy.typing import NDArray

from surveil.terms.jit import kernel, step
from surveil.terms.units import Floats, Ints

Bytes = NDArray[np.uint8]
Edges = NDArray[np.int32]

_SPACE, _PIPE, _PLUS, _MINUS, _POINT, _ZERO = b" |+-.0"
_MOST_DIGITS = 18
_POWERS = 10.0 ** np.arange(_MOST_DIGITS + 1)


@kernel
def split(text: Bytes, line_ends: Ints, width: int) -> tuple[Edges, Ints]:
    """Return each line's edges and number of fields (0 if blank). Edges hold only where that is `width`."""
    edges = np.empty((len(line_ends), width + 1), np.int32)
    counts = np.empty(len(line_ends), np.int64)
    start = 0
    for row, end in enumerate(line_ends):
        found = edges[row]
        line = text[start:end]
        found[0] = start - 1
        count = 1
        for at in range(len(line)):  # No branch on the byte: pipes fall too irregularly to predict.
            found[np.uint64(min(count, width))] = start + at
            count += line[at] == _PIPE
        found[width] = end
        counts[row] = count
        if count == 1 or len(line) <= count:
            counts[row] = count if np.any((line > _SPACE) & (line != _PIPE)) else 0
        start = end + 1
    return edges, counts


@step
def _trimmed(text: Bytes, edges: Edges, row: int, field: int) -> tuple[int, int]:
    start, end = edges[row, field - 1] + 1, edges[row, field] + 0
    while start < end and text[start] <= _SPACE:
        start += 1
    while start < end and text[end - 1] <= _SPACE:
        end -= 1
    return start, end


@kernel
def numbers(text: Bytes, edges: Edges, field: int) -> Floats:
    """Convert a field of plain decimals. A blank gives NaN, and anything else infinity."""
    values = np.empty(len(edges))
    for row in range(len(edges)):
        start, end = _trimmed(text, edges, row, field)
        if start == end:
            values[row] = np.nan
            continue
        sign = -1.0 if text[start] == _MINUS else 1.0
        start += text[start] == _MINUS or text[start] == _PLUS
        whole, digits, point, valid = 0, 0, -1, True
        for at in range(start, end):
            digit = np.int64(text[at]) - _ZERO
            if 0 <= digit <= 9:
                if digits < _MOST_DIGITS:
                    whole, digits = whole * 10 + int(digit), digits + 1
                elif point < 0:
                    valid = False
            elif text[at] == _POINT and point < 0:
                point = digits
            else:
                valid = False
        values[row] = (
            sign * whole / _POWERS[digits - point if point >= 0 else 0] if valid and digits else np.inf
        )
    return values


@kernel
def fingerprints(text: Bytes, edges: Edges, field: int) -> NDArray[np.uint64]:
    """Return a field's 64-bit FNV-1a hashes, by which its few distinct values are found."""
    hashes = np.empty(len(edges), np.uint64)
    for row in range(len(edges)):
        value = np.uint64(0xCBF29CE484222325)
        for at in range(edges[row, field - 1] + 1, edges[row, field]):
            value = (value ^ np.uint64(text[at])) * np.uint64(0x100000001B3)
        hashes[row] = value
    return hashes


@kernel
def padded(text: Bytes, edges: Edges, field: int, length: int) -> Bytes:
    """Return a field's trimmed bytes, cut or padded with zeros to shape (rows, length)."""
    cells = np.zeros((len(edges), length), np.uint8)
    for row in range(len(edges)):
        start, end = _trimmed(text, edges, row, field)
        for at in range(min(end - start, length)):
            cells[row, at] = text[start + at]
    return cells
