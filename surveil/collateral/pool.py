"""What every collateral model starts from and what it returns."""

from typing import NamedTuple

import numpy as np

from surveil.collateral.late import LateLoans
from surveil.core.units import Floats, Ints, cents
from surveil.terms.deal.deal import Deal
from surveil.terms.flows import PoolFlows, no_flows


class Loans(NamedTuple):
    """Performing loans or groups of them, one entry each: dollars, annual rates as fractions, and months."""

    balance: Floats
    rate: Floats
    remaining_term: Ints
    age: Ints

    def scaled(self, factor: float | Floats) -> "Loans":
        """Return the same loans with each balance multiplied."""
        return self._replace(balance=self.balance * factor)


class Defaults(NamedTuple):
    """Defaults and how they end, one entry for each part that resolves on its own. Money is in cents.

    Months count from 0, the projection's first. A default is distressed from the end of `month` until it
    becomes a credit event in `resolves`, which may be the same month.
    """

    cohort: Ints
    """The loan or group that the part belongs to. Entries are sorted by month, cohort and `resolves`."""
    month: Ints
    """-1 for loans that were already delinquent at the start."""
    resolves: Ints
    balance: Ints
    """At default."""
    credit_event_balance: Ints
    """At resolution: lower than `balance` only if payments were advanced."""
    loss: Ints
    """Negative for a gain."""


class Collections(NamedTuple):
    """A pool's future, in cents, one entry for each month."""

    scheduled_principal: Ints
    prepaid_principal: Ints
    advanced_principal: Ints
    """Scheduled principal of defaulted loans, on top of `scheduled_principal`."""
    modification_loss: Ints
    curing_balance: Ints
    """Distressed at the end of the month, but not in default."""
    defaults: Defaults
    late: LateLoans | None = None
    """From a model that follows late loans. Its defaults then resolve at once, and `curing_balance` is all distress."""


def cutoff_loans(deal: Deal) -> Loans:
    """Return the deal's rep lines, scaled to its cut-off balance."""
    lines = deal.pool.rep_lines
    balance = np.array([line.balance for line in lines], dtype=np.float64)
    return Loans(
        balance=balance * (deal.cutoff_balance / balance.sum()),
        rate=np.array([line.rate_pct / 100 for line in lines]),
        remaining_term=np.array([line.remaining_term for line in lines], dtype=np.int64),
        age=np.array([line.original_term - line.remaining_term for line in lines], dtype=np.int64),
    )


def amortising_share(rate: Floats, remaining_term: Ints) -> Floats:
    """Return the share of a level-payment loan's balance that this month's payment repays.

    With monthly interest i and n payments to go it is i / ((1 + i)^n - 1), and 1 in the last month or after it.
    """
    months = np.maximum(remaining_term, 1)
    # At a rate of exactly zero the formula is 0 / 0; at a tiny one it gives the limit, 1 / n.
    interest = np.maximum(rate / 12, 1e-300)
    return np.where(months == 1, 1.0, interest / np.expm1(months * np.log1p(interest)))


def amortised_share(rate: Floats, term: Ints, payments: Ints | int) -> Floats:
    """Return the share of a level-payment loan's balance that is left after some of its `term` payments.

    With monthly interest i, after k of n payments, it is (1 - (1 + i)^(k - n)) / (1 - (1 + i)^-n), and 0 from n on.
    """
    growth = np.log1p(np.maximum(rate / 12, 1e-300))
    return np.asarray(np.expm1(-np.maximum(term - payments, 0) * growth) / np.expm1(-term * growth))


def aged(loans: Loans, months: int) -> Loans:
    """Return the loans after some months of scheduled payments alone."""
    balance = loans.balance * amortised_share(loans.rate, loans.remaining_term, months)
    return Loans(balance, loans.rate, np.maximum(loans.remaining_term - months, 1), loans.age + months)


def whole_cents(performing: Ints, prepaid: Floats, defaulted: Floats) -> tuple[Ints, Ints, Ints]:
    """Return scheduled, prepaid and defaulted principal in cents that add up to each month's fall in balance.

    `performing` is in cents, at the start and then at the end of each month, along the last axis. The other two
    are in dollars. Scheduled principal takes the rounding.
    """
    leaving = -np.diff(performing)
    defaulted_cents = np.minimum(cents(defaulted), leaving)
    prepaid_cents = np.minimum(cents(prepaid), leaving - defaulted_cents)
    return leaving - defaulted_cents - prepaid_cents, prepaid_cents, defaulted_cents


def no_collections(months: int = 0) -> Collections:
    """Return the collections of a pool in which nothing happens."""
    zeros = np.zeros(months, dtype=np.int64)
    return plain_collections(zeros, zeros, Defaults._make(zeros[:0] for _ in Defaults._fields))


def plain_collections(scheduled: Ints, prepaid: Ints, defaults: Defaults) -> Collections:
    """Return collections in which nothing is advanced, modified or cured."""
    zeros = np.zeros_like(scheduled)
    return Collections(scheduled, prepaid, zeros, zeros, zeros, defaults)


def to_flows(collections: Collections, first_months: int) -> PoolFlows:
    """Total collections by payment date, the first of which carries `first_months` months."""
    defaults, months = collections.defaults, len(collections.scheduled_principal)

    def by_month(month: Ints, amount: Ints) -> Ints:
        # The extra entry takes whatever falls after the last month. Month -1 counts with the first.
        totals = np.zeros(months + 1, dtype=np.int64)
        np.add.at(totals, np.clip(month, 0, months), amount)
        return totals[:months]

    def by_payment(monthly: Ints) -> Ints:
        return np.add.reduceat(monthly, np.r_[0, first_months:months])

    resolved = by_month(defaults.resolves, defaults.credit_event_balance)
    defaulted = by_month(defaults.month, defaults.balance)
    pipeline = np.cumsum(defaulted - collections.advanced_principal - resolved)
    return no_flows(months - first_months + 1)._replace(
        scheduled_principal=by_payment(collections.scheduled_principal + collections.advanced_principal),
        prepaid_principal=by_payment(collections.prepaid_principal),
        credit_event_balance=by_payment(resolved),
        losses=by_payment(by_month(defaults.resolves, np.maximum(defaults.loss, 0))),
        recoveries=by_payment(by_month(defaults.resolves, np.maximum(-defaults.loss, 0))),
        modification_loss=by_payment(collections.modification_loss),
        distressed_balance=(pipeline + collections.curing_balance)[first_months - 1 :],
    )
