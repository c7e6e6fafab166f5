"""Which model runs a scenario: the default, and whatever still selects the default of release 0.1.0."""

import gzip
import json
import sqlite3
from contextlib import closing
from pathlib import Path

import pandas as pd
import pytest

from surveil import api
from surveil.commands.pricing.price_scenario import scenario_to_price
from surveil.commands.shared.scenarios import choose_scenario
from surveil.core.remarks import heard, listening
from surveil.store.connection import reading, writing
from surveil.store.scenarios import save_scenario
from surveil.terms.scenario.scenario import Scenario
from tests.shipped import DNA1

RELEASE = Path(__file__).parents[2] / "releases" / "0.1.0"
FALL = {"name": "fall", "economy": {"house_prices_pct": {"ramp": {24: -20}}}}
LOAN = {"first_payment": "2017-06", "original_balance": 200_000, "rate_pct": 4.5, "fico": 700, "ltv_pct": 80}
# The delays that release 0.1.0 documents for the logit and household models.
LOGIT_LAG = {"lognormal": {"mean_months": 20, "sd_months": 12}}
HOUSEHOLD_LAG = {"lognormal": {"mean_months": 22, "sd_months": 15}}
ARGUMENTS = {"late_default": 100, "lag": 0, "delinquency": 0, "parameters": "calibrated"}
KEYS = {
    "already_delinquent": {"default_pct": 100},
    "lag_months": 6,
    "delinquency_pct": 0,
    "parameters": "calibrated",
    "logit": {},
}


def chosen(scenario=None, choose=choose_scenario, options=None, **changes):
    """The scenario that a command would run, and what it would be told about the choice."""
    with reading(None) as connection, listening():
        return choose(connection, scenario, changes, **options or {}), [str(note) for note in heard()]


def priced(scenario=None, options=None, **changes):
    return chosen(scenario, scenario_to_price, options, **changes)


def rows(db, query):
    with closing(sqlite3.connect(db)) as file:
        return file.execute(query).fetchall()


@pytest.mark.parametrize(
    ("scenario", "changes"),
    [
        *((name, {}) for name in ("2007-again", "severely-adverse", "house-prices-10", "cbo-2018")),
        (FALL, {}),
        (FALL, {"index": 3, "fail": "delinquency"}),
        ({"template": "2007-again"}, {}),
        (None, {"house_prices": -10}),
        (None, {"forbearance": 5}),
    ],
)
def test_an_economy_takes_the_transition_model(scenario, changes):
    found, notes = chosen(scenario, **changes)
    assert (found.model, notes) == ("transition", [])


@pytest.mark.parametrize("scenario", ["2007-again", FALL, None])
@pytest.mark.parametrize("name", ARGUMENTS)
def test_an_argument_of_the_logit_model_selects_it_even_at_its_default(scenario, name):
    found, notes = chosen(scenario, house_prices=-10, **{name: ARGUMENTS[name]})
    assert found.model == "logit"
    assert notes == [f"`{name}` selects the logit model. The default, transition, has no use for it."]


@pytest.mark.parametrize("pin", [{"model": "transition"}, {"workouts": "today"}])
@pytest.mark.parametrize("name", ARGUMENTS)
def test_such_an_argument_is_refused_beside_the_transition_model(name, pin):
    with pytest.raises(api.InputError, match=f"^`{name}` has no effect under the transition model"):
        chosen(FALL, **pin, **{name: ARGUMENTS[name]})
    in_file = pin if "model" in pin else {"transition": pin}
    with pytest.raises(api.InputError, match=f"^`{name}` has no effect under the transition model"):
        chosen(FALL | in_file, **{name: ARGUMENTS[name]})


@pytest.mark.parametrize("key", KEYS)
def test_a_key_of_the_logit_model_selects_it_or_is_refused(key):
    document = FALL | {key: KEYS[key]}
    found, notes = chosen(document)
    assert found.model == "logit" and len(notes) == 1
    assert notes[0].startswith(f"In scenario fall, {key} selects the logit model.")
    assert key == "logit" or chosen(document, model="household")[1] == []
    refusal = f"{key.removesuffix('_months')}.*: has no effect under the transition model"
    for pin in ({"model": "transition"}, {"transition": {}}):
        with pytest.raises(api.InputError, match=refusal):
            chosen(document | pin)
    for pin in ({"model": "transition"}, {"severity_multiple": 2}):
        with pytest.raises(api.InputError, match=refusal):
            chosen(document, **pin)


@pytest.mark.parametrize(
    ("scenario", "changes", "model", "lag", "late"),
    [
        ("2007-again", {"model": "logit"}, "logit", LOGIT_LAG, (70, 12)),
        ("2007-again", {"model": "household"}, "household", LOGIT_LAG, (70, 12)),
        ("2007-again", {"late_default": 5, "lag": 3}, "logit", 3, (5, 12)),
        ("cbo-2018", {"parameters": "published"}, "logit", LOGIT_LAG, (30, 12)),
        ("logit", {}, "logit", LOGIT_LAG, (30, 12)),
        (FALL, {"model": "logit"}, "logit", LOGIT_LAG, (100, 12)),
        (None, {"house_prices": -5, "model": "household"}, "household", HOUSEHOLD_LAG, (100, 12)),
        ({"template": "2007-again", "model": "household"}, {}, "household", HOUSEHOLD_LAG, (70, 12)),
        (
            {"template": "2007-again", "already_delinquent": {"cure_months": 3}},
            {},
            "logit",
            LOGIT_LAG,
            (70, 3),
        ),
        ({"template": "2007-again", "already_delinquent": None}, {}, "logit", LOGIT_LAG, (100, 12)),
        (FALL | {"fallback_late_default_pct": "40%", "lag_months": 2}, {}, "logit", 2, (40, 12)),
    ],
)
def test_another_model_gets_the_lag_and_the_late_loans_that_it_had(scenario, changes, model, lag, late):
    found = chosen(scenario, **changes)[0].document()
    assert (found["model"], found["lag_months"]) == (model, lag)
    assert tuple(found["already_delinquent"].values()) == late


def test_a_printed_scenario_is_the_same_scenario():
    text = api.as_file("2007-again", kind="scenario")
    api.load(text)
    assert chosen("2007-again")[0].model == "transition"
    assert chosen("2007-again", lag=3)[0].already_delinquent.default_pct == 70
    assert api.load(api.as_file("2007-again", kind="scenario"))["status"].tolist() == ["unchanged"]


def test_a_new_scenario_is_stored_with_its_model(db):
    api.load([FALL, FALL | {"name": "lagged", "lag_months": 3}])
    stored = [json.loads(text)["model"] for (text,) in rows(db, "SELECT document FROM scenarios ORDER BY id")]
    assert stored == ["transition", "logit"]
    listing = api.scenarios().set_index("scenario")["model"]
    assert listing[["fall", "lagged", "crisis"]].tolist() == ["transition", "logit", "assumed"]


def test_a_scenario_that_the_release_stored_keeps_the_logit_model(db):
    # The release stored no model, and the logit model's lag.
    with writing(None) as connection:
        save_scenario(connection, Scenario.model_validate(FALL | {"format": 1, "lag_months": LOGIT_LAG}))
    assert chosen("fall") == (chosen("fall")[0], []) and chosen("fall")[0].pool_model == "logit"
    assert chosen("fall", index=3)[0].model == "logit"
    again = api.load(FALL)
    assert again["status"].tolist() == ["unchanged"] and "keeps the logit model" in again.attrs["notes"][1]
    with pytest.raises(
        api.InputError, match=r"`forbearance` belongs to the transition model.*`model='transition'`"
    ):
        chosen("fall", forbearance=5)
    assert chosen("fall", model="transition", forbearance=5)[0].model == "transition"
    assert api.load(FALL | {"model": "transition"})["status"].tolist() == ["new version"]


def test_the_releases_digests_stay_and_its_file_is_not_stored_twice(db):
    db.write_bytes(gzip.decompress((RELEASE / "surveil.db.gz").read_bytes()))
    query = "SELECT name, version, digest, document FROM scenarios ORDER BY id"
    before = rows(db, query)
    assert all(Scenario.model_validate(json.loads(text)).digest() == digest for *_, digest, text in before)
    api.replay("TEST-2026-1", scenario=RELEASE / "inputs" / "slump.json")
    assert rows(db, query) == before


def test_a_selection_is_stored_with_the_run_and_spelt_as_a_flag(loaded, surveil):
    api.replay(DNA1, scenario="2007-again", lag=6, stop_after=2)
    assert "--lag selects the logit model" in surveil("summary").out


def test_the_studies_of_the_logit_model_take_an_economy_as_before():
    said = api.fit_logit(var="1995-2019", scenario="2007-again").attrs
    assert "model: logit" in said["scenario"] and "default_pct: 70" in said["scenario"]
    assert not any("selects" in note for note in said["notes"])
    with pytest.raises(api.InputError, match="2020-again is not one of the logit model"):
        api.fair_value(scenario="2020-again")


def test_a_backtest_runs_the_model_that_is_asked_for():
    loans = pd.DataFrame([LOAN])

    def ran(**arguments):
        return api.backtest(loans, **arguments)[["model", "parameters"]].to_numpy().tolist()

    assert ran() == [["transition", "calibrated"]]
    assert ran(model="logit") == [["logit", "published"], ["logit", "calibrated"]]
    assert ran(parameters="calibrated") == ran(scenario="logit") == [["logit", "calibrated"]]
    with pytest.raises(api.InputError, match="`parameters` has no effect under the transition model"):
        ran(model="transition", parameters="published")
    with pytest.raises(api.InputError, match="not assumed"):
        ran(scenario="base")
    halved = api.backtest(loans, scenario={"transition": {"severity_multiple": 0.5}})
    assert halved["loss_pct"][0] == pytest.approx(api.backtest(loans)["loss_pct"][0] / 2, rel=1e-3)
    assert any("severity multiple 0.5" in note for note in halved.attrs["notes"])


@pytest.mark.parametrize("name", ["loans", "premia", "economy", "parameters"])
def test_an_option_of_price_that_the_transition_model_does_not_read(name):
    options = {name: 1}
    found, notes = priced(options=options)
    assert found.model == "household"
    assert notes == [f"`{name}` selects the household model. The default, transition, has no use for it."]
    found, notes = priced("2007-again", options)
    assert (found.name, found.model, found.already_delinquent.default_pct) == ("2007-again", "logit", 70)
    assert notes == [f"`{name}` selects the logit model. The default, transition, has no use for it."]
    for scenario, pin in ((None, {"model": "transition"}), (None, {"forbearance": 3}), ("2020-again", {})):
        with pytest.raises(api.InputError, match=f"`{name}` has no effect under the transition model"):
            priced(scenario, options, **pin)
    with pytest.raises(api.InputError, match=f"`{name}` has no effect under the transition model"):
        priced("2007-again", options | {"needs_default": True})


@pytest.mark.parametrize(
    ("scenario", "options", "changes", "model"),
    [
        (None, {}, {}, "transition"),
        ("2007-again", {}, {}, "transition"),
        ("logit", {}, {}, "logit"),
        (None, {}, {"late_default": 30}, "household"),
        (None, {"calibration": "market"}, {}, "household"),
        (None, {"calibration": "market"}, {"model": "transition"}, "transition"),
        (None, {"calibration": "market"}, {"workouts": "today"}, "transition"),
        ("2007-again", {"calibration": "market"}, {}, "transition"),
        (None, {"calibration": "market", "needs_default": True}, {}, "transition"),
        (None, {"loans": 5}, {"model": "jump"}, "jump"),
    ],
)
def test_the_model_of_a_price(scenario, options, changes, model):
    assert priced(scenario, options, **changes)[0].pool_model == model


def test_loans_at_its_default_value_still_selects_the_household_model(loaded, surveil):
    line = f"price {DNA1} --paths 4 --measure physical --format csv"
    by_option, by_name = surveil(f"{line} --loans 1000"), surveil(f"{line} --model household")
    assert by_option.out.replace("\n1,", "\n2,") == by_name.out != ""
    assert "--loans selects the household model" in by_option.err and "selects" not in by_name.err


def test_a_watch_takes_a_model_for_its_economies(loaded):
    def watched(**arguments):
        return api.watch(DNA1, scenario=["house-prices-20", "crisis"], as_of="closing", **arguments)

    assert set(watched(model="logit")["scenario"]) == {"house-prices-20 with logit model", "crisis"}
    figures = [
        watched(**each)["first_breach"].tolist() for each in ({"model": "logit"}, {"late_default": 70})
    ]
    assert figures[0] == figures[1]
    with pytest.raises(api.InputError, match="`model` goes with a `scenario` that has an economy"):
        api.watch(DNA1, scenario="crisis", model="logit")
