"""The principal steps of a payment date: the senior, subordinate and supplemental reductions.

A *reduction* pays a class down. Holders of a sold class receive it in cash; a retained class only shrinks.
"""

from surveil.core.jit import step
from surveil.waterfall.contract import A1_LOSS, SSRA, WHOLE_SENIOR_REDUCTION, Contract
from surveil.waterfall.ledger import BREACHED, IDLE, RELEASING, Amounts, Ledger
from surveil.waterfall.losses import increase_top_class
from surveil.waterfall.money import move, move_in_order, size, times_ratio
from surveil.waterfall.state import DealState


@step
def split_principal(
    contract: Contract, scheduled: int, senior: int, whole: int, tests_pass: bool, amounts: Amounts
) -> None:
    """Set the Senior and Subordinate Reduction Amounts, for a Senior Percentage of `senior` / `whole`.

    While the tests pass, the senior amount is that percentage of Stated Principal, and the subordinate amount is
    the rest. While one fails, it is all senior, except that some deals go on sharing the `scheduled` part. Recovery
    Principal is always senior.
    """
    stated = amounts["stated_principal"]
    subordinate = pro_rata = stated - times_ratio(stated, senior, whole)
    if not tests_pass:
        shared = min(max(0, scheduled), stated) if contract.scheduled_always_shared else 0
        subordinate = shared - times_ratio(shared, senior, whole)
    amounts["subordinate_reduction_amount"] = subordinate
    amounts["senior_reduction_amount"] = stated - subordinate + amounts["recovery_principal"]
    amounts["principal_diverted"] = pro_rata - subordinate


@step
def reduce_classes(contract: Contract, state: DealState, ledger: Ledger, row: int) -> None:
    """Allocate the Senior Reduction Amount, and then the Subordinate Reduction Amount.

    Each runs through its own order of layers, retiring one before it reaches the next. But first, while the A-1
    test passes, A-1 takes the A-1 Reduction Amount out of the senior amount: its scheduled sum or, after the
    schedule ends, all but the Recovery Principal. An amount that is missed is not made up later.
    """
    amounts, totals = ledger.amounts[row], state.totals[0]
    senior = amounts["senior_reduction_amount"]
    if contract.a1_layer >= 0:
        due = contract.a1_reduction[totals["payments_made"]]
        if due == WHOLE_SENIOR_REDUCTION:
            due = senior - amounts["recovery_principal"]
        due = min(due, senior, size(state.balance, contract.a1_layer))
        if ledger.test_status[row, A1_LOSS] == BREACHED:
            amounts["a1_principal_withheld"] = due
        else:
            amounts["a1_reduction_amount"] = due
            senior -= move(state.balance, ledger.senior_reduction[row], contract.a1_layer, due)
    left = move_in_order(state.balance, ledger.senior_reduction[row], contract.senior_order, senior)
    subordinate = amounts["subordinate_reduction_amount"]
    left += move_in_order(
        state.balance, ledger.subordinate_reduction[row], contract.subordinate_order, subordinate
    )
    # Only once every class is gone: the pool's last principal is the overcollateralization itself.
    totals["overcollateralization"] -= left


@step
def release_supplemental(contract: Contract, state: DealState, final: bool, ledger: Ledger, row: int) -> None:
    """Allocate the Supplemental Reduction Amount, which repays sold classes faster than the pool pays down.

    It has two parts, and the three tests that lock out principal stop neither:

    - The A-1 Additional Reduction Amount is all that is left of A-1, from a stated payment on, if the A-1 test
      passes.
    - The excess of the Offered Reference Tranche Percentage over its threshold, times the pool (the SSRA). That
      percentage is the sold layers, twins included, over the pool, both as they stand after this date's principal.

    No principal from the pool stands behind either, so A-H grows by the same sum.
    """
    amounts, made = ledger.amounts[row], state.totals[0]["payments_made"]
    pool = amounts["pool_closing"]
    paid = ledger.supplemental_reduction[row]
    additional = excess = 0
    if made + 1 >= contract.a1_additional_from and ledger.test_status[row, A1_LOSS] != BREACHED and not final:
        additional = move(state.balance, paid, contract.a1_layer, size(state.balance, contract.a1_layer))
    if contract.has_test[SSRA]:
        offered = 0
        for layer in range(len(state.balance)):
            if contract.sold[layer]:
                offered += size(state.balance, layer)
        # The last date redeems every class, so none is left to measure.
        share = 0 if final else times_ratio(offered, contract.one, pool)
        excess = times_ratio(pool, max(0, share - contract.threshold[made, SSRA]), contract.one)
        excess -= move_in_order(state.balance, paid, contract.supplemental_order, excess)
        ledger.test_value[row, SSRA] = share / contract.one
        ledger.test_threshold[row, SSRA] = contract.threshold[made, SSRA] / contract.one
        ledger.test_status[row, SSRA] = RELEASING if excess > 0 else IDLE
    amounts["a1_additional_reduction"] = additional
    amounts["supplemental_reduction_amount"] = additional + excess
    increase_top_class(state, additional + excess, amounts)
