"""Loans with what is known of their borrowers, for the models that derive defaults from them."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from surveil.collateral.pool import Loans, amortised_share
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.units import Bools, Floats, Ints, or_else
from surveil.terms.deal.pool import Pool
from surveil.terms.us_states import NO_STATE, STATES, state_code

if TYPE_CHECKING:
    from pandas import DataFrame

_TYPICAL_LOAN = 250_000
"""Dollars, for a deal that does not say how many loans it has."""
_COVER_ABOVE_LTV_PCT = (80, 85, 90, 95)
_USUAL_COVER = np.array([0, 0.12, 0.25, 0.30, 0.35])


class Facts(NamedTuple):
    """What only a tape says of its loans."""

    state: Ints
    """Where the home is: a position in `STATES`, or `NO_STATE`."""
    months_late: Floats
    """NaN if the tape does not say, and infinite for a home that has been repossessed."""
    distressed: Bools
    """In the delinquency test's sense, which takes in a loan that was lately modified."""
    months_lost: Ints
    """By how much the loan is older than its age, which starts again from zero when an agency modifies it."""


class LoanStanding(NamedTuple):
    """How entries stand in a model that follows late loans. They are shares, so they hold as balances are scaled."""

    shares: Floats
    """Of the entry's balance in each of the model's states, shape (entries, states)."""
    forgone: Floats
    """The interest that modifications cost each month, as a share of the entry's balance."""
    modified_lately: Floats
    """The share of the whole pool that was modified in each of the last twelve months, oldest first."""


class Borrowers(NamedTuple):
    """Loans and their borrowers, with one entry for each loan or for each group of like loans.

    Money is in dollars. `ltv` (loan to value), `dti` (debt payments to income) and `mi_cover` (the share of a claim
    that mortgage insurance pays) are fractions, at origination. From `refinance` to `first_time`, each is the share of
    the entry that has the attribute. NaN means unknown; each model fills the gaps in its own way.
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
    facts: Facts | None = None
    standing: LoanStanding | None = None
    """Set once a model has worked it out, and then used as it is."""

    @property
    def states(self) -> Ints:
        """Where each entry's homes are: a position in `STATES`, or `NO_STATE`."""
        return self.facts.state if self.facts else np.full(len(self.fico), NO_STATE)

    def scaled(self, factor: float | Floats) -> "Borrowers":
        """Return the same loans with `factor` times as many of each, or of each entry its own factor."""
        return self._replace(
            loans=self.loans.scaled(factor),
            loan_count=self.loan_count * factor,
            original_balance=self.original_balance * factor,
        )

    def live(self) -> "Borrowers":
        """Return the entries that still have a balance."""
        kept, facts, standing = self.loans.balance > 0, self.facts, self.standing
        return Borrowers._make(
            (
                Loans._make(part[kept] for part in self.loans),
                *(part[kept] for part in self[1:-2]),
                facts and Facts._make(part[kept] for part in facts),
                standing and standing._replace(shares=standing.shares[kept], forgone=standing.forgone[kept]),
            )
        )


def described_borrowers(pool: Pool, lines: Loans, cutoff_balance: float) -> Borrowers:
    """Split each rep line over the buckets of a deal's `credit_mix`, giving one entry for each line and bucket.

    A description says nothing of purpose, occupancy or first-time buyers, so those are unknown.
    """
    mix = pool.credit_mix
    assert mix, "the caller names a deal that has no credit mix"

    def by_bucket(field: str, scale: float = 100) -> Floats:
        return np.tile([getattr(bucket, field) / scale for bucket in mix], len(lines.balance))

    loans = Loans._make(np.repeat(column, len(mix)) for column in lines)
    loans = loans._replace(balance=loans.balance * by_bucket("share_pct", sum(x.share_pct for x in mix)))
    original = _original_balance(loans)
    size = cutoff_balance / pool.loan_count if pool.loan_count else _TYPICAL_LOAN
    credit = by_bucket("fico", 1), by_bucket("ltv_pct"), by_bucket("dti_pct"), by_bucket("mi_cover_pct")
    return Borrowers(loans, original / size, original, *credit, *np.full((5, len(original)), np.nan))


def tape_borrowers(tape: "DataFrame") -> Borrowers:
    """Return one entry for each loan of a tape that has a balance. The tape has the columns of `collateral.tape`.

    A missing age or remaining term follows from the other and the original term. Failing that, and for a missing
    rate, the tape's mean by balance is used.
    """
    live = tape[tape["balance"] > 0]
    if live.empty or live["rate_pct"].isna().all():
        raise InputError("the tape has no live loan with a rate")

    def numbers(name: str, scale: float = 1) -> Floats:
        return np.array(live[name], dtype=np.float64) / scale

    def share(name: str, *words: str) -> Floats:
        return np.where(live[name].isna(), np.nan, live[name].isin(words))

    loans, original = _completed(live)[0], numbers("original_balance")
    return Borrowers(
        loans=loans,
        loan_count=np.ones(len(live)),
        original_balance=np.where(original > 0, original, _original_balance(loans)),
        fico=numbers("fico"),
        ltv=numbers("ltv_pct", 100),
        dti=numbers("dti_pct", 100),
        mi_cover=numbers("mi_cover_pct", 100),
        refinance=share("purpose", "refinance", "cash_out"),
        cash_out=share("purpose", "cash_out"),
        investor=share("occupancy", "investor"),
        second_home=share("occupancy", "second_home"),
        first_time=numbers("first_time"),
        facts=_facts(live),
    )


def _facts(live: "DataFrame") -> Facts:
    """Read the states and statuses. A tape that an earlier release stored has only the months late."""
    given = live.reindex(columns=["state", "months_late", "status", "distressed"])
    which, words = given["state"].factorize()
    # A blank is numbered -1, and so takes the last entry.
    places = [STATES.index(code) if (code := state_code(word)) else NO_STATE for word in words]
    late = np.where(given["status"].isin(["reo"]), np.inf, np.array(given["months_late"], dtype=np.float64))
    distressed = given["distressed"].isin([True]).to_numpy()
    return Facts(np.array([*places, NO_STATE])[which], late, distressed, np.zeros(len(late), dtype=np.int64))


def _completed(live: "DataFrame") -> tuple[Loans, list[str]]:
    """Return a tape's live loans with their gaps filled, and for each field that had any, what was taken."""
    balance, rate, term, left, age = (
        np.array(live[name], dtype=np.float64)
        for name in ("balance", "rate_pct", "original_term", "remaining_term", "age")
    )
    assumed = []

    def filled(word: str, values: Floats, needed: Bools | bool, default: float, form: str) -> Floats:
        known = ~np.isnan(values)
        mean = np.average(values[known], weights=balance[known]) if known.any() else default
        if count := (~known & needed).sum():
            source = ", the mean of the others" if known.any() else ""
            assumed.append(f"{word} of {count_loans(count)} ({form.format(mean)}{source})")
        return np.where(known, values, mean)

    age = np.maximum(filled("age", or_else(age, term - left), True, 0, "{:.0f} months"), 0)
    term = filled("original term", term, np.isnan(left), 360, "{:.0f} months")
    left = or_else(left, term - age)
    if count := (left < 1).sum():
        assumed.append(f"remaining term of {count_loans(count)} past maturity (1 month)")
    left = np.maximum(left, 1)
    rate = filled("rate", rate / 100, True, 0, "{:.2%}")
    return Loans(balance, rate, left.round().astype(np.int64), age.round().astype(np.int64)), assumed


def gap_notes(tape: "DataFrame", deal: str | None = None) -> list[Note]:
    """Say what `tape_borrowers` takes for the rates, terms and ages that a tape lacks, in one note or none."""
    live = tape[tape["balance"] > 0]
    whose = f"{deal}'s tape" if deal else "the tape"
    if live["rate_pct"].isna().all():
        return [Note("tape-assumed", f"No loan of {whose} has a rate, so it cannot be projected.", deal)]
    assumed = _completed(live)[1]
    if deal and ((live["age"] == 0) & (live["balance"] == live["original_balance"])).all():
        assumed.append("every loan is new, at its original balance")
    return [Note("tape-assumed", f"Assumed for {whose}: {'; '.join(assumed)}.", deal)] if assumed else []


def count_loans(count: int) -> str:
    """Write "1 loan" or "1,200 loans"."""
    return f"{count:,} loan{'' if count == 1 else 's'}"


def _original_balance(loans: Loans) -> Floats:
    """Return what was lent, had the loans made their scheduled payments and no others."""
    return loans.balance / amortised_share(loans.rate, loans.age + loans.remaining_term, loans.age)


def insurance_cover(stated: Floats, ltv_pct: Floats) -> Floats:
    """Return the stated mortgage insurance or, where it is NaN, the agencies' usual cover for the original LTV.

    That is none up to an LTV of 80, and 12%, 25%, 30% and 35% above 80, 85, 90 and 95 (Capponi et al., 2025,
    appendix A.2). Round `ltv_pct` first if it was computed, so that an LTV on a boundary stays there.
    """
    return np.where(np.isnan(stated), _USUAL_COVER[np.searchsorted(_COVER_ABOVE_LTV_PCT, ltv_pct)], stated)


def unknown_notes(
    borrowers: Borrowers,
    unknown: Mapping[str, Bools],
    filled_with: str,
    taken: Mapping[str, str] | None = None,
) -> list[Note]:
    """Name the attributes that a model had to fill in, in one note or none.

    `unknown` holds, under a reader's word for each attribute, the entries that lack it, and `taken` any figure to show.
    """
    balance = borrowers.loans.balance

    def how_many(lacking: Bools) -> str:
        # A description of a pool lacks an attribute for all its entries or none, so these are a tape's loans.
        count = "" if lacking.all() else f"{count_loans(lacking.sum())}, "
        share = balance @ lacking / balance.sum()
        return f"{count}{f'{share:.0%}' if share >= 0.01 else 'under 1%'} of the pool"

    parts = [
        f"{word} ({how_many(lacking)}{f': {taken[word]}' if taken else ''})"
        for word, lacking in unknown.items()
        if lacking.any()
    ]
    texts = [f"Unknown, and filled with {filled_with}: {', '.join(parts)}."] if parts else []
    lacking = np.isnan(borrowers.mi_cover)
    if (lacking & ~(borrowers.ltv <= _COVER_ABOVE_LTV_PCT[0] / 100)).any():
        texts.append(
            f"Unknown mortgage insurance ({how_many(lacking)}) is the agencies' usual cover for the LTV."
        )
    return [Note("filled", " ".join(texts))] if texts else []


def rep_lines(loans: Loans) -> Loans:
    """Group loans into representative lines, by eighth of a point of rate, year of remaining term and year of age.

    A line has its loans' total balance and their means by balance.
    """
    keys = np.column_stack([np.round(loans.rate * 800), loans.remaining_term // 12, loans.age // 12])
    group = np.unique(keys, axis=0, return_inverse=True)[1].ravel()
    balance = np.asarray(np.bincount(group, loans.balance), dtype=np.float64)
    rate, left, age = (np.bincount(group, loans.balance * column) / balance for column in loans[1:])
    return Loans(balance, rate, left.round().astype(np.int64), age.round().astype(np.int64))
