"""What a holding is worth at its price, and what it would be worth if a scenario were known to be coming.

A scenario's value is its cash flows, discounted at the index plus the margin that the holding's price implies in the
pricing case. So the market's price of risk stays as it is, and only the cash flows change.
"""

from datetime import date
from math import isnan, nan
from typing import NamedTuple

import numpy as np

from surveil.analysis.pricing.book import DollarLedger
from surveil.analysis.pricing.calls import flows_if_called, next_call
from surveil.analysis.pricing.valuation import Quote, average_life, valuation_row
from surveil.analysis.surveillance.current import next_index_pct
from surveil.start import Start
from surveil.terms.deal.deal import Deal


class Worth(NamedTuple):
    """A class in one scenario. Prices are clean, per 100 of current face; a figure that does not exist is NaN."""

    scenario_price: float = nan
    dm_bp: float = nan
    yield_pct: float = nan
    wal_years: float = nan
    call_date: date | None = None
    call_yield_pct: float = nan


def worth_of(
    deal: Deal, tranche: str, price: float, settle: date, ledger: DollarLedger, pricing_case: DollarLedger
) -> Worth:
    """Value a class that is outstanding in one scenario's `ledger`. With no price, only its life is known."""
    parts = deal.offered[tranche]
    flows = ledger.flows(parts)
    if not price > 0:
        return Worth(wal_years=average_life(flows, settle))
    quote = Quote("price", price)
    row = valuation_row(deal, flows, settle, quote)
    worth = Worth(nan, row["dm_bp"], row["yield_pct"], row["wal_years"])
    margin_bp = valuation_row(deal, pricing_case.flows(parts), settle, quote)["dm_bp"]
    if not isnan(margin_bp):
        # Far above par on a bond about to be repaid, the margin is negative, and a delay would then seem a gain.
        found = valuation_row(deal, flows, settle, Quote("margin", max(margin_bp, 0) / 1e4))["clean_price"]
        if margin_bp < 0:
            at_zero = valuation_row(deal, pricing_case.flows(parts), settle, Quote("margin", 0))
            found *= price / at_zero["clean_price"]
        worth = worth._replace(scenario_price=max(found, -row["accrued"]))
    if (call := next_call(deal, ledger, settle)) and (shortened := flows_if_called(flows, call)):
        to_call = valuation_row(deal, shortened, settle, quote)
        worth = worth._replace(call_date=call.day, call_yield_pct=to_call["yield_pct"])
    return worth


def carried_to(start: Start, tranche: str, price: float, spread_bp: float, day: date) -> float:
    """Turn a price for the day of a start into a clean price for a later day of the same accrual period.

    The whole value grows at the rate that discounts it, and the coupon's part of that is accrued interest.
    """
    index, years = next_index_pct(start) / 100, (day - start.day).days / 360
    layers = start.deal.layers_of(tranche)
    margins = [start.deal.classes[layer].margin_pct or 0 for layer in layers]
    coupon = max(0, index + np.average(margins, weights=start.state.balance[layers].sum(axis=1)) / 100)
    return float(max(0, price * (1 + (index + spread_bp / 1e4) * years) - 100 * coupon * years))


def value_at(deal: Deal, current_face: float, price: float) -> float:
    """Return a holding's dollars at a price. A reinsurer has paid nothing in, so 100 means that it is worth nothing."""
    return current_face * (price if deal.is_funded else price - 100) / 100 if current_face else 0.0
