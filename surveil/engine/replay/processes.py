"""One deal's SimPy processes: the pool, each default, the calls and the payment dates."""

from collections.abc import Generator, Iterable
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
import simpy

from surveil.core.dates import month_number
from surveil.engine.projection.plan import Plan
from surveil.engine.replay.clock import Phase, until
from surveil.engine.replay.events import Event, Happening, payment_events
from surveil.terms.flows import PoolFlows, no_flows
from surveil.waterfall.ledger import Ledger, blank_ledger
from surveil.waterfall.payment import pay_dates
from surveil.waterfall.state import DealState

Process = Generator[simpy.Event, Any, None]


class Outcome(NamedTuple):
    """A finished replay of one deal. `flows` and `ledger` have a row for each payment made."""

    plan: Plan
    flows: PoolFlows
    ledger: Ledger
    state: DealState
    ending: str
    events: list[Event]


class DealReplay:
    """Runs a plan on a calendar that other deals may share. Months here count from the plan's first."""

    def __init__(self, env: simpy.Environment, plan: Plan, stop_after: int | None = None) -> None:
        self.env, self.plan, self._stop_after = env, plan, stop_after
        start = plan.start
        self.state = start.state.copy()
        self.flows = no_flows(start.payments_left)
        self.ledger = blank_ledger(start.payments_left, len(start.deal.classes))
        self.events: list[Event] = []
        self.rows_paid = 0
        self.ending: str | None = None

        # The call processes exercise the calls, so the payment date starts out knowing only of maturity.
        self._contract = plan.contract._replace(last_payment=start.deal.maturity_payment, clean_up_balance=0)
        self._first_months, self._made = start.first_months, start.state.payments_made
        self.first_payment_month = month_number(start.deal.first_payment_date) + self._made
        self._origin = start.month
        self._pool_balance = self.state.pool_balance
        self._pipeline = self._curing = 0
        self._small_pool = env.event()
        self._called: str | None = None
        for process in (self._pool(), self._time_call(), self._clean_up_call(), self._payment_dates()):
            env.process(process)

    def outcome(self) -> Outcome:
        """Collect the results, once the environment has run."""
        flows = PoolFlows._make(column[: self.rows_paid] for column in self.flows)
        ledger = self.ledger.head(self.rows_paid)
        events = [event for event in self.events if event.payment <= self._made + self.rows_paid]
        return Outcome(self.plan, flows, ledger, self.state, self.ending or "stopped", events)

    def _pool(self) -> Process:
        """Collect each month, and hand each new default to a process of its own."""
        collections = self.plan.collections
        defaults = collections.defaults
        # Loans that were delinquent at the start, in month -1, come first.
        bounds = np.searchsorted(defaults.month, np.arange(-1, len(collections.scheduled_principal) + 1))
        self._start_defaults(0, bounds[1])
        for month in range(len(collections.scheduled_principal)):
            yield until(self.env, self._origin + month, Phase.COLLECT)
            if self.ending:
                return
            row, advanced = self._row(month), collections.advanced_principal[month]
            scheduled, prepaid = (
                collections.scheduled_principal[month] + advanced,
                collections.prepaid_principal[month],
            )
            self.flows.scheduled_principal[row] += scheduled
            self.flows.prepaid_principal[row] += prepaid
            self.flows.modification_loss[row] += collections.modification_loss[month]
            self._pipeline -= advanced
            self._curing = collections.curing_balance[month]
            self._leave_pool(scheduled + prepaid)
            self._start_defaults(bounds[month + 1], bounds[month + 2])

    def _start_defaults(self, first: int, stop: int) -> None:
        entries = zip(
            *(column[first:stop].tolist() for column in self.plan.collections.defaults), strict=True
        )
        for (cohort, month), parts in groupby(entries, key=lambda entry: entry[:2]):
            self.env.process(self._default(cohort, month, [part[2:] for part in parts]))

    def _default(self, cohort: int, month: int, parts: list[tuple[int, ...]]) -> Process:
        """Wait in the pipeline as distressed, and post each part's loss when it resolves."""
        balance = sum(part[1] for part in parts)
        self._pipeline += balance
        soonest, latest = parts[0][0] - month, parts[-1][0] - month
        wait = f"{soonest}" if soonest == latest else f"{soonest} to {latest}"
        detail = f"{'already delinquent; ' if month < 0 else ''}resolves in {wait} months"
        self._log(
            self._row(month),
            [("default", "pool" if month < 0 else f"cohort {cohort + 1}", balance, detail)],
            max(month, 0),
        )
        for resolves, _, credit_event, loss in parts:
            yield until(self.env, self._origin + resolves, Phase.RESOLVE)
            if self.ending:
                return
            row = self._row(resolves)
            self.flows.credit_event_balance[row] += credit_event
            (self.flows.losses if loss > 0 else self.flows.recoveries)[row] += abs(loss)
            self._pipeline -= credit_event
            self._leave_pool(credit_event)

    def _leave_pool(self, amount: int) -> None:
        self._pool_balance -= amount
        if self._pool_balance <= self.plan.contract.clean_up_balance and not self._small_pool.triggered:
            self._small_pool.succeed()

    def _time_call(self) -> Process:
        """Call the deal on the first date allowed, if the plan's basis exercises the time call."""
        if self.plan.contract.last_payment < self._contract.last_payment:
            row = max(0, self.plan.contract.last_payment - self._made - 1)
            yield until(self.env, self.first_payment_month + row, Phase.CALL)
            self._call("time_call")

    def _clean_up_call(self) -> Process:
        """Call the deal on the payment date that first sees a small enough pool."""
        if self.plan.contract.clean_up_balance:
            yield self._small_pool
            yield until(self.env, self.first_payment_month + self.rows_paid, Phase.CALL)
            self._call("clean_up_call")

    def _call(self, kind: str) -> None:
        if self._called is None:
            self._called = kind
            self._contract = self._contract._replace(last_payment=self._made + self.rows_paid + 1)

    def _payment_dates(self) -> Process:
        """Run the waterfall on what the pool has posted, until the deal ends."""
        tranches = self.plan.start.deal.tranches
        for row in range(self.plan.start.payments_left):
            yield until(self.env, self.first_payment_month + row, Phase.PAY)
            self.flows.distressed_balance[row] = self._pipeline + self._curing
            self.rows_paid = pay_dates(
                self._contract, self.state, self.flows, self.plan.index, self.ledger, row, row + 1
            )
            if resolved := int(self.flows.credit_event_balance[row]):
                amounts = self.ledger.amounts[row]
                loss = amounts["principal_loss_amount"] - amounts["modification_to_principal"]
                self._log(row, [("credit_event", "pool", resolved, f"loss of ${loss / 100:,.2f}")])
            self._log(row, payment_events(tranches, self.ledger, row))
            if self.state.pool_balance == 0:
                self.ending = self._called or ("maturity" if self._pool_balance else "pool_repaid")
                redeemed = int(self.ledger.redemption[row].sum())
                self._log(row, [(self.ending, "deal", redeemed, "every class left is redeemed at par")])
                return
            if self.state.payments_made == self._stop_after:
                self.ending = "stopped"
                return

    def _row(self, month: int) -> int:
        """Return the ledger row of the payment that carries a month's collections."""
        return max(0, month - self._first_months + 1)

    def _log(self, row: int, happenings: Iterable[Happening], month: int | None = None) -> None:
        """Record events on a payment date, or at the end of a month of collections."""
        day = self.plan.schedule.payment_date[row]
        if month is not None:
            day = np.datetime64(self._origin + month + 1, "M").astype("datetime64[D]") - 1
        self.events += [Event(self._made + row + 1, day.item(), *happening) for happening in happenings]
