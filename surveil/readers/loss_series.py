"""Reads a table of monthly losses, of a portfolio or of an index. `loss-index` writes such tables."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from surveil.core import limits
from surveil.core.errors import InputError, Problem
from surveil.readers.raw.faults import quoted
from surveil.readers.raw.sources import Source
from surveil.readers.tables.table import Column, Faults, ReadOptions, read_table

KEYS = ("vintage", "state")
"""The columns that tell the series of one table apart."""

_MOST = limits.DOLLARS
_PERCENT_SPELLINGS = ("losses_pct", "net_loss_pct", "net_losses_pct", "loss_rate_pct")
_COLUMNS = (
    Column("month", "month", ("date", "period", "observation_date")),
    *(Column(key, "text", required=False, blanks=False) for key in KEYS),
    Column("loss_pct", "percent", _PERCENT_SPELLINGS, required=False, low=-100, high=100),
    Column("losses", "money", ("loss", "net_loss", "net_losses"), required=False, low=-_MOST, high=_MOST),
    Column("recoveries", "money", required=False, low=0, high=_MOST),
    Column("original_balance", "money", required=False, low=0.01, high=_MOST),
    Column("loss_index_pct", "percent", required=False, low=-100, high=100),
    Column("house_price_index", "number", ("hpi", "house_prices"), required=False, low=1, high=1e9),
    Column("age", "integer", required=False, blanks=False, low=-limits.MONTHS, high=2 * limits.MONTHS),
)
_NAMED = 12


def read_loss_series(
    source: Source, options: ReadOptions, chosen: Mapping[str, str], balance: float | None = None
) -> pd.DataFrame:
    """Return the one series that has the `chosen` keys, indexed by consecutive months from January 1970.

    It has `loss_pct` if the table has that, or `losses` in dollars, which are taken net of any `recoveries`.
    `balance` stands for `original_balance`.
    """
    frame, faults = _choose(read_table(source, _COLUMNS, options), chosen, source), Faults(str(source))
    frame = frame.sort_values("month", kind="stable")
    months = frame["month"].to_numpy().astype("datetime64[M]")
    for at in np.flatnonzero(np.diff(months).astype(int) != 1).tolist():
        before, month = months[at : at + 2]
        gap = f"{month} follows {before}; give every month, with 0 for no loss or a blank if it is unknown"
        faults.add(
            gap if month > before else f"{month} is repeated; give each month once", frame.index[at + 1]
        )
    if "age" in frame and not faults.problems:
        for line in frame.index[1:][np.diff(frame["age"]) != 1][:1]:
            faults.add("age must rise by 1 a month; correct it, or remove the column", line)

    stated = frame.get("original_balance", pd.Series()).dropna()
    for line in stated.index[stated.ne(stated.max())][:1] if balance is None else ():
        faults.add("original_balance changes; give the one balance at origination, or --balance", line)
    if balance is not None or len(stated):
        frame["original_balance"] = stated.max() if balance is None else balance
    if "loss_pct" not in frame and "losses" in frame:
        if balance is None and stated.empty:
            advice = "add an original_balance column (for the portfolio, --balance will do)"
            faults.add(f"has losses in dollars; {advice}, or head the column loss_pct if it is in percent")
        else:
            recovered = frame["recoveries"].fillna(0) if "recoveries" in frame else 0
            frame["loss_pct"] = 100 * (frame["losses"] - recovered) / frame["original_balance"]
            for line in frame.index[frame["loss_pct"].abs() > 100][:1]:
                faults.add("the loss exceeds the original balance; give both in dollars", line)
    faults.raise_any()
    return frame.dropna(axis="columns", how="all").set_axis(months.astype(np.int64))


def _choose(frame: pd.DataFrame, chosen: Mapping[str, str], source: Source) -> pd.DataFrame:
    for key in [key for key in KEYS if key in frame]:
        frame[key] = frame[key].str.upper()
        found = sorted(frame[key].unique())
        names = ", ".join(map(quoted, found[:_NAMED])) + ", ..." * (len(found) > _NAMED)
        if key not in chosen and len(found) > 1:
            raise InputError(Problem(f"has a series for each {key} ({names}); give --{key}", str(source)))
        if key in chosen and chosen[key].upper() not in found:
            raise InputError(Problem(f"has no {key} {chosen[key]}; it has {names}", str(source)))
        frame = frame[frame[key] == chosen.get(key, found[0]).upper()]
    return frame
