"""The reading of the paper that reproduces its junior spreads, which was found by searching among readings.

It changes no parameter, only what the households start from:

1. Houses have gained nothing before the deal closes (section 5.2 may be read so).
2. The market's mortgage rate at closing is the pool's own, and moves from there (equation 25 may be read so).
3. Mortgage insurance pays nothing. This contradicts appendix A.2, but the paper's figures behave as if it were so.
"""

import numpy as np

from surveil.collateral.borrowers import Borrowers
from surveil.core.notes import Note
from surveil.economy.path import EconomyPath
from surveil.start import Start, at_closing
from surveil.terms.scenario.scenario import Scenario

_CAUTION = (
    "This reading was found by search, to match the paper's junior spreads: no house price gains before closing, "
    "mortgage rates moved so that they start at the pool's, and no mortgage insurance. The last contradicts the "
    "paper's appendix A.2, and overstates the losses of insured loans."
)


def is_searched(scenario: Scenario) -> bool:
    """Whether a scenario asks for this reading."""
    return scenario.household is not None and scenario.household.is_searched


def months_since_closing(start: Start) -> int:
    """Return the months of collections that a start has behind it."""
    return start.month - at_closing(start.deal).month


def as_searched(borrowers: Borrowers, path: EconomyPath, since_closing: int) -> tuple[Borrowers, EconomyPath]:
    """Return the loans and their economy as this reading takes them.

    The deal closed `since_closing` months before the path's `now`. The paper prices only at closing; from a later
    start, what house prices and rates have done since closing still counts.
    """
    closing = max(path.now - since_closing, 0)
    prices = path.house_prices.copy()
    prices[:closing] = prices[closing]
    pool_rate = np.average(borrowers.loans.rate, weights=borrowers.loans.balance)
    rates = path.mortgage_rate - path.mortgage_rate[closing] + pool_rate
    uninsured = borrowers._replace(mi_cover=np.zeros_like(borrowers.mi_cover))
    return uninsured, path._replace(house_prices=prices, mortgage_rate=np.maximum(rates, 0))


def searched_notes(scenario: Scenario) -> list[Note]:
    """Say what the reading is and how it was found, if the scenario asks for it."""
    return [Note("searched-reading", _CAUTION)] if is_searched(scenario) else []
