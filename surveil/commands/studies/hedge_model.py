"""Hedges in Duarte and McManus's default model: their Table 1 and Figure 1, for any parameters."""

from collections.abc import Sequence
from typing import Annotated, Literal

import numpy as np
import pandas as pd

from surveil.analysis.studies.hedging import experiments
from surveil.analysis.studies.hedging.effectiveness import HedgeRules
from surveil.analysis.studies.hedging.first_passage import PassageModel, one_month_hedge, simulate_path
from surveil.commands.shared.arguments import Between, public
from surveil.commands.shared.inputs import listed
from surveil.commands.shared.notes import noted
from surveil.commands.studies.hedge import Dollars, FallPercent, LagMonths, PeakAge
from surveil.commands.studies.table_options import options_by_table
from surveil.core import limits
from surveil.core.errors import InputError
from surveil.core.phrases import phrase
from surveil.core.progress import Progress

_Loans = Annotated[int, Between(1, limits.HOUSEHOLDS)]

_OF_A_PATH = ("seed", "loans", "pool_loans", "months")
_OF_FITS = (*_OF_A_PATH, "paths", "peak_age", "fall_pct", "fall_lag")
_TAKES = {
    "hedges": _OF_FITS,
    "coefficients": _OF_FITS,
    "losses": (*_OF_A_PATH, "paths"),
    "path": _OF_A_PATH,
    "one-month": ("houses",),
}
_FIRST_PRICE = 100_000
_ORIGINATED = "1999-12"


@public
@options_by_table(_TAKES)
def hedge_model(
    *,
    table: Literal["hedges", "coefficients", "losses", "path", "one-month"] = "hedges",
    paths: Annotated[int, Between(2, 20_000)] = 1_000,
    seed: Annotated[int, Between(0, 2**32)] = 1,
    loans: _Loans = 1_000,
    pool_loans: _Loans = 10_000,
    months: Annotated[int, Between(12, limits.MONTHS)] = 360,
    growth_pct: Annotated[float, Between(-50, 50)] = 5,
    volatility_pct: Annotated[float, Between(0.1, 100)] = 15,
    correlation: Annotated[float, Between(-1, 1)] = 0.5,
    severity_pct: Annotated[float, Between(0.1, 100)] = 30,
    triggers: float | Sequence[float] = (70_000, 90_000),
    houses: Dollars | Sequence[Dollars] | None = None,
    peak_age: PeakAge = 8,
    fall_pct: FallPercent = 1,
    fall_lag: LagMonths = 1,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Try the hedges of `hedge` on simulated loans, which default when their house's price falls to a trigger.

    This is the model of Duarte and McManus (2011), and the defaults are theirs. Every house is worth $100,000 at
    first. It illustrates why a loss index hedges better than house prices, and prices nothing. An option that the
    chosen table would ignore is refused.

    Parameters
    ----------
    table
        "hedges", "coefficients" and "losses" are means over the paths. "path" is the first path, which `hedge`
        takes as it is. "one-month" is the exact hedge of one loan with the middle trigger.
    paths
        The number of simulated histories.
    seed
        The same seed gives the same numbers.
    loans, pool_loans
        The number of loans in the portfolio, and in the pool behind the loss index, which includes the portfolio.
    months
        The loans' term. They neither amortise nor prepay.
    growth_pct, volatility_pct
        The yearly drift and volatility of each house's price, and of the house price index.
    correlation
        Of each house's return with the index's.
    severity_pct
        The loss on a default, in percent of the loan.
    triggers
        The lowest and the highest house price at which a loan defaults, in dollars, or one price for all. Each
        loan's trigger is drawn evenly between them.
    houses
        The house prices of "one-month", in dollars. Default: nine, from $100,000 down to the trigger.
    peak_age, fall_pct, fall_lag
        What the age and dynamic terms mean, as for `hedge`.
    progress
        Called with (done, total) as the paths are drawn.

    Returns
    -------
    DataFrame
        "hedges" has a row for each of the nine regressions of the paper's Table 1:

        - `regression`, `hedge`: its number there, and its name in `hedge`.
        - `paths`: the number of paths on which it could be fitted, which the means are over.
        - `r_squared`, `r_squared_se`, `adjusted_r_squared`: the mean fit, as a fraction.
        - `variance_removed_pct`: the percent of the losses' variance that the instruments' payments remove.
        - `effective_pct`: the percent of those paths with an adjusted R-squared of at least 0.8.

        "coefficients" has a row for each `regression`, `hedge` and `term`, with `paths`, the mean `coefficient` with
        its `coefficient_se`, and the mean `t_statistic`. Losses and returns are fractions here.

        "losses" has a row for each `age` in months: the mean `loss_pct` with its `loss_se_pct`, and
        `cumulative_loss_pct`, in percent of the balance originated.

        "path" has a row for each `month`, which is made up, and `age`: the portfolio's `loss_pct` and the pool's
        `loss_index_pct`, which are blank at age 0, and the `house_price_index`, which starts at 100,000.

        "one-month" has a row for each `house` price: the `default_probability_pct` of the next month, and
        `house_ratio`, the notional of index forwards to buy for each dollar of the loan. Negative is sold.

    Examples
    --------
    A loss index explains most of a portfolio's losses, and house prices explain little.

    >>> api.hedge_model(paths=20)[["hedge", "r_squared"]].head(2).round(2)
       hedge  r_squared
    0  house       0.07
    1  index       0.85

    One reason is that the right amount of house price forwards changes so fast as a house nears its trigger.

    >>> api.hedge_model(table="one-month", houses=[90_000, 85_000, 80_000]).round(2)
         house  default_probability_pct  house_ratio
    0  90000.0                     0.26        -0.03
    1  85000.0                     7.02        -0.46
    2  80000.0                    47.03        -1.37
    """
    bounds = listed(triggers)
    if len(bounds) not in (1, 2) or not 1 <= bounds[0] <= bounds[-1] <= _FIRST_PRICE:
        fault = "{@triggers} takes the lowest and the highest, 1 to 100000 dollars, as in 70000,90000"
        raise InputError(phrase(fault))
    if pool_loans < loans:
        fault = "{@pool_loans} takes {loans:,} to {most:,}, not {given:,}"
        raise InputError(phrase(fault, loans=loans, most=limits.HOUSEHOLDS, given=pool_loans))
    model = PassageModel(
        growth=growth_pct / 100,
        volatility=volatility_pct / 100,
        correlation=correlation,
        severity=severity_pct / 100,
        lowest_trigger=bounds[0] / _FIRST_PRICE,
        highest_trigger=bounds[-1] / _FIRST_PRICE,
        loans=loans,
        pool_loans=pool_loans,
        months=months,
    )
    if table == "one-month":
        return _one_month(model, listed(houses), (bounds[0] + bounds[-1]) / 2)
    sizes = f"a portfolio of {loans:,} loans in a pool of {pool_loans:,}; seed {seed}."
    if table == "path":
        return noted(_first_path(model, seed), [f"One simulated path, with made-up dates: {sizes}"])
    drawn = experiments.simulate_paths(model, seed, paths, progress)
    heading = f"Means of {paths:,} simulated paths: {sizes}"
    if table == "losses":
        return noted(experiments.losses_by_age(drawn), [heading])
    rules = HedgeRules(lags=0, peak_age=peak_age, fall=fall_pct / 100, fall_lag=fall_lag)
    frame, left_out = experiments.mean_fits(drawn, rules, by_term=table == "coefficients")
    return noted(frame, [heading, left_out])


def _first_path(model: PassageModel, seed: int) -> pd.DataFrame:
    series = experiments.as_series(simulate_path(model, seed, 0))
    return pd.DataFrame(
        {
            "month": pd.date_range(_ORIGINATED, periods=len(series.age), freq="MS"),
            "age": series.age.astype(int),
            "loss_pct": 100 * series.loss,
            "loss_index_pct": 100 * series.loss_index,
            "house_price_index": _FIRST_PRICE * series.house_prices,
        }
    )


def _one_month(model: PassageModel, houses: list[float], trigger: float) -> pd.DataFrame:
    prices = np.array(houses or np.linspace(_FIRST_PRICE, trigger, 9), dtype=float)
    probability, sold = one_month_hedge(model, prices / trigger)
    columns = {"house": prices, "default_probability_pct": 100 * probability, "house_ratio": -sold}
    heading = f"One loan that defaults if its house is at or below ${trigger:,.0f} in a month."
    meaning = "The ratio is notional of index forwards per dollar of loan; negative is sold."
    return noted(pd.DataFrame(columns), [heading, meaning])
