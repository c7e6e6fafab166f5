"""Packs one deal's monthly figures for the page's scripts, which unpack them when the deal is opened."""

import base64
import gzip
import json
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from surveil.report.contents import DealResult, RunResult

# The scripts rebuild every balance to the cent from these and `moved`, which halves the data.
_LEDGER_FLOWS = ("interest", "principal", "writedown", "writeup")
_PLACES = 5


def packed(results: Sequence[tuple[RunResult, DealResult]]) -> str:
    """Return JSON with an entry for each run of the deal, gzipped, in base64: no name in it can be markup."""
    entries = [{"label": run.label, **_series(of)} for run, of in results]
    text = json.dumps(entries, separators=(",", ":"), allow_nan=False)
    return base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode()


def _series(result: DealResult) -> dict[str, Any]:
    payments, tranches = result.payments, result.deal.tranches
    cents = {
        name: np.rint(100 * result.ledger[name].to_numpy()).astype(np.int64).reshape(-1, len(tranches))
        for name in ("opening", "closing", *_LEDGER_FLOWS)
    }
    # The first opening balance, then what tender offers move between payments.
    moved = cents["opening"] - np.insert(cents["closing"][:-1], 0, 0, axis=0)
    return {
        "firstPayment": int(payments["payment"].iloc[0]),
        "dates": payments["date"].dt.strftime("%Y-%m-%d").tolist(),
        "pool": {
            name: _numbers(100 * payments[name] / result.deal.cutoff_balance)
            for name in ("distressed_balance", "cumulative_credit_events", "cumulative_net_loss")
        },
        "tests": {
            test: {
                "value": _numbers(rows["value"]),
                "threshold": _numbers(rows["threshold"]),
                "status": rows["status"].tolist(),
            }
            for test, rows in result.triggers.groupby("test")
        },
        "classes": [
            {
                "name": tranche.name,
                "layer": tranche.layer,
                "retained": tranche.retained,
                "attach": round(100 * tranche.attach, _PLACES),
                "detach": round(100 * tranche.detach, _PLACES),
                "moved": moved[:, column].tolist(),
                **{name: cents[name][:, column].tolist() for name in _LEDGER_FLOWS},
            }
            for column, tranche in enumerate(tranches)
        ],
    }


def _numbers(column: "pd.Series[float]") -> list[float | None]:
    return [value if np.isfinite(value) else None for value in column.round(_PLACES).tolist()]
