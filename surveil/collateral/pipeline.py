"""Loans that are already delinquent when a projection starts."""

from typing import NamedTuple

import numpy as np

from surveil.collateral.delays import split_by_delay
from surveil.collateral.pool import Collections, Defaults
from surveil.core.units import Floats, Ints, cents, dollars
from surveil.terms.scenario.scenario import AlreadyDelinquent

_DATED_MONTHS = 36
"""Cures hide inflows, so a balance that has long been falling would seem to date from its peak, and be overdue."""


class Pipeline(NamedTuple):
    """The distressed balance at the start, in cents, by how long it has been distressed."""

    by_age: Ints
    """Entry k has been distressed for k whole months; 0 is the latest month's."""
    undated: int = 0
    """The part whose age is not known."""

    @property
    def total(self) -> int:
        return int(self.by_age.sum()) + self.undated


EMPTY = Pipeline(np.zeros(0, dtype=np.int64))


def aged_pipeline(distressed: Ints, credit_events: Ints, entered: Ints | None = None) -> Pipeline:
    """Date the last of a run of distressed balances, taking the oldest loans to have left first.

    A month's inflow is the rise in the distressed balance plus its credit events, or what `entered` it if that is
    known and is more. What the inflows do not account for within three years is undated.
    """
    balance = max(0, int(distressed[-1])) if len(distressed) else 0
    # A negative balance stands for one that was not reported.
    known = (distressed[1:] >= 0) & (distressed[:-1] >= 0)
    inflow = np.where(known, np.maximum(np.diff(distressed) + credit_events[1:], 0), 0)
    if entered is not None:
        inflow = np.maximum(inflow, entered[1:])
    by_age = np.diff(np.minimum(np.cumsum(inflow[::-1][:_DATED_MONTHS]), balance), prepend=0)
    return Pipeline(by_age, balance - int(by_age.sum()))


def defaulting_part(pipeline: Pipeline, rule: AlreadyDelinquent) -> Pipeline:
    """Return the part of the pipeline that will not cure."""
    # From percent, and from cents to the dollars that `cents` takes.
    share = rule.default_pct / 1e4
    return Pipeline(cents(pipeline.by_age * share), int(cents(pipeline.undated * share)))


def pipeline_events(pipeline: Pipeline, rule: AlreadyDelinquent, resolved: Floats) -> Ints:
    """Return the cents of the pipeline that become credit events in each month. See `with_pipeline`."""
    defaulting = defaulting_part(pipeline, rule)
    shares = _resolved_from_now(resolved, len(defaulting.by_age))
    return np.asarray(split_by_delay(np.append(defaulting.by_age, defaulting.undated), shares).sum(axis=0))


def with_pipeline(
    collections: Collections, pipeline: Pipeline, rule: AlreadyDelinquent, resolved: Floats, severity: Floats
) -> Collections:
    """Add the starting pipeline to the collections of the loans that are performing or will cure.

    `resolved[k]` is the share of defaults resolved within k months, and `severity[m]` the loss rate in month
    m, at least as long. The part that cures does so in equal steps over `rule.cure_months`.
    """
    by_month = pipeline_events(pipeline, rule, resolved)
    resolves = np.flatnonzero(by_month)
    balance = by_month[resolves]
    before_start = np.full(len(resolves), -1)
    loss = cents(dollars(balance * severity[resolves]))
    earlier = Defaults(before_start, before_start, resolves, balance, balance, loss)

    months = np.arange(1, len(collections.curing_balance) + 1)
    curing = (pipeline.total - by_month.sum()) * np.maximum(1 - months / rule.cure_months, 0)
    return collections._replace(
        defaults=Defaults._make(map(np.concatenate, zip(earlier, collections.defaults, strict=True))),
        # Both describe loans that are late but will cure, so adding them would count those loans twice.
        curing_balance=np.maximum(collections.curing_balance, cents(dollars(curing))),
    )


def _resolved_from_now(resolved: Floats, ages: int) -> Floats:
    """Return the share resolved by each month of the projection, with a row for each age and one for the undated.

    Dated loans wait out the rest of their delay, and overdue ones resolve at once. Undated ones have the mix of
    ages that a steady flow of defaults would leave.
    """
    waits = len(resolved)
    waiting = np.pad(1 - resolved, (0, ages + 1))
    dated = [waiting[age : age + waits + 1] for age in range(ages)]
    left = np.vstack([*dated, np.cumsum(waiting[waits::-1])[::-1]])
    still = np.divide(left[:, 1:], left[:, :1], out=np.zeros((len(left), waits)), where=left[:, :1] > 0)
    return np.asarray(1 - still)
