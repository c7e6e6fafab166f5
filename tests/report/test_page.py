"""The HTML report, as Chromium shows it."""

import pytest

from surveil import api
from surveil.report import page as report_page
from tests.report.cases import CLASS, DEAL, REASON, SCENARIO
from tests.report.pages import draw_all, plots


def heat(page, position):
    table = page.locator(".heat").nth(position)
    names, cells = (table.locator(part).all_text_contents() for part in ("thead th", "tbody td b"))
    return {name: cell[2:] for name, cell in zip(names[1:], cells, strict=True)}


def ledger_rows(page):
    page.locator(".ledger tbody tr").first.wait_for()
    return page.eval_on_selector_all(
        ".ledger tbody tr", "rows => rows.map(row => [...row.cells].map(cell => cell.textContent))"
    )


def test_charts_show_the_stored_runs_side_by_side(opened, store):
    page = opened([1, 2])
    assert (
        page.locator(".basis").all_inner_texts()[1].startswith("Run 2, scenario stress. Basis: to clean-up")
    )
    assert heat(page, 0)["Cumulative loss"] == "Pass"
    assert heat(page, 0)["Credit enhancement"] == "Not yet met"
    assert heat(page, 0)["SSRA release"] == "Releasing"
    assert heat(page, 1)["Cumulative loss"] == "Breached"

    draw_all(page)
    assert page.locator(".plot").count() == 2 * (3 + 4)
    chart = "[data-test=cumulative_loss]"
    stored = api.triggers(2, test="cumulative_loss", db=store)
    assert plots(page, chart, "plot.data[1].y")[1] == pytest.approx(stored["value"].tolist(), abs=1e-5)
    calm, (band,) = plots(page, chart, "(plot.layout.shapes ?? []).map(band => [band.x0, band.x1])")
    dates = stored["date"].dt.strftime("%Y-%m-%d")
    assert calm == []
    assert dates.between(*band).tolist() == (stored["status"] == "breached").tolist()
    # The stress writes off all $40,000 below A-H.
    assert plots(page, "[data-chart=classStack]", "plot.data[0].y.at(-1)") == [0, 40_000]
    attach = plots(page, "[data-chart=lossesAgainstAttachment]", "plot.layout.shapes.map(band => band.y0)")
    assert attach[0] == [0, 0.4, 1, 2]


def test_ledger_is_the_stored_one_to_the_cent_and_sorts_as_numbers(opened, store):
    page = opened([4, 2, 1])
    page.locator(".ledger summary").press("Enter")
    assert {row[2] for row in ledger_rows(page)} == {"M-1"}
    page.select_option("[name=tranche]", label="All classes")
    money = ["opening", "interest", "principal", "writedown", "writeup", "closing"]
    for position, run in enumerate((4, 2)):  # A tender offer, then write-downs.
        page.select_option("[name=run]", index=position)
        stored = api.ledger(run, db=store)
        assert ledger_rows(page) == [
            [
                str(row["payment"]),
                f"{row['date']:%Y-%m-%d}",
                row["tranche"],
                *(f"{row[n]:,.2f}" for n in money),
            ]
            for row in stored.to_dict("records")
        ]
    for descending in (False, True):
        page.click(".ledger th:has-text('Closing') button")
        closing = [float(row[-1].replace(",", "")) for row in ledger_rows(page)]
        assert closing == sorted(stored["closing"], reverse=descending)


def test_names_stay_text_and_fit_a_phone(opened):
    page = opened([3], width=360)
    draw_all(page)
    page.click(".ledger summary")
    assert ledger_rows(page)[0][2] == CLASS
    assert page.title().endswith(DEAL)
    assert page.locator(".heat a").text_content() == DEAL
    assert page.locator(".card h2").text_content() == f"{SCENARIO} (run 3)"
    assert page.locator(".panels h5").first.text_content() == f"{SCENARIO} (run 3)"
    assert REASON in page.locator(".assumed td").all_text_contents()
    assert CLASS in page.locator(".legend li").all_text_contents()
    assert f"{CLASS} at 2%" in page.locator(".annotation-text").all_text_contents()
    page.locator("[data-chart=classStack] .plot").hover()
    page.locator(".hoverlayer .legendtext").first.wait_for()
    assert any(text.startswith(CLASS) for text in page.locator(".hoverlayer .legendtext").all_text_contents())
    assert page.locator("main img, main script, main a:not([href^='#'])").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_reported_months_and_a_projection_from_them_are_labelled(opened):
    page = opened([4, 5], width=360)
    draw_all(page)
    reported, projected = page.locator(".span").all_inner_texts()
    assert reported.startswith("reported (run 4, estimate): payments 1 to 4")
    assert "outstanding" in reported
    assert projected.startswith("stress (run 5, estimate): payments 5 to")
    assert heat(page, 0)["Delinquency"] == "Needs data"
    assert page.locator(".card .flag").all_text_contents() == ["Estimate", "Estimate"]
    assert "SMALL starts after payment 4" in page.locator(".deal").inner_text()
    assert "simulated" not in page.locator("#findings").inner_text()
    assert "nan" not in page.locator("main").inner_text().lower().split()
    page.click(".ledger summary")
    assert ledger_rows(page)[0][0] == "5"
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_one_payment_of_a_deal_without_tests_is_drawn(opened):
    page = opened([6])
    draw_all(page)
    assert plots(page, ".deal", "plot.querySelector('.point') !== null") == [True] * 3


def test_many_deals_are_drawn_only_when_opened_and_print_to_fit(opened, monkeypatch):
    monkeypatch.setattr(report_page, "_OPEN_DEALS", 1)
    page = opened([2, 3])
    assert page.locator(".deal").count() == 2
    assert page.locator(".deal[open], .plot").count() == 0
    page.click(".heat a:text-is('SMALL')")
    page.locator(".plot").first.wait_for()
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    widths = plots(page, ".deal", "plot.layout.width")
    assert len(widths) == 3 + 4
    assert all(300 < width <= 350 for width in widths)
