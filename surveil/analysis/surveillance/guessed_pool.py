"""Estimates the pool's balance for a month that reports only class figures, as a holder's statement does."""

from collections.abc import Sequence

from surveil.analysis.surveillance.reported_classes import Stack
from surveil.analysis.surveillance.reported_state import FACTOR_ROUNDING
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import ReportedClass, payment_in
from surveil.waterfall.state import DealState

_USUAL_PAYDOWN_PCT = 12
"""A year: 10 CPR and scheduled principal."""


def guess_pool(deal: Deal, before: DealState, figures: Sequence[ReportedClass]) -> tuple[int, str]:
    """Return the pool's balance in cents for the month of some class figures, and in words how it was found.

    With the top class, the classes add up to the pool. Without it, subordinate classes that are being paid keep their
    share of the pool, so they show its size. Otherwise the pool goes on paying down as it has since closing. `before`
    is the deal after the last month with a pool balance.
    """
    after = before.copy()
    stack = Stack(deal, after, losses_known=True)
    top = next((row for row in figures if row.tranche == deal.classes[0].name), None)
    if others := [row for row in figures if row is not top]:
        stack.take(others)
    if top:
        held = round((top.factor or 0) * deal.classes[0].size_cents) if top.balance is None else top.balance
        below = after.balance[1:].sum() + after.totals[0]["overcollateralization"]
        return held + int(below), "the pool is taken to be the sum of the classes"
    was, now = before.balance[stack.order].sum(), after.balance[stack.order].sum()
    if 0 < now < was * (1 - FACTOR_ROUNDING):
        test = deal.tests.credit_enhancement
        share = max(was / before.pool_balance, test.minimum_pct / 100 if test else 0)
        return int(now / share), "the pool is taken to have shrunk with the subordinate classes"
    months, made = payment_in(deal, figures[0].month) - before.payments_made, before.payments_made
    if made:
        left, how = (
            (before.pool_balance / (100 * deal.cutoff_balance)) ** (months / made),
            "at its speed so far",
        )
    else:
        left, how = (1 - _USUAL_PAYDOWN_PCT / 100) ** (months / 12), f"by {_USUAL_PAYDOWN_PCT}% a year"
    return round(before.pool_balance * left), f"the pool is taken to have paid down {how}"
