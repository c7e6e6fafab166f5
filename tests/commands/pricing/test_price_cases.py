"""Pricing away from the plain case: reinsurance, a seasoned deal, a market price, another version."""

import sqlite3
from contextlib import closing

import numpy as np
import pytest

from surveil import api
from tests.shipped import DNA1, deal_file

SMALL = {"paths": 40, "loans": 200}
STATE = """
kind: state
deal: 2026-dna1
month: 2027-06
pool_balance: 17500000000
factors: {A-1: 0.49, M-1: 0, M-2: 1}
cumulative_net_loss: 25000000
recent_distressed: [61000000, 64000000, 66000000, 71000000, 75000000, 378000000]
"""
CUTOFF = 22_781_151_551.84


def notes(frame):
    return " ".join(frame.attrs["notes"])


@pytest.mark.parametrize("model", ["household", "logit", "jump"])
def test_a_reinsurance_premium_pays_for_losses_and_not_for_the_use_of_money(db, model):
    api.load(deal_file("REINSURANCE-TEMPLATE"))
    [row] = api.price("reinsurance-template", model=model, prices=100, **SMALL).to_dict("records")
    assert row["index_basis_bp"] == 0
    assert row["fair_spread_bp"] == pytest.approx(row["expected_loss_bp"] + row["risk_premium_bp"])
    assert row["oas_bp"] == pytest.approx(250 - row["fair_spread_bp"], abs=1e-3)
    charged = api.price("reinsurance-template", model=model, liquidity_bp=row["oas_bp"], **SMALL)
    assert charged[["price", "fair_spread_bp"]].to_numpy()[0] == pytest.approx([100, 250], abs=1e-3)


def test_errors_at_a_spread_match_the_scatter_over_seeds(loaded):
    runs = [
        api.price(DNA1, model="jump", paths=40, seed=seed, prices=90, liquidity_bp=500)
        .set_index("tranche")
        .loc["M-2"]
        for seed in range(12)
    ]
    for figure, error in (("oas_bp", "oas_se_bp"), ("price", "price_se")):
        scatter = np.std([run[figure] for run in runs], ddof=1)
        assert 0.5 < np.mean([run[error] for run in runs]) / scatter < 2
    # With no losses, a floater at par has its margin as its spread on every path, however long it lasts.
    at_par = api.price(DNA1, model="jump", paths=40, prices=100).set_index("tranche").loc["M-2"]
    assert at_par["oas_se_bp"] < 0.1


def test_a_seasoned_deals_fan_counts_from_closing_and_its_distribution_from_the_start(loaded, tmp_path):
    (tmp_path / "state.yaml").write_text(STATE)
    api.load(tmp_path / "state.yaml")
    frame = api.price(DNA1, prices={"M-1": 100}, **SMALL)
    assert "M-1 of STACR-2026-DNA1 is no longer outstanding" in notes(frame)
    to_come = api.risk(table="distributions").query("measure == 'physical' and figure == 'net_loss_pct'")
    median = to_come.set_index("percentile")["value"][50]
    fan = api.risk(table="fans").query("figure == 'cumulative_loss_pct'")
    assert fan["p50"].iloc[-1] == pytest.approx(median + 100 * 25e6 / CUTOFF, abs=1e-4)
    api.replay(run=1, path="p50")
    assert api.payments()["cumulative_net_loss"].iloc[-1] == pytest.approx(
        25e6 + median / 100 * CUTOFF, abs=0.02
    )


def test_the_notes_point_to_the_market_and_name_what_a_model_ignores(loaded):
    assert "give `calibration='market'`" in notes(api.price(DNA1, **SMALL))
    assert "give `calibration='market'`" not in notes(api.price(DNA1, calibration="market", **SMALL))
    assert "no account of `loans` or `parameters`" in notes(
        api.price(DNA1, model="jump", parameters="calibrated", **SMALL)
    )


def test_replaying_a_path_that_another_version_priced_warns(loaded):
    api.price(DNA1, model="jump", paths=4)
    assert "WARNING" not in notes(api.replay(run=1, path=1))
    with closing(sqlite3.connect(loaded)) as connection, connection:
        connection.execute("update runs set product_version = '0.0.1'")
    assert "surveil 0.0.1 priced that run" in notes(api.replay(run=1, path=1))
