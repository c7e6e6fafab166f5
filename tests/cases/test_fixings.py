"""A coupon's index is that of its fixing date."""

import QuantLib as ql

from surveil.readers.documents.read import read_document
from surveil.terms.deal.schedule import fixing_dates, schedule_of
from tests.shipped import deal_file

SOFR_DAYS = ql.UnitedStates(ql.UnitedStates.SOFR)
LIBOR_DAYS = ql.JointCalendar(ql.UnitedKingdom(), ql.UnitedStates(ql.UnitedStates.FederalReserve))


def test_fixing_dates_agree_with_quantlib_on_libor_and_after_its_fallback():
    deal = read_document(deal_file("STACR-2019-DNA1"))
    schedule = schedule_of(deal)
    expected = [
        (LIBOR_DAYS if start < "2023-07" else SOFR_DAYS)
        .advance(ql.DateParser.parseISO(start), -2, ql.Days)
        .ISO()
        for start in schedule.accrual_start.astype(str).tolist()
    ]
    assert fixing_dates(deal, schedule).astype(str).tolist() == expected
