"""How the tests stood on the payment date of a state, which gives only the balances that the date closed with.

The enhancement test reads opening balances, the delinquency test's limit is taken before the date's principal, and
the SSRA is measured before it releases anything. The month before settles all three. Without it they are read from
the closing balances, and a failure that the date's own payments could have caused is not called the date's.
"""

from contextlib import suppress

import numpy as np

from surveil.analysis.surveillance.bases import ByPayment
from surveil.analysis.surveillance.history import replay_history
from surveil.analysis.surveillance.reported_flows import reported_activity
from surveil.analysis.surveillance.reported_replay import replay_reported
from surveil.analysis.surveillance.reported_state import FACTOR_ROUNDING
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.engine.replay.processes import Outcome
from surveil.start import Start
from surveil.terms.deal.reported import ReportedMonth, Reports, month_of
from surveil.terms.deal.schedule import schedule_of
from surveil.terms.flows import no_flows
from surveil.waterfall.contract import CREDIT_ENHANCEMENT, DELINQUENCY, NEVER, SSRA, resolve
from surveil.waterfall.ledger import BREACHED, NEEDS_DATA, NOT_YET_MET, PASS, RELEASING, Ledger, blank_ledger
from surveil.waterfall.payment import pay_dates

_ORDINARY_LOSS = 1e-4
"""Of the pool, in a month: about 0.5 CDR at 25% severity."""
_CRISIS_LOSS = 1e-3
"""About 3 CDR at 40% severity."""
_WORST_OVER_MEAN = 6
"""A deal's worst month is taken to lose at most a crisis month's share, or this many of its own average months."""
_FAST_PAYDOWN = 0.03
"""The share of the subordinate classes that a month repays at 30 CPR."""
_SAME_STACK = 1e-4
"""Of the pool. A month that is paid without its credit events arrives at least this near to the true classes."""


def month_of_state(start: Start, reports: Reports) -> Outcome | None:
    """Pay a state's own date from the month before, if that is a state too or its replay leads to this one."""
    deal, state, payment = start.deal, start.state, start.state.payments_made
    totals, found = state.totals[0], ByPayment(deal, reports)
    row = ReportedMonth(
        month_of(deal, payment),
        pool_balance=state.pool_balance,
        distressed_balance=int(state.recent_distressed[-1]) if state.recent_distressed[-1] >= 0 else None,
        cumulative_net_loss=int(totals["cumulative_net_loss"]),
        cumulative_credit_events=int(totals["cumulative_credit_events"]) or None,
    )
    with suppress(InputError):
        before = replay_history(
            deal, reports, start.series, month_of(deal, payment - 1), estimate=False
        ).state
        before.recent_distressed[1:] = state.recent_distressed[:-1]
        before.totals["a1_test_failed"] |= totals["a1_test_failed"]
        activity = reported_activity(deal, before, [row], payment, estimate=False)
        outcome, *_ = replay_reported(
            start._replace(state=before), activity, Reports(), np.zeros(1), independent=True
        )
        miss = np.abs(outcome.state.balance - state.balance).sum(axis=1).max()
        if payment - 1 in {0, *found.states, *found.whole} or miss <= _SAME_STACK * state.pool_balance:
            return outcome
    return None


def tests_of_state(start: Start) -> Ledger:
    """Return the tests of a state's payment date, as far as the state alone can tell them."""
    ledger = _on_closing_balances(start)
    if not start.state.payments_made:
        return ledger
    status, value, threshold = ledger.test_status[0], ledger.test_value[0], ledger.test_threshold[0]
    totals, tests = start.state.totals[0], start.deal.tests
    short = threshold[CREDIT_ENHANCEMENT] - value[CREDIT_ENHANCEMENT]
    if tests.credit_enhancement and not totals["enhancement_met"] and short <= 0:
        status[CREDIT_ENHANCEMENT], value[CREDIT_ENHANCEMENT] = NOT_YET_MET, np.nan
    elif _may_have_passed(start, ledger):
        # A deal that passes shares its principal, which holds it on the threshold until a loss comes.
        as_it_stood = (
            (PASS, threshold[CREDIT_ENHANCEMENT]) if short <= _ORDINARY_LOSS else (NEEDS_DATA, np.nan)
        )
        status[CREDIT_ENHANCEMENT], value[CREDIT_ENHANCEMENT] = as_it_stood
    if status[DELINQUENCY] == BREACHED and value[DELINQUENCY] < threshold[DELINQUENCY] * (1 + _FAST_PAYDOWN):
        status[DELINQUENCY], value[DELINQUENCY] = NEEDS_DATA, np.nan
    # A release leaves the sold classes exactly on the threshold, and no trace of how far over it they were.
    if tests.ssra and abs(value[SSRA] - threshold[SSRA]) <= FACTOR_ROUNDING:
        status[SSRA], value[SSRA] = RELEASING, np.nan
    return ledger


def on_reported_classes(start: Start, past: Outcome, reports: Reports) -> Outcome:
    """Return an estimated replay, with its last tests read from the reported classes if it missed them by far.

    Its own opening balances are then no guide to the date's, unless the month before reported them too.
    """
    state, ledger = start.state, past.ledger
    miss = np.abs(ledger.closing[-1] - state.balance).sum(axis=1).max()
    is_opening_known = state.payments_made - 1 in {0, *ByPayment(start.deal, reports).classes}
    if is_opening_known or miss <= _SAME_STACK * state.pool_balance:
        return past
    ledger, stood = Ledger._make(array.copy() for array in ledger), tests_of_state(start)
    # The replay knows whether any losses are missing, and the state does not: only a breach of theirs is news.
    taken = stood.test_status[0] == BREACHED
    taken[[CREDIT_ENHANCEMENT, DELINQUENCY, SSRA]] = True
    ledger.test_value[taken & (ledger.test_status != BREACHED)] = np.nan  # They give no trend.
    for name in ("test_value", "test_threshold", "test_status"):
        getattr(ledger, name)[-1, taken] = getattr(stood, name)[0, taken]
    return past._replace(ledger=ledger)


def state_notes(start: Start) -> list[Note]:
    """Say which failures on a state's closing balances `tests_of_state` does not count as the date's own."""
    closing, stood = _on_closing_balances(start).test_status[0], tests_of_state(start).test_status[0]
    names = {CREDIT_ENHANCEMENT: "credit enhancement", DELINQUENCY: "delinquency"}
    doubted = [name for test, name in names.items() if closing[test] == BREACHED and stood[test] != BREACHED]
    deal, payment = start.deal, start.state.payments_made
    return [
        Note(
            f"state-{name}",
            f"{deal.name}'s {name} test fails on the balances left after {month_of(deal, payment):%Y-%m}, but by "
            "no more than that month itself can have taken, so it is not counted as breached yet. A state for the "
            "month before would settle it.",
            deal.name,
        )
        for name in doubted
    ]


def _may_have_passed(start: Start, closing: Ledger) -> bool:
    """Whether the date's own loss could be all that puts the closing enhancement below its minimum."""
    state = start.state
    lost = state.totals[0]["cumulative_net_loss"] / state.pool_balance
    one_month = min(lost, max(_CRISIS_LOSS, _WORST_OVER_MEAN * lost / state.payments_made))
    short = -closing.test_headroom[0, CREDIT_ENHANCEMENT]
    return bool(
        closing.test_status[0, CREDIT_ENHANCEMENT] == BREACHED and short <= one_month + FACTOR_ROUNDING
    )


def _on_closing_balances(start: Start) -> Ledger:
    """Run the state's own payment date again with no pool activity."""
    state, flows = start.state.copy(), no_flows(1)
    state.totals["payments_made"] = max(0, state.payments_made - 1)
    # The payment date adds the latest distressed balance to its window, so take that one back out first.
    flows.distressed_balance[0] = state.recent_distressed[-1]
    state.recent_distressed[:] = np.roll(state.recent_distressed, 1)
    contract = resolve(start.deal, schedule_of(start.deal), "maturity")._replace(a1_additional_from=NEVER)
    ledger = blank_ledger(1, len(state.balance))
    pay_dates(contract, state, flows, np.zeros(1), ledger, 0, 1)
    return ledger
