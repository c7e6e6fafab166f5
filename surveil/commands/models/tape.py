"""Summaries of loan files: strata, missing values, monthly speeds and roll rates."""

from collections.abc import Sequence
from itertools import pairwise
from os import PathLike
from typing import Any, Unpack

import numpy as np
import pandas as pd

from surveil.collateral.tape import STATUSES
from surveil.commands.shared.inputs import FilePath, Reading
from surveil.commands.shared.notes import noted
from surveil.core.errors import InputError
from surveil.core.progress import Progress
from surveil.readers.loans.files import LoanFiles, read_loan_files
from surveil.readers.raw.options import ReadOptions

_AVERAGED = {
    "wac_pct": "rate_pct",
    **{name: name for name in ("fico", "ltv_pct", "cltv_pct", "dti_pct", "age", "remaining_term")},
}
_CHOICES = {
    "by": ("fico", "ltv", "state", "rate", "status", "pool"),
    "table": ("summary", "missing", "months", "roll-rates"),
    "balances": ("current", "original"),
}
_FICO_FLOORS = (620, 640, 660, 680, 700, 720, 740, 760, 780)
_LTV_CEILINGS = (60, 70, 75, 80, 85, 90, 95, 97)
_RATE_STEP = 0.5
_MISSING = "missing"


def tape(
    files: FilePath | Sequence[FilePath],
    *,
    by: str | None = None,
    table: str = "summary",
    balances: str | None = None,
    progress: Progress | None = None,
    **reading: Unpack[Reading],
) -> pd.DataFrame:
    """Summarise loan files, which may be any mix of the agencies' layouts and tapes with a header.

    `table` is `summary` (one row, or one for each band of `by`: fico, ltv, state, rate, status or pool),
    `missing`, `months` (CPR, CDR and severity) or `roll-rates`. Averages are weighted by balance, over the
    loans that have the value. `balances` is `current` (live loans at their latest month, the default where
    the files have one) or `original` (every loan as originated).
    """
    for name, value in {"by": by, "table": table, "balances": balances}.items():
        if value not in (None, *_CHOICES[name]):
            raise InputError(f"--{name} takes {', '.join(_CHOICES[name])}; not {value}")
    monthly = table in ("months", "roll-rates")
    if (by and table != "summary") or (balances and monthly):
        raise InputError(f"--{'by' if by else 'balances'} does not apply to --table {table}; leave one out")
    paths = [files] if isinstance(files, str | PathLike) else list(files)
    found = read_loan_files(paths, ReadOptions(**reading), progress)
    if monthly and found.months.empty:
        raise InputError(f"--table {table} needs monthly rows; add a performance or reference pool file")
    if monthly:
        frame, notes = _speeds(found.months) if table == "months" else _roll_rates(found.rolls)
    else:
        loans, notes = _chosen_loans(found, balances)
        frame = _missing(loans) if table == "missing" else _strata(loans, by)
        notes += _left_out(loans) if table == "summary" else []
    layouts = "; ".join(dict.fromkeys(found.layouts.values()))
    return noted(frame, [*notes, *found.notes, f"Read as: {layouts}."])


def _chosen_loans(found: LoanFiles, balances: str | None) -> tuple[pd.DataFrame, list[str]]:
    """Return the loans to summarise, and notes that say which they are."""
    has_current = found.tape is not found.origination
    if balances == "current" and not has_current:
        raise InputError(
            "these files have only original balances; add a performance file, or leave out --balances"
        )
    if balances == "original" or not has_current:
        loans = found.origination[found.origination["balance"].notna()]
        if loans.empty:
            raise InputError("these files have no original balances; add the origination file")
        return loans, ["Every loan as originated, weighted by original balance."]
    all_loans = found.tape
    masked = all_loans["balance"].isna() & all_loans["as_of"].notna()
    loans, left = all_loans[(all_loans["balance"] > 0) | masked], int((all_loans["balance"] == 0).sum())
    months = loans["as_of"].dropna().agg(["min", "max"]).dropna()
    span = " to ".join(dict.fromkeys(f"{month:%Y-%m}" for month in months))
    notes = [f"Live loans{f' as of {span}' if span else ''}, weighted by current balance."]
    if found.origination["balance"].notna().any():
        notes[0] += " `--balances original` shows every loan as originated."
    return loans, notes + [f"Loans that have left, and are not counted: {left:,}."] * bool(left)


def _strata(loans: pd.DataFrame, by: str | None) -> pd.DataFrame:
    balance = loans["balance"]
    bands = _bands(loans, by) if by else pd.Series("all", loans.index, pd.CategoricalDtype(["all"]))

    def total(values: "pd.Series[float]") -> "pd.Series[float]":
        return values.groupby(bands, observed=by is not None).sum()

    frame = pd.DataFrame({"loans": total(pd.Series(1, loans.index)), "balance": total(balance).round(2)})
    if by:
        frame["share_pct"] = 100 * frame["balance"] / frame["balance"].sum()
    for name, column in _AVERAGED.items():
        frame[name] = total(balance * loans[column]) / total(balance.where(loans[column].notna()))
    if by in ("state", "pool"):
        frame = frame.sort_values("balance", ascending=False, kind="stable")
    if by:
        frame.insert(0, f"{by}_band" if by in ("fico", "ltv", "rate") else by, frame.index.astype(str))
    return frame


def _bands(loans: pd.DataFrame, by: str) -> "pd.Series[Any]":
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
    return bands.cat.set_categories(list(dict.fromkeys([*bands.cat.categories, _MISSING]))).fillna(_MISSING)


def _missing(loans: pd.DataFrame) -> pd.DataFrame:
    gaps = loans.drop(columns=["loan_id", "as_of", "distressed", "status", "pool"]).isna()
    return pd.DataFrame(
        {
            "field": gaps.columns,
            "missing": gaps.sum(),
            "loans_pct": 100 * gaps.mean(),
            "balance_pct": 100 * gaps.apply(lambda gap: loans["balance"][gap].sum()) / loans["balance"].sum(),
        }
    )


def _left_out(loans: pd.DataFrame) -> list[str]:
    counts = loans[list(_AVERAGED.values())].isna().sum()
    words = ", ".join(f"{name} {count:,}" for name, count in counts.items() if count)
    return [f"Missing values, left out of the averages: {words}. `--table missing` has more."] * bool(words)


def _speeds(months: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    def percent(part: str, whole: "pd.Series[float]") -> "pd.Series[float]":
        return 100 * months[part] / whole.where(whole > 0)

    def annual(part: str, whole: "pd.Series[float]") -> "pd.Series[float]":
        return 100 * (1 - (1 - percent(part, whole).clip(upper=100) / 100) ** (12 / months["months_covered"]))

    exposed = months["exposed_balance"]
    speeds = months[["pool", "month", "loans"]].assign(
        balance=months["closing_balance"],
        cpr=annual("voluntary_principal", exposed - months["scheduled_principal"]),
        cdr=annual("credit_event_balance", exposed),
        severity_pct=percent("severity_loss", months["severity_balance"]),
        late_60_pct=percent("late_60_balance", months["closing_balance"]),
    )
    notes = [
        "By month of activity. CPR is payoffs and curtailments over the opening balance less scheduled "
        "principal; CDR is credit events over the opening balance; severity is recomputed from components."
    ]
    if settled := months["severity_balance"].sum():
        severity = 100 * months["severity_loss"].sum() / settled
        notes.append(f"Severity over all months: {severity:.1f}% of ${settled:,.0f}.")
    return speeds.join(months.drop(columns=["pool", "month", "loans"])), notes


def _roll_rates(rolls: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    if rolls.empty:
        raise InputError("roll rates need two consecutive months; add the next or the previous month's file")
    counts = rolls.pivot(index="from_status", columns="to_status", values="loans")
    counts = counts.reindex(
        index=[name for name in STATUSES if name in counts.index], columns=STATUSES
    ).fillna(0)
    totals = counts.sum(axis=1)
    frame = (100 * counts.div(totals, axis=0)).add_suffix("_pct").rename_axis(columns=None)
    frame.insert(0, "loan_months", totals.astype(int))
    return frame.reset_index(), [
        "Percent of the loans in each status that were in each status a month later."
    ]
