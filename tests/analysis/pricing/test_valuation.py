import math
from datetime import date

import numpy as np
import pytest
import QuantLib as ql
from hypothesis import given, strategies as st

from surveil.analysis.pricing.valuation import NoteFlows, Quote, average_life, principal_window, value_note
from surveil.analysis.pricing.yields import rate_for_par, yield_risk
from surveil.core.dates import following_business_day, monthly_dates, years_30_360
from surveil.core.errors import InputError

CLOSING = date(2025, 3, 25)
MARGIN = 0.02
PRINCIPAL = [0] * 6 + [25_000] * 12 + [0] * 5 + [700_000]
INDEX = np.linspace(0.05, 0.03, len(PRINCIPAL))
THIRTY = ql.Thirty360(ql.Thirty360.BondBasis)
SETTLEMENTS = [CLOSING, date(2025, 4, 10), date(2025, 11, 25), date(2026, 2, 27)]


def note(principal=PRINCIPAL, index=INDEX, writedown=0.0, writeup=0.0, moved=True):
    """A floater at MARGIN over the index, whose balance is whatever the arguments retire."""
    principal, index, writedown, writeup = np.broadcast_arrays(principal, index, writedown, writeup)
    paid = monthly_dates(date(2025, 4, 25), len(principal))
    paid = following_business_day(paid) if moved else paid
    start = np.r_[np.datetime64(CLOSING), paid[:-1]]
    opening = (principal + writedown - writeup)[::-1].cumsum()[::-1]
    coupon = np.maximum(0, index + MARGIN)
    interest = opening * coupon * (paid - start).astype(int) / 360
    number = np.arange(1, len(paid) + 1)
    return NoteFlows(number, start, paid, index, coupon, opening, interest, principal, writedown, writeup)


def ql_date(day):
    return ql.DateParser.parseISO(str(day))


def ql_bond(flows, settle):
    """QuantLib works out the coupons and the redemptions from the balances."""
    ql.Settings.instance().evaluationDate = ql_date(settle)
    schedule = ql.Schedule([ql_date(day) for day in (CLOSING, *flows.payment_date)])
    coupons = ql.FixedRateLeg(schedule, ql.Actual360(), flows.opening.tolist(), flows.coupon.tolist())
    return ql.Bond(0, ql.NullCalendar(), ql_date(CLOSING), coupons)


def ql_dirty_price(flows, settle, margin):
    bond, ahead = ql_bond(flows, settle), flows.payment_date > np.datetime64(settle)
    days, factors = [ql_date(settle)], [1.0]
    for day, index in zip(flows.payment_date[ahead], flows.index[ahead], strict=True):
        rate = ql.InterestRate(index + margin, ql.Actual360(), ql.Simple, ql.Annual)
        factors.append(factors[-1] * rate.discountFactor(days[-1], ql_date(day)))
        days.append(ql_date(day))
    curve = ql.YieldTermStructureHandle(ql.DiscountCurve(days, factors, ql.Actual360()))
    bond.setPricingEngine(ql.DiscountingBondEngine(curve))
    return bond.dirtyPrice()


@pytest.mark.parametrize("settle", SETTLEMENTS)
@pytest.mark.parametrize("price", [70, 100, 103.5])
def test_yield_and_its_risk_agree_with_quantlib(settle, price):
    value, bond = value_note(note(), settle, Quote("price", price)), ql_bond(note(), settle)
    clean, basis = ql.BondPrice(price, ql.BondPrice.Clean), (THIRTY, ql.Compounded, ql.Semiannual)
    dollars = (clean.amount() + bond.accruedAmount()) * bond.notional() / 100
    rate = ql.InterestRate(bond.bondYield(clean, *basis, ql_date(settle), 1e-13), *basis)
    assert value.balance == bond.notional()
    assert value.accrued == pytest.approx(bond.accruedAmount(), abs=1e-12)
    assert value.balance * value.dirty_price / 100 == pytest.approx(dollars)
    assert value.bond_yield == pytest.approx(rate.rate(), abs=1e-10)
    flows = note()
    ahead = flows.payment_date > np.datetime64(settle)
    years = years_30_360(settle, flows.payment_date[ahead])
    risk = yield_risk(years, (flows.interest + flows.principal)[ahead], value.bond_yield)
    assert risk.modified_duration == pytest.approx(
        ql.BondFunctions.duration(bond, rate, ql.Duration.Modified)
    )
    assert risk.convexity == pytest.approx(ql.BondFunctions.convexity(bond, rate))
    assert value_note(note(), settle, Quote("yield", rate.rate())).clean_price == pytest.approx(price)


@pytest.mark.parametrize("settle", SETTLEMENTS)
@pytest.mark.parametrize("index", [INDEX, INDEX - 0.06], ids=["floating", "reaching the floor"])
def test_margin_and_durations_agree_with_repricing_in_quantlib(settle, index):
    flows, margin, bump = note(index=index), 0.045, 1e-6
    value, dirty = value_note(flows, settle, Quote("margin", margin)), ql_dirty_price(flows, settle, margin)

    def with_index_moved(shift):
        moved, fixed = note(index=index + shift), flows.accrual_start <= np.datetime64(settle)
        coupon = np.where(fixed, flows.coupon, moved.coupon)
        return ql_dirty_price(moved._replace(coupon=coupon), settle, margin)

    by_margin = ql_dirty_price(flows, settle, margin - bump) - ql_dirty_price(flows, settle, margin + bump)
    by_index = with_index_moved(-bump) - with_index_moved(bump)
    assert value.dirty_price == pytest.approx(dirty, abs=1e-10)
    assert value.spread_duration == pytest.approx(by_margin / (2 * bump * dirty), abs=1e-7)
    assert value.rate_duration == pytest.approx(by_index / (2 * bump * dirty), abs=1e-7)


@pytest.mark.parametrize("settle", [CLOSING, date(2025, 11, 25)])
def test_a_floater_at_its_own_margin_is_at_par_on_an_accrual_date(settle):
    value = value_note(note(), settle, Quote("margin", MARGIN))
    assert (value.clean_price, value.accrued) == (pytest.approx(100, abs=1e-11), 0)
    assert value_note(note(), settle, Quote("price", 100)).discount_margin == pytest.approx(MARGIN, abs=1e-12)
    assert 0.08 < value.rate_duration < 0.09 < 1 < value.spread_duration


def test_average_life_counts_write_downs_and_takes_back_write_ups():
    flows = note([0, 0, 30, 50], 0.03, writedown=[60, 0, 0, 0], writeup=[0, 40, 0, 0], moved=False)
    assert average_life(flows, CLOSING) == pytest.approx((60 * 1 - 40 * 2 + 30 * 3 + 50 * 4) / 100 / 12)
    assert value_note(flows, CLOSING, Quote("price", 80)).writedown == pytest.approx(0.2)
    assert value_note(flows, date(2025, 5, 1), Quote("price", 80)).writedown == pytest.approx(-1)


def test_the_principal_window_leaves_out_what_is_paid_by_settlement():
    value = value_note(note(), date(2025, 11, 25), Quote("price", 100))
    assert principal_window(note()) == (7, 24)
    assert (value.first_principal, value.last_principal, value.balance) == (9, 24, 950_000)


def test_a_class_that_is_lost_after_one_coupon():
    flows = note([0, 0, 0], 0.04, writedown=[100, 0, 0], moved=False)
    value, coupon = value_note(flows, CLOSING, Quote("price", 100)), 100 * 0.06 * 31 / 360
    assert value.discount_margin == pytest.approx((coupon / 100 - 1) * 360 / 31 - 0.04)
    assert value.bond_yield == pytest.approx(2 * ((coupon / 100) ** 6 - 1))
    assert (value.writedown, value.first_principal, principal_window(flows)) == (1, None, None)


def test_a_class_that_pays_nothing_is_worth_nothing_and_has_no_yield():
    flows = note([0, 0], -0.03, writedown=[0, 100])
    value = value_note(flows, CLOSING, Quote("price", 5))
    assert np.isnan([value.discount_margin, value.bond_yield, value.rate_duration]).all()
    assert value.writedown == 1
    assert value_note(flows, CLOSING, Quote("margin", 0.1)).dirty_price == 0
    assert value_note(flows, CLOSING, Quote("yield", 0.1)).dirty_price == 0


@given(st.integers(3, 240), st.floats(0, 1), st.floats(0.01, 300), st.integers(0, 30))
def test_quotes_agree_with_each_other_however_much_is_lost(payments, lost, price, day):
    last = np.arange(payments) == payments - 1
    flows = note(last * (1 - lost) * 1e6, 0.04, writedown=last * lost * 1e6)
    settle = date.fromordinal(CLOSING.toordinal() + day)
    value = value_note(flows, settle, Quote("price", price))
    assert all(math.isfinite(figure) for figure in value if figure is not None)
    for quote in (Quote("margin", value.discount_margin), Quote("yield", value.bond_yield)):
        assert value_note(flows, settle, quote).clean_price == pytest.approx(price, rel=1e-6)


@pytest.mark.parametrize(
    ("settle", "quote", "message"),
    [
        (date(2025, 3, 24), Quote("price", 100), "from 2025-03-25 to 2027-03-24"),
        (date(2027, 3, 25), Quote("price", 100), "not outstanding on 2027-03-25"),
        (CLOSING, Quote("price", 0), "above zero"),
        (CLOSING, Quote("price", math.nan), "above zero"),
        (CLOSING, Quote("yield", -2), "above -200%"),
        (CLOSING, Quote("margin", -20), "has no price"),
        (CLOSING, Quote("margin", math.inf), "has no price"),
    ],
)
def test_bad_dates_and_quotes(settle, quote, message):
    with pytest.raises(InputError, match=message):
        value_note(note(), settle, quote)


@pytest.mark.parametrize(
    ("flows", "message"),
    [
        (note([100, 0, 0], 0.03), "not outstanding"),
        (note([0, 0, 0], 0.03), "no balance"),
        (note([0, 0, 40], 0.03, writedown=[100, 0, 0], writeup=[0, 40, 0]), "wholly written down"),
        (note([0, -50, 150], 0.03), "value a sold class"),
    ],
)
def test_classes_that_cannot_be_bought(flows, message):
    with pytest.raises(InputError, match=message):
        value_note(flows, date(2025, 5, 1), Quote("price", 100))


@pytest.mark.parametrize("rate", [-3, -0.02, 0, 0.05, 4])
def test_the_rate_for_par_is_that_of_a_bond_that_pays_it(rate):
    years, shares = np.array([1 / 12, 5, 30]), np.array([0.2, 0.3, 0.5])
    assert rate_for_par(shares * np.exp(rate * years), years) == pytest.approx(rate, abs=1e-12)
    assert math.isnan(rate_for_par(np.zeros(3), years))
