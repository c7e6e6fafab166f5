"""A deal's calendar: when it pays, and how its index is set."""

from typing import NamedTuple

import numpy as np

from surveil.core import dates
from surveil.core.units import Bools, Days, Floats, Ints
from surveil.terms.deal.deal import Deal

_FIXING_DAYS = 2
"""Business days from the fixing of a period's index to the start of the period."""


class Schedule(NamedTuple):
    """A deal's payment dates and accrual periods, with one entry for each payment to maturity.

    Payment n is entry n - 1 of the whole schedule. A period runs from the payment date before, or from closing.
    """

    accrual_start: Days
    payment_date: Days
    accrual_days: Ints
    index_spread: Floats
    """What the deal adds to the market's index after a fallback, as a fraction."""
    on_fallback: Bools
    """Whether the payment's index is fixed after LIBOR has given way to SOFR."""

    def after(self, payments: int) -> "Schedule":
        """Return the schedule without its first `payments` payments."""
        return Schedule._make(column[payments:] for column in self)


def schedule_of(deal: Deal, business_days: bool = True) -> Schedule:
    """Lay out the payments. Offering memoranda tabulate on unmoved dates: pass `business_days=False`."""
    paid = dates.monthly_dates(deal.first_payment_date, deal.maturity_payment)
    if business_days and not deal.index.day_count:
        paid = dates.following_business_day(paid)
    start = np.concatenate([[np.datetime64(deal.closing_date)], paid[:-1]])
    spread, fallen_back = np.zeros(len(paid)), np.zeros(len(paid), dtype=np.bool_)
    if fallback := deal.index.fallback:
        fallen_back = dates.business_days_before(start, _FIXING_DAYS) >= np.datetime64(fallback.from_date)
        spread[fallen_back] = fallback.spread_pct / 100
    days = (paid - start).astype(np.int64)
    if deal.index.day_count:
        days = np.diff(np.rint(360 * dates.years_30_360(deal.closing_date, paid)).astype(np.int64), prepend=0)
    return Schedule(start, paid, days, spread, fallen_back)


def fixing_dates(deal: Deal, schedule: Schedule) -> Days:
    """Return the day on which the index of each payment of `schedule` is fixed.

    That is two business days before its accrual period starts: days of the government securities market for
    SOFR, and of banks in both London and New York for LIBOR.
    """
    on_libor = (deal.index.name == "LIBOR") & ~schedule.on_fallback
    return np.where(
        on_libor,
        dates.business_days_before(schedule.accrual_start, _FIXING_DAYS, "London and New York"),
        dates.business_days_before(schedule.accrual_start, _FIXING_DAYS, "government securities"),
    )


def collection_months(deal: Deal, payments: int) -> int:
    """Return how many months of collections the deal's first `payments` payments carry."""
    return payments + deal.first_payment_collection_months - 1 if payments else 0
