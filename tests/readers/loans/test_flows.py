"""Balances become flows: what is a prepayment, a delinquency and a credit event, and what is not."""

import tracemalloc

import pandas as pd
import pytest
from hypothesis import given, settings, strategies as st

from surveil.readers.loans import sources
from surveil.readers.loans.files import read_loan_files, stream_loan_months
from tests.readers.loans.rows import (
    assert_rolls_forward,
    closing,
    fannie,
    origination,
    performance,
    scheduled_balance,
    write,
)


def read(folder, *rows):
    found = read_loan_files([write(folder, "monthly.txt", *rows)])
    assert_rolls_forward(found.months)
    return found


def test_a_curtailment_is_what_exceeds_the_level_instalment(tmp_path):
    # Instalment 13 of $599.55 holds 493.86 of interest. After $10,000 extra, instalment 14 holds 443.33.
    balances = {201102: 98771.99, 201103: 88666.30, 201104: 88510.08}
    months = read(tmp_path, *(performance(1, *month) for month in balances.items())).months
    assert months["scheduled_principal"].tolist() == pytest.approx([0, 105.69, 156.22], abs=0.011)
    assert months["prepaid_principal"].tolist() == pytest.approx([0, 10000, 0], abs=0.011)


def test_catching_up_on_missed_instalments_is_no_prepayment(tmp_path):
    states = [(12, 0), (12, 1), (12, 2), (15, 0)]
    rows = [
        performance(1, 201102 + n, scheduled_balance(paid), {4: late})
        for n, (paid, late) in enumerate(states)
    ]
    months = read(tmp_path, *rows).months
    assert months["prepaid_principal"].sum() == pytest.approx(0, abs=0.03)
    assert months["late_60_balance"].tolist() == [0, 0, scheduled_balance(12), 0]


def test_masked_early_balances_are_estimated_and_are_no_prepayment(tmp_path):
    masked = [fannie(1, f"{age:02}2017", "0.00", age) for age in range(1, 7)]
    young = read(tmp_path, *masked)
    assert young.tape["balance"].item() == pytest.approx(scheduled_balance(6), abs=0.02)
    assert young.months["loans"].tolist() == [1] * 6
    assert "estimated from their schedule: 1" in young.notes[0]
    assert not read(tmp_path, *masked, fannie(1, "072017", 99000.5, 7)).months["prepaid_principal"].any()


def test_a_masked_balance_with_no_origination_file_is_unknown_not_zero(tmp_path):
    found = read(tmp_path, performance(1, 201003, 0), performance(1, 201004, ""))
    assert found.tape["balance"].isna().all()
    assert found.months[["loans", "prepaid_principal"]].to_numpy().tolist() == [[1, 0], [1, 0]]


def test_rounded_early_balances_are_no_prepayment(tmp_path):
    balances = [100000, 101000, 100000, 99000, 99000, 100000, 99292.50]
    found = read(tmp_path, *(performance(1, 201003 + n, balance) for n, balance in enumerate(balances)))
    assert not found.months[["voluntary_principal", "balance_increases"]].any(axis=None)


def test_unknown_status_is_not_late_and_forbearance_is_no_default(tmp_path):
    found = read(
        tmp_path, performance(1, 202006, 700, {4: "XX"}), performance(2, 202006, 50, {4: 7, 30: "F"})
    )
    assert found.tape["status"].tolist() == ["unknown", "late_90"]
    month = found.months.iloc[0]
    assert month[["loans", "late_30_balance", "credit_event_balance"]].tolist() == [2, 50, 0]


@pytest.mark.parametrize(
    ("code", "status"),
    [("01", "prepaid"), ("06", "removed"), ("16", "removed"), ("96", "removed")]
    + [(code, "credit_event") for code in ("02", "03", "09", "15", "97")],
)
def test_zero_balance_codes(tmp_path, code, status):
    found = read(tmp_path, performance(1, 201201, 9000.5, {4: 3}), closing(1, 201202, code, 9000.5, {4: 4}))
    assert found.tape[["status", "balance"]].to_numpy().tolist() == [[status, 0]]
    assert found.months["credit_event_balance"].sum() == (9000.5 if status == "credit_event" else 0)
    assert found.months["voluntary_principal"].any() == (status == "prepaid")


def test_a_loan_is_distressed_in_reo_and_for_twelve_months_from_a_modification(tmp_path):
    periods = [*range(201201, 201213), 201301]
    modified = [performance(1, period, 100.5, {8: "Y" if period == 201201 else "P"}) for period in periods]
    in_reo = [performance(2, period, 7, {4: "RA", 13: 201101}) for period in periods]
    found = read(tmp_path, *modified, *in_reo)
    assert found.months["distressed_balance"].tolist() == [107.5] * 12 + [7]
    assert found.tape["months_late"].tolist() == [0, 24]


def test_a_loan_stays_through_a_month_that_it_skips_and_one_that_stops_is_no_prepayment(tmp_path):
    steady = [performance(1, period, 10.5) for period in (201201, 201202, 201203)]
    skipping = [performance(2, period, 200) for period in (201201, 201203)]
    months = read(tmp_path, *steady, *skipping, performance(3, 201201, 3000)).months
    assert months["closing_balance"].tolist() == [3210.5, 210.5, 210.5]
    assert months["additions"].tolist() == [3210.5, -3000, 0]
    assert not months["prepaid_principal"].any()


def test_a_loan_with_no_history_has_no_current_balance(tmp_path):
    terms = write(tmp_path, "z", origination(1), origination(2))
    found = read_loan_files([write(tmp_path, "a", performance(1, 201201, 500)), terms])
    assert found.tape["balance"].fillna(-1).tolist() == [500, -1]
    assert found.origination["balance"].tolist() == [100000, 100000]


HISTORY = st.tuples(
    st.lists(
        st.tuples(st.integers(1, 10**7), st.sampled_from([0, 1, 2, 5, "XX", "RA"])), min_size=1, max_size=5
    ),
    st.sampled_from(["", "01", "09", "96"]),
)


@settings(max_examples=15)
@given(st.lists(HISTORY, min_size=1, max_size=4))
def test_any_history_rolls_forward_in_either_order_and_across_files(tmp_path_factory, histories):
    folder, rows, balances = tmp_path_factory.mktemp("loans"), [], dict.fromkeys(range(201201, 201207), 0)
    for loan, (states, code) in enumerate(histories):
        for period, (cents, late) in enumerate(states, 201201):
            rows.append((period, performance(loan, period, cents / 100, {4: late})))
            balances[period] += cents
        rows += [(period + 1, closing(loan, period + 1, code, cents / 100))] * bool(code)
    by_loan = read(folder, *(line for _, line in rows))
    assert (
        by_loan.months["closing_balance"].tolist()
        == [c / 100 for c in balances.values()][: len(by_loan.months)]
    )
    early, late = ([line for at, line in sorted(rows) if (at > 201202) == side] for side in (False, True))
    parts = [write(folder, name, *lines) for name, lines in (("a", late), ("b", early)) if lines]
    by_month = read_loan_files(parts)
    for table in ("months", "tape", "rolls"):
        pd.testing.assert_frame_equal(getattr(by_month, table), getattr(by_loan, table))


def test_loan_months_carry_the_closing_rows_blank_fields_forward(tmp_path):
    payoff = fannie(1, "022018", "0.00", "", {9: "", 40: "XX", 44: "01", 46: 98666.3})
    frame = pd.concat(stream_loan_months([write(tmp_path, "a", fannie(1, "012018", 98666.3, 13), payoff)]))
    last = frame.iloc[-1][["age", "rate_pct", "opening_balance", "closing_balance", "exit", "state"]]
    assert last.tolist() == [14, 6, 98666.3, 0, "prepaid", "CT"]
    assert frame["exit"].iloc[0] == "none"


def test_a_large_file_is_never_held_whole(tmp_path, monkeypatch):
    monkeypatch.setattr(sources, "BLOCK_BYTES", 1 << 15)
    periods = [year * 100 + month for year in range(2011, 2036) for month in range(1, 13)]
    small = write(tmp_path, "small", performance(1, 201201, 5))
    large = write(tmp_path, "large", *(performance(n, p, 9000.5) for n in range(250) for p in periods))
    read_loan_files([small])
    tracemalloc.start()
    months = read_loan_files([large]).months
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert months["closing_balance"].tolist() == [250 * 9000.5] * 300
    assert peak < large.stat().st_size * 0.7
