"""All that is kept while files stream by: one record for each loan, and one for each pool's month."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from surveil.collateral.tape import STATUSES
from surveil.core.errors import InputError
from surveil.core.units import Bools, Floats, Ints
from surveil.readers.loans.codes import FIRST_YEAR, LAST_YEAR, PREPAID, UNKNOWN
from surveil.readers.loans.records import LOAN, TOTAL

DAYS_LATE = 60
_MOST_LOANS = 20_000_000
_MOST_POOLS = 500
_BLANK_LOAN = np.zeros(1, LOAN)
for _name in LOAN.names or ():
    _BLANK_LOAN[_name] = np.nan if LOAN[_name].kind == "f" else 0
_BLANK_LOAN["status"] = UNKNOWN


@dataclass
class LossChecks:
    """What the booking of losses has to remember. Loans are known by their slots, and amounts are in cents."""

    disputed: dict[int, tuple[float, float]] = field(default_factory=dict)
    """The reported loss and the recomputed one, where they differ."""
    signs: Counter[tuple[str, int, bool]] = field(default_factory=Counter)
    """Evidence that a layout of some width writes a loss as positive, from rows that agree with ours or do not."""
    sign_assumed: bool = False
    period_losses: dict[int, float] = field(default_factory=dict)
    """The last loss for a month that came with no loss to date."""
    recoded: set[int] = field(default_factory=set)
    """Loans that left with one code and later showed another, other than to reverse a credit event."""


@dataclass
class Unused:
    """What the files held that no figure reflects."""

    files: list[str] = field(default_factory=list)
    later_rows: int = 0
    """Rows of a history that follow their loan's exit."""
    fields: dict[tuple[str, str], set[int]] = field(default_factory=dict)
    """Positions, by layout and by what they hold."""


class LoanBook:
    """The running state of the loans read so far. Its size follows the number of loans, not of rows.

    `loans[slot]` is a `LOAN`, `totals[pool, month]` a `TOTAL`, and `rolls[from, to]` a count of loan-months with
    their opening balance. `pools` and `words` number the names that the records hold.
    """

    def __init__(self, days_late: int = DAYS_LATE) -> None:
        self.days_late = days_late
        """How late a loan must be to count as distressed."""
        self.loans: NDArray[Any] = np.zeros(0, LOAN)
        self.totals: NDArray[Any] = np.zeros((1, (LAST_YEAR - FIRST_YEAR + 1) * 12), TOTAL)
        self.rolls = np.zeros((PREPAID, len(STATUSES), 2))
        self.pools = {"": 0}
        self.words = {"": 0}
        self.first_month: dict[int, int] = {}
        """Each reference pool's first month in the files."""
        self.since_issuance: dict[int, int] = {}
        """The months that a reference pool's first month covers if that is its first report, and otherwise 0."""
        self.losses = LossChecks()
        self.unused = Unused()
        self.shared: set[tuple[int, int]] = set()
        """Pairs of monthly files, by number, that list the same loan."""
        self._numbers = count()
        self.slots: dict[int, defaultdict[bytes, int]] = {}
        """By pool and loan ID."""

    def find(self, ids: NDArray[Any], pools: Ints) -> Ints:
        """Return the loans' slots, making records for those that are new."""
        found = np.empty(len(ids), np.int64)
        for pool in np.flatnonzero(np.bincount(pools)).tolist():
            slots = self.slots.setdefault(pool, defaultdict(self._numbers.__next__))
            found[pools == pool] = np.fromiter(map(slots.__getitem__, ids[pools == pool].tolist()), np.int64)
        known = len(self.loans)
        if (needed := int(found.max()) + 1) > known:
            if needed > _MOST_LOANS:
                raise InputError(f"these files hold more than the limit of {_MOST_LOANS:,} loans; give fewer")
            self.loans.resize(needed, refcheck=False)  # In place: a copy would double the peak.
            self.loans[known:] = _BLANK_LOAN
            new = found >= known
            self.loans["pool"][found[new]] = pools[new]
        return found

    def update(self, slots: Ints, values: Mapping[str, Floats]) -> None:
        """Keep each loan's last value of each field that is not blank."""
        for name, column in values.items():
            rows = np.flatnonzero(~np.isnan(column))
            rows = rows[np.diff(slots[rows], append=-1) != 0]  # The last of each run of one loan's rows.
            self.loans[name][slots[rows]] = column[rows]

    def mark_described(self, slots: Ints) -> Bools:
        """Note that these loans' terms are known, and return which rows repeat a loan."""
        repeated = np.ones(len(slots), dtype=bool)
        repeated[np.unique(slots, return_index=True)[1]] = False
        repeated |= self.loans["described"][slots]
        self.loans["described"][slots] = True
        return repeated

    def list_in(self, slots: Ints, file: int) -> None:
        """Note that a monthly file lists these loans."""
        earlier = np.flatnonzero(np.bincount(self.loans["file"][slots])[1:]) + 1
        self.shared.update((other, file) for other in earlier.tolist())
        self.loans["file"][slots] = file

    def word(self, text: str) -> float:
        """Return the number that stands for a text, or NaN for a blank."""
        return self.words.setdefault(text, len(self.words)) or np.nan

    def pool(self, name: str) -> int:
        """Return a reference pool's number. Loans in none are in pool 0."""
        if name not in self.pools:
            if len(self.pools) > _MOST_POOLS:
                raise ValueError(f"is one pool more than the limit of {_MOST_POOLS}")
            self.pools[name] = len(self.pools)
            self.totals = np.concatenate([self.totals, np.zeros_like(self.totals[:1])])
        return self.pools[name]
