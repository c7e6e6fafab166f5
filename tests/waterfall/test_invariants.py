"""What must hold for any deal under any flows."""

import numpy as np
from hypothesis import given, settings, strategies as st

from surveil.engine.projection.pay import pay_flows
from surveil.terms.deal.schedule import schedule_of
from surveil.terms.flows import PoolFlows, no_flows
from surveil.terms.scenario.scenario import ForcedTest
from surveil.waterfall.contract import resolve
from surveil.waterfall.ledger import MONEY_AMOUNTS
from surveil.waterfall.money import RETAINED
from surveil.waterfall.state import closing_state
from tests.builders import layer, small_deal

PAYMENTS = 24
MAY_BE_NEGATIVE = {"cumulative_net_loss", "modification_to_interest"}
PAYMENT = st.integers(1, PAYMENTS)


def percents(most):
    return st.integers(0, most * 1000).map(lambda thousandths: thousandths / 1000)


def some_of(**terms):
    return st.fixed_dictionaries({}, optional=terms)


def all_of(**terms):
    return st.fixed_dictionaries(terms)


TESTS = some_of(
    credit_enhancement=all_of(minimum_pct=percents(20)),
    cumulative_loss=all_of(
        measure=st.sampled_from(["net_loss", "credit_events"]),
        limits_pct=st.lists(percents(10), min_size=1, max_size=3),
        step_payments=PAYMENT,
    ),
    delinquency=all_of(factor_pct=percents(100), average_payments=st.integers(1, 8)),
    ssra=all_of(threshold_pct=percents(10)),
    a1_loss=all_of(limit_pct=percents(5)),
)
TIERS = st.lists(percents(100), min_size=1, max_size=3).map(
    lambda severities: [{"from_pct": 2 * tier, "severity_pct": pct} for tier, pct in enumerate(severities)]
)
FORCED = st.builds(
    ForcedTest,
    test=st.sampled_from(["credit_enhancement", "cumulative_loss", "delinquency", "a1_loss"]),
    result=st.sampled_from(["pass", "fail"]),
    first_payment=st.integers(1, 5),
    last_payment=st.integers(5, PAYMENTS),
)


@st.composite
def stacks(draw):
    """From classes of a few cents, where rounding is everything, to pools of a trillion dollars."""
    most = draw(st.sampled_from([5, 10**6, 10**12]))
    count, seniors = draw(st.integers(1, 6)), draw(st.integers(0, 2))
    classes = [layer("A-H", 0, draw(st.integers(most, 100 * most)) / 100)]
    for number in range(count):
        size = draw(st.integers(1, most))
        sold = size * draw(st.sampled_from([95, 0, 100, 33])) // 100
        margin = draw(percents(12) if sold else st.none() | percents(12))
        classes.append(layer(f"M-{number}", sold / 100, (size - sold) / 100, margin, senior=number < seniors))
    return classes


@st.composite
def deals(draw):
    classes = draw(stacks())
    names = [item["name"] for item in classes]
    order = st.permutations(names)
    principal = draw(
        some_of(
            locked_out=st.just("unscheduled"),
            senior_order=order,
            subordinate_order=order,
            supplemental_order=order,
        )
    )
    if classes[1]["senior"] and classes[1]["note_balance"]:
        steps = st.lists(all_of(payments=st.integers(1, 5), each_pct=percents(10)), max_size=2)
        principal["a1"] = draw(
            all_of(tranche=st.just(names[1]), steps=steps, additional_from_payment=st.none() | PAYMENT)
        )
    rungs = [{"tranche": name, "against": part} for name in names[1:] for part in ("interest", "principal")]
    fixed = all_of(rule=st.just("fixed_severity"), tiers=TIERS)
    return small_deal(
        classes=classes,
        maturity_payment=draw(st.integers(PAYMENTS // 2, PAYMENTS + 6)),
        tests=draw(TESTS),
        principal=principal,
        losses=draw(st.one_of(st.just({}), all_of(modification_order=st.permutations(rungs)), fixed)),
        calls=draw(some_of(from_payment=PAYMENT, clean_up_pct=percents(50))),
        rounding=draw(some_of(percent_places=st.integers(2, 8), principal_split=st.booleans())),
    )


def random_flows(random, pool):
    """Each amount is nothing, a sliver or a large part of the pool, independently of the others."""
    flows = no_flows(PAYMENTS)

    def part():
        return int(pool * random.random() * random.choice([0, 0.001, 0.03, 0.5], p=[0.35, 0.3, 0.3, 0.05]))

    for row in range(PAYMENTS):
        for column in flows:
            column[row] = part()
        for signed in (flows.prepaid_principal, flows.modification_loss, flows.distressed_balance):
            signed[row] *= -1 if random.random() < 0.2 else 1
        leaving = flows.scheduled_principal[row] + flows.credit_event_balance[row]
        flows.prepaid_principal[row] = min(flows.prepaid_principal[row], pool - leaving)
        pool -= leaving + flows.prepaid_principal[row]
    return flows


@st.composite
def runs(draw):
    """The arguments of `pay_flows`."""
    deal, random = draw(deals()), np.random.default_rng(draw(st.integers(0, 2**32)))
    to, force = draw(st.sampled_from(["maturity", "clean-up", "call"])), draw(st.lists(FORCED, max_size=2))
    state = closing_state(deal)
    flows, index = random_flows(random, state.pool_balance), random.uniform(-0.05, 0.1, PAYMENTS)
    return resolve(deal, schedule_of(deal), to, force), state, flows, index


@settings(max_examples=300)
@given(runs())
def test_every_cent_is_accounted_for(run):
    _, start, flows, _ = run
    ledger, end = pay_flows(*run)
    amounts, rows = ledger.amounts, len(ledger.amounts)

    leaving = flows.scheduled_principal + flows.prepaid_principal + flows.credit_event_balance
    pool = start.pool_balance - leaving[:rows].cumsum()
    stack = ledger.closing.sum(axis=(1, 2)) + amounts["overcollateralization_amount"]
    live = rows - (end.pool_balance == 0)
    assert (amounts["pool_closing"] == pool).all()
    assert (stack[:live] == pool[:live]).all()
    assert not ledger.closing[live:].any()

    previous = np.concatenate([[start.balance], ledger.closing[:-1]])
    assert (previous - ledger.principal - ledger.writedown + ledger.writeup == ledger.closing).all()
    net_writedown = (ledger.writedown - ledger.writeup).cumsum(axis=0)
    net_loss = net_writedown.sum(axis=(1, 2))
    # Overcollateralization is net gains kept, except where the pool's last principal has consumed it.
    intact = np.logical_and.accumulate(ledger.closing.any(axis=(1, 2)))
    assert (net_loss - amounts["overcollateralization_amount"] == amounts["cumulative_net_loss"])[
        intact
    ].all()
    assert (ledger.interest_cut.sum(axis=(1, 2)) == amounts["modification_to_interest"]).all()

    unsigned = ("coupon", "interest", "writedown", "writeup", "redemption", "closing")
    reductions = ("senior_reduction", "subordinate_reduction", "supplemental_reduction")
    assert [name for name in unsigned + reductions if (getattr(ledger, name) < 0).any()] == []
    assert {name for name in MONEY_AMOUNTS if (amounts[name] < 0).any()} <= MAY_BE_NEGATIVE
    assert (net_writedown >= 0).all()
    assert not ledger.interest[:, :, RETAINED].any()


@given(runs(), st.integers(0, PAYMENTS))
def test_stopping_and_resuming_changes_nothing(run, stop):
    contract, start, flows, index = run
    whole, end = pay_flows(*run)
    before, paused = pay_flows(contract, start, PoolFlows._make(column[:stop] for column in flows), index)
    rest = PoolFlows._make(column[stop:] for column in flows)
    after, resumed = pay_flows(contract, paused, rest, index[stop:])
    for expected, first, second in zip(whole, before, after, strict=True):
        np.testing.assert_array_equal(np.concatenate([first, second]), expected)
    for expected, actual in zip(end, resumed, strict=True):
        np.testing.assert_array_equal(actual, expected)
