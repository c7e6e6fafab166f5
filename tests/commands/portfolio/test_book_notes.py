"""What a holder is told, and what a holder need not say."""

import pandas as pd
import pytest

from surveil import api
from surveil.core.folding import fold_held
from surveil.core.notes import FACTOR_DOUBT, FACTOR_USED, Note
from surveil.core.phrases import call

LAYER, SEASONED = "CIRT-2022-1", "STACR-2022-DNA1"


@pytest.fixture
def ask(library_db, monkeypatch):
    monkeypatch.setenv("SURVEIL_TODAY", "2026-12-24")

    def ask(*lines, columns=("deal", "face", "price"), **options):
        return api.portfolio(pd.DataFrame(lines, columns=list(columns)), db=library_db, **options)

    return ask


def said(frame, words):
    return [note for note in frame.attrs["notes"] if words in note]


def test_a_mixed_book_is_read_whole_and_gets_no_false_alarm(ask):
    # The first line is the sum of the others, at their mean price and factor.
    lines = (
        (f"{SEASONED} M-1B", 5e6, 100.6, 0.82),
        ("CAS 2020-R01 1M2", 3e6, 101, 0.9),
        (LAYER, 2e6, 100, 0.7),
    )
    found = ask(*lines, columns=("deal", "face", "price", "factor"), scenario="crisis")
    assert found["current_face"].sum() == pytest.approx(4.1e6 + 2.7e6 + 1.4e6)
    assert "LAYER" in set(found["tranche"])
    assert len(said(found, "The history ends")) == 1
    for noise in ("add up their neighbours", "taken as original face", "vector has", "loans late"):
        assert not said(found, noise)


def test_a_face_that_looks_factored_is_queried_and_a_factor_of_nothing_is_not(ask):
    lines = (f"{SEASONED} M-1B", 1_424_690.5, 100, 0.71234525), (f"{SEASONED} M-1A", 4e6, 100, 0)
    found = ask(*lines, columns=("deal", "face", "price", "factor"), scenario="base")
    assert said(found, "taken as original face") and not said(found, "give its factor")


def test_a_matured_line_is_told_so_first(ask):
    found = ask(("CAS 2014-C02 2M2", 1e6, 100), (f"{SEASONED} M-2", 1e6, 100), scenario="base")
    assert found.attrs["notes"][1].endswith("matured in 2024-05, so nothing is left of the line.")


def test_accrued_interest_is_the_same_in_every_scenario(ask):
    dear = {"name": "dear", "cpr": 10, "index_pct": 9}
    found = ask((f"{SEASONED} M-2", 1e6, 100), scenario=[dear, "base"])
    assert found["coupon_pct"].nunique() == 1 and found["coupon_pct"][0] < 9
    # From the payment of 25 November to 24 December is 29 days.
    assert found["accrued"].tolist() == pytest.approx([1e4 * found["coupon_pct"][0] * 29 / 360] * 2, abs=0.01)


def test_risk_says_when_a_call_is_about_to_end_it(ask):
    line = (f"{SEASONED} M-2", 1e6, 100)  # It may be called from January 2027.
    assert said(ask(line, table="risk", paths=16), f"may call {SEASONED} within a year")
    assert not said(ask(line, table="risk", paths=16, to="clean-up"), "within a year")


def test_a_model_price_keeps_its_caution(ask):
    found = ask(("STACR-2013-DN1 M-2", 1e6), columns=("deal", "face"), as_of="closing", scenario="base")
    assert said(found, "not fitted to margins")


def test_no_warning_on_a_factor_is_folded_away():
    deals = [f"D{number}" for number in range(10)]
    doubts = [Note(FACTOR_DOUBT, f"WARNING: {deal} needs {n} CPR.", deal) for n, deal in enumerate(deals[:5])]
    used = [Note(FACTOR_USED, f"{deal} takes {n} CPR.", deal) for n, deal in enumerate(deals[5:])]
    *warnings, rest = fold_held([*doubts, *used], deals, call("watch", "DEAL"))
    assert warnings == doubts
    assert str(rest) == "Each of D5, D6, D7, D8 and D9 is made to agree with the holder's factor."
