"""The loss steps of a payment date: the period's loss, modifications, and the write-down or write-up.

A *credit event* is the end of a defaulted loan, such as a foreclosure sale or a charge-off, when its balance leaves
the pool. An actual-loss deal bears what was really lost on it. A fixed-severity deal bears a stated share of its
balance. A *modification loss* is the interest given up on loans whose terms were eased.
"""

from surveil.core.jit import step
from surveil.core.units import Ints
from surveil.terms.flows import PoolFlows
from surveil.waterfall.contract import Contract
from surveil.waterfall.ledger import Amounts, Ledger
from surveil.waterfall.money import NOTE, RETAINED, move, note_share, size, times_ratio
from surveil.waterfall.state import DealState


@step
def measure_loss(contract: Contract, state: DealState, flows: PoolFlows, row: int, amounts: Amounts) -> None:
    """Set the Principal Loss Amount and the Principal Recovery Amount, before modifications.

    In an actual-loss deal they are the pool's own losses and recoveries. In a fixed-severity deal the loss is the
    rise in what the tiers charge for all credit events to date, and a fall, after reversals, is a recovery.
    """
    totals = state.totals[0]
    before = totals["cumulative_credit_events"]
    after = max(0, before + flows.credit_event_balance[row] - flows.reversed_credit_events[row])
    totals["cumulative_credit_events"] = after
    if len(contract.tier_start):
        net = _tiered_loss(contract, after) - _tiered_loss(contract, before)
        amounts["principal_loss_amount"] = max(0, net)
        amounts["principal_recovery_amount"] = max(0, -net)
    else:
        amounts["principal_loss_amount"] = flows.losses[row]
        amounts["principal_recovery_amount"] = flows.recoveries[row]


@step
def _tiered_loss(contract: Contract, credit_events: int) -> int:
    """Return the fixed-severity loss on cumulative credit events, each slice of them at its own tier's severity."""
    loss = 0
    for tier in range(len(contract.tier_start) - 1, -1, -1):
        in_tier = max(0, credit_events - contract.tier_start[tier])
        loss += times_ratio(in_tier, contract.tier_severity[tier], contract.one)
        credit_events -= in_tier
    return loss


@step
def allocate_modification_loss(
    contract: Contract, state: DealState, loss: int, ledger: Ledger, row: int
) -> None:
    """Send a modification loss up the ladder. What passes the last rung is borne by no class.

    An interest rung takes up to the layer's interest for this date, and a principal rung up to its balance. A
    principal rung only measures: its amount joins the Principal Loss Amount, and is written down with it. So only
    that part counts in the loss tests.
    """
    amounts = ledger.amounts[row]
    for rung in range(len(contract.ladder_layer)):
        if loss == 0:
            break
        layer = contract.ladder_layer[rung]
        if contract.ladder_is_interest[rung]:
            taken = move(ledger.interest[row], ledger.interest_cut[row], layer, loss)
            _add(state.unreimbursed_interest, ledger.interest_cut[row], layer)
            amounts["modification_to_interest"] += taken
        else:
            taken = min(loss, _preliminary_balance(state, layer, amounts))
            amounts["modification_to_principal"] += taken
        loss -= taken
    amounts["principal_loss_amount"] += amounts["modification_to_principal"]


@step
def _preliminary_balance(state: DealState, layer: int, amounts: Amounts) -> int:
    """Return a layer's balance after the preliminary write-down or write-up, which ignores modifications.

    It is the most that the layer's principal rung can take. No balance is changed.
    """
    net_loss: int = amounts["principal_loss_amount"] - amounts["principal_recovery_amount"]
    if net_loss >= 0:
        net_loss -= state.totals[0]["overcollateralization"]
        for below in range(layer + 1, len(state.balance)):
            net_loss -= size(state.balance, below)
        return max(0, size(state.balance, layer) - max(0, net_loss))
    writeup = -net_loss
    for above in range(layer):
        writeup -= size(state.unrecovered_writedown, above)
    return size(state.balance, layer) + min(max(0, writeup), size(state.unrecovered_writedown, layer))


@step
def allocate_modification_gain(state: DealState, gain: int, ledger: Ledger, row: int) -> None:
    """Pay out a modification gain as interest.

    It repays earlier interest cuts from the top down, and the rest goes to the lowest layer outstanding.
    """
    paid, cut = ledger.interest[row], ledger.interest_cut[row]
    ledger.amounts[row]["modification_to_interest"] = -gain
    lowest = 0
    for layer in range(len(state.balance)):
        gain -= move(state.unreimbursed_interest, cut, layer, gain)
        if size(state.balance, layer) > 0:
            lowest = layer
    note = note_share(gain, state.balance, lowest)
    cut[lowest, NOTE] += note
    cut[lowest, RETAINED] += gain - note
    # `move` adds to its target, so `cut` has so far held what is repaid. The ledger shows that as a negative cut.
    for layer in range(len(state.balance)):
        for part in (NOTE, RETAINED):
            paid[layer, part] += cut[layer, part]
            cut[layer, part] = -cut[layer, part]


@step
def write_down_or_up(state: DealState, credit_events: int, ledger: Ledger, row: int) -> None:
    """Apply the period's write-down or write-up, and set Recovery Principal.

    The write-down is the Principal Loss Amount less the Principal Recovery Amount, if that is positive. It uses up
    the Overcollateralization Amount, and then the classes from the bottom up. The write-up is the reverse excess.
    It restores earlier write-downs from the top down, and the rest becomes overcollateralization.

    Recovery Principal is not the Principal Recovery Amount. It is the part of `credit_events`, the balance that
    left the pool, that was not written down, plus any write-up. It is paid later, as senior principal.
    """
    amounts, totals = ledger.amounts[row], state.totals[0]
    net_loss = amounts["principal_loss_amount"] - amounts["principal_recovery_amount"]
    writedown, writeup = max(0, net_loss), max(0, -net_loss)
    totals["cumulative_net_loss"] += net_loss
    amounts["writedown_amount"], amounts["writeup_amount"] = writedown, writeup
    amounts["recovery_principal"] = max(0, credit_events - writedown) + writeup

    # A loss beyond the balance that left the pool would otherwise leave the stack short of the pool.
    increase_top_class(state, max(0, writedown - credit_events), amounts)
    absorbed = min(writedown, totals["overcollateralization"])
    totals["overcollateralization"] -= absorbed
    writedown -= absorbed
    for layer in range(len(state.balance) - 1, -1, -1):
        if writedown == 0:
            break
        writedown -= move(state.balance, ledger.writedown[row], layer, writedown)
        _add(state.unrecovered_writedown, ledger.writedown[row], layer)
    for layer in range(len(state.balance)):
        if writeup == 0:
            break
        writeup -= move(state.unrecovered_writedown, ledger.writeup[row], layer, writeup)
        _add(state.balance, ledger.writeup[row], layer)
    totals["overcollateralization"] += writeup


@step
def increase_top_class(state: DealState, amount: int, amounts: Amounts) -> None:
    """Add to A-H, which is how the contract keeps the stack equal to the pool."""
    state.balance[0, RETAINED] += amount
    amounts["notional_increase"] += amount


@step
def _add(total: Ints, entry: Ints, layer: int) -> None:
    total[layer, NOTE] += entry[layer, NOTE]
    total[layer, RETAINED] += entry[layer, RETAINED]
