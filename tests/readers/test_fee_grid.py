from math import inf

import pytest

from surveil.core.errors import InputError
from surveil.readers.fee_grid import read_fee_grid


def read(tmp_path, text):
    (path := tmp_path / "grid.csv").write_text(text, encoding="utf-8")
    return read_fee_grid(path)


@pytest.mark.parametrize(
    "text",
    [
        "fico,ltv_le_80,ltv_80.01-90,ltv_gt_90\n>=720,0.25,0.5,\n<=719,1,1.5,2\n",
        "Credit Score,≤ 80.00%,80.01 \u2013 90.00%,> 90.00%\n720+,0.250%,0.500%,N/A\n< 720,1.000%,1.500%,2.000%\n",
        ",<=80,80.01-90,>90,notes\n>=720,0.25,0.5,,best\n<=719,1,1.5,2,\n",
        "FICO;>90;>80-90;0-80\n0-719;2;1,5;1\n≥720;;0,5;0,25\n",
    ],
)
def test_spellings_of_one_grid(tmp_path, text):
    good, poor, low, middle, high = (720, inf), (-inf, 719), (-inf, 80), (80.01, 90), (90.01, inf)
    wanted = {(good, low): 0.25, (good, middle): 0.5, (poor, low): 1, (poor, middle): 1.5, (poor, high): 2}
    assert read(tmp_path, text)[None].fees == wanted


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("fico,<=80,70-90\n>=720,1,2\n", "overlap"),
        ("fico,<=80\n>=720,1\n>=720,2\n", ":3: .* overlap"),
        ("fico,<=80\n>=720,1\n<=679,2\n", "leave a gap"),
        ("fico,<=80,80 up\n>=720,1,2\n", "'80 up' is no band"),
        ("fico,<=0.8\n>=720,1\n", "is no band of LTV"),
        ("fico,<=80\n60-70,1\n", ":2: '60-70' is no band of scores"),
        ("fico,<=80\n>=720,37.5\n", "looks like basis points"),
        ("fico,<=80\n>=720,0.00375\n", "may be a fraction"),
        ("purpose,fico,<=80\nboat,>=720,1\n", "no purpose"),
        ("fico\n>=720\n", "has no fees"),
    ],
)
def test_faults(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)


def test_the_agency_grid(data):
    tables = read_fee_grid(data / "fee-grids" / "fannie_llpa_2023.csv")
    assert {name: len(table.fees) for name, table in tables.items()} == {
        "purchase": 81,
        "refinance": 81,
        "cash_out": 45,
    }
    fees = tables["purchase"].fees
    # Capponi et al., section 7.1: 250 bp from the lowest scores to the highest.
    assert fees[(-inf, 639), (80.01, 85)] - fees[(780, inf), (80.01, 85)] == 2.5
