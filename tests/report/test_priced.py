"""Monte Carlo runs in the report."""

import openpyxl
import pytest

from surveil import api
from surveil.cli import run
from surveil.commands.runs import run_result
from surveil.report import words
from tests.report.cases import CLASS, DEAL
from tests.report.pages import draw_all, plots


def table(page, title):
    """Return a table's label, and its cells by class and heading."""
    group = page.locator(".groups > div", has=page.locator("h4", has_text=title))
    header, *rows = group.locator("tr").evaluate_all(
        "rows => rows.map(row => [...row.cells].map(cell => cell.textContent.trim()))"
    )
    return group.locator("h4 small").text_content(), {r[0]: dict(zip(header, r, strict=True)) for r in rows}


def test_tables_and_charts_show_the_stored_run_beside_a_replay(opened, store, priced):
    page = opened([2, priced["household"]])
    draw_all(page)
    assert page.locator(".heat").count() == page.locator(".ledger").count() == 1
    risk = {
        name: api.risk(priced["household"], table=name, db=store)
        for name in ("figures", "distributions", "fans", "tests")
    }
    figures = risk["figures"].set_index(["tranche", "figure"])
    label, spreads = table(page, "Fair spread")
    fair = figures.loc["M-2", "fair_spread_bp"]
    assert label == "risk-neutral measure, published parameters"
    assert spreads["M-2"]["Fair spread"] == f"{fair['value']:,.1f} ±{fair['standard_error']:,.1f}"
    assert [row["Contract margin"] for row in spreads.values()] == ["100", "300"]
    assert table(page, "Write-down")[0] == "physical measure, calibrated parameters"
    assert list(table(page, "At the market price")[1]) == ["M-2"]
    assert "If rates rise a point" in table(page, "Price per 100")[1]["M-1"]

    (split,) = plots(page, "[data-chart=spreadSplit]", "plot.data.map(trace => trace.x[1])")
    assert [sum(split[:-2]), *split[-2:]] == pytest.approx([fair["value"], fair["value"], 300], abs=1e-4)

    def percentiles(figure, subject, measure="physical"):
        rows = risk["distributions"].query(
            "measure == @measure and figure == @figure and subject == @subject"
        )
        return pytest.approx(rows["value"].tolist(), abs=1e-5)

    (loss,) = plots(page, "[data-chart=lossDistribution]", "plot.data[0].y")
    assert loss == percentiles("net_loss_pct", "pool")
    assert loss != percentiles("net_loss_pct", "pool", "risk-neutral")
    assert plots(page, "[data-chart=lossDistribution]", "plot.layout.shapes.map(b => b.y0)") == [
        [0, 0.4, 1, 2]
    ]
    assert plots(page, "[data-chart=writedownDistribution]", "plot.data[1].y") == [
        percentiles("writedown_pct", "M-2")
    ]
    assert plots(page, "[data-chart=yieldRanges]", "[plot.data[1].base[1], plot.data[3].x[1]]")[
        0
    ] == pytest.approx(
        [figures["value"]["M-2", name] for name in ("yield_p5_pct", "median_yield_pct")], abs=1e-5
    )
    fans = risk["fans"].groupby("subject")["p95"].agg(list)
    assert plots(page, "[data-chart=lossFan]", "plot.data[3].y") == [fans["pool"]]
    assert plots(page, "[data-chart=balanceFans]", "plot.data[3].y") == [fans["M-1"], fans["M-2"]]
    lines = dict(*plots(page, "[data-chart=failureChances]", "plot.data.map(trace => [trace.name, trace.y])"))
    enhancement = risk["tests"].query("test == 'credit_enhancement'")
    assert lines["Credit enhancement"] == pytest.approx(enhancement["breached_pct"].tolist(), abs=1e-5)
    assert lines["Credit enhancement not yet met"] == pytest.approx(
        enhancement["not_yet_met_pct"].tolist(), abs=1e-5
    )
    assert "attachment point at the start" in page.locator("[data-chart=lossDistribution] p").text_content()
    assert "Estimate" in page.locator(".part").text_content()


def test_names_stay_text_and_fit_a_phone(opened, priced):
    page = opened([priced["hostile"], priced["neutral"]], width=360)
    draw_all(page)
    assert page.locator(".heat, .ledger").count() == 0
    assert DEAL in page.locator(".deal h3").first.text_content()
    assert CLASS in table(page, "Realised yield")[1]
    assert CLASS in page.locator("[data-chart=spreadSplit] .ytick text").all_text_contents()
    assert CLASS in page.locator("[data-chart=balanceFans] h5").all_text_contents()
    assert page.locator("main img, main script, main a:not([href^='#'])").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    # A run without physical paths has no risk figures, and its charts say which paths they show.
    neutral = page.locator(".deal").last
    assert "physical" not in neutral.inner_text()
    assert "risk-neutral measure" in neutral.locator("[data-chart=lossFan] h5").text_content()
    assert not {"nan", "none", "undefined"} & set(page.locator("main").inner_text().lower().split())


def test_findings_count_only_gaps_beyond_the_sampling_error(store, priced, tmp_path, monkeypatch):
    def with_spreads(connection, part):
        return price_table(connection, part).assign(
            fair_spread_bp=[90, 320],
            fair_spread_se_bp=[4, 11],
            writedown_probability_pct=[0.5, 25],
            expected_writedown_pct=[0.1, 7],
        )

    price_table = run_result.price_table
    monkeypatch.setattr(run_result, "price_table", with_spreads)
    warning, spreads, writedowns, losses, *_ = api.report(
        priced["household"], out=tmp_path / "a.xlsx", db=store
    )["finding"]
    assert warning.startswith("This is an estimate")
    assert "above the contract margin for 0 of 2 classes and below it for 1" in spreads
    assert "M-2: 320.0 ± 11.0 bp against 300 bp (risk-neutral measure, published parameters)" in spreads
    assert writedowns.startswith(
        "M-2 is most at risk, written down on 25.0% of paths and expected to lose 7.0%"
    )
    stored = api.risk(priced["household"], table="distributions", db=store)
    tail = stored.query("measure == 'physical' and figure == 'net_loss_pct' and percentile == 99")[
        "value"
    ].item()
    assert f"{words.percent(tail, 2)} at the 99th percentile" in losses


def test_workbook_of_the_latest_run_has_the_price_tables(store, priced, tmp_path, capsys):
    path = tmp_path / "report.xlsx"
    assert run(["report", "--out", str(path), "--db", str(store)]) == 0
    assert capsys.readouterr().out.startswith(f"Wrote run {priced['hostile']} ")
    book = openpyxl.load_workbook(path)
    assert (
        ", ".join(book.sheetnames)
        == "prices, distributions, fans, test probabilities, assumed terms, findings, call probabilities, notes"
    )
    header, first, _ = book["prices"].values
    row = dict(zip(header, first, strict=True))
    assert (row["deal"], row["tranche"], row["margin_bp"]) == (DEAL, CLASS, 100)
    assert (row["price_footing"], row["price_se"] >= 0) == ("physical, published", True)
    for sheet, name in (
        ("distributions", "distributions"),
        ("fans", "fans"),
        ("test probabilities", "tests"),
    ):
        assert book[sheet].max_row - 1 == len(api.risk(table=name, db=store))
    assert not [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]
