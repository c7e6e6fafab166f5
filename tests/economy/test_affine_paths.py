"""The simulated economy against its closed forms. None of these needs downloaded data."""

import numpy as np
import pytest
from pydantic import ValidationError

from surveil.core.errors import InputError
from surveil.economy.affine.dynamics import dynamics_of, house_price_loading
from surveil.economy.affine.paths import SHOCKS, simulate
from surveil.economy.affine.shipped import economy_at
from surveil.economy.series import Observations
from surveil.terms.scenario.affine import AffineEconomy
from surveil.terms.scenario.pricing import Premia
from tests.economy.bonds import bond_coefficients, bond_prices


def month(name):
    return int(np.datetime64(name, "M").astype(int))


def draws(paths, months):
    return np.random.default_rng(7).standard_normal((paths, months, SHOCKS), np.float32)


def assert_mean(samples, expected, most_error):
    """Within four standard errors, which must be small enough for that to mean something."""
    error = samples.std(axis=0) / np.sqrt(len(samples))
    assert np.all(error < most_error)
    assert np.all(np.abs(samples.mean(axis=0) - expected) < 4 * error)


@pytest.fixture(scope="module")
def economy():
    return economy_at(month("2019-01"), {})[0]


def plain_states(economy, shocks, scales):
    """Equations 1 and 7, with the shocks' means moved by the prices of risk: (paths, months + 1, 7)."""
    factor, means = np.linalg.cholesky(economy.covariance), economy.means.vector()
    states = [np.tile(economy.start.vector() - means, (len(shocks), 1))]
    for shock in shocks.transpose(1, 0, 2):
        prices = (economy.risk_level + states[-1] @ np.transpose(economy.risk_slope)) * scales
        states.append(states[-1] @ np.transpose(economy.companion) + (shock - prices) @ factor.T)
    return np.stack(states, axis=1) + means


@pytest.mark.parametrize(
    ("measure", "premia", "scales"),
    [
        ("physical", Premia(), [0] * 7),
        ("risk-neutral", Premia(), [1] * 7),
        ("risk-neutral", Premia(housing=0), [1, 1, 1, 1, 1, 0, 1]),
        ("risk-neutral", Premia(credit=0, housing=0), [1, 1, 0, 1, 1, 0, 1]),
        ("risk-neutral", Premia(rates=0, credit=0, housing=0), [0] * 7),
        ("risk-neutral", Premia(rates=0.5, credit=0.8, housing=1.3), [0.5, 0.5, 0.8, 1, 1, 1.3, 1]),
    ],
)
def test_the_kernel_follows_the_equations(economy, measure, premia, scales):
    shocks = draws(20, 120)
    paths, states = simulate(economy, shocks, measure, 0, premia), plain_states(economy, shocks, scales)
    rate, slope = states[:, :-1, 0], states[:, :-1, 1]
    ten_year, short = rate + slope, economy.short_rate
    expected = {
        "house_growth": states[:, 1:, 5],
        "income_growth": states[:, 1:, 6],
        "layoff_rate": states[:, 1:, 4].clip(0, 1),
        "one_year": rate,
        "mortgage_rate": economy.start.mortgage_rate_pct / 100
        + economy.mortgage_slope * (ten_year - ten_year[0, 0]),
        "short_rate": short.intercept_pct / 100 + short.one_year * rate + short.slope * slope,
        "market_index": 0.0011 + 0.9086 * rate - 0.2638 * slope,
    }
    for name, values in paths._asdict().items():
        np.testing.assert_allclose(values, expected[name], atol=1e-12, err_msg=name)


@pytest.mark.parametrize("premia", [Premia(), Premia(rates=0.5)])
def test_simulated_bond_prices_match_the_affine_formula(economy, premia):
    paths = simulate(economy, draws(10_000, 180), "risk-neutral", premia=premia)
    due = np.array([3, 12, 60, 120, 180]) - 1
    discounts = np.exp(-paths.short_rate.cumsum(axis=1) / 12)[:, due]
    assert_mean(discounts, bond_prices(economy, 180, premia)[due], 0.003)


def test_housing_earns_the_short_rate(economy):
    paths = simulate(economy, draws(4000, 360), "risk-neutral")
    # The net rental yield, and what one house's own risk adds to its expected price.
    returns = paths.house_growth + 0.045 / 12 + 0.0115**2 / 2 - paths.short_rate / 12
    assert_mean(np.exp(returns.cumsum(axis=1))[:, [11, 119, 359]], 1, 0.002)


def test_corporate_bonds_earn_the_short_rate(economy):
    shocks = draws(10_000, 60)
    returns = (
        plain_states(economy, shocks, 1)[:, 1:, 2] - simulate(economy, shocks, "risk-neutral").short_rate / 12
    )
    assert_mean(np.exp(returns.sum(axis=1)), 1, 0.002)


@pytest.mark.parametrize("year", range(2013, 2027))
def test_shipped_prices_of_risk_meet_the_moment_conditions(year):
    economy, _ = economy_at(month(f"{year}-06"), {})
    assert (economy.sample.last, economy.start.month) == (f"{year - 1}-12", f"{year}-05")
    means, (levels, slopes) = economy.means.vector(), bond_coefficients(economy, 120)
    rate, slope = np.eye(7)[:2]
    np.testing.assert_allclose([levels[12], levels[120]], [-means[0], -10 * means[:2].sum()], atol=1e-6)
    np.testing.assert_allclose(slopes[[12, 120]], [-rate, -10 * (rate + slope)], atol=1e-4)
    neutral, short = dynamics_of(economy, "risk-neutral"), economy.short_rate
    for asset, income in ((2, 0), (5, 0.045 / 12 + 0.0115**2 / 2)):
        expected = means[asset] + neutral.drift[asset] + income + economy.covariance[asset][asset] / 2
        assert expected == pytest.approx(short.at(economy.means) / 12, abs=1e-8)
        loadings = (short.one_year * rate + short.slope * slope) / 12
        np.testing.assert_allclose(neutral.companion[asset], loadings, atol=1e-6)


@pytest.mark.parametrize("measure", ["physical", "risk-neutral"])
def test_the_loading_gives_each_path_its_house_prices(economy, measure):
    shocks, premia = draws(10, 48), Premia(housing=0.5)
    shocks[0] = 0
    logs = simulate(economy, shocks, measure, premia=premia).house_growth.sum(axis=1)
    loading = house_price_loading(economy, measure, premia, 48)
    np.testing.assert_allclose((shocks * loading).sum(axis=(1, 2)), logs - logs[0], atol=1e-12)


def test_the_index_can_switch_from_libor_to_sofr(economy):
    def index(libor_months):
        return simulate(economy, draws(3, 24), "physical", libor_months).market_index

    libor, sofr = index(24), index(0)
    # December 2018: a 1-year yield of 2.66% and a 10-year yield of 2.83%.
    assert libor[0, 0] == pytest.approx(0.0052 + 0.9466 * 0.0266 + 0.0259 * 0.0017)
    np.testing.assert_array_equal(index(10), np.hstack([libor[:, :10], sofr[:, 10:]]))
    np.testing.assert_array_equal(index(-3), sofr)


def test_a_path_depends_only_on_its_own_shocks(economy):
    shocks = draws(9, 30)
    whole, part = (simulate(economy, chosen, "risk-neutral") for chosen in (shocks, shocks[4::2]))
    np.testing.assert_array_equal(np.array(whole)[:, 4::2], part)


def test_wild_parameters_and_shocks_do_not_overflow(economy):
    beyond_limits = Premia.model_construct(rates=100, credit=-100, housing=100)
    paths = simulate(economy, 1e6 * draws(50, 360), "risk-neutral", premia=beyond_limits)
    assert np.isfinite(paths).all()
    assert np.isfinite(np.exp(paths.house_growth.astype(np.float32).cumsum(axis=1))).all()
    assert 0 <= paths.layoff_rate.min() < paths.layoff_rate.max() <= 1


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"shocks": np.zeros((0, 5, 7), np.float32)}, "one or more paths"),
        ({"shocks": np.zeros((2, 5, 6), np.float32)}, "7 a month"),
        ({"shocks": np.full((2, 5, 7), np.nan, np.float32)}, "finite"),
        ({"measure": "real"}, "risk-neutral or physical"),
    ],
)
def test_bad_arguments_are_refused(economy, changes, message):
    with pytest.raises(InputError, match=message):
        simulate(economy, **{"shocks": draws(2, 5), "measure": "physical"} | changes)


def test_a_premium_that_is_not_a_number_is_refused():
    with pytest.raises(ValidationError, match="housing"):
        Premia(housing=np.nan)


def test_an_economy_survives_json(economy):
    assert AffineEconomy.model_validate_json(economy.model_dump_json()) == economy


def test_months_outside_the_shipped_years_are_noted():
    early, notes = economy_at(month("2007-07"), {})
    assert early.start.month == "2007-06"
    assert "hindsight" in " ".join(map(str, notes))
    late, notes = economy_at(month("2040-01"), {})
    assert f"Treasury yields end in {late.start.month}" in " ".join(map(str, notes))
    with pytest.raises(InputError, match="no state before 2001-01"):
        economy_at(month("2001-01"), {})


def test_loaded_series_extend_the_states():
    last = economy_at(month("2040-01"), {})[0].start
    days = np.array([month(last.month) + 1, month(last.month) + 2], "datetime64[M]").astype("datetime64[D]")
    values = {"GS1": [5.0, 9.0], "GS10": [5.5, 9.0], "JTSLDR": [2.0, 9.0]}
    series = {name: Observations(days, np.array(both)) for name, both in values.items()}
    economy, notes = economy_at(month(last.month) + 2, series)
    assert (economy.start.one_year_pct, economy.start.slope_pct, economy.start.layoffs_pct) == (5, 0.5, 2)
    moved = economy.mortgage_slope * (5.5 - last.one_year_pct - last.slope_pct)
    assert economy.start.mortgage_rate_pct == pytest.approx(last.mortgage_rate_pct + moved)
    assert "forecast stands in for credit return, credit spread, house growth" in notes[-1].text
