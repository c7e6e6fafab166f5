"""What a holding has returned since its purchase, and what several have together.

A purchase date is a settlement date: the buyer pays for the interest accrued by then, and receives every payment
dated after it.
"""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from math import isnan, nan
from typing import NamedTuple

import numpy as np

from surveil.analysis.portfolio.holdings import Holding
from surveil.analysis.portfolio.irr import annual_irr
from surveil.analysis.portfolio.past_cash import ClassPast, check_falls
from surveil.analysis.portfolio.past_months import ESTIMATED, SOURCES, WATERFALL, PastMonths
from surveil.analysis.portfolio.worth import value_at
from surveil.analysis.pricing.valuation import years_accrued
from surveil.analysis.surveillance.history import paid_by
from surveil.core.errors import InputError
from surveil.core.units import Days, Floats
from surveil.terms.deal.deal import Deal
from surveil.terms.deal.reported import name_months, payment_in
from surveil.terms.deal.schedule import schedule_of

LEAST_DAYS = 30
"""A return over fewer days is not annualised: a quarter of a point in a week would read as 14% a year."""
MOST_SHORT = 3
"""Payments. Today's price is no guide to a holding's worth at a report that is further back than this."""
_NEW_ISSUE_DAYS = 45
"""A new issue is sold a week or two before it closes. A date much earlier is a slip."""


class UnreportedError(InputError):
    """Some of a holding's months are not reported, which an estimate could make up for."""


class Period(NamedTuple):
    """From a purchase to the day on which it is valued, or on which its class ended."""

    start: date
    bought_after: int
    """The last payment that went to the seller; 0 if there was none."""
    end: date
    last: int
    """The last payment that counts."""
    status: str
    """Either "held" or "to last report", or how the class ended."""

    @property
    def payments(self) -> slice:
        return slice(self.bought_after + 1, self.last + 1)


class LineReturn(NamedTuple):
    """A holding since its purchase, as columns of the table. Money is in dollars, to the cent."""

    purchase_date: date
    purchase_price: float
    purchase_face: float
    cost: float
    interest: float
    principal: float
    writedown: float
    end_date: date
    current_face: float
    price: float
    market_value: float
    accrued: float
    gain: float
    days: int
    status: str
    cash_source: str
    estimated_cash: float
    stand_in_coupons: int
    estimated: bool
    assumes: str


class Earned(NamedTuple):
    """A holding's figures, and the dated cash behind them: its cost, its payments, and its worth at the end."""

    figures: LineReturn
    days: Days
    cash: Floats
    coupons: range
    """The payments whose interest it counts, the one that is accruing included."""
    is_funded: bool
    is_cost_assumed: bool


def holding_period(
    holding: Holding, months: PastMonths, past: ClassPast, day: date, estimate: bool
) -> Period:
    """Return the longest period from a purchase toward `day` for which the cash is known, or say what is missing."""
    deal, bought = months.deal, holding.purchase_date
    if not bought:
        raise InputError("it has no purchase date")
    if bought > day:
        raise InputError(f"its purchase date, {bought}, is after {day}")
    if (deal.closing_date - bought).days > _NEW_ISSUE_DAYS:
        raise InputError(
            f"its purchase date, {bought}, is long before the deal closed, on {deal.closing_date}"
        )
    start = max(bought, deal.closing_date)
    first, dates = min(paid_by(deal, start), months.last), schedule_of(deal).payment_date
    is_known = ~np.isnan(past.factor) & (estimate | (past.source != ESTIMATED))
    if is_known[first] and not past.factor[first]:
        how = "is estimated to have had" if past.source[first] == ESTIMATED else "had"
        raise InputError(f"the class {how} no balance left on its purchase date, {bought}")
    missing = (first + np.flatnonzero(~is_known[first:])).tolist()
    last = missing[0] - 1 if missing else months.last
    falls = [at for at in range(first + 1, last + 1) if past.is_doubtful[at]]
    if falls and not estimate:
        raise UnreportedError(
            f"with no losses reported, its fall in {name_months(deal, falls)} may be principal or a write-down"
        )
    if last > first and not past.factor[last]:
        last = first + int(np.flatnonzero(past.factor[first:last])[-1]) + 1
        how = months.ending.how if months.ending and months.ending.payment == last else "repaid"
        status = how if past.principal[last] >= past.writedown[last] else "written off"
        return Period(start, first, dates[last - 1].item(), last, status)
    if not missing:
        return Period(start, first, day, last, "held")
    if last > first and months.last - last <= MOST_SHORT and not months.ending:
        return Period(start, first, dates[last - 1].item(), last, "to last report")
    gap = f"its balance is not reported for {name_months(deal, missing)}"
    if np.isnan(past.factor[first:]).any() and months.fault:
        raise InputError(f"{gap}, and cannot be estimated: {months.fault}")
    raise UnreportedError(gap)


def earned_by(
    holding: Holding, months: PastMonths, past: ClassPast, period: Period, model_price: Callable[[str], float]
) -> Earned:
    """Work out a holding's return. `model_price` is asked only if its line has no price, and may give NaN."""
    deal, face, (start, first, end, last, status) = months.deal, holding.face, period
    paid = period.payments
    check_falls(deal, past, paid)
    then, now = face * past.factor[first], face * past.factor[last]
    purchase_price, price, assumed = _prices(holding, deal, bool(now), model_price)
    accrued_bought = round(face * _accrued(deal, past, first, start), 2)
    cost = round(value_at(deal, then, purchase_price), 2) + accrued_bought
    market_value = round(value_at(deal, now, price), 2)
    accrued = round(face * _accrued(deal, past, last, end), 2) if now else 0.0

    interest = (face * past.interest[paid]).round(2)
    principal, writedown = past.faces_shed(face, paid)
    # A reinsurer is repaid nothing, having paid nothing in, and pays each loss in cash.
    principal, claims = (principal, 0 * writedown) if deal.is_funded else (0 * principal, writedown)
    cash = np.concatenate([[-cost], interest + principal - claims, [market_value + accrued]])
    days = np.concatenate(
        [[np.datetime64(start)], schedule_of(deal).payment_date[first:last], [np.datetime64(end)]]
    )

    is_estimate = past.source[first : last + 1] == ESTIMATED
    is_guess = is_estimate[:-1] | is_estimate[1:] | past.is_doubtful[paid]
    estimated = bool(is_estimate.any() or is_guess.any())
    estimated_cash = interest @ is_estimate[:-1] + (principal - claims) @ is_guess
    coupons = range(first + 1, last + 1 + bool(accrued))
    figures = LineReturn(
        purchase_date=start,
        purchase_price=purchase_price,
        purchase_face=_cents(then),
        cost=_cents(cost),
        interest=_cents(interest.sum()),
        principal=_cents(principal.sum()),
        writedown=_cents(writedown.sum()),
        end_date=end,
        current_face=_cents(now),
        price=price,
        market_value=market_value,
        accrued=accrued,
        gain=_cents(cash.sum()),
        days=(end - start).days,
        status=status,
        cash_source=SOURCES[ESTIMATED if estimated else past.source[first : last + 1].max()],
        estimated_cash=_cents(estimated_cash),
        stand_in_coupons=int(np.count_nonzero(~months.is_fixed[coupons])),
        estimated=estimated,
        assumes="; ".join([*assumed, *_assumptions(holding, months, past, period)]),
    )
    return Earned(
        figures, days, cash, coupons, deal.is_funded, deal.is_funded and isnan(holding.purchase_price)
    )


def returns_pct(lines: Sequence[Earned]) -> tuple[float, float]:
    """Return the total return and the annual IRR of one line's cash, or of several lines' pooled on their own dates.

    Both are NaN if nothing was paid for a note, and the IRR is if the average dollar was held for only a few days.
    """
    cost = sum(line.figures.cost for line in lines)
    if not (cost > 0 and any(line.is_funded for line in lines)):
        return nan, nan
    total = 100 * sum(line.figures.gain for line in lines) / cost
    if round(sum(line.figures.cost * line.figures.days for line in lines) / cost, 6) < LEAST_DAYS:
        return total, nan
    days, cash = np.concatenate([line.days for line in lines]), np.concatenate([line.cash for line in lines])
    return total, 100 * annual_irr(days, cash)


def _prices(
    holding: Holding, deal: Deal, is_outstanding: bool, model_price: Callable[[str], float]
) -> tuple[float, float, list[str]]:
    """Return the price paid and the price at the end, and in words what stands in for either."""
    paid, price, assumed = holding.purchase_price, holding.price if is_outstanding else nan, []
    if is_outstanding and isnan(price) and not isnan(price := model_price(holding.tranche)):
        assumed.append("valued at the model's price")
    if isnan(paid) and not deal.is_funded:
        paid = 100.0
    elif isnan(paid):
        assert holding.purchase_date
        # A statement may show a price of 0 for a class that is gone, which is not what anyone paid.
        one_price = price if is_outstanding else holding.price
        is_par = holding.purchase_date <= deal.closing_date or not one_price > 0
        paid = 100.0 if is_par else one_price
        assumed.insert(0, "bought at par" if is_par else "bought at today's price")
    if is_outstanding and isnan(price):
        price = paid
        assumed.append("valued at its purchase price")
    return paid, price, assumed


def _assumptions(holding: Holding, months: PastMonths, past: ClassPast, period: Period) -> Iterator[str]:
    """Say what the cash rests on that no report states."""
    deal, paid = months.deal, period.payments
    if holding.purchase_date != period.start:
        yield "settled at closing"
    if past.is_presumed[paid].any():
        yield "no fall in its factor was a write-down"
    # Fixed-severity deals pass on no modification losses.
    if (~months.is_whole[paid] & (past.source[paid] != ESTIMATED)).any() and not deal.losses.tiers:
        yield "no coupon was cut"
    if (months.is_untested[paid] & (past.source[paid] == WATERFALL)).any():
        yield "the delinquency test passed"
    layers = set(deal.layers_of(holding.tranche))
    for row in months.reports.classes:
        is_in_period = period.bought_after < payment_in(deal, row.month) <= period.last
        if row.tendered and is_in_period and layers.intersection(deal.layers_of(row.tranche)):
            yield "none of it was tendered"
            break


def _accrued(deal: Deal, past: ClassPast, after: int, day: date) -> float:
    """Return the interest on a dollar of original face from payment `after`, or from closing, to a day."""
    began: date = schedule_of(deal).accrual_start[after].item()
    return float(past.accruing[after]) * years_accrued(began, day, bool(deal.index.day_count))


def _cents(dollars: float) -> float:
    return float(np.round(dollars, 2)) + 0.0
