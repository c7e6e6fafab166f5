"""A deal typed from its term sheet is the deal that its memorandum describes."""

import json
from datetime import date

import pandas as pd
import pytest
from jsonschema import Draft202012Validator
from ruamel.yaml import YAML

from surveil import api
from surveil.core.errors import InputError
from surveil.core.shipped import DB, library_files
from surveil.readers.documents.read import read_deal_table, read_document
from surveil.readers.raw.options import DETECT
from surveil.store.connection import writing
from surveil.store.deals import load_deal, save_deal
from tests.readers.deals.sheets import DNA1, DNA2, R01, written
from tools.schemas import file_schemas

RULES = {"first_payment_date", "first_payment_collection_months", "maturity_payment", "program"}
RULES |= {"tests", "principal", "losses", "calls", "rounding"}
SHEETS = {
    "STACR-2026-DNA1": (DNA1, "a.yaml"),
    "STACR-2026-DNA2": (DNA2, "a.yaml"),
    "CAS-2020-R01": (R01, "a.csv"),
}


def typed(folder, name):
    file = written(folder, SHEETS[name][0], name=SHEETS[name][1])
    return read_deal_table(file, DETECT)[0] if file.suffix == ".csv" else read_document(file)


@pytest.mark.parametrize("name", SHEETS)
def test_a_sheet_gives_the_librarys_stack_and_rules(tmp_path, name):
    mine, real = typed(tmp_path, name), read_document(library_files()[name])
    assert mine.model_dump(include=RULES) == real.model_dump(include=RULES)
    assert mine.index.name == real.index.name
    assert sum(layer.size_cents for layer in mine.classes) == round(100 * mine.cutoff_balance)
    for ours, theirs in zip(mine.tranches, real.tranches, strict=True):
        assert (ours.name, ours.margin_pct) == (theirs.name, theirs.margin_pct)
        # Half the last place that `show` prints of a percentage.
        assert (ours.attach, ours.detach) == pytest.approx((theirs.attach, theirs.detach), abs=5e-6)
        assert ours.retained or ours.balance == theirs.balance


def test_the_lives_are_the_memoranda(tmp_path, data):
    api.load([written(tmp_path, DNA1), written(tmp_path, R01, name="a.csv")])
    stacr = pd.read_csv(data / "memorandum/stacr_2026_dna1_wal.csv").query("cer_pct == 0 and rm_pct == 0")
    cas = pd.read_csv(data / "memorandum/cas_2020_r01_wal.csv").rename(columns={"to": "basis"})
    for deal, printed in (("my-dna1", stacr), ("my-r01", cas)):
        for basis, rows in printed.groupby("basis"):
            grid = api.grid(deal, cpr=sorted(set(rows["cpr_pct"])), to=basis).set_index(["tranche", "cpr"])
            lives = grid.loc[list(zip(rows["class"], rows["cpr_pct"], strict=True)), "wal_years"]
            assert lives.tolist() == pytest.approx(rows["wal_years"].tolist(), abs=0.05), (deal, basis)


@pytest.mark.parametrize(
    "name",
    [
        *("STACR-2014-DN3", "STACR-2015-HQ2", "STACR-2015-DNA1", "STACR-2017-DNA1", "STACR-2019-DNA4"),
        *("STACR-2021-DNA1", "STACR-2024-HQA1", "CAS-2015-C02-G2", "CAS-2016-C06", "CAS-2023-R08"),
    ],
)
def test_each_era_gives_the_rules_of_its_library_deals(name):
    real = read_document(library_files()[name])
    last = pd.Period(real.first_payment_date, "M") + real.maturity_payment - 1
    sold = [each for each in real.tranches if not each.retained]
    classes = pd.DataFrame(
        [(x.name, round(100 * x.attach, 3), round(100 * x.detach, 3), x.balance, x.margin_pct) for x in sold],
        columns=["tranche", "attach_pct", "detach_pct", "balance", "margin_pct"],
    )
    pool = {"wac": 4, "wam": 352, "ltv": 92 if real.pool.credit_mix[0].ltv_pct > 80 else 75}
    facts = {"name": "X", "program": real.program, "closing_date": real.closing_date, "maturity": str(last)}
    api.load(facts | {"pool_balance": real.cutoff_balance, "pool": pool, "classes": classes})
    mine = YAML(typ="safe").load(api.as_file("X"))
    stated = real.model_dump(mode="json", exclude_none=True, include=RULES)
    minimum = stated["tests"].pop("credit_enhancement")["minimum_pct"]
    assert mine["tests"].pop("credit_enhancement")["minimum_pct"] == pytest.approx(minimum, abs=0.001)
    assert {key: mine[key] for key in RULES} == stated
    assert mine["index"]["name"] == real.index.name


def test_shares_and_dollars_by_a_worked_sum(tmp_path):
    file = written(tmp_path, (DB / "term-sheet.yaml").read_text())
    stack = [(each.name, each.balance) for each in read_document(file).tranches]
    assert stack == [
        *(("A-H", 19_400e6), ("M-1", 190e6), ("M-1H", 10e6), ("M-2", 95e6), ("M-2H", 5e6)),
        *(("B-1", 95e6), ("B-1H", 5e6), ("B-2H", 200e6)),
    ]


def test_other_ways_to_say_the_same(tmp_path):
    deal = read_document(written(tmp_path, DNA1))
    for changes in (
        ("call_date: 2031-02", "calls: {from_date: 2031-02-25}"),
        ("wala: 10", "original_term: 359"),
        (", detach_pct: 4.80", ", thickness_pct: 1.275"),
        ("attach_pct: 2.25, size: 275.9m", "attach_bp: 225, note_balance: $275,900,000"),
    ):
        assert read_document(written(tmp_path, DNA1, *changes)) == deal, changes


def test_a_key_that_scenarios_have_too_does_not_make_it_one(tmp_path):
    assert read_document(written(tmp_path, DNA2, "", "index_pct: 3.67")).index.initial_pct == 3.67


def test_a_maturity_settles_the_month_of_the_first_payment(tmp_path):
    early = ("2026-02-17", "2026-02-09")
    assert read_document(written(tmp_path, DNA1, *early)).first_payment_date == date(2026, 3, 25)
    deal = read_document(written(tmp_path, DNA1, *early, "2046-02", "2046-01"))
    assert (deal.first_payment_date, deal.first_payment_collection_months) == (date(2026, 2, 25), 1)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (
            ("275.9m, margin_bp: 100", "300m, margin_bp: 100"),
            ":10: classes[2].size: $300,000,000 is more than the",
        ),
        (("275.9m, margin_bp: 100", "275.9, margin_bp: 100"), ":10: classes[2].size: $276 of a layer"),
        (("margin_bp: 100", "margin_bp: 1.3"), ":10: classes[2].margin_bp: 1.3 bp looks like percent"),
        (("margin_bp: 100", "spread: 130%"), ":10: classes[2].spread: a margin of 130% is no note's"),
        (("margin_bp: 100", "margin_pct: 85"), ":10: classes[2].margin_pct: a margin of 85%"),
        (("margin_bp: 100", "coupon: 4.66"), ":10: classes[2].coupon: may be the whole coupon"),
        (("margin_bp: 100", "margin: L+100"), ":10: classes[2].margin: names LIBOR, but the index is SOFR"),
        (
            ("margin_bp: 100", "margn_bp: 100"),
            ":10: classes[2].margn_bp: is not a known key. Did you mean margin_bp",
        ),
        ((", margin_bp: 100", ""), ":10: classes[2]: M-1 has no margin"),
        (("attach_pct: 2.25", "ce: 3.6"), ":10: classes[2].ce: 3.6% is not below A-1's attachment point"),
        (
            ("attach_pct: 2.25", "attach_pct: 2.25, detach: 3.4"),
            ":10: classes[2].detach: is 3.4%, but A-1 above",
        ),
        (("margin_bp: 100", "margin_bp: 100, retained_pct: 20"), "but the class's sizes leave it 5.0%"),
        (
            ("size: 275.9m, margin_bp: 100", "retained_pct: 0.05, margin_bp: 100"),
            "looks like a fraction; write 5",
        ),
        (("attach_pct: 1.45, ", ""), ":14: classes[6].attach_pct: is missing"),
        (("75.7m", "70m"), ":13: classes[5].name: M-2 is not M-2A and M-2B together"),
        (("22,781,151,551.84", "22781"), ":6: pool_balance: $22,781 is too small"),
        (("program: STACR\n", ""), ":1: program: is missing; add STACR or CAS"),
        (("STACR", "ACIS"), ":2: program: no rules are known for ACIS"),
        (("2046-02", "2025-02"), ":4: maturity_date: must be from the first payment"),
        (("2046-02", "2/3/2046"), ":4: maturity_date: write a date as"),
        (("maturity_date: 2046-02\n", ""), ":1: maturity_date: is missing"),
        (("2031-02", "2051-02"), ":5: call_date: is after maturity_date"),
        (("", "calls: {from_payment: 48}"), ":5: call_date: is payment 60, but from_payment is 48"),
        (("wac_pct: 6.79", "WAC: 0.0679"), ":7: pool.WAC: must be greater than or equal to 1"),
        (("wam: 349, wala: 10", "wam: 29.1"), ":7: pool.wam: 29 looks like years"),
        (("", "wac: 6.5"), ":17: wac: repeats pool.wac_pct"),
        (
            ("wac_pct: 6.79", "rep_lines: [{balance: 1, rate_pct: 6, remaining_term: 300}]"),
            "but 300 in rep_lines",
        ),
        (("2026-02-17", "2014-02-17", "", "losses: {rule: actual}"), ":17: losses: remove the tiers"),
        (
            ("A-1,", "A-1, senior: false,", "", "template: [stacr-trust, a1]"),
            ":17: principal.a1.tranche: A-1 must",
        ),
    ],
)
def test_a_fault_is_placed_at_the_line_and_the_key_that_were_typed(tmp_path, changes, expected):
    file = written(tmp_path, DNA1, *changes)
    with pytest.raises(InputError) as refused:
        read_document(file)
    assert expected in str(refused.value)
    assert {problem.file for problem in refused.value.problems} == {str(file)}


def test_attachment_points_as_fractions_are_refused(tmp_path):
    file = written(tmp_path, R01, "2.85", "0.0285", "0.95", "0.0095", "0.20", "0.002", name="a.csv")
    with pytest.raises(
        InputError, match=r"a.csv:16: Credit enhancement \(%\): looks like a fraction; write 2.85"
    ):
        api.load(file)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (("275.9m, margin_bp: 100", "285m, margin_bp: 100"), "the issuer keeps 1.9% of M-1"),
        # Without M-1, M-2A runs from 2.075% to 3.525%: 37.85m of 330.3m.
        ((DNA1.splitlines(True)[9], "", DNA1.splitlines(True)[12], ""), "M-2A are only 11% of their layer"),
        (("attach_pct: 2.25, ", ""), "M-1 has no attachment point. It is put at 2.250%"),
        (("MY-DNA1", "CAS-2026-R01"), "is named as a CAS deal, but takes the rules of STACR"),
        (("margin_bp: 100", "margin_bp: 80"), "M-1 pays less than A-1"),
        (("", "min_ce: 35"), "far from the 3.525% that it closes with"),
        (("63300", "633"), "the mean loan of MY-DNA1 is $35,989,181"),
        (("", "cutoff_date: 2025-12-31"), "not used: cutoff_date"),
        ((", dti_pct: 38", ""), "assumes the usual DTI 38"),
    ],
)
def test_what_is_odd_but_possible_is_said(tmp_path, changes, expected):
    notes = api.load(written(tmp_path, DNA1, *changes)).attrs["notes"]
    assert expected in " ".join(notes)


@pytest.mark.parametrize(
    ("name", "program", "months"),
    [("STACR-2027-DNA1", "STACR", 2), ("CAS-2026-R01", "CAS", 1), ("Fannie Mae cas2026r01", "CAS", 1)],
)
def test_the_name_tells_the_program(tmp_path, name, program, months):
    notes = api.load(written(tmp_path, DNA1, "MY-DNA1", name, "program: STACR\n", "")).attrs["notes"]
    assert f"{name} is taken for a {program} deal, by its name." in notes
    mine = YAML(typ="safe").load(api.as_file(name))
    assert (mine["program"], mine["first_payment_collection_months"]) == (program, months)
    assert YAML(typ="safe").load(api.as_file(name, new=True))["program"] == program


@pytest.mark.parametrize("name", ["CASTLE-1", "Freddie Mac ACIS 2026-1", "STACR or CAS"])
def test_other_names_tell_no_program(tmp_path, name):
    with pytest.raises(InputError, match="program: is missing"):
        api.load(written(tmp_path, DNA1, "MY-DNA1", name, "program: STACR\n", ""))


def test_rounding_alone_brings_no_warning(tmp_path):
    # The rounded pool of 2020-R01 leaves the issuer 4.98% of each layer.
    assert "WARNING" not in " ".join(api.load(written(tmp_path, R01, name="a.csv")).attrs["notes"])


def test_a_full_file_takes_no_rules_for_a_margin_in_basis_points(tmp_path):
    deal = read_document(library_files()["STACR-2026-DNA2"]).model_dump(
        mode="json", exclude={"tests", "provenance"}
    )
    deal["classes"][1] |= {"margin_bp": 125}
    del deal["classes"][1]["margin_pct"]
    found = read_document(written(tmp_path, json.dumps(deal), name="a.json"))
    assert (found.classes[1].margin_pct, list(found.tests.thresholds())) == (1.25, [])


def test_the_schema_takes_a_sheet_and_not_a_misspelt_one():
    check = Draft202012Validator(file_schemas()["deal.schema.json"]).is_valid
    for text, valid in (
        (DNA1, True),
        ((DB / "term-sheet.yaml").read_text(), True),
        (DNA1.replace("margin_bp: 85", "margn_bp: 85"), False),
        (DNA1.replace("fico: 758", "fico: 7580"), False),
    ):
        assert check(json.loads(json.dumps(YAML(typ="safe").load(text), default=str))) is valid


def test_an_unknown_deal_says_how_to_add_it_and_that_works(surveil, loaded, tmp_path):
    assert "`surveil show NEW-1 --new --as-file`" in surveil("show NEW-1").err
    (tmp_path / "new.yaml").write_text(surveil("show NEW-1 --new --as-file").out)
    assert surveil("load new.yaml").status == 0
    shown = surveil("show new-1")
    assert "NEW-1 is illustrative" in shown.out + shown.err


@pytest.mark.slow
@pytest.mark.parametrize("model", ["transition", "logit", "household", "jump"])
def test_every_model_prices_it(tmp_path, model):
    api.load(written(tmp_path, DNA1))
    assert api.price("my-dna1", scenario={"model": model}, paths=20)["fair_spread_bp"].notna().all()


def test_a_change_that_the_user_did_not_type_is_said(tmp_path):
    file = written(tmp_path, DNA1)
    api.load(file)
    # The stored version stands for one made from a template that has since been corrected.
    with writing(None) as connection:
        save_deal(
            connection, load_deal(connection, "MY-DNA1").deal.replace(first_payment_collection_months=1)
        )
    assert "Revised MY-DNA1: the first collection period." in api.load(file).attrs["notes"]
    edited = written(tmp_path, DNA1, "margin_bp: 100", "margin_bp: 105")
    assert "Revised" not in " ".join(api.load(edited).attrs["notes"])
