import numpy as np
import pytest

from surveil.analysis.pricing.spreads import market_figures
from surveil.collateral.pool import to_flows
from surveil.core.sampling import sample_of
from surveil.core.workers import workers
from surveil.engine.batch.paths import holdings_of
from surveil.engine.batch.results import run_paths
from surveil.engine.projection.simulation import simulation_of
from surveil.models.interface import Bump
from surveil.start import at_closing
from surveil.terms.scenario.pricing import Pricing
from tests.shipped import DNA1, library_deal, shipped_scenario

SAMPLE = sample_of(20, 1)


def simulation(deal=None, measure="risk-neutral", premium=2, **changes):
    scenario, pricing = shipped_scenario("transition").replace(**changes), Pricing(house_premium_pct=premium)
    start = at_closing(deal or library_deal())
    return simulation_of(start, scenario, "maturity", pricing, measure, "calibrated")


def lost(world):
    return world.draw(SAMPLE, 0).flows.losses.sum()


@pytest.mark.parametrize("name", ["STACR-2014-DN2", "STACR-2021-DNA1", DNA1])
def test_a_riskless_floater_with_no_margin_is_worth_par(name):
    deal = library_deal(name)
    classes = [layer.replace(margin_pct=0) if layer.margin_pct else layer for layer in deal.classes]
    riskless = simulation(deal.replace(classes=classes), transition={"defaults_multiple": 0})
    with workers(1) as run:
        paths = run_paths(riskless, holdings_of(riskless), SAMPLE, run)
    for holding in range(len(paths.names)):
        figures = dict(market_figures(paths, holding, None, 0))
        assert figures["price"].value == pytest.approx(100, abs=0.01)
        assert figures["index_basis_bp"].value == pytest.approx(0, abs=0.01)


def test_the_index_starts_at_the_deals_and_then_follows_the_treasury_curve():
    still = simulation(transition={"uncertainty": {"rate_sd_pct": 0}})
    index = still.world.draw(SAMPLE, 0).market_index[0]
    assert index[0] == pytest.approx(library_deal().index.initial_pct / 100)
    # January 2026's 5-year and 10-year yields were 3.78% and 4.21%, so the later five years earn about 4.7%.
    assert index[1:61].mean() == pytest.approx(0.0378 * 360 / 365, abs=5e-4)
    assert index[70:] == pytest.approx(0.047, abs=1e-3)


def test_a_dated_curve_sets_the_index_and_lower_rates_bring_prepayments():
    def drawn(later_pct):
        curve = {"dated": {"2026-01": 3.7, "2028-01": later_pct}}
        world = simulation(index_pct=curve, transition={"uncertainty": {"rate_sd_pct": 0}}).world
        return world.draw(SAMPLE, 0)

    low, high = drawn(1), drawn(6)
    assert low.market_index[:, :24] == pytest.approx(0.037)
    assert low.market_index[:, 26:] == pytest.approx(0.01)
    assert low.flows.prepaid_principal[:, :36].sum() > 1.5 * high.flows.prepaid_principal[:, :36].sum()


def test_the_measures_differ_only_by_the_premium():
    physical = lost(simulation(measure="physical").world)
    assert lost(simulation(premium=0).world) == physical < lost(simulation().world)


def test_each_bump_moves_what_it_names():
    world = simulation().world
    plain = world.draw(SAMPLE, 0)
    lower = world.bumped(Bump(house_prices=np.log(0.9))).draw(SAMPLE, 0)
    assert lower.house_prices == pytest.approx(0.9 * plain.house_prices)
    assert lower.flows.losses.sum() > lost(world) < lost(world.bumped(Bump(defaults=2)))
    higher, faster = (world.bumped(bump).draw(SAMPLE, 0) for bump in (Bump(rates=0.01), Bump(prepayment=1.2)))
    assert higher.market_index == pytest.approx(plain.market_index + 0.01)
    slow, usual, fast = (x.flows.prepaid_principal[:, :24].sum() for x in (higher, plain, faster))
    assert slow < usual < fast


def test_a_path_is_its_row_of_the_draws_to_the_cent():
    world = simulation().world.bumped(Bump(house_prices=-0.2))
    draws, (collections, index) = world.draw(SAMPLE, 0), world.path(SAMPLE, 13)
    for rows, one in zip(draws.flows, to_flows(collections, 1), strict=True):
        assert np.array_equal(rows[13], one)
    assert np.array_equal(draws.market_index[13], index)
