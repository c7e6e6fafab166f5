"""Gathers what each of a deal's past payments left of its layers, and how that is known.

No one replay need cover them all: a state overrules the months before it, and a roll follows the last report.
"""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from surveil.analysis.portfolio.endings import Ending
from surveil.analysis.surveillance.bases import ByPayment
from surveil.analysis.surveillance.current import next_index_pct
from surveil.analysis.surveillance.distress import FLOOR
from surveil.analysis.surveillance.fixings import fixings_of
from surveil.analysis.surveillance.held.factor import held_factors, rounding_of
from surveil.analysis.surveillance.history import (
    ReportedHistory,
    latest_payment,
    replay_history,
)
from surveil.analysis.surveillance.reach import Reached, payment_asked
from surveil.analysis.surveillance.reported_classes import Stack
from surveil.analysis.surveillance.reported_pool import has_pool
from surveil.analysis.surveillance.reported_state import state_from
from surveil.analysis.surveillance.roll_forward import RolledMonths
from surveil.core.errors import InputError
from surveil.core.units import Bools, Floats
from surveil.economy.series import SeriesSet
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import ReportedClass, Reports, last_place, month_of, payment_in
from surveil.terms.deal.schedule import schedule_of
from surveil.waterfall.contract import DELINQUENCY
from surveil.waterfall.ledger import NEEDS_DATA, Ledger
from surveil.waterfall.state import DealState, closing_state

SOURCES = ("reported balances", "waterfall on reported months", "holder's factor", "estimate")
REPORTED, WATERFALL, HOLDER, ESTIMATED = range(len(SOURCES))
"""How a balance is known, from the surest down, as a position in SOURCES."""
_ONE_DOLLAR = 100


def weights_of(deal: Deal, layers: list[int]) -> Floats:
    """Return what a cent of each layer adds to the factor of the class that is made of their sold parts."""
    sold = np.array([deal.classes[layer].note_balance for layer in layers])
    return np.asarray(sold / sold.sum() / [deal.classes[layer].size_cents for layer in layers])


class PastMonths:
    """A deal after each payment up to `last`. Entry 0 is closing. Money is in cents, and NaN where it is not known.

    Arrays by layer hold a sold class and its twin together, so that a tender, which only moves notes from the one
    to the other, leaves a holder's share as it was.
    """

    def __init__(
        self,
        deal: Deal,
        reports: Reports,
        series: SeriesSet,
        reached: Reached | None,
        ending: Ending | None,
        last: int,
        since: int,
    ) -> None:
        """Months before payment `since` may be left unknown. `reached` gives those that follow the last report."""
        self.deal, self.reports, self.ending, self.last = deal, reports, ending, last
        by_layer = last + 1, len(deal.classes)
        self.balance, self.lost = np.full(by_layer, np.nan), np.full(by_layer, np.nan)
        """By layer: what is outstanding, and what is written down and not written back up."""
        self.source = np.full(by_layer, ESTIMATED)
        self.own_principal, self.own_writedown = np.full(by_layer, np.nan), np.zeros(by_layer)
        """What the waterfall did on the date, before any reported figure took the place of its own."""
        self.interest_cut = np.zeros(by_layer)
        self.pool, self.distressed = np.full(last + 1, np.nan), np.full(last + 1, np.nan)
        self.is_whole = np.zeros(last + 1, dtype=bool)
        """Whether the pool's balance and its losses to date are reported, so that the whole stack is known."""
        self.is_floor = np.zeros(last + 1, dtype=bool)
        """Whether `distressed` counts only the loans 60 or more days late."""
        self.is_untested = np.zeros(last + 1, dtype=bool)
        """Whether the waterfall took the delinquency test to pass, for want of a distressed balance."""
        self.is_rolled = np.zeros(last + 1, dtype=bool)
        self.fault = ""
        """Why the earliest months could not be replayed, if they could not."""
        self.index_pct, self.is_fixed = _past_index(deal, reports, series, last)
        """The index of each payment up to the one after `last`, and whether it is reported or the fixing itself."""

        self._put_whole(0, closing_state(deal))
        self._add_reports(series, since)
        if reached:
            self._add_rolls(reached.rolls)
            made = reached.start.state.payments_made
            self._put_agreed(reached.start.state)
            if not self.is_fixed[made + 1]:
                self.index_pct[made + 1] = next_index_pct(reached.start)
        if ending:
            self._add_ending(ending)

    def confirm(self, factors: Mapping[str, float]) -> None:
        """Count as known each estimate that a holder's factor bears out. `factors` are as `reach` takes them."""
        for held in held_factors(
            self.deal, factors, self.last, partial(payment_asked, self.deal, self.reports)
        ):
            if held.payment <= self.last:
                at = held.payment, (layers := self.deal.layers_of(held.tranche))
                if abs(self.balance[at] @ weights_of(self.deal, layers) - held.factor) <= rounding_of(
                    held.factor
                ):
                    self.source[at] = np.minimum(self.source[at], HOLDER)

    def _add_reports(self, series: SeriesSet, since: int) -> None:
        """Replay the reports, a run of months at a time, from the latest back to payment `since`."""
        # A replay cannot pay a call whose month gives no pool balance, so that is left to `_add_ending`.
        months = tuple(row for row in self.reports.months if has_pool(row) or not row.called)
        deal, reports = self.deal, self.reports._replace(months=months)
        found = ByPayment(deal, reports)
        with_classes = [at for at in found.classes if at <= self.last - bool(self.ending)]
        latest = max([min(self.last, latest_payment(deal, reports)), *with_classes])
        while latest > 0:
            try:
                history = replay_history(deal, reports, series, month_of(deal, latest), estimate=True)
            except InputError as error:
                self.fault = str(error)
                return
            first = payment_in(deal, history.base.month) if history.base else 0
            self._put_history(history, first, found)
            if first <= since:
                return
            earlier = tuple(state for state in reports.states if payment_in(deal, state.month) < first)
            # A loaded state does not say what its own month took from interest, which that month's row may.
            if first in found.states and earlier != reports.states and has_pool(found.month(first)):
                reports, latest = reports._replace(states=earlier), first
            else:
                latest = first - 1

    def _add_rolls(self, rolls: Sequence[RolledMonths]) -> None:
        """Add the months through which a model rolled the deal."""
        for roll in rolls:
            before, ledger = roll.plan.start.state, roll.ledger
            rows = before.payments_made + 1 + np.arange(len(ledger.amounts))
            self._put_agreed(before)
            lost = (ledger.writedown - ledger.writeup).sum(axis=2).cumsum(axis=0)
            self.is_rolled[rows], self.balance[rows] = True, ledger.closing.sum(axis=2)
            self.lost[rows] = before.unrecovered_writedown.sum(axis=1) + lost
            self.pool[rows] = ledger.amounts["pool_closing"]
            self.distressed[rows] = roll.flows.distressed_balance
            stands_in = ~self.is_fixed[rows]
            self.index_pct[rows[stands_in]] = 100 * ledger.amounts["index_rate"][stands_in]
            self._put_ledger(before.payments_made, ledger)
            self._put_state(roll.start.state.payments_made, roll.start.state)

    def _add_ending(self, ending: Ending) -> None:
        """Redeem at par, on the last payment, whatever the one before left, unless a replay has done so already."""
        if np.isnan(self.pool[-1]):
            self.balance[-1], self.lost[-1] = 0, self.lost[~np.isnan(self.pool)][-1]
        if ending.is_reported:
            self.source[-1] = REPORTED

    def _put_history(self, history: ReportedHistory, first: int, found: ByPayment) -> None:
        if history.base:
            self._put_whole(first, state_from(self.deal, history.base))
        is_whole = True
        for payment, state in enumerate(history.states, first + 1):
            if self.is_whole[payment]:  # A loaded state has overruled this month.
                continue
            is_whole = payment in found.whole or (is_whole and payment not in history.filled)
            self._put_state(payment, state)
            self.is_whole[payment], self.source[payment] = is_whole, WATERFALL if is_whole else ESTIMATED
            for figure in found.classes.get(payment, []):
                # The replay passes over figures that cannot all be true.
                if (layers := self.deal.layers_of(figure.tranche)) and _is_taken(self.deal, state, figure):
                    self.source[payment, layers] = REPORTED
        if outcome := history.outcome:
            self._put_ledger(first, outcome.ledger)
            untested = np.flatnonzero(outcome.ledger.test_status[:, DELINQUENCY] == NEEDS_DATA)
            self.is_untested[first + 1 + untested] = True
        for payment, how in history.stand_ins.items():
            if how == FLOOR:
                self.is_floor[payment] = True
            elif not self.is_whole[payment]:
                self.distressed[payment] = np.nan

    def _put_whole(self, payment: int, state: DealState) -> None:
        self._put_state(payment, state)
        self.source[payment], self.is_whole[payment] = REPORTED, True

    def _put_agreed(self, state: DealState) -> None:
        """Take a state on which a holder's factors may have moved classes from where the reports left them."""
        payment = state.payments_made
        self.source[payment, np.abs(self.balance[payment] - state.balance.sum(axis=1)) > _ONE_DOLLAR] = (
            ESTIMATED
        )
        self._put_state(payment, state)

    def _put_state(self, payment: int, state: DealState) -> None:
        self.balance[payment] = state.balance.sum(axis=1)
        self.lost[payment] = state.unrecovered_writedown.sum(axis=1)
        self.pool[payment] = state.pool_balance
        self.distressed[payment] = state.recent_distressed[-1] if state.recent_distressed[-1] >= 0 else np.nan

    def _put_ledger(self, first: int, ledger: Ledger) -> None:
        rows = slice(first + 1, first + 1 + len(ledger.amounts))
        self.own_principal[rows] = ledger.principal.sum(axis=2)
        self.own_writedown[rows] = (ledger.writedown - ledger.writeup).sum(axis=2)
        self.interest_cut[rows] = ledger.interest_cut.sum(axis=2)


def _is_taken(deal: Deal, state: DealState, figure: ReportedClass) -> bool:
    """Whether a state has a sold class at its reported figure. Whole cents cannot match a long factor exactly."""
    if figure.factor is None:
        return Stack(deal, state, losses_known=True).agrees(figure)
    layers = deal.layers_of(figure.tranche)
    weights = weights_of(deal, layers)
    miss = abs(state.balance[layers].sum(axis=1) @ weights - figure.factor)
    return bool(miss <= last_place(figure.factor) + _ONE_DOLLAR * weights.sum())


def _past_index(deal: Deal, reports: Reports, series: SeriesSet, last: int) -> tuple[Floats, Bools]:
    """Return the index in percent, with any fallback spread: as reported, or else the market's. Entry 0 is unused."""
    payments = np.minimum(np.arange(1, last + 2), deal.maturity_payment)
    fixings = fixings_of(deal, series, payments.tolist())
    spread = 100 * schedule_of(deal).index_spread[payments - 1]
    pct = np.append(0, [fixing.pct for fixing in fixings] + spread)
    is_fixed = np.append(True, [fixing.is_actual for fixing in fixings])
    levels = [(state.month, state.index_pct) for state in reports.states]
    for month, level in levels + [(row.month, row.index_pct) for row in reports.months]:
        if deal.is_funded and level is not None and (payment := payment_in(deal, month)) <= last + 1:
            pct[payment], is_fixed[payment] = level, True
    return pct.round(deal.rounding.percent_places), is_fixed
