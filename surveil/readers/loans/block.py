"""A block of a loan file's rows, whose fields are converted on request and never by guesswork."""

from collections.abc import Callable, Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from surveil.core import limits
from surveil.core.units import Floats, Ints
from surveil.readers.loans import scan
from surveil.readers.loans.layouts import LoanFile
from surveil.readers.loans.scan import Mask, ScannedFields
from surveil.readers.loans.sources import read_blocks
from surveil.readers.raw.faults import Faults, quoted

_LONGEST_ID = 24

_Converter = Callable[[ScannedFields, Ints], NDArray[Any]]
_Conversion = tuple[_Converter, int]
"""A kernel, and the position of the field to run it on."""


class _Split(NamedTuple):
    """A block's bytes and cells. `cells.rows` has one more entry, for the end of the last row."""

    raw: bytes
    cells: ScannedFields
    parsed: dict[_Conversion, NDArray[Any]]
    done: int


@dataclass(frozen=True)
class Block:
    """Rows of the right width. A field that the layout lacks reads as blank; a bad cell goes to `faults`."""

    file: LoanFile
    cells: ScannedFields
    lines: Ints
    faults: Faults
    parsed: dict[_Conversion, NDArray[Any]]
    """Fields that were converted ahead."""
    wanted: set[_Conversion]
    """What has been asked of whole blocks of the file so far."""

    def __len__(self) -> int:
        return len(self.lines)

    def take(self, rows: Ints | Mask) -> "Block":
        cells = self.cells._replace(rows=self.cells.rows[rows])
        return replace(self, cells=cells, lines=self.lines[rows], parsed={}, wanted=set())

    def cell(self, name: str, row: int) -> str:
        text, starts, rows = self.cells
        at = rows[row] + self.file.fields[name]
        raw = text[starts[at - 1] : starts[at] - 1].tobytes().strip()
        try:
            return raw.decode()
        except UnicodeDecodeError:
            return raw.decode("cp1252", errors="replace")

    def report(self, name: str, marked: Mask, advice: str) -> None:
        """Add a fault for each marked row."""
        rows = np.flatnonzero(marked)
        for row in rows[: limits.FAULTS]:
            field = f"field {self.file.fields[name]} ({name.removesuffix('_pct').replace('_', ' ')})"
            self.faults.add(f"{field}: {quoted(self.cell(name, row))} {advice}", self.lines[row])
        self.faults.unlisted += len(rows[limits.FAULTS :])

    def numbers(
        self,
        name: str,
        low: float = -limits.DOLLARS,
        high: float = limits.DOLLARS,
        missing: float | None = None,
    ) -> Floats:
        """Return a numeric field, with NaN for a blank or for the code `missing`."""
        if name not in self.file.fields:
            return np.full(len(self), np.nan)
        values: Floats = self._converted(scan.numbers, name)
        if missing is not None:
            values[values == missing] = np.nan
        if (bad := (values < low) | (values > high)).any():
            self.report(name, np.isinf(values), "is not a number")
            self.report(name, bad & np.isfinite(values), f"is not between {low:,.0f} and {high:,.0f}")
            values[bad] = np.nan
        return values

    def coded(self, name: str, meaning: Callable[[str], float]) -> Floats:
        """Apply `meaning` to each distinct value of a field. It raises ValueError to say what is wrong."""
        if name not in self.file.fields:
            return np.full(len(self), meaning(""), dtype=float)
        codes, examples = scan.distinct(self._converted(scan.hashes, name))
        values = np.full(len(examples), np.nan)
        refused: dict[str, list[int]] = {}
        for code, row in enumerate(examples.tolist()):
            try:
                values[code] = meaning(self.cell(name, row))
            except ValueError as error:
                refused.setdefault(str(error), []).append(code)
        for advice, bad in refused.items():
            self.report(name, np.isin(codes, bad), advice)
        return values[codes]

    def _converted(self, convert: _Converter, name: str) -> NDArray[Any]:
        self.wanted.add(key := (convert, self.file.fields[name]))
        return (
            self.parsed.pop(key)
            if key in self.parsed
            else np.asarray(convert(self.cells, np.array([key[1]]))[0])
        )

    def loan_ids(self) -> NDArray[Any]:
        """Return the loan IDs as bytes."""
        cells = scan.padded(self.cells, self.file.fields["loan_id"], _LONGEST_ID + 1)
        self.report("loan_id", (cells[:, 0] == 0) | (cells[:, -1] != 0), "is not a loan ID")
        return cells.view(f"S{_LONGEST_ID + 1}")[:, 0]


def blocks_of(file: LoanFile, faults: Faults) -> Iterator[tuple[Block, int]]:
    """Yield a file's rows in blocks, each valid until the next, with the bytes read so far.

    Rows of another width go to `faults`. Reading stops once there are more faults than can be listed.
    """
    first_line, wanted = file.source.first_line, set[_Conversion]()
    for raw, cells, parsed, done in _one_ahead(_split_blocks(file, wanted)):
        (_, starts, rows), count = cells, len(cells.rows) - 1
        lines, widths = first_line + np.arange(count), np.diff(rows)
        first_line += count
        bounds = starts[rows]
        whole = (widths == file.width) & (lines != file.header_line)
        # A row with hardly more bytes than fields may be an empty one from a spreadsheet.
        for row in np.flatnonzero((widths != file.width) | (np.diff(bounds) <= widths + 1)):
            if not raw[bounds[row] : bounds[row + 1]].strip(b"| \t\r\n\x1a"):
                whole[row] = False
            elif not whole[row]:
                faults.add(f"has {widths[row]} fields, and the other rows have {file.width}", lines[row])
        block = Block(file, cells._replace(rows=rows[:count]), lines, faults, parsed, wanted)
        if whole.any():
            yield (block if whole.all() else block.take(whole)), done
        if faults.unlisted:
            faults.raise_any()


def _split_blocks(file: LoanFile, wanted: set[_Conversion]) -> Generator[_Split, None, None]:
    """Find each block's cells, and convert the fields that earlier blocks were asked for."""
    buffers = [(np.empty(0, np.uint32), np.empty(0, np.int64))] * 2  # One being filled, one being read.
    for number, (raw, done) in enumerate(read_blocks(file.source)):
        text, turn = np.frombuffer(raw, np.uint8), number % 2
        if len(buffers[turn][0]) <= len(text):  # Room for the worst case; only the part used takes memory.
            buffers[turn] = np.empty(2 * len(text), np.uint32), np.empty(2 * len(text), np.int64)
        starts, rows = buffers[turn]
        rows = rows[: scan.split(text, starts, rows) + 1]
        parsed: dict[_Conversion, NDArray[Any]] = {}
        for convert in (scan.numbers, scan.hashes) if (np.diff(rows) == file.width).all() else ():
            keys = [key for key in wanted.copy() if key[0] is convert]
            fields = np.array([field for _, field in keys], dtype=np.int64)
            parsed.update(zip(keys, convert(ScannedFields(text, starts, rows[:-1]), fields), strict=True))
        yield _Split(raw, ScannedFields(text, starts, rows), parsed, done)


def _one_ahead(blocks: Generator[_Split, None, None]) -> Iterator[_Split]:
    """Prepare the next block on a second thread while this one is used. The kernels release the GIL."""
    with closing(blocks), ThreadPoolExecutor(1) as thread:
        coming = thread.submit(next, blocks, None)
        while block := coming.result():
            coming = thread.submit(next, blocks, None)
            yield block
