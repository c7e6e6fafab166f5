"""The report's findings, its workbook and its commands."""

from datetime import datetime

import openpyxl
import pytest

from surveil import api
from surveil.cli import run
from surveil.report import page, words
from tests.report.cases import CLASS, DEAL, SCENARIO


def findings(store, tmp_path, number):
    return " ".join(api.report(number, out=tmp_path / "report.html", db=store)["finding"])


def test_a_lock_out_and_a_release_are_no_breach(store, tmp_path):
    assert {"not yet met", "releasing"} <= set(api.triggers(1, db=store)["status"])
    assert findings(store, tmp_path, 1).startswith("No sold class is written down. No test is breached.")


def test_investors_losses_leave_out_retained_classes(store, tmp_path):
    said = findings(store, tmp_path, 2)
    assert "Investors lose $28,500, or 100.0% of the $28,500" in said  # M-1's 19,000 and M-2's 9,500
    assert "2 classes are wiped out. Write-downs reach M-1" in said


def test_a_test_that_needs_data_is_not_called_a_pass(store, tmp_path):
    said = findings(store, tmp_path, 4)
    assert "No test that could be computed is breached" in said
    assert "A test of SMALL needs data" in said
    assert said.startswith("This is an estimate: the reports of SMALL are incomplete.")


@pytest.mark.parametrize(
    ("value", "text"), [(0, "0.0%"), (0.004, "<0.1%"), (55.71, "55.7%"), (99.97, ">99.9%"), (100, "100.0%")]
)
def test_rounding_hides_neither_a_loss_nor_a_remainder(value, text):
    assert words.percent(value) == text


def test_workbook_has_numbers_dates_and_no_formula(store, tmp_path):
    path = tmp_path / "report.xlsx"
    assert run(["report", "3", "4", "--out", str(path), "--db", str(store)]) == 0
    book = openpyxl.load_workbook(path)
    assert (
        ", ".join(book.sheetnames)
        == "summary, breaches, tests, ledger, pool flows, assumed terms, findings, breach totals, notes"
    )
    header, *rows = book["ledger"].values
    second, last = (dict(zip(header, row, strict=True)) for row in (rows[1], rows[-1]))
    assert (second["scenario"], second["deal"], second["tranche"]) == (SCENARIO, DEAL, CLASS)
    assert (second["date"], second["opening"]) == (datetime(2025, 4, 25), 19_000)
    assert second["interest"] == 95  # 19,000 at 6% for 30 days of 360
    assert (second["estimated"], last["estimated"]) == (False, True)
    closing = [row[header.index("closing")] for row in rows]
    assert closing == [cents for number in (3, 4) for cents in api.ledger(number, db=store)["closing"]]
    header, first, *_ = book["breaches"].iter_rows()
    assert first[[cell.value for cell in header].index("first_date")].number_format == "yyyy-mm-dd"
    assert not [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]
    assert any("Basis: to clean-up" in note for (note,) in book["notes"].values)


def test_default_is_the_latest_run_of_the_deal(store, priced, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert run(["--db", str(store), "report", "--deal", "SMALL"]) == 0
    assert capsys.readouterr().out == f"Wrote run {priced['household']} to surveil-report.html\n"
    assert [file.name for file in tmp_path.iterdir()] == ["surveil-report.html"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["99"], "there is no run 99"),
        (["--out", "report.csv"], "in .html or .xlsx"),
        (["--out", "missing/report.html"], "does not exist"),
        (["3", "--deal", "SMALL"], "run 3 does not include SMALL"),
    ],
)
def test_bad_input_writes_nothing(store, tmp_path, monkeypatch, capsys, arguments, message):
    monkeypatch.chdir(tmp_path)
    assert run(["report", *arguments, "--db", str(store)]) == 2
    assert message in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_an_interrupted_report_leaves_the_last_one(store, tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    path = tmp_path / "report.html"
    path.write_text("last month")
    monkeypatch.setattr(page, "render", interrupt)
    with pytest.raises(KeyboardInterrupt):
        api.report(1, out=path, db=store)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["last month"]


def test_demo_reports_both_scenarios_and_ends_on_the_crisis(tmp_path, capsys):
    path = tmp_path / "first look.html"
    assert run(["demo", "--report", str(path)]) == 0
    printed = " ".join(capsys.readouterr().out.split())
    assert printed.startswith("Run 2, scenario crisis.")
    assert "first look.html" in printed
    assert all(label in path.read_text(encoding="utf-8") for label in ("base (run 1)", "crisis (run 2)"))
