"""Reads a run's rows back, in dollars and percent."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal

import pandas as pd
from sqlalchemy import ColumnElement, Connection, FromClause, Select, Table, and_, case, select

from surveil.analysis.pricing.book import MONEY, DollarLedger
from surveil.collateral.late import PAYMENT_COLUMNS
from surveil.store import tables
from surveil.store.bulk import read_frame
from surveil.store.deals import StoredDeal
from surveil.store.runs import Run
from surveil.store.tables import classes, deals, ledger_rows, payments, test_results
from surveil.terms.deal.rules import TEST_NAMES

RiskTable = Literal["tests", "distributions", "fans", "figures", "calls"]
"""The tables that a Monte Carlo run stores in place of a ledger."""

_KEYS = ("run_id", "deal_id", "payment")


def read_payments(connection: Connection, run: Run, payment: int | None = None) -> pd.DataFrame:
    """The pool's flows and the contract's amounts on each payment date, and last its late loans by bucket."""
    frame = read_frame(connection, _by_payment(payments, run, payment))
    # Programs may take a column by its position, so the buckets follow even `estimated`.
    return frame[[*(name for name in frame if name not in PAYMENT_COLUMNS), *PAYMENT_COLUMNS]]


def read_ledger(
    connection: Connection, run: Run, payment: int | None = None, tranches: Sequence[str] | None = None
) -> pd.DataFrame:
    """Every class, or only `tranches`, on each payment date, from the top of the stack down."""
    query = _by_payment(ledger_rows, run, payment)
    query = query.join(classes, _same(classes, ledger_rows, "deal_id", "tranche"))
    if tranches is not None:
        query = query.where(classes.c.tranche.in_(tranches))
    return read_frame(connection, query.order_by(classes.c.position))


def stored_book(connection: Connection, run: Run, stored: StoredDeal) -> DollarLedger:
    """One deal's ledger as the arrays that valuation takes."""
    dates = read_payments(connection, run.only(stored))
    rows = read_ledger(connection, run.only(stored))
    shape = (len(dates), len(stored.deal.tranches))
    return DollarLedger(
        tranches=[tranche.name for tranche in stored.deal.tranches],
        payment=dates["payment"].to_numpy(),
        accrual_start=dates["accrual_start"].to_numpy("datetime64[D]"),
        payment_date=dates["date"].to_numpy("datetime64[D]"),
        index_rate=dates["index_pct"].to_numpy() / 100,
        pool_closing=dates["pool_closing"].to_numpy(),
        coupon=rows["coupon_pct"].to_numpy().reshape(shape) / 100,
        money={name: rows[name].to_numpy().reshape(shape) for name in MONEY},
        estimated=bool(dates["estimated"].iloc[0]),
        interest_cut=rows["interest_cut"].to_numpy().reshape(shape),
    )


def read_tests(connection: Connection, run: Run, payment: int | None = None) -> pd.DataFrame:
    """Every test on each payment date."""
    order = case({name: position for position, name in enumerate(TEST_NAMES)}, value=test_results.c.test)
    frame = read_frame(connection, _by_payment(test_results, run, payment).order_by(order))
    return frame.rename(columns=lambda name: name.removesuffix("_pct"))


def read_events(connection: Connection, run: Run) -> pd.DataFrame:
    """Each deal's events in the order that they happened."""
    events = tables.events
    columns = events.c["payment", "date", "kind", "subject", "amount_cents", "detail"]
    return read_frame(connection, _of_run(events, run, columns).order_by(events.c.sequence))


def read_spans(connection: Connection, run: Run) -> pd.DataFrame:
    """Each deal's first and last payment in the run, and how it ended."""
    columns = tables.run_deals.c["first_payment", "last_payment", "ending"]
    return read_frame(connection, _of_run(tables.run_deals, run, columns))


def read_risk(connection: Connection, run: Run, name: RiskTable) -> pd.DataFrame:
    """One table of a Monte Carlo run, deal by deal and then in the order of its key."""
    table = tables.metadata.tables[f"price_{name}"]
    columns = [column for column in table.c if column.name not in ("run_id", "deal_id", "position")]
    return read_frame(connection, _of_run(table, run, columns).order_by(*table.primary_key))


def _of_run(table: Table, run: Run, columns: Iterable[ColumnElement[Any]]) -> Select[Any]:
    """Select a run's rows, each with its run and deal first and whether it is an estimate last."""
    members = tables.run_deals.alias("members")
    return (
        select(table.c.run_id.label("run"), deals.c.name.label("deal"), *columns, members.c.estimated)
        .select_from(table.join(deals, deals.c.id == table.c.deal_id))
        .join(members, _same(members, table, "run_id", "deal_id"))
        .where(table.c.run_id == run.id, table.c.deal_id.in_([stored.id for stored in run.deals]))
        .order_by(deals.c.closing_date, deals.c.name)
    )


def _by_payment(table: Table, run: Run, payment: int | None) -> Select[Any]:
    """Select a table that is keyed by payment, with each payment's date."""
    values = [column for column in table.c if column.name not in (*_KEYS, "date")]
    query = _of_run(table, run, [table.c.payment, payments.c.date, *values]).order_by(table.c.payment)
    if table is not payments:
        query = query.join(payments, _same(payments, table, *_KEYS))
    return query if payment is None else query.where(table.c.payment == payment)


def _same(left: FromClause, right: FromClause, *names: str) -> ColumnElement[bool]:
    return and_(*(left.c[name] == right.c[name] for name in names))
