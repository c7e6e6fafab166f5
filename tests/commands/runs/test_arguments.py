"""The functions of a run take values and lists, and name the parameter that is wrong."""

import copy
import json

import pytest

from surveil import api
from tests.shipped import DNA1

SLUMP = {"name": "slump", "cpr": 8, "cdr": [0.5, 1, 2], "severity_pct": 35}


def test_a_scenario_given_as_a_mapping_is_as_its_file_and_is_stored_and_repeats(loaded, tmp_path):
    given = copy.deepcopy(SLUMP)
    api.replay(DNA1, scenario=given)
    assert given == SLUMP
    (tmp_path / "slump.json").write_text(json.dumps({"kind": "scenario", **SLUMP}))
    api.replay(DNA1, scenario=tmp_path / "slump.json")
    api.replay(DNA1, scenario=SLUMP | {"cpr": 20})
    api.replay(run=1)
    first, from_file, faster, repeated = (api.ledger(run).drop(columns="run") for run in (1, 2, 3, 4))
    assert first.equals(from_file) and first.equals(repeated) and not first.equals(faster)
    assert api.runs()["scenario"].tolist() == ["slump"] * 4


@pytest.mark.parametrize("scenario", [SLUMP | {"cpr": 500}, {"name": "slump", "cprr": 5}])
def test_a_bad_mapping_is_refused_as_the_scenario(loaded, scenario):
    with pytest.raises(api.InputError, match=r"scenario.*cpr"):
        api.replay(DNA1, scenario=scenario)
    assert api.runs().empty


def test_tests_and_kinds_are_one_or_several_in_any_spelling(loaded):
    api.replay(DNA1, scenario="crisis")
    assert set(api.triggers(test=["Cumulative-Loss", "ssra"])["test"]) == {"cumulative_loss", "ssra"}
    assert set(api.events(kind="first-writedown")["kind"]) == {"first_writedown"}
    assert set(api.events(kind=("writedown", "paid_off"))["kind"]) == {"writedown", "paid_off"}


@pytest.mark.parametrize(
    ("function", "arguments", "parameters"),
    [
        ("triggers", {"test": ["ssra", "nonsense"]}, ["test"]),
        ("events", {"kind": "nonsense"}, ["kind"]),
        ("events", {"kind": "default", "milestones": True}, ["kind", "milestones"]),
        ("ledger", {"tranche": "Z"}, ["tranche"]),
        ("explain", {"payment": 10**30}, ["payment"]),
        ("risk", {"table": "ledger"}, ["table"]),
        ("replay", {"run": 1, "scenario": {}}, ["run", "resume"]),
        ("replay", {"run": 1, "path": 3}, ["path", "measure"]),
        ("replay", {"resume": 1, "stop_after": 2}, ["stop_after"]),
    ],
)
def test_a_fault_names_its_parameters(loaded, function, arguments, parameters):
    api.replay(DNA1, stop_after=2)
    with pytest.raises(api.InputError) as refusal:
        getattr(api, function)(**arguments)
    assert [problem.parameters for problem in refusal.value.problems] == [parameters]
