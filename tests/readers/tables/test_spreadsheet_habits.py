"""Dashes, prices, two rows of headers, row numbers and months held as numbers, in each format of table."""

from datetime import datetime, timedelta

import pandas as pd
import pytest
from openpyxl import Workbook

from surveil.core.errors import InputError
from surveil.core.remarks import heard, listening
from surveil.readers.raw.rates import INDEX
from surveil.readers.raw.sources import Given
from surveil.readers.tables.table import Column, read_header, read_table

MONTH = Column("month", "month", ("date",), required=False)
LOSSES = Column("losses", "money", required=False)
PREPAID = Column("prepaid_principal", "money", required=False)
SOFR = Column("index_pct", "percent", ("sofr",), required=False, **INDEX._asdict())
PRICE = Column("price", "price", required=False, low=0.0001, high=200, fractions_below=2, unordered=True)
COLUMNS = (MONTH, LOSSES, PREPAID, SOFR, PRICE)


@pytest.fixture(params=["csv", "xlsx", "frame"])
def table(request, tmp_path):
    """Turn rows into a source. The first is the header."""

    def make(*rows):
        frame = pd.DataFrame(rows[1:], columns=rows[0], dtype=object)
        if request.param == "frame":
            return Given(frame, "months")
        path = tmp_path / f"months.{request.param}"
        if request.param == "csv":
            frame.to_csv(path, index=False)
        else:
            book = Workbook()
            for row in rows:
                book.active.append(row)
            book.save(path)
        return path

    return make


def months(frame):
    return frame["month"].dt.strftime("%Y-%m").tolist()


def test_every_dash_is_zero_dollars(table):
    dashes = [" -   ", "--", "\u2013", "\u2014", "\u2212", "$ -  ", "$\u2014", "(-)", "- $", "'-"]
    rows = [[f"2026-{month:02}", dash] for month, dash in enumerate(dashes, 1)]
    assert read_table(table(["month", "losses"], *rows), COLUMNS)["losses"].tolist() == [0] * 10


def test_a_dash_is_a_blank_where_zero_cannot_be_and_refused_where_it_could_be_either(table):
    frame = read_table(table(["losses", "price", "month", "sofr"], [5, "-", "-", "- %"]), COLUMNS)
    assert frame.iloc[0].isna().to_dict() == {
        "losses": False,
        "price": True,
        "month": True,
        "index_pct": False,
    }
    with pytest.raises(InputError, match="sofr: '-' may mean zero or no value"):
        read_table(table(["losses", "sofr"], [5, "-"], [6, 3.6]), COLUMNS)


def test_a_price_may_have_a_dollar_sign_or_be_in_32nds(table):
    rows = [["$99.875"], ["99.875%"], ["99-28"], ["100-16+"], ["101-002"]]
    expected = [99.875, 99.875, 99.875, 100 + 16.5 / 32, 101 + 0.25 / 32]
    assert read_table(table(["price"], *rows), COLUMNS)["price"].tolist() == expected


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("100-32", "two digits from 00 to 31"),
        ("16-Dec", "is a date or a time"),
        ("Dec-99", "is a date or a time"),
        (datetime(2026, 12, 16), "is a date or a time"),
        (timedelta(hours=99, minutes=16), "is a date or a time"),
    ],
)
def test_a_price_in_32nds_that_a_spreadsheet_has_spoilt_is_refused(table, cell, cause):
    faults = []
    assert read_table(table(["price"], ["99-16"], [cell]), COLUMNS, set_aside=faults)["price"].tolist() == [
        99.5
    ]
    assert [cause in fault.message for fault in faults] == [True]


def test_a_stray_fraction_is_set_aside_and_the_other_rows_read(table):
    faults = []
    frame = read_table(table(["price"], [99.5], ["$0.9875"], [101]), COLUMNS, set_aside=faults)
    assert frame["price"].tolist() == [99.5, 101]
    assert ["looks like a fraction among percents" in fault.message for fault in faults] == [True]


def test_an_index_near_zero_is_believed_only_in_the_years_when_it_was(table):
    frame = read_table(table(["month", "sofr"], ["2021-06", 0.01], ["2021-07", 0.05]), COLUMNS)
    assert frame["index_pct"].tolist() == [0.01, 0.05]
    for year, rate in ((2026, 0.05), (2021, 0.0005)):
        with pytest.raises(InputError, match="may be a fraction"):
            read_table(table(["month", "sofr"], [f"{year}-06", rate]), COLUMNS)


@pytest.mark.parametrize(
    "header",
    [
        (["month", "losses", "prepaid_principal", "sofr"], ["YYYY-MM", "($)", "USD", "%"]),
        (["", "Losses", "Prepaid", "SOFR"], ["Date", "", "Principal", "1M"]),
        (["", "", "Prepaid", "Index"], ["Month", "Losses", "Principal", "(%)"]),
        (["Deal report", "", "", ""], ["month", "losses", "prepaid_principal", "sofr"]),
    ],
)
def test_two_rows_make_one_header(table, header):
    frame = read_table(table(*header, ["2026-03", 5, 70, 3.6], ["2026-04", 6, 80, 3.7]), COLUMNS)
    assert months(frame) == ["2026-03", "2026-04"]
    assert frame[["losses", "prepaid_principal", "index_pct"]].values.tolist() == [[5, 70, 3.6], [6, 80, 3.7]]


def test_a_word_above_a_name_may_make_it_another_columns(table):
    source = table(["", "Cumulative"], ["Month", "Losses"], ["2026-03", 5])
    frame = read_table(source, [*COLUMNS, Column("cumulative_losses", "money", required=False)])
    assert list(frame) == ["month", "cumulative_losses"]


@pytest.mark.parametrize("second", [["Cumulative", "%"], ["$000", ""], ["", "bp"], ["(in thousands)", "%"]])
def test_a_second_header_that_may_change_a_meaning_is_named(table, second):
    source = table(["losses", "sofr"], second, [5, 3.6], [6, 3.7])
    with pytest.raises(InputError, match="second header") as caught:
        read_table(source, COLUMNS)
    assert [fault.line for fault in caught.value.problems] == [0 if isinstance(source, Given) else 2]


@pytest.mark.parametrize("name", ["index", "level_0", "Unnamed: 0", ""])
def test_row_numbers_are_not_data(table, name):
    source = table([name, "date", "UNRATE"], [0, "2026-03", 4.1], [1, "2026-04", 4.2])
    assert read_header(source, COLUMNS) == ["date", "UNRATE"]
    with listening():
        frame = read_table(source, COLUMNS, others=Column("", "percent"))
        assert (list(frame), heard()) == (["month", "UNRATE"], [])


def test_row_numbers_of_a_filtered_parquet_file_are_left_out_with_a_remark(tmp_path):
    pd.DataFrame({"losses": [5.0, 6.0]}, [7, 4]).reset_index().to_parquet(path := tmp_path / "m.parquet")
    with listening():
        assert list(read_table(path, COLUMNS)) == ["losses"]
        assert list(map(str, heard())) == ["m.parquet: columns not read: 'index' (taken for row numbers)."]


def test_a_column_of_rates_may_be_headed_index(table):
    for rows in (([3.6, 5], [4, 6]), ([4, 5], [4, 6])):
        frame = read_table(table(["index", "losses"], *rows), COLUMNS)
        assert frame["index_pct"].tolist() == [row[0] for row in rows]


def test_values_under_no_header_are_remarked_on_unless_they_are_the_rows_dates(table):
    with listening():
        frame = read_table(table(["", "losses", " ", "sofr"], ["2026-03-01", 5, 9, 3.6]), COLUMNS)
        assert months(frame) == ["2026-03"]
        assert [note.text.split(": ", 1)[1] for note in heard()] == [
            "columns not read: column 3 (no header)."
        ]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ([2026.09, 2026.10, 2026.11], ["2026-09", "2026-10", "2026-11"]),
        ([2026.1, 2026.2], ["2026-01", "2026-02"]),
        (["2026.1", "2026.10"], ["2026-01", "2026-10"]),
        ([2026.10], None),
        ([2026.10, 2026.11], None),
        ([2026.1, 2026.2, 2026.9, 2026.10], None),
    ],
)
def test_october_held_as_a_number_is_not_january(table, cells, expected):
    source = table(["month"], *([cell] for cell in cells))
    if expected:
        assert months(read_table(source, COLUMNS)) == expected
    else:
        with pytest.raises(InputError, match="may be January, or October"):
            read_table(source, COLUMNS)


def test_a_header_in_basis_points_is_refused(table):
    with pytest.raises(InputError, match="is in basis points"):
        read_table(table(["shift_bp"], [25]), [Column("shift_bp", "percent")])
