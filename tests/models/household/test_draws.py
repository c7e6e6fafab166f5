"""The quality of the random numbers, drawn with the keys that the simulation uses."""

import numba
import numpy as np
import pytest
from scipy import stats

from surveil.models.household import draws
from surveil.models.household.draws import chance, exp, key_for, normal, path_key, random_bits, uniform

# The product's own options, which the steps inherit from whatever compiles them first.
compiled = numba.njit(error_model="numpy", fastmath={"contract", "reassoc", "arcp", "nsz"})


@compiled
def _fill(seed, purpose, out):
    for path in range(out.shape[1]):
        root = path_key(seed, path)
        for who in range(out.shape[2]):
            for month in range(out.shape[3]):
                bits = random_bits(key_for(root, draws.HOUSEHOLD, who), key_for(root, purpose, month))
                out[0, path, who, month], out[1, path, who, month] = normal(bits), chance(bits) / 65536
                out[2, path, who, month] = uniform(bits)


@compiled
def _shaped(bits, powers):
    return [normal(each) for each in bits], [exp(each) for each in powers]


def drawn(seed=1, purpose=draws.CASH):
    """Normals, chances and uniforms, each of shape (paths, households, months)."""
    out = np.empty((3, 16, 1000, 120))
    _fill(seed, purpose, out)
    return out


@pytest.fixture(scope="module")
def sample():
    return drawn()


def assert_unrelated(first, second):
    assert abs(np.corrcoef(first.ravel(), second.ravel())[0, 1]) < 4 / first.size**0.5


def test_normals_and_exponentials_are_as_close_as_stated():
    scores, powers = np.linspace(-3, 3, 2001), np.linspace(-4, 4, 801, dtype=np.float32)
    bits = ((2 * stats.norm.cdf(scores) - 1) * 2**31).astype(np.int32).view(np.uint32)
    normals, exponentials = _shaped(np.append(bits, np.uint32([2**31 - 1, 2**31])), powers)
    assert normals[:-2] == pytest.approx(scores, abs=0.008)
    assert normals[-2:] == pytest.approx([4.14, -4.14], abs=0.01)
    assert exponentials == pytest.approx(np.exp(powers), rel=2e-5)


def test_moments_and_tails_are_normal(sample):
    normals = sample[0].ravel()
    for power, moment, variance in [(1, 0, 1), (2, 1, 2), (3, 0, 15), (4, 3, 96)]:
        assert np.mean(normals**power) == pytest.approx(moment, abs=4 * (variance / normals.size) ** 0.5)
    for score in (1, 2, 3, 3.5):
        expected = normals.size * stats.norm.sf(score)
        for side in (normals, -normals):
            assert np.sum(side > score) == pytest.approx(expected, abs=4 * expected**0.5)


@pytest.mark.parametrize("axis", [0, 1, 2], ids=["paths", "households", "months"])
@pytest.mark.parametrize("lag", [1, 2, 12])
def test_neighbours_are_unrelated(sample, axis, lag):
    for values in (sample[0], sample[0] ** 2, sample[1] < 0.013):
        moved = np.moveaxis(values, axis, 0)
        assert_unrelated(moved[lag:], moved[:-lag])


def test_seeds_and_purposes_are_unrelated(sample):
    assert_unrelated(sample[0], drawn(seed=2)[0])
    assert_unrelated(sample[0], drawn(purpose=draws.HOUSE_MONTH)[0])
    assert_unrelated(sample[0, 1:], drawn(seed=2)[0, :-1])


def test_pairs_fill_the_square_evenly(sample):
    normals, chances, uniforms = sample
    same_bits = stats.norm.cdf(normals), chances
    for first, second in [
        same_bits,
        (uniforms[..., ::2], uniforms[..., 1::2]),
        (chances[:, ::2], chances[:, 1::2]),
    ]:
        cells = (32 * first).astype(int) * 32 + (32 * second).astype(int)
        assert stats.chisquare(np.bincount(cells.ravel(), minlength=1024)).pvalue > 1e-4


def test_sums_over_a_life_and_over_a_pool_have_the_variance_of_independent_draws(sample):
    for axis in (1, 2):
        sums = sample[0].sum(axis=axis) / sample[0].shape[axis] ** 0.5
        assert sums.var() == pytest.approx(1, abs=4 * (2 / sums.size) ** 0.5)
