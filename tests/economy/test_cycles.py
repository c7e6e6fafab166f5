"""The ranges for house prices are those of FHFA's indexes. The defaults were chosen with them in view."""

import numpy as np
import pytest
from pydantic import ValidationError

from surveil.core.sampling import sample_of
from surveil.economy.cycles import cycles_around
from surveil.economy.history import history_of
from surveil.economy.path import scenario_path
from surveil.economy.treasury import treasury_curve
from surveil.terms.scenario.economy import Economy
from surveil.terms.scenario.uncertainty import Uncertainty
from tests.economy.test_treasury import month
from tools.economy_history import deviations, fall_chances, rise_in_a_crash, simulated

SAMPLE = sample_of(2000, 1)
CALM = Uncertainty(house_growth_sd_pct=0, unemployment_sd_pct=0, rate_sd_pct=0)


def cycles(uncertainty=None, months=120, forward=0.04, **stated):
    economy = Economy(**stated)
    path = scenario_path(economy, history_of({}), month("2020-07"), 0, months)
    return cycles_around(path, economy, np.full(months, forward), uncertainty or Uncertainty())


def test_house_prices_have_historys_dispersion_and_tail_and_unemployment_rises_in_a_crash():
    paths, _ = simulated(paths=10_000)
    prices = np.log(paths.house_prices)
    for found, (low, high) in zip(
        deviations(prices, False), [(4.5, 6), (12, 15), (18, 20), (22, 26)], strict=True
    ):
        assert low < found < high
    _, fifth, _, _, deep = fall_chances(prices, False)
    assert fifth == pytest.approx(2.7, abs=0.5)  # As since 1975. Since 1991 it is 4.1.
    assert deep < 0.1
    assert 4.5 < rise_in_a_crash(prices, paths.unemployment, False) < 6.5
    assert np.median(paths.house_prices[:, [60, 120]], axis=0) == pytest.approx(
        [1.03**5, 1.03**10], rel=0.005
    )


def test_house_prices_are_the_same_from_a_boom_and_a_bust_and_unemployment_forgets_its_start():
    boom, bust = (simulated(month(start), 200, 240)[0] for start in ("2022-04", "2009-10"))
    assert np.array_equal(boom.house_prices, bust.house_prices)
    assert bust.unemployment[0, 0] > 0.09 > 0.04 > boom.unemployment[0, 0]
    assert boom.unemployment[:, -1] == pytest.approx(bust.unemployment[:, -1], rel=0.01)


@pytest.mark.parametrize("start", ["2013-07", "2020-08", "2023-07", "2026-02"])
def test_mean_discount_factors_price_the_treasuries_at_par_with_no_negative_rate(start):
    curve, _ = treasury_curve({}, month(start) - 1)
    _, rates = simulated(month(start), 4000)
    discounts = np.exp(-rates.cumsum(axis=1) / 12)
    for years, coupon in zip((1, 5, 10), curve[1:], strict=True):
        values = coupon / 2 * discounts[:, 5 : 12 * years : 6].sum(axis=1) + discounts[:, 12 * years - 1]
        groups = values.reshape(-1, 100).mean(axis=1)
        assert abs(values.mean() - 1) < 4 * groups.std() / np.sqrt(len(groups)) + 1e-5
    assert rates.min() >= 0


@pytest.mark.parametrize("forward", [-0.005, 0, 0.04])
def test_with_no_uncertainty_every_path_is_the_scenarios(forward):
    stated = {"house_prices_pct": "24:-20", "unemployment_pct": 9, "mortgage_rate_pct": 5}
    paths, rates = cycles(CALM, forward=forward, **stated).draw(SAMPLE, 0)
    assert paths.house_prices[:, 24] == pytest.approx(0.8)
    assert paths.unemployment[:, 1:] == pytest.approx(0.09)
    assert paths.mortgage_rate[:, 1:] == pytest.approx(0.05)
    assert rates == pytest.approx(forward, abs=1e-9)


def test_the_mortgage_rate_keeps_its_gap_to_the_ten_year_yield_of_the_curve():
    paths, _ = cycles(CALM, forward=0.06).draw(SAMPLE, 0)
    assert paths.ten_year[:, 1:] == pytest.approx(2 * np.expm1(0.03))
    assert np.ptp(paths.mortgage_rate - paths.ten_year) < 1e-12


def test_the_premium_slows_house_prices_raises_unemployment_and_leaves_rates():
    (physical, rates), (priced, same) = (cycles()._replace(premium=x).draw(SAMPLE, 3) for x in (0, 0.02))
    assert priced.house_prices[:, 60] / physical.house_prices[:, 60] == pytest.approx(np.exp(-0.1))
    assert (priced.unemployment[:, 1:] > physical.unemployment[:, 1:]).all()
    assert np.array_equal(rates, same)
    assert np.array_equal(priced.mortgage_rate, physical.mortgage_rate)


def test_deals_of_any_length_meet_the_same_economies():
    (short, rates), (long, long_rates) = (cycles(months=months).draw(SAMPLE, 1) for months in (7, 360))
    assert short.house_prices == pytest.approx(long.house_prices[:, :8])
    assert rates == pytest.approx(long_rates[:, :7])


@pytest.mark.parametrize("bound", ["minimum", "maximum"])
@pytest.mark.parametrize("name", Uncertainty.model_fields)
def test_a_setting_works_at_its_bounds_and_is_refused_by_name_beyond(name, bound):
    rules = {
        key: getattr(x, key)
        for x in Uncertainty.model_fields[name].metadata
        for key in ("ge", "le")
        if hasattr(x, key)
    }
    value, beyond = (rules["ge"], -0.01) if bound == "minimum" else (rules["le"], 0.01)
    paths, rates = cycles(Uncertainty(**{name: value}), months=480).draw(SAMPLE, 0)
    assert all(np.isfinite(series).all() for series in (*paths[2:6], rates))
    with pytest.raises(ValidationError, match=name):
        Uncertainty(**{name: value + beyond})
