"""Input that release 0.1.0 read rightly, and that looks like input which must be refused or read another way."""

import pandas as pd
import pytest

from surveil import api
from surveil.cli.options import numbers
from surveil.core.errors import InputError

TAPE = {"loan_id": [1, 2], "balance": [300_000, 100_000], "rate": [4, 6], "remaining_term": [350, 170]}


@pytest.mark.parametrize(
    ("typed", "meant"), [("5,10, 20", [5, 10, 20]), ("0,10, 20,30", [0, 10, 20, 30]), ("0, 1,2", [0, 1, 2])]
)
def test_a_rising_list_may_be_spaced_unevenly(typed, meant):
    assert numbers(typed, "--cpr") == meant


@pytest.mark.parametrize("typed", ["0,5, 1,5", "0,5, 1", "0,05, 10"])
def test_a_list_that_may_have_decimal_commas_is_refused(typed):
    with pytest.raises(InputError, match="the commas in"):
        numbers(typed, "--cdr")


@pytest.mark.parametrize(
    "extra",
    [{"Maturity Date": ["TBD", None]}, {"Origination Date": [2025, 2024]}, {"orig_int_rt": [0.04, 0.06]}],
    ids=lambda extra: next(iter(extra)),
)
def test_a_faulty_column_that_a_tape_can_do_without_is_named(extra):
    found = api.tape(pd.DataFrame(TAPE | extra))
    assert found[["wac_pct", "remaining_term"]].iloc[0].tolist() == [4.5, 305]
    assert any("can do without" in note and next(iter(extra)) in note for note in found.attrs["notes"])


def test_a_faulty_maturity_date_is_refused_where_nothing_else_gives_the_term():
    with pytest.raises(InputError, match="'TBD' is not a date"):
        api.tape(pd.DataFrame(TAPE | {"Maturity Date": ["TBD", "2040-01"]}).drop(columns="remaining_term"))


def test_a_term_is_in_years_if_more_months_than_that_remain():
    assert api.tape(pd.DataFrame(TAPE | {"Term": [30, 15]}))["age"][0] == 10


def test_a_low_index_is_believed_by_its_payments_number(case):
    case("index-fraction")
    months = pd.DataFrame({"payment": [1, 2], "index_pct": [0.01, 0.017]})
    api.load(months, deal="2021-dna2")
    assert api.reported("2021-dna2")["index_pct"].tolist() == [0.01, 0.017]
    with pytest.raises(InputError, match="may be fractions"):
        api.load(months, deal="2026-dna1")


@pytest.mark.parametrize(
    "table",
    [
        "payment,date,sofr\n1,2026-03-25,3\n2,2026-04-27,4\n3,2026-05-26,5\n",
        "Accrual Start Date,sofr\n2026-02-17,3\n2026-03-25,4\n2026-04-27,5\n",
        "yyyymm,sofr\n202601,2\n202602,3\n202603,4\n202604,5\n",
        "Tenor,sofr\n1M,3\n2M,4\n3M,5\n",
    ],
    ids=lambda table: table.partition(",")[0],
)
def test_an_index_curve_reaches_the_payments_that_its_rows_name(case, table):
    (case("dated-curve") / "curve.csv").write_text(table)
    api.replay("2026-dna1", index="curve.csv:sofr", stop_after=3)
    assert api.payments()["index_pct"].tolist() == [3, 4, 5]


def test_a_curve_of_tenors_that_skips_months_is_refused(case):
    (case("dated-curve") / "curve.csv").write_text("Tenor,sofr\n1M,3\n3M,4\n1Y,5\n")
    with pytest.raises(InputError, match="a row for each tenor"):
        api.replay("2026-dna1", index="curve.csv:sofr")


def test_speeds_dated_on_the_payment_dates_are_those_payments(case):
    (case("dated-curve") / "speeds.csv").write_text("date,cpr\n2026-03-25,0\n2026-04-27,20\n2026-05-26,0\n")
    api.replay("2026-dna1", cpr="speeds.csv:cpr", stop_after=3)
    assert (api.payments()["prepaid_principal"] > 0).tolist() == [False, True, False]


def test_a_cumulative_loss_is_in_percent_if_its_cells_say_so(case):
    case("index-fraction")
    api.load(pd.DataFrame({"month": ["2026-04"], "Cum Loss": ["0.01%"]}), deal="2026-dna1")
    assert api.reported("2026-dna1")["cumulative_net_loss"][0] == 2_278_115.16


def test_sofr_of_april_2020_is_no_fraction():
    api.load(pd.Series([0.01, 0.02], pd.to_datetime(["2020-04-01", "2020-04-13"]), name="SOFR"))
    assert api.series("SOFR")["value"].tolist() == [0.01, 0.02]
