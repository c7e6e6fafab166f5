"""Turns loan histories into the loan-quarters and covariates of the paper's regressions."""

from typing import NamedTuple

import numpy as np

from surveil.collateral.borrowers import Borrowers, insurance_cover
from surveil.collateral.pool import amortised_share
from surveil.collateral.vintages import year_made
from surveil.core.units import Bools, Floats, Ints
from surveil.economy.history import EconomicHistory
from surveil.models.logit.bins import segments
from surveil.models.logit.coefficients import ORIGINAL_LTV_BANDS, PARAMETERS, Spline
from surveil.models.logit.hazards import BURNOUT_LAG

STAYED, DEFAULTED, PREPAID = 0, 1, 2
"""A quarter's outcomes."""


class LoanHistories(NamedTuple):
    """What was seen of some real loans, one entry each. Quarter 0 begins with a loan's first payment."""

    borrowers: Borrowers
    """As originated, with a known purpose, credit score, LTV and DTI."""
    first_payment: Ints
    """The month, counted from January 1970."""
    first_quarter: Ints
    last_quarter: Ints
    outcome: Ints
    """Of the last quarter."""
    severity: Floats
    """NaN unless the loan defaulted and its loss is final."""


class Panel(NamedTuple):
    """The rows of a regression: one entry for each loan and quarter. `loan` is a place in `LoanHistories`."""

    loan: Ints
    quarter: Ints
    outcome: Ints


class Covariate(NamedTuple):
    """A term's columns, shape (rows, labels)."""

    labels: tuple[str, ...]
    columns: Floats | Bools


def panel_of(histories: LoanHistories, loans: Ints) -> Panel:
    """List every observed quarter of some loans."""
    counts = (histories.last_quarter - histories.first_quarter + 1)[loans]
    loan = np.repeat(loans, counts)
    # How many of its loan's rows come after each row.
    to_go = np.repeat(np.cumsum(counts), counts) - np.arange(len(loan)) - 1
    return Panel(loan, histories.last_quarter[loan] - to_go, np.where(to_go, STAYED, histories.outcome[loan]))


def covariates(histories: LoanHistories, panel: Panel, history: EconomicHistory) -> dict[str, Covariate]:
    """Return every term of Tables 4 and 5 by its name in a scenario, measured as `scored` and `run_off` measure it.

    A quarter is described by its middle month. House prices are national, where the paper estimates on local ones.
    """
    pool, loan = histories.borrowers, panel.loan
    tables = PARAMETERS["published"].coefficients
    made = histories.first_payment[loan] - 1
    months_old = 3 * panel.quarter + 2
    at = made + months_old
    rate_pct, ltv_pct = 100 * pool.loans.rate[loan], (100 * pool.ltv[loan]).round(9)
    value = history.house_prices.at(at) / history.house_prices.at(made)
    owed = amortised_share(pool.loans.rate[loan], pool.loans.remaining_term[loan], months_old - 1)
    band = np.searchsorted(ORIGINAL_LTV_BANDS, ltv_pct)
    years = year_made(histories.first_payment)
    cover = insurance_cover(pool.mi_cover[loan], ltv_pct)
    missed = np.maximum(rate_pct - history.mortgage_rate.at(at - BURNOUT_LAG), 0) * (months_old > BURNOUT_LAG)

    def spline(table: Spline, values: Floats, count: int | None = None) -> Covariate:
        labels = tuple(f"from {knot:g}" for knot in table.knots[:count])
        return Covariate(labels, segments(table, values)[:, :count])

    def levels(values: Ints, labels: dict[int, str]) -> Covariate:
        return Covariate(tuple(labels.values()), values[:, None] == np.array(list(labels)))

    plain = {
        "constant": np.ones(len(loan)),
        "origination_spread": rate_pct - history.mortgage_rate.at(made),
        "unemployment": history.unemployment.at(at),
        "burnout": missed,
        "first_time": np.nan_to_num(pool.first_time[loan]),
        "owner": 1 - np.nan_to_num(pool.investor[loan] + pool.second_home[loan]),
        "cash_out": pool.cash_out[loan],
        "refinance": pool.refinance[loan],
        "appreciation": value - 1,
        "original_ltv_below_80": ltv_pct < 80,
        "uninsured": cover == 0,
        "insured": cover > 0,
        "cover": cover,
    }
    return {name: Covariate(("",), column[:, None]) for name, column in plain.items()} | {
        "age": spline(tables.age, (panel.quarter + 1).astype(np.float64), -1),
        "premium": spline(tables.premium, rate_pct - history.mortgage_rate.at(at)),
        "ltv": spline(tables.ltv, np.asarray(ltv_pct * owed / value, np.float64)),
        "fico": spline(tables.fico, pool.fico[loan]),
        "dti": spline(tables.dti, 100 * pool.dti[loan]),
        "size": spline(tables.size, 100 * pool.original_balance[loan] / pool.original_balance.mean()),
        "original_ltv": levels(band, {n: f"above {low}" for n, low in enumerate(ORIGINAL_LTV_BANDS, 1)}),
        "quarter": levels(at % 12 // 3, {n: str(n + 1) for n in (1, 2, 3)}),
        "cohort": levels(years[loan], {year: str(year) for year in np.unique(years).tolist()}),
    }
