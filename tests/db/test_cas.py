"""The CAS deals against the published tables, read here without the tool that writes the deals."""

import re

import numpy as np
import pandas as pd
import pytest

from surveil import api
from surveil.commands.shared.margins import assumed_margins
from surveil.core.shipped import library_files
from surveil.core.units import cents
from surveil.engine.projection.pay import pay_flows
from surveil.terms.deal.provenance import assumed_terms, terms_of
from surveil.terms.deal.schedule import fixing_dates, schedule_of
from surveil.terms.deal.term_words import terms_in_words
from surveil.validation import cas as validation
from surveil.validation.check import published
from surveil.waterfall.contract import resolve
from surveil.waterfall.state import closing_state
from tests.builders import pool_flows
from tests.shipped import deal_file
from tools.cas.files import deal_files
from tools.cas.tables import Tables

# Their notes are printed, but neither a pool nor an attachment point, and the sizes fit several stacks.
UNDERIVED = {"2021-R01", "2023-R07"}
# Only its margins and its total are printed.
UNSIZED = {"2024-R05"}
# FHFA's totals show that more was sold than Fitch printed.
UPSIZED = {("CAS-2016-C03-G1", "1B"), ("CAS-2016-C05", "2B")}


@pytest.fixture(scope="module")
def cas(library):
    return {name: deal for name, deal in library.items() if deal.program == "CAS" and not deal.illustrative}


@pytest.fixture(scope="module")
def documented(cas):
    return {(name, x.name) for name in cas for x in terms_of(cas[name].document()) if x.documented}


def group_of(cas, series, group):
    found = cas.get(f"CAS-{series}-G{group}") or cas.get(f"CAS-{series}")
    return found if found and (found.pool.ltv_pct > 80) == (str(group) == "2") else None


def rows(data, name):
    return pd.read_csv(data / name).rename(columns={"class": "tranche"}).itertuples()


def test_every_printed_class(cas, documented, data):
    margins, sizes, twins = set(), set(), set()
    for row in rows(data, "deals/cas_classes.csv"):
        if row.deal in UNDERIVED | UNSIZED:
            continue
        deal = group_of(cas, row.deal, row.group)
        layer = next(x for x in deal.classes if x.name == row.tranche)
        key, term = (deal.name, layer.name), f"classes.{layer.name}"
        if row.attach_pct >= 0:
            attach = next(x.attach for x in deal.tranches if x.name == layer.name)
            assert 100 * attach == pytest.approx(row.attach_pct, abs=1e-4), key
        if row.margin_pct > 0:
            assert layer.margin_pct == row.margin_pct, key
            margins.add((deal.name, f"{term}.margin_pct"))
        if key in UPSIZED:
            assert layer.size_cents == 100 * (row.note_balance + row.retained_balance), key
            continue
        if row.note_balance >= 0:
            assert layer.note_balance == row.note_balance, key
            sizes.add((deal.name, f"{term}.note_balance"))
        if row.retained_balance > 0:
            assert layer.retained_balance == row.retained_balance, key
            twins.add((deal.name, f"{term}.retained_balance"))

    def marked(ending):
        return {key for key in documented if key[1].endswith(ending)}

    assert marked("margin_pct") == margins
    assert marked("retained_balance") == twins
    assert marked("note_balance") <= sizes
    assert ("CAS-2017-C07-G1", "classes.1M-1.note_balance") not in documented  # Printed only at presale.


def test_fhfas_totals(cas, documented, data):
    totals = [row for row in rows(data, "deals/pool_sizes.csv") if row.program == "CAS"]
    assert len(totals) == 25
    for row in totals:
        deal = cas[f"CAS-{row.deal}"]
        sold = [x for x in deal.tranches if not x.retained]
        assert deal.cutoff_balance / 1e6 == pytest.approx(row.pool_upb_musd, abs=0.5), row.deal
        assert sum(x.balance for x in sold) / 1e6 == pytest.approx(row.sold_musd, abs=0.55), row.deal
        ends = 1e4 * sold[-1].attach, 1e4 * sold[0].detach
        assert ends == pytest.approx((row.attach_bp, row.detach_bp), abs=0.01), row.deal
        # The press gives 2016-C04's closing a month later.
        agrees = str(deal.closing_date) == row.closing_date
        assert agrees == ((deal.name, "closing_date") in documented) == (row.deal != "2016-C04"), row.deal


def test_every_printed_figure_of_a_deal(cas, documented, data):
    printed = set()
    for row in rows(data, "deals/cas_deals.csv"):
        numbers = "12" if row.group == "both" else row.group
        deals = [group_of(cas, row.deal, number) for number in numbers]
        if None in deals:
            continue
        if row.pool_upb_musd > 0:
            # The press rounds to two or three figures.
            assert sum(x.cutoff_balance for x in deals) / 1e6 == pytest.approx(row.pool_upb_musd, 0.0125), (
                row.deal
            )
        if row.loans > 0:
            assert sum(x.pool.loan_count for x in deals) == pytest.approx(row.loans, 0.01), row.deal
        if row.notes_musd > 0:
            sold = sum(layer.note_balance for x in deals for layer in x.classes) / 1e6
            assert float(f"{sold:.2g}" if row.notes_musd % 100 == 0 else sold) == pytest.approx(
                row.notes_musd, 0.005
            ), row.deal
        deal = deals[0]
        paid = schedule_of(deal).payment_date.astype("datetime64[M]").astype(str)
        stated = {
            "closing_date": (row.closing_date, str(deal.closing_date)),
            "maturity": (row.maturity, paid[-1]),
            "first_call": (row.first_call, paid[(deal.calls.from_payment or 1) - 1]),
            "tests.credit_enhancement.minimum_pct": (
                row.min_credit_enhancement_pct,
                deal.tests.credit_enhancement.minimum_pct,
            ),
            "pool.fico": (row.fico, deal.pool.fico),
            "pool.ltv_pct": (row.ltv_pct, deal.pool.ltv_pct),
            "pool.dti_pct": (row.dti_pct, deal.pool.dti_pct),
            "pool.wac_pct": (row.rate_pct, deal.pool.wac_pct),
        }
        for term, (theirs, ours) in stated.items():
            if pd.notna(theirs):
                assert ours == theirs, (row.deal, term)
                printed.add((deal.name, term))
    found = {key for key in documented if re.search("minimum_pct|fico|ltv_pct|dti_pct|wac_pct", key[1])}
    assert found == {key for key in printed if key[1].startswith(("tests", "pool"))}


def test_no_rule_that_was_recalled_or_inferred_passes_as_documented(documented):
    guessed = "tiers|delinquency|a1|first_payment|initial_pct|fallback|rounding|wala|rep_lines|credit_mix"
    assert [key for key in documented if re.search(guessed, key[1])] == []
    locked = {name for name, term in documented if term == "principal.locked_out"}
    assert locked == {"CAS-2020-R01", "CAS-2020-R02", "CAS-2023-R08"}


def test_an_exchangeable_class_has_the_assumed_margin_of_its_parts(cas):
    assert assumed_margins(cas["CAS-2016-C06"]) == {"1M-1", "1M-2A", "1M-2B", "1M-2", "1B"}
    assert assumed_margins(cas["CAS-2020-R01"]) == {"1B-1"}


def test_each_deal_has_the_rules_of_its_era(cas):
    for name, deal in cas.items():
        series = name[4:12]
        months = (120, None) if series < "2015-C04" else (150, 120) if series < "2019-R04" else (240, 84)
        assert (deal.maturity_payment, deal.calls.from_payment) == (
            months if series < "2021" else (240, 60)
        ), name
        assert (deal.losses.rule == "fixed_severity") == (series < "2015-C04"), name
        assert (deal.index.name, bool(deal.index.fallback)) == (
            ("LIBOR", True) if series < "2021" else ("SOFR", False)
        ), name
        assert (deal.principal.locked_out == "all") == (series >= "2023"), name
        assert (deal.first_payment_collection_months, deal.calls.clean_up_pct) == (1, 10), name
        assert deal.tests.cumulative_loss is deal.tests.ssra is None, name


def test_borrowed_attachment_points_are_named_and_printed_ones_are_not(cas):
    def said(name):
        return terms_in_words(assumed_terms(cas[name].document()))

    assert said("CAS-2022-R03").startswith("every attachment point, ")
    assert "attachment" not in said("CAS-2020-R01")


def test_2023_r02_stands_on_its_notes_and_on_stacr_2023_dna1(cas):
    # The M notes, $375.3 and $154.0 million, are as 195 to 80. STACR's lower layers attach at 2.55, 1.50 and 0.75%.
    sold = [x for x in cas["CAS-2023-R02"].tranches if not x.retained]
    points = [100 * x for x in (sold[0].detach, *(each.attach for each in sold))]
    assert points == pytest.approx([5.30, 3.35, 2.55, 1.50, 0.75], abs=1e-4)


def test_pools_fit_their_groups(cas):
    for name, deal in cas.items():
        insured, mix = deal.classes[0].name.startswith("2"), deal.pool.credit_mix
        assert all((x.ltv_pct > 80) == (x.mi_cover_pct > 0) == insured for x in mix), name
        assert 200_000 < deal.cutoff_balance / deal.pool.loan_count < 400_000, name


def test_pools_have_the_means_of_their_later_profiles(cas, data):
    profiles = (
        pd.read_csv(data / "history/fannie_cas_deal_profiles.csv", index_col=[0, 1]).iloc[:, 0].unstack()
    )
    profiles.columns = profiles.columns.str.strip()
    checked = 0
    for label, profile in profiles.iterrows():
        _, series, *group = label.split()
        if deal := group_of(cas, series, group[0][1] if group else 1):
            mix, lines = deal.pool.credit_mix, deal.pool.rep_lines
            means = np.average([(x.fico, x.ltv_pct, x.dti_pct) for x in mix], 0, [x.share_pct for x in mix])
            # A mean printed at issue wins, and the better borrowers have prepaid since.
            assert (abs(means - profile[["FICO", "LTV", "Debt to Income Ratio"]]) < [5, 0.2, 0.5]).all(), (
                label
            )
            rate = np.average([x.rate_pct for x in lines], weights=[x.balance for x in lines])
            assert rate == pytest.approx(profile["Orig Rate"], abs=0.0051), label
            checked += 1
    assert checked == 41


def test_cusips_name_their_classes(cas, data):
    absent = set()
    for row in rows(data, "deals/cusips.csv"):
        if row.program == "CAS" and (deal := group_of(cas, row.deal, row.tranche[0])):
            assert deal.find_class(row.cusip) == row.tranche
        elif row.program == "CAS":
            absent.add(row.deal)
    assert absent == {"2017-C03", "2017-C05"}


@pytest.mark.parametrize("group", ["1", "2"])
@pytest.mark.parametrize("series", ["2015-C02", "2015-C03"])
def test_a_library_deal_reproduces_its_payment_statement(cas, data, series, group):
    """The statements give no pool flows, so those come from their totals, at the first tier's 10%."""
    deal, statements = group_of(cas, series, group), pd.read_csv(data / "history/cas_payment_statements.csv")
    printed = statements[(statements["deal"] == series) & (statements["class"].str[0] == group)]
    assert list(printed["class"]) == [x.name for x in deal.tranches]
    schedule = schedule_of(deal)
    (made,) = np.flatnonzero(schedule.payment_date == np.datetime64(printed["payment_date"].iloc[0]))
    libor = pd.read_csv(data / "fred-old-layout/USD1MTD156N.csv", index_col=0).iloc[:, 0]
    index_pct = float(libor[str(fixing_dates(deal, schedule)[made])])
    coupons = [index_pct + x.margin_pct for x in deal.tranches if not x.retained]
    assert coupons == pytest.approx(printed["coupon_pct"][printed["coupon_pct"] > 0].tolist(), abs=1e-9)

    state, places = closing_state(deal), tuple(np.array([(x.layer, x.retained) for x in deal.tranches]).T)
    loss = printed["write_down"].sum()
    state.balance[places] = cents(printed["begin_balance"].to_numpy())
    state.totals["payments_made"], state.totals["pool_balance"] = made, state.balance.sum()
    state.totals["cumulative_credit_events"] = cents(10 * (printed["cum_write_down"].sum() - loss))
    flows = pool_flows(
        credit_event_balance=[10 * loss], prepaid_principal=[printed["principal"].sum() - 9 * loss]
    )
    ledger, _ = pay_flows(resolve(deal, schedule, "clean-up"), state, flows, np.array([index_pct / 100]))
    columns = {
        "interest": "interest",
        "principal": "principal",
        "writedown": "write_down",
        "closing": "end_balance",
    }
    for ours, theirs in columns.items():
        assert getattr(ledger, ours)[0][places] / 100 == pytest.approx(printed[theirs].to_numpy(), abs=0.05)


def test_the_printed_lives_and_windows_match_and_would_not_with_two_months_in_the_first_payment(cas, db):
    def misses():
        return [x.figure for x in validation.checks(db) if abs(x.computed - x.published) > x.tolerance]

    api.load(deal_file("CAS-2020-R01"))
    assert misses() == []
    api.load(cas["CAS-2020-R01"].replace(first_payment_collection_months=2).document())
    assert "2020-R01 1M-1 at 10 CPR, last principal payment" in misses()


def test_the_shipped_lives_are_the_printed_ones(data):
    table = published("cas")
    printed = pd.read_csv(data / "memorandum/cas_2020_r01_wal.csv")
    printed = printed.rename(columns={"class": "tranche", "cpr_pct": "cpr"})
    assert table["rows"] == printed[table["columns"]].to_numpy().tolist()


def test_the_files_are_what_the_tool_writes(cas, data):
    assert deal_files(Tables(data)) == {
        name: library_files()[name].read_text(encoding="utf-8") for name in cas
    }
