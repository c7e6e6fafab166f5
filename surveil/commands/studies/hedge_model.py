"""Hedges in Duarte and McManus's default model: their Table 1 and Figure 1, for any parameters."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

import numpy as np
import pandas as pd

from surveil.analysis.studies.hedging.effectiveness import (
    EFFECTIVE,
    HedgeRules,
    HedgeSeries,
    fit_hedge,
    hedge_terms,
    regressors_of,
)
from surveil.analysis.studies.hedging.first_passage import (
    PassageModel,
    PassagePath,
    one_month_hedge,
    simulate_path,
)
from surveil.commands.shared.inputs import listed
from surveil.commands.shared.notes import noted
from surveil.commands.shared.settings import check_ranges, refuse
from surveil.commands.studies.hedge_tables import t_statistics
from surveil.core import limits
from surveil.core.errors import InputError
from surveil.core.progress import Progress
from surveil.core.workers import workers

_RULES = ("peak_age", "fall_pct", "fall_lag")
_TABLES = {
    "hedges": (),
    "coefficients": (),
    "losses": _RULES,
    "path": (*_RULES, "paths"),
    "one-month": (*_RULES, "paths", "seed", "loans", "pool_loans", "months"),
}
"""The arguments on which each table does not depend."""
_PUBLISHED_HEDGES = 9
_MOST_PATHS = 20_000
_FIRST_PRICE = 100_000
_ORIGINATED = "1999-12"


def hedge_model(
    *,
    table: str = "hedges",
    paths: int = 1_000,
    seed: int = 1,
    loans: int = 1_000,
    pool_loans: int = 10_000,
    months: int = 360,
    growth_pct: float = 5,
    volatility_pct: float = 15,
    correlation: float = 0.5,
    severity_pct: float = 30,
    triggers: Sequence[float] = (70_000, 90_000),
    houses: float | Sequence[float] | None = None,
    peak_age: int = 8,
    fall_pct: float = 1,
    fall_lag: int = 1,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Simulate loans that default when their house, worth $100,000 at first, falls to a trigger.

    The defaults are the paper's. Triggers are uniform between the two `triggers`, in dollars. `table` is
    `hedges` or `coefficients` (means over the paths), `losses` (by age), `path` (the first, which `hedge`
    reads) or `one-month` (the exact hedge of a loan with the middle trigger, at each price in `houses`).
    """
    given, defaults = dict(locals()), hedge_model.__kwdefaults__ or {}
    if table not in _TABLES:
        raise InputError(f"--table takes {', '.join(_TABLES)}; not {table}")
    flags = {name: name.removesuffix("_pct").replace("_", "-") for name in _TABLES[table]}
    refuse(
        {
            f"--{flag} does nothing for --table {table}; leave it out": given[name] != defaults[name]
            for name, flag in flags.items()
        }
    )
    if houses is not None and table != "one-month":
        raise InputError("--houses goes with --table one-month; give that, or leave it out")
    bounds = listed(triggers)
    if len(bounds) not in (1, 2) or not 1 <= bounds[0] <= bounds[-1] <= _FIRST_PRICE:
        raise InputError(
            "--triggers takes the lowest and the highest, 1 to 100000 dollars, as in 70000,90000"
        )
    check_ranges(
        paths=(paths, 2, _MOST_PATHS),
        seed=(seed, 0, 2**32),
        loans=(loans, 1, limits.HOUSEHOLDS),
        pool_loans=(pool_loans, min(max(loans, 1), limits.HOUSEHOLDS), limits.HOUSEHOLDS),
        months=(months, 12, limits.MONTHS),
        growth=(growth_pct, -50, 50),
        volatility=(volatility_pct, 0.1, 100),
        correlation=(correlation, -1, 1),
        severity=(severity_pct, 0.1, 100),
        peak_age=(peak_age, 1, limits.MONTHS),
        fall=(fall_pct, 0, 99),
        fall_lag=(fall_lag, 0, 24),
    )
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
        return noted(
            _path(simulate_path(model, seed, 0)), [f"One simulated path, with made-up dates: {sizes}"]
        )
    drawn, heading = _simulate(model, seed, paths, progress), f"Means of {paths:,} simulated paths: {sizes}"
    if table == "losses":
        return noted(_losses_by_age(drawn), [heading])
    frame, notes = _mean_fits(drawn, HedgeRules(0, peak_age, fall_pct / 100, fall_lag), table)
    return noted(frame, [heading, *notes])


def _simulate(model: PassageModel, seed: int, paths: int, progress: Progress | None) -> Iterator[PassagePath]:
    with workers() as run:
        for done, path in enumerate(run(lambda number: simulate_path(model, seed, number), paths), 1):
            yield path
            if progress:
                progress(done, paths)


def _as_series(path: PassagePath) -> HedgeSeries:
    """Start at age 0, which has a house price and no loss."""
    loss, index = np.append(np.nan, path.loss), np.append(np.nan, path.loss_index)
    return HedgeSeries(loss, index, path.house_prices, np.arange(len(loss), dtype=float))


def _mean_fits(paths: Iterable[PassagePath], rules: HedgeRules, table: str) -> tuple[pd.DataFrame, list[str]]:
    """Average each regression over the paths on which it can be fitted."""
    wanted = dict(islice(hedge_terms(0).items(), _PUBLISHED_HEDGES))
    rows, causes = list[tuple[object, ...]](), dict[str, str]()
    for path in paths:
        regressors = regressors_of(_as_series(path), rules)
        for number, (name, terms) in enumerate(wanted.items(), 1):
            try:
                got = fit_hedge(regressors, terms)
            except InputError as error:
                causes.setdefault(name, str(error).partition(", so")[0])
                continue
            fit = got.fit
            if table == "hedges":
                rows.append((number, name, fit.r_squared, fit.adjusted_r_squared, got.variance_removed))
            else:
                estimates = zip(fit.names, fit.coefficients, t_statistics(fit), strict=True)
                rows += [(number, name, *estimate) for estimate in estimates]
    reasons = "; ".join(dict.fromkeys(causes.values()))
    if not rows:
        raise InputError(f"no path can be fitted ({reasons}); raise --loans, --triggers or --volatility")
    notes = [f"Some paths cannot be fitted for {', '.join(causes)}, and are left out: {reasons}."]
    return _averaged(rows, table), notes * bool(causes)


def _averaged(rows: list[tuple[object, ...]], table: str) -> pd.DataFrame:
    keys = ["regression", "hedge"]
    if table == "hedges":
        fits = pd.DataFrame(rows, columns=[*keys, "r_squared", "adjusted_r_squared", "variance_removed_pct"])
        fits["variance_removed_pct"] *= 100
        fits["effective_pct"] = 100.0 * (fits["adjusted_r_squared"] >= EFFECTIVE)
    else:
        keys.append("term")
        fits = pd.DataFrame(rows, columns=[*keys, "coefficient", "t_statistic"])
    groups = fits.groupby(keys, sort=False)
    means = groups.mean()
    first = means.columns[0]
    means.insert(1, f"{first}_se", groups[first].sem())
    means.insert(0, "paths", groups.size())
    return means.reset_index().sort_values("regression", kind="stable")


def _losses_by_age(paths: Iterable[PassagePath]) -> pd.DataFrame:
    losses = pd.DataFrame([100 * path.loss for path in paths])
    columns = {"loss_pct": losses.mean(), "loss_se_pct": losses.sem()}
    return pd.DataFrame(
        {"age": np.arange(losses.shape[1]) + 1, **columns, "cumulative_loss_pct": losses.mean().cumsum()}
    )


def _path(path: PassagePath) -> pd.DataFrame:
    series = _as_series(path)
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
    check_ranges(houses=(prices.tolist(), 1, limits.DOLLARS))
    exact = one_month_hedge(model, prices / trigger)
    frame = pd.DataFrame(
        {
            "house": prices,
            "default_probability_pct": 100 * exact.default_probability,
            "house_ratio": -exact.ratio,
        }
    )
    heading = f"One loan that defaults if its house is at or below ${trigger:,.0f} in a month."
    return noted(
        frame, [heading, "The ratio is notional of index forwards per dollar of loan; negative is sold."]
    )
