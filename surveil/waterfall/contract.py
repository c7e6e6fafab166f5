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
FORCE_FAIL, UNFORCED, FORCE_PASS = -1, 0, 1
NEVER = 1 << 30
WHOLE_SENIOR_REDUCTION = -1


class Contract(NamedTuple):
    """Money is in cents. Percentages are whole numbers, with `one` standing for 100%.

    Arrays by payment hold payment n at n - 1. Orders are positions in the stack, 0 being the top.
    """

    one: int
    round_split: bool
    cutoff_balance: int
    last_payment: int
    """Maturity, or the time call if the projection's basis exercises it."""
    clean_up_balance: int
    """The pool balance at or below which the deal ends."""
    accrual_days: Ints

    senior_layers: int
    sold: Bools
    has_coupon: Bools
    margin: Ints

    has_test: Bools
    threshold: Ints
    """By payment and test. For the delinquency test it is the factor on the subordinate balance."""
    forced: Ints
    """By payment and test."""
    loss_test_counts_events: bool

    scheduled_always_shared: bool
    senior_order: Ints
    subordinate_order: Ints
    supplemental_order: Ints
    a1_layer: int
    """-1 if no class has a schedule."""
    a1_reduction: Ints
    a1_additional_from: int

    tier_start: Ints
    """Empty for an actual-loss deal."""
    tier_severity: Ints
    ladder_layer: Ints
    ladder_is_interest: Bools


def resolve(deal: Deal, schedule: Schedule, to: Basis, force: Sequence[ForcedTest] = ()) -> Contract:
    """Resolve a deal for a projection that ends at `to`, with some test results forced."""
    point = 10**deal.rounding.percent_places
    cutoff = scaled(deal.cutoff_balance, 100)
    position = {layer.name: number for number, layer in enumerate(deal.classes)}
    seniors = 1 + sum(layer.senior for layer in deal.classes[1:])
    principal, a1, calls = deal.principal, deal.principal.a1, deal.calls

    def order(names: Sequence[str] | None, default: Sequence[int]) -> Ints:
        return _ints(default if names is None else [position[name] for name in names])

    layers = range(len(deal.classes))
    subordinate = order(principal.subordinate_order, [*layers[seniors:], *reversed(layers[:seniors])])
    ladder = _ladder(deal)
    time_call = calls.from_payment if to == "call" else None
    return Contract(
        one=100 * point,
        round_split=deal.rounding.principal_split,
        cutoff_balance=cutoff,
        last_payment=min(deal.maturity_payment, time_call or NEVER),
        clean_up_balance=0 if to == "maturity" else scaled(calls.clean_up_pct or 0, cutoff) // 100,
        accrual_days=schedule.accrual_days,
        senior_layers=seniors,
        sold=np.array([layer.sold for layer in deal.classes]),
        has_coupon=np.array([layer.margin_pct is not None for layer in deal.classes]),
        margin=_ints([scaled(layer.margin_pct or 0, point) for layer in deal.classes]),
        has_test=np.array([getattr(deal.tests, name) is not None for name in TEST_NAMES]),
        threshold=_thresholds(deal, point),
        forced=_forced(force, deal.maturity_payment),
        loss_test_counts_events=getattr(deal.tests.cumulative_loss, "measure", None) == "credit_events",
        scheduled_always_shared=principal.locked_out == "unscheduled",
        senior_order=order(principal.senior_order, layers),
        subordinate_order=subordinate,
        supplemental_order=order(
            principal.supplemental_order, [n for n in subordinate if deal.classes[n].sold]
        ),
        a1_layer=position[a1.tranche] if a1 else -1,
        a1_reduction=_a1_reductions(deal),
        a1_additional_from=(a1 and a1.additional_from_payment) or NEVER,
        tier_start=_ints([_percent_of(cutoff, tier.from_pct) for tier in deal.losses.tiers]),
        tier_severity=_ints([scaled(tier.severity_pct, point) for tier in deal.losses.tiers]),
        ladder_layer=_ints([position[name] for name, _ in ladder]),
        ladder_is_interest=np.array([against == "interest" for _, against in ladder], dtype=np.bool_),
    )


def _ints(values: Sequence[int]) -> Ints:
    return np.array(values, dtype=np.int64)


def _percent_of(amount: int, percent: float) -> int:
    return (scaled(percent, amount * 10**10) + 50 * 10**10) // 10**12


def _thresholds(deal: Deal, point: int) -> Ints:
    tests = deal.tests
    thresholds = np.zeros((deal.maturity_payment, len(TEST_NAMES)), dtype=np.int64)
    if tests.credit_enhancement:
        thresholds[:, CREDIT_ENHANCEMENT] = scaled(tests.credit_enhancement.minimum_pct, point)
    if tests.cumulative_loss:
        for number, limit in enumerate(tests.cumulative_loss.limits_pct):
            thresholds[number * tests.cumulative_loss.step_payments :, CUMULATIVE_LOSS] = scaled(limit, point)
    if tests.delinquency:
        thresholds[:, DELINQUENCY] = scaled(tests.delinquency.factor_pct, point)
    if tests.ssra:
        thresholds[:, SSRA] = scaled(tests.ssra.threshold_pct, point)
    if tests.a1_loss:
        thresholds[:, A1_LOSS] = scaled(tests.a1_loss.limit_pct, point)
    return thresholds


def _forced(force: Sequence[ForcedTest], payments: int) -> Ints:
    forced = np.full((payments, len(TEST_NAMES)), UNFORCED, dtype=np.int64)
    for rule in force:
        result = FORCE_PASS if rule.result == "pass" else FORCE_FAIL
        forced[rule.first_payment - 1 : rule.last_payment, TEST_NAMES.index(rule.test)] = result
    return forced


def _a1_reductions(deal: Deal) -> Ints:
    amounts = np.full(deal.maturity_payment, WHOLE_SENIOR_REDUCTION, dtype=np.int64)
    if a1 := deal.principal.a1:
        original = next(layer.size_cents for layer in deal.classes if layer.name == a1.tranche)
        paid = 0
        for step in a1.steps:
            amounts[paid : paid + step.payments] = _percent_of(original, step.each_pct)
            paid += step.payments
    return amounts


def _ladder(deal: Deal) -> list[tuple[str, str]]:
    if deal.losses.modification_order is not None:
        return [(rung.tranche, rung.against) for rung in deal.losses.modification_order]
    bottom_up = [layer.name for layer in reversed(deal.classes[1:])]
    rungs: list[tuple[str, str]] = []
    for name in bottom_up:
        group = next((group.classes for group in deal.exchangeable if name in group.classes), (name,))
        rungs += [
            (part, against) for against in ("interest", "principal") for part in bottom_up if part in group
        ]
    return list(dict.fromkeys(rungs))
