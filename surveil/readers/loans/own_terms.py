"""Works out loans' terms, ages and remaining terms from whichever of them, and of their dates, a tape gives.

Months are numbered, with NaN for one that is not given. A loan's age counts its payments due so far, so

    age = as_of - first_payment + 1,    term = maturity - first_payment + 1,    remaining = maturity - as_of.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from surveil.collateral.vintages import MONTHS_TO_FIRST_PAYMENT
from surveil.core.units import Bools, Floats, or_else


class Terms(NamedTuple):
    """What is given is kept, and what does not follow from it is NaN."""

    first_payment: Floats
    original_term: Floats
    age: Floats
    remaining_term: Floats
    from_origination: Bools
    """Loans whose first payment could only be put at the usual time after their origination."""
    undated: Bools
    """Loans with a date that gives their age or remaining term only against a month which the tape does not give."""


def worked_out(given: Mapping[str, Floats], default_month: float) -> Terms:
    """Complete the terms. `default_month` is the one that the balances describe, if nothing in the tape says."""
    first, maturity, made = given["first_payment"], given["maturity_date"], given["origination_date"]
    term, age, left = given["original_term"], given["age"], given["remaining_term"]
    # A modification restarts the age and moves the maturity, so each figure is taken from the nearest evidence.
    implied = or_else(maturity - left, first + age - 1)
    own_month = or_else(given["as_of"], implied)
    month = or_else(own_month, np.full_like(first, _tape_month(given["as_of"], implied)))

    term = or_else(or_else(term, maturity - first + 1), age + left)
    first = or_else(or_else(first, maturity - term + 1), month - or_else(age, term - left) + 1)
    from_origination = np.isnan(first) & ~np.isnan(made)
    first = or_else(first, made + MONTHS_TO_FIRST_PAYMENT)
    term = or_else(term, maturity - first + 1)

    lacks_age = np.isnan(or_else(age, term - left)) & ~np.isnan(first)
    lacks_left = np.isnan(or_else(left, term - age)) & ~np.isnan(maturity)
    undated = np.isnan(month) & (lacks_age | lacks_left)
    # A loan cannot have been in the pool at a month long before it was made.
    month = np.where(undated, np.maximum(default_month, np.nan_to_num(first - 1, nan=-np.inf)), month)
    age = or_else(or_else(age, month - first + 1), term - left)
    left = or_else(or_else(left, maturity - month), term - age)
    return Terms(first, or_else(term, age + left), age, left, from_origination, undated)


def _tape_month(stated: Floats, implied: Floats) -> float:
    """Return the month for rows that give none: the latest of the others, or else the usual one that they imply."""
    if not np.isnan(stated).all():
        return float(np.nanmax(stated))
    return np.nan if np.isnan(implied).all() else float(np.floor(np.nanmedian(implied)))
