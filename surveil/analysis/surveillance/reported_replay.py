"""Replays reported months: the pool's timing is history, so only the payment dates are left to run."""

import numpy as np

from surveil.analysis.surveillance.reported_flows import ReportedActivity
from surveil.collateral.pool import no_collections
from surveil.core.errors import InputError
from surveil.core.units import Floats, Ints, dollars
from surveil.engine.projection.plan import Plan, deal_index
from surveil.engine.replay.events import Event, Happening, payment_events
from surveil.engine.replay.processes import Outcome
from surveil.start import Start
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import ReportedClass, Reports, payment_in
from surveil.terms.deal.schedule import schedule_of
from surveil.terms.flows import PoolFlows
from surveil.waterfall.contract import A1_LOSS, CUMULATIVE_LOSS, resolve
from surveil.waterfall.ledger import NEEDS_DATA, PASS, Ledger, blank_ledger
from surveil.waterfall.money import NOTE, RETAINED
from surveil.waterfall.payment import pay_dates
from surveil.waterfall.state import DealState


def replay_reported(
    start: Start, activity: ReportedActivity, reports: Reports, market_index: Floats
) -> Outcome:
    """Pay each reported month. Tenders take effect just after the month's payment, and a call on it.

    `market_index` has a fraction for each month, which is used where the month reports no index of its own.
    """
    deal, state, rows = start.deal, start.state.copy(), len(activity.index_pct)
    schedule = start.schedule
    contract = resolve(deal, schedule_of(deal), "maturity")
    if calls := [payment_in(deal, month.month) for month in reports.months if month.called]:
        contract = contract._replace(last_payment=min(calls))
    index = deal_index(deal, schedule, np.pad(market_index, (0, start.payments_left - rows)))
    if deal.index.name != "none":
        index[:rows] = np.where(np.isnan(activity.index_pct), index[:rows], activity.index_pct / 100)

    ledger, tranches = blank_ledger(rows, len(deal.classes)), deal.tranches
    events, paid, ending = [], 0, "stopped"
    while paid < rows and state.pool_balance:
        row, payment = paid, state.payments_made + 1
        paid = pay_dates(contract, state, activity.flows, index, ledger, row, row + 1)
        if not activity.losses_known[:paid].all():
            _mark_losses_unknown(ledger, row)
        figures = [figure for figure in reports.classes if payment_in(deal, figure.month) == payment]
        happenings = [_tender(deal, state, ledger, row, figure) for figure in figures if figure.tendered]
        happenings += payment_events(tranches, ledger, row)
        if not state.pool_balance:
            ending = "maturity" if payment == deal.maturity_payment else "pool_repaid"
            if payment in calls:
                ending = "called"
            redeemed = int(ledger.redemption[row].sum())
            happenings.append((ending, "deal", redeemed, "every class left is redeemed at par"))
        events += [Event(payment, schedule.payment_date[row].item(), *happening) for happening in happenings]
    flows = PoolFlows._make(column[:paid] for column in activity.flows)
    plan = Plan(start, contract, schedule, no_collections(), index)
    return Outcome(plan, flows, ledger.head(paid), state, ending, events)


def _mark_losses_unknown(ledger: Ledger, row: int) -> None:
    """With losses missing, a loss test can still be known to fail, but not to pass."""
    for test in (CUMULATIVE_LOSS, A1_LOSS):
        if ledger.test_status[row, test] == PASS:
            ledger.test_status[row, test], ledger.test_value[row, test] = NEEDS_DATA, np.nan


def _tender(deal: Deal, state: DealState, ledger: Ledger, row: int, tender: ReportedClass) -> Happening:
    """Move notes that the issuer bought back to the retained twin. The layer, and so every test, stays as it was.

    An exchangeable class's tender is shared among its parts in proportion to their balances.
    """
    name, amount, where = tender.tranche, tender.tendered or 0, f"{deal.name}, {tender.month:%Y-%m}"
    layers = deal.layers_of(name)
    if not layers or not all(deal.classes[layer].retained_balance for layer in layers):
        raise InputError(f"{where}: only a sold class with a retained twin can be tendered, not {name}")
    left, outstanding = amount, int(state.balance[layers, NOTE].sum())
    if amount > outstanding:
        raise InputError(f"{where}: {name} has only {dollars(outstanding):,.2f} to tender; give current face")
    for layer in layers:
        held = int(state.balance[layer, NOTE])
        moved = left * held // max(outstanding, 1)
        left, outstanding = left - moved, outstanding - held
        for claims in (state.unrecovered_writedown, state.unreimbursed_interest):
            _to_twin(claims[layer], int(claims[layer, NOTE]) * moved // max(held, 1))
        _to_twin(state.balance[layer], moved)
        _to_twin(ledger.closing[row, layer], moved)
        _to_twin(ledger.redemption[row, layer], -moved)
    return "tender", name, amount, "retired notes move to the retained twin"


def _to_twin(parts: Ints, amount: int) -> None:
    """Move cents from the sold part of a layer's pair of figures to the retained part."""
    parts[NOTE] -= amount
    parts[RETAINED] += amount
