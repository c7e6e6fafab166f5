"""Measures one class on one path."""

from typing import Any, NamedTuple

import numpy as np

from surveil.terms.jit import step
from surveil.terms.units import Floats, Ints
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


@step
def measure_holding(
    ledger: Ledger,
    rows: int,
    start: Ints,
    layers: Ints,
    growth: Floats,
    times: Timeline,
    price: float,
    cash: Floats,
    balance: Floats,
    figures: Any,
    present_value: Floats,
) -> None:
    """Fill `figures`, and the `cash` and closing `balance` of each payment, and add to `present_value`."""
    first, stop, original = len(layers), 0, 0
    for layer in range(len(layers)):
        if layers[layer]:
            first, stop, original = min(first, layer), layer + 1, original + start[layer, NOTE]
    scale, opening, discount, earlier, paying = 1 / original, 1.0, 1.0, 0.0, 0
    for row in range(rows):
        interest = lost = closing = 0
        for layer in range(first, stop):
            interest += layers[layer] * ledger.interest[row, layer, NOTE]
            lost += layers[layer] * (ledger.writedown[row, layer, NOTE] - ledger.writeup[row, layer, NOTE])
            closing += layers[layer] * ledger.closing[row, layer, NOTE]
        discount /= 1 + growth[row]
        balance[row], cash[row] = closing * scale, 0.0
        if opening > 0 or lost or interest:
            cash[row] = max(0.0, opening + (interest - lost - closing) * scale)
            paying = row + 1 if cash[row] > 1e-14 else paying
            present_value[row] += discount * cash[row]
            figures["value"] += discount * cash[row]
            figures["timed_value"] += discount * cash[row] * times.years[row]
            figures["annuity"] += discount * opening * times.accrual[row]
            figures["index_value"] += (
                discount * opening * (ledger.amounts[row]["index_rate"] * times.accrual[row] - growth[row])
            )
            figures["loss_value"] += discount * lost * scale
            figures["writedown"] += lost * scale
            figures["average_life"] += opening * (times.years[row] - earlier)
        opening, earlier = balance[row], times.years[row]
    figures["realised_yield"] = (
        _internal_rate(cash, paying, 12 * times.years[0], price) if price > 0 else np.nan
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
