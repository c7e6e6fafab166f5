"""Worked cases, and what must hold on every path."""

import pickle

import numpy as np
import pytest

from surveil.collateral.pool import to_flows
from surveil.core.errors import InputError
from surveil.economy.simulated import MacroPaths
from surveil.models.household.engine import Job
from surveil.models.household.model import path_collections, simulate
from tests.models.household.pools import CALIBRATED, PUBLISHED, borrowers, crisis, economy, households, mixed

CERTAIN = PUBLISHED._replace(
    house_volatility=0.0, income_volatility=0.0, job_finding_rate=0.0, delay_shape=0.0, prepayment_scale=0.0
)
PAYMENT = 599.5505


def owed(payments):
    """Of $100,000 at 6% over 30 years."""
    return 100_000 * (1.005**360 - 1.005**payments) / (1.005**360 - 1)


def laid_off_for_good(ltv, longest=120, houses=0.0):
    """Income is 2 payments and savings are 2 x (2.25 + 175 / 35) = 14.5, which fall by 1 a month."""
    loan = borrowers(balance=100_000, fico=675, ltv=ltv, dti=0.4, loans=1)
    macro = economy(1, 100, houses=houses, income=0, layoffs=1, one_year=0)
    return path_collections(Job(households(loan, 1, CERTAIN, house_growth=0), macro, CERTAIN, longest, 1, 0))


def pool_balance(pool, flows):
    gone = flows.scheduled_principal + flows.prepaid_principal + flows.credit_event_balance
    return pool.balance.sum() - np.cumsum(gone, axis=1)


def varied(paths, months):
    draws = np.random.default_rng(5).standard_normal((2, paths, months))
    return economy(paths, months, houses=0.01 * draws[0], mortgage=0.05 + 0.002 * draws[1].cumsum(axis=1))


@pytest.mark.parametrize(("ltv", "cover"), [(0.8, 0), (0.84, 0.12), (0.97, 0.35)])
def test_a_default_and_its_loss_by_hand(ltv, cover):
    # Savings are down to 0.5 in the 14th month. The delay is 22.15 - 3.35, or 19 months.
    defaults = laid_off_for_good(ltv, houses=-0.005).defaults
    assert (defaults.month.tolist(), defaults.resolves.tolist()) == ([13], [32])
    assert defaults.balance[0] / 100 == pytest.approx(owed(13), abs=0.01)
    fall = 33 * 0.005
    proceeds = 100_000 / ltv * np.exp(-fall) * (1 - 0.2 - fall) * 0.94
    cost = owed(13) * (1 + 19 * 0.005 + 0.042 + 0.0141 + 0.0199)
    assert defaults.loss[0] / 100 == pytest.approx(cost * (1 - cover) - proceeds - 0.0083 * owed(13), abs=1)


def test_insurance_ends_at_78_percent_of_the_original_value():
    macro, losses = economy(1, 60, houses=-0.01, income=0, layoffs=1, one_year=0), []
    for ltv in (0.78 / owed(13) * 100_000 + step for step in (1e-4, -1e-4)):
        loan = borrowers(balance=100_000, fico=675, ltv=ltv, cover=0.2, loans=1)
        losses.append(
            simulate(Job(households(loan, 1, CERTAIN), macro, CERTAIN, 120, 1, 0)).losses.sum() / 100
        )
    assert losses[1] - losses[0] == pytest.approx(0.2 * owed(13) * (1 + 19 * 0.005 + 0.076), abs=20)


def test_a_fixed_severity_deal_takes_the_event_at_180_days():
    assert laid_off_for_good(0.9, longest=6).defaults.resolves.tolist() == [19]


def test_a_household_with_equity_sells_at_its_borrowing_limit():
    savings, month = 14.5, -1
    while savings > -24:
        savings, month = savings * (1 + 0.0799 / 12 * (savings < 0)) - 1, month + 1
    found = laid_off_for_good(0.5)
    assert len(found.defaults.month) == 0
    assert np.flatnonzero(found.prepaid_principal).tolist() == [month]
    assert found.prepaid_principal[month] / 100 == pytest.approx(owed(month + 1), abs=0.02)
    assert found.scheduled_principal[0] / 100 == pytest.approx(PAYMENT - 500, abs=0.01)


@pytest.mark.parametrize(
    ("rate", "age", "market", "expected"),
    [
        (0.045, 0, 0.035, 0.047808 / (1 + np.exp(-(306.615386 - 0.459396) * 0.005))),
        (0.09, 100, 0.04, 0.091098 / 2),  # Group 7, whose slope has fallen to zero.
    ],
)
def test_prepayments_follow_table_2(rate, age, market, expected):
    pool = households(borrowers(rate=rate, age=age, ltv=0.3, dti=0.1), 1000)
    flows = simulate(Job(pool, economy(1000, 1, mortgage=market), PUBLISHED, 120, 1, 0))
    assert flows.prepaid_principal.mean() / 1e10 == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize("count", [1, 17, 1000])
def test_a_pool_runs_off_to_exactly_zero(count):
    pool = households(mixed(), count, CALIBRATED)
    flows = simulate(Job(pool, varied(40, 485), CALIBRATED, 120, 3, 0))
    balance = pool_balance(pool, flows)
    assert min(column.min() for column in flows) == 0
    assert (balance >= flows.distressed_balance).all()
    assert not balance[:, -1].any()


def test_a_path_does_not_depend_on_its_chunk():
    pool, macro = households(mixed(), 300, CALIBRATED), varied(9, 101)
    whole = np.array(simulate(Job(pool, macro, CALIBRATED, 120, 7, 50)))
    part = MacroPaths._make(series[4:7] for series in macro)
    copy = pickle.loads(pickle.dumps(pool))
    assert np.array_equal(simulate(Job(copy, part, CALIBRATED, 120, 7, 54)), whole[:, 4:7])
    assert not np.array_equal(simulate(Job(pool, part, CALIBRATED, 120, 8, 54)), whole[:, 4:7])

    found = path_collections(
        Job(pool, MacroPaths._make(series[5:6] for series in macro), CALIBRATED, 120, 7, 55)
    )
    assert len(set(found.defaults.cohort)) == len(found.defaults.cohort) > 10
    assert np.array_equal(to_flows(found, 1), whole[:, 5])


def test_stopping_early_changes_nothing_until_two_months_after_the_call():
    pool, macro, call = households(mixed(), 300), varied(60, 360), 10**9
    whole, stopped = (simulate(Job(pool, macro, PUBLISHED, 120, 1, 0, below)) for below in (0, call))
    kept = np.cumsum(pool_balance(pool, whole) <= call, axis=1) <= 3
    assert np.array_equal(np.array(whole)[:, kept], np.array(stopped)[:, kept])
    assert stopped.scheduled_principal.sum() < 0.95 * whole.scheduled_principal.sum()


def test_draws_are_common_across_bumps():
    pool, macro = households(mixed(), 1000), crisis(200, 120)

    def losses(macro=macro, parameters=PUBLISHED, seed=1):
        return simulate(Job(pool, macro, parameters, 120, seed, 0)).losses.sum(axis=1)

    noise = np.std(losses(seed=2) - losses())
    faster = losses(parameters=PUBLISHED._replace(prepayment_scale=1.02)) - losses()
    lower = losses(macro._replace(house_growth=macro.house_growth - 1e-4)) - losses()
    assert faster.max() <= 0 < lower.mean()
    assert max(faster.std(), lower.std()) < noise / 6


def test_an_explosive_economy_stays_finite_and_a_broken_one_is_refused():
    pool, sign = households(mixed(), 100), np.array([[1], [-1]])
    wild = economy(2, 480, houses=3 * sign, income=5 * sign, one_year=1e40 * sign, mortgage=1e40 * sign)
    flows = simulate(Job(pool, wild, PUBLISHED, 120, 1, 0))
    assert not pool_balance(pool, flows)[:, -1].any()
    assert 0 <= flows.losses.min() <= flows.losses.sum() < 2 * flows.credit_event_balance.sum()
    with pytest.raises(InputError, match="layoff_rate is not finite"):
        simulate(Job(pool, economy(1, 12, layoffs=np.nan), PUBLISHED, 120, 1, 0))
