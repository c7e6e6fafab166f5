"""How a reader declares a table's columns, and how they are found in a header."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import inf, nan
from typing import Literal

from surveil.readers.raw.rates import Plausible
from surveil.readers.raw.text import folded

Kind = Literal["text", "number", "integer", "percent", "price", "factor", "money", "date", "month", "quarter"]
DATE_KINDS = ("date", "month", "quarter")


@dataclass(frozen=True)
class Column:
    """One column that a reader wants.

    | Kind | dtype | Holds |
    |---|---|---|
    | text | str | The cell, trimmed. `010` and `NA` stay as they are |
    | number, money | float64 | A % sign is refused |
    | integer | int64, or Int64 if it may be blank | |
    | percent | float64 | Percent: 3.5 for `3.5`, `3.5%` or Excel's 0.035 shown as 3.5% |
    | price | float64 | Per 100: as percent, and also `$99.875` or `99-28` in 32nds |
    | factor | float64 | A fraction: 0.57 for `0.57` or `57%`, and for `57` if the header or most cells show percent |
    | date | datetime64 | The day; the first day where the cell names only a month or a quarter |
    | month, quarter | datetime64 | The first day of the month or quarter |
    """

    name: str
    kind: Kind = "number"
    spellings: tuple[str, ...] = ()
    """Other headers, best first. Case, spaces, punctuation and a closing `%`, `pct` or `$` never matter."""
    required: bool = True
    """Whether the file must have the column."""
    blanks: bool | None = None
    """Whether a cell may be blank. Default: only in a column that is not required."""
    low: float = -inf
    high: float = inf
    fractions_below: float = 0
    """A percent column whose values all lie below this may hold fractions, so the user is asked which."""
    missing: tuple[str, ...] = ()
    """Codes that mean a blank, such as 999. Except in text, `.`, `NA`, `#N/A` and the like always do."""
    basis_points_above: float = inf
    unordered: bool = False
    near_zero: tuple[tuple[str, str], ...] = ()
    """These three help to settle a percent column's unit. See `Plausible`."""
    dash: float | None = None
    """What a cell with only a dash holds: 0, or NaN for a blank. See `dash_value` for the default."""
    names_series: bool = False
    """Whether the column tells several series apart, one of which may rightly be the total of the others."""
    backs: str = ""
    """A column of names whose blanks this one may fill, so that such a row is not taken for a nameless total."""
    is_known: Callable[[str], bool] | None = None
    """Whether a cell names something that can be looked up, so that its row is no total, whatever it adds up to."""

    @property
    def plausible(self) -> Plausible:
        return Plausible(
            self.low, self.high, self.fractions_below, self.basis_points_above, self.unordered, self.near_zero
        )

    @property
    def is_date(self) -> bool:
        return self.kind in DATE_KINDS

    @property
    def dash_value(self) -> float | None:
        """A dash is a blank where zero cannot be, and otherwise zero in money. None means that it could be either."""
        if self.dash is not None:
            return self.dash
        if self.is_date or not self.low <= 0 <= self.high:
            return nan
        return 0 if self.kind == "money" else None

    @property
    def may_be_blank(self) -> bool:
        return not self.required if self.blanks is None else self.blanks


def match_header(header: Sequence[str], columns: Sequence[Column]) -> dict[str, list[int]]:
    """Return the positions under each column's best spelling. More than one means a repeated header."""
    found: dict[str, list[int]] = {}
    taken: set[int] = set()
    # Exact spellings come first, so that `loss` is not given the header `loss_pct` that another column has.
    for fold in (_fold, _fold_unit):
        folded_header = [fold(cell) for cell in header]
        present = set(folded_header)
        for column in (column for column in columns if column.name not in found):
            ranks = _ranks(fold, column.name, column.spellings)
            for spelling in sorted(ranks.keys() & present, key=ranks.__getitem__):
                # The spelling "" stands for a first column without a header.
                cells = folded_header if spelling else folded_header[:1]
                if positions := [at for at, cell in enumerate(cells) if cell == spelling and at not in taken]:
                    found[column.name] = positions
                    taken.update(positions)
                    break
    return found


def unmatched(header: Sequence[str], columns: Sequence[Column]) -> dict[int, str]:
    """Return the headers that name none of the columns, by position. Blank ones are left out."""
    taken = {position for positions in match_header(header, columns).values() for position in positions}
    return {position: cell for position, cell in enumerate(header) if cell and position not in taken}


@lru_cache(maxsize=1024)
def _ranks(fold: Callable[[str], str], name: str, spellings: tuple[str, ...]) -> dict[str, int]:
    """Give each of a column's folded spellings its place, best first. A column may have hundreds."""
    return {each: rank for rank, each in enumerate(dict.fromkeys(map(fold, (name, *spellings))))}


@lru_cache(maxsize=4096)
def _fold(name: str) -> str:
    return folded(name.replace("%", "pct"))


@lru_cache(maxsize=4096)
def _fold_unit(name: str) -> str:
    return re.sub(r"(?<=.)(pct|percent|usd)$", "", _fold(name))
