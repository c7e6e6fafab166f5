"""What the holder of a seasoned bond is shown: the index, an open call, and figures that were not checked or given."""

import numpy as np
import pandas as pd
import pytest

from surveil import api
from surveil.economy.fixings import fixing_on
from surveil.economy.series import Observations
from surveil.economy.shipped import shipped_series
from tests.builders import small_deal

LAST_BILLS = shipped_series()["TB3MS"].observations.dates[-1].astype("datetime64[M]")


def notes(frame):
    return " ".join(frame.attrs["notes"])


def load_states(months, **terms):
    """Load the small deal, whose first payment is in 2025-04, with $500 lost and nothing else paid."""
    api.load(small_deal(**terms).document())
    same = {"pool_balance": 999_500, "cumulative_net_loss": 500, "M-1 factor": 1, "M-2 factor": 1}
    api.load(pd.DataFrame({"month": months} | same), deal="SMALL")


@pytest.mark.parametrize("name", ["SOFR", "SOFR30DAYAVG"])
def test_past_the_end_of_every_series_the_one_that_ends_last_is_held(name):
    def held(last_month):
        days = np.arange(last_month - 3, last_month + 1, dtype="datetime64[D]")[:-5]
        loaded = {name: Observations(days, np.full(len(days), 1.0))}
        return fixing_on((LAST_BILLS + 9).astype("datetime64[D]"), False, loaded)

    later, earlier = held(LAST_BILLS + 3), held(LAST_BILLS - 3)
    assert (later.pct, later.series, later.held_from) == (pytest.approx(1, abs=1e-3), name, LAST_BILLS + 3)
    assert (earlier.series, earlier.held_from) == (None, LAST_BILLS)


def test_a_held_index_is_dated():
    load_states([str(LAST_BILLS + 9)])
    assert f"latest value at hand is of {LAST_BILLS}" in notes(api.replay("SMALL", cpr=5))
    assert "latest value at hand" not in notes(api.replay("SMALL", cpr=5, as_of="closing"))


def test_a_tie_out_counts_the_figures_before_a_gap():
    load_states(["2025-06", "2025-07", "2026-01", "2026-02"])
    api.load(pd.DataFrame({"month": ["2025-07", "2026-02"], "credit_event_balance": 0}), deal="SMALL")
    assert "2 of 2 reported class figures tie; 6 more cannot be checked" in notes(api.tie_out("SMALL"))
    assert "checks the months before a gap" in notes(api.tie_out("SMALL"))
    assert api.tie_out("SMALL", as_of="2025-07")["payment"].tolist() == [4, 4]


def test_price_names_a_seasoned_deals_call_unless_it_is_exercised():
    load_states(["2026-01"], calls={"from_payment": 12})
    called = "may call SMALL at par from 2026-03-25"
    assert called in notes(api.price("SMALL", model="jump", paths=64))
    assert called not in notes(api.price("SMALL", model="jump", paths=64, to="call"))


def test_breakeven_says_that_past_credit_events_are_missing():
    load_states(["2026-01"])
    assert "leave out the past ones" in notes(api.breakeven("SMALL", cpr=5))
    assert "leave out the past ones" not in notes(api.breakeven("SMALL", cpr=5, as_of="closing"))


def test_reported_prints_a_whole_pool_factor_and_says_where_the_classes_are(surveil):
    api.load(small_deal().document())
    api.load(pd.DataFrame({"month": ["2026-01"], "pool_factor": 0.6012345, "M-2 factor": 1}), deal="SMALL")
    shown = surveil("reported SMALL").out
    assert "0.6012345" in shown
    assert "not listed here" in " ".join(shown.split())


@pytest.mark.parametrize(("off", "is_remarked"), [(20, False), (2_000, True)])
def test_a_few_dollars_on_a_reported_class_are_taken_without_a_note(case, off, is_remarked):
    case("index-fixing-date")
    # M-1's layer of $290,459,682 is paid the subordinate 3.525% of $200m.
    balance = round(275_900_000 * (1 - 0.03525 * 200e6 / 290_459_682), 2) + off
    month = {
        "month": ["2026-03"],
        "scheduled_principal": 40e6,
        "prepaid_principal": 160e6,
        "M-1 balance": balance,
    }
    api.load(pd.DataFrame(month).assign(credit_event_balance=0, losses=0), deal="2026-dna1")
    run = api.replay("2026-dna1", cpr=5)
    assert run.set_index("tranche").loc["M-1", "opening"] == balance
    assert ("takes the difference" in notes(run)) == is_remarked


def test_a_statement_of_every_class_gives_the_pool():
    api.load(small_deal().document())
    balances = {"A-H": 500_000, "M-1": 0, "M-2": 4_750, "M-2H": 250, "B-1H": 6_000, "B-2H": 3_000}
    statement = pd.DataFrame({"month": "2026-01", "class": list(balances), "end_balance": balances.values()})
    api.load(statement, deal="SMALL")
    opening = api.replay("SMALL", cpr=5, estimate=True).set_index("tranche")["opening"]
    assert opening[list(balances)].to_dict() == balances
    assert api.payments()["pool_opening"][0] == 514_000
