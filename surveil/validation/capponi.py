"""Capponi, Van Nieuwerburgh and Wu (2025): the economy's estimates, and the spreads of 329 classes."""

import math
from collections.abc import Callable, Iterator
from datetime import date
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from surveil.commands.catalog.load import load
from surveil.commands.pricing.price import price
from surveil.core.dates import month_number
from surveil.core.errors import InputError
from surveil.core.units import Floats
from surveil.economy.affine.dynamics import demeaned
from surveil.economy.affine.estimate import estimate_economy
from surveil.economy.affine.observed import BOND_INDEX
from surveil.economy.affine.shipped import economy_at
from surveil.store.connection import reading
from surveil.store.deals import load_deal
from surveil.store.series import StoredSeries
from surveil.terms.scenario.affine import VARIABLES, AffineEconomy
from surveil.validation.capponi_classes import as_in_paper, paper_classes, table_3
from surveil.validation.check import Check

_LAST_MONTH = month_number(date(2025, 2, 1))
"""The end of the paper's sample."""
_PATHS, _PAPER_PATHS, _STANDARD_ERRORS = 200, 5000, 3

# Table 1 and section 4.3, in the order of VARIABLES. None marks a figure that is not checked.
_MEANS = (0.1568, 0.1087, 0.4386, 0.2086, 1.3718, 0.3776, 0.3074)
_OWN_LAGS = (0.9759, 0.9571, None, 0.9693, 0.5258, 0.9381, -0.5412)
_OWN_SHOCKS = (0.1919, 0.1762, 1.8767, 0.1410, 0.4307, 0.2068, 1.7184)
_RISK_LEVEL = (-0.1867, -0.0286, 0.1336, None, None, 2.7880, None)
_RISK_SLOPE = {
    "one_year": {"slope": -45.06},
    "slope": {"one_year": -12.75},
    "credit_return": {"one_year": -5.35, "slope": -2.10, "credit_spread": 13.19},
    "house_growth": {"one_year": -55.20, "slope": 6.39, "credit_spread": 4.68, "house_growth": 453.72},
}
_DELTAS = (0.0167, 1.1586, -0.3798)
_CAUSES = {
    "slope": " The paper's column for the slope is garbled: as printed it does not price the 10-year bond.",
    "credit_return": " The credit return's row does not match, for no known reason.",
    "house_growth": " The paper does not say how it adjusts house prices for the season.",
}

_TABLE_3 = {
    1: ((-149.3, 341.2), 20.1),
    2: ((-173.0, 182.3, 53.6, 382.7), 34.4),
    4: ((-122.4, -319.9, 8.4, 9.4), 36.9),
}
"""Coefficients and R-squared by column. The fourth has no price of housing risk."""
_JUNIOR_GAP = (
    "Our junior spreads are three quarters of the paper's at low LTVs and a third at high ones. It samples each "
    "deal's own loans, and ours are assumed; docs/evidence/capponi.md says what moves the gap."
)
_SENIOR_GAP = (
    "The paper accrues on the closing balance and approximates the waterfall; our pools are assumed."
)


def checks(db: Path) -> Iterator[Check]:
    """Yield Table 1, the prices of risk, and then Tables A.1 and 3 from a pricing of the library."""
    yield from _estimates(*_economy(db))
    names = _paper_deals(db)
    priced = _priced(db, names, housing=1)
    yield from _summary(priced)
    yield from _regression(1, priced)
    yield from _regression(2, priced)
    yield from _regression(4, _priced(db, names, housing=0))


def _economy(db: Path) -> tuple[AffineEconomy, str]:
    """Return our estimate of the paper's economy, and why it may differ."""
    if BOND_INDEX in StoredSeries(db):
        try:
            found = estimate_economy(StoredSeries(db), _LAST_MONTH)
        except InputError:
            pass  # A series is missing or short, and the shipped estimate serves.
        else:
            return found, "The same months as the paper's, from the loaded series, which get revised."
    shipped = economy_at(_LAST_MONTH, {})[0]
    return shipped, "Ours is the shipped estimate, on revised data that ends two months before the paper's."


def _estimates(economy: AffineEconomy, why: str) -> Iterator[Check]:
    """The sample is the paper's own, so only its rounding is allowed for."""
    # The paper states yields and spreads by the month, and ours are by the year.
    monthly = 100 * economy.means.vector() / [12, 12, 1, 12, 1, 1, 1]
    for what, printed, ours in (
        ("Table 1, monthly mean x 100", _MEANS, monthly),
        ("Table 1, own lag", _OWN_LAGS, np.diag(economy.companion)),
        ("Table 1, own shock x 100", _OWN_SHOCKS, 100 * np.diag(np.linalg.cholesky(economy.covariance))),
        ("Section 4.3, Lambda 0", _RISK_LEVEL, np.array(economy.risk_level)),
    ):
        for name, published, computed in zip(VARIABLES, printed, ours.tolist(), strict=True):
            if published is not None:
                yield Check(f"{what}, {name}", published, computed, 5e-5, why + _CAUSES.get(name, ""))
    for row, entries in _RISK_SLOPE.items():
        for column, published in entries.items():
            computed = economy.risk_slope[VARIABLES.index(row)][VARIABLES.index(column)]
            figure = f"Section 4.3, Lambda 1, {row} on {column}"
            yield Check(figure, published, computed, 0.005, why + _CAUSES.get(row, ""))
    for number, delta in enumerate(demeaned(economy.short_rate, economy).tolist()):
        yield Check(f"Section 4.3, delta {number}", _DELTAS[number], delta, 5e-5, why)


def _paper_deals(db: Path) -> dict[str, str]:
    """Map each of the paper's deals to the one to price: itself, or a copy whose retained B-2 is sold."""
    with reading(db) as connection:
        deals = [load_deal(connection, name).deal for name in dict.fromkeys(x.deal for x in paper_classes())]
    names, copies = {}, []
    for deal in deals:
        names[deal.name] = deal.name
        if (sold := as_in_paper(deal)) is not deal:
            names[deal.name] = f"CAPPONI-{deal.name}-SOLD"
            copies.append(sold.replace(name=names[deal.name], aliases=(), illustrative=True).document())
    load(copies, db=db)
    return names


def _priced(db: Path, names: dict[str, str], housing: float) -> pd.DataFrame:
    """Return a row for each of the paper's classes, in its order."""
    frame = price(
        list(names.values()), paths=_PATHS, measure="risk-neutral", premia={"housing": housing}, db=db
    )
    return frame.set_index(["deal", "tranche"]).loc[[(names[x.deal], x.tranche) for x in paper_classes()]]


def _sampled(statistic: Callable[[Floats], Floats], values: Floats, errors: Floats) -> tuple[Floats, Floats]:
    """Return statistics of the classes' figures, and what sampling error allows, ours and the paper's.

    All classes share their paths, so their errors are added as if they all went the same way.
    """
    found = statistic(values)
    moved = sum(np.abs(statistic(values + step) - found) for step in np.diag(errors))
    return found, np.asarray(_STANDARD_ERRORS * math.sqrt(1 + _PATHS / _PAPER_PATHS) * moved)


def _spreads(priced: pd.DataFrame) -> tuple[Floats, Floats]:
    return priced["fair_spread_bp"].to_numpy(), priced["fair_spread_se_bp"].to_numpy()


def _summary(priced: pd.DataFrame) -> Iterator[Check]:
    """Compare means and gaps over Table A.1's classes, computed alike from the paper's spreads and from ours."""
    junior, high, attach, margin, paper = np.array(
        [(x.junior, x.high_ltv, x.attach_bp, x.margin_bp, x.model_bp) for x in paper_classes()], dtype=float
    ).T
    senior = attach >= 250
    figures = {
        "mean spread, attaching at 2.5% or more": _SENIOR_GAP,
        "mean absolute gap to the paper, attaching at 2.5% or more": _SENIOR_GAP,
        "mean spread, junior and low LTV": _JUNIOR_GAP,
        "mean spread, junior and high LTV": _JUNIOR_GAP,
        "mean of model less observed": _JUNIOR_GAP,
        "root mean square of model less observed": _JUNIOR_GAP,
    }

    def statistics(spreads: Floats) -> Floats:
        means = (np.average(spreads, weights=junior * ltv) for ltv in (1 - high, high))
        gaps = spreads - margin
        own = spreads[senior].mean(), np.abs(spreads - paper)[senior].mean()
        return np.array([*own, *means, gaps.mean(), np.sqrt((gaps**2).mean())])

    found = zip(figures.items(), statistics(paper), *_sampled(statistics, *_spreads(priced)), strict=True)
    for (figure, why), published, computed, allowed in found:
        yield Check(f"Table A.1, {figure}, bp", round(published, 1), computed, allowed + 0.5, why)


def _coefficients(spreads: Floats, by_ltv: bool) -> Floats:
    fit = table_3(paper_classes(), spreads, by_ltv)
    return np.append(fit.coefficients, 100 * fit.r_squared)


def _regression(column: int, priced: pd.DataFrame) -> Iterator[Check]:
    """Run one column of Table 3 on our spreads. All but the first have terms for high LTVs."""
    printed, r_squared = _TABLE_3[column]
    by_ltv = column > 1
    names = [f"{name}, bp" for name in table_3(paper_classes(), _spreads(priced)[0], by_ltv).names]
    found = _sampled(partial(_coefficients, by_ltv=by_ltv), *_spreads(priced))
    for name, published, computed, allowed in zip(
        [*names, "R-squared, %"], [*printed, r_squared], *found, strict=True
    ):
        why = _SENIOR_GAP if column == 4 else _JUNIOR_GAP
        yield Check(f"Table 3, column {column}, {name}", published, computed, allowed + 0.05, why)
