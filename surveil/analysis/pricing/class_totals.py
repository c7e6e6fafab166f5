"""Adds up a ledger: each class over its life, or several classes into an exchangeable one."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from surveil.analysis.pricing.book import DollarLedger
from surveil.analysis.pricing.valuation import NoteFlows, average_life
from surveil.terms.deal.deal import Deal
from surveil.waterfall.writedowns import first_material

_HALF_A_CENT = 0.005


def class_rows(run: int, deal: Deal, book: DollarLedger) -> list[dict[str, Any]]:
    """Return the rows of `summary`, one for each class from the top down. Write-downs are net of write-ups."""
    rows = []
    for column, tranche in enumerate(deal.tranches):
        flows = book.flows([tranche.name])
        opening = flows.opening[0]
        lost = round(flows.writedown.sum() - flows.writeup.sum(), 2)
        written_down_on = flows.payment_date[flows.writedown > 0]
        repaid_on = flows.payment_date[flows.principal > 0]
        material = first_material(flows.writedown - flows.writeup, opening)
        has_life = opening > 0 and runs_off(flows)
        rows.append(
            {
                "run": run,
                "deal": deal.name,
                "tranche": tranche.name,
                "retained": tranche.retained,
                "opening": opening,
                "interest": round(flows.interest.sum(), 2),
                "principal": round(flows.principal.sum(), 2),
                "writedown": lost,
                "writedown_pct": 100 * lost / opening if opening else np.nan,
                "first_writedown": pd.Timestamp(written_down_on[0]) if len(written_down_on) else pd.NaT,
                "last_principal": pd.Timestamp(repaid_on[-1]) if len(repaid_on) else pd.NaT,
                "wal_years": average_life(flows, flows.accrual_start[0].item()) if has_life else np.nan,
                "estimated": book.estimated,
                "first_material_writedown": pd.NaT
                if material is None
                else pd.Timestamp(flows.payment_date[material]),
                "interest_cut": round(book.interest_cut[:, column].sum(), 2),
            }
        )
    return rows


def runs_off(flows: NoteFlows) -> bool:
    """Whether the flows take the class to zero, which those of a stopped run may not."""
    closing = flows.opening[-1] - flows.principal[-1] - flows.writedown[-1] + flows.writeup[-1]
    return bool(abs(closing) < _HALF_A_CENT)


def held_together(ledger: pd.DataFrame, name: str, parts: Sequence[str]) -> pd.DataFrame:
    """Return the rows of the class `name`, which is made of the classes `parts` of one deal's `ledger`.

    Dollars are summed, and the coupon is weighted by the opening balances.
    """
    rows = ledger[ledger["tranche"].isin(parts)]
    if len(parts) == 1:
        return rows
    weighted = rows.assign(tranche=name, coupon_pct=rows["coupon_pct"] * rows["opening"])
    total = weighted.groupby(["run", "deal", "payment", "date", "tranche", "estimated"], as_index=False).sum()
    coupon_pct = (total["coupon_pct"] / total["opening"]).round(8)
    return total.round(dict.fromkeys(total.select_dtypes(float), 2)).assign(coupon_pct=coupon_pct)
