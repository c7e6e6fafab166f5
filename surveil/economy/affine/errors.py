"""Large-sample standard errors of an estimated economy, which need only the estimate and the length of its sample.

They take the shocks to be normal and of constant size. 2020's were neither, so the errors of the shocks' own sizes
are on the small side.
"""

from typing import NamedTuple

import numpy as np

from surveil.core.units import Floats
from surveil.economy.affine.dynamics import bond_recursion, demeaned, dynamics_of
from surveil.economy.affine.risk_prices import solve_risk_prices
from surveil.economy.affine.var import FREE, VarFit
from surveil.terms.scenario.affine import ONE_YEAR, AffineEconomy

_STEP = 1e-3
"""In standard errors: how far the VAR is moved to find the slopes of what follows from it."""


class EconomyEstimates(NamedTuple):
    """What is estimated of the economy, as fractions, or the standard error of each entry."""

    means: Floats
    companion: Floats
    factor: Floats
    """The Cholesky factor of the shocks' covariance."""
    short_rate: Floats
    """The three deltas of equation 8."""
    risk_level: Floats
    risk_slope: Floats


def estimates_of(economy: AffineEconomy) -> EconomyEstimates:
    """Return an economy's estimates as arrays."""
    _, companion, factor = dynamics_of(economy, "physical")
    risk = np.array(economy.risk_level), np.array(economy.risk_slope)
    deltas = demeaned(economy.short_rate, economy)
    return EconomyEstimates(economy.means.vector(), companion, factor, deltas, *risk)


def standard_errors(economy: AffineEconomy) -> EconomyEstimates:
    """Return the standard error of every entry of `estimates_of`.

    The prices of risk are solved from the VAR, so their errors are found by solving again with the VAR moved a little
    in each direction in which it is uncertain (the delta method). The bill rate moves with the 1-year yield's mean.
    """
    var = VarFit(economy.means.vector(), np.array(economy.companion), np.array(economy.covariance))
    months = len(np.arange(economy.sample.first, economy.sample.last, dtype="datetime64[M]")) + 1
    levels, _ = bond_recursion(dynamics_of(economy, "risk-neutral"), estimates_of(economy).short_rate, 3)
    bill_gap = -12 * levels[3] / 3 - var.means[ONE_YEAR]

    def solved(moved: VarFit) -> EconomyEstimates:
        factor = np.linalg.cholesky(moved.covariance).astype(np.float64)
        risk = solve_risk_prices(moved.means, moved.companion, factor, moved.means[ONE_YEAR] + bill_gap)
        return EconomyEstimates(moved.means, moved.companion, factor, *risk)

    nearby = [
        solved(VarFit._make(part + _STEP * change for part, change in zip(var, direction, strict=True)))
        for direction in _directions(var, months)
    ]
    return EconomyEstimates._make(
        np.linalg.norm(np.array(moved) - centre, axis=0) / _STEP
        for centre, *moved in zip(solved(var), *nearby, strict=True)
    )


def _directions(var: VarFit, months: int) -> list[VarFit]:
    """Return independent changes to the VAR, each of one standard error, that together make up its uncertainty.

    In large samples the means, the companion matrix and the covariance are estimated independently of each other.
    """
    from scipy.linalg import solve_discrete_lyapunov

    size, shocks = len(var.means), var.covariance
    still = VarFit._make(np.zeros_like(part) for part in var)

    # A persistent variable's mean is off by the sum of all that its shocks lead to.
    lasting = np.linalg.solve(np.eye(size) - var.companion, np.linalg.cholesky(shocks))
    found = [still._replace(means=column) for column in lasting.T / np.sqrt(months)]

    # Each row is a regression on its own free variables, and the rows' errors are as correlated as their shocks.
    rows, columns = np.nonzero(FREE)
    products = solve_discrete_lyapunov(var.companion, shocks)[np.ix_(columns, columns)]
    inverse = np.linalg.inv(products * (rows[:, None] == rows))
    loadings = inverse @ (shocks[np.ix_(rows, rows)] * products) @ inverse / months
    for column in np.linalg.cholesky(loadings).T:
        change = np.zeros_like(shocks)
        change[FREE] = column
        found.append(still._replace(companion=change))

    # Of independent shocks of unit size, a variance has the error sqrt(2 / months) and a covariance sqrt(1 / months).
    factor = np.linalg.cholesky(shocks)
    for first, second in zip(*np.tril_indices(size), strict=True):
        pair = np.outer(factor[:, first], factor[:, second])
        scale = np.sqrt(months * (2 if first == second else 1))
        found.append(still._replace(covariance=(pair + pair.T) / scale))
    return found
