"""The shipped deals against the published figures that they were taken from."""

import csv
from itertools import groupby

import pytest

from surveil.terms.deal.provenance import terms_of

# Every departure from Capponi, Van Nieuwerburgh and Wu's Table A.1.
ATTACH = {("2013-DN1", "M-1"): 1.65, ("2013-DN2", "M-1"): 1.95, ("2018-HQA1", "M-2"): 1.0}
DETACH = {
    ("2013-DN1", "M-2"): 1.65,
    ("2013-DN2", "M-2"): 1.95,
    ("2014-DN1", "M-1"): 4.5,
    ("2018-HQA1", "B-1"): 1.0,
}
MATURITY_YEARS = {"2018-HQA1": 12.5}
RETAINED_B2 = {"2017-DNA3", "2017-HQA2", "2017-HQA3", "2018-DNA1", "2018-DNA2", "2018-HQA1"}

# The table prints two decimals, and 2016-HQA4's M-1 attaches at 4.275%.
PRINTED = 0.00501


def rows(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def layers(deal, name):
    """The ledger classes behind a published class, leaving out the twins of sold ones."""
    if name == "B-2" and deal.name.removeprefix("STACR-") in RETAINED_B2:
        return [x for x in deal.tranches if x.name == "B-2H" and not deal.classes[x.layer].sold]
    return [x for x in deal.tranches if x.name in deal.offered[name]]


def documented(deal, name):
    return next(term.documented for term in terms_of(deal.document()) if term.name == name)


def test_every_row_of_table_a1(library, data):
    table = rows(data / "deals/stacr_tranches_2013_2025.csv")
    assert (len(table), len({row["deal"] for row in table})) == (329, 87)
    for row in table:
        deal, key = library["STACR-" + row["deal"]], (row["deal"], row["tranche"])
        parts = layers(deal, row["tranche"])
        attach, detach = ATTACH.get(key, row["attach_pct"]), DETACH.get(key, row["detach_pct"])
        assert 100 * parts[-1].attach == pytest.approx(float(attach), abs=PRINTED), key
        assert 100 * parts[0].detach == pytest.approx(float(detach), abs=PRINTED), key
        assert {part.margin_pct for part in parts} == {float(row["observed_spread_pct"])}, key
        assert deal.tests.credit_enhancement.minimum_pct == float(row["min_ce_pct"]), key
        assert deal.maturity_payment == 12 * float(MATURITY_YEARS.get(row["deal"], row["maturity_years"]))


def test_every_dna_and_hqa_class_of_the_pricing_workbook(library, data):
    issued = [x for x in rows(data / "deals/stacr_issuance.csv") if x["deal"][5:8] not in ("HRP", "FTR")]
    real = {name for name, deal in library.items() if deal.program == "STACR" and not deal.illustrative}
    assert {"STACR-" + row["deal"] for row in issued} == real
    assert {row["deal"] for row in issued if not row["issued_usd"]} == RETAINED_B2
    sold = dict.fromkeys(library, 0)
    for row in issued:
        deal, key = library["STACR-" + row["deal"]], (row["deal"], row["class"])
        parts, size = layers(deal, row["class"]), float(row["issued_usd"] or 0)
        attach = ATTACH.get(key, row["initial_credit_enhancement_pct"])
        assert str(deal.closing_date) == row["closing_date"], key
        assert deal.index.name == row["index"].removeprefix("1M "), key
        assert sum(part.balance for part in parts if not part.retained) == size, key
        assert {part.margin_pct for part in parts} == {float(row["margin_pct"])}, key
        assert 100 * parts[-1].attach == pytest.approx(float(attach), abs=1e-5), key
        sold[deal.name] += size
    for name in {"STACR-" + row["deal"] for row in issued}:
        assert sum(layer.note_balance for layer in library[name].classes) == sold[name], name


def test_corrected_and_suspect_terms_are_marked_assumed(library):
    terms = [(deal, f"classes.{name}.retained_balance") for deal, name in (*ATTACH, *DETACH)]
    terms += [(deal, "maturity_payment") for deal in (*MATURITY_YEARS, "2018-DNA2")]
    terms += [(deal, "classes.B-2H.margin_pct") for deal in RETAINED_B2]
    terms += [("2014-DN2", "tests.credit_enhancement.minimum_pct")]
    assert [(deal, term) for deal, term in terms if documented(library["STACR-" + deal], term)] == []


@pytest.mark.parametrize("file", ["legacy_reference_tranches.csv", "stacr_2026_tranches.csv"])
def test_dollar_stacks(library, data, file):
    stacks = groupby(rows(data / "deals" / file), lambda row: f"{row.get('program', 'STACR')}-{row['deal']}")
    for name, stack in stacks:
        for layer, row in zip(library[name].classes, stack, strict=True):
            assert layer.name in (row["class"], row["class"] + "-H"), name
            assert layer.note_balance == float(row["note_balance"]), name
            assert layer.retained_balance == float(row["retained_balance"]), name
            if "margin_pct" in row:
                assert layer.margin_pct == (float(row["margin_pct"]) if row["margin_pct"] else None), name


def test_published_pool_sizes(library, data):
    checked = set()
    for row in rows(data / "deals/pool_sizes.csv"):
        if (deal := library.get(f"STACR-{row['deal']}")) and row["pool_upb_musd"]:
            millions = 50 if "rounded" in row["source"] else 1
            assert deal.cutoff_balance / 1e6 == pytest.approx(float(row["pool_upb_musd"]), abs=millions)
            assert str(deal.closing_date) == row["closing_date"]
            checked.add(deal.name)
    assert len(checked) == 34


def test_hqa_pools_are_no_smaller_than_reported_later_and_have_not_shrunk_implausibly(library, data):
    months = sorted(rows(data / "history/stacr_hqa_deal_months.derived.csv"), key=lambda x: x["deal_id"])
    for name, reported in groupby(months, lambda row: row["deal_id"]):
        deal, first = library["STACR-" + name], min(reported, key=lambda row: row["reporting_period"])
        year, month = divmod(int(first["reporting_period"]), 100)
        since_cutoff = 12 * (year - deal.closing_date.year) + month - deal.closing_date.month + 1
        # Rates had risen since these loans were made, so they repaid at under 0.8% a month.
        assert 0.992**since_cutoff <= float(first["eligible_current_upb"]) / deal.cutoff_balance <= 1, name
        assert deal.pool.loan_count >= int(first["eligible_active_loans"]), name


@pytest.mark.parametrize("name", ["2026-DNA1", "2026-DNA2"])
def test_the_terms_and_loans_of_the_2026_memoranda(library, data, name):
    deal = library["STACR-" + name]
    printed = {row["term"]: row[name] for row in rows(data / "deals/stacr_2026_terms.csv")}
    tests, a1, limits = deal.tests, deal.principal.a1, deal.tests.cumulative_loss.limits_pct
    a1_amounts = [deal.classes[1].size_cents * step.each_pct / 1e4 for step in a1.steps] if a1 else [0, 0]
    figures = {
        "cutoff_balance": deal.cutoff_balance,
        "collection_months_in_first_payment": deal.first_payment_collection_months,
        "maturity_payment_number": deal.maturity_payment,
        "first_call_payment_number": deal.calls.from_payment,
        "cleanup_pct": deal.calls.clean_up_pct,
        "sofr_pct": deal.index.initial_pct,
        "min_credit_enhancement_pct": tests.credit_enhancement.minimum_pct,
        "cum_net_loss_first_year_pct": limits[0],
        "cum_net_loss_cap_pct": limits[-1],
        "delinquency_test_factor_pct": tests.delinquency.factor_pct,
        "supplemental_threshold_pct": tests.ssra.threshold_pct,
        "a1_cum_net_loss_limit_pct": tests.a1_loss.limit_pct if a1 else 0,
        "a1_additional_reduction_from_payment": a1.additional_from_payment if a1 else 0,
    }
    assert figures == {term: float(printed[term] or 0) for term in figures}
    assert str(deal.first_payment_date) == printed["first_payment_date_in_tables"]
    step = float(printed["cum_net_loss_step_per_12_payments_pct"])
    assert limits == pytest.approx([limits[0] + step * year for year in range(len(limits))])
    amounts = [float(printed[f"a1_plus_a1h_amount_payments_{span}"] or 0) for span in ("1_12", "13_36")]
    assert a1_amounts == pytest.approx(amounts, abs=0.006)

    columns = ("cutoff_balance", "rate_pct", "remaining_term", "original_term")
    loans = [row for row in rows(data / "deals/stacr_2026_rep_lines.csv") if row["deal"] == name]
    assert [(x.balance, x.rate_pct, x.remaining_term, x.original_term) for x in deal.pool.rep_lines] == [
        tuple(float(row[column]) for column in columns) for row in loans
    ]
