"""Replays reported months: the pool's timing is history, so only the payment dates are left to run."""

from typing import NamedTuple

import numpy as np

from surveil.analysis.surveillance.reported_classes import ImpossibleClassesError, Stack
from surveil.analysis.surveillance.reported_flows import ReportedActivity
from surveil.analysis.surveillance.reported_pool import figure
from surveil.collateral.pool import no_collections
from surveil.core.errors import InputError
from surveil.core.units import Floats, Ints, dollars, or_else
from surveil.engine.projection.plan import Plan, deal_index
from surveil.engine.replay.events import Event, Happening, payment_events
from surveil.engine.replay.processes import Outcome
from surveil.start import Start
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import ReportedClass, ReportedMonth, Reports, payment_in
from surveil.terms.deal.schedule import schedule_of
from surveil.terms.flows import PoolFlows
from surveil.waterfall.contract import A1_LOSS, CUMULATIVE_LOSS, Contract, resolve
from surveil.waterfall.ledger import NEEDS_DATA, PASS, Ledger, blank_ledger
from surveil.waterfall.money import NOTE, RETAINED
from surveil.waterfall.payment import pay_dates
from surveil.waterfall.state import DealState

_NEGLIGIBLE = 1e-6
"""Of a class's balance. A reported figure that moves none by more is taken like any other, but is not remarked on."""


class Correction(NamedTuple):
    """Classes whose reported figures differ from the waterfall's on one payment, and took their place."""

    payment: int
    classes: list[str]
    to_top_class: int
    """The cents that this added to the top class."""


def replay_reported(
    start: Start, activity: ReportedActivity, reports: Reports, market_index: Floats, independent: bool
) -> tuple[Outcome, list[Correction], list[DealState]]:
    """Pay each reported month. Tenders take effect just after the month's payment, and a call on it.

    `market_index` has a fraction for each month, which is used where the month reports no index of its own.
    Unless the replay is `independent`, each month's reported class figures replace the waterfall's in the state, so
    that the next month opens on them. The ledger keeps the waterfall's, so the state after each month is returned too.
    """
    deal, state, rows = start.deal, start.state.copy(), len(activity.rows)
    schedule = start.schedule
    contract = resolve(deal, schedule_of(deal), "maturity")
    if calls := [payment_in(deal, month.month) for month in reports.months if month.called]:
        contract = contract._replace(last_payment=min(calls))
    index = deal_index(deal, schedule, np.pad(market_index, (0, start.payments_left - rows)))
    if deal.index.name != "none":
        index[:rows] = or_else(figure(activity.rows, "index_pct") / 100, index[:rows])

    ledger, tranches = blank_ledger(rows, len(deal.classes)), deal.tranches
    events, corrections, states, paid, ending = [], [], [], 0, "stopped"
    while paid < rows and state.pool_balance:
        row, payment = paid, state.payments_made + 1
        paid = pay_dates(contract, state, activity.flows, index, ledger, row, row + 1)
        _take_totals(deal, state, ledger, row, activity.rows[row], independent)
        _mark_losses_unknown(contract, ledger, row, activity)
        figures = [each for each in reports.classes if each.month == activity.rows[row].month]
        happenings = [_tender(deal, state, ledger, row, each) for each in figures if each.tendered]
        happenings += payment_events(tranches, ledger, row)
        if figures and state.pool_balance and not independent:
            stack = Stack(deal, state, bool(activity.losses_known[row]))
            corrections += _take_classes(stack, figures, is_last=paid == rows)
        if not state.pool_balance:
            ending = "maturity" if payment == deal.maturity_payment else "pool_repaid"
            if payment in calls:
                ending = "called"
            redeemed = int(ledger.redemption[row].sum())
            happenings.append((ending, "deal", redeemed, "every class left is redeemed at par"))
        events += [Event(payment, schedule.payment_date[row].item(), *happening) for happening in happenings]
        states.append(state.copy())
    flows = PoolFlows._make(column[:paid] for column in activity.flows)
    plan = Plan(start, contract, schedule, no_collections(), index)
    return Outcome(plan, flows, ledger.head(paid), state, ending, events), corrections, states


def _take_totals(
    deal: Deal, state: DealState, ledger: Ledger, row: int, month: ReportedMonth, independent: bool
) -> None:
    """Carry forward the month's own totals to date, which the flows can miss by rounding or an unknown start."""
    for name in ("cumulative_net_loss", "cumulative_credit_events"):
        # A fixed-severity deal's loss is the waterfall's own work, which an independent replay is to check.
        is_checked = independent and name == "cumulative_net_loss" and deal.losses.tiers
        if (total := getattr(month, name)) is not None and not is_checked:
            state.totals[0][name] = ledger.amounts[row][name] = total


def _take_classes(stack: Stack, figures: list[ReportedClass], is_last: bool) -> list[Correction]:
    """Put a month's class figures in the state.

    Before the last month, figures that only round the waterfall's are passed over: many deals sit exactly on a
    threshold, where the rounding of a factor could fail a test. So are those that cannot all be true, which a later
    month may put right; they are still named as differing.
    """
    state = stack.state
    figures = [each for each in figures if each.balance is not None or each.factor is not None]
    differing = [each.tranche for each in figures if not stack.agrees(each)]
    before = state.copy()
    try:
        if differing or (figures and is_last):
            stack.take(figures)
        is_negligible = np.allclose(state.balance, before.balance, rtol=_NEGLIGIBLE, atol=0)
        if is_negligible and all(map(stack.agrees, figures)):
            return []
    except ImpossibleClassesError:
        if is_last:
            raise
        for array, kept in zip(state, before, strict=True):
            array[:] = kept
    moved = int(state.balance[0].sum() - before.balance[0].sum())
    return [Correction(state.payments_made, differing, moved)] if differing else []


def _mark_losses_unknown(contract: Contract, ledger: Ledger, row: int, activity: ReportedActivity) -> None:
    """With losses missing, a loss test can still be known to fail, but not to pass."""
    measured = activity.events_known if contract.loss_test_counts_events else activity.losses_known
    for test, known in ((CUMULATIVE_LOSS, measured), (A1_LOSS, activity.losses_known)):
        if ledger.test_status[row, test] == PASS and not known[row]:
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
