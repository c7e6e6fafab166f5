"""The year in which a loan was made, which the agencies' files give only through its first payment."""

from typing import TYPE_CHECKING

import numpy as np

from surveil.core.dates import year_of
from surveil.core.units import Ints

if TYPE_CHECKING:
    from pandas import DataFrame

_MONTHS_TO_FIRST_PAYMENT = 2


def vintage_of(loans: "DataFrame") -> Ints:
    """Return each loan's year of origination, taken to be two months before its `first_payment`.

    The entry of a loan with no first payment date means nothing, so leave such loans out.
    """
    return year_made(loans["first_payment"].to_numpy().astype("datetime64[M]").astype(np.int64))


def year_made(first_payment: Ints) -> Ints:
    """Like `vintage_of`, for months of first payment that are counted from January 1970."""
    return year_of(first_payment - _MONTHS_TO_FIRST_PAYMENT)
