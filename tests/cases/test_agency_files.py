"""The agencies' own loan files: archives, parts, rows that stop, and the losses that the files report."""

import io

import pandas as pd
import pytest

from surveil import api
from tests.readers.loans.rows import snapshot, write


def table(surveil, line):
    done = surveil(f"{line} --format csv")
    assert done.status == 0, done.err
    return pd.read_csv(io.StringIO(done.out))


@pytest.mark.parametrize(
    ("folder", "files", "loans", "balance"),
    [
        ("tar-gz", "loans.tar.gz", 1, 193_780),
        ("cut-off-loan-counted-live", "perf.txt", 1, 193_780),
        ("monthly-file-with-header", "comma.csv", 1, 193_780),
        ("monthly-file-with-header", "control_pipe.csv", 1, 193_780),
        ("split-performance-file", "perf.txt00 perf.txt01", 2, 498_700),
        ("split-performance-file", "perf.txt01 perf.txt00", 2, 498_700),
    ],
)
def test_live_loans(case, surveil, folder, files, loans, balance):
    case(folder)
    for options in ("", "--table months", "--by status"):
        last = table(surveil, f"tape {files} {options}").iloc[-1]
        assert (last["loans"], last["balance"]) == (loans, balance)


def test_a_loan_whose_rows_stopped_is_named_and_is_not_attached(case):
    case("cut-off-loan-counted-live")
    notes = api.load("perf.txt", deal="2026-dna1").attrs["notes"]
    assert any("neither as live nor as prepaid: 1, last at $197,800" in note for note in notes)
    assert "tape of 1 loan" in " ".join(api.replay("2026-dna1", cpr=10).attrs["notes"])


@pytest.mark.parametrize("file", ["loans.csv", "loans-113.csv"])
def test_the_score_is_the_lower_of_the_borrowers(case, file):
    case("fannie-co-borrower-score")
    assert api.tape(file)["fico"].item() == 640


@pytest.mark.parametrize(
    ("folder", "month", "recovered"),
    [("pool-defect-after-loss", "2025-07", 33_000), ("cas-reversal-date", "2018-07", 0)],
)
def test_a_settled_defect_reverses_the_credit_event(case, folder, month, recovered):
    files = sorted(path for path in case(folder).iterdir() if path.suffix in (".txt", ".csv"))
    june, july = (row for _, row in api.tape(files, table="months").iloc[-2:].iterrows())
    assert (june["credit_event_balance"], june["losses"]) == (98_000, recovered)
    assert july["month"] == pd.Timestamp(month)
    assert (july["reversed_credit_events"], july["recoveries"]) == (98_000, recovered)
    assert (july["cumulative_credit_events"], july["cumulative_net_loss"]) == (0, 0)
    alone = api.tape(files[-1], table="months").iloc[0]
    assert (alone["cumulative_credit_events"], alone["cumulative_net_loss"]) == (0, 0)


def test_the_deals_own_rule_sets_the_distressed_balance(case):
    case("days-late-120")
    api.load("deal.yaml")
    notes = " ".join(api.load("pool.csv", deal="TINY-120").attrs["notes"])
    assert api.reported("TINY-120")[["distressed_balance", "late_60_balance"]].to_numpy().tolist() == [
        [0, 98_000]
    ]
    assert "120 or more days late" in notes and "60 or more" not in notes


def test_a_cas_files_own_loss_is_booked_and_ours_checks_it(case):
    case("cas-reported-loss-unread")
    months = api.tape(["may.csv", "june.csv"], table="months")
    assert months["losses"].iloc[-1] == 30_000
    assert "The reported $30,000 is booked; the components give $39,750." in " ".join(months.attrs["notes"])


@pytest.mark.parametrize(
    ("folder", "file", "loss"),
    [
        ("fannie-loss-deferred-forgiven", "control.csv", 76_000),
        ("fannie-loss-deferred-forgiven", "deferred.csv", 72_800),
        ("fannie-loss-deferred-forgiven", "forgiven.csv", 96_000),
        ("negative-accrued-interest", "perf.txt", 10_500),
    ],
)
def test_losses(case, folder, file, loss):
    case(folder)
    months = api.tape(file, table="months")
    assert months["losses"].sum() == loss
    assert not any("more than $1" in note for note in months.attrs["notes"])


def seasoned_pool(folder, period):
    """TINY-120's pool, in which a loan of $100,000 was sold in 2026-11 at a loss of $16,000."""
    sold = {14: 110_000, 42: 100_000, 43: "09", 44: 202611, 51: 92_000, 54: 5_000, 81: 3_000, 92: 16_000}
    live = snapshot(1, period, 800_000, {13: 900_000, 14: 890_000})
    return write(folder, f"{period}.txt", live, snapshot(2, period, 0, sold))


def test_a_seasoned_pools_file_gives_the_losses_before_it(case, tmp_path):
    case("days-late-120")
    may, june, july = (seasoned_pool(tmp_path, period) for period in (202705, 202706, 202707))
    notes = api.load(["deal.yaml", may, june], deal="TINY-120").attrs["notes"]
    assert any("credit events of $100,000 and net losses of $16,000" in note for note in notes)
    assert "Only balances" not in " ".join(api.load([june, july], deal="TINY-120").attrs["notes"])
    first = api.reported("TINY-120").iloc[0]
    assert (first["cumulative_credit_events"], first["cumulative_net_loss"]) == (100_000, 16_000)
    # B-H's $10,000 is gone, so nothing stands below M-1.
    now = api.show("TINY-120").set_index("tranche")
    assert (now.loc["B-H", "current_balance"], now.loc["M-1", "current_attach_pct"]) == (0, 0)


def test_a_trustees_losses_stand_beside_a_pools_file(case, tmp_path):
    case("days-late-120")
    trustee = pd.DataFrame({"month": ["2027-05"], "cumulative_net_loss": [15_500]})
    api.load(["deal.yaml", trustee], deal="TINY-120")
    api.load(seasoned_pool(tmp_path, 202705), deal="TINY-120")
    first = api.reported("TINY-120").iloc[0]
    assert (first["cumulative_credit_events"], first["cumulative_net_loss"]) == (100_000, 15_500)
