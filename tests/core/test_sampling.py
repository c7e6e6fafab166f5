import numpy as np
import pytest
from scipy import stats

from surveil.core.errors import InputError
from surveil.core.estimates import expected_shortfall, mean_of, statistic_of, value_at_risk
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
            statistic_of(normal, group, lambda values: value_at_risk(values, 0.9)),
            expected_shortfall(normal, 0.9, group),
        ]
        errors.append([estimate.value for estimate in found] - truth)
        claimed.append([estimate.error for estimate in found])
    ratio = np.sqrt(np.mean(np.square(errors), axis=0) / np.mean(np.square(claimed), axis=0))
    np.testing.assert_allclose(ratio[[0, 1, 3]], 1, atol=0.2)
    assert 0.4 < ratio[2] < 1.2  # A quantile's error, from small sections, errs on the high side.


@pytest.mark.parametrize(("paths", "seed", "parameter"), [(3, 1, "paths"), (100, -1, "seed")])
def test_a_sample_out_of_range_is_refused_by_the_name_of_its_parameter(paths, seed, parameter):
    with pytest.raises(InputError) as refusal:
        sample_of(paths, seed)
    assert refusal.value.problems[0].parameters == [parameter]
