"""Says when the delinquency test rests on something other than reported distressed balances."""

from collections.abc import Iterable, Mapping

import numpy as np

from surveil.core.notes import DELINQUENCY_FLOOR, Note
from surveil.engine.replay.processes import Outcome
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import ReportedMonth, month_of, name_months, payment_in
from surveil.waterfall.contract import DELINQUENCY
from surveil.waterfall.ledger import BREACHED
from surveil.waterfall.state import DealState

FLOOR, INTERPOLATED, UNKNOWN = "floor", "interpolated", "unknown"
StandIns = Mapping[int, str]
"""The payments whose distressed balance is not reported, each with what stands in: FLOOR or INTERPOLATED."""


def floor_remedy(deal: Deal) -> str:
    """Say what the balance 60 or more days late is to a deal's distressed balance."""
    test = deal.tests.delinquency
    if test and test.days_late > 60:
        return f"60+ days late stands in, though the test counts from {test.days_late}"
    return "60+ days late, a floor, stands in"


def window_of(state: DealState) -> dict[int, int]:
    """Return the distressed balances that a state remembers, by payment. One that is not known is negative."""
    first = state.payments_made - len(state.recent_distressed) + 1
    return {at: balance for at, balance in enumerate(state.recent_distressed.tolist(), first) if at >= 1}


def fill_window(deal: Deal, state: DealState, months: Iterable[ReportedMonth], estimate: bool) -> StandIns:
    """Give a state, in place, the distressed balances that it lacks and the months report. Return the stand-ins."""
    window, stand_ins = window_of(state), {}
    for row in months:
        if window.get(payment := payment_in(deal, row.month), 0) >= 0:
            continue
        balance = row.distressed_balance
        if balance is None and estimate and row.late_60_balance is not None:
            balance, stand_ins[payment] = row.late_60_balance, FLOOR
        if balance is not None:
            state.recent_distressed[payment - state.payments_made - 1] = balance
    return stand_ins


def start_doubts(deal: Deal, state: DealState, stand_ins: StandIns) -> list[Note]:
    """Warn that the test, as it stands and on a projection's first payments, averages months not reported."""
    doubts = _doubts(window_of(state), stand_ins)
    if not doubts or not deal.tests.delinquency:
        return []
    until = max(doubts) + len(state.recent_distressed) - 1
    text = (
        f"{deal.name}'s delinquency test may be worse than it shows through {month_of(deal, until):%Y-%m}: "
        f"{_causes(deal, doubts)}."
    )
    if UNKNOWN in doubts.values():
        text += " Until then principal is paid as if it passed, unless the other months alone breach it."
    return [Note(DELINQUENCY_FLOOR, text, deal.name)]


def replay_doubts(outcome: Outcome, stand_ins: StandIns) -> list[Note]:
    """Name the replayed payments on which the test did not fail, but averaged months that are not reported."""
    deal, state = outcome.plan.start.deal, outcome.plan.start.state
    replayed = dict(enumerate(outcome.flows.distressed_balance.tolist(), state.payments_made + 1))
    doubts, window = _doubts(window_of(state) | replayed, stand_ins), len(state.recent_distressed)
    unbreached = (
        state.payments_made + 1 + np.flatnonzero(outcome.ledger.test_status[:, DELINQUENCY] != BREACHED)
    )
    unproven = [at for at in unbreached.tolist() if any(at - back in doubts for back in range(window))]
    if not unproven or not deal.tests.delinquency:
        return []
    text = (
        f"{deal.name}'s delinquency test is not known to have passed in {name_months(deal, unproven)}: "
        f"{_causes(deal, doubts)}."
    )
    return [Note(DELINQUENCY_FLOOR, text, deal.name)]


def _doubts(distressed: Mapping[int, int], stand_ins: StandIns) -> dict[int, str]:
    return {
        payment: stand_ins.get(payment, UNKNOWN)
        for payment, balance in distressed.items()
        if balance < 0 or payment in stand_ins
    }


def _causes(deal: Deal, doubts: Mapping[int, str]) -> str:
    remedies = {FLOOR: floor_remedy(deal), INTERPOLATED: "interpolated", UNKNOWN: "counted as zero"}
    causes = [
        f"{name_months(deal, payments)} ({remedy})"
        for kind, remedy in remedies.items()
        if (payments := [payment for payment in doubts if doubts[payment] == kind])
    ]
    return f"no distressed balance is reported for {' or '.join(causes)}"
