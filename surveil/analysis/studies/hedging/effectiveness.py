"""Hedge ratios and effectiveness, by regressing losses on what the hedges pay.

This is equation 5 of Duarte and McManus (2011), with the extra terms of their Tables 1 and 4.
"""

from typing import Literal, NamedTuple

import numpy as np

from surveil.analysis.studies.hedging.series import HedgeSeries
from surveil.core.errors import InputError
from surveil.core.least_squares import Fit, FitError, least_squares
from surveil.core.phrases import Parameter, phrase
from surveil.core.units import Bools, Floats

EFFECTIVE = 0.8
"""The adjusted R-squared from which a hedge counts as highly effective."""
_EXACT = 1e-12

Instrument = Literal["index", "house"]
"""What the hedger holds: a derivative that pays the loss index, or a forward that pays the return on house prices."""
Weight = Literal["fallen", "age", "young_age"]
"""1 if house prices have fallen, else 0; the portfolio's age; or that age up to the peak, and 0 after it."""
HedgeName = Literal[
    "house", "index", "both", "house-age", "index-age", "both-age", "house-fall", "house-dynamic",
    "house-dynamic-age", "index-dynamic", "house-lags", "index-lags",
]  # fmt: skip


class HedgeRules(NamedTuple):
    """The settings that give the lagged, age and dynamic terms their meaning."""

    lags: int
    peak_age: float
    """The last month in which the portfolio is young."""
    fall: float
    """House prices have fallen if they are more than this fraction below their level at age 0."""
    fall_lag: int
    """How many months ago that is judged. At 0 the hedge knows the return that it is about to be paid."""


class Regressor(NamedTuple):
    """A term of a regression: an instrument's payment, `lag` months ago, times a weight. Either may be absent."""

    instrument: Instrument | None = None
    weight: Weight | None = None
    lag: int = 0

    @property
    def name(self) -> str:
        product = "_x_".join(filter(None, (self.instrument, self.weight)))
        return f"{product}_lag{self.lag}" if self.lag else product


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
    def effective(self) -> bool:
        return self.fit.adjusted_r_squared >= EFFECTIVE

    @property
    def t_statistics(self) -> Floats:
        """In the order of the coefficients. A perfect fit has none."""
        return self.fit.coefficients / (self.fit.errors if self.fit.r_squared < 1 - _EXACT else np.nan)

    @property
    def variance_removed(self) -> float:
        """The fraction of the losses' variance that the payments take away."""
        return float(1 - (self.loss - self.payment).var() / self.loss.var())


def hedge_terms(lags: int) -> dict[str, tuple[Regressor, ...]]:
    """Return the hedges by name. The first nine are Table 1's, in its order."""
    house, index = Regressor("house"), Regressor("index")
    seasoning = (Regressor(weight="young_age"), Regressor(weight="age"))
    falling = (house, Regressor("house", "fallen"))
    dynamic = (*falling, Regressor("house", "age"), Regressor("house", "young_age"))
    hedges = {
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
    }
    if lags:
        hedges["house-lags"] = tuple(Regressor("house", lag=lag) for lag in range(lags + 1))
        hedges["index-lags"] = tuple(Regressor("index", lag=lag) for lag in range(lags + 1))
    return hedges


class Regressors(NamedTuple):
    """The monthly series that the terms are products of. Under None is a series of ones."""

    loss: Floats
    payments: dict[Instrument | None, Floats]
    weights: dict[Weight | None, Floats]


def regressors_of(series: HedgeSeries, rules: HedgeRules) -> Regressors:
    """Work out the payments and weights. A fall is from the prices at age 0, or from the first known after it."""
    prices = series.house_prices
    ones = np.ones(len(series.loss))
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
            "young_age": np.where(series.age <= rules.peak_age, series.age, 0.0),
        },
    )


def fit_hedge(regressors: Regressors, terms: tuple[Regressor, ...]) -> Hedge:
    """Fit equation 5 over the months in which the loss and every term are known. FitError says why it cannot."""
    weights = np.array([regressors.weights[term.weight] for term in terms])
    columns = weights * [_earlier(regressors.payments[term.instrument], term.lag) for term in terms]
    used = ~np.isnan(regressors.loss + columns.sum(axis=0))
    weights, columns, loss = weights[:, used], columns[:, used], regressors.loss[used]
    fit = least_squares(loss, {term.name: column for term, column in zip(terms, columns, strict=True)})
    payment = np.zeros(len(loss))
    ratios: dict[Instrument, Floats] = {}
    for term, slope, weight, column in zip(terms, fit.coefficients[1:], weights, columns, strict=True):
        if term.instrument:
            payment += slope * column
            ratios[term.instrument] = ratios.get(term.instrument, 0) + slope * weight
    return Hedge(fit, used, loss, payment, ratios)


def fit_hedges(
    series: HedgeSeries, rules: HedgeRules, using: HedgeName | None, has_index: bool
) -> tuple[dict[str, Hedge], list[str]]:
    """Fit the hedge named, or all that there are instruments for. Return them, and why any others failed.

    If none can be fitted, the reasons are raised.
    """
    wanted = {name: terms for name, terms in hedge_terms(rules.lags).items() if using in (None, name)}
    if not wanted:
        raise InputError(phrase("{using} needs {@lags} of 1 or more", using=Parameter("using", using)))
    regressors = regressors_of(series, rules)
    hedges = {}
    failed: dict[str, list[str]] = {}
    for name, terms in wanted.items():
        if not has_index and any(term.instrument == "index" for term in terms):
            if using:
                fault = "{using} needs a loss index; give {@index}, or a column loss_index_pct"
                raise InputError(phrase(fault, using=Parameter("using", using)))
        elif obstacle := _obstacle(regressors, terms, rules):
            failed.setdefault(obstacle, []).append(name)
        else:
            try:
                hedges[name] = fit_hedge(regressors, terms)
            except FitError as error:
                failed.setdefault(str(error), []).append(name)
    reasons: list[str] = []
    for cause, names in failed.items():
        reasons.append(phrase("Cannot fit {names}: {cause}.", names=", ".join(names), cause=cause))
    if not hedges:
        raise InputError(*reasons)
    return hedges, reasons


def _obstacle(regressors: Regressors, terms: tuple[Regressor, ...], rules: HedgeRules) -> str | None:
    """Name what keeps a hedge from being fitted, where that is plainer than the regression's own complaint."""
    has_loss = ~np.isnan(regressors.loss)
    for term in terms:
        if np.isnan(regressors.payments[term.instrument][has_loss]).all():
            index = "loss" if term.instrument == "index" else "house price"
            return f"the {index} index covers none of the months of the losses"
    weights = {term.weight for term in terms}
    if "fallen" in weights and not regressors.weights["fallen"][has_loss].any():
        never = "house prices were never more than {fall:g}% below their start ({@fall_pct})"
        return phrase(never, fall=100 * rules.fall)
    ages = regressors.weights["age"][has_loss]
    if "young_age" in weights and not ages[0] <= rules.peak_age < ages[-1]:
        return phrase("the months are all on one side of age {age} ({@peak_age})", age=rules.peak_age)
    return None


def _earlier(values: Floats, months: int) -> Floats:
    """Return each month's value of `months` before, or NaN where there is none."""
    return np.concatenate([np.full(months, np.nan), values])[: len(values)]
