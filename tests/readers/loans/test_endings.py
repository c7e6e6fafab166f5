"""A loan whose rows stop is not live, unless its own history ends there."""

from surveil.readers.loans.files import read_loan_files
from tests.readers.loans.rows import fannie, performance, write


def live(*paths):
    found = read_loan_files(paths)
    return sorted(found.tape.loc[found.tape["balance"] > 0, "balance"]), " ".join(found.notes)


def test_a_vintage_whose_file_ends_earlier_stays_live_and_is_named(tmp_path):
    old = write(
        tmp_path, "old", performance(1, 201201, 10), performance(2, 201202, 20), performance(3, 201202, 30)
    )
    balances, notes = live(old, write(tmp_path, "new", performance(4, 201306, 400, {5: 9})))
    assert balances == [20, 30, 400]
    assert "as prepaid: 1, last at $10." in notes
    assert f"live where {old} ends: 2, at $50." in notes


def test_a_lone_loan_ends_a_history_only_if_it_is_of_another_vintage(tmp_path):
    alone = write(tmp_path, "a", performance(1, 201201, 10))
    assert live(alone, write(tmp_path, "b", performance(2, 201306, 400)))[0] == [400]
    assert live(alone, write(tmp_path, "b", performance(2, 201306, 400, {5: 9})))[0] == [10, 400]


def test_loans_missing_from_a_later_snapshot_are_not_live(tmp_path):
    january = write(tmp_path, "a", *(performance(n, 201201, 10 * n) for n in (1, 2, 3)))
    assert live(january) == (
        [10, 20, 30],
        "Loans whose terms are unknown because no origination file lists them: 3.",
    )
    assert live(january, write(tmp_path, "b", performance(1, 201202, 9)))[0] == [9]


def test_each_pool_has_its_own_last_month(tmp_path):
    rows = fannie(1, "052019", 7, 29, {1: "A"}), fannie(2, "062019", 9, 30, {1: "B"})
    balances, notes = live(write(tmp_path, "a", *rows))
    assert balances == [7, 9] and "stop early" not in notes


def test_a_masked_loan_that_stops_is_not_called_live(tmp_path):
    rows = fannie(1, "012017", "0.00", 1), fannie(2, "012017", 5, 1), fannie(2, "022017", 4, 2)
    balances, notes = live(write(tmp_path, "a", *rows))
    assert balances == [4] and "masked" not in notes
