import io

import numpy as np
import pandas as pd
import pytest

from surveil import api
from surveil.api import InputError
from surveil.readers.documents.read import read_document
from tests.shipped import DNA1, deal_file

DNA2, OLD = "STACR-2026-DNA2", "STACR-2019-DNA1"
MONEY = ["interest", "principal", "writedown", "writeup"]
HARSH = {"name": "harsh", "cpr": 8, "cdr": 1.2, "severity_pct": 35}
MONTHS = """deal,month,scheduled_principal,prepaid_principal,credit_event_balance,losses,distressed_balance,index_pct
2026-dna1,2026-03,40000000,160000000,0,0,0,3.0
2026-dna1,2026-04,20000000,80000000,0,0,0,3.0
2026-dna2,2026-04,40000000,160000000,0,0,0,3.0
2026-dna2,2026-05,20000000,80000000,0,0,0,4.0
2026-dna2,2026-06,20000000,80000000,0,0,0,5.0
"""


def book(*lines, columns=("deal", "class", "face", "price")):
    return pd.DataFrame(lines, columns=list(columns))


BOOK = book((DNA1, "M-2", 7_123_457, 101), (DNA1, "M-1", 3e6, 100), (DNA2, "B-1A", 1_234_567, 98))


@pytest.fixture
def uneven(loaded, monkeypatch):
    """On 1 July, DNA2 has reported June, and DNA1 only April."""
    monkeypatch.setenv("SURVEIL_TODAY", "2026-07-01")
    api.load(pd.read_csv(io.StringIO(MONTHS)))


def shares_of_ledgers(held, **replay):
    """Each line's face over its class's size, times the ledger that `replay` stores."""
    api.replay(list(held["deal"].unique()), **replay)
    parts = []
    for deal, tranche, face, _ in held.itertuples(index=False):
        sizes = api.show(deal).set_index("tranche")["balance"]
        size = sizes[[name for name in sizes.index if name in (tranche, f"{tranche}A", f"{tranche}B")]].sum()
        parts.append(api.ledger(deal=deal, tranche=tranche).groupby("date")[MONEY].sum() * face / size)
    flows = pd.concat(parts).groupby("date").sum()
    return flows[flows.any(axis="columns")]


def assert_to_the_cent(found, expected):
    found = found.set_index("date")[MONEY]
    assert list(found.index) == list(expected.index)
    assert np.abs(found - expected).max(axis=None) < 0.005
    assert np.abs(found.sum() - expected.sum()).max() < 0.005


@pytest.mark.parametrize("scenario", ["crisis", "house-prices-30"])
def test_cash_flows_are_shares_of_the_ledgers(loaded, scenario):
    flows = api.portfolio(BOOK, scenario=scenario, table="cashflows", as_of="closing")
    assert_to_the_cent(flows, shares_of_ledgers(BOOK, scenario=scenario, as_of="closing"))
    assert flows["balance"].iloc[-1] == 0
    assert (flows["principal"] + flows["writedown"] - flows["writeup"]).sum() == pytest.approx(
        BOOK["face"].sum(), abs=0.005
    )


def test_deals_whose_reports_differ_share_a_calendar_and_the_latest_index(uneven):
    flows = api.portfolio(BOOK, scenario=HARSH, table="cashflows")
    assert_to_the_cent(flows, shares_of_ledgers(BOOK, scenario=HARSH, as_of="today", index=5))
    assert flows["date"].iloc[0] == pd.Timestamp("2026-07-27")
    assert any(f"all take {DNA2}'s, 5%" in note for note in flows.attrs["notes"])
    lines = api.portfolio(BOOK, scenario=HARSH).set_index("tranche")
    assert lines["estimated"].to_dict() == {"M-2": True, "M-1": True, "B-1A": False}
    assert lines.loc[["M-1", "B-1A"], "reported_month"].dt.month.tolist() == [4, 6]
    assert lines.loc["M-2", "coupon_pct"] == 6.3


def test_a_deal_that_has_yet_to_pay_meets_a_default_in_the_same_month(loaded, monkeypatch):
    # On 1 April DNA1 has paid once, and next collects March. DNA2's first payment carries February too.
    monkeypatch.setenv("SURVEIL_TODAY", "2026-04-01")
    spike = {"name": "spike", "cpr": 0, "cdr": [0, 0, 0, 60, 0], "severity_pct": 100}
    flows = api.portfolio(BOOK, scenario=spike, table="cashflows", by="deal")
    first = flows[flows["writedown"] > 0].groupby("deal")["date"].min()
    assert first.to_dict() == dict.fromkeys([DNA1, DNA2], pd.Timestamp("2026-07-27"))


def test_the_tables_agree_with_each_other_and_with_the_prices(uneven):
    lines = api.portfolio(BOOK, scenario=["base", HARSH])
    assert lines["market_value"].tolist() == pytest.approx(
        lines["current_face"] * lines["price"] / 100, abs=0.011
    )
    totals = api.portfolio(BOOK, scenario=["base", HARSH], table="summary").set_index("scenario")
    flows = api.portfolio(BOOK, scenario=["base", HARSH], table="cashflows").groupby("scenario")[MONEY].sum()
    assert list(totals.index) == ["base", "harsh"]
    assert totals["loss"].tolist() == pytest.approx(flows["writedown"] - flows["writeup"], abs=0.02)
    assert totals["current_face"].tolist() == pytest.approx(totals["loss"] + flows["principal"], abs=0.04)
    assert totals.loc["harsh", "loss"] > 8e6
    by_rank = api.portfolio(BOOK, scenario=HARSH, table="summary", by=["issuer", "seniority"])
    assert by_rank[["issuer", "seniority", "face"]].to_numpy().tolist() == [
        ["Freddie Mac", "M-1", 3e6],
        ["Freddie Mac", "M-2", 7_123_457],
        ["Freddie Mac", "B-1", 1_234_567],
    ]


def test_a_scenario_is_valued_at_the_margin_of_the_pricing_case(loaded):
    """At par on the closing date the margin is the class's own, 130 bp, so each period discounts at the coupon."""
    held = book((DNA1, "M-2", 1e6, 100))
    calm, harsh = api.portfolio(held, scenario=[{"cpr": 10}, HARSH], as_of="closing", index=4).itertuples()
    flows = api.portfolio(held, scenario=HARSH, as_of="closing", index=4, table="cashflows")
    days = np.diff(flows["date"].to_numpy(), prepend=np.datetime64("2026-02-17")) / np.timedelta64(1, "D")
    discounted = (flows["interest"] + flows["principal"]) / np.cumprod(1 + 0.053 * days / 360)
    assert (calm.scenario_value, calm.accrued) == (pytest.approx(1e6, abs=0.01), 0)
    assert harsh.scenario_value == pytest.approx(discounted.sum(), abs=0.02)
    assert harsh.market_value == 1e6 > 2 * harsh.scenario_value


def test_interest_accrues_to_today(uneven):
    # Six days from 25 June, at 5% and a margin of 1.3%, on a class that has been paid no principal.
    line = api.portfolio(BOOK, scenario="base").set_index("tranche").loc["M-2"]
    assert line["accrued"] == pytest.approx(7_123_457 * 0.063 * 6 / 360, abs=0.01)


def test_a_tender_leaves_a_holders_cash_as_it_was(uneven):
    held, size = book((DNA2, "M-2A", 1e6, 100)), api.show(DNA2).set_index("tranche").loc["M-2A", "balance"]
    before = api.portfolio(held, scenario=HARSH, table="cashflows")
    api.load(pd.DataFrame({"deal": [DNA2], "month": "2026-06", "class": "M-2A", "tendered": size * 0.4}))
    assert api.show(DNA2).set_index("tranche").loc["M-2A", "current_balance"] == pytest.approx(0.6 * size)
    after = api.portfolio(held, scenario=HARSH, table="cashflows")
    assert np.abs(after[MONEY] - before[MONEY]).max(axis=None) < 0.02


def test_a_line_with_no_price_takes_the_models_and_says_so(loaded):
    held = book((DNA1, "M-2", 1e6, None), (DNA1, "M-1", 1e6, 100))
    lines = api.portfolio(held, scenario="base", as_of="closing")
    fair = api.price(DNA1, paths=500, as_of="closing", measure="risk-neutral").set_index("tranche")["price"]
    assert lines.set_index("tranche")["price_source"].to_dict() == {"M-2": "model", "M-1": "holder"}
    assert lines.set_index("tranche").loc["M-2", "market_value"] == pytest.approx(1e4 * fair["M-2"], abs=0.01)
    assert any(note.startswith("MODEL PRICES: 1 line") for note in lines.attrs["notes"])


def test_lines_that_cannot_be_valued_are_listed_and_counted(loaded, surveil, tmp_path):
    bad = book(("2031-dna9", "M-1", 5e6, 100), ("2014-dn2", "M-3", 5e6, 100), (DNA1, "M-9", 5e6, 100))
    pd.concat([BOOK, bad]).to_csv(tmp_path / "book.csv", index=False)
    lines = api.portfolio("book.csv", scenario="crisis")
    assert lines.loc[~lines["valued"], "holding"].tolist() == [4, 5, 6]
    assert lines.loc[~lines["valued"], ["current_face", "market_value", "loss"]].isna().all(axis=None)
    whole, sound = (api.portfolio(each, scenario="crisis", table="summary") for each in ("book.csv", BOOK))
    assert whole[["face", "market_value", "loss"]].equals(sound[["face", "market_value", "loss"]])
    assert (whole["lines_left_out"].item(), sound["lines_left_out"].item()) == (3, 0)
    for table in ("positions", "summary", "cashflows"):
        said = " ".join(surveil(f"portfolio book.csv --scenario base,crisis --table {table}").out.split())
        assert "INCOMPLETE: 3 lines cannot be valued" in said
        assert "book.csv:6: STACR-2014-DN2 matured" in said
    with pytest.raises(InputError, match="matured"):
        api.portfolio(bad[1:2])


def test_a_deal_that_one_scenario_cannot_run_is_left_out_of_that_one_alone(loaded):
    bare = read_document(deal_file(DNA1)).document() | {"name": "BARE", "aliases": []}
    api.load(bare | {"pool": bare["pool"] | {"credit_mix": []}})
    held = book((DNA1, "M-2", 1e6, 100), ("BARE", "M-2", 2e6, 100), ("BARE", "M-1", 4e6, None))
    totals = api.portfolio(held, scenario=["crisis", "house-prices-30"], table="summary", as_of="closing")
    assert totals[
        ["current_face", "market_value", "lines_left_out", "lines_unpriced"]
    ].to_numpy().tolist() == [
        [7e6, 3e6, 0, 1],
        [1e6, 1e6, 2, 0],
    ]
    assert any("INCOMPLETE" in note for note in totals.attrs["notes"])


def test_a_reinsurer_is_repaid_nothing_and_holds_no_principal(loaded):
    api.load(deal_file("REINSURANCE-TEMPLATE"))
    held = book(("REINSURANCE-TEMPLATE", "LAYER", 1e7, 101))
    flows = api.portfolio(held, scenario="base", table="cashflows", as_of="closing")
    assert (flows["principal"].sum(), flows["released"].sum()) == (0, pytest.approx(1e7, abs=0.01))
    assert api.portfolio(held, scenario="base", as_of="closing")["market_value"].item() == 1e5


def test_a_month_before_a_deal_was_issued_leaves_it_out(loaded):
    lines = api.portfolio(
        book((OLD, "B-1", 1e6, 100), (DNA1, "M-1", 1e6, 100)), scenario="base", as_of="2019-06"
    )
    assert lines["valued"].tolist() == [True, False]
    assert "was not issued until 2026-02-17" in lines["note"].iloc[1]


def test_more_than_was_sold_is_flagged_and_nothing_is_stored(loaded):
    lines = api.portfolio(book((DNA1, "M-2A", 5e9, 100)), scenario="base")
    assert any("but only $37,850,000 was sold" in note for note in lines.attrs["notes"])
    assert api.runs().empty


def test_a_scenarios_own_index_leaves_todays_coupon_alone(uneven):
    stressed = api.portfolio(BOOK, scenario=HARSH | {"index_pct": 9}).set_index("tranche")
    assert stressed.loc["M-2", "coupon_pct"] == 6.3
    assert any("harsh sets the index from the next payment" in note for note in stressed.attrs["notes"])
    assert api.portfolio(BOOK, scenario=HARSH, index=9).set_index("tranche").loc["M-2", "coupon_pct"] == 10.3
