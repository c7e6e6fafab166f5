import json

import numpy as np
import pytest

from surveil import api
from tests.shipped import DNA1, deal_file

PAPER = "STACR-2019-DNA1-PAPER"
SMALL = {"paths": 200, "loans": 200}


def test_the_jump_models_base_case_is_the_papers_table_5(db):
    api.load(deal_file(PAPER))
    ours = api.price(PAPER, scenario="golding-lucas-base", paths=4000).set_index("tranche")["mean_yield_pct"]
    for name, printed, tolerance in (
        ("M-1", 3.42, 0.1),
        ("M-2", 5.28, 0.1),
        ("B-1", 7.35, 0.15),
        ("B-2", 5.70, 0.7),
    ):
        assert ours[name] == pytest.approx(printed, abs=tolerance)


def test_the_spread_is_the_sum_of_its_parts_and_each_figure_is_labelled(loaded):
    frame = api.price(DNA1, liquidity_bp=25, **SMALL)
    parts = frame[["index_basis_bp", "expected_loss_bp", "risk_premium_bp", "liquidity_bp"]].sum(axis=1)
    np.testing.assert_allclose(frame["fair_spread_bp"], parts)
    assert set(frame["price_footing"]) == {"risk-neutral, published"}
    assert set(frame["risk_footing"]) == {"physical, calibrated"}
    assert (frame["fair_spread_se_bp"] > 0).all()
    assert (frame["expected_shortfall_pct"] >= frame["value_at_risk_pct"]).all()
    assert api.summary().equals(frame)
    assert api.runs()[["kind", "seed"]].to_numpy().tolist() == [["price", 1]]


def test_with_every_premium_off_there_is_no_risk_premium(loaded):
    frame = api.price(
        "2019-dna1", premia={"rates": 0, "credit": 0, "housing": 0}, measure="risk-neutral", **SMALL
    )
    np.testing.assert_allclose(frame["risk_premium_bp"], 0, atol=1e-9)
    assert frame["expected_loss_bp"].max() > 10
    assert frame["mean_yield_pct"].isna().all()


def test_the_worst_path_and_a_percentile_replay_to_their_stored_losses(loaded):
    api.price("2019-dna1", **SMALL)
    stored = (
        api.risk(table="distributions").set_index(["measure", "figure", "subject", "percentile"]).sort_index()
    )
    for path, measure, percentile in (("worst", None, 100), ("p90", "risk-neutral", 90)):
        api.replay(run=1, path=path, measure=measure)
        expected = stored.loc[(measure or "physical", "net_loss_pct", "pool", percentile), "value"]
        assert api.payments()["cumulative_net_loss"].iloc[-1] == pytest.approx(
            expected * 246_077_561.65, abs=0.02
        )
    number, lost = stored.loc[("physical", "writedown_pct", "B-1", 80), ["path", "value"]]
    api.replay(run=1, path=int(number))
    assert api.ledger(tranche="B-1")["writedown"].sum() == pytest.approx(lost * 860_000, abs=0.005)
    assert len(api.events(kind="default")) > 0


def test_sensitivities_have_their_signs_and_common_random_numbers_make_them_sharp(loaded):
    row = (
        api.price("2019-dna1", sensitivities=True, measure="risk-neutral", **SMALL)
        .set_index("tranche")
        .loc["B-1"]
    )
    assert row["house_price_sensitivity"] < 0 < row["prepayment_sensitivity"]
    assert (
        row["prepayment_sensitivity_se"] < 0.7 * np.sqrt(2) * row["price_se"]
    )  # Independent runs would give 1.


def test_the_price_of_doubled_defaults_implies_doubled_defaults(db, tmp_path):
    api.load(deal_file(PAPER))
    doubled = (
        "{mean_pct: 0.04, reversion: 0.1466, sd_pct: 0.008, lowest_pct: 0, highest_pct: 0.2, jump_pct: 0.2}"
    )
    (tmp_path / "doubled.yaml").write_text(f"model: jump\njump: {{default: {doubled}}}")
    price = api.price(PAPER, scenario=tmp_path / "doubled.yaml", paths=200).set_index("tranche")["price"][
        "B-1"
    ]
    frame = api.price(
        PAPER, model="jump", paths=200, prices={"b1": price, "M-1": 150}, implied=True
    ).set_index("tranche")
    assert frame.loc["B-1", "implied_default_multiple"] == pytest.approx(2, abs=0.01)
    assert np.isnan(frame.loc["M-1", "implied_defaults_pct"])


def test_an_interrupted_run_leaves_the_store_as_it_was(loaded):
    def interrupt(done, total):
        if done > total / 2:
            raise KeyboardInterrupt

    before = loaded.read_bytes()
    with pytest.raises(KeyboardInterrupt):
        api.price([DNA1, "2026-dna2"], progress=interrupt, **SMALL)
    assert loaded.read_bytes() == before


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("--paths 0", "--paths: must be greater than or equal to 4"),
        ("--loans 0", "--loans"),
        ("--seed -1", "--seed"),
        ("--scenario crisis", "nothing to simulate"),
        ("--price M-9=100", "no sold class M-9"),
        ("--price M-1=0", "--price"),
        ("--price M-1=99,5", "with a decimal point"),
        ("--premia houses=0", "Did you mean housing"),
        ("--premia housing=3", "risk-neutral economy explode"),
        ("--implied", "needs a market price"),
        ("--measure physical --liquidity 50 --premia rates=0", "leave it out, or --liquidity and --premia"),
        ("--measure risk-neutral --confidence 90", "gives no risk figures"),
        ("--model jump --premia housing=0", "belong to the household model"),
    ],
)
def test_impossible_settings_are_refused(surveil, loaded, line, message):
    result = surveil(f"price 2026-dna1 {line}")
    assert (result.status, result.out) == (2, "")
    assert message in result.err


def test_the_command_prints_and_other_commands_know_a_price_run(surveil, loaded):
    assert "fair_spread" in surveil("price 2026-dna1 --paths 20 --loans 50 --price 101").out
    header = surveil("price 2026-dna1 --paths 20 --loans 50 --seed 2 --format csv").out.partition("\n")[0]
    assert {"deal", "tranche", "fair_spread_bp", "fair_spread_se_bp", "mean_yield_pct"} <= set(
        header.split(",")
    )
    assert [surveil(line).status for line in ("summary", "risk", "compare 1 2", "delete 2")] == [0] * 4
    assert "replay --run 1 --path worst" in surveil("ledger 1").err
    assert "give --path as 1 to 20" in surveil("replay --run 1 --path 21").err


def test_a_scenarios_own_prepayment_curves_are_priced(loaded, tmp_path):
    curves = [{"coupon": 4, "ceiling_pct": 20, "slope": 0}]
    (tmp_path / "fast.json").write_text(
        json.dumps({"model": "household", "household": {"prepayment": curves}})
    )
    own, published = (
        api.price("2019-dna1", scenario=name, **SMALL) for name in (tmp_path / "fast.json", "household")
    )
    assert (own["wal_years"] < 0.7 * published["wal_years"]).all()
