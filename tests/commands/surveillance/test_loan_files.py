"""Monthly pool files become a deal's reported months."""

import json

import pytest

from surveil import api
from surveil.api import InputError
from tests.builders import layer, small_deal
from tests.readers.loans.rows import scheduled_balance, snapshot, write

ISSUED = 98_771.99
LOANS = 10
PERIODS = (202503, 202504, 202505, 202506)
"""The pool's first file carries two months of collections, so period 202503 shows the fourteenth instalment."""


def balance_in(period):
    return scheduled_balance(period - 202503 + 14)


def loan_row(number, period):
    """Loan 1 prepays in the second file. Loan 2 stops paying after the first, and is 60 days late in the third."""
    if number == 1 and period >= 202504:
        return snapshot(number, period, "0.00", {42: balance_in(202503), 43: "01", 44: 202504})
    if number == 2:
        late = period - 202503
        return snapshot(number, period, balance_in(202503), {37: f"{late:02}", 89: "Y" if late >= 2 else "N"})
    return snapshot(number, period, balance_in(period))


@pytest.fixture
def files(tmp_path):
    deal = small_deal(
        closing_date="2025-02-20",
        first_payment_date="2025-03-25",
        first_payment_collection_months=2,
        classes=(layer("A-H", 0, 887_719.90), layer("M-1", 76_000, 4_000, 1), layer("B-H", 0, 20_000)),
        tests={"delinquency": {"factor_pct": 50}},
    )
    (tmp_path / "deal.json").write_text(json.dumps(deal.document()))
    api.load(tmp_path / "deal.json")
    return [
        write(tmp_path, f"{period}.txt", *(loan_row(number, period) for number in range(1, LOANS + 1)))
        for period in PERIODS
    ]


def pool_in(period):
    return LOANS * balance_in(period) if period == 202503 else 8 * balance_in(period) + balance_in(202503)


def test_each_file_is_the_payment_of_its_period_and_ties_out(files, tmp_path):
    api.load(files, deal="SMALL")
    months = api.reported("SMALL")
    assert months["month"].dt.strftime("%Y%m").astype(int).tolist() == list(PERIODS)
    assert months["pool_balance"].tolist() == pytest.approx(
        [pool_in(period) for period in PERIODS], abs=0.005
    )
    assert months["distressed_balance"].tolist() == [0, 0, balance_in(202503), balance_in(202503)]
    assert months["prepaid_principal"][1] == pytest.approx(balance_in(202503), abs=110)

    # With no loss and every test passing, M-1 takes the subordinate $100,000's share of all principal.
    paid = 100_000 * (1 - pool_in(202504) / (LOANS * ISSUED))
    (tmp_path / "factors.csv").write_text(f"month,M-1 factor\n2025-04,{1 - paid / 80_000:.6f}\n")
    api.load(tmp_path / "factors.csv", deal="SMALL")
    assert api.tie_out("SMALL")["status"].tolist() == ["ties"]
    assert "attached tape of 9 loans." in " ".join(api.replay("SMALL").attrs["notes"])
    assert api.ledger()["payment"][0] == 5


def test_loading_each_file_with_the_one_before_gives_the_same_months(files):
    api.load(files, deal="SMALL")
    together = api.reported("SMALL").loc[:, "pool_balance":"late_60_balance"]
    api.withdraw("SMALL", tapes=True, from_month="closing")
    for first in (2, 0, 1):
        assert "restated" not in " ".join(api.load(files[first : first + 2], deal="SMALL")["status"])
    assert api.reported("SMALL").loc[:, "pool_balance":"late_60_balance"].equals(together)
    assert not api.replay("SMALL")["estimated"].any()


def test_a_file_from_before_the_first_payment_is_no_reported_month(files, tmp_path):
    early = write(
        tmp_path, "early.txt", *(snapshot(n, 202502, balance_in(202502)) for n in range(1, LOANS + 1))
    )
    assert api.load(early, deal="SMALL")["kind"].tolist() == ["tape"]
    assert api.replay("SMALL")["opening"].sum() == pytest.approx(LOANS * ISSUED)


def test_a_missing_file_is_a_gap(files):
    api.load([*files[:2], files[3]], deal="SMALL")
    with pytest.raises(InputError, match="no pool balance for 2025-05"):
        api.tie_out("SMALL")
    api.tie_out("SMALL", estimate=True)
    assert api.payments()["pool_closing"].iloc[-1] == pytest.approx(pool_in(202506), abs=0.005)
