"""Notes on what a scenario asks for and a deal's projection does not reach, or has no use for."""

from collections.abc import Iterator

import numpy as np

from surveil.collateral.delays import resolved_share
from surveil.collateral.pipeline import defaulting_part
from surveil.collateral.pool import Collections, to_flows
from surveil.core.notes import Note
from surveil.core.units import dollars
from surveil.start import Start, longest_delay
from surveil.terms.deal.reported import month_of
from surveil.terms.scenario.named_curves import curves_in
from surveil.terms.scenario.scenario import LONGEST_DELAY, Scenario
from surveil.waterfall.contract import Contract

_REACHED = 0.995
"""The share of a cumulative default that counts as all of it. The far tail of a lognormal lag is no shortfall."""
_RUNS_OUT = "the pool runs out first"
_FIXED_SEVERITY = "takes its losses from its fixed-severity tiers, whatever the scenario's severity."
_NO_MODIFICATIONS = "passes on no modification loss, so a rate cut costs its classes nothing."


def latest_payment(start: Start, contract: Contract) -> int:
    """Return the number of the payment by which the deal ends whatever its pool does: maturity, or a time call."""
    return max(contract.last_payment, start.state.payments_made + 1)


def last_payment(start: Start, contract: Contract, collections: Collections) -> int:
    """Return the number of the payment on which the deal ends: its latest, unless the pool runs down before."""
    flows = to_flows(collections, start.first_months)
    leaving = flows.scheduled_principal + flows.prepaid_principal + flows.credit_event_balance
    outstanding = np.count_nonzero(start.state.pool_balance - leaving.cumsum() > contract.clean_up_balance)
    return min(start.state.payments_made + int(outstanding) + 1, latest_payment(start, contract))


def shortfall_notes(
    start: Start, scenario: Scenario, contract: Contract, collections: Collections
) -> list[Note]:
    """Say how much of a scenario's cumulative default has become credit events by the deal's end, if not all."""
    if (asked := scenario.cumulative_default) is None:
        return []
    last, defaults = last_payment(start, contract, collections), collections.defaults
    months = _months_until(start, last)
    late = defaulting_part(start.pipeline, scenario.already_delinquent).total
    performing = start.without(late).loans.balance.sum()
    is_new = defaults.month >= 0
    wanted = performing * asked.total_pct / 100
    reached = dollars(int(defaults.balance[is_new & (defaults.resolves < months)].sum()))
    if reached >= _REACHED * wanted:
        return []
    # The pool is the cause if no more would default were the deal to go on. At maturity it cannot go on, and then
    # the pool is the cause if it has fallen behind the timing.
    made, ended = dollars(int(defaults.balance[is_new].sum())), f"{month_of(start.deal, last):%Y-%m}"
    if last < start.deal.maturity_payment:
        cause = f"the deal is called in {ended}" if reached < _REACHED * made else _RUNS_OUT
    else:
        is_behind = made < _REACHED * wanted * asked.monthly_shares(months).sum()
        cause = _RUNS_OUT if is_behind else f"the deal matures in {ended}"
    text = (
        f"{start.deal.name} reaches {100 * reached / performing:.3g}% of the {asked.total_pct:g}% cumulative default "
        f"asked for (${reached:,.0f} of credit events), because {cause}."
    )
    return [Note("default-shortfall", text, start.deal.name)]


def unused_notes(start: Start, scenario: Scenario, contract: Contract, last: int) -> Iterator[Note]:
    """Yield a note for each part of a scenario that has no effect on a deal that ends with payment `last`."""
    deal = start.deal
    yield from _long_vector_notes(start, scenario, latest_payment(start, contract))
    yield from _forced_test_notes(start, scenario, last)
    if scenario.index_pct is not None and deal.index.name == "none":
        yield Note(
            "no-index",
            f"{deal.name} pays no index, so the scenario's is not added to its premiums.",
            deal.name,
        )
    if deal.losses.tiers:
        yield Note("fixed-severity", f"{deal.name} {_FIXED_SEVERITY}", deal.name)
        if scenario.rate_cut_pct != 0:
            yield Note("fixed-severity-rate-cut", f"{deal.name} {_NO_MODIFICATIONS}", deal.name)


def capped_lag_notes(start: Start, scenario: Scenario) -> list[Note]:
    """Say so if the deal declares a credit event before the scenario's lag is up. Its curves must be aligned."""
    limit = longest_delay(start.deal)
    if limit == LONGEST_DELAY:
        return []
    if resolved_share(scenario.lag_months, np.arange(1, start.months_left + 1))[:, limit].min() == 1:
        return []
    text = f"{start.deal.name} declares a credit event within {limit} months of a default, which cuts the lag short."
    return [Note("lag-capped", text, start.deal.name)]


def _months_until(start: Start, payment: int) -> int:
    """Return how many months of collections there are from the start to a payment."""
    return payment - start.state.payments_made + start.first_months - 1


def _long_vector_notes(start: Start, scenario: Scenario, last: int) -> Iterator[Note]:
    """A vector that still changes after the deal's end may have been meant to count from closing."""
    for role, curve in curves_in(scenario):
        used = last - start.state.payments_made if role.kind == "index" else _months_until(start, last)
        if isinstance(curve, tuple) and len(set(curve[used - 1 :])) > 1:
            text = (
                f"The {role.words} vector has {len(curve)} values, counted from the start of the projection, "
                f"and {start.deal.name} ends by value {used}; the rest are not used."
            )
            yield Note(f"long {role.words} vector", text, start.deal.name)


def _forced_test_notes(start: Start, scenario: Scenario, last: int) -> Iterator[Note]:
    name, first = start.deal.name, start.state.payments_made + 1
    for rule in scenario.force:
        test = f"{rule.test.replace('_', ' ')} test"
        if not getattr(start.deal.tests, rule.test):
            if rule.result == "fail":
                yield Note(f"no {test}", f"{name} has no {test}, so none is forced to fail.", name)
            continue
        if rule.last_payment < first or rule.first_payment > last:
            effect = "changes nothing"
        elif 1 < rule.first_payment < first:
            effect = "takes effect only in part"
        else:
            continue
        text = (
            f"Forcing the {test} to {rule.result} from payment {rule.first_payment} {effect}: payments are "
            f"numbered from closing, and the projection of {name} runs from {first} to {last}."
        )
        yield Note(f"forced {test} {effect}", text, name)
