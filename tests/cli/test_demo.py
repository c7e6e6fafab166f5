"""The demo, and its made-up book."""

import shutil

import pytest

from surveil import api
from surveil.cli import demo


@pytest.mark.parametrize("day", ["2026-05-01", pytest.param("2060-01-01", marks=pytest.mark.slow)])
def test_the_demo_labels_its_book_and_its_next_steps_work_in_any_year(
    day, surveil, library_db, db, tmp_path, monkeypatch
):
    monkeypatch.setenv("SURVEIL_TODAY", day)
    shutil.copy(library_db, db)
    result = surveil("demo")
    assert result.status == 0
    assert "CAS-2020-R02" in result.out
    assert "A made-up book" in result.out
    assert "4 positions in 3 deals" in result.out
    assert "<h1>A made-up book" in (tmp_path / "surveil-report.html").read_text(encoding="utf-8")
    assert (tmp_path / "made-up-book.csv").read_text().startswith("# A MADE-UP BOOK")
    assert sorted(api.runs()["run"]) == [1, 2]

    steps = [
        line.strip().removeprefix("surveil ") for line in result.out.partition("Next:\n")[2].splitlines()
    ]
    assert [step.split()[0] for step in steps[:2]] == ["portfolio", "quote"]
    for step in steps:
        assert surveil(step).status == 0, step


def test_the_demo_keeps_a_book_that_the_user_edited_and_reuses_its_own(tmp_path):
    first = demo._book_file(tmp_path)
    assert demo._book_file(tmp_path) == first
    first.write_text("mine")
    assert [demo._book_file(tmp_path).name for _ in range(2)] == ["made-up-book-2.csv"] * 2
    assert first.read_text() == "mine"
