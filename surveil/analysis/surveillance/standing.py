"""How a deal's tests stand after its latest reported month, and how they have been moving."""

from typing import NamedTuple

import numpy as np

from surveil.engine.replay.events import status_change
from surveil.engine.replay.processes import Outcome
from surveil.start import Start
from surveil.terms.deal.rules import TEST_NAMES
from surveil.terms.deal.schedule import schedule_of
from surveil.terms.flows import no_flows
from surveil.waterfall.contract import NEVER, resolve
from surveil.waterfall.ledger import PASS, STATUSES, Ledger, blank_ledger
from surveil.waterfall.payment import pay_dates

_TREND_MONTHS = 6


class Standing(NamedTuple):
    """One test. Headroom is in points, `change` since last month and `trend` a month; NaN if not known."""

    test: str
    status: str
    headroom: float
    change: float
    trend: float


def standing_of(start: Start, reported: Outcome | None) -> list[Standing]:
    """Read the tests from the reported months or, with none to read, from the state itself."""
    ledger = reported.ledger if reported else _tests_of_state(start)
    headroom = np.round(100 * ledger.test_headroom, 10) + 0.0
    span = min(_TREND_MONTHS, len(headroom) - 1)
    change = headroom[-1] - headroom[-2] if span else np.full(len(TEST_NAMES), np.nan)
    trend = (headroom[-1] - headroom[-1 - span]) / span if span else change
    return [
        Standing(name, STATUSES[ledger.test_status[-1, test]], headroom[-1, test], change[test], trend[test])
        for test, name in enumerate(TEST_NAMES)
        if getattr(start.deal.tests, name)
    ]


def _tests_of_state(start: Start) -> Ledger:
    """Run the state's own payment date again with no pool activity, which tests its closing balances."""
    state, flows = start.state.copy(), no_flows(1)
    state.totals["payments_made"] = max(0, state.payments_made - 1)
    flows.distressed_balance[0] = state.recent_distressed[-1]
    state.recent_distressed[:] = np.roll(state.recent_distressed, 1)
    contract = resolve(start.deal, schedule_of(start.deal), "maturity")._replace(a1_additional_from=NEVER)
    ledger = blank_ledger(1, len(state.balance))
    pay_dates(contract, state, flows, np.zeros(1), ledger, 0, 1)
    return ledger


def changes_in_words(reported: Outcome | None) -> str:
    """Say what the latest reported month brought."""
    if reported is None:
        return "no earlier month to compare with"
    last, distressed = reported.ledger.amounts[-1], reported.flows.distressed_balance
    changes = _test_changes(reported) + [
        (event.subject, event.kind)
        for event in reported.events
        if event.payment == reported.state.payments_made
        and event.subject not in TEST_NAMES
        and event.kind not in ("writedown", "modification")
    ]
    words = [f"{subject} {kind.replace('_', ' ')}" for subject, kind in changes]
    words.append(f"pool {last['pool_closing'] / last['pool_opening'] - 1:+.2%}")
    if len(distressed) > 1 and distressed[-2:].min() >= 0:
        change = (distressed[-1] - distressed[-2]) / 100
        words.append(
            f"distressed {change / 1e6:+,.1f}m" if abs(change) >= 1e6 else f"distressed {change:+,.0f}"
        )
    if last["writedown_amount"]:
        words.append(f"loss ${last['writedown_amount'] / 100:,.0f}")
    return "; ".join(words)


def _test_changes(reported: Outcome) -> list[tuple[str, str]]:
    """Return each test whose status the latest month changed, and how. The month before may be a loaded state."""
    statuses, start = reported.ledger.test_status, reported.plan.start
    if len(statuses) > 1:
        before = statuses[-2]
    elif start.state.payments_made:
        before = _tests_of_state(start).test_status[0]
    else:
        before = np.full(len(TEST_NAMES), PASS)
    return [
        (name, kind.removeprefix("test_").removeprefix("ssra_"))
        for name, old, new in zip(TEST_NAMES, before, statuses[-1], strict=True)
        if (kind := status_change(old, new))
    ]
