"""The estimator, on made-up data with known parameters and on FRED's series beside the paper."""

import json
import re

import numpy as np
import pytest

from surveil.cli.spelling import on_command_line
from surveil.core.errors import InputError
from surveil.core.phrases import spelled
from surveil.economy.affine.dynamics import demeaned, dynamics_of
from surveil.economy.affine.estimate import estimate_economy, fit_economy
from surveil.economy.affine.observed import Observed, seasonally_adjusted
from surveil.economy.affine.risk_prices import solve_risk_prices
from surveil.economy.affine.shipped import COEFFICIENTS, STATES, economy_at
from surveil.economy.affine.var import fit_var
from surveil.economy.series import Observations
from surveil.terms.scenario.affine import largest_root
from tests.economy.bonds import bond_coefficients
from tools import rebuild_economy

FEBRUARY_2025 = 55 * 12 + 1

# Table 1 of the paper. The second column of its panel B is garbled: the rates' entries here are those that
# fit its printed prices of risk.
MEANS = np.array([0.1568 * 12, 0.1087 * 12, 0.4386, 0.2086 * 12, 1.3718, 0.3776, 0.3074]) / 100
COMPANION = np.array(
    [
        [0.9759, -0.0264, 0, 0, 0, 0, 0],
        [0.0036, 0.9892, 0, 0, 0, 0, 0],
        [0.0540, -0.0705, 0, 0.2475, 0, 0, 0],
        [0.0110, -0.0265, 0, 0.9693, 0, 0, 0],
        [0.0165, -0.0565, 0, 0.0552, 0.5258, 0, 0],
        [-0.0232, -0.0246, 0, 0.0138, 0, 0.9381, 0],
        [-0.0183, -0.0923, 0, -0.0671, 0, 0, -0.5412],
    ]
)
FACTOR = 0.01 * np.array(
    [
        [0.1919, 0, 0, 0, 0, 0, 0],
        [-0.0713, 0.1762, 0, 0, 0, 0, 0],
        [-0.2926, -0.4677, 1.8767, 0, 0, 0, 0],
        [-0.0899, -0.0484, -0.0896, 0.1410, 0, 0, 0],
        [-0.1709, 0.0017, -0.0836, 0.1046, 0.4307, 0, 0],
        [0.0122, 0.0310, 0.0313, -0.0163, 0.0077, 0.2068, 0],
        [0.1409, 0.0785, -0.2571, -0.1459, 0.0581, -0.0987, 1.7184],
    ]
)


def made_up(months, companion=COMPANION):
    states = np.random.default_rng(1).standard_normal((months, 7)) @ FACTOR.T
    for month in range(1, months):
        states[month] += companion @ states[month - 1]
    return states + MEANS


@pytest.fixture(scope="module")
def fred(data):
    return rebuild_economy.read_folder(data / "fred")


def without(series, *names):
    return {name: found for name, found in series.items() if name not in names}


def kept(found, choose):
    chosen = choose(found.dates)
    return Observations(found.dates[chosen], found.values[chosen])


def test_known_parameters_are_recovered():
    variables = made_up(90_000)
    rate, slope = variables[:, :2].T
    sofr = 0.001 + 0.9 * rate - 0.2 * slope
    economy = fit_economy(
        Observed(variables, np.zeros_like(variables, bool), 0.02 + 1.1 * (rate + slope), rate - 0.002, sofr)
    )
    np.testing.assert_allclose(economy.means.vector(), MEANS, atol=0.002)
    # In units of each equation's shock, so that one tolerance suits all.
    errors = (economy.companion - COMPANION) * variables.std(axis=0) / np.linalg.norm(FACTOR, axis=1)[:, None]
    assert np.abs(errors).max() < 0.03
    np.testing.assert_array_equal(np.array(economy.companion) == 0, COMPANION == 0)
    assert np.abs((np.linalg.cholesky(economy.covariance) - FACTOR) / np.diag(FACTOR)[:, None]).max() < 0.015
    assert economy.mortgage_slope == pytest.approx(1.1)
    assert [value for _, value in economy.sofr] == pytest.approx([0.1, 0.9, -0.2])
    levels, _ = bond_coefficients(economy, 3)
    assert -4 * levels[3] == pytest.approx(rate.mean() - 0.002, abs=1e-8)


def test_the_papers_var_gives_the_papers_prices_of_risk():
    # It does not print the mean bill rate, which moves only the constants: 1.65% is FRED's for its sample.
    found = solve_risk_prices(MEANS, COMPANION, FACTOR, 0.0165)
    assert found.short_rate[1:] == pytest.approx([1.1586, -0.3798], abs=0.002)
    assert [found.slope[0, 1], found.slope[1, 0]] == pytest.approx([-45.06, -12.75], abs=0.2)
    assert found.slope[2, [0, 3]] == pytest.approx([-5.35, 13.19], abs=0.2)
    assert found.slope[5, [0, 3, 5]] == pytest.approx([-55.20, 4.68, 453.72], abs=0.2)
    assert found.level[5] == pytest.approx(2.788, rel=0.1)


def test_seasons_are_removed_and_the_rest_is_kept():
    months = np.arange(240)
    trend = 0.003 + 1e-5 * months
    growth = trend + 0.005 * np.sin(months * np.pi / 6)
    np.testing.assert_allclose(seasonally_adjusted(growth), trend, atol=1e-12)
    growth[120] += 0.01
    assert seasonally_adjusted(growth)[120] - trend[120] == pytest.approx(0.01, rel=0.02)


def test_samples_that_cannot_be_fitted_are_refused_by_cause():
    flat, collinear, explosive = made_up(200), made_up(200), COMPANION.copy()
    flat[:, 4], collinear[:, 3], explosive[5, 5] = 0.01, collinear[:, 0] + 2 * collinear[:, 1], 1.03
    with pytest.raises(InputError, match="layoffs does not vary"):
        fit_var(flat)
    with pytest.raises(InputError, match="collinear: credit_spread is an exact combination"):
        fit_var(collinear)
    with pytest.raises(InputError, match=r"explosive.*house_growth"):
        fit_var(made_up(200, explosive))
    with pytest.raises(InputError, match="moment conditions have no solution"):
        solve_risk_prices(MEANS, 0.1 * np.eye(7), FACTOR, 0.017)


def test_the_full_sample_beside_table_1(fred):
    economy = estimate_economy(fred, FEBRUARY_2025)
    neutral, companion = dynamics_of(economy, "risk-neutral"), np.array(economy.companion)
    np.testing.assert_allclose(economy.means.vector(), MEANS, rtol=0.02)
    np.testing.assert_allclose(np.diag(companion), np.diag(COMPANION), atol=0.007)
    np.testing.assert_allclose(np.diag(neutral.factor), np.diag(FACTOR), rtol=0.11)
    assert demeaned(economy.short_rate, economy) == pytest.approx([0.0167, 1.1586, -0.3798], rel=0.08)
    prices = np.array(economy.risk_slope)[[0, 1, 5, 5], [1, 0, 0, 5]]
    assert prices == pytest.approx([-45.06, -12.75, -55.20, 453.72], rel=0.03)
    assert economy.mortgage_slope == pytest.approx(1.0097, abs=0.02)
    assert [value for _, value in economy.sofr] == pytest.approx([0.11, 0.9086, -0.2638], abs=0.04)
    assert 1 < largest_root(neutral.companion) < 1.02

    # A separate implementation on the same downloads.
    np.testing.assert_allclose(companion[:2, :2], [[0.9795, -0.0256], [0.0004, 0.9885]], atol=6e-5)
    assert demeaned(economy.short_rate, economy) == pytest.approx([0.0160, 1.134, -0.351], abs=6e-4)
    assert prices[:2] == pytest.approx([-43.7, -12.6], abs=0.1)


def test_nothing_after_the_cut_off_is_used(fred):
    earlier = {
        name: kept(found, lambda days: days < np.datetime64("2019-01")) for name, found in fred.items()
    }
    assert estimate_economy(earlier) == estimate_economy(fred, 48 * 12 + 11)


def test_stand_ins_are_used_and_noted(fred):
    recent = kept(fred["BAMLCC0A4BBBTRIV"], lambda days: days >= np.datetime64("2023-01"))
    economy = estimate_economy(without(fred, "CSUSHPINSA") | {"BAMLCC0A4BBBTRIV": recent}, FEBRUARY_2025)
    bonds, houses = economy.sample.stand_ins
    assert bonds.startswith("In 2001-01 to 2023-01, a return built from Baa yields")
    assert houses.startswith("In 2001-01 to 2025-02, the FHFA index")
    np.testing.assert_allclose(economy.means.vector(), MEANS, rtol=0.05)
    assert np.sqrt(economy.covariance[2][2]) == pytest.approx(np.linalg.norm(FACTOR[2]), rel=0.15)


def test_faulty_series_are_refused_by_cause(fred):
    layoffs, spreads = fred["JTSLDR"], fred["BAA10Y"]
    faults = {
        "JTSLDR gives nothing for 2010-03": {
            "JTSLDR": kept(layoffs, lambda d: d != np.datetime64("2010-03"))
        },
        "too little data: JTSLDR leaves 26": {"JTSLDR": kept(layoffs, lambda d: d >= np.datetime64("2023"))},
        "BAA10Y runs from .* not FRED's unit": {"BAA10Y": spreads._replace(values=spreads.values / 100)},
        "BAA10Y is monthly.*collinear": {"BAA10Y": fred["BAA10YM"]},
    }
    for message, change in faults.items():
        with pytest.raises(InputError, match=message):
            estimate_economy(without(fred, "BAMLCC0A4BBBTRIV") | change, FEBRUARY_2025)
    with pytest.raises(InputError, match="too little data"):
        estimate_economy(fred, 33 * 12)
    with pytest.raises(InputError, match=r"explosive.*credit_spread"):
        estimate_economy(fred, 38 * 12 + 10)


def assert_rebuilt(document, file, **tolerance):
    """The same text, but for rounding in the numbers."""
    built, shipped = (
        re.split(r"(-?[0-9][0-9.]*(?:e-[0-9]+)?)", json.dumps(part))
        for part in (document, json.loads(file.read_text()))
    )
    assert built[::2] == shipped[::2]
    np.testing.assert_allclose(np.array(built[1::2], float), np.array(shipped[1::2], float), **tolerance)


def test_the_shipped_files_can_be_rebuilt(fred):
    assert_rebuilt(rebuild_economy.coefficients(fred), COEFFICIENTS, rtol=1e-6)
    # One unit of the last digit, since a mean that ends in a half may round either way.
    assert_rebuilt(rebuild_economy.states(fred), STATES, atol=0.011)
    start, estimated = economy_at(49 * 12, {})[0].start, estimate_economy(fred, 48 * 12 + 11).start
    np.testing.assert_allclose(np.delete(start.vector() - estimated.vector(), 2), 0, atol=5.1e-5)


def test_missing_series_come_with_the_call_that_fetches_them():
    with pytest.raises(InputError) as refusal:
        estimate_economy({})
    assert "run `fetch(['BAA10Y', 'JTSLDR'," in str(refusal.value)
    with spelled(on_command_line):
        assert "run `surveil fetch BAA10Y JTSLDR " in str(refusal.value)
