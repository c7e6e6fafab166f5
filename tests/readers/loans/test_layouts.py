"""Files are recognised by width and content, read as downloaded, and refused with a line when malformed."""

import gzip
import io
import zipfile

import pandas as pd
import pytest

from surveil.collateral.tape import TAPE_COLUMNS
from surveil.core.errors import InputError
from surveil.readers.loans import sources
from surveil.readers.loans.files import read_loan_files
from surveil.readers.routing import is_loan_file
from tests.readers.loans.rows import fannie, origination, performance, row, snapshot, write

OLD_FANNIE = {1: 100000000001, 2: "08/01/2007", 4: 6, 5: 90000.5, 6: "20.0", 7: "340.0", 11: 0, 12: "N"}
ROWS = [
    *((origination(1, width=width), "Freddie Mac origination") for width in (25, 26, 27, 30, 31, 32)),
    (origination(1, {25: "N", 31: 9999}, 31), "Freddie Mac origination from Release 47"),
    *((performance(1, 201201, 5, width=w), "Freddie Mac performance") for w in (11, 17, 25, 26, 31, 32, 35)),
    *((snapshot(1, 202506, 5, width=width), "Freddie Mac reference pool") for width in (89, 90, 93)),
    *((fannie(1, "012018", 5, 13, width=width), "Fannie Mae single file") for width in (108, 110, 113)),
    (row(31, OLD_FANNIE), "Fannie Mae performance"),
    (row(25, {1: 100000000001, 2: "R", 4: 6, 5: 9000, 7: "06/2007", 8: "08/2007"}), "Fannie Mae acquisition"),
]


def refusal(*paths):
    with pytest.raises(InputError) as caught:
        read_loan_files(paths)
    return caught.value


@pytest.mark.parametrize(("line", "name"), ROWS, ids=lambda value: value.count("|") or value)
def test_layout_follows_width_and_content_and_empty_last_fields_count(tmp_path, line, name):
    path = write(tmp_path, "loans.csv", line)
    found = read_loan_files([path])
    assert is_loan_file(path)
    assert found.layouts == {str(path): f"{name}, {line.count('|') + 1} fields"}
    assert found.tape.dtypes.astype(str).to_dict() == TAPE_COLUMNS


def test_release_47_has_no_servicer_in_field_25(tmp_path):
    old, new = origination(1, width=31), origination(2, {25: "N", 31: 9999}, 31)
    tape = read_loan_files([write(tmp_path, "a", old), write(tmp_path, "b", new)]).tape
    assert tape["servicer"].fillna("none").tolist() == ["A servicer", "none"]


@pytest.mark.parametrize(
    "line",
    [origination(1, width=33), performance(1, 201201, 5, width=36), fannie(1, "012018", 5, 9, width=109)],
)
def test_an_unknown_width_is_refused_by_name(tmp_path, line):
    path = write(tmp_path, "loans.txt", line)
    assert is_loan_file(path)
    assert f"has {line.count('|') + 1} fields, and no known layout" in str(refusal(path))


def test_the_record_typed_pool_file_is_refused(tmp_path):
    path = write(
        tmp_path, "x_lld.txt", "10|15XX01|0001.00| ", "20|15XX01000001|01|FRM", "50|15XX01000001|202608|"
    )
    assert is_loan_file(path)
    assert "mixed record types" in str(refusal(path))


def test_leading_zeros_survive(tmp_path):
    loan = read_loan_files([write(tmp_path, "a", fannie(60, "012018", 5, 13))]).tape.iloc[0]
    assert loan["loan_id"] == "000000000060"
    assert (loan["first_payment"], loan["as_of"]) == (pd.Timestamp("2017-01"), pd.Timestamp("2018-01"))


def test_classic_fico_stands_in_for_a_blank_score(tmp_path):
    path = write(tmp_path, "a", fannie(1, "042026", 5, 13, {24: "", 111: 701}, 113))
    assert read_loan_files([path]).tape["fico"].tolist() == [701]


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


TEXT = f"{origination(1)}\n{origination(2, {11: 50000})}\n"
SAVED = {
    "gzip": gzip.compress(TEXT.encode()),
    "zip": zipped({"a.txt": TEXT, "README.txt": "Terms of use", "__MACOSX/._a.txt": "x"}),
    "windows": b"\xef\xbb\xbf" + TEXT.replace("\n", "\r\n").encode(),
    "utf-16": TEXT.encode("utf-16"),
    "old mac": TEXT.replace("\n", "\r").encode(),
    "blank lines, no last line feed": ("\n" + TEXT.replace("\n", "\n\n").strip()).encode(),
    "header added": ("|".join(["name"] * 32) + "\n" + TEXT).encode(),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_file_reads_however_it_was_saved(tmp_path, form):
    (path := tmp_path / "download").write_bytes(SAVED[form])
    assert is_loan_file(path)
    assert read_loan_files([path]).tape["balance"].tolist() == [100000, 50000]


def test_a_year_of_zipped_quarters_reads_with_progress(tmp_path):
    quarters = {
        f"Q{n}.zip": zipped({"a_time.txt": performance(n, 201201, 900.5 * n), "b.txt": origination(n)})
        for n in (1, 2)
    }
    (path := tmp_path / "2010.zip").write_bytes(zipped(quarters))
    reports = []
    tape = read_loan_files([path], progress=lambda *report: reports.append(report)).tape
    assert tape[["balance", "fico"]].to_numpy().tolist() == [[900.5, 750], [1801, 750]]
    assert reports == sorted(reports) and reports[0][0] < reports[-1][0] == reports[-1][1]


@pytest.mark.parametrize("form", ["gzip", "zip"])
def test_a_download_cut_short_is_refused(tmp_path, form):
    (path := tmp_path / "download").write_bytes(SAVED[form][:-30])
    assert "cut short" in str(refusal(path))


def test_a_missing_file_is_refused_and_a_headed_table_is_no_agency_file(tmp_path):
    assert "cannot be read" in str(refusal(tmp_path / "absent"))
    assert not is_loan_file(tmp_path / "absent")
    assert not is_loan_file(write(tmp_path, "own.txt", "loan_id|balance", "1|100"))


@pytest.mark.parametrize("block_bytes", [100, 1 << 20])
def test_every_malformed_row_is_reported_with_its_file_and_line(tmp_path, monkeypatch, block_bytes):
    monkeypatch.setattr(sources, "BLOCK_BYTES", block_bytes)
    bad = {
        2: (performance(2, 201201, 5, width=31), "has 31 fields"),
        4: (performance(3, 201201, "1O0.5"), "field 3 (balance): '1O0.5' is not a number"),
        5: (performance(4, 201213, 5), "is not a month"),
        6: (performance(5, 201201, 0, {9: 42}), "is not a zero-balance code"),
        7: (performance(6, 201201, -5), "is not between"),
        8: (performance(7, 201201, 5, {4: "late"}), "is not a delinquency status"),
        9: (performance(8, 201201, 5, {1: ""}), "is not a loan ID"),
    }
    lines = [performance(1, 201201, 5), bad[2][0], "", *(bad[line][0] for line in range(4, 10))]
    first, second = write(tmp_path, "a", origination(1, {1: 75})), write(tmp_path, "b", *lines)
    problems = refusal(second, first).problems
    assert [(p.file, p.line) for p in problems] == [(str(first), 1), *((str(second), line) for line in bad)]
    assert all(bad[problem.line][1] in problem.message for problem in problems[1:])


def test_a_repeated_loan_or_month_is_refused(tmp_path):
    assert refusal(write(tmp_path, "a", origination(1), origination(2), origination(1))).problems[0].line == 3
    months = write(tmp_path, "b", performance(1, 201202, 5), performance(1, 201201, 6))
    assert "oldest first" in str(refusal(months))
    once = write(tmp_path, "c", snapshot(1, 202506, 5))
    assert "give each month once" in str(refusal(once, once))
