"""Loss indexes by vintage and state, from the agencies' performance files."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Unpack

import numpy as np
import pandas as pd

from surveil.commands.shared.inputs import FilePath, Reading, listed
from surveil.commands.shared.notes import noted
from surveil.core import limits
from surveil.core.errors import InputError
from surveil.core.progress import Progress
from surveil.readers.loans.files import stream_loan_months
from surveil.readers.loss_series import KEYS
from surveil.readers.raw.options import ReadOptions

_MONTHS_TO_FIRST_PAYMENT = 2
_FEW_LOANS = 200
"""Duarte and McManus discard smaller portfolios."""


class _Totals(NamedTuple):
    loans: pd.DataFrame
    """One row for each loan."""
    months: pd.DataFrame
    """Indexed by vintage, state and month."""
    left_out: int


def loss_index(
    files: FilePath | Sequence[FilePath],
    *,
    by: str = "both",
    notional: float | None = None,
    progress: Progress | None = None,
    **reading: Unpack[Reading],
) -> pd.DataFrame:
    """Return each month's net losses as a percent of original balance (Duarte and McManus, equation 4).

    There is one series for each `by`: `vintage`, `state`, `both` or `none`. With a `notional` in dollars,
    `payment` is what a derivative on the index pays its buyer. `hedge` reads the result, saved as a table.
    """
    choices = {"both": list(KEYS), **{key: [key] for key in KEYS}, "none": []}
    if by not in choices:
        raise InputError(f"--by takes {', '.join(choices)}; not {by}")
    if notional is not None and not 0 < notional <= limits.DOLLARS:
        raise InputError(f"--notional takes dollars, above 0 and up to {limits.DOLLARS:,.0f}")
    keys = choices[by]
    totals = _add_up(stream_loan_months(listed(files), progress, ReadOptions(**reading)), keys)
    series = [
        _series(loans, pd.DataFrame(totals.months.xs(key))) for key, loans in totals.loans.groupby(list(KEYS))
    ]
    frame = pd.concat(series).drop(columns=[key for key in KEYS if key not in keys])
    if notional is not None:
        frame["payment"] = (notional * frame["loss_pct"] / 100).round(2)
    counts = {
        "Credit events with no final loss in the files, which count as no loss": frame["unsettled"].sum(),
        "Loans left out for want of an original balance, first payment date or state": totals.left_out,
        f"Series of under {_FEW_LOANS} loans": sum(one["loans"].iloc[0] < _FEW_LOANS for one in series),
    }
    notes = [
        "Net losses as a percent of the original balance of the loans that have monthly rows.",
        "A loss falls in the month of the loan's exit: Freddie Mac's sale, or Fannie Mae's foreclosure.",
    ]
    return noted(frame, notes + [f"{what}: {count:,}." for what, count in counts.items() if count])


def _add_up(batches: Iterable[pd.DataFrame], keys: list[str]) -> _Totals:
    """Keep a few numbers for each loan, and for each series' month. A key not in `keys` is set to 0."""
    loans, months, left_out = [], None, 0
    for batch in batches:
        if batch["pool"].notna().any():
            raise InputError(
                "a deal's pool files omit earlier months and revise losses later; give loan performance "
                "files, or take the pool's losses from `surveil tape --table months`"
            )
        originated = batch["first_payment"].to_numpy().astype("datetime64[M]") - _MONTHS_TO_FIRST_PAYMENT
        rows = batch.assign(vintage=originated.astype("datetime64[Y]").astype(np.int64) + 1970)
        rows = rows.assign(**{key: 0 for key in KEYS if key not in keys})
        known = (rows["original_balance"] > 0) & rows["first_payment"].notna() & rows["state"].notna()
        left_out += int(rows["opening_status"][~known].isna().sum())
        if (rows := rows[known]).empty:
            continue
        first_rows = rows["opening_status"].isna()
        loans.append(rows.loc[first_rows, ["loan_id", *KEYS, "original_balance", "first_payment"]])
        events = rows["exit"] == "credit_event"
        flows = rows[[*KEYS, "month"]].assign(
            credit_events=events, unsettled=events & rows["net_loss"].isna(), losses=rows["net_loss"]
        )
        summed = flows.groupby([*KEYS, "month"]).sum()
        months = summed if months is None else months.add(summed, fill_value=0)
    if months is None:
        lacking = "origination" if left_out else "performance"
        raise InputError(f"an index needs each loan's terms and its monthly rows; add the {lacking} file")
    return _Totals(pd.concat(loans).drop_duplicates("loan_id"), months.sort_index(), left_out)


def _series(loans: pd.DataFrame, flows: pd.DataFrame) -> pd.DataFrame:
    """Return every month from the loans' first row to their last. Age is 1 at the earliest first payment."""
    months = pd.date_range(flows.index.min(), flows.index.max(), freq="MS")
    flows = flows.reindex(months, fill_value=0)
    balance, first = loans["original_balance"].sum(), loans["first_payment"].min()
    return pd.DataFrame(
        {
            **{key: loans[key].iloc[0] for key in KEYS},
            "month": months,
            "age": 12 * (months.year - first.year) + months.month - first.month + 1,
            "loans": len(loans),
            "original_balance": round(balance, 2),
            "credit_events": flows["credit_events"].astype(int),
            "unsettled": flows["unsettled"].astype(int),
            "losses": flows["losses"].round(2),
            "loss_pct": 100 * flows["losses"] / balance,
            "cumulative_loss_pct": 100 * flows["losses"].cumsum() / balance,
        }
    )
