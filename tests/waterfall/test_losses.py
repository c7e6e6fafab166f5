"""Worked cases on the small deal. Lists of classes run A-H, M-1, M-2, B-1H, B-2H, in dollars.

With the index at 5%, the first period's 30 days accrue 100 on M-1, 66.66 on M-2 and a deemed 55 on B-1H,
twins included.
"""

import pytest

from tests.builders import layer, pay, small_deal

DEAL = small_deal()
TIERS = [{"from_pct": start, "severity_pct": severity} for start, severity in ((0, 15), (1, 25), (2, 40))]
FIXED = small_deal(losses={"rule": "fixed_severity", "tiers": TIERS})


def by_layer(entries):
    return (entries.sum(axis=-1) / 100).tolist()


def amount(ledger, name):
    return (ledger.amounts[name] / 100).tolist()


def test_a_loss_runs_up_the_stack_and_the_rest_of_the_balance_repays_the_top():
    ledger = pay(DEAL, credit_event_balance=[50_000], losses=[12_000])
    assert by_layer(ledger.writedown[0]) == [0, 0, 2_000, 6_000, 4_000]
    assert ledger.writedown[0, 2].tolist() == [1_900_00, 100_00]
    assert by_layer(ledger.principal[0]) == [50_000 - 12_000, 0, 0, 0, 0]


def test_a1_is_written_down_before_the_top_class():
    classes = (layer("A-H", 0, 900), layer("A-1", 60, 0, 1, senior=True), layer("B-H", 0, 40))
    ledger = pay(small_deal(classes=classes), credit_event_balance=[200, 200], losses=[70, 70])
    assert by_layer(ledger.writedown) == [[0, 30, 40], [40, 30, 0]]


def test_a_loss_above_the_credit_event_balance_grows_the_top_class():
    ledger = pay(DEAL, credit_event_balance=[1_000], losses=[1_300])
    assert amount(ledger, "recovery_principal") == [0]
    assert by_layer(ledger.closing[0]) == [960_300, 20_000, 10_000, 6_000, 2_700]


def test_write_ups_run_down_the_stack_and_the_excess_shields_the_next_loss():
    ledger = pay(
        DEAL,
        credit_event_balance=[12_000, 0, 0, 2_000],
        losses=[12_000, 500, 0, 2_000],
        recoveries=[0, 3_500, 9_700],
    )
    assert by_layer(ledger.writeup[1:3]) == [[0, 0, 2_000, 1_000, 0], [0, 0, 0, 5_000, 4_000]]
    assert ledger.writeup[1, 2].tolist() == [1_900_00, 100_00]
    assert amount(ledger, "overcollateralization_amount") == [0, 0, 700, 0]
    assert by_layer(ledger.writedown[3]) == [0, 0, 0, 0, 2_000 - 700]
    assert amount(ledger, "recovery_principal") == amount(ledger, "senior_reduction_amount")
    assert amount(ledger, "recovery_principal") == [0, 3_000, 9_700, 0]
    assert amount(ledger, "cumulative_net_loss") == [12_000, 9_000, -700, 1_300]


def test_a_credit_event_at_a_gain_pays_its_balance_and_the_gain_to_the_top():
    ledger = pay(DEAL, credit_event_balance=[5_000], recoveries=[200])
    assert by_layer(ledger.principal[0]) == [5_200, 0, 0, 0, 0]
    assert amount(ledger, "overcollateralization_amount") == [200]


def test_negative_stated_principal_is_added_to_the_top_class():
    ledger = pay(DEAL, scheduled_principal=[300], prepaid_principal=[-1_000])
    assert (amount(ledger, "stated_principal"), amount(ledger, "pool_closing")) == ([0], [1_000_700])
    assert by_layer(ledger.closing[0]) == [960_700, 20_000, 10_000, 6_000, 4_000]


def test_balance_added_in_a_period_can_be_lost_in_it():
    ledger = pay(DEAL, 2, prepaid_principal=[-500], credit_event_balance=[1_000_100], losses=[1_000_100])
    assert by_layer(ledger.closing[0]) == [400, 0, 0, 0, 0]


@pytest.mark.parametrize(
    ("loss", "interest_cut", "writedown"),
    [
        (3_000, [0, 0, 0, 0, 0], [0, 0, 0, 0, 3_000]),
        (4_000 + 30, [0, 0, 0, 30, 0], [0, 0, 0, 0, 4_000]),
        (4_000 + 55 + 6_000 + 20, [0, 0, 20, 55, 0], [0, 0, 0, 6_000, 4_000]),
        (10_055 + 66.66 + 700, [0, 0, 66.66, 55, 0], [0, 0, 700, 6_000, 4_000]),
        (90_000, [0, 100, 66.66, 55, 0], [0, 20_000, 10_000, 6_000, 4_000]),
    ],
)
def test_the_modification_ladder(loss, interest_cut, writedown):
    ledger = pay(DEAL, modification_loss=[loss])
    assert by_layer(ledger.interest_cut[0]) == interest_cut
    assert by_layer(ledger.writedown[0]) == writedown
    # Only principal rungs are a loss for the tests, and the top class grows by them once.
    assert amount(ledger, "cumulative_net_loss") == amount(ledger, "notional_increase") == [sum(writedown)]


def test_a_sold_class_bears_its_share_of_an_interest_cut():
    ledger = pay(DEAL, modification_loss=[10_055 + 20])
    assert ledger.interest[0].tolist() == [[0, 0], [95_00, 0], [63_33 - 19_00, 0], [0, 0], [0, 0]]


def test_both_parts_of_an_exchangeable_lose_interest_before_either_loses_principal():
    classes = (layer("A-H", 0, 976_000), layer("M-2A", 12_000, 0, 1), layer("M-2B", 12_000, 0, 1))
    deal = small_deal(classes=classes, exchangeable=[{"name": "M-2", "classes": ["M-2A", "M-2B"]}])
    ledger = pay(deal, modification_loss=[60 + 60 + 5])
    assert (by_layer(ledger.interest_cut[0]), by_layer(ledger.writedown[0])) == ([0, 60, 60], [0, 0, 5])


def test_the_ladder_sees_balances_after_the_periods_credit_loss():
    ledger = pay(DEAL, credit_event_balance=[9_000], losses=[3_900], modification_loss=[130])
    assert by_layer(ledger.interest_cut[0]) == [0, 0, 0, 30, 0]
    assert by_layer(ledger.writedown[0]) == [0, 0, 0, 0, 4_000]
    assert amount(ledger, "recovery_principal") == [9_000 - 4_000]


def test_the_ladder_sees_balances_after_the_periods_write_up():
    ledger = pay(DEAL, losses=[4_000], recoveries=[0, 100], modification_loss=[0, 130])
    assert by_layer(ledger.interest_cut[1]) == [0, 0, 0, 30, 0]
    assert amount(ledger, "modification_to_principal") == [0, 100]
    assert not ledger.writeup.any()


def test_modification_gains_repay_interest_from_the_top_and_the_rest_goes_to_the_lowest_class():
    ladder = [{"tranche": name, "against": "interest"} for name in ("B-1H", "M-2", "M-1")]
    deal = small_deal(losses={"modification_order": ladder})
    ledger = pay(deal, modification_loss=[55 + 66.66 + 40, -60, -(46.66 + 55 + 7)])
    assert by_layer(ledger.interest_cut) == [
        [0, 40, 66.66, 55, 0],
        [0, -40, -20, 0, 0],
        [0, 0, -46.66, -55, -7],
    ]
    assert ledger.interest[1, 1].tolist() == [95_00 + 38_00, 0]
    assert not ledger.writeup.any()


def test_a_modification_gain_reaches_a_sold_class_once_it_is_the_lowest():
    ledger = pay(DEAL, losses=[10_000], modification_loss=[0, -100])
    assert ledger.interest[1, 2].tolist() == [63_33 + 95_00, 0]


def test_fixed_severity_splits_a_period_across_tiers_and_ignores_actual_losses():
    ledger = pay(FIXED, credit_event_balance=[8_000, 14_000, 1_000], losses=[7_000], modification_loss=[900])
    expected = [8_000 * 0.15, 2_000 * 0.15 + 10_000 * 0.25 + 2_000 * 0.40, 1_000 * 0.40]
    assert amount(ledger, "writedown_amount") == expected
    assert amount(ledger, "recovery_principal") == [6_800, 10_400, 600]


def test_a_reversed_credit_event_is_written_up_at_the_tiers_that_it_leaves():
    ledger = pay(FIXED, credit_event_balance=[11_000, 500], reversed_credit_events=[0, 2_500])
    writeup = 1_000 * 0.25 + 1_000 * 0.15
    assert by_layer(ledger.writeup[1]) == [0, 0, 0, 0, writeup]
    assert amount(ledger, "cumulative_credit_events") == [11_000, 9_000]
    assert amount(ledger, "recovery_principal")[1] == 500 + writeup
