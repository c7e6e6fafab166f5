"""What a trustee or issuer reports about a deal. A month here is the month of a payment date."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import BeforeValidator, Field, model_validator

from surveil.core.dates import month_number, year_of
from surveil.core.model import NUMBER, Dollars, Model, Name, RatePercent
from surveil.terms.deal.deal import Deal


class ReportedMonth(NamedTuple):
    """The pool activity that one payment carried, in cents. None means not reported.

    A field that `PoolFlows` also has means the same here.
    """

    month: date
    pool_balance: int | None = None
    """At the end of the period."""
    scheduled_principal: int | None = None
    prepaid_principal: int | None = None
    credit_event_balance: int | None = None
    reversed_credit_events: int | None = None
    losses: int | None = None
    recoveries: int | None = None
    modification_loss: int | None = None
    distressed_balance: int | None = None
    late_60_balance: int | None = None
    index_pct: float | None = None
    called: bool | None = None
    pool_factor: float | None = None
    """The closing balance over the cut-off balance. It counts only where there is no `pool_balance`."""
    cumulative_net_loss: int | None = None
    """Since closing, this month included, as is `cumulative_credit_events`."""
    cumulative_credit_events: int | None = None


class ReportedClass(NamedTuple):
    """A class after a payment, in cents. `tendered` is what a tender offer retired since the payment before."""

    month: date
    tranche: str
    balance: int | None = None
    factor: float | None = None
    tendered: int | None = None


def _first_of_month(value: Any) -> Any:
    return f"{value}-01" if isinstance(value, str) and len(value) == 7 else value


class ReportedState(Model):
    """A deal just after one payment, for a user who does not have its history."""

    kind: Literal["state"] = "state"
    format: Literal[1] = 1
    deal: Name
    month: Annotated[date, BeforeValidator(_first_of_month)]
    """The payment's month, as YYYY-MM."""
    pool_balance: Annotated[Dollars, Field(gt=0)]
    balances: dict[Name, Dollars] = Field(default_factory=dict)
    """Every sold class needs a balance or a factor. A twin that is left out has its class's factor."""
    factors: dict[Name, Annotated[float, Field(ge=0, le=1), NUMBER]] = Field(default_factory=dict)
    cumulative_net_loss: Annotated[float, Field(ge=-1e13, le=1e13), NUMBER]
    """Dollars. Wholly retained classes that are left out bear it from the bottom up."""
    cumulative_credit_events: Dollars | None = None
    """Dollars. Needed for a fixed-severity deal."""
    recent_distressed: Annotated[tuple[Dollars, ...], Field(max_length=600)] = ()
    """Distressed balances, oldest first and ending with this month's."""
    overcollateralization: Dollars = 0
    """Dollars of recoveries that found no write-down to restore, and that will absorb losses first."""
    enhancement_met: bool | None = None
    """Whether the credit enhancement test has ever passed. Default: if the balances, now or at closing, show it."""
    a1_test_failed: bool = False
    """Whether the A-1 loss test has ever failed."""
    index_pct: RatePercent | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if both := self.balances.keys() & self.factors.keys():
            raise ValueError(f"give {', '.join(sorted(both))} a balance or a factor, not both")
        return self


class Reports(NamedTuple):
    """The latest version of all that is reported about a deal, oldest first."""

    months: tuple[ReportedMonth, ...] = ()
    classes: tuple[ReportedClass, ...] = ()
    states: tuple[ReportedState, ...] = ()


def last_place(factor: float, least: int = 4, most: int = 7) -> float:
    """Return a unit of a factor's last decimal place. Trailing zeros are lost, so it has `least` places at least."""
    places = -int(Decimal(repr(float(factor))).as_tuple().exponent)
    return 10.0 ** -min(max(places, least), most)


def payment_in(deal: Deal, month: date) -> int:
    """Return the number of the deal's payment in a month; 0 or less before the first."""
    return month_number(month) - month_number(deal.first_payment_date) + 1


def month_of(deal: Deal, payment: int) -> date:
    """Return the first day of a payment's month."""
    month = month_number(deal.first_payment_date) + payment - 1
    return date(year_of(month), month % 12 + 1, 1)


def name_months(deal: Deal, payments: list[int]) -> str:
    """Name the months of some payments, a run of them by its ends: 2026-03 to 2026-07, 2026-10."""
    firsts = [payment for payment in payments if payment - 1 not in payments]
    lasts = [payment for payment in payments if payment + 1 not in payments]
    spans = []
    for first, last in zip(firsts, lasts, strict=True):
        begins, ends = f"{month_of(deal, first):%Y-%m}", f"{month_of(deal, last):%Y-%m}"
        spans.append(begins if first == last else f"{begins} to {ends}")
    return ", ".join(spans)
