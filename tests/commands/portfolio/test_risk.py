"""A book's table of risk, and the replay of its paths."""

import io
import re

import pandas as pd
import pytest

from surveil import api
from surveil.api import InputError
from tests.commands.portfolio.test_portfolio import DNA2, OLD, book
from tests.shipped import DNA1, deal_file, library_deal

BOOK = book(
    (DNA1, "M-2", 7_123_457, 101),
    (DNA1, "M-1", 3e6, 100),
    (DNA2, "B-1A", 1_234_567, 98),
    (DNA1, "M-2", 1e6, 101),
    (OLD, "B-2", 2e6, 110),
)
QUICK = {"paths": 200, "seed": 3, "to": "clean-up"}
ADDED = [
    "current_face",
    "expected_loss",
    "shortfall_contribution",
    "expected_interest_cut",
    "worst_path_loss",
]


def risk(held=BOOK, **options):
    return api.portfolio(held, table="risk", **QUICK | options)


def said(frame):
    return " ".join(frame.attrs["notes"])


@pytest.mark.parametrize(("as_of", "to"), [("today", None), ("closing", "call")])
def test_a_book_of_one_line_has_the_physical_figures_of_price(loaded, as_of, to):
    options = {"paths": 200, "seed": 3, "as_of": as_of, "to": to, "confidence_pct": 96}
    line, total = api.portfolio(book((DNA1, "M-2", 5e6, 100)), table="risk", **options).to_dict("records")
    priced = api.price(DNA1, measure="physical", **options).set_index("tranche").loc["M-2"]
    assert 0 < priced["expected_writedown_pct"] < priced["expected_shortfall_pct"]
    names = {"expected_loss": "expected_writedown", "shortfall_contribution": "expected_shortfall"}
    for name in ("expected_loss", "value_at_risk", "expected_shortfall", "shortfall_contribution"):
        for ending in ("", "_se"):
            expected = 5e6 * priced[f"{names.get(name, name)}{ending}_pct"] / 100
            assert line[name + ending] == total[name + ending] == pytest.approx(expected, abs=0.02)
    assert line["loss_probability_pct"] == priced["writedown_probability_pct"]


def test_lines_and_groups_add_up_to_the_last_row(loaded):
    lines, groups = risk(), risk(by=["vintage", "seniority"])
    assert lines["deal"].iloc[-1] == groups["deal"].iloc[-1] == "TOTAL"
    assert (len(lines), len(groups)) == (6, 5)
    total = lines.iloc[-1]
    for table in (lines, groups):
        assert table[ADDED][:-1].sum().tolist() == pytest.approx(total[ADDED].tolist(), abs=1e-4)
        assert table["shortfall_contribution"][:-1].sum() == pytest.approx(
            total["expected_shortfall"], abs=1e-4
        )
        assert (table["shortfall_contribution"] <= table["expected_shortfall"] + 1e-4).all()
    assert (
        0
        < total["expected_loss"]
        < total["value_at_risk"]
        <= total["expected_shortfall"]
        <= total["worst_path_loss"]
    )
    twice = lines.query("tranche == 'M-2'")
    assert twice["expected_loss"].max() / twice["expected_loss"].min() == pytest.approx(7.123457)
    assert "the tail rests on only 2 paths" in said(lines) and "`paths=2000`" in said(lines)


def test_the_worst_path_replays_to_the_cent_and_is_stored(loaded, monkeypatch, tmp_path):
    monkeypatch.setenv(
        "SURVEIL_TODAY", "2026-03-10"
    )  # DNA1 starts a month before OLD, and the reinsurance after.
    api.load(deal_file("CIRT-2024-H1"))
    held = pd.concat([BOOK, book(("CIRT-2024-H1", "LAYER", 4e6, 100))])
    options = {"paths": 100, "scenario": "house-prices-10"}
    table = api.portfolio(held, table="risk", **options)
    worst = api.portfolio(held, path="worst", **options)
    assert set(worst["scenario"]) == {f"path {table['worst_path'][0]}"}
    assert (
        worst.set_index("holding")["loss"].to_dict()
        == table[:-1].set_index("holding")["worst_path_loss"].to_dict()
    )
    assert (worst["loss"] > 0).sum() >= 5

    (run,) = set(worst["run"])
    ledger = api.ledger(run, deal=DNA2, tranche="B-1A")
    share = 1_234_567 / ledger["opening"].iloc[0]
    lost = share * (ledger["writedown"].sum() - ledger["writeup"].sum())
    assert worst.set_index("holding")["loss"][3] == pytest.approx(lost, abs=0.005)
    assert set(api.events(run)["deal"]) == set(held["deal"]) and len(api.breaches(run))
    assert len(api.explain(run, deal=DNA1, payment=30)) and len(api.report(run, out=tmp_path / "path.html"))
    with pytest.raises(
        InputError, match=r"one path of a book.*portfolio\('HOLDINGS', path=\d+, paths=100, seed=1, sc"
    ):
        api.replay(run=run)


def test_the_percentiles_path_loses_the_value_at_risk_and_the_notes_command_works(loaded, surveil, tmp_path):
    BOOK.to_csv(tmp_path / "my book.csv", index=False)
    line = "portfolio 'my book.csv' --paths 200 --to clean-up --format csv"
    printed = surveil(f"{line} --table risk --confidence 97.5")
    total = pd.read_csv(io.StringIO(printed.out)).iloc[-1]
    at_level = pd.read_csv(io.StringIO(surveil(f"{line} --path p97.5 --table summary").out))
    assert at_level["loss"][0] == total["value_at_risk"] > 0
    command = re.search(r"`surveil (portfolio .*?)` replays", printed.err)[1]
    flows = pd.read_csv(io.StringIO(surveil(f"{command} --table cashflows --format csv").out))
    assert flows["writedown"].sum() - flows["writeup"].sum() == pytest.approx(
        total["worst_path_loss"], abs=0.03
    )


def test_a_book_that_never_loses_says_so_and_still_has_a_worst_economy(loaded):
    safe = book((DNA1, "A-1", 1e6, 100))
    table = risk(safe)
    assert not table.loc[:, "expected_loss":"loss_probability_se_pct"].any(axis=None)
    assert "loses nothing on any of the 200 paths. Its chance of a loss is probably under 1.5%" in said(table)
    assert risk(safe, scenario=re.search("scenario='(.*?)'", said(table))[1], paths=4)["deal"][1] == "TOTAL"
    api.price(DNA1, as_of="today", measure="physical", **QUICK)
    pools = api.risk(table="distributions").query("figure == 'net_loss_pct' and percentile == 100")
    assert table["worst_path"][0] == pools["path"].item()


def test_a_rare_loss_has_no_value_at_risk_and_all_of_it_is_in_the_shortfall(loaded):
    table = risk(book((DNA1, "M-1", 1e6, 100), (DNA1, "M-2", 1e6, 100)), confidence_pct=75)
    assert not table["value_at_risk"].any() and "so its value at risk is nothing" in said(table)
    assert table["shortfall_contribution"].tolist() == pytest.approx((4 * table["expected_loss"]).tolist())
    assert table["expected_loss"].all()


def test_lines_that_cannot_be_valued_are_listed_and_the_total_says_so(loaded, surveil, tmp_path):
    bare = library_deal(DNA2).document() | {"name": "BARE", "aliases": []}
    bare["pool"].pop("credit_mix")
    api.load(bare)
    held = book((DNA2, "B-1A", 1e6, 100), ("NOWHERE", "M-1", 1e6, 100), ("BARE", "M-1", 2e6, 100))
    table = risk(held, as_of="closing")
    assert table["lines_left_out"].tolist() == [0, 1, 1, 2]
    assert table["expected_loss"].isna().tolist() == [False, True, True, False]
    assert table["expected_loss"][3] == table["expected_loss"][0] > 0
    assert "no credit mix" in table.set_index("holding")["note"][3] and "INCOMPLETE: 2 lines" in said(table)
    held.to_csv(tmp_path / "book.csv", index=False)
    for by in ("", "--by vintage", "--by deal"):
        out = surveil(f"portfolio book.csv --table risk --paths 100 --to call --as-of closing {by}").out
        assert (
            "The tail, dollars, INCOMPLETE" in out
            and out.count("\nTOTAL ") == 2
            and "Cannot be valued" in out
        )


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (
            {"table": "risk", "scenario": "household"},
            "household model, which cannot put several deals on the same",
        ),
        ({"path": 1, "model": "logit"}, "logit model, which cannot"),
        ({"table": "risk", "scenario": "fast"}, "scenario fast has the assumed model"),
        ({"table": "risk", "scenario": ["transition", "crisis"]}, "give only one"),
        ({"table": "risk", "as_of": "closing"}, "closed on different days"),
        ({"table": "risk", "paths": 2}, "paths"),
        ({"table": "risk", "confidence_pct": 0.99}, "confidence_pct"),
        ({"table": "risk", "path": "worst"}, "one `path` has the tables"),
        ({"path": 201, "paths": 200}, "takes 1 to 200"),
        ({"path": "best"}, "not best"),
        ({"path": "p99", "confidence_pct": 95}, "one path has no tail"),
        ({"paths": 100, "to": "optimal"}, "leave out `paths` and `to='optimal'`"),
    ],
)
def test_what_cannot_be_simulated_is_refused(loaded, options, words):
    with pytest.raises(InputError, match=words):
        api.portfolio(BOOK[:3], **options)


@pytest.mark.slow
def test_threads_and_clusters_of_any_size_agree(loaded):
    from distributed import LocalCluster

    options = {"paths": 430, "to": None}
    expected = risk(threads=1, **options)
    assert risk(threads=3, **options).equals(expected)
    with LocalCluster(n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        for count in (1, 2):
            cluster.scale(count)
            cluster.wait_for_workers(count)
            assert risk(scheduler=cluster.scheduler_address, **options).equals(expected)
        worst = api.portfolio(
            BOOK, path="worst", table="summary", scheduler=cluster.scheduler_address, **QUICK | options
        )
    assert worst["loss"][0] == expected["worst_path_loss"].iloc[-1]


def test_a_holders_factor_sets_the_start_of_the_simulation_and_of_its_replay(loaded):
    held = book((DNA1, "M-1", 4e6, 100, 0.85), columns=("deal", "class", "face", "price", "factor"))
    options = {"paths": 40, "to": "maturity", "scenario": "2007-again"}
    table = api.portfolio(held, table="risk", **options)
    assert table["current_face"][0] == pytest.approx(3.4e6, abs=1) and "holder's factor" in said(table)
    (loss,) = api.portfolio(held, path=int(table["worst_path"][0]), **options)["loss"]
    assert loss == table["worst_path_loss"][0] > 0
