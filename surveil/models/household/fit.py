"""Fits the prepayment S-curve of each coupon group (equations 27 and 41, section 4.4.2) to loans' monthly records.

The fit is by maximum likelihood, on cells of like loans of one age. The tests for too little data are ours.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from surveil.core.dates import month_numbers
from surveil.core.units import Floats, annual_rate
from surveil.economy.series import Monthly
from surveil.models.household.parameters import COUPON_GROUPS, PARAMETERS, SCurves, coupon_group
from surveil.models.household.prepayment import past_rates

_FEWEST_PAYOFFS = 50
_LEAST_SPREAD = 0.003
"""Of incentives, as a standard deviation. Without it the ceiling and the slope cannot be told apart."""
_WIDEST_ERROR = 0.25
"""The ceiling's standard error, as a share of it."""
_SHORTEST_SPAN = 24
"""Of ages, in months, for the slope to depend on age or on the share prepaid."""
_UNITS = np.array([0.01, 100, 1, 100])
"""Of the four terms, such that the search's steps matter about equally."""
_BOUNDS = [(0.01, 100.0)] + [(-100.0, 100.0)] * 3
_KEYS, _SUMS = ["eighths", "made", "age"], ["loans", "payoffs", "rates", "owed", "prepaid"]
_PUBLISHED = PARAMETERS["published"]


class GroupFit(NamedTuple):
    """The fit of one coupon group. Terms are in the order of `SCurves`."""

    coupon: int
    loan_months: int
    payoffs: int
    fault: str
    """Why there is no fit, in which case the terms are the published ones. Empty if there is one."""
    terms: Floats
    errors: Floats
    """Standard errors; NaN for a term that was not fitted."""
    rmse: float
    """Of the annual prepayment rate, over calendar months weighted by balance."""
    published_rmse: float


def exposure(batches: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Total the months that loans began as current, by eighth of a point of rate, month made and age.

    The batches are those of `stream_loan_months`. Each row of the result is a cell, with its number of `loans` and
    of `payoffs`, the sum of their note `rates`, the dollars `owed` after the scheduled payment, and the dollars
    `prepaid`, which include curtailments. `made` counts from January 1970.
    """
    cells = pd.DataFrame(columns=_KEYS + _SUMS, dtype=np.float64)
    for batch in batches:
        month, first = month_numbers(batch["month"]), batch["first_payment"]
        # Counted from the first payment where possible, since a modification restarts the files' own age.
        age = pd.Series(month - month_numbers(first) + 1, batch.index).where(first.notna(), batch["age"])
        owed = batch["opening_balance"] - batch["scheduled_principal"]
        rows = pd.DataFrame(
            {
                "eighths": np.floor(batch["rate_pct"] * 8 + 1e-6),
                "made": month - age,
                "age": age,
                "loans": 1.0,
                "payoffs": (batch["exit"] == "prepaid") * 1.0,
                "rates": batch["rate_pct"] / 100,
                "owed": owed,
                "prepaid": batch["voluntary_principal"].clip(0, owed),
            }
        )
        rows = rows[(batch["opening_status"] == "current") & (owed > 0) & age.between(1, 720)].dropna()
        cells = pd.concat([cells, rows]).groupby(_KEYS, as_index=False).sum()
    return cells


def fit_groups(cells: pd.DataFrame, mortgage_rate: Monthly) -> list[GroupFit]:
    """Fit each coupon group that has any of `exposure`'s cells. The mortgage rate is in percent."""
    rows = coupon_group(cells["eighths"].to_numpy() / 800)
    return [_fit(row, _Group(cells[rows == row], mortgage_rate)) for row in np.unique(rows).tolist()]


class _Group:
    """A coupon group's cells, with what is needed to evaluate a curve on them.

    Cells of one eighth of a point of rate and one month made form a cohort. `rate` (less the curve's midpoint) and
    `made` have an entry for each cohort, `market` for each month, and the rest for each cell. Months count from the one
    in which the oldest loan was made.
    """

    def __init__(self, cells: pd.DataFrame, mortgage_rate: Monthly) -> None:
        self.loans, self.payoffs, rates, self.owed, prepaid = cells[_SUMS].to_numpy().T
        eighths, made, self.age = cells[_KEYS].to_numpy(np.int64).T
        self.observed = prepaid / self.owed
        self.month = made + self.age - made.min()
        _, first, self.cohort = np.unique(eighths * 100_000 + made, return_index=True, return_inverse=True)
        rate = np.bincount(self.cohort, rates) / np.bincount(self.cohort, self.loans)
        self.rate = rate - _PUBLISHED.midpoint_incentive
        self.made = made[first] - made.min()
        self.market = mortgage_rate.at(made.min() + np.arange(self.month.max())) / 100

    def expected(self, terms: Floats) -> Floats:
        """Return each cell's monthly prepayment rate under a curve, kept off 0 and 1 so that its log is finite."""
        rates = past_rates(SCurves._make(terms), self.rate, self.made, self.market, self.age.max())
        return np.asarray(np.clip(rates[self.age - 1, self.cohort], 1e-9, 1 - 1e-9))

    def deviance(self, terms: Floats) -> float:
        """Minus twice the binomial log likelihood, with each cell's rate weighted by balance."""
        rate = self.expected(terms)
        return float(-2 * self.loans @ (self.observed * np.log(rate) + (1 - self.observed) * np.log1p(-rate)))

    def rmse(self, terms: Floats) -> float:
        """Return the curve's root mean square error in the annual rate, over calendar months weighted by balance."""
        owed = np.maximum(np.bincount(self.month, self.owed), 1e-9)
        actual, modelled = (
            annual_rate(np.bincount(self.month, self.owed * rate) / owed)
            for rate in (self.observed, self.expected(terms))
        )
        return float(np.average((actual - modelled) ** 2, weights=owed) ** 0.5)

    def fault(self) -> str:
        """Say why these cells cannot be fitted, or return "" if they may be."""
        if self.payoffs.sum() < _FEWEST_PAYOFFS:
            return f"a fit needs {_FEWEST_PAYOFFS} payoffs, and it has {self.payoffs.sum():.0f}"
        incentive = self.rate[self.cohort] - self.market[self.month - 1]
        mean = np.average(incentive, weights=self.loans)
        spread = np.average((incentive - mean) ** 2, weights=self.loans) ** 0.5
        if spread < _LEAST_SPREAD:
            return (
                f"its rate incentive varies by only {100 * spread:.2f} points (standard deviation), "
                f"and a fit needs {100 * _LEAST_SPREAD:.2f}"
            )
        return ""


def _fit(row: int, group: _Group) -> GroupFit:
    """Fit the group in entry `row` of `SCurves`, or keep its published curve and say why."""
    published = np.array(_PUBLISHED.s_curves)[:, row]
    fault = group.fault()
    terms, errors = published, np.full(4, np.nan)
    if not fault:
        found, used = _best_terms(group)
        spread = _standard_errors(group, found, used)
        if spread[0] < _WIDEST_ERROR * found[0]:
            terms, errors[:used] = found, spread
        else:
            fault = "its loans never had enough incentive to refinance to show the curve's ceiling"
    counts = int(group.loans.sum()), int(group.payoffs.sum())
    misses = group.rmse(terms), group.rmse(published)
    return GroupFit(COUPON_GROUPS[row], *counts, fault, terms, errors, *misses)


def _best_terms(group: _Group) -> tuple[Floats, int]:
    """Return the terms, and how many are used. The last two must each earn their place, by Schwarz's criterion."""

    def whole(leading: Floats) -> Floats:
        return np.asarray(np.pad(leading, (0, 4 - len(leading))) * _UNITS)

    def misfit(leading: Floats) -> float:
        return group.deviance(whole(leading)) / payoffs

    payoffs = float(group.payoffs.sum())
    # The first search starts with the ceiling at twice the mean rate, and each later one where the last ended.
    point = np.array([200 * np.average(group.observed, weights=group.loans), 1.0])
    fits = []
    for used in (2, 3, 4) if np.ptp(group.age) >= _SHORTEST_SPAN else (2,):
        point = minimize(misfit, [*point, 0.0][:used], method="L-BFGS-B", bounds=_BOUNDS[:used], tol=1e-10).x
        fits.append((group.deviance(whole(point)) + used * np.log(payoffs), used, whole(point)))
    _, used, terms = min(fits)
    return terms, used


def _standard_errors(group: _Group, terms: Floats, used: int) -> Floats:
    """Return the errors from the Fisher information, widened if the cells scatter more than independent loans would."""
    rate = group.expected(terms)
    weight = group.loans / (rate * (1 - rate))
    slopes = np.array([group.expected(terms + 1e-5 * step) - rate for step in np.diag(_UNITS)[:used]]) / 1e-5
    scatter = max(float(np.mean(weight * (group.observed - rate) ** 2)), 1)
    variance = np.diag(np.linalg.inv(slopes * weight @ slopes.T + 1e-9 * np.eye(used))) * scatter
    return np.asarray(np.sqrt(np.abs(variance)) * _UNITS[:used])
