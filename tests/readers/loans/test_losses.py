"""A reported loss is booked, and checked against its components in each publisher's signs."""

import pytest

from surveil.readers.loans.files import read_loan_files
from tests.readers.loans.rows import closing, fannie, performance, row, write

# The worked cases in Freddie Mac's user guide: code, removal, interest, sale, MI, other, expenses, loss.
CASES = [
    ("09", 96721.02, 32272.58, 37348.78, 27843.41, 0, -15139.83, 78941.24),
    ("03", 125811.69, 13021.51, 99575.03, 0, 1733.83, -21753.40, 59277.74),
]
SALE = {28: 1000, 15: 6000, 17: -500, 22: -5500}


def totals(folder, *rows):
    found = read_loan_files([write(folder, "a.txt", *rows)])
    return found.months[
        ["losses", "recoveries", "severity_loss", "severity_balance"]
    ].sum().tolist(), found.notes


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize(("width", "sign", "loss_sign"), [(32, 1, 1), (32, 1, -1), (35, -1, 1)])
def test_the_publishers_worked_cases(tmp_path, case, width, sign, loss_sign):
    code, removal, interest, *components, loss = case
    fields = {position: sign * amount for position, amount in zip((15, 14, 16, 17), components, strict=True)}
    line = closing(1, 201506, code, removal, fields | {28: interest, 22: loss_sign * loss}, width)
    found, notes = totals(tmp_path, line)
    assert found == [loss, 0, loss, removal]
    assert not any("reported loss" in note for note in notes)


@pytest.mark.parametrize(("width", "costs"), [(32, -500), (35, 500)])
def test_a_charge_off_with_no_proceeds_takes_its_signs_from_the_release(tmp_path, width, costs):
    line = closing(1, 201506, "03", 10000, {28: 1000, 15: 0, 17: costs, 22: 11500}, width)
    assert totals(tmp_path, line)[0][0] == 11500


@pytest.mark.parametrize("change", [{22: ""}, {22: 0}, {15: "U", 22: ""}, {7: 201507}])
def test_a_loss_that_is_not_final_is_left_out_of_severity(tmp_path, change):
    lines = closing(1, 201506, "09", 10000, SALE), closing(2, 201506, "09", 10000, SALE | change)
    found, notes = totals(tmp_path, *lines)
    assert found == [5500, 0, 5500, 10000]
    assert any("no final loss" in note for note in notes)


def test_a_sale_that_covered_the_debt_loses_only_its_costs(tmp_path):
    assert totals(tmp_path, closing(1, 201506, "09", 10000, SALE | {15: "C", 22: -500}))[0][0] == 500


def test_a_gain_is_a_recovery(tmp_path):
    found, notes = totals(tmp_path, closing(1, 201506, "09", 10000, SALE | {15: 12000, 22: 500}))
    assert found == [0, 500, -500, 10000]
    assert not any("reported loss" in note for note in notes)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_row_that_agrees_settles_the_sign_of_one_that_differs(tmp_path, sign):
    # The second loan's components give a gain of 500, and the agency a loss of 700.
    agrees = closing(1, 201506, "09", 10000, SALE | {22: sign * 5500})
    found, notes = totals(
        tmp_path, agrees, closing(2, 201506, "09", 10000, SALE | {15: 12000, 22: sign * 700})
    )
    assert found == [6200, 0, 6200, 20000]
    assert "reported loss: 1. The reported $700 is booked; the components give -$500." in " ".join(notes)
    assert not any(note.startswith("Assumed") for note in notes)


@pytest.mark.parametrize("reported", [5000, -5000])
@pytest.mark.parametrize("proceeds", [6000, "U"])
def test_a_sign_that_no_row_settles_is_named_as_assumed(tmp_path, reported, proceeds):
    found, notes = totals(tmp_path, closing(1, 201506, "09", 10000, SALE | {15: proceeds, 22: reported}))
    assert found == [5000, 0, 5000, 10000]
    assert any(note.startswith("Assumed: Freddie Mac's reported losses") for note in notes)


def test_interest_that_is_not_reported_is_negative_on_a_loan_paid_ahead(tmp_path):
    # 12,000 x (6 - 0.35) / 1200 = 56.50 for the one month.
    sale = closing(1, 201411, "03", "", {13: 201412, 15: 6000}, 17)
    assert totals(tmp_path, performance(1, 201410, 12000, width=17), sale)[0][0] == 5943.5


def test_expenses_with_no_total_are_added_up(tmp_path):
    line = closing(1, 201506, "09", 10000, SALE | {17: "", 18: -100, 19: -150, 20: -200, 21: -50})
    assert not any("reported loss" in note for note in totals(tmp_path, line)[1])


@pytest.mark.parametrize("shown", [{63: 6000}, {110: 6000}])
def test_deferred_principal_that_the_closing_row_leaves_blank_bears_no_interest(tmp_path, shown):
    # 12,000 + 20 months of interest on 6,000 (565) + 300 forgiven - 9,000.
    sale = {9: "", 40: "XX", 44: "09", 46: 12000, 51: "052018", 53: "012020", 59: 9000}
    before = fannie(1, "012019", 12000, 25, {40: "08", 64: 300} | shown, 110)
    assert totals(tmp_path, before, fannie(1, "022019", "0.00", "", sale, 110))[0][0] == 3865


def test_the_older_pair_treats_deferred_and_forgiven_principal_alike(tmp_path):
    cells = {1: 100000000001, 2: "02/01/2019", 4: 6, 5: 12000, 11: "X", 13: "09", 15: "05/01/2018"}
    line = row(31, cells | {17: "01/01/2020", 23: 9000, 27: 6000, 28: 300})
    assert totals(tmp_path, line)[0][0] == 3865


def test_an_early_release_accrues_interest_on_the_last_balance(tmp_path):
    # (12,000 - 2,400 deferred) x (6 - 0.35) / 1200 x 10 months = 452.
    sale = closing(1, 201411, "09", "", {12: 2400, 13: 201401, 15: 6000, 17: -500}, 17)
    assert totals(tmp_path, performance(1, 201410, 12000, width=17), sale)[0] == [6952, 0, 6952, 12000]


def test_a_layout_without_losses_gives_nan(tmp_path):
    months = read_loan_files([write(tmp_path, "a", performance(1, 201201, 5, width=11))]).months
    assert months[["losses", "recoveries", "modification_loss"]].isna().all(axis=None)


@pytest.mark.parametrize(("disposed", "expected"), [("012020", [4830, 0, 4830, 12000]), ("", [0] * 4)])
def test_fannie_mae_has_a_loss_once_the_property_is_sold(tmp_path, disposed, expected):
    # 12,000 + 20 months of interest (1,130) + costs of 700 - proceeds of 9,000.
    sale = {
        9: "",
        40: "XX",
        44: "09",
        46: 12000,
        51: "052018",
        53: disposed,
        54: 900,
        57: -200,
        59: 8000,
        60: 1000,
    }
    lines = fannie(1, "012019", 12000, 25, {40: "08"}), fannie(1, "022019", "0.00", "", sale)
    assert totals(tmp_path, *lines)[0] == expected
