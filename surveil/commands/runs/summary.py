"""How each class fared in a run."""

from typing import Any

import numpy as np
import pandas as pd
from sqlalchemy import Connection

from surveil.analysis.pricing.book import MONEY, DollarLedger
from surveil.analysis.pricing.valuation import NoteFlows, average_life
from surveil.core.units import Bools
from surveil.store.deals import StoredDeal
from surveil.store.results import read_ledger, read_payments
from surveil.store.runs import Run
from surveil.terms.deal.deal import Deal


def stored_book(connection: Connection, run: Run, stored: StoredDeal) -> DollarLedger:
    """Read one deal's ledger back from a run."""
    part = run._replace(deals=[stored])
    dates, rows = read_payments(connection, part), read_ledger(connection, part)
    shape = (len(dates), len(stored.deal.tranches))
    return DollarLedger(
        tranches=[tranche.name for tranche in stored.deal.tranches],
        payment=dates["payment"].to_numpy(),
        accrual_start=dates["accrual_start"].to_numpy("datetime64[D]"),
        payment_date=dates["date"].to_numpy("datetime64[D]"),
        index_rate=dates["index_pct"].to_numpy() / 100,
        coupon=rows["coupon_pct"].to_numpy().reshape(shape) / 100,
        money={name: rows[name].to_numpy().reshape(shape) for name in MONEY},
        estimated=bool(dates["estimated"].iloc[0]),
    )


def class_rows(run: int, deal: Deal, book: DollarLedger) -> list[dict[str, Any]]:
    """One row for each class of the ledger. Write-downs are net of write-ups."""
    rows = []
    for tranche in deal.tranches:
        flows = book.flows([tranche.name])
        opening, lost = flows.opening[0], round(flows.writedown.sum() - flows.writeup.sum(), 2)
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
                "first_writedown": _date(flows, flows.writedown > 0, 0),
                "last_principal": _date(flows, flows.principal > 0, -1),
                "wal_years": average_life(flows, flows.accrual_start[0].item())
                if opening and runs_off(flows)
                else np.nan,
                "estimated": book.estimated,
            }
        )
    return rows


def runs_off(flows: NoteFlows) -> bool:
    """Whether the flows take the class to zero, which those of a stopped run may not."""
    return bool(
        abs(flows.opening[-1] - flows.principal[-1] - flows.writedown[-1] + flows.writeup[-1]) < 0.005
    )


def _date(flows: NoteFlows, when: Bools, which: int) -> Any:
    return pd.Timestamp(flows.payment_date[when][which]) if when.any() else pd.NaT
