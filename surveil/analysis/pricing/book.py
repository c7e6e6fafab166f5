"""A deal's ledger by class name, in dollars: the bridge from the waterfall, or the store, to valuation."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from surveil.analysis.pricing.valuation import NoteFlows
from surveil.core.units import Days, Floats, Ints, dollars
from surveil.engine.projection.plan import Plan
from surveil.waterfall.ledger import Ledger

MONEY = ("opening", "interest", "principal", "writedown", "writeup")


class DollarLedger(NamedTuple):
    """Every class's flows in one projection.

    `coupon` and each entry of `money`, whose keys are MONEY, have shape (payments, tranches). The other arrays have
    an entry for each payment. Rates are fractions.
    """

    tranches: list[str]
    payment: Ints
    accrual_start: Days
    payment_date: Days
    index_rate: Floats
    pool_closing: Floats
    coupon: Floats
    money: dict[str, Floats]
    estimated: bool
    interest_cut: Floats
    """Modification losses taken from interest, real or deemed, in the shape of `coupon`."""

    def flows(self, names: Sequence[str]) -> NoteFlows:
        """Return the flows of one class, or of several held together as an exchangeable class."""
        columns = [self.tranches.index(name) for name in names]
        weights = self.money["opening"][:, columns]
        # Once every part is repaid there is no balance to weight the coupons by, so they count alike.
        weights = np.where(weights.sum(axis=1, keepdims=True) > 0, weights, 1)
        coupon = np.average(self.coupon[:, columns], axis=1, weights=weights)
        totals = {name: self.money[name][:, columns].sum(axis=1) for name in MONEY}
        return NoteFlows(
            self.payment, self.accrual_start, self.payment_date, self.index_rate, coupon, **totals
        )


def book_of(plan: Plan, ledger: Ledger) -> DollarLedger:
    """Name the classes of a ledger that was paid from `plan`."""
    tranches = plan.start.deal.tranches
    rows = len(ledger.amounts)
    # The waterfall holds a class by its layer, and by whether it is that layer's note or its retained twin.
    layer = [tranche.layer for tranche in tranches]
    part = [int(tranche.retained) for tranche in tranches]
    return DollarLedger(
        tranches=[tranche.name for tranche in tranches],
        payment=np.arange(1, rows + 1) + plan.start.state.payments_made,
        accrual_start=plan.schedule.accrual_start[:rows],
        payment_date=plan.schedule.payment_date[:rows],
        index_rate=ledger.amounts["index_rate"],
        pool_closing=dollars(ledger.amounts["pool_closing"]),
        coupon=ledger.coupon[:, layer],
        money={name: dollars(getattr(ledger, name)[:, layer, part]) for name in MONEY},
        estimated=plan.start.estimated,
        interest_cut=dollars(ledger.interest_cut[:, layer, part]),
    )
