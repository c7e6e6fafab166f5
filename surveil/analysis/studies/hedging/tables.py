"""The tables of fitted hedges. Given the `balance` at origination, they have dollar amounts too."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from surveil.analysis.studies.hedging.effectiveness import Hedge, Instrument
from surveil.core.units import Floats, Ints

_INSTRUMENTS: tuple[Instrument, ...] = ("index", "house")


def effectiveness(hedges: Mapping[str, Hedge], balance: float | None) -> pd.DataFrame:
    """Return a row for each hedge. A dynamic hedge's ratio is that of its last month."""
    frame = pd.DataFrame(
        {
            "hedge": name,
            "months": len(hedge.loss),
            **{
                f"{key}_ratio": hedge.ratios[key][-1] if key in hedge.ratios else np.nan
                for key in _INSTRUMENTS
            },
            "r_squared": hedge.fit.r_squared,
            "adjusted_r_squared": hedge.fit.adjusted_r_squared,
            "effective": hedge.effective,
            "variance_removed_pct": 100 * hedge.variance_removed,
        }
        for name, hedge in hedges.items()
    )
    if balance is not None:
        for key in _INSTRUMENTS:
            frame[f"{key}_notional"] = (balance * frame[f"{key}_ratio"]).round(2)
    return frame


def coefficients(hedges: Mapping[str, Hedge]) -> pd.DataFrame:
    """Return a row for each hedge and term, with losses and returns as fractions."""
    return pd.concat(
        pd.DataFrame(
            {
                "hedge": name,
                "term": hedge.fit.names,
                "coefficient": hedge.fit.coefficients,
                "standard_error": hedge.fit.errors,
                "t_statistic": hedge.t_statistics,
            }
        )
        for name, hedge in hedges.items()
    )


def cash_flows(hedges: Mapping[str, Hedge], months: Ints, age: Floats, balance: float | None) -> pd.DataFrame:
    """Return a row for each hedge and month: the loss, what the hedge pays, and what is left."""
    frame = pd.concat(
        pd.DataFrame(
            {
                "hedge": name,
                "month": months[hedge.used].astype("datetime64[M]").astype("datetime64[s]"),
                "age": age[hedge.used].astype(int),
                **{f"{key}_ratio": hedge.ratios.get(key, np.nan) for key in _INSTRUMENTS},
                "loss_pct": 100 * hedge.loss,
                "payment_pct": 100 * hedge.payment,
                "hedged_loss_pct": 100 * (hedge.loss - hedge.payment),
            }
        )
        for name, hedge in hedges.items()
    )
    if balance is not None:
        frame["loss"] = (balance * frame["loss_pct"] / 100).round(2)
        frame["payment"] = (balance * frame["payment_pct"] / 100).round(2)
        frame["hedged_loss"] = (frame["loss"] - frame["payment"]).round(2)
    return frame
