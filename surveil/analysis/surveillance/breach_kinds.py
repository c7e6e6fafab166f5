"""Tells a breach that matters from a dip. Every summary of breaches takes its meaning from here.

Most deals hold their credit enhancement exactly at its minimum, since they pay the subordinate classes whenever it
is met. Any loss then fails the test for a payment, the lock-out restores it, and it passes again. So a deal in a
calm market is "breached" every few years, by a thousandth of a point. A *spell* is an unbroken run of breached
payments, and it is a *dip* only if nothing else can be said of it: it is brief, shallow, isolated and over.
"""

from collections.abc import Iterator
from itertools import groupby
from typing import Literal, NamedTuple

import numpy as np

from surveil.core.units import Bools, Floats, Ints
from surveil.terms.deal.rules import TEST_NAMES
from surveil.waterfall.ledger import BREACHED, PASS, Ledger

LASTING_PAYMENTS = 6
"""Half a year without principal changes a class's life, whether the payments come in a row or off and on."""
DEEP_PCT = 1
"""In percent of the threshold. A share, since thresholds run from 0.1 points to over 5."""

BreachKind = Literal["lasting", "deep", "recurring", "forced", "open", "dip"]
"""A spell is the first of these that fits it.

- lasting: of LASTING_PAYMENTS or more, or of the A-1 test, which cannot cure.
- deep: more than DEEP_PCT past its threshold on some payment.
- recurring: one of a chain of brief spells that add up to LASTING_PAYMENTS, with fewer than that between them.
- forced: set by the scenario, so that its depth means nothing.
- open: not seen to pass again before the figures stop, so that it may yet become any of the others.
- dip: the rest.
"""
SERIOUS = ("lasting", "deep", "recurring", "forced")


class Readings(NamedTuple):
    """One test on successive payments. Figures are in points, and NaN where they are not known."""

    test: str
    status: Ints
    """Positions in the ledger's STATUSES."""
    headroom: Floats
    threshold: Floats
    forced: Bools


class Spell(NamedTuple):
    """An unbroken run of breached payments: rows `first` to `stop` - 1 of some `Readings`."""

    first: int
    stop: int
    kind: BreachKind


def readings_of(*ledgers: Ledger) -> list[Readings]:
    """Return each test over ledgers that follow one another. A ledger does not say what was forced."""
    status = np.concatenate([ledger.test_status for ledger in ledgers])
    headroom = 100 * np.concatenate([ledger.test_headroom for ledger in ledgers])
    threshold = 100 * np.concatenate([ledger.test_threshold for ledger in ledgers])
    # But only force can breach a test that is on the safe side, or whose figures are unknown.
    forced = (status == BREACHED) & ~(headroom <= 0)
    return [
        Readings(name, status[:, test], headroom[:, test], threshold[:, test], forced[:, test])
        for test, name in enumerate(TEST_NAMES)
    ]


def spells_of(readings: Readings, ended: bool) -> list[Spell]:
    """Return a test's spells in order. `ended` is whether the deal is redeemed on the last of the payments."""
    spans = list(_spans(readings.status == BREACHED))
    recurring = _recurring([span for span in spans if len(span) < LASTING_PAYMENTS])
    is_deep = -100 * readings.headroom > DEEP_PCT * readings.threshold

    def kind(span: range) -> BreachKind:
        if len(span) >= LASTING_PAYMENTS or readings.test == "a1_loss":
            return "lasting"
        if is_deep[span].any():
            return "deep"
        if span in recurring:
            return "recurring"
        if readings.forced[span].any():
            return "forced"
        is_over = readings.status[span.stop] == PASS if span.stop < len(readings.status) else ended
        return "dip" if is_over else "open"

    return [Spell(span.start, span.stop, kind(span)) for span in spans]


def _spans(marked: Bools) -> Iterator[range]:
    first = 0
    for is_marked, rows in groupby(marked.tolist()):
        stop = first + len(list(rows))
        if is_marked:
            yield range(first, stop)
        first = stop


def _recurring(brief: list[range]) -> set[range]:
    """Pick the brief spells that flicker. A lasting one is no link, or a lone dip just before it would date it."""
    chains: list[list[range]] = []
    for span in brief:
        if not chains or span.start - chains[-1][-1].stop >= LASTING_PAYMENTS:
            chains.append([])
        chains[-1].append(span)
    return {span for chain in chains if sum(map(len, chain)) >= LASTING_PAYMENTS for span in chain}
