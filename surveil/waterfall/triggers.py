"""The monthly tests, which stop principal from reaching the subordinate classes while the pool does badly.

Each compares whole numbers, rounded as the contract rounds them. Many deals close exactly on a threshold, where
floating point could fall on either side.
"""

import numpy as np

from surveil.core.jit import step
from surveil.waterfall.contract import (
    A1_LOSS,
    CREDIT_ENHANCEMENT,
    CUMULATIVE_LOSS,
    DELINQUENCY,
    FORCE_PASS,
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
    """Record the tests and return whether the subordinate classes share in principal.

    They do while all three of these pass. Each is run afresh on every date, so a failure can cure:

    - Minimum Credit Enhancement Test: the Subordinate Percentage, which is 100% less the Senior Percentage, is at
      least the minimum.
    - Cumulative Net Loss Test: losses less recoveries to date, over the cut-off balance, are at most the date's
      limit. Some deals measure credit events instead.
    - Delinquency Test: see `_test_delinquency`.

    The A-1 Cumulative Net Loss Test holds net loss to a limit of its own. It governs only A-1's early repayment,
    and once failed it stays failed.

    `senior` is the rounded Senior Percentage, and `distressed` the period's distressed balance in cents. The
    period's loss must already be in the state.
    """
    totals = state.totals[0]
    threshold = contract.threshold[totals["payments_made"]]
    subordinate = contract.one - senior

    enhanced = subordinate >= threshold[CREDIT_ENHANCEMENT]
    enhancement_passes = _record(contract, state, CREDIT_ENHANCEMENT, subordinate, enhanced, ledger, row)
    totals["enhancement_met"] |= enhanced
    if not enhancement_passes and not totals["enhancement_met"]:
        ledger.test_status[row, CREDIT_ENHANCEMENT] = NOT_YET_MET

    measure = net_loss = times_ratio(totals["cumulative_net_loss"], contract.one, contract.cutoff_balance)
    if contract.loss_test_counts_events:
        measure = times_ratio(totals["cumulative_credit_events"], contract.one, contract.cutoff_balance)
    within_limit = measure <= threshold[CUMULATIVE_LOSS]
    loss_passes = _record(contract, state, CUMULATIVE_LOSS, measure, within_limit, ledger, row)

    a1_within_limit = net_loss <= threshold[A1_LOSS] and not totals["a1_test_failed"]
    totals["a1_test_failed"] |= not _record(contract, state, A1_LOSS, net_loss, a1_within_limit, ledger, row)

    delinquency_passes = _test_delinquency(contract, state, subordinate, distressed, ledger, row)
    return enhancement_passes and loss_passes and delinquency_passes


@step
def _record(
    contract: Contract, state: DealState, test: int, value: int, met: bool, ledger: Ledger, row: int
) -> bool:
    """Record a test and return its result: `met`, unless a scenario forces it. A test that the deal lacks passes."""
    if not contract.has_test[test]:
        return True
    made = state.totals[0]["payments_made"]
    passed = met if contract.forced[made, test] == UNFORCED else contract.forced[made, test] == FORCE_PASS
    ledger.test_value[row, test] = value / contract.one
    ledger.test_threshold[row, test] = contract.threshold[made, test] / contract.one
    ledger.test_status[row, test] = PASS if passed else BREACHED
    return passed


@step
def _test_delinquency(
    contract: Contract, state: DealState, subordinate: int, distressed: int, ledger: Ledger, row: int
) -> bool:
    """Run the Delinquency Test, after adding the period's distressed balance to those that the state remembers.

    It passes while their mean is below the deal's factor x (the Subordinate Percentage x the opening pool, less
    this date's Principal Loss Amount). In the first months the mean is of the dates that there have been. An
    unknown distressed balance counts as zero: the test can still fail, but otherwise it needs data.
    """
    amounts, made = ledger.amounts[row], state.totals[0]["payments_made"]
    recent = state.recent_distressed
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
    # This test compares dollars, so the percentages just recorded give way to both sides' shares of the pool.
    ledger.test_value[row, DELINQUENCY] = np.nan if unknown and mean < limit else mean / pool
    ledger.test_threshold[row, DELINQUENCY] = limit / pool
    if passed and unknown and contract.forced[made, DELINQUENCY] == UNFORCED:
        ledger.test_status[row, DELINQUENCY] = NEEDS_DATA
    return passed
