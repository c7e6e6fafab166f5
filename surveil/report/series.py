"""The series that charts draw, as plain lists: for the page's scripts, and for `figures`.

Money is in cents. Other figures are in percent or basis points, rounded to five places, and None where unknown.
"""

import base64
import gzip
import json
import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from surveil.collateral.late import BUCKET_COLUMNS
from surveil.report.contents import DealResult, PricedDeal, RunResult
from surveil.report.simulated import footing
from surveil.report.words import TESTS
from surveil.terms.deal.deal import Tranche

# The scripts rebuild every balance to the cent from these and `moved`, which halves the data.
_LEDGER_FLOWS = ("interest", "principal", "writedown", "writeup")
_PLACES = 5
_SPREADS = "margin_bp fair_spread_bp index_basis_bp expected_loss_bp risk_premium_bp liquidity_bp"
# From the bottom up, so that the buckets that a test does not count lie on top.
_BUCKET_COLOURS = {
    "bucket_modified": "#93c7bc",
    "bucket_forborne": "#b7abdb",
    "bucket_180": "#d9806c",
    "bucket_150": "#e69a72",
    "bucket_120": "#eeb27c",
    "bucket_90": "#f4ca8c",
    "bucket_60": "#f9e2a6",
    "bucket_30": "#e3e6eb",
}


def packed(
    results: Sequence[tuple[RunResult, DealResult]], priced: Sequence[tuple[RunResult, PricedDeal]]
) -> str:
    """Return JSON with an entry for each run of the deal, gzipped, in base64: no name in it can be markup."""
    entries = {
        "ledgers": [{"label": run.label, **ledger_series(result)} for run, result in results],
        "priced": [simulated_series(run.label, result) for run, result in priced],
    }
    text = json.dumps(entries, separators=(",", ":"), allow_nan=False)
    return base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode()


def ledger_series(result: DealResult) -> dict[str, Any]:
    """Return a replayed deal's pool, tests and classes, each series with an entry for each of its "dates"."""
    payments = result.payments
    cents = result.cents()
    # The first opening balance, then what tender offers move between payments.
    moved = cents["opening"] - np.insert(cents["closing"][:-1], 0, 0, axis=0)
    return {
        "firstPayment": result.first_payment,
        "dates": _dates(payments),
        "pool": {
            name: _numbers(100 * payments[name] / result.deal.cutoff_balance)
            for name in ("distressed_balance", "cumulative_credit_events", "cumulative_net_loss")
        },
        "buckets": _buckets(result) if result.has_buckets else False,
        "tests": {
            test: {
                "value": _numbers(rows["value"]),
                "threshold": _numbers(rows["threshold"]),
                "status": rows["status"].tolist(),
            }
            for test, rows in result.shown_tests.groupby("test")
        },
        "classes": [
            {
                **_place(tranche, tranche.attach, tranche.detach),
                "moved": moved[:, column].tolist(),
                **{name: cents[name][:, column].tolist() for name in _LEDGER_FLOWS},
            }
            for column, tranche in enumerate(result.deal.tranches)
        ],
    }


def _buckets(result: DealResult) -> dict[str, Any]:
    """Return the "bands" of late loans from the bottom up, and the "top" of their axis.

    They are in percent of the opening pool, as the delinquency test is. A bucket that is always empty is left out.
    """
    payments, tests = result.payments, result.triggers
    shares = 100 * payments[list(_BUCKET_COLOURS)].div(payments["pool_opening"], axis=0)
    highest = shares.sum(axis=1).max()
    test = tests[tests["test"] == "delinquency"]
    if len(test):
        highest, threshold = max(highest, test["value"].max()), test["threshold"]
        # A threshold can grow to many times the late loans as the pool pays down, and would flatten them.
        highest = max(highest, min(threshold.max(), max(2 * highest, 1.25 * threshold.iloc[0])))
    bands = [
        {
            "name": BUCKET_COLUMNS[column],
            "colour": colour,
            "height": height,
            "values": _numbers(shares[column]),
        }
        for height, (column, colour) in enumerate(_BUCKET_COLOURS.items())
        if shares[column].any() or column == "bucket_30"
    ]
    return {"bands": bands, "top": round(1.06 * max(highest, 0.01), _PLACES)}


def simulated_series(label: str, priced: PricedDeal) -> dict[str, Any]:
    """Return a priced deal's spreads, its percentiles 0 to 100, its fans and its chances of failing tests.

    Write-downs and fans leave out the exchangeable classes, which lie between their parts.
    """
    tranches = priced.deal.tranches
    writedowns = priced.percentiles("writedown_pct")
    yields = priced.percentiles("yield_pct")
    sold = [tranche.name for tranche in tranches if tranche.name in writedowns]
    return {
        "label": label,
        "title": f"{label}: {footing(priced)}",
        # The losses count from the start, so they meet the stack as it stands then.
        "classes": [_place(tranche, *priced.bounds[tranche.layer]) for tranche in tranches],
        "spreads": _spreads(priced) if priced.has_spreads else False,
        "loss": _numbers(priced.percentiles("net_loss_pct")["pool"]),
        "writedowns": [{"name": name, "values": _numbers(writedowns[name])} for name in sold],
        "yields": [{"name": name, "values": _numbers(values)} for name, values in yields.items()],
        "lossFan": fan(priced, "cumulative_loss_pct", "pool"),
        "balanceFans": [{"name": name, **fan(priced, "balance_pct", name)} for name in sold],
        "failures": list(_failures(priced.tests)),
    }


def fan(priced: PricedDeal, figure: str, subject: str) -> dict[str, Any]:
    """Return the "dates" of a fan, and its percentiles "p1" to "p99". They are empty in a deal's last months."""
    rows = priced.fans[(priced.fans["figure"] == figure) & (priced.fans["subject"] == subject)]
    bands = rows.filter(regex=r"^p\d+$").columns
    return {"dates": _dates(rows), **{band: _numbers(rows[band]) for band in bands}}


def _spreads(priced: PricedDeal) -> dict[str, Any]:
    parts = {name: _numbers(priced.prices[name]) for name in _SPREADS.split()}
    return {
        "footing": footing(priced, "fair_spread_bp"),
        "tranche": priced.prices["tranche"].tolist(),
        **parts,
    }


def _failures(tests: pd.DataFrame) -> Iterator[dict[str, Any]]:
    """Yield each test's chance of being breached and, unless it is always zero, of not yet being met."""
    for test, words in TESTS.items():
        rows = tests[tests["test"] == test]
        for status, suffix in (("breached", ""), ("not_yet_met", " not yet met")):
            if len(rows) and (status == "breached" or rows[f"{status}_pct"].any()):
                yield {
                    "test": test,
                    "name": words.title + suffix,
                    "breach": status == "breached",
                    "dates": _dates(rows),
                    "chance": _numbers(rows[f"{status}_pct"]),
                    "error": _numbers(rows[f"{status}_se_pct"]),
                }


def _place(tranche: Tranche, attach: float, detach: float) -> dict[str, Any]:
    return {
        "name": tranche.name,
        "layer": tranche.layer,
        "retained": tranche.retained,
        "attach": round(100 * attach, _PLACES),
        "detach": round(100 * detach, _PLACES),
    }


def _dates(rows: pd.DataFrame) -> list[str]:
    dates: list[str] = rows["date"].to_numpy("datetime64[D]").astype(str).tolist()
    return dates


def _numbers(values: "pd.Series[float] | list[float]") -> list[float | None]:
    return [value if math.isfinite(value) else None for value in np.asarray(values).round(_PLACES).tolist()]
