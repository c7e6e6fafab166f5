"""Coupons and expected returns from stored runs, and the paper's checks."""

import pandas as pd
import pytest

from surveil import api
from surveil.core.errors import InputError
from surveil.validation import golding_lucas
from tests.shipped import deal_file

PAPER = "STACR-2019-DNA1-PAPER"


def test_the_coupon_starts_at_table_2_and_rises_to_the_last_class(db):
    api.load(deal_file(PAPER))
    api.replay(PAPER, cpr=20, cdr=0)
    coupons = api.cost(table="coupon")
    first, margin = coupons.iloc[0], 238_445 / 714
    assert (first["notes_balance"], first["average_margin_bp"]) == pytest.approx((714e6, margin))
    assert first["average_coupon_pct"] == pytest.approx(2.51 + margin / 100)
    assert first["investor_cost_bp"] == pytest.approx(238_445 / 24_607.756165)
    assert coupons["average_margin_bp"].round(6).is_monotonic_increasing
    ledger = api.ledger()
    interest = (
        ledger[ledger["tranche"].isin(["M-1", "M-2", "B-1", "B-2"])].groupby("payment")["interest"].sum()
    )
    paid = coupons["notes_balance"] * coupons["average_coupon_pct"] / 1200
    assert list(paid) == pytest.approx(list(interest[interest > 0]), abs=0.05)


def test_expected_returns_stand_beside_the_corporate_bond(db):
    api.load(deal_file(PAPER))
    priced = api.price(PAPER, model="jump", paths=200, prices={"M-2": 97}).set_index("tranche")
    found = api.cost(table="returns", corporate_spread_bp=470).set_index("tranche")
    assert found.loc["M-1", ["expected_spread_bp", "excess_bp"]].tolist() == pytest.approx([90, 90 - 298])
    assert 0 < found.loc["B-2", "expected_spread_bp"] < 600
    # M-2 takes no loss, so its spread is its yield over the index, but for compounding.
    monthly = 12 * ((1 + priced.loc["M-2", "mean_yield_pct"] / 100) ** (1 / 12) - 1)
    assert found.loc["M-2", "expected_spread_bp"] == pytest.approx(1e4 * monthly - 251, abs=3)
    own = api.cost(
        table="returns", corporate_spread_bp=300, corporate_default_pct=1, corporate_recovery_pct=40
    )
    assert own["corporate_expected_spread_bp"].iloc[0] == pytest.approx(240)
    with pytest.raises(InputError, match="has no ledger"):
        api.cost(table="coupon", run=1)


def test_the_papers_checks(db, tmp_path, monkeypatch):
    monkeypatch.setattr(golding_lucas, "_PATHS", 200)
    names = ("2016-DNA1", "2017-DNA1", "2018-HQA2", "2019-DNA1", "2020-DNA3", "2019-DNA1-PAPER")
    months = pd.date_range("2014-01-01", "2020-12-01", freq="MS")
    table = pd.DataFrame({"date": months, "BAMLH0A1HYBB": months.month, "DELINQUENCY90": months.year - 1950})
    table.assign(GUARANTEE_FEE=pd.Series(range(60))).to_csv(tmp_path / "made-up.csv", index=False)
    api.load([*(deal_file(f"STACR-{name}") for name in names), tmp_path / "made-up.csv"])
    checks = list(golding_lucas.checks(db))
    exact = [
        x for x in checks if x.figure.startswith(("Table 2", "Section 4.4", "Section 6", "Table 5, M-2"))
    ]
    assert len(exact) == 13
    assert [x for x in exact if abs(x.computed - x.published) > x.tolerance] == []
    # The fees end too early to cover every deal.
    assert [x.figure for x in checks if x.computed is None] == [
        "Section 4.2, correlation with guarantee fees"
    ]
