"""The events of a replay, and how a payment date's are read from its ledger row."""

from collections.abc import Iterator
from datetime import date
from typing import Literal, NamedTuple

import numpy as np

from surveil.collateral.late import LateLoans
from surveil.core.units import Ints, dollars
from surveil.terms.deal.deal import Tranche
from surveil.terms.deal.rules import TEST_NAMES
from surveil.waterfall.ledger import BREACHED, IDLE, NEEDS_DATA, NOT_YET_MET, PASS, RELEASING, Ledger

MonthlyKind = Literal["default", "credit_event", "modification", "writedown", "writeup"]
"""The kinds of event that can recur month after month."""
LateKind = Literal[
    "already_late",
    "fell_late",
    "reached_60",
    "entered_forbearance",
    "reached_180",
    "cured",
    "modified",
    "sold_late",
    "buckets",
]
"""The further monthly kinds under a model that follows late loans. A flow's kind is its column in the payments."""
MilestoneKind = Literal[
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
]
"""The kinds that mark a turn in the life of a test, a class or the deal."""


class Event(NamedTuple):
    """Something that happened, with the number of the payment that carries it.

    `subject` is a class, a test, a cohort of loans, "pool", "distressed" or "deal". `amount` is in cents, and None
    for an event that has no size. `detail` is for people to read.
    """

    payment: int
    date: date
    kind: str
    subject: str
    amount: int | None
    detail: str


Happening = tuple[str, str, int | None, str]
"""An event's kind, subject, amount and detail."""


_SHORT_NAMES = ("30d", "60d", "90d", "120d", "150d", "180d+", "forborne", "modified")


class LateEvents:
    """Words a pool's late loans as events: a total for each flow in a month, and then the buckets."""

    def __init__(self, late: LateLoans) -> None:
        flows: list[tuple[LateKind, Ints, str]] = [
            ("fell_late", late.fell_late, "to 30 days late"),
            ("reached_60", late.reached_60, "to 60 days late"),
            ("entered_forbearance", late.entered_forbearance, "a part of reached_60"),
            ("reached_180", late.reached_180, "to 180 days late"),
            ("cured", late.cured, "from 60 days or more"),
            ("modified", late.modified, "a part of cured"),
            ("sold_late", late.sold, "repaid in full"),
        ]
        # Lists, because reading single entries of an array is slow.
        self._flows = [(kind, amounts.tolist(), detail) for kind, amounts, detail in flows]
        self._buckets = np.column_stack(late.buckets).tolist()

    def at_start(self, pool: int) -> Iterator[Happening]:
        """Yield the loans in the buckets at the start, if there are any. `pool` is its balance then."""
        if total := sum(self._buckets[0]):
            yield "already_late", "pool", total, _in_percent(self._buckets[0], pool)

    def of_month(self, month: int, distressed: int, pool: int) -> Iterator[Happening]:
        """Yield a month's events, given the distressed balance and the pool's at its end."""
        for kind, amounts, detail in self._flows:
            if amounts[month]:
                yield kind, "pool", amounts[month], detail
        if pool and any(buckets := self._buckets[month + 1]):
            yield "buckets", "distressed", distressed, _in_percent(buckets, pool)


def _in_percent(buckets: list[int], pool: int) -> str:
    shares = [f"{name} {part / pool:.2%}" for name, part in zip(_SHORT_NAMES, buckets, strict=True) if part]
    return f"{', '.join(shares)} of the pool"


def payment_events(tranches: list[Tranche], ledger: Ledger, row: int) -> Iterator[Happening]:
    """Yield what changed on a payment date, in the order of the waterfall.

    That is modifications, write-downs and write-ups from the bottom up, tests, and classes that reached zero.
    """
    amounts = ledger.amounts[row]
    if modification := int(amounts["modification_to_interest"] + amounts["modification_to_principal"]):
        written_down = dollars(amounts["modification_to_principal"])
        yield "modification", "pool", modification, f"${written_down:,.2f} of it against principal"
    # Lists, because reading single entries of an array is slow and this runs for every class on every date.
    writedown = ledger.writedown[row].tolist()
    writeup = ledger.writeup[row].tolist()
    closing = ledger.closing[row].tolist()
    for tranche in reversed(tranches):
        layer, part = tranche.layer, int(tranche.retained)
        if lost := writedown[layer][part]:
            if not ledger.writedown[:row, layer, part].any():
                yield "first_writedown", tranche.name, lost, "losses reach the class"
            yield "writedown", tranche.name, lost, ""
        if regained := writeup[layer][part]:
            yield "writeup", tranche.name, regained, ""
    yield from _test_changes(ledger, row)
    for tranche in tranches:
        layer, part = tranche.layer, int(tranche.retained)
        if closing[layer][part] == 0 and (row == 0 or ledger.closing[row - 1, layer, part] > 0):
            repaid = ledger.reductions[row, layer, part]
            if repaid or writedown[layer][part]:
                yield "paid_off" if repaid else "written_off", tranche.name, None, "the balance is now zero"


def _test_changes(ledger: Ledger, row: int) -> Iterator[Happening]:
    """Yield an event for each test whose status changed. Before the ledger's first row, all count as passing."""
    now = ledger.test_status[row].tolist()
    before = ledger.test_status[row - 1].tolist() if row else [PASS] * len(now)
    for test, name in enumerate(TEST_NAMES):
        if kind := status_change(before[test], now[test]):
            value, threshold = ledger.test_value[row, test], ledger.test_threshold[row, test]
            yield kind, name, None, f"{value:.5%} against {threshold:.5%}"


def status_change(before: int, now: int) -> str | None:
    """Name the event, if any, of a test going from one status to another. Coming to need data is no event."""
    if now in (before, NEEDS_DATA):
        return None
    if now in (PASS, IDLE):
        return {NOT_YET_MET: "test_met", BREACHED: "test_cured", RELEASING: "ssra_idle"}.get(before)
    return {NOT_YET_MET: "test_not_yet_met", BREACHED: "test_breached", RELEASING: "ssra_releasing"}[now]
