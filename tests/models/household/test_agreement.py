"""The fast model against the plain one, which draws other random numbers."""

from functools import partial

import numpy as np
import pytest

from surveil.models.household.engine import Job
from surveil.models.household.model import simulate
from surveil.models.household.parameters import SCurves
from tests.models.household.plain import simulate_plain
from tests.models.household.pools import CALIBRATED, PUBLISHED, crisis, economy, households, mixed

MONTHS = 120
OTHER = CALIBRATED._replace(
    house_volatility=0.03,
    borrowing_limit=2.0,
    prepayment_scale=1.3,
    s_curves=SCurves(*np.outer([0.04, 250, -1.0, -200], np.ones(6))),
)
"""Makes own house prices, forced sales and burnout matter."""


def figures(flows):
    """Each path's totals, in the first years and the later ones."""
    names = (
        "credit_event_balance",
        "losses",
        "prepaid_principal",
        "scheduled_principal",
        "distressed_balance",
    )
    return np.hstack([np.add.reduceat(getattr(flows, name), [0, 48], axis=1) for name in names])


def gaps(fast, plain):
    """The difference of the means, and its standard error, both as shares of the mean."""
    mean = plain.mean(axis=0)
    error = np.sqrt(fast.var(axis=0) / len(fast) + plain.var(axis=0) / len(plain))
    return fast.mean(axis=0) / mean - 1, error / mean


@pytest.mark.parametrize(
    ("economies", "parameters", "longest", "worst_error"),
    [
        (partial(economy, houses=0.001), CALIBRATED, 120, 0.03),
        (crisis, PUBLISHED, 120, 0.025),
        (crisis, OTHER, 6, 0.025),
    ],
    ids=["benign", "crisis", "180 days"],
)
def test_defaults_prepayments_and_losses_agree(economies, parameters, longest, worst_error):
    pool = households(mixed(), 500, parameters)
    fast = figures(simulate(Job(pool, economies(3000, MONTHS), parameters, longest, 1, 0)))
    plain = figures(simulate_plain(pool, economies(400, MONTHS), parameters, longest, 1, 0))
    gap, error = gaps(fast, plain)
    assert error.max() < worst_error
    assert np.abs(gap / error).max() < 3.5
    # Households are independent, or the pool's losses would scatter more than the plain model's.
    assert fast.std(axis=0) == pytest.approx(plain.std(axis=0), rel=0.15)

    # The comparison has the power to see a discount that is wrong by two points.
    wrong = parameters._replace(fire_sale_discount=0.22)
    gap, error = gaps(figures(simulate(Job(pool, economies(1000, MONTHS), wrong, longest, 1, 0))), plain)
    assert np.abs(gap / error).max() > 3.5
