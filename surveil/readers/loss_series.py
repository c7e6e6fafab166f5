"""Reads a table of monthly losses, of a portfolio or of an index. `loss_index` returns such tables."""

from collections.abc import Mapping
from itertools import pairwise

import numpy as np
import pandas as pd

from surveil.core import limits
from surveil.core.phrases import Parameter, Phrase, phrase
from surveil.readers.raw.faults import quoted, refusal
from surveil.readers.raw.sources import Source
from surveil.readers.tables.table import Column, Faults, ReadOptions, read_table

KEYS = ("vintage", "state")
"""The columns that tell the series of one table apart."""

_MOST = limits.DOLLARS
_PERCENT_SPELLINGS = ("losses_pct", "net_loss_pct", "net_losses_pct", "loss_rate_pct")
_COLUMNS = (
    Column("month", "month", ("date", "period", "observation_date")),
    *(Column(key, "text", required=False, blanks=False, names_series=True) for key in KEYS),
    Column("loss_pct", "percent", _PERCENT_SPELLINGS, required=False, low=-100, high=100, dash=0),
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
    """Return the one series that has the `chosen` keys, indexed by consecutive `month_number`s.

    It has `loss_pct` if the table has that, or `losses` in dollars, which are taken net of any `recoveries`.
    `balance` stands for `original_balance`.
    """
    frame = _choose(read_table(source, _COLUMNS, options), chosen, source).sort_values("month", kind="stable")
    faults = Faults(str(source))
    months = frame["month"].to_numpy().astype("datetime64[M]")
    for line, (before, month) in zip(frame.index[1:], pairwise(months), strict=True):
        if month == before:
            faults.add(f"{month} is repeated; give each month once", line)
        elif month != before + 1:
            advice = "give every month, with 0 for no loss or a blank if it is unknown"
            faults.add(f"{month} follows {before}; {advice}", line)
    if "age" in frame and not faults.problems and len(uneven := frame.index[1:][np.diff(frame["age"]) != 1]):
        faults.add("age must rise by 1 a month; correct it, or remove the column", uneven[0])
    if balance is None and len(stated := frame.get("original_balance", pd.Series()).dropna()):
        balance = stated.max()
        if len(changed := stated.index[stated != balance]):
            advice = phrase("original_balance changes; give the one balance at origination, or {@balance}")
            faults.add(advice, changed[0])
    if balance is not None:
        frame["original_balance"] = balance
    if "loss_pct" not in frame and "losses" in frame:
        _add_loss_pct(frame, balance, faults)
    faults.raise_any()
    return frame.dropna(axis="columns", how="all").set_axis(months.astype(np.int64))


def _add_loss_pct(frame: pd.DataFrame, balance: float | None, faults: Faults) -> None:
    if balance is None:
        advice = phrase("add an original_balance column (for the portfolio, {@balance} will do)")
        otherwise = ", or head the column loss_pct if it is in percent"
        faults.add(Phrase("has losses in dollars; ", advice, otherwise))
        return
    recovered = frame["recoveries"].fillna(0) if "recoveries" in frame else 0
    frame["loss_pct"] = 100 * (frame["losses"] - recovered) / balance
    if len(too_large := frame.index[frame["loss_pct"].abs() > 100]):
        faults.add("the loss exceeds the original balance; give both in dollars", too_large[0])


def _choose(frame: pd.DataFrame, chosen: Mapping[str, str], source: Source) -> pd.DataFrame:
    """Keep the rows of one series. A key that has only one value need not be chosen."""
    for key in [key for key in KEYS if key in frame]:
        frame[key] = frame[key].str.upper()
        found = sorted(frame[key].unique())
        names = ", ".join(map(quoted, found[:_NAMED])) + (", ..." if len(found) > _NAMED else "")
        if key not in chosen and len(found) > 1:
            raise refusal(Phrase(f"has a series for each {key} ({names}); give ", Parameter(key)), source)
        if key in chosen and chosen[key].upper() not in found:
            raise refusal(f"has no {key} {chosen[key]}; it has {names}", source)
        frame = frame[frame[key] == chosen.get(key, found[0]).upper()]
    return frame
