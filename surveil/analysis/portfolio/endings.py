"""Tells when and how a deal ended."""

from datetime import date
from typing import Literal, NamedTuple

from surveil.analysis.surveillance.history import called_in, latest_payment, paid_by
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import Reports, payment_in


class Ending(NamedTuple):
    """The payment that ended a deal."""

    payment: int
    how: Literal["called", "matured", "repaid"]
    is_reported: bool


def ending_of(deal: Deal, reports: Reports, day: date) -> Ending | None:
    """Return how a deal had ended by `day`, or by a report of that month; None if it is not known to have."""
    endings = [
        Ending(payment_in(deal, row.month), "repaid", True)
        for row in reports.months
        if 0 in (row.pool_balance, row.pool_factor)
    ]
    if called := called_in(reports):
        endings.insert(0, Ending(payment_in(deal, called), "called", True))
    is_reported = latest_payment(deal, reports) == deal.maturity_payment
    if is_reported or paid_by(deal, day) == deal.maturity_payment:
        endings.append(Ending(deal.maturity_payment, "matured", is_reported))
    by_then = [ending for ending in endings if ending.payment <= payment_in(deal, day)]
    return min(by_then, key=lambda ending: ending.payment, default=None)
