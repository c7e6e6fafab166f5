"""The tables of the STACR 2026-DNA1 offering memorandum, each cell to its printed rounding."""

from collections.abc import Iterator
from typing import Any

from surveil.commands.stress.grid import grid
from surveil.validation.check import Check, Context, published

_DEAL = "STACR-2026-DNA1"


def checks(context: Context) -> Iterator[Check]:
    printed = published("memorandum")
    speeds, grids = printed["cpr"], {}

    def cells(
        row: list[float | None],
        table: str,
        column: str,
        to: Any,
        cdr: str = "0",
        cut: str = "0",
        **where: Any,
    ) -> Iterator[tuple[str, float, float]]:
        if (key := (table, to, cdr, cut)) not in grids:
            grids[key] = grid(
                _DEAL, cpr=speeds, cdr=float(cdr), rate_cut=float(cut), table=table, to=to, db=context.db
            )
        ours = grids[key]
        for name, value in where.items():
            ours = ours[ours[name] == value]
        for cpr, figure, computed in zip(speeds, row, ours[column], strict=True):
            if figure is not None:
                yield f"to {to}, {cpr} CPR, {cdr} CDR, rate cut {cut}", figure, computed

    for key, row in printed["wal: tranche to cdr rate_cut"].items():
        tranche, to, cdr, cut = key.split()
        for case, figure, computed in cells(row, "wal", "wal_years", to, cdr, cut, tranche=tranche):
            yield Check(f"Average life, years: {tranche} {case}", figure, computed, 0.005)
    for key, row in printed["balances: tranche payment"].items():
        tranche, payment = key.split()
        for case, figure, computed in cells(
            row, "balances", "balance_pct", "maturity", tranche=tranche, payment=int(payment)
        ):
            yield Check(
                f"Declining balance, %: {tranche} after payment {payment}, {case}", figure, computed, 0.5
            )
    for key, row in printed["credit-events: to cdr"].items():
        for case, figure, computed in cells(row, "credit-events", "credit_events_pct", *key.split()):
            yield Check(f"Cumulative credit events, %: {case}", figure, computed, 0.05)

    windows = grid(_DEAL, cpr=10, table="windows", to="call", db=context.db).set_index("tranche")
    for tranche, row in printed["windows"].items():
        for column, figure, tolerance in zip(
            ("first_payment", "last_payment", "wal_years"), row, (0, 0, 0.005), strict=True
        ):
            yield Check(
                f"Principal window at 10 CPR: {tranche} {column}", figure, windows[column][tranche], tolerance
            )
