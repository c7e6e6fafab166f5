"""The economy's law of motion under each measure, and what follows from it in closed form."""

from typing import NamedTuple, get_args

import numpy as np

from surveil.core.errors import InputError
from surveil.core.units import Floats
from surveil.economy.simulated import Measure
from surveil.terms.scenario.affine import HOUSE_GROWTH, AffineEconomy, RateRule

_LARGEST_SCALE = 100


class RiskPremia(NamedTuple):
    """Factors on rows of the prices of risk: 1 is as estimated, and 0 leaves that shock unpriced.

    As in section 5.2.1 of the paper, the other rows and the short rate stay as they are. A housing
    factor outside 0 to 2, or a credit factor well above 1, makes the paths run away within a few years.
    """

    rates: float = 1.0
    credit: float = 1.0
    housing: float = 1.0


AS_ESTIMATED = RiskPremia()


class Dynamics(NamedTuple):
    """z(t) = drift + companion z(t-1) + factor e(t), for the demeaned state z and standard normal e."""

    drift: Floats
    companion: Floats
    factor: Floats


def dynamics_of(economy: AffineEconomy, measure: Measure, premia: RiskPremia = AS_ESTIMATED) -> Dynamics:
    """Return the VAR under a measure. `premia` has no effect under the physical one."""
    faults = [
        f"the {name} risk premium's factor must be from -{_LARGEST_SCALE} to {_LARGEST_SCALE}, not {scale}"
        for name, scale in premia._asdict().items()
        if not abs(scale) <= _LARGEST_SCALE
    ]
    if measure not in get_args(Measure):
        faults.append(f"the measure is risk-neutral or physical, not {measure}")
    if faults:
        raise InputError(*faults)
    factor = np.linalg.cholesky(np.array(economy.covariance))
    scales = np.array([premia.rates, premia.rates, premia.credit, 0, 0, premia.housing, 0])
    priced = factor * scales * (measure == "risk-neutral")
    return Dynamics(
        -priced @ economy.risk_level, np.array(economy.companion) - priced @ economy.risk_slope, factor
    )


def demeaned(rule: RateRule, economy: AffineEconomy) -> Floats:
    """Return a rate at the means, and its loadings on the first two entries of z: the paper's deltas."""
    return np.array([rule.at(economy.means), rule.one_year, rule.slope])


def bond_recursion(dynamics: Dynamics, short_rate: Floats, months: int) -> tuple[Floats, Floats]:
    """Run the paper's equation 10, without its stray mean, given the three deltas of the short rate."""
    size = len(dynamics.drift)
    loading = np.append(short_rate[1:], np.zeros(size - 2)) / 12
    slopes = np.zeros((months + 1, size))
    for month in range(months):
        slopes[month + 1] = slopes[month] @ dynamics.companion - loading
    steps = slopes @ dynamics.drift + np.square(slopes @ dynamics.factor).sum(axis=1) / 2 - short_rate[0] / 12
    return np.append(0.0, steps[:-1].cumsum()), slopes


def bond_coefficients(
    economy: AffineEconomy, months: int, premia: RiskPremia = AS_ESTIMATED
) -> tuple[Floats, Floats]:
    """Return A (months + 1,) and B (months + 1, 7): a bond due in s months costs exp(A[s] + B[s] z)."""
    dynamics = dynamics_of(economy, "risk-neutral", premia)
    return bond_recursion(dynamics, demeaned(economy.short_rate, economy), months)


def bond_prices(economy: AffineEconomy, months: int, premia: RiskPremia = AS_ESTIMATED) -> Floats:
    """Return the prices, at the starting state, of 1 paid after 1 to `months` months.

    Far beyond ten years they mean nothing: the variance of the explosive risk-neutral rate takes over.
    """
    levels, slopes = bond_coefficients(economy, months, premia)
    logs = (levels + slopes @ (economy.start.vector() - economy.means.vector()))[1:]
    return np.asarray(np.exp(np.minimum(logs, np.log(np.finfo(np.float64).max) - 1)))


def house_price_loading(economy: AffineEconomy, measure: Measure, premia: RiskPremia, months: int) -> Floats:
    """Return the response of log house prices after `months` months to each month's shocks, (months, 7)."""
    dynamics = dynamics_of(economy, measure, premia)
    own = np.eye(len(dynamics.drift))[HOUSE_GROWTH]
    response, loading = np.zeros_like(own), np.empty((months, len(own)))
    for month in reversed(range(months)):
        response = own + response @ dynamics.companion
        loading[month] = response @ dynamics.factor
    return loading
