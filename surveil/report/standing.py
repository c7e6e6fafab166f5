"""How a deal stood against each test over a whole run: the cells of the heat map."""

from typing import NamedTuple

import pandas as pd

from surveil.report.contents import DealResult

# A test stands at the first of these that it ever showed.
_GRAVEST_FIRST = ("breached", "needs data", "not yet met", "releasing", "pass", "idle")


class TriggerRecord(NamedTuple):
    """One test of one deal in one run."""

    status: str
    first: pd.Timestamp
    """The first payment date with that status."""
    payments: int
    """How many have that status, out `of` the run's."""
    of: int
    unknown: int
    """Payments on which the test needed data."""
    at_end: str
    """The status on the run's last payment."""
    forced: bool

    @property
    def rank(self) -> float:
        """Larger is graver: by status, then by how long it lasted."""
        return len(_GRAVEST_FIRST) - _GRAVEST_FIRST.index(self.status) + self.payments / (self.of + 1)


def standings(result: DealResult) -> dict[str, TriggerRecord]:
    """Return the standing of each test that the deal has."""
    return {str(test): _standing(rows) for test, rows in result.triggers.groupby("test")}


def _standing(rows: pd.DataFrame) -> TriggerRecord:
    statuses = rows["status"].tolist()
    status = min(set(statuses), key=_GRAVEST_FIRST.index)
    return TriggerRecord(
        status=status,
        first=rows["date"].iloc[statuses.index(status)],
        payments=statuses.count(status),
        of=len(statuses),
        unknown=statuses.count("needs data"),
        at_end=statuses[-1],
        forced=bool(rows["forced"][rows["status"] == status].any()),
    )
