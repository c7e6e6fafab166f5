"""Tables as people save them give the clean file's result; ambiguous or broken ones are refused."""

import gzip
import io
import zipfile
from datetime import date, datetime

import pandas as pd
import pytest
from hypothesis import given, settings, strategies as st
from openpyxl import Workbook

from surveil.core import limits
from surveil.core.errors import InputError
from surveil.readers.tables.table import DETECT, Column, ReadOptions, read_table

COLUMNS = (
    Column("loan_id", "text", ("loan",)),
    Column("paid", "date"),
    Column("balance", "money"),
    Column("rate_pct", "percent", low=0, high=30, fractions_below=0.3),
    Column("term", "integer", required=False),
)
HEAD = "loan_id,paid,balance,rate_pct,term\n"
CLEAN = HEAD + "010,2026-03-25,1234.5,3.5,360\nCafé,2026-04-01,-20,7,180\n"
EXPECTED = {
    "loan_id": ["010", "Café"],
    "paid": [datetime(2026, 3, 25), datetime(2026, 4, 1)],
    "balance": [1234.5, -20],
    "rate_pct": [3.5, 7],
    "term": [360, 180],
}


@pytest.fixture
def read(tmp_path):
    def read(content, columns=COLUMNS, options=DETECT, **more):
        path = tmp_path / "table.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, columns, options, **more)

    return read


def zipped(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def workbook(*sheets, balance=1234.5):
    book, buffer = Workbook(), io.BytesIO()
    book.active.append(["Notes"])
    for title in sheets:
        sheet = book.create_sheet(title)
        for row in (["My loans"], [], HEAD.strip().split(",")):
            sheet.append(row)
        sheet.append(["010", date(2026, 3, 25), balance, 0.035, 360])
        sheet.append(["Café", "1 April 2026", "(20)", 0.07, 180.0])
        sheet["D4"].number_format = sheet["D5"].number_format = "0.00%"
    book.save(buffer)
    return buffer.getvalue()


SAVED = {
    "clean": CLEAN,
    **{code: CLEAN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")},
    "crlf": CLEAN.replace("\n", "\r\n"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "padded": CLEAN.replace(",", " , "),
    "trailing commas": CLEAN.replace("0\n", "0,\n"),
    "european": "sep=;\nLoan;Paid;Balance;Rate %;Term\n"
    "010;25.03.2026;1.234,50;3,5;360\nCafé;01.04.2026;-20;7;180",
    "title": 'Balance\n"As of March, 2026",,\n\n' + CLEAN.replace("\n", "\n,,,,\n\n"),
    "formatted": " LOAN ID ,Paid,Balance ($),Rate,TERM\n"
    '010,3/25/26,"$1,234.50 ",3.5%,360\nCafé,4/1/26,($20),7%,180',
    "gzip": gzip.compress(CLEAN.encode(), mtime=0),
    "zip": zipped(loans=CLEAN, README="About"),
    "excel": workbook("Loans"),
    "zipped excel": zipped(loans=workbook("Loans")),
    "parquet": pd.DataFrame(EXPECTED).astype({"rate_pct": "float32"}).to_parquet(),
}


@pytest.mark.parametrize("form", SAVED)
def test_saved_forms_give_the_clean_result(read, form):
    assert read(SAVED[form]).to_dict("list") == EXPECTED


def test_rows_know_their_lines(read):
    frame = read("Title\n\n" + HEAD + '"two\nlines",2026-03-25,1,3,1\n\nb,2026-03-25,1,3,\n')
    assert frame.index.tolist() == [4, 7]
    assert frame["term"].isna().tolist() == [False, True]


@pytest.mark.parametrize(
    "text",
    ["2026-03-25", "202603", "032026", "Mar-26", "25 March 2026", "March 25th, 2026", "25-Mar-26", "3/2026",
     "20260325", "46106", "2026-03-25T00:00:00Z", "3/25/2026 12:00 AM", "Wed, 25 Mar 2026", "2026M03"],
)  # fmt: skip
def test_month_spellings(read, text):
    assert read(f"when\n{text}\n", [Column("when", "month")])["when"].tolist() == [datetime(2026, 3, 1)]


def test_a_quarter_is_named_or_dated(read):
    frame = read("date\n2024 Q2\n2024-06-30\n2Q24\n", [Column("date", "quarter")])
    assert frame["date"].tolist() == [datetime(2024, 4, 1)] * 3


@pytest.mark.parametrize(
    ("content", "named", "options", "column", "value"),
    [
        (
            HEAD + "a,03/04/2025,1,3,1",
            "date_order='dmy'",
            {"date_order": "dmy"},
            "paid",
            datetime(2025, 4, 3),
        ),
        (HEAD + "a,2025-01-01,1,0.07,1", "rates='fraction'", {"rates": "fraction"}, "rate_pct", 7),
        (HEAD + "a,2025-01-01,1,0.07,1", "rates='percent'", {"rates": "percent"}, "rate_pct", 0.07),
        (
            HEAD.replace(",", ";") + "a;2025-01-01;1.230;3;1",
            "decimal='comma'",
            {"decimal": "comma"},
            "balance",
            1230,
        ),
        (workbook("Old", "New"), "sheet='NAME'", {"sheet": "new"}, "balance", 1234.5),
    ],
    ids=["date", "fraction", "percent", "decimal", "sheet"],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(read, content, named, options, column, value):
    with pytest.raises(InputError, match=named):
        read(content)
    assert read(content, options=ReadOptions(**options))[column].iloc[0] == value


def test_a_columns_range_settles_the_decimal_mark(read):
    frame = read(HEAD.replace(",", ";") + "a;2025-01-01;250.000;6,125;1")
    assert frame[["balance", "rate_pct"]].to_numpy().tolist() == [[250_000, 6.125]]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("c,2026-05-01,1,234,3,360", "more cells"),
        ("c,2026-05-01,1,234,3,", "more cells"),
        ("c,2026-05-01,3,360", "4 of the header's 5"),
        ('"c,2026-05-01,1,3,360', "quote"),
        ('c,2026-05-01,"1,5",3,360', "decimal point"),
        ("c,2026-02-30,1,3,360", "not a date"),
        ("c,32026,1,3,360", "not a date"),
        ("c,2026-05-01,inf,3,360", "not a number"),
        ("c,2026-05-01,5%,3,360", "% sign"),
        ("c,2026-05-01,NA,3,360", "no value"),
        ("c,2026-05-01,1,31,360", "from 0 to 30"),
        ("c,2026-05-01,1,3,1.5", "whole number"),
    ],
)
def test_a_bad_row_is_refused_at_its_line(read, row, message):
    with pytest.raises(InputError, match=f"table.csv:4: .*{message}"):
        read(CLEAN + row)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        (HEAD, "no values"),
        (CLEAN.replace("term", "Balance"), "2 columns are headed balance"),
        (CLEAN.replace("balance", "balanse"), "Did you mean balanse"),
        (HEAD + "a,13/01/2026,1,3,1\nb,01/13/2026,1,3,1", "month-first"),
        (workbook("Loans", balance="=1+1"), ":4: balance: .* no saved value"),
        (zipped(a=CLEAN, b=CLEAN), "holds 2 files"),
        (SAVED["gzip"][:-9], "cut short"),
        (SAVED["parquet"][:-9], "Parquet"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "bytes",
)
def test_a_bad_file_is_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_a_row_of_totals_is_left_out(read):
    assert read(CLEAN + "Total,,1214.5,,").to_dict("list") == EXPECTED
    columns = [Column("id", "text", required=False), Column("balance", "money")]
    assert read("id,balance\na,1\nb,2\n,3\n", columns)["balance"].tolist() == [1, 2]


def test_faults_come_together_and_are_capped(read):
    with pytest.raises(InputError) as caught:
        read(HEAD + "a,never,x,99,1\n" * 1000)
    *listed, rest = caught.value.problems
    assert [problem.line for problem in listed[:4]] == [2, 2, 2, 3]
    assert rest.message == f"and {3000 - len(listed):,} more faults"


@pytest.mark.parametrize("pack", [gzip.compress, lambda raw: zipped(a=raw)])
def test_expansion_is_limited(read, monkeypatch, pack):
    monkeypatch.setattr(limits, "TABLE_BYTES", 10_000)
    with pytest.raises(InputError, match="expands past"):
        read(pack(CLEAN.encode() + b"\n" * 100_000))


def test_columns_not_known_in_advance(read):
    series = Column("", "percent", blanks=True)
    frame = read("DATE,SOFR\n2020-01-01,.\n2020-01-02,1.540\n", [Column("date", "date")], others=series)
    assert frame["SOFR"].fillna(-1).tolist() == [-1, 1.54]


def test_fannie_maes_utf16_table(data):
    columns = [
        Column("vintage", "text", ("",)),
        Column("Origination UPB ($M)", "money"),
        Column("% Active", "percent"),
    ]
    frame = read_table(data / "history" / "fannie_performance_by_vintage.utf16.tsv", columns)
    assert frame.iloc[0].tolist() == ["2000", 160_749, 0.21]


@settings(max_examples=200)
@given(st.sampled_from(sorted(SAVED)), st.floats(0, 1), st.integers(0, 9), st.data())
def test_damage_gives_a_table_or_a_refusal(tmp_path_factory, form, where, cut, data):
    raw = SAVED[form].encode() if isinstance(SAVED[form], str) else SAVED[form]
    patch = data.draw(
        st.binary(max_size=6) | st.text('0123456789,.;"\n\t$%()-e/ ', max_size=6).map(str.encode)
    )
    start = int(where * len(raw))
    path = tmp_path_factory.getbasetemp() / "damaged"
    path.write_bytes(raw[:start] + patch + raw[start + cut :])
    try:
        frame = read_table(path, COLUMNS)
    except InputError as error:
        assert all(problem.file == str(path) for problem in error.problems)
    else:
        assert frame.drop(columns="term", errors="ignore").notna().all(axis=None)


def test_one_stray_decimal_comma_does_not_turn_other_values_into_thousands(read):
    with pytest.raises(InputError, match=r":3: .*decimal point"):
        read('a,b\n1.234,2\n5.678,"1,5"\n', [Column("a"), Column("b")])


def test_names_that_look_the_same_are_the_same(read):
    raw = "name\nCafé Bank\nCafe\u0301\xa0Bank\n".encode() + "Café Bank".encode("cp1252")
    assert read(raw, [Column("name", "text")])["name"].tolist() == ["Café Bank"] * 3


def test_bad_rows_can_be_set_aside_however_many(read):
    bad = "x,2026-03-25,ten,3.5,360\n" * 30 + "short,2026-03-25\nTotal,,1214.5,,\n"
    aside = []
    assert read(CLEAN + bad, set_aside=aside).to_dict("list") == EXPECTED
    assert sorted(fault.line for fault in aside) == list(range(4, 35))  # The total is no fault.


@pytest.mark.parametrize(
    ("rows", "message"),
    [("x,2026-03-25,ten,3.5,360\n", "table.csv:2: balance"), ("x,2026-03-25,1,0.035,360\n" * 2, "fractions")],
)
def test_setting_rows_aside_still_refuses_a_table_with_no_sure_row(read, rows, message):
    with pytest.raises(InputError, match=message):
        read(HEAD + rows, set_aside=[])
