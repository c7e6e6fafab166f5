"""Resolves a deal's terms, once, into the arrays that the payment date reads."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from surveil.core.units import Bools, Ints, scaled
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.rules import TEST_NAMES, Basis
from surveil.terms.deal.schedule import Schedule
from surveil.terms.scenario.scenario import ForcedTest

CREDIT_ENHANCEMENT, CUMULATIVE_LOSS, DELINQUENCY, SSRA, A1_LOSS = range(len(TEST_NAMES))
"""Each test's position in an array by test."""
FORCE_FAIL, UNFORCED, FORCE_PASS = -1, 0, 1
NEVER = 1 << 30
"""A payment number that no deal reaches."""
WHOLE_SENIOR_REDUCTION = -1
"""In place of an amount, once A-1's schedule has run out: A-1 is then due all the senior stated principal."""


class Contract(NamedTuple):
    """A deal's terms as plain numbers and arrays, which compiled code can read.

    Money is in cents, and percentages are whole numbers out of `one`. Arrays by payment hold payment n at n - 1. A
    layer is given by its position in the stack, 0 being the top, and an order is a list of such positions.
    """

    one: int
    """Stands for 100%. It is 10,000,000 in a deal that rounds to 0.00001 of a point."""
    round_split: bool
    """Whether principal is split on the rounded Senior Percentage, and not the exact one."""
    cutoff_balance: int
    last_payment: int
    """Maturity, or the time call if the projection's basis exercises it."""
    clean_up_balance: int
    """The pool balance at or below which the deal ends."""
    accrual_days: Ints
    """By payment."""

    senior_layers: int
    """How many layers, from the top, count in the Senior Percentage."""
    sold: Bools
    """By layer, as are `has_coupon` and `margin`."""
    has_coupon: Bools
    margin: Ints

    has_test: Bools
    """By test."""
    threshold: Ints
    """By payment and test. For the delinquency test it is the factor on the subordinate balance."""
    forced: Ints
    """By payment and test: FORCE_FAIL, UNFORCED or FORCE_PASS."""
    loss_test_counts_events: bool
    """Whether the cumulative loss test measures the balance of credit events, and not the net loss on them."""

    scheduled_always_shared: bool
    """Whether a failed test locks the subordinate classes out of unscheduled principal only."""
    senior_order: Ints
    subordinate_order: Ints
    supplemental_order: Ints
    a1_layer: int
    """The senior layer that is repaid on a schedule; -1 if there is none."""
    a1_reduction: Ints
    """By payment: the scheduled amount, or WHOLE_SENIOR_REDUCTION."""
    a1_additional_from: int
    """The first payment on which all that is left of A-1 is due, or NEVER."""

    tier_start: Ints
    """The cumulative credit events at which each fixed severity begins. Empty for an actual-loss deal."""
    tier_severity: Ints
    ladder_layer: Ints
    """The layer on each rung of the modification ladder, starting with the first to bear a loss."""
    ladder_is_interest: Bools
    """Whether the rung takes the layer's interest, and not its principal."""


def resolve(deal: Deal, schedule: Schedule, to: Basis, force: Sequence[ForcedTest] = ()) -> Contract:
    """Resolve a deal for a projection that exercises the calls that `to` names, with some test results forced.

    `schedule` is the deal's whole schedule, from its first payment, wherever the projection starts.
    """
    point = 10**deal.rounding.percent_places
    cutoff = scaled(deal.cutoff_balance, 100)
    position = {layer.name: number for number, layer in enumerate(deal.classes)}
    seniors = 1 + sum(layer.senior for layer in deal.classes[1:])
    principal, a1 = deal.principal, deal.principal.a1

    def order(names: Sequence[str] | None, default: Sequence[int]) -> Ints:
        return _ints(default if names is None else [position[name] for name in names])

    layers = range(len(deal.classes))
    subordinate = order(principal.subordinate_order, [*layers[seniors:], *reversed(layers[:seniors])])
    sold_in_order = [layer for layer in subordinate if deal.classes[layer].sold]
    ladder = _modification_ladder(deal)
    loss_test = deal.tests.cumulative_loss
    time_call = deal.calls.from_payment if to == "call" else None
    return Contract(
        one=100 * point,
        round_split=deal.rounding.principal_split,
        cutoff_balance=cutoff,
        last_payment=min(deal.maturity_payment, time_call or NEVER),
        clean_up_balance=0 if to == "maturity" else scaled(deal.calls.clean_up_pct or 0, cutoff) // 100,
        accrual_days=schedule.accrual_days,
        senior_layers=seniors,
        sold=np.array([layer.sold for layer in deal.classes]),
        has_coupon=np.array([layer.margin_pct is not None for layer in deal.classes]),
        margin=_ints([scaled(layer.margin_pct or 0, point) for layer in deal.classes]),
        has_test=np.array([getattr(deal.tests, name) is not None for name in TEST_NAMES]),
        threshold=_thresholds(deal, point),
        forced=_forced(force, deal.maturity_payment),
        loss_test_counts_events=loss_test is not None and loss_test.measure == "credit_events",
        scheduled_always_shared=principal.locked_out == "unscheduled",
        senior_order=order(principal.senior_order, layers),
        subordinate_order=subordinate,
        supplemental_order=order(principal.supplemental_order, sold_in_order),
        a1_layer=position[a1.tranche] if a1 else -1,
        a1_reduction=_a1_reductions(deal),
        a1_additional_from=a1.additional_from_payment if a1 and a1.additional_from_payment else NEVER,
        tier_start=_ints([_percent_of(cutoff, tier.from_pct) for tier in deal.losses.tiers]),
        tier_severity=_ints([scaled(tier.severity_pct, point) for tier in deal.losses.tiers]),
        ladder_layer=_ints([position[name] for name, _ in ladder]),
        ladder_is_interest=np.array([against == "interest" for _, against in ladder], dtype=np.bool_),
    )


def _ints(values: Sequence[int]) -> Ints:
    return np.array(values, dtype=np.int64)


def _percent_of(amount: int, percent: float) -> int:
    """Return `percent` of an amount of cents, halves up. Ten spare digits keep it from being rounded twice."""
    return (scaled(percent, amount * 10**10) + 50 * 10**10) // 10**12


def _thresholds(deal: Deal, point: int) -> Ints:
    """Lay out the thresholds by payment and test, each holding until the next. `point` stands for 1%."""
    thresholds = np.zeros((deal.maturity_payment, len(TEST_NAMES)), dtype=np.int64)
    for test, first_payment, threshold_pct in deal.tests.thresholds():
        thresholds[first_payment - 1 :, TEST_NAMES.index(test)] = scaled(threshold_pct, point)
    return thresholds


def _forced(force: Sequence[ForcedTest], payments: int) -> Ints:
    forced = np.full((payments, len(TEST_NAMES)), UNFORCED, dtype=np.int64)
    for rule in force:
        result = FORCE_PASS if rule.result == "pass" else FORCE_FAIL
        forced[rule.first_payment - 1 : rule.last_payment, TEST_NAMES.index(rule.test)] = result
    return forced


def _a1_reductions(deal: Deal) -> Ints:
    """Return A-1's scheduled amount for each payment, as a share of the original layer, twin included."""
    amounts = np.full(deal.maturity_payment, WHOLE_SENIOR_REDUCTION, dtype=np.int64)
    if a1 := deal.principal.a1:
        original = next(layer.size_cents for layer in deal.classes if layer.name == a1.tranche)
        paid = 0
        for step in a1.steps:
            amounts[paid : paid + step.payments] = _percent_of(original, step.each_pct)
            paid += step.payments
    return amounts


def _modification_ladder(deal: Deal) -> list[tuple[str, str]]:
    """List the rungs that absorb modification loss, in order, each as a class and "interest" or "principal".

    Unless the deal states its own, the ladder climbs the stack and takes each class's interest before its
    principal. The parts of an exchangeable class all lose their interest before any loses principal. A-H is never
    on it.
    """
    if deal.losses.modification_order is not None:
        return [(rung.tranche, rung.against) for rung in deal.losses.modification_order]
    bottom_up = [layer.name for layer in reversed(deal.classes[1:])]
    rungs: list[tuple[str, str]] = []
    for name in bottom_up:
        group = next((group.classes for group in deal.exchangeable if name in group.classes), (name,))
        for against in ("interest", "principal"):
            rungs += [(member, against) for member in bottom_up if member in group]
    return list(dict.fromkeys(rungs))
