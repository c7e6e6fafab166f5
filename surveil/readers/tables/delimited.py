"""Splits delimited text into cells."""

import csv
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from surveil.readers.raw.faults import Faults
from surveil.readers.tables.columns import Column
from surveil.readers.tables.header_row import HEADER_SEARCH_ROWS, Header, Row, find_header
from surveil.readers.tables.layout import Grid, choose_columns, split_columns

# The first wins a tie, so that a file of one column is not split at its decimal commas.
_DELIMITERS = "\t,;|"
_BLOCK = 1 << 20


def read_delimited(text: str, columns: Sequence[Column], others: Column | None, faults: Faults) -> Grid:
    """Split text at the separator that a `sep=` line names, or else the one that best shows the header."""
    if declared := re.match(r'"?sep=([,;|\t:])"?[,;\t]*\n', text, re.IGNORECASE):
        text = text[declared.end() - 1 :]  # The line feed stays, so that the lines keep their numbers.
    headers = {mark: _header(text, mark, columns) for mark in (declared[1] if declared else _DELIMITERS)}
    delimiter = max(headers, key=lambda mark: (*headers[mark].fit, len(headers[mark].cells)))
    header = headers[delimiter]
    if not header.complete and (spaced := _header(text, " ", columns)).complete and spaced.matches > 1:
        delimiter, header = " ", spaced
    chosen = choose_columns(header, columns, others, faults)
    if not header.matches:
        faults.raise_any()
    rows = _rows(text, delimiter, header, faults)
    return Grid(header, split_columns(rows, header, chosen, "str", faults), delimiter)


def _header(text: str, delimiter: str, columns: Sequence[Column]) -> Header:
    top: list[Row] = []
    reader = csv.reader(_lines(text[:_BLOCK]), delimiter=delimiter, skipinitialspace=True)
    with suppress(csv.Error):
        top.extend((reader.line_num, row) for row in islice(reader, HEADER_SEARCH_ROWS))
    return find_header(top, columns)


def _rows(text: str, delimiter: str, header: Header, faults: Faults) -> Iterator[Row]:
    """Yield the rows below the header, and carry on past one that cannot be split."""
    lines = islice(_lines(text), header.line, None)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    while True:
        line = header.line + reader.line_num + 1
        try:
            for row in reader:
                following = header.line + reader.line_num + 1
                if following > line + 1 and _swallows_rows(row, delimiter):
                    faults.add("a quote opened here runs over the next rows; close or remove it", line)
                yield line, row
                line = following
            return
        except csv.Error:
            faults.add("a quote is not closed at the end of its cell, or the cell is far too long", line)


def _swallows_rows(row: Sequence[str], delimiter: str) -> bool:
    """Whether a cell of several lines holds as many separators as a whole row, and so is no genuine note."""
    separators = max(len(row) - 1, 2)
    return len(row) > 1 and any("\n" in cell and cell.count(delimiter) >= separators for cell in row)


def _lines(text: str) -> Iterator[str]:
    """Yield lines a block at a time: StringIO would take four bytes for each character."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _BLOCK) + 1 or len(text)
        for line in text[start:end].removesuffix("\n").split("\n"):
            yield line.rstrip(" ") + "\n"
        start = end
