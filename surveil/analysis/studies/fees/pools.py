"""The loans that a fee is for: a deal's pool, or those chosen from a tape, and the month in which they start."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from surveil.analysis.surveillance.history import AsOf
from surveil.collateral.borrowers import Borrowers, gap_notes, tape_borrowers
from surveil.collateral.vintages import vintage_of
from surveil.core.dates import month_number, month_numbers
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.phrases import phrase
from surveil.economy.history import month_name
from surveil.economy.series import SeriesSet
from surveil.economy.simulated import Measure
from surveil.models.household.parameters import PARAMETERS
from surveil.models.household.sampling import filled_notes
from surveil.models.household.world import DatedPool, HouseholdWorld, pool_world
from surveil.start import Start
from surveil.terms.deal.provenance import assumed_terms
from surveil.terms.deal.term_words import terms_in_words
from surveil.terms.scenario.pricing import Pricing

_LEAST_DOLLARS_A_HOUSEHOLD = 10_000
_WIDEST_MONTHS = 18
"""New loans start together, so the middle nine tenths of their first payments must lie within this span."""
_LATE_LOANS = "Loans that are already late are taken as performing."


class FeePool(NamedTuple):
    """A named pool with its starting month, and what a reader must be told about it."""

    name: str
    dated: DatedPool
    notes: Sequence[Note | str]

    def worlds(
        self, parts: Sequence[Borrowers], measure: Measure, pricing: Pricing
    ) -> tuple[list[HouseholdWorld], list[Note | str]]:
        """Return a world for each of `parts`, all starting when this pool does, and the notes that they share."""
        assert pricing.parameters
        worlds = []
        for part in parts:
            # Fees do not depend on a pool's size, but flows are in whole cents, so a small pool is enlarged.
            factor = max(1, _LEAST_DOLLARS_A_HOUSEHOLD * pricing.loans / part.loans.balance.sum())
            dated = self.dated._replace(borrowers=part.scaled(factor)._replace(loan_count=part.loan_count))
            world, economy_notes = pool_world(dated, pricing, measure, PARAMETERS[pricing.parameters])
            worlds.append(world)
        return worlds, [*self.notes, *filled_notes(self.dated.borrowers), *economy_notes]


def deal_pool(start: Start) -> FeePool:
    """Return what is left of a deal's pool at `start`: its attached tape, or else its rep lines."""
    deal, notes = start.deal, list[Note | str](start.notes)
    if deal.illustrative:
        notes.append(f"{deal.name} is illustrative, not a real deal.")
    assumed = [term for term in assumed_terms(deal.document()) if term.split(".")[0] == "pool"]
    if assumed and not any(note.kind == "tape" for note in start.notes):
        notes.append(f"Assumed, not documented, for {deal.name}: {terms_in_words(assumed)}.")
    if start.pipeline.total:
        notes.append(_LATE_LOANS)
    return FeePool(deal.name, DatedPool.of(start), notes)


def tape_pool(
    name: str, tape: pd.DataFrame, is_new: bool, vintage: int | None, as_of: AsOf, series: SeriesSet
) -> FeePool:
    """Return a tape's loans, or one vintage of them. `is_new` says that the tape has them as originated."""
    if vintage is not None:
        tape = _of_vintage(tape, vintage)
        name = f"{name}, {vintage} vintage"
    borrowers = tape_borrowers(tape)
    month = _first_month(tape, is_new) if as_of is None else _month_after(as_of)
    notes: list[Note | str] = [
        f"{'Loans as originated' if is_new else 'Live loans'}: {len(tape):,}, ${tape['balance'].sum():,.0f}, "
        f"all run from {month_name(month)}.",
        *gap_notes(tape),
    ]
    if (tape["months_late"] > 0).any():
        notes.append(_LATE_LOANS)
    return FeePool(name, DatedPool(borrowers, month, month, series), notes)


def _of_vintage(tape: pd.DataFrame, vintage: int) -> pd.DataFrame:
    dated = tape[tape["first_payment"].notna()]
    years = vintage_of(dated)
    if vintage not in years:
        found = ", ".join(map(str, np.unique(years)))
        advice = f"the files have {found}" if found else "the files need first payment dates"
        fault = "{@vintage}: no loan is of the {year} vintage; {advice}"
        raise InputError(phrase(fault, year=vintage, advice=advice))
    return dated.iloc[np.flatnonzero(years == vintage)]


def _month_after(as_of: AsOf) -> int:
    if not (match := re.fullmatch(r"(20\d\d)-?(0[1-9]|1[0-2])(-\d\d.*)?", str(as_of).strip())):
        fault = "with loan files {@as_of} takes a month such as 2024-06, not {given}"
        raise InputError(phrase(fault, given=str(as_of)))
    return month_number(pd.Timestamp(f"{match[1]}-{match[2]}")) + 1


def _first_month(tape: pd.DataFrame, is_new: bool) -> int:
    """Return the median first payment of new loans, or the month after the tape's for seasoned ones."""
    dates = tape["first_payment" if is_new else "as_of"].dropna()
    if dates.empty:
        fault = "the loans have no dates; give the month to value them in, such as {@as_of:2024-06}"
        raise InputError(phrase(fault))
    months = month_numbers(dates)
    if not is_new:
        return int(months.max()) + 1
    early, middle, late = np.quantile(months, (0.05, 0.5, 0.95), method="inverted_cdf")
    if late - early > _WIDEST_MONTHS:
        fault = (
            "first payments run from {first} to {last}, too far apart to start together; "
            "give {@vintage:YEAR}, or {@balances:current}"
        )
        raise InputError(phrase(fault, first=month_name(early), last=month_name(late)))
    return int(middle)
