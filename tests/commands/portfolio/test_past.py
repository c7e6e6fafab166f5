"""Returns and changes, against sums worked by hand on the small deal, and against real statements.

The small deal has no tests, so its subordinate classes get 4% of the pool's principal, and M-1 gets it first. A
month's $50,000 repays a tenth of M-1. Its periods are of 30, 32, 29, 30 and 31 days.
"""

from datetime import date

import numpy as np
import pandas as pd
import pytest
import QuantLib as ql

from surveil import api
from surveil.analysis.portfolio.irr import annual_irr
from surveil.api import InputError
from tests.builders import SUBORDINATE, layer, small_deal
from tests.shipped import DNA1, deal_file

CLOSED, APRIL, MAY, JUNE, TODAY = "2025-03-26", "2025-04-25", "2025-05-27", "2025-06-25", "2025-07-10"
ROLLS = {"wac_pct": 6, "wam": 360, "fico": 750, "ltv_pct": 75, "dti_pct": 36}
QUIET = {"credit_event_balance": 0, "losses": 0, "distressed_balance": 0}
LINE = {
    "deal": "SMALL",
    "class": "M-1",
    "face": 9_000,
    "price": 101,
    "purchase_date": CLOSED,
    "purchase_price": 100,
}


@pytest.fixture(autouse=True)
def small(monkeypatch):
    """The deal, on 10 July."""
    monkeypatch.setenv("SURVEIL_TODAY", TODAY)
    load_deal()


def load_deal(**changes):
    terms = small_deal().model_dump(mode="json", exclude_defaults=True)
    api.load(terms | {"pool": ROLLS} | changes)


def report(*months, deal="SMALL", **columns):
    """Load 2025's months by number, from April. The index falls from 5% by a point a month."""
    rows = pd.DataFrame({"deal": deal, "month": [f"2025-{month:02}" for month in months]})
    if "tranche" not in columns:
        pool = {"pool_balance": [1e6 - 50_000 * (month - 3) for month in months]}
        columns = pool | QUIET | {"index_pct": [9.0 - month for month in months]} | columns
    api.load(rows.assign(**columns).dropna(axis="columns", how="all"))


def table(name, *lines, **options):
    held = pd.DataFrame([LINE | line for line in lines or [{}]]).dropna(axis="columns", how="all")
    return api.portfolio(held, table=name, **options)


def returned(line=None, **options):
    return table("returns", line or {}, **options).iloc[0]


def notes_of(frame):
    return " ".join(frame.attrs["notes"])


def xirr_pct(cost, bought, cash):
    """QuantLib's yield, compounded yearly on actual/365."""
    day = ql.DateParser.parseISO
    leg = [ql.SimpleCashFlow(amount, day(on)) for on, amount in cash]
    basis = ql.Actual365Fixed(), ql.Compounded, ql.Annual
    return 100 * ql.CashFlows.yieldRate(leg, cost, *basis, False, day(bought), day(bought))


def test_a_return_worked_by_hand():
    report(4, 5, 6)
    row = returned({"purchase_date": "2025-05-05", "purchase_price": 99})
    # 8,100 at 99, with 10 days at 5%. Then 32 days on 8,100 at 5%, and 29 on 7,200 at 4%.
    assert (row["purchase_face"], row["cost"]) == (8_100, 8_019 + 11.25)
    assert (row["interest"], row["principal"], row["writedown"]) == (36 + 23.20, 1_800, 0)
    # June's index stands in for July's: 15 days on 6,300 at 4%.
    assert (row["current_face"], row["market_value"], row["accrued"]) == (6_300, 6_363, 10.50)
    assert (row["gain"], row["days"], row["stand_in_coupons"]) == (202.45, 66, 1)
    assert row["total_return_pct"] == pytest.approx(100 * 202.45 / 8_030.25)
    cash = [(MAY, 936), (JUNE, 923.20), (TODAY, 6_373.50)]
    assert row["irr_pct"] == pytest.approx(xirr_pct(8_030.25, "2025-05-05", cash), abs=1e-6)
    assert (row["status"], row["cash_source"], row["assumes"]) == ("held", "waterfall on reported months", "")
    assert not row["estimated"]


@pytest.mark.slow
def test_its_value_is_that_of_the_positions():
    report(4)
    lines = [{"price": None}, {"class": "M-2", "price": 97}]
    found, held = table("returns", *lines, estimate=True), table("positions", *lines, scenario={"cpr": 10})
    same = ["current_face", "price", "market_value", "accrued"]
    assert found[same][:2].to_numpy() == pytest.approx(
        held.sort_values("holding")[same].to_numpy(), abs=0.011
    )
    assert found["assumes"][0] == "valued at the model's price"


def test_two_lots_are_pooled_on_their_own_dates():
    report(4, 5, 6)
    frame = table(
        "returns",
        {},
        {"purchase_date": MAY, "purchase_price": 102},
        {"deal": "NOPE"},
        {"purchase_date": None},
    )
    first, second, total = frame.iloc[0], frame.iloc[1], frame.iloc[-1]
    # Bought on a payment date: that payment is the seller's, and nothing has accrued.
    assert (second["cost"], second["interest"], second["principal"]) == (7_344, 23.20, 900)
    assert (first["cost"], first["interest"]) == (9_000, 45 + 36 + 23.20)
    cash = [(APRIL, 945), (MAY, 936 - 7_344), (JUNE, 2 * 923.20), (TODAY, 2 * 6_373.50)]
    assert total["irr_pct"] == pytest.approx(xirr_pct(9_000, CLOSED, cash), abs=1e-6)
    assert total["total_return_pct"] == pytest.approx(
        100 * (sum(amount for _, amount in cash) - 9_000) / 16_344
    )
    assert (total["deal"], total["lines_left_out"], list(frame["valued"][2:4])) == (
        "TOTAL",
        2,
        [False, False],
    )
    assert "INCOMPLETE: the total leaves out 2 of 4 lines" in notes_of(frame)
    assert "no purchase date" in frame["note"][3]


def test_what_stands_in_for_a_purchase_price_is_said():
    report(4, 5, 6)
    dates = ["2025-03-20", MAY]
    frame = table("returns", *({"purchase_date": day, "purchase_price": None} for day in dates))
    assert list(frame["purchase_price"][:2]) == [100, 101]
    assert list(frame["assumes"][:2]) == ["bought at par; settled at closing", "bought at today's price"]
    assert frame["purchase_date"][0] == pd.Timestamp(CLOSED)
    assert "ASSUMED COST" in notes_of(frame)


def test_dates_that_give_no_return_or_no_rate():
    report(4, 5, 6)
    frame = table("returns", *({"purchase_date": day} for day in ("2025-07-03", TODAY, "2024-03-26")))
    assert frame["irr_pct"].isna().all()
    assert list(frame["gain"][:2]) == [63 + 4.90, 63]
    assert "long before the deal closed" in frame["note"][2]
    with pytest.raises(InputError, match="purchase date, 2025-06-25, is after 2025-05-27"):
        returned({"purchase_date": JUNE}, as_of="2025-05")
    with pytest.raises(InputError, match="add the column purchase_date"):
        returned({"purchase_date": None, "purchase_price": None})
    with pytest.raises(InputError, match="no past at closing"):
        returned(as_of="closing")


def test_modelled_cash_is_never_passed_as_reported():
    with pytest.raises(InputError, match=r"not reported for 2025-04 to 2025-06[\s\S]*estimate"):
        returned()
    frame = table("returns", estimate=True)
    assert "ESTIMATE: Return since purchase" in notes_of(frame)
    assert list(frame["estimated"]) == [True, True]
    # Only the first coupon, on the balance at closing, is not modelled.
    row = frame.iloc[0]
    assert row["estimated_cash"] == pytest.approx(row["interest"] + row["principal"] - 45)


def test_reports_a_little_short_give_a_return_to_the_last(monkeypatch):
    report(4, 5)
    row = returned()
    assert (row["status"], row["end_date"], row["accrued"]) == ("to last report", pd.Timestamp(MAY), 0)
    assert (row["gain"], row["estimated"]) == (45 + 36 + 72, False)
    filled = returned(estimate=True)
    assert filled["estimated_cash"] == pytest.approx(filled["principal"] - 1_800)
    monkeypatch.setenv("SURVEIL_TODAY", "2025-10-01")
    with pytest.raises(InputError, match="not reported for 2025-06 to 2025-09"):
        returned()


def test_a_deal_that_cannot_be_rolled_still_has_its_reports():
    load_deal(name="BARE", pool={"rep_lines": [{"balance": 1e6, "rate_pct": 6, "remaining_term": 360}]})
    report(4, 5, deal="BARE")
    frame = table("returns", {"deal": "BARE"})
    assert (frame["gain"][0], "no credit mix" in notes_of(frame)) == (153, True)
    assert table("changes", {"deal": "BARE"})["principal"][0] == 900


def test_a_state_serves_a_later_purchase_and_a_class_that_has_not_moved():
    state = {
        "kind": "state",
        "deal": "SMALL",
        "month": "2025-05",
        "pool_balance": 9e5,
        "cumulative_net_loss": 0,
    }
    api.load(state | {"factors": {"M-1": 0.8, "M-2": 1}, "index_pct": 4})
    report(6)
    frame = table("returns", {}, {"purchase_date": MAY}, {"class": "M-2"})
    assert "not reported for 2025-04" in frame["note"][0]
    assert (frame["interest"][1], frame["principal"][1]) == (23.20, 900)
    # 9,000 at 8% for 30 days, at 7% for 32 and at 6% for 29.
    assert (frame["interest"][2], frame["estimated"][2]) == (60 + 56 + 43.50, False)
    assert frame["assumes"][2] == "no coupon was cut"
    filled = returned(estimate=True)
    assert (filled["principal"], filled["estimated"]) == (2_700, True)
    assert filled["interest"] == pytest.approx(45 + 36 + 23.20, abs=0.25)  # April's factor is a guess.


def test_a_holders_factor_of_one_settles_the_principal():
    row = returned({"class": "M-2", "factor": 1})
    assert (row["cash_source"], row["principal"], row["estimated"]) == ("holder's factor", 0, False)
    assert row["stand_in_coupons"] == 4
    with pytest.raises(InputError, match="not reported for 2025-04 to 2025-05"):
        returned({"factor": 0.95})


def test_a_models_coupon_cuts_stay_out_of_cash_that_a_holders_factor_settles(monkeypatch):
    """The roll carries June's modification loss on. 9,000 at 3% + 3% earns $1.50 a day, for 273 days."""
    load_deal(
        name="CUT",
        classes=[layer("A-H", 0, 960_000), layer("M-2", 39_000, 1_000, 3)],
        pool=ROLLS | {"fico": 680},
        tests={"credit_enhancement": {"minimum_pct": 50}},
    )
    monkeypatch.setenv("SURVEIL_TODAY", "2026-03-25")
    report(4, 5, 6, deal="CUT", modification_loss=[0, 0, 50])
    line = {"deal": "CUT", "class": "M-2", "purchase_date": JUNE}
    later = pd.period_range("2025-07", "2026-03", freq="M").astype(str)
    api.load(pd.DataFrame({"deal": "CUT", "month": later, "index_pct": 3.0}))
    assert returned(line, estimate=True)["interest"] < 400
    assert list(returned(line | {"factor": 1})[["interest", "stand_in_coupons"]]) == [409.50, 0]


def test_reported_factors_outrank_the_waterfall():
    report(4, 5, 6)
    report(4, 5, 6, tranche="M-1", factor=[0.95, 0.85, 0.6])
    row = returned()
    assert (row["interest"], row["principal"]) == (45 + 38 + 24.65, 3_600)
    assert row["cash_source"] == "reported balances"
    report(5, tranche="M-1", factor=0.99)
    with pytest.raises(InputError, match="rises in 2025-05"):
        returned()


def test_a_class_that_falls_while_one_ahead_is_unpaid_is_written_down():
    report(4, 5, 6, tranche="M-1", factor=1.0)
    report(4, 5, 6, tranche="M-2", factor=[1, 1, 0.75])
    row = returned({"class": "M-2"})
    assert (row["principal"], row["writedown"], row["estimated"]) == (0, 2_250, False)


def test_a_fall_that_may_be_a_write_down_is_not_passed_as_principal():
    report(4, 5, 6, tranche="M-2", factor=[1, 1, 0.75])
    line = {"class": "M-2"}
    with pytest.raises(InputError, match="fall in 2025-06 may be principal or a write-down"):
        returned(line)
    row = returned(line, estimate=True)
    assert (row["estimated_cash"], row["assumes"][:38]) == (2_250, "no fall in its factor was a write-down")
    assert "may be a write-down" in table("changes", line)["changed"][0]
    report(5, tranche="M-1", factor=0.0)
    assert list(returned(line)[["principal", "estimated"]]) == [2_250, False]


def test_a_write_down_within_a_gap_is_not_all_the_last_months():
    report(6, tranche="M-1", factor=1.0)
    report(6, tranche="M-2", factor=0.7)
    assert returned({"class": "M-2"}, estimate=True)["writedown"] == 2_700
    assert table("changes", {"class": "M-2"}, estimate=True)["writedown"][0] == 900


def test_write_downs_and_a_coupon_cut():
    # The two retained classes take $10,000. B-1H, once gone, has no interest to shield M-2's.
    none = {"pool_balance": [1e6, 988_000, 988_000], "credit_event_balance": [0, 12_000, 0]}
    report(4, 5, 6, **none, losses=[0, 12_000, 0], modification_loss=[0, 0, 10])
    row = returned({"class": "M-2", "price": 50})
    # June: 7,200 at 6% for 29 days is 34.80, less nine tenths of the $10.
    assert (row["interest"], row["principal"], row["writedown"]) == (60 + 56 + 25.80, 0, 1_800)
    assert row["gain"] == pytest.approx(141.80 + 3_600 + 18 - 9_000)
    assert table("changes", {"class": "M-2"})["changed"][0].startswith(
        "modifications took $9 of its interest"
    )
    may = table("changes", {}, {"class": "M-2"}, as_of="2025-05")
    assert (may["tranche"][0], may["changed"][0][:19]) == ("M-2", "written down $1,800")
    assert list(may.loc[2, ["opening_face", "writedown", "current_face"]]) == [18_000, 1_800, 16_200]


def test_a_class_that_is_gone_has_a_final_return(monkeypatch):
    monkeypatch.setenv("SURVEIL_TODAY", "2026-04-01")
    report(4, 5, pool_balance=[5e5, 480_000], credit_event_balance=[0, 20_000], losses=[0, 20_000])
    frame = table("returns", {}, {"class": "M-2"}, {"purchase_date": JUNE})
    assert list(frame["status"][:2]) == ["repaid", "written off"]
    assert list(frame["end_date"][:2]) == [pd.Timestamp(APRIL), pd.Timestamp(MAY)]
    assert list(frame["gain"][:2]) == [45, 60 + 56 - 9_000]
    assert frame["irr_pct"][0] == pytest.approx(100 * (1.005 ** (365 / 30) - 1))
    assert frame["irr_pct"][1] == pytest.approx(-100)
    assert "no balance left" in frame["note"][2]


@pytest.mark.parametrize("june", [{}, dict.fromkeys(["pool_balance", *QUIET])])
def test_a_called_deal_has_a_final_return(june, monkeypatch):
    report(4, 5)
    report(6, called="yes", **june)
    row = returned()
    assert (row["status"], row["principal"], row["gain"], row["days"]) == ("called", 9_000, 104.20, 91)
    assert list(table("changes").loc[0, ["principal", "current_face", "interest"]]) == [7_200, 0, 23.20]
    monkeypatch.setenv("SURVEIL_TODAY", "2025-09-01")
    assert list(table("changes").loc[0, ["principal", "changed"]]) == [0, "deal called in 2025-06"]


def test_a_matured_deal():
    load_deal(name="SHORT", maturity_payment=3)
    line = {"deal": "SHORT"}
    report(4, deal="SHORT")
    with pytest.raises(InputError, match="not reported for 2025-05 to 2025-06"):
        returned(line)
    assert list(returned(line, estimate=True)[["status", "principal", "estimated"]]) == [
        "matured",
        9_000,
        True,
    ]
    report(5, 6, deal="SHORT")
    assert list(returned(line)[["status", "gain", "estimated"]]) == ["matured", 104.20, False]


def test_an_exchangeable_class_and_a_tender():
    load_deal(name="BOTH", exchangeable=[{"name": "M", "classes": ["M-1", "M-2"]}])
    report(4, 5, 6, deal="BOTH")
    report(5, deal="BOTH", tranche="M-1", tendered=5_000)
    row = returned({"deal": "BOTH", "class": "M", "face": 13_500})
    # That is 9,000 of M-1 and 4,500 of M-2, whatever other holders tendered.
    assert (row["interest"], row["principal"]) == (pytest.approx(104.20 + 159.50 / 2), 2_700)
    assert row["assumes"] == "none of it was tendered"


def test_reinsurance_earns_its_premium_less_its_claims():
    classes = [layer("A-H", 0, 970_000), layer("LAYER", 20_000, 0, 3.6), *SUBORDINATE[2:]]
    load_deal(name="COVER", classes=classes, index={"name": "none", "day_count": "30/360"})
    pool = {"pool_balance": [9e5, 888_000, 888_000], "credit_event_balance": [0, 12_000, 0]}
    report(4, 5, 6, deal="COVER", **pool, losses=[0, 12_000, 0], index_pct=None)
    line = {"deal": "COVER", "class": "LAYER", "face": 10_000, "price": 100, "purchase_price": None}
    row = returned(line)
    # A cent a day on each $100: 29 days on 10,000, 30 on 8,500, and 30 and then 15 on 7,500.
    assert (row["cost"], row["principal"], row["writedown"]) == (0, 0, 1_000)
    assert row["gain"] == 29 + 25.50 + 22.50 + 11.25 - 1_000
    assert np.isnan([row["total_return_pct"], row["irr_pct"]]).all()
    assert list(table("changes", line, as_of="2025-04").loc[0, ["principal", "released"]]) == [0, 1_500]


def test_changes_worked_by_hand():
    load_deal(name="TESTED", tests={"delinquency": {"factor_pct": 50, "average_payments": 1}})
    report(4, 5, 6)
    report(4, 5, deal="TESTED", distressed_balance=[9_500, 27_000])
    frame = table(
        "changes", {"face": 1_234.57}, {"deal": "TESTED"}, {"purchase_date": "2025-07-01"}, {"deal": "NOPE"}
    )
    worst, odd, late, total = (frame.iloc[at] for at in (0, 1, 2, -1))
    # The limit is half of 4% of the opening pool. Once it is breached, M-1 is not paid.
    assert worst["changed"].startswith("principal stopped; delinquency breached")
    assert (worst["previous_delinquency_pct"], worst["delinquency_pct"]) == (1, 3)
    assert worst["delinquency_headroom"] == pytest.approx(2 - 2.7 / 0.95)
    assert worst["delinquency_change"] == pytest.approx(2 - 2.7 / 0.95 - (2 - 0.95))
    assert list(odd[["previous_factor", "factor", "opening_face", "principal", "current_face"]]) == [
        0.8,
        0.7,
        987.66,
        123.46,
        864.20,
    ]
    assert list(odd[["previous_attach_pct", "attach_pct"]]) == pytest.approx([2 / 0.9, 2 / 0.85], abs=1e-5)
    assert (late["interest"], late["opening_face"], late["changed"][:12]) == (0, 6_300, "bought since")
    assert total["opening_face"] - total["principal"] == pytest.approx(total["current_face"], abs=1e-6)
    assert (total["current_face"], total["lines_left_out"]) == (8_100 + 864.20 + 6_300, 1)
    assert "2025-05 for TESTED; 2025-06 for SMALL" in notes_of(frame)
    assert not frame["estimated"].any()
    rolled = table("changes", {"deal": "TESTED"}, estimate=True).iloc[0]
    assert (rolled["month"], rolled["previous_estimated"], rolled["estimated"]) == (
        pd.Timestamp("2025-06"),
        False,
        True,
    )


def test_a_lone_state_is_not_compared_with_a_guess():
    state = {
        "kind": "state",
        "deal": "SMALL",
        "month": "2025-06",
        "pool_balance": 85e4,
        "cumulative_net_loss": 0,
    }
    api.load(state | {"factors": {"M-1": 0.7, "M-2": 1}})
    row = table("changes").iloc[0]
    assert (row["current_face"], row["valued"], np.isnan(row["principal"])) == (6_300, False, True)
    assert "not reported for 2025-05" in row["note"]
    guessed = table("changes", estimate=True).iloc[0]
    assert (guessed["cash_source"], guessed["previous_estimated"]) == ("estimate", True)
    assert guessed["principal"] == pytest.approx(900, rel=0.1)


def test_the_command_line(surveil, tmp_path):
    report(4, 5, 6)
    pd.DataFrame([LINE, LINE | {"deal": "NOPE"}]).to_csv(tmp_path / "book.csv", index=False)
    for name, word in (("returns", "Not measured"), ("changes", "paid down 12.50%")):
        done = surveil(f"portfolio book.csv --table {name} --scenario crisis")
        assert (done.status, word in done.out, "looks back: --scenario" in done.out) == (0, True, True)
    assert surveil("portfolio book.csv --table returns --by issuer").status == 2


@pytest.mark.parametrize(
    ("cash", "rate"), [([-100, 0], -1), ([-100, 121], 0.1), ([-100, 25], -0.5), ([-1, 1], 0)]
)
def test_a_rate_over_two_years(cash, rate):
    days = np.array([date(2025, 1, 1), date(2027, 1, 1)], dtype="datetime64[D]")
    assert annual_irr(days, np.array(cash, dtype=float)) == pytest.approx(rate)


@pytest.mark.parametrize("kind", ["months", "factors"])
def test_a_stress_loaded_as_reports_gives_back_its_ledger(kind, monkeypatch):
    """To a dollar on whole classes, from the pool's months or from nothing but the classes' factors."""
    monkeypatch.setenv("SURVEIL_TODAY", "2027-04-01")
    load_deal(name="HIT", tests={"cumulative_loss": {"limits_pct": [0.5]}})
    api.replay("HIT", cpr=20, cdr=2, severity=40, stop_after=24)
    ledger, faces = api.ledger().query("tranche in ('M-1', 'M-2')"), {"M-1": 19_000, "M-2": 9_500}
    months = api.payments().rename(columns={"date": "month", "pool_closing": "pool_balance"})
    api.load(months[["deal", "month", "index_pct", *(["pool_balance", *QUIET] if kind == "months" else [])]])
    if kind == "factors":
        factors = ledger[["deal", "date", "tranche"]].assign(
            factor=ledger["closing"] / ledger["tranche"].map(faces)
        )
        api.load(factors)
    lines = [{"deal": "HIT", "class": name, "face": face} for name, face in faces.items()]
    money = ["interest", "principal", "writedown"]
    expected = ledger.groupby("tranche")[money].sum()
    assert expected.loc["M-1", "principal"] > 0 < expected.loc["M-2", "writedown"]
    found = table("returns", *lines)
    assert found[money][:2].to_numpy() == pytest.approx(expected.to_numpy(), abs=1)


def test_real_factors_alone_give_a_months_cash(data, monkeypatch):
    monkeypatch.setenv("SURVEIL_TODAY", "2026-10-01")
    api.load(deal_file(DNA1))
    api.load(data / "history" / "stacr_2026_dna1_actual_factors.csv", deal=DNA1)
    line = {"deal": DNA1, "face": 10e6, "purchase_date": "2026-08-25"}
    row, change = returned(line), table("changes", line).iloc[0]
    assert (
        row["principal"]
        == change["principal"]
        == pytest.approx(10e6 * (0.594889779 - 0.571984481), abs=0.011)
    )
    assert (row["cash_source"], row["estimated"], row["stand_in_coupons"]) == ("reported balances", False, 2)
    with pytest.raises(InputError, match="not reported for 2026-03 to 2026-07"):
        returned(line | {"purchase_date": "2026-02-17"})


@pytest.mark.parametrize("group", ["1", "2"])
@pytest.mark.parametrize(
    ("name", "day", "before"),
    [("2015-C02", "2019-11-25", "2019-10-25"), ("2015-C03", "2019-08-26", "2019-07-25")],
)
def test_the_cash_of_a_cas_statement(data, monkeypatch, name, day, before, group):
    """The holder of all of a class gets the statement's interest and principal, from its balances and index."""
    monkeypatch.setenv("SURVEIL_TODAY", day)
    deal, tranche = f"CAS-{name}-G{group}", f"{group}M-2"
    api.load(deal_file(deal))
    terms = api.show(deal).set_index("tranche").loc[tranche]
    statements = pd.read_csv(data / "history" / "cas_payment_statements.csv")
    printed = statements.set_index(["deal", "class"]).loc[name, tranche]
    months = pd.DataFrame({"deal": deal, "month": [before[:7], day[:7]]})
    api.load(months.assign(tranche=tranche, balance=[printed["begin_balance"], printed["end_balance"]]))
    api.load(months.assign(tranche=f"{group}M-1", balance=0))
    api.load(months[1:].assign(index_pct=round(printed["coupon_pct"] - terms["margin_pct"], 5)))
    row = returned({"deal": deal, "class": tranche, "face": terms["balance"], "purchase_date": before})
    assert list(row[["interest", "principal"]]) == pytest.approx(
        [printed["interest"], printed["principal"]], abs=0.02
    )
