"""What a deal's pool files report of losses, modifications and distress, month by month."""

import pytest

from surveil.readers.loans.files import read_loan_files
from tests.readers.loans.rows import assert_rolls_forward, closing, fannie, performance, snapshot, write

# Our figure is 10,000 + 500 of interest - 7,000 = 3,500.
CAS_SALE = {12: "0.00", 40: "XX", 44: "03", 45: "022020", 46: 10000, 53: "022020", 59: 7000, 85: 500}
STACR_SALE = {40: "0.00", 42: 10000, 43: "03", 44: 202602, 51: 7000, 81: 500}


def cas(month, more):
    return fannie(1, f"{month:02}2020", 10000, 36 + month, {1: "9001", 11: 99000} | more)


def stacr(month, more):
    return snapshot(1, 202600 + month, 10000, more)


def read(folder, layout, *changes, together=False, **options):
    """A month for each change, after one in which the loan is live. Return the later months, and the notes."""
    rows = [layout(month, more) for month, more in enumerate([{}, *changes], 1)]
    parts = [rows] if together else [[row] for row in rows]
    found = read_loan_files([write(folder, str(n), *part) for n, part in enumerate(parts)], **options)
    assert_rolls_forward(found.months)
    return found.months.iloc[1:], " ".join(found.notes)


@pytest.mark.parametrize("together", [False, True])
@pytest.mark.parametrize(
    ("layout", "changes", "booked"),
    [
        (cas, [{77: 3000, 78: 3000}, {77: 200, 78: 3200}, {77: -700, 78: 2500}, {78: 2500}], [3000, 200, -700, 0]),
        (cas, [{77: 3000}, {77: 3000}, {77: -700}, {}], [3000, 0, -700, 0]),
        (cas, [{77: 3000, 78: 0}, {77: 0, 78: 0}], [3000, 0]),
        (cas, [{77: 0, 78: 0}, {78: 3000}, {}, {77: -3000, 78: 0}], [3500, -500, 0, -3000]),
        (cas, [{77: -2000, 78: -2000}], [-2000]),
        (cas, [{53: "", 59: "", 78: 3000}], [3000]),
        (cas, [{78: 3000}, {47: "032020", 78: 3000}, {47: "032020", 78: 3000}], [3000, -3000, 0]),
        (cas, [{78: -100}, {47: "32020.0"}], [-100, 100]),
        (stacr, [{92: 3500}, {92: 3600}, {92: -50}, {92: 0}], [3500, 100, -3650, 50]),
        (stacr, [{92: -3500}, {92: -3600}, {92: 50}], [3500, 100, -3650]),
        (stacr, [{92: -3000}, {92: ""}], [3000, 0]),
        (stacr, [{92: 3500}, {92: 3500, 45: 202603}, {92: 3500, 45: 202603}], [3500, -3500, 0]),
        (stacr, [{92: 3500, 45: 202602}], [0]),
        (stacr, [{43: 16, 92: 3500}, {43: 16, 92: 3500}], [3500, 0]),
    ],
)  # fmt: skip
def test_the_reported_loss_and_its_revisions_are_booked(tmp_path, together, layout, changes, booked):
    sale = CAS_SALE if layout is cas else STACR_SALE
    months, _ = read(tmp_path, layout, *(sale | change for change in changes), together=together)
    assert months["losses"].tolist() == [max(amount, 0) for amount in booked]
    assert months["recoveries"].tolist() == [max(-amount, 0) for amount in booked]


def test_a_loan_that_is_live_again_has_its_credit_event_reversed(tmp_path):
    months, _ = read(tmp_path, cas, CAS_SALE | {78: 3000}, {})
    last = months.iloc[-1][["reversed_credit_events", "recoveries", "cumulative_credit_events", "loans"]]
    assert last.tolist() == [10000, 3000, 0, 1]


def test_a_second_credit_event_is_not_reversed_by_the_firsts_date(tmp_path):
    first, undone = CAS_SALE | {78: 3000}, {47: "032020"}
    months, _ = read(tmp_path, cas, first, first | undone, undone, first | undone | {45: "052020"})
    assert months["cumulative_net_loss"].tolist() == [3000, 0, 0, 3000]
    assert months["cumulative_credit_events"].tolist() == [10000, 0, 0, 10000]


def test_a_code_that_changes_after_a_payoff_is_named(tmp_path):
    assert "code changes after they have left" in read(tmp_path, cas, CAS_SALE | {44: "01"}, CAS_SALE)[1]


@pytest.mark.parametrize(("layout", "month", "to_date"), [(cas, 75, 76), (stacr, 82, 93)])
@pytest.mark.parametrize(
    ("figures", "booked", "differs"),
    [
        ([(50, 50), (40, 90), (-10, 80)], [50, 40, -10], False),
        ([("", 50), ("", 90), (0, 120)], [None, 40, 30], False),
        ([(50, ""), (40, "")], [50, 40], False),
        ([(50, 50), (40, 500)], [50, 40], True),
    ],
)
def test_modification_losses(tmp_path, layout, month, to_date, figures, booked, differs):
    months, notes = read(tmp_path, layout, *({month: one, to_date: total} for one, total in figures))
    assert all(
        expected in (None, found) for expected, found in zip(booked, months["modification_loss"], strict=True)
    )
    assert ("modification loss to date" in notes) == differs


def test_the_modification_loss_of_a_missing_file_comes_from_the_figure_to_date(tmp_path):
    path = write(tmp_path, "a", cas(1, {75: 50, 76: 500}), cas(3, {75: 50, 76: 600}))
    assert read_loan_files([path]).months["modification_loss"].iloc[-1] == 100


@pytest.mark.parametrize(("to_date", "differs"), [(90, False), (-90, False), (190, True)])
def test_a_historys_modification_cost_to_date_checks_its_months(tmp_path, to_date, differs):
    rows = performance(1, 201201, 500, {31: 50}), closing(1, 201202, "01", 500, {31: 40, 23: to_date})
    found = read_loan_files([write(tmp_path, "a", *rows)])
    assert found.months["modification_loss"].tolist() == [50, 40]
    assert any("to date" in note for note in found.notes) == differs


@pytest.mark.parametrize(
    ("layout", "change", "distressed_from"),
    [
        (cas, {}, 0), (cas, {40: "02"}, 60), (cas, {40: "03"}, 90), (cas, {40: "05"}, 150),
        (cas, {42: "Y"}, 180), (cas, {40: "01", 52: "012020"}, 180), (cas, {52: "012020"}, 0),
        (stacr, {37: "03", 89: "Y"}, 90), (stacr, {37: "RA", 89: "Y"}, 180), (stacr, {89: "Y"}, 180),
        (stacr, {49: "Y", 89: 9}, 180), (stacr, {37: "01", 50: 202601, 89: 9}, 180), (stacr, {46: "Y", 89: 9}, 180),
    ],
)  # fmt: skip
def test_each_cause_of_distress_counts_under_any_rule_for_arrears(tmp_path, layout, change, distressed_from):
    for days in (60, 90, 120, 180):
        months, _ = read(tmp_path, layout, change, days_late=days)
        assert months["distressed_balance"].item() == (10000 if days <= distressed_from else 0)


def test_a_modification_of_unknown_date_is_named(tmp_path):
    notes = read_loan_files([write(tmp_path, "a", cas(1, {42: "Y"}))]).notes
    assert any("may be distressed too: 1, at $10,000" in note for note in notes)
