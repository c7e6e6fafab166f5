"""The household model under a macro scenario, and against the record."""

import numpy as np
import pandas as pd
import pytest

from surveil import api
from surveil.collateral.pool import to_flows
from surveil.core.errors import InputError
from surveil.models.registry import model_named
from surveil.start import at_closing
from surveil.terms.scenario.scenario import Scenario
from tests.shipped import DNA1, library_deal, shipped_scenario


def projected(name, delinquent=0, **changes):
    scenario = shipped_scenario(name, "household").replace(**changes)
    return model_named("household").project(at_closing(library_deal()), delinquent, scenario, 120)


def test_each_default_is_one_loan_and_the_seed_decides_which():
    deal, found = library_deal(), projected("house-prices-20").collections
    loans = deal.cutoff_balance / found.defaults.balance[found.defaults.month == 0].mean() * 100
    assert loans == pytest.approx(deal.pool.loan_count, rel=0.03)
    assert len(np.unique(found.defaults.cohort)) == len(found.defaults.cohort) > 1000
    assert np.array_equal(to_flows(found, 1), to_flows(projected("house-prices-20").collections, 1))
    other = projected("house-prices-20", seed=2).collections.defaults.loss.sum()
    assert other != found.defaults.loss.sum() == pytest.approx(other, rel=0.15)


def test_losses_rise_with_the_fall_and_with_calibration():
    runs = [
        projected("house-prices-10", parameters="published"),
        projected("house-prices-10"),
        projected("house-prices-30"),
    ]
    assert np.all(np.diff([run.collections.defaults.loss.sum() for run in runs]) > 0)
    assert runs[2].severity[0] > runs[1].severity[0]


def test_a_scenario_sets_prepayment_and_curable_delinquency():
    curves = [{"coupon": coupon, "ceiling_pct": 2, "slope": 0} for coupon in range(2, 8)]
    found = projected("house-prices-10", household={"prepayment": curves}, delinquency_pct=3).collections
    pool = 100 * library_deal().cutoff_balance
    assert found.prepaid_principal[0] / pool == pytest.approx(0.01, rel=0.12)
    assert found.curing_balance[0] / pool == pytest.approx(0.03 * 0.989, rel=0.01)
    with pytest.raises(ValueError, match="coupon 2 has two curves"):
        Scenario(name="twice", model="household", household={"prepayment": curves[:1] * 2})


def test_a_pool_that_is_all_delinquent_has_nothing_to_project():
    found = projected("house-prices-20", delinquent=10**15)
    assert not np.any(to_flows(found.collections, 1))
    assert found.severity[0] == pytest.approx(0.25)


def test_a_replay_posts_each_default(loaded):
    api.replay(DNA1, scenario="house-prices-10", model="household", parameters="published", to="call")
    events = api.events()
    defaults = events[events["kind"] == "default"]
    assert defaults["subject"].is_unique
    assert len(defaults) > 20
    assert defaults["amount"].max() < 400_000
    with pytest.raises(InputError, match="no effect under the household model"):
        api.replay(DNA1, scenario="house-prices-10", model="household", cdr=1)


def test_the_calibration_meets_the_2007_vintage(data):
    def outcome(loans, parameters):
        frame = api.backtest(loans, model="household", parameters=parameters)
        return frame[["credit_events_pct", "loss_pct"]].iloc[0].tolist()

    file = data / "loans/fannie/Acquisition_2007Q3.txt"
    assert outcome(file, "calibrated") == pytest.approx([8.54, 3.66], rel=0.05)
    # What a separate, plain implementation of the paper reached, on the first borrower's score alone.
    without_co_borrowers = pd.read_csv(file, sep="|", header=None, dtype=str)
    without_co_borrowers[22] = None
    assert outcome(without_co_borrowers, "published") == pytest.approx([2.2, 0.7], abs=0.1)
