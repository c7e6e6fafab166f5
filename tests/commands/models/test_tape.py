"""The `tape` command, on agencies' files and on users' own tapes."""

import io

import pandas as pd
import pytest
from typer.testing import CliRunner

from surveil import api
from surveil.cli.app import build_app
from surveil.readers.loans.files import read_loan_files
from tests.readers.loans.rows import closing, origination, performance, scheduled_balance, write

OWN = pd.DataFrame(
    {
        "Loan Number": ["007", "008", "009"],
        "As of Date": "2025-06-30",
        "Current UPB": [100000, 300000, 0],
        "Note Rate (%)": [4.5, 6.5, 9],
        "Credit Score": [700, 9999, 600],
        "Orig LTV": [80, 60, 95],
        "Loan Purpose": ["Purchase", "Cash-out", "N"],
        "Days Past Due": [0, 65, 0],
    }
)


@pytest.fixture
def terms(tmp_path):
    changes = [{}, {1: 620, 11: 300000, 12: 81, 13: 4.5, 17: "TX"}, {1: 9999, 10: 999, 12: 999}]
    return write(tmp_path, "orig.txt", *(origination(n, change) for n, change in enumerate(changes)))


@pytest.fixture
def history(tmp_path):
    """Of three equal loans, one pays, one pays off, and one is sold for 60% of its balance."""
    start = scheduled_balance(12)
    return write(
        tmp_path,
        "perf.txt",
        *(performance(n, 201102, start, {4: 4 * (n == 1)}) for n in range(3)),
        performance(0, 201103, scheduled_balance(13)),
        closing(1, 201103, "03", start, {4: 5, 28: 0, 15: 0.6 * start, 22: 0.4 * start}),
        closing(2, 201103, "01", start),
    )


def test_sentinels_are_counted_and_not_averaged(terms):
    frame = api.tape(terms)
    summary = frame.loc[0, ["loans", "balance", "wac_pct", "fico", "ltv_pct", "dti_pct"]]
    assert summary.tolist() == pytest.approx([3, 500000, 5.1, 652.5, 80.75, 35])
    assert "fico 1, ltv_pct 1, dti_pct 1" in " ".join(frame.attrs["notes"])
    missing = api.tape(terms, table="missing").set_index("field")
    assert missing.loc["fico"].tolist() == pytest.approx([1, 100 / 3, 20])


@pytest.mark.parametrize(
    ("by", "bands"),
    [
        ("fico", {"620-639": 1, "740-759": 1, "missing": 1}),
        ("ltv", {"75.01-80": 1, "80.01-85": 1, "missing": 1}),
        ("rate", {"4.500-4.999": 1, "6.000-6.499": 2}),
        ("state", {"TX": 1, "CT": 2}),
        ("status", {"current": 3}),
        ("pool", {"missing": 3}),
    ],
)
def test_strata(terms, by, bands):
    frame = api.tape(terms, by=by)
    assert list(zip(frame.iloc[:, 0], frame["loans"], strict=True)) == list(bands.items())
    assert frame["balance"].sum() == 500000


def test_with_monthly_rows_the_summary_is_of_live_loans_and_says_so(terms, history):
    now = api.tape([history, terms])
    assert now.loc[0, ["loans", "balance"]].tolist() == [1, scheduled_balance(13)]
    assert now.attrs["notes"][0].startswith("Live loans as of 2011-03")
    assert api.tape([history, terms], balances="original").loc[0, "loans"] == 3


def test_a_pool_with_no_live_loan_still_has_a_summary(tmp_path):
    path = write(tmp_path, "a", closing(1, 201103, "01", 500))
    assert api.tape(path).loc[0, ["loans", "balance"]].tolist() == [0, 0]
    assert api.tape(path, by="rate").empty


def test_speeds_and_roll_rates(history):
    month = api.tape(history, table="months").iloc[1]
    smm = 98666.30 / (3 * 98771.99 - 2 * 105.69)
    expected = [100 * (1 - (1 - smm) ** 12), 100 * (1 - (2 / 3) ** 12), 40]
    assert month[["cpr", "cdr", "severity_pct"]].tolist() == pytest.approx(expected, rel=1e-6)
    rolls = api.tape(history, table="roll-rates").set_index("from_status")
    assert rolls.loc["current", ["loan_months", "current_pct", "prepaid_pct"]].tolist() == [2, 50, 50]
    assert rolls.loc["late_90", "credit_event_pct"] == 100


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"table": "months"}, "needs monthly rows"),
        ({"balances": "current"}, "only original balances"),
        ({"by": "zip"}, "`by` takes"),
        ({"by": "fico", "table": "missing"}, "does not apply"),
    ],
)
def test_what_cannot_be_shown_is_refused(terms, arguments, words):
    with pytest.raises(api.InputError, match=words):
        api.tape(terms, **arguments)


@pytest.mark.parametrize(
    ("name", "writer"), [("a.csv", "to_csv"), ("a.xlsx", "to_excel"), ("a.pq", "to_parquet")]
)
def test_an_own_tape(tmp_path, name, writer):
    getattr(OWN, writer)(tmp_path / name, index=False)
    summary = api.tape(tmp_path / name).loc[0, ["loans", "balance", "wac_pct", "fico", "ltv_pct"]]
    assert summary.tolist() == [2, 400000, 6, 700, 65]
    tape = read_loan_files([tmp_path / name]).tape
    assert tape["loan_id"].tolist() == ["007", "008", "009"]
    assert tape["purpose"].tolist() == ["purchase", "cash_out", "refinance"]
    assert tape["distressed"].tolist() == [False, True, False]


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (["id,fico", "1,700"], "no column of balances"),
        (["id,balance", "1,5", "1,6"], "csv:3: loan '1' is listed twice"),
        (["id,balance", "1,", "2,6"], "csv:2: balance: has no value"),
        (["balance,rate", "5,0.065"], r"\brates\b"),
        (["balance,delinquency", "5,30", "6,60"], "days_late"),
    ],
)
def test_a_faulty_own_tape_is_refused(tmp_path, lines, words):
    with pytest.raises(api.InputError, match=words):
        api.tape(write(tmp_path, "own.csv", *lines))


def test_the_command_line(terms, history):
    def run(*words):
        result = CliRunner().invoke(build_app(), ["tape", str(terms), *map(str, words)])
        assert result.exit_code == 0, result.output
        return result.stdout

    assert pd.read_csv(io.StringIO(run("--format", "csv"))).loc[0, "fico"] == 652.5
    assert "2011-03" in run(history, "--table", "months")
