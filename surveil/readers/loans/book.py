"""All that is kept while files stream by: one record for each loan, and one for each pool's month."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from surveil.collateral.tape import STATUSES
from surveil.core.errors import InputError
from surveil.core.units import Floats, Ints
from surveil.readers.loans.codes import FIRST_YEAR, LAST_YEAR, PREPAID, UNKNOWN
from surveil.readers.loans.records import LOAN, TOTAL

MOST_LOANS = 20_000_000
_MOST_POOLS = 500
_BLANK_LOAN = np.zeros(1, LOAN)
for _name in LOAN.names or ():
    _BLANK_LOAN[_name] = np.nan if LOAN[_name].kind == "f" else 0
_BLANK_LOAN["status"] = UNKNOWN


class LoanBook:
    """Its size follows the number of loans, not of rows. A loan's `slot` is its index in `loans`."""

    def __init__(self) -> None:
        self.loans: NDArray[Any] = np.zeros(0, LOAN)
        self.totals: NDArray[Any] = np.zeros((1, (LAST_YEAR - FIRST_YEAR + 1) * 12), TOTAL)
        self.rolls = np.zeros((PREPAID, len(STATUSES), 2))
        self.pools = {"": 0}
        self.words = {"": 0}
        self.issued: dict[int, tuple[int, int]] = {}
        """Each reference pool's first month given and, if that is its first report, the months it covers."""
        self.tally: Counter[str] = Counter()
        """Counts of what the notes mention."""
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
            if needed > MOST_LOANS:
                raise InputError(f"these files hold more than the limit of {MOST_LOANS:,} loans; give fewer")
            self.loans.resize(needed, refcheck=False)  # In place: a copy would double the peak.
            self.loans[known:] = _BLANK_LOAN
            new = found >= known
            self.loans["pool"][found[new]] = pools[new]
        return found

    def update(self, slots: Ints, values: Mapping[str, Floats]) -> None:
        """Keep each loan's last value of each field that is not blank."""
        for name, column in values.items():
            rows = np.flatnonzero(~np.isnan(column))
            rows = rows[np.diff(slots[rows], append=-1) != 0]
            self.loans[name][slots[rows]] = column[rows]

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
