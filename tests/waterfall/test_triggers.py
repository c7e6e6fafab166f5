"""Worked cases on the small deal. Flows are in dollars and the ledger in cents, written as 1_234_56."""

import numpy as np
import pytest

from surveil.terms.deal.rules import TEST_NAMES
from surveil.waterfall.contract import DELINQUENCY
from surveil.waterfall.ledger import STATUSES
from tests.builders import SUBORDINATE, layer, pay, small_deal

# With no principal paid, the limit is 50% x 4% x 1,000,000 = 20,000.
WITH_DELINQUENCY = small_deal(tests={"delinquency": {"factor_pct": 50}})
WITH_A1 = small_deal(
    classes=(layer("A-H", 0, 950_000), layer("A-1", 9_500, 500, 0.8, senior=True), *SUBORDINATE),
    tests={"a1_loss": {"limit_pct": 0.1}},
    principal={"a1": {"steps": [{"payments": 4, "each_pct": 10}], "additional_from_payment": 7}},
)
UNKNOWN = -1


def statuses(ledger, test):
    return [STATUSES[status] for status in ledger.test_status[:, TEST_NAMES.index(test)]]


def with_minimum(minimum_pct, **terms):
    return small_deal(tests={"credit_enhancement": {"minimum_pct": minimum_pct}}, **terms)


def a1_principal(ledger):
    return (ledger.principal[:, 1].sum(axis=1) / 100).tolist()


def test_delinquency_averages_the_dates_so_far_and_then_six():
    ledger = pay(WITH_DELINQUENCY, 8, distressed_balance=[6_000, 120_000])
    means = [6_000, 126_000 / 2, 126_000 / 3, 126_000 / 4, 126_000 / 5, 126_000 / 6, 120_000 / 6, 0]
    assert (ledger.amounts["mean_distressed_balance"] / 100).tolist() == means
    assert statuses(ledger, "delinquency") == ["pass", *["breached"] * 6, "pass"]


@pytest.mark.parametrize(
    ("distressed", "status", "shared"), [(19_999.99, "pass", 400), (20_000, "breached", 0)]
)
def test_delinquency_must_be_strictly_below_its_limit(distressed, status, shared):
    ledger = pay(WITH_DELINQUENCY, distressed_balance=[distressed], prepaid_principal=[10_000])
    assert statuses(ledger, "delinquency") == [status]
    assert ledger.amounts["subordinate_reduction_amount"] == shared * 100
    assert ledger.amounts["principal_diverted"] == (400 - shared) * 100


def test_the_delinquency_limit_is_less_this_dates_loss_before_recoveries():
    ledger = pay(
        WITH_DELINQUENCY,
        distressed_balance=[19_000],
        credit_event_balance=[8_000],
        losses=[2_000],
        recoveries=[1_500],
    )
    assert ledger.test_threshold[0, DELINQUENCY] == 0.5 * (40_000 - 2_000) / 1_000_000
    assert ledger.test_value[0, DELINQUENCY] == 19_000 / 1_000_000
    assert statuses(ledger, "delinquency") == ["breached"]


def test_an_unknown_distressed_balance_needs_data_until_it_leaves_the_window():
    ledger = pay(WITH_DELINQUENCY, 8, distressed_balance=[0, UNKNOWN], prepaid_principal=[0, 10_000])
    assert statuses(ledger, "delinquency") == ["pass", *["needs data"] * 6, "pass"]
    assert np.isnan(ledger.test_value[1:7, DELINQUENCY]).all()
    assert ledger.amounts["subordinate_reduction_amount"][1] == 400_00


def test_known_months_alone_can_breach_the_delinquency_test():
    ledger = pay(WITH_DELINQUENCY, distressed_balance=[UNKNOWN, 40_000])
    assert statuses(ledger, "delinquency") == ["needs data", "breached"]


def test_a_delinquency_test_that_is_forced_or_absent_needs_no_data():
    force = [{"test": "delinquency", "result": "pass"}]
    assert statuses(pay(WITH_DELINQUENCY, force=force, distressed_balance=[UNKNOWN]), "delinquency") == [
        "pass"
    ]
    assert statuses(pay(small_deal(), distressed_balance=[UNKNOWN]), "delinquency") == ["pass"]


def test_closing_exactly_on_the_threshold_passes():
    assert 1 - 0.9475 < 0.0525
    deal = with_minimum(5.25, classes=(layer("A-H", 0, 9_475e6), layer("M-1", 500e6, 25e6, 1)))
    ledger = pay(deal, prepaid_principal=[123_456_789.01] * 40)
    assert statuses(ledger, "credit_enhancement") == ["pass"] * 40


@pytest.mark.parametrize(("loss", "status"), [(0.04, "pass"), (0.05, "breached")])
def test_enhancement_is_compared_after_rounding_and_a_date_after_the_loss(loss, status):
    # The Senior Percentage becomes 96.000004, which rounds down, or 96.000005, which rounds up.
    ledger = pay(with_minimum(4), 2, losses=[loss])
    assert statuses(ledger, "credit_enhancement") == ["pass", status]


def test_a_test_is_not_yet_met_until_it_passes_and_only_then_can_be_breached():
    ledger = pay(with_minimum(5), prepaid_principal=[100_000, 100_000, 0, 1_000, 0], losses=[0, 0, 10])
    # 40,000 over 1,000,000, 900,000 and 800,000; then 39,990 over 800,000 and 799,000.
    assert ledger.test_value[:, 0].tolist() == [0.04, 0.0444444, 0.05, 0.0499875, 0.0500501]
    assert statuses(ledger, "credit_enhancement") == [
        "not yet met",
        "not yet met",
        "pass",
        "breached",
        "pass",
    ]
    assert not ledger.subordinate_reduction.any()


def test_the_loss_limit_steps_up_and_counts_this_dates_net_loss():
    deal = small_deal(tests={"cumulative_loss": {"limits_pct": [0.1, 0.2]}})
    losses, recoveries = np.zeros((2, 40))
    losses[[0, 10, 29]], recoveries[34] = (1_000, 1, 1_000), 1
    ledger = pay(deal, losses=losses, recoveries=recoveries)
    # 1,000 is on the first limit and 1,001 over it; 2,001 is over the last, until 1 comes back.
    expected = ["pass"] * 10 + ["breached"] * 2 + ["pass"] * 17 + ["breached"] * 5 + ["pass"] * 6
    assert statuses(ledger, "cumulative_loss") == expected


def test_older_deals_test_credit_events_and_not_losses():
    deal = small_deal(tests={"cumulative_loss": {"measure": "credit_events", "limits_pct": [0.25]}})
    ledger = pay(deal, credit_event_balance=[2_500, 1, 0], reversed_credit_events=[0, 0, 1])
    assert statuses(ledger, "cumulative_loss") == ["pass", "breached", "pass"]


def test_a1_follows_its_schedule_then_takes_senior_stated_principal_then_is_repaid():
    ledger = pay(WITH_A1, prepaid_principal=[2_000] * 4 + [1_000, 0, 0], credit_event_balance=[0] * 5 + [700])
    assert a1_principal(ledger) == [1_000] * 4 + [0.96 * 1_000, 0, 10_000 - 4_000 - 960]
    assert ledger.amounts["notional_increase"].tolist() == [0] * 6 + [5_040_00]


def test_a_missed_a1_amount_is_not_caught_up():
    ledger = pay(WITH_A1, prepaid_principal=[500, 0, 50_000])
    assert a1_principal(ledger) == [0.96 * 500, 0, 1_000]


def test_the_a1_schedule_ignores_the_other_tests():
    deal = WITH_A1.replace(tests={"credit_enhancement": {"minimum_pct": 9}})
    assert a1_principal(pay(deal, prepaid_principal=[500, 50_000])) == [500, 1_000]


def test_the_a1_test_fails_for_good():
    ledger = pay(WITH_A1, prepaid_principal=[2_000] * 8, losses=[1_000, 1], recoveries=[0, 0, 1_001])
    assert statuses(ledger, "a1_loss") == ["pass"] + ["breached"] * 7
    assert a1_principal(ledger) == [1_000] + [0] * 7
    assert ledger.amounts["a1_principal_withheld"][:4].tolist() == [0, 1_000_00, 1_000_00, 1_000_00]


def test_a_forced_failure_locks_principal_out_for_its_payments_only():
    force = [{"test": "delinquency", "first_payment": 2, "last_payment": 2}]
    ledger = pay(WITH_DELINQUENCY, force=force, prepaid_principal=[100_000, 100_000, 8_000])
    assert statuses(ledger, "delinquency") == ["pass", "breached", "pass"]
    assert ledger.amounts["subordinate_reduction_amount"].tolist() == [4_000_00, 0, 8_000_00 * 36 / 800]


def test_forcing_a_test_that_the_deal_lacks_changes_nothing():
    ledger = pay(small_deal(), force=[{"test": "cumulative_loss"}], prepaid_principal=[100_000])
    assert ledger.amounts["subordinate_reduction_amount"] == 4_000_00


def test_a_forced_pass_suspends_an_a1_failure_but_does_not_erase_it():
    force = [
        {"test": "a1_loss", "first_payment": 1, "last_payment": 1},
        {"test": "a1_loss", "result": "pass", "first_payment": 3, "last_payment": 3},
    ]
    ledger = pay(WITH_A1, force=force, prepaid_principal=[2_000] * 4)
    assert statuses(ledger, "a1_loss") == ["breached", "breached", "pass", "breached"]
    assert a1_principal(ledger) == [0, 0, 1_000, 0]


def test_ssra_releases_sold_classes_above_their_share_of_the_current_pool_despite_a_lock_out():
    deal = small_deal(tests={"credit_enhancement": {"minimum_pct": 50}, "ssra": {"threshold_pct": 5}})
    ledger = pay(deal, prepaid_principal=[400_000, 100_000, 400_000], to="maturity")
    assert statuses(ledger, "ssra") == ["idle", "releasing", "releasing"]
    # M-1 and M-2 are 30,000 / 600,000 = 5%, then 30,000 / 500,000 = 6%, then 25,000 / 100,000 = 25%.
    assert ledger.amounts["supplemental_reduction_amount"].tolist() == [0, 5_000_00, 20_000_00]
    assert ledger.supplemental_reduction[2].tolist() == [
        [0, 0],
        [14_250_00, 750_00],
        [4_750_00, 250_00],
        [0, 0],
        [0, 0],
    ]
    assert ledger.principal[:, 0, 1].tolist() == [400_000_00, 95_000_00, 380_000_00]


def test_ssra_is_measured_after_the_a1_additional_reduction_and_pays_a1_last():
    deal = WITH_A1.replace(tests={"ssra": {"threshold_pct": 0.5}})
    assert pay(deal).supplemental_reduction[0].sum(axis=1).tolist() == [
        0,
        5_000_00,
        20_000_00,
        10_000_00,
        0,
        0,
    ]
    deal = deal.replace(principal={"a1": {"steps": [], "additional_from_payment": 1}})
    assert pay(deal).supplemental_reduction[0].sum(axis=1).tolist() == [
        0,
        10_000_00,
        20_000_00,
        5_000_00,
        0,
        0,
    ]


def test_nothing_is_offered_once_the_deal_is_called():
    deal = small_deal(tests={"ssra": {"threshold_pct": 5}}, calls={"clean_up_pct": 10})
    ledger = pay(deal, prepaid_principal=[900_000])
    assert (statuses(ledger, "ssra"), ledger.test_value[0, TEST_NAMES.index("ssra")]) == (["idle"], 0)
