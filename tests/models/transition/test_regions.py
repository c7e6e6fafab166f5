"""Homes marked by state, and shocks to states."""

import numpy as np
import pandas as pd
import pytest

from surveil import api
from surveil.collateral.borrowers import tape_borrowers
from surveil.core.dates import month_number
from surveil.economy.history import history_of
from surveil.economy.path import realised_path
from surveil.economy.states import state_gaps
from surveil.models.transition.regions import marked, places_of
from surveil.models.transition.states import Lateness
from surveil.models.transition.survivors import rolled_on
from surveil.start import at_closing
from surveil.terms.scenario.transition import TransitionModel
from surveil.terms.us_states import STATES
from tests.models.transition.starts import DEAL, PAYMENT, planned, said, seasoned, tape
from tests.models.transition.test_world import SAMPLE, simulation
from tests.shipped import DNA1, deal_file, library_deal

PLACES = places_of(state_gaps({}))


def path_from(month, back, months=1):
    return realised_path(history_of({}), month_number(pd.Timestamp(month)), back, months)


def with_shares(**shares):
    deal = library_deal()
    return at_closing(deal.replace(pool=deal.pool.replace(state_shares_pct=shares)))


def lost(found):
    return found.collections.defaults.loss.sum()


def test_a_home_is_marked_by_its_state_and_the_known_months_add_no_assumed_spread():
    borrowers = tape_borrowers(tape(5, age=60, state=["FL", "Texas", "PR", "XX"]))
    condition = marked(borrowers, path_from("2011-09", 96), PLACES)
    # FHFA's figures for the third quarters of 2006 and 2011.
    assert condition.gain[0] - condition.gain[1] == pytest.approx(
        np.log(270.22 / 476.82) - np.log(219.82 / 211.48)
    )
    before, after = history_of({}).house_prices.at(
        np.array(["2006-08", "2011-08"], "datetime64[M]").astype(int)
    )
    assert condition.gain[2:] == pytest.approx(np.log(after / before))
    assert condition.unmarked_months.tolist() == [0, 0, 60, 60, 60]
    assert condition.spreads_below == pytest.approx([0, 0, *[np.log(before / after)] * 3])
    later = marked(borrowers, path_from("2026-01", 96), PLACES)
    assert later.unmarked_months.tolist() == [12, 12, 60, 60, 60]


def test_a_deal_all_in_one_state_is_marked_as_its_tape_would_be():
    path, in_state = path_from("2024-01", 96), places_of(state_gaps({}), with_shares(Florida=100).deal)
    by_deal, by_tape = (
        marked(tape_borrowers(tape(1)), path, in_state),
        marked(tape_borrowers(tape(1, state="FL")), path, PLACES),
    )
    assert [by_deal.gain, by_deal.unmarked_months] == [by_tape.gain, by_tape.unmarked_months]


def test_along_the_states_real_paths_the_assumed_spread_plays_no_part():
    def loss(state, **coefficients):
        borrowers, settings = (
            tape_borrowers(tape(1, age=0, state=state)),
            TransitionModel(coefficients=coefficients),
        )
        return rolled_on(
            borrowers, path_from("2006-09", 36, 96), PLACES, settings, Lateness()
        ).rolled.totals.loss.sum()

    none = {"regional_deviation_pct": 0, "regional_fall": 0}
    assert loss("NV") == loss("NV", **none) and loss(None) > loss(None, **none)
    assert loss("NV") > loss("FL") > loss(None) > loss("TX")


def test_shocking_every_state_is_a_national_fall():
    start, fall = at_closing(library_deal()), {"ramp": {24: -25}}
    # Turnover reads the growth of national prices, which a state's shock leaves alone.
    own = {"coefficients": {"prepay_growth": 0}}
    national = planned(start, {"house_prices_pct": fall, "growth_after_pct": 0}, **own)
    by_state = planned(start, {"growth_after_pct": 0}, state_prices_pct=dict.fromkeys(STATES, fall), **own)
    assert lost(by_state) == pytest.approx(lost(national), rel=1e-6)


def test_a_shock_costs_in_proportion_to_the_states_share():
    def extra(start, code="FL"):
        return lost(planned(start, state_prices_pct={code: -25})) - lost(planned(start))

    # Before the deal's loans were made the indexes had ended, so the shares change no home's value.
    whole = extra(with_shares(FL=100))
    assert extra(with_shares(FL=30, TX=70)) == pytest.approx(0.3 * whole, rel=0.05) and whole > 0
    assert extra(with_shares(FL=100), "TX") == 0


def test_the_notes_say_whose_shares_they_are():
    shock = {"state_prices_pct": {"florida": -25, "Texas": -10}}
    assumed = planned(at_closing(library_deal()), **shock)
    assert "on top of national house prices: Florida -25% at once" in said(assumed, "state-shocks")
    assert "That share is ASSUMED" in said(assumed, "state-shares")
    assert "ASSUMED" not in said(planned(with_shares(FL=9, TX=8), **shock), "state-shares")
    assert "of that is ASSUMED" in said(planned(with_shares(FL=9), **shock), "state-shares")
    taped = planned(seasoned(tapes={PAYMENT: tape(4, state=["FL", "CA", "CA", "CA"])}), **shock)
    assert said(taped, "state-shares") == f"{DEAL} has 25.0% of its pool in Florida."
    assert "no loan in Texas" in said(taped, "state-empty")
    assert said(taped, "marks") == "Homes are marked to market by their states' indexes."


def test_a_dated_shock_is_aligned_with_the_start():
    start = at_closing(library_deal())
    first = np.datetime64(start.month, "M")
    dated = planned(start, state_prices_pct={"FL": {"dated": {str(first + 5): 0, str(first + 23): -25}}})
    assert lost(dated) == lost(planned(start, state_prices_pct={"FL": {"ramp": {6: 0, 24: -25}}}))
    assert "the state moves with the nation" in said(dated, "ends Florida")
    over = planned(start, state_prices_pct={"FL": {"dated": {"2010-01": 0, "2012-01": -25}}})
    assert lost(over) == lost(planned(start)) and "WARNING" in said(over, "misses Florida")


def test_a_shock_can_be_a_column_of_a_table(tmp_path, loaded):
    (tmp_path / "states.csv").write_text("month,Florida\n1,-10\n2,-25\n")
    (tmp_path / "own.yaml").write_text("transition:\n  state_prices_pct:\n    Florida: {csv: states.csv}\n")
    assert "Florida -25% by month 2" in " ".join(
        api.replay(DNA1, scenario=tmp_path / "own.yaml", stop_after=1).attrs["notes"]
    )


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (
            "Flordia: -25",
            r"own.yaml:3: transition.state_prices_pct.Flordia: is not a state. Did you mean Florida\?",
        ),
        ("FA: -25", r"Did you mean FL \(Florida\)"),
        ("FL: -25\n    florida: -20", "own.yaml:4: .*Florida is given twice"),
        ("Florida: -100", "own.yaml:3: .*out of range"),
        ("FL: -25\nmodel: logit\neconomy: {}", "transition.*logit model"),
    ],
)
def test_a_bad_shock_is_refused(tmp_path, text, fault):
    (tmp_path / "own.yaml").write_text(f"transition:\n  state_prices_pct:\n    {text}\n")
    with pytest.raises(api.InputError, match=fault):
        api.load(tmp_path / "own.yaml")


@pytest.mark.parametrize(
    ("shares", "fault"), [({"FL": 60, "TX": 50}, "add up to 110"), ({"FL": 0.6, "TX": 0.4}, "fractions")]
)
def test_bad_shares_by_state_are_refused(shares, fault):
    with pytest.raises(ValueError, match=fault):
        with_shares(**shares)


def test_a_copy_of_a_library_deal_can_give_its_shares():
    document = library_deal().document() | {"name": "MINE", "aliases": [], "copied_from": DNA1}
    document["pool"]["state_shares_pct"] = {"California": "18%", "Florida": 9}
    api.load([deal_file(DNA1), document])
    notes = " ".join(api.replay("MINE", scenario="florida-falls", stop_after=1).attrs["notes"])
    assert "MINE has 9.0% of its pool in Florida." in notes and "a low of -25.0% from the start" in notes


def test_the_flag_is_laid_over_a_scenarios_own_shocks(loaded, surveil):
    done = surveil(
        "replay 2026-dna1 --scenario florida-falls --stop-after 1 --state-prices CA,nevada=12:-5,24:-20,TX=-10"
    )
    told = " ".join((done.out + done.err).split())
    assert (
        "California and Nevada -20% by month 24" in told
        and "Florida -25%" in told
        and "Texas -10% at once" in told
    )
    for more, fault in {
        "Flordia=-25": "Did you mean Florida?",
        "FL": "takes STATE=CURVE",
        "FL=-5,FL=-6": "names a state twice",
        "FL=-25 --model logit": "--state-prices belongs to the transition model",
    }.items():
        refused = surveil(f"replay 2026-dna1 --state-prices {more}")
        assert refused.status == 2 and fault in refused.err


def test_a_shock_raises_the_loss_on_every_priced_path():
    def losses(**settings):
        return simulation(transition=settings).world.draw(SAMPLE, 0).flows.losses.sum(axis=1)

    assert (losses(state_prices_pct={"FL": -25}) > losses()).all()


@pytest.mark.slow
def test_reverse_deepens_the_states_shock_if_the_nation_has_no_fall():
    document = library_deal().document() | {"name": "MINE", "aliases": []}
    document["pool"]["state_shares_pct"] = {"FL": 100}
    api.load(document)
    own, fall = {"coefficients": {"prepay_growth": 0}}, {"ramp": {24: -25}}
    national = api.reverse("MINE", scenario={"economy": {"house_prices_pct": fall}, "transition": own})
    flat = {"house_prices_pct": {"ramp": {24: 0}}}
    state = api.reverse(
        "MINE", scenario={"economy": flat, "transition": own | {"state_prices_pct": {"FL": fall}}}
    )
    assert state["fall_pct"].tolist() == pytest.approx(national["fall_pct"].tolist(), abs=0.05, nan_ok=True)
    assert "house prices in Florida" in state.attrs["notes"][0]


def test_a_backtest_follows_the_loans_own_states():
    loan = {"first_payment": "2006-06", "original_balance": 2e5, "rate_pct": 6.5, "fico": 700, "ltv_pct": 80}
    nevada, texas, unknown = (
        api.backtest(pd.DataFrame([loan | {"state": state}])) for state in ("NV", "TX", None)
    )
    assert nevada["loss_pct"].item() > unknown["loss_pct"].item() > texas["loss_pct"].item()
    assert "Each home follows its own state's house prices." in nevada.attrs["notes"]
    assert any("house prices are the nation's" in note for note in unknown.attrs["notes"])
