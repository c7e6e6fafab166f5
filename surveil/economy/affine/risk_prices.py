"""Solves the moment conditions for the short rate and the prices of risk (sections 3.4, 3.5 and 4.3)."""

from typing import NamedTuple

import numpy as np

from surveil.core.errors import InputError
from surveil.core.units import Floats
from surveil.economy.affine.dynamics import Dynamics, bond_recursion
from surveil.terms.scenario.affine import CREDIT_RETURN, HOUSE_GROWTH, ONE_YEAR, SLOPE

NET_RENTAL_YIELD = 0.045 / 12
"""What a house earns in a month beside its price (section 4.3)."""
OWN_HOUSE_VOLATILITY = 0.0115
"""The monthly standard deviation of one house's price around the national index (section 4.2)."""

_MATURITIES = np.array([3, 12, 120])
"""In months, of the Treasuries whose mean yields are matched."""


class RiskPrices(NamedTuple):
    """The short rate's deltas (equation 8), shape (3,), and the prices of risk, level + slope z (equation 7).

    `level` is the paper's Lambda 0, shape (7,), and `slope` its Lambda 1, shape (7, 7).
    """

    short_rate: Floats
    level: Floats
    slope: Floats


def solve_risk_prices(means: Floats, companion: Floats, factor: Floats, bill_rate: float) -> RiskPrices:
    """Find the short rate and the prices of risk at which Treasuries, BBB bonds and housing are priced exactly.

    The two rate shocks get the prices at which the model's 1-year and 10-year yields are those in the state, and its
    mean 3-month yield is `bill_rate` (section 4.3). The credit and housing shocks get those at which each asset's
    expected return over the short rate pays for its exposure to the shocks (equations 14 and 19). The other three
    shocks are not priced. `factor` is the Cholesky factor of the VAR's covariance.
    """
    level, slope = np.zeros_like(means), np.zeros_like(companion)
    rate_factor = factor[:2, :2]
    loadings, slope[:2, :2] = _match_loadings(companion[:2, :2], rate_factor)
    risk_neutral = companion[:2, :2] - rate_factor @ slope[:2, :2]
    mean_yields = np.array([bill_rate, means[ONE_YEAR], means[ONE_YEAR] + means[SLOPE]])
    mean_rate, level[:2] = _match_means(risk_neutral, rate_factor, loadings, mean_yields)

    # Equations 15-18 and 20-24. The factor is triangular, so each asset fixes the price of its own shock.
    riskless = np.append(loadings, np.zeros(len(means) - 2)) / 12
    other_returns = {CREDIT_RETURN: 0.0, HOUSE_GROWTH: NET_RENTAL_YIELD + OWN_HOUSE_VOLATILITY**2 / 2}
    for asset, extra in other_returns.items():
        exposure = factor[asset]
        premium = means[asset] + extra + exposure @ exposure / 2 - mean_rate / 12
        level[asset] = (premium - exposure @ level) / exposure[asset]
        slope[asset] = (companion[asset] - riskless - exposure @ slope) / exposure[asset]
    return RiskPrices(np.append(mean_rate, loadings), level, slope)


def _match_loadings(companion: Floats, factor: Floats) -> tuple[Floats, Floats]:
    """Find the short rate's two loadings and the rates' block of Lambda 1, whose diagonal is zero.

    By equations 11 and 12, B[12] must be (-1, 0) and B[120] must be (-10, -10): four conditions on four unknowns.
    """
    from scipy.optimize import root

    def block(unknowns: Floats) -> Floats:
        # Scaled by the shocks, so that all four unknowns are of similar size.
        return np.array([[0, unknowns[2] / factor[0, 0]], [unknowns[3] / factor[1, 1], 0]])

    def gaps(unknowns: Floats) -> Floats:
        dynamics = Dynamics(np.zeros(2), companion - factor @ block(unknowns), factor)
        slopes = bond_recursion(dynamics, np.append(0, unknowns[:2]), 120)[1]
        return np.append(slopes[12] + [1, 0], slopes[120] / 10 + 1)

    # There can be several solutions. The one wanted makes the slope predict a rise in rates, as it does where
    # the short rate moves with the 1-year yield and against the slope.
    for pull in (0.06, 0.03, 0.12, 0.0):
        with np.errstate(over="ignore", invalid="ignore"):
            found = root(gaps, [1.1, -0.3, companion[0, 1] - pull, 0], tol=1e-13).x
            if np.abs(gaps(found)).max() < 1e-9 and found[0] > 0 > found[1]:
                return found[:2], block(found)
    raise InputError(
        "the moment conditions have no solution: with these dynamics of the 1-year yield and the slope, no "
        "prices of interest-rate risk fit both the 1-year and the 10-year yield; try a longer sample"
    )


def _match_means(companion: Floats, factor: Floats, loadings: Floats, yields: Floats) -> tuple[float, Floats]:
    """Find the mean short rate and the rates' Lambda 0 from the mean yields at `_MATURITIES`.

    A mean yield is -12 A[s] / s (equation 9), which is linear in the three unknowns, so no search is needed.
    """

    def implied(unknowns: Floats) -> Floats:
        dynamics = Dynamics(-factor @ unknowns[1:], companion, factor)
        levels = bond_recursion(dynamics, np.append(unknowns[0], loadings), 120)[0]
        return np.asarray(-12 * levels[_MATURITIES] / _MATURITIES)

    base = implied(np.zeros(3))
    effects = np.column_stack([implied(unit) - base for unit in np.eye(3)])
    if np.linalg.cond(effects) > 1e12:
        raise InputError(
            "the moment conditions have no solution: the two rate shocks move the 3-month, 1-year and "
            "10-year yields alike, so their prices cannot be told apart; try a longer sample"
        )
    found = np.linalg.solve(effects, yields - base)
    return float(found[0]), found[1:].astype(np.float64)
