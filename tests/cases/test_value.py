"""`value` counts days as the market does, and does not hide a call."""

from datetime import date
from functools import partial

import pandas as pd
import pytest
import QuantLib as ql

from surveil import api

TO_CALL = ["clean_price", "dm_bp", "yield_pct", "wal_years", "writedown_pct", "spread_duration"]


def test_accrued_interest_on_the_31st_is_six_days_on_the_bond_basis(case):
    case("accrued-30-360-on-31st")
    api.load("deal.yaml")
    api.replay("premium-1", cpr=10)
    accrued = [api.value(settle=f"2026-08-{day}")["accrued"].item() for day in (30, 31)]
    assert accrued == pytest.approx([0.125, 0.150])


@pytest.mark.parametrize("settle", ["2026-02-28", "2026-03-01", "2026-08-31", "2026-09-01", "2027-01-31"])
def test_a_30_360_class_agrees_with_quantlib_at_the_ends_of_months(case, settle):
    case("accrued-30-360-on-31st")
    api.load("deal.yaml")
    api.replay("premium-1", cpr=10)
    rows = api.ledger(tranche="M-1").query("opening > 0")
    days = [ql.DateParser.parseISO(str(day)[:10]) for day in (date(2026, 2, 17), *rows["date"])]
    thirty, day = ql.Thirty360(ql.Thirty360.BondBasis), ql.DateParser.parseISO(settle)
    coupons = ql.FixedRateLeg(ql.Schedule(days), thirty, rows["opening"].tolist(), [0.09])
    bond = ql.Bond(0, ql.NullCalendar(), days[0], coupons)
    clean = ql.BondPrice(101, ql.BondPrice.Clean)
    expected = bond.bondYield(clean, thirty, ql.Compounded, ql.Semiannual, day, 1e-12)
    found = api.value(price=101, settle=settle).iloc[0]
    assert found["accrued"] == pytest.approx(bond.accruedAmount(day), abs=1e-12)
    # The ledger's interest is in whole cents.
    assert found["yield_pct"] == pytest.approx(100 * expected, abs=1e-5)


@pytest.mark.parametrize("quote", [{"price": 103}, {"dm_bp": 90}, {"yield_pct": 6}])
@pytest.mark.parametrize(
    ("deal", "scenario"),
    [
        ("2026-dna1", {"cpr": 6}),
        # M-2 is being written down on the day of the call.
        ("2026-dna1", {"cpr": 6, "cdr": 1.4, "severity": 40}),
        # The clean-up call comes first.
        ("2019-dna1", {"cpr": 30, "to": "maturity", "fail": "delinquency"}),
    ],
)
def test_the_figures_to_a_call_are_those_of_a_run_that_exercises_it(loaded, deal, scenario, quote):
    api.replay(deal, **scenario)
    found = api.value(**quote).set_index("tranche")
    api.replay(deal, **scenario | {"to": "call"})
    exercised = api.value(**quote).set_index("tranche")
    last = api.ledger().query("closing == 0 and opening > 0 and tranche == 'A-H'")["date"].item()

    cut_short = found["call_date"].notna()
    assert set(found.loc[cut_short, "call_date"]) == {last}
    assert exercised["call_date"].isna().all()
    to_call = found.loc[cut_short, [f"call_{name}" for name in TO_CALL]].set_axis(TO_CALL, axis=1)
    pd.testing.assert_frame_equal(to_call, exercised.loc[cut_short, TO_CALL])
    pd.testing.assert_frame_equal(found.loc[~cut_short, TO_CALL], exercised.loc[~cut_short, TO_CALL])


def test_a_call_that_is_already_open_falls_on_the_next_payment(loaded, surveil):
    api.replay("2026-dna1", cpr=3)
    found = api.value(tranche="M-2", price=102, settle="2032-03-25").iloc[0]
    assert found["call_date"] == pd.Timestamp("2032-04-26")
    # 102 buys par and 32 days' coupon, and the margin is that return less the index.
    coupon = api.ledger(tranche="M-2")["coupon_pct"].iloc[0]
    simple_yield = ((100 + coupon * 32 / 360) / 102 - 1) * 360 / 32
    assert found["call_dm_bp"] == pytest.approx(1e4 * simple_yield - 100 * (coupon - 1.3), abs=0.01)
    shown = " ".join(surveil("value --tranche M-2 --price 102 --settle 2032-03-25").out.split())
    assert "If the deal is called:" in shown
    assert "may call STACR-2026-DNA1 at par on 2032-04-26 (the time call)" in shown


def test_watch_gives_a_holdings_yield_to_the_call_too(loaded):
    held = pd.DataFrame({"deal": "2026-dna1", "class": ["A-1", "M-2"], "face": 1e6, "price": 103})
    watched = partial(api.watch, holdings=held, scenario={"cpr": 4}, as_of="closing")
    found, exercised = (watched(to=to).set_index("tranche") for to in ("clean-up", "call"))
    assert found.loc["M-2", "call_date"] == pd.Timestamp("2031-02-25")
    assert found.loc["M-2", "call_yield_pct"] == pytest.approx(exercised.loc["M-2", "yield_pct"])
    assert found.loc["M-2", "call_yield_pct"] < found.loc["M-2", "yield_pct"]
    assert pd.isna(found.loc["A-1", "call_date"])
