"""How well a loss index or a house price index hedges a portfolio's monthly losses."""

from collections.abc import Mapping
from pathlib import Path
from typing import Unpack

import numpy as np
import pandas as pd

from surveil.analysis.studies.hedging.effectiveness import (
    EFFECTIVE,
    Hedge,
    HedgeRules,
    HedgeSeries,
    Regressor,
    fit_hedge,
    hedge_terms,
    regressors_of,
)
from surveil.analysis.studies.hedging.house_prices import monthly_levels
from surveil.commands.shared.inputs import FilePath, Reading
from surveil.commands.shared.notes import noted
from surveil.commands.shared.settings import check_ranges
from surveil.commands.studies.hedge_tables import cash_flows, coefficients, effectiveness
from surveil.core import limits
from surveil.core.errors import InputError, Problem, suggest
from surveil.economy.history import HOUSE_PRICES, Monthly, history_of, month_name, monthly_means
from surveil.readers.loss_series import KEYS, read_loss_series
from surveil.readers.raw.options import ReadOptions
from surveil.store.location import Database
from surveil.store.series import StoredSeries

_TABLES = ("hedges", "coefficients", "cash-flows")
_FEW_MONTHS = 30


def hedge(
    losses: FilePath,
    *,
    index: FilePath | None = None,
    house_prices: str | None = None,
    vintage: int | str | None = None,
    state: str | None = None,
    balance: float | None = None,
    using: str | None = None,
    table: str = "hedges",
    lags: int = 3,
    peak_age: int = 25,
    fall_pct: float = 1,
    fall_lag: int = 3,
    db: Database = None,
    **reading: Unpack[Reading],
) -> pd.DataFrame:
    """Regress a table of monthly losses on what each hedge would have paid, as in Duarte and McManus (2011).

    The loss index is the table `index`, or else the column `loss_index_pct`. House prices are the loaded
    series `house_prices`, else the column `house_price_index`, else FHFA's national index. `vintage` and
    `state` choose among a table's series, and `balance` is the portfolio's at origination. `using` names
    one hedge. `table` is `hedges`, `coefficients` or `cash-flows`.
    """
    if table not in _TABLES:
        raise InputError(f"--table takes {', '.join(_TABLES)}; not {table}")
    check_ranges(
        lags=(lags, 0, 24),
        peak_age=(peak_age, 1, limits.MONTHS),
        fall=(fall_pct, 0, 99),
        fall_lag=(fall_lag, 0, 24),
        balance=(1 if balance is None else balance, 1, limits.DOLLARS),
    )
    options, rules = ReadOptions(**reading), HedgeRules(lags, peak_age, fall_pct / 100, fall_lag)
    chosen = {key: str(value) for key, value in zip(KEYS, (vintage, state), strict=True) if value}
    own = read_loss_series(Path(losses), options, chosen, balance)
    if "loss_pct" not in own:
        raise InputError(Problem("has no losses; add a column loss_pct, or losses in dollars", str(losses)))
    keys = {key: own[key].iloc[0] for key in KEYS if key in own}
    published = read_loss_series(Path(index), options, chosen | keys) if index else own
    if idle := [key for key in chosen if key not in own and key not in published]:
        raise InputError(*(f"no table has a column {key}; leave out --{key}" for key in idle))
    reference = _loss_index(published, index) if index else own.get("loss_index_pct")
    prices, source = _house_prices(own, house_prices, db)

    # The months reach back to origination and to the longest lag, for the instruments' sake.
    origin = own.index[0] - (own["age"].iloc[0] if "age" in own else 1)
    months = np.arange(min(origin, own.index[0] - lags - 1), own.index[-1] + 1)
    series = HedgeSeries(
        own["loss_pct"].reindex(months).to_numpy() / 100,
        np.full(len(months), np.nan) if reference is None else reference.reindex(months).to_numpy() / 100,
        monthly_levels(prices, months),
        (months - origin).astype(float),
    )
    hedges, problems = _fit_all(series, rules, _wanted(using, lags, has_index=reference is not None))
    dollars = own["original_balance"].iloc[0] if "original_balance" in own else None
    if table == "hedges":
        frame = effectiveness(hedges, dollars)
    else:
        frame = (
            coefficients(hedges) if table == "coefficients" else cash_flows(hedges, months, series, dollars)
        )
    span = f"{month_name(own.index[0])} to {month_name(own.index[-1])}"
    heading = f"Losses of {' '.join(keys.values()) or Path(losses).name}, {span}. House prices: {source}."
    no_index = "No loss index was given; `surveil loss-index` makes one for --index." * (reference is None)
    no_age = "With no age column, the first month is taken as age 1." * ("age" not in own)
    return noted(frame, [heading, *_cautions(hedges, rules), *problems, no_index, no_age])


def _loss_index(found: pd.DataFrame, path: FilePath) -> "pd.Series[float]":
    for name in ("loss_index_pct", "loss_pct"):
        if name in found:
            return found[name]
    raise InputError(Problem("has no index; add a column loss_index_pct or loss_pct", str(path)))


def _house_prices(own: pd.DataFrame, name: str | None, db: Database) -> tuple[Monthly, str]:
    if name is None and "house_price_index" in own:
        column = own["house_price_index"].dropna()
        return Monthly(column.index.to_numpy(), column.to_numpy()), "the table's own"
    key, loaded = (name or HOUSE_PRICES).upper(), StoredSeries(db)
    if key == HOUSE_PRICES:
        return history_of(loaded).house_prices, f"FHFA's national index, {key}"
    if key not in loaded:
        hint = suggest(key, [*loaded, HOUSE_PRICES])
        raise InputError(f"there is no loaded series {name}.{hint} `surveil fetch {key}` downloads it.")
    if loaded[key].values.min() <= 0:
        raise InputError(f"{key} is not always above 0, so it is no price level; give a house price index")
    return monthly_means(loaded[key]), key


def _wanted(using: str | None, lags: int, has_index: bool) -> dict[str, tuple[Regressor, ...]]:
    every = hedge_terms(lags)
    if using is not None and using not in every:
        raise InputError(f"--using takes {', '.join(every)}; not {using}")
    wanted = {
        name: terms
        for name, terms in every.items()
        if using in (None, name) and (has_index or all(term.instrument != "index" for term in terms))
    }
    if not wanted:
        raise InputError(f"--using {using} needs a loss index; give --index, or a column loss_index_pct")
    return wanted


def _fit_all(
    series: HedgeSeries, rules: HedgeRules, wanted: Mapping[str, tuple[Regressor, ...]]
) -> tuple[dict[str, Hedge], list[str]]:
    """Return the hedges that can be fitted, and the reasons for the rest. If none can, raise the reasons."""
    regressors, hedges, failed = regressors_of(series, rules), {}, dict[str, list[str]]()
    has_loss, weights = ~np.isnan(series.loss), regressors.weights
    for name, terms in wanted.items():
        absent = [term for term in terms if np.isnan(regressors.payments[term.instrument][has_loss]).all()]
        needs = {term.weight for term in terms}
        if absent:
            cause = f"the {'loss' if absent[0].instrument == 'index' else 'house price'} index covers none"
            cause += " of the months of the losses"
        elif "fallen" in needs and not weights["fallen"][has_loss].any():
            cause = f"house prices were never more than {100 * rules.fall:g}% below their start (--fall)"
        elif (
            "young_age" in needs and not series.age[has_loss][0] <= rules.peak_age < series.age[has_loss][-1]
        ):
            cause = f"the months are all on one side of age {rules.peak_age} (--peak-age)"
        else:
            try:
                hedges[name] = fit_hedge(regressors, terms)
                continue
            except InputError as error:
                cause = str(error)
        failed.setdefault(cause, []).append(name)
    problems = [f"Cannot fit {', '.join(names)}: {cause}." for cause, names in failed.items()]
    if not hedges:
        raise InputError(*problems)
    return hedges, problems


def _cautions(hedges: Mapping[str, Hedge], rules: HedgeRules) -> list[str]:
    flattered = ", ".join(
        name for name, got in hedges.items() if got.fit.adjusted_r_squared >= EFFECTIVE > got.variance_removed
    )
    counts = [len(got.loss) for got in hedges.values()]
    return [
        f"A hedge is effective from an adjusted R-squared of {EFFECTIVE:.0%}. A ratio is notional bought per "
        "dollar originated; negative is sold. All are fitted with hindsight, and before the hedge's cost.",
        f"Effective only through the age terms, which no instrument pays: {flattered}." * bool(flattered),
        f"Fitted on as few as {min(counts)} months, which is weak evidence." * (min(counts) < _FEW_MONTHS),
        "With --fall-lag 0 a hedge knows the return it is about to be paid." * (rules.fall_lag == 0),
    ]
