"""Principal, interest and calls. Ledgers are in cents, written as 1_234_56."""

import numpy as np
import pandas as pd
import pytest

from surveil.terms.deal.schedule import schedule_of
from surveil.waterfall.money import NOTE, RETAINED
from tests.builders import layer, pay, small_deal

CALLABLE = small_deal(maturity_payment=6, calls={"from_payment": 3, "clean_up_pct": 10})
LOCKED = {"credit_enhancement": {"minimum_pct": 50}}


def test_principal_is_pro_rata_between_senior_and_subordinate_and_sequential_below():
    ledger = pay(small_deal(), scheduled_principal=[100_000], prepaid_principal=[500_000])
    expected = [[0, 576_000_00], [19_000_00, 1_000_00], [3_800_00, 200_00], [0, 0], [0, 0]]
    assert ledger.principal[0].tolist() == expected


@pytest.mark.parametrize(
    ("locked_out", "prepaid", "shared"),
    [("all", 9_000, 0), ("unscheduled", 9_000, 1_000), ("unscheduled", -400, 600)],
)
def test_the_old_regime_shares_scheduled_principal_through_a_lock_out(locked_out, prepaid, shared):
    deal = small_deal(tests=LOCKED, principal={"locked_out": locked_out})
    amounts = pay(deal, scheduled_principal=[1_000], prepaid_principal=[prepaid]).amounts[0]
    assert amounts["subordinate_reduction_amount"] == 4 * shared
    assert amounts["senior_reduction_amount"] == 100 * (1_000 + prepaid) - 4 * shared
    assert amounts["principal_diverted"] == 4 * (1_000 + prepaid - shared)


def test_senior_principal_reaches_the_subordinate_classes_once_the_top_is_repaid():
    ledger = pay(small_deal(tests=LOCKED), prepaid_principal=[985_000])
    assert ledger.senior_reduction[0].sum(axis=1).tolist() == [960_000_00, 20_000_00, 5_000_00, 0, 0]


@pytest.mark.parametrize(("rounded", "senior"), [(True, 200_000_010_00), (False, 200_000_000_00)])
def test_rounding_the_senior_percentage_is_a_deal_term(rounded, senior):
    # Two thirds, or 66.66667%, of 300 million.
    classes = (layer("A-H", 0, 2e9), layer("B-H", 0, 1e9))
    ledger = pay(small_deal(classes=classes, rounding={"principal_split": rounded}), prepaid_principal=[3e8])
    assert ledger.amounts["senior_reduction_amount"] == senior


def test_the_floor_is_on_the_coupon_and_not_on_the_index():
    ledger = pay(small_deal(), index_pct=-2)
    assert ledger.coupon[0, 1:3].tolist() == [0, 0.01]
    assert ledger.interest[0, 1:3, NOTE].tolist() == [0, round(9_500_00 * 0.01 * 30 / 360)]


def test_the_index_and_interest_round_halves_up():
    assert pay(small_deal(), index_pct=1.000005).coupon[0, 1] == 0.0200001
    deal = small_deal(classes=(layer("A-H", 0, 1_000), layer("M-1", 101, 0, 1)))
    assert pay(deal).interest[0, 1, NOTE] == 51  # 101 x 6% x 30 / 360 = 0.505


def test_interest_accrues_on_opening_balances_between_business_days():
    # 25 May 2025 is a Sunday and the 26th is Memorial Day.
    ledger = pay(small_deal(), 3, business_days=True, prepaid_principal=[0, 250_000])
    days = np.array([30, 32, 29])
    assert (
        ledger.interest[:, 1, NOTE].tolist()
        == np.round([19_000_00, 19_000_00, 9_500_00] * days / 6000).tolist()
    )
    assert not ledger.interest[:, :, RETAINED].any()


def test_the_libor_fallback_starts_with_the_first_rate_fixed_after_its_date():
    def spreads(from_date):
        index = {"name": "LIBOR", "fallback": {"from_date": from_date, "spread_pct": 0.11448}}
        deal = small_deal(closing_date="2023-05-25", first_payment_date="2023-06-25", index=index)
        return schedule_of(deal).index_spread[:4].tolist()

    # The third period starts on Tuesday 25 July, and its rate is fixed on Friday the 21st.
    assert spreads("2023-07-01") == spreads("2023-07-21") == pytest.approx([0, 0, 0.0011448, 0.0011448])
    assert spreads("2023-07-22") == pytest.approx([0, 0, 0, 0.0011448])


@pytest.mark.parametrize(
    ("to", "prepaid", "payments"),
    [
        ("call", [0], 3),
        ("call", [0, 900_000], 2),
        ("clean-up", [0], 6),
        ("clean-up", [899_999.99, 0, 0, 0.01], 4),
        ("maturity", [950_000], 6),
        ("maturity", [950_000, 50_000], 2),
    ],
)
def test_where_a_deal_ends(to, prepaid, payments):
    ledger = pay(CALLABLE, 9, to=to, prepaid_principal=prepaid)
    assert ledger.closing.any(axis=(1, 2)).tolist() == [True] * (payments - 1) + [False]


@pytest.mark.parametrize(("to", "prepaid"), [("call", 0), ("clean-up", 900_000), ("maturity", 0)])
def test_the_last_date_takes_its_loss_and_pays_interest_before_redeeming_at_par(to, prepaid):
    deal = CALLABLE.replace(
        maturity_payment=1 if to == "maturity" else 6, calls={"from_payment": 1, "clean_up_pct": 10}
    )
    ledger = pay(deal, 2, to=to, prepaid_principal=[prepaid], credit_event_balance=[20_000], losses=[12_000])
    assert ledger.interest[:, :, NOTE].tolist() == [[0, 95_00, 63_33, 0, 0]]
    assert ledger.redemption[0].tolist() == [
        [0, 960_000_00],
        [19_000_00, 1_000_00],
        [7_600_00, 400_00],
        [0, 0],
        [0, 0],
    ]
    assert (ledger.principal == ledger.redemption).all()


def test_the_projection_goes_on_after_the_sold_classes_are_retired():
    ledger = pay(small_deal(), 5, prepaid_principal=[750_000], losses=[0, 0, 0, 0, 100])
    assert not ledger.closing[:, :, NOTE].any()
    assert ledger.writedown[4, -1, RETAINED] == 100_00


@pytest.mark.parametrize("group", ["1", "2"])
@pytest.mark.parametrize(("name", "previous"), [("2015-C02", "2019-10-25"), ("2015-C03", "2019-07-25")])
def test_cas_payment_statements(data, name, previous, group):
    """The statements give no pool flows, so those come from their totals, at the first tier's 10%."""
    statement = pd.read_csv(data / "history" / "cas_payment_statements.csv").query("deal == @name")
    printed = statement.set_index("class").loc[[group + part for part in ("A-H", "M-2", "M-2H", "B-H")]]
    top, sold, twin, bottom = printed.begin_balance
    deal = small_deal(
        closing_date=previous,
        first_payment_date=printed.payment_date.iloc[0][:8] + "25",
        classes=(layer("A-H", 0, top), layer("M-2", sold, twin, 0), layer("B-H", 0, bottom)),
        losses={"rule": "fixed_severity", "tiers": [{"from_pct": 0, "severity_pct": 10}]},
        rounding={"principal_split": False},
    )
    loss = printed.write_down.sum()
    ledger = pay(
        deal,
        business_days=True,
        index_pct=printed.coupon_pct.max(),
        credit_event_balance=[10 * loss],
        prepaid_principal=[printed.principal.sum() - 9 * loss],
    )
    computed = np.stack([ledger.interest, ledger.principal, ledger.writedown, ledger.closing], axis=-1)
    expected = printed[["interest", "principal", "write_down", "end_balance"]].to_numpy()
    assert computed[0, [0, 1, 1, 2], [RETAINED, NOTE, RETAINED, RETAINED]] / 100 == pytest.approx(
        expected, abs=0.05
    )
