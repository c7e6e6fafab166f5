"""What a table holds and no reader used is remarked on, once."""

import pandas as pd
import pytest
from openpyxl import Workbook

from surveil.core.errors import InputError
from surveil.core.remarks import heard, listening
from surveil.readers.raw.sources import Given
from surveil.readers.tables.table import Column, ReadOptions, read_table


def remarks(source, *names, **keywords):
    with listening():
        for name in names:
            read_table(source() if callable(source) else source, [Column(name)], **keywords)
        return [str(note) for note in heard()]


@pytest.fixture
def speeds(tmp_path):
    (path := tmp_path / "speeds.csv").write_text("Speeds of March 2026\ncpr,cdr,desk\n8,1,a\n")
    return path


def test_only_the_columns_that_no_reading_used_are_named(speeds):
    assert remarks(speeds, "cpr") == ["speeds.csv: columns not read: 'cdr', 'desk'."]
    assert remarks(speeds, "cpr", "cdr") == ["speeds.csv: columns not read: 'desk'."]
    assert remarks(speeds, "cpr", "cdr", accounted=["desk"]) == []
    assert remarks(speeds, "cpr", accounted="all") == []


def test_one_frame_given_twice_is_one_table():
    frame = pd.DataFrame({"cpr": [8], "cdr": [1]})
    assert remarks(lambda: Given(frame, "cpr"), "cpr", "cdr") == []


def test_a_reading_that_fails_says_nothing(speeds):
    with listening():
        with pytest.raises(InputError):
            read_table(speeds, [Column("desk")])
        assert heard() == []


def test_figures_above_the_header_are_named(speeds):
    speeds.write_text("Speeds\n7.5\ncpr\n8\n")
    assert remarks(speeds, "cpr") == ["speeds.csv: figures above the header were not read: line 2."]


def test_other_sheets_with_figures_are_named_unless_the_user_chose(tmp_path):
    book = Workbook()
    for title, rows in {
        "Speeds": [["cpr"], [8]],
        "Losses": [["cdr"], [1]],
        "Notes": [["By the desk"]],
    }.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path := tmp_path / "book.xlsx")
    assert remarks(path, "cpr") == ["book.xlsx: sheets not read: 'Losses'."]
    assert remarks(path, "cpr", "cdr") == []
    assert remarks(path, "cpr", options=ReadOptions(sheet="speeds")) == []
