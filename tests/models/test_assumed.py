import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings, strategies as st
from scipy import stats

from surveil.collateral.delays import resolved_share
from surveil.collateral.pool import Loans, to_flows
from surveil.models.assumed import project
from surveil.terms.scenario.scenario import Scenario

POOL = 100_000_000
STANDARD = {"convention": "standard", "advanced": True, "lag_months": 12, "severity_pct": 20}
ONE_PERCENT_A_MONTH = 100 * (1 - 0.99**12)


def run(months=360, rate=0.08, age=0, longest=120, **assumptions):
    loans = Loans(np.array([float(POOL)]), np.array([rate]), np.array([360 - age]), np.array([age]))
    collections = project(loans, Scenario(name="test", **assumptions), months, longest)
    return collections, to_flows(collections, 1)


def defaults_by_month(collections):
    return (
        np.bincount(collections.defaults.month, collections.defaults.balance, len(collections.curing_balance))
        / 100
    )


@pytest.mark.parametrize(
    ("name", "speeds"),
    [
        ("a", {"cpr": ONE_PERCENT_A_MONTH, "cdr": ONE_PERCENT_A_MONTH}),
        ("b", {"cpr": "150 PSA", "cdr": "100 SDA"}),
    ],
)
def test_standard_formulas_cash_flows(data, name, speeds):
    printed = pd.read_csv(data / "standard-formulas" / f"bma_cashflow_{name}.csv").fillna(0)
    collections, flows = run(**STANDARD, **speeds)
    leaving = (collections.scheduled_principal + collections.prepaid_principal) / 100 + defaults_by_month(
        collections
    )
    ours = {
        "performing_balance": POOL - leaving.cumsum(),
        "new_defaults": defaults_by_month(collections),
        "in_foreclosure": flows.distressed_balance / 100,
        "expected_amortization": flows.scheduled_principal / 100,
        "voluntary_prepayments": flows.prepaid_principal / 100,
        "amort_from_defaults": collections.advanced_principal / 100,
        "actual_amortization": collections.scheduled_principal / 100,
        "principal_recovery": (flows.credit_event_balance - flows.losses) / 100,
        "principal_loss": flows.losses / 100,
        "amortized_default_balance": flows.credit_event_balance / 100,
    }
    for column, values in ours.items():
        # Half a printed dollar, and the cents to which each of twelve open cohorts is rounded.
        np.testing.assert_allclose(values, printed[column], atol=0.56, rtol=0, err_msg=column)


def test_standard_formulas_default_matrix(data):
    for cell in pd.read_csv(data / "standard-formulas" / "bma_cumulative_default_matrix.csv").itertuples():
        collections, _ = run(**STANDARD, cpr={"psa": cell.psa_pct}, cdr={"sda": cell.sda_pct})
        total = 100 * defaults_by_month(collections).sum() / POOL
        assert total == pytest.approx(cell.cumulative_defaults_pct, abs=0.005), cell


def test_memorandum_convention_takes_both_from_the_opening_balance():
    _, flows = run(1, rate=0, cpr=ONE_PERCENT_A_MONTH, cdr=ONE_PERCENT_A_MONTH)
    assert flows.prepaid_principal[0] == flows.credit_event_balance[0] == 1_000_000_00
    assert flows.scheduled_principal[0] == round(98_000_000_00 / 360)
    assert flows.losses[0] == 250_000_00


def test_a_default_is_distressed_until_it_resolves_at_that_months_severity():
    _, flows = run(6, cdr=[ONE_PERCENT_A_MONTH, 0], lag_months=3, severity_pct=[10, 20, 30, 40, 50])
    assert flows.distressed_balance.tolist() == [1_000_000_00] * 3 + [0] * 3
    assert flows.losses.tolist() == [0, 0, 0, 400_000_00, 0, 0]


def test_no_delay_outlasts_a_fixed_severity_deals_180_days():
    _, flows = run(12, longest=6, cdr=[ONE_PERCENT_A_MONTH, 0], lag_months=24)
    assert np.flatnonzero(flows.credit_event_balance).tolist() == [6]


def test_lognormal_delay_has_the_mean_and_spread_asked_for():
    delay = Scenario(name="test", lag_months={"lognormal": {"mean_months": 18, "sd_months": 9}}).lag_months
    resolved = resolved_share(delay, np.array([1]))[0]
    oracle = stats.lognorm(s=np.sqrt(np.log(1.25)), scale=18 / np.sqrt(1.25))
    assert (oracle.mean(), oracle.std()) == pytest.approx((18, 9))
    np.testing.assert_allclose(resolved, oracle.cdf(np.arange(121) + 0.5), atol=5e-4)


def test_curing_delinquency_is_distressed_but_loses_nothing():
    _, flows = run(3, rate=0, delinquency_pct=[0, 5, 0])
    assert flows.distressed_balance.tolist() == [0, round(POOL * 5 * 358 / 360), 0]
    assert not flows.losses.any()


def test_cumulative_default_follows_its_timing():
    collections, _ = run(48, cpr=10, cumulative_default={"total_pct": 6, "timing_pct": [25, 75]})
    np.testing.assert_allclose(
        defaults_by_month(collections), [125_000] * 12 + [375_000] * 12 + [0] * 24, atol=0.01
    )


def test_a_rate_cut_loses_interest_and_reamortises():
    _, flows = run(1, rate=0.07, rate_cut_pct=1)
    assert flows.modification_loss[0] == round(POOL / 12)
    assert flows.scheduled_principal[0] / 100 == pytest.approx(
        599_550.53 - 500_000, abs=0.01
    )  # The 6% payment.


def test_ramps_interpolate_and_psa_follows_loan_age():
    _, ramped = run(3, rate=0, delinquency_pct={"ramp": {1: 0, 5: 8}})
    assert ramped.distressed_balance[2] == round(POOL * 4 * 357 / 360)
    assert run(1, age=9, cpr="200 PSA")[1].prepaid_principal[0] == run(1, cpr=4)[1].prepaid_principal[0]


@settings(max_examples=40)
@given(
    cpr=st.floats(0, 100),
    cdr=st.floats(0, 100),
    lag=st.integers(0, 30) | st.just({"lognormal": {"mean_months": 6, "sd_months": 4}}),
    convention=st.sampled_from(["memorandum", "standard"]),
    advanced=st.booleans(),
)
def test_every_cent_leaves_the_pool_once(cpr, cdr, lag, convention, advanced):
    _, flows = run(110, age=300, cpr=cpr, cdr=cdr, lag_months=lag, convention=convention, advanced=advanced)
    assert (
        flows.scheduled_principal + flows.prepaid_principal + flows.credit_event_balance
    ).sum() == POOL * 100
    assert min(column.min() for column in flows) >= 0
    assert flows.distressed_balance[-1] == 0
