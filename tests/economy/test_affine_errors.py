import numpy as np
import pytest

from surveil.economy.affine.errors import estimates_of, standard_errors
from surveil.economy.affine.risk_prices import solve_risk_prices
from surveil.economy.affine.shipped import economy_at
from surveil.economy.affine.var import fit_var


@pytest.mark.slow
def test_standard_errors_are_the_scatter_of_estimates_from_simulated_histories():
    # Two centuries, so that large-sample formulas hold. 300 histories measure a deviation to 4%.
    economy = economy_at(660, {})[0]
    economy = economy.replace(sample=economy.sample.replace(first="1825-01", last="2024-12"))
    true, random = estimates_of(economy), np.random.default_rng(1)
    states = random.standard_normal((200 + 2400, 300, 7)) @ true.factor.T
    for month in range(1, len(states)):
        states[month] += states[month - 1] @ true.companion.T
    found = []
    for history in states[200:].swapaxes(0, 1):
        var = fit_var(history + true.means)
        factor = np.linalg.cholesky(var.covariance)
        # The 3-month bill yielded 0.2 points less than the 1-year note.
        risk = solve_risk_prices(var.means, var.companion, factor, var.means[0] - 0.002)
        found.append((var.means, var.companion, factor, *risk))
    for error, estimates in zip(standard_errors(economy), zip(*found, strict=True), strict=True):
        assert error == pytest.approx(np.std(estimates, axis=0), rel=0.2)
