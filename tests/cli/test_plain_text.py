"""Names that look like markup, SQL or formulas come out as plain text."""

import csv
import io
import json

import pytest
from openpyxl import load_workbook

from surveil import api
from tests.builders import layer, small_deal

DEAL = "[bold red]x[/]'); DROP TABLE deals; --"
CLASSES = [
    '=HYPERLINK("x","y")',
    "<script>alert(1)</script>",
    "@SUM(A1)",
    "+1+cmd|' /C calc'!A0",
    "%s %(x)s {0}",
]


@pytest.fixture
def hostile(db, tmp_path):
    classes = [layer("A-H", 0, 950_000), *(layer(name, 10_000, 0, 1) for name in CLASSES)]
    deal = small_deal(name=DEAL, description="\x1b[2Jcleared", classes=classes)
    (tmp_path / "deal.json").write_text(json.dumps(deal.document()))
    api.load(tmp_path / "deal.json")
    api.replay(DEAL, cdr=5, stop_after=2)


def test_the_terminal_shows_names_as_they_are_and_obeys_no_escape(hostile, surveil):
    for result in (surveil("ledger"), surveil("show", DEAL), surveil("explain --payment 1")):
        assert all(name in result.out for name in (DEAL, *CLASSES))
        assert "\x1b" not in result.out
    assert DEAL in surveil("show", DEAL[:-1] + "x").err


def test_csv_and_excel_hold_no_formula(hostile, surveil, tmp_path):
    rows = list(csv.DictReader(io.StringIO(surveil("ledger --format csv").out)))
    assert [row["tranche"] for row in rows[1:6]] == ["'" * (name[0] in "=@+") + name for name in CLASSES]
    surveil("ledger --out ledger.xlsx")
    cells = [cell for sheet in load_workbook(tmp_path / "ledger.xlsx") for row in sheet.rows for cell in row]
    assert {DEAL, *CLASSES} <= {cell.value for cell in cells}
    assert "f" not in {cell.data_type for cell in cells}
    assert [row["tranche"] for row in json.loads(surveil("ledger --format json").out)[1:6]] == CLASSES
