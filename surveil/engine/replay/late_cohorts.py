"""The SimPy processes that carry late loans to their cure or resolution, under a model that follows them.

Each month's loans that reach 60 days late are a cohort, with a process that holds their balance until the last cent
has cured, been sold or become a credit event. Each month's modified loans are another, held while they count as
distressed. The delinquency test reads what these processes hold.

The model says how much leaves in a month, but not from which cohort. So the cohorts queue, and the oldest goes first.
No total depends on that order, and only totals are reported.
"""

from collections.abc import Callable

import numpy as np
import simpy

from surveil.collateral.late import LateLoans
from surveil.engine.replay.clock import Phase, Process, until

Post = Callable[[int, int, int, int], None]
"""Takes a month, and the cents that a cohort gives up in it: sold, credit events, and the loss on those."""


class _Line:
    """Cohorts that wait their turn to leave. `due` has the cents still to leave in each month."""

    def __init__(self, env: simpy.Environment, origin: int, due: list[int]) -> None:
        self._env, self._origin, self._due = env, origin, due
        self._front = simpy.Resource(env)
        self._month = 0
        """The first month that may still have something due."""
        self.held = 0
        self.is_closed = False

    def join(self, balance: int, leave: Callable[[int, int], None] | None = None) -> None:
        """Start a cohort's process. It tells `leave` the month and the cents of each part that it gives up."""
        if balance:
            self.held += balance
            self._env.process(self._cohort(balance, leave))

    def _cohort(self, balance: int, leave: Callable[[int, int], None] | None) -> Process:
        turn = self._front.request()
        yield turn
        while balance and self._month < len(self._due):
            month = self._month
            if not self._due[month]:
                self._month += 1
                continue
            yield until(self._env, self._origin + month, Phase.RESOLVE)
            if self.is_closed:
                return
            part = min(balance, self._due[month])
            balance -= part
            self._due[month] -= part
            self.held -= part
            if leave:
                leave(month, part)
        self._front.release(turn)


class LateCohorts:
    """One deal's late loans. A `month` counts from `origin`, the plan's first month of collections."""

    def __init__(self, env: simpy.Environment, origin: int, late: LateLoans, post: Post) -> None:
        late.check()
        self._post = post
        self._arriving = late.reached_60.tolist()
        self._too_early: list[int] = late.too_early.tolist()
        # These three fall as the cohorts take their parts.
        self._events, self._loss, self._sold = (
            late.credit_events.tolist(),
            late.loss.tolist(),
            late.sold.tolist(),
        )
        self._late = _Line(env, origin, (late.credit_events + late.sold + late.cured).tolist())
        self._late.join(int(late.buckets.seriously_late[0]), self._resolve)

        recent = late.buckets.recently_modified
        # The model rounds the balance and the flow apart, so the balance can rise by more than was modified.
        modified = np.maximum(late.modified, np.diff(recent))
        self._modifying = modified.tolist()
        self._modified = _Line(env, origin, (modified - np.diff(recent)).tolist())
        self._modified.join(int(recent[0]))
        self._not_counted = 0

    @property
    def distressed(self) -> int:
        """The cents that the processes hold, less those that are not yet late enough for the deal's test."""
        return self._late.held + self._modified.held - self._not_counted

    def collect(self, month: int) -> None:
        """Start a month's cohorts."""
        self._late.join(self._arriving[month], self._resolve)
        self._modified.join(self._modifying[month])
        self._not_counted = self._too_early[month]

    def close(self) -> None:
        """Let the cohorts keep what they hold, since the deal has ended or the run has stopped."""
        self._late.is_closed = self._modified.is_closed = True

    def _resolve(self, month: int, part: int) -> None:
        """Meet the month's credit events out of `part`, and then its sales. The rest cures, and stays in the pool."""
        events = min(part, self._events[month])
        sold = min(part - events, self._sold[month])
        # The cohort that takes the last of the credit events takes the last of the loss.
        loss = self._loss[month] * events // self._events[month] if events else 0
        self._events[month] -= events
        self._loss[month] -= loss
        self._sold[month] -= sold
        if events or sold:
            self._post(month, sold, events, loss)
