"""Pools that stand for the agencies' loans of a year, and what was seen of ten real reference pools.

`python -m tools.transition pools` writes the files that this reads. The fit and its checks share them.
"""

import json
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from surveil.collateral.borrowers import Borrowers
from surveil.collateral.pool import Loans
from surveil.core.shipped import DB
from surveil.core.units import Floats, annual_rate
from surveil.economy.history import EconomicHistory

CELL_COLUMNS = ("share_pct", "fico", "ltv_pct", "dti_pct", "cash_out_pct", "term", "rate_gap_pct")
"""A year's pool is a few cells of like loans. The last figure is the cell's note rate less the year's mean."""

BILLION = 1e9
_HALF_YEARS = (5, 11)
"""Each half year's loans are taken to make their first payment in June, or in December."""


class PoolRecord(NamedTuple):
    """How a reference pool behaved. Rates are means of the months seen, and shares are of the last; all in percent."""

    fell_late: float
    """From current to 30 days late, in a month."""
    rolled_on: float
    """From 30 days late to 60."""
    cured: float
    """From any bucket to current."""
    late_30_plus: float
    late_60_plus: float
    late_90_plus: float
    cpr: float
    """Of loans repaid in full, without curtailments."""
    factor: float


class PoolMonths(NamedTuple):
    """A modelled pool in any one unit. Balances are at the start and then at each month's end, and flows by month."""

    balance: Floats
    late_30: Floats
    late_60: Floats
    late_90_plus: Floats
    fell_late: Floats
    reached_60: Floats
    cured: Floats
    """From 60 days late or more."""
    prepaid: Floats


@cache
def fit_file(name: str) -> Any:
    """Return one of the transition model's shipped files."""
    return json.loads((DB / "transition" / f"{name}.json").read_text(encoding="utf-8"))


def cohorts_of(year: int, history: EconomicHistory) -> Iterator[tuple[int, Borrowers]]:
    """Yield the month of first payment, from January 1970, and the new loans of each half of a year's $1 billion."""
    pool = fit_file("pools")[str(year)]
    cells = dict(zip(CELL_COLUMNS, np.array(pool["cells"], dtype=np.float64).T, strict=True))
    # A rate is locked about a month before the loan is made.
    market = history.mortgage_rate.at(12 * (year - 1970) - 1 + np.arange(12)).reshape(2, 6).mean(axis=1)
    for month, gap in zip(_HALF_YEARS, market - market.mean(), strict=True):
        rate_pct = pool["rate_pct"] + gap + cells["rate_gap_pct"]
        balance = BILLION / 2 * cells["share_pct"] / cells["share_pct"].sum()
        credit = cells["fico"], cells["ltv_pct"], cells["dti_pct"], cells["cash_out_pct"]
        yield 12 * (year - 1970) + month, new_loans(balance, rate_pct, cells["term"], *credit)


def new_loans(
    balance: Floats,
    rate_pct: Floats,
    term: Floats,
    fico: Floats,
    ltv_pct: Floats,
    dti_pct: Floats,
    cash_out_pct: Floats,
) -> Borrowers:
    """Return cells of loans that were just made, with the agencies' usual insurance."""
    unknown = np.full(len(balance), np.nan)
    return Borrowers(
        loans=Loans(balance, rate_pct / 100, term.astype(np.int64), np.zeros(len(balance), dtype=np.int64)),
        loan_count=balance / 250_000,
        original_balance=balance,
        fico=fico,
        ltv=ltv_pct / 100,
        dti=dti_pct / 100,
        mi_cover=unknown,
        refinance=unknown,
        cash_out=cash_out_pct / 100,
        investor=unknown,
        second_home=unknown,
        first_time=unknown,
    )


def record_of(pool: PoolMonths, months_seen: int, curtailment_pct: float) -> PoolRecord:
    """Measure a modelled pool as the real ones were, over its last `months_seen` months."""
    late = pool.late_30 + pool.late_60 + pool.late_90_plus
    current = pool.balance - late
    left_30 = pool.fell_late - np.diff(pool.late_30) - pool.reached_60

    def mean_rate(flow: Floats, stock: Floats) -> float:
        # A new pool has no late loans in its first month, which then gives no rate.
        flow, stock = flow[-months_seen:], stock[:-1][-months_seen:]
        return float(np.mean(flow[stock > 0] / stock[stock > 0]))

    repaid = mean_rate(pool.prepaid - current[:-1] * curtailment_pct / 100, pool.balance)
    return PoolRecord(
        fell_late=100 * mean_rate(pool.fell_late, current),
        rolled_on=100 * mean_rate(pool.reached_60, pool.late_30),
        cured=100 * mean_rate(left_30 + pool.cured, late),
        late_30_plus=100 * late[-1] / pool.balance[-1],
        late_60_plus=100 * (late - pool.late_30)[-1] / pool.balance[-1],
        late_90_plus=100 * pool.late_90_plus[-1] / pool.balance[-1],
        cpr=100 * float(annual_rate(np.array(repaid))),
        factor=100 * pool.balance[-1] / pool.balance[0],
    )
