"""The economy's law of motion under each measure, and what follows from it in closed form."""

from typing import NamedTuple, get_args

import numpy as np

from surveil.core.errors import InputError
from surveil.core.phrases import phrase
from surveil.core.units import Floats
from surveil.economy.simulated import Measure
from surveil.terms.scenario.affine import (
    CREDIT_RETURN,
    HOUSE_GROWTH,
    ONE_YEAR,
    SLOPE,
    AffineEconomy,
    RateRule,
)
from surveil.terms.scenario.pricing import Premia

AS_ESTIMATED = Premia()


class Dynamics(NamedTuple):
    """The law of motion z(t) = drift + companion z(t-1) + factor e(t), for the state z and standard normal e.

    `factor` is the lower-triangular Cholesky factor of the shocks' covariance.
    """

    drift: Floats
    companion: Floats
    factor: Floats


def dynamics_of(economy: AffineEconomy, measure: Measure, premia: Premia = AS_ESTIMATED) -> Dynamics:
    """Return the VAR under a measure.

    The physical one is equation 1, which has no drift. The prices of risk are L0 + L1 z (equation 7), so the
    risk-neutral drift is -factor L0, and the companion matrix loses factor L1.

    `premia` scales rows of the prices of risk. As in section 5.2.1, the other rows and the short rate stay as they
    are. A housing factor outside 0 to 2, or a credit factor well above 1, makes paths run away within a few years.
    """
    if measure not in get_args(Measure):
        raise InputError(phrase("{@measure} is risk-neutral or physical, not {given}", given=measure))
    factor = np.linalg.cholesky(np.array(economy.covariance))
    scales = np.zeros(len(factor))
    if measure == "risk-neutral":
        scales[[ONE_YEAR, SLOPE]] = premia.rates
        scales[[CREDIT_RETURN, HOUSE_GROWTH]] = premia.credit, premia.housing
    priced = factor * scales
    companion = np.array(economy.companion) - priced @ economy.risk_slope
    return Dynamics(-priced @ economy.risk_level, companion, factor)


def demeaned(rule: RateRule, economy: AffineEconomy) -> Floats:
    """Return a rate at the means, and its loadings on the first two entries of z: the deltas of equation 8."""
    return np.array([rule.at(economy.means), rule.one_year, rule.slope])


def bond_recursion(dynamics: Dynamics, short_rate: Floats, months: int) -> tuple[Floats, Floats]:
    """Return A (months + 1,) and B (months + 1, variables): 1 due in s months costs exp(A[s] + B[s] z) (equation 9).

    `dynamics` is risk-neutral, and `short_rate` holds the three deltas. From A[0] = 0 and B[0] = 0, by equation 10:

        B[s+1] = B[s] companion - (delta 1, delta 2, 0, ...) / 12
        A[s+1] = A[s] + B[s] drift + |B[s] factor|^2 / 2 - delta 0 / 12

    The printed equation also adds the variables' means to the drift. That is left out, since z is already demeaned;
    with it the 10-year yield would be 386%.
    """
    size = len(dynamics.drift)
    loading = np.append(short_rate[1:], np.zeros(size - 2)) / 12
    slopes = np.zeros((months + 1, size))
    for month in range(months):
        slopes[month + 1] = slopes[month] @ dynamics.companion - loading
    steps = slopes @ dynamics.drift + np.square(slopes @ dynamics.factor).sum(axis=1) / 2 - short_rate[0] / 12
    return np.append(0.0, steps[:-1].cumsum()), slopes


def house_price_loading(economy: AffineEconomy, measure: Measure, premia: Premia, months: int) -> Floats:
    """Return the response of log house prices after `months` months to each month's shocks, shape (months, 7).

    Paths are stratified along this direction, since house prices decide losses.
    """
    dynamics = dynamics_of(economy, measure, premia)
    own = np.eye(len(dynamics.drift))[HOUSE_GROWTH]
    response, loading = np.zeros_like(own), np.empty((months, len(own)))
    for month in reversed(range(months)):
        response = own + response @ dynamics.companion
        loading[month] = response @ dynamics.factor
    return loading
