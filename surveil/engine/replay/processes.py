"""One deal's SimPy processes: the pool, each default or late cohort, the calls and the payment dates."""

from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

import numpy as np
import simpy

from surveil.collateral.late import LateLoans
from surveil.core.dates import month_number
from surveil.core.units import dollars
from surveil.engine.projection.plan import Plan
from surveil.engine.replay.clock import Phase, Process, until
from surveil.engine.replay.events import Event, Happening, LateEvents, payment_events
from surveil.engine.replay.late_cohorts import LateCohorts
from surveil.terms.flows import PoolFlows, no_flows
from surveil.waterfall.ledger import Ledger, blank_ledger
from surveil.waterfall.payment import pay_dates
from surveil.waterfall.state import DealState

_ALREADY_DELINQUENT = -1
"""The month of default of the loans that are delinquent at the start."""


class Outcome(NamedTuple):
    """A finished replay of one deal. `flows` and `ledger` have a row for each payment made."""

    plan: Plan
    flows: PoolFlows
    ledger: Ledger
    state: DealState
    """After the last payment made."""
    ending: str
    """The kind of the event that ended the deal, such as "maturity" or "clean_up_call", or else "stopped"."""
    events: list[Event]


class DealReplay:
    """One deal's run of a plan, on a calendar that other deals may share.

    Creating it starts its processes; run the environment, and then ask for its `outcome`. The pool and its defaults
    post to `flows`, and each payment date pays one row of them. In the methods, a `month` counts from the plan's
    first month of collections, and a `row` from its first payment.
    """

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
        self._first_months = start.first_months
        self._paid_before = start.state.payments_made
        self.first_payment_month = month_number(start.deal.first_payment_date) + self._paid_before
        self._origin = start.month
        # The pool runs ahead of the state, which learns of its collections only on the next payment date.
        self._pool_balance = self.state.pool_balance
        self._defaulted = self._curing = 0
        self._small_pool = env.event()
        self._called: str | None = None
        self._cohorts: LateCohorts | None = None
        pool = (
            self._pool() if plan.collections.late is None else self._pool_with_buckets(plan.collections.late)
        )
        for process in (pool, self._time_call(), self._clean_up_call(), self._payment_dates()):
            env.process(process)

    def outcome(self) -> Outcome:
        """Collect the results, once the environment has run."""
        flows = PoolFlows._make(column[: self.rows_paid] for column in self.flows)
        ledger = self.ledger.head(self.rows_paid)
        events = [event for event in self.events if event.payment <= self.state.payments_made]
        return Outcome(self.plan, flows, ledger, self.state, self.ending or "stopped", events)

    def _pool(self) -> Process:
        """Collect each month, and hand each new default to a process of its own."""
        collections = self.plan.collections
        self._start_defaults(_ALREADY_DELINQUENT)
        for month, advanced in enumerate(collections.advanced_principal):
            yield until(self.env, self._origin + month, Phase.COLLECT)
            if self.ending:
                return
            self._collect(month, collections.prepaid_principal[month])
            self._defaulted -= advanced
            self._curing = collections.curing_balance[month]
            self._start_defaults(month)

    def _pool_with_buckets(self, late: LateLoans) -> Process:
        """Collect each month from the loans that pay, and hand those that fall late to their cohort's process."""
        self._cohorts = cohorts = LateCohorts(self.env, self._origin, late, self._post_late)
        events = LateEvents(late)
        self._log(0, events.at_start(self._pool_balance), -1)
        for month, prepaid in enumerate(self.plan.collections.prepaid_principal - late.sold):
            yield until(self.env, self._origin + month, Phase.COLLECT)
            if self.ending:
                cohorts.close()
                return
            self._collect(month, prepaid)
            cohorts.collect(month)
            yield until(self.env, self._origin + month, Phase.CLOSE)
            self._log(
                self._row(month), events.of_month(month, cohorts.distressed, int(self._pool_balance)), month
            )

    def _collect(self, month: int, prepaid: int) -> None:
        """Post a month's principal and modification loss."""
        collections, row = self.plan.collections, self._row(month)
        scheduled = collections.scheduled_principal[month] + collections.advanced_principal[month]
        self.flows.scheduled_principal[row] += scheduled
        self.flows.prepaid_principal[row] += prepaid
        self.flows.modification_loss[row] += collections.modification_loss[month]
        self._leave_pool(scheduled + prepaid)

    def _post_late(self, month: int, sold: int, credit_event: int, loss: int) -> None:
        """Post what a late cohort gives up in a month."""
        self.flows.prepaid_principal[self._row(month)] += sold
        self._leave_pool(sold)
        self._post_credit_event(month, credit_event, loss)

    def _post_credit_event(self, month: int, balance: int, loss: int) -> None:
        row = self._row(month)
        self.flows.credit_event_balance[row] += balance
        (self.flows.losses if loss > 0 else self.flows.recoveries)[row] += abs(loss)
        self._leave_pool(balance)

    def _start_defaults(self, month: int) -> None:
        """Start a process for each cohort that defaults in a month."""
        defaults = self.plan.collections.defaults
        first, stop = defaults.month.searchsorted((month, month + 1))
        for cohort, parts in groupby(range(first, stop), key=defaults.cohort.item):
            self.env.process(self._default(cohort, month, list(parts)))

    def _default(self, cohort: int, month: int, parts: list[int]) -> Process:
        """Count a cohort's default as distressed, and post each part's credit event and loss when it resolves.

        `parts` are positions in the plan's defaults, soonest first.
        """
        defaults = self.plan.collections.defaults
        balance = sum(map(defaults.balance.item, parts))
        self._defaulted += balance
        resolves = [defaults.resolves.item(part) for part in parts]
        soonest, latest = resolves[0] - month, resolves[-1] - month
        wait = f"{soonest}" if soonest == latest else f"{soonest} to {latest}"
        subject, detail = f"cohort {cohort + 1}", f"resolves in {wait} months"
        if month == _ALREADY_DELINQUENT:
            subject, detail = "pool", f"already delinquent; {detail}"
        self._log(self._row(month), [("default", subject, balance, detail)], max(month, 0))
        for part, due in zip(parts, resolves, strict=True):
            yield until(self.env, self._origin + due, Phase.RESOLVE)
            if self.ending:
                return
            credit_event = defaults.credit_event_balance.item(part)
            self._defaulted -= credit_event
            self._post_credit_event(due, credit_event, defaults.loss.item(part))

    def _leave_pool(self, amount: int) -> None:
        """Take cents from the pool, and wake the clean-up call once it is small enough."""
        self._pool_balance -= amount
        if self._pool_balance <= self.plan.contract.clean_up_balance and not self._small_pool.triggered:
            self._small_pool.succeed()

    def _time_call(self) -> Process:
        """Call the deal on the plan's last payment, if that is before maturity."""
        if self.plan.contract.last_payment < self._contract.last_payment:
            row = max(0, self.plan.contract.last_payment - self._paid_before - 1)
            yield until(self.env, self.first_payment_month + row, Phase.CALL)
            # The issuer of a priced path chooses its date, on which only the clean-up call may be open.
            opens = self.plan.start.deal.calls.from_payment
            self._call("time_call" if opens and opens <= self.plan.contract.last_payment else "clean_up_call")

    def _clean_up_call(self) -> Process:
        """Call the deal on the payment date that first sees a small enough pool."""
        if self.plan.contract.clean_up_balance:
            yield self._small_pool
            yield until(self.env, self.first_payment_month + self.rows_paid, Phase.CALL)
            self._call("clean_up_call")

    def _call(self, kind: str) -> None:
        """Make the next payment the last. Of two calls, the first to be exercised names the ending."""
        if self._called is None:
            self._called = kind
            self._contract = self._contract._replace(last_payment=self.state.payments_made + 1)

    def _payment_dates(self) -> Process:
        """Run the waterfall on what the pool has posted, until the deal ends."""
        tranches = self.plan.start.deal.tranches
        for row in range(self.plan.start.payments_left):
            yield until(self.env, self.first_payment_month + row, Phase.PAY)
            held = self._cohorts.distressed if self._cohorts else self._defaulted + self._curing
            self.flows.distressed_balance[row] = held
            self.rows_paid = pay_dates(
                self._contract, self.state, self.flows, self.plan.index, self.ledger, row, row + 1
            )
            if resolved := int(self.flows.credit_event_balance[row]):
                amounts = self.ledger.amounts[row]
                loss = amounts["principal_loss_amount"] - amounts["modification_to_principal"]
                self._log(row, [("credit_event", "pool", resolved, f"loss of ${dollars(loss):,.2f}")])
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
        payment, date = self._paid_before + row + 1, day.item()
        self.events += [Event(payment, date, *each) for each in happenings]
