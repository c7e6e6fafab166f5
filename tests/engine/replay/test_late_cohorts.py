"""SimPy carries the late loans of a model that follows them, and agrees with the batch driver to the cent."""

from datetime import date
from functools import cache

import numpy as np
import pytest

from surveil.collateral.late import LateBuckets, LateLoans
from surveil.collateral.pipeline import Pipeline
from surveil.collateral.pool import no_collections, to_flows
from surveil.core.sampling import sample_of
from surveil.engine.projection.pay import pay_plan
from surveil.engine.projection.plan import plan, resumed
from surveil.engine.projection.simulation import simulation_of
from surveil.engine.replay.calendar import replay_plans
from surveil.start import at_closing
from surveil.terms.scenario.pricing import Pricing
from surveil.terms.scenario.scenario import Scenario
from tests.builders import small_deal
from tests.engine.replay.test_replay import assert_same
from tests.shipped import library_deal, shipped_scenario

ACTUAL_LOSS, FIXED_SEVERITY, FROM_90_DAYS = "STACR-2026-DNA1", "STACR-2014-DN2", "CAS-TEMPLATE"


def worked_plan(**changes):
    """Four months, in dollars. The plan has no defaults and no `curing_balance`, so only the cohorts can supply them.

    Month                  start     0      1      2      3
    Reach 60 days                 3,000  2,000      0      0
    Cure (modified)                  0   500(200) 1,000    0
    Sell                             0    300      0       0
    Credit events (loss)           400(100)  0  2,500(1,001) 0
    60+ days late         1,000   3,600  4,800  1,300  1,300
    Recently modified        50      50    250    200    200
    """

    def series(*dollars, rest=0, size=120):
        return 100 * np.array([*dollars, *[rest] * (size - len(dollars))])

    empty = series(size=121)
    buckets = LateBuckets(*[empty] * 8)._replace(
        late_90=series(1000, 3600, 4800, rest=1300, size=121),
        recently_modified=series(50, 50, 250, rest=200, size=121),
    )
    late = LateLoans(buckets, *[series()] * 10)._replace(
        fell_late=series(3000, 2000),
        reached_60=series(3000, 2000),
        cured=series(0, 500, 1000),
        modified=series(0, 200),
        sold=series(0, 300),
        credit_events=series(400, 0, 2500),
        loss=series(100, 0, 1001),
    )
    collections = no_collections(120)._replace(
        prepaid_principal=series(0, 800), late=late._replace(**changes)
    )
    return plan(at_closing(small_deal()), Scenario(name="worked"), "maturity")._replace(
        collections=collections
    )


def test_cohorts_hold_the_distressed_balance_and_post_what_they_give_up():
    (outcome,) = replay_plans([worked_plan()])
    flows = outcome.flows
    assert flows.distressed_balance[:4].tolist() == [3_650_00, 5_050_00, 1_500_00, 1_500_00]
    assert flows.distressed_balance[-1] == 1_500_00
    # The third month's credit events come from two cohorts, which share a loss that does not divide evenly.
    assert flows.credit_event_balance[:4].tolist() == [400_00, 0, 2_500_00, 0]
    assert flows.losses[:4].tolist() == [100_00, 0, 1_001_00, 0]
    assert flows.prepaid_principal[:3].tolist() == [0, 800_00, 0]


def test_a_month_is_one_event_for_each_flow_and_then_the_buckets():
    events = replay_plans([worked_plan()])[0].events
    assert events[0][1:] == (
        date(2025, 2, 28),
        "already_late",
        "pool",
        1_050_00,
        "90d 0.10%, modified 0.01% of the pool",
    )
    second = [event for event in events if event.payment == 2]
    assert {event.date for event in second} == {date(2025, 4, 30)}
    assert [(event.kind, event.amount) for event in second] == [
        ("fell_late", 2_000_00),
        ("reached_60", 2_000_00),
        ("cured", 500_00),
        ("modified", 200_00),
        ("sold_late", 300_00),
        ("buckets", 5_050_00),
    ]
    assert second[-1].detail == "90d 0.48%, modified 0.03% of the pool"


def test_flows_that_do_not_account_for_the_buckets_are_refused():
    with pytest.raises(ValueError, match="by -50000 cents in month 1"):
        replay_plans([worked_plan(cured=np.zeros(120, dtype=np.int64))])


def start_of(name, is_late):
    """At closing, or with 2% of the pool distressed."""
    start = at_closing(library_deal(name))
    return (
        start._replace(pipeline=Pipeline(np.zeros(0, np.int64), start.state.pool_balance // 50))
        if is_late
        else start
    )


def crash(**settings):
    economy = shipped_scenario("2007-again").economy
    return Scenario(name="crash", model="transition", economy=economy, transition=settings)


@cache
def planned(name, is_late, has_wave, to="maturity"):
    return plan(start_of(name, is_late), crash(forbearance={} if has_wave else None), to)


def every_case(test):
    test = pytest.mark.parametrize("name", [ACTUAL_LOSS, FIXED_SEVERITY, FROM_90_DAYS])(test)
    test = pytest.mark.parametrize("is_late", [False, True], ids=["current", "late"])(test)
    return pytest.mark.parametrize("has_wave", [False, True], ids=["plain", "wave"])(test)


@every_case
def test_the_cohorts_give_the_batch_drivers_flows_and_ledger(name, is_late, has_wave):
    each = planned(name, is_late, has_wave)
    (outcome,) = replay_plans([each])
    assert_same(outcome.flows, to_flows(each.collections, each.start.first_months))
    assert_same(outcome.ledger, pay_plan(each))


@every_case
def test_every_cent_that_falls_late_leaves_once_or_is_still_there(name, is_late, has_wave):
    each = planned(name, is_late, has_wave)
    late, (outcome,) = each.collections.late, replay_plans([each])
    assert min(series.min() for series in (*late.buckets, *late[1:], late.caught_up)) >= 0
    assert late.entered_forbearance.any() == has_wave

    def total(*kinds):
        return sum(event.amount for event in outcome.events if event.kind in kinds)

    at_start, at_end = late.buckets.seriously_late[[0, -1]]
    assert total("credit_event") > 0 and (at_start > 0 or not is_late)
    assert at_start + total("reached_60") == total("cured", "sold_late", "credit_event") + at_end


@pytest.mark.parametrize("has_wave", [False, True])
def test_a_fixed_severity_deals_credit_events_are_the_loans_that_reach_180_days(has_wave):
    each = planned(FIXED_SEVERITY, False, has_wave)
    (outcome,) = replay_plans([each])
    columns = each.collections.late.by_payment(each.start.first_months)
    # The two are rounded apart, from sums taken in different orders.
    np.testing.assert_allclose(outcome.flows.credit_event_balance, columns["reached_180"], rtol=0, atol=1)
    assert columns["reached_180"].any() and not columns["bucket_180"].any()


@pytest.mark.parametrize("stop", [1, 2, 7, 40])
@pytest.mark.parametrize("name", [ACTUAL_LOSS, FIXED_SEVERITY, FROM_90_DAYS])
def test_a_resumed_run_takes_up_the_late_loans_where_they_stood(name, stop):
    each = planned(name, True, True, "clean-up")
    (whole,), (first,) = replay_plans([each]), replay_plans([each], stop_after=stop)
    (rest,) = replay_plans([resumed(each, first.state)])
    assert_same(
        whole.flows, whole.flows._make(map(np.concatenate, zip(first.flows, rest.flows, strict=True)))
    )
    assert rest.events[0].kind == "already_late"
    assert [event for event in first.events + rest.events[1:] if event.kind == "buckets"] == [
        event for event in whole.events if event.kind == "buckets"
    ]


@pytest.mark.parametrize(
    ("name", "is_late", "has_wave"),
    [
        (ACTUAL_LOSS, False, False),
        (ACTUAL_LOSS, True, True),
        (FIXED_SEVERITY, True, False),
        (FROM_90_DAYS, False, True),
    ],
)
def test_a_priced_path_replays_to_the_flows_that_the_batch_drew(name, is_late, has_wave):
    scenario = Scenario(
        name="paths", model="transition", transition={"forbearance": {} if has_wave else None}
    )
    start, sample = start_of(name, is_late), sample_of(4, 7)
    simulation = simulation_of(start, scenario, "clean-up", Pricing(), "physical", "calibrated")
    drawn = simulation.world.draw(sample, 0).flows
    for path, outcome in enumerate(replay_plans([simulation.plan(sample, path) for path in range(2)])):
        paid, first = len(outcome.flows.losses), start.first_months
        for field, replayed in outcome.flows._asdict().items():
            monthly = getattr(drawn, field)[path]
            opening = monthly[first - 1] if field == "distressed_balance" else monthly[:first].sum()
            assert replayed.tolist() == [opening, *monthly[first:]][:paid], field
