"""Default cost against economic series, across deals.

Each function takes the rows of `deal_costs`, with a column for each series that is blank where it has no value.
"""

from collections.abc import Sequence

import pandas as pd

from surveil.core.errors import InputError
from surveil.core.least_squares import Fit, least_squares


def correlations(deals: pd.DataFrame, names: Sequence[str]) -> pd.DataFrame:
    """Fit each series alone, over the deals that it covers."""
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
    return pd.DataFrame(rows)


def regression(deals: pd.DataFrame, names: Sequence[str]) -> pd.DataFrame:
    """Fit all the series together, over the deals that they all cover. The fit's figures repeat on each row."""
    fit, used = _fit(deals, names)
    frame = pd.DataFrame({"term": fit.names, "coefficient": fit.coefficients, "standard_error": fit.errors})
    return frame.assign(
        t_statistic=frame["coefficient"] / frame["standard_error"].where(frame["standard_error"] > 0),
        deals=len(used),
        r_squared=fit.r_squared,
        adjusted_r_squared=fit.adjusted_r_squared,
    )


def _fit(deals: pd.DataFrame, names: Sequence[str]) -> tuple[Fit, pd.DataFrame]:
    """Return the fit, and the deals that went into it."""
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
