"""Where a projection starts."""

from typing import NamedTuple

from surveil.collateral.pool import Loans, cutoff_loans
from surveil.terms.deal import Deal
from surveil.terms.schedule import collection_months
from surveil.waterfall.state import DealState, closing_state


class Start(NamedTuple):
    """A deal and its pool, at closing or just after a payment date."""

    deal: Deal
    state: DealState
    loans: Loans

    @property
    def payments_left(self) -> int:
        return self.deal.maturity_payment - self.state.payments_made

    @property
    def first_months(self) -> int:
        """Months of collections in the next payment."""
        made = self.state.payments_made
        return collection_months(self.deal, made + 1) - collection_months(self.deal, made)

    @property
    def months_left(self) -> int:
        """Months of collections from here to maturity."""
        return self.payments_left + self.first_months - 1


def at_closing(deal: Deal) -> Start:
    """Start before the first payment, with the pool that the deal's terms describe."""
    return Start(deal, closing_state(deal), cutoff_loans(deal))
