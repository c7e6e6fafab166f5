"""The tables of the STACR 2026-DNA1 offering memorandum, each cell to its printed rounding.

In the shipped file each table is a mapping from a row's labels, such as "M-1 call 0.5 0", to its figure at each CPR.
"""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from surveil.commands.stress.grid import grid
from surveil.validation.check import Check, published

_DEAL = "STACR-2026-DNA1"


def checks(db: Path) -> Iterator[Check]:
    """Yield the average lives, declining balances, cumulative credit events and principal windows."""
    printed = published("memorandum")
    speeds = printed["cpr"]

    @cache
    def ours(table: Any, to: Any, cdr: str = "0", cut: str = "0") -> pd.DataFrame:
        return grid(_DEAL, cpr=speeds, cdr=float(cdr), rate_cut=float(cut), table=table, to=to, db=db)

    def across(
        title: str, case: str, row: list[float | None], found: Any, rounding: float
    ) -> Iterator[Check]:
        for cpr, figure, computed in zip(speeds, row, found, strict=True):
            if figure is not None:
                yield Check(f"{title}, {cpr} CPR, {case}", figure, computed, rounding)

    for labels, row in printed["wal: tranche to cdr rate_cut"].items():
        tranche, to, cdr, cut = labels.split()
        found = ours("wal", to, cdr, cut).set_index("tranche")["wal_years"][tranche]
        yield from across(
            f"Average life, years: {tranche} to {to}", f"{cdr} CDR, rate cut {cut}", row, found, 0.005
        )
    balances = ours("balances", "maturity")
    for labels, row in printed["balances: tranche payment"].items():
        tranche, payment = labels.split()
        found = balances["balance_pct"][
            (balances["tranche"] == tranche) & (balances["payment"] == int(payment))
        ]
        title = f"Declining balance, %: {tranche} after payment {payment}, to maturity"
        yield from across(title, "0 CDR, rate cut 0", row, found, 0.5)
    for labels, row in printed["credit-events: to cdr"].items():
        to, cdr = labels.split()
        found = ours("credit-events", to, cdr)["credit_events_pct"]
        yield from across(f"Cumulative credit events, %: to {to}", f"{cdr} CDR, rate cut 0", row, found, 0.05)
    windows = grid(_DEAL, cpr=10, table="windows", to="call", db=db).set_index("tranche")
    roundings = {"first_payment": 0, "last_payment": 0, "wal_years": 0.005}
    for tranche, row in printed["windows"].items():
        for (column, rounding), figure in zip(roundings.items(), row, strict=True):
            title = f"Principal window at 10 CPR: {tranche} {column}"
            yield Check(title, figure, windows[column][tranche], rounding)
