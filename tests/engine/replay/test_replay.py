from datetime import date

import numpy as np
import pytest

from surveil.engine.projection.pay import pay_plan
from surveil.engine.projection.plan import plan, resumed
from surveil.engine.replay.calendar import replay_plans
from surveil.start import at_closing
from surveil.terms.scenario.scenario import Scenario
from tests.builders import small_deal
from tests.shipped import library_deal, shipped_scenario

ADVANCED = Scenario(name="advanced", cpr=12, cdr=2, lag_months=9, advanced=True, convention="standard")


def replay(deal, to="clean-up", **assumptions):
    return replay_plans([plan(at_closing(deal), Scenario(name="test", **assumptions), to)])[0]


def assert_same(left, right):
    for name, ours, theirs in zip(left._fields, left, right, strict=True):
        np.testing.assert_array_equal(ours, theirs, err_msg=name)


@pytest.mark.parametrize("to", ["call", "clean-up", "maturity"])
@pytest.mark.parametrize("scenario", ["crisis", "fast", "delinquency-spike"])
def test_deals_on_one_calendar_each_get_the_batch_drivers_ledger(scenario, to):
    names = ["STACR-2026-DNA1", "STACR-2019-DNA1", "STACR-2014-DN2", "CAS-2014-C01", "REINSURANCE-TEMPLATE"]
    plans = [plan(at_closing(library_deal(name)), shipped_scenario(scenario), to) for name in names]
    for planned, outcome in zip(plans, replay_plans(plans), strict=True):
        assert_same(outcome.ledger, pay_plan(planned))


@pytest.mark.parametrize("stop", [1, 2, 17, 38, 39, 59, 100])
@pytest.mark.parametrize("scenario", [shipped_scenario("crisis"), ADVANCED], ids=["crisis", "advanced"])
def test_stopping_and_resuming_gives_the_same_ledger(scenario, stop):
    planned = plan(at_closing(library_deal()), scenario, "clean-up")
    (whole,), (first,) = replay_plans([planned]), replay_plans([planned], stop_after=stop)
    (rest,) = replay_plans([resumed(planned, first.state)])
    assert (first.ending, rest.ending) == ("stopped", whole.ending)
    assert_same(
        whole.ledger, whole.ledger._make(map(np.concatenate, zip(first.ledger, rest.ledger, strict=True)))
    )


def test_a_default_waits_in_the_pipeline_and_then_posts_its_loss():
    outcome = replay(small_deal(), cdr=[100 * (1 - 0.99**12), 0], lag_months=2, severity_pct=50)
    assert outcome.flows.distressed_balance[:4].tolist() == [10_000_00, 10_000_00, 0, 0]
    assert [(e.payment, e.date, e.kind, e.subject, e.amount) for e in outcome.events if e.payment < 4] == [
        (1, date(2025, 3, 31), "default", "cohort 1", 10_000_00),
        (3, date(2025, 6, 25), "credit_event", "pool", 10_000_00),
        (3, date(2025, 6, 25), "first_writedown", "B-2H", 4_000_00),
        (3, date(2025, 6, 25), "writedown", "B-2H", 4_000_00),
        (3, date(2025, 6, 25), "first_writedown", "B-1H", 1_000_00),
        (3, date(2025, 6, 25), "writedown", "B-1H", 1_000_00),
        (3, date(2025, 6, 25), "written_off", "B-2H", None),
    ]


@pytest.mark.parametrize(
    ("to", "cpr", "ending", "payments"),
    # Half the pool prepays each month, so it is at 12.5% after three payments and 6.25% after four.
    [
        ("call", 0, "time_call", 24),
        ("clean-up", 0, "maturity", 120),
        ("call", 100 * (1 - 0.5**12), "clean_up_call", 4),
        ("maturity", 100, "pool_repaid", 1),
    ],
)
def test_how_a_deal_ends(to, cpr, ending, payments):
    outcome = replay(small_deal(calls={"from_payment": 24, "clean_up_pct": 10}), to, cpr=cpr)
    assert (outcome.ending, len(outcome.ledger.amounts)) == (ending, payments)
    assert outcome.events[-1].kind == ending
    assert not outcome.ledger.closing[-1].any()
