"""The issuer's call, against cases worked by hand and against the bases that it must beat."""

from dataclasses import dataclass

import numpy as np
import pytest

from surveil.analysis.pricing.book import book_of
from surveil.analysis.pricing.call_chances import call_chances
from surveil.analysis.pricing.passes import Footing, Passes
from surveil.analysis.pricing.spreads import discount_spread, market_figures, price_of
from surveil.core.estimates import mean_of
from surveil.core.sampling import sample_of
from surveil.core.workers import workers
from surveil.engine.batch.call_states import call_states
from surveil.engine.batch.chunks import draw_chunk
from surveil.engine.batch.issuer import TRAINING, fit_call_rule, last_rows, plan_of
from surveil.engine.batch.paths import holdings_of
from surveil.engine.batch.results import run_paths
from surveil.engine.projection.call_rule import CallRule, fitted_scores
from surveil.engine.projection.simulation import simulation_of
from surveil.engine.replay.calendar import replay_plans
from surveil.models.interface import Bump, Draws
from surveil.start import at_closing
from surveil.terms.flows import PoolFlows
from surveil.terms.scenario.pricing import Pricing
from surveil.waterfall.money import NOTE
from tests.builders import layer, pool_flows, small_deal
from tests.shipped import library_deal, shipped_scenario

MARKET, RISK = Footing("risk-neutral", "fitted"), Footing("physical", "fitted")


def test_the_rule_counts_the_value_of_calling_later():
    """On date 1 the notes cost 1, and the issuer learns whether date 2 will save it 10 or cost it 20.

    It calls on date 1 unless the news is bad. With a chance of bad news of 25%, waiting on date 0 is worth
    1 - 2.5 < 0, so it waits, though holding to the end would cost 1 - 2.5 + 15. At 5% it is 1 - 0.5, so it calls.
    """
    chance = np.repeat([0.25, 0.05], 20)
    bad = np.tile(np.arange(20), 2) < 20 * chance
    cost = np.column_stack([np.zeros(40), np.ones(40), np.where(bad, -10, 20)])
    traits = np.column_stack([chance, bad, bad])[:, :, None].astype(np.float32)
    rule = CallRule(0, 0, *fitted_scores(np.full((40, 3), 100.0), cost, np.zeros((40, 3)), traits))
    assert rule.pays(traits)[:, 0].tolist() == (chance < 0.1).tolist()
    assert rule.pays(traits)[:, 1].tolist() == (~bad).tolist()


@pytest.mark.parametrize(("growth", "calls"), [(0.04, False), (0.06, True)])
def test_the_rule_discounts(growth, calls):
    """A cost of 100 now buys a saving of 105 a period later."""
    cost = np.tile([0, 100, -105.0], (8, 1))
    traits = np.zeros((8, 3, 1), dtype=np.float32)
    rule = CallRule(0, 0, *fitted_scores(np.ones((8, 3)), cost, np.full((8, 3), growth), traits))
    assert rule.pays(traits)[:, 0].tolist() == [calls] * 8


@dataclass
class Certain:
    """A world with one future."""

    flows: PoolFlows
    index: float
    severity = 0

    def bumped(self, bump):
        return self

    def draw(self, sample, chunk, stop_below):
        flows = PoolFlows._make(np.tile(column, (sample.size(chunk), 1)) for column in self.flows)
        return Draws(flows, np.full(flows.losses.shape, self.index), None)


def certain_paths(calls, loss, index="SOFR", rate=0.0, prepaid=()):
    """One note of $10,000 bears the first loss, for 6% a year: about $50 a month. The loss is on payment 30."""
    classes = [layer("A-H", 0, 990_000), layer("B", 10_000, 0, 6)]
    locked = {"credit_enhancement": {"minimum_pct": 99}}
    deal = small_deal(classes=classes, calls=calls, index={"name": index}, tests=locked)
    simulation = simulation_of(
        at_closing(deal),
        shipped_scenario("golding-lucas-base"),
        "maturity",
        Pricing(),
        "physical",
        "published",
    )
    lost = [0] * 29 + [loss]
    flows = pool_flows(120, credit_event_balance=lost, losses=lost, prepaid_principal=prepaid)
    simulation = simulation._replace(world=Certain(flows, rate))
    with workers(1) as run:
        simulation = simulation._replace(call_rule=fit_call_rule(simulation, run))
        return run_paths(simulation, holdings_of(simulation), sample_of(4, 1), run)


SMALL_FROM_20 = [0] * 19 + [900_000]


@pytest.mark.parametrize(
    ("calls", "loss", "terms", "payment"),
    [
        # Payments 13 to 30 cost 18 x $50.7 = $913.
        ({"from_payment": 12}, 880, {}, 12),
        ({"from_payment": 12}, 950, {}, 30),
        # The index is no cost, since the issuer earns it on the proceeds; nor is there one in reinsurance.
        ({"from_payment": 12}, 1000, {"rate": 0.05}, 30),
        ({"from_payment": 12}, 1000, {"rate": 0.05, "index": "none"}, 30),
        ({"from_payment": 12}, 880, {"rate": 0.05, "index": "none"}, 12),
        # Open from the first payment, with 29 x $50.7 = $1,470 to pay.
        ({"from_payment": 1}, 1400, {}, 1),
        ({"from_payment": 1}, 1550, {}, 30),
        # Only the clean-up call, from payment 20, with $507 to pay.
        ({"clean_up_pct": 10}, 480, {"prepaid": SMALL_FROM_20}, 20),
        ({"clean_up_pct": 10}, 540, {"prepaid": SMALL_FROM_20}, 30),
        ({"from_payment": 60}, 950, {}, 60),
    ],
)
def test_the_issuer_waits_for_a_loss_only_if_it_exceeds_the_margin(calls, loss, terms, payment):
    paths = certain_paths(calls, loss, **terms)
    assert paths.endings.tolist() == [(payment - 1, True)] * 4
    assert paths.figures["writedown"][0, 0] == pytest.approx(loss / 10_000 if payment >= 30 else 0)


@pytest.mark.parametrize(
    ("calls", "loss", "last"),
    [({}, 100, 120), ({"clean_up_pct": 10}, 100, 120), ({"from_payment": 60}, 10_000, 30)],
)
def test_neither_maturity_nor_a_total_loss_is_a_call(calls, loss, last):
    paths = certain_paths(calls, loss)
    assert paths.endings.tolist() == [(last - 1, False)] * 4
    assert not paths.figures["called"].any()


def passes_of(deal, to, threads=2, paths=200):
    """The premium is large, so that the issuer often has cause to wait."""
    pricing = Pricing(paths=paths, seed=3, house_premium_pct=4)
    with workers(threads) as run:
        passes = Passes(at_closing(deal), shipped_scenario("transition"), to, pricing, run)
        passes.paths(MARKET), passes.paths(RISK)
    return passes


@pytest.fixture(scope="module")
def deal():
    """A real stack, cut to twelve years to be quick."""
    return library_deal("STACR-2022-HQA1").replace(maturity_payment=144)


@pytest.fixture(scope="module")
def optimal(deal):
    return passes_of(deal, "optimal")


def held_value(passes):
    """The value of all the notes on each risk-neutral path, per 100."""
    paths, start = passes.paths(MARKET), passes.start
    sizes = {each.name: each.note_balance for each in start.deal.classes if each.sold}
    weights = np.array([sizes.get(name, 0) for name in paths.names])
    return 100 * paths.figures["value"] @ weights / weights.sum()


@pytest.mark.parametrize("forced", ["call", "clean-up", "maturity"])
def test_investors_get_less_than_on_any_forced_basis(deal, optimal, forced):
    gain = mean_of(held_value(passes_of(deal, forced)) - held_value(optimal), optimal.sample.group)
    assert gain.value > 2 * gain.error


def test_a_paths_future_cannot_change_an_earlier_decision(optimal):
    simulation, known = optimal.simulation(MARKET), 70
    chunk, draws = draw_chunk(simulation, optimal.sample, 0)
    months = known + simulation.start.first_months - 1

    def with_other_future(values, cut):
        return np.hstack([values[:, :cut], values[::-1, cut:]])

    flows = chunk.drawn._replace(
        losses=with_other_future(chunk.drawn.losses, months),
        distressed_balance=with_other_future(chunk.drawn.distressed_balance, months),
        prepaid_principal=chunk.drawn.prepaid_principal * (np.arange(chunk.drawn.losses.shape[1]) < months),
    )
    other = chunk._replace(
        drawn=flows,
        deal_index=with_other_future(chunk.deal_index, known),
        growth=with_other_future(chunk.growth, known),
    )
    other_draws = draws._replace(
        house_prices=with_other_future(draws.house_prices, months),
        unemployment=with_other_future(draws.unemployment, months),
    )
    before, after = last_rows(simulation, chunk, draws), last_rows(simulation, other, other_draws)
    assert 0 < (before < known).sum() < len(before)
    assert before.clip(max=known).tolist() == after.clip(max=known).tolist()
    assert (before != after).any()
    traits = [
        call_states(simulation, *each).traits[:, :known] for each in ((chunk, draws), (other, other_draws))
    ]
    np.testing.assert_array_equal(*traits)


@pytest.mark.parametrize("recovered", [0, 10**9])
def test_setting_decided_paths_aside_changes_no_ending(optimal, recovered):
    simulation = optimal.simulation(MARKET)
    fallen = simulation._replace(world=simulation.world.bumped(Bump(house_prices=-0.25)))
    chunk, draws = draw_chunk(fallen, optimal.sample, 0)
    recoveries = np.zeros_like(chunk.drawn.recoveries)
    recoveries[::2, 80:90] = recovered
    chunk = chunk._replace(drawn=chunk.drawn._replace(recoveries=recoveries))
    rule, states = simulation.call_rule, call_states(simulation, chunk, draws)
    calls = rule.is_open(states.pool) & rule.pays(states.traits)
    ends = np.where(states.notes > 0, calls, states.pool <= rule.clean_up_balance)
    ends[:, -1] = True
    assert len(set(ends.argmax(axis=1))) > 5
    assert last_rows(simulation, chunk, draws).tolist() == ends.argmax(axis=1).tolist()


def test_no_run_can_draw_the_training_paths():
    with pytest.raises(ValueError, match="seed"):
        Pricing(seed=TRAINING.seed)


def test_one_rule_serves_both_measures_and_heeds_a_bump(optimal):
    assert optimal.simulation(RISK).call_rule is optimal.simulation(MARKET).call_rule
    plain = optimal.simulation(RISK)
    fallen = plain._replace(world=plain.world.bumped(Bump(house_prices=-0.4)))
    first = [(last_rows(each, *draw_chunk(each, optimal.sample, 0)) == 59).mean() for each in (plain, fallen)]
    assert first[0] > first[1]


def test_threads_change_nothing(deal, optimal):
    alone = passes_of(deal, "optimal", threads=1)
    assert alone.paths(RISK).figures.tobytes() == optimal.paths(RISK).figures.tobytes()


def test_a_path_replays_to_its_call(optimal):
    simulation, paths = optimal.simulation(MARKET), optimal.paths(MARKET)
    _, chosen = np.unique(paths.endings, return_index=True)
    chosen = chosen[np.linspace(0, len(chosen) - 1, 6).astype(int)]
    outcomes = replay_plans([plan_of(simulation, optimal.sample, path) for path in chosen])
    assert len({len(outcome.ledger.amounts) for outcome in outcomes}) > 2
    for path, outcome in zip(chosen, outcomes, strict=True):
        ledger = outcome.ledger
        is_called = outcome.ending.endswith("call") and ledger.redemption[-1, :, NOTE].any()
        assert is_called == paths.endings["called"][path]
        assert (
            round(paths.pool_loss[path] * outcome.plan.contract.cutoff_balance)
            == ledger.amounts[-1]["cumulative_net_loss"]
        )
        book = book_of(outcome.plan, ledger)
        discount = 1 / np.cumprod(
            1 + draw_chunk(simulation, optimal.sample, path // 100)[0].growth[path % 100]
        )
        for holding, name in enumerate(paths.names):
            flows = book.flows(simulation.start.deal.offered[name])
            value = (flows.interest + flows.principal) @ discount[: len(flows.interest)]
            assert flows.opening[0] * paths.figures["value"][path, holding] == pytest.approx(value, abs=0.005)


def test_a_call_before_the_time_call_opens_is_the_clean_up(deal):
    early = deal.replace(calls={"from_payment": 140, "clean_up_pct": 90})
    passes = passes_of(early, "optimal", paths=4)
    (outcome,) = replay_plans(
        [plan_of(passes.simulation(RISK), passes.sample, int(passes.paths(RISK).endings["row"].argmin()))]
    )
    assert outcome.ending == "clean_up_call"
    assert outcome.ledger.amounts[-1]["pool_closing"] <= 0.9 * outcome.plan.contract.cutoff_balance


def test_the_yearly_chances_count_the_paths(optimal):
    paths, dates = optimal.paths(RISK), optimal.simulation(RISK).schedule.payment_date
    chances = call_chances(paths, dates)
    years = [dates[row].item().year for row, called in paths.endings.tolist() if called]
    assert chances.call_pct.tolist() == [years.count(year) / 2 for year in chances.year]
    assert min(years) == dates[59].item().year
    assert (chances.cumulative_pct + chances.outstanding_pct <= 100).all()
    assert (chances.outstanding_pct[0], chances.outstanding_pct[-1]) == (100, 0)


def test_a_class_that_pays_its_fair_spread_is_worth_par(optimal):
    """With the calls where they were: the margin over the fair spread, times the annuity, is the price over par."""
    paths, deal = optimal.paths(MARKET), optimal.start.deal
    assert paths.figures["cut_value"].any()
    for each in deal.classes:
        if each.sold:
            holding = paths.names.index(each.name)
            fair = dict(market_figures(paths, holding, None, 0))["fair_spread_bp"].value / 1e4
            assert price_of(paths, holding, charge=each.margin_pct / 100 - fair).value == pytest.approx(
                100, abs=1e-3
            )


def test_a_liquidity_spread_discounts_a_price_far_from_par():
    """A riskless note pays 6% for five years, where 16% is wanted. Par less 10 points a year would be 49."""
    paths = certain_paths({"from_payment": 60}, 0)
    spread = discount_spread(paths, 0, 0.16)
    factors = 1 / np.cumprod(1 + 0.16 * paths.accrual[:60])
    by_hand = 100 * (0.06 * paths.accrual[:60] @ factors + factors[-1])
    assert price_of(paths, 0, spread).value == pytest.approx(by_hand, abs=0.01)


def test_a_class_is_above_par_only_if_its_margin_is_above_its_fair_spread():
    paths = certain_paths({"from_payment": 60}, 950)
    room = 0.06 - dict(market_figures(paths, 0, None, 0))["fair_spread_bp"].value / 1e4
    prices = [price_of(paths, 0, discount_spread(paths, 0, room + more)).value for more in (-0.01, 0, 0.01)]
    assert prices[0] > prices[1] == pytest.approx(100, abs=1e-3)
    assert prices[2] < 100
