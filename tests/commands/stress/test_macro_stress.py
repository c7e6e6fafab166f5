"""Macro scenarios from the command to the ledger: supervisory files, shipped scenarios and reverse stress."""

import numpy as np
import pytest

from surveil import api
from surveil.collateral.pipeline import Pipeline
from surveil.core import shipped
from surveil.economy.path import fall_of, house_price_index
from surveil.engine.projection.pay import pay_plan
from surveil.engine.projection.plan import plan
from surveil.readers.documents.read import read_document
from surveil.readers.supervisory import read_supervisory
from surveil.start import at_closing
from tests.shipped import shipped_scenario as scenario

DEAL = shipped.library_files()["STACR-2026-DNA1"]
HEADER = (
    "Scenario Name,Date,Unemployment rate,3-month Treasury rate,10-year Treasury yield,Mortgage rate,"
    "House Price Index (Level)\n"
)


def loss_pct(stress):
    deal = read_document(DEAL)
    ledger = pay_plan(plan(at_closing(deal), stress, "maturity"))
    return ledger.amounts["cumulative_net_loss"][-1] / deal.cutoff_balance


@pytest.fixture
def tables(tmp_path):
    """A made-up scenario of two quarters, and its history."""
    future, past = tmp_path / "slump.csv", tmp_path / "historic.csv"
    future.write_text(HEADER + "Slump,2030 Q1,6,2,3,5,180\nSlump,2030 Q2,8,1,2,4,150\n")
    past.write_text(HEADER + "Actual,2029 Q3,4.2,4,4,6,190\nActual,2029 Q4,4,4,4,6,200\n")
    return future, past


def test_a_supervisory_table_becomes_a_scenario(tables):
    found = read_supervisory(*tables)
    assert house_price_index(found.economy, 18)[[0, 2, 5, 17]] == pytest.approx([29 / 30, 0.9, 0.75, 0.7725])
    assert found.economy.unemployment_pct.ramp == {2: 6, 5: 8, 42: 4}
    assert found.index_pct == (2, 2, 2, 1, 1, 1)


def test_the_history_must_be_given_and_must_join_on(tables):
    future, past = tables
    with pytest.raises(api.InputError, match=r"add \W+history\b.* ends in 2029Q4"):
        read_supervisory(future, None)
    with pytest.raises(api.InputError, match="is a history"):
        read_supervisory(past, future)
    past.write_text(past.read_text().replace("2029", "2028"))
    with pytest.raises(api.InputError, match=r"historic\.csv:3: ends in 2028Q4"):
        read_supervisory(future, past)
    future.write_text(future.read_text().replace("Q2", "Q3"))
    with pytest.raises(api.InputError, match=r"slump\.csv:3: 2030Q3 follows 2030Q1"):
        read_supervisory(future, past)


def test_a_run_of_a_supervisory_table_says_what_follows_and_needs_no_file(tables):
    api.load(DEAL)
    first = api.replay("2026-dna1", scenario=tables[0], history=tables[1])
    assert "After the last quarter" in " ".join(first.attrs["notes"])
    for table in tables:
        table.unlink()
    assert api.replay(run=1)["writedown"].tolist() == first["writedown"].tolist()


def test_the_published_tables(data):
    def read(year, kind):
        files = list((data / "fed-scenarios").glob(f"{year}*"))
        return read_supervisory(
            *(next(f for f in files if word in f.name.lower()) for word in (kind, "historic"))
        )

    assert fall_of(read(2022, "adverse").economy) == pytest.approx(0.285, abs=0.002)
    assert fall_of(read(2024, "adverse").economy) == pytest.approx(0.36, abs=0.001)
    assert loss_pct(scenario("severely-adverse")) == pytest.approx(loss_pct(read(2024, "adverse")), rel=1e-3)
    calm = read(2024, "baseline")
    assert loss_pct(calm.replace(**calm.changes_for("logit"))) < 0.25  # The first-loss class is 0.25% thick.


def test_deeper_falls_lose_more_and_calibration_adds_to_each():
    shocks = [scenario(f"house-prices-{fall}", "logit") for fall in (10, 20, 30, 40)]
    assert [fall_of(shock.economy) for shock in shocks] == pytest.approx([0.1, 0.2, 0.3, 0.4])
    losses = np.array(
        [
            [loss_pct(shock.replace(parameters=name)) for shock in shocks]
            for name in ("published", "calibrated")
        ]
    )
    assert (np.diff(losses, axis=0) > 0).all() and (np.diff(losses, axis=1) > 0).all()


@pytest.mark.parametrize("share", [0.02, 1])
def test_loans_already_delinquent_lose_at_the_models_severity(share):
    start = at_closing(read_document(DEAL))
    late = int(share * start.state.pool_balance)
    stress = scenario("2007-again", "logit").replace(already_delinquent={"default_pct": 100})
    defaults = plan(
        start._replace(pipeline=Pipeline(np.array([late]))), stress, "maturity"
    ).collections.defaults
    earlier = defaults.month < 0
    assert defaults.balance[earlier].sum() == late
    assert 0.2 < defaults.loss[earlier].sum() / late < 0.6


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ({"scenario": "2007-again", "cdr": 0}, "`cdr` has no effect"),
        ({"scenario": "base", "house_prices": -20}, "`house_prices` has no effect"),
        ({"scenario": "base", "model": "logit"}, "base's cpr: has no effect"),
        ({"scenario": "base", "history": "x.csv"}, "`history` goes with"),
        ({"house_prices": "24:-200"}, "`house_prices`: -200 is out of range"),
    ],
)
def test_flags_that_would_do_nothing_are_refused(flags, message):
    api.load(DEAL)
    with pytest.raises(api.InputError, match=message):
        api.replay("2026-dna1", **flags)


@pytest.mark.parametrize("model", [pytest.param(None, marks=pytest.mark.slow), "logit"])
def test_reverse_stress_finds_the_edge_that_a_replay_confirms(model):
    api.load(DEAL)
    falls = api.reverse("2026-dna1", model=model).set_index("name")["fall_pct"]
    assert falls["B-3H"] == 0 < falls["B-1H"] < falls["M-2"] < falls["M-1"]

    def replayed(fall):
        return api.replay("2026-dna1", house_prices=f"24:{-fall}, 36:{-fall}", model=model).set_index(
            "tranche"
        )

    assert [replayed(falls["M-1"] + move).loc["M-1", "writedown"] > 0 for move in (-0.05, 0.001)] == [
        False,
        True,
    ]
    # A test that fails even if prices only stand still has no edge, but must fail there.
    for test in ("delinquency", "cumulative_loss"):
        for move, breached in ((-0.05, False), (0.001, True)) if falls[test] else ((0, True),):
            replayed(falls[test] + move)
            assert (test in set(api.breaches()["test"])) == breached
    assert falls["cumulative_loss"] > 0
    with pytest.raises(api.InputError, match="do not fall in base"):
        api.reverse("2026-dna1", scenario="base")
