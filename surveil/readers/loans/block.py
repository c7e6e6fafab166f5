"""A block of a loan file's rows, whose fields are converted on request and never by guesswork."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from surveil.core import limits
from surveil.core.units import Bools, Floats, Ints
from surveil.readers.loans import scan
from surveil.readers.loans.layouts import LoanFile
from surveil.readers.loans.scan import ScannedFields
from surveil.readers.raw.faults import Faults, quoted

_LONGEST_ID = 24
_LARGEST_LOAN = 1e9

_Converter = Callable[[ScannedFields, Ints], NDArray[Any]]
Conversion = tuple[_Converter, int]
"""A kernel, and the position of the field to run it on."""


@dataclass(frozen=True)
class Block:
    """Some rows of a loan file, all of the right width.

    A field that the layout lacks reads as blank, and a bad cell goes to `faults`.
    """

    file: LoanFile
    cells: ScannedFields
    lines: Ints
    faults: Faults
    parsed: dict[Conversion, NDArray[Any]]
    """Fields that were converted ahead."""
    wanted: set[Conversion]
    """What has been asked of whole blocks of the file so far, and so is converted ahead for the next ones."""

    def __len__(self) -> int:
        return len(self.lines)

    def take(self, rows: Ints | Bools) -> "Block":
        """Return some of the rows, without copying their text."""
        cells = self.cells._replace(rows=self.cells.rows[rows])
        return replace(self, cells=cells, lines=self.lines[rows], parsed={}, wanted=set())

    def cell(self, name: str, row: int) -> str:
        """Return one cell as trimmed text."""
        text, starts, rows = self.cells
        at = rows[row] + self.file.fields[name]
        raw = text[starts[at - 1] : starts[at] - 1].tobytes().strip()
        try:
            return raw.decode()
        except UnicodeDecodeError:
            return raw.decode("cp1252", errors="replace")

    def report(self, name: str, marked: Bools, advice: str) -> None:
        """Add a fault for each marked row."""
        rows = np.flatnonzero(marked)
        for row in rows[: limits.FAULTS]:
            field = f"field {self.file.fields[name]} ({name.removesuffix('_pct').replace('_', ' ')})"
            self.faults.add(f"{field}: {quoted(self.cell(name, row))} {advice}", self.lines[row])
        self.faults.unlisted += len(rows[limits.FAULTS :])

    def numbers(self, name: str, low: float, high: float, missing: float | None = None) -> Floats:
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

    def cents(self, name: str, low: float = -_LARGEST_LOAN) -> Floats:
        """Return a field of dollars as whole cents, with NaN for a blank."""
        return np.rint(self.numbers(name, low, _LARGEST_LOAN) * 100)

    def coded_where(self, wanted: Bools, name: str, meaning: Callable[[str], float]) -> Floats:
        """Like `coded`, for a field that matters on few rows. The others are NaN."""
        values = np.full(len(self), np.nan)
        if name in self.file.fields:
            rows = np.flatnonzero(wanted)
            values[rows] = self.take(rows).coded(name, meaning)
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
        field = self.file.fields[name]
        self.wanted.add((convert, field))
        ahead = self.parsed.pop((convert, field), None)
        return np.asarray(convert(self.cells, np.array([field]))[0]) if ahead is None else ahead

    def loan_ids(self) -> NDArray[Any]:
        """Return the loan IDs as bytes."""
        cells = scan.padded(self.cells, self.file.fields["loan_id"], _LONGEST_ID + 1)
        # The one byte more shows an ID that is too long.
        self.report("loan_id", (cells[:, 0] == 0) | (cells[:, -1] != 0), "is not a loan ID")
        if self.file.source.resaved:
            is_rounded = ((cells[:, :-1] == ord("E")) & (cells[:, 1:] == ord("+"))).any(axis=1)
            self.report("loan_id", is_rounded, "was rounded by a spreadsheet; give the file as downloaded")
        return cells.view(f"S{_LONGEST_ID + 1}")[:, 0]
