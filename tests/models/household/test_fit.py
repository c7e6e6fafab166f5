"""Fitting the S-curves, on loans simulated from known ones."""

import numpy as np
import pandas as pd
import pytest

from surveil import api
from surveil.core.errors import InputError
from surveil.economy.history import history_of
from surveil.models.household.fit import fit_groups
from surveil.models.household.model import parameters_of
from surveil.readers.documents.read import read_document
from tests.models.household.pools import PUBLISHED
from tests.readers.loans.rows import closing, origination, performance, write

MARKET = history_of({}).mortgage_rate
FEBRUARY_2010 = 481


def hazard(terms, rate, made, age, prepaid):
    slope = max(terms[1] + terms[2] * age + terms[3] * prepaid, 0)
    return terms[0] / (1 + np.exp(-slope * (rate - MARKET.at(made + age - 1) / 100 - 0.005)))


def cells(terms, loans, rates=(0.04, 0.045, 0.04875), made=range(470, 590, 20), months=70):
    draws, rows = np.random.default_rng(3), []
    for rate, start in ((rate, start) for rate in rates for start in made):
        left = loans
        for age in range(1, months + 1):
            gone = draws.binomial(left, hazard(terms, rate, start, age, 1 - left / loans))
            rows += [(round(800 * rate), start, age, left, gone, rate * left, 2e5 * left, 2e5 * gone)] * bool(
                left
            )
            left -= gone
    return pd.DataFrame(
        rows, columns=["eighths", "made", "age", "loans", "payoffs", "rates", "owed", "prepaid"]
    )


def files(folder, loans, terms=(0.06, 200, 0, 0), months=44):
    """Interest-only loans at 5.25% and 5.75%, made in February 2010, and three at 7%."""
    draws, made, rows = np.random.default_rng(4), [], []
    rates = [7] * 3 + [5.25, 5.75] * (loans // 2)
    chances = {
        x: [hazard(terms, x / 100, FEBRUARY_2010, age, 0) for age in range(months)] for x in set(rates)
    }
    for number, rate in enumerate(rates):
        made.append(origination(number, {11: 100_100, 13: rate}))
        for age in range(months):
            period = int(str(np.datetime64(FEBRUARY_2010 + age, "M")).replace("-", ""))
            if age and draws.random() < chances[rate][age]:
                rows.append(closing(number, period, "01", 100_100, {11: rate}))
                break
            rows.append(performance(number, period, 100_100, {11: rate}))
    return write(folder, "origination.txt", *made), write(folder, "performance.txt", *rows)


def test_known_terms_are_recovered():
    truth = np.array([0.045, 300, -1.5, -120])
    (fit,) = fit_groups(cells(truth, 100_000), MARKET)
    assert (fit.coupon, fit.fault) == (4, "")
    assert np.all(np.abs(fit.terms - truth) < 3 * fit.errors)
    assert np.all(fit.errors < 0.06 * np.abs(truth))
    assert fit.rmse < fit.published_rmse / 3


def test_terms_that_the_data_do_not_support_stay_zero():
    (fit,) = fit_groups(cells([0.045, 200, 0, 0], 2000), MARKET)
    assert fit.terms == pytest.approx([0.045, 200, 0, 0], rel=0.08)
    assert np.isnan(fit.errors[2:]).all()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ({"loans": 2}, "a fit needs 50 payoffs"),
        ({"loans": 9000, "rates": [0.045], "made": [530], "months": 4}, "incentive varies by only"),
        ({"loans": 1500, "rates": [0.03], "made": [440], "months": 40}, "never had enough incentive"),
    ],
)
def test_thin_data_are_named_and_keep_the_published_curve(data, cause):
    (fit,) = fit_groups(cells([0.045, 120, 0, 0], **data), MARKET)
    assert cause in fit.fault
    assert fit.terms[0] == PUBLISHED.s_curves.ceiling[fit.coupon - 2]


def test_files_become_a_scenario_that_replaces_the_table(tmp_path):
    given, db = files(tmp_path, 2000), tmp_path / "surveil.db"
    frame = api.fit_prepayment(given, db=db)
    assert frame[["coupon", "fitted"]].to_numpy().tolist() == [[5, True], [7, False]]
    fitted = frame.iloc[0]
    assert abs(fitted["ceiling_pct"] - 6) < 3 * fitted["ceiling_se_pct"] < 1
    assert abs(fitted["slope"] - 200) < 3 * fitted["slope_se"] < 80
    assert any("Coupon 7 cannot be fitted" in note for note in frame.attrs["notes"])

    scenario = read_document(write(tmp_path, "fitted.yaml", api.prepayment_file(given, db=db)))
    expected = PUBLISHED.s_curves.ceiling.copy()
    expected[3] = fitted["ceiling_pct"] / 100
    assert parameters_of(scenario, "calibrated").s_curves.ceiling == pytest.approx(expected, rel=1e-5)
    assert PUBLISHED.s_curves.ceiling[3] == 0.038475


def test_files_that_fit_nothing_are_refused(tmp_path):
    given, db = files(tmp_path, 10), tmp_path / "surveil.db"
    with pytest.raises(InputError, match=r"coupon 5 cannot be fitted: a fit needs 50 payoffs, and it has \d"):
        api.fit_prepayment(given, db=db)
    with pytest.raises(InputError, match="add monthly performance files"):
        api.fit_prepayment(given[0], db=db)
