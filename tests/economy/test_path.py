"""Scenarios with an economy, and the monthly path that they resolve into."""

import numpy as np
import pytest
from pydantic import ValidationError

from surveil.core.errors import InputError
from surveil.economy.history import coverage_notes, history_of
from surveil.economy.path import house_price_index, realised_path, scenario_path, with_fall
from surveil.economy.series import Observations
from surveil.economy.shipped import shipped_series
from surveil.readers.series.fred import read_series
from surveil.terms.scenario.economy import Economy
from surveil.terms.scenario.scenario import Scenario

SHIPPED = history_of({})


def month(text):
    return int(np.datetime64(text, "M").astype(int))


def observed(values):
    return Observations(np.array(list(values), "datetime64[D]"), np.array(list(values.values()), float))


def path_of(**economy):
    """Two years from November 2009, when the month before had unemployment of 10% and a yield of 3.39%."""
    return scenario_path(Economy(**economy), SHIPPED, month("2009-11"), 12, 24)


def test_a_path_joins_the_history_to_the_scenario():
    path = path_of(house_prices_pct="10:-20", growth_after_pct=5, unemployment_change_pct="4:2")
    assert (path.first_month, path.now, len(path.ten_year)) == (month("2008-10"), 12, 37)
    assert path.house_prices[[12, 13, 22, 34]] == pytest.approx([1, 0.98, 0.8, 0.84])
    assert path.unemployment[[0, 12, 13, 16, 36]] == pytest.approx([0.065, 0.1, 0.105, 0.12, 0.12])
    assert path.ten_year[12:] == pytest.approx(0.0339)


def test_the_two_rates_move_together_unless_both_are_given():
    assert path_of(ten_year_pct=2.39).mortgage_rate[12:14] == pytest.approx([0.0509, 0.0409])
    assert path_of(mortgage_rate_change_pct=1).ten_year[13] == pytest.approx(0.0439)
    both = path_of(ten_year_change_pct=-5, mortgage_rate_pct=7)
    assert (both.ten_year[13], both.mortgage_rate[13]) == (0, 0.07)


def test_a_fall_is_rescaled_and_a_rise_is_not():
    scaled = with_fall(Economy(house_prices_pct=[-5, -20, 4]), 0.4)
    assert house_price_index(scaled, 3) == pytest.approx([0.9, 0.6, 1.04])


def test_loaded_months_override_and_extend_the_shipped_ones():
    weekly = observed({"2009-10-01": 5, "2009-10-08": 4.8, "2009-11-05": 4.7})
    history = history_of({"UNRATE": observed({"2090-01-01": 7}), "MORTGAGE30US": weekly})
    assert history.unemployment.at(np.array([month("2009-10"), month("2090-01")])).tolist() == [10, 7]
    assert history.mortgage_rate.at(month("2009-10")) == pytest.approx(4.9)
    assert not history.notes and "stand-in" in SHIPPED.notes[0].text


def test_a_rebased_house_price_index_makes_no_jump():
    dates, values = shipped_series()["HPIPONM226S"].observations
    rebased = history_of({"HPIPONM226S": Observations(dates[200:220], values[200:220] / 2)})
    paths = [realised_path(history, month("2008-01"), 60, 60).house_prices for history in (rebased, SHIPPED)]
    np.testing.assert_allclose(*paths)


def test_a_series_in_the_wrong_unit_is_refused():
    with pytest.raises(InputError, match="FRED's own units"):
        history_of({"UNRATE": observed({"2020-01-01": 0.036})})


def test_a_start_beyond_the_history_is_noted():
    assert not coverage_notes(SHIPPED, month("2000-01"), month("2020-01"))
    assert "held flat" in coverage_notes(SHIPPED, month("2000-01"), month("2080-01"))[0].text
    assert (
        "HPIPONM226S begins in 1991-01" in coverage_notes(SHIPPED, month("1990-06"), month("2020-01"))[0].text
    )


@pytest.mark.parametrize("name", ["GS1", "GS5", "GS10", "HPIPONM226S", "TB3MS", "UNRATE"])
def test_shipped_series_are_as_published(data, name):
    ours, theirs = shipped_series()[name].observations, read_series(data / "fred" / f"{name}.csv")[name]
    np.testing.assert_array_equal(ours.values, theirs.values[theirs.dates >= ours.dates[0]])


def test_the_mortgage_rate_stand_in_is_close(data):
    real = history_of(read_series(data / "fred" / "MORTGAGE30US.csv")).mortgage_rate
    months = SHIPPED.mortgage_rate.months
    assert np.sqrt(np.mean((real.at(months) - SHIPPED.mortgage_rate.at(months)) ** 2)) < 0.2


@pytest.mark.parametrize(
    "fields",
    [
        {"economy": {}, "cpr": 10},
        {"economy": {}, "severity_pct": 25},
        {"model": "logit", "cdr": 1},
        {"model": "assumed", "economy": {}},
        {"parameters": "published"},
    ],
)
def test_a_field_that_the_model_would_ignore_is_refused(fields):
    with pytest.raises(ValidationError, match="has no effect"):
        Scenario(name="x", **fields)


def test_a_level_and_a_change_together_are_refused():
    with pytest.raises(ValidationError, match="not both"):
        Economy(unemployment_pct=8, unemployment_change_pct=2)


def test_the_default_delay_gives_way_and_a_stored_scenario_reads_back():
    default, prompt = (
        Scenario(name="x", economy={}, model="logit"),
        Scenario(name="x", economy={}, lag_months=0),
    )
    assert (default.lag_months.lognormal.mean_months, prompt.lag_months) == (20, 0)
    assert [Scenario.model_validate(each.document()) for each in (default, prompt)] == [default, prompt]
