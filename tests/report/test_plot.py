"""`plot` draws the stored figures, as the report does."""

import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from surveil import api
from tests.report.cases import CLASS
from tests.report.pages import draw_all, plots


def traces(figure):
    return {trace.name: trace for trace in figure.data}


def assert_drawn(trace, rows, column):
    """The series are rounded to five places."""
    assert list(trace.x) == rows["date"].dt.strftime("%Y-%m-%d").tolist()
    np.testing.assert_allclose(np.array(trace.y, dtype=float), rows[column], atol=5.1e-6, rtol=0)


@pytest.mark.parametrize("run", [1, 2, 4, 5, 6])
def test_the_stack_is_the_ledgers_balances_on_its_write_downs(store, run):
    drawn, ledger = traces(api.plot(run, db=store)), api.ledger(run, db=store).query("tranche != 'A-H'")
    layers = ledger.groupby([ledger["tranche"].str.removesuffix("H"), "date"])["closing"].sum()
    assert list(drawn) == ["Written down", "B-2H", "B-1H", "M-2", "M-1"]
    for name in list(drawn)[1:]:
        assert_drawn(drawn[name], layers[name.removesuffix("H")].reset_index(), "closing")
    lost = ledger.assign(net=ledger["writedown"] - ledger["writeup"]).groupby("date")["net"].sum().cumsum()
    assert_drawn(drawn["Written down"], lost.reset_index(), "net")


def test_a_real_deals_stack_is_in_millions(loaded):
    api.replay("2026-dna1", scenario="crisis")
    figure = api.plot()
    held = api.ledger().query("tranche in ('M-1', 'M-1H')").groupby("date")["closing"].sum() / 1e6
    assert figure.layout.yaxis.title.text == "Millions of dollars"
    assert_drawn(traces(figure)["M-1"], held.reset_index(), "closing")


@pytest.mark.parametrize("run", [1, 2, 4])
def test_the_tests_are_the_triggers_and_the_shading_is_the_breaches(store, run):
    figure, tests = api.plot(run, "tests", db=store), api.triggers(run, db=store)
    episodes = api.breaches(run, lockouts=True, db=store)
    for panel, (name, rows) in enumerate(tests.groupby("test", sort=False)):
        threshold, value = figure.data[2 * panel : 2 * panel + 2]
        assert_drawn(threshold, rows, "threshold")
        assert_drawn(value, rows, "value")
        shaded = [
            (band.legendgroup, pd.Timestamp(band.x0), pd.Timestamp(band.x1))
            for band in figure.layout.shapes
            if band.xref == value.xaxis and band.legendgroup != "needs data"
        ]
        edge = pd.Timedelta(days=15)
        own = episodes[episodes["test"] == name].itertuples()
        assert shaded == [(row.status, row.first_date - edge, row.last_date + edge) for row in own]


def test_the_losses_are_the_payments(store):
    paid = api.payments(2, db=store)
    paid["loss_pct"] = 100 * paid["cumulative_net_loss"] / paid["pool_opening"][0]
    assert paid["loss_pct"].max() > 1
    assert_drawn(api.plot(2, "losses", db=store).data[0], paid, "loss_pct")


@pytest.mark.parametrize(("tranche", "subject"), [(None, "pool"), ("m2", "M-2")])
def test_a_fan_is_the_stored_percentiles(store, priced, tranche, subject):
    figure = api.plot(priced["household"], tranche=tranche, db=store)
    fans = api.risk(priced["household"], table="fans", db=store)
    for trace, level in zip(figure.data, (1, 99, 5, 95, 25, 75, 50), strict=True):
        assert_drawn(trace, fans[fans["subject"] == subject], f"p{level}")


def test_a_monte_carlo_runs_tests_and_losses_are_its_risk_tables(store, priced):
    run = priced["household"]
    chances = api.risk(run, db=store).query("test == 'credit_enhancement'")
    drawn = traces(api.plot(run, "tests", db=store))
    assert_drawn(drawn["Credit enhancement"], chances, "breached_pct")
    assert_drawn(drawn["Credit enhancement not yet met"], chances, "not_yet_met_pct")
    rows = api.risk(run, table="distributions", db=store)
    losses = rows.query("figure == 'net_loss_pct' and measure == 'physical'")["value"]
    assert api.plot(run, "losses", db=store).data[0].y == pytest.approx(losses.tolist(), abs=5.1e-6)


def test_the_report_draws_the_same_traces_in_the_same_colours(opened, store, priced):
    run = priced["household"]
    page = opened([2, run])
    draw_all(page)
    for script, figure in {
        "classStack": api.plot(2, db=store),
        "testAgainstThreshold": api.plot(2, "tests", db=store),
        "lossesAgainstAttachment": api.plot(2, "losses", db=store),
        "lossFan": api.plot(run, db=store),
        "failureChances": api.plot(run, "tests", db=store),
        "lossDistribution": api.plot(run, "losses", db=store),
    }.items():
        panels = plots(page, f"[data-chart={script}]", "[plot.data, plot.layout.shapes ?? []]")
        theirs = [trace for data, _ in panels for trace in data]
        for ours, trace in zip(figure.data, theirs, strict=True):
            assert (list(ours.x), list(ours.y)) == (trace["x"], trace["y"]), script
            assert ours.line.width == 0 or ours.line.color == trace["line"]["color"], script
        shades = [shape["fillcolor"] for _, shapes in panels for shape in shapes]
        assert [shape.fillcolor for shape in figure.layout.shapes] == shades, script


def test_the_report_draws_the_buckets_of_the_runs_that_have_them(opened, store, tmp_path):
    copy = shutil.copy(store, tmp_path / "copy.db")
    run = int(api.replay("SMALL", model="transition", as_of="closing", db=copy)["run"][0])
    page = opened([2, run], db=copy)
    draw_all(page)
    (theirs,) = plots(page, "[data-chart=lateBuckets]", "plot.data")
    for ours, trace in zip(api.plot(run, "buckets", db=copy).data, theirs, strict=True):
        assert (ours.name, list(ours.y), ours.line.color) == (
            trace["name"],
            trace["y"],
            trace["line"]["color"],
        )
    assert "no buckets are left out" in page.locator("[data-chart=lateBuckets]").inner_text()


def test_a_title_names_the_deal_the_scenario_the_basis_and_an_estimate(store, priced):
    title = api.plot(2, db=store).layout.title
    assert title.text == "<b>SMALL: the class stack</b>"
    assert title.subtitle.text.startswith("Run 2, scenario stress. Basis: to clean-up")
    for run in (4, 5, priced["household"]):
        assert api.plot(run, db=store).layout.title.text.startswith("<b>ESTIMATE: SMALL")
    assert "risk-neutral measure" in api.plot(priced["neutral"], db=store).layout.title.subtitle.text


def test_a_name_is_only_ever_text(store, priced):
    figures = [api.plot(3, chart, db=store) for chart in ("stack", "losses")]
    for figure in [*figures, api.plot(priced["hostile"], tranche=CLASS, db=store)]:
        assert not [tag for tag in ("<img", "<a href", "<b>M", "$x$") if tag in str(figure.to_dict())]


@pytest.mark.parametrize(
    ("run", "arguments", "parameter", "choices"),
    [
        (2, {"chart": "fan"}, "chart", "stack, losses and tests"),
        (2, {"chart": "pie"}, "chart", "stack, tests, losses, fan or buckets"),
        (6, {"chart": "tests"}, "chart", "stack and losses"),
        (2, {"tranche": "M-1"}, "tranche", "chart='fan'"),
        ("household", {"chart": "stack"}, "chart", "fan, losses and tests"),
        ("household", {"tranche": "A-H"}, "tranche", "M-1, M-2"),
        ("household", {"tranche": "Z"}, "tranche", "M-1, M-2"),
    ],
)
def test_a_chart_that_does_not_fit_names_the_choices(store, priced, run, arguments, parameter, choices):
    with pytest.raises(api.InputError, match=choices) as refusal:
        api.plot(priced.get(run, run), **arguments, db=store)
    assert refusal.value.problems[0].parameters[0] == parameter


def test_a_run_of_several_deals_needs_one_named(loaded):
    api.replay(["2026-dna1", "2026-dna2"], stop_after=2)
    with pytest.raises(api.InputError, match="STACR-2026-DNA1 and STACR-2026-DNA2") as refusal:
        api.plot()
    assert refusal.value.problems[0].parameters == ["deal"]
    assert "STACR-2026-DNA2" in api.plot(deal="2026-dna2").layout.title.text


def test_plotly_waits_for_the_first_plot():
    code = "import sys; from surveil.api import plot; sys.exit('plotly' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
