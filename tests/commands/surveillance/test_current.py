"""`show` and `reported` on seasoned deals, against worked sums and the issuers' own statements."""

import pandas as pd
import pytest

from surveil import api
from tests.shipped import deal_file

DEAL = "STACR-2026-DNA1"
TINY = {
    "name": "TINY",
    "closing_date": "2026-01-15",
    "first_payment_date": "2026-02-25",
    "first_payment_collection_months": 1,
    "maturity_payment": 120,
    "cutoff_balance": 1000,
    "index": {"name": "SOFR", "initial_pct": 3},
    "calls": {"from_payment": 12, "clean_up_pct": 10},
    "classes": [
        {"name": "A-H", "retained_balance": 900},
        {"name": "M-1", "note_balance": 60, "margin_pct": 2},
        {"name": "B-H", "retained_balance": 40},
    ],
    "pool": {"rep_lines": [{"balance": 1000, "rate_pct": 6, "remaining_term": 360}]},
}
FEBRUARY = {
    "month": "2026-02",
    "scheduled_principal": 10,
    "prepaid_principal": 190,
    "credit_event_balance": 0,
}
FEBRUARY |= {"losses": 0, "index_pct": 3}
MARCH = {"month": "2026-03", "scheduled_principal": 0, "prepaid_principal": 0, "credit_event_balance": 8}
MARCH |= {"losses": 8, "index_pct": 4.25}
NOW = ["factor", "current_balance", "current_attach_pct", "current_detach_pct", "coupon_pct"]


def tiny(*rows):
    api.load(TINY)
    api.load(pd.DataFrame(rows), deal="TINY")


def test_show_gives_a_worked_case():
    """M-1 takes the subordinate 10% of 200, and B-H the loss of 8. That leaves 720, 40 and 32 of a pool of 792."""
    tiny(FEBRUARY, MARCH)
    frame = api.show("tiny").set_index("tranche")
    assert list(frame.loc["M-1", NOW]) == pytest.approx([40 / 60, 40, 3200 / 792, 7200 / 792, 6.25], abs=1e-5)
    assert list(frame["current_balance"]) == [720, 40, 32]
    assert list(frame["coupon_pct"].isna()) == [True, False, True]
    assert set(frame["next_call_date"]) == {pd.Timestamp("2027-01-25")}
    heading, coupons = frame.attrs["notes"][:2]
    assert heading.endswith("As of 2026-03: pool factor 0.7920; next call date 2027-01-25.")
    assert "from 2026-03-25 to 2026-04-27, on an index of 4.25%, which is the last payment's" in coupons


def test_a_pool_at_its_clean_up_level_can_be_called_on_the_next_payment():
    tiny(FEBRUARY | {"prepaid_principal": 900})
    assert set(api.show("tiny")["next_call_date"]) == {pd.Timestamp("2026-03-25")}


def test_show_labels_what_it_estimates(surveil):
    tiny(MARCH | {"pool_balance": 792})
    assert api.show("tiny")["estimated"].all()
    assert surveil("show tiny").out.startswith("ESTIMATE: TINY")


def test_show_says_why_it_has_no_figures(surveil):
    tiny({"month": "2026-03", "distressed_balance": 5})
    assert api.show("tiny")[NOW].isna().all(axis=None)
    assert "Current figures are left blank" in surveil("show tiny").out


def test_a_factor_reported_without_the_pool_is_still_shown():
    tiny({"month": "2026-03", "M-1 factor": 0.5})
    shown = api.show("tiny").set_index("tranche").loc["M-1"]
    assert list(shown[["factor", "current_balance", "estimated"]]) == [0.5, 30, True]


def test_a_called_deal_has_nothing_outstanding(surveil, monkeypatch):
    monkeypatch.setenv("SURVEIL_TODAY", "2030-01-01")
    tiny(FEBRUARY | {"called": False}, MARCH | {"called": True})
    assert set(api.show("tiny")["current_balance"]) == {0}
    shown = surveil("show tiny").out
    assert ("was called in 2026-03" in shown, "OLD DATA" in shown) == (True, False)


def test_a_matured_deal_is_shown_as_last_reported(monkeypatch):
    monkeypatch.setenv("SURVEIL_TODAY", "2040-01-01")
    tiny(FEBRUARY)
    frame = api.show("tiny")
    assert frame["next_call_date"].isna().all()
    assert frame.attrs["notes"][0].endswith(
        "As of 2026-02: pool factor 0.8000; it has since matured, in 2036-01."
    )


def test_show_agrees_with_a_cas_statement(data):
    """A state of October 2019's balances, and November's LIBOR, give the coupon that November's statement prints."""
    printed = pd.read_csv(data / "history" / "cas_payment_statements.csv").query("deal == '2015-C02'")
    balance = printed.set_index("class")["begin_balance"].filter(regex="^1")
    classes = [
        {"name": "1A-H", "retained_balance": 3e10},
        {"name": "1M-2", "note_balance": 4e8, "retained_balance": 1e8, "margin_pct": 4},
        {"name": "1B-H", "retained_balance": 5e8},
    ]
    dates = {"closing_date": "2015-05-27", "first_payment_date": "2015-06-25"}
    index = {"name": "LIBOR", "initial_pct": 0.2}
    api.load(TINY | dates | {"classes": classes, "cutoff_balance": 3.1e10, "index": index})
    balances = balance[["1M-2", "1M-2H", "1B-H"]].to_dict()
    state = {
        "kind": "state",
        "deal": "TINY",
        "month": "2019-10",
        "cumulative_net_loss": 0,
        "index_pct": 1.82275,
    }
    api.load(state | {"pool_balance": round(balance.sum(), 2), "balances": balances})
    frame = api.show("tiny").set_index("tranche")
    assert frame["current_balance"].to_dict() == pytest.approx(balance[frame.index].to_dict(), abs=0.005)
    assert frame.loc["1M-2", "coupon_pct"] == printed.set_index("class").loc["1M-2", "coupon_pct"]
    assert frame.loc["1M-2", "current_attach_pct"] == pytest.approx(
        100 * balance["1B-H"] / balance.sum(), abs=1e-5
    )


def test_months_made_at_given_speeds_read_back_as_those_speeds(loaded):
    api.replay(DEAL, cpr=10, cdr=1, severity=30, delinquency=2, stop_after=4)
    paid = api.payments().rename(columns={"date": "month", "pool_closing": "pool_balance"})
    flows = [
        "scheduled_principal",
        "prepaid_principal",
        "credit_event_balance",
        "losses",
        "distressed_balance",
    ]
    api.load(paid[["deal", "month", "pool_balance", *flows]])
    rates = api.reported(DEAL)[["cpr", "cdr", "severity_pct", "delinquency_pct"]]
    assert rates.to_numpy().ravel() == pytest.approx([10, 1, 30, 2] * 4, abs=1e-4)


def test_a_rate_that_the_reports_do_not_give_is_blank():
    april = {"month": "2026-04", "pool_balance": 700, "late_60_balance": 7}
    july = MARCH | {"month": "2026-07", "pool_balance": 592, "losses": 2, "distressed_balance": 0}
    tiny(FEBRUARY, april, july)
    frame = api.reported("tiny")
    nan = float("nan")
    assert list(frame["cpr"]) == pytest.approx([100 * (1 - 0.81**12), nan, 0], nan_ok=True)
    assert list(frame["cdr"]) == pytest.approx([0, nan, 100 * (1 - (592 / 600) ** 12)], nan_ok=True)
    assert list(frame["severity_pct"]) == pytest.approx([nan, nan, 25], nan_ok=True)
    assert list(frame["delinquency_pct"]) == pytest.approx([nan, 1, 0], nan_ok=True)
    assert list(frame["delinquency_is_floor"]) == [False, True, False]
    assert "a floor in 1 of the 3 months" in frame.attrs["notes"][-1]


def test_the_real_hqa_delinquency_is_the_files_own_rate(data):
    path = data / "history" / "stacr_hqa_deal_months.derived.csv"
    real = pd.read_csv(path).query("deal_id == '2023-HQA2'").sort_values("reporting_period")
    api.load([deal_file("STACR-2023-HQA2"), real])
    frame = api.reported("2023-hqa2")
    assert list(frame["delinquency_pct"]) == pytest.approx(list(100 * real["d60_plus_rate"]))
    assert frame["delinquency_is_floor"].all() and frame[["cpr", "cdr"]].isna().all(axis=None)
