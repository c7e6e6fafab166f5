"""The households that stand for a pool, new or seasoned."""

import numpy as np
import pytest

from surveil.core.errors import InputError
from surveil.models.household.engine import Job
from surveil.models.household.macro import macro_of
from surveil.models.household.model import simulate
from surveil.models.household.sampling import filled_notes
from tests.models.household.pools import CALIBRATED, PUBLISHED, borrowers, economy, households, mixed, past


def tape(count):
    draw = np.random.default_rng(2).uniform
    rate, dti = draw(0.03, 0.07, count), draw(0.15, 0.5, count)
    return borrowers(draw(5e4, 7e5, count).round(2), rate, ltv=draw(0.5, 0.97, count), dti=dti, loans=1)


@pytest.mark.parametrize("count", [1, 7, 1000, 70_000])
def test_balances_add_up_to_the_pool(count):
    pool = households(mixed(), count)
    assert len(pool.balance) == count
    assert pool.balance.sum() == pool.cohorts.balance.sum() == 10_000_000_037


def test_a_tape_is_taken_loan_for_loan():
    loans = tape(300)
    assert np.array_equal(households(loans, 300).balance, np.round(100 * loans.loans.balance))


def test_the_draw_adds_far_less_noise_than_a_random_sample():
    loans = tape(20_000)
    truth = np.average(loans.ltv, weights=loans.loans.balance)
    misses = [households(loans, 1000, seed=seed).ltv.mean() - truth for seed in range(8)]
    assert np.sqrt(np.mean(np.square(misses))) < loans.ltv.std() / 1000**0.5 / 4


def test_unknown_attributes_are_filled_and_named():
    loans = borrowers([1e5, 3e5, 1e5], ltv=[0.8, 0.96, np.nan], fico=np.nan, dti=[0.4, 0.4, 0], loans=1)
    pool = households(loans, 3)
    assert pool.ltv == pytest.approx([0.8, 0.96, 0.92])
    assert pool.mi_cover.tolist() == [0, 0.35, 0.30]
    assert pool.histories.savings == pytest.approx(2 * (2.25 + 245 / 35))
    named = "credit score (100% of the pool: 745), LTV (1 loan, 20% of the pool: 92.0%), DTI (1 loan, 20%"
    assert named in filled_notes(loans)[0].text


def test_no_households_is_refused():
    with pytest.raises(InputError, match="give 1 to"):
        households(mixed(), 0)


def test_layoffs_hold_unemployment_where_it_is():
    pool = households(borrowers(age=48, ltv=0.3, dti=0.1), 30_000, unemployment=0.08)
    assert np.mean(pool.histories.income_at_layoff > 0) == pytest.approx(0.08, abs=0.005)


def test_a_seasoned_pool_carries_on_as_the_survivors_of_a_new_one():
    """Without prepayment, the defaults of years 4 to 6 are the same share of the survivors either way."""
    model, falling = CALIBRATED._replace(prepayment_scale=0.0), {"house_growth": -0.002, "unemployment": 0.08}
    steady = [series[0, 0] for series in macro_of(past(1, **falling), model, 0)[:5]]
    shares = []
    for age in (0, 36):
        pool = households(borrowers(age=age), 100_000, model, **falling)
        flows = simulate(Job(pool, economy(4, 72 - age, *steady), model, 0, 1, 0))
        gone = sum(flow[:, : 36 - age].sum() for flow in flows[:3])
        later = np.add.reduceat(flows.credit_event_balance[:, 36 - age :].sum(axis=0), [0, 6])
        shares.append(later / (4 * pool.balance.sum() - gone))
    assert shares[1] == pytest.approx(shares[0], rel=0.06)


def test_a_seasoned_house_has_followed_the_index():
    pool = households(borrowers(age=60, ltv=0.8), 10, PUBLISHED, house_growth=0.004)
    left = (1.005**360 - 1.005**60) / (1.005**360 - 1)
    assert np.exp(pool.log_value) == pytest.approx(np.exp(0.24) / (0.8 * left))
    assert pool.past_prices[[0, -1]] == pytest.approx([-36 * 0.004, 0])
