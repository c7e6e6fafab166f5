"""What one payment changed for a holding: its face, its cash, and the pool beneath it."""

from collections.abc import Iterator, Mapping
from math import isnan, nan
from typing import NamedTuple

import numpy as np

from surveil.analysis.portfolio.holdings import Holding
from surveil.analysis.portfolio.past_cash import ClassPast, check_falls
from surveil.analysis.portfolio.past_months import ESTIMATED, REPORTED, SOURCES, WATERFALL, PastMonths
from surveil.analysis.surveillance.history import paid_by
from surveil.analysis.surveillance.standing import Standing


class Snapshot(NamedTuple):
    """A holding after one payment. What is not known is NaN."""

    factor: float = nan
    face: float = nan
    attach_pct: float = nan
    """Its credit enhancement: the percent of the pool that lies below it."""
    delinquency_pct: float = nan
    """The distressed balance, in percent of the pool."""
    estimated: bool = False


class Receipts(NamedTuple):
    """What a payment brought a holding, in dollars. The opening face, less the last three, is the closing face."""

    opening_face: float = nan
    interest: float = nan
    principal: float = nan
    writedown: float = nan
    """Net of write-ups."""
    released: float = nan
    """Limit that a reinsured layer shed, which is not cash."""


class Change(NamedTuple):
    """A holding after a payment, beside the payment before."""

    before: Snapshot
    after: Snapshot
    receipts: Receipts
    cash_source: str | None
    words: list[str]
    is_worrying: bool = False
    """Whether its coupon was cut, or a fall that is taken as principal may be a write-down."""

    @property
    def is_compared(self) -> bool:
        return not isnan(self.receipts.opening_face)


def change_of(holding: Holding, months: PastMonths, past: ClassPast, payment: int, estimate: bool) -> Change:
    """Compare a payment with the one before. Without `estimate`, a reported balance is not set beside a guess."""
    deal, after = months.deal, _snapshot(holding, months, past, payment)
    nothing = Receipts(after.face, 0.0, 0.0, 0.0, 0.0)
    if not payment:
        return Change(Snapshot(), after, nothing, None, ["no payment yet"])
    sources = past.source[payment - 1 : payment + 1]
    is_lone_report = sources[0] == ESTIMATED and sources[1] in (REPORTED, WATERFALL)
    if isnan(past.factor[payment - 1]) or (is_lone_report and not estimate):
        return Change(Snapshot(), after, Receipts(), None, [])
    this = slice(payment, payment + 1)
    check_falls(deal, past, this)
    before, source = (
        _snapshot(holding, months, past, payment - 1),
        SOURCES[ESTIMATED if past.is_doubtful[payment] else sources.max()],
    )
    if holding.purchase_date and paid_by(deal, holding.purchase_date) >= payment:
        return Change(before, after, nothing, source, ["bought since this payment"])
    interest, cut = (
        round(float(holding.face * each[payment]), 2) for each in (past.interest, past.interest_cut)
    )
    shed, writedown = (float(each[0]) + 0.0 for each in past.faces_shed(holding.face, this))
    principal, released = (shed, 0.0) if deal.is_funded else (0.0, shed)
    receipts = Receipts(before.face, interest, principal, writedown, released)
    words = list(_in_words(receipts, after, cut, past, payment))
    return Change(before, after, receipts, source, words, cut > 0 or bool(past.is_doubtful[payment]))


def rank_of(change: Change, tests: Mapping[str, Standing]) -> tuple[float, ...]:
    """Order changes, worst first: money lost, then a new breach or an old one, doubt, and the drift of the pool."""
    before, after, receipts = change[:3]
    breached = [test for test in tests.values() if test.status == "breached" and after.face]
    worse = (
        max(0, receipts.writedown) / receipts.opening_face if receipts.opening_face > 0 else 0,
        change.is_worrying,
        any(test.headroom - test.change >= 0 for test in breached),
        bool(breached),
        not change.is_compared,
        after.face > 0,
        max(0, np.nan_to_num(before.attach_pct - after.attach_pct)),
        np.nan_to_num(after.delinquency_pct - before.delinquency_pct),
    )
    return tuple(-float(measure) for measure in worse)


def _snapshot(holding: Holding, months: PastMonths, past: ClassPast, payment: int) -> Snapshot:
    factor, pool = float(past.factor[payment]), months.pool[payment] or nan
    above = months.balance[payment, : max(months.deal.layers_of(holding.tranche)) + 1].sum()
    return Snapshot(
        round(factor, 10),
        float(np.round(holding.face * factor, 2)),
        round(100 * (1 - above / pool), 5) if factor else nan,
        round(100 * months.distressed[payment] / pool, 5) if payment else nan,
        not months.is_whole[payment],
    )


def _in_words(
    receipts: Receipts, after: Snapshot, cut: float, past: ClassPast, payment: int
) -> Iterator[str]:
    """Say what happened to the holding itself, the worst first."""
    if receipts.writedown:
        yield f"written {'down' if receipts.writedown > 0 else 'up'} ${abs(receipts.writedown):,.0f}"
    if cut > 0:
        yield f"modifications took ${cut:,.0f} of its interest"
    shed = receipts.principal + receipts.released
    if past.is_doubtful[payment]:
        yield f"fell ${shed:,.0f}, taken as principal, but it may be a write-down"
    elif not after.face:
        yield "repaid" if shed > receipts.writedown else "nothing left"
    elif shed:
        is_first = past.factor[payment - 1] > 1 - 1e-9
        yield f"paid down {shed / receipts.opening_face:.2%}{', its first principal' if is_first else ''}"
    elif past.principal[payment - 1] > 0:
        yield "principal stopped"
