"""Duarte and McManus's Table 1 and Figure 1A: means over many paths of their default model."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from surveil.analysis.studies.hedging import effectiveness
from surveil.analysis.studies.hedging.first_passage import PassageModel, PassagePath, simulate_path
from surveil.analysis.studies.hedging.series import HedgeSeries
from surveil.core.errors import InputError
from surveil.core.least_squares import FitError
from surveil.core.phrases import phrase
from surveil.core.progress import Progress, reporting
from surveil.core.workers import workers

_PUBLISHED_HEDGES = 9


def simulate_paths(
    model: PassageModel, seed: int, paths: int, progress: Progress | None
) -> Iterator[PassagePath]:
    """Yield the paths in order, drawn on every core."""
    with workers() as run:
        yield from reporting(run(lambda number: simulate_path(model, seed, number), paths), paths, progress)


def as_series(path: PassagePath) -> HedgeSeries:
    """Start a path at age 0, which has a house price and no loss."""
    loss, index = np.append(np.nan, path.loss), np.append(np.nan, path.loss_index)
    return HedgeSeries(loss, index, path.house_prices, np.arange(len(loss), dtype=float))


def losses_by_age(paths: Iterable[PassagePath]) -> pd.DataFrame:
    """Return the portfolio's mean loss in each month of its life (Figure 1A)."""
    losses = pd.DataFrame([100 * path.loss for path in paths])
    columns = {
        "loss_pct": losses.mean(),
        "loss_se_pct": losses.sem(),
        "cumulative_loss_pct": losses.mean().cumsum(),
    }
    return pd.DataFrame({"age": np.arange(losses.shape[1]) + 1, **columns})


def mean_fits(
    paths: Iterable[PassagePath], rules: effectiveness.HedgeRules, by_term: bool
) -> tuple[pd.DataFrame, str]:
    """Average each regression of Table 1 over the paths on which it can be fitted.

    Return a row for each regression, or with `by_term` for each of its coefficients, and a note on the paths
    that were left out, which is empty if none was.
    """
    published = list(islice(effectiveness.hedge_terms(0).items(), _PUBLISHED_HEDGES))
    rows: list[dict[str, Any]] = []
    causes: dict[str, str] = {}
    for path in paths:
        regressors = effectiveness.regressors_of(as_series(path), rules)
        for number, (name, terms) in enumerate(published, 1):
            try:
                hedge = effectiveness.fit_hedge(regressors, terms)
            except FitError as error:
                causes.setdefault(name, error.cause)
            else:
                rows += [{"regression": number, "hedge": name, **row} for row in _figures(hedge, by_term)]
    reasons = "; ".join(dict.fromkeys(causes.values()))
    if not rows:
        fault = "no path can be fitted ({reasons}); raise {@loans}, {@triggers} or {@volatility_pct}"
        raise InputError(phrase(fault, reasons=reasons))

    keys = ["regression", "hedge", "term"] if by_term else ["regression", "hedge"]
    groups = pd.DataFrame(rows).groupby(keys, sort=False)
    means = groups.mean()
    headline = "coefficient" if by_term else "r_squared"
    means.insert(1, f"{headline}_se", groups[headline].sem())
    means.insert(0, "paths", groups.size())
    note = f"Some paths cannot be fitted for {', '.join(causes)}, and are left out: {reasons}."
    return means.reset_index().sort_values("regression", kind="stable"), note if causes else ""


def _figures(hedge: effectiveness.Hedge, by_term: bool) -> list[dict[str, Any]]:
    fit = hedge.fit
    if by_term:
        estimates = zip(fit.names, fit.coefficients, hedge.t_statistics, strict=True)
        return [dict(zip(("term", "coefficient", "t_statistic"), each, strict=True)) for each in estimates]
    quality = {
        "r_squared": fit.r_squared,
        "adjusted_r_squared": fit.adjusted_r_squared,
        "variance_removed_pct": 100 * hedge.variance_removed,
        "effective_pct": 100.0 if hedge.effective else 0.0,
    }
    return [quality]
