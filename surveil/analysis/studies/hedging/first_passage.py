"""Duarte and McManus's (2011) default model, their equations 6 and 7.

Each house follows a geometric Brownian motion, correlated with the region's index. Its loan defaults at the
first month end at which the house is at or below the loan's trigger. Loans are of one size and never repay.
"""

from typing import NamedTuple

import numpy as np

from surveil.core.jit import kernel
from surveil.core.units import Floats, Ints

_MONTH = 1 / 12
_STRIDES = np.array([1, 2, 3, 4, 6, 9, 14, 22, 36, 60, 120])
_SAFE_DEVIATIONS = 6.0
"""A stride misses a default with a probability below 2 N(-6), which is 2e-9."""


class PassageModel(NamedTuple):
    """The model's parameters, as fractions, with the paper's values.

    Growth and volatility are yearly. Triggers are uniform, as shares of the house's first price.
    """

    growth: float = 0.05
    volatility: float = 0.15
    correlation: float = 0.5
    severity: float = 0.3
    lowest_trigger: float = 0.7
    highest_trigger: float = 0.9
    loans: int = 1_000
    pool_loans: int = 10_000
    """Of the reference pool, which includes the portfolio's."""
    months: int = 360

    @property
    def log_drift(self) -> float:
        """The mean of a month's log return."""
        return (self.growth - self.volatility**2 / 2) * _MONTH

    @property
    def log_deviation(self) -> float:
        """The standard deviation of a month's log return."""
        return float(self.volatility * _MONTH**0.5)


class PassagePath(NamedTuple):
    """One simulated history. Losses are per dollar originated, from month 1; `house_prices` is 1 in month 0."""

    loss: Floats
    loss_index: Floats
    house_prices: Floats


def simulate_path(model: PassageModel, seed: int, path: int) -> PassagePath:
    """Draw one path of the region and of every house. It depends only on the model, `seed` and `path`."""
    random = np.random.default_rng([seed, path])
    region = np.cumsum(np.append(0.0, model.log_deviation * random.standard_normal(model.months)))
    trend = model.log_drift * np.arange(model.months + 1)
    triggers = random.uniform(model.lowest_trigger, model.highest_trigger, model.pool_loans)
    own_deviation = model.log_deviation * (1 - model.correlation**2) ** 0.5
    defaulted = np.zeros(model.pool_loans, np.int64)
    _first_passages(
        random, -np.log(triggers), trend + model.correlation * region, own_deviation, _STRIDES, defaulted
    )
    loss, index = (
        model.severity * np.bincount(months, minlength=model.months + 1)[1:] / len(months)
        for months in (defaulted[: model.loans], defaulted)
    )
    return PassagePath(loss, index, np.exp(trend + region))


@kernel
def _first_passages(
    random: np.random.Generator,
    cushions: Floats,
    common: Floats,
    deviation: float,
    strides: Ints,
    defaulted: Ints,
) -> None:
    """Fill each loan's month of default: the first at which cushion + own shocks + `common` is not positive.

    `cushions` are the houses' log prices over their triggers at the start, `common` is the log change that they all
    share by each month, and `deviation` is that of a house's own monthly shock. A loan that survives keeps its 0.
    A house far above its trigger takes several months in one draw, one of `strides`, which spares most of the draws.
    """
    last = len(common) - 1
    needed = np.full((last, len(strides) + 1), np.inf)  # The cushion that makes each stride safe.
    for month in range(last):
        for at, stride in enumerate(strides):
            if month + stride <= last:
                worst = common[month + 1 : month + stride + 1].min()
                needed[month, at] = _SAFE_DEVIATIONS * deviation * np.sqrt(stride) - worst
    deviations = deviation * np.sqrt(strides)
    for loan in range(len(cushions)):
        cushion, month = cushions[loan], 0
        while month < last:
            at = 0
            while cushion > needed[month, at + 1]:
                at += 1
            cushion += deviations[at] * random.standard_normal()
            month += strides[at]
            if cushion + common[month] <= 0:
                defaulted[loan] = month
                break


class OneMonthHedge(NamedTuple):
    """One loan's risk next month, and its hedge: the notional of index forwards to sell, per dollar of the loan."""

    default_probability: Floats
    ratio: Floats


def one_month_hedge(model: PassageModel, house_over_trigger: Floats) -> OneMonthHedge:
    """Return the hedge that leaves a loan's loss next month with the least variance: -cov(R, loss) / var(R).

    R is the index's gross return. With m and s the mean and deviation of a month's log return, the loan
    defaults with probability N(-d), d = (ln(house / trigger) + m) / s. Weighting by R / E[R] moves the
    house's log return up by its covariance with the index's, so E[R; default] = E[R] N(-d - correlation s).
    And var(R) = E[R]^2 (exp(s^2) - 1).
    """
    from scipy.special import ndtr

    deviation = model.log_deviation
    distance = (np.log(house_over_trigger) + model.log_drift) / deviation
    shift = ndtr(-distance) - ndtr(-distance - model.correlation * deviation)
    ratio = model.severity * shift / (np.exp(model.growth * _MONTH) * np.expm1(deviation**2))
    return OneMonthHedge(ndtr(-distance), ratio)
