"""What holds for every shipped deal, with no third party's file at hand."""

from collections import Counter

import numpy as np
import pytest

from surveil.engine.projection.pay import pay_flows
from surveil.terms.deal.provenance import terms_of
from surveil.terms.deal.rules import TEST_NAMES
from surveil.terms.deal.schedule import schedule_of
from surveil.terms.flows import no_flows
from surveil.waterfall.contract import resolve
from surveil.waterfall.ledger import STATUSES
from surveil.waterfall.state import closing_state

PAPER = {"STACR-2019-DNA1-PAPER"}
IN_FULL = {"STACR-2026-DNA1", "STACR-2026-DNA2"}
IN_DOLLARS = {
    f"STACR-{name}"
    for name in ("2014-DN2", "2014-DN3", "2015-DNA1", "2015-HQA1", "2016-DNA1", "2016-HQA4", "2019-DNA1")
}
PRESALE_STACKS = {"STACR-2015-HQ2", "STACR-2020-DNA6"}


@pytest.fixture(scope="module")
def terms(library):
    return {name: terms_of(deal.document()) for name, deal in library.items()}


@pytest.fixture(scope="module")
def stacr(library):
    return [deal for deal in library.values() if deal.program == "STACR" and not deal.illustrative]


def first_statuses(deal):
    """Each of the deal's tests, with its status on a first payment with no flows."""
    contract = resolve(deal, schedule_of(deal), "maturity")
    ledger, _ = pay_flows(contract, closing_state(deal), no_flows(1), np.zeros(1))
    return {
        test: STATUSES[status]
        for test, status in zip(TEST_NAMES, ledger.test_status[0], strict=True)
        if getattr(deal.tests, test)
    }


def closing_enhancement_pct(deal):
    return 100 * next(x.detach for x in deal.tranches if x.layer and not deal.classes[x.layer].senior)


def test_the_library_holds_what_the_manual_lists(library):
    assert Counter((deal.program, deal.illustrative) for deal in library.values()) == {
        ("STACR", False): 95,
        ("STACR", True): 1,
        ("CAS", False): 52,
        ("CAS", True): 1,
        ("CIRT", False): 12,
        ("Reinsurance", True): 1,
    }


def test_each_file_is_named_for_its_deal(library):
    assert [deal.name for deal in library.values()] == list(library)


def test_every_term_is_marked(terms):
    unmarked = [(name, x.name) for name in terms for x in terms[name] if x.source == "no source is given"]
    assert unmarked == []


def test_made_up_deals_document_nothing(library, terms):
    bare = {name for name in terms if not any(term.documented for term in terms[name])}
    assert bare == {name for name, deal in library.items() if deal.illustrative} - PAPER


@pytest.mark.parametrize(
    ("ending", "deals"),
    [
        ("retained_balance", IN_FULL | IN_DOLLARS | PAPER | PRESALE_STACKS),
        ("first_payment_date", IN_FULL),
        ("initial_pct", IN_FULL | PAPER),
        ("rep_lines", IN_FULL),
        ("factor_pct", IN_FULL),
        ("a1.steps", {"STACR-2026-DNA1"}),
        ("locked_out", {"STACR-2026-DNA1"}),
        ("tiers", set()),
        ("credit_mix", set()),
    ],
)
def test_a_term_is_documented_only_where_a_source_states_it(terms, ending, deals):
    found = {name for name in terms for x in terms[name] if x.documented and x.name.endswith(ending)}
    # test_cas.py and test_cirt.py check the marks of the other programs against their sources.
    assert {name for name in found if name.startswith("STACR")} == deals


def test_twins_hold_at_least_five_percent(library):
    for deal in library.values():
        for layer in deal.classes if deal.is_funded else ():
            assert 20 * layer.balances_cents[1] >= layer.size_cents, (deal.name, layer.name)


def test_a_wholly_retained_class_ends_in_h(library):
    for deal in library.values():
        assert all(layer.name.endswith("H") != layer.sold for layer in deal.classes), deal.name


def test_a_deal_that_closes_on_its_minimum_enhancement_passes_and_none_starts_in_breach(library):
    for deal in library.values():
        statuses = first_statuses(deal)
        short = closing_enhancement_pct(deal) < deal.tests.credit_enhancement.minimum_pct - 0.01
        assert statuses.pop("credit_enhancement") == ("not yet met" if short else "pass"), deal.name
        assert set(statuses.values()) <= {"pass", "idle"}, deal.name


def test_the_deals_of_table_a1_close_on_below_or_above_their_minimum_as_it_prints(stacr):
    gaps = [
        round(closing_enhancement_pct(deal) - deal.tests.credit_enhancement.minimum_pct, 5)
        for deal in stacr
        if str(deal.closing_date) <= "2025-02-18"
    ]
    assert Counter(np.sign(gaps)) == {0: 24, -1: 62, 1: 1}


def test_rules_start_with_the_deals_that_brought_them_in(stacr):
    starts = {
        "2015-03-31": lambda deal: deal.tests.delinquency is not None,
        "2018-06-20": lambda deal: deal.principal.locked_out == "all",
        "2019-10-22": lambda deal: deal.tests.ssra is not None,
        "2020-10-20": lambda deal: deal.index.name == "SOFR" and deal.index.fallback is None,
        "2021-07-23": lambda deal: bool(deal.tests.ssra) and deal.tests.ssra.threshold_pct == 5.5,
        "2021-10-29": lambda deal: deal.calls.from_payment == 60,
    }
    for deal in stacr:
        for start, has_rule in starts.items():
            assert has_rule(deal) == (str(deal.closing_date) >= start), (deal.name, start)


def test_only_the_dn_and_hq_series_have_fixed_severity(stacr):
    for deal in stacr:
        fixed = deal.name[11:-1] in ("DN", "HQ")
        assert (deal.losses.rule == "fixed_severity") == fixed, deal.name
        assert (deal.tests.cumulative_loss.measure == "credit_events") == fixed, deal.name


def test_a_class_a1_is_senior_and_has_a_schedule_and_a_loss_test(library):
    for deal in library.values():
        has_a1 = deal.classes[1].name.endswith("A-1")
        assert deal.classes[1].senior == bool(deal.principal.a1) == bool(deal.tests.a1_loss) == has_a1


def test_pools_fit_their_series(stacr):
    for deal in stacr:
        insured = "-HQ" in deal.name
        low, high = (81, 97) if insured else (61, 80)
        assert 40 <= len(deal.pool.credit_mix) <= 65
        for bucket in deal.pool.credit_mix:
            assert low <= bucket.ltv_pct <= high, deal.name
            assert (bucket.mi_cover_pct > 0) == insured, deal.name
            assert bucket.dti_pct <= 50, deal.name
        assert sum(line.balance for line in deal.pool.rep_lines) == pytest.approx(deal.cutoff_balance, 1e-3)
        assert 200_000 < deal.cutoff_balance / deal.pool.loan_count < 400_000, deal.name


def test_2019_dna1_has_the_subordination_that_golding_and_lucas_print(library):
    deal = library["STACR-2019-DNA1"]
    attach = {tranche.layer: round(100 * tranche.attach, 3) for tranche in deal.tranches}
    assert list(attach.values()) == [4.25, 3.0, 2.05, 1.1, 0.85, 0.6, 0.35, 0.1, 0]
    assert sum(layer.note_balance for layer in deal.classes) == 714e6


def test_2017_dna1_matures_in_july_2029_as_capponi_van_nieuwerburgh_and_wu_say(library):
    assert str(schedule_of(library["STACR-2017-DNA1"]).payment_date[-1]).startswith("2029-07")
