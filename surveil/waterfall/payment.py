"""The payment date, written once. Every projection, replay and simulated path runs it through `pay_dates`."""

import numpy as np

from surveil.core.jit import kernel, step
from surveil.core.units import Floats
from surveil.terms.flows import PoolFlows
from surveil.waterfall.contract import Contract
from surveil.waterfall.ledger import Ledger
from surveil.waterfall.losses import (
    allocate_modification_gain,
    allocate_modification_loss,
    increase_top_class,
    measure_loss,
    write_down_or_up,
)
from surveil.waterfall.money import NOTE, RETAINED, move, size, times_ratio
from surveil.waterfall.principal import reduce_classes, release_supplemental, split_principal
from surveil.waterfall.state import DealState
from surveil.waterfall.triggers import run_tests


@kernel
def pay_dates(
    contract: Contract,
    state: DealState,
    flows: PoolFlows,
    index: Floats,
    ledger: Ledger,
    first: int,
    stop: int,
) -> int:
    """Pay rows `first` to `stop` - 1, or until the deal ends, and return the row after the last one paid.

    `state` is advanced in place, and says which of the deal's payments row `first` is. `flows`, `index` (the deal's
    index as a fraction) and `ledger` share their rows. Nothing is checked here: the ledger's rows must be zero, and
    no period may take more from the pool than it holds.
    """
    for row in range(first, stop):
        if state.totals[0]["pool_balance"] == 0:
            return row
        _pay(contract, state, flows, index[row], ledger, row)
    return stop


@step
def _pay(
    contract: Contract, state: DealState, flows: PoolFlows, index: float, ledger: Ledger, row: int
) -> None:
    """Take one date's steps, in the order that the package's docstring gives.

    Stated Principal is the pool's scheduled and prepaid principal, floored at zero. The Senior Percentage is the
    senior layers' share of the pool, both as they stood before this date.
    """
    amounts, totals = ledger.amounts[row], state.totals[0]
    pool = totals["pool_balance"]
    credit_events = flows.credit_event_balance[row]
    collected = flows.scheduled_principal[row] + flows.prepaid_principal[row]
    amounts["pool_opening"], amounts["pool_closing"] = pool, pool - collected - credit_events
    amounts["stated_principal"] = max(0, collected)
    matures = totals["payments_made"] + 1 >= contract.last_payment
    final = matures or amounts["pool_closing"] <= contract.clean_up_balance

    senior_balance = 0
    for layer in range(contract.senior_layers):
        senior_balance += size(state.balance, layer)
    senior_percentage = times_ratio(senior_balance, contract.one, pool)
    # The tests always use the rounded percentage, but some deals split principal on the exact ratio.
    senior, whole = (senior_percentage, contract.one) if contract.round_split else (senior_balance, pool)
    amounts["senior_percentage"] = senior / whole

    # Fixed-severity deals pass no modification loss on to their classes.
    modification = 0 if len(contract.tier_start) else flows.modification_loss[row]
    _accrue(contract, state, index, modification > 0, ledger, row)
    measure_loss(contract, state, flows, row, amounts)
    if modification > 0:
        allocate_modification_loss(contract, state, modification, ledger, row)
    elif modification < 0:
        allocate_modification_gain(state, -modification, ledger, row)
    # Upward balance adjustments can outweigh the principal collected, and the stack must grow with the pool.
    increase_top_class(state, max(0, -collected), amounts)
    write_down_or_up(state, credit_events, ledger, row)

    tests_pass = run_tests(contract, state, senior_percentage, flows.distressed_balance[row], ledger, row)
    if not final:
        split_principal(contract, flows.scheduled_principal[row], senior, whole, tests_pass, amounts)
        reduce_classes(contract, state, ledger, row)
    release_supplemental(contract, state, final, ledger, row)
    _close(state, final, ledger, row)


@step
def _accrue(
    contract: Contract, state: DealState, index: float, deemed: bool, ledger: Ledger, row: int
) -> None:
    """Accrue interest: the opening balance x the coupon x the period's days / 360.

    The coupon is the index plus the class's margin. The floor of zero is on that sum, not on the index. With
    `deemed`, retained classes accrue too, so that they have interest for a modification loss to take.
    """
    # The small addition keeps a rate typed exactly on a half from falling just below it in binary.
    fixing = int(np.floor(index * contract.one + 0.500001))
    days = contract.accrual_days[state.totals[0]["payments_made"]]
    ledger.amounts[row]["index_rate"] = fixing / contract.one
    for layer in range(len(state.balance)):
        if contract.has_coupon[layer]:
            coupon = max(0, fixing + contract.margin[layer])
            ledger.coupon[row, layer] = coupon / contract.one
            last_part = RETAINED if deemed else NOTE
            for part in range(last_part + 1):
                balance = state.balance[layer, part]
                if balance > 0:
                    accrued = times_ratio(balance, coupon * days, 360 * contract.one)
                    ledger.interest[row, layer, part] = accrued


@step
def _close(state: DealState, final: bool, ledger: Ledger, row: int) -> None:
    """Redeem every class at par on the last date, and carry the totals forward."""
    amounts, totals = ledger.amounts[row], state.totals[0]
    for layer in range(len(state.balance)):
        if final:
            move(state.balance, ledger.redemption[row], layer, size(state.balance, layer))
        ledger.interest[row, layer, RETAINED] = 0  # It was only deemed, and is never paid.
        for part in (NOTE, RETAINED):
            ledger.closing[row, layer, part] = state.balance[layer, part]
    amounts["overcollateralization_amount"] = totals["overcollateralization"]
    amounts["cumulative_net_loss"] = totals["cumulative_net_loss"]
    amounts["cumulative_credit_events"] = totals["cumulative_credit_events"]
    totals["pool_balance"] = 0 if final else amounts["pool_closing"]
    totals["payments_made"] += 1
