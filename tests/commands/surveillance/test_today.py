"""Starts that are rolled along the realised economy. The tests' date is 2026-05-01, so April's is the last payment."""

import numpy as np
import pandas as pd
import pytest

from surveil import api
from surveil.analysis.surveillance.reach import reach
from surveil.analysis.surveillance.roll_forward import roll_forward
from surveil.collateral.pool import to_flows
from surveil.core.errors import InputError
from surveil.economy.history import history_of, month_name
from surveil.engine.projection.pay import pay_plan
from surveil.engine.projection.plan import plan
from surveil.start import at_closing
from surveil.terms.deal.reported import Reports
from surveil.terms.scenario.scenario import Scenario
from tests.builders import small_deal
from tests.shipped import library_deal

MIX = [{"share_pct": 70, "fico": 770, "ltv_pct": 75, "dti_pct": 33}]
MIX += [{"share_pct": 30, "fico": 680, "ltv_pct": 92, "dti_pct": 43}]
LINES = [{"balance": 1e6, "rate_pct": 6, "remaining_term": 356, "original_term": 360}]
TESTS = {"credit_enhancement": {"minimum_pct": 4}, "delinquency": {"factor_pct": 50}}
CALM = {"scheduled_principal": 1000, "prepaid_principal": 9000, "credit_event_balance": 0, "losses": 0}


def small(**changes):
    """SMALL first pays on 2025-04-25, so by the tests' date it has made 13 payments."""
    return small_deal(**{"pool": {"rep_lines": LINES, "credit_mix": MIX}, "tests": TESTS} | changes)


def load(months=0, distressed=0, **changes):
    deal = small(**changes)
    api.load(deal.document())
    if months:
        dates = pd.period_range("2025-04", periods=months, freq="M").astype(str)
        api.load(pd.DataFrame({"month": dates, **CALM, "distressed_balance": distressed}), deal=deal.name)


def said(frame):
    return " ".join(frame.attrs["notes"])


def rolled(deal, month):
    return reach(deal, Reports(), {}, {}, month, estimate=True)


def history_then_crash(first, last):
    """The realised economy from month `first` to `last`, counted from 1970, and then a fall of a quarter."""
    history, months = history_of({}), np.arange(first - 1, last + 1)

    def dated(values, later):
        return {"dated": dict(zip(map(month_name, [*months, last + 24]), [*values, later], strict=True))}

    prices = 100 * history.house_prices.at(months) / history.house_prices.at(months[0])
    economy = {"house_prices_pct": dated(prices - 100, 0.75 * prices[-1] - 100)}
    for name, later in (("unemployment", 9), ("ten_year", 2), ("mortgage_rate", 4)):
        economy[f"{name}_pct"] = dated(getattr(history, name).at(months), later)
    return Scenario.model_validate({"name": "crash", "model": "transition", "economy": economy})


def assert_alike(ours, theirs, cutoff):
    """The tolerances were set before the first comparison."""
    assert ours.amounts["pool_closing"] == pytest.approx(theirs.amounts["pool_closing"], abs=0.002 * cutoff)
    losses = [ledger.amounts["cumulative_net_loss"][-1] for ledger in (ours, theirs)]
    assert losses[0] == pytest.approx(losses[1], rel=0.03)


def test_a_roll_and_then_a_projection_agree_with_one_unbroken_path():
    deal = library_deal("STACR-2022-HQA1")
    closing, start = at_closing(deal), rolled(deal, "2025-06").start
    scenario, made = history_then_crash(closing.month, start.month - 1), start.state.payments_made
    whole, rest = plan(closing, scenario, "maturity"), plan(start, scenario, "maturity")
    unbroken = pay_plan(whole)
    later = unbroken._make(column[made:] for column in unbroken)
    assert_alike(pay_plan(rest), later, 100 * deal.cutoff_balance)
    assert start.state.balance == pytest.approx(unbroken.closing[made - 1], rel=0.005)
    distressed = to_flows(whole.collections, closing.first_months).distressed_balance[made : made + 60]
    assert to_flows(rest.collections, 1).distressed_balance[:60] == pytest.approx(distressed, rel=0.03)


@pytest.mark.parametrize("name", ["STACR-2019-DNA1", "STACR-2015-DN1"])
def test_a_roll_can_be_cut_in_the_midst_of_forbearance(name):
    deal = library_deal(name)
    (whole,), cut = rolled(deal, "2023-06").rolls, rolled(deal, "2020-09").start
    rest, made = roll_forward(cut, whole.start.state.payments_made), cut.state.payments_made
    later = whole.ledger._make(column[made:] for column in whole.ledger)
    assert_alike(rest.ledger, later, 100 * deal.cutoff_balance)
    assert rest.flows.distressed_balance == pytest.approx(whole.flows.distressed_balance[made:], rel=0.03)
    # Real pools' late loans rose tenfold between the payments of March and September 2020.
    assert whole.flows.distressed_balance[made - 1] > 3 * whole.flows.distressed_balance[made - 7]


@pytest.mark.parametrize("name", ["STACR-2019-DNA1", "STACR-2026-DNA1", "CAS-2014-C01"])
def test_the_rolled_state_obeys_the_waterfalls_identities(name):
    deal = library_deal(name)
    start, closing, ((_, _, flows, ledger),) = rolled(deal, "2021-03" if "CAS" in name else "today")
    state, totals = start.state, start.state.totals[0]
    left = flows.scheduled_principal + flows.prepaid_principal + flows.credit_event_balance
    assert state.pool_balance == closing.state.pool_balance - left.sum()
    assert state.pool_balance == state.balance.sum() + totals["overcollateralization"]
    assert totals["cumulative_credit_events"] == flows.credit_event_balance.sum()
    assert state.unrecovered_writedown.sum() == ledger.writedown.sum() - ledger.writeup.sum()
    assert start.pipeline.total == state.recent_distressed[-1] == flows.distressed_balance[-1]
    for loans in (start.loans, start.borrowers.loans):
        assert 100 * loans.balance.sum() == pytest.approx(state.pool_balance, abs=1)
    assert start.borrowers.loans.age.min() == closing.loans.age.min() + start.month - closing.month


def test_the_roll_carries_the_tests_that_latch():
    closing = at_closing(library_deal("STACR-2026-DNA1"))
    assert not closing.state.totals[0]["enhancement_met"]
    closing.state.totals["a1_test_failed"] = True
    totals = roll_forward(closing, 2).start.state.totals[0]
    assert totals["a1_test_failed"] and totals["enhancement_met"]


def test_a_multiple_on_prepayments_leaves_a_smaller_pool():
    pools = [
        roll_forward(at_closing(small()), 12, prepayment_multiple=x).start.state.pool_balance
        for x in (0, 1, 2)
    ]
    # With no prepayments, a 6% loan repays 1.25% in that year.
    assert pools[0] == pytest.approx(0.9875e8, rel=0.002) and pools[0] > pools[1] > pools[2]


def test_the_roll_pays_the_realised_index_and_keeps_a_later_reported_one(monkeypatch):
    (roll,) = rolled(small(), "2025-08").rolls
    bills = api.series("TB3MS").set_index("date")["value"]
    # August's coupon is fixed in July, for which June's mean bill rate stands in.
    assert 100 * roll.ledger.amounts["index_rate"][[0, -1]] == pytest.approx([5, bills["2025-06-01"]])
    monkeypatch.setenv("SURVEIL_TODAY", "2033-06-30")
    load()
    state = {
        "month": "2033-01",
        "pool_balance": 5e5,
        "cumulative_net_loss": 0,
        "factors": {"M-1": 0.25, "M-2": 1},
    }
    api.load({"kind": "state", "deal": "small", "index_pct": 7.5} | state)
    assert api.show("small", as_of="today")["coupon_pct"][1] == 8.5


@pytest.mark.parametrize(("day", "payment"), [("2025-10-26", 6), ("2025-10-27", 7), ("2025-11-01", 7)])
def test_today_is_after_the_last_payment_made(monkeypatch, day, payment):
    """The 25th of October 2025 is a Saturday."""
    monkeypatch.setenv("SURVEIL_TODAY", day)
    assert rolled(small(), "Today").start.state.payments_made == payment


def test_every_command_starts_from_the_same_labelled_estimate():
    load(months=3)
    shown = api.show("small", as_of="today")
    replayed = api.replay("small", cpr=10, as_of="today")
    assert list(replayed["opening"]) == list(shown["current_balance"])
    assert api.ledger()["payment"].min() == 14
    results = [shown, replayed, api.value(), api.watch("small", as_of="today")]
    results += [api.grid("small", cpr=10, as_of="today"), api.breakeven("small", as_of="today")]
    results += [
        api.replay("small", scenario="house-prices-20", model="logit", as_of="2026-04", estimate=True)
    ]
    assert list(results[-1]["opening"]) == list(shown["current_balance"])
    for frame in results:
        # A warning that the margins are assumed may stand above the heading.
        heading = frame.attrs["notes"][frame.attrs.get("notes_above", 1) - 1]
        assert frame["estimated"].all() and heading.startswith("ESTIMATE: ") and "OLD DATA" not in said(frame)
        assert said(frame).count("ESTIMATE: SMALL is rolled from its report of 2025-06 to 2026-04") == 1


def test_a_stored_run_means_the_same_on_a_later_day_and_after_later_loads(monkeypatch):
    load()
    first = api.replay("small", cpr=10, cdr=1, as_of="today")
    whole = api.ledger(1).drop(columns="run")
    api.replay("small", cpr=10, cdr=1, as_of="today", stop_after=20)
    api.price("small", model="transition", paths=16, measure="physical", as_of="today")
    path = api.replay(run=3, path="worst").drop(columns="run")

    monkeypatch.setenv("SURVEIL_TODAY", "2027-02-01")
    load(months=5)
    api.load(pd.DataFrame({"observation_date": ["2025-06-01", "2025-07-01"], "UNRATE": [12.0, 13.0]}))
    assert api.replay(run=1).drop(columns="run").equals(first.drop(columns="run"))
    assert "WARNING" not in said(api.replay(resume=2))
    pd.testing.assert_frame_equal(
        api.ledger().drop(columns="run"), whole.query("payment > 20").reset_index(drop=True)
    )
    assert api.replay(run=3, path="worst").drop(columns="run").equals(path)
    assert set(api.value(1, to="maturity")["settle"]) == {pd.Timestamp("2026-04-27")}


def test_the_series_end_is_said_once_with_its_remedy(monkeypatch):
    monkeypatch.setenv("SURVEIL_TODAY", "2033-06-30")
    load()
    load(name="OTHER")
    given = {"scenario": "house-prices-20", "model": "transition", "as_of": "today"}
    for frame in (
        api.replay(["small", "other"], **given),
        api.show("small", as_of="today"),
        api.reverse("small", **given),
    ):
        assert said(frame).count("The history ends") == 1 and "fetch(" in said(frame)


@pytest.mark.parametrize(("months", "month"), [(13, "2026-04"), (14, "2026-05"), (16, "2026-05")])
def test_reports_that_are_up_to_date_are_not_estimated(months, month):
    load(months)
    frame = api.replay("small", cpr=10, as_of="today")
    assert not frame["estimated"].any()
    assert frame["opening"].equals(api.replay("small", cpr=10, as_of=month)["opening"])


def test_a_deal_that_has_not_paid_starts_at_closing(monkeypatch):
    monkeypatch.setenv("SURVEIL_TODAY", "2025-01-01")
    load()
    frame = api.replay("small", cpr=10, as_of="today")
    assert not frame["estimated"].any() and "no payment of SMALL is due yet" in said(frame)
    assert set(api.show("small", as_of="today")["factor"]) == {1}
    assert api.watch("small", as_of="today")["projected"].all()


@pytest.mark.parametrize(
    ("changes", "given", "cause"),
    [
        ({}, {"as_of": "2026-01"}, "has no reported month.*give `estimate`"),
        ({}, {"as_of": "2026-06", "estimate": True}, "2026-06, which is still to come"),
        ({}, {"as_of": "tomorrow"}, "closing or today; not tomorrow"),
        ({"maturity_payment": 13}, {"as_of": "today"}, "SMALL matured in 2026-04"),
        ({"pool": {"rep_lines": LINES}}, {"as_of": "today"}, "no credit mix.*cannot be rolled"),
        (
            {"pool": {"rep_lines": [LINES[0] | {"remaining_term": 6}], "credit_mix": MIX}},
            {"as_of": "today"},
            "repaid",
        ),
    ],
)
def test_what_cannot_be_rolled_is_refused(changes, given, cause):
    load(**changes)
    with pytest.raises(InputError, match=cause):
        api.replay("small", cpr=10, **given)


def test_all_passes_over_the_ended_and_names_what_it_cannot_roll():
    load(name="LIVE", illustrative=False)
    load(name="MATURED", illustrative=False, maturity_payment=6)
    load(name="BARE", illustrative=False, pool={"rep_lines": LINES})
    load(name="CALLED", illustrative=False, months=1)
    api.load(pd.DataFrame([{"month": "2025-05", "called": True} | CALM]), deal="called")
    frame = api.replay(all_deals=True, cpr=10, as_of="today")
    assert set(frame["deal"]) == {"LIVE"}
    assert "having ended: CALLED, MATURED" in said(frame) and "LEFT OUT: BARE has no credit mix" in said(
        frame
    )
    statuses = api.watch(scenario=None, as_of="today").set_index("deal")["status"]
    assert list(statuses[["BARE", "CALLED", "MATURED"]]) == ["data refused", "ended", "ended"]


@pytest.mark.parametrize(
    ("calls", "why"),
    [({"from_payment": 13}, "past its first call date"), ({"clean_up_pct": 99}, "below its clean-up level")],
)
def test_a_call_that_may_have_come_is_named(calls, why, tmp_path):
    load(calls=calls)
    assert why in said(api.replay("small", cpr=10, to="maturity", as_of="today"))
    findings = " ".join(api.report(out=tmp_path / "report.xlsx")["finding"])
    assert "a model has rolled SMALL" in findings and "may already have called SMALL" in findings
    assert "count as zero" not in findings
    assert "may have been called" in api.watch("small", as_of="today")["reason"][0]
    assert "called" not in said(api.show("small", as_of="2025-04", estimate=True))


def test_watch_marks_an_estimate_and_hides_no_reported_breach(surveil):
    """Distress of 2.5% breaches a limit of half of 4%."""
    load(months=6, distressed=25_000)
    row = api.watch("small", scenario=None, as_of="today").iloc[0]
    assert (row["rolled"], row["reported_status"], str(row["reported_month"])[:7]) == (
        True,
        "breached",
        "2025-09",
    )
    assert row["reason"].startswith("estimated: ") and "breached in the report of 2025-09" in row["reason"]
    result = surveil("watch small --as-of today --fail-on-breach")
    assert result.status == 3 and result.out.startswith("ESTIMATE:")
    assert f"{row['delinquency_status']} (estimated)" in result.out
    assert "(estimated)" not in surveil("watch small").out


def test_watch_rolls_an_unreported_deal_to_a_month_only_if_it_is_named():
    load(illustrative=False)
    given = {"scenario": None, "as_of": "2026-01", "estimate": True}
    assert api.watch("small", **given)["rolled"].item()
    assert api.watch(**given)["concern"].item() == "not followed"


def test_the_roll_starts_from_a_holders_factor():
    load(tests=TESTS | {"cumulative_loss": library_deal().document()["tests"]["cumulative_loss"]})
    api.load(pd.DataFrame([{"month": "2026-02", "M-1 factor": 0.3}]), deal="small")
    frame = api.show("small", as_of="today")
    assert 0.2 < frame["factor"][1] <= 0.3 and "its report of 2026-02" in said(frame)
    assert (
        "losses to 2026-02 are not known" in api.watch("small", scenario=None, as_of="today")["reason"].item()
    )


@pytest.mark.parametrize("has_mix", [True, False])
@pytest.mark.parametrize("as_of", ["2025-12", "2026-03"])
def test_a_tape_takes_over_the_pool_in_its_own_month(has_mix, as_of):
    """A tape at the end of a month follows the next month's payment. A fifth of this one is a year late."""
    load(pool={"rep_lines": LINES} | ({"credit_mix": MIX} if has_mix else {}))
    loans = {"balance": [6e5, 1.5e5], "rate": 6, "age": 14, "remaining_term": 346, "months_late": [0, 12]}
    api.load(pd.DataFrame(loans | {"fico": 740, "ltv": 80, "dti": 35, "as_of": f"{as_of}-28"}), deal="small")
    frame = api.replay("small", scenario="house-prices-20", as_of="today", stop_after=14)
    assert said(frame).count("attached tape of 2 loans") == 1 and "as reported" not in said(frame)
    assert frame["opening"].equals(api.show("small", as_of="today")["current_balance"].rename("opening"))
    assert 0.08 < api.payments()["distressed_balance"].item() / frame["opening"].sum() < 0.22


def test_notes_on_old_data_and_on_closing_point_to_today():
    load()
    assert "as_of='today'" in said(api.replay("small", cpr=10)) and "as_of='today'" in said(api.show("small"))
    load(months=2)
    assert "as_of='today'" in said(api.replay("small", cpr=10))


def test_loans_that_are_late_years_after_the_pandemic_do_not_all_default_at_once(loaded):
    # The scenario's lag is 18 months, give or take 9, so one month can hold only a small part of them.
    late = {"cpr": 10, "lag_months": {"lognormal": {"mean_months": 18, "sd_months": 9}}}
    api.replay("2019-dna1", scenario=late, as_of="today", late_default=100)
    events = api.payments()["credit_event_balance"]
    assert 0 < events.max() < 0.1 * events.sum()
