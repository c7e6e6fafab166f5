"""Each kind of table, saved in each way, through the functions that users call."""

import csv
import io
import re
from datetime import date
from pathlib import Path

import pytest
from openpyxl import Workbook

from surveil import api
from surveil.commands.shared.scenarios import changed
from surveil.core.errors import InputError

FED = "Date,Unemployment rate,3-month Treasury rate,10-year Treasury yield,Mortgage rate,House Price Index (Level)"
HISTORY = f"{FED}\n2025 Q4,4.3,4.1,4.2,6.3,320.5"
MONTH = "deal,month,pool_balance,credit_event_balance,losses"
TABLES = {
    "wide": f"{MONTH},M-1 factor\n2026-dna1,2026-03-25,21000000000.25,5000,1234.5,0.97",
    "long": "deal,month,class,factor\n2026-dna1,2026-03-25,M-1,0.97",
    "holdings": "deal,class,face,price\n2026-dna1,M-2,1234.5,100.5",
    "vector": "month,fast\n1,3.5\n2,8.25",
    "fred": "date,UNRATE\n2026-03-25,3.5",
    "tape": "loan_id,balance,rate_pct,first_payment\nPeña,1234.5,3.5,2026-03-25",
    "fed": f"{FED}\n2026 Q1,3.5,1.8,1.4,4.1,280.5",
}


def delimited(text, mark, cell=str):
    out = io.StringIO()
    csv.writer(out, delimiter=mark).writerows(map(cell, line.split(",")) for line in text.splitlines())
    return out.getvalue().encode()


def workbook(text):
    book, out = Workbook(), io.BytesIO()
    book.active.append(["Notes on this month"])
    sheet = book.create_sheet("Figures")
    for line in text.splitlines():
        sheet.append([float(cell) if re.fullmatch(r"[\d.]+", cell) else cell for cell in line.split(",")])
    book.create_sheet("Empty")
    book.save(out)
    return out.getvalue()


def untidy(text):
    header, _, rows = text.partition("\n")
    return f"Señora's $5 million report\n\n{header.title().replace('_', ' ')}\n\n{rows}\n\n".encode("cp1252")


DRESSED = {"1234.5": "$1,234.50", "3.5": "3.5%", "2026-03-25": "25 March 2026"}
FORMS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16 with tabs": lambda text: delimited(text, "\t").decode().encode("utf-16"),
    "semicolons": lambda text: delimited(text, ";", lambda cell: cell.replace(".", ",")),
    "dressed": lambda text: delimited(text, ",", lambda cell: DRESSED.get(cell, cell)),
    "untidy": untidy,
    "workbook": workbook,
}


@pytest.fixture
def save(loaded, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("history.csv").write_text(HISTORY)

    def save(content, name="table.csv"):
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    return save


@pytest.mark.parametrize("kind", TABLES)
def test_every_form_gives_the_clean_result(save, kind):
    def read(content):
        path = save(content, "table.xlsx" if content[:2] == b"PK" else "table.csv")
        if kind == "vector":
            return changed(None, {"cpr": f"{path}:fast"}).cpr
        if kind == "holdings":
            # The two columns left out name the file and the line.
            return api.watch(holdings=path, scenario=[]).drop(columns=["note", "reason"]).to_csv()
        done = api.load(path, deal="2026-dna1", history="history.csv")
        return done["status"].item()

    clean = read(TABLES[kind].encode())
    expected = clean if kind in ("vector", "holdings") else "unchanged"
    if kind == "tape":
        assert api.tape("table.csv")[["balance", "wac_pct"]].to_numpy().tolist() == [[1234.5, 3.5]]
    assert clean != "unchanged"
    assert {name: read(form(TABLES[kind])) for name, form in FORMS.items()} == dict.fromkeys(FORMS, expected)


@pytest.mark.parametrize("header", ["Class M-1 Factor", "m_1_factor", "Factor M1", "M-1 (factor)"])
def test_class_columns_by_other_headers(save, header):
    api.load(save(TABLES["wide"].replace("M-1 factor", header)))
    assert api.load(save(TABLES["wide"]))["status"].item() == "unchanged"


def test_a_column_that_is_not_read_is_named(save):
    done = api.load(save(f"{MONTH},Money Recovered\n2026-dna1,2026-03,21000000000,0,0,5"))
    assert "columns not read: 'Money Recovered'" in str(done.attrs).replace("\\", "")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("deal,", "Dollars in thousands\ndeal,", "thousands or millions"),
        ("losses", "Losses ($000)", "thousands or millions"),
        ("losses", "losses_mm", "thousands or millions"),
        ("21000000000.25", "21000000.25", "not thousands or millions"),
        ("losses", "Losses (%)", "is in percent"),
        ("M-1 factor", "M-1 factor (%)", "is in percent"),
        ("0.97", "97", "from 0 to 1"),
        ("1234.5", "(1234.5)", "from 0 to"),
        ("2026-03-25", "03/04/2026", "date_order='mdy'"),
        ("M-1 factor", "M-7 factor", "M-7"),
    ],
)
def test_what_would_be_misread_is_refused(save, old, new, message):
    with pytest.raises(InputError, match=message):
        api.load(save(TABLES["wide"].replace(old, new)))


def test_a_vector_has_one_row_a_month_in_order(save):
    dated = changed(None, {"cpr": save("month,x\n2026-03,5\n2026-04,6") + ":x"}).cpr.dated
    assert dated == {date(2026, 3, 1): 5, date(2026, 4, 1): 6}
    for text, message in (
        ("month,x\n2026-03,5\n2026-05,6", "2026-04 has no value"),
        ("payment,x\n2,5\n1,6", "month 1 is due"),
        ("year,x\n1,5\n2,6", "each year"),
    ):
        with pytest.raises(InputError, match=message):
            changed(None, {"cpr": save(text) + ":x"})


@pytest.mark.parametrize("command", ["replay", "breakeven", "reverse", "price", "watch", "fair-value"])
def test_the_option_that_a_message_names_reaches_a_scenario_table(save, surveil, command):
    save(f"{FED}\n2026 Q1,0.056,0.018,0.014,0.041,280.5")
    line = f"{command} 2026-dna1 --scenario table.csv"
    assert "--rates fraction" in surveil(line).err
    assert "lacks the house price level" in surveil(f"{line} --rates fraction").err


@pytest.mark.parametrize("command", ["replay", "grid"])
def test_the_option_that_a_message_names_reaches_a_vector(save, surveil, command):
    save(workbook("loss\n0.25\n0.3"), "vector.xlsx")
    line = f"{command} 2026-dna1 --cpr 10 --severity vector.xlsx:loss"
    assert "--rates fraction" in surveil(line).err
    assert surveil(f"{line} --rates fraction").status == 0
