"""One deal, however its spreadsheet is laid out."""

import io
from datetime import datetime

import pandas as pd
import pytest
from openpyxl import Workbook

from surveil import api
from surveil.core.errors import InputError
from tests.readers.deals.sheets import R01, written

WIDE = """\
deal,program,closing_date,maturity_date,call_date,pool_balance,min_ce,wac,wam,fico,ltv,dti,loans,tranche,size,attach_pct,margin_bp
MY-R01,CAS,2020-01-23,2040-01,2027-01,28996000000,4.65,4.3,356,750,75.4,36,105274,1M-1,303085000,2.85,80
,,,,,,,,,,,,,1M-2,523509000,0.95,205
MY-R01,CAS,,,,,,,,,,,,1B-1,206648000,0.2,325
,,,,,,,,,,,,,1B-2H,,0,
"""
FACTS, STACK = R01.split("\n\n")


@pytest.fixture
def same(tmp_path):
    """Load the sheet, and then tell whether another input is the very same deal."""
    api.load(written(tmp_path, R01, name="first.csv"))
    return lambda given, **options: api.load(given, **options)["status"].tolist() == ["unchanged"]


def test_terms_in_further_columns(tmp_path, same):
    assert same(written(tmp_path, WIDE, name="a.csv"))
    assert same(pd.read_csv(io.StringIO(WIDE)))
    assert same(written(tmp_path, WIDE, "", f"Total{',' * 14}1033242000,,", name="a.csv"))


def test_terms_across_the_top_or_below(tmp_path, same):
    facts = pd.read_csv(io.StringIO(FACTS), header=None)
    assert same(written(tmp_path, facts.T.to_csv(header=False, index=False) + STACK, name="a.csv"))
    below = facts.assign(a="", b="").to_csv(header=False, index=False)
    assert same(written(tmp_path, f"{STACK}Total,1033242000,,\n{below}", name="a.csv"))


def test_semicolons_with_decimal_commas(tmp_path, same):
    text = WIDE.replace(",", ";").replace(".", ",").replace("2020-01-23", "23.01.2020")
    assert same(written(tmp_path, text, name="a.csv"))


def test_a_workbook_with_percent_and_date_cells(tmp_path, same):
    book = Workbook()
    sheet = book.active
    rows = [["CAS 2020-R01 term sheet"], ["Deal:", "MY-R01", None, "Program:", "CAS"]]
    rows += [["Closing", datetime(2020, 1, 23)], ["Maturity", datetime(2040, 1, 25)], ["Call", "Jan 2027"]]
    rows += [["Pool UPB", 28996e6], ["WAC", 0.043], ["Min CE", 0.0465], ["WAM", 356], ["FICO", 750]]
    rows += [["LTV", 75.4], ["DTI", 36], ["Loans", 105274], [], ["Class", "Attach", "Size ($mm)", "Spread"]]
    rows += [["1M-1", 0.0285, 303.085, 80], ["1M-2", 0.0095, 523.509, 205], ["1B-1", 0.002, 206.648, 325]]
    for row in [*rows, ["1B-2H", 0, "-", "N/A"]]:
        sheet.append(row)
    for cell in ("B7", "B8", "B16", "B17", "B18"):
        sheet[cell].number_format = "0.00%"
    book.save(tmp_path / "a.xlsx")
    assert same(tmp_path / "a.xlsx")


def test_what_show_prints_gives_the_same_classes(loaded):
    classes = api.show("2026-dna1").assign(deal="COPY")
    facts = {"program": "STACR", "closing_date": "2026-02-17", "maturity": "2046-02", "wac": 6.8, "wam": 350}
    api.load(classes.assign(**facts))
    pd.testing.assert_frame_equal(api.show("copy"), classes)


def test_a_tape_with_names_and_coupons_is_no_deal():
    tape = pd.DataFrame(
        {"name": ["a", "b"], "balance": 2e5, "coupon": 6.5, "fico": 750, "ltv": 80, "dti": 35}
    )
    with pytest.raises(InputError, match="is a loan file"):
        api.load(tape)


def test_several_deals_in_one_table(tmp_path):
    second = WIDE.partition("\n")[2].replace("MY-R01", "OTHER")
    assert api.load(written(tmp_path, WIDE + second, name="a.csv"))["name"].tolist() == ["MY-R01", "OTHER"]


@pytest.mark.parametrize(
    ("text", "changes", "expected"),
    [
        (R01, ("L + 205", "2.05 bp"), "a.csv:17: Coupon: "),
        (R01, ("WA FICO,750", "WA FICO,75"), "a.csv:10: WA FICO: must be greater"),
        (R01, ("1/23/2020", "1/3/2020"), "a.csv:3: Closing date: '1/3/2020' can be read in two ways"),
        (
            R01,
            ("Deal,", "All amounts in thousands\nDeal,", " ($mm)", ""),
            "a.csv:1: says that amounts are in",
        ),
        (WIDE, ("MY-R01,CAS,,", "MY-R01,CAS,2020-01-24,"), "a.csv:4: closing_date: is '2020-01-24' here and"),
        (WIDE, (",1M-2,", ",,"), "a.csv:3: name: is missing"),
        (R01, ("Coupon", "Copon"), "a.csv:15: 'Copon' is not a known heading. Did you mean margin_bp?"),
        (R01, ("Size ($)", "Sise ($)"), "a.csv:15: 'Sise ($)' is not a known heading. Did you mean size?"),
        (R01, ("L + 205", ""), "a.csv:17: 1M-2 has no margin"),
    ],
)
def test_faults_name_the_line_and_the_heading(tmp_path, text, changes, expected):
    with pytest.raises(InputError) as refused:
        api.load(written(tmp_path, text, *changes, name="a.csv"))
    assert expected in str(refused.value)


def test_nothing_is_passed_over_in_silence(tmp_path):
    changes = ("First call,", "Frist call,", ",Coupon", ",Coupon,Buyer", "80\n", "80,x\n", "205\n", "205,y\n")
    file = written(tmp_path, R01, *changes, "325\n", "325,z\n", ",0,", ",0,,", name="a.csv")
    notes = " ".join(api.load(file).attrs["notes"])
    assert "'Frist call' was not read. Did you mean call_date?" in notes
    assert "columns not read: 'Buyer'" in notes
