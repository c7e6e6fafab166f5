"""Which of a deal's tests give cause for worry at a start, and which would in a projection."""

from collections.abc import Iterator, Mapping
from math import inf
from typing import Literal, NamedTuple

import numpy as np

from surveil.analysis.surveillance.breach_kinds import (
    DEEP_PCT,
    LASTING_PAYMENTS,
    SERIOUS,
    BreachKind,
    Readings,
    readings_of,
    spells_of,
)
from surveil.analysis.surveillance.standing import Standing
from surveil.terms.deal.rules import TEST_NAMES
from surveil.waterfall.ledger import BREACHED, PASS, Ledger

SOON_MONTHS = 12
_NEAR_PCT = 10
"""A test with less headroom than this percentage of its threshold is near it, whatever its trend."""

_When = tuple[int | None, str | None]
"""The month of a breach, and its test."""


class Trouble(NamedTuple):
    """A test that is breached, has been flickering, or is near a breach."""

    test: str
    kind: BreachKind | Literal["near"]
    headroom: float
    """In points."""
    months: float = inf
    """Until a near test's trend breaches it by more than a dip."""


class BreachOutlook(NamedTuple):
    """The breaches of one projection, as columns of `watch`. Month 1 is its first payment, and None is never."""

    months_to_breach: int | None
    first_breach: str | None
    months_to_lasting_breach: int | None
    lasting_breach: str | None
    months_to_serious_breach: int | None
    serious_breach: str | None
    dips: int


def troubles_of(past: Ledger, tests: Mapping[str, Standing]) -> list[Trouble]:
    """Return the troubles after the last payment of `past`: the deepest breach first, then the soonest to come."""
    found = [
        trouble
        for readings in readings_of(past)
        # The SSRA only releases principal, so nearing its threshold is no danger.
        if readings.test in tests and readings.test != "ssra"
        for trouble in _trouble(readings, tests[readings.test])
    ]
    return sorted(
        found, key=lambda one: (one.kind not in SERIOUS, one.kind == "near", one.months, one.headroom)
    )


def _trouble(readings: Readings, standing: Standing) -> Iterator[Trouble]:
    test, threshold, headroom = readings.test, readings.threshold[-1], standing.headroom
    for last in spells_of(readings, ended=False)[-1:]:
        since = len(readings.status) - last.stop
        if not since or (last.kind == "recurring" and since < LASTING_PAYMENTS):
            yield Trouble(test, last.kind, headroom)
            return
    if readings.status[-1] != PASS:
        return
    months = (headroom + threshold * DEEP_PCT / 100) / -standing.trend if standing.trend < 0 else inf
    # The waterfall itself holds credit enhancement at its minimum, so there a lack of headroom says nothing.
    is_close = test != "credit_enhancement" and 100 * headroom < _NEAR_PCT * threshold
    if is_close or months <= SOON_MONTHS:
        yield Trouble(test, "near", headroom, months)


def breach_outlook(past: Ledger, ahead: Ledger) -> BreachOutlook:
    """Read a projection to the deal's end. A spell that runs on from `past` is judged by its whole length."""
    known = len(past.test_status)
    spells = [
        (max(spell.first - known, 0) + 1, readings.test, spell.kind)
        for readings in readings_of(past, ahead)
        for spell in spells_of(readings, ended=True)
        if spell.stop > known
    ]
    serious = [(month, test) for month, test, kind in spells if kind in SERIOUS]
    first: _When = min(serious, key=lambda spell: spell[0], default=(None, None))
    dips = sum(kind == "dip" for *_, kind in spells)
    any_breach, lasting = _first_breach(ahead, 1), _first_breach(ahead, LASTING_PAYMENTS)
    return BreachOutlook(*any_breach, *lasting, *first, dips)


def _first_breach(ledger: Ledger, payments: int) -> _When:
    """Return when a test is first breached for so many payments in a row, and which; two Nones if none ever is."""
    breached = np.pad(ledger.test_status == BREACHED, ((0, payments), (0, 0)))
    windows = np.lib.stride_tricks.sliding_window_view(breached, payments, axis=0)
    rows, tests = np.nonzero(windows.all(axis=-1))
    return (rows[0] + 1, TEST_NAMES[tests[0]]) if len(rows) else (None, None)
