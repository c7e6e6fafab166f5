"""One deal under one scenario, ready to be paid."""

from typing import NamedTuple

import numpy as np

from surveil.collateral.pipeline import defaulting_part, with_pipeline
from surveil.collateral.pool import Collections, Defaults
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.phrases import Parameter, Phrase, call
from surveil.core.units import Floats
from surveil.economy.untested import untested_fall_notes
from surveil.engine.projection.alignment import aligned
from surveil.engine.projection.late_loans import late_delays
from surveil.engine.projection.unreached import (
    capped_lag_notes,
    last_payment,
    latest_payment,
    shortfall_notes,
    unused_notes,
)
from surveil.models.registry import model_named
from surveil.start import Start, longest_delay
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.rules import Basis
from surveil.terms.deal.schedule import Schedule, schedule_of
from surveil.terms.scenario.curves import at_months
from surveil.terms.scenario.scenario import Scenario
from surveil.waterfall.contract import Contract, resolve
from surveil.waterfall.state import DealState


class Plan(NamedTuple):
    """One future of one deal: all that is needed to pay it, with nothing left to chance.

    `schedule` and `index` have one entry for each payment still to be made, and `collections` one for each month.
    """

    start: Start
    contract: Contract
    schedule: Schedule
    collections: Collections
    index: Floats  # type: ignore[assignment]  # hides tuple.index
    """The deal's own index, fallback spread included, as a fraction."""
    notes: tuple[Note, ...] = ()
    """What the projection assumed, which a reader of the results must be told."""


def plan(start: Start, scenario: Scenario, to: Basis, business_days: bool = True) -> Plan:
    """Project the pool and the index under a scenario, and resolve the deal's terms.

    `to` says which calls are exercised. Without `business_days`, payment dates are not moved off weekends and
    holidays, as in an offering memorandum's tables.
    """
    deal, given = start.deal, scenario
    whole = schedule_of(deal, business_days)
    schedule = whole.after(start.state.payments_made)
    scenario, date_notes = aligned(given, start, schedule)
    collections, notes = _collections(start, scenario)
    curve = start.index_pct if scenario.index_pct is None else scenario.index_pct
    market = at_months(curve, np.arange(1, start.payments_left + 1)) / 100
    contract = resolve(deal, whole, to, scenario.force)
    # Only a forced test is worth the work of finding when the clean-up call falls.
    last = last_payment(start, contract, collections) if scenario.force else latest_payment(start, contract)
    notes += (
        *untested_fall_notes(scenario.economy, start.months_left, scenario.name),
        *date_notes,
        *_call_notes(start, contract),
        *shortfall_notes(start, scenario, contract, collections),
        *capped_lag_notes(start, scenario),
        *unused_notes(start, given, contract, last),
    )
    return Plan(
        start, contract, schedule, collections, deal_index(deal, schedule, market, start.fixed_index), notes
    )


def _call_notes(start: Start, contract: Contract) -> tuple[Note, ...]:
    """Warn that a call is already open, since a projection that ends at once shows no loss under any stress."""
    if start.state.pool_balance <= contract.clean_up_balance:
        reason, further = "is below its clean-up level", "maturity"
    elif contract.last_payment <= start.state.payments_made:
        reason, further = "is past its first call date", "clean-up"
    else:
        return ()
    name = start.deal.name
    redeemed = f"{name} {reason}, so it is redeemed on its next payment; "
    return (Note("call-open", Phrase(redeemed, Parameter("to", further), " looks further."), name),)


def _collections(start: Start, scenario: Scenario) -> tuple[Collections, tuple[Note, ...]]:
    """Have the scenario's model project the performing loans, and add those that are already delinquent."""
    delinquent = bound_to_default(start, scenario)
    model = model_named(scenario.pool_model)
    collections, severity, notes = model.project(start, delinquent, scenario, longest_delay(start.deal))
    if start.pipeline.total:
        collections = add_delinquent(collections, start, scenario, severity)
    return collections, notes


def bound_to_default(start: Start, scenario: Scenario) -> int:
    """Return the cents of late loans that the engine sets aside to default, so that the model does not see them."""
    if model_named(scenario.pool_model).carries_late_loans:
        return 0
    return defaulting_part(start.pipeline, scenario.already_delinquent).total


def add_delinquent(
    collections: Collections, start: Start, scenario: Scenario, severity: Floats
) -> Collections:
    """Add the loans that are delinquent at the start to the collections of the others.

    `severity` is their loss rate by month of resolution, as a fraction.
    """
    if model_named(scenario.pool_model).carries_late_loans:
        return collections
    resolved = late_delays(start, scenario)
    return with_pipeline(collections, start.pipeline, scenario.already_delinquent, resolved, severity)


def deal_index(deal: Deal, schedule: Schedule, market: Floats, fixed: float | None = None) -> Floats:
    """Turn the market's rate for each payment, the last axis, into the index that the deal's coupons use.

    Both are fractions. A deal adds its spread after a fallback from LIBOR, and one without an index gets zero.
    `fixed` takes the place of the first payment's rate.
    """
    if fixed is not None:
        market = market.copy()
        market[..., 0] = fixed
    return np.zeros_like(market) if deal.index.name == "none" else market + schedule.index_spread


def check_forced_tests(deals: list[Deal], scenario: Scenario) -> None:
    """Refuse to force the failure of a test that none of the deals has, which would silently do nothing."""
    for rule in scenario.force:
        if rule.result == "fail" and not any(getattr(deal.tests, rule.test) for deal in deals):
            lacking = f"{deals[0].name} has no {rule.test} test to force; see "
            raise InputError(Phrase(lacking, call("show")))


def resumed(plan: Plan, state: DealState) -> Plan:
    """Return what is left of a plan once its deal has reached `state`.

    Nothing is projected again, so the scenario's clock runs on, and the rest is just what an unbroken run gives.
    """
    start = plan.start._replace(state=state)
    payments = state.payments_made - plan.start.state.payments_made
    return plan._replace(
        start=start,
        schedule=plan.schedule.after(payments),
        index=plan.index[payments:],
        collections=_after(plan.collections, start.month - plan.start.month),
    )


def _after(collections: Collections, months: int) -> Collections:
    """Drop the first `months` months. Their defaults that are still unresolved become loans already delinquent."""
    monthly = collections._asdict()
    defaults, late = monthly.pop("defaults"), monthly.pop("late")
    is_open = defaults.resolves >= months
    left = Defaults._make(column[is_open] for column in defaults)
    left = left._replace(month=np.maximum(left.month - months, -1), resolves=left.resolves - months)
    # Only the pipeline's total matters, so the first entry takes all that has been advanced on open defaults.
    advanced_on_closed = (defaults.balance - defaults.credit_event_balance)[~is_open].sum()
    left.balance[:1] -= collections.advanced_principal[:months].sum() - advanced_on_closed
    columns = {name: column[months:] for name, column in monthly.items()}
    return Collections(defaults=left, late=late and late.after(months), **columns)
