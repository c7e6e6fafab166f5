"""Numbers and units that are easy to misread, in tables, documents, flags and output."""

import io
import json
import sys
from pathlib import Path

import pandas as pd
import pytest
from ruamel.yaml import YAML

from surveil.core import limits, shipped
from surveil.core.errors import InputError
from surveil.core.remarks import heard, listening
from surveil.readers.documents.read import read_document
from surveil.readers.documents.yaml_tree import DOLLAR_LISTS
from surveil.readers.raw.sources import Given
from surveil.report.encodings import ascii_yaml

STATE = "kind: state\ndeal: d\nmonth: 2027-06\npool_balance: 1\ncumulative_net_loss: 0\n"
DEAL = (Path(__file__).parent / "files/as-file-cp1252/deal.yaml").read_text(encoding="utf-8")


@pytest.fixture
def read(tmp_path):
    """Read a document's text, and give it with the remarks made."""

    def run(text):
        (path := tmp_path / "file.yaml").write_text(text, encoding="utf-8")
        with listening():
            return read_document(path), [str(note) for note in heard()]

    return run


def table(result):
    assert result.status == 0, result.err
    return pd.read_csv(io.StringIO(result.out))


def test_yaml_list_thousands(case, surveil):
    case("yaml-list-thousands")
    assert surveil("load state.yaml").status == 0
    tests = table(surveil("watch 2026-dna1 --format csv"))
    assert tests["delinquency_headroom"][0] == pytest.approx(-2.19, abs=0.005)


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("[610,000,000, 640,500,250]", (610e6, 640_500_250)),
        ("[1,250,000.50, 0, 950]", (1_250_000.5, 0, 950)),
        ("[$610,000,000]", (610e6,)),
        ("[610,000,000]", (610e6,)),
        ("[$610,000,000,$1,500]", (610e6, 1500)),
        ("[1,500,\n  2,500]", (1500, 2500)),
        ("[10,20,30]", (10, 20, 30)),
        ("[0,0,610000000,640000000]", (0, 0, 610e6, 640e6)),
    ],
)
def test_a_list_of_dollars_may_have_thousands_separators(read, written, meant):
    assert read(f"{STATE}recent_distressed: {written}")[0].recent_distressed == meant


@pytest.mark.parametrize(
    "written",
    ["[5,100,200]", "[500,000,600,000]", "[1,000,2,000]", "[0,0,512,345]", "[1,5, 2,5]", "[6,10,00,000]"],
)
def test_a_list_of_dollars_that_reads_two_ways_is_refused(read, written):
    with pytest.raises(InputError, match=r":6: the commas in .* may part values, or mark thousands"):
        read(f"{STATE}recent_distressed: {written}")


def test_every_list_of_dollars_is_known_as_one():
    found = set()
    for path in (Path(__file__).parents[2] / "schemas").glob("*.json"):

        def note(mapping):
            lists = {key: part for key, part in mapping.items() if isinstance(part, dict) and "items" in part}
            found.update(key for key, part in lists.items() if str(limits.DOLLARS)[:13] in str(part["items"]))
            return mapping

        json.loads(path.read_text(), object_hook=note)
    assert found == set(DOLLAR_LISTS)


def test_a_mapping_may_have_thousands_separators(read):
    state, _ = read(STATE + "balances: {M-1: 1,000,000, M-2: $2,000,000.50,B-1: 3,000}")
    assert state.balances == {"M-1": 1e6, "M-2": 2_000_000.5, "B-1": 3000}


@pytest.mark.parametrize("form", ["[{}]", "'{}'"])
def test_a_list_of_percents_keeps_its_commas_as_separators(read, form):
    assert read(f"severity_pct: {form.format('5,100,200')}")[0].severity_pct == (5, 100, 200)
    for written in ("1,000,000", "0,05,0,10", "2,5 , 3,5"):
        with pytest.raises(InputError, match="comma"):
            read(f"severity_pct: {form.format(written)}")


@pytest.mark.parametrize("written", ["0,05,0,10", "1,000", "'0,5 1,5'"])
def test_a_list_flag_with_commas_inside_its_numbers_is_refused(surveil, written):
    result = surveil(f"grid 2026-dna1 --cdr {written}")
    assert result.status == 2
    assert "--cdr: the commas in" in result.err


@pytest.mark.parametrize("ramp", ["{ramp: {12: 5, 12.0: 6}}", "{ramp: {12: 5, 012: 6}}", "'12:5, 012:6'"])
def test_a_ramp_may_not_spell_one_month_in_two_ways(read, ramp):
    with pytest.raises(InputError, match="gives a month twice"):
        read(f"cpr: {ramp}")


def test_index_fraction(case, surveil):
    case("index-fraction")
    refused = surveil("load months.csv")
    assert refused.status == 2
    assert "months.csv:2: index_pct: '0.0365' and the values below may be fractions" in refused.err
    assert "--rates fraction" in refused.err
    assert surveil("load months.csv --rates fraction").status == 0
    surveil("tie-out 2026-dna1")
    assert table(surveil("ledger --tranche M-1 --format csv"))["interest"][0] == 1_282_935.00


def test_bare_dash(case, surveil):
    case("bare-dash")
    assert surveil("load months.csv").status == 0
    month = table(surveil("reported 2026-dna1 --format csv")).iloc[0]
    assert (month["credit_event_balance"], month["losses"]) == (0, 0)


def test_price_with_dollar(case, surveil):
    case("price-with-dollar")
    assert table(surveil("watch --holdings holdings.csv --format csv"))["price"].tolist() == [99.875]


def test_two_row_header(case, surveil):
    folder = case("two-row-header")
    (folder / "plain.csv").write_text("Date,VPR\n01/2026,8.5\n02/2026,9.5\n")
    scenarios = [
        read_document(Given({"cpr": {"csv": name, "column": "VPR"}}, "scenario"))
        for name in ("speeds.csv", "plain.csv")
    ]
    assert scenarios[0] == scenarios[1]
    assert surveil("replay 2026-dna1 --cpr speeds.csv:VPR").status == 0


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("initial_pct: -0.5", "initial_pct: 0.0365", "line 17: the index at closing is read as 0.0365%"),
        ("rate_pct: 0,", "rate_pct: 0.065,", "looks like a fraction; write 6.5 for 6.5%"),
        ("margin_pct: 0}", "margin_pct: 85}", "looks like basis points; write 0.85 for 0.85%"),
        ("minimum_pct: 0}", "minimum_pct: 0.035}", "minimum credit enhancement is read as 0.035%"),
    ],
)
def test_a_term_in_another_unit_draws_a_warning_unless_it_has_a_percent_sign(read, old, new, words):
    (warning,) = read(DEAL.replace(old, new))[1]
    assert words in warning
    with_sign = new[:-1] + "%" + new[-1] if new[-1] in ",}" else new + "%"
    assert read(DEAL.replace(old, with_sign))[1] == []


def test_a_margin_in_basis_points_is_refused_for_that_cause(read):
    with pytest.raises(InputError, match=r"margin_pct: .*looks like basis points; write 1\.3 for 1\.3%"):
        read(DEAL.replace("margin_pct: 0}", "margin_pct: 130}"))


def test_a_states_index_is_judged_by_its_month(read):
    assert "the index is read as 0.05%" in read(STATE + "index_pct: 0.05")[1][0]
    assert read(STATE.replace("2027", "2021") + "index_pct: 0.05")[1] == []


def test_no_shipped_document_draws_a_warning():
    with listening():
        for path in (*shipped.library_files().values(), *shipped.scenario_files().values()):
            read_document(path)
        assert heard() == []


def printed(surveil, monkeypatch, line, encoding):
    """Return the bytes that a command writes to a stdout of this encoding."""
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", stream := io.TextIOWrapper(io.BytesIO(), encoding))
        assert surveil(line).status == 0
    return stream.buffer.getvalue()


@pytest.mark.parametrize("encoding", ["cp1252", "cp1250", "ascii", "cp932", "utf-16"])
def test_as_file_keeps_a_name_in_any_encoding(case, surveil, monkeypatch, encoding):
    folder = case("as-file-cp1252")
    surveil("load deal.yaml")
    (folder / "out.yaml").write_bytes(printed(surveil, monkeypatch, "show first --as-file", encoding))
    assert read_document(folder / "out.yaml") == read_document(folder / "deal.yaml")


def test_csv_and_json_keep_a_name_that_the_encoding_lacks(case, surveil, monkeypatch):
    case("as-file-cp1252")
    surveil("load deal.yaml")
    assert "\nŁódź-1," in printed(surveil, monkeypatch, "deals --format csv", "cp1252").decode()
    assert "Łódź-1" in str(json.loads(printed(surveil, monkeypatch, "deals --format json", "cp1252")))


def test_yaml_in_ascii_has_the_same_values():
    text = '# é\né: [\'a "ź" \\ b\', Ł😀, "x\\ty é"]\nlong: |\n  é\n  b\nlast: 1\n'
    assert ascii_yaml(text).isascii()
    assert YAML(typ="safe").load(ascii_yaml(text)) == YAML(typ="safe").load(text)
