"""Past a limit, a real process under a memory cap refuses clearly."""

import gzip
import io
import os
import re
import sys
import zipfile

import pyarrow as pa
import pytest
from openpyxl import Workbook
from pyarrow.parquet import write_table

from surveil import api
from surveil.core.errors import InputError
from tests.processes import limited, run
from tests.readers.loans.rows import origination, write

CAP = limited("RLIMIT_DATA", 1_000_000_000)
ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}  # Each thread's buffers count too.


def zipped(content):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=4) as archive:
        archive.writestr("inner", content)
    return packed.getvalue()


def sparse(path):
    with path.open("wb") as file:
        file.write(b"month,losses\n")
        file.truncate(3_000_000_000)


def aliases(path):
    levels = (f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(12))
    path.write_text("a0: &a0 [1, 1]\n" + "".join(levels))


def repeated_parquet(path):
    names = pa.DictionaryArray.from_arrays(pa.array([0] * 100_000), pa.array(["x" * 100_000]))
    write_table(pa.table({"loan_id": names, "balance": [1.0] * 100_000}), path, store_schema=False)


def repeated_workbook(path):
    """One shared text of a million letters, shown in 2,000 cells."""
    book, plain = Workbook(), io.BytesIO()
    for row in [[8, 9], *[[7, 1]] * 2000]:
        book.active.append(row)
    book.save(plain)
    space = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            text = re.sub(
                r't="n"><v>([789])<', lambda at: f't="s"><v>{int(at[1]) - 7}<', source.read(name).decode()
            )
            if name == "[Content_Types].xml" and "sharedStrings" not in text:
                kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
                part = f'<Override PartName="/xl/sharedStrings.xml" ContentType="{kind}"/>'
                text = text.replace("</Types>", part + "</Types>")
            if name != "xl/sharedStrings.xml":
                target.writestr(name, text)
        texts = "".join(f"<si><t>{text}</t></si>" for text in ("é" * 1_000_000, "loan_id", "balance"))
        target.writestr("xl/sharedStrings.xml", f'<sst xmlns="{space}">{texts}</sst>')


CASES = {
    "large.csv": (sparse, "larger than the limit of 500 MB"),
    "large.yaml": (sparse, "larger than the limit of 5 MB"),
    "deep.yaml": (lambda path: path.write_text("cpr: " + "[" * 9000), "nested more than 30 deep"),
    "aliases.yaml": (aliases, "more than 200,000 values"),
    "list.yaml": (lambda path: path.write_text(f"cpr: [{'1, ' * 190_000}]"), "list of more than 10,000"),
    "bomb.gz": (lambda path: path.write_bytes(gzip.compress(b"1,2\n" * 10**6) * 800), "expands past"),
    "nested.zip": (lambda path: path.write_bytes(zipped(zipped(zipped(zipped(zipped("a")))))), "archives"),
    "repeated.parquet": (repeated_parquet, "expands past"),
    "repeated.xlsx": (repeated_workbook, "expands past"),
}


@pytest.mark.skipif(sys.platform != "linux", reason="RLIMIT_DATA caps all memory only on Linux")
def test_files_past_a_limit_are_refused_under_a_memory_cap(tmp_path):
    for name, (make, _) in CASES.items():
        make(tmp_path / name)
    tapes = [name for name in CASES if name.startswith("repeated")]
    for command, names in (("load", [name for name in CASES if name not in tapes]), ("tape", tapes)):
        done = run(f"{command} {' '.join(names)}", CAP, cwd=tmp_path, env=os.environ | ONE_THREAD)
        assert done.returncode == 2, done.stderr
        for name in names:
            assert any(name in line and CASES[name][1] in line for line in done.stderr.splitlines()), (
                done.stderr
            )


@pytest.mark.parametrize("pack", [zipped, gzip.compress])
def test_a_loan_archive_may_not_expand_without_bound(tmp_path, pack):
    rows = "".join(origination(number, {24: "A" * 20_000}) + "\n" for number in range(3000))
    (tmp_path / "loans").write_bytes(pack(rows.encode()))
    with pytest.raises(InputError, match="200 times its size"):
        api.tape(tmp_path / "loans")


def test_loans_are_limited(tmp_path, monkeypatch):
    monkeypatch.setattr("surveil.readers.loans.book._MOST_LOANS", 2)
    assert api.tape(write(tmp_path, "two.txt", *map(origination, range(2))))["loans"].item() == 2
    with pytest.raises(InputError, match="limit of 2 loans"):
        api.tape(write(tmp_path, "three.txt", *map(origination, range(3))))


@pytest.mark.parametrize(
    ("line", "limit"),
    [
        ("price 2026-dna1 --paths 1000000000", "1000000"),
        ("price 2026-dna1 --loans 1000000000", "2000000"),
        ("replay 2026-dna1 --cpr " + ",".join("5" * 601), "600"),
        ("replay 2026-dna1 --lag 1000000000", "120"),
    ],
    ids=["paths", "households", "months", "lag"],
)
def test_jobs_past_a_limit_are_refused(loaded, surveil, line, limit):
    done = surveil(line)
    assert done.status == 2
    assert limit in done.err.replace(",", "")
