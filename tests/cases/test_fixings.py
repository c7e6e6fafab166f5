"""A coupon's index is that of its fixing date."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
import QuantLib as ql

from surveil import api
from surveil.analysis.surveillance.fixings import with_closing_fixing
from surveil.analysis.surveillance.history import market_index
from surveil.economy.fixings import compounded_sofr
from surveil.economy.series import Observations
from surveil.readers.documents.read import read_document
from surveil.readers.series.fred import read_series
from surveil.start import at_closing
from surveil.terms.deal.reported import payment_in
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


def m2_interest(surveil):
    assert surveil("tie-out 2026-dna1").status == 0
    return api.ledger(tranche="M-2")["interest"].tolist()[1:]


def test_past_coupons_take_the_fixing(case, surveil):
    case("index-fixing-date")
    surveil("load SOFR30DAYAVG.csv months.csv")
    assert m2_interest(surveil) == [378184.58, 379603.96]
    notes = api.tie_out("2026-dna1").attrs["notes"]
    assert "Loaded series used: SOFR30DAYAVG." in notes
    assert not any("stands in" in note for note in notes)


def test_a_stand_in_is_named_once_and_not_where_the_index_is_reported(case):
    case("index-fixing-date")
    api.load(
        [
            "months.csv",
            pd.read_csv("months.csv").assign(deal="2026-dna2", month=["2026-04", "2026-05", "2026-06"]),
        ]
    )
    assert sum("bill rate stands in" in note for note in api.tie_out(all_deals=True).attrs["notes"]) == 1
    api.load("control.csv")
    assert not any("stands in" in note for note in api.tie_out("2026-dna1").attrs["notes"])


def test_the_next_coupon_is_fixed_whatever_the_scenario(case):
    case("index-fixing-date")
    api.load(["SOFR30DAYAVG.csv", "control.csv"])
    api.replay("2026-dna1", cpr=10, as_of="2026-04")
    assert api.payments()["index_pct"].tolist()[:2] == pytest.approx([4.925, 4.925])
    api.replay("2026-dna1", cpr=10, as_of="2026-04", index=7)
    assert api.payments()["index_pct"].tolist()[:2] == pytest.approx([4.925, 7])


def test_a_priced_path_has_the_fixed_coupon_too(case):
    case("index-fixing-date")
    api.load(["SOFR30DAYAVG.csv", "control.csv"])
    priced = api.price("2026-dna1", model="jump", as_of="2026-04", paths=64, index=7)
    api.replay(run=int(priced["run"].iloc[0]), path=1)
    assert api.payments()["index_pct"].tolist()[:2] == pytest.approx([4.925, 7])


def test_a_fixing_replaces_an_assumed_level_at_closing_and_not_a_documented_one():
    days = np.arange("2018-01-01", "2026-03-01", dtype="datetime64[D]")
    series = dict.fromkeys(("SOFR30DAYAVG", "USD1MTD156N"), Observations(days, np.full(len(days), 1.5)))
    starts = (at_closing(read_document(deal_file(f"STACR-{year}-DNA1"))) for year in (2019, 2026))
    assert [with_closing_fixing(start, series).index_pct for start in starts] == [1.5, 3.65786]


def test_compounding_by_hand_and_a_missing_day():
    """To Monday 2026-03-23 the window opens on a Saturday, so Friday's rate earns 2 days; then four weeks."""
    days = pd.bdate_range("2026-02-20", "2026-03-20").to_numpy("datetime64[D]")
    daily, rate, day = Observations(days, np.full(len(days), 3.6)), 0.036 / 360, np.datetime64("2026-03-23")
    growth = (1 + 2 * rate) * (1 + rate) ** 16 * (1 + 3 * rate) ** 4
    assert compounded_sofr(daily, day) == (round((growth - 1) * 1200, 5), "SOFR", day, True, None)
    assert not compounded_sofr(Observations(np.delete(days, 7), daily.values[1:]), day).is_actual
    assert compounded_sofr(Observations(days[1:], daily.values[1:]), day) is None


def test_compounding_gives_the_new_york_feds_average(data):
    """The tolerance, set beforehand, is one in the last published digit. The average is official from March 2020."""
    daily = read_series(data / "fred" / "SOFR.csv")["SOFR"]
    days, published = read_series(data / "fred-old-layout" / "SOFR30DAYAVG.csv")["SOFR30DAYAVG"]
    official = days >= np.datetime64("2020-03-02")
    ours = [compounded_sofr(daily, day) for day in days[official]]
    assert len(ours) > 1000 and all(fixing.is_actual for fixing in ours)
    assert [fixing.pct for fixing in ours] == pytest.approx(published[official].tolist(), abs=1.001e-5)


def test_libor_is_that_of_the_cas_statements_and_gives_way_to_sofr(data):
    """CAS pays on the same days. Its statements of August and November 2019 give coupons less margins of these."""
    series = read_series(data / "fred-old-layout" / "USD1MTD156N.csv")
    series |= read_series(data / "fred-old-layout" / "SOFR30DAYAVG.csv")
    deal = read_document(deal_file("STACR-2019-DNA1"))
    payments = np.array([payment_in(deal, date(*month, 1)) for month in ((2019, 8), (2019, 11), (2024, 8))])
    on_sofr = dict(zip(*series["SOFR30DAYAVG"], strict=True))[np.datetime64("2024-07-23")]
    assert market_index(deal, series, payments).tolist() == [2.266, 1.82275, on_sofr]
