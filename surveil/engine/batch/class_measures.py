"""Reduces one path's ledger to the figures of a holding: a sold class, or several that are held as one."""

from typing import Any, NamedTuple

import numpy as np

from surveil.core.jit import step
from surveil.core.units import Floats, Ints
from surveil.waterfall.ledger import Ledger
from surveil.waterfall.money import NOTE

_PRESENT_VALUES = ("value", "timed_value", "annuity", "index_value", "loss_value", "cut_value")
FIGURES = np.dtype(
    [
        (name, np.float64)
        for name in (*_PRESENT_VALUES, "writedown", "average_life", "realised_yield", "called")
    ]
)
"""What is kept of a holding on a path. Money is per unit of its starting balance, and present values are discounted
at the path's riskless rate.

- `value`: the present value of its interest and principal.
- `timed_value`: the same with each payment times its years. Over `value`, it is the duration.
- `annuity`: the present value of a margin of 100% a year on its balance.
- `index_value`: the present value of the index on its balance, less that of the riskless rate.
- `loss_value`: the present value of its write-downs, less write-ups.
- `cut_value`: the present value of the interest that modifications take from it.
- `writedown`: its write-downs less write-ups, not discounted.
- `average_life`: in years. A write-down ends a dollar's life as a payment does.
- `realised_yield`: the annual yield at the price paid, as a fraction; NaN without a price.
- `called`: 1 if a call redeems any of it, else 0.
"""

_LARGEST_LOG_FACTOR = 1.15
"""Past this the yield is -100% to within about a millionth, and larger steps of the search could overflow."""


class Timeline(NamedTuple):
    """The times of the payments still to be made, with one entry for each."""

    accrual: Floats
    """The fraction of a year's coupon that it pays."""
    actual_years: Floats
    """From the start, on actual/365."""
    years: Floats
    """From the start, on 30/360."""


class PathSeries(NamedTuple):
    """The working arrays of one path, with one entry for each payment. Money is per unit of starting balance."""

    discount: Floats
    """The present value of a unit paid on the date."""
    margin_value: Floats
    """The present value of the period's accrual at 100% a year on a unit of balance."""
    index_value: Floats
    """Likewise at the index less the riskless rate."""
    cash: Floats
    """The interest and principal of the holding being measured."""
    balance: Floats
    """Its closing balance."""


@step
def discount_path(ledger: Ledger, rows: int, growth: Floats, times: Timeline, series: PathSeries) -> int:
    """Fill the series that all holdings share, from `growth`, the riskless return over each period.

    Return the last row with a write-up or a modification gain, or -1. Up to that row, a class with no balance may
    yet be paid.
    """
    discount, last_revival = 1.0, -1
    for row in range(rows):
        amounts = ledger.amounts[row]
        discount /= 1 + growth[row]
        series.discount[row] = discount
        series.margin_value[row] = discount * times.accrual[row]
        series.index_value[row] = discount * (amounts["index_rate"] * times.accrual[row] - growth[row])
        if amounts["writeup_amount"] > 0 or amounts["modification_to_interest"] < 0:
            last_revival = row
    return last_revival


@step
def read_holding(
    ledger: Ledger, rows: int, last_revival: int, start: Ints, layers: Ints, series: PathSeries, figures: Any
) -> int:
    """Fill a holding's cash, balance and losses, and return the number of rows until it is gone for good.

    `start` is every class's starting balance, `layers` is 1 for each layer in the holding, and `figures` is the
    holding's record of FIGURES.
    """
    # Only layers `first` to `stop` - 1 can belong to the holding, which keeps the inner loop short.
    first, stop = len(layers), 0
    original = 0
    for layer in range(len(layers)):
        if layers[layer]:
            first, stop = min(first, layer), layer + 1
            original += start[layer, NOTE]
    scale = 1 / original
    opening, row = original, 0
    while row < rows and (opening > 0 or row <= last_revival):
        interest = cut = lost = closing = 0
        for layer in range(first, stop):
            if layers[layer]:
                interest += ledger.interest[row, layer, NOTE]
                cut += ledger.interest_cut[row, layer, NOTE]
                lost += ledger.writedown[row, layer, NOTE] - ledger.writeup[row, layer, NOTE]
                closing += ledger.closing[row, layer, NOTE]
        # Whatever part of the fall in balance was not lost was paid as principal.
        series.cash[row] = (opening + interest - lost - closing) * scale
        series.balance[row] = closing * scale
        if cut:
            figures["cut_value"] += series.discount[row] * cut * scale
        if lost:
            figures["loss_value"] += series.discount[row] * lost * scale
            figures["writedown"] += lost * scale
        opening = closing
        row += 1
    return row


@step
def value_holding(
    rows: int,
    series: PathSeries,
    times: Timeline,
    price: float,
    figures: Any,
    present_value: Floats,
    annuities: Floats,
) -> None:
    """Fill the rest of a holding's figures, and add each payment's part of `value` and `annuity` to the two arrays.

    `price` is per unit of starting balance, or NaN to skip the yield.
    """
    value = timed_value = annuity = index_value = average_life = earlier = 0.0
    opening, last_paid = 1.0, -1
    for row in range(rows):
        paid = series.discount[row] * series.cash[row]
        last_paid = row if series.cash[row] > 0 else last_paid
        present_value[row] += paid
        value += paid
        timed_value += paid * times.years[row]
        annuities[row] += opening * series.margin_value[row]
        annuity += opening * series.margin_value[row]
        index_value += opening * series.index_value[row]
        average_life += opening * (times.years[row] - earlier)
        opening, earlier = series.balance[row], times.years[row]
    figures["value"], figures["timed_value"], figures["average_life"] = value, timed_value, average_life
    figures["annuity"], figures["index_value"] = annuity, index_value
    rate = _internal_rate(series.cash, last_paid + 1, 12 * times.years[0], price) if price > 0 else np.nan
    figures["realised_yield"] = rate


@step
def _internal_rate(cash: Floats, count: int, first: float, price: float) -> float:
    """Return the monthly internal rate, compounded to a year, of `count` monthly payments from `first` months on.

    With no payments it is -100%. This is Newton's method on the log of the value, which is convex in the log of the
    monthly discount factor.
    """
    if count == 0:
        return -1.0
    log_factor = -0.004  # About 5% a year.
    for _ in range(60):
        factor, value, slope = np.exp(log_factor), 0.0, 0.0
        for row in range(count - 1, -1, -1):
            slope = slope * factor + value
            value = value * factor + cash[row]
        change = (np.log(value / price) + first * log_factor) / (first + factor * slope / value)
        log_factor = min(log_factor - change, _LARGEST_LOG_FACTOR)
        if abs(change) < 1e-7 or (log_factor == _LARGEST_LOG_FACTOR and change < 0):
            break
    return float(np.expm1(-12 * log_factor))
