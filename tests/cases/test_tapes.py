"""Loan tapes with a header: which rows are live loans, which headers are known, and what follows from their dates."""

import io

import pandas as pd
import pytest

from surveil import api
from surveil.readers.loans.files import read_loan_files
from surveil.readers.raw.sources import source_of


def table(*lines):
    return pd.read_csv(io.StringIO("\n".join(lines)), dtype=str, keep_default_na=False)


def given(frame):
    return source_of(frame, "files")


def figures(files, *names):
    return api.tape(files).loc[0, list(names)].tolist()


def said(frame):
    return " ".join(frame.attrs["notes"])


@pytest.mark.parametrize("name", ["subtotals.csv", "subtotals.xlsx"])
def test_subtotals_are_not_loans(case, name):
    case("tape-subtotals")
    assert figures(name, "loans", "balance") == [4, 750_000]
    assert said(api.tape(name)).count("2, at lines 4 ('CA Total'), 7 ('NY Total')") == 1


def test_zeros_and_odd_flags_are_missing(case):
    case("zero-means-missing")
    assert figures("tape.csv", "ltv_pct", "cltv_pct", "dti_pct", "fico", "wac_pct") == [80, 80, 40, 720, 7]
    assert "fico 1, ltv_pct 1, cltv_pct 1, dti_pct 1" in said(api.tape("tape.csv"))
    assert figures("with_x.csv", "loans", "balance") == [2, 200_000]
    assert api.tape("with_x.csv", table="missing").set_index("field").loc["first_time", "missing"] == 1


@pytest.mark.parametrize("blank", ["0", "0.0", "0.00%", "999", "999.00", "9999.0", "-1"])
def test_a_sentinel_is_missing_however_it_was_saved(blank):
    tape = table("balance,rate,fico,ltv,dti", "100,5,700,80,40", "100," + ",".join([blank] * 4))
    assert figures(tape, "wac_pct", "fico", "ltv_pct", "dti_pct") == [5, 700, 80, 40]


def test_an_odd_word_is_unknown_and_named():
    found = api.tape(table("balance,occupancy", "5,hotel", "6,P"), table="missing")
    assert found.set_index("field").loc["occupancy", "missing"] == 1
    assert "('hotel'), and so is unknown: 1, at row 0" in said(found)


def test_official_headers(case):
    case("official-headers")
    for name in ("freddie.csv", "fannie.csv"):
        assert figures(name, "ltv_pct", "dti_pct", "fico") == pytest.approx([95.8, 42.4, 708])
        assert "not read" not in said(api.tape(name))
    pd.testing.assert_frame_equal(*(read_loan_files([name]).tape for name in ("freddie.csv", "control.csv")))


def test_the_names_in_freddie_macs_script(case):
    case("rate-header-orig-int-rt")
    assert figures("tape.csv", "wac_pct") == pytest.approx([6.4])
    assert read_loan_files(["tape.csv"]).tape["first_time"].tolist() == [1, 0]


@pytest.mark.parametrize(
    "header",
    [
        "Loan Identifier,Current Actual UPB,Original Interest Rate,Current Interest Rate,"
        "Borrower Credit Score at Origination,Co-Borrower Credit Score at Origination,Remaining Months To Maturity,"
        "Remaining Months to Legal Maturity",
        "LOAN_ID,CURRENT_UPB,ORIG_RATE,CURR_RATE,CSCORE_B,CSCORE_C,ADJ_REM_MONTHS,REM_MONTHS",
        "id_loan,current_upb,int_rt,current_int_rt,fico,co_fico,repch_flag,mths_remng",
        "Loan #,Cur Bal ($),Orig Rate,Current Rate (%),FICO 1,FICO 2,Note,Rem Term (months)",
    ],
)
def test_the_current_rate_the_lower_score_and_the_legal_term_are_taken(header):
    tape = table(header, "1,100,6,4,780,640,200,300", "2,100,6,4,700,,200,300")
    assert figures(tape, "wac_pct", "fico", "remaining_term") == [4, 670, 300]
    assert read_loan_files([given(tape)]).origination["rate_pct"].tolist() == [6, 6]


def test_fannie_maes_summary_counts_only_loans_that_have_not_ended():
    head = "LOAN_ID,ORIG_RT,ORIG_AMT,ORIG_TRM,ORIG_DTE,FRST_DTE,CSCORE_MN,LAST_UPB,LAST_RT,LAST_STAT,LAST_DTE,FIN_UPB"
    live = [f"{stat}0,6,2e5,360,06/01/2007,08/01/2007,700,1e5,5,{stat},03/01/2024,1e5" for stat in "C149"]
    ended = [f"{stat}0,6,2e5,360,05/01/2007,07/01/2007,600,9e4,6,{stat},01/01/2012,0" for stat in "PRTSFNL"]
    tape = table(head, *live, *ended)
    names = ("loans", "balance", "wac_pct", "fico", "age", "remaining_term")
    assert figures(tape, *names) == [4, 400_000, 5, 700, 200, 160]
    assert api.tape(tape, by="status")["loans"].tolist() == [1, 1, 2]
    assert api.tape(tape, balances="original").loc[0, "loans"] == 11


@pytest.mark.parametrize(
    ("header", "live", "left"),
    [
        ("Zero Balance Code", "", "1.0"),
        ("cd_zero_bal", "0.0", "9.0"),
        ("Zero.Bal.Code", "NA", "01 - Prepaid"),
        ("Termination Reason", "", "Short Sale"),
        ("Status", "Active", "Paid Off"),
        ("Current Loan Status", "30-59 Days", "PREPAID"),
        ("Payment Status", "In Foreclosure", "Liquidated"),
        ("Delinquency Status", "Current", "Paid in Full"),
        ("Loan State", "Active", "Paid Off"),
        ("Payoff Date", "", "2024-03-15"),
        ("Paid Off?", "N", "Y"),
        ("Active", "TRUE", "FALSE"),
    ],
)
@pytest.mark.parametrize("balance", ["Current UPB", "Loan Amount"])
def test_a_loan_that_has_left_is_named_and_not_counted(header, live, left, balance):
    found = api.tape(table(f"id,{balance},{header}", f"a1,100,{live}", f"a2,70,{left}"))
    assert found.loc[0, ["loans", "balance"]].tolist() == [1, 100]
    assert "not counted: 1 ('a2')" in said(found)


@pytest.mark.parametrize("word", ["F", "9", "Default"])
def test_a_status_that_may_or_may_not_be_an_exit_is_refused(word):
    with pytest.raises(api.InputError, match="does not say if the loan is live"):
        api.tape(table("balance,status", f"100,{word}"))


MONTHS = (
    "1,202506,190,,",
    "1,202505,200,700,",
    "2,202505,300,600,",
    "2,202506,300,600,01",
    "3,202505,500,600,",
    "4,202506,10,800,",
)


@pytest.mark.parametrize("month", ["Monthly Reporting Period", "Month"])
def test_a_row_for_each_loan_and_month(month):
    found = api.tape(table(f"loan_id,{month},current_upb,fico,zero_balance_code", *MONTHS))
    assert found.loc[0, ["loans", "balance", "fico"]].tolist() == [2, 200, 705]
    assert "taken to have left: 1, at row 4" in said(found)
    with pytest.raises(api.InputError, match="twice for one month"):
        api.tape(table(f"loan_id,{month},current_upb,fico,zero_balance_code", *MONTHS, MONTHS[0]))


def test_terms_in_one_table_and_balances_in_another():
    terms = table("loan_id,orig_upb,orig_rate,fico", "1,250,6,700", "2,400,7,800")
    balances = table("loan_id,period,current_upb", "1,202506,100", "2,202506,300")
    for files in ([terms, balances], [balances, terms]):
        assert figures(files, "loans", "balance", "wac_pct", "fico") == [2, 400, 6.75, 775]


def test_a_new_loans_masked_balance_is_no_exit():
    head = "LOAN_ID,ORIG_UPB,CURRENT_UPB,ORIG_RATE,ORIG_TERM,LOAN_AGE,Zero_Bal_Code"
    # The first instalment on $100,000 at 6% for 30 years is $599.55, of which $500 is interest.
    tape = table(head, "1,100000,0,6,360,1,", "2,100000,0,6,360,1,01", "3,100000,0,6,360,50,")
    assert figures(tape, "loans", "balance") == [1, 99_900.45]


# A 15-year loan, made in November 2024, after twelve payments.
GIVEN = {
    "As Of Date": "2025-12-31",
    "First Payment Date": "2025-01-01",
    "Origination Date": "2024-11-14",
    "Maturity Date": "2039-12-01",
    "Original Term": "180",
    "Loan Age": "12",
    "Remaining Term": "168",
}


@pytest.mark.parametrize(
    "columns", ["013", "023", "014", "024", "034", "035", "016", "026", "135", "136", "45", "56"]
)
def test_any_dates_and_terms_that_suffice_give_the_rest(columns):
    tape = pd.DataFrame([dict(list(GIVEN.items())[int(each)] for each in columns)]).assign(balance=100)
    loan = read_loan_files([given(tape)]).tape.loc[0]
    assert loan[["original_term", "age", "remaining_term"]].tolist() == [180, 12, 168]


@pytest.mark.parametrize(
    "dates", ["202504,202501,203903", "042025,012025,032039", "42025,12025,32039", "42025.0,12025.0,32039.0"]
)
def test_months_written_as_numbers(dates):
    assert figures(table("balance,as_of,frst_dte,matr_dt", f"1,{dates}"), "age", "remaining_term") == [4, 167]


def test_a_number_that_may_count_days_or_name_a_month_is_refused():
    with pytest.raises(api.InputError, match="'42005' is not a date"):
        api.tape(table("balance,first_payment", "1,42005"))


def test_a_term_in_years_is_read_or_refused():
    assert figures(table("balance,age,Term (years)", "1,12,15"), "remaining_term") == [168]
    with pytest.raises(api.InputError, match="Term: looks like years"):
        api.tape(table("balance,Term", "1,15", "1,30"))


def test_headings_between_groups_are_no_loans():
    found = api.tape(table("state,id,balance", "CA,,", ",1,100", ",2,250", ",,350", "NY,,", ",3,70", ",,70"))
    assert found.loc[0, ["loans", "balance"]].tolist() == [3, 420]
    assert "not counted: 2, at rows 0, 4." in said(found)


def life(tape):
    loaded = api.load(["deal.yaml", tape], deal="term-1")
    run = api.replay("term-1", cpr=0, to="maturity")
    return run.set_index("tranche").loc["M-1", "wal_years"], said(loaded), said(run)


def test_the_maturity_date_gives_the_term(case):
    case("tape-maturity-date")
    years, at_load, in_run = life("tape.csv")
    assert years == pytest.approx(6.35, abs=0.005)
    assert "Assumed for" not in at_load + in_run
    years, at_load, _ = life(pd.read_csv("tape.csv").drop(columns="As Of Date"))
    assert years == pytest.approx(6.35, abs=0.005)
    assert "counted at the cut-off, 2025-12: 2." in at_load


def test_what_is_assumed_is_named_at_load_and_in_each_run(case):
    case("tape-maturity-date")
    tape = table("id,balance,rate,colour", "1,6e7,6,red", "2,3e7,3,red", "3,1e7,,red")
    assumed = (
        "age of 3 loans (0 months); original term of 3 loans (360 months); rate of 1 loan (5.00%, the mean"
    )
    _, at_load, in_run = life(tape)
    assert at_load.count("'colour'") == 1
    assert (
        "credit score, LTV, DTI, mortgage insurance, purpose, occupancy, first-time buyer (all loans)"
        in at_load
    )
    for notes in (at_load, in_run, said(api.grid("term-1", cpr=[5], cdr=[0]))):
        assert notes.count(assumed) == 1


def test_a_backtest_names_what_it_assumed():
    tape = table("first_payment,orig_upb,rate,fico", "2007-06,200000,6,700", "2007-06,100000,6,")
    notes = said(api.backtest(tape, parameters="published"))
    assert "original term of 2 loans (360 months)" in notes
    assert "credit score (1 loan)" in notes


def test_a_real_headed_file(data):
    path = data / "loans/freddie/orig_2006_16col.derived.parquet"
    raw, found = pd.read_parquet(path), api.tape(path)
    wac = raw["ORIG_INTEREST_RATE"] @ raw["ORIG_UPB"] / raw["ORIG_UPB"].sum()
    assert found.loc[0, ["loans", "wac_pct"]].tolist() == pytest.approx([50_000, wac])
    assert "columns not read: 'PPM_FLAG', 'orig_year', 'orig_month'." in said(found)


def test_a_headed_extract_of_real_months_agrees_with_the_file(data):
    path = data / "loans/fannie/2017Q1.part_a.csv"
    names = {2: "LOAN_ID", 3: "ACT_PERIOD", 9: "CURR_RATE", 12: "CURRENT_UPB", 15: "FIRST_PAY", 19: "MATR_DT"}
    names |= {24: "CSCORE_B", 25: "CSCORE_C", 40: "DLQ_STATUS", 44: "Zero_Bal_Code"}
    # Read with pandas' own types, which lose the months' leading zeros and make the codes decimals.
    extract = pd.read_csv(
        path, sep="|", header=None, usecols=[field - 1 for field in names], low_memory=False
    )
    compared = ("loans", "balance", "wac_pct", "fico", "age", "remaining_term")
    headed = figures(extract.set_axis(list(names.values()), axis=1), *compared)
    assert headed == pytest.approx(figures(path, *compared))


def test_freddie_macs_sas_names_for_a_months_balance_and_rate():
    terms = table("id_loan,orig_upb,int_rt", "F1,200000,6", "F2,100000,7")
    month = table("id_loan,Act_endg_upb,New_Int_rt,CD_Zero_BAL", "F1,189000,3,", "F2,0,7,1")
    assert figures([terms, month], "loans", "balance", "wac_pct") == [1, 189_000, 3]


def test_a_loan_with_a_date_of_disposal_has_left():
    tape = table("loan_id,balance,Disposition Date", "1,100,", "2,120,2024-01-01")
    assert figures(tape, "loans", "balance") == [1, 100]


def test_a_month_that_lost_its_zero_is_no_day_of_the_1930s():
    assert figures(table("balance,ACT_PERIOD,FIRST_PAY", "1,12024,112023"), "age") == [3]


def test_a_performing_loan_may_be_behind():
    tape = table("balance,status,dpd", "100,Performing,45", "20,Performing,0", "3,Non-performing,0")
    found = api.tape(tape, by="status").set_index("status")["balance"]
    assert found.to_dict() == {"current": 20, "late_30": 100, "late_90": 3}


def test_a_maturity_in_the_past_is_refused_or_named():
    for year in (1935, 1950):
        with pytest.raises(api.InputError, match="maturity_date: is in the 1900s"):
            api.tape(table("balance,maturity_date,as_of", f"1,{year}-04-01,2025-06-30"))
    tape = table("balance,maturity_date,as_of", "1,2024-04-01,2025-06-30", "1,2050-04-01,2025-06-30")
    assert "past their maturity, and are counted as live: 1, at row 0" in said(api.tape(tape))


def test_subtotals_named_for_their_pools_are_not_loans():
    first = ["A1,CA,100000,6,700", "A2,CA,150000,7,720", "Pool 1,,250000,6.6,712"]
    second = ["A3,NY,200000,6,740", "A4,NY,300000,5,760", "Pool 2,,500000,5.4,752"]
    assert figures(table("loan_id,state,balance,rate,fico", *first, *second), "loans", "balance") == [
        4,
        750_000,
    ]


def test_remaining_terms_that_may_be_years_are_named():
    assert "read as months, not years" in said(api.tape(table("balance,remaining_term", "1,28.5", "1,12")))
    assert "not years" not in said(api.tape(table("balance,remaining_term", "1,285", "1,12")))


def test_a_status_that_does_not_say_how_late_is_named():
    tape = table("balance,status,dpd", "1,Delinquent,", "1,Delinquent,60", "1,Active,")
    assert "not counted as late: 1, at row 0" in said(api.tape(tape))


def test_a_first_payment_years_after_the_tape_is_named():
    loans = pd.DataFrame({"loan_id": [1, 2], "first_payment": ["2024-03", "2034-03"], "as_of": "2026-01"})
    notes = api.tape(loans.assign(balance=1e5, rate=6.5, original_term=360)).attrs["notes"]
    assert any("over a year after the tape's month" in note and "1, at row 1" in note for note in notes)
