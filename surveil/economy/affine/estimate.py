"""Estimates the whole economy from FRED series, using nothing dated after a cut-off."""

from typing import Any

import numpy as np

from surveil.core.errors import InputError
from surveil.core.phrases import Phrase, call
from surveil.core.units import Bools, Floats
from surveil.economy.affine.observed import FIRST_MONTH, STAND_INS, Observed, name_rows, observe
from surveil.economy.affine.risk_prices import solve_risk_prices
from surveil.economy.affine.var import fit_line, fit_var
from surveil.economy.history import month_name
from surveil.economy.series import SeriesSet, monthly_means
from surveil.terms.scenario.affine import (
    CREDIT_RETURN,
    CREDIT_SPREAD,
    HOUSE_GROWTH,
    INCOME_GROWTH,
    LAYOFFS,
    ONE_YEAR,
    SLOPE,
    VARIABLES,
    AffineEconomy,
    RateRule,
    Sample,
    StartingState,
    Variables,
)

FEWEST_MONTHS = 60

# Section 5.1 of the paper. FRED no longer carries LIBOR, so that regression cannot be run again.
PUBLISHED_LIBOR = RateRule(intercept_pct=0.52, one_year=0.9466, slope=0.0259)
PUBLISHED_SOFR = RateRule(intercept_pct=0.11, one_year=0.9086, slope=-0.2638)
# As many as the paper had. On fewer the fit is erratic: to 2023 it loads 0.67 on the 1-year yield.
_SOFR_MONTHS = 83

_NOT_SHIPPED = ("BAA10Y", "JTSLDR", "A229RC0", "MORTGAGE30US")
_PREFERRED = ("CSUSHPINSA", "SOFR")


def estimate_economy(series: SeriesSet, last: int | None = None) -> AffineEconomy:
    """Estimate on the months from January 2001, or the first that all series have, to `last`.

    `last` defaults to the latest month that every series has. It also dates the starting state.
    """
    if missing := [name for name in _NOT_SHIPPED if name not in series]:
        wanted = missing + [name for name in _PREFERRED if name not in series]
        raise InputError(Phrase(f"estimating needs {', '.join(missing)}; run ", call("fetch", wanted)))
    newest = max(int(monthly_means(series[name]).months[-1]) for name in _NOT_SHIPPED)
    if last is None:
        known = _known(observe(series, max(newest, FIRST_MONTH)))
        complete = np.flatnonzero(np.all(list(known.values()), axis=0))
        last = FIRST_MONTH + int(complete[-1]) if len(complete) else newest
    if last < FIRST_MONTH + FEWEST_MONTHS - 1:
        raise InputError(
            f"too little data: samples start in {month_name(FIRST_MONTH)} and need {FEWEST_MONTHS} months, "
            f"so none can end in {month_name(last)}"
        )
    observed = observe(series, last)
    first = _first_row(_known(observed))
    is_monthly = len(monthly_means(series["BAA10Y"]).months) == len(series["BAA10Y"].dates)
    if is_monthly and observed.stood_in[first:, CREDIT_RETURN].any():
        fault = (
            "the loaded BAA10Y is monthly, so the bond return built from it is collinear with the yields; "
        )
        raise InputError(Phrase(fault, call("fetch", "BAA10Y"), " loads the daily series"))
    return fit_economy(observed, first)


def fit_economy(observed: Observed, first: int = 0) -> AffineEconomy:
    """Estimate on the rows from `first` on, in which only SOFR may be missing.

    First comes the VAR (section 4.1), then the prices of risk (section 4.3), then the regressions of SOFR on the two
    yields (section 5.1) and of the mortgage rate on the 10-year yield (equation 25). The last row is the start.
    """
    variables, _, mortgage_rate, bill_rate, sofr = Observed._make(part[first:] for part in observed)
    var = fit_var(variables)
    factor = np.linalg.cholesky(var.covariance).astype(np.float64)
    risk = solve_risk_prices(var.means, var.companion, factor, bill_rate.mean())
    ten_year = variables[:, :2].sum(axis=1, keepdims=True)
    in_sample = np.arange(len(observed.variables)) >= first
    stand_ins = [
        f"In {name_rows(used)}, {what}."
        for column, what in STAND_INS.items()
        if (used := observed.stood_in[:, column] & in_sample).any()
    ]
    if (quoted := ~np.isnan(sofr)).sum() >= _SOFR_MONTHS:
        sofr_rule = _rule(*fit_line(sofr[quoted], variables[quoted, :2], VARIABLES[:2]))
    else:
        sofr_rule = PUBLISHED_SOFR
        stand_ins.append(
            f"With under {_SOFR_MONTHS} months of SOFR, its regression is the paper's, on 2018 to 2025."
        )
    mean_rate, *loadings = risk.short_rate
    last = month_name(FIRST_MONTH + len(observed.variables) - 1)
    return AffineEconomy(
        sample=Sample(first=month_name(FIRST_MONTH + first), last=last, stand_ins=tuple(stand_ins)),
        start=StartingState.of(variables[-1], month=last, mortgage_rate_pct=_short(100 * mortgage_rate[-1])),
        means=Variables.of(var.means),
        companion=_short(var.companion),
        covariance=_short(var.covariance),
        risk_level=_short(risk.level),
        risk_slope=_short(risk.slope),
        short_rate=_rule(mean_rate - var.means[:2] @ loadings, *loadings),
        libor=PUBLISHED_LIBOR,
        sofr=sofr_rule,
        mortgage_slope=_short(fit_line(mortgage_rate, ten_year, ["the 10-year yield"])[1]),
    )


def _known(observed: Observed) -> dict[str, Bools]:
    """Return the months that each needed series covers, under its FRED name."""
    known = ~np.isnan(observed.variables.T)
    # A variable built from several series is not held against one of them where another is the cause.
    return {
        "GS1": known[ONE_YEAR],
        "GS10": known[SLOPE] | ~known[ONE_YEAR],
        # The first month of spreads gives no return yet.
        "BAA10Y": known[CREDIT_SPREAD] & (known[CREDIT_RETURN] | ~known[SLOPE]),
        "JTSLDR": known[LAYOFFS],
        "HPIPONM226S": known[HOUSE_GROWTH],
        "A229RC0": known[INCOME_GROWTH],
        "MORTGAGE30US": ~np.isnan(observed.mortgage_rate),
        "TB3MS": ~np.isnan(observed.bill_rate),
    }


def _first_row(known: dict[str, Bools]) -> int:
    """Return the row in which the last series to begin does so, or refuse gaps after it or too few months."""
    begins = {name: int(rows.argmax()) for name, rows in known.items()}
    first = max(begins.values())
    gaps = {name: ~rows & (np.arange(len(rows)) >= first) for name, rows in known.items()}
    if lacking := {name: rows for name, rows in gaps.items() if rows.any()}:
        where = "; ".join(f"{name} gives nothing for {name_rows(rows)}" for name, rows in lacking.items())
        # A gap in GS1 hides one in GS10.
        hidden = ["GS10"] if "GS1" in lacking and "GS10" not in lacking else []
        fetch = call("fetch", [*lacking, *hidden])
        raise InputError(Phrase(f"{where}. Run ", fetch, ", or choose another cut-off"))
    if (months := len(known["GS1"]) - first) < FEWEST_MONTHS:
        late = max(begins, key=begins.__getitem__)
        left = f"{late} leaves {months} months from {month_name(FIRST_MONTH + first)}"
        fault = f"too little data: {left}, and {FEWEST_MONTHS} are needed; "
        raise InputError(Phrase(fault, call("fetch", late), " loads its whole history"))
    return first


def _rule(intercept: float, one_year: float, slope: float) -> RateRule:
    return RateRule(intercept_pct=_short(100 * intercept), one_year=_short(one_year), slope=_short(slope))


def _short(values: Floats | float) -> Any:
    """Keep eight digits, so that a file is readable and still meets the moment conditions."""
    # Adding zero turns -0.0 into 0.0.
    return np.vectorize(lambda value: float(f"{value:.8g}") + 0.0)(values).tolist()
