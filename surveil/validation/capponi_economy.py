"""Capponi, Van Nieuwerburgh and Wu (2025): Table 1's estimates of the economy, and section 4.3's prices of risk.

The data have been revised since the paper, so a tolerance is one standard error of our estimate, plus the printed
rounding. The paper prints no standard errors.
"""

from collections.abc import Iterator
from datetime import date
from pathlib import Path

import numpy as np

from surveil.core.dates import month_number
from surveil.core.errors import InputError
from surveil.economy.affine.errors import estimates_of, standard_errors
from surveil.economy.affine.estimate import estimate_economy
from surveil.economy.affine.observed import BOND_INDEX
from surveil.economy.affine.shipped import economy_at
from surveil.store.series import StoredSeries
from surveil.terms.scenario.affine import VARIABLES, AffineEconomy
from surveil.validation.check import Check

_LAST_MONTH = month_number(date(2025, 2, 1))
"""The end of the paper's sample."""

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


def checks(db: Path) -> Iterator[Check]:
    """Yield Table 1, and then the prices of risk and the short rate's loadings."""
    economy, why = _economy(db)
    ours, errors = estimates_of(economy), standard_errors(economy)
    # The paper states yields and spreads by the month, and ours are by the year.
    monthly = 100 / np.array([12, 12, 1, 12, 1, 1, 1])
    for what, printed, values, allowed in (
        ("Table 1, monthly mean x 100", _MEANS, monthly * ours.means, monthly * errors.means),
        ("Table 1, own lag", _OWN_LAGS, np.diag(ours.companion), np.diag(errors.companion)),
        ("Table 1, own shock x 100", _OWN_SHOCKS, 100 * np.diag(ours.factor), 100 * np.diag(errors.factor)),
        ("Section 4.3, Lambda 0", _RISK_LEVEL, ours.risk_level, errors.risk_level),
    ):
        for name, published, computed, error in zip(VARIABLES, printed, values, allowed, strict=True):
            if published is not None:
                yield Check(f"{what}, {name}", published, computed, error + 5e-5, why + _CAUSES.get(name, ""))
    for row, entries in _RISK_SLOPE.items():
        for column, published in entries.items():
            at = VARIABLES.index(row), VARIABLES.index(column)
            figure, note = f"Section 4.3, Lambda 1, {row} on {column}", why + _CAUSES.get(row, "")
            yield Check(figure, published, ours.risk_slope[at], errors.risk_slope[at] + 0.005, note)
    for number, published in enumerate(_DELTAS):
        computed, error = ours.short_rate[number], errors.short_rate[number]
        yield Check(f"Section 4.3, delta {number}", published, computed, error + 5e-5, why)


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
