"""The offering memorandum's tables, one combination of speeds at a time."""

from collections.abc import Iterator
from typing import Any, Literal

import numpy as np
import pandas as pd

from surveil.analysis.pricing.book import book_of
from surveil.analysis.pricing.valuation import NoteFlows, Quote, average_life, principal_window, valuation_row
from surveil.core.dates import monthly_dates
from surveil.engine.projection.pay import pay_plan
from surveil.engine.projection.plan import Plan
from surveil.terms.deal.deal import Deal
from surveil.waterfall.ledger import Ledger

GridTable = Literal["wal", "balances", "credit-events", "windows", "yields"]
Row = dict[str, Any]

_YIELD_COLUMNS = ("clean_price", "yield_pct", "dm_bp", "writedown_pct", "wal_years")


def table_rows(table: GridTable, planned: Plan, speeds: Row, price: float) -> Iterator[Row]:
    """Pay a plan, and yield its rows of a table. `speeds` are the columns that tell it from the other plans."""
    deal = planned.start.deal
    ledger = pay_plan(planned)
    if table == "credit-events":
        credit_events, net_loss = pool_totals(deal, ledger)
        yield {"deal": deal.name, **speeds, "credit_events_pct": credit_events, "net_loss_pct": net_loss}
        return
    book = book_of(planned, ledger)
    for name, parts in deal.offered.items():
        flows = book.flows(parts)
        if flows.opening[0] <= 0:
            continue
        key = {"deal": deal.name, "tranche": name, **speeds}
        settle = flows.accrual_start[0].item()
        if table == "wal":
            yield key | {"wal_years": average_life(flows, settle)}
        elif table == "windows":
            first, last = principal_window(flows) or (pd.NA, pd.NA)
            yield key | {
                "first_payment": first,
                "last_payment": last,
                "wal_years": average_life(flows, settle),
            }
        elif table == "yields":
            valued = valuation_row(deal, flows, settle, Quote("price", float(price)))
            yield key | {column: valued[column] for column in _YIELD_COLUMNS}
        else:
            yield from (key | row for row in _balances(deal, name, flows))


def pool_totals(deal: Deal, ledger: Ledger) -> tuple[float, float]:
    """Return the credit events and the net loss from closing to the end, in percent of the cut-off balance."""
    last = ledger.amounts[-1]
    # The totals are in cents and the cut-off balance is in dollars, so their ratio is already in percent.
    return (
        last["cumulative_credit_events"] / deal.cutoff_balance,
        last["cumulative_net_loss"] / deal.cutoff_balance,
    )


def _balances(deal: Deal, name: str, flows: NoteFlows) -> Iterator[Row]:
    """Yield the percent of a class's original balance that is left after every twelfth payment, and the last."""
    first, maturity = flows.payment[0], deal.maturity_payment
    # A call ends the flows but not the table, whose later rows take the unmoved dates.
    dates = monthly_dates(deal.first_payment_date, maturity)
    dates[flows.payment - 1] = flows.payment_date
    closing = np.pad(flows.opening[1:], (0, maturity))
    sizes = {tranche.name: tranche.balance for tranche in deal.tranches}
    original = sum(sizes[part] for part in deal.offered[name])
    for payment in (*range(12, maturity, 12), maturity):
        if payment >= first:
            left_pct = 100 * closing[payment - first] / original
            yield {"payment": payment, "date": pd.Timestamp(dates[payment - 1]), "balance_pct": left_pct}
