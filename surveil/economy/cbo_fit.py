"""Estimates the Congressional Budget Office's VAR (2022, equation 1) by least squares."""

from typing import NamedTuple

import numpy as np

from surveil.core.errors import InputError
from surveil.core.least_squares import check_independent, least_squares
from surveil.core.phrases import call, phrase
from surveil.core.units import Floats
from surveil.economy.history import EconomicHistory, month_name
from surveil.terms.scenario.affine import is_positive_definite, largest_root
from surveil.terms.scenario.logit import Var

VARIABLES = ("house_prices", "unemployment", "ten_year")
REGRESSORS = (*(f"lagged {name}" for name in VARIABLES), "constant")
PUBLISHED = np.column_stack([Var().lags, (0.000751, 0.003, 0.0000642)])
"""Table 1, shape (VARIABLES, REGRESSORS)."""

_FEWEST_QUARTERS = 24


class FittedVar(NamedTuple):
    """An estimated VAR, as a scenario states it and in full. The arrays have shape (VARIABLES, REGRESSORS)."""

    var: Var
    coefficients: Floats
    errors: Floats
    quarters: int


def quarterly(history: EconomicHistory, first_year: int, last_year: int) -> Floats:
    """Return the variables from each quarter's means, as fractions: shape (quarters, VARIABLES).

    House prices enter as log growth, so the first quarter only serves as a base.
    """
    months = np.arange(f"{first_year:04}", f"{last_year + 1:04}", dtype="datetime64[M]").astype(np.int64)
    short = [
        phrase(
            "{name} runs from {span}, which does not cover {years}; choose other years, or extend it with {fetch}",
            name=name,
            span=f"{month_name(series.months[0])} to {month_name(series.months[-1])}",
            years=f"{first_year} to {last_year}",
            fetch=call("fetch", name),
        )
        for name, series in history.published.items()
        if series.months[0] > months[0] or series.months[-1] < months[-3]
    ]
    if short:
        raise InputError(*short)
    prices, jobless, rate = (s.at(months).reshape(-1, 3).mean(axis=1) for s in history.published.values())
    return np.column_stack([np.diff(np.log(prices)), jobless[1:] / 100, rate[1:] / 100])


def fit_var(variables: Floats) -> FittedVar:
    """Regress each of `quarterly`'s variables on last quarter's three and a constant (equation 1).

    The paper does not print the shocks' covariance, which is taken from the residuals. A VAR that is explosive, or
    whose shocks could not be simulated, is refused.
    """
    if (quarters := len(variables) - 1) < _FEWEST_QUARTERS:
        raise InputError(
            f"too little data: the VAR has {max(quarters, 0)} quarters to fit, and needs {_FEWEST_QUARTERS}; "
            "give more years"
        )
    before = np.column_stack([variables[:-1], np.ones(quarters)])
    check_independent(before.T @ before, REGRESSORS, "the VAR")
    regressors = dict(zip(REGRESSORS, before.T, strict=True))
    fits = [least_squares(after, regressors, intercept=False) for after in variables[1:].T]
    coefficients = np.array([fit.coefficients for fit in fits])
    residuals = np.array([fit.residuals for fit in fits])
    lags = coefficients[:, :3].round(6)
    if (root := largest_root(lags)) >= 1:
        raise InputError(
            f"the estimated VAR is explosive (largest eigenvalue {root:.4f}): these years show no return to a "
            "mean; choose others"
        )
    covariance = residuals @ residuals.T / (quarters - len(REGRESSORS))
    deviations = np.sqrt(np.diag(covariance))
    if not is_positive_definite(covariance) or not 1e-6 < deviations.min() <= deviations.max() < 0.1:
        fault = "the VAR's shocks are collinear, nil or over 10 points a quarter"
        raise InputError(phrase("{fault}; check the series with {@series()}", fault=fault))
    var = Var(
        lags=lags.tolist(),
        sd_pct=(100 * deviations).round(6).tolist(),
        correlations=(covariance / np.outer(deviations, deviations))[np.triu_indices(3, 1)].round(6).tolist(),
    )
    return FittedVar(var, coefficients, np.array([fit.errors for fit in fits]), quarters)
