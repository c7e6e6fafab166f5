"""The credit mixes of 2020 against the real loans that they describe."""

import numpy as np
import pytest

from surveil.collateral.borrowers import described_borrowers, rep_lines, tape_borrowers
from surveil.models.registry import model_named
from surveil.readers.loans.files import read_loan_files
from surveil.start import at_closing
from surveil.terms.scenario.scenario import LONGEST_DELAY
from tests.shipped import shipped_scenario

# Enough for a sampling error of about 2% of the smallest loss.
HOUSEHOLDS = 1_000_000


@pytest.fixture(params=[("STACR-2020-DNA3", 61, 80), ("STACR-2020-HQA3", 81, 97)], ids=["DNA", "HQA"])
def pools(request, library, data):
    """A deal, the real loans of its LTVs, and their rates and terms with the deal's mix."""
    name, low, high = request.param
    loans = read_loan_files([data / "loans/freddie/historical_data_2020Q1.first9572.txt"]).origination
    loans = loans[loans["ltv_pct"].between(low, high) & (loans["original_term"] > 240)]
    real = tape_borrowers(loans.dropna(subset=["fico", "dti_pct"]))
    pool = library[name].pool.replace(loan_count=len(real.fico))
    return library[name], real, described_borrowers(pool, rep_lines(real.loans), real.loans.balance.sum())


def loss_pct(deal, borrowers, model, parameters):
    scenario = shipped_scenario("severely-adverse", model).replace(parameters=parameters)
    many = borrowers.scaled(HOUSEHOLDS / borrowers.loan_count.sum())
    start = at_closing(deal)._replace(loans=many.loans, tape=many)
    defaults = model_named(model).project(start, 0, scenario, LONGEST_DELAY).collections.defaults
    return defaults.loss.sum() / many.loans.balance.sum()


def test_a_mix_has_the_means_of_the_real_loans(pools):
    for name, allowed in {"fico": 0.5, "ltv": 0.001, "dti": 0.001}.items():
        real, described = (np.average(getattr(x, name), weights=x.loans.balance) for x in pools[1:])
        assert described == pytest.approx(real, abs=allowed), name


@pytest.mark.parametrize("model", ["household", "logit"])
def test_a_mix_loses_what_the_real_loans_do_once_they_forget_what_no_mix_states(pools, model):
    deal, real, described = pools
    unstated = ("mi_cover", "refinance", "cash_out", "investor", "second_home", "first_time")
    real = real._replace(**dict.fromkeys(unstated, np.full(len(real.fico), np.nan)))
    assert loss_pct(deal, described, model, "published") == pytest.approx(
        loss_pct(deal, real, model, "published"), rel=0.08
    )
