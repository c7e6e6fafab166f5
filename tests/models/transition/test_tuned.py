"""The tuned kernel against the plain one.

The tolerance was set before the two were first compared: each month's figure is within 1e-4 of the largest that the
figure reaches on the path, plus 1e-8 of the pool. Loss has a further 1e-5 of the credit events, since severity is a
difference of two terms. That part was afterwards made to grow with a scenario's multiple of severity, which may be 100.
"""

import numpy as np
import pytest

from surveil.models.transition.roll import roll, roll_totals
from tests.models.transition.random_cases import random_case

KINDS = {"shipped": (0, 1), "some changed": (0.15, 1), "all changed": (1, 1), "wild economy": (0.3, 10)}


def misses(case):
    """Return each figure's worst error over its tolerance, having checked that all are numbers and none negative."""
    plain, tuned = roll(*case), roll_totals(*case)
    for figure in (*plain.totals, *plain.detail, *plain.closing, *tuned):
        assert np.isfinite(figure).all()
        assert figure.min() >= 0
    found = {}
    for name, expected, got in zip(tuned._fields, plain.totals, tuned, strict=True):
        allowed = 1e-4 * expected.max(axis=1, keepdims=True) + 1e-8 * case[0].opening.sum()
        if name == "loss":
            allowed = allowed + 1e-5 * plain.totals.credit_events * np.maximum(case[1].severity, 1)
        found[name] = (abs(got - expected) / allowed).max()
    return found


@pytest.mark.parametrize("kind", KINDS)
def test_it_agrees_with_the_plain_kernel(kind):
    for seed in range(150):
        assert max(misses(random_case(seed, *KINDS[kind])).values()) <= 1, seed
