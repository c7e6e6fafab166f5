"""A user's own tape as it is read: its columns as numbers, its faults and the remarks on it."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from surveil.core.dates import month_numbers
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.phrases import Phrase
from surveil.core.remarks import remark, unheard
from surveil.core.units import Bools, Floats
from surveil.readers.loans import own_words
from surveil.readers.loans.headers import COLUMNS, DOUBTFUL
from surveil.readers.raw.faults import quoted
from surveil.readers.raw.sources import Source
from surveil.readers.tables.columns import Column, match_header
from surveil.readers.tables.table import Faults, ReadOptions, read_table

_FIRST_YEAR = 1950
"""An earlier date is a system's way of writing none, as 1900-01-01 is."""
_SPARE = {
    ("origination_date",): ("remaining_term",),
    ("maturity_date",): ("remaining_term",),
    ("origination_date", "maturity_date"): ("remaining_term",),
    ("original_rate",): ("rate_pct",),
}
"""Columns whose faults need not refuse a tape, each with the columns that must then be filled in for every loan."""


class TapeRows:
    """The rows of one tape. A column that it lacks is given as blanks."""

    def __init__(self, source: Source, options: ReadOptions) -> None:
        self.source, self.faults = source, Faults(str(source))
        self.frame, columns = self._read(options)
        for name, spellings in DOUBTFUL.items():
            if self._may_have(name, spellings):
                wider = tuple(
                    replace(each, spellings=spellings) if each.name == name else each for each in columns
                )
                with suppress(InputError):
                    self.frame, columns = read_table(source, wider, options), wider
        header = self.frame.attrs["header"]
        self.headers: dict[str, str] = {
            name: header[at[0]] for name, at in match_header(header, columns).items()
        }

    def _read(self, options: ReadOptions) -> tuple[pd.DataFrame, tuple[Column, ...]]:
        """Return the table and the columns that it was read for: all, or all but some that are faulty and spare."""
        try:
            return read_table(self.source, COLUMNS, options), COLUMNS
        except InputError as error:
            for spare in _SPARE if self._can_be_read_again() else ():
                columns = tuple(each for each in COLUMNS if each.name not in spare)
                with suppress(InputError):
                    with unheard():
                        frame = read_table(self.source, columns, options)
                    if all(name in frame and frame[name].notna().all() for name in _SPARE[spare]):
                        cause = Phrase(
                            "a column that the tape can do without is not read. ", error.problems[0].message
                        )
                        remark(
                            Note(f"spare of {self.source.name}", Phrase(f"{self.source.name}: ", cause, "."))
                        )
                        return read_table(self.source, columns, options), columns
            raise

    def _can_be_read_again(self) -> bool:
        """A pipe cannot."""
        return not isinstance(self.source, Path) or self.source.is_file()

    def _may_have(self, name: str, spellings: tuple[str, ...]) -> bool:
        if name in self or not match_header(self.frame.attrs["unread"], [Column(name, spellings=spellings)]):
            return False
        if not self._can_be_read_again():
            return False
        # A bare date could be any of a loan's, unless it is what tells one loan's rows apart.
        return name != "as_of" or ("loan_id" in self and not self.frame["loan_id"].dropna().is_unique)

    def __contains__(self, name: str) -> bool:
        return name in self.frame

    def blanks(self) -> Floats:
        return np.full(len(self.frame), np.nan)

    def number(self, name: str) -> Floats:
        return np.array(self.frame[name], np.float64) if name in self else self.blanks()

    def month(self, name: str) -> Floats:
        if name not in self:
            return self.blanks()
        days = self.frame[name]
        return np.where(days.dt.year >= _FIRST_YEAR, month_numbers(days), np.nan)

    def coded(self, name: str, meaning: Callable[[str], float]) -> Floats:
        """Return each cell's meaning. One for which `meaning` raises ValueError is a fault."""
        if name not in self:
            return self.blanks()
        numbers, cells = self.frame[name].factorize()  # In the order in which they first appear.
        meanings = np.full(len(cells) + 1, np.nan)  # A blank's number is -1.
        firsts = np.flatnonzero(np.diff(np.maximum.accumulate(numbers), prepend=-1))
        for number, (line, cell) in enumerate(zip(self.frame.index[firsts], cells, strict=True)):
            try:
                meanings[number] = meaning(cell)
            except ValueError as error:
                self.faults.add(f"{self.headers[name]}: {quoted(cell)} {error}", line)
        return meanings.take(numbers)

    def flag(self, name: str, words: Mapping[str, float]) -> Floats:
        """Return each cell's meaning. One that is not among `words` is unknown, and is remarked on if it is odd."""
        values = self.coded(name, lambda cell: words.get(own_words.key(cell), np.nan))
        if name in self:
            unknown = self.frame[name][np.isnan(values)].dropna()
            odd = [cell for cell in unknown.unique() if own_words.key(cell) not in own_words.NOT_STATED]
            shown = ", ".join(map(quoted, odd[:3])) + (", ..." if len(odd) > 3 else "")
            what = f"loans whose {quoted(self.headers[name])} is not understood ({shown}), and so is unknown"
            self.tell(f"odd {name}", what, self.frame[name].isin(odd).to_numpy())
        return values

    def refuse(self, rows: Bools, message: str) -> None:
        """Add a fault for each of these rows."""
        for line in self.frame.index[rows]:
            self.faults.add(message, line)

    def tell(self, kind: str, what: str, rows: Bools) -> None:
        """Count and name some rows for the user, if there are any."""
        if rows.any():
            where = "" if rows.all() else f", at {self.faults.name_lines(self.frame.index[rows])}"
            self.say(kind, f"{what}: {rows.sum():,}{where}.")

    def say(self, kind: str, text: str) -> None:
        name = self.source.name
        remark(Note(f"{kind} of {name}", f"{name}: {text}"))
