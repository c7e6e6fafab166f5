"""The Bond Market Association's examples: new 8% 30-year loans, a 12-month lag, 20% severity, advanced."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from surveil.analysis.pricing.yields import mortgage_yield, yield_at_price, yield_risk
from surveil.commands.catalog.load import load
from surveil.commands.runs.replay import replay
from surveil.commands.runs.rows import payments
from surveil.validation.check import Check, published

_POOL = 100_000_000
_ONE_PERCENT_A_MONTH = 100 * (1 - 0.99**12)
_SPEEDS: dict[str, dict[str, Any]] = {
    "A": {"cpr": _ONE_PERCENT_A_MONTH, "cdr": _ONE_PERCENT_A_MONTH},
    "B": {"cpr": "150 PSA", "cdr": "100 SDA"},
}
_DOLLAR = 0.56
"""Half a printed dollar, and half a cent on each of twelve open cohorts of defaults."""


def checks(db: Path) -> Iterator[Check]:
    """Yield cash flows A and B, the matrix of cumulative defaults, and the yield example."""
    printed = published("standard-formulas")
    for name, speeds in _SPEEDS.items():
        flows = _pool_flows(db, 8, **speeds).set_index("payment")
        for column, figures in printed[name].items():
            for month, figure in zip(printed["months"], figures, strict=True):
                yield Check(
                    f"Cash flow {name}, $: {column} in month {month}", figure, flows[column][month], _DOLLAR
                )
    for psa, figures in printed["defaults_by_psa"].items():
        for sda, figure in zip(printed["sda"], figures, strict=True):
            # Without advances a credit event has the balance that defaulted, which is what the matrix counts.
            flows = _pool_flows(db, 8, cpr=f"{psa} PSA", cdr=f"{sda} SDA", advanced=False)
            total = 100 * flows["credit_event_balance"].sum() / _POOL
            yield Check(f"Cumulative defaults, %: {psa} PSA, {sda} SDA", figure, total, 0.005)
    yield from _yield_example(db)


def _yield_example(db: Path) -> Iterator[Check]:
    """A 9% pass-through of 9.5% loans at 150 PSA and par, paying 14 days late."""
    flows = _pool_flows(db, 9.5, cpr="150 PSA")
    principal = 100 * (flows["pool_opening"] - flows["pool_closing"]).to_numpy() / _POOL
    cash = principal + 100 * flows["pool_opening"].to_numpy() / _POOL * 0.09 / 12
    years = (30 * np.arange(1, len(cash) + 1) + 14) / 360
    bond_yield = yield_at_price(years, cash, 100)
    risk = yield_risk(years, cash, bond_yield)
    yield Check("Yield example, bond-equivalent yield, %", 9.10675, 100 * bond_yield, 5e-6)
    yield Check("Yield example, mortgage yield, %", 8.93863, 100 * mortgage_yield(bond_yield), 5e-6)
    yield Check("Yield example, average life, years", 9.77844, principal @ years / 100, 5e-6)
    yield Check("Yield example, Macaulay duration, years", 5.73147, risk.macaulay_duration, 5e-6)
    yield Check("Yield example, modified duration, years", 5.48186, risk.modified_duration, 5e-6)
    yield Check("Yield example, convexity", 54.4326, risk.convexity, 5e-5)


def _pool_flows(db: Path, rate_pct: float, **speeds: Any) -> pd.DataFrame:
    """Replay a bare pool, under a deal with no notes or tests, and return its monthly flows."""
    deal = {
        "name": "STANDARD-POOL",
        "illustrative": True,
        "closing_date": "2000-01-25",
        "first_payment_date": "2000-02-25",
        "first_payment_collection_months": 1,
        "maturity_payment": 360,
        "cutoff_balance": _POOL,
        "index": {"name": "none"},
        "classes": [{"name": name, "retained_balance": _POOL / 2} for name in ("A-H", "B-H")],
        "pool": {"rep_lines": [{"balance": _POOL, "rate_pct": rate_pct, "remaining_term": 360}]},
    }
    scenario: dict[str, Any] = {
        "name": "standard",
        "convention": "standard",
        "advanced": True,
        "lag_months": 12,
        "severity_pct": 20,
    }
    load([deal, scenario | speeds], db=db)
    replay("STANDARD-POOL", scenario="standard", db=db)
    return payments(db=db)
