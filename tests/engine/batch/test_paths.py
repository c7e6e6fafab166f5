"""The batch driver against the SimPy replay and plain arithmetic on its ledgers."""

from dataclasses import dataclass

import numpy as np
import pytest
from scipy.optimize import brentq

from surveil.analysis.pricing.book import book_of
from surveil.analysis.pricing.spreads import market_figures, option_adjusted_spread, price_of
from surveil.analysis.pricing.valuation import average_life
from surveil.collateral.pipeline import Pipeline
from surveil.core.sampling import sample_of
from surveil.core.workers import workers
from surveil.engine.batch.paths import holdings_of
from surveil.engine.batch.results import run_paths
from surveil.engine.projection.simulation import simulation_of
from surveil.engine.replay.calendar import replay_plans
from surveil.start import at_closing
from surveil.terms.scenario.pricing import Pricing
from surveil.waterfall.ledger import BREACHED
from tests.builders import layer, small_deal
from tests.shipped import library_deal, shipped_scenario


def simulate(
    start, scenario, paths, measure="risk-neutral", prices=None, wrap=lambda simulation: simulation.world
):
    simulation = simulation_of(
        start, shipped_scenario(scenario), "clean-up", Pricing(loans=300), measure, "published"
    )
    simulation, sample = simulation._replace(world=wrap(simulation)), sample_of(paths, 7)
    with workers(1) as run:
        return simulation, sample, run_paths(simulation, holdings_of(simulation, prices), sample, run)


@pytest.mark.parametrize(
    ("name", "scenario", "delinquent"),
    [
        ("STACR-2026-DNA1", "household", 0),
        ("STACR-2019-DNA1", "household", 200_000_000_00),
        ("STACR-2014-DN2", "household", 0),
        ("STACR-2026-DNA2", "golding-lucas-doubled", 200_000_000_00),
    ],
)
def test_every_path_replays_in_simpy_to_the_batch_figures(name, scenario, delinquent):
    start = at_closing(library_deal(name))._replace(
        pipeline=Pipeline(np.array([delinquent // 2]), delinquent // 2)
    )
    simulation, sample, paths = simulate(start, scenario, 12, "physical", prices={"M-1": 98})
    outcomes = replay_plans([simulation.plan(sample, path) for path in range(12)])
    breached = np.zeros_like(paths.failures[0])
    for path, outcome in enumerate(outcomes):
        book = book_of(outcome.plan, outcome.ledger)
        breached[: len(book.payment)] += (outcome.ledger.test_status == BREACHED) / 12
        lost = outcome.ledger.amounts[-1]["cumulative_net_loss"]
        assert round(paths.pool_loss[path] * simulation.contract.cutoff_balance) == lost
        for holding, held in enumerate(paths.names):
            flows, figures = book.flows(start.deal.offered[held]), paths.figures[path, holding]
            face = flows.opening[0]
            assert face * figures["writedown"] == pytest.approx(
                flows.writedown.sum() - flows.writeup.sum(), abs=1e-4
            )
            assert figures["average_life"] == pytest.approx(
                average_life(flows, start.deal.closing_date), rel=1e-12
            )
            first = (flows.payment_date[0].item().day - start.deal.closing_date.day) / 30 + (
                flows.payment_date[0].item().month - start.deal.closing_date.month
            )
            years, cost = (first + np.arange(len(flows.payment))) / 12, face * (0.98 if held == "M-1" else 1)
            cash = flows.interest + flows.principal
            oracle = brentq(lambda rate, c=cash, t=years, p=cost: c @ (1 + rate) ** -t - p, -0.9999, 2)
            assert figures["realised_yield"] == pytest.approx(oracle, abs=1e-8)
    np.testing.assert_allclose(paths.failures[0], breached, atol=1e-12)


@dataclass
class PayingTheDiscountRate:
    """A world whose index is the simple rate that the short rate earns over each accrual period."""

    simulation: object
    severity = 0

    def draw(self, sample, chunk, stop_below):
        draws, days = (
            self.simulation.world.draw(sample, chunk, stop_below),
            self.simulation.schedule.accrual_days,
        )
        short = np.abs(draws.short_rate)  # Clear of the coupon's floor.
        return draws._replace(short_rate=short, market_index=np.expm1(short * days / 365) * 360 / days)


@pytest.fixture(scope="module")
def on_the_discount_rate():
    classes = [
        layer("A-H", 0, 1e8),
        layer("SAFE", 1e9, 0, 0),
        layer("B-1H", 0, 8.8e9),
        layer("RISKY", 1e8, 0, 3),
    ]
    pool = library_deal().pool.replace(loan_count=30_000)
    deal = small_deal(classes=classes, pool=pool, rounding={"percent_places": 8})
    return simulate(at_closing(deal), "household", 200, wrap=PayingTheDiscountRate)[2], deal


def test_a_riskless_floater_on_the_discount_rate_prices_at_par(on_the_discount_rate):
    paths, _ = on_the_discount_rate
    np.testing.assert_allclose(paths.figures["value"][:, 0], 1, atol=1e-8)
    assert dict(market_figures(paths, 0, None, 0))["fair_spread_bp"].value == pytest.approx(0, abs=1e-4)


def test_a_risky_class_at_its_fair_spread_prices_at_par(on_the_discount_rate):
    paths, deal = on_the_discount_rate
    fair = dict(market_figures(paths, 1, None, 0))["fair_spread_bp"].value
    assert fair > 50
    classes = [*deal.classes[:3], deal.classes[3].replace(margin_pct=fair / 100)]
    repriced = simulate(
        at_closing(deal.replace(classes=classes)), "household", 200, wrap=PayingTheDiscountRate
    )[2]
    assert price_of(repriced, 1).value == pytest.approx(100, abs=1e-5)


def test_the_option_adjusted_spread_gives_the_price_back(on_the_discount_rate):
    paths, _ = on_the_discount_rate
    spread = option_adjusted_spread(paths, 1, 90).value
    assert price_of(paths, 1, spread / 1e4).value == pytest.approx(90)
    assert option_adjusted_spread(paths, 0, 100).value == pytest.approx(0, abs=1e-3)
