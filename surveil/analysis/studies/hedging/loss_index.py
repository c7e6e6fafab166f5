"""A loss index: each month's net losses over the loans' original balance (Duarte and McManus, equation 4)."""

from collections.abc import Iterable, Sequence

import pandas as pd

from surveil.collateral.vintages import vintage_of
from surveil.core.errors import InputError
from surveil.core.phrases import call, phrase

_KEYS = ["vintage", "state"]
_FEW_LOANS = 200
"""Duarte and McManus discard smaller portfolios."""


def loss_indexes(batches: Iterable[pd.DataFrame], by: Sequence[str]) -> tuple[pd.DataFrame, list[str]]:
    """Return a series for each vintage or state, as `by` names them, and notes on what was left out or is thin.

    `batches` have a row for each loan and month. Only their totals are kept, so they need not fit in memory.
    """
    # A key that does not tell the series apart is set to 0 throughout, so that there are always two to group by.
    unused = [key for key in _KEYS if key not in by]
    loans, flows, left_out = [], None, 0
    for batch in batches:
        if batch["pool"].notna().any():
            fault = (
                "a deal's pool files omit earlier months and revise losses later; give loan performance "
                "files, or take the pool's losses from {months}"
            )
            raise InputError(phrase(fault, months=call("tape", table="months")))
        is_first_row = batch["opening_status"].isna()
        known = (batch["original_balance"] > 0) & batch["first_payment"].notna() & batch["state"].notna()
        left_out += int(is_first_row[~known].sum())
        if not known.any():
            continue
        rows = batch.assign(vintage=vintage_of(batch)).assign(**dict.fromkeys(unused, 0))
        loans.append(rows.loc[known & is_first_row, ["loan_id", *_KEYS, "original_balance", "first_payment"]])
        totals = _monthly_totals(rows[known])
        flows = totals if flows is None else flows.add(totals, fill_value=0)
    if flows is None:
        lacking = "origination" if left_out else "performance"
        raise InputError(f"an index needs each loan's terms and its monthly rows; add the {lacking} file")

    flows = flows.sort_index()
    groups = pd.concat(loans).drop_duplicates("loan_id").groupby(_KEYS)
    frame = pd.concat(_series(members, pd.DataFrame(flows.xs(key))) for key, members in groups)
    counts = {
        "Credit events with no final loss in the files, which count as no loss": frame["unsettled"].sum(),
        "Loans left out for want of an original balance, first payment date or state": left_out,
        f"Series of under {_FEW_LOANS} loans": (groups.size() < _FEW_LOANS).sum(),
    }
    return frame.drop(columns=unused), [f"{what}: {count:,}." for what, count in counts.items() if count]


def _monthly_totals(rows: pd.DataFrame) -> pd.DataFrame:
    """Return the credit events and losses, indexed by vintage, state and month."""
    events = rows["exit"] == "credit_event"
    flows = {
        "credit_events": events,
        "unsettled": events & rows["net_loss"].isna(),
        "losses": rows["net_loss"],
    }
    return rows[[*_KEYS, "month"]].assign(**flows).groupby([*_KEYS, "month"]).sum()


def _series(loans: pd.DataFrame, flows: pd.DataFrame) -> pd.DataFrame:
    """Return every month from the loans' first row to their last. Age is 1 at the earliest first payment."""
    months = pd.date_range(flows.index.min(), flows.index.max(), freq="MS")
    flows = flows.reindex(months, fill_value=0)
    balance = loans["original_balance"].sum()
    first = loans["first_payment"].min()
    return pd.DataFrame(
        {
            **{key: loans[key].iloc[0] for key in _KEYS},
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
