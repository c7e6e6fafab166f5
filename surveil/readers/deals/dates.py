"""Turns a term sheet's dates of maturity and call into payments' numbers."""

import re
from datetime import date

from surveil.core import limits
from surveil.core.dates import month_number
from surveil.core.model import Location
from surveil.readers.deals.draft import Draft
from surveil.readers.raw.days import names_a_month, parse_day

_PAYMENT_DAY = 25
_LAST_TO_PAY_SAME_MONTH = 20
_NO_CALL = ("none", "no", "never", "n/a", "not callable")
_YEARS = re.compile(r"(\d{1,2}(?:\.\d+)?)[ -]?(years?|yrs?|y)", re.IGNORECASE)
_FIRST = ("first_payment_date",)


def day_in(value: object) -> date | None:
    """Read a date or a month, unless it is none or could be either of two."""
    days = {parse_day(str(value), "mdy"), parse_day(str(value), "dmy")} - {None}
    return days.pop() if len(days) == 1 else None


def usual_first_payment(closing: date, same_month_by: int, maturity: date | None) -> date:
    """Return the 25th of the month after closing or, for a deal that closes early in a month, of that month.

    Deals run for whole half-years, so a printed maturity that fits only the other of the two months settles it.
    """
    year, month = divmod(12 * closing.year + closing.month, 12)
    same, following = closing.replace(day=_PAYMENT_DAY), date(year, month + 1, _PAYMENT_DAY)
    if closing.day > _LAST_TO_PAY_SAME_MONTH:
        return following
    choices = (same, following) if closing.day <= same_month_by else (following, same)
    fitting = (
        day for day in choices if maturity and (month_number(maturity) - month_number(day) + 1) % 6 == 0
    )
    return next(fitting, choices[0])


def derive_dates(draft: Draft) -> None:
    """Replace `maturity_date` and `call_date`. Either may be a day, a month or a number of years."""
    first = day_in(typed := draft.get(*_FIRST))
    if first and names_a_month(typed):
        draft.restate(_FIRST, first.replace(day=_PAYMENT_DAY).isoformat(), _FIRST)
    last = _restate(draft, "maturity_date", ("maturity_payment",), first)
    if str(draft.values.get("call_date", "")).casefold() in (*_NO_CALL, "false"):
        del draft.values["call_date"]
        draft.restate(("calls", "from_payment"), None, ("call_date",))
    elif (call := _restate(draft, "call_date", ("calls", "from_payment"), first)) and last and call > last:
        draft.fault(("call_date",), f"is after {draft.key('maturity_date')}; correct one of them")


def _restate(draft: Draft, key: str, term: Location, first: date | None) -> int | None:
    """Set a term to the number of the payment in the month that a key names, and return it."""
    if (typed := draft.values.pop(key, None)) is None:
        return None
    years, day = _YEARS.fullmatch(str(typed)), day_in(typed)
    payment = None
    if years:
        payment = round(12 * float(years[1]))
    elif day is None:
        draft.fault(
            (key,), f"write a date as 2046-02-25, a month as 2046-02, or 20 years (found {str(typed)[:40]})"
        )
    elif first:
        payment = month_number(day) - month_number(first) + 1
    if payment is not None and not 1 <= payment <= limits.MONTHS:
        draft.fault(
            (key,), f"must be from the first payment, in {first or 'its month'}, to 50 years after it"
        )
    elif payment and draft.is_own(term) and str(draft.get(*term)) != str(payment):
        draft.fault((key,), f"is payment {payment}, but {term[-1]} is {draft.get(*term)}; remove one")
    elif payment:
        draft.restate(term, str(payment), (key,))
        return payment
    draft.unsettled.add(term)
    return None
