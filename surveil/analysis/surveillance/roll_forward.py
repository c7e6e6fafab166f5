"""Estimates how a deal stands in a month that it has not reported, by rolling it along the realised economy.

A collateral model says what the loans would have done, given house prices, unemployment and rates as they turned
out, and the deal's own waterfall pays those flows. No call is exercised, and no note is tendered.
"""

from typing import NamedTuple

import numpy as np

from surveil.analysis.surveillance.fixings import fixings_since
from surveil.analysis.surveillance.seasoning import deal_ended
from surveil.collateral.borrowers import rep_lines
from surveil.collateral.late import LateLoans
from surveil.collateral.pipeline import Pipeline, aged_pipeline
from surveil.collateral.pool import to_flows
from surveil.core.errors import InputError
from surveil.core.phrases import call, phrase
from surveil.core.units import dollars
from surveil.engine.projection.pay import pay_flows
from surveil.engine.projection.plan import Plan, deal_index
from surveil.models.registry import ROLLS_FORWARD, model_named
from surveil.start import Start
from surveil.terms.deal.reported import month_of
from surveil.terms.deal.schedule import collection_months, schedule_of
from surveil.terms.flows import PoolFlows
from surveil.waterfall.contract import resolve
from surveil.waterfall.ledger import Ledger


class RolledMonths(NamedTuple):
    """The payments that a roll made, with a row of `flows` and `ledger` for each, and where they left the deal."""

    start: Start
    """After the last of them. Its notes are still those of the start that was rolled."""
    plan: Plan
    """Its notes say what the model assumed."""
    flows: PoolFlows
    ledger: Ledger


def roll_forward(start: Start, payment: int, *, prepayment_multiple: float = 1.0) -> RolledMonths:
    """Pay a deal from `start` up to and including a later payment, which is before its last.

    `prepayment_multiple` scales the model's prepayments in those months alone.
    """
    deal, made = start.deal, start.state.payments_made
    if not (start.tape or deal.pool.credit_mix):
        unknown = (
            "{deal} has no credit mix (its borrowers' FICO, LTV and DTI), so it cannot be rolled forward; add one "
            "to its terms, attach a loan tape with {load}, or load its reported months"
        )
        raise InputError(phrase(unknown, deal=deal.name, load=call("load", "FILE", deal="DEAL")))
    advance = model_named(ROLLS_FORWARD).advance
    assert advance is not None, "the registry names a model that can"
    months = collection_months(deal, payment) - collection_months(deal, made)
    collections, survivors, notes = advance(start, months, prepayment_multiple)

    *fixings, upcoming = fixings_since(start, payment + 1)
    market = np.array([fixing.pct for fixing in fixings]) / 100
    index = deal_index(deal, start.schedule, np.pad(market, (0, deal.maturity_payment - payment)))
    flows = to_flows(collections, start.first_months)
    plan = Plan(
        start, resolve(deal, schedule_of(deal), "maturity"), start.schedule, collections, index, notes
    )
    ledger, state = pay_flows(plan.contract, start.state, flows, index)
    # A few late loans can outlast the term of every loan, and are then no pool to project.
    if not (state.pool_balance and survivors.loans.balance.any()):
        ended = month_of(deal, state.payments_made)
        raise deal_ended(f"{deal.name}'s pool is estimated to have been repaid by {ended:%Y-%m}")
    survivors = survivors.scaled(dollars(state.pool_balance) / survivors.loans.balance.sum())
    rolled = start._replace(
        state=state,
        loans=rep_lines(survivors.loans),
        tape=survivors,
        tape_payment=payment,
        reports_distress=True,
        late_60=None,
        modification_loss=None,
        index_pct=upcoming.pct,
        is_fixed=upcoming.is_actual,
        pipeline=_pipeline_after(start.pipeline, flows, collections.late),
        estimated=True,
    )
    return RolledMonths(rolled, plan, flows, ledger)


def _pipeline_after(before: Pipeline, flows: PoolFlows, late: LateLoans | None) -> Pipeline:
    """Date the distressed loans, for the models that do not carry late loans themselves."""
    # The run of balances that would have left the earlier loans at their ages.
    earlier = before.undated + np.append(0, before.by_age[::-1].cumsum())
    months = len(flows.distressed_balance)
    entered = late and np.append(0 * earlier, late.reached_60[-months:])
    return aged_pipeline(
        np.append(earlier, flows.distressed_balance),
        np.append(0 * earlier, flows.credit_event_balance),
        entered,
    )
