"""Makes a pool for each year of origination, and sums up the reference pools' months."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import root

from surveil.core.units import Floats, annual_rate
from surveil.economy.history import history_of
from surveil.readers.loans.files import read_loan_files
from surveil.validation.vintages import closing_of

_OLDER_LOANS = "loans/fannie/Acquisition_2007Q3.txt"
_NEWER_LOANS = "loans/freddie/historical_data_2020Q1.first9572.txt"
_FIRST_NEWER_YEAR = 2009
_MEANS = ["fico", "ltv_pct", "dti_pct", "cash_out_pct", "is_short"]
_SHORT_SHARES = dict(
    enumerate(
        [
            0.08,
            0.23,
            0.29,
            0.45,
            0.39,
            0.26,
            0.18,
            0.11,
            0.12,
            0.25,
            0.39,
            0.46,
            0.49,
            0.48,
            0.32,
            0.31,
            0.31,
            0.26,
            0.21,
        ],
        2000,
    )
)
"""The share of each year's loans with a term of 20 years or less. Fannie Mae's tables lack it, so it is inferred:
the share at which the model repays on schedule what the table shows as neither active, prepaid nor liquidated."""
_USUAL_SHORT_SHARE = 0.2
"""For the years that are too young to tell, or are not in the table."""
_OTHER_YEARS = {
    1999: (715, 77, 34, 17),
    2021: (757, 70, 34.5, 27),
    2022: (747, 75, 37, 24),
    2023: (754, 78, 38, 9),
    2024: (757, 77, 38, 8),
    2025: (758, 77, 38, 8),
}
"""Assumed means for years outside Fannie Mae's table. They serve only the figures from Freddie Mac's samples."""


def fannie_table(data: Path, subject: str) -> pd.DataFrame:
    """Read Fannie Mae's "origination" or "performance" table, by vintage, with its figures as numbers."""
    table = pd.read_csv(
        data / f"history/fannie_{subject}_by_vintage.utf16.tsv", sep="\t", encoding="utf-16", index_col=0
    )
    return table.replace(r"[$,% ]", "", regex=True).astype(float)


def vintage_pools(data: Path) -> dict[str, Any]:
    """Weight a real sample of loans to each year's published means, and bin it."""
    printed = fannie_table(data, "origination")
    means = printed[["Average Borrower FICO", "Average LTV", "Average DTI", "% Cashout"]]
    wanted = _OTHER_YEARS | {
        year: tuple(row) for year, row in zip(printed.index, means.to_numpy(), strict=True)
    }
    older, newer = _loans(data / _OLDER_LOANS), _loans(data / _NEWER_LOANS)
    market, pools = history_of({}).mortgage_rate, {}
    for year in sorted(wanted):
        targets = (*wanted[year], _SHORT_SHARES.get(year, _USUAL_SHORT_SHARE))
        loans = older if year < _FIRST_NEWER_YEAR else newer
        rate = printed["Average Note Rate"].get(
            year, market.at(12 * (year - 1970) - 1 + np.arange(12)).mean()
        )
        pools[str(year)] = {"rate_pct": round(rate, 2), "cells": _cells(loans, _tilted(loans, targets))}
    return pools


def reference_pools(data: Path) -> dict[str, Any]:
    """Return a `PoolRecord` of each HQA pool, and how many months it rests on."""
    records = {}
    for short, months in pd.read_csv(data / "history/stacr_hqa_deal_months.derived.csv").groupby("deal_id"):
        name, last = f"STACR-{short}", months.iloc[-1]
        shares = {
            "fell_late": months["current_to_d30_rate_upb"].mean(),
            "rolled_on": months["d30_to_d60_rate_upb"].mean(),
            "cured": months["cure_rate_upb"].mean(),
            "late_30_plus": last["d30_plus_rate"],
            "late_60_plus": last["d60_plus_rate"],
            "late_90_plus": last["d90_plus_rate"],
            "cpr": annual_rate(months["voluntary_payoff_rate_upb"].mean()),
            "factor": last["eligible_current_upb"] / closing_of(name).deal.cutoff_balance,
        }
        percents = {field: float(f"{100 * share:.3g}") for field, share in shares.items()}
        records[name] = {"months_seen": len(months) - 1, **percents}
    return records


def _loans(file: Path) -> pd.DataFrame:
    tape = read_loan_files([file]).origination
    tape["is_short"] = 1.0 * (tape["original_term"] <= 240)
    loans = tape.assign(cash_out_pct=100.0 * (tape["purpose"] == "cash_out")).dropna(
        subset=[*_MEANS, "rate_pct"]
    )
    return loans[loans["ltv_pct"] <= 100]


def _tilted(loans: pd.DataFrame, wanted: tuple[float, ...]) -> Floats:
    """Return the weights nearest to the loans' balances, in entropy, that give the wanted means."""
    gaps = ((loans[_MEANS] - np.array(wanted)) / loans[_MEANS].std()).to_numpy()

    def weights(tilt: Floats) -> Floats:
        raw = loans["original_balance"].to_numpy() * np.exp(gaps @ tilt)
        return np.asarray(raw / raw.sum())

    def mean_gaps(tilt: Floats) -> Floats:
        return np.asarray(weights(tilt) @ gaps)

    solved = root(mean_gaps, np.zeros(len(_MEANS)))
    assert solved.success, solved.message
    return weights(solved.x)


def _cells(loans: pd.DataFrame, weights: Floats) -> list[list[float]]:
    """Bin by term, score and LTV into rows of CELL_COLUMNS. Short loans are safe, so their bins are wider."""
    is_long = loans["is_short"] == 0
    bands = [
        is_long,
        np.where(is_long, np.digitize(loans["fico"], [670, 715, 760]), loans["fico"] >= 715),
        np.where(is_long, np.digitize(loans["ltv_pct"], [60.5, 74.5, 80.5, 90.5]), loans["ltv_pct"] > 65),
    ]
    figures = loans[[*_MEANS, "original_term", "rate_pct"]].assign(
        rate_pct=loans["rate_pct"] - weights @ loans["rate_pct"]
    )
    totals = figures.mul(weights, axis=0).assign(share=weights).groupby(bands).sum()
    cells = totals.div(totals["share"], axis=0).assign(share=100 * totals["share"])
    places = {
        "share": 2,
        "fico": 0,
        "ltv_pct": 1,
        "dti_pct": 1,
        "cash_out_pct": 0,
        "original_term": 0,
        "rate_pct": 2,
    }
    rows: list[list[float]] = cells[list(places)].round(places).to_numpy().tolist()
    return rows
