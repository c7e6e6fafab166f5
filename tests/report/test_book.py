"""A report that leads with a book of holdings."""

from datetime import datetime

import openpyxl
import pandas as pd
import pytest

from surveil import api
from surveil.commands.portfolio import whole_book
from tests.report.cases import CLASS, DEAL, SCENARIO
from tests.report.pages import plots
from tests.shipped import deal_file

# Half of each sold class of SMALL, which the stress wipes out: $14,250 of face, at 9,500 x 0.99 + 4,750 x 0.90.
HELD = pd.DataFrame({"deal": "SMALL", "class": ["M-1", "M-2"], "face": [9_500, 4_750], "price": [99, 90]})
WITH_UNKNOWN = pd.concat(
    [HELD, pd.DataFrame([{"deal": "NOSUCH", "class": "M-1", "face": 1e6, "price": 100}])]
)
HOSTILE = pd.DataFrame({"deal": [DEAL, "=2+2<i>"], "class": CLASS, "face": 1_000, "price": 100})
AT_CLOSING = {"scenario": ["calm", "stress"], "as_of": "closing", "paths": 0}


def rows(page, selector):
    return page.eval_on_selector_all(
        f"{selector} :is(tbody, tfoot) tr",
        "rows => rows.map(row => [...row.cells].map(cell => cell.innerText.trim()))",
    )


def sheet(path, title):
    header, *body = openpyxl.load_workbook(path)[title].values
    return pd.DataFrame(body, columns=header)


def test_the_four_questions_are_answered_first(opened):
    page = opened(None, holdings=HELD, **AT_CLOSING)
    assert page.locator("h2").all_inner_texts()[:4] == [
        "Where do they stand?",
        "What do they pay?",
        "What are they worth?",
        "What can I lose?",
    ]
    stand, _, worth, lose = page.locator(".lead").all_inner_texts()
    assert (stand, worth) == ("$14,250 of current face", "$13,680 at market")
    assert lose == "$14,250 written down under stress"
    assert "Nothing is lost under calm." in page.locator(".answers").inner_text()
    # The store has runs, but none was named.
    assert page.locator("#findings, .deal, .short").count() == 0

    junior, senior, total = rows(page, "#positions")
    assert (junior[0].split()[1], senior[0].split()[1]) == ("M-2", "M-1")
    assert [total[0], total[4], total[6]] == ["Total", "14,250", "13,680"]
    assert rows(page, "#splits")[-2:] == [
        ["M-1", "9,500", "67%", "9,405", "9,500"],
        ["M-2", "4,750", "33%", "4,275", "4,750"],
    ]


def test_the_chart_is_half_the_ledger_and_the_runs_follow_the_book(opened, store):
    page = opened([2], holdings=HELD, **AT_CLOSING)
    assert page.locator("main > section").evaluate_all("all => all.map(each => each.id)")[:2] == [
        "book",
        "findings",
    ]
    page.evaluate("() => openFigures().forEach(draw)")
    ledger = api.ledger(2, db=store).query("tranche in ('M-1', 'M-2') and opening > 0")
    half = ledger.groupby("date")[["interest", "principal", "writedown"]].sum() / 2
    _, (interest, principal, lost) = plots(page, "[data-chart=bookFlows]", "plot.data.map(bars => bars.y)")
    assert interest == pytest.approx(list(half["interest"]), abs=0.5)
    assert principal == pytest.approx(list(half["principal"]), abs=0.5)
    assert lost == pytest.approx(list(-half["writedown"]), abs=0.5)


def test_a_line_left_out_is_listed_and_every_total_says_so(opened):
    page = opened(None, holdings=WITH_UNKNOWN, **AT_CLOSING)
    ((*_, why),) = rows(page, "#left-out")
    assert "NOSUCH" in why
    assert page.locator(".lead b").first.inner_text() == "$14,250"
    for totals in (".answers article", "#book tfoot", "#splits h2", "#cash-flows h2"):
        assert {"Incomplete" in text for text in page.locator(totals).all_inner_texts()} == {True}


def test_a_books_names_stay_text_and_fit_a_phone(opened):
    page = opened(None, 360, holdings=HOSTILE, scenario=SCENARIO, as_of="closing", paths=0, title=DEAL)
    page.evaluate("() => openFigures().forEach(draw)")
    assert page.title() == DEAL
    assert rows(page, "#positions")[0][0].startswith(f"{DEAL} {CLASS}")
    assert page.locator("#cash-flows h5").first.text_content() == SCENARIO
    assert page.locator("#book :is(img, script, a, i:not(.legend i))").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_a_workbook_leads_with_the_book_in_numbers_and_dates(store, tmp_path):
    path = tmp_path / "book.xlsx"
    found = api.report(2, holdings=pd.concat([HELD, HOSTILE]), out=path, db=store, **AT_CLOSING)
    workbook = openpyxl.load_workbook(path)
    assert ", ".join(workbook.sheetnames[:9]) == (
        "book, book totals, positions, by issuer, by vintage, by seniority, cash flows, left out, summary"
    )
    assert not [
        cell for each in workbook for row in each.iter_rows() for cell in row if cell.data_type == "f"
    ]
    totals = sheet(path, "book totals")
    assert totals[["current_face", "market_value", "loss", "lines_left_out"]].to_numpy().tolist() == [
        [15_250, 14_680, 0, 1],
        [15_250, 14_680, 15_250, 1],
    ]
    assert next(workbook["cash flows"].iter_rows(min_row=2, values_only=True))[1] == datetime(2025, 4, 25)
    assert DEAL in set(sheet(path, "positions")["deal"])
    assert found["run"].fillna(0).drop_duplicates().tolist() == [0, 2]


def test_on_a_store_with_no_run_it_gives_portfolios_tables_from_one_opening(
    loaded, surveil, tmp_path, monkeypatch
):
    (tmp_path / "held.csv").write_text(
        "deal,class,face,price,purchase_date,purchase_price,desk\n"
        "2026-dna1,M-2,5000000,100-16,2026-02-17,100,a\n"
        "2026-dna1,M-1,2000000,,2026-02-17,100,b\n"
    )
    openings, real = [], whole_book.open_book
    monkeypatch.setattr(whole_book, "open_book", lambda *given: openings.append(1) or real(*given))
    result = surveil("report --holdings held.csv --paths 200 --estimate --out book.xlsx")
    assert (result.status, result.out, len(openings)) == (0, "Wrote the book to book.xlsx\n", 1)
    assert "ESTIMATE: 2 positions in 1 deal" in result.err
    assert api.runs().empty
    for title, column, arguments in (
        ("positions", "scenario_value", {}),
        ("tail risk", "shortfall_contribution", {"table": "risk", "paths": 200}),
        ("returns", "gain", {"table": "returns", "estimate": True}),
        ("changes", "principal", {"table": "changes", "estimate": True}),
    ):
        expected = api.portfolio("held.csv", **arguments)[column]
        assert list(sheet("book.xlsx", title)[column]) == pytest.approx(list(expected), rel=1e-12)
    assert any("desk" in note for note in sheet("book.xlsx", "notes")["note"])


@pytest.mark.slow
def test_the_page_labels_what_is_modelled_and_has_the_other_tables(opened, loaded):
    held = pd.DataFrame({"deal": "2026-dna1", "class": ["M-2", "M-1"], "face": 5e6, "price": [100, None]})
    page = opened(None, db=loaded, holdings=held.assign(purchase_date="2026-02-17"), paths=200, estimate=True)
    assert page.locator(".answers article").nth(2).locator(".flag").all_inner_texts() == [
        "Estimate",
        "Model prices",
    ]
    assert ["Model price" in row[0] for row in rows(page, "#positions")] == [False, True, False]
    assert rows(page, "#tail-risk")[-1][::7] == ["Whole book Estimate", "100%"]
    assert len(rows(page, "#returns")) == len(rows(page, "#changes")) == 3


def test_an_assumed_margin_and_a_doubtful_face_come_before_any_figure(surveil, tmp_path):
    api.load(deal_file("CAS-2023-R08"))
    (tmp_path / "held.csv").write_text("deal,class,face,price\nCAS-2023-R08,1M-2,9000000000,100\n")
    said = surveil("report --holdings held.csv --as-of closing --paths 0").err
    page = (tmp_path / "surveil-report.html").read_text(encoding="utf-8")
    for warning in ("ASSUMED MARGIN: CAS-2023-R08 1M-2", "WARNING: the book holds $9,000,000,000"):
        assert warning in said
        assert page.index(warning) < page.index("Where do they stand?")
    assert ">Assumed margin<" in page


def test_a_table_that_cannot_be_made_says_why_and_the_rest_stands(loaded, surveil, tmp_path):
    (tmp_path / "held.csv").write_text(
        "deal,class,face,price\n2026-dna1,M-2,100,100\n2019-dna1,M-1,100,100\n"
    )
    result = surveil("report --holdings held.csv --as-of closing")
    assert result.status == 0
    assert "Tail risk cannot be given: the deals closed on different days" in result.err
    assert "closed on different days" in (tmp_path / "surveil-report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--scenario calm", "--scenario goes with --holdings"),
        ("1 --paths 0", "--paths goes with --holdings"),
        ("--holdings held.xlsx --deal SMALL", "--deal picks a deal of the runs"),
        ("--holdings held.xlsx --out held.xlsx", "--out would replace the holdings"),
        ("--holdings held.xlsx --paths -1", "--paths"),
        ("--holdings held.xlsx 99", "there is no run 99"),
        ("--holdings none.csv", "none.csv"),
    ],
)
def test_bad_input_with_a_book_writes_nothing(store, surveil, tmp_path, arguments, message):
    HELD.to_excel(tmp_path / "held.xlsx", index=False)
    before = (tmp_path / "held.xlsx").read_bytes()
    result = surveil(f"report {arguments} --db", store)
    assert (result.status, message in result.err) == (2, True), result.err
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [before]
