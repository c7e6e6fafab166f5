from datetime import date, timedelta

import numpy as np
import pytest

from surveil.analysis.pricing.market.calibration import calibrate
from surveil.analysis.pricing.market.quotes import GRID, IssueMargin, Place, Setting, shipped_quotes
from surveil.core.errors import InputError
from tools.walk_forward import walk_forward

SENIOR, JUNIOR = Place(3, 4), Place(0.5, 1)


def setting(month):
    return Setting(date(2020, 1, 1) + timedelta(30 * month), False, 2.5, 4)


def market(point, liquidity, weight=1):
    """Two years of deals whose margins are the model's at one point, plus liquidity(month, place)."""
    generator, quotes = np.random.default_rng(1), []
    for month in range(24):
        for place in (SENIOR, JUNIOR):
            model = tuple(generator.uniform(0, 300, len(GRID)))
            margin = weight * model[point] + liquidity(month, place)
            quotes.append(IssueMargin(f"D{month}", str(place), setting(month), place, margin, model))
    return quotes


@pytest.mark.parametrize("point", [0, 5, len(GRID) - 1])
def test_it_recovers_the_prices_of_risk_and_spreads_that_made_the_margins(point):
    fit = calibrate(market(point, lambda _, place: 80 if place == SENIOR else 300), setting(24))
    assert fit.premia == GRID[point]
    assert fit.model_weight == pytest.approx(1, abs=0.02)
    assert fit.liquidity_bp(setting(24), SENIOR, 0, 0) == pytest.approx(80, rel=0.1)
    assert fit.liquidity_bp(setting(24), JUNIOR, 0, 0) == pytest.approx(300, rel=0.1)


def test_liquidity_takes_back_what_the_market_ignores_of_the_model_but_not_expected_loss():
    fit = calibrate(market(3, lambda *_: 200, weight=0.25), setting(24))
    assert fit.model_weight == pytest.approx(0.25, abs=0.02)
    assert 100 + fit.liquidity_bp(setting(24), JUNIOR, 100, 0) == pytest.approx(25 + 200, rel=0.1)
    assert fit.liquidity_bp(setting(24), JUNIOR, 2000, 1500) == -500


def test_recent_deals_count_most():
    fit = calibrate(market(0, lambda month, _: 200 if month >= 20 else 100), setting(24))
    assert fit.liquidity_bp(setting(24), JUNIOR, 0, 0) == pytest.approx(200, rel=0.15)


def test_a_class_beyond_the_quoted_places_counts_as_the_nearest():
    fit = calibrate(market(0, lambda *_: 100), setting(24))
    assert fit.liquidity_bp(setting(24), Place(20, 30), 0, 0) == pytest.approx(
        fit.liquidity_bp(setting(24), SENIOR, 0, 0)
    )


@pytest.mark.parametrize("deal", ["STACR-2014-HQ2", "STACR-2017-DNA1", "STACR-2022-DNA5"])
def test_no_deal_of_the_same_day_or_later_leaks_in(deal):
    quotes = shipped_quotes()
    own = next(quote for quote in quotes if quote.deal == deal)
    earlier = [quote for quote in quotes if quote.setting.day < own.setting.day]

    def fitted(given):
        fit = calibrate(given, own.setting)
        return (
            fit.point,
            fit.liquidity_bp(own.setting, own.place, 0, 0),
            fit.liquidity_bp(own.setting, Place(0, 0.1), 0, 0),
        )

    spoiled = [
        quote._replace(margin_bp=np.nan, model_bp=(np.nan,) * len(GRID), place=Place(np.nan, np.nan))
        for quote in quotes[len(earlier) :]
    ]
    assert fitted(quotes) == fitted(earlier) == fitted([*spoiled, *earlier])
    last = earlier[-1]
    assert fitted([*earlier[:-1], last._replace(margin_bp=last.margin_bp + 50)]) != fitted(quotes)


def test_the_walk_forward_of_early_deals_ignores_the_later_ones():
    quotes = shipped_quotes()
    short, long = walk_forward(quotes[:19]), walk_forward(quotes[:60])
    assert len(short) == 17
    assert short == {quote: long[quote] for quote in short}


def test_the_first_deal_has_no_market():
    with pytest.raises(InputError, match="no library deal closed before 2013-07"):
        calibrate(shipped_quotes(), shipped_quotes()[0].setting)
