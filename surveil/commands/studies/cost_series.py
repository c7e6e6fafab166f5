"""Default cost against economic series, as each was known on the deals' closing dates."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from surveil.analysis.studies.transfer_cost.known_values import known_on
from surveil.analysis.studies.transfer_cost.layers import EVERY_LAYER
from surveil.commands.models.series import series
from surveil.commands.shared.notes import noted
from surveil.core.errors import InputError, Problem
from surveil.core.least_squares import Fit, least_squares
from surveil.economy.series import Observations
from surveil.store.location import Database

_ERRORS = "Standard errors take the deals as independent. Those close in time are not, so the true errors are larger."


def with_series(
    deals: pd.DataFrame, names: Sequence[str], lag_days: Mapping[str, float], db: Database
) -> pd.DataFrame:
    """Add a column for each series, blank for a deal that closed outside it."""
    lags = {name.strip().upper(): int(np.ceil(days)) for name, days in lag_days.items()}
    faults: list[Problem | str] = [
        f"--lag-days needs --series {name.replace(EVERY_LAYER, 'NAME')}"
        for name in lags
        if not (name in names or (name == EVERY_LAYER and names))
    ]
    columns, notes = {}, []
    for name in names:
        try:
            rows = series(name, db=db)
        except InputError as error:
            faults += error.problems
            continue
        found = Observations(rows["date"].to_numpy("datetime64[D]"), rows["value"].to_numpy(np.float64))
        closing = deals["closing_date"].to_numpy("datetime64[D]")
        known = known_on(found, closing, lags.get(name, lags.get(EVERY_LAYER)))
        columns[name], missing = known.values, int(np.isnan(known.values).sum())
        end = f"the end of its {known.period_months}-month period" if known.period_months else "its date"
        notes.append(
            f"{name} ({found.dates[0]} to {found.dates[-1]}): a value counts as known {known.lag_days} "
            f"day{'s' * (known.lag_days != 1)} after {end} (--lag-days)."
            + f" It has none for {missing} of the {len(deals)} deals."
            * bool(missing)
        )
    if faults:
        raise InputError(*faults)
    return noted(deals.assign(**columns), [*deals.attrs["notes"], *notes])


def correlation_table(deals: pd.DataFrame, names: Sequence[str]) -> pd.DataFrame:
    """Each series alone, over the deals that it covers."""
    rows = []
    for name in names:
        fit, used = _fit(deals, [name])
        rows.append(
            {
                "series": name,
                "deals": len(used),
                "first": used["closing_date"].min(),
                "last": used["closing_date"].max(),
                "correlation": used["default_cost_bp"].corr(used[name]),
                "slope": fit.coefficients[1],
                "slope_se": fit.errors[1],
                "mean": used[name].mean(),
                "mean_default_cost_bp": used["default_cost_bp"].mean(),
            }
        )
    return noted(pd.DataFrame(rows), [*deals.attrs["notes"], _ERRORS])


def regression_table(deals: pd.DataFrame, names: Sequence[str]) -> pd.DataFrame:
    """All the series together, over the deals that they all cover. The fit's figures repeat on each row."""
    fit, used = _fit(deals, names)
    frame = pd.DataFrame({"term": fit.names, "coefficient": fit.coefficients, "standard_error": fit.errors})
    frame = frame.assign(
        t_statistic=frame["coefficient"] / frame["standard_error"].where(frame["standard_error"] > 0),
        deals=len(used),
        r_squared=fit.r_squared,
        adjusted_r_squared=fit.adjusted_r_squared,
    )
    units = "Coefficients are basis points of default cost for one unit of the series."
    return noted(frame, [*deals.attrs["notes"], f"{units} {_ERRORS}"])


def _fit(deals: pd.DataFrame, names: Sequence[str]) -> tuple[Fit, pd.DataFrame]:
    used = deals.dropna(subset=list(names))
    if len(used) < len(names) + 2:
        cover = ", ".join(f"{name} covers {deals[name].count()}" for name in names)
        raise InputError(
            f"too little data: the fit needs {len(names) + 2} deals with a value of every series at closing, and has "
            f"{len(used)} of {len(deals)} ({cover}); name more deals, or load longer series"
        )
    # Equal costs differ in their last bits, which must not pass for something to explain.
    response = used["default_cost_bp"].to_numpy().round(10)
    return least_squares(response, {name: used[name].to_numpy() for name in names}), used
