import numpy as np
import pytest
import statsmodels.api as sm

from surveil.core.errors import InputError
from surveil.core.least_squares import least_squares

SMALL, LARGE, NOISE = np.random.default_rng(1).standard_normal((3, 40)) * [[1e-4], [1e6], [1]]


@pytest.mark.parametrize("intercept", [True, False])
def test_agrees_with_statsmodels(intercept):
    response, design = 2 + 3e4 * SMALL - 1e-6 * LARGE + NOISE, np.column_stack([SMALL, LARGE])
    ours = least_squares(response, {"small": SMALL, "large": LARGE}, intercept)
    theirs = sm.OLS(response, sm.add_constant(design) if intercept else design).fit(method="qr")
    np.testing.assert_allclose([ours.coefficients, ours.errors], [theirs.params, theirs.bse], rtol=1e-7)
    assert (ours.r_squared, ours.adjusted_r_squared) == pytest.approx((theirs.rsquared, theirs.rsquared_adj))


@pytest.mark.parametrize(
    ("response", "regressors", "cause"),
    [
        (NOISE[:2], {"a": SMALL[:2]}, "too little data"),
        (NOISE, {"a": SMALL, "b": 1 - 2 * SMALL}, "b is collinear with intercept, a"),
        (NOISE, {"a": 0 * SMALL}, "a never changes"),
        (0 * NOISE, {"a": SMALL}, "nothing to fit"),
        (NOISE, {"a": np.where(SMALL > 0, np.nan, 1)}, "missing values"),
    ],
)
def test_refusals_name_the_cause(response, regressors, cause):
    with pytest.raises(InputError, match=cause):
        least_squares(response, regressors)
