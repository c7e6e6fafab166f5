"""Hedge ratios and effectiveness, by regressing losses on what the hedges pay.

This is equation 5 of Duarte and McManus (2011), with the extra terms of their Tables 1 and 4.
"""

from typing import Literal, NamedTuple

import numpy as np

from surveil.core.least_squares import Fit, least_squares
from surveil.core.units import Bools, Floats

EFFECTIVE = 0.8
"""The adjusted R-squared from which a hedge counts as highly effective."""

Instrument = Literal["index", "house"]
Weight = Literal["fallen", "age", "young_age"]


class HedgeSeries(NamedTuple):
    """One entry for each consecutive month, NaN where unknown. Losses are per dollar originated."""

    loss: Floats
    loss_index: Floats
    house_prices: Floats
    """A level."""
    age: Floats


class HedgeRules(NamedTuple):
    """What the terms mean. The defaults are those of the paper's empirical work."""

    lags: int = 3
    peak_age: int = 25
    """The last month in which the portfolio is young."""
    fall: float = 0.01
    """House prices have fallen if they are more than this below their level at age 0."""
    fall_lag: int = 3
    """How many months ago that is judged. At 0 the hedge knows the return that it is about to be paid."""


class Regressor(NamedTuple):
    """A regressor: an instrument's payment, `lag` months ago, times a weight. Either may be absent."""

    instrument: Instrument | None = None
    weight: Weight | None = None
    lag: int = 0

    @property
    def name(self) -> str:
        return "_x_".join(filter(None, (self.instrument, self.weight))) + f"_lag{self.lag}" * bool(self.lag)


class Hedge(NamedTuple):
    """A fitted hedge. The arrays after `used` have an entry for each month used."""

    fit: Fit
    used: Bools
    loss: Floats
    payment: Floats
    """What the instruments pay the hedger. The intercept and the age terms are no part of it."""
    ratios: dict[Instrument, Floats]
    """Notional bought per dollar originated, summed over the lags. Negative is sold."""

    @property
    def variance_removed(self) -> float:
        return float(1 - (self.loss - self.payment).var() / self.loss.var())


def hedge_terms(lags: int) -> dict[str, tuple[Regressor, ...]]:
    """Return the hedges by name. The first nine are Table 1's, in its order."""
    house, index = Regressor("house"), Regressor("index")
    seasoning = (Regressor(weight="young_age"), Regressor(weight="age"))
    falling = (house, Regressor("house", "fallen"))
    dynamic = (*falling, Regressor("house", "age"), Regressor("house", "young_age"))
    lagged = {
        f"{term.instrument}-lags": tuple(term._replace(lag=lag) for lag in range(lags + 1))
        for term in (house, index)
        if lags
    }
    return {
        "house": (house,),
        "index": (index,),
        "both": (house, index),
        "house-age": (house, *seasoning),
        "index-age": (index, *seasoning),
        "both-age": (house, index, *seasoning),
        "house-fall": falling,
        "house-dynamic": dynamic,
        "house-dynamic-age": (*dynamic, *seasoning),
        "index-dynamic": (index, Regressor("index", "age"), Regressor("index", "young_age")),
        **lagged,
    }


class Regressors(NamedTuple):
    """What the terms are made of, month by month."""

    loss: Floats
    payments: dict[Instrument | None, Floats]
    weights: dict[Weight | None, Floats]


def regressors_of(series: HedgeSeries, rules: HedgeRules) -> Regressors:
    """Prices are compared with those at age 0 or, if the series starts later, with the first known."""
    prices, ones = series.house_prices, np.ones(len(series.loss))
    known = np.flatnonzero((series.age >= 0) & ~np.isnan(prices))
    fallen = np.zeros(len(prices))
    if len(known):
        fallen[known] = prices[known] < (1 - rules.fall) * prices[known[0]]
    return Regressors(
        series.loss,
        {None: ones, "index": series.loss_index, "house": prices / _earlier(prices, 1) - 1},
        {
            None: ones,
            "fallen": np.nan_to_num(_earlier(fallen, rules.fall_lag)),
            "age": series.age,
            "young_age": series.age * (series.age <= rules.peak_age),
        },
    )


def fit_hedge(regressors: Regressors, terms: tuple[Regressor, ...]) -> Hedge:
    """Fit over the months in which the loss and every term are known. InputError says why it cannot."""
    weights = np.array([regressors.weights[term.weight] for term in terms])
    columns = weights * [_earlier(regressors.payments[term.instrument], term.lag) for term in terms]
    used = ~np.isnan(regressors.loss + columns.sum(axis=0))
    weights, columns, loss = weights[:, used], columns[:, used], regressors.loss[used]
    fit = least_squares(loss, {term.name: column for term, column in zip(terms, columns, strict=True)})
    payment, ratios = np.zeros(len(loss)), dict[Instrument, Floats]()
    for term, slope, weight, column in zip(terms, fit.coefficients[1:], weights, columns, strict=True):
        if term.instrument:
            payment += slope * column
            ratios[term.instrument] = ratios.get(term.instrument, 0) + slope * weight
    return Hedge(fit, used, loss, payment, ratios)


def _earlier(values: Floats, months: int) -> Floats:
    return np.concatenate([np.full(months, np.nan), values])[: len(values)]
