"""Every deal of a book meets the same economies, month by calendar month, and the tail's errors are honest."""

from datetime import date
from math import nan

import numpy as np
import pandas as pd
import pytest

from surveil.analysis.portfolio.book import Portfolio
from surveil.analysis.portfolio.holdings import Holding
from surveil.analysis.portfolio.tail import BookLosses, deal_losses, origin_of
from surveil.analysis.portfolio.tail_figures import TailFigures
from surveil.analysis.pricing.passes import Footing, Passes
from surveil.analysis.surveillance.reach import reach
from surveil.core.sampling import sample_of
from surveil.core.workers import workers
from surveil.engine.projection.simulation import simulation_of
from surveil.models.transition.roll import mean_risk
from surveil.models.transition.shocks import shocks_of
from surveil.terms.deal.reported import Reports
from surveil.terms.scenario.pricing import Pricing
from surveil.terms.scenario.scenario import Scenario
from surveil.terms.us_states import STATES
from tests.shipped import library_deal, shipped_scenario

DAY = date(2026, 3, 10)
FIRST_MONTHS = {
    "STACR-2019-DNA1": "2026-02",  # Was on LIBOR, and runs to 2049.
    "CAS-2016-C06": "2026-02",  # Ends in 2029, within the five years on which paths are stratified.
    "CAS-2023-R08": "2026-02",
    "STACR-2026-DNA1": "2026-01",  # Has closed, and its first payment carries two months.
    "CIRT-2022-1": "2026-03",  # Has no index, and pays on the first of the month.
    "STACR-2026-HQA1": "2026-04",  # Closes in May.
}
SAMPLE = sample_of(2000, 7)
MOVING = Scenario(
    name="moving",
    index_pct="1:4, 100:2, 200:6",
    economy={"house_prices_pct": "6:-8, 30:-15", "unemployment_change_pct": "18:4"},
    transition={
        "state_prices_pct": {"FL": "12:-25", "TX": -10},
        "defaults_multiple": "1:1, 20:3",
        "forbearance": {"share_pct": 1, "first_month": 9, "over_months": 1},
    },
)
DATED = Scenario(
    name="dated",
    index_pct={"dated": {"2026-06": 5, "2031-01": 2}},
    economy={"house_prices_pct": {"dated": {"2027-06": -12}}},
    transition={"state_prices_pct": {"FL": {"dated": {"2027-01": -20}}}},
)


@pytest.fixture(scope="module")
def starts():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SURVEIL_TODAY", str(DAY))
        return {
            name: reach(library_deal(name), Reports(), {}, {}, "today", True).start for name in FIRST_MONTHS
        }


def met_by(start, scenario, origin):
    """Return all that moves a deal's loans and coupons on 100 paths, with a row for each calendar month."""
    world = simulation_of(start, scenario, "maturity", Pricing(), "physical", "calibrated", origin).world
    paths, _ = world._economies(SAMPLE, 3)
    drivers, shocks = world._drivers(paths), shocks_of(world.settings, start.months_left)
    states = drivers.regional[shocks.region[[STATES.index("FL"), STATES.index("TX")]]]
    # The first coupon's index is the deal's own fixing.
    index = world.draw(SAMPLE, 3).market_index
    index[:, 0] = nan
    met = {
        "house prices": np.diff(drivers.prices, prepend=0),
        "yearly growth": drivers.growth,
        "unemployment": drivers.unemployment,
        "its rise": drivers.rise,
        "mortgage rate": drivers.market_pct,
        "index": index,
        "states": np.diff(states, prepend=0),
        "multiple": drivers.defaults[None],
        "forbearance": drivers.forbearance[None] * mean_risk(world.groups),
        "relief": drivers.liquidation[None],
    }
    months = start.month + np.arange(start.months_left)
    return {name: pd.DataFrame(values.T, months) for name, values in met.items()}


def largest_gaps(starts, scenario, origin):
    met = pd.DataFrame([met_by(start, scenario, origin) for start in starts.values()])
    by_month = {name: pd.concat(list(met[name])).groupby(level=0) for name in met}
    return pd.Series({name: (rows.max() - rows.min()).max(axis=None) for name, rows in by_month.items()})


def test_the_deals_start_in_four_months_and_the_economy_in_that_of_the_notes_that_pay(starts):
    assert {name: str(np.datetime64(start.month, "M")) for name, start in starts.items()} == FIRST_MONTHS
    assert origin_of(starts.values()).month == starts["CAS-2023-R08"].month


@pytest.mark.parametrize(
    "scenario", [shipped_scenario("transition"), MOVING, DATED], ids=lambda each: each.name
)
def test_all_deals_meet_the_same_economies_in_each_calendar_month(starts, scenario):
    gaps = largest_gaps(starts, scenario, origin_of(starts.values()))
    assert (gaps < 1e-11).all(), gaps


def test_one_seed_alone_would_not_give_them_the_same(starts):
    gaps = largest_gaps(starts, MOVING, None)
    assert (gaps > 1e-3).all(), gaps


def test_a_deal_of_the_first_month_meets_the_economies_that_price_gives_it(starts):
    start, scenario = starts["CAS-2016-C06"], shipped_scenario("transition")
    shared, alone = met_by(start, scenario, origin_of(starts.values())), met_by(start, scenario, None)
    assert all(shared[name].equals(alone[name]) for name in alone)


@pytest.mark.slow
def test_standard_errors_are_the_spread_over_forty_seeds(starts):
    """Forty seeds give a spread to within 11%, so an honest error is 0.7 to 1.4 times it, as was set beforehand."""
    lines = [("STACR-2026-DNA1", "M-1", 10e6), ("STACR-2026-HQA1", "M-1", 5e6), ("CAS-2023-R08", "1B-1", 3e6)]
    held = [Holding(*line, nan, number, "") for number, line in enumerate(lines, 1)]
    book = Portfolio(DAY, held, {each.deal: starts[each.deal] for each in held}, [], [])
    scenario, origin, rows = shipped_scenario("transition"), origin_of(book.starts.values()), []
    with workers() as run:
        passes = {
            name: Passes(start, scenario, "optimal", Pricing(), run, origin=origin)
            for name, start in book.starts.items()
        }
        for seed in range(1, 41):
            losses = BookLosses(book, sample_of(2000, seed))
            for name, own in passes.items():
                simulation = own.simulation(Footing("physical", "fitted"))
                losses.add(name, deal_losses(simulation, book.lines_of(name), losses.sample, run, None))
            tail = TailFigures(losses, 0.99)
            rows += [
                {"row": "book", **tail.of(held)},
                *({"row": each.deal, **tail.of([each])} for each in held),
            ]
    by_row = (
        pd.DataFrame(rows)
        .rename(columns={"loss_probability_se_pct": "loss_probability_pct_se"})
        .groupby("row")
    )
    names = [name.removesuffix("_se") for name in by_row.obj if name.endswith("_se")]
    claimed = by_row[[f"{name}_se" for name in names]].agg(lambda errors: np.sqrt((errors**2).mean()))
    spread = by_row[names].std()
    # A value at risk that is nothing on every seed has no spread to compare with.
    ratios = (claimed.set_axis(names, axis=1) / spread.where(spread > 0.01)).stack().dropna()
    assert len(ratios) >= 20 and ratios.between(0.7, 1.4).all(), ratios
