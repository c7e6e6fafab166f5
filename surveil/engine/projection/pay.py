"""One path of known flows through the waterfall, in a single call."""

from surveil.collateral.pool import to_flows
from surveil.core.errors import InputError
from surveil.core.units import Floats
from surveil.engine.projection.plan import Plan
from surveil.terms.flows import PoolFlows
from surveil.waterfall.contract import Contract
from surveil.waterfall.ledger import Ledger, blank_ledger
from surveil.waterfall.payment import pay_dates
from surveil.waterfall.state import DealState


def pay_flows(
    contract: Contract, state: DealState, flows: PoolFlows, index: Floats
) -> tuple[Ledger, DealState]:
    """Pay the flows, or as many as the deal lives for, and return the ledger and the state after them.

    `index` is the deal's index for each payment, as a fraction. `state` is left as it was.
    """
    rows = min(len(flows.losses), len(contract.accrual_days) - state.payments_made)
    if len(index) < rows:
        raise ValueError(f"{rows} payments need {rows} index rates, not {len(index)}")
    leaving = flows.scheduled_principal + flows.prepaid_principal + flows.credit_event_balance
    overdrawn = leaving[:rows].cumsum() > state.pool_balance
    if state.pool_balance and overdrawn.any():
        payment = state.payments_made + int(overdrawn.argmax()) + 1
        raise InputError(f"payment {payment} takes more principal from the pool than it holds")
    ledger, after = blank_ledger(rows, len(state.balance)), state.copy()
    return ledger.head(pay_dates(contract, after, flows, index, ledger, 0, rows)), after


def pay_plan(plan: Plan) -> Ledger:
    """Return the ledger that a replay of the plan gives, without its events."""
    flows = to_flows(plan.collections, plan.start.first_months)
    return pay_flows(plan.contract, plan.start.state, flows, plan.index)[0]
