"""What a stored run shows of its late loans."""

import shutil

import numpy as np
import pandas as pd
import pytest

from surveil import api
from surveil.collateral.late import PAYMENT_COLUMNS
from tests.shipped import DNA1, deal_file

# Enough defaults to reach the sold classes, whatever the shipped parameters.
WAVE = {"name": "wave", "model": "transition", "transition": {"forbearance": {}, "defaults_multiple": 8}}
DEEP = ["bucket_60", "bucket_90", "bucket_120", "bucket_150", "bucket_180", "bucket_forborne"]
FROM_90_DAYS, FIXED_SEVERITY = "CAS-TEMPLATE", "STACR-2014-DN2"
DEALS = [DNA1, FROM_90_DAYS, FIXED_SEVERITY]


@pytest.fixture(scope="module")
def _stored(tmp_path_factory):
    path = tmp_path_factory.mktemp("late") / "surveil.db"
    api.load([deal_file(name) for name in DEALS], db=path)
    api.replay(DEALS, scenario=WAVE, stop_after=60, db=path)
    api.replay(DNA1, cpr=10, cdr=1, stop_after=12, db=path)
    return path


@pytest.fixture(autouse=True)
def runs(_stored, db):
    """Run 1 has buckets, and run 2 has none."""
    shutil.copy(_stored, db)


def in_cents(run, deal):
    return (100 * api.payments(run, deal=deal).select_dtypes(float)).round()


@pytest.mark.parametrize("deal", DEALS)
def test_the_stored_buckets_add_up_and_roll_forward_to_the_cent(deal):
    paid = in_cents(1, deal)
    deep = paid[DEEP].sum(axis=1)
    assert (deep + paid["bucket_modified"] - paid["not_yet_distressed"]).equals(paid["distressed_balance"])
    assert paid["not_yet_distressed"].any() == (deal == FROM_90_DAYS)
    arriving = paid["fell_late"] + paid["entered_forbearance"]
    leaving = paid[["caught_up", "cured", "sold_late", "credit_event_balance"]].sum(axis=1)
    assert (deep + paid["bucket_30"]).diff()[1:].equals((arriving - leaving)[1:])


def test_the_events_total_to_the_payments():
    paid, events = in_cents(1, DNA1), api.events(1, deal=DNA1)
    for kind in (
        "fell_late",
        "reached_60",
        "entered_forbearance",
        "reached_180",
        "cured",
        "modified",
        "sold_late",
    ):
        assert (100 * events.loc[events["kind"] == kind, "amount"]).round().sum() == paid[kind].sum() > 0
    at_end = api.events(1, deal=DNA1, kind="buckets").groupby("payment")["amount"].last()
    assert (100 * at_end).round().tolist() == paid["distressed_balance"].tolist()
    assert "buckets" not in set(api.events(1, milestones=True)["kind"])


def test_the_columns_come_last_and_are_blank_under_other_models(surveil):
    paid = api.payments(2)
    assert list(paid)[-len(PAYMENT_COLUMNS) - 1 :] == ["estimated", *PAYMENT_COLUMNS]
    assert paid[list(PAYMENT_COLUMNS)].isna().all(axis=None)
    assert "Buckets" in surveil("payments 1").out and "Buckets" not in surveil("payments 2").out
    assert not {"Late loans", "Distressed balance"} & set(api.explain(2, payment=5)["step"])
    with pytest.raises(api.InputError, match="model='transition'"):
        api.plot(2, "buckets")


@pytest.mark.parametrize("deal", DEALS)
def test_explain_adds_up_the_distressed_balance_from_the_last_payments(deal):
    lines = api.explain(1, payment=4, deal=deal).set_index(["step", "item"])["amount"]
    paid = api.payments(1, deal=deal).set_index("payment")
    *parts, total, uncounted = lines["Distressed balance"]
    assert round(sum(parts), 2) == total == paid["distressed_balance"][4]
    assert uncounted == paid["bucket_30"][4]
    opening, *_, closing = lines["Late loans"]
    assert [opening, closing] == paid.loc[[3, 4], DEEP].sum(axis=1).round(2).tolist()


def test_modification_losses_reach_the_classes_of_an_actual_loss_deal_only(surveil):
    paid, classes = api.payments(1, deal=DNA1), api.summary(1, deal=DNA1)
    charged = paid["modification_to_interest"] + paid["modification_to_principal"]
    np.testing.assert_allclose(charged, paid["modification_loss"], rtol=0, atol=0.005)
    assert classes["interest_cut"].sum() == pytest.approx(paid["modification_to_interest"].sum(), abs=0.005)
    assert classes["interest_cut"].sum() > 0
    for command in ("summary", "ledger", "payments"):
        shown = "modification_loss" if command == "payments" else "interest_cut"
        assert shown in surveil(f"{command} 1 --deal {DNA1}").out
        assert shown not in surveil(f"{command} 1 --deal {FIXED_SEVERITY}").out


def test_a_run_repeats_and_resumes_with_its_buckets():
    def paid(run):
        return api.payments(run, deal=DNA1).drop(columns="run")

    notes = api.replay(DNA1, run=1, stop_after=70).attrs["notes"]
    notes += api.replay(DNA1, resume=1, stop_after=70).attrs["notes"]
    assert not [note for note in notes if "agree" in note]
    pd.testing.assert_frame_equal(paid(3), pd.concat([paid(1), paid(4)], ignore_index=True), check_exact=True)
    assert len(api.compare(1, 2)) == len(api.summary(2))


def test_a_seasoned_start_carries_the_reported_distressed_balance(tmp_path):
    api.payments(1, deal=DNA1).query("payment <= 12").to_csv(tmp_path / "months.csv", index=False)
    api.load(tmp_path / "months.csv")
    api.replay(DNA1, model="transition", stop_after=24)
    paid, reported = api.payments(), api.payments(1, deal=DNA1)["distressed_balance"][11]
    opening = api.explain(payment=13).set_index("item")["amount"]["Opening, 60+ days late"]
    assert paid["payment"][0] == 13 and api.events()["kind"][0] == "already_late"
    assert reported / 2 < opening <= reported + 0.01


def test_the_chart_and_the_workbook_have_the_buckets(tmp_path):
    paid = api.payments(1, deal=DNA1)
    drawn = {trace.name: trace.y for trace in api.plot(1, "buckets", deal=DNA1).data}
    test = api.triggers(1, deal=DNA1, test="delinquency")
    for name, expected in {
        "In forbearance": 100 * paid["bucket_forborne"] / paid["pool_opening"],
        "180+ days late": 100 * paid["bucket_180"] / paid["pool_opening"],
        "Test's average": test["value"],
        "Threshold": test["threshold"],
    }.items():
        np.testing.assert_allclose(drawn[name], expected, rtol=0, atol=5.1e-6)
    untested = [trace.name for trace in api.plot(1, "buckets", deal=FIXED_SEVERITY).data]
    assert not {"Threshold", "180+ days late"} & set(untested)

    findings = api.report(1, deal=DNA1, out=tmp_path / "run.xlsx")["finding"]
    assert findings.iloc[-1].startswith("Loan modifications cost")
    sheet = pd.read_excel(tmp_path / "run.xlsx", "pool flows")
    np.testing.assert_allclose(sheet[list(PAYMENT_COLUMNS)], paid[list(PAYMENT_COLUMNS)], rtol=0, atol=0.001)
