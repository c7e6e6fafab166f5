from datetime import date, timedelta

import numpy as np
import pytest

from surveil.analysis.pricing.market.liquidity import Habits, fit_liquidity, model_spreads, transition_quotes
from surveil.analysis.pricing.market.quotes import IssueMargin, Place, Setting

SENIOR, JUNIOR = Place(3, 4), Place(0.5, 1)
HABITS = Habits(1, 30, 1.5, 0.7, 1, 0.3, 0.01)


def setting(month, baa=2.5):
    return Setting(date(2020, 1, 1) + timedelta(30 * month), False, baa, 4)


def market(liquidity, premium=0.25, baa=lambda _: 2.5):
    """Two years of deals whose spreads, with 10 bp added, double with each 0.5 of premium."""
    generator, quotes = np.random.default_rng(1), []
    for month in range(24):
        for place in (SENIOR, JUNIOR):
            size = generator.uniform(10, 100)
            margin = size * 2 ** (premium / 0.5) - 10 + liquidity(month, place)
            model = size - 10, 4 * size - 10
            quotes.append(
                IssueMargin(f"D{month}", str(place), setting(month, baa(month)), place, margin, model)
            )
    return quotes


def liquidity_of(quotes, place=JUNIOR, baa=2.5):
    return fit_liquidity(quotes, setting(24, baa), HABITS).liquidity_bp(setting(24, baa), place)


@pytest.mark.parametrize("premium", [0.25, 0.5, 1])
def test_it_recovers_the_premium_and_the_spreads_that_made_the_margins(premium):
    quotes = market(lambda _, place: 80 if place == SENIOR else 300, premium)
    assert fit_liquidity(quotes, setting(24), HABITS).house_premium_pct == premium
    assert [liquidity_of(quotes, place) for place in (SENIOR, JUNIOR)] == pytest.approx([80, 300], rel=0.05)


def test_a_spread_between_the_simulated_premia_is_interpolated_in_logs():
    quote = IssueMargin("D", "M", setting(0), SENIOR, 100, (10, 70))
    assert model_spreads([quote], np.array([0, 0.5, 1]))[0] == pytest.approx([10, 30, 70])


def test_liquidity_gives_back_the_part_of_expected_loss_that_margins_ignore():
    quotes = [x._replace(margin_bp=x.margin_bp - x.model_bp[0] / 2) for x in market(lambda *_: 200)]
    fit = fit_liquidity(quotes, setting(24), HABITS._replace(loss_weight=0.5))
    found = [fit.liquidity_bp(setting(24), JUNIOR, loss_bp) for loss_bp in (0, 100, 1000)]
    assert found == pytest.approx([200, 150, 0], rel=0.02)


def test_recent_deals_count_most():
    assert liquidity_of(market(lambda month, _: 200 if month >= 20 else 100)) == pytest.approx(200, rel=0.1)


def test_liquidity_follows_corporate_spreads_as_it_has():
    def baa(month):
        return 2 + month % 3 / 2

    quotes = market(lambda month, _: 100 * baa(month) - HABITS.floor_bp, baa=baa)
    assert liquidity_of(quotes, baa=4) == pytest.approx(400 - HABITS.floor_bp, rel=0.05)


def test_a_class_above_all_those_sold_counts_as_the_highest_and_none_is_negative():
    quotes = market(lambda _, place: 80 if place == SENIOR else 300)
    assert liquidity_of(quotes, Place(20, 30)) == pytest.approx(liquidity_of(quotes, SENIOR))
    assert 0 <= liquidity_of(market(lambda *_: -200)) < 1


@pytest.mark.parametrize("deal", ["STACR-2014-HQ2", "STACR-2022-DNA5"])
def test_no_deal_of_the_same_day_or_later_leaks_in(deal):
    quotes, habits = transition_quotes()
    own = next(quote for quote in quotes if quote.deal == deal)
    earlier = [quote for quote in quotes if quote.setting.day < own.setting.day]

    def fitted(given):
        fit = fit_liquidity(given, own.setting, habits)
        return fit.house_premium_pct, fit.liquidity_bp(own.setting, own.place)

    spoiled = [x._replace(margin_bp=np.nan, model_bp=(np.nan, np.nan)) for x in quotes[len(earlier) :]]
    assert fitted(quotes) == fitted(earlier) == fitted([*spoiled, *earlier])
    assert fitted([*earlier[:-1], earlier[-1]._replace(margin_bp=2000)]) != fitted(quotes)
    assert fit_liquidity(quotes, quotes[0].setting, habits) is None
