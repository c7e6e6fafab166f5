"""Values one class's ledger: price, discount margin, yield, average life and durations.

A buyer receives every payment dated after settlement, and pays for the interest accrued so far.
"""

import math
from datetime import date
from typing import Any, Literal, NamedTuple

import numpy as np

from surveil.analysis.pricing.yields import (
    log_present_value,
    price_at_yield,
    solve_for_price,
    value_shares,
    yield_at_price,
)
from surveil.core.dates import days_between, years_30_360
from surveil.core.errors import InputError, Problem
from surveil.core.units import Days, Floats, Ints
from surveil.terms.deal.deal import Deal


class NoteFlows(NamedTuple):
    """One class's ledger. Every array has an entry for each payment to the end of the deal; money is in dollars."""

    payment: Ints
    accrual_start: Days
    payment_date: Days
    index: Floats  # type: ignore[assignment]  # hides tuple.index
    """The deal's index, as a fraction."""
    coupon: Floats
    """A fraction."""
    opening: Floats
    """The balance before the payment."""
    interest: Floats
    principal: Floats
    writedown: Floats
    writeup: Floats

    def is_outstanding(self, day: date) -> bool:
        """Whether the class has a balance in the accrual period in which `day` falls."""
        when = np.datetime64(day)
        return bool(self.opening[(self.accrual_start <= when) & (when < self.payment_date)].any())


class Quote(NamedTuple):
    """A clean price per 100 of current balance, or a discount margin or yield as a fraction."""

    kind: Literal["price", "margin", "yield"]
    value: float


class Valuation(NamedTuple):
    """A class's figures on a settlement date. Prices are per 100 of balance, rates fractions, and times years.

    A margin or yield is NaN only if none gives the price, as when the class will pay nothing more. The
    durations that rest on it are then NaN too. However little is paid, a (very negative) one exists.
    """

    balance: float
    """Dollars outstanding at settlement."""
    clean_price: float
    dirty_price: float
    accrued: float
    discount_margin: float
    """Over the index, compounded actual/360 from one payment date to the next."""
    bond_yield: float
    """Semiannual bond-equivalent, on 30/360."""
    average_life: float
    first_principal: int | None
    """A payment number, or None if no principal is paid after settlement."""
    last_principal: int | None
    writedown: float
    """Write-downs less write-ups after settlement, as a fraction of the balance."""
    rate_duration: float
    """-(dP/P) for the index, moved in the discounting and in the coupons not yet fixed."""
    spread_duration: float
    """-(dP/P) for the discount margin."""


def value_note(flows: NoteFlows, settle: date, quote: Quote, thirty_360: bool = False) -> Valuation:
    """Value a class from any one of its price, discount margin and yield. Durations are on the dirty price.

    Interest and the margin accrue actual/360 unless `thirty_360` says otherwise.
    Raises InputError for a settlement date outside the class's life, and for a quote that has no meaning.
    """
    ahead = after_settlement(flows, settle)
    balance = float(ahead.opening[0])
    cash = (ahead.interest + ahead.principal) * (100 / balance)
    if (cash < 0).any():
        raise InputError("this class's balance grows without cash, so it has no price; value a sold class")
    # Periods after the last cash must not limit how negative the margin can be.
    paying = len(np.trim_zeros(cash, "b")) or 1
    cash, index = cash[:paying], ahead.index[:paying]
    elapsed, periods, years = times_of(ahead, settle, thirty_360)
    periods, years = periods[:paying], years[:paying]
    accrued = 100 * float(ahead.coupon[0]) * elapsed

    dirty = _dirty_price(quote, accrued, cash, index, periods, years)
    margin = quote.value if quote.kind == "margin" else _margin_at_price(cash, index, periods, dirty)
    bond_yield = quote.value
    if quote.kind != "yield":
        bond_yield = yield_at_price(years, cash, dirty) if dirty > 0 else math.nan
    rate_duration, spread_duration = _durations(ahead, cash, periods, margin)
    first, last = principal_window(ahead) or (None, None)
    return Valuation(
        balance=balance,
        clean_price=quote.value if quote.kind == "price" else dirty - accrued,
        dirty_price=dirty,
        accrued=accrued,
        discount_margin=margin,
        bond_yield=bond_yield,
        average_life=average_life(ahead, settle),
        first_principal=first,
        last_principal=last,
        writedown=float(ahead.writedown.sum() - ahead.writeup.sum()) / balance,
        rate_duration=rate_duration,
        spread_duration=spread_duration,
    )


def years_accrued(began: date, day: date, thirty_360: bool) -> float:
    """Return the years of interest that have accrued from the start of a period to a day in it."""
    # 30/360 counts the 31st differently as a start and as an end, so the time accrued must be counted forward.
    if thirty_360:
        return float(years_30_360(began, np.array([day], dtype="datetime64[D]"))[0])
    return (day - began).days / 360


def times_of(ahead: NoteFlows, settle: date, thirty_360: bool) -> tuple[float, Floats, Floats]:
    """Return the years accrued at settlement, and two times in years for each of the payments after it.

    The first is the period over which a margin compounds, and the second the time from settlement for a yield.
    """
    began = ahead.accrual_start[0].item()
    elapsed = years_accrued(began, settle, thirty_360)
    if thirty_360:
        # What is left of the period is what has not accrued, so that the two add up to the whole.
        years = years_30_360(began, ahead.payment_date) - elapsed
        return elapsed, np.diff(years, prepend=0), years
    periods = np.diff(days_between(settle, ahead.payment_date), prepend=0) / 360
    return elapsed, periods, years_30_360(settle, ahead.payment_date)


def valuation_row(deal: Deal, flows: NoteFlows, settle: date, quote: Quote) -> dict[str, Any]:
    """Value one of a deal's classes on the deal's day count, in the columns and units of `value`."""
    found = value_note(flows, settle, quote, thirty_360=bool(deal.index.day_count))
    return {
        "balance": round(found.balance, 2),
        "clean_price": found.clean_price,
        "dirty_price": found.dirty_price,
        "accrued": found.accrued,
        "dm_bp": 1e4 * found.discount_margin,
        "yield_pct": 100 * found.bond_yield,
        "wal_years": found.average_life,
        "first_principal": found.first_principal,
        "last_principal": found.last_principal,
        "writedown_pct": 100 * found.writedown,
        # A premium with no index does not float, so rates move its value just as its margin does.
        "rate_duration": found.spread_duration if deal.index.name == "none" else found.rate_duration,
        "spread_duration": found.spread_duration,
    }


def average_life(flows: NoteFlows, settle: date) -> float:
    """Return the 30/360 years for which the average dollar of the balance at `settle` stays outstanding.

    As in the offering memoranda, a write-down retires a dollar just as a payment does. A dollar that is
    written back up counts again from then on.
    """
    ahead = after_settlement(flows, settle)
    periods = np.diff(years_30_360(settle, ahead.payment_date), prepend=0)
    return float(ahead.opening @ periods / ahead.opening[0])


def principal_window(flows: NoteFlows) -> tuple[int, int] | None:
    """Return the numbers of the first and last payments of principal, or None if there is none."""
    paid = flows.payment[flows.principal > 0]
    return (int(paid[0]), int(paid[-1])) if len(paid) else None


def after_settlement(flows: NoteFlows, settle: date) -> NoteFlows:
    """Return the payments that a buyer on `settle` receives."""
    day = np.datetime64(settle, "D")
    outstanding = flows.opening > 0
    if not outstanding.any():
        raise InputError("this class has no balance in the run; choose one that is outstanding")
    start, end = flows.accrual_start[outstanding][0], flows.payment_date[outstanding][-1]
    if not start <= day < end:
        life = f"from {np.datetime64(start, 'D')} to {np.datetime64(end, 'D') - 1}"
        raise InputError(
            Problem(f"the class is not outstanding on {settle}; settle on a date {life}", parameter="settle")
        )
    ahead = flows.payment_date > day
    if not outstanding[ahead][0]:
        raise InputError(
            Problem(
                f"the class is wholly written down on {settle}; settle when it has a balance",
                parameter="settle",
            )
        )
    return NoteFlows._make(column[ahead] for column in flows)


def _dirty_price(
    quote: Quote, accrued: float, cash: Floats, index: Floats, periods: Floats, years: Floats
) -> float:
    """Return the price per 100 with accrued interest, or refuse a quote at which discounting breaks down."""
    if quote.kind == "price":
        if not 0 < quote.value < math.inf:
            raise InputError(
                Problem(
                    f"a price of {quote.value:g} has no yield; give a price above zero", parameter="price"
                )
            )
        return quote.value + accrued
    parameter = "yield_pct" if quote.kind == "yield" else "dm_bp"
    lowest = -2 if quote.kind == "yield" else float(_floors(index, periods).max(initial=-math.inf))
    if not lowest < quote.value < math.inf:
        raise InputError(
            Problem(
                f"a {quote.kind} of {quote.value:.2%} has no price; give one above {lowest:.0%}",
                parameter=parameter,
            )
        )
    try:
        if quote.kind == "yield":
            return price_at_yield(years, cash, quote.value)
        return math.exp(log_present_value(cash, np.log1p((index + quote.value) * periods).cumsum()))
    except OverflowError:
        raise InputError(
            Problem(
                f"a {quote.kind} of {quote.value:.2%} gives no finite price; raise it", parameter=parameter
            )
        ) from None


def _floors(index: Floats, periods: Floats) -> Floats:
    """Return the margin at which each period's growth is zero.

    A period of no length has none, and is left out. On 30/360 that is what remains on the 31st of one that ends on
    the 1st.
    """
    return np.asarray(-1 / periods[periods > 0] - index[periods > 0])


def _margin_at_price(cash: Floats, index: Floats, periods: Floats, dirty_price: float) -> float:
    """Return the discount margin that gives the price, or NaN.

    A period grows by 1 + (index + margin) x its length, which is zero at that period's floor. The unknown is the
    log of the margin's height above the highest floor, so that the solver never tries a margin with no price.
    """
    floors, takes_time = _floors(index, periods), periods > 0
    if not takes_time.any():
        return math.nan
    lowest = float(floors.max())

    def log_growth(height: float) -> Floats:
        growth = np.ones(len(periods))
        growth[takes_time] = (lowest - floors + math.exp(height)) * periods[takes_time]
        return np.log(growth).cumsum()

    return lowest + math.exp(solve_for_price(cash, log_growth, dirty_price)) if dirty_price > 0 else math.nan


def _durations(ahead: NoteFlows, cash: Floats, periods: Floats, margin: float) -> tuple[float, float]:
    """Return the rate and spread durations, as exact derivatives. Principal and losses stay as projected."""
    paying = len(cash)
    growth = 1 + (ahead.index[:paying] + margin) * periods
    if not (cash.any() and (growth > 0).all()):
        return math.nan, math.nan
    shares = value_shares(cash, np.log(growth).cumsum())
    spread_duration = float(shares @ np.cumsum(periods / growth))
    # A coupon does not follow the index if it is fixed already, on its floor, or all lost to modifications.
    floating = np.flatnonzero((ahead.coupon > 0) & (ahead.interest > 0))
    floating = floating[floating > 0]
    extra_interest = ahead.opening[floating] * periods[floating] * (100 / ahead.opening[0])
    return spread_duration - float(shares[floating] @ (extra_interest / cash[floating])), spread_duration
