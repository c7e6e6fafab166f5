"""Finds the states among a deal's reports, and chooses the one from which to replay its months.

A state is either loaded as such, or is a month that reports the pool's balance, the loss to date and every sold class.
"""

from collections import defaultdict

import numpy as np

from surveil.analysis.surveillance.reported_classes import Stack
from surveil.analysis.surveillance.reported_losses import has_losses, tiered_events, tiered_loss
from surveil.analysis.surveillance.reported_pool import balance_of, has_balance, has_pool
from surveil.analysis.surveillance.reported_state import is_enhanced
from surveil.core.errors import InputError
from surveil.core.units import dollars, scaled
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import (
    ReportedClass,
    ReportedMonth,
    ReportedState,
    Reports,
    month_of,
    payment_in,
)
from surveil.waterfall.state import DealState, closing_state


class ByPayment:
    """A deal's reports by payment number. Payment 0 stands for closing."""

    def __init__(self, deal: Deal, reports: Reports) -> None:
        self.deal, self.reports = deal, reports
        self.months = {payment_in(deal, row.month): row for row in _with_tiers(deal, reports)}
        self.states = {payment_in(deal, state.month): state for state in reports.states}
        self.classes: dict[int, list[ReportedClass]] = defaultdict(list)
        for row in reports.classes:
            if row.balance is not None or row.factor is not None:
                self.classes[payment_in(deal, row.month)].append(row)
        self.tenders = [row for row in reports.classes if row.tendered]
        self.whole = {at for at in self.months if at < deal.maturity_payment and not self.lacking(at)}
        """The months that are states."""

    def with_month(self, row: ReportedMonth) -> "ByPayment":
        """Return the reports with this row in place of its month's."""
        others = [month for month in self.reports.months if month.month != row.month]
        return ByPayment(self.deal, self.reports._replace(months=(*others, row)))

    def month(self, payment: int) -> ReportedMonth:
        return self.months.get(payment) or ReportedMonth(month_of(self.deal, payment))

    def lacking(self, payment: int) -> list[str]:
        """Name what a month would need to be a state."""
        deal, row, figures = self.deal, self.month(payment), self.classes.get(payment, [])
        given = {layer for figure in figures for layer in deal.layers_of(figure.tranche)}
        lacking = [] if balance_of(deal, row)[0] > 0 else ["the pool's balance"]
        test = deal.tests.cumulative_loss
        if row.cumulative_credit_events is None and (
            deal.losses.tiers or (test and test.measure != "net_loss")
        ):
            lacking.append("the cumulative credit events")
        if row.cumulative_net_loss is None and not deal.losses.tiers:
            lacking.append("the cumulative net loss")
        if missing := [layer.name for at, layer in enumerate(deal.classes) if layer.sold and at not in given]:
            lacking.append(f"a factor or a balance for {', '.join(missing)}")
        return lacking

    def base(self, last: int) -> int:
        """Return the payment from which to reach payment `last` with no estimate that can be done without.

        A loaded state overrules the months before it. Months that are states do not, since a replay takes their
        figures as it passes, and the months before them give the tests' history and trend.
        """
        floor = max(at for at in (0, *self.states) if at <= last)
        starts = [floor, *self._starts(floor, last)]
        reached = starts[-1]
        while reached > floor and (reached in self.whole or self._is_complete(reached)):
            reached -= 1
        return min(at for at in starts if at >= reached)

    def earliest_base(self, last: int, estimate: bool) -> int:
        """Return the payment from which to check the most months up to `last`: the earliest with none missing since.

        Failing that, an estimate crosses gaps from the last loaded state, or else from the first month that is one.
        """
        usable = {
            at
            for at, row in self.months.items()
            if has_pool(row) and (estimate or has_losses(self.deal, row))
        }
        loaded = [at for at in (0, *self.states) if at < last]
        rows = self._starts(0, last - 1)
        if unbroken := [at for at in (*loaded, *rows) if usable.issuperset(range(at + 1, last + 1))]:
            return min(unbroken)
        if last in self.states and not (estimate and self.months.keys() & range(last + 1)):
            return last
        return max(loaded, default=0) or min(rows, default=0)

    def rows(self, first: int, last: int, estimate: bool) -> list[ReportedMonth]:
        """Return the months after payment `first` up to `last`, and for an estimate the later ones to roll back from.

        They stop at the next loaded state, which lends its figures where the months lack their own.
        """
        rows = [self.month(at) for at in range(first + 1, last + 1)]
        if not estimate or all(map(self._is_complete, range(first + 1, last + 1))):
            return rows
        ahead = min((at for at in self.states if at >= last), default=None)
        balances = [at for at, row in self.months.items() if has_balance(row)]
        rows += [self.month(at) for at in range(last + 1, (ahead or max(balances, default=0)) + 1)]
        if ahead:
            state = self.states[ahead]
            if not all(map(has_pool, rows)) and not has_balance(rows[-1]):
                rows[-1] = rows[-1]._replace(pool_balance=scaled(state.pool_balance, 100))
            if rows[-1].cumulative_net_loss is None and any(row.losses is None for row in rows):
                rows[-1] = rows[-1]._replace(cumulative_net_loss=scaled(state.cumulative_net_loss, 100))
        return rows

    def _starts(self, after: int, last: int) -> list[int]:
        """List the months that a replay can begin from. Factors alone do not show what earlier tenders retired."""

        def shows_tenders(payment: int) -> bool:
            layers_of, figures = self.deal.layers_of, self.classes[payment]
            both = [row for row in figures if row.balance is not None and row.factor is not None]
            earlier = [row for row in self.tenders if payment_in(self.deal, row.month) <= payment]
            shown = {layer for row in both for layer in layers_of(row.tranche)}
            return all(shown.issuperset(layers_of(row.tranche)) for row in earlier)

        return [at for at in sorted(self.whole) if after < at <= last and shows_tenders(at)]

    def _is_complete(self, payment: int) -> bool:
        row = self.month(payment)
        is_split = row.scheduled_principal is not None or row.prepaid_principal is not None
        split_matters = self.deal.principal.locked_out == "unscheduled"
        return has_pool(row) and has_losses(self.deal, row) and (is_split or not split_matters)

    def state(self, payment: int) -> ReportedState | None:
        """Return the state after a payment that has one, or None for closing."""
        if not payment or payment in self.states:
            return self.states.get(payment)
        deal, row = self.deal, self.months[payment]
        balances = {at: self._balances(at) for at in self.whole if at <= payment}
        worst_loss = max(self._net_loss(month) for at, month in self.months.items() if at <= payment)
        a1_test, events = deal.tests.a1_loss, row.cumulative_credit_events
        return ReportedState(
            deal=deal.name,
            month=row.month,
            pool_balance=dollars(balance_of(deal, row)[0]),
            balances={
                tranche.name: dollars(int(balances[payment].balance[tranche.layer, int(tranche.retained)]))
                for tranche in deal.tranches
            },
            cumulative_net_loss=dollars(self._net_loss(row)),
            cumulative_credit_events=None if events is None else dollars(events),
            overcollateralization=dollars(max(0, -self._net_loss(row))),
            enhancement_met=any(
                is_enhanced(deal, each.balance, each.pool_balance) for each in balances.values()
            )
            or None,
            a1_test_failed=bool(a1_test and worst_loss > a1_test.limit_pct * deal.cutoff_balance),
            index_pct=row.index_pct,
        )

    def _net_loss(self, row: ReportedMonth) -> int:
        if row.cumulative_net_loss is None and self.deal.losses.tiers:
            return tiered_loss(self.deal, row.cumulative_credit_events or 0)
        return row.cumulative_net_loss or 0

    def _balances(self, payment: int) -> DealState:
        """Write the loss to date off the classes as they closed, from the bottom up, and put the month's on top."""
        deal, row, state = self.deal, self.months[payment], closing_state(self.deal)
        loss, totals = self._net_loss(row), state.totals[0]
        if abs(loss) > 100 * deal.cutoff_balance:
            raise InputError(
                f"{deal.name}, {row.month:%Y-%m}: cumulative_net_loss is more than the pool ever held"
            )
        totals["pool_balance"], totals["overcollateralization"] = balance_of(deal, row)[0], max(0, -loss)
        sizes = state.balance.sum(axis=1)
        lost = np.clip(loss - (sizes.sum() - sizes.cumsum()), 0, sizes)
        state.unrecovered_writedown[:] = np.round(state.balance * (lost / sizes)[:, None])
        state.balance[:] -= state.unrecovered_writedown
        Stack(deal, state, losses_known=True).take(self.classes[payment])
        return state


def _with_tiers(deal: Deal, reports: Reports) -> tuple[ReportedMonth, ...]:
    """Where a fixed-severity deal reports only its loss to date, add the credit events that the tiers imply.

    Reported credit events are left alone, since the tiers of many deals are assumed.
    """
    months = reports.months
    counted = [
        figure for row in months for figure in (row.credit_event_balance, row.cumulative_credit_events)
    ]
    if not deal.losses.tiers or any(figure is not None for figure in counted):
        return months
    return tuple(
        row
        if row.cumulative_net_loss is None
        else row._replace(cumulative_credit_events=tiered_events(deal, row.cumulative_net_loss))
        for row in months
    )
