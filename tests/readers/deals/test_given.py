"""What the user typed is theirs, and what a template or a rule supplied is assumed."""

import pytest

from surveil import api
from surveil.core.errors import InputError
from surveil.readers.documents.read import read_document
from surveil.store.connection import writing
from surveil.store.deals import save_deal
from tests.readers.deals.sheets import DNA1, written

FULL = """\
name: FULL
template: [stacr-trust, five-year-call, sofr]
closing_date: 2026-02-17
first_payment_date: 2026-03-25
maturity_payment: 240
cutoff_balance: 10000000000
index: {initial_pct: 3.7}
calls: {from_payment: 48}
classes:
  - {name: A-H, retained_balance: 9700000000}
  - {name: M-1, note_balance: 190000000, retained_balance: 10000000, margin_pct: 1.2}
  - {name: B-H, retained_balance: 100000000}
pool: {rep_lines: [{balance: 1, rate_pct: 6.5, remaining_term: 354}], state_shares_pct: {Texas: 9}}
"""


def having(deal, status):
    return set(api.terms(deal).query("status == @status")["term"])


def test_of_a_sheet(tmp_path):
    api.load(written(tmp_path, DNA1))
    sold = ("A-1", "M-1", "M-2A", "M-2B")
    assert having("my-dna1", "given") == {
        *(
            "closing_date",
            "maturity_payment",
            "calls.from_payment",
            "cutoff_balance",
            "exchangeable.M-2.classes",
        ),
        *(f"classes.{name}.{key}" for name in sold for key in ("note_balance", "margin_pct")),
        *(f"classes.{name}.retained_balance" for name in ("B-1H", "B-2H", "B-3H")),
        *(f"classes.{name}.margin_pct" for name in ("B-1H", "B-2H")),
        *(f"pool.{key}" for key in ("wac_pct", "wam", "wala", "fico", "ltv_pct", "dti_pct", "loan_count")),
    }
    # A template's source documents the library's deals, and not this one.
    assert having("my-dna1", "documented") == set()
    note = api.show("my-dna1").attrs["notes"][-1]
    assert "the borrowers' credit mix" in note
    assert "margin" not in note
    assert not api.quote("my-dna1", tranche="M-1", price=100)["margin_assumed"].any()


def test_of_a_full_file_over_its_templates_marks_but_not_its_own(tmp_path):
    marks = "provenance: {cutoff_balance: {assumed: a guess}, classes: {documented: the memorandum}}"
    api.load(written(tmp_path, FULL, "", marks))
    assert having("full", "given") == {
        *(
            "closing_date",
            "first_payment_date",
            "maturity_payment",
            "index.initial_pct",
            "calls.from_payment",
        ),
        *("pool.rep_lines", "pool.state_shares_pct.TX"),
    }
    assert {"cutoff_balance", "index.name", "tests.delinquency.factor_pct"} <= having("full", "assumed")
    assert "classes.M-1.margin_pct" in having("full", "documented")


def test_a_deal_stored_without_the_record_is_unchanged_by_its_file(tmp_path, db):
    file = written(tmp_path, FULL)
    with writing(db) as connection:
        save_deal(connection, read_document(file).replace(given=()))
    assert api.load(file)["status"].tolist() == ["unchanged"]


def test_in_a_copy_only_what_was_edited(tmp_path, loaded):
    assumed = having("2019-dna1", "assumed")
    file = written(tmp_path, api.as_file("2019-dna1"), "factor_pct: 50.0", "factor_pct: 40")
    assert [api.load(file)["status"][0] for _ in range(2)] == ["new version", "unchanged"]
    assert having("2019-dna1", "given") == {"tests.delinquency.factor_pct"}
    assert having("2019-dna1", "assumed") == assumed - {"tests.delinquency.factor_pct"}
    # A copy of the copy remembers, until the user marks the term.
    again = api.as_file("2019-dna1")
    assert api.load(written(tmp_path, again))["status"][0] == "unchanged"
    api.load(
        written(tmp_path, again, "provenance:", "provenance:\n  tests.delinquency.factor_pct: {assumed: x}")
    )
    assert having("2019-dna1", "given") == set()


def test_a_copy_of_a_sheet_follows_its_edited_means(tmp_path):
    api.load(written(tmp_path, DNA1))
    copy, given = api.as_file("my-dna1"), having("my-dna1", "given")
    assert api.load(written(tmp_path, copy))["status"][0] == "unchanged"
    file = written(tmp_path, copy, "  fico: 758.0", "  fico: 740", "wac_pct: 6.79", "wac_pct: 6.8")
    pool = read_document(file).pool
    assert sum(each.share_pct * each.fico for each in pool.credit_mix) / 100 == pytest.approx(740)
    assert sum(each.balance * each.rate_pct for each in pool.rep_lines) / 100 == pytest.approx(6.8)
    api.load(file)
    assert having("my-dna1", "given") == given
    with pytest.raises(InputError, match=r"pool\.wac_pct: is 6\.79, but 7\.395 in rep_lines"):
        api.load(written(tmp_path, copy, "rate_pct: 6.79,", "rate_pct: 8,"))
