"""The Treasury curve of a month, as one forward rate for each month ahead.

A forward rate here is continuously compounded and holds for a twelfth of a year.
"""

from typing import NamedTuple

import numpy as np

from surveil.core.notes import Note
from surveil.core.phrases import Phrase, call
from surveil.core.units import Floats
from surveil.economy.catalog import BILLS, TEN_YEAR
from surveil.economy.history import combined_series, month_name
from surveil.economy.series import SeriesSet

TEN_YEARS = 120

_MATURITIES = {BILLS: 3, "GS1": 12, "GS5": 60, TEN_YEAR: TEN_YEARS}
"""The series that make the curve, with their maturities in months."""
_COUPON_MONTHS = 6
_NEWTON_STEPS = 8


class TreasuryCurve(NamedTuple):
    """A month's mean yields, as fractions: the bill's rate of discount, and three notes' par yields."""

    bill: float
    one_year: float
    five_year: float
    ten_year: float

    def forwards(self, months: int) -> Floats:
        """Return the forward rates that price all four at par: flat between maturities, and after the last."""
        bill_months, *maturities = _MATURITIES.values()
        bill_price = 1 - self.bill * 365.25 / 360 * bill_months / 12
        rates = np.full(max(months, TEN_YEARS), -np.log(bill_price) * 12 / bill_months)
        known = bill_months
        for maturity, coupon in zip(maturities, self[1:], strict=True):
            paid = np.arange(_COUPON_MONTHS, maturity + 1, _COUPON_MONTHS)
            cash = coupon / 2 + (paid == maturity)
            exposed_years = np.maximum(paid - known, 0) / 12
            for _ in range(_NEWTON_STEPS):
                values = cash * _discounts(rates)[paid]
                rates[known:] += (values.sum() - 1) / (values @ exposed_years)
            known = maturity
        return rates[:months]


def treasury_curve(series: SeriesSet, month: int) -> tuple[TreasuryCurve, list[Note]]:
    """Return the curve of `month`, from the shipped and loaded yields. A series that lacks it gives its nearest."""
    yields = {name: combined_series(series, name, -1, 50) for name in _MATURITIES}
    curve = TreasuryCurve(*(float(known.at(np.array(month))) / 100 for known in yields.values()))
    nearest = {name: int(np.clip(month, known.months[0], known.months[-1])) for name, known in yields.items()}
    if not (lacking := [name for name in yields if nearest[name] != month]):
        return curve, []
    used = " and ".join(month_name(each) for each in sorted({nearest[name] for name in lacking}))
    text = f"Treasury yields do not reach {month_name(month)}, so those of {used} stand in for the curve; "
    return curve, [Note("curve-stale", Phrase(text, call("fetch", lacking), " loads more."))]


def ten_year_yields(forwards: Floats, months: int) -> Floats:
    """Return the 10-year par yield that the forwards imply as each of `months` months begins. The last one holds."""
    discounts = _discounts(np.pad(forwards, (0, months + TEN_YEARS), mode="edge"))
    begins = np.arange(months)
    annuity = discounts[begins[:, None] + np.arange(_COUPON_MONTHS, TEN_YEARS + 1, _COUPON_MONTHS)].sum(
        axis=1
    )
    return np.asarray(2 * (discounts[begins] - discounts[begins + TEN_YEARS]) / annuity)


def as_index(rate: Floats) -> Floats:
    """Turn a month's forward or short rate into the simple actual/360 rate that earns the same."""
    return np.expm1(rate / 12) * (12 * 360 / 365.25)


def from_index(index: Floats) -> Floats:
    """Undo `as_index`."""
    return 12 * np.log1p(index / (12 * 360 / 365.25))


def _discounts(forwards: Floats) -> Floats:
    """Return the value today of a dollar due after 0, 1, 2... months."""
    return np.asarray(np.exp(-np.append(0, forwards.cumsum()) / 12))
