"""Dated curves, loans that are late at the start, and what a scenario asks for and does not get."""

import tracemalloc
from pathlib import Path

import pandas as pd
import pytest

from surveil import api
from tests.shipped import DNA1, deal_file

DNA2, FIXED = "2026-dna2", "2014-dn2"
POOL, LATE = 22_000_000_000, 120_000_000


def said(frame, words):
    """The notes that hold these words."""
    return [note for note in frame.attrs["notes"] if words in note]


def index_by_month(deal=DNA1):
    paid = api.payments(deal=deal)
    return dict(zip(paid["date"].dt.strftime("%Y-%m"), paid["index_pct"].round(6), strict=True))


def months_with(column, deal=DNA1):
    paid = api.payments(deal=deal)
    return paid.loc[paid[column] > 0, "date"].dt.strftime("%Y-%m").tolist()


def monthly(first, values, **named):
    return pd.Series(values, pd.period_range(first, periods=len(values), freq="M", **named), dtype=float)


# Dated curves


def test_each_payment_of_each_deal_takes_the_index_in_force_at_its_fixing(case, surveil):
    case("dated-curve")
    done = surveil("replay 2026-dna1 2026-dna2 2019-dna1 --cpr 10 --index curve.csv:sofr")
    assert done.status == 0
    # April's period starts on 25 March, and is fixed on the 23rd.
    assert [index_by_month()[f"2026-0{month}"] for month in range(3, 8)] == [3, 4, 5, 6, 6]
    assert [index_by_month(DNA2)[month] for month in ("2026-05", "2026-06")] == [5, 6]
    older = index_by_month("2019-dna1")
    assert older["2019-06"] == older["2020-06"] != 2
    assert older["2026-05"] == pytest.approx(5.11448)  # With the spread that follows LIBOR's end.


@pytest.mark.parametrize(
    "table",
    [
        "observation_date,x\n2026-03-20,1\n2026-03-23,4\n2026-03-24,9\n2026-04-03,.\n2026-04-23,5\n2026-04-24,9\n",
        "As of,Reset Date,x\n2026-01-15,4/20/2026,5\n2026-01-15,3/20/2026,4\n",
        "When,x\n2026-03-01,4\n2026-04-01,5\n",
        ",x\n2026-03-01,4\n2026-04-01,5\n",
        "n,month,x\n1,202603,4\n2,202604,5\n",
        "year,month,x\n2026,3,4\n2026,4,5\n",
        "period,date,x\n1,2026 Q1,4\n2,2026 Q2,5\n",
        "Payment Date,x\n2026-04-27,4\n2026-05-26,5\n",
    ],
)
def test_an_index_may_be_dated_in_many_ways(table, loaded, tmp_path):
    (tmp_path / "t.csv").write_text(table)
    api.replay(DNA1, index=f"{tmp_path / 't.csv'}:x", stop_after=3)
    assert [index_by_month()[month] for month in ("2026-04", "2026-05")] == [4, 5]


SPIKE = monthly("2026-04", [0, 0, 12, 0])
"""Defaults in June, which July's payment carries."""


@pytest.mark.parametrize(
    "given",
    [
        {"cdr": SPIKE},
        {"cdr": SPIKE[::-1].to_timestamp(how="end")},
        {"cdr": SPIKE.set_axis(SPIKE.index.astype(str))},
        {"cdr": monthly("2026-05", [0, 0, 12, 0], name="Payment Date")},
        {"cdr": "2026-04:0, 2026-06:12, 2026-07:0"},
        {"cdr": "t.csv:cdr"},
        {"scenario": {"cdr": SPIKE}},
        {"scenario": {"cdr": {"csv": "t.csv"}}},
        {"scenario": {"template": "base", "lag_months": 0, "cdr": {"csv": "t.csv"}}},
    ],
)
def test_a_pools_vector_is_aligned_for_each_deal(given, loaded, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    SPIKE.rename("cdr").rename_axis("month").to_csv("t.csv")
    api.replay([DNA1, DNA2], stop_after=9, **given)
    assert months_with("credit_event_balance") == months_with("credit_event_balance", DNA2) == ["2026-07"]


def test_amounts_in_the_first_column_are_not_taken_for_dates(loaded, tmp_path):
    (tmp_path / "t.csv").write_text("balance,cdr\n46100,0\n46130,0\n46160,12\n46190,0\n")
    fared = api.replay(DNA1, cdr=f"{tmp_path / 't.csv'}:cdr", stop_after=9)
    assert months_with("credit_event_balance") == ["2026-04"]
    assert said(fared, "not read: 'balance'")


def test_severity_lag_and_rate_cuts_are_aligned_too(loaded):
    lag, severity = monthly("2026-05", [0, 2, 0]), monthly("2026-07", [10, 40, 10])
    api.replay(DNA1, cdr=SPIKE, lag=lag, severity=severity, rate_cut=SPIKE / 12, stop_after=9)
    assert (months_with("credit_event_balance"), months_with("modification_loss")) == (
        ["2026-09"],
        ["2026-07"],
    )
    paid = api.payments()
    assert paid["losses"].sum() == pytest.approx(0.4 * paid["credit_event_balance"].sum())


def test_dated_house_prices_count_from_where_they_stood_at_the_start(loaded):
    # The deal's first collections are January's. From 90 in December, 81 is 10% lower, and 72 is 20% lower.
    dated = monthly("2025-11", [-1, -10, -19, -28])
    jobless = monthly("2025-12", [20, 6, 9])
    by_date = {"economy": {"house_prices_pct": dated, "unemployment_pct": jobless}}
    by_month = {"economy": {"house_prices_pct": [-10, -20], "unemployment_pct": [6, 9]}}
    found, expected = (api.replay(DNA1, scenario=each, stop_after=60) for each in (by_date, by_month))
    assert found["writedown"].tolist() == pytest.approx(expected["writedown"].tolist(), abs=1)
    assert expected["writedown"].any()
    assert said(found, "only its later moves count")


def test_a_dated_index_reaches_a_priced_path(loaded):
    api.price(DNA1, model="jump", paths=4, index=monthly("2026-03", [4, 5]))
    api.replay(run=1, path=1, stop_after=3)
    assert [index_by_month()[month] for month in ("2026-04", "2026-05")] == [4, 5]


def test_a_dated_scenario_is_stored_and_written_out_whole(loaded):
    api.load({"name": "dated", "cdr": SPIKE, "index_pct": monthly("2026-04", [4, 5], name="payment date")})
    text = api.as_file("dated", kind="scenario")
    assert api.load(text)["status"].tolist() == ["unchanged"]
    api.replay(DNA1, scenario=text, stop_after=6)
    api.replay(run=1)
    assert (months_with("credit_event_balance"), index_by_month()["2026-05"]) == (["2026-07"], 5)


def test_what_applies_outside_a_curves_dates_is_said(loaded):
    partly = api.replay(DNA1, cpr=monthly("2026-06", [7, 9]), index=monthly("2026-04", [5]), stop_after=3)
    assert said(partly, "its first value, 7, applies")
    assert said(partly, "its last value, 9, holds")
    assert said(partly, "the first 2 payments take the index at the start")
    assert not said(partly, "WARNING")
    assert said(api.replay(DNA1, cpr=monthly("2020-01", [7, 9]), stop_after=1), "WARNING: the CPR curve")


@pytest.mark.parametrize(
    ("curve", "cause"),
    [
        (monthly("2026-05", [1, None, 2]), "2026-06 has no value"),
        (pd.Series([1, 2], pd.to_datetime(["2026-05-01", "2026-05-15"])), "2026-05 is given twice"),
        ({"dated": {"2026-05-01": 1, "2026-05-15": 2}}, "two dates fall in one month"),
        ({"dated": {12: 1}}, "12 is not a date"),
        (monthly("2026-05", [1, 101]), "out of range"),
    ],
)
def test_dates_that_cannot_be_aligned_are_refused(curve, cause, loaded):
    with pytest.raises(api.InputError, match=cause):
        api.replay(DNA1, cdr=curve)


@pytest.mark.parametrize(
    "given",
    [
        {"cpr": [0.08, 0.1]},
        {"severity": 0.35},
        {"cdr": pd.Series([0.005, 0.01])},
        {"index": monthly("2026-01", [3.65, 0.0366, 3.67])},
        {"scenario": {"severity_pct": [0.3, 0.35]}},
        {"house_prices": "24:-0.2"},
        {"house_prices": [442, 430]},
    ],
)
def test_a_curve_that_looks_like_another_unit_draws_a_warning(given, loaded):
    assert len(said(api.replay(DNA1, stop_after=1, **given), "is read as percent")) == 1


def test_ordinary_and_confirmed_curves_draw_none(loaded):
    assert not said(api.scenarios(), "percent")
    for given in ({"cdr": 0.05}, {"index": "0.05%"}, {"index": [0.05, 0.04], "rates": "percent"}):
        assert not said(api.replay(DNA1, stop_after=1, **given), "WARNING")


# Loans that are late at the start


@pytest.fixture
def seasoned(loaded):
    """2026-DNA1 after its payment of April 2026, with $120m late."""
    for_two = {"credit_events": 0, "losses": 0, "distressed_balance": LATE}
    rows = {"deal": DNA1, "month": ["2026-03", "2026-04"], "pool_balance": [POOL + 2e8, POOL], **for_two}
    api.load(pd.DataFrame(rows))


def test_with_a_cdr_of_zero_the_late_loans_cure_and_nothing_is_lost(seasoned):
    fared = api.replay(DNA1, cpr=6, cdr=0)
    assert not fared["writedown"].any()
    distressed = api.payments()["distressed_balance"].head(13).tolist()
    assert distressed == pytest.approx([LATE * max(0, 12 - month) / 12 for month in range(1, 14)])
    assert len(said(fared, "$120,000,000 of loans late at the start, 0%")) == 1


def test_the_share_that_is_given_defaults_and_the_cdr_applies_to_the_rest(seasoned):
    fared = api.replay(DNA1, cdr=1, late_default=40, stop_after=3)
    smm = 1 - 0.99 ** (1 / 12)
    assert api.payments()["credit_event_balance"][0] == pytest.approx(48e6 + smm * (POOL - 48e6))
    assert said(fared, "40% ($48,000,000) defaults, all as credit events on the payment of 2026-05")


@pytest.mark.parametrize(
    ("given", "share"),
    [
        ({"scenario": {"cpr": 6}}, 100),
        ({"scenario": {"cpr": 6}, "cdr": 0}, 100),
        ({"scenario": "crisis", "cdr": 0}, 70),
        ({"scenario": "crisis", "late_default": 0}, 0),
        ({"house_prices": "24:-10", "model": "logit"}, 100),
        ({"model": "jump"}, 100),
        ({}, 20),
    ],
)
def test_a_scenario_or_a_model_keeps_its_own_share(given, share, seasoned):
    assert said(api.replay(DNA1, stop_after=3, **given), f"late at the start, {share}%")


def test_every_projection_takes_the_share_and_says_it_once(seasoned, surveil):
    api.replay(DNA1, cpr=10)
    for line in (
        "replay 2026-dna1 2026-dna2 --stop-after 3",
        "grid 2026-dna1 --cpr 5,10",
        "breakeven 2026-dna1",
        "watch 2026-dna1 --scenario base",
        "value 1",
        "price 2026-dna1 --model jump --paths 4",
        "fair-value 2026-dna1 --table classes --paths 4",
    ):
        done = surveil(f"{line} --late-default 25 --format csv")
        assert (done.status, " ".join(done.err.split()).count("25% ($30,000,000)")) == (0, 1), line


def test_grid_and_breakeven_default_no_late_loan_unless_told(seasoned):
    def lost(**given):
        return api.grid(DNA1, cpr=10, table="credit-events", **given)["net_loss_pct"].item()

    cutoff = 22_781_151_551.84
    assert (lost(), lost(late_default=50)) == (0, pytest.approx(100 * 0.25 * 60e6 / cutoff))
    lowest = [api.breakeven(DNA1, late_default=share)["cdr"].min() for share in (None, 100)]
    assert lowest[0] > lowest[1] == 0


def test_a_share_of_nothing_is_said_to_change_nothing(loaded):
    assert said(api.replay(DNA1, late_default=50, stop_after=1), "changes nothing")
    assert not said(api.replay(DNA1, cdr=1, stop_after=1), "late at the start")


def test_a_real_seasoned_deal_loses_nothing_at_a_cdr_of_zero(data, db):
    months = pd.read_csv(data / "history" / "stacr_hqa_deal_months.derived.csv")
    api.load([deal_file("STACR-2023-HQA2"), months[months["deal_id"] == "2023-HQA2"]])
    lost = [
        api.replay("2023-hqa2", estimate=True, cpr=6, cdr=0, late_default=share)["writedown"].sum()
        for share in (None, 100)
    ]
    assert lost == [0, pytest.approx(65e6, rel=0.01)]


# What is asked for and not reached


def test_a_cumulative_default_that_the_pool_cannot_reach(case):
    case("cumulative-default-shortfall")
    fared = api.replay(DNA1, scenario="s.yaml")
    assert api.payments()["credit_event_balance"].sum() == pytest.approx(3_240_526_656, abs=1)
    for frame in (fared, api.value(), api.watch(DNA1, scenario="s.yaml", as_of="closing", to="maturity")):
        [note] = said(frame, "14.2% of the 20%")
        assert "the pool runs out" in note
    assert said(api.watch(DNA1, scenario=Path("s.yaml"), as_of="closing"), "a basis of its own")


@pytest.mark.parametrize(
    ("to", "period", "words"),
    [
        # 61 and 241 months of collections, since the first payment carries two.
        (
            "call",
            122,
            "1% of the 2% cumulative default asked for ($227,811,516 of credit events), because the deal is c",
        ),
        (
            "maturity",
            482,
            "1% of the 2% cumulative default asked for ($227,811,516 of credit events), because the deal m",
        ),
    ],
)
def test_a_cumulative_default_that_the_deals_end_cuts_short(to, period, words, loaded):
    timed = {"cumulative_default": {"total_pct": 2, "timing_pct": [100], "period_months": period}}
    assert said(api.replay(DNA1, scenario=timed, to=to), words)


def test_a_cumulative_default_that_is_reached_draws_no_note(loaded):
    timed = {"cpr": 10, "cumulative_default": {"total_pct": 2, "timing_pct": [50, 50]}}
    assert not said(api.replay(DNA1, scenario=timed), "asked for")


@pytest.mark.parametrize(
    ("deal", "given", "words", "harmless"),
    [
        (DNA1, {"cpr": [10] * 299 + [30]}, "ends by value 241", {"cpr": [10] * 300}),
        (DNA1, {"fail": "delinquency:70", "to": "call"}, "changes nothing", {"fail": "delinquency:50"}),
        (
            DNA1,
            {"cpr": monthly("2025-12", [5, 6])},
            "earlier rows are not used",
            {"cpr": monthly("2026-01", [5])},
        ),
        (FIXED, {"lag": 7}, "cuts the lag short", {"lag": 6}),
        (FIXED, {"rate_cut": 1}, "no modification loss", {"cdr": 1}),
    ],
)
def test_what_a_deal_has_no_use_for_is_named(deal, given, words, harmless, loaded):
    assert said(api.replay(deal, stop_after=1, **given), words)
    assert not said(api.replay(deal, stop_after=1, **harmless), words)


def test_lists_are_counted_before_they_are_crossed(surveil):
    thousand, many = (
        ",".join(str(step / 100) for step in range(1000)),
        [300 + step / 4 for step in range(2000)],
    )
    surveil("grid 2026-dna1")  # The imports are not to be measured.
    api.capital_fee  # noqa: B018
    tracemalloc.start()
    try:
        with pytest.raises(api.InputError, match="4,000,000 cells"):
            api.capital_fee(DNA1, fico=many, ltv=[score / 10 for score in many])
        done = surveil(f"grid 2026-dna1 --cpr {thousand} --cdr {thousand} --rate-cut {thousand}")
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert (done.status, "1,000,000,000 cells" in done.err, peak < 50e6) == (2, True, True)
