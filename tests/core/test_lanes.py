"""Lanes against the `math` module, to the accuracy that each function's docstring states."""

import math

import numpy as np
import pytest

from surveil.core.jit import kernel
from surveil.core.lanes import LANES, load, rows, store


@kernel
def _apply(values, exps, erfcs, mixed):
    for row in range(len(values)):
        x = load(values, row)
        store(exps, row, math.exp(x))
        store(erfcs, row, math.erfc(x))
        total = 1
        total += min(x, 2) / 4 - max(3.0, -x) ** 2
        store(mixed, row, math.sqrt(abs(float(x))) * total)


@pytest.fixture(scope="module")
def applied():
    values, *results = (rows(500) for _ in range(4))
    values[:] = np.linspace(-70, 70, values.size).reshape(-1, LANES)
    _apply(values, *results)
    return values.ravel().astype(np.float64), *(each.ravel() for each in results)


def test_the_exponential(applied):
    x, found, _, _ = applied
    assert (abs(found / np.exp(x.clip(-60, 60)) - 1) < 3e-7 + 1e-7 * abs(x)).all()


def test_the_normal_tail(applied):
    x, _, found, _ = applied
    expected = np.array([math.erfc(each) for each in x])
    assert found == pytest.approx(expected, abs=1e-6)
    assert found[x < 5] == pytest.approx(expected[x < 5], rel=0.01, abs=0)


def test_lanes_mix_with_plain_numbers(applied):
    x, _, _, found = applied
    assert found == pytest.approx(
        np.sqrt(abs(x)) * (1 + np.minimum(x, 2) / 4 - np.maximum(3, -x) ** 2), rel=1e-6
    )


def test_rows_start_on_a_cache_line():
    assert {rows(count).ctypes.data % 64 for count in range(1, 20)} == {0}
