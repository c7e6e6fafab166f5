"""Forbearance, multiples and workouts from the command to the ledger, and the shipped economies."""

import numpy as np
import pandas as pd
import pytest

from surveil import api
from surveil.commands.shared.scenarios import changed
from surveil.core.dates import month_number
from surveil.economy.history import history_of
from surveil.economy.path import house_price_index, realised_path, scenario_path
from surveil.economy.untested import DEEPEST_FALL_PCT, untested_fall_notes
from surveil.engine.projection.plan import plan
from surveil.start import at_closing
from surveil.terms.scenario.curves import at_months
from surveil.terms.scenario.economy import Economy
from tests.shipped import DNA1, library_deal, shipped_scenario

UNTESTED = "no figure for such a fall can be tested"


def pool(scenario="2007-again", **changes):
    stress = changed(shipped_scenario(scenario), changes)
    return plan(at_closing(library_deal()), stress, "maturity").collections


def by_month(found, figure):
    return np.bincount(found.defaults.resolves, getattr(found.defaults, figure), minlength=400)


@pytest.fixture(scope="module")
def crisis():
    return pool()


def test_a_severity_multiple_scales_the_loss_and_nothing_else(crisis):
    halved = pool(severity_multiple=0.5)
    assert halved.defaults.balance.tolist() == crisis.defaults.balance.tolist()
    assert halved.defaults.loss == pytest.approx(crisis.defaults.loss / 2, abs=1)


def test_a_defaults_multiple_scales_the_defaults(crisis):
    assert not pool(defaults_multiple=0).defaults.balance.any()
    # Less than twice, since each loan that defaults leaves fewer that can.
    assert 1.5 < pool(defaults_multiple=2).defaults.balance.sum() / crisis.defaults.balance.sum() < 2.05


def test_faster_prepayment_leaves_fewer_loans_to_default(crisis):
    fast = pool(prepayment_multiple=2)
    assert 1.5 < fast.prepaid_principal[:6].sum() / crisis.prepaid_principal[:6].sum() <= 2
    assert fast.defaults.balance.sum() < crisis.defaults.balance.sum()


def test_gentler_workouts_lose_less_in_a_crash(crisis):
    assert pool(workouts="today").defaults.loss.sum() < 0.95 * crisis.defaults.loss.sum()


@pytest.mark.parametrize("form", ["dates", "series", "column"])
def test_a_multiple_is_a_curve_like_any_other(form, crisis, tmp_path):
    # The deal's first collections are those of January 2026, so January 2029 is month 37.
    months = pd.period_range("2028-12", "2029-01", freq="M")
    (tmp_path / "v.csv").write_text("date,factor\n2028-12,1\n2029-01,0\n")
    curve = {
        "dates": "2028-12:1, 2029-01:0",
        "series": pd.Series([1, 0], months),
        "column": f"{tmp_path / 'v.csv'}:factor",
    }[form]
    # The option is for rates, and leaves a factor alone.
    losses = by_month(pool(severity_multiple=curve, rates="fraction"), "loss")
    assert losses[:36] == pytest.approx(by_month(crisis, "loss")[:36]) and losses[35] > 0
    assert not losses[36:].any()


def test_a_wave_of_forbearance_fails_the_delinquency_test_and_passes(loaded, surveil, tmp_path):
    printed = " ".join(surveil(f"replay {DNA1} --forbearance 10:13 --workouts today").out.split())
    assert "scenario forbearance 10 from month 13, workouts today" in printed
    paid = api.payments().set_index("payment")
    late = paid["distressed_balance"] / paid["pool_closing"]
    # The first payment carries two months, so month 13 is in payment 12. Some leave before the last have come.
    assert late[11] < 0.01 and 0.085 < late[13] < 0.11 and late[48] < 0.02
    spell = api.breaches().query("test == 'delinquency'").iloc[0]
    assert 12 <= spell["first_payment"] < spell["last_payment"] < 48
    api.report(out=tmp_path / "report.html")
    shown = (tmp_path / "report.html").read_text().partition("more note")[0]
    assert "10% of the pool is late in forbearance from month 13" in shown


def test_a_wave_is_laid_over_the_scenarios_own():
    own = shipped_scenario("2020-again").replace(
        transition={"forbearance": {"first_month": 7, "exit_pct": 5}}
    )
    wave = changed(own, {"forbearance": "4%"}).transition.forbearance
    assert (wave.share_pct, wave.first_month, wave.exit_pct) == (4, 7, 5)
    assert changed(own, {"forbearance": {"exit_pct": 9}}).transition.forbearance.exit_pct == 9
    none = changed(own, {"forbearance": 0})
    assert (none.transition.forbearance, none.name) == (None, "2020-again with no forbearance")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--forbearance 80", "--forbearance.share_pct: must be less than or equal to 50"),
        ("--forbearance 8:0", "--forbearance.first_month: must be greater"),
        ("--forbearance lots", "--forbearance.share_pct: write a number"),
        ("--defaults-multiple -1", "--defaults-multiple: -1 is out of range"),
        ("--severity-multiple 150%", "--severity-multiple: write a number"),
        ("--prepayment-multiple 150PSA", "--prepayment-multiple: PSA is for"),
        ("--scenario crisis --workouts today", "--workouts belongs to the transition model, not the assumed"),
        ("--model logit --defaults-multiple 2", "--defaults-multiple belongs to the transition model"),
        ("--cdr 1 --severity-multiple 2", "--cdr has no effect under the transition model"),
        (
            "--scenario 2020-again --model logit",
            "2020-again's transition: has no effect under the logit model",
        ),
    ],
)
def test_a_bad_setting_is_refused_by_name(flags, message, loaded, surveil):
    result = surveil(f"replay {DNA1} {flags}")
    assert result.status == 2 and message in " ".join(result.err.split())


def test_a_setting_in_the_wrong_unit_draws_a_warning(loaded):
    notes = api.replay(DNA1, forbearance=0.08, prepayment_multiple=80, stop_after=1).attrs["notes"]
    wave, multiple = (note for note in notes if note.startswith("WARNING"))
    assert "0.08 means 0.08%" in wave and "for 80%, write 0.8" in multiple


def test_the_list_of_scenarios_shows_their_settings():
    api.load({"name": "harsh", "transition": {"severity_multiple": "1:1, 24:1.5", "workouts": "today"}})
    settings = api.scenarios().set_index("scenario")["settings"]
    assert settings["harsh"] == "severity multiple 1 to 1.5, workouts today"
    assert settings["2020-again"].startswith("forbearance") and settings["2007-again"] == ""


@pytest.mark.parametrize(
    ("name", "file"), [("baseline-2026", "Baseline"), ("severely-adverse-2026", "Severely_Adverse")]
)
def test_the_scenarios_of_2026_are_the_federal_reserves(name, file, data):
    table = pd.read_csv(data / "fed-scenarios" / f"2026_Final_Supervisory_{file}_Domestic.csv")
    found, ends = shipped_scenario(name), 3 * np.arange(1, 14)
    # Third parties quote 323.4 for 2025 Q4. The file has two decimals of a percent.
    prices = 323.4 * house_price_index(found.economy, 39)[ends - 1]
    assert prices == pytest.approx(table["House Price Index (Level)"].to_numpy(), abs=0.02)
    for curve, column in (
        (found.economy.unemployment_pct, "Unemployment rate"),
        (found.economy.ten_year_pct, "10-year Treasury yield"),
        (found.economy.mortgage_rate_pct, "Mortgage rate"),
    ):
        assert at_months(curve, ends - 1).tolist() == table[column].tolist()
    assert (
        at_months(found.index_pct, np.arange(1, 40)).tolist()
        == table["3-month Treasury rate"].repeat(3).tolist()
    )
    assert "second-hand" in found.description


def test_2020_again_from_march_2020_is_what_happened():
    history, march = history_of({}), month_number(pd.Timestamp("2020-03-01"))
    again = scenario_path(shipped_scenario("2020-again").economy, history, march, 0, 24)
    real = realised_path(history, march, 0, 24)
    for name in ("house_prices", "unemployment", "ten_year"):
        assert getattr(again, name) == pytest.approx(getattr(real, name), abs=6e-5), name


def test_2020_again_puts_off_credit_events_and_loses_little(crisis):
    wave, none = pool("2020-again"), pool("2020-again", forbearance=0)
    assert wave.defaults.loss.sum() < crisis.defaults.loss.sum() / 5
    assert by_month(wave, "balance")[:17].sum() < by_month(none, "balance")[:17].sum()


def test_the_deepest_fall_is_the_shipped_historys():
    prices = realised_path(history_of({}), month_number(pd.Timestamp("1991-02-01")), 0, 420).house_prices
    assert round(100 * (1 - prices / np.maximum.accumulate(prices)).max()) == DEEPEST_FALL_PCT


@pytest.mark.parametrize(
    ("economy", "fall"),
    [
        ({"house_prices_pct": "24:-24"}, None),
        ({"house_prices_pct": "24:-25"}, 25),
        ({"house_prices_pct": "12:50, 36:5"}, 30),
        ({"growth_after_pct": -5}, 40),  # 0.95 to the tenth is 0.599.
    ],
)
def test_a_fall_beyond_the_data_is_measured_from_its_peak(economy, fall):
    notes = [note.text for note in untested_fall_notes(Economy(**economy), 120, "x")]
    assert [note.startswith(f"House prices fall {fall}% in scenario x") for note in notes] == [True][
        : bool(fall)
    ]


def warnings(frame):
    return [note for note in frame.attrs["notes"] if UNTESTED in note]


def test_a_replay_says_first_that_its_fall_cannot_be_tested(loaded):
    replayed = api.replay([DNA1, "2026-dna2"], scenario="severely-adverse", stop_after=1)
    assert warnings(replayed) == replayed.attrs["notes"][1:2] and "fall 36%" in warnings(replayed)[0]
    assert not warnings(api.replay(DNA1, scenario="2007-again", stop_after=1))


@pytest.mark.slow
def test_so_does_every_other_command(loaded):
    deep = {"scenario": "severely-adverse"}
    assert (
        len(warnings(api.watch(DNA1, scenario=["house-prices-30", "house-prices-40"], as_of="closing"))) == 2
    )
    assert len(warnings(api.price(DNA1, **deep, model="logit", paths=4))) == 1
    assert len(warnings(api.fair_value(**deep, paths=4))) == 1
    falls = api.reverse(DNA1, scenario="house-prices-30", model="logit")
    (warning,) = warnings(falls)
    for name, fall in zip(falls["name"], falls["fall_pct"], strict=True):
        assert (name in warning.replace(",", " ").replace(". ", " ").split()) == (not fall < 25), name
    assert "30%" not in warning  # The search has replaced the scenario's own fall.


def test_modifications_never_cost_more_than_the_pool_s_interest():
    harsh = {"defaults_multiple": 100, "coefficients": {"liquidation_pct": 20, "relapse_pct": 50}}
    scenario = shipped_scenario("house-prices-40").replace(transition=harsh)
    deal = library_deal()
    found = plan(at_closing(deal), scenario, "maturity").collections
    months = len(found.scheduled_principal)
    gone = found.scheduled_principal + found.prepaid_principal + by_month(found, "balance")[:months]
    opening = at_closing(deal).state.pool_balance - np.append(0, gone.cumsum()[:-1])
    highest_rate = max(line.rate_pct for line in deal.pool.rep_lines) / 1200
    assert found.modification_loss.any()
    assert (found.modification_loss <= opening * highest_rate + 1).all()


@pytest.mark.parametrize(
    ("deal", "scenario", "warns"),
    [
        ("STACR-2020-DNA3", "house-prices-20", True),
        ("STACR-2020-DNA3", "2007-again", False),
        ("STACR-2020-DNA2", "house-prices-20", False),
        ("STACR-2021-DNA6", "house-prices-20", False),
    ],
)
def test_a_scenario_that_inherits_the_pandemic_s_unemployment_says_so(deal, scenario, warns):
    notes = plan(at_closing(library_deal(deal)), shipped_scenario(scenario), "maturity").notes
    said = [str(note) for note in notes if note.kind == "pandemic-start"]
    # The deal's first collections are of June 2020, and unemployment was 13.2% in May.
    assert ["13.2%" in text for text in said] == [True] * warns


def test_a_dated_column_says_that_its_first_row_is_blank(loaded, surveil, tmp_path):
    (tmp_path / "m.csv").write_text("date,times\n2025-11-01,\n2025-12-01,2\n2026-01-01,3\n")
    result = surveil(f"replay {DNA1} --defaults-multiple m.csv:times --stop-after 1")
    assert "no value on 1 of its rows before 2025-12" in " ".join((result.out + result.err).split())


@pytest.mark.parametrize("command", ["grid", "breakeven", "reverse --lag 6"])
def test_a_search_says_that_an_unreported_deal_starts_from_closing(command, loaded, surveil, monkeypatch):
    monkeypatch.setenv("SURVEIL_TODAY", "2026-12-01")
    result = surveil(f"{command} {DNA1}")
    said = " ".join((result.out + result.err).split())
    assert "everything from closing on is simulated. --as-of today starts from an estimate" in said
