"""How a deal's tests stand at a start, how they have been moving, and when a projection first breaches one."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from surveil.analysis.surveillance.history import AsOf, replay_history
from surveil.analysis.surveillance.reach import Reached
from surveil.analysis.surveillance.reported_state import FACTOR_ROUNDING
from surveil.analysis.surveillance.roll_forward import RolledMonths
from surveil.analysis.surveillance.state_tests import month_of_state, on_reported_classes, tests_of_state
from surveil.core.errors import InputError
from surveil.core.units import dollars
from surveil.engine.replay.events import Event, payment_events, status_change
from surveil.engine.replay.processes import Outcome
from surveil.start import Start
from surveil.terms.deal.reported import Reports
from surveil.terms.deal.rules import TEST_NAMES
from surveil.terms.flows import PoolFlows
from surveil.waterfall.ledger import PASS, STATUSES, Ledger
from surveil.waterfall.state import DealState
from surveil.waterfall.writedowns import is_material

_TREND_MONTHS = 6
_ONE_DOLLAR = 100
_FAR_FROM_THE_ROLL = 0.005


class Standing(NamedTuple):
    """One test's position, in percentage points. A figure that is not known is NaN."""

    status: str
    headroom: float
    """The distance from the threshold, positive on the safe side."""
    change: float
    """In headroom, since the month before."""
    trend: float
    """In headroom, a month, over the last six months or as many as are reported."""


def months_leading_to(start: Start, reports: Reports, as_of: AsOf, estimate: bool) -> Outcome | None:
    """Replay the reported months, if any, that led to a start.

    Those before a loaded state count only if they are complete and arrive at the same place as the state does.
    Failing that, the month before it may still give the state's own.
    """
    history = replay_history(start.deal, reports, start.series, as_of, estimate)
    if history.estimates and history.outcome:
        return on_reported_classes(start, history.outcome, reports)
    if history.base:
        with suppress(InputError):
            longer = replay_history(start.deal, reports, start.series, as_of, estimate=False, longest=True)
            if longer.outcome and _agree(longer.state, start.state):
                return longer.outcome
        return history.outcome or month_of_state(start, reports)
    return history.outcome


def months_rolled(reached: Reached, past: Outcome | None) -> Outcome:
    """Return the months through which a deal was rolled, after the reported ones, `past`, that led to them."""
    parts: list[Outcome | RolledMonths] = [*([past] if past else []), *reached.rolls]
    flows = PoolFlows._make(map(np.concatenate, zip(*(part.flows for part in parts), strict=True)))
    ledger = Ledger._make(map(np.concatenate, zip(*(part.ledger for part in parts), strict=True)))
    start, plan = reached.start, past.plan if past else reached.rolls[0].plan
    happenings = payment_events(start.deal.tranches, ledger, len(ledger.amounts) - 1)
    events = [Event(start.state.payments_made, start.day, *happening) for happening in happenings]
    rolled = Outcome(plan, flows, ledger, start.state, "stopped", events)
    # A holder's factors can leave the classes far from where the roll did, and its tests are then no guide.
    junior = [not layer.senior and at > 0 for at, layer in enumerate(start.deal.classes)]
    held = start.state.balance[junior]
    is_far = np.abs(ledger.closing[-1][junior] - held).sum() > _FAR_FROM_THE_ROLL * held.sum()
    return on_reported_classes(start, rolled, Reports()) if is_far else rolled


def _agree(replayed: DealState, loaded: DealState) -> bool:
    """Whether the tests would read two states alike, allowing for the rounding of reported figures."""
    replayed_totals, loaded_totals = replayed.totals[0], loaded.totals[0]
    known = loaded.recent_distressed >= 0
    return bool(
        np.abs(replayed.balance - loaded.balance).max() <= loaded.pool_balance * FACTOR_ROUNDING
        and abs(replayed_totals["cumulative_net_loss"] - loaded_totals["cumulative_net_loss"]) <= _ONE_DOLLAR
        and np.all(np.abs(replayed.recent_distressed - loaded.recent_distressed)[known] <= _ONE_DOLLAR)
        and replayed_totals["a1_test_failed"] >= loaded_totals["a1_test_failed"]
    )


def standings(start: Start, past: Outcome | None) -> dict[str, Standing]:
    """Read each of the deal's tests from the months that led to the start or, with none, from its state."""
    ledger = tests_up_to(start, past)
    # Drops binary noise and the sign of -0.0, so that a test on its threshold has a headroom of exactly zero.
    headroom = np.round(100 * ledger.test_headroom, 10) + 0.0
    change = trend = np.full(len(TEST_NAMES), np.nan)
    if months := min(_TREND_MONTHS, len(headroom) - 1):
        change = headroom[-1] - headroom[-2]
        trend = (headroom[-1] - headroom[-1 - months]) / months
    return {
        name: Standing(STATUSES[ledger.test_status[-1, test]], headroom[-1, test], change[test], trend[test])
        for test, name in enumerate(TEST_NAMES)
        if getattr(start.deal.tests, name)
    }


def tests_up_to(start: Start, past: Outcome | None) -> Ledger:
    """Return the tests of the months that led to the start or, with none, those of its state."""
    return past.ledger if past else tests_of_state(start)


def changes_in_words(past: Outcome | None) -> str:
    """Say what the latest reported month brought, as in "delinquency breached; pool -0.45%; loss $300,000"."""
    if past is None:
        return "no earlier month to compare with"
    changes = _test_changes(past) + [(name, "first_writedown") for name in _newly_written_down(past)]
    for event in past.events:
        is_routine = event.kind in ("first_writedown", "writedown", "modification")
        if event.payment == past.state.payments_made and event.subject not in TEST_NAMES and not is_routine:
            changes.append((event.subject, event.kind))
    words = [f"{subject} {kind.replace('_', ' ')}" for subject, kind in changes]
    last, distressed = past.ledger.amounts[-1], past.flows.distressed_balance
    words.append(f"pool {last['pool_closing'] / last['pool_opening'] - 1:+.2%}")
    if len(distressed) > 1 and distressed[-2:].min() >= 0:
        rise = dollars(distressed[-1] - distressed[-2])
        words.append(f"distressed {rise / 1e6:+,.1f}m" if abs(rise) >= 1e6 else f"distressed {rise:+,.0f}")
    if last["writedown_amount"]:
        words.append(f"pool loss ${dollars(last['writedown_amount']):,.0f}")
    return "; ".join(words)


def _newly_written_down(past: Outcome) -> list[str]:
    """Name the classes whose write-down since closing the latest month made material, from the bottom up."""
    lost = past.state.unrecovered_writedown.sum(axis=1)
    before = lost - (past.ledger.writedown[-1] - past.ledger.writeup[-1]).sum(axis=1)
    return [
        layer.name
        for layer, old, new in reversed(list(zip(past.plan.start.deal.classes, before, lost, strict=True)))
        if is_material(new, layer.size_cents) and not is_material(old, layer.size_cents)
    ]


def _test_changes(past: Outcome) -> list[tuple[str, str]]:
    """Return each test whose status the latest month changed, and how. The month before may be a loaded state."""
    statuses, start = past.ledger.test_status, past.plan.start
    if len(statuses) > 1:
        before = statuses[-2]
    elif start.state.payments_made:
        before = tests_of_state(start).test_status[0]
    else:
        before = np.full(len(TEST_NAMES), PASS)
    return [
        (name, kind.removeprefix("test_").removeprefix("ssra_"))
        for name, old, new in zip(TEST_NAMES, before, statuses[-1], strict=True)
        if (kind := status_change(old, new))
    ]
