"""One place decides whether rates are in percent."""

from math import nan

import numpy as np
import pytest

from surveil.readers.raw.options import ReadOptions
from surveil.readers.raw.rates import INDEX, Plausible, UnclearUnit, in_percent

CDR = Plausible(0, 100, fractions_below=0.15)
NOTE_RATE = Plausible(0, 30, fractions_below=0.3, basis_points_above=30, unordered=True)
LTV = Plausible(0, 999, fractions_below=2, unordered=True)
FRACTION, PERCENT = ReadOptions(rates="fraction"), ReadOptions(rates="percent")


@pytest.mark.parametrize(
    ("values", "plausible"),
    [
        ([1.55, 1.58, 0.01, 0.03, 0.08, 0.05, 0.01, 0.05, 0.29, 0.8, 1.5, 3.0, 5.3], INDEX),
        ([1.55, 1.58, 0.01, 0.03, 0.08], INDEX),
        ([1.6, 1.1, 0.26, 0.1, 0.06, 0.01, nan, 0.01], INDEX),
        ([4.4, 0.1, 0.1, 0.1], INDEX),
        ([0.4, 0.05, -0.02, -0.5, 0, 2], INDEX),
        (np.linspace(0.02, 2, 24), CDR),
        ([0.02, 0.2, 2], CDR),
        ([0, 0, 0], CDR),
        ([80, 1, 95], LTV),
        ([6.5, 0, 7], NOTE_RATE),
    ],
)
def test_ordinary_percents_are_taken_as_they_are(values, plausible):
    np.testing.assert_array_equal(in_percent(values, plausible), values)


@pytest.mark.parametrize("options", [ReadOptions(), FRACTION])
@pytest.mark.parametrize(
    ("values", "plausible", "position", "cause"),
    [
        ([3.65, 0.0366, 3.67], INDEX, 1, "a fraction among percents"),
        ([3.65, nan, 3.66, 0.0367], INDEX, 3, "a fraction among percents"),
        ([0.0365, 0.0366, 3.67], INDEX, 2, "a percent among fractions"),
        ([0.05, 0.05, 0.3, 1.5, 3.65, 0.0366, 3.67], INDEX, 5, "a fraction among percents"),
        ([0.5, 0.005, 0.6], CDR, 1, "a fraction among percents"),
        ([6.5, 0.0625, 7.0], NOTE_RATE, 1, "a fraction among percents"),
        ([30, 0.95, 97], LTV, 1, "a fraction among percents"),
        ([463, 445, 428], INDEX, 0, "basis points"),
        ([5, 30, 430], INDEX, 2, "basis points"),
        ([6.5, 625, 7.0], NOTE_RATE, 1, "basis points"),
        ([6.5, 99, 7.0], NOTE_RATE, 1, "out of range"),
    ],
)
def test_a_refusal_names_the_value_and_the_true_cause(values, plausible, position, cause, options):
    with pytest.raises(UnclearUnit, match=cause) as caught:
        in_percent(values, plausible, options)
    assert caught.value.position == position


def test_the_user_settles_values_that_may_be_fractions():
    with pytest.raises(UnclearUnit, match="may be fractions"):
        in_percent([0.0365, 0.07], INDEX)
    assert in_percent([0.0365, 0.07], INDEX, FRACTION).tolist() == [3.65, 7]
    assert in_percent([0.0365, 0.07], INDEX, PERCENT).tolist() == [0.0365, 0.07]
    assert in_percent([3.65, 0.0366, 45], INDEX, PERCENT).tolist() == [3.65, 0.0366, 45]


def test_one_large_fraction_does_not_make_the_rest_percent():
    with pytest.raises(UnclearUnit, match="may be fractions"):
        in_percent([0.8, 0.95, 2.1], LTV)
    assert in_percent([0.8, 0.95, 2.1], LTV, FRACTION).tolist() == [80, 95, 210]


def test_a_column_of_percents_stays_so_beside_one_of_fractions():
    assert in_percent([80, 8, 95], LTV, FRACTION).tolist() == [80, 8, 95]


def test_a_percent_sign_always_holds():
    assert in_percent([3.65, 0.0366, 3.67], INDEX, marked=[False, True, False]).tolist() == [
        3.65,
        0.0366,
        3.67,
    ]
    assert in_percent([0.05, 0.05], INDEX, FRACTION, marked=[True, False]).tolist() == [0.05, 5]
