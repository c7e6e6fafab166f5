"""Prints the transition model's economy beside history: `python -m tools.economy_history [CASE_SHILLER STATES]`.

The two optional files are FRED's CSUSHPINSA.csv and FHFA's hpi_at_state.csv. Every month of an index begins one
window of history, so the windows overlap, and all the national falls are the one of 2007 to 2011.
"""

import sys
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from surveil.core.dates import month_number
from surveil.core.sampling import sample_of
from surveil.core.units import Floats
from surveil.economy.cycles import cycles_around
from surveil.economy.history import history_of
from surveil.economy.path import EconomyPath, scenario_path
from surveil.economy.treasury import treasury_curve
from surveil.terms.scenario.economy import Economy
from surveil.terms.scenario.uncertainty import Uncertainty

YEARS = (1, 3, 5, 10)
FALLS = ((5, 0.10), (5, 0.20), (5, 0.35), (10, 0.20), (10, 0.35))
"""Each is a span in years, and how far below their start prices go at some time within it."""

_START, _PATHS = month_number(date(2026, 7, 1)), 20_000
_PANDEMIC = month_number(date(2020, 3, 1))


def simulated(month: int = _START, paths: int = _PATHS, months: int = 120) -> tuple[EconomyPath, Floats]:
    """Return physical paths from the start of `month`, whose entry 0 is the month before, and their short rates."""
    central = scenario_path(Economy(), history_of({}), month, 0, months)
    forwards = treasury_curve({}, month - 1)[0].forwards(months)
    cycles, sample = cycles_around(central, Economy(), forwards, Uncertainty()), sample_of(paths, 1)
    chunks, rates = zip(*(cycles.draw(sample, chunk) for chunk in range(sample.chunks)), strict=True)
    series: dict[str, Any] = {
        name: np.concatenate([getattr(x, name) for x in chunks]) for name in EconomyPath._fields[2:6]
    }
    return central._replace(**series), np.concatenate(rates)


def windows(series: Floats, years: int, overlapping: bool) -> Floats:
    """Return the change in each month of each window. `series` has a row for each path, or for each index."""
    length = 12 * years + 1
    spans = (
        sliding_window_view(series, length, axis=1).reshape(-1, length) if overlapping else series[:, :length]
    )
    return np.asarray(spans - spans[:, :1])


def deviations(series: Floats, overlapping: bool) -> list[float]:
    """Return the standard deviation of the change over each of YEARS, in points."""
    return [100 * float(windows(series, years, overlapping)[:, -1].std()) for years in YEARS]


def fall_chances(log_prices: Floats, overlapping: bool) -> list[float]:
    """Return the percentage of windows that have each of FALLS."""
    lowest = {years: windows(log_prices, years, overlapping).min(axis=1) for years, _ in FALLS}
    return [100 * float((lowest[years] < np.log(1 - fall)).mean()) for years, fall in FALLS]


def rise_in_a_crash(log_prices: Floats, unemployment: Floats, overlapping: bool) -> float:
    """Return the median of unemployment's greatest rise, in points, over the five years that have a 20% fall."""
    crashed = windows(log_prices, 5, overlapping).min(axis=1) < np.log(0.8)
    return 100 * float(np.median(windows(unemployment, 5, overlapping)[crashed].max(axis=1)))


def _other_indexes(purchases: Floats, case_shiller: str, states: str) -> dict[str, Floats]:
    national = pd.read_csv(case_shiller).iloc[:, 1].dropna().to_numpy()
    table = pd.read_csv(states, names=["state", "year", "quarter", "index"])
    quarterly = np.log(table.pivot(index="state", columns=["year", "quarter"], values="index").to_numpy())
    quarters = np.arange(quarterly.shape[1])
    monthly = np.array([np.interp(np.arange(3 * quarters[-1] + 1) / 3, quarters, row) for row in quarterly])
    # The states' indexes begin in the middle of 1975's first quarter, and that of purchases in January 1991.
    earlier = monthly.mean(axis=0)[: 12 * (1991 - 1975)]
    return {
        "The same, after the mean of its states": np.append(
            earlier[:-1] - earlier[-1], purchases - purchases[0]
        )[None],
        "Case-Shiller": np.log(national)[None],
        "The mean of FHFA's states": monthly.mean(axis=0)[None],
        "FHFA's states, each alone": monthly,
    }


def _print_row(label: str, figures: list[float]) -> None:
    print(f"| {label} | {' | '.join(f'{figure:.1f}' for figure in figures)} |")


def main(files: list[str]) -> None:
    history, (paths, short_rates) = history_of({}), simulated(months=121)
    prices, real_prices = np.log(paths.house_prices), np.log(history.house_prices.values)[None]
    _print_row("Simulated", deviations(prices, False) + fall_chances(prices, False))
    for name, index in (
        {"FHFA, purchases only": real_prices} | (_other_indexes(real_prices[0], *files) if files else {})
    ).items():
        _print_row(name, deviations(index, True) + fall_chances(index, True))
    print()
    months = history.ten_year.months
    bills = np.array([treasury_curve({}, month)[0].bill for month in months])
    jobless = history.unemployment.at(months[months < _PANDEMIC]) / 100
    for name, ours, real in (
        ("Unemployment", paths.unemployment, jobless),
        ("Short rate", short_rates, bills),
        ("10-year yield", paths.ten_year, history.ten_year.values / 100),
    ):
        _print_row(f"{name}: simulated, history", deviations(ours, False) + deviations(real[None], True))
    jobless = history.unemployment.at(history.house_prices.months)[None] / 100
    rises = rise_in_a_crash(prices, paths.unemployment, False), rise_in_a_crash(real_prices, jobless, True)
    _print_row("Rise in unemployment with a 20% fall: simulated, history", list(rises))


if __name__ == "__main__":
    main(sys.argv[1:])
