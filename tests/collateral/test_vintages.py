import pandas as pd

from surveil.collateral.vintages import vintage_of


def test_a_loan_that_first_pays_in_february_was_made_the_year_before():
    loans = pd.DataFrame({"first_payment": pd.to_datetime(["2007-02-01", "2007-03-01"])})
    assert vintage_of(loans).tolist() == [2006, 2007]
