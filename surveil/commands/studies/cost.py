"""The cost of risk transfer: checks the request, and hands it to the table that answers it."""

from collections.abc import Iterator, Mapping, Sequence
from numbers import Real
from typing import Any

import pandas as pd

from surveil.analysis.studies.transfer_cost.layers import EVERY_LAYER
from surveil.commands.shared.inputs import choose_deals, listed
from surveil.commands.studies.cost_deals import Spreads, class_table, closed_within, deal_table, year_table
from surveil.commands.studies.cost_runs import coupon_table, return_table
from surveil.commands.studies.cost_series import correlation_table, regression_table, with_series
from surveil.core.errors import InputError
from surveil.store.connection import reading
from surveil.store.location import Database

_AT_CLOSING = ("all", "closed", "senior-spread", "retained-spread")
_FLAGS = {
    "deals": (*_AT_CLOSING, "issue-premium", "series", "lag-days"),
    "classes": _AT_CLOSING,
    "years": (*_AT_CLOSING, "issue-premium"),
    "correlations": (*_AT_CLOSING, "series", "lag-days"),
    "regression": (*_AT_CLOSING, "series", "lag-days"),
    "coupon": ("run",),
    "returns": ("run", "corporate-spread", "corporate-default", "corporate-recovery"),
}
"""What each table takes."""

_RANGES = {
    "senior-spread": (0, 10_000, "basis points"),
    "retained-spread": (0, 10_000, "basis points"),
    "issue-premium": (-100, 100, "a percentage"),
    "lag-days": (0, 3650, "days"),
    "corporate-spread": (0, 10_000, "basis points"),
    "corporate-default": (0, 100, "a percentage"),
    "corporate-recovery": (0, 100, "a percentage"),
}


def cost(
    deals: str | Sequence[str] | None = None,
    *,
    all_deals: bool = False,
    table: str = "deals",
    closed: str | None = None,
    senior_spread_bp: float | None = None,
    retained_spreads_bp: float | Mapping[str, float] | None = None,
    issue_premium_pct: float | None = None,
    series: str | Sequence[str] | None = None,
    lag_days: float | Mapping[str, float] | None = None,
    run: int | None = None,
    corporate_spread_bp: float | None = None,
    corporate_default_pct: float | None = None,
    corporate_recovery_pct: float | None = None,
    db: Database = None,
) -> pd.DataFrame:
    """Return Golding and Lucas's (2020) measures of what it costs to transfer credit risk.

    From the terms at closing: `deals`, `classes` and `years` give default cost and retained share;
    `correlations` and `regression` set default cost against `series`, as known on each closing date.
    `closed` is a span such as "2015:2020-09". A-H earns `senior_spread_bp` (default 0), other wholly retained
    layers `retained_spreads_bp`, by class or for all, and notes trade `issue_premium_pct` (default 3) above par.

    From a stored `run`: `coupon` gives the notes' average coupon by month, and `returns` their expected
    return beside a corporate bond's (by default with 3.44% of defaults a year and 50% recovery).
    """
    retained, lags = _by_name(retained_spreads_bp), _by_name(lag_days)
    names = list(dict.fromkeys(str(name).strip().upper() for name in listed(series)))
    given: dict[str, list[Any]] = {
        "all": [True] * all_deals,
        "closed": listed(closed),
        "senior-spread": [senior_spread_bp],
        "retained-spread": list(retained.values()),
        "issue-premium": [issue_premium_pct],
        "series": names,
        "lag-days": list(lags.values()),
        "run": [run],
        "corporate-spread": [corporate_spread_bp],
        "corporate-default": [corporate_default_pct],
        "corporate-recovery": [corporate_recovery_pct],
    }
    used = {flag: values for flag, values in given.items() if any(x is not None for x in values)}
    if faults := list(dict.fromkeys(_faults(table, used, len(listed(deals))))):
        raise InputError(*faults)

    with reading(db) as connection:
        deal = next(iter(listed(deals)), None)
        if table == "coupon":
            return coupon_table(connection, run, deal)
        if table == "returns":
            return return_table(
                connection, run, deal, corporate_spread_bp or 0, corporate_default_pct, corporate_recovery_pct
            )
        chosen = closed_within([stored.deal for stored in choose_deals(connection, deals, all_deals)], closed)
    spreads = Spreads(senior_spread_bp or 0, retained)
    if table == "classes":
        return class_table(chosen, spreads)
    frame = deal_table(chosen, spreads, issue_premium_pct, premium_note="issue-premium" in _FLAGS[table])
    if table == "years":
        return year_table(frame)
    frame = with_series(frame, names, lags, db)
    if table == "deals":
        return frame
    return (correlation_table if table == "correlations" else regression_table)(frame, names)


def _by_name(numbers: float | Mapping[str, float] | None) -> dict[str, float]:
    if isinstance(numbers, Mapping):
        return dict(numbers)
    return {} if numbers is None else {EVERY_LAYER: numbers}


def _faults(table: str, used: Mapping[str, list[Any]], deals: int) -> Iterator[str]:
    """Name what is out of range or missing, and what would silently do nothing."""
    if table not in _FLAGS:
        yield f"--table takes {', '.join(_FLAGS)}, not {table}"
        return
    for flag, values in used.items():
        if flag not in _FLAGS[table]:
            owners = ", ".join(name for name, flags in _FLAGS.items() if flag in flags)
            yield f"--{flag} does nothing for --table {table}; it goes with {owners}"
        elif flag in _RANGES:
            low, high, unit = _RANGES[flag]
            for value in values:
                if not (isinstance(value, Real) and low <= float(value) <= high):
                    yield f"--{flag} takes {unit} from {low:,} to {high:,}, not {value}"
    if table in ("correlations", "regression") and "series" not in used:
        yield f"--table {table} needs --series NAME; `surveil series` lists those at hand"
    if table == "returns" and "corporate-spread" not in used:
        yield "--table returns needs --corporate-spread, the rated bond's spread in basis points"
    if "run" in _FLAGS[table] and deals > 1:
        yield f"--table {table} takes one deal, or none for all the deals of the run"
