"""A run's breaches, as episodes: unbroken runs of payments on which a test had one status."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd
from sqlalchemy import Connection

from surveil.commands.shared.notes import noted, run_notes
from surveil.store.connection import reading
from surveil.store.location import Database
from surveil.store.results import read_ledger, read_payments, read_tests
from surveil.store.runs import Run, load_run


class _Episode(NamedTuple):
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


def breaches(
    run: int | None = None, *, deal: str | None = None, lockouts: bool = False, db: Database = None
) -> pd.DataFrame:
    """Return each unbroken run of payments on which a test was breached.

    `principal_diverted` is what the subordinate classes (for `a1_loss`, A-1) would otherwise have been paid;
    overlapping episodes each count it. `lockouts` adds what is no breach: tests not yet met, and SSRA releases.
    """
    with reading(db) as connection:
        found = load_run(connection, run, deal)
        rows = [
            row for stored in found.deals for row in _episodes(connection, found._replace(deals=[stored]))
        ]
    frame = pd.DataFrame(rows, columns=_Episode._fields)
    notes, breached = list(map(str, run_notes(found))), frame["status"] == "breached"
    if not lockouts and not breached.all():
        notes.append("Tests not yet met and SSRA releases are not breaches; --lockouts lists them too.")
    if not breached.any():
        notes.append("No test was breached.")
    return noted(frame if lockouts else frame[breached], notes)


def _episodes(connection: Connection, run: Run) -> Iterator[_Episode]:
    """Yield the episodes of a run of one deal."""
    tests, amounts = read_tests(connection, run), read_payments(connection, run).set_index("payment")
    statuses = tests.groupby("test")["status"]
    tests["episode"] = (tests["status"] != statuses.shift()).groupby(tests["test"]).cumsum()
    tests["passes_next"] = statuses.shift(-1).isin(["pass", "idle"])
    notable = tests[tests["status"].isin(["breached", "not yet met", "releasing"])]
    for _, episode in notable.groupby(["test", "episode"], sort=False):
        first, last = episode.iloc[0], episode.iloc[-1]
        paid = amounts.loc[first["payment"] : last["payment"]].sum(numeric_only=True)
        diverted, released = paid["principal_diverted"], 0.0
        if first["test"] == "ssra":
            diverted, released = 0.0, paid["supplemental_reduction_amount"] - paid["a1_additional_reduction"]
        elif first["test"] == "a1_loss":
            # The same unpaid balance is withheld month after month, so count no more than there was.
            diverted = min(paid["a1_principal_withheld"], _a1_balance(connection, run, int(first["payment"])))
        yield _Episode(
            run=run.id,
            deal=run.deals[0].deal.name,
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
        )


def _a1_balance(connection: Connection, run: Run, payment: int) -> float:
    """Return the scheduled class and its twin just before a payment, in dollars."""
    deal = run.deals[0].deal
    if deal.principal.a1 is None:
        return 0.0
    layer = next(layer for layer in deal.classes if layer.name == deal.principal.a1.tranche)
    rows = read_ledger(connection, run, payment)
    return float(rows.loc[rows["tranche"].isin(layer.tranche_names), "opening"].sum())
