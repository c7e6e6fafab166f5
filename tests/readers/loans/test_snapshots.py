"""A reference pool's monthly files, in which loans that have left stay listed."""

import pandas as pd
import pytest

from surveil.readers.loans.files import read_loan_files
from tests.readers.loans.rows import assert_rolls_forward, fannie, scheduled_balance, snapshot, write

ISSUED = 98771.99
PAID_OFF = {42: scheduled_balance(14), 43: "01", 44: 202503}
SOLD = {37: "RA", 42: ISSUED, 43: "09", 44: 202504}
SETTLED = SOLD | {81: 2000, 51: 80000, 54: 1000}
LOSS = 21771.99


def series(folder, sign=1):
    """Loan 1 pays, loan 2 pays off, and loan 3 never pays, is sold, and is settled and then revised."""
    settled = SETTLED | {51: sign * 80000}
    second = [(scheduled_balance(14),), *[(0, PAID_OFF)] * 4]
    third = [(ISSUED, {37: "02", 89: "Y"}), (ISSUED, {37: "03", 89: "Y"}), (0, SOLD), (0, settled)]
    third.append((0, settled | {52: sign * 5000}))
    return [
        write(
            folder,
            f"{9 - n}_lld.txt",
            snapshot(1, 202503 + n, scheduled_balance(14 + n), {82: 12.5}),
            snapshot(2, 202503 + n, *second[n]),
            snapshot(3, 202503 + n, *third[n]),
        )
        for n in range(5)
    ]


@pytest.mark.parametrize("sign", [1, -1])
def test_each_exit_and_loss_counts_once_in_the_file_that_first_shows_it(tmp_path, sign):
    found = read_loan_files(series(tmp_path, sign)[::-1])
    months = found.months
    assert_rolls_forward(months)
    assert months["month"].tolist() == list(pd.date_range("2025-02", periods=5, freq="MS"))
    assert months["period"].tolist() == list(pd.date_range("2025-03", periods=5, freq="MS"))
    assert months["loans"].tolist() == [3, 2, 1, 1, 1]
    assert months["prepaid_principal"].tolist() == pytest.approx(
        [0, scheduled_balance(15), 0, 0, 0], abs=0.03
    )
    assert months["credit_event_balance"].tolist() == [0, 0, ISSUED, 0, 0]
    assert months["losses"].tolist() == [0, 0, 0, LOSS, 0]
    assert months["recoveries"].tolist() == [0, 0, 0, 0, 5000]
    assert months["severity_balance"].sum() == ISSUED
    assert months["distressed_balance"].tolist() == [ISSUED, ISSUED, 0, 0, 0]
    assert months["modification_loss"].tolist() == [12.5] * 5
    assert not months["additions"].any()
    assert found.tape["balance"].tolist() == [scheduled_balance(18), 0, 0]


def test_a_first_report_starts_from_issuance(tmp_path):
    first = read_loan_files(series(tmp_path)[:1]).months.iloc[0]
    assert (first["opening_balance"], first["months_covered"]) == (296315.97, 2)
    assert first["scheduled_principal"] == pytest.approx(2 * (ISSUED - scheduled_balance(14)), abs=0.03)


def test_a_later_file_alone_has_live_loans_and_totals_but_no_flows(tmp_path):
    months = read_loan_files(series(tmp_path)[3:]).months
    assert months.loc[0, ["opening_balance", "prepaid_principal", "losses"]].isna().all()
    assert months["loans"].tolist() == [1, 1]
    assert months["closing_balance"].tolist() == [scheduled_balance(17), scheduled_balance(18)]
    assert months["issuance_balance"].tolist() == [296315.97] * 2
    assert months["cumulative_credit_events"].tolist() == [ISSUED] * 2
    assert months["cumulative_net_loss"].tolist() == [LOSS, 16771.99]


def test_a_seasoned_file_with_no_exits_is_no_first_report(tmp_path):
    path = write(tmp_path, "a", snapshot(1, 202508, scheduled_balance(19)))
    assert read_loan_files([path]).months["opening_balance"].isna().all()


def test_a_missing_file_is_a_named_gap(tmp_path):
    files = series(tmp_path)
    found = read_loan_files([files[0], files[2]])
    assert_rolls_forward(found.months)
    assert found.months["months_covered"].iloc[1] == 2
    assert any("gap before period 2025-05" in note for note in found.notes)


def test_a_credit_event_later_found_defective_is_reversed(tmp_path):
    defective = snapshot(3, 202507, 0, SETTLED | {43: 96, 45: 202506})
    last = write(tmp_path, "last", snapshot(1, 202507, scheduled_balance(18)), defective)
    month = read_loan_files([*series(tmp_path)[:4], last]).months.iloc[-1]
    assert month[["reversed_credit_events", "recoveries", "cumulative_net_loss"]].tolist() == [
        ISSUED,
        LOSS,
        0,
    ]


def test_pools_are_kept_apart_and_fannie_maes_period_is_its_month_of_activity(tmp_path):
    rows = [
        fannie(1, "062019", balance, 30, {1: pool, 11: 99500.5}) for pool, balance in (("A", 7.5), ("B", 9))
    ]
    months = read_loan_files([write(tmp_path, "cas.csv", *rows)]).months
    assert months[["pool", "closing_balance"]].to_numpy().tolist() == [["A", 7.5], ["B", 9]]
    assert (months["month"] == "2019-06").all()
