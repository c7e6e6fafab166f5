"""Mappings, DataFrames and Series in place of the files that `load` takes."""

import copy
import json

import pandas as pd
import pytest
from ruamel.yaml import YAML

from surveil import api
from surveil.api import InputError
from tests.shipped import DNA1

MONTHS = pd.DataFrame(
    {
        "month": ["2026-03", "2026-04"],
        "pool_balance": [22.4e9, 22.3e9],
        "credit_event_balance": 0,
        "losses": 0,
    }
)
TAPE = pd.DataFrame(
    {"loan_id": ["a", "b"], "balance": [3e5, 2e5], "rate_pct": 6.5, "remaining_term": 350, "fico": [700, 760]}
)
SOFR = pd.Series([3.6, 3.7], pd.to_datetime(["2026-03-02", "2026-04-01"]), name="SOFR")
SLOW = {"name": "slow", "cpr": 4, "cdr": 0.5}
STATE = {
    "deal": "2026-dna1",
    "month": "2027-06",
    "pool_balance": 17.5e9,
    "factors": {"A-1": 0.49, "M-1": 0.36, "M-2": 1},
    "cumulative_net_loss": 250_000,
}


def parameters_of(refusal):
    return {problem.parameters[0] for problem in refusal.value.problems}


@pytest.mark.parametrize(
    ("value", "kind"),
    [(SLOW, "scenario"), (STATE, "state"), (MONTHS, "reported"), (TAPE, "tape"), (SOFR, "series")],
)
def test_a_value_is_stored_as_its_file_would_be_and_is_left_alone(loaded, tmp_path, value, kind):
    before = copy.deepcopy(value)
    if isinstance(value, dict):
        (file := tmp_path / "input.json").write_text(json.dumps(value))
    else:
        value.rename_axis("date").to_csv(file := tmp_path / "input.csv", index=value is SOFR)
    assert api.load(value, deal=DNA1)[["kind", "status"]].values.tolist() == [[kind, "new"]]
    assert api.load(file, deal=DNA1)["status"].tolist() == ["unchanged"]
    assert value == before if isinstance(value, dict) else value.equals(before)


def test_values_and_paths_mix_and_may_report_on_a_deal_among_them(loaded, tmp_path):
    deal = YAML(typ="safe").load(api.as_file(DNA1)) | {"name": "MINE-2026-1", "aliases": []}
    (tmp_path / "slow.json").write_text(json.dumps(SLOW))
    frame = api.load([MONTHS, tmp_path / "slow.json", SOFR, deal], deal="2026-1")
    assert frame["name"].tolist() == ["slow", "MINE-2026-1", "SOFR", "MINE-2026-1"]


def test_a_series_of_paths_is_a_list(tmp_path):
    (tmp_path / "slow.json").write_text(json.dumps(SLOW))
    assert api.load(pd.Series([str(tmp_path / "slow.json")], name="path"))["name"].tolist() == ["slow"]


def test_the_source_on_record_is_the_file_or_the_kind_of_value(loaded, tmp_path):
    MONTHS[:1].to_csv(tmp_path / "march.csv", index=False)
    api.load([tmp_path / "march.csv", MONTHS[1:]], deal=DNA1)
    assert api.reported(DNA1)["source"].tolist() == ["march.csv", "a DataFrame"]


def test_a_federal_reserve_scenario_and_its_history_as_frames(data):
    table = data / "fed-scenarios" / "2022-table_3a_supervisory_severely_adverse_domestic.csv"
    history = data / "fed-scenarios" / "2022-table_1a_historic_domestic.csv"
    name = api.load(pd.read_csv(table), history=pd.read_csv(history))["name"][0]
    from_frames = YAML(typ="safe").load(api.as_file(name, kind="scenario"))
    assert api.load(table, history=history)["name"].tolist() == [name]
    assert YAML(typ="safe").load(api.as_file(name, kind="scenario"))["economy"] == from_frames["economy"]


@pytest.mark.parametrize(
    "bad",
    [
        SLOW | {"cpr": 500},
        STATE | {"deal": "nothing"},
        STATE | {"pool_balance": 5},
        MONTHS.assign(deal=DNA1, losses="some"),
        MONTHS.assign(deal=DNA1, pool_balance=[20e9, 22e9]),
        MONTHS,
        TAPE,
        SOFR.reset_index(drop=True),
        SOFR.rename("my rate"),
        pd.DataFrame(),
    ],
)
def test_a_bad_value_is_named_by_its_position_and_nothing_is_stored(loaded, bad):
    with pytest.raises(InputError, match=r"^files\[1\]") as refusal:
        api.load([{"name": "good", "cpr": 5}, bad])
    assert parameters_of(refusal) == {"files"}
    assert "good" not in set(api.scenarios()["scenario"])


def test_a_series_needs_a_name():
    with pytest.raises(InputError, match="a FRED name") as refusal:
        api.load(SOFR.rename(None))
    assert parameters_of(refusal) == {"files"}


def test_a_mistyped_month_to_withdraw_from_names_its_parameter(loaded):
    with pytest.raises(InputError, match="such as 2026-09") as refusal:
        api.withdraw(DNA1, from_month="soon")
    assert parameters_of(refusal) == {"from_month"}
