"""The households that stand for a pool, as the simulation starts from them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from surveil.core.units import Floats, Ints

Singles = NDArray[np.float32]
Unsigned = NDArray[np.uint32]


class Cohorts(NamedTuple):
    """Loans that amortise and prepay alike: one entry for each eighth of a point of rate, age and term."""

    balance: Ints
    """Cents."""
    rate: Floats
    remaining_term: Ints
    age: Ints
    payment: Floats
    """A month's, as a share of the balance at the start."""
    prepaid: Floats
    """The share of like loans that the model expects to have prepaid before the start."""


class HouseholdPasts(NamedTuple):
    """What may have become of each household since origination, shape (histories, households).

    Each path starts from one row. Money is in the household's mortgage payments.
    """

    income: Singles
    savings: Singles
    income_at_layoff: Singles
    """0 while in work."""
    own_prices: Singles
    """The house's log gain on the national index since origination, 36, 24, 12 and 0 months ago."""


class Households(NamedTuple):
    """The households that stand for a pool. The first five fields have one entry for each."""

    balance: Ints
    """Cents."""
    cohort: Unsigned
    """The household's place in `cohorts`."""
    log_value: Floats
    """Of the house over the balance, had the house followed the national index."""
    ltv: Floats
    """The balance over the house's value at origination."""
    mi_cover: Floats
    cohorts: Cohorts
    histories: HouseholdPasts
    past_prices: Floats
    """The log national index from 36 months before the start to the start, where it is 0."""
