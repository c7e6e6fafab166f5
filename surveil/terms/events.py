"""The events that a replay records."""

from datetime import date
from typing import NamedTuple

MONTHLY_KINDS = ("default", "credit_event", "modification", "writedown", "writeup")
MILESTONE_KINDS = (
    "test_not_yet_met",
    "test_met",
    "test_breached",
    "test_cured",
    "ssra_releasing",
    "ssra_idle",
    "first_writedown",
    "written_off",
    "paid_off",
    "time_call",
    "clean_up_call",
    "called",
    "tender",
    "maturity",
    "pool_repaid",
)


class Event(NamedTuple):
    """Something that happened, with the payment that carries it. `amount` is in cents."""

    payment: int
    date: date
    kind: str
    subject: str
    amount: int | None
    detail: str
