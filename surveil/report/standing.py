"""How a deal stood against each test over a whole run: the cells of the heat map."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from surveil.report.contents import DealResult
from surveil.report.words import TESTS

# A test stands at the first of these that it ever showed.
_GRAVEST_FIRST = ("breached", "needs data", "not yet met", "releasing", "pass", "idle")


class TriggerRecord(NamedTuple):
    """One test of one deal in one run."""

    status: str
    first: pd.Timestamp
    last: pd.Timestamp
    """The first and last payment dates with that status. Others may lie between."""
    payments: int
    of: int
    unknown: int
    """Payments on which the test needed data."""
    at_end: str
    """The status on the run's last payment."""
    worst_headroom: float
    forced: bool

    @property
    def rank(self) -> float:
        """Larger is graver: by status, then by how long it lasted."""
        return len(_GRAVEST_FIRST) - _GRAVEST_FIRST.index(self.status) + self.payments / (self.of + 1)


def standings(result: DealResult) -> dict[str, TriggerRecord]:
    """Return the standing of each test that the deal has."""
    rows = {
        name: result.triggers[name].to_numpy() for name in ("test", "status", "date", "headroom", "forced")
    }
    return {
        test: _standing({name: column[chosen] for name, column in rows.items()})
        for test in TESTS
        if (chosen := rows["test"] == test).any()
    }


def _standing(rows: dict[str, NDArray[Any]]) -> TriggerRecord:
    statuses = rows["status"].tolist()
    status = min(set(statuses), key=_GRAVEST_FIRST.index)
    spell = np.flatnonzero(rows["status"] == status)
    return TriggerRecord(
        status=status,
        first=pd.Timestamp(rows["date"][spell[0]]),
        last=pd.Timestamp(rows["date"][spell[-1]]),
        payments=len(spell),
        of=len(statuses),
        unknown=statuses.count("needs data"),
        at_end=statuses[-1],
        worst_headroom=np.fmin.reduce(rows["headroom"][spell]),
        forced=bool(rows["forced"][spell].any()),
    )
