import numpy as np
import pytest
import QuantLib as ql

from surveil.economy.series import Observations
from surveil.economy.treasury import TreasuryCurve, as_index, from_index, ten_year_yields, treasury_curve


def month(text):
    return int(np.datetime64(text, "M").astype(int))


@pytest.mark.parametrize("named", ["2013-06", "2020-07", "2023-06", "2026-01"])
def test_the_forwards_are_those_that_quantlib_bootstraps(named):
    curve, notes = treasury_curve({}, month(named))
    today, days = ql.Date(15, 1, 2020), ql.Thirty360(ql.Thirty360.BondBasis)

    def helper(months, price, coupon):
        end, tenor = today + ql.Period(months, ql.Months), ql.Period(min(months, 6), ql.Months)
        rule = ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Forward, False
        schedule = ql.Schedule(today, end, tenor, ql.NullCalendar(), *rule)
        quote = ql.QuoteHandle(ql.SimpleQuote(price))
        return ql.FixedRateBondHelper(quote, 0, 100, schedule, [coupon], days, ql.Unadjusted)

    before, ql.Settings.instance().evaluationDate = ql.Settings.instance().evaluationDate, today
    try:
        helpers = [helper(3, 100 * (1 - curve.bill * 91.3125 / 360), 0)]
        helpers += [
            helper(months, 100, coupon) for months, coupon in zip((12, 60, 120), curve[1:], strict=True)
        ]
        oracle = ql.PiecewiseFlatForward(today, helpers, days)
        oracle.enableExtrapolation()
        expected = [oracle.discount(months / 12) for months in range(1, 361)]
    finally:
        ql.Settings.instance().evaluationDate = before
    assert np.exp(-curve.forwards(360).cumsum() / 12) == pytest.approx(expected, rel=1e-8)
    assert not notes


def test_the_ten_year_yield_starts_at_the_curves_and_ends_at_its_last_forward():
    forwards = TreasuryCurve(0.01, 0.02, 0.03, 0.04).forwards(120)
    yields = ten_year_yields(forwards, 200)
    assert yields[0] == pytest.approx(0.04)
    assert yields[60:] == pytest.approx(2 * np.expm1(forwards[-1] / 2))


def test_an_index_earns_over_a_months_days_what_its_short_rate_does():
    rate = np.array([0.05])
    assert 1 + as_index(rate) * (365.25 / 12) / 360 == pytest.approx(np.exp(0.05 / 12))
    assert from_index(as_index(rate)) == pytest.approx(0.05)


def test_loaded_yields_extend_the_curve_and_a_stale_one_is_named():
    loaded = {"GS10": Observations(np.array(["2040-01-01"], "datetime64[D]"), np.array([7.0]))}
    curve, (note,) = treasury_curve(loaded, month("2040-01"))
    assert curve.ten_year == 0.07
    assert note.kind == "curve-stale"
    assert "GS5" in str(note)
    assert "GS10" not in str(note)
