"""A loan's rate and ratios are checked for their unit, in a headed tape and in the agencies' layouts."""

import pandas as pd
import pytest

from surveil.core.errors import InputError
from surveil.core.remarks import heard, listening
from surveil.readers.loans.files import read_loan_files
from surveil.readers.raw.options import ReadOptions
from surveil.readers.raw.sources import Given
from tests.readers.loans.rows import fannie, origination, write


@pytest.mark.parametrize("rates", [None, "fraction"])
@pytest.mark.parametrize(
    ("header", "cells", "cause"),
    [
        ("rate", (6.5, 0.0625, 7), "a fraction among percents"),
        ("ltv", (40, 0.95, 97), "a fraction among percents"),
        ("rate", (6.5, 625, 7), "basis points"),
    ],
)
def test_a_tape_in_two_units_is_refused_at_the_odd_line(tmp_path, header, cells, cause, rates):
    rows = [f"{loan},100000,{cell}" for loan, cell in enumerate(cells)]
    with pytest.raises(InputError, match=f"tape.csv:3: {header}: .* looks like {cause}"):
        read_loan_files(
            [write(tmp_path, "tape.csv", f"loan_id,balance,{header}", *rows)], ReadOptions(rates=rates)
        )


def test_a_dash_in_a_tape_is_a_missing_figure(tmp_path):
    path = write(tmp_path, "tape.csv", "loan_id,balance,rate,ltv,fico", "a,100,6,80,700", "b,200,-,-,-")
    assert read_loan_files([path]).tape[["rate_pct", "ltv_pct", "fico"]].isna().sum().tolist() == [1, 1, 1]


@pytest.mark.parametrize(("field", "cell"), [(13, 0.06), (12, 0.8), (10, 0.35)])
def test_an_agencys_layout_in_fractions_is_refused(tmp_path, field, cell):
    path = write(tmp_path, "orig.txt", origination(1), origination(2, {field: cell}))
    for source in (path, Given(pd.read_csv(path, sep="|", header=None), "files")):
        with pytest.raises(InputError, match=f"field {field} .* looks like a fraction"):
            read_loan_files([source])


def test_a_monthly_rate_in_fractions_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"field 9 .* looks like a fraction"):
        read_loan_files([write(tmp_path, "loans.csv", fannie(1, "012018", "99000.00", 12, {9: 0.06}))])


def test_a_rare_oddity_in_an_agencys_file_is_only_remarked_on(tmp_path):
    rows = [origination(1, {13: 0.06}), origination(2, {12: 1, 13: 0.125}), *map(origination, range(3, 1500))]
    with listening():
        assert len(read_loan_files([write(tmp_path, "orig.txt", *rows)]).tape) == 1499
        assert ["0.06 at line 1" in note.text for note in heard() if "unit" in note.kind] == [True]
