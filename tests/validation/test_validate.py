import numpy as np
import pandas as pd
import pytest

from surveil import api
from surveil.models.logit.coefficients import COHORTS
from surveil.report.validation import by_source, condensed
from surveil.validation.check import Check, found_by_search, published
from surveil.validation.validate import _row
from tests.record.outputs import recorded
from tests.shipped import shipped_scenario

COLUMNS = ["source", "figure", "published", "computed", "tolerance", "status", "note"]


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
    table = pd.DataFrame([("source", *row), *others], columns=COLUMNS)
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


def test_the_summary_counts_a_searched_reading_apart_and_says_where_figures_differ():
    checks = [
        Check("Table 1, a", 1, 1, 0),
        Check("Table 1, b", 1, 2, 0),
        found_by_search(Check("Table 1, b", 1, 1, 0), "another reading"),
        Check("Section 4.3, a", 1, 2, 0),
        Check("Section 4.3, b", 1, 2, 0),
        Check("Figure 2, a", 1, None, 0),
    ]
    rows = [("paper", *_row(check)) for check in checks] + [("letter", *_row(Check("Fee", 1, 2, 0)))]
    table = pd.DataFrame(rows, columns=COLUMNS)
    assert by_source(table).to_numpy().tolist() == [
        ["paper", 1, 3, 1, "Section 4.3 (2 of 2), Table 1 (1 of 2)"],
        ["paper, found by search", 1, 0, 0, ""],
        ["letter", 0, 1, 0, ""],
    ]


def test_the_searched_reading_meets_its_aims_on_record():
    """The slow test of the record recomputes these."""
    found = recorded("validate-capponi").set_index("figure")["computed"]
    found = found.filter(like="found by search").rename(lambda figure: figure.partition(" (")[0])
    assert found["Table A.1, mean spread, junior and low LTV, bp"] == pytest.approx(626, rel=0.15)
    assert found["Table A.1, mean spread, junior and high LTV, bp"] == pytest.approx(1096, rel=0.15)
    assert found["Table 3, column 1, intercept, bp"] == pytest.approx(-149.3, abs=40)
    assert found["Table 3, column 1, junior, bp"] == pytest.approx(341.2, abs=40)
    assert found["Table A.1, correlation with the paper"] >= 0.93


def test_the_late_cohorts_are_cbo_2018_with_the_mean_of_table_4s_effects_from_2009():
    late = shipped_scenario("cbo-2018-late-cohorts")
    effects = [equation.cohort for _, equation in late.logit.coefficients if equation]
    assert effects == pytest.approx(
        np.mean([COHORTS[year][:4] for year in range(2009, 2016)], axis=0), abs=5e-5
    )
    assert late.economy == shipped_scenario("cbo-2018").economy
