"""Where a projection starts: the one record that the collateral models and the engine both begin from."""

from datetime import date
from types import MappingProxyType
from typing import NamedTuple

from surveil.collateral.borrowers import Borrowers, described_borrowers
from surveil.collateral.pipeline import EMPTY, Pipeline
from surveil.collateral.pool import Loans, cutoff_loans
from surveil.core.dates import month_number
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.phrases import call, phrase
from surveil.core.units import dollars
from surveil.economy.series import SeriesSet
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.schedule import Schedule, collection_months, schedule_of
from surveil.terms.scenario.scenario import LONGEST_DELAY
from surveil.waterfall.state import DealState, closing_state


class Start(NamedTuple):
    """A deal and its pool, at closing or just after a payment date."""

    deal: Deal
    state: DealState
    loans: Loans
    """Rep lines that add up to the pool, delinquent loans included."""
    index_pct: float
    """The market's index now, which stays flat unless a scenario moves it."""
    pipeline: Pipeline = EMPTY
    """The loans that are already distressed."""
    tape: Borrowers | None = None
    """The same pool loan by loan, if a tape is attached."""
    series: SeriesSet = MappingProxyType({})
    """The economic series that the user has loaded."""
    estimated: bool = False
    """Whether it rests on months that were filled in, or rolled by a model."""
    notes: tuple[Note, ...] = ()
    """What a reader of the results must be told about this start."""
    stale_month: date | None = None
    """The latest reported month, if the start stands on it and it is too old to pass for today."""
    is_fixed: bool = False
    """Whether `index_pct` is the next coupon's actual fixing, which no scenario or simulation can then move."""
    tape_payment: int = 0
    """The payment that the tape's balances and statuses follow; 0 for the cut-off, or with no tape."""
    reports_distress: bool = True
    """Whether the pipeline's total is this month's reported distressed balance, and not an older one or a guess."""
    late_60: int | None = None
    """The balance 60 or more days late, in cents, if this month reports it."""
    modification_loss: int | None = None
    """What past modifications cost each month, in cents, if recent months report it."""

    @property
    def fixed_index(self) -> float | None:
        """The next coupon's index as a fraction, if it is already fixed."""
        return self.index_pct / 100 if self.is_fixed else None

    @property
    def borrowers(self) -> Borrowers:
        """The tape, or else the rep lines with the deal's credit mix."""
        if not (self.tape or self.deal.pool.credit_mix):
            unknown = (
                "{deal} has no credit mix (its borrowers' FICO, LTV and DTI), which this model needs; attach a loan "
                "tape with {load}, or use a scenario of assumed speeds"
            )
            raise InputError(phrase(unknown, deal=self.deal.name, load=call("load", "FILE", deal="DEAL")))
        return self.tape or described_borrowers(self.deal.pool, self.loans, self.deal.cutoff_balance).live()

    @property
    def schedule(self) -> Schedule:
        """The payments still to be made."""
        return schedule_of(self.deal).after(self.state.payments_made)

    @property
    def day(self) -> date:
        """The day from which the next coupon accrues: the closing date, if nothing is paid yet."""
        day: date = self.schedule.accrual_start[0].item()
        return day

    @property
    def payments_left(self) -> int:
        return self.deal.maturity_payment - self.state.payments_made

    @property
    def first_months(self) -> int:
        """Months of collections in the next payment: 1, unless it is the deal's first."""
        made = self.state.payments_made
        return collection_months(self.deal, made + 1) - collection_months(self.deal, made)

    @property
    def months_left(self) -> int:
        """Months of collections from here to maturity."""
        return self.payments_left + self.first_months - 1

    @property
    def month(self) -> int:
        """The first month of collections, counted from January 1970. A payment carries the month before it."""
        return month_number(self.deal.first_payment_date) + self.state.payments_made - self.first_months

    def without(self, cents: int) -> "Start":
        """Return the start with this much taken from its loans, in proportion. The deal's state is left as it is."""
        kept = max(0, 1 - dollars(cents) / self.loans.balance.sum())
        return self._replace(loans=self.loans.scaled(kept), tape=self.tape and self.tape.scaled(kept))


def at_closing(deal: Deal) -> Start:
    """Start before the first payment, with the pool that the deal's terms describe."""
    return Start(deal, closing_state(deal), cutoff_loans(deal), deal.index.initial_pct)


def longest_delay(deal: Deal) -> int:
    """Return the most months that a default can take to become a credit event.

    An actual-loss deal waits for the loan to be liquidated. A fixed-severity deal does not: it declares the event
    once the loan is late enough, which unless it says otherwise is six months.
    """
    if not deal.losses.tiers:
        return LONGEST_DELAY
    months = deal.losses.credit_event_months
    return 6 if months is None else min(months, LONGEST_DELAY)
