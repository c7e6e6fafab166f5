import numpy as np
import pytest

from surveil.collateral.pool import Loans, to_flows
from surveil.models.jump import paths
from surveil.terms.scenario.jump import JumpModel

LOANS = Loans(np.array([1e9]), np.array([0.0]), np.array([100]), np.array([0]))


def test_a_jump_raises_defaults_at_once_and_cuts_recovery_a_year_later():
    shocks = np.zeros((1, 60, 4))
    shocks[0, 19, 3] = 9
    flows = paths.simulate(paths.jump_pool(LOANS, JumpModel(), 60, lag=24), shocks)
    assert flows.prepaid_principal[0, 0] == 16_000_000_00
    assert flows.scheduled_principal[0, 0] == round((1e11 - 16_000_000_00 - 200_000_00) / 100)
    defaulted = flows.credit_event_balance[0, 24:]
    rate = defaulted / (flows.prepaid_principal[0, :36] / 0.016)
    # The jump of 0.1 point stops at the upper bound, and then decays by 14.66% a month.
    assert rate[19:22] == pytest.approx([0.0002, 0.001, 0.001 - 0.1466 * 0.0008], rel=1e-6)
    severity = flows.losses[0, 31:34] / flows.credit_event_balance[0, 31:34]
    assert severity == pytest.approx([0.4, 0.7, 0.7 - 0.2308 * 0.3], rel=1e-6)


def test_jumps_come_at_the_yearly_rate():
    from scipy.stats import norm

    assert 12 * norm.sf(paths.jump_pool(LOANS, JumpModel(), 12, 24).jump_above) == pytest.approx(0.025)


def test_one_path_totals_to_its_row_and_the_pool_runs_off():
    pool, shocks = (
        paths.jump_pool(LOANS, JumpModel(), 130, 24),
        np.random.default_rng(1).standard_normal((1, 130, 4)),
    )
    flows = paths.simulate(pool, shocks)
    np.testing.assert_array_equal(np.array(flows)[:, 0], to_flows(paths.path_collections(pool, shocks), 1))
    assert (flows.scheduled_principal + flows.prepaid_principal + flows.credit_event_balance).sum() == 1e11
