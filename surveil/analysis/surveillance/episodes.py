"""Finds the episodes in a deal's test results: unbroken runs of payments on which a test had one status."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from surveil.analysis.surveillance.breach_kinds import BreachKind, Readings, spells_of
from surveil.waterfall.ledger import STATUSES


class Episode(NamedTuple):
    """One breach, lock-out or release. It is a row of `breaches`, which documents the fields."""

    run: int
    deal: str
    test: str
    status: str
    first_payment: int
    last_payment: int
    first_date: pd.Timestamp
    last_date: pd.Timestamp
    payments: int
    worst_headroom: float
    principal_diverted: float
    principal_released: float
    cured: bool
    forced: bool
    estimated: bool
    kind: BreachKind | None


def episodes_of(
    tests: pd.DataFrame, payments: pd.DataFrame, a1_ledger: pd.DataFrame, ended: bool
) -> Iterator[Episode]:
    """Yield one deal's episodes, in the order in which they begin.

    The tables are the deal's `triggers`, its `payments`, and the `ledger` of its scheduled class (A-1) and that
    class's twin, which is empty if the deal has none. `ended` is whether the run takes the deal to its end.
    """
    kinds = _breach_kinds(tests, ended)
    amounts = payments.set_index("payment")
    statuses = tests.groupby("test")["status"]
    has_changed = tests["status"] != statuses.shift()
    tests = tests.assign(
        episode=has_changed.groupby(tests["test"]).cumsum(),
        passes_next=statuses.shift(-1).isin(["pass", "idle"]),
    )
    notable = tests[tests["status"].isin(["breached", "not yet met", "releasing"])]
    for _, episode in notable.groupby(["test", "episode"], sort=False):
        first, last = episode.iloc[0], episode.iloc[-1]
        paid = amounts.loc[first["payment"] : last["payment"]].sum(numeric_only=True)
        diverted = released = 0.0
        if first["test"] == "ssra":
            released = paid["supplemental_reduction_amount"] - paid["a1_additional_reduction"]
        elif first["test"] == "a1_loss":
            # The same unpaid balance is withheld month after month, so count no more than there was.
            balance = float(a1_ledger.loc[a1_ledger["payment"] == first["payment"], "opening"].sum())
            diverted = min(paid["a1_principal_withheld"], balance)
        else:
            diverted = paid["principal_diverted"]
        yield Episode(
            run=first["run"],
            deal=first["deal"],
            test=first["test"],
            status=first["status"],
            first_payment=first["payment"],
            last_payment=last["payment"],
            first_date=first["date"],
            last_date=last["date"],
            payments=len(episode),
            worst_headroom=episode["headroom"].min(),
            principal_diverted=round(diverted, 2),
            principal_released=round(released, 2),
            cured=last["passes_next"],
            forced=bool(episode["forced"].any()),
            estimated=first["estimated"],
            kind=kinds.get((first["test"], first["payment"])),
        )


def _breach_kinds(tests: pd.DataFrame, ended: bool) -> dict[tuple[str, int], BreachKind]:
    """Return the kind of each spell of breach, by its test and first payment."""
    kinds = {}
    for test, rows in tests.groupby("test"):
        readings = Readings(
            test=str(test),
            status=rows["status"].map(STATUSES.index).to_numpy(),
            headroom=rows["headroom"].to_numpy(float),
            threshold=rows["threshold"].to_numpy(float),
            forced=rows["forced"].to_numpy(bool),
        )
        for spell in spells_of(readings, ended):
            kinds[readings.test, int(rows["payment"].iloc[spell.first])] = spell.kind
    return kinds
