"""The monthly tests. Each compares whole numbers, because many deals close exactly on a threshold."""

import numpy as np

from surveil.core.jit import step
from surveil.waterfall.contract import (
    A1_LOSS,
    CREDIT_ENHANCEMENT,
    CUMULATIVE_LOSS,
    DELINQUENCY,
    UNFORCED,
    Contract,
)
from surveil.waterfall.ledger import BREACHED, NEEDS_DATA, NOT_YET_MET, PASS, Ledger
from surveil.waterfall.money import times_ratio
from surveil.waterfall.state import DealState


@step
def run_tests(
    contract: Contract, state: DealState, senior: int, distressed: int, ledger: Ledger, row: int
) -> bool:
    """Record every test and return whether the subordinate classes share in principal.

    `senior` is the rounded Senior Percentage. The period's loss is already in the state.
    """
    totals = state.totals[0]
    threshold = contract.threshold[totals["payments_made"]]
    subordinate = contract.one - senior

    enhanced = subordinate >= threshold[CREDIT_ENHANCEMENT]
    enhancement = _record(contract, state, CREDIT_ENHANCEMENT, subordinate, enhanced, ledger, row)
    totals["enhancement_met"] |= enhanced
    if not enhancement and not totals["enhancement_met"]:
        ledger.test_status[row, CREDIT_ENHANCEMENT] = NOT_YET_MET

    net_loss = times_ratio(totals["cumulative_net_loss"], contract.one, contract.cutoff_balance)
    measure = net_loss
    if contract.loss_test_counts_events:
        measure = times_ratio(totals["cumulative_credit_events"], contract.one, contract.cutoff_balance)
    loss = _record(
        contract, state, CUMULATIVE_LOSS, measure, measure <= threshold[CUMULATIVE_LOSS], ledger, row
    )

    a1_within_limit = net_loss <= threshold[A1_LOSS] and not totals["a1_test_failed"]
    totals["a1_test_failed"] |= not _record(contract, state, A1_LOSS, net_loss, a1_within_limit, ledger, row)

    delinquency = _test_delinquency(contract, state, subordinate, distressed, ledger, row)
    return enhancement and loss and delinquency


@step
def _record(
    contract: Contract, state: DealState, test: int, value: int, met: bool, ledger: Ledger, row: int
) -> bool:
    """Record a test and return its result, which a scenario may force. A test that the deal lacks passes."""
    if not contract.has_test[test]:
        return True
    made = state.totals[0]["payments_made"]
    passed = met if contract.forced[made, test] == UNFORCED else contract.forced[made, test] > 0
    ledger.test_value[row, test] = value / contract.one
    ledger.test_threshold[row, test] = contract.threshold[made, test] / contract.one
    ledger.test_status[row, test] = PASS if passed else BREACHED
    return passed


@step
def _test_delinquency(
    contract: Contract, state: DealState, subordinate: int, distressed: int, ledger: Ledger, row: int
) -> bool:
    """Compare dollars, and show both sides as shares of the opening pool.

    An unknown distressed balance counts as zero: the test can still fail, but otherwise it needs data.
    """
    amounts, recent, made = ledger.amounts[row], state.recent_distressed, state.totals[0]["payments_made"]
    total, unknown = 0, False
    for position in range(len(recent)):
        recent[position] = recent[position + 1] if position + 1 < len(recent) else distressed
        total += max(0, recent[position])
        unknown |= recent[position] < 0
    mean = times_ratio(total, 1, min(made + 1, len(recent)))
    amounts["mean_distressed_balance"] = mean
    if not contract.has_test[DELINQUENCY]:
        return True

    pool = amounts["pool_opening"]
    cushion = times_ratio(pool, subordinate, contract.one) - amounts["principal_loss_amount"]
    limit = times_ratio(cushion, contract.threshold[made, DELINQUENCY], contract.one)
    passed = _record(contract, state, DELINQUENCY, 0, mean < limit, ledger, row)
    ledger.test_value[row, DELINQUENCY] = np.nan if unknown and mean < limit else mean / pool
    ledger.test_threshold[row, DELINQUENCY] = limit / pool
    if passed and unknown and contract.forced[made, DELINQUENCY] == UNFORCED:
        ledger.test_status[row, DELINQUENCY] = NEEDS_DATA
    return passed
