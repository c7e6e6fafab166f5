"""The offering memorandum's tables, for any deal."""

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple, Unpack, cast

import numpy as np
import pandas as pd

from surveil.analysis.pricing.book import DollarLedger, book_of
from surveil.analysis.pricing.valuation import NoteFlows, Quote, average_life, principal_window
from surveil.analysis.surveillance.history import AsOf
from surveil.commands.pricing.value import choose_quote, valuation_row
from surveil.commands.shared.inputs import Reading, choose_basis, listed
from surveil.commands.shared.notes import assumed_notes, basis_note, noted
from surveil.commands.shared.scenarios import Assumptions, CurveInput, changed
from surveil.commands.shared.starts import choose_start
from surveil.core.dates import monthly_dates
from surveil.core.errors import InputError
from surveil.core.progress import Progress
from surveil.engine.projection.pay import pay_plan
from surveil.engine.projection.plan import plan
from surveil.store.connection import reading
from surveil.store.deals import load_deal
from surveil.store.location import Database
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.rules import Basis
from surveil.terms.scenario.curves import describe
from surveil.terms.scenario.scenario import ForcedTest
from surveil.waterfall.ledger import Ledger

Rows = Iterator[dict[str, Any]]


class _Cell(NamedTuple):
    deal: Deal
    ledger: Ledger
    book: DollarLedger
    quote: Quote

    def notes(self) -> Iterator[tuple[str, NoteFlows]]:
        for name, parts in self.deal.offered.items():
            if (flows := self.book.flows(parts)).opening[0] > 0:
                yield name, flows


def grid(
    deal: str,
    *,
    cpr: float | Sequence[float] = (0, 5, 10, 15, 25, 35),
    cdr: float | Sequence[float] = 0,
    rate_cut: float | Sequence[float] = 0,
    table: str = "wal",
    to: Basis | None = None,
    severity: CurveInput = None,
    lag: CurveInput = None,
    index: CurveInput = None,
    price: float = 100,
    business_days: bool = False,
    delinquency_test: bool = False,
    as_of: AsOf = None,
    estimate: bool = False,
    db: Database = None,
    progress: Progress | None = None,
    **reading_options: Unpack[Reading],
) -> pd.DataFrame:
    """Tabulate `wal`, `balances`, `credit-events`, `windows` or `yields` over every combination of speeds.

    The defaults are the memorandum's conventions: 25% severity with no lag, a flat index, payment on the
    unmoved date, and a delinquency test that always passes. Nothing is stored.
    """
    if table not in _TABLES:
        raise InputError(f"--table takes {', '.join(_TABLES)}, not {table}")
    cells = list(product(listed(cpr), listed(cdr), listed(rate_cut)))
    if not 0 < len(cells) <= 10_000:
        raise InputError(f"the grid has {len(cells):,} cells; give lists that make from 1 to 10,000")
    with reading(db) as connection:
        stored = load_deal(connection, deal)
        start = choose_start(connection, stored, db, as_of, estimate)
    basis, quote = choose_basis(to), choose_quote(price, None, None)
    curves = {"severity": severity, "lag": lag, "index": index}
    base = changed(None, cast(Assumptions, {**curves, **reading_options}))
    base = base.replace(force=[] if delinquency_test else [ForcedTest(test="delinquency", result="pass")])
    rows = []
    for done, (prepay, default, cut) in enumerate(cells, 1):
        planned = plan(
            start, changed(base, {"cpr": prepay, "cdr": default, "rate_cut": cut}), basis, business_days
        )
        ledger = pay_plan(planned)
        for row in _TABLES[table](_Cell(stored.deal, ledger, book_of(planned, ledger), quote)):
            named = {key: row.pop(key) for key in ("tranche",) if key in row}
            rows.append(
                {"deal": stored.deal.name, **named, "cpr": prepay, "cdr": default, "rate_cut": cut, **row}
            )
        if progress:
            progress(done, len(cells))
    if not rows:
        raise InputError(f"{stored.deal.name} has no sold class outstanding")
    frame = pd.DataFrame(rows).assign(estimated=start.estimated)
    if "tranche" in frame:
        order = {name: position for position, name in enumerate(stored.deal.offered)}
        frame = frame.sort_values("tranche", key=lambda names: names.map(order), kind="stable")
    conventions = [
        "fixed severity tiers" if stored.deal.losses.tiers else f"{describe(base.severity_pct)}% severity",
        "no lag" if lag is None else f"lag {lag}",
        "business days" if business_days else "unmoved payment dates",
        "delinquency test run" if delinquency_test else "delinquency test passes",
    ]
    return noted(
        frame,
        [
            basis_note(basis),
            f"Conventions: {', '.join(conventions)}.",
            *start.notes,
            *planned.notes,
            *assumed_notes([stored]),
        ],
    )


def _average_lives(cell: _Cell) -> Rows:
    for name, flows in cell.notes():
        yield {"tranche": name, "wal_years": average_life(flows, flows.accrual_start[0].item())}


def _windows(cell: _Cell) -> Rows:
    for row, (_, flows) in zip(_average_lives(cell), cell.notes(), strict=True):
        first, last = principal_window(flows) or (pd.NA, pd.NA)
        yield {"first_payment": first, "last_payment": last} | row


def _balances(cell: _Cell) -> Rows:
    """The percent of each class's original balance left after every twelfth payment, and the last."""
    deal, first = cell.deal, cell.book.payment[0]
    dates = monthly_dates(deal.first_payment_date, deal.maturity_payment)
    dates[first - 1 : cell.book.payment[-1]] = cell.book.payment_date
    original = {tranche.name: tranche.balance for tranche in deal.tranches}
    payments = sorted({*range(12, deal.maturity_payment, 12), deal.maturity_payment})
    for name, flows in cell.notes():
        closing = np.pad(flows.opening[1:], (0, deal.maturity_payment))
        whole = sum(original[part] for part in deal.offered[name])
        for payment in (payment for payment in payments if payment >= first):
            left = 100 * closing[payment - first] / whole
            yield {
                "tranche": name,
                "payment": payment,
                "date": pd.Timestamp(dates[payment - 1]),
                "balance_pct": left,
            }


def _credit_events(cell: _Cell) -> Rows:
    """The totals are in cents and the cut-off balance in dollars, so their ratio is in percent."""
    last = cell.ledger.amounts[-1]
    yield {
        "credit_events_pct": last["cumulative_credit_events"] / cell.deal.cutoff_balance,
        "net_loss_pct": last["cumulative_net_loss"] / cell.deal.cutoff_balance,
    }


def _yields(cell: _Cell) -> Rows:
    for name, flows in cell.notes():
        row = valuation_row(cell.deal, flows, flows.accrual_start[0].item(), cell.quote)
        yield {"tranche": name} | {
            key: row[key] for key in ("clean_price", "yield_pct", "dm_bp", "writedown_pct", "wal_years")
        }


_TABLES: dict[str, Callable[[_Cell], Rows]] = {
    "wal": _average_lives,
    "balances": _balances,
    "credit-events": _credit_events,
    "windows": _windows,
    "yields": _yields,
}
