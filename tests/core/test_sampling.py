import numpy as np
import pytest
from scipy import stats

from surveil.core.errors import InputError
from surveil.core.estimates import (
    deviation_of,
    expected_shortfall,
    mean_of,
    quantiles_of,
    shortfall_contribution,
    tail_of,
)
from surveil.core.sampling import draw_shocks, sample_of

DIRECTION = np.array([[3.0, 0.0], [0.0, 4.0]])


def shocks_of(sample, months=3):
    return np.concatenate(
        [draw_shocks(sample, chunk, months, 2, DIRECTION) for chunk in range(sample.chunks)]
    )


def score(shocks):
    return 0.6 * shocks[:, 0, 0].astype(float) + 0.8 * shocks[:, 1, 1]


def test_stratified_shocks_are_still_independent_standard_normals():
    flat = shocks_of(sample_of(20_000, 1))[::2].reshape(-1, 6)
    both = np.concatenate([flat, -flat])
    np.testing.assert_allclose(np.cov(both.T), np.eye(6), atol=0.04)
    assert all(stats.kstest(column, "norm").statistic < 0.012 for column in both.T)


def test_each_group_has_one_path_in_each_slice():
    sample = sample_of(4000, 2)
    slices = np.floor(100 * stats.norm.cdf(score(shocks_of(sample)))).reshape(-1, 100)
    assert (np.sort(slices) == np.arange(100)).mean() > 0.999  # float32 can carry one over an edge.


def test_a_longer_deal_sees_the_same_first_months():
    sample = sample_of(150, 3)
    np.testing.assert_array_equal(shocks_of(sample, 9)[:, :3], shocks_of(sample, 3))


@pytest.mark.parametrize("scheme", ["plain", "antithetic", "stratified"])
def test_standard_errors_are_honest(scheme):
    """Over many seeds, errors against known answers must be the size that each run claims for itself."""
    tail = stats.norm.ppf(0.9)
    truth = np.array(
        [stats.norm.pdf(1) - stats.norm.sf(1), np.exp(0.125 - 0.02), tail, stats.norm.pdf(tail) / 0.1]
    )
    errors, claimed = [], []
    for seed in range(150):
        sample = sample_of(800, seed, scheme)
        normal, group = score(shocks_of(sample)), sample.group
        found = [
            mean_of(np.maximum(normal - 1, 0), group),
            mean_of(np.exp(0.5 * normal), group) / mean_of(np.exp(0.2 * normal), group),
            *quantiles_of(normal, group, 0.9),
            expected_shortfall(normal, 0.9, group),
        ]
        errors.append([estimate.value for estimate in found] - truth)
        claimed.append([estimate.error for estimate in found])
    ratio = np.sqrt(np.mean(np.square(errors), axis=0) / np.mean(np.square(claimed), axis=0))
    np.testing.assert_allclose(ratio[[0, 1, 3]], 1, atol=0.2)
    assert 0.4 < ratio[2] < 1.2  # Here it falls between two slices, where a sample hardly varies at all.


@pytest.mark.parametrize("paths", [1000, 4000])
def test_errors_in_the_tail_are_the_spread_over_seeds(paths):
    """Two classes that mostly lose nothing and can lose all, on a risk that the strata only partly explain."""
    values, claimed = [], []
    for seed in range(200):
        sample = sample_of(paths, seed)
        shocks, group = shocks_of(sample), sample.group
        risks = 0.8 * score(shocks)[:, None] + 0.6 * shocks[:, 2]
        junior, senior = np.clip(risks - [1.5, 2], 0, 1.2).T
        tail = tail_of(junior + senior, 0.99)
        found = [
            *quantiles_of(junior + senior, group, 0.99, 0.97),
            # Lopsided, since antithetic pairs give the median of a symmetric figure almost exactly.
            *quantiles_of(risks[:, 0] - risks[:, 1] ** 2, group, 0.01, 0.5),
            deviation_of(senior, group),
            *(shortfall_contribution(part, tail, group) for part in (junior, senior)),
        ]
        values.append([estimate.value for estimate in found])
        claimed.append([estimate.error for estimate in found])
    ratio = np.sqrt(np.mean(np.square(claimed), axis=0)) / np.std(values, axis=0, ddof=1)
    assert ((ratio > 0.8) & (ratio < 1.25)).all(), ratio


@pytest.mark.parametrize(
    ("level", "expected"),
    [(0.9, [6, 4]), (0.8, [4, 3.5]), (0.75, [3.6, 3.4]), (0.5, [2, 2]), (0.99, [6, 4])],
)
def test_contributions_share_out_ties_and_add_up(level, expected):
    """The sums are 10, 5, 5 and seven zeros. The worst fifth is the first path and half of each of the next two."""
    parts = np.pad([[6.0, 4, 0], [4, 1, 5]], ((0, 0), (0, 7)))
    whole = parts.sum(axis=0)
    found = [shortfall_contribution(part, tail_of(whole, level), 1) for part in parts]
    assert [each.value for each in found] == pytest.approx(expected)
    shortfall = expected_shortfall(whole, level, 1)
    assert sum(expected) == pytest.approx(shortfall.value)
    assert (found[0] + found[1]).error == pytest.approx(shortfall.error)


def test_a_quantile_deep_among_ties_has_no_error_and_one_at_their_edge_has_much():
    lost = np.random.default_rng(1).permutation(np.arange(2000) < 20) * 100.0
    deep, at_edge = quantiles_of(lost, 2, 0.9, 0.99)
    assert (deep.value, deep.error) == (0, 0)
    # Another sample is about as likely to give 100 as 0.
    assert (at_edge.value, at_edge.error) == (0, pytest.approx(50, abs=1))


@pytest.mark.parametrize(("paths", "seed", "parameter"), [(3, 1, "paths"), (100, -1, "seed")])
def test_a_sample_out_of_range_is_refused_by_the_name_of_its_parameter(paths, seed, parameter):
    with pytest.raises(InputError) as refusal:
        sample_of(paths, seed)
    assert refusal.value.problems[0].parameters == [parameter]
