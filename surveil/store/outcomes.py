"""Writes one deal's replay as rows, and compares a replay with the rows of another."""

import numpy as np
import pandas as pd
from sqlalchemy import Connection, Table, insert, null, select

from surveil.core.units import Floats, Ints
from surveil.engine.replay.events import Event
from surveil.engine.replay.processes import Outcome
from surveil.store import tables
from surveil.store.bulk import Columns, insert_columns
from surveil.terms.deal.rules import TEST_NAMES
from surveil.waterfall.contract import UNFORCED
from surveil.waterfall.ledger import BREACHED, MONEY_AMOUNTS, NEEDS_DATA, NOT_YET_MET, STATUSES
from surveil.waterfall.state import StateLists


def save_outcome(connection: Connection, run_id: int, deal_id: int, outcome: Outcome) -> None:
    """Add a deal's payments, ledger, test results and events to a run."""
    key = {"run_id": run_id, "deal_id": deal_id}
    made = outcome.plan.start.state.payments_made
    last = made + len(outcome.ledger.amounts)
    span = {"first_payment": made + 1, "last_payment": last, "ending": outcome.ending}
    end_state = outcome.state.to_lists() if outcome.ending == "stopped" else null()
    estimated = outcome.plan.start.estimated
    connection.execute(
        insert(tables.run_deals).values(**key, **span, estimated=estimated, end_state=end_state)
    )
    for table, columns in (*_by_payment(outcome), (tables.events, _events(outcome.events))):
        insert_columns(connection, table, {**key, **columns})


def first_difference(connection: Connection, run_id: int, deal_id: int, outcome: Outcome) -> int | None:
    """Return the first payment on which an outcome's figures are not those of a stored run, if there is one.

    Only the payments that both have are compared, since either may have been stopped early.
    """
    spans = tables.run_deals.c
    first = connection.scalar(
        select(spans.first_payment).where(spans.run_id == run_id, spans.deal_id == deal_id)
    )
    starts = {first, outcome.plan.start.state.payments_made + 1}
    differing: list[int] = [min(starts)] if len(starts) > 1 else []
    for table, columns in _by_payment(outcome):
        keys = [name for name in ("payment", "tranche", "test") if name in columns]
        figures = [name for name in columns if name.endswith(("_cents", "_pct"))]
        query = select(*table.c[*keys, *figures]).where(table.c.run_id == run_id, table.c.deal_id == deal_id)
        stored = pd.DataFrame(connection.execute(query).all(), columns=[*keys, *figures]).set_index(keys)
        made = pd.DataFrame(columns).set_index(keys)[figures]
        stored, made = stored.astype(float).align(made.astype(float), join="inner")
        is_same = np.isclose(stored, made, rtol=0, atol=1e-9, equal_nan=True).all(axis=1)
        differing += made.index.get_level_values("payment").to_numpy()[~is_same].tolist()
    return min(differing, default=None)


def load_end_state(connection: Connection, run_id: int, deal_id: int) -> StateLists | None:
    """Return the state in which a run left a deal, or None if it ran the deal to its end."""
    columns = tables.run_deals.c
    stored: StateLists | None = connection.scalar(
        select(columns.end_state).where(columns.run_id == run_id, columns.deal_id == deal_id)
    )
    return stored


def _by_payment(outcome: Outcome) -> list[tuple[Table, Columns]]:
    payment = outcome.plan.start.state.payments_made + 1 + np.arange(len(outcome.ledger.amounts))
    return [
        (tables.payments, _payments(outcome, payment)),
        (tables.ledger_rows, _ledger_rows(outcome, payment)),
        (tables.test_results, _test_results(outcome, payment)),
    ]


def _percent(fraction: Floats) -> Floats:
    # Drops binary noise, so that a test exactly on its threshold shows a headroom of exactly zero.
    return np.round(100 * fraction, 12) + 0.0


def _payments(outcome: Outcome, payment: Ints) -> Columns:
    amounts = outcome.ledger.amounts
    schedule = outcome.plan.schedule
    distressed = outcome.flows.distressed_balance  # Negative where it is not known.
    late = outcome.plan.collections.late
    late_columns = late.by_payment(outcome.plan.start.first_months) if late else {}
    return {
        "payment": payment,
        "date": schedule.payment_date[: len(payment)],
        "accrual_start": schedule.accrual_start[: len(payment)],
        "index_pct": _percent(amounts["index_rate"]),
        "senior_pct": _percent(amounts["senior_percentage"]),
        **{f"{name}_cents": column for name, column in outcome.flows._asdict().items()},
        "distressed_balance_cents": np.where(distressed < 0, np.array(None), distressed),
        **{f"{name}_cents": amounts[name] for name in MONEY_AMOUNTS},
        **{f"{name}_cents": column[: len(payment)] for name, column in late_columns.items()},
    }


def _ledger_rows(outcome: Outcome, payment: Ints) -> Columns:
    """A row for each payment and class. The ledger's arrays are by payment, layer and part (sold or retained)."""
    ledger = outcome.ledger
    tranches = outcome.plan.start.deal.tranches
    layers = [tranche.layer for tranche in tranches]
    parts = [int(tranche.retained) for tranche in tranches]
    increase = np.zeros((len(payment), len(tranches)), dtype=np.int64)
    increase[:, 0] = ledger.amounts["notional_increase"]  # Only the top class is ever increased.
    columns: dict[str, object] = {
        "payment": np.repeat(payment, len(tranches)),
        "tranche": [tranche.name for tranche in tranches] * len(payment),
        "coupon_pct": np.where(parts, np.nan, _percent(ledger.coupon[:, layers])).ravel(),
        "notional_increase_cents": increase.ravel(),
    }
    for column in tables.ledger_rows.c:
        if column.name.endswith("_cents") and column.name not in columns:
            amounts = getattr(ledger, column.name.removesuffix("_cents"))
            columns[column.name] = amounts[:, layers, parts].ravel()
    return columns


def _test_results(outcome: Outcome, payment: Ints) -> Columns:
    """A row for each payment and each test that the deal has."""
    ledger = outcome.ledger
    contract = outcome.plan.contract
    tests = np.flatnonzero(contract.has_test)
    status = ledger.test_status[:, tests]
    passed = ~np.isin(status, (NOT_YET_MET, BREACHED))
    return {
        "payment": np.repeat(payment, len(tests)),
        "test": [TEST_NAMES[test] for test in tests] * len(payment),
        "value_pct": _percent(ledger.test_value[:, tests]).ravel(),
        "threshold_pct": _percent(ledger.test_threshold[:, tests]).ravel(),
        "headroom_pct": _percent(ledger.test_headroom[:, tests]).ravel(),
        "passed": np.where(status == NEEDS_DATA, np.array(None), passed).ravel(),
        "status": np.array(STATUSES)[status].ravel(),
        "forced": (contract.forced[payment - 1][:, tests] != UNFORCED).ravel(),
    }


def _events(events: list[Event]) -> Columns:
    return {
        "sequence": np.arange(1, len(events) + 1),
        "payment": [event.payment for event in events],
        "date": [event.date.isoformat() for event in events],
        "kind": [event.kind for event in events],
        "subject": [event.subject for event in events],
        "amount_cents": [event.amount for event in events],
        "detail": [event.detail for event in events],
    }
