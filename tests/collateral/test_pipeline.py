import numpy as np

from surveil.collateral.pipeline import aged_pipeline


def test_loans_that_are_known_to_have_entered_are_the_youngest():
    falling, none = np.array([100, 90, 80, 70]), np.zeros(4, dtype=int)
    assert aged_pipeline(falling, none).undated == 70
    dated = aged_pipeline(falling, none, entered=np.array([0, 30, 30, 30]))
    assert (dated.by_age.tolist(), dated.undated) == ([30, 30, 10], 0)


def test_a_balance_that_has_fallen_for_years_is_not_dated_to_its_peak():
    distressed = np.array([0, *range(1000, 400, -10)])
    found = aged_pipeline(distressed, 0 * distressed)
    assert (found.by_age.sum(), found.undated) == (0, 410)
