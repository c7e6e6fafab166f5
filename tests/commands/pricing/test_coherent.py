"""`price` under the transition model: one set of parameters, the issuer's call, and matching a market price."""

import numpy as np
import pytest

from surveil import api
from surveil.cli import run
from surveil.core.errors import InputError
from tests.builders import layer, small_deal
from tests.shipped import deal_file, library_deal

NAME = "SHORT"


@pytest.fixture
def short(db):
    """A real pool under thin classes, for eight years: quick to simulate, and often written down."""
    real = library_deal("STACR-2022-HQA1")
    size = real.cutoff_balance / 1000
    classes = [
        layer("A-H", 0, round(real.cutoff_balance - 3 * round(10 * size, 2), 2)),
        *(
            layer(name, round(10 * size, 2), 0, margin)
            for name, margin in (("M-1", 2), ("M-2", 4), ("B-1", 9))
        ),
    ]
    terms = {"name": NAME, "pool": real.pool, "maturity_payment": 96, "calls": {"from_payment": 36}}
    api.load(small_deal(classes=classes, **terms).document())


def priced(**settings):
    return api.price(NAME, model="transition", **{"paths": 100} | settings).set_index("tranche")


def test_expected_loss_is_the_cost_of_the_write_downs_in_the_replayed_ledgers(short):
    frame = priced(paths=4, seed=2)
    lost, cost, annuity, called = 0, 0, 0, 0
    for path in range(1, 5):
        api.replay(run=1, path=path)
        rows, dates = api.ledger().query("tranche == 'B-1'"), api.payments()
        accrual = (dates["date"] - dates["accrual_start"]).dt.days.to_numpy() / 360
        discount = 1 / np.cumprod(1 + dates["index_pct"].to_numpy() / 100 * accrual)
        written = (rows["writedown"] - rows["writeup"]).to_numpy()
        lost += 100 * written.sum() / rows["opening"].iloc[0] / 4
        cost += discount @ written
        annuity += (discount * accrual) @ rows["opening"].to_numpy()
        called += 25 * (api.events()["kind"].iloc[-1] == "time_call" and rows["principal"].iloc[-1] > 0)
    figures = frame.loc["B-1"]
    assert lost > 0
    assert figures["expected_writedown_pct"] == pytest.approx(lost, rel=1e-9)
    # The ledger's index is rounded to the contract's five places.
    assert figures["expected_loss_bp"] == pytest.approx(1e4 * cost / annuity, rel=1e-5)
    assert figures["call_probability_pct"] == called > 0


def test_the_basis_is_printed_and_stored_and_can_be_forced(short):
    frame = priced()
    parts = frame[["index_basis_bp", "expected_loss_bp", "risk_premium_bp", "liquidity_bp"]].sum(axis=1)
    np.testing.assert_allclose(parts, frame["fair_spread_bp"])
    heading = frame.attrs["notes"][frame.attrs.get("notes_above", 1) - 1]
    assert "issuer calls when that pays it" in heading
    assert not any(
        word in note for note in frame.attrs["notes"] for word in ("published", "calibrated param")
    )
    assert api.risk(table="calls").query("call_pct > 0")["year"].min() == 2028
    assert not priced(to="maturity")["call_probability_pct"].any()
    api.price(NAME, scenario={"name": "own", "model": "transition", "to": "call"}, paths=4)
    assert api.risk(table="calls").query("call_pct > 0")["year"].unique().tolist() == [2028]
    api.price(NAME, model="jump", paths=4)
    assert api.runs()["basis"].tolist() == ["optimal", "maturity", "call", "clean-up"]


def test_either_measure_alone_gives_its_figures_of_both(short):
    both = priced()
    assert priced(measure="physical")["wal_years"].equals(both["wal_years"])
    assert priced(measure="risk-neutral")["price"].equals(both["price"])


def test_liquidity_moves_prices_and_not_the_call(short):
    plain, wider = priced(), priced(liquidity_bp=300)
    assert (wider["price"] < plain["price"]).all()
    assert wider["call_probability_pct"].equals(plain["call_probability_pct"])


def test_a_matched_price_moves_the_other_classes_with_it(short):
    plain = priced()
    target = plain["price"]["M-2"] - 3
    matched = priced(match={"m-2": target})
    assert matched["price"]["M-2"] == pytest.approx(target, abs=0.001)
    assert (matched["price"] < plain["price"]).all()
    assert matched["market_price"].dropna().to_dict() == {"M-2": target}
    # Its paths are drawn again with the premium that was found.
    losses = api.risk(table="distributions").query("measure == 'risk-neutral' and figure == 'net_loss_pct'")
    api.replay(run=2, path="worst", measure="risk-neutral")
    paid = api.payments()
    assert 100 * paid["cumulative_net_loss"].iloc[-1] / paid["pool_opening"].iloc[0] == pytest.approx(
        losses["value"].max()
    )


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (
            {"match": {"M-1": 150}},
            "M-1 of SHORT cannot be made worth 150. It is worth .* with no risk premium",
        ),
        ({"match": {"M-1": 100, "M-2": 100}}, "one of its classes"),
        ({"match": {"*": 100}}, "one of its classes"),
        ({"match": {"M-9": 100}}, "`match`: SHORT has no sold class M-9"),
        ({"match": {"M-1": -1}}, "`match`"),
        ({"match": {"M-1": 100}, "measure": "physical"}, "gives no prices; leave it out, or `match`"),
        ({"match": {"M-1": 100}, "model": "jump"}, "`match` belongs to the transition model"),
        ({"to": "optimal", "model": "jump"}, "belongs to the transition model"),
    ],
)
def test_what_cannot_be_done_is_refused(short, settings, message):
    with pytest.raises(InputError, match=message):
        api.price(NAME, **{"model": "transition", "paths": 4} | settings)
    assert api.runs().empty


def test_the_terminal_shows_the_errors_that_matter_and_the_calls(short, capsys):
    assert run(["price", NAME, "--model", "transition", "--paths", "100"]) == 0
    lines = capsys.readouterr().out.splitlines()
    headings = [line.split() for line in lines if line.startswith("deal ")]
    assert headings[0][2:4] == ["price", "+/-"]
    assert headings[-1][1:3] == ["year", "called"]
    frame = api.summary(1).set_index("tranche")
    for line in lines[lines.index(next(each for each in lines if each.startswith("---"))) + 1 :][:3]:
        _, name, _, following, *_ = line.split()
        error = frame["price_se"][name]
        assert following == (f"{error:.2f}" if error >= 0.02 else f"{frame['margin_bp'][name]:.0f}")


def test_a_premium_class_is_near_par_three_months_before_its_call(db, monkeypatch):
    """It can earn no more than three months of its 5.25% margin."""
    monkeypatch.setenv("SURVEIL_TODAY", "2026-12-31")
    api.load(deal_file("STACR-2022-HQA1"))
    frame = api.price("2022-hqa1", model="transition", as_of="today", paths=200)
    held = frame.set_index("tranche").loc["M-2"]
    assert 99 < held["price"] < 100 + 5.25 / 4 + 0.1
    assert held["call_probability_pct"] > 95


@pytest.mark.slow
def test_a_cluster_trains_the_same_rule(short):
    from distributed import LocalCluster

    with LocalCluster(n_workers=2, threads_per_worker=1, dashboard_address=None, host="127.0.0.1") as cluster:
        remote = priced(paths=200, scheduler=cluster.scheduler_address)
    assert remote.drop(columns="run").equals(priced(paths=200).drop(columns="run"))
