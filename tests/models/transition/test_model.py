"""The model against worked cases: with no slopes it is a Markov chain, whose powers NumPy can take."""

import numpy as np
import pytest
from scipy import integrate, stats

from surveil.economy.history import history_of
from surveil.economy.path import EconomyPath, realised_path
from surveil.models.transition.drivers import drivers_of
from surveil.models.transition.groups import groups_of
from surveil.models.transition.parameters import NAMES, parameters_of, shipped_values
from surveil.models.transition.roll import mean_risk, roll
from surveil.models.transition.states import FORBORNE_60, LATE_180, Lateness
from surveil.terms.scenario.transition import TransitionCoefficients, TransitionModel
from surveil.validation.vintage_pools import new_loans

MONTHS, MILLION = 60, 1e6
FLAT = dict.fromkeys(NAMES, 0.0) | {
    **{
        "late_pct": 2,
        "relapse_pct": 5,
        "roll_30_pct": 20,
        "cure_30_pct": 40,
        "roll_60_pct": 35,
        "cure_60_pct": 25,
    },
    **{"roll_90_pct": 50, "cure_90_pct": 20, "cure_180_pct": 4, "liquidation_pct": 3, "turnover_pct": 1},
    **{
        "late_ramp_months": 0.1,
        "turnover_ramp_months": 0.1,
        "refinance_ramp_months": 0.1,
        "refinance_width_pct": 1,
    },
    **{"reperforming_prepay": 0.5, "modified_pct": 30, "modified_in_crash_pct": 30, "underwater_share": 1},
    **{"sale_discount_pct": 40, "house_deviation_pct": 30, "price_pass_through": 1, "costs_pct": 10},
    **{"unpaid_months": 12, "insurance_paid": 1, "refinancing_before_2009": 1, "liquidation_before_2009": 1},
}
"""No slopes, no ramps and no regions."""


def loans(fico=750.0, ltv=70.0, dti=35.0, rate=6.0):
    fico = np.atleast_1d(np.float64(fico))
    each = np.ones(len(fico))
    made = new_loans(
        MILLION * each / len(each), rate * each, 360 * each, fico, ltv * each, dti * each, 0 * each
    )
    return made._replace(loans=made.loans._replace(age=made.loans.age + 12))


def economy(prices=1.0, jobless=0.05, mortgage=0.06):
    def series(before, after):
        return np.append(np.full(49, before), np.broadcast_to(after, MONTHS))

    return EconomyPath(
        700, 48, series(1.0, prices), series(0.05, jobless), series(0.04, 0.04), series(mortgage, mortgage)
    )


def rolled(borrowers=None, path=None, lateness=None, base=FLAT, settings=None, **changes):
    chosen = TransitionModel(coefficients=base | changes, **settings or {})
    parameters, path = parameters_of(chosen), path or economy()
    groups = groups_of(borrowers or loans(), path, parameters)
    return roll(
        groups, drivers_of(path, chosen, parameters, mean_risk(groups)), parameters, lateness or Lateness()
    )


def chain():
    """Each month's balances by the matrix of FLAT: current, six buckets, re-performing, prepaid and liquidated."""
    matrix = np.zeros((10, 10))
    matrix[0, [1, 8]] = 0.02, 0.01
    matrix[1, [2, 0]] = 0.2, 0.4
    matrix[2, [3, 0]] = 0.35, 0.25
    for bucket in (3, 4, 5):
        matrix[bucket, [bucket + 1, 7]] = 0.5, 0.2
    matrix[6, [9, 7]] = 0.03, 0.04
    matrix[7, [1, 8]] = 0.05, 0.005
    staying, held, months = 1 - matrix.sum(axis=1), MILLION * np.eye(10)[0], []
    for left in range(360, 360 - MONTHS, -1):
        # Only the loans that pay, and stay where they are, make the schedule's payment.
        kept = np.ones(10)
        kept[[0, 7]] = (1 - 1.005 ** (1 - left)) / (1 - 1.005**-left)
        held = held @ (matrix + np.diag(staying * kept))
        months.append(held)
    return np.array(months)


def test_with_no_slopes_it_is_the_markov_chain():
    totals, detail, _ = rolled()
    expected = chain()
    assert detail.states[0, :, :8] == pytest.approx(expected[:, :8], rel=1e-9, abs=1e-6)
    assert totals.prepaid[0].cumsum() == pytest.approx(expected[:, 8], rel=1e-9)
    assert totals.credit_events[0].cumsum() == pytest.approx(expected[:, 9], rel=1e-9)
    assert totals.late[0] == pytest.approx(expected[:, 2:7].sum(axis=1), rel=1e-9, abs=1e-6)
    deep_cures = 0.2 * expected[:-1, 3:6].sum(axis=1) + 0.04 * expected[:-1, 6]
    assert totals.modified[0, 1:] == pytest.approx(0.3 * deep_cures, rel=1e-9, abs=1e-6)


def test_a_fixed_severity_deal_declares_loans_as_they_reach_180_days():
    totals, detail, _ = rolled(lateness=Lateness(event=LATE_180))
    assert not detail.states[0, :, LATE_180].any() and not totals.credit_events[0, :5].any()
    assert totals.credit_events[0, 5] == pytest.approx(MILLION * 0.02 * 0.2 * 0.35 * 0.5**3)


def test_a_test_that_counts_from_90_days_leaves_out_the_60_day_bucket():
    assert rolled(lateness=Lateness(distressed=3)).totals.too_early[0] == pytest.approx(
        chain()[:, 2], abs=1e-6
    )


@pytest.mark.parametrize(
    ("ltv", "prices", "cover"), [(70, 1.0, 0), (70, 0.7, 0), (95, 0.8, 0.3), (30, 1.2, 0)]
)
def test_severity_is_the_mean_shortfall_over_the_sale_price(ltv, prices, cover):
    totals = rolled(loans(ltv=ltv), economy(prices)).totals
    owed = ltv / 100 * (1 - 1.005**-348) / (1 - 1.005**-360)
    price = stats.lognorm(0.3, scale=0.6 * prices / owed * np.exp(-(0.3**2) / 2))
    claim = (1 + 0.1 + 0.06) * (1 - cover)
    expected = integrate.quad(lambda sold: (claim - sold) * price.pdf(sold), 0, claim)[0]
    assert totals.loss[0, 12] / totals.credit_events[0, 12] == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("changes", "borrower", "path", "log_factor"),
    [
        ({"late_score": 1.5}, {"fico": 650}, {}, 1.5),
        ({"late_dti": 0.4}, {"dti": 45}, {}, 0.4),
        ({"late_ltv": 0.2}, {"ltv": 90}, {}, 0.4),
        ({"late_ltv": 0.2, "underwater_share": 0.5}, {"ltv": 60}, {"prices": 0.5}, 0.2 * (3 + 0.5 * 2)),
        ({"late_unemployment": 0.1, "late_unemployment_rise": 0.05}, {}, {"jobless": 0.09}, 0.6),
    ],
)
def test_each_slope_is_in_its_stated_unit(changes, borrower, path, log_factor):
    fell = rolled(loans(**borrower), economy(**path), **changes).detail.fell_late[0, 0]
    assert fell == pytest.approx(MILLION * 0.02 * np.exp(log_factor))


def test_a_rise_in_unemployment_before_a_loan_was_made_does_not_count():
    def fell_late(months_ago):
        path = economy(jobless=0.09)
        path.unemployment[path.now - months_ago :] = 0.09
        return rolled(path=path, late_unemployment_rise=0.1).detail.fell_late[0, 0]

    assert (fell_late(15), fell_late(9)) == pytest.approx((MILLION * 0.02, MILLION * 0.02 * np.exp(0.4)))


def test_half_the_most_refinancing_comes_at_the_midpoint_and_burns_out():
    changes = {"refinance_pct": 6, "refinance_midpoint_pct": 1, "turnover_pct": 0, "late_pct": 0}
    assert rolled(loans(rate=7), **changes).totals.prepaid[0, 0] == pytest.approx(MILLION * 0.03)
    # A year at the midpoint has used 5% of the will each month, of the three quarters that can be used.
    burnt = rolled(loans(rate=7), burnout_pct=10, **changes).totals.prepaid[0, 0]
    assert burnt == pytest.approx(MILLION * 0.03 * (0.25 + 0.75 * 0.95**12))


def test_a_modification_costs_the_cut_to_the_markets_rate_from_the_next_month():
    totals = rolled(path=economy(mortgage=0.04), least_rate_cut_pct=0.5).totals
    first = np.flatnonzero(totals.modified[0])[0]
    assert not totals.modification_loss[0, : first + 1].any()
    assert totals.modification_loss[0, first + 1] == pytest.approx(totals.modified[0, first] * 0.02 / 12)


def test_a_wave_of_forbearance_takes_its_share_of_any_pool_and_drains_at_its_pace():
    wave = {"forbearance": {"share_pct": 10, "first_month": 1, "over_months": 1, "exit_pct": 11}}
    quiet = {"late_pct": 0, "turnover_pct": 0, "late_score": 1.5}
    _, detail, _ = rolled(loans(fico=[660, 720, 800]), settings=wave, **quiet)
    assert detail.states[0, :12, FORBORNE_60:].sum(axis=1) == pytest.approx(
        MILLION / 10 * 0.89 ** np.arange(12)
    )
    assert detail.reached_180[0, 4] > MILLION / 10 * 0.89**4 and not detail.reached_180[0, :4].any()


def test_relief_holds_unemployment_and_slows_liquidation_for_its_months_alone():
    settings = TransitionModel(forbearance={"first_month": 3, "relief_months": 17})
    drivers = drivers_of(economy(jobless=0.14), settings, parameters_of(settings))
    assert drivers.unemployment[0, :19] == pytest.approx([5] * 17 + [14] * 2)
    assert drivers.liquidation[:19].tolist() == [0.25] * 17 + [1] * 2


def test_only_realised_history_has_the_wave_of_2020():
    path, settings = realised_path(history_of({}), 600, 48, 24), TransitionModel()
    real, supposed = (
        drivers_of(path, settings, parameters_of(settings), realised=flag) for flag in (True, False)
    )
    assert np.flatnonzero(real.forbearance).tolist() == [4, 5] and not supposed.forbearance.any()
    # April 2020's unemployment was 14.8%, and February's 3.5%.
    assert (real.unemployment[0, 3], supposed.unemployment[0, 3]) == pytest.approx((3.5, 14.8))


def test_the_fall_is_from_the_markets_peak_even_for_a_loan_made_after_it():
    path, settings = realised_path(history_of({}), 12 * 42, 12, 1), TransitionModel()
    prices = history_of({}).house_prices
    peak = prices.values[prices.months < 12 * 38].max()
    fall = groups_of(loans(), path, parameters_of(settings)).fall[0]
    assert fall == pytest.approx(np.log(peak / prices.at(np.array([12 * 42 - 1]))[0])) and fall > 0.2


def test_gentle_workouts_matter_only_in_a_fall():
    def loss(prices, workouts):
        return rolled(
            loans(ltv=80), economy(prices), base={}, settings={"workouts": workouts}
        ).totals.loss.sum()

    assert loss(1.0, "today") == loss(1.0, "crisis") < loss(0.8, "today") < 0.75 * loss(0.8, "crisis")


@pytest.mark.parametrize(
    ("better", "worse"),
    [
        ({"borrowers": loans(fico=780)}, {"borrowers": loans(fico=700)}),
        ({"borrowers": loans(dti=25)}, {"borrowers": loans(dti=45)}),
        ({"borrowers": loans(ltv=60)}, {"borrowers": loans(ltv=80)}),
        ({"path": economy(0.8)}, {"path": economy(0.6)}),
        ({"path": economy(jobless=0.05)}, {"path": economy(jobless=0.08)}),
    ],
)
def test_the_shipped_parameters_lose_more_when_things_are_worse(better, worse):
    assert 1.2 * rolled(base={}, **better).totals.loss.sum() < rolled(base={}, **worse).totals.loss.sum()


def test_every_parameter_is_shipped_and_within_its_bounds():
    assert TransitionCoefficients(**shipped_values()).model_dump() == shipped_values()
