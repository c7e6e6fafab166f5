"""Bond prices in closed form, which the simulated and the estimated economies are held to."""

import numpy as np

from surveil.economy.affine.dynamics import AS_ESTIMATED, bond_recursion, demeaned, dynamics_of


def bond_coefficients(economy, months, premia=AS_ESTIMATED):
    """Return A (months + 1,) and B (months + 1, 7): a bond due in s months costs exp(A[s] + B[s] z)."""
    dynamics = dynamics_of(economy, "risk-neutral", premia)
    return bond_recursion(dynamics, demeaned(economy.short_rate, economy), months)


def bond_prices(economy, months, premia=AS_ESTIMATED):
    """Return the prices, at the starting state, of 1 paid after 1 to `months` months."""
    levels, slopes = bond_coefficients(economy, months, premia)
    return np.exp(levels + slopes @ (economy.start.vector() - economy.means.vector()))[1:]
