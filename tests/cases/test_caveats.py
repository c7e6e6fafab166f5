"""One deal's failure, old data, assumed terms in words, and the names of deals that are not there."""

import re
from typing import get_args

import pandas as pd
import pytest
import ruamel.yaml
from pydantic import BaseModel

from surveil import api
from surveil.terms.deal.classes import Exchangeable, Layer
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.term_words import terms_in_words

GOOD, OTHER = "STACR-2026-DNA1", "STACR-2026-DNA2"
QUICK = "--paths 20 --loans 50"


def said(result):
    return " ".join((result.out + result.err).split())


def months(deal, *which, **more):
    balances = [22e9 - 1e8 * number for number in range(len(which))]
    figures = {"pool_balance": balances, "credit_event_balance": 0, "losses": 0} | more
    return pd.DataFrame({"deal": deal, "month": which, **figures})


@pytest.fixture
def bare(loaded):
    """Adds BARE-1 and BARE-2, copies of 2026-DNA1 with no credit mix."""
    terms = ruamel.yaml.YAML(typ="safe").load(api.as_file(GOOD))
    del terms["pool"]["credit_mix"]
    api.load([terms | {"name": name, "aliases": []} for name in ("BARE-1", "BARE-2")])


@pytest.mark.parametrize(
    "command",
    [
        "replay --scenario house-prices-20",
        "replay --scenario 2007-again --model household",
        f"price --model logit {QUICK}",
        f"price {QUICK}",
    ],
)
def test_deals_that_a_model_cannot_run_are_named_once_and_the_rest_is_stored(command, bare, surveil):
    result = surveil(f"{command} bare-1 {GOOD} bare-2")
    assert result.status == 0
    for shown in (result, surveil("summary")):
        assert "INCOMPLETE: 2 deals were left out." in said(shown)
        assert said(shown).count("LEFT OUT: Each of BARE-1 and BARE-2 has no credit mix") == 1
    together = api.summary().drop(columns="run")
    assert surveil(f"{command} {GOOD}").status == 0
    assert together.equals(api.summary().drop(columns="run"))


def test_if_no_deal_can_run_or_one_is_misspelt_nothing_is_stored(bare, surveil):
    none = surveil("replay bare-1 bare-2 --scenario house-prices-20")
    assert (none.status, "BARE-1 has no credit mix" in none.err, "BARE-2" in none.err) == (2, True, True)
    assert surveil(f"replay {GOOD} 2026-dan2").status == 2
    assert surveil(f"replay {GOOD} {OTHER} --as-of 2026-13").err.count("error:") == 1
    assert api.runs().empty


@pytest.mark.parametrize(
    "command", ["replay --all", f"replay {GOOD} {OTHER}", "tie-out --all", "value --to call"]
)
def test_a_gap_in_one_deals_months_does_not_stop_the_others(command, loaded, surveil):
    api.replay([GOOD, OTHER])
    api.load([months(OTHER, "2026-09"), months(GOOD, "2026-03")])
    result = surveil(command)
    assert result.status == 0
    assert f"LEFT OUT: {OTHER} has no pool balance" in said(result)
    assert "--estimate" in result.out


def test_a_fee_leaves_out_the_deal_that_it_cannot_run(bare):
    frame = api.fee([GOOD, "bare-1"], paths=20, loans=50)
    assert list(frame["pool"]) == [GOOD]
    assert any(note.startswith("LEFT OUT: BARE-1 has no credit mix") for note in frame.attrs["notes"])


STANDING = [
    f"show {GOOD}",
    f"reported {GOOD}",
    f"watch {GOOD} {OTHER} --scenario base",
    f"replay {GOOD} {OTHER}",
    f"price {GOOD} {OTHER} --model jump --paths 20",
    f"grid {GOOD} --cpr 10 --cdr 0,1",
    f"breakeven {GOOD}",
    f"tie-out {GOOD} {OTHER}",
]


@pytest.mark.parametrize("command", STANDING)
def test_old_data_draws_one_warning(command, loaded, surveil, monkeypatch):
    api.load([months(GOOD, "2026-03", "2026-04", "2026-05"), months(OTHER, "2026-04", pool_balance=20e9)])
    monkeypatch.setenv("SURVEIL_TODAY", "2026-07-26")
    text = said(surveil(command))
    assert (text.count("OLD DATA"), f"2026-05 for {GOOD}" in text) == (1, True)
    assert (f"2026-04 for {OTHER}" in text) == (OTHER in command)


@pytest.mark.parametrize(
    ("today", "flags", "warns"),
    [
        ("2026-06-25", "", False),
        ("2026-06-26", "", True),
        ("2026-12-01", "--as-of 2026-04", True),
        ("2026-12-01", "--as-of 2026-03", False),
        ("2026-12-01", "--as-of closing", False),
        ("2047-01-01", "", False),
    ],
)
def test_data_is_old_two_months_after_its_payment_unless_asked_for_or_matured(
    today, flags, warns, loaded, surveil, monkeypatch
):
    api.load(months(GOOD, "2026-03", "2026-04"))
    monkeypatch.setenv("SURVEIL_TODAY", today)
    assert ("OLD DATA" in surveil(f"replay {GOOD} --stop-after 3 {flags}").out) == warns


def test_the_report_warns_of_old_data_above_the_fold(loaded, tmp_path, monkeypatch):
    api.load(months(GOOD, "2026-03"))
    monkeypatch.setenv("SURVEIL_TODAY", "2026-12-01")
    api.replay(GOOD, stop_after=3)
    api.report(out=tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "OLD DATA" in page.partition('<div class="basis">')[2].partition("<details>")[0]


def paths_of(model, prefix=""):
    """Every term and group of terms that a model's file can hold. A list is one term."""
    for name, field in model.model_fields.items():
        yield prefix + name
        kinds = get_args(field.annotation) if type(None) in get_args(field.annotation) else [field.annotation]
        for kind in kinds:
            if isinstance(kind, type) and issubclass(kind, BaseModel):
                yield from paths_of(kind, f"{prefix}{name}.")


def test_every_possible_term_has_words_of_its_own():
    labels = {"kind", "format", "name", "program", "description", "aliases", "illustrative", "copied_from"}
    paths = [path for path in paths_of(Deal) if path not in {*labels, "provenance", "given"}]
    paths += ["classes.M-1", *(f"classes.M-1.{key}" for key in Layer.model_fields.keys() - labels)]
    paths += [f"exchangeable.M-2.{key}" for key in Exchangeable.model_fields.keys() - labels]
    words = [terms_in_words([path]) for path in paths]
    assert "tests.delinquency.factor_pct" in paths
    assert len(set(words)) == len(paths)
    assert [text for text in words if re.search("[_.]", text)] == []
    assert terms_in_words(["classes.M.1.margin_pct"]) == "M.1's margin"


def test_terms_that_deals_share_are_named_once(bare):
    notes = api.replay([GOOD, "bare-1", "bare-2"], stop_after=3).attrs["notes"]
    (assumed,) = [note for note in notes if "Assumed terms" in note]
    assert assumed.count("the loan count") == 1
    assert assumed.endswith(f"Of {GOOD}: the borrowers' credit mix.")


@pytest.mark.parametrize(
    ("name", "meant"),
    [
        *[(name, "") for name in ("CAS-2012-R02", "2012-r02", "CAS-2026-DNA1", "STACR-2014-C01", "CAS 2020")],
        *[(name, "") for name in ("2027-dna1", "2019-hrp1", "2013-hq1", "CAS-2021-C01", "ACIS-2026-1")],
        *[(name, GOOD) for name in ("2026-dan1", "stcr-2026-dna1", "26-dna1")],
        ("cas-2014-c1", "CAS-2014-C01"),
    ],
)
def test_only_a_slip_of_the_fingers_draws_a_suggestion(name, meant, library_db):
    with pytest.raises(api.InputError, match="To add one") as refusal:
        api.show(name, db=library_db)
    assert re.findall(r"Did you mean (.*?)\?", str(refusal.value)) == ([meant] if meant else [])


def test_a_library_deal_that_is_not_loaded_is_said_to_be_there(loaded, surveil):
    assert "It is in the library: run `surveil load --library`" in surveil("show 2023-hqa2").err


@pytest.mark.parametrize(
    "command", [f"show {GOOD}", "replay --all", "watch", "deals", "runs", "ledger", "ledger 1"]
)
def test_a_mistyped_database_is_named(command, surveil, tmp_path):
    assert "typo.db (which does not exist)" in said(surveil(f"{command} --db typo.db")).replace("\n", "")
    assert not (tmp_path / "typo.db").exists()


def test_unnamed_scenarios_of_one_call_are_told_apart(loaded):
    slow, fast = {"cpr": 1, "cdr": 3, "severity_pct": 50}, {"cpr": 40}
    frame = api.watch(GOOD, scenario=[slow, fast], as_of="closing").set_index("scenario")
    assert (frame.loc["custom", "writedown_pct"], frame.loc["custom-2", "writedown_pct"]) == (100, 0)
    with pytest.raises(api.InputError, match="other terms under the name custom"):
        api.load([slow, fast])


def test_show_keeps_a_classs_factor_through_a_tender(loaded):
    api.load(months(GOOD, "2026-03", **{"M-2A tendered": 10_000_000}))
    shown = api.show(GOOD).set_index("tranche").loc["M-2A"]
    assert (shown["factor"], shown["current_balance"]) == (1, shown["balance"] - 10_000_000)
