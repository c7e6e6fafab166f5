"""Measures one class on one path."""

from typing import Any, NamedTuple

import numpy as np

from surveil.core.jit import step
from surveil.core.units import Floats, Ints
from surveil.waterfall.ledger import Ledger
from surveil.waterfall.money import NOTE

FIGURES = np.dtype(
    [
        ("value", np.float64),  # Of interest and principal.
        ("timed_value", np.float64),  # The same, each payment times its years.
        ("annuity", np.float64),  # Of a margin of 100% a year.
        ("index_value", np.float64),  # Of the index, less that of the discount rate.
        ("loss_value", np.float64),  # Of write-downs, less write-ups.
        ("writedown", np.float64),  # The same, not discounted.
        ("average_life", np.float64),
        ("realised_yield", np.float64),
    ]
)
"""Present values and totals, per unit of the starting balance."""


class Timeline(NamedTuple):
    """One entry for each payment."""

    accrual: Floats
    """The fraction of a year's coupon that it pays."""
    actual_years: Floats
    """From the start."""
    years: Floats
    """From the start, on 30/360."""


class Series(NamedTuple):
    """Working arrays for one path, with one entry for each payment."""

    discount: Floats
    margin_value: Floats
    """Of a margin of 100% a year on a unit of balance."""
    index_value: Floats
    """Of the index over the discount rate, likewise."""
    cash: Floats
    """Of the holding being measured."""
    balance: Floats
    """Its closing balance."""


@step
def discount_path(ledger: Ledger, rows: int, growth: Floats, times: Timeline, series: Series) -> int:
    """Fill the series that all holdings share. Return the last row on which a retired class could be paid."""
    discount, last_revival = 1.0, -1
    for row in range(rows):
        amounts = ledger.amounts[row]
        discount /= 1 + growth[row]
        series.discount[row], series.margin_value[row] = discount, discount * times.accrual[row]
        series.index_value[row] = discount * (amounts["index_rate"] * times.accrual[row] - growth[row])
        if amounts["writeup_amount"] > 0 or amounts["modification_to_interest"] < 0:
            last_revival = row
    return last_revival


@step
def read_holding(
    ledger: Ledger, rows: int, last_revival: int, start: Ints, layers: Ints, series: Series, figures: Any
) -> int:
    """Fill a holding's cash, balance and losses, and return the number of rows until it is gone for good."""
    first, stop, original = len(layers), 0, 0
    for layer in range(len(layers)):
        if layers[layer]:
            first, stop, original = min(first, layer), layer + 1, original + start[layer, NOTE]
    scale, opening, row = 1 / original, original, 0
    while row < rows and (opening > 0 or row <= last_revival):
        interest = lost = closing = 0
        for layer in range(first, stop):
            interest += layers[layer] * ledger.interest[row, layer, NOTE]
            lost += layers[layer] * (ledger.writedown[row, layer, NOTE] - ledger.writeup[row, layer, NOTE])
            closing += layers[layer] * ledger.closing[row, layer, NOTE]
        series.cash[row], series.balance[row] = (opening + interest - lost - closing) * scale, closing * scale
        if lost:
            figures["loss_value"] += series.discount[row] * lost * scale
            figures["writedown"] += lost * scale
        opening, row = closing, row + 1
    return row


@step
def value_holding(
    rows: int, series: Series, times: Timeline, price: float, figures: Any, present_value: Floats
) -> None:
    """Fill the rest of a holding's figures, and add its payments to `present_value`."""
    value = timed_value = annuity = index_value = average_life = earlier = 0.0
    opening, paying = 1.0, 0
    for row in range(rows):
        paid = series.discount[row] * series.cash[row]
        paying = row + 1 if series.cash[row] > 0 else paying
        present_value[row] += paid
        value += paid
        timed_value += paid * times.years[row]
        annuity += opening * series.margin_value[row]
        index_value += opening * series.index_value[row]
        average_life += opening * (times.years[row] - earlier)
        opening, earlier = series.balance[row], times.years[row]
    figures["value"], figures["timed_value"], figures["average_life"] = value, timed_value, average_life
    figures["annuity"], figures["index_value"] = annuity, index_value
    figures["realised_yield"] = (
        _internal_rate(series.cash, paying, 12 * times.years[0], price) if price > 0 else np.nan
    )


@step
def _internal_rate(cash: Floats, count: int, first: float, price: float) -> float:
    """Return the monthly internal rate, compounded to a year, of cash paid monthly from `first` months on.

    Newton's method on the log of the value, which is convex in the log of the monthly discount factor.
    """
    if count == 0:
        return -1.0
    log_factor = -0.004
    for _ in range(60):
        factor, value, slope = np.exp(log_factor), 0.0, 0.0
        for row in range(count - 1, -1, -1):
            slope = slope * factor + value
            value = value * factor + cash[row]
        change = (np.log(value / price) + first * log_factor) / (first + factor * slope / value)
        # Past this the yield is -100% to within a millionth, and larger steps could overflow.
        log_factor = min(log_factor - change, 1.15)
        if abs(change) < 1e-7 or (log_factor == 1.15 and change < 0):
            break
    return float(np.expm1(-12 * log_factor))
