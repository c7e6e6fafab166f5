from datetime import date

import numpy as np
import pytest
import QuantLib as ql

from surveil.core import dates

FEDERAL_RESERVE = ql.UnitedStates(ql.UnitedStates.FederalReserve)
# From the first Martin Luther King Day to beyond the maturity of any deal that could close today.
DAYS = np.arange("1986-01-01", "2080-01-01", dtype="datetime64[D]")


def ql_date(day):
    return ql.DateParser.parseISO(str(day))


def test_following_business_day_agrees_with_quantlib():
    expected = [FEDERAL_RESERVE.adjust(ql_date(day), ql.Following).ISO() for day in DAYS]
    assert dates.following_business_day(DAYS).astype(str).tolist() == expected


def test_business_days_before_agrees_with_quantlib():
    expected = [FEDERAL_RESERVE.advance(ql_date(day), -2, ql.Days).ISO() for day in DAYS[9000:16000]]
    assert dates.business_days_before(DAYS[9000:16000], 2).astype(str).tolist() == expected


@pytest.mark.parametrize("start", ["2024-01-30", "2024-01-31", "2024-02-29", "2025-02-28", "2026-02-17"])
def test_day_counts_agree_with_quantlib(start):
    days, first = np.datetime64(start) + np.arange(800), date.fromisoformat(start)
    thirty = ql.Thirty360(ql.Thirty360.BondBasis)
    expected = [thirty.yearFraction(ql_date(start), ql_date(day)) for day in days]
    assert dates.years_30_360(first, days).tolist() == pytest.approx(expected, abs=1e-14)
    assert dates.days_between(first, days).tolist() == [ql_date(day) - ql_date(start) for day in days]


def test_monthly_dates_keep_their_day_across_a_year_end():
    expected = ["2023-12-28", "2024-01-28", "2024-02-28", "2024-03-28"]
    assert dates.monthly_dates(date(2023, 12, 28), 4).astype(str).tolist() == expected
