"""The agencies' real files, against totals worked out in plain Python."""

from collections import Counter, defaultdict

import pandas as pd
import pytest

from surveil import api
from surveil.readers.loans.files import read_loan_files
from tests.readers.loans.rows import assert_rolls_forward


def cells(path):
    """Rows with a dummy first cell, so that positions count from 1."""
    return [["", *line.split("|")] for line in path.read_text().splitlines()]


@pytest.mark.parametrize(
    ("name", "balance", "averaged"),
    [
        ("freddie/historical_data_2020Q1.first9572.txt", 11, (13, 1, 12, 10)),
        ("freddie/sample_orig_2024.excerpt.txt", 11, (13, 1, 12, 10)),
        ("freddie/sample_orig_2026.excerpt.txt", 11, (13, 1, 12, 10)),
        ("fannie/Acquisition_2007Q3.txt", 5, (4, 13, 9, 12)),
        ("crt/26SPL1_20260801_lld.excerpt.txt", 40, (39, 23, 24, 26)),
    ],
)
def test_summaries(data, name, balance, averaged):
    rows = [row for row in cells(data / "loans" / name) if float(row[balance])]
    if "Acquisition" in name:  # The score is the lower of the two borrowers'.
        for row in rows:
            row[13] = min(filter(None, (row[13], row[23])), key=float, default="")
    expected = [len(rows), sum(float(row[balance]) for row in rows)]
    for field in averaged:
        pairs = [(float(r[balance]), float(r[field])) for r in rows if r[field] not in ("", "999", "9999")]
        expected.append(sum(weight * value for weight, value in pairs) / sum(weight for weight, _ in pairs))
    summary = api.tape(data / "loans" / name).loc[
        0, ["loans", "balance", "wac_pct", "fico", "ltv_pct", "dti_pct"]
    ]
    assert summary.tolist() == pytest.approx(expected, rel=1e-12)


def test_the_2006_parquet_file(data):
    path = data / "loans/freddie/orig_2006_16col.derived.parquet"
    raw, tape = pd.read_parquet(path), read_loan_files([path]).tape
    names = {"balance": "ORIG_UPB", "fico": "CREDIT_SCORE", "rate_pct": "ORIG_INTEREST_RATE"}
    names |= {
        "ltv_pct": "ORIG_LTV",
        "dti_pct": "ORIG_DTI",
        "mi_cover_pct": "MI_PCT",
        "state": "PROPERTY_STATE",
    }
    assert all(tape[ours].equals(raw[theirs]) for ours, theirs in names.items())
    assert tape["first_payment"].dt.strftime("%Y%m").tolist() == raw["FIRST_PAYMENT_DATE"].tolist()


def test_the_2017_single_file(data):
    path = data / "loans/fannie/2017Q1.part_a.csv"
    loans, exits, balances, masked = Counter(), Counter(), defaultdict(float), set()
    for row in cells(path):
        month = row[3][2:] + row[3][:2]
        (exits if row[44] else loans)[month] += 1
        balances[month] += float(row[12])
        masked |= {month} if row[12] == "0.00" and not row[44] else set()
    months = read_loan_files([path]).months
    assert_rolls_forward(months)
    assert len(months) == len(balances) > 2 * len(masked)
    for row in months.itertuples():
        month = f"{row.month:%Y%m}"
        assert (row.loans, row.prepaid_loans + row.removed_loans) == (loans[month], exits[month])
        assert month in masked or row.closing_balance == pytest.approx(balances[month], abs=0.005)


def test_the_2007_losses(data):
    def month(date):
        return int(date[-4:]) * 12 + int(date[:2])

    path = data / "loans/fannie/Performance_2007Q3.txt"
    events, loss = [row for row in cells(path) if row[13] in ("03", "09")], 0
    for row in events:
        balance, *amounts, deferred, forgiven = (float(cell or 0) for cell in (row[5], *row[18:29]))
        monthly = (balance - deferred) * (float(row[4]) - 0.35) / 1200
        loss += balance + monthly * (month(row[17]) - month(row[15])) + sum(amounts[:5]) - sum(amounts[5:])
        loss += forgiven
    months = read_loan_files([path, path.with_name("Acquisition_2007Q3.txt")]).months
    assert_rolls_forward(months)
    totals = months.sum(numeric_only=True)
    assert totals["credit_event_loans"] == len(events) == 12
    assert totals["credit_event_balance"] == pytest.approx(sum(float(row[5]) for row in events), abs=0.005)
    assert totals["losses"] - totals["recoveries"] == pytest.approx(loss, abs=0.06)


def test_release_47_performance(data):
    path = data / "loans/freddie/sample_perf_2026.excerpt.txt"
    last = read_loan_files([path]).months.iloc[-1]
    assert last["closing_balance"] == sum(float(row[3]) for row in cells(path) if row[2] == "202603")
    assert last["prepaid_principal"] == 0


def test_the_record_typed_file(data):
    with pytest.raises(api.InputError, match="mixed record types"):
        api.tape(data / "loans/crt/15SC01_20260801_lld.excerpt.txt")
