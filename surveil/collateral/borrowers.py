"""Loans with what is known of their borrowers, for the models that derive defaults from them."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from surveil.collateral.pool import Loans, amortised_share
from surveil.core.errors import InputError
from surveil.core.units import Floats
from surveil.terms.deal.pool import Pool

if TYPE_CHECKING:
    from pandas import DataFrame

_TYPICAL_LOAN = 250_000


class Borrowers(NamedTuple):
    """One entry for each loan, or for each bin of like loans. Ratios are fractions, at origination.

    The last five are the share of the entry with that attribute. NaN means unknown; each model fills its own.
    """

    loans: Loans
    loan_count: Floats
    original_balance: Floats
    """Of the entry's loans that are still in the pool, together."""
    fico: Floats
    ltv: Floats
    dti: Floats
    mi_cover: Floats
    refinance: Floats
    """Cash-out refinances included."""
    cash_out: Floats
    investor: Floats
    second_home: Floats
    first_time: Floats

    def scaled(self, factor: float) -> "Borrowers":
        """Return the same mix of loans with `factor` times as many of each."""
        return self._replace(
            loans=self.loans.scaled(factor),
            loan_count=self.loan_count * factor,
            original_balance=self.original_balance * factor,
        )

    def live(self) -> "Borrowers":
        """Return the entries that still have a balance."""
        kept = self.loans.balance > 0
        return Borrowers._make(
            (Loans._make(part[kept] for part in self.loans), *(part[kept] for part in self[1:]))
        )


def described_borrowers(pool: Pool, lines: Loans, cutoff_balance: float) -> Borrowers:
    """Give each rep line the credit mix of a deal's pool description."""
    if not pool.credit_mix:
        raise InputError("this model needs borrowers: add pool.credit_mix to the deal, or attach a loan tape")
    mix, repeats = pool.credit_mix, len(lines.balance)

    def by_bucket(field: str, scale: float = 100) -> Floats:
        return np.tile([getattr(bucket, field) / scale for bucket in mix], repeats)

    loans = Loans._make(np.repeat(column, len(mix)) for column in lines)
    loans = loans._replace(balance=loans.balance * by_bucket("share_pct", sum(x.share_pct for x in mix)))
    original = loans.balance / amortised_share(loans.rate, loans.age + loans.remaining_term, loans.age)
    size = cutoff_balance / pool.loan_count if pool.loan_count else _TYPICAL_LOAN
    credit = by_bucket("fico", 1), by_bucket("ltv_pct"), by_bucket("dti_pct"), by_bucket("mi_cover_pct")
    return Borrowers(loans, original / size, original, *credit, *np.full((5, len(original)), np.nan))


def tape_borrowers(tape: "DataFrame") -> Borrowers:
    """Take the live loans of a tape with the columns of `terms.tape`. Missing rates and terms get its means."""
    live = tape[tape["balance"] > 0]
    if live.empty or live["rate_pct"].isna().all():
        raise InputError("the tape has no live loan with a rate")

    def numbers(name: str, scale: float = 1) -> Floats:
        return np.array(live[name], dtype=np.float64) / scale

    def filled(values: Floats, default: float) -> Floats:
        known = ~np.isnan(values)
        return np.where(
            known, values, np.average(values[known], weights=balance[known]) if known.any() else default
        )

    def share(name: str, *words: str) -> Floats:
        return np.where(live[name].isna(), np.nan, live[name].isin(words))

    balance, term, left, age = (
        numbers(name) for name in ("balance", "original_term", "remaining_term", "age")
    )
    age = np.maximum(filled(np.where(np.isnan(age), term - left, age), 0), 0)
    left = np.maximum(np.where(np.isnan(left), filled(term, 360) - age, left), 1)
    loans = Loans(
        balance,
        filled(numbers("rate_pct", 100), 0),
        left.round().astype(np.int64),
        age.round().astype(np.int64),
    )
    implied = balance / amortised_share(loans.rate, loans.age + loans.remaining_term, loans.age)
    return Borrowers(
        loans=loans,
        loan_count=np.ones(len(live)),
        original_balance=np.where(numbers("original_balance") > 0, numbers("original_balance"), implied),
        fico=numbers("fico"),
        ltv=numbers("ltv_pct", 100),
        dti=numbers("dti_pct", 100),
        mi_cover=numbers("mi_cover_pct", 100),
        refinance=share("purpose", "refinance", "cash_out"),
        cash_out=share("purpose", "cash_out"),
        investor=share("occupancy", "investor"),
        second_home=share("occupancy", "second_home"),
        first_time=numbers("first_time"),
    )


def rep_lines(loans: Loans) -> Loans:
    """Group loans by eighth of a point of rate, year of remaining term and year of age, as rep lines are."""
    keys = np.column_stack([np.round(loans.rate * 800), loans.remaining_term // 12, loans.age // 12])
    group = np.unique(keys, axis=0, return_inverse=True)[1].ravel()
    balance = np.asarray(np.bincount(group, loans.balance), dtype=np.float64)
    rate, left, age = (np.bincount(group, loans.balance * column) / balance for column in loans[1:])
    return Loans(balance, rate, left.round().astype(np.int64), age.round().astype(np.int64))
