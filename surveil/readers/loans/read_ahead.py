"""Cuts a loan file into blocks of rows, preparing each on a second thread while the one before is used."""

from collections.abc import Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from surveil.readers.loans import scan
from surveil.readers.loans.block import Block, Conversion
from surveil.readers.loans.layouts import LoanFile
from surveil.readers.loans.sources import read_blocks
from surveil.readers.raw.faults import Faults


class _Split(NamedTuple):
    """A block's bytes and cells, as the second thread leaves them."""

    raw: bytes
    cells: scan.ScannedFields
    """Its `rows` has one more entry, for the end of the last row."""
    parsed: dict[Conversion, NDArray[Any]]
    bytes_read: int


def blocks_of(file: LoanFile, faults: Faults) -> Iterator[tuple[Block, int]]:
    """Yield a file's rows in blocks, each valid until the next, with the bytes read so far.

    Rows of another width go to `faults`. Reading stops once there are more faults than can be listed.
    """
    first_line = file.source.first_line
    wanted: set[Conversion] = set()
    for raw, cells, parsed, bytes_read in _one_ahead(_split_blocks(file, wanted)):
        widths = np.diff(cells.rows)
        lines = first_line + np.arange(len(widths))
        first_line += len(widths)
        bounds = cells.starts[cells.rows]
        whole = widths == file.width
        if file.header_line is not None:
            whole &= lines != file.header_line
        # A row with hardly more bytes than fields may be an empty one from a spreadsheet.
        for row in np.flatnonzero((widths != file.width) | (np.diff(bounds) <= widths + 1)):
            if not raw[bounds[row] : bounds[row + 1]].strip(b"| \t\r\n\x1a"):
                whole[row] = False
            elif not whole[row]:
                faults.add(f"has {widths[row]} fields, and the other rows have {file.width}", lines[row])
        block = Block(file, cells._replace(rows=cells.rows[:-1]), lines, faults, parsed, wanted)
        if whole.any():
            yield (block if whole.all() else block.take(whole)), bytes_read
        if faults.unlisted:
            faults.raise_any()


def _split_blocks(file: LoanFile, wanted: set[Conversion]) -> Generator[_Split, None, None]:
    """Find each block's cells, and convert the fields that earlier blocks were asked for."""
    buffers = [(np.empty(0, np.uint32), np.empty(0, np.int64))] * 2  # One being filled, one being read.
    for number, (raw, bytes_read) in enumerate(read_blocks(file.source)):
        text = np.frombuffer(raw, np.uint8)
        turn = number % 2
        if len(buffers[turn][0]) <= len(text):  # Room for the worst case; only the part used takes memory.
            buffers[turn] = np.empty(2 * len(text), np.uint32), np.empty(2 * len(text), np.int64)
        starts, rows = buffers[turn]
        cells = scan.ScannedFields(text, starts, rows[: scan.split(text, starts, rows) + 1])
        parsed: dict[Conversion, NDArray[Any]] = {}
        if (np.diff(cells.rows) == file.width).all():  # A kernel would run past the end of a short row.
            for convert in (scan.numbers, scan.hashes):
                # A copy, since the other thread may be adding to the set.
                fields = [field for kernel, field in wanted.copy() if kernel is convert]
                columns = convert(cells._replace(rows=cells.rows[:-1]), np.array(fields, dtype=np.int64))
                parsed |= {(convert, field): column for field, column in zip(fields, columns, strict=True)}
        yield _Split(raw, cells, parsed, bytes_read)


def _one_ahead(blocks: Generator[_Split, None, None]) -> Iterator[_Split]:
    """Prepare the next block on a second thread while this one is used. The kernels release the GIL."""
    with closing(blocks), ThreadPoolExecutor(1) as thread:
        coming = thread.submit(next, blocks, None)
        while block := coming.result():
            coming = thread.submit(next, blocks, None)
            yield block
