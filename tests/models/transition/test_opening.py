"""Where a seasoned pool starts. The tolerances were set before the results were seen."""

import numpy as np
import pandas as pd
import pytest

from surveil import api
from surveil.collateral.pool import to_flows
from surveil.economy.history import history_of
from surveil.economy.path import realised_path
from surveil.models.along_economy import months_back
from surveil.models.transition.opening import opening_groups, opening_of
from surveil.models.transition.roll import lateness_of
from surveil.models.transition.survivors import rolled_on
from surveil.start import at_closing
from surveil.terms.scenario.transition import TransitionModel
from tests.models.transition.starts import DEAL, PAYMENT, POOL, planned, said, seasoned, tape
from tests.shipped import deal_file, library_deal

LOAN, USUAL = POOL / 100, TransitionModel()


def opening(start):
    """Return the buckets at the start, in dollars, and the note on them."""
    found = planned(start)
    found.collections.late.check()
    flows = to_flows(found.collections, 1)
    assert (
        flows.scheduled_principal + flows.prepaid_principal + flows.credit_event_balance
    ).sum() <= start.state.pool_balance
    assert opening_of(start, USUAL).borrowers.loans.balance.sum() == pytest.approx(
        start.state.pool_balance / 100
    )
    buckets = pd.Series(
        {name: cents[0] / 100 for name, cents in found.collections.late.buckets._asdict().items()}
    )
    return buckets, said(found, "late-loans")


def late_60(buckets):
    return buckets["late_60":"forborne"].sum()


def test_at_closing_a_described_pool_is_all_current():
    found = planned(at_closing(library_deal(DEAL)))
    assert not any(bucket[0] for bucket in found.collections.late.buckets)
    assert not [note for note in found.notes if note.kind.startswith("late-loans")]


@pytest.mark.parametrize("payment", [1, 2, PAYMENT])
@pytest.mark.parametrize("distressed", [0, 4e8, POOL])
def test_the_reported_distressed_balance_is_where_the_model_starts(payment, distressed):
    buckets, note = opening(seasoned(payment=payment, distressed_balance=distressed))
    assert late_60(buckets) + buckets["recently_modified"] == pytest.approx(distressed, abs=0.2)
    assert "reported as distressed" in note


def test_what_is_distressed_but_not_60_days_late_is_lately_modified():
    buckets, _ = opening(seasoned(distressed_balance=4e8, late_60_balance=3e8))
    assert [late_60(buckets), buckets["recently_modified"]] == pytest.approx([3e8, 1e8])
    assert (buckets["late_30":"late_180"] > 0).all()


def test_a_60_day_balance_alone_leaves_the_modified_loans_to_the_model():
    buckets, note = opening(seasoned(late_60_balance=3e8))
    assert late_60(buckets) == pytest.approx(3e8) and buckets["recently_modified"] > 0
    assert "$300.0m reported as 60+ days late" in note and "not used" not in note


def test_a_60_day_balance_above_the_distressed_one_is_named_and_not_used():
    buckets, note = opening(seasoned(distressed_balance=2e8, late_60_balance=3e8))
    assert late_60(buckets) == pytest.approx(2e8) and "$300.0m reported as 60+ days late exceeds it" in note


def test_a_test_that_counts_from_120_days_leaves_the_earlier_buckets_out():
    deal = library_deal(DEAL)
    deal = deal.replace(tests=deal.tests.replace(delinquency=deal.tests.delinquency.replace(days_late=120)))
    buckets, _ = opening(seasoned(deal, distressed_balance=2e8, late_60_balance=3e8))
    assert late_60(buckets) == pytest.approx(3e8)
    assert buckets["late_120":"recently_modified"].sum() == pytest.approx(2e8, rel=1e-3)


def test_with_nothing_reported_the_start_is_the_models_own_and_says_so():
    start = seasoned()
    buckets, note = opening(start)
    assert late_60(buckets) > 0 and note.startswith("ESTIMATE:") and "the model's own" in note
    assert not [note for note in start.notes if "taken as zero" in note.text]


def test_the_reported_modification_loss_is_carried_on():
    for reported in (0, 250_000):
        found = planned(seasoned(distressed_balance=4e8, modification_loss=reported))
        assert found.collections.modification_loss[0] == pytest.approx(100 * reported, abs=1)


@pytest.mark.parametrize(("name", "payment"), [("STACR-2019-DNA1", 24), ("STACR-2019-DNA1", 50), (DEAL, 24)])
def test_a_start_from_the_models_own_totals_runs_on_as_the_unbroken_roll_does(name, payment):
    """2019-DNA1's starts are in 2020's forbearance, and after its best loans had refinanced."""

    def onward(start, months):
        borrowers, places, _ = opening_of(start, USUAL)
        path = realised_path(history_of({}), start.month, months_back(borrowers), months)
        return rolled_on(borrowers, path, places, USUAL, lateness_of(start.deal)).rolled.totals

    closing = at_closing(library_deal(name))
    past = payment + closing.first_months - 1
    whole = onward(closing, past + 18)
    distressed = whole.late[0, past - 1] + whole.modified[0, past - 12 : past].sum()
    again = onward(
        seasoned(closing.deal, payment, whole.balance[0, past - 1], distressed_balance=distressed), 18
    )
    assert again.late[0] == pytest.approx(whole.late[0, past:], rel=0.03)
    for flow in ("prepaid", "credit_events", "modification_loss"):
        assert getattr(again, flow).sum() == pytest.approx(getattr(whole, flow)[0, past:].sum(), rel=0.1)


def test_a_pool_that_has_prepaid_more_is_left_with_weaker_borrowers():
    deal = library_deal("STACR-2019-DNA1")

    def mean_score(start):
        borrowers = opening_of(start, USUAL).borrowers
        return np.average(borrowers.fico, weights=borrowers.loans.balance)

    slow, middle, fast = (
        mean_score(seasoned(deal, 50, factor * deal.cutoff_balance)) for factor in (0.97, 0.5, 0.2)
    )
    assert slow == pytest.approx(mean_score(at_closing(deal))) and slow > middle > fast


STATUSES = {
    "months_late": [1, 1, 2, 3, 5, 14, 3, 0],
    "status": ["late_30", "late_30", "late_60", "late_90", "late_90", "late_90", "reo", "current"],
    "distressed": [False, False, *[True] * 6],
}


def test_a_tapes_statuses_are_taken_loan_by_loan():
    buckets, note = opening(seasoned(tapes={PAYMENT: tape(**STATUSES)}))
    assert (buckets / LOAN).tolist() == pytest.approx([2, 1, 1, 0, 1, 2, 0, 1], abs=0.05)
    assert "loan by loan" in note


def test_a_tape_is_scaled_to_reports_that_disagree():
    buckets, note = opening(seasoned(tapes={PAYMENT: tape(**STATUSES)}, distressed_balance=3 * LOAN))
    assert (buckets / LOAN).tolist() == pytest.approx([2, 0.5, 0.5, 0, 0.5, 1, 0, 0.5], abs=0.05)
    assert "which give $2,160.0m, scaled to the $1,080.0m reported" in note


@pytest.mark.parametrize("months_late", [0, np.nan])
def test_a_tape_with_no_late_loan_does_not_hide_the_reported_ones(months_late):
    buckets, note = opening(seasoned(tapes={PAYMENT: tape(months_late=months_late)}, distressed_balance=4e8))
    assert late_60(buckets) + buckets["recently_modified"] == pytest.approx(4e8)
    assert ("statuses are not used" in note) == (months_late == 0)


def test_a_tape_whose_last_status_is_90_days_or_more_has_later_loans_too():
    buckets, note = opening(seasoned(tapes={PAYMENT: tape(months_late=[2, 3, 3, 3])}))
    assert late_60(buckets) == pytest.approx(4 * LOAN) and buckets["late_180"] > 0 and "90 or more" in note


def test_an_earlier_tapes_late_loans_are_rolled_on_to_the_start():
    def rolled(months_late):
        return opening(seasoned(tapes={PAYMENT - 1: tape(months_late=months_late)}))

    (clean, _), (late, note) = rolled(0), rolled([4] * 10)
    assert late["late_150"] > LOAN and clean["late_150"] == 0 and "rolled from the tape of 2024-08" in note


def test_a_modified_loans_home_has_gained_since_it_was_made_and_not_since_its_age_restarted():
    made = pd.Timestamp("2021-07-01")
    start = seasoned(tapes={PAYMENT: tape(age=[3], first_payment=made)})
    path = realised_path(history_of({}), start.month, months_back(start.borrowers), 1)
    assert np.ptp(opening_groups(start, USUAL, path)[0].gain) == 0


def test_the_store_keeps_what_only_the_statuses_show():
    loans = pd.DataFrame(
        {"loan_id": list("abcd"), "balance": 1e10, "rate_pct": 3.0, "fico": 740, "ltv_pct": 90}
    )
    loans = loans.assign(status=["current", "current", "REO", "current"], distressed=["N", "N", "Y", "Y"])
    api.load([deal_file(DEAL), loans], deal=DEAL)
    note = next(
        note
        for note in api.replay(DEAL, model="transition", stop_after=1).attrs["notes"]
        if "statuses" in note
    )
    quarter = f"${library_deal(DEAL).cutoff_balance / 4e6:,.1f}m"
    assert f"{quarter} 180 or more, {quarter} lately modified" in note
