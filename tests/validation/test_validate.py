import pandas as pd
import pytest

from surveil import api
from surveil.report.validation import condensed
from surveil.validation.check import Check, published
from surveil.validation.validate import _row


def test_the_memorandum_and_the_standard_formulas_agree_in_every_cell(db):
    frame = api.validate(["memorandum", "standard-formulas"])
    assert frame.groupby("source")["status"].value_counts().to_dict() == {
        ("memorandum", "ok"): 468 + 366 + 96 + 12,
        ("standard-formulas", "ok"): 40 + 54 + 6,
    }
    assert not db.exists()


@pytest.mark.parametrize(
    ("computed", "status", "note"),
    [
        (1.04, "ok", ""),
        (1.06, "differs", "why"),
        (float("nan"), "differs", "why"),
        (None, "needs data", "why"),
    ],
)
def test_a_figure_that_differs_stays_in_the_table_with_its_reason(computed, status, note):
    row = _row(Check("Table: cell", 1.0, computed, 0.05, "why"))
    assert row[-2:] == (status, note)
    others = [("source", *_row(Check(f"Table: {n}", 2.0, 2.0, 0))) for n in range(20)]
    table = pd.DataFrame(
        [("source", *row), *others],
        columns=["source", "figure", "published", "computed", "tolerance", "status", "note"],
    )
    assert len(condensed(table)) == (1 if status == "ok" else 21)


def test_the_shipped_average_lives_are_the_printed_ones(data):
    shipped = published("memorandum")
    for cell in pd.read_csv(data / "memorandum" / "stacr_2026_dna1_wal.csv").itertuples(index=False):
        row = shipped["wal: tranche to cdr rate_cut"][
            f"{cell[1]} {cell.basis} {cell.cer_pct:g} {cell.rm_pct:g}"
        ]
        assert row[shipped["cpr"].index(cell.cpr_pct)] == cell.wal_years


def test_an_unknown_source_gets_the_nearest(surveil):
    result = surveil("validate davidsen")
    assert (result.status, "Did you mean davidson" in result.err) == (2, True)
