"""The tables of fitted hedges."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from surveil.analysis.studies.hedging.effectiveness import EFFECTIVE, Hedge, HedgeSeries, Instrument
from surveil.core.least_squares import Fit
from surveil.core.units import Floats, Ints

_INSTRUMENTS: tuple[Instrument, ...] = ("index", "house")
_EXACT = 1e-12


def t_statistics(fit: Fit) -> Floats:
    """Return them in the order of the coefficients. A perfect fit has none."""
    return fit.coefficients / (fit.errors if fit.r_squared < 1 - _EXACT else np.nan)


def effectiveness(hedges: Mapping[str, Hedge], balance: float | None) -> pd.DataFrame:
    """One row for each hedge. A dynamic hedge's ratio is that of its last month."""
    frame = pd.DataFrame(
        {
            "hedge": name,
            "months": len(got.loss),
            **{f"{key}_ratio": got.ratios[key][-1] if key in got.ratios else np.nan for key in _INSTRUMENTS},
            "r_squared": got.fit.r_squared,
            "adjusted_r_squared": got.fit.adjusted_r_squared,
            "effective": got.fit.adjusted_r_squared >= EFFECTIVE,
            "variance_removed_pct": 100 * got.variance_removed,
        }
        for name, got in hedges.items()
    )
    if balance is not None:
        for key in _INSTRUMENTS:
            frame[f"{key}_notional"] = (balance * frame[f"{key}_ratio"]).round(2)
    return frame


def coefficients(hedges: Mapping[str, Hedge]) -> pd.DataFrame:
    """One row for each hedge and term, with losses and returns as fractions."""
    return pd.concat(
        pd.DataFrame(
            {
                "hedge": name,
                "term": got.fit.names,
                "coefficient": got.fit.coefficients,
                "standard_error": got.fit.errors,
                "t_statistic": t_statistics(got.fit),
            }
        )
        for name, got in hedges.items()
    )


def cash_flows(
    hedges: Mapping[str, Hedge], months: Ints, series: HedgeSeries, balance: float | None
) -> pd.DataFrame:
    """One row for each hedge and month: the loss, what the hedge pays, and what is left."""
    frame = pd.concat(
        pd.DataFrame(
            {
                "hedge": name,
                "month": months[got.used].astype("datetime64[M]").astype("datetime64[s]"),
                "age": series.age[got.used].astype(int),
                **{f"{key}_ratio": got.ratios.get(key, np.nan) for key in _INSTRUMENTS},
                "loss_pct": 100 * got.loss,
                "payment_pct": 100 * got.payment,
                "hedged_loss_pct": 100 * (got.loss - got.payment),
            }
        )
        for name, got in hedges.items()
    )
    if balance is not None:
        frame["loss"] = (balance * frame["loss_pct"] / 100).round(2)
        frame["payment"] = (balance * frame["payment_pct"] / 100).round(2)
        frame["hedged_loss"] = (frame["loss"] - frame["payment"]).round(2)
    return frame
