import math
from fractions import Fraction

import pytest
from hypothesis import assume, given, settings, strategies as st

from surveil.core.jit import kernel
from surveil.waterfall.money import times_ratio

MOST_CENTS = 10**15


@kernel
def compiled(amount, numerator, denominator):
    return times_ratio(amount, numerator, denominator)


@pytest.mark.parametrize(
    ("amount", "expected"), [(1, 1), (3, 2), (5, 3), (-1, 0), (-3, -1), (2**62 + 1, 2**61 + 1)]
)
def test_halves_go_up(amount, expected):
    assert compiled(amount, 1, 2) == expected


@settings(max_examples=500)
@given(st.integers(-MOST_CENTS, MOST_CENTS), st.integers(0, MOST_CENTS), st.integers(1, MOST_CENTS))
def test_agrees_with_exact_fractions(amount, numerator, denominator):
    exact = math.floor(Fraction(amount * numerator, denominator) + Fraction(1, 2))
    assume(abs(exact) < 2**62)
    assert compiled(amount, numerator, denominator) == exact


@given(st.integers(-MOST_CENTS // 2, MOST_CENTS // 2), st.integers(MOST_CENTS // 10, MOST_CENTS))
def test_a_hair_either_side_of_a_half_that_floats_cannot_see(whole, half):
    odd = 2 * whole + 1
    for numerator in (half - 1, half, half + 1):
        assert compiled(odd, numerator, 2 * half) == (odd * numerator + half) // (2 * half)
    for numerator, expected in ((half - 1, 0), (half, 1)):
        assert compiled(1, numerator, 2 * half) == expected
