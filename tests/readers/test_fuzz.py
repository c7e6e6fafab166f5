"""Damaged input gives a result or a refusal, and nothing else.

Run with NUMBA_BOUNDSCHECK=1 and a fresh NUMBA_CACHE_DIR to see a kernel's reads out of bounds, and with
SURVEIL_FUZZ=5000 for a longer search.
"""

import os
import random
import re
from contextlib import suppress

import numpy as np
import pytest

from surveil import api
from surveil.commands.shared.scenarios import changed
from surveil.core.errors import InputError
from surveil.readers.documents.read import read_document
from surveil.readers.holdings import read_holdings
from surveil.readers.raw.options import DETECT
from surveil.readers.reported import read_reports
from surveil.terms.scenario.curves import at_months
from tests.readers.loans.rows import closing, fannie, origination, performance, snapshot
from tests.shipped import deal_file

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

ROUNDS = int(os.environ.get("SURVEIL_FUZZ", "25"))
PATCHES = (
    *(
        "",
        " ",
        "|",
        "||",
        "\n",
        "\r",
        ",",
        ";",
        ":",
        '"',
        "\x00",
        "é",
        "²",
        "-",
        ".",
        "%",
        "(1)",
        "nan",
        "inf",
    ),
    *("0", "1", "-1", "01", "09", "97", "999", "1e308", "9" * 18, "9" * 400, "-" + "9" * 17, "0.000001"),
    *("190001", "209912", "999912", "201013", "122099", "202502", "XX", "RA", "Y", "M-1", "A-H", "PSA"),
)
LOAN_FILES = {
    "origination": [origination(1), origination(2)],
    "performance": [
        performance(1, 201003, 99900),
        performance(1, 201004, 99800),
        closing(1, 201005, "09", 99800, {15: -70000, 17: 9000, 22: 38800}),
    ],
    "fannie": [fannie(1, "022017", 99900, 1), fannie(1, "032017", 0, 2, {44: "09", 45: "032017", 46: 99900})],
    "pool": [snapshot(1, 202502, 98666.3), snapshot(2, 202502, 98666.3), snapshot(1, 202503, 98560.08)],
    "own": ["loan_id,balance,rate,fico,months_late,as_of", "1,1000,6,700,0,2025-01", "2,500,5,720,2,2025-01"],
}
REPORTED = (
    "deal,month,payment,class,balance,losses,called,M-1 factor\n"
    "x,2026-03,1,M-2,5.5,0,no,0.97\nx,2026-04,2,,,1,,1\n"
)
HOLDINGS = "deal,class,face,price\nx,M-2,5000000,100.5\nx,M-1,100,\n"


def damaged(text):
    """Yield copies with up to three cells or separators replaced."""
    draw = random.Random(1)
    for _ in range(ROUNDS):
        parts = re.split(r"([|,:\n ])", text)
        for _ in range(draw.randint(1, 3)):
            at = draw.randrange(len(parts))
            parts[at if draw.random() < 0.2 else at & ~1] = draw.choice(PATCHES)
        yield "".join(parts)


@pytest.mark.parametrize("layout", LOAN_FILES)
def test_loan_files(tmp_path, layout):
    path, text = tmp_path / "loans.txt", "\n".join(LOAN_FILES[layout]) + "\n"
    path.write_text(text)
    assert len(api.tape(path, table="missing"))
    for copy in damaged(text):
        path.write_text(copy, encoding="utf-8")
        with suppress(InputError):
            table = api.tape(path, table="summary" if layout in ("origination", "own") else "months")
            assert not np.isinf(table.select_dtypes("float")).any(axis=None), copy


@pytest.mark.parametrize("text", [REPORTED, HOLDINGS], ids=["reported", "holdings"])
def test_tables(tmp_path, text):
    deal, path = read_document(deal_file("STACR-2026-DNA1")), tmp_path / "table.csv"

    def read(content):
        path.write_text(content, encoding="utf-8")
        if text == HOLDINGS:
            return read_holdings(path, DETECT, lambda _, held: (deal, held and deal.find_class(held)))
        return read_reports(path, DETECT, lambda name: deal, None)[0]

    assert read(text)
    for copy in damaged(text):
        with suppress(InputError):
            assert read(copy), copy


@pytest.mark.parametrize("text", ["5, 8, 12", "1:5,24:20", "150 PSA", "5%\n6%\n7%"])
def test_curve_text(text):
    for copy in (text, *damaged(text)):
        with suppress(*[InputError] * (copy != text)):
            rates = at_months(changed(None, {"cpr": copy}).cpr, np.arange(1, 61))
            assert ((rates >= 0) & (rates <= 100)).all(), copy
