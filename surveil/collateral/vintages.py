"""The year in which a loan was made, which the agencies' files give only through its first payment."""

import pandas as pd

from surveil.core.dates import month_numbers, year_of
from surveil.core.units import Ints

MONTHS_TO_FIRST_PAYMENT = 2


def vintage_of(loans: pd.DataFrame) -> Ints:
    """Return each loan's year of origination, taken to be two months before its `first_payment`.

    The entry of a loan with no first payment date means nothing, so leave such loans out.
    """
    return year_made(month_numbers(loans["first_payment"]))


def year_made(first_payment: Ints) -> Ints:
    """Like `vintage_of`, for months of first payment that are counted from January 1970."""
    return year_of(first_payment - MONTHS_TO_FIRST_PAYMENT)
