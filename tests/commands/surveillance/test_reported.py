"""Reported months, states and tapes: loading, tying out, and projecting from them."""

import numpy as np
import pandas as pd
import pytest

from surveil import api
from surveil.api import InputError
from tests.shipped import DNA1

STRESS = {"cpr": 12, "cdr": 1.5, "severity": 35, "lag": 5, "index": 4, "late_default": 100}
MONEY = ["opening", "interest", "principal", "writedown", "writeup", "closing"]
HEADER = "month,scheduled_principal,prepaid_principal,credit_event_balance,losses,distressed_balance"
MARCH, APRIL = "2026-03,40000000,160000000,0,0,0", "2026-04,20000000,80000000,1000000,300000,9000000"


@pytest.fixture
def load(loaded, tmp_path):
    def load_text(*lines, name="months.csv", deal=DNA1):
        (tmp_path / name).write_text("\n".join(lines) + "\n")
        return api.load(tmp_path / name, deal=deal)

    return load_text


def load_first_months(tmp_path, months):
    """Load a run's own first months as if they had been reported, the pool as CSV and the classes as Excel."""
    api.payments(1).query("payment <= @months").to_csv(tmp_path / "pool.csv", index=False)
    api.ledger(1).query("payment <= @months").to_excel(tmp_path / "classes.xlsx", index=False)
    api.load([tmp_path / "pool.csv", tmp_path / "classes.xlsx"])


@pytest.mark.parametrize("months", [6, 20, 45])
def test_projecting_from_reported_months_continues_the_run_that_made_them(loaded, tmp_path, months):
    api.replay(DNA1, **STRESS)
    load_first_months(tmp_path, months)
    api.replay(DNA1, **STRESS)
    through, resumed = api.ledger(1).query("payment > @months"), api.ledger(2)
    assert resumed["payment"].tolist() == through["payment"].tolist()
    # Reports give the pool in cents and not loan by loan, so the rep lines are rebuilt to within cents.
    np.testing.assert_allclose(resumed[MONEY], through[MONEY], atol=0.25, rtol=0)
    tied = api.tie_out(DNA1, tolerance=0)
    assert (len(tied), set(tied["status"])) == (12 * months, {"ties"})


def test_a_stopped_run_resumes_to_the_cent_from_its_stored_state(loaded):
    api.replay(DNA1, scenario="crisis")
    api.replay(DNA1, scenario="crisis", stop_after=50)
    api.replay(resume=2)
    joined = pd.concat([api.ledger(2), api.ledger(3)], ignore_index=True)
    assert joined[["payment", *MONEY]].equals(api.ledger(1)[["payment", *MONEY]])
    with pytest.raises(InputError, match="stops before"):
        api.value(2)


def test_every_projection_starts_from_the_latest_month_or_as_of(load):
    api.replay(DNA1, cpr=10)
    load(HEADER, MARCH, APRIL)
    assert api.value(1, as_of="2026-04")["settle"][0] == pd.Timestamp("2026-04-27")
    for as_of, first in ((None, 3), ("2026-03", 2), ("closing", 1)):
        api.replay(DNA1, cpr=10, as_of=as_of)
        assert api.ledger()["payment"][0] == first
        assert api.grid(DNA1, cpr=10, table="windows", as_of=as_of)["first_payment"][0] == first
    assert "starts after payment 2" in " ".join(api.breakeven(DNA1).attrs["notes"])


def test_loans_already_delinquent_resolve_with_the_scenarios_delay_and_severity(load, tmp_path):
    load(HEADER, MARCH, APRIL)
    api.replay(DNA1, cdr=0, lag=3, severity=50, late_default=100)
    flows = api.payments()
    assert flows["distressed_balance"][:4].tolist() == [9e6, 9e6, 0, 0]
    assert flows["losses"].sum() == flows["losses"][2] == 4.5e6
    (tmp_path / "cures.yaml").write_text("already_delinquent: {default_pct: 0, cure_months: 3}")
    api.replay(DNA1, scenario=tmp_path / "cures.yaml")
    assert api.payments()["distressed_balance"][:4].tolist() == [6e6, 3e6, 0, 0]
    assert not api.payments()["losses"].any()


def test_a_difference_is_named_with_class_month_expected_and_reported(load):
    # 3.525% of $200m goes to the M-1 layer of 290,459,682, so its factor is 0.97572813...
    load(HEADER + ",M-1 factor,A-1 balance", MARCH + ",0.9757281,265000000")
    tied = api.tie_out(DNA1).set_index("tranche")
    assert tied["status"].to_dict() == {"A-1": "differs", "M-1": "ties"}
    assert tied.loc["A-1", ["month", "expected", "reported", "difference"]].tolist() == [
        pd.Timestamp("2026-03-01"),
        265_553_750,
        265_000_000,
        -553_750,
    ]
    projected = api.replay(DNA1)
    assert projected.set_index("tranche")["opening"]["A-1"] == 265_000_000
    assert "those of A-1 for 2026-03 differ" in " ".join(projected.attrs["notes"])


def test_a_restated_month_is_a_new_version_and_old_runs_repeat_on_the_old_one(load):
    load(HEADER, MARCH, APRIL)
    api.replay(DNA1)
    assert load(HEADER, MARCH, APRIL)["status"].tolist() == ["unchanged"]
    assert load(HEADER, APRIL.replace("300000", "400000"))["status"].tolist() == ["restated"]
    assert api.reported(DNA1)["losses"].tolist() == [0, 400_000]
    assert api.reported(DNA1, versions=True)[["version", "losses"]].to_numpy().tolist() == [
        [1, 0],
        [1, 3e5],
        [2, 4e5],
    ]
    api.replay(DNA1)
    api.replay(run=1)
    assert [api.ledger(run, tranche="B-3H")["opening"][0] for run in (1, 2, 3)] == [
        56_653_878,
        56_553_878,
        56_653_878,
    ]


def test_a_tender_moves_notes_to_the_twin_and_leaves_the_factor(load):
    load(HEADER + ",M-2 tendered,M-2 factor", MARCH + ",,1", APRIL + ",20000000,1")
    assert set(api.tie_out(DNA1)["status"]) == {"ties"}
    april = api.ledger().query("payment == 2").set_index("tranche")
    assert april.loc[["M-2A", "M-2AH"], ["principal", "closing"]].to_numpy().tolist() == [
        [1e7, 27_850_000],
        [-1e7, 12_017_015],
    ]
    assert api.events(kind="tender")["amount"].tolist() == [2e7]
    assert api.replay(DNA1).set_index("tranche")["opening"]["M-2B"] == 27_850_000


def test_a_deal_shows_as_live_called_or_matured(load):
    load(HEADER + ",called", MARCH + ",no", APRIL + ",yes")
    status = api.deals().set_index("deal")["status"]
    assert (status[DNA1], status["STACR-2014-DN2"], status["STACR-2026-DNA2"]) == (
        "called",
        "matured",
        "live",
    )
    with pytest.raises(InputError, match="was called in 2026-04"):
        api.replay(DNA1)
    assert DNA1 not in set(api.replay(all_deals=True, cpr=50)["deal"])
    api.tie_out(DNA1)
    assert api.ledger(tranche="M-2A")["principal"].tolist() == [0, 37_850_000]


def test_gaps_are_refused_by_name_unless_an_estimate_is_asked_for_which_is_then_labelled(load):
    load(HEADER, MARCH)
    assert (
        "2026-04 to 2026-05"
        in load("month,pool_balance,d60_plus_upb", "2026-06,22000000000,6000000").attrs["notes"][-1]
    )
    with pytest.raises(
        InputError, match="no pool balance for 2026-04 to 2026-05, and no credit events or losses for 2026-06"
    ):
        api.replay(DNA1)
    api.tie_out(DNA1, estimate=True)
    flows = api.payments()
    assert flows["distressed_balance"].tolist() == [0, 2e6, 4e6, 6e6]
    assert flows["pool_closing"][1] == pytest.approx(22_581_151_551.84 ** (2 / 3) * 22e9 ** (1 / 3))
    assert api.triggers(test="cumulative_loss")["status"].tolist() == ["pass", *["needs data"] * 3]
    results = [
        api.replay(DNA1, estimate=True),
        api.ledger(),
        api.triggers(),
        api.events(),
        api.value(),
        api.summary(),
    ]
    results += [api.grid(DNA1, cpr=10, estimate=True), api.watch(DNA1, estimate=True)]
    for frame in results:
        assert frame["estimated"].all()
        assert any(note.startswith("ESTIMATE") for note in frame.attrs["notes"])


def test_one_months_pool_with_the_next_months_factors_is_refused(load):
    load(HEADER, MARCH)
    load("month,class,factor", "2026-04,M-1,0.96")
    with pytest.raises(InputError, match="class figures but no pool activity for 2026-04"):
        api.replay(DNA1)
    assert not api.replay(DNA1, as_of="2026-03")["estimated"].any()


def test_a_tape_is_the_pool_only_for_its_own_month(load):
    load(HEADER, MARCH)
    load(
        "loan_id,as_of,balance,rate,remaining_term,fico",
        "1,2026-02-28,300000,0%,100,700",
        "2,2026-02-28,100000,0%,100,750",
        name="tape.csv",
    )
    api.replay(DNA1, cpr=0)
    assert api.payments()["scheduled_principal"][0] == pytest.approx(22_581_151_551.84 / 100, abs=0.01)
    load(HEADER, APRIL)
    with pytest.raises(InputError, match="a tape as of 2026-03, but starts from 2026-04"):
        api.replay(DNA1)
    assert api.replay(DNA1, estimate=True)["estimated"].all()


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (
            ["month,payment,pool_balance", "2026-03,1,2e10", "2026-05,2,1e10"],
            "csv:3: .*payment 2 is in 2026-04, not 2026-05",
        ),
        (["month,pool_balance", "2025-03,2e10"], "csv:2: .*pays from 2026-03"),
        (["month,pool_balance", "2026-03,2e10", "2026-03,1e10"], "csv:3: .*differs from an earlier row"),
        (["month,class,factor", "2026-03,M-3,1"], "csv:2: .*no class M-3"),
        (["month,M-3 factor", "2026-03,1"], "no class M-3"),
        (["month,class,factor", "2026-03,M-1,57.2"], "csv:2: factor"),
        (
            [HEADER + ",pool_balance", MARCH + ",22000000000"],
            "22,581,151,551.84, but pool_balance is 22,000,000,000.00",
        ),
        (["month,pool_balance", "2026-03,9e10"], "above an earlier balance"),
        ([HEADER + ",called", MARCH + ",yes", APRIL + ","], "has later months"),
        ([HEADER + ",M-2 tendered", MARCH + ",9e8"], "only 75,700,000.00 to tender"),
    ],
)
def test_contradictory_reports_are_refused_and_nothing_is_loaded(load, loaded, lines, message):
    before = loaded.read_bytes()
    with pytest.raises(InputError, match=message):
        load(*lines)
    assert loaded.read_bytes() == before


def test_one_months_state_stands_for_the_history(loaded, tmp_path):
    api.replay(DNA1, **STRESS)
    flows, classes = (
        api.payments().query("payment <= 30"),
        api.ledger().query("payment == 30").set_index("tranche"),
    )
    factors = (classes["closing"] / api.show(DNA1).set_index("tranche")["balance"])[
        ["A-1", "M-1", "M-2A", "M-2B"]
    ]
    (tmp_path / "state.yaml").write_text(
        f"""
        deal: 2026-dna1
        month: 2028-08
        pool_balance: {flows["pool_closing"].iloc[-1]}
        factors: {factors.to_dict()}
        cumulative_net_loss: {flows["cumulative_net_loss"].iloc[-1]}
        recent_distressed: {flows["distressed_balance"].tail(6).tolist()}
        """
    )
    api.load(tmp_path / "state.yaml")
    api.replay(DNA1, **STRESS)
    through, resumed = api.ledger(1).query("payment > 30"), api.ledger(2)
    np.testing.assert_allclose(
        resumed[MONEY][:12]["opening"], through[MONEY][:12]["opening"], atol=0.25, rtol=0
    )
    # The state does not say how long its loans have been late, which moves a little loss between months.
    np.testing.assert_allclose(resumed["writedown"].sum(), through["writedown"].sum(), rtol=1e-6)
    assert api.triggers(2)["status"].tolist() == api.triggers(1).query("payment > 30")["status"].tolist()
    assert (
        api.watch(DNA1)["cumulative_loss_headroom"][0]
        == api.triggers(1, test="cumulative_loss")["headroom"][29]
    )


def test_a_state_must_give_every_sold_class(load):
    with pytest.raises(InputError, match="give a balance or a factor for A-1"):
        load(
            f"{{deal: {DNA1}, month: 2026-09, pool_balance: 2e10, cumulative_net_loss: 0,",
            "factors: {M-1: 0.5, M-2: 1}}",
            name="s.yaml",
        )


def test_real_factors_follow_from_pool_balances_alone(data, loaded):
    api.load(data / "history" / "stacr_2026_dna1_actual_factors.csv", deal=DNA1)
    tied = api.tie_out(DNA1, estimate=True)
    assert len(tied) == 5
    assert (tied["expected_factor"] - tied["reported_factor"]).abs().max() < 1e-7


def test_withdrawn_data_no_longer_counts_but_old_runs_keep_it(load):
    load(HEADER, MARCH, APRIL)
    load("loan_id,balance,rate,remaining_term", "1,300000,0%,100", name="tape.csv")
    api.replay(DNA1, cpr=0)
    api.withdraw(DNA1, tapes=True, from_month="2026-04")
    assert "tape" not in " ".join(api.replay(DNA1, cpr=0).attrs["notes"])
    assert (api.ledger()["payment"][0], len(api.reported(DNA1))) == (2, 1)
    api.replay(run=1)
    assert api.ledger()[MONEY].equals(api.ledger(1)[MONEY])
    assert load(HEADER, APRIL)["status"].tolist() == ["new"]
    assert api.reported(DNA1)["version"].tolist() == [1, 2]
