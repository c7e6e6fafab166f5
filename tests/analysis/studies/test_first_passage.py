import numpy as np
import pytest
from scipy import integrate, stats

from surveil import api
from surveil.analysis.studies.hedging.first_passage import PassageModel, one_month_hedge, simulate_path
from surveil.validation import duarte_mcmanus

DRIFT, DEVIATION = (0.05 - 0.15**2 / 2) / 12, 0.15 / 12**0.5


def surviving_share(trigger, moves, deviation):
    """The share of loans alive after each month, by carrying the density of log prices forward on a grid."""
    width = 0.004
    grid = np.log(trigger) + width * (np.arange(1000) + 0.5)
    mass = width * stats.norm.pdf(grid, moves[0], deviation)
    shares = [mass.sum()]
    for move in moves[1:]:
        kernel = width * stats.norm.pdf(width * np.arange(-100, 101), move, deviation)
        mass = np.convolve(mass, kernel, "same")
        shares.append(mass.sum())
    return np.array(shares)


@pytest.mark.parametrize("path", range(3))
def test_defaults_follow_the_first_passage_law_given_the_region(path):
    model = PassageModel(lowest_trigger=0.7, highest_trigger=0.7, pool_loans=200_000, months=240)
    drawn = simulate_path(model, 5, path)
    moves = DRIFT + 0.5 * (np.diff(np.log(drawn.house_prices)) - DRIFT)
    expected = 1 - surviving_share(0.7, moves, DEVIATION * 0.75**0.5)
    # Kolmogorov's bound at the 0.1% level.
    assert np.abs(drawn.loss_index.cumsum() / 0.3 - expected).max() < 1.95 / 200_000**0.5


def test_the_region_has_the_stated_growth_and_volatility():
    model = PassageModel(loans=1, pool_loans=1)
    returns = np.diff([np.log(simulate_path(model, 1, path).house_prices) for path in range(300)])
    assert returns.mean() == pytest.approx(DRIFT, abs=4 * DEVIATION / returns.size**0.5)
    assert returns.std() == pytest.approx(DEVIATION, rel=0.01)


def test_a_portfolio_that_is_the_whole_pool_is_hedged_perfectly():
    hedges = api.hedge_model(paths=3, loans=500, pool_loans=500).set_index("hedge")
    assert hedges.loc["index", "r_squared"] == pytest.approx(1)


@pytest.mark.parametrize("house", [100, 90, 85, 80, 70])
@pytest.mark.parametrize("correlation", [0.5, -0.3])
def test_one_month_ratio_is_the_regression_slope_found_by_integration(house, correlation):
    def mean(function):
        return integrate.fixed_quad(lambda z: function(z) * stats.norm.pdf(z), -12, 12, n=300)[0]

    def index(z):
        return np.exp(DRIFT + DEVIATION * z)

    def loss(z):
        centre = np.log(house / 80) + DRIFT + correlation * DEVIATION * z
        return 0.3 * stats.norm.cdf(-centre / (DEVIATION * (1 - correlation**2) ** 0.5))

    centre = mean(index)
    slope = mean(lambda z: (index(z) - centre) * loss(z)) / mean(lambda z: (index(z) - centre) ** 2)
    exact = one_month_hedge(PassageModel(correlation=correlation), np.array([house / 80]))
    assert exact.ratio[0] == pytest.approx(-slope, rel=1e-7)
    assert 0.3 * exact.default_probability[0] == pytest.approx(mean(loss), rel=1e-7)


@pytest.mark.parametrize("house", [100_000, 90_000, 85_000, 80_000])
def test_one_month_ratio_is_near_the_finite_difference_of_expected_loss(house):
    """A 1% move of the index moves the house by the correlation times 1%. The gap is of second order."""
    step = 1e-4
    frame = api.hedge_model(table="one-month", houses=house * np.exp([-0.5 * step, 0, 0.5 * step]))
    down, _, up = 0.3 * frame["default_probability_pct"] / 100
    assert frame["house_ratio"][1] == pytest.approx((up - down) / (2 * step), rel=0.07)


def test_losses_by_age_start_with_one_month_of_defaults():
    losses = api.hedge_model(table="losses", paths=400, months=12, triggers=[97_000], pool_loans=1_000)
    expected = 30 * stats.norm.cdf((np.log(0.97) - DRIFT) / DEVIATION)
    assert losses["age"][0] == 1
    assert losses["loss_pct"][0] == pytest.approx(expected, abs=4 * losses["loss_se_pct"][0])


def test_table_1_on_a_tenth_of_the_paths():
    hedges = api.hedge_model(paths=100)
    # The paper's own means have a tenth of our variance.
    gaps = (hedges["r_squared"] - list(duarte_mcmanus._R_SQUARED)) / (hedges["r_squared_se"] * 1.1**0.5)
    assert gaps.abs().max() < 3.5


def test_paths_that_cannot_be_fitted_are_explained_without_advice():
    note = api.hedge_model(paths=20, months=60).attrs["notes"][1]
    assert note.endswith("and are left out: house_x_fallen never changes.")


def test_a_seed_fixes_the_result():
    first, again, other = (
        api.hedge_model(table="coefficients", paths=4, loans=200, pool_loans=400, seed=seed)
        for seed in (1, 1, 2)
    )
    assert first.equals(again)
    assert not first.equals(other)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--pool-loans 10", "--pool-loans takes 1,000 to"),
        ("--table one-month --loans 5", "--loans does nothing"),
        ("--correlation nan", "--correlation takes a number from -1 to 1"),
        ("--triggers 90000,70000", "--triggers takes the lowest and the highest"),
        ("--triggers 0.7,0.9", "--triggers takes the lowest and the highest"),
        ("--houses 90000", "--houses does nothing for --table hedges; it goes with one-month"),
        ("--table one-month --houses 0", "--houses takes a number from 1 to"),
        ("--paths 2 --volatility 0.1", "no path can be fitted"),
    ],
)
def test_bad_arguments_are_named(surveil, flags, message):
    done = surveil(f"hedge-model {flags}")
    assert done.status == 2
    assert message in done.err
