"""The Congressional Budget Office's economy (2022, equation 1), simulated around a central path.

Each quarter's house price growth, unemployment rate and 10-year yield are a linear function of the last quarter's,
plus a normal shock: a vector autoregression (VAR), z[t] = c + A z[t-1] + e[t]. Being linear, a path's departure from
any central path follows x[t] = A x[t-1] + e[t] from x[0] = 0, whatever the constants and the starting state.
"""

import numpy as np

from surveil.core.units import Floats
from surveil.economy.path import EconomyPath
from surveil.terms.scenario.logit import Shift, Var

SHOCKS = 3
"""Standard normals a quarter."""

_LARGEST_LOG_MOVE = 10
"""Bounds the departure of log house prices, so that no path overflows."""
_STRATIFIED_QUARTER = 20
"""Paths are stratified on house prices after five years."""


def departures(var: Var, shift: Shift | None, normals: Floats) -> Floats:
    """Return each quarter's departure from the central path. Shapes are (paths, quarters, SHOCKS).

    A `shift` makes the paths risk-neutral, as in the paper's "Generating Scenarios": the house price shock gets a
    lower mean, and the other two shocks move in proportion (footnote 14). The footnote gives no signs; those in
    `Shift` are the ones that reproduce the risk-neutral path that the paper describes.
    """
    moves = normals @ np.linalg.cholesky(var.covariance).T
    if shift:
        spill = np.array([1, shift.unemployment, shift.ten_year]) / 100
        moves += shift.every_quarter_pct * spill
        moves[:, 0] += shift.first_quarter_pct * spill
    lags = np.array(var.lags).T
    for quarter in range(1, moves.shape[1]):
        moves[:, quarter] += moves[:, quarter - 1] @ lags
    return np.asarray(moves)


def house_price_loading(var: Var) -> Floats:
    """Return the effect of each early normal on later log house prices, shape (quarters, SHOCKS)."""
    impulses = np.eye(_STRATIFIED_QUARTER * SHOCKS).reshape(-1, _STRATIFIED_QUARTER, SHOCKS)
    return np.asarray(departures(var, None, impulses)[:, :, 0].sum(axis=1).reshape(-1, SHOCKS))


def around(central: EconomyPath, moves: Floats) -> EconomyPath:
    """Add `departures` to the central path, giving arrays of shape (paths, months).

    A quarter's growth is in logs and is spread over its months, and its rates hold for all three. Unemployment
    and the 10-year yield stop at zero, and the mortgage rate moves as far as the yield does.
    """
    past, months = central.now + 1, len(central.house_prices)
    monthly = np.zeros((SHOCKS, len(moves), months))
    monthly[:, :, past:] = np.repeat(moves.transpose(2, 0, 1), 3, axis=2)[:, :, : months - past]
    growth, jobless, rate = monthly
    level = np.clip(growth.cumsum(axis=1) / 3, -_LARGEST_LOG_MOVE, _LARGEST_LOG_MOVE)
    ten_year = np.clip(central.ten_year + rate, 0, 1)
    return central._replace(
        house_prices=central.house_prices * np.exp(level),
        unemployment=np.clip(central.unemployment + jobless, 0, 1),
        ten_year=ten_year,
        mortgage_rate=np.maximum(central.mortgage_rate + (ten_year - central.ten_year), 0),
    )
