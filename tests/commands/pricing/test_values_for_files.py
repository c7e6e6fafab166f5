"""Mappings and DataFrames in place of files, for the functions that price, stress and fit."""

import copy
import json
from datetime import date

import pandas as pd
import pytest

from surveil import api
from surveil.economy.affine.shipped import economy_at
from tests.models.household.test_fit import files as agency_files
from tests.shipped import DNA1

FALL = {"name": "fall", "economy": {"house_prices_pct": "24:-20"}}
LOAN = {"first_payment": "2007-06", "original_balance": 200_000, "rate_pct": 6.5, "fico": 700, "ltv_pct": 80}


def price(**arguments):
    return api.price(DNA1, paths=20, loans=50, **arguments).drop(columns="run")


@pytest.mark.parametrize(
    ("function", "parameter", "document"),
    [
        (lambda **given: api.breakeven(DNA1, **given), "scenario", {"name": "slow", "cpr": 5}),
        (lambda **given: api.reverse(DNA1, **given), "scenario", FALL),
        (lambda **given: api.fit_logit(var="1995-2019", **given), "scenario", FALL),
        (price, "scenario", FALL),
        (price, "economy", economy_at(49 * 12, {})[0].document()),
    ],
)
def test_a_mapping_gives_what_its_file_does(loaded, tmp_path, function, parameter, document):
    file = tmp_path / "document.json"
    file.write_text(json.dumps(document))
    given = copy.deepcopy(document)
    from_value, from_file = function(**{parameter: given}), function(**{parameter: file})
    pd.testing.assert_frame_equal(from_value, from_file)
    assert from_value.attrs["notes"][1:] == from_file.attrs["notes"][1:]  # The first may number a run.
    assert from_value.attrs.get("scenario") == from_file.attrs.get("scenario")
    assert given == document
    with pytest.raises(api.InputError, match=rf"(?s)^{parameter}.*nonsense"):
        function(**{parameter: document | {"nonsense": 1}})


def test_a_supervisory_table_and_its_history_may_be_frames(loaded, tmp_path):
    columns = ["Scenario Name", "Date", "Unemployment rate", "3-month Treasury rate"]
    columns += ["10-year Treasury yield", "Mortgage rate", "House Price Index (Level)"]
    frames = {
        "scenario": pd.DataFrame([["Slump", "2030 Q1", 6, 2, 3, 5, 170]], columns=columns),
        "history": pd.DataFrame([["Actual", "2029 Q4", 4, 4, 4, 6, 200]], columns=columns),
    }
    files = {name: tmp_path / f"{name}.csv" for name in frames}
    for name, frame in frames.items():
        frame.to_csv(files[name], index=False)
    pd.testing.assert_frame_equal(price(**frames), price(**files))


@pytest.mark.parametrize("function", [api.tape, api.backtest])
def test_a_frame_of_loans_gives_what_its_file_does(tmp_path, function):
    loans = pd.DataFrame([LOAN])
    loans.to_csv(tmp_path / "loans.csv", index=False)
    pd.testing.assert_frame_equal(function(loans), function(tmp_path / "loans.csv"))
    pd.testing.assert_frame_equal(loans, pd.DataFrame([LOAN]))
    with pytest.raises(api.InputError, match=r"^files.*no column of balances"):
        function(loans.drop(columns="original_balance"))


def test_the_agencies_files_may_be_frames(tmp_path):
    files = agency_files(tmp_path, 600)
    frames = [pd.read_csv(file, sep="|", header=None, dtype=str) for file in files]
    pd.testing.assert_frame_equal(api.fit_prepayment(frames), api.fit_prepayment(files))
    assert api.prepayment_file(frames) == api.prepayment_file(files)
    with pytest.raises(api.InputError, match="no monthly rows"):
        api.fit_logit(frames[0])


def test_a_grid_takes_curves_and_keeps_the_speeds_as_they_were_given(loaded):
    assert api.grid(DNA1, cpr=range(5, 15, 5))["cpr"].dtype == "int64"
    assert set(api.grid(DNA1, cpr=["150 PSA", 10])["cpr"]) == {"150 PSA", 10}


def test_a_search_that_finds_nothing_leaves_its_figures_blank(loaded):
    found = api.breakeven(DNA1, severity=0)[["cdr", "credit_events_pct", "cumulative_loss_pct"]]
    assert found.isna().all(axis=None) and (found.dtypes == "float64").all()


@pytest.mark.parametrize("month", ["2024-12", pd.Period("2024-12"), date(2024, 12, 31)])
def test_an_estimate_ends_in_a_month_however_it_is_written(month, monkeypatch):
    asked = []
    economy = economy_at(49 * 12, {})[0]
    monkeypatch.setattr(
        "surveil.commands.models.estimate.estimate_economy", lambda _, last: asked.append(last) or economy
    )
    assert list(api.estimate(month).columns) == ["block", "row", "column", "value"]
    assert asked == [54 * 12 + 11]
