import json

import pandas as pd
import pytest

from surveil import api
from tests.shipped import DNA1, deal_file

DNA2 = "STACR-2026-DNA2"
MONTHS = """deal,month,scheduled_principal,prepaid_principal,credit_event_balance,losses,distressed_balance
2026-dna1,2026-03,40000000,160000000,0,0,0
2026-dna1,2026-04,20000000,80000000,0,0,20000000
2026-dna2,2026-04,40000000,160000000,0,0,0
2026-dna2,2026-05,20000000,80000000,60000000,53407600.47,
"""


@pytest.fixture
def reported(loaded, tmp_path):
    (tmp_path / "months.csv").write_text(MONTHS)
    api.load(tmp_path / "months.csv")


def test_deals_come_worst_first_and_say_what_is_not_known(reported):
    frame = api.watch(scenario="crisis").set_index("deal")
    assert frame["status"].to_dict() == {
        DNA2: "breached",
        DNA1: "pass",
        "STACR-2019-DNA1": "no reports",
        "STACR-2014-DN2": "ended",
    }
    assert list(frame.index[:2]) == [DNA2, DNA1]
    # DNA2 lost 0.2% of its pool against a limit of 0.1%.
    assert frame.loc[DNA2, ["cumulative_loss_headroom", "cumulative_loss_change"]].tolist() == pytest.approx(
        [-0.1, -0.2]
    )
    assert "cumulative_loss breached" in frame.loc[DNA2, "changed"]
    assert frame.loc[DNA2, "delinquency_status"] == "needs data"
    assert frame.loc[DNA2, "months_to_breach"] == 1


def test_a_holding_loses_its_share_of_what_a_replay_writes_down(reported, tmp_path):
    (tmp_path / "held.csv").write_text("Deal,Class,Face,Price\n2026-dna1,m2,7570000,101\n")
    base, crisis = api.watch(holdings=tmp_path / "held.csv").itertuples()
    api.replay(DNA1, scenario="crisis")
    ledger = api.ledger(tranche="M-2")
    assert crisis.loss == pytest.approx(ledger["writedown"].sum() / 10)
    assert crisis.months_to_writedown == ledger.query("writedown > 0")["payment"].iloc[0] - 2
    assert (base.loss, base.market_value) == (0, 7_645_700)


def test_a_scheduled_job_can_tell_a_breach_from_a_fault(reported, surveil, tmp_path):
    assert [
        surveil(f"watch {line}").status for line in ("", "--fail-on-breach", "2026-dna1 --fail-on-breach")
    ] == [0, 3, 0]
    (tmp_path / "later.csv").write_text("deal,month,pool_balance\n2026-dna1,2026-09,2e10\n")
    surveil("load later.csv")
    refused = surveil("watch 2026-dna1 --fail-on-breach")
    assert refused.status == 2
    assert "2026-05 to 2026-08" in refused.out


def test_bad_holdings_are_reported_by_line(reported, surveil, tmp_path):
    (tmp_path / "held.csv").write_text("deal,class,face\n2026-dna7,M-1,5\n2026-dna1,B-1H,5\n")
    result = surveil("watch --holdings held.csv")
    assert result.status == 2, "no line is good"
    assert "held.csv:2: there is no deal" in result.err
    assert "held.csv:3: STACR-2026-DNA1 has no sold class B-1H" in result.err


def test_holdings_and_scenarios_as_values_give_what_their_files_give(reported, tmp_path):
    held = pd.DataFrame({"Deal": "2026-dna1", "Class": ["m2", "M-1"], "Face": 7.57e6, "Price": [101, None]})
    mild = {"name": "mild", "cpr": 10, "cdr": 0.9, "severity_pct": 35}
    held.to_csv(tmp_path / "held.csv", index=False)
    (tmp_path / "mild.json").write_text(json.dumps(mild))
    held_before, mild_before = held.copy(), mild.copy()
    from_files = api.watch(holdings=tmp_path / "held.csv", scenario=["base", tmp_path / "mild.json"])
    pd.testing.assert_frame_equal(api.watch(holdings=held, scenario=["base", mild]), from_files)
    assert api.watch(DNA1, scenario=mild)["scenario"].tolist() == ["mild"]
    assert held.equals(held_before) and mild == mild_before


@pytest.mark.parametrize("nothing", [None, [], ()])
def test_without_a_scenario_nothing_is_projected(reported, nothing):
    held = pd.DataFrame({"deal": [DNA1], "class": "M-1", "face": 1e6})
    (row,) = api.watch(holdings=held, scenario=nothing).itertuples()
    assert (row.status, row.tranche, row.face) == ("pass", "M-1", 1e6)
    assert pd.isna(row.scenario) and pd.isna(row.loss)


@pytest.mark.parametrize(
    ("arguments", "parameter"),
    [
        ({"holdings": pd.DataFrame({"deal": [DNA1], "class": "M-1", "face": -5})}, "holdings"),
        ({"holdings": pd.DataFrame()}, "holdings"),
        ({"holdings": pd.DataFrame({"deal": [DNA1]}), "deals": DNA1}, "holdings"),
        ({"scenario": ["base", {"cpr": 500}]}, "scenario"),
        ({"history": pd.DataFrame({"Date": []})}, "history"),
        ({"as_of": "soon"}, "as_of"),
    ],
)
def test_a_bad_value_is_refused_by_the_name_of_its_parameter(reported, arguments, parameter):
    with pytest.raises(api.InputError) as refusal:
        api.watch(**arguments)
    assert {problem.parameters[0] for problem in refusal.value.problems} == {parameter}


def test_ten_real_pools_as_an_estimate(data, db):
    path = data / "history" / "stacr_hqa_deal_months.derived.csv"
    api.load([*(deal_file(f"STACR-{name}") for name in pd.read_csv(path)["deal_id"].unique()), path])
    assert set(api.watch(scenario=())["status"]) == {"data refused"}
    frame = api.watch(scenario="crisis", estimate=True)
    assert (len(frame), set(frame["month"])) == (10, {pd.Timestamp("2026-07-01")})
    assert set(frame["cumulative_loss_status"]) == {"needs data"}
    assert frame["estimated"].all()
    assert frame["delinquency_headroom"].notna().all()
