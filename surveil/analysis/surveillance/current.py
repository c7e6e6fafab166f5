"""A seasoned deal's classes as they stand where a projection starts."""

from datetime import date
from typing import NamedTuple

import numpy as np

from surveil.core.units import Ints, dollars
from surveil.engine.projection.plan import deal_index
from surveil.start import Start
from surveil.terms.deal.deal import Deal


class CurrentClass(NamedTuple):
    """A class after the latest payment. Percentages are of the current pool, and the coupon is the next one."""

    factor: float
    current_balance: float
    current_attach_pct: float
    current_detach_pct: float
    coupon_pct: float


def current_classes(start: Start) -> list[CurrentClass]:
    """Return each class of the ledger, from the top down. A retained class is paid no coupon, so has none."""
    state = start.state
    # Overcollateralization absorbs losses before any class does, so it lies under them all.
    layers = np.append(state.balance.sum(axis=1), state.totals[0]["overcollateralization"])
    tops = 100 * layers[::-1].cumsum()[::-1] / state.pool_balance
    index_pct, classes = next_index_pct(start), []
    for tranche in start.deal.tranches:
        balance = dollars(int(state.balance[tranche.layer, int(tranche.retained)]))
        coupon = np.nan if tranche.retained else max(0, index_pct + (tranche.margin_pct or 0))
        attach, detach = tops[tranche.layer + 1], tops[tranche.layer]
        # A tender moves notes to the twin, and leaves the factor of those still held as it was.
        of_layer = layers[tranche.layer] / start.deal.classes[tranche.layer].size_cents
        factor = balance / tranche.balance if tranche.retained else float(of_layer)
        classes.append(CurrentClass(factor, balance, round(attach, 5), round(detach, 5), round(coupon, 8)))
    return classes


def factor_in(deal: Deal, balance: Ints, name: str) -> float:
    """Return a class's factor, from balances by layer and part. It is its layer's, which no tender changes."""
    layers = [(at, deal.classes[at]) for at in deal.layers_of(name)]
    factors = [balance[at].sum() / layer.size_cents for at, layer in layers]
    return float(np.average(factors, weights=[layer.note_balance for _, layer in layers]))


def next_index_pct(start: Start) -> float:
    """Return the index of the next payment's coupons, with any fallback spread, rounded as the deal rounds it."""
    index = deal_index(start.deal, start.schedule, np.full(start.payments_left, start.index_pct / 100))
    return round(100 * float(index[0]), start.deal.rounding.percent_places)


def pool_factor(start: Start) -> float:
    return dollars(start.state.pool_balance) / start.deal.cutoff_balance


def is_below_clean_up(start: Start) -> bool:
    """Whether the pool is small enough for the clean-up call."""
    return 100 * pool_factor(start) <= (start.deal.calls.clean_up_pct or 0)


def next_call_date(start: Start) -> date | None:
    """Return the first payment date to come on which the issuer may redeem the deal, as far as is known.

    That is the next one if the time call has opened or the pool is down to its clean-up level.
    """
    calls, dates = start.deal.calls, start.schedule.payment_date
    if is_below_clean_up(start):
        wait = 0
    elif calls.from_payment:
        wait = max(0, calls.from_payment - start.state.payments_made - 1)
    else:
        return None
    day: date | None = dates[wait].item() if wait < len(dates) else None
    return day
