"""`quote`'s figures, against worked sums, QuantLib, and the commands that share its footing."""

import numpy as np
import pandas as pd
import pytest
import QuantLib as ql

from surveil import api
from tests.builders import small_deal
from tests.shipped import deal_file

SHARED = ["dm_bp", "yield_pct", "wal_years", "writedown_pct", "spread_duration", "rate_duration", "accrued"]
CURVE = pd.Series([3.0, 6.0, 2.0], pd.to_datetime(["2026-01-01", "2031-06-01", "2033-01-01"]))


def test_a_worked_sum_on_a_dated_curve_through_the_floor_from_mid_period():
    api.load(small_deal(maturity_payment=3).document())
    curve = pd.Series([4.0, -4.0, 2.0], pd.to_datetime(["2025-03-01", "2025-04-01", "2025-05-01"]))
    terms = {"tranche": "M-2", "cpr": 0, "index": curve, "settle": "2025-04-10", "to": "maturity"}
    # The periods have 30, 32 and 29 days. At a margin of 3, the coupons are 7, nothing and 5.
    first = 1 + 0.06 * 15 / 360
    last = first * (1 - 0.02 * 32 / 360) * (1 + 0.04 * 29 / 360)
    accrued = 7 * 15 / 360
    clean = (7 * 30 / 360) / first + (100 + 5 * 29 / 360) / last - accrued
    row = api.quote("small", dm_bp=200, **terms).iloc[0]
    # Interest on $9,500 is rounded to cents.
    assert row["price"] == pytest.approx(clean, abs=1.1e-4)
    assert row[["accrued", "wal_years", "coupon_pct", "factor"]].tolist() == pytest.approx(
        [accrued, 75 / 360, 7, 1]
    )
    assert row["first_principal_date"] == row["last_principal_date"] == pd.Timestamp("2025-06-25")
    assert api.quote("small", price=clean, **terms)["dm_bp"].item() == pytest.approx(200, abs=0.06)


def redemptions(name, settle, first_call):
    """Yield each way for a class of the latest run to end, as its call date or NaT, and its cash per 100."""
    pool = api.payments().set_index("payment")
    rows = api.ledger(tranche=name).query("date > @settle").set_index("payment")
    rows = rows.assign(index=pool["index_pct"] / 100, cash=rows["interest"] + rows["principal"])
    scale, is_small = 100 / rows["opening"].iloc[0], pool["pool_closing"] <= pool["pool_opening"].iloc[0] / 10
    yield pd.NaT, rows.assign(cash=rows["cash"] * scale)
    for payment in rows.query("closing > 0").index:
        if payment >= first_call or is_small[payment]:
            called = rows.loc[:payment].copy()
            called.loc[payment, "cash"] += called.loc[payment, "closing"]
            yield called.loc[payment, "date"], called.assign(cash=called["cash"] * scale)


def ql_day(day):
    return ql.DateParser.parseISO(str(day)[:10])


def ql_yield(rows, dirty, settle):
    leg = [ql.SimpleCashFlow(cash, ql_day(day)) for day, cash in zip(rows["date"], rows["cash"], strict=True)]
    basis = ql.Thirty360(ql.Thirty360.BondBasis), ql.Compounded, ql.Semiannual
    return 100 * ql.CashFlows.yieldRate(leg, dirty, *basis, False, ql_day(settle), ql_day(settle), 1e-12)


def dirty_at_margin(rows, margin, settle):
    days = np.diff(rows["date"].to_numpy(), prepend=np.datetime64(settle)) / np.timedelta64(1, "D")
    return (rows["cash"] / (1 + (rows["index"] + margin) * days / 360).cumprod()).sum()


@pytest.mark.parametrize(
    ("speeds", "price", "is_between"),
    [
        ({"cpr": 4}, 103, False),
        ({"cpr": 4}, 96, False),
        # The index jumps after the first call date and then falls, so a later call is the worst.
        ({"cpr": 4}, 100.5, True),
        ({"cpr": 6, "cdr": 1, "severity": 25}, 90, False),
    ],
)
def test_worst_is_quantlibs_lowest_yield_over_every_call_date(loaded, speeds, price, is_between):
    settle = "2026-06-10"
    api.replay("2026-dna1", to="maturity", index=CURVE, **speeds)
    terms = {"tranche": "M-2B", "settle": settle, "as_of": "closing", "index": CURVE, **speeds}
    found = api.quote("2026-dna1", price=price, **terms).set_index("to")
    # Fifteen days have accrued since 26 May, at 3 plus a margin of 1.3.
    dirty = price + 4.3 * 15 / 360
    days, yields = zip(
        *((day, ql_yield(rows, dirty, settle)) for day, rows in redemptions("M-2B", settle, 60)), strict=True
    )
    assert found["yield_pct"].tolist() == pytest.approx([yields[1], yields[0], min(yields)], abs=1e-6)
    assert str(found.loc["worst", "call_date"]) == str(days[np.argmin(yields)])
    assert (min(yields) < min(yields[:2]) - 1e-3) == is_between


def test_worst_at_a_margin_is_the_lowest_price_over_every_call_date(loaded):
    # The class earns less than the margin quoted until its floor binds, and more from then on.
    index = pd.Series([3.0, -3.0], pd.to_datetime(["2026-01-01", "2033-01-01"]))
    api.replay("2026-dna1", to="maturity", cpr=3, index=index)
    terms = {"tranche": "M-2B", "settle": "2026-06-10", "as_of": "closing", "cpr": 3, "index": index}
    found = api.quote("2026-dna1", dm_bp=200, **terms)
    prices = [dirty_at_margin(rows, 0.02, "2026-06-10") for _, rows in redemptions("M-2B", "2026-06-10", 60)]
    assert found["dirty_price"].tolist() == pytest.approx([prices[1], prices[0], min(prices)], abs=1e-9)
    assert min(prices) < min(prices[:2]) - 0.1


@pytest.mark.parametrize(
    ("deal", "settle"),
    [
        ("STACR-2026-DNA1", "2026-08-31"),
        ("STACR-2014-DN2", "2015-01-07"),
        ("CAS-2020-R01", "2020-06-10"),
        ("REINSURANCE-TEMPLATE", "2027-03-31"),
    ],
)
def test_each_basis_gives_the_figures_of_a_replay_that_ends_so(deal, settle):
    api.load(deal_file(deal))
    bases = ["call", "clean-up", "maturity"]
    found = api.quote(deal, price="99-08", scenario="crisis", settle=settle, as_of="closing", to=bases)
    for to in bases:
        api.replay(deal, scenario="crisis", to=to)
        expected = api.value(price=99.25, settle=settle)[["tranche", *SHARED, "last_principal"]]
        pd.testing.assert_frame_equal(
            found.query("to == @to")[list(expected)].reset_index(drop=True), expected
        )


def test_lives_are_the_grids_on_the_same_conventions(loaded):
    speeds = {"cpr": [5, 25], "cdr": [0, 0.5], "to": "call", "as_of": "closing"}
    lives = api.grid("2026-dna1", business_days=True, delinquency_test=True, **speeds)
    found = api.quote("2026-dna1", **speeds)
    pd.testing.assert_frame_equal(
        *(each[["tranche", "cpr", "cdr", "wal_years"]] for each in (found, lives)), check_dtype=False
    )


def test_a_deal_past_its_call_date_is_called_on_the_payment_after_settlement(loaded):
    row = api.quote("2026-dna1", tranche="M-2", cpr=3, settle="2031-06-11", to="call").iloc[0]
    assert (row["call_date"], row["wal_years"]) == (pd.Timestamp("2031-06-25"), pytest.approx(14 / 360))


def test_a_premium_paid_on_the_1st_can_be_quoted_on_the_31st():
    # On 30/360 the whole period has accrued by then, and no time is left until the payment.
    api.load(deal_file("CIRT-2024-L2"))
    terms = {"cpr": 1, "as_of": "closing"}
    eve, day = (api.quote("2024-l2", settle=each, price=99, **terms) for each in ("2026-08-31", "2026-09-01"))
    assert eve["accrued"].tolist() == pytest.approx(eve["coupon_pct"] / 12)
    # The month's principal is paid at once, and is under a thousandth of the balance.
    assert eve["dm_bp"].tolist() == pytest.approx(day["dm_bp"].tolist(), abs=0.1)

    # Once the deal is callable, a discount is an outright gain if it is called, and a premium an outright loss.
    found = api.quote("2024-l2", settle="2032-08-31", price=[99, 101], to="worst", **terms)
    assert found["yield_pct"].isna().tolist() == [False, True]
    assert (found["call_date"] == "2032-09-01").tolist() == [False, True]


def test_a_class_that_pays_nothing_has_no_yield_on_any_basis(loaded):
    found = api.quote("2026-dna1", tranche="M-2", cdr=100, severity=100, index=-5, as_of="closing")
    assert found["yield_pct"].isna().all() and (found["writedown_pct"] == 100).all()
    assert any("pays too little" in note for note in found.attrs["notes"])


@pytest.mark.parametrize(
    ("target", "column"), [({"target_dm_bp": 0}, "dm_bp"), ({"target_yield_pct": 2}, "yield_pct")]
)
def test_the_cdr_for_a_target_gives_it_back_and_no_lower_one_does(loaded, target, column):
    terms = {"tranche": "M-2", "price": 98, "cpr": 5, "as_of": "closing"}
    (goal,) = target.values()
    for row in api.quote("2026-dna1", to=["call", "worst"], **terms, **target).itertuples():
        assert row.solution == "found"
        api.replay("2026-dna1", cpr=5, cdr=row.cdr, to="call" if row.to == "call" else "maturity")
        assert api.value(tranche="M-2", price=98)[column].item() == pytest.approx(goal, abs=0.01)
        lower = api.quote("2026-dna1", cdr=np.linspace(0, row.cdr, 12)[:-1], to=row.to, **terms)
        assert (lower[column] > goal).all()


@pytest.mark.slow
def test_a_target_that_no_cdr_gives_is_said_to_be_so(loaded):
    terms = {"tranche": "A-1", "as_of": "closing", "to": "maturity", "target_dm_bp": 0}
    never = api.quote("2026-dna1", price=[99, 150], severity=0, **terms)
    assert never["solution"].tolist() == ["always above", "always below"]
    assert never[["cdr", "dm_bp"]].isna().all(axis=None)

    jump = api.quote("2026-dna1", price=98, cpr=15, **terms).iloc[0]
    del terms["target_dm_bp"]
    before, after = api.quote("2026-dna1", price=98, cpr=15, cdr=[jump["cdr"] - 1e-7, jump["cdr"]], **terms)[
        "dm_bp"
    ]
    assert jump["solution"] == "jumps past" and before > 0 > after == jump["dm_bp"] and before - after > 1
