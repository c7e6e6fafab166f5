"""A pool stated as means has those means, and loses about what the loans behind them do."""

import numpy as np
import pytest

from surveil.collateral.borrowers import described_borrowers, tape_borrowers
from surveil.collateral.pool import cutoff_loans
from surveil.models.registry import model_named
from surveil.readers.documents.read import read_document
from surveil.readers.loans.files import read_loan_files
from surveil.readers.raw.sources import Given
from surveil.start import at_closing
from surveil.terms.scenario.scenario import LONGEST_DELAY
from tests.shipped import shipped_scenario


def deal_on(pool, balance=1e9):
    sheet = {"name": "X", "program": "STACR", "closing_date": "2020-07-28", "maturity": "30 years"}
    classes = [{"name": "M-1", "attach": 1, "detach": 4, "margin_bp": 200}]
    return read_document(Given(sheet | {"pool_balance": balance, "pool": pool, "classes": classes}, "deal"))


@pytest.mark.parametrize(
    "means", [(758, 75.9, 38), (750, 92, 39), (700, 80, 45), (790, 61, 25), (810, 97, 50), (620, 105, 20)]
)
def test_the_means_are_those_typed_and_high_ltvs_are_insured(means):
    pool = deal_on(dict(zip(("fico", "ltv", "dti"), means, strict=True), wac=6.8, wam=350, age=7)).pool
    buckets = np.array([(x.share_pct, x.fico, x.ltv_pct, x.dti_pct, x.mi_cover_pct) for x in pool.credit_mix])
    assert np.average(buckets[:, 1:4], axis=0, weights=buckets[:, 0]) == pytest.approx(means, abs=1e-4)
    assert ((buckets[:, 2] > 80) == (buckets[:, 4] > 0)).all()
    lines = np.array([(x.balance, x.rate_pct, x.remaining_term, x.original_term) for x in pool.rep_lines])
    assert np.average(lines[:, 1:], axis=0, weights=lines[:, 0]) == pytest.approx([6.8, 350, 357])


@pytest.mark.slow
@pytest.mark.parametrize("ltvs", [(61, 80), (81, 97)])
@pytest.mark.parametrize(
    "file",
    [
        "freddie/historical_data_2020Q1.first9572.txt",
        "freddie/orig_2006_16col.derived.parquet",
        "fannie/Acquisition_2007Q3.txt",
    ],
)
def test_the_means_lose_within_a_tenth_of_what_the_loans_do(data, file, ltvs):
    loans = read_loan_files([data / "loans" / file]).origination.dropna(subset=["fico", "dti_pct"])
    real = tape_borrowers(loans[loans["ltv_pct"].between(*ltvs) & (loans["original_term"] > 240)])
    unstated = ("refinance", "cash_out", "investor", "second_home", "first_time")
    real = real._replace(**dict.fromkeys(unstated, np.full(len(real.fico), np.nan)))
    figures = {"wac": 100 * real.loans.rate, "wam": real.loans.remaining_term, "age": real.loans.age}
    figures |= {"fico": real.fico, "ltv": 100 * real.ltv, "dti": 100 * real.dti}
    means = {key: np.average(values, weights=real.loans.balance) for key, values in figures.items()}
    deal = deal_on(means | {"loans": len(real.fico)}, real.loans.balance.sum())
    derived = described_borrowers(deal.pool, cutoff_loans(deal), deal.cutoff_balance)

    def loss(borrowers, model):
        start = at_closing(deal)._replace(loans=borrowers.loans, tape=borrowers)
        scenario = shipped_scenario("severely-adverse", model).replace(parameters="calibrated")
        return model_named(model).project(start, 0, scenario, LONGEST_DELAY).collections.defaults.loss.sum()

    # The household model misses this on the loans of 2006 and 2007; docs/reference/deal-files.md has its figures.
    for model in ("transition", "logit"):
        assert loss(derived, model) == pytest.approx(loss(real, model), rel=0.10), model
