"""Seasoned deals: tenders, calls and states, as `watch`, `tie_out` and projections see them."""

import json

import numpy as np
import pandas as pd
import pytest

from surveil import api
from surveil.api import InputError
from tests.builders import small_deal

HEADER = "month,scheduled_principal,prepaid_principal,credit_event_balance,losses,distressed_balance"
QUIET = [f"2025-{month:02},0,0,0,0,0" for month in range(4, 8)]
"""The small deal's first four payments, with nothing happening."""
LOSS_TEST = {"cumulative_loss": {"limits_pct": [0.1]}}


@pytest.fixture
def load(tmp_path):
    def load_text(*lines, name="months.csv"):
        (tmp_path / name).write_text("\n".join(lines) + "\n")
        return api.load(tmp_path / name, deal="SMALL" if name.endswith("csv") else None)

    return load_text


def load_deal(load, **terms):
    load(json.dumps(small_deal(**terms).document()), name="deal.json")


def load_state(load, **figures):
    state = {"kind": "state", "deal": "SMALL", "month": "2025-05", "pool_balance": 1e6}
    state |= {"factors": {"M-1": 1, "M-2": 1}, "cumulative_net_loss": 0}
    return load(json.dumps(state | figures), name="state.json")


def notes(frame):
    return " ".join(frame.attrs["notes"])


def test_a_tender_by_others_changes_nothing_for_a_holder(load, tmp_path):
    load_deal(load)
    load(HEADER + ",M-2 tendered", QUIET[0] + ",4750")
    (tmp_path / "held.csv").write_text("deal,class,face,price\nSMALL,M-2,1000,90\n")
    held = api.watch(holdings=tmp_path / "held.csv", scenario="crisis").iloc[0]
    assert held[["current_face", "market_value", "writedown_pct", "loss"]].tolist() == [1000, 900, 100, 1000]


def test_a_state_after_a_tender_keeps_the_layer_and_the_factor(load):
    load_deal(load)
    load_state(load, balances={"M-2H": 5_250})
    opening = api.replay("SMALL").set_index("tranche")["opening"]
    assert opening[["A-H", "M-2", "M-2H"]].tolist() == [960_000, 4_750, 5_250]
    load(HEADER + ",M-2 factor", QUIET[2] + ",1")
    assert api.tie_out("SMALL")["status"].tolist() == ["ties"]


@pytest.mark.parametrize(
    ("figures", "message"),
    [
        ({"recent_distressed": [2e6]}, "more than the whole pool"),
        ({"cumulative_net_loss": 2e6}, "more than the pool ever held"),
        ({"balances": {"B-1H": 60_000}}, "above its original 6,000.00"),
        ({"balances": {"M-2H": 11_000}}, "twin holds more"),
    ],
)
def test_an_impossible_state_is_refused(load, figures, message):
    load_deal(load)
    with pytest.raises(InputError, match=message):
        load_state(load, **figures)


def test_months_may_be_loaded_in_any_order(load):
    load_deal(load)
    assert "no pool activity for 2025-04" in notes(load(HEADER, QUIET[1]))
    load(HEADER, QUIET[0])
    assert "starts after payment 2" in notes(api.replay("SMALL"))


@pytest.mark.parametrize("row", ["2025-04,0,0,0,0,2e6", "2025-04,0,0,0,2e6,0"])
def test_a_figure_larger_than_the_pool_is_refused(load, row):
    load_deal(load)
    with pytest.raises(InputError, match="more than the whole pool"):
        load(HEADER, row)


@pytest.mark.parametrize(
    "months", [("month,pool_balance", "2025-04,1e6", "2025-05,1e6"), (HEADER, *QUIET[:2])]
)
@pytest.mark.parametrize("estimate", [False, True])
def test_watch_reads_a_state_and_not_the_months_that_it_overrules(load, months, estimate):
    load_deal(load, tests=LOSS_TEST)
    load(*months)
    assert "`estimate`" not in notes(load_state(load, cumulative_net_loss=3_000))
    row = api.watch("SMALL", scenario=(), estimate=estimate).iloc[0]
    assert (row["status"], row["cumulative_loss_headroom"]) == ("breached", pytest.approx(-0.2))


def test_months_that_arrive_at_a_state_give_its_trend(load):
    load_deal(load, tests=LOSS_TEST)
    load(HEADER, QUIET[0], "2025-05,0,0,500,500,0")
    load_state(load, cumulative_net_loss=500, pool_balance=999_500)
    assert api.watch("SMALL", scenario=())["cumulative_loss_change"][0] == pytest.approx(-0.05)


def test_the_month_after_a_state_is_compared_with_that_state(load):
    load_deal(load, tests=LOSS_TEST)
    load_state(load, cumulative_net_loss=3_000)
    load(HEADER, QUIET[2])
    assert "cumulative_loss" not in api.watch("SMALL", scenario=())["changed"][0]
    load(HEADER + ",recoveries", QUIET[2] + ",2500")
    assert "cumulative_loss cured" in api.watch("SMALL", scenario=())["changed"][0]


def test_a_fixed_premium_has_a_fixed_coupons_rate_duration(load):
    load_deal(load, index={"name": "none", "initial_pct": 0}, maturity_payment=12)
    api.replay("SMALL", cpr=0)
    # M-2 is a one-year bullet with a 3% coupon.
    assert api.value(tranche="M-2")["rate_duration"][0] == pytest.approx(1, abs=0.02)


def test_watch_as_of_a_call_or_later_shows_the_deal_ended(load):
    load_deal(load)
    load(HEADER + ",called", QUIET[0] + ",no", QUIET[1] + ",yes")
    months = ("Closing", "2025-04", "2025-05", "2025-09")
    statuses = [api.watch("SMALL", scenario=(), as_of=month)["status"][0] for month in months]
    assert statuses == ["pass", "pass", "ended", "ended"]
    with pytest.raises(InputError, match="give a payment month"):
        api.watch("SMALL", as_of="May")
    with pytest.raises(InputError, match="`history` goes with"):
        api.watch("SMALL", history="historic.csv")


def test_a_call_that_is_already_open_is_pointed_out(load):
    load_deal(load, calls={"from_payment": 2, "clean_up_pct": 10})
    load(HEADER, *QUIET[:2])
    assert "past its first call date" in notes(api.replay("SMALL", to="call"))
    assert set(api.ledger()["payment"]) == {3}
    assert "next payment" not in notes(api.replay("SMALL"))
    load(HEADER, "2025-06,0,950000,0,0,0")
    for frame in (api.replay("SMALL"), api.breakeven("SMALL"), api.watch("SMALL")):
        assert "below its clean-up level" in notes(frame)


def test_a_fallback_spread_in_a_reported_index_is_not_added_twice(load):
    # The third payment's coupon is fixed on May 22, after the fallback.
    fallback = {"from_date": "2025-05-10", "spread_pct": 0.25}
    load_deal(load, index={"name": "LIBOR", "initial_pct": 5, "fallback": fallback})
    load(HEADER + ",index_pct", QUIET[0] + ",5", QUIET[1] + ",5", QUIET[2] + ",4.25")
    api.replay("SMALL")
    assert api.payments()["index_pct"][0] == pytest.approx(4.25)


def test_a_reinsurance_premium_takes_no_reported_index(load):
    load_deal(load, index={"name": "none", "initial_pct": 0})
    load(HEADER + ",sofr", QUIET[0] + ",5")
    api.tie_out("SMALL")
    assert api.ledger(tranche="M-1")["coupon_pct"].tolist() == [1]


def test_a_breach_that_ends_for_want_of_data_is_not_cured(load):
    load_deal(load, tests={"delinquency": {"factor_pct": 50, "average_payments": 1}})
    load(HEADER, "2025-04,0,0,0,0,50000", QUIET[1], "2025-06,0,0,0,0,50000", "2025-07,0,0,0,0,")
    api.tie_out("SMALL")
    assert api.breaches()["cured"].tolist() == [True, False]


def test_numpy_and_pandas_values_serve_as_arguments(load):
    load_deal(load)
    names = pd.Series(["SMALL", "small"])
    made = api.replay(names, cpr=range(3), estimate=np.False_, stop_after=np.int64(2))
    assert api.replay(names.to_numpy(), run=made["run"][0])["principal"].equals(made["principal"])
    assert api.watch(names)["deal"].tolist() == ["SMALL"]
    assert api.grid("SMALL", cpr=np.array(7.0))["cpr"].tolist() == [7, 7]
