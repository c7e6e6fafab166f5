"""Reads a payment date's events from its ledger row."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from surveil.core.units import Ints
from surveil.terms.deal.deal import Tranche
from surveil.terms.deal.rules import TEST_NAMES
from surveil.waterfall.ledger import BREACHED, IDLE, NEEDS_DATA, NOT_YET_MET, PASS, RELEASING, Ledger

MONTHLY_KINDS = ("default", "credit_event", "modification", "writedown", "writeup")
MILESTONE_KINDS = (
    "test_not_yet_met",
    "test_met",
    "test_breached",
    "test_cured",
    "ssra_releasing",
    "ssra_idle",
    "first_writedown",
    "written_off",
    "paid_off",
    "time_call",
    "clean_up_call",
    "called",
    "tender",
    "maturity",
    "pool_repaid",
)


class Event(NamedTuple):
    """Something that happened, with the payment that carries it. `amount` is in cents."""

    payment: int
    date: date
    kind: str
    subject: str
    amount: int | None
    detail: str


Happening = tuple[str, str, int | None, str]
"""An event's kind, subject, amount and detail."""


def payment_events(tranches: list[Tranche], ledger: Ledger, row: int) -> Iterator[Happening]:
    """Yield what changed on a payment date, in the order of the waterfall."""
    amounts = ledger.amounts[row]
    if modification := int(amounts["modification_to_interest"] + amounts["modification_to_principal"]):
        written_down = amounts["modification_to_principal"] / 100
        yield "modification", "pool", modification, f"${written_down:,.2f} of it against principal"
    writedown, writeup, closing = (
        part[row].tolist() for part in (ledger.writedown, ledger.writeup, ledger.closing)
    )
    for tranche in reversed(tranches):
        name, layer, part = tranche.name, tranche.layer, int(tranche.retained)
        if lost := writedown[layer][part]:
            if not ledger.writedown[:row, layer, part].any():
                yield "first_writedown", name, lost, "losses reach the class"
            yield "writedown", name, lost, ""
        if regained := writeup[layer][part]:
            yield "writeup", name, regained, ""
    yield from _test_changes(ledger, row)
    for tranche in tranches:
        layer, part = tranche.layer, int(tranche.retained)
        if closing[layer][part] == 0 and (row == 0 or ledger.closing[row - 1, layer, part] > 0):
            repaid = sum(reduction[row, layer, part] for reduction in _reductions(ledger))
            if repaid or writedown[layer][part]:
                yield "paid_off" if repaid else "written_off", tranche.name, None, "the balance is now zero"


def _reductions(ledger: Ledger) -> tuple[Ints, ...]:
    return (
        ledger.senior_reduction,
        ledger.subordinate_reduction,
        ledger.supplemental_reduction,
        ledger.redemption,
    )


def _test_changes(ledger: Ledger, row: int) -> Iterator[Happening]:
    now = ledger.test_status[row].tolist()
    before = ledger.test_status[row - 1].tolist() if row else [PASS] * len(now)
    for test, name in enumerate(TEST_NAMES):
        if kind := status_change(before[test], now[test]):
            value, threshold = ledger.test_value[row, test], ledger.test_threshold[row, test]
            yield kind, name, None, f"{value:.5%} against {threshold:.5%}"


def status_change(before: int, now: int) -> str | None:
    """Name the event, if any, of a test going from one status to another."""
    if now in (before, NEEDS_DATA):
        return None
    if now in (PASS, IDLE):
        return {NOT_YET_MET: "test_met", BREACHED: "test_cured", RELEASING: "ssra_idle"}.get(before)
    return {NOT_YET_MET: "test_not_yet_met", BREACHED: "test_breached", RELEASING: "ssra_releasing"}[now]
