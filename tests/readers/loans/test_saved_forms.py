"""An agency's file gives the same loans however it was packed, cut into parts or saved again."""

import bz2
import io
import itertools
import lzma
import tarfile

import pandas as pd
import pytest

from surveil import api
from surveil.core.errors import InputError
from surveil.readers.loans.files import read_loan_files
from surveil.readers.routing import is_loan_file
from tests.readers.loans.rows import closing, fannie, origination, performance, row, write

HISTORY = [
    *(performance(1, period, 900.5, {34: "A BANK, N.A."}, 35) for period in (201203, 201204)),
    performance(2, 201201, 70.5, {4: "02"}, 35),
    closing(2, 201202, "09", 70.5, {4: "RA", 15: -50, 22: 20.5, 28: 0}, 35),
    *(performance(3, period, 4000.5, width=35) for period in (201201, 201202, 201203, 201204)),
]


def assert_is_the_history(found):
    assert found.tape.sort_values("loan_id")["balance"].tolist() == [900.5, 0, 4000.5]
    assert found.months["closing_balance"].tolist() == [4071, 4000.5, 4901, 4901]
    assert found.months["losses"].tolist() == [0, 20.5, 0, 0]


def tarred(path, members, mode="w", **options):
    with tarfile.open(path, mode, **options) as tar:
        for name, text in members.items():
            member = tarfile.TarInfo(name)
            member.size = len(text)
            tar.addfile(member, io.BytesIO(text.encode()))
    return path


@pytest.mark.parametrize("mode", ["w", "w:gz", "w:bz2", "w:xz"])
@pytest.mark.parametrize("form", [tarfile.GNU_FORMAT, tarfile.PAX_FORMAT])
def test_a_tar_archive_of_several_members(tmp_path, mode, form):
    members = {"é/b": "\n".join(HISTORY[3:]), "a": "\n".join(HISTORY[:3]), "./._a": "x", "README": "Terms"}
    path = tarred(tmp_path / "loans", members | {"terms": origination(1)}, mode, format=form)
    assert_is_the_history(read_loan_files([path]))
    assert f"Given and not used: {path}/README." in api.tape(path).attrs["notes"]


@pytest.mark.parametrize("library", [bz2, lzma])
def test_other_compressions(tmp_path, library):
    (path := tmp_path / "a").write_bytes(library.compress("\n".join(HISTORY).encode()))
    assert_is_the_history(read_loan_files([path]))


@pytest.mark.parametrize("mode", ["w", "w:gz"])
def test_a_tar_header_is_no_part_of_a_small_table(tmp_path, mode):
    tape = "balance,loan_id\n100,a\n250,b\n"
    assert api.tape(tarred(tmp_path / "one", {"tape.csv": tape}, mode))["balance"].item() == 350
    with pytest.raises(InputError, match="holds 2 files; unpack it"):
        api.tape(tarred(tmp_path / "two", {"a.csv": tape, "b.csv": tape}, mode))


@pytest.mark.parametrize("kept", [600, 1024, 1100])
def test_a_tar_archive_cut_short_is_refused(tmp_path, kept):
    path = tarred(tmp_path / "a", {"a": "\n".join(HISTORY[:2]), "b": HISTORY[2]})
    path.write_bytes(path.read_bytes()[:kept])
    with pytest.raises(InputError, match="cut short"):
        read_loan_files([path])


@pytest.mark.parametrize("by_month", [False, True])
def test_a_file_cut_into_three_parts_anywhere_and_given_in_any_order(tmp_path, by_month):
    lines = sorted(HISTORY, key=lambda line: line.split("|")[1]) if by_month else HISTORY
    for turn, (one, other) in enumerate(itertools.combinations(range(1, len(lines)), 2)):
        parts = {"z": lines[:one], "y": lines[one:other], "x": lines[other:]}
        paths = [write(tmp_path, name, *part) for name, part in parts.items()]
        assert_is_the_history(read_loan_files(list(itertools.permutations(paths))[turn % 6]))


NAMES = [
    "Loan Sequence Number",
    "Monthly Reporting Period",
    "Current Actual UPB",
    *(f"V{n}" for n in range(4, 36)),
]


@pytest.mark.parametrize("header", [False, True, NAMES])
@pytest.mark.parametrize(
    "options",
    [{}, {"sep": "\t"}, {"sep": ";", "decimal": ","}, {"sep": "|"}, {"quoting": 1}, {"na_rep": "NA"}],
)
def test_a_file_saved_again_with_its_codes_and_months_as_numbers(tmp_path, header, options):
    frame = pd.read_csv(write(tmp_path, "a", *HISTORY), sep="|", header=None, dtype={1: float})
    frame.to_csv(path := tmp_path / "b", header=header, index=False, **options)
    assert_is_the_history(read_loan_files([path]))
    assert is_loan_file(path)


def test_row_numbers_and_a_frame_with_named_columns(tmp_path):
    frame = pd.read_csv(write(tmp_path, "a", *HISTORY), sep="|", names=NAMES)
    frame.to_csv(tmp_path / "b")
    assert_is_the_history(read_loan_files([tmp_path / "b"]))
    assert api.tape(frame)["balance"].item() == 4901


@pytest.mark.parametrize(("period", "first"), [("8/1/2007", "Aug-07"), ("2007-08-01", "8/1/07")])
def test_the_older_pairs_dates_as_a_spreadsheet_writes_them(tmp_path, period, first):
    terms = row(25, {1: 100000000001, 2: "R", 4: 6, 5: 9000, 6: 360, 8: first, 13: 780, 23: 640})
    monthly = row(31, {1: 100000000001, 2: period, 4: 6, 5: 8000.5, 6: "20.0", 11: "1.0", 12: "N"})
    paths = [write(tmp_path, name, line.replace("|", ",")) for name, line in (("a", terms), ("b", monthly))]
    loan = read_loan_files(paths).tape.iloc[0]
    assert loan[["as_of", "first_payment"]].tolist() == [pd.Timestamp("2007-08")] * 2
    assert loan[["fico", "status"]].tolist() == [640, "late_30"]


@pytest.mark.parametrize("delimiter", [",", "|"])
def test_a_tape_as_wide_as_a_layout_is_read_by_its_headers(tmp_path, delimiter):
    lines = "loan_id,as_of,balance,fico,ltv,dti,age,a,b,c,rate", "F10Q10000001,202401,500,750,80,35,9,,,,6"
    path = write(tmp_path, "a", *(line.replace(",", delimiter) for line in lines))
    assert api.tape(path).loc[0, ["balance", "fico", "age"]].tolist() == [500, 750, 9]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (fannie(1, "12018", 5, 13, {2: "1.00002E+11"}), "rounded by a spreadsheet"),
        (fannie(1, "12018", 5, 13, width=103), "Fannie Mae single file, saved again with 103 fields"),
        (fannie(1, "12018", 5, 13, {44: "1.5"}), "is not a zero-balance code"),
        (fannie(1, "12018", 5, 13, {44: "42.0"}), "is not a zero-balance code"),
        (fannie(1, "12018", 5, 13, {42: "maybe"}), "is not one of Y, P, N"),
    ],
    ids=range(5),
)
def test_what_a_spreadsheet_has_spoilt_is_refused_for_that_cause(tmp_path, line, cause):
    with pytest.raises(InputError, match=cause):
        read_loan_files([write(tmp_path, "a", line.replace("|", ","))])


def test_a_workbook_of_an_agencys_rows_is_refused_for_that_cause(tmp_path):
    frame = pd.read_csv(write(tmp_path, "a", *HISTORY), sep="|", header=None)
    frame.to_excel(tmp_path / "a.xlsx", header=False, index=False)
    with pytest.raises(InputError, match="an agency's loan file saved as a workbook"):
        api.tape(tmp_path / "a.xlsx")


def test_a_headed_copy_under_a_title_is_read_as_a_tape(tmp_path):
    lines = "Loans" + "|" * 34, "|".join(NAMES), performance(1, 201201, 500, width=35)
    assert (
        api.tape(write(tmp_path, "a", *(line.replace("|", ",") for line in lines)))["balance"].item() == 500
    )
