"""Small deal and scenario files, run through the real loader."""

import json
import subprocess
import sys
from datetime import date

import pytest
from hypothesis import given, settings, strategies as st

from surveil.core.errors import InputError
from surveil.readers.documents.read import read_document, read_documents
from surveil.readers.documents.yaml_tree import to_yaml
from surveil.terms.scenario.curves import Psa, Ramp

DEAL = """\
name: 010
closing_date: 2026-02-17
first_payment_date: 2026-03-25
maturity_payment: 240
cutoff_balance: 1000000
index: {name: SOFR, initial_pct: 3.5}
classes:
  - {name: A-H, retained_balance: 960000}
  - {name: M-1, note_balance: 20000, margin_pct: 1.5}
  - {name: M-2, note_balance: 20000, margin_pct: 1.5}
calls: {clean_up_pct: 10}
pool:
  rep_lines: [{balance: 1, rate_pct: 6, remaining_term: 360}]
"""
SCENARIO = """\
cpr: {ramp: {1: 5, 24: 20}}
cdr: 100 SDA
severity_pct: [20, 30]
lag_months: {lognormal: {mean_months: 12, sd_months: 6}}
force: [{test: delinquency, first_payment: 3}]
"""


@pytest.fixture
def load(tmp_path):
    def load(text, name="file.yaml", **beside):
        for stem, content in beside.items():
            (tmp_path / stem).write_text(content)
        (tmp_path / name).write_bytes(text.encode() if isinstance(text, str) else text)
        return read_document(tmp_path / name)

    return load


def faults(load, text, **beside):
    with pytest.raises(InputError) as caught:
        load(text, **beside)
    return [(problem.line, problem.message) for problem in caught.value.problems]


def test_a_deal_reads_and_survives_yaml_and_json(load):
    deal = load(DEAL)
    assert (deal.name, deal.closing_date, deal.classes[1].margin_pct) == ("010", date(2026, 2, 17), 1.5)
    deal = deal.replace(description="null: \U0001f3e0 #1", aliases=("true", "1e3", "<<"))
    assert load(to_yaml(deal.document())) == deal
    assert load(json.dumps(deal.document(), indent="\t"), "file.json") == deal


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("1000000", "$1,000,000.00"),
        ("960000", "$960,000.00"),
        ("3.5", "3.5%"),
        ("2026-03-25", "25 March 2026"),
        ("2026-03-25", "3/25/2026"),
        ("\n", "\r\n"),
        ("  ", "\xa0\xa0"),
        ("{name: M-2, note_balance: 20000, margin_pct: 1.5}", "{<<: *sold, name: M-2}"),
    ],
)
def test_other_spellings_give_the_same_deal(load, old, new):
    text = DEAL.replace("{name: M-1", "&sold {name: M-1").replace(old, new)
    assert load(text.encode("utf-16")) == load(DEAL)


def test_all_faults_come_at_once_with_their_lines(load):
    text = DEAL.replace("2026-02-17", "03/04/2026").replace("1000000", "5%").replace("3.5", "3,5")
    found = faults(load, text.replace("clean_up_pct", "cleanup_pct") + "name: again\n")
    assert [line for line, _ in found] == [2, 5, 6, 11, 14]
    for (_, message), advice in zip(
        found, ("YYYY-MM-DD", "% sign", "3,5", "clean_up_pct?", "twice"), strict=True
    ):
        assert advice in message


def test_faults_of_several_files_come_together(tmp_path):
    with pytest.raises(InputError, match=r"a\.yaml: cannot be read.*\n.*b\.yaml"):
        read_documents([tmp_path / "a.yaml", tmp_path / "b.yaml"])


def test_a_file_changes_and_removes_what_its_template_gave(load):
    deal = load("template: base\nindex: {initial_pct: 4%}\ncalls: null\n", base=DEAL)
    assert (deal.index.name, deal.index.initial_pct, deal.calls.clean_up_pct) == ("SOFR", 4, None)
    assert load("template: base") == load(DEAL)
    assert load("template: base", base=DEAL.replace("240", "120")).maturity_payment == 120


def test_a_fault_in_a_list_is_placed_in_the_file_that_gave_the_list(load):
    text = "template: base\npool:\n  rep_lines:\n    - {balance: 1, rate_pct: 6}\n"
    assert faults(load, text, base=DEAL) == [(4, "pool.rep_lines[1].remaining_term: is missing; add it")]


@pytest.mark.parametrize(
    ("text", "curve"),
    [
        ("10% CPR", 10),
        ("150% psa", Psa(psa=150)),
        ("'1: 5, 24: 20%'", Ramp(ramp={1: 5, 24: 20})),
        ("|\n  1.5%\n  2\t3", (1.5, 2, 3)),
        ("1,2,3", (1, 2, 3)),
        ("[1%, 2.5%]", (1, 2.5)),
    ],
)
def test_curves_as_text(load, text, curve):
    assert load(f"cpr: {text}").cpr == curve


BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}, *a{n}]\n" for n in range(20))
REFUSED = [
    ("cpr: 10,5", "decimal mark"),
    ("cpr: 1,5;2,5", "decimal mark"),
    ("cpr: [1,5, 2,5]", "space after each comma"),
    ("cpr: 1,,3", "missing"),
    ("cpr: |\n  1 10\n  2 11\n  3 12", "starts with its month"),
    ("cpr: '1:5 1:6'", "twice"),
    ("cpr: .nan", "number"),
    ("cpr: $5", "number"),
    ("cpr:", "no value"),
    ("lag_months: 5%", "% sign"),
    ("cpr: {csv: gone.csv}", r"file.yaml:1: cpr: .*gone.csv: cannot be read"),
    ("cpr: {csv: a, rates: bp}", "percent or fraction"),
    ("csv: a", "not a known key"),
    ("cpr:\n\tramp: 1", ":2: use spaces"),
    ("cpr: 1\n---\ncpr: 2", "second document"),
    ("", "key: value"),
    ("format: 2", "upgrade"),
    ("template: file.yaml", "includes itself"),
    ("template: " + "x" * 5000, "no template"),
    ("a: &a [*a]", "nested"),
    ("a: &a {<<: *a}", "nested"),
    ("a: " + "[" * 5000, "nested"),
    (BOMB, "expands to"),
    (BOMB.replace("[x, x]", "{x: 1}").replace("[", "{<<: [").replace("]", "]}"), "expands to"),
    ("#" * 5_000_001, "larger than"),
]


@pytest.mark.parametrize(("text", "message"), REFUSED, ids=[text[:20] for text, _ in REFUSED])
def test_refusals(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


@pytest.mark.parametrize(
    "table", ["Month,CPR (%)\n1,5\n\n2,6.5\n3,\n", "cpr\n5\n6,5\n\n", "month;cpr\n1;5%\n2;6,5%\n"]
)
def test_a_curve_from_a_table(load, table):
    assert load("cpr: {csv: table}", table=table).cpr == (5, 6.5)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("period,cpr\n1,5\n3,6\n", "table:3: month 2 is due"),
        ("month,cpr\n1,5\n2,\n3,6\n", "table:3: cpr: has no value"),
        ("cpr\n5\n\n6\n", "table:3: is blank"),
        ("date,cpr\n2026 Q1,5\n2026 Q2,6\n", "table:3: .*one row a month"),
        ("cpr\n0.05\n0.07\n", "table:2: .*`rates: fraction`"),
        ("cpr\n5\n101\n", "table:3: .*from 0 to 100"),
    ],
)
def test_a_bad_vector_is_one_fault(load, table, message):
    with pytest.raises(InputError, match=message) as caught:
        load("cpr: {csv: table}", table=table)
    assert len(caught.value.problems) == 1


def test_options_stand_beside_the_table(load):
    assert load("cpr: {csv: t, column: Fast, rates: fraction}", t="fast\n0.05\n0.07\n").cpr == (5, 7)


def test_a_plain_scenario_needs_no_table_libraries(tmp_path):
    (tmp_path / "plain.yaml").write_text(SCENARIO)
    code = (
        "import sys, pathlib; from surveil.readers.documents.read import read_document;"
        "read_document(pathlib.Path(sys.argv[1])); print({'pandas', 'openpyxl'} & set(sys.modules))"
    )
    assert (
        subprocess.check_output([sys.executable, "-c", code, tmp_path / "plain.yaml"], text=True) == "set()\n"
    )


PIECES = [*"[]{}:,-&*!|>'\"%$#?\n\t 019.\\", "<<: ", "null", "true", "csv: ", "template: ", "1e999", "!!set "]


@settings(max_examples=200)
@given(
    st.sampled_from([DEAL, SCENARIO]),
    st.integers(0, len(DEAL)),
    st.integers(0, 12),
    st.lists(st.sampled_from(PIECES), max_size=4).map("".join) | st.text(max_size=4),
)
def test_damage_gives_a_document_or_a_refusal(tmp_path_factory, text, start, cut, patch):
    path = tmp_path_factory.getbasetemp() / "damaged.yaml"
    start %= len(text)
    path.write_bytes((text[:start] + patch + text[start + cut :]).encode())
    try:
        document = read_document(path)
    except InputError as error:
        assert all(problem.file == str(path) for problem in error.problems)
    else:
        assert type(document).model_validate(document.document()) == document
