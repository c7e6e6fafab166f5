"""The fee formulas against worked cases, and against ledgers kept month by month."""

import math

import numpy as np
import pytest
from hypothesis import given, strategies as st
from pytest import approx
from scipy.optimize import brentq

from surveil.analysis.studies.fees import capital, cells
from surveil.analysis.studies.fees.bands import USUAL_BANDS
from surveil.analysis.studies.fees.fair import fee_figures, legs_of
from surveil.analysis.studies.fees.runoff import discount_factors, runoff_of, times
from surveil.collateral.pool import Loans
from surveil.core.estimates import Estimate, mean_of
from surveil.terms.flows import PoolFlows

BALANCE = 10**12
shares, rates = st.floats(0, 0.5), st.floats(-0.02, 0.5)


def exact(value):
    return Estimate(value, np.zeros(2))


def runoff(repaid, events, losses, short_rate):
    """Each argument has shape (paths, months); amounts are shares of the pool."""
    repaid, events, losses = (
        np.round(np.array(x) * BALANCE).astype(np.int64) for x in (repaid, events, losses)
    )
    none, short_rate = np.zeros_like(repaid), np.array(short_rate, dtype=float)
    flows = PoolFlows(repaid, none, events, losses, none, none, none, none)
    return runoff_of(flows, BALANCE, short_rate, discount_factors(short_rate))


def figures(paths, tail=0.05):
    legs = legs_of(paths, tail)
    return {name: figure.value for name, figure in fee_figures(legs, legs, legs, 1).items()}


@pytest.fixture
def ragged():
    """Forty paths of 15 years with random flows and rates."""
    generator = np.random.default_rng(3)
    leaving = generator.dirichlet(np.ones(180), 40)
    events = leaving * generator.random((40, 1)) * 0.4
    return leaving - events, events, events * 0.4, generator.normal(0.04, 0.03, (40, 180))


def test_worked_case():
    # At no interest: 100 opens month 1, and 50 month 2. Losses are 3 and 4, of which 2 lie above 5%.
    found = figures(runoff([[0.4, 0.4]] * 2, [[0.1, 0.1]] * 2, [[0.03, 0.04]] * 2, [[0, 0]] * 2))
    assert found["fee_bp"] == approx(1e4 * 0.07 / (1.5 / 12))
    assert found["tail_bp"] == approx(1e4 * 0.02 / (1.5 / 12))
    assert found["closing_fee_bp"] == approx(1e4 * 0.07 / (0.5 / 12))
    assert (found["upfront_pct"], found["late_losses_bp"]) == approx((7, 0))


def test_a_steady_pool_pays_its_loss_rate_and_the_closing_accrual_adds_rate_times_paydown():
    opening, rate = 0.98 ** np.arange(1200)[None].repeat(2, 0), 0.03
    found = figures(runoff(opening * 0.0195, opening * 0.0005, opening * 0.0002, opening * 0 + rate))
    assert (found["fee_bp"], found["ten_year_fee_bp"]) == approx((24, 24), rel=1e-5)
    assert found["late_losses_bp"] == approx(24 * (0.98 * math.exp(-rate / 12)) ** 120, rel=1e-4)
    assert found["closing_fee_bp"] == approx((24 + 12e4 * math.expm1(rate / 12)) / 0.98 - 300, rel=1e-5)


@pytest.mark.parametrize("name", ["fee_bp", "closing_fee_bp"])
def test_the_fee_prices_a_bond_on_the_pool_at_par(ragged, name):
    def price(fee):
        total = 0
        for path in zip(*ragged, strict=True):
            balance, discount = 1, 1
            for repaid, event, loss, rate in zip(*path, strict=True):
                closing, discount = balance - repaid - event, discount * math.exp(-rate / 12)
                on_opening = balance * (math.expm1(rate / 12) + fee / 12)
                interest = on_opening if name == "fee_bp" else closing * (rate + fee) / 12
                total, balance = total + discount * (interest + repaid + event - loss), closing
        return total / 40

    assert figures(runoff(*ragged))[name] == approx(1e4 * brentq(lambda fee: price(fee) - 1, 0, 1), rel=1e-7)


def test_the_tail_runs_from_the_whole_fee_to_nothing(ragged):
    whole, some, none = (figures(runoff(*ragged), tail) for tail in (0, 0.05, 1))
    assert whole["tail_bp"] == approx(whole["fee_bp"])
    assert whole["tail_bp"] > some["tail_bp"] > none["tail_bp"] == 0


def test_one_period_worked_case():
    charge = capital.one_period(exact(0.01), exact(0.07), 0.02, 0.20)
    assert (charge.capital.value, charge.premium.value) == approx((0.05, 0.019 / 1.02))


@given(shares, shares, rates, rates)
def test_one_period_covers_the_worst_loss_and_earns_the_target(loss, more, riskless, equity):
    held, premium = (x.value for x in capital.one_period(exact(loss), exact(loss + more), riskless, equity))
    cash = (held + premium) * (1 + riskless)
    assert cash == approx(loss + more, abs=1e-12)
    assert cash - loss == approx(held * (1 + equity), abs=1e-12)


@given(shares, st.floats(0.001, 0.5), rates, st.floats(0.001, 1))
def test_dearer_equity_means_less_capital_and_more_premium(loss, more, riskless, excess):
    free, dear, endless = (
        capital.one_period(exact(loss), exact(loss + more), riskless, riskless + x) for x in (0, excess, 1e12)
    )
    assert free.capital.value > dear.capital.value > endless.capital.value == approx(0, abs=1e-9)
    assert free.premium.value == approx(loss / (1 + riskless), abs=1e-12)
    assert free.premium.value < dear.premium.value < endless.premium.value
    assert endless.premium.value == approx((loss + more) / (1 + riskless))


@given(shares, shares, rates, shares)
def test_many_periods_reduce_to_one(loss, more, riskless, excess):
    worst, equity = loss + more, riskless + excess
    inputs = worst / (1 + riskless), loss / (1 + equity), 1 / (1 + riskless), 1 / (1 + equity)
    wanted = [x.value for x in capital.one_period(exact(loss), exact(worst), riskless, equity)]
    for method in (capital.fee_sold, capital.fee_collected):
        assert [x.value for x in method(capital.Lifetime(*map(exact, inputs)), excess)] == approx(
            wanted, abs=1e-12
        )


@pytest.mark.parametrize("method", ["multi-period", "collected"])
def test_equity_earns_its_rate_and_the_worst_paths_are_covered(ragged, method):
    charge = capital.charges(capital.path_values(runoff(*ragged), 0.18), 0.18, 0.9, 1)[method]
    held, premium = charge.capital.value, charge.premium.value
    to_equity, equity_annuity, annuity, lost = 0, 0, 0, []
    for path in zip(*ragged, strict=True):
        cash = start = held + premium * (method == "multi-period")
        balance = at_equity = at_riskless = 1
        lost.append(0)
        for repaid, event, loss, rate in zip(*path, strict=True):
            growth = math.exp(rate / 12)
            at_equity, at_riskless = at_equity / (growth + 0.015), at_riskless / growth
            equity_annuity, annuity = equity_annuity + at_equity * balance, annuity + at_riskless * balance
            balance -= repaid + event
            to_equity += at_equity * (cash * growth - start * balance - loss) / 40
            cash, lost[-1] = start * balance, lost[-1] + at_riskless * loss
    fees = premium * equity_annuity / annuity * (method == "collected")
    assert to_equity + fees == approx(held, rel=1e-6)
    assert held + premium == approx(np.mean(sorted(lost)[-4:]))


def test_late_losses_start_in_the_eleventh_year():
    monthly = np.full((2, 125), 0.008)
    paths = capital.path_values(runoff(monthly * 0, monthly, monthly / 4, monthly * 0), 0.18)
    assert paths.late_loss == approx([0.01, 0.01])


def test_the_single_period_is_the_average_life():
    # A two-year bullet at 3% that loses 1% on three paths and 5% on the fourth.
    at_end = np.zeros((4, 24))
    at_end[:, -1] = 1
    paths = runoff(at_end * 0.9, at_end * 0.1, at_end * [[0.01], [0.01], [0.01], [0.05]], at_end * 0 + 0.03)
    found = capital.charges(capital.path_values(paths, 0.12), 0.12, 0.75, 1)
    wanted = (0.05 - 0.02) / (math.exp(0.0025) + 0.01) ** 24
    assert found["one-period"].capital.value == approx(wanted)


def test_a_product_has_the_error_that_repeated_samples_show():
    samples = np.random.default_rng(1).normal(3, 1, (1000, 200))
    found = [times(mean_of(x, 1), mean_of(x**2, 1)) for x in samples]
    assert np.mean([x.error for x in found]) == approx(np.std([x.value for x in found]), rel=0.07)


def test_adjustments_are_relative_to_the_weighted_mean():
    # Fees of 10 and 50 bp, weighted 3 to 1, average 20 bp; a year's fee is worth 4 up front.
    values = np.array([[0.005, 5, 4], [0.030, 6, 4]])[:, :, None].repeat(2, 2)
    fees, upfront = cells.fair_adjustments(values, np.array([3, 1]), 1)
    assert [x.value for x in fees + upfront] == approx([0.001, 0.005, -0.004, 0.012])
    assert cells.weighted_rmse(upfront, np.array([3, 1])).value == approx(math.sqrt(48) / 1000)


def test_the_fixed_schedule_amortises_and_prepays():
    # Three level payments at 1% a month: 0.340022 each.
    schedule = cells.fixed_schedule(Loans(*map(np.array, ([100.0], [0.12], [3], [0]))))
    assert schedule == approx([1, 0.669978 * 0.985, 0.336656 * 0.985**2], abs=1e-6)


@pytest.mark.parametrize(
    ("fico", "ltv", "names"),
    [(780, 80, (">=780", "75.01-80")), (779.5, 80.005, ("760-779", "80.01-85")), (500, 30, ("<=639", "<=30")),
     (640, 97, ("640-659", ">95"))],
)  # fmt: skip
def test_limits_fall_where_the_agencies_put_them(fico, ltv, names):
    rows, columns = USUAL_BANDS.place(np.array([fico, np.nan]), np.array([ltv, np.nan]))
    assert (USUAL_BANDS.fico[rows[0]].name, USUAL_BANDS.ltv[columns[0]].name) == names
    assert rows[1] == columns[1] == -1
