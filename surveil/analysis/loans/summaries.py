"""Summaries of a loan tape and of its monthly totals. `tape` documents the columns."""

from itertools import pairwise
from typing import Any, Literal

import numpy as np
import pandas as pd

from surveil.collateral.tape import STATUSES

Stratum = Literal["fico", "ltv", "state", "rate", "status", "pool"]

AVERAGED = ["rate_pct", "fico", "ltv_pct", "cltv_pct", "dti_pct", "age", "remaining_term"]
_FICO_FLOORS = (620, 640, 660, 680, 700, 720, 740, 760, 780)
_LTV_CEILINGS = (60, 70, 75, 80, 85, 90, 95, 97)
_RATE_STEP = 0.5


def strata(loans: pd.DataFrame, by: Stratum | None) -> pd.DataFrame:
    """Count and average the loans of each band, or of the whole tape in one row, which is there even if it is empty.

    Averages are weighted by balance, over the loans that have the value.
    """
    balance = loans["balance"]
    bands = _bands(loans, by) if by else pd.Series("all", loans.index, pd.CategoricalDtype(["all"]))

    def total(values: "pd.Series[float]") -> "pd.Series[float]":
        return values.groupby(bands, observed=by is not None).sum()

    frame = pd.DataFrame({"loans": total(pd.Series(1, loans.index)), "balance": total(balance).round(2)})
    if by:
        frame.insert(0, f"{by}_band" if by in ("fico", "ltv", "rate") else by, frame.index.astype(str))
        frame["share_pct"] = 100 * frame["balance"] / frame["balance"].sum()
    for column in AVERAGED:
        frame[column] = total(balance * loans[column]) / total(balance.where(loans[column].notna()))
    if by in ("state", "pool"):
        frame = frame.sort_values("balance", ascending=False, kind="stable")
    return frame.rename(columns={"rate_pct": "wac_pct"})


def _bands(loans: pd.DataFrame, by: Stratum) -> "pd.Series[Any]":
    """Return each loan's band, in reading order. As in the agencies' fee grids, an LTV of 80 is in 75-80."""
    bands: pd.Series[Any]
    if by == "fico":
        edges = _FICO_FLOORS
        names = [f"<{edges[0]}", *(f"{low}-{high - 1}" for low, high in pairwise(edges)), f"{edges[-1]}+"]
        bands = pd.cut(loans["fico"], [-np.inf, *edges, np.inf], right=False, labels=names)
    elif by == "ltv":
        tops = _LTV_CEILINGS
        names = [f"<={tops[0]}", *(f"{low}.01-{high}" for low, high in pairwise(tops)), f">{tops[-1]}"]
        bands = pd.cut(loans["ltv_pct"], [-np.inf, *tops, np.inf], labels=names)
    elif by == "rate":
        floors = (loans["rate_pct"] // _RATE_STEP * _RATE_STEP).astype("category")
        bands = floors.cat.rename_categories(lambda low: f"{low:.3f}-{low + _RATE_STEP - 0.001:.3f}")
    else:
        bands = loans[by].astype(pd.CategoricalDtype(list(STATUSES)) if by == "status" else "category")
    return bands.cat.set_categories(list(dict.fromkeys([*bands.cat.categories, "missing"]))).fillna("missing")


def missing_values(loans: pd.DataFrame) -> pd.DataFrame:
    """Count the loans that lack each field, and give their share of the loans and of the balance."""
    gaps = loans.drop(columns=["loan_id", "as_of", "distressed", "status", "pool"]).isna()
    return pd.DataFrame(
        {
            "field": gaps.columns,
            "missing": gaps.sum(),
            "loans_pct": 100 * gaps.mean(),
            "balance_pct": 100 * gaps.apply(lambda gap: loans["balance"][gap].sum()) / loans["balance"].sum(),
        }
    )


def monthly_speeds(months: pd.DataFrame) -> pd.DataFrame:
    """Put each month's CPR, CDR, severity and delinquency before the totals of `LoanFiles.months`."""

    def percent(part: str, whole: "pd.Series[float]") -> "pd.Series[float]":
        return 100 * months[part] / whole.where(whole > 0)

    def annual(part: str, whole: "pd.Series[float]") -> "pd.Series[float]":
        surviving = 1 - percent(part, whole).clip(upper=100) / 100
        # A row covers several months where a month's file is missing.
        return 100 * (1 - surviving ** (12 / months["months_covered"]))

    exposed = months["exposed_balance"]
    speeds = months[["pool", "month", "loans"]].assign(
        balance=months["closing_balance"],
        cpr=annual("voluntary_principal", exposed - months["scheduled_principal"]),
        cdr=annual("credit_event_balance", exposed),
        severity_pct=percent("severity_loss", months["severity_balance"]),
        late_60_pct=percent("late_60_balance", months["closing_balance"]),
    )
    return speeds.join(months.drop(columns=["pool", "month", "loans"]))


def roll_rates(rolls: pd.DataFrame) -> pd.DataFrame:
    """Turn the counts of `LoanFiles.rolls` into the percent of each status that was in each status a month later."""
    counts = rolls.pivot(index="from_status", columns="to_status", values="loans")
    seen = [status for status in STATUSES if status in counts.index]
    counts = counts.reindex(index=seen, columns=STATUSES).fillna(0)
    totals = counts.sum(axis=1)
    frame = (100 * counts.div(totals, axis=0)).add_suffix("_pct").rename_axis(columns=None)
    frame.insert(0, "loan_months", totals.astype(int))
    return frame.reset_index()
