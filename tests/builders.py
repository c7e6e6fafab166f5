"""A small made-up deal, and the shortest way to pay flows through it. Arguments are in dollars.

The pool is $1,000,000, and the Subordinate Percentage closes at 4%:

    A-H   960,000 retained
    M-1    19,000 sold + 1,000 retained, index + 1%
    M-2     9,500 sold +   500 retained, index + 3%
    B-1H    6,000 retained, deemed index + 6%
    B-2H    4,000 retained

It has no tests and no calls until they are asked for: `small_deal(tests={"ssra": {"threshold_pct": 2}})`.
"""

import numpy as np

from surveil.core.units import cents
from surveil.engine.projection.pay import pay_flows
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.schedule import schedule_of
from surveil.terms.flows import no_flows
from surveil.terms.scenario.scenario import ForcedTest
from surveil.waterfall.contract import resolve
from surveil.waterfall.state import closing_state


def layer(name, sold=0, retained=0, margin_pct=None, **terms):
    return {
        "name": name,
        "note_balance": sold,
        "retained_balance": retained,
        "margin_pct": margin_pct,
    } | terms


SUBORDINATE = (
    layer("M-1", 19_000, 1_000, 1),
    layer("M-2", 9_500, 500, 3),
    layer("B-1H", 0, 6_000, 6),
    layer("B-2H", 0, 4_000),
)


def small_deal(**changes):
    """Return the deal above with some terms replaced. The cut-off balance follows the classes."""
    classes = changes.get("classes", (layer("A-H", 0, 960_000), *SUBORDINATE))
    pool = round(sum(item["note_balance"] + item["retained_balance"] for item in classes), 2)
    terms = {
        "name": "SMALL",
        "illustrative": True,
        "closing_date": "2025-03-26",  # 30 days before the first payment
        "first_payment_date": "2025-04-25",
        "first_payment_collection_months": 1,
        "maturity_payment": 120,
        "cutoff_balance": pool,
        "index": {"name": "SOFR", "initial_pct": 5},
        "classes": classes,
        "pool": {"rep_lines": [{"balance": pool, "rate_pct": 6, "remaining_term": 360}]},
    }
    return Deal.model_validate(terms | changes)


def pool_flows(payments=1, **dollars):
    """Return PoolFlows from lists of dollars by payment, named as its fields are and padded with zeros."""
    flows = no_flows(max([payments, *map(len, dollars.values())]))
    for name, amounts in dollars.items():
        getattr(flows, name)[: len(amounts)] = cents(amounts)
    return flows


def pay(deal, payments=1, *, to="clean-up", force=(), index_pct=None, business_days=False, **dollars):
    """Pay `pool_flows(payments, **dollars)` from closing and return the Ledger, which is in cents."""
    flows = pool_flows(payments, **dollars)
    contract = resolve(deal, schedule_of(deal, business_days), to, [ForcedTest(**rule) for rule in force])
    index = np.zeros(len(flows.losses)) + (deal.index.initial_pct if index_pct is None else index_pct)
    return pay_flows(contract, closing_state(deal), flows, index / 100)[0]
