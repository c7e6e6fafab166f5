"""The logit model against sums worked from the paper's tables, and the accounting of what it returns."""

import math
import re

import numpy as np
import pytest

from surveil.collateral.borrowers import Borrowers
from surveil.collateral.pool import Loans
from surveil.economy.path import EconomyPath
from surveil.models.logit.bins import merged, scored
from surveil.models.logit.coefficients import COHORTS, PARAMETERS, Downturn
from surveil.models.logit.hazards import run_off
from surveil.models.logit.project import project
from surveil.terms.scenario.scenario import Scenario

PUBLISHED, CALIBRATED = PARAMETERS["published"], PARAMETERS["calibrated"]
LOAN = {
    "balance": 2e5,
    "rate": 0.06,
    "term": 360,
    "age": 0,
    "original": 2e5,
    "fico": 720,
    "ltv": 0.8,
    "dti": 0.35,
}
LOAN |= {"mi_cover": 0, "refinance": 0, "cash_out": 0, "investor": 0, "second_home": 0, "first_time": 0}


def borrowers(**changes):
    columns = np.broadcast_arrays(
        *(np.atleast_1d(value).astype(float) for value in (LOAN | changes).values())
    )
    balance, rate, term, age, *rest = (column.copy() for column in columns)
    return Borrowers(Loans(balance, rate, term.astype(int), age.astype(int)), np.ones(len(rate)), *rest)


def economy(months=360, back=0, prices=1.0, jobless=0.05, mortgage=0.055, past_mortgage=0.055):
    """A path whose first projected month is a January."""

    def series(past, future):
        return np.append(np.full(back + 1, past), np.zeros(months) + future)

    rates = series(0.05, jobless), series(0.04, 0.04), series(past_mortgage, mortgage)
    return EconomyPath(599 - back, back, series(1.0, prices), *rates)


def first_quarter(pool, path, parameters=PUBLISHED):
    """Recover the first quarter's two log odds and its severity from the first month's flows."""
    flows = run_off(scored(pool, path, parameters), path, parameters)
    default, prepay = (flow[0] / pool.loans.balance.sum() for flow in (flows.defaulted, flows.prepaid))
    staying = (1 - default - prepay) ** 3
    odds = (1 - staying) / staying / (default + prepay)
    return math.log(default * odds), math.log(prepay * odds), flows.loss[0] / flows.defaulted[0]


def test_a_new_purchase_loan():
    above_60 = 80 * (1.005 - 0.005 / (1 - 1.005**-360)) - 60  # LTV after one payment
    default = [
        *(-11.71, 11.8955 / 16, 1.082, -0.225, 0.0352 * 60 + 0.0514 * above_60),
        *(-0.00545 * 650 - 0.00706 * 50 - 0.00558 * 20, 0.00102 * 80 + 0.00192 * 20),
        *(-0.0156 * 15 + 0.00831 * 15 + 0.0145 * 5, 0.653 * 0.5, 0.104 * 5, 0.0507),
    ]
    prepay = [
        *(-11.47, 8.099 / 16, 0.796, 0.524 + 1.41 * 0.5, -0.239, 0.00617 * 60 - 0.00183 * above_60),
        *(0.00352 * 650 + 0.00236 * 50 + 0.00257 * 20, 0.00992 * 80 + 0.00637 * 20),
        *(0.00415 * 15 + 0.000901 * 15 - 0.00209 * 5, -0.152 * 0.5, -0.103 * 5, 0.15),
    ]
    severity = [
        *(
            0.418,
            -0.00694,
            -0.000108 * 650 - 0.000531 * 50 - 0.000166 * 20,
            0.00122 * 60 - 0.00162 * above_60,
        ),
        *(-0.00964 * 15 - 0.00146 * 15 - 0.000915 * 5, 0.00128 * 5, -0.0484),
    ]
    assert first_quarter(borrowers(), economy()) == pytest.approx([sum(default), sum(prepay), sum(severity)])


def test_a_seasoned_insured_cash_out_loan_under_water():
    pool = borrowers(
        balance=1.9e5,
        term=315,
        age=45,
        fico=640,
        ltv=0.9,
        dti=0.5,
        mi_cover=0.25,
        refinance=1,
        cash_out=1,
        investor=1,
    )
    path = economy(back=45, prices=0.75, jobless=0.09, mortgage=0.035, past_mortgage=0.05)
    above_110 = 90 * 0.95 * (1.005 - 0.005 / (1 - 1.005**-315)) / 0.75 - 110
    default = [
        *(
            -13.17,
            20.762 / 16,
            4 * (1 + 0.21 + 0.0204),
            -0.0962,
            -0.0038 * 640,
            -0.00754 * 80 + 0.000321 * 20,
        ),
        0.05 * 60 + 0.0476 * 20 + 10 * (0.0336 + 0.031 + 0.000223) + 0.0265 * above_110,
        *(15 * (-0.0431 + 0.0221 + 0.0187) + 0.00642 * 5, 0.51, 0.151 * 9, -0.0329),
    ]
    prepay = [
        *(-10.27, 4.69984 / 16, 4 * (0.793 + 0.0691 - 0.0841), 0.478 + 1.442 + 0.487 + 0.148 * 0.5, -0.0996),
        0.00323 * 60 - 0.0112 * 20 + 10 * (-0.032 - 0.0242 - 0.0245) + 0.000547 * above_110,
        *(0.00208 * 640, 0.0116 * 80 + 0.00737 * 20, 15 * (0.0104 + 0.000819 - 0.00503) - 0.00394 * 5),
        *(-0.0667, -0.107 * 9, -0.26, 0.125),
    ]
    severity = [
        *(0.418, 4 * (-0.00694 + 0.00898 + 0.0259 + 0.00321), -0.000108 * 640, 0.0513, 0.00128 * 9),
        0.00122 * 60 - 0.00162 * 20 + 10 * (-0.00517 - 0.00281 - 0.00122) - 0.00141 * above_110,
        *(15 * (-0.00964 - 0.00146 - 0.000915) - 0.000215 * 5, 0.578 * 0.25, -0.538 * 0.25, -0.00969),
    ]
    assert first_quarter(pool, path) == pytest.approx([sum(default), sum(prepay), sum(severity)])


def test_every_coefficient_is_the_papers(data):
    text = (data.parent / "papers" / "cbo-2022.txt").read_text(encoding="utf-8")
    table_4, table_5 = re.split(r"\nTable [456]\. \[", text)[1:3]

    def numbers(cells):
        """Keep the coefficients: t statistics are in brackets."""
        bare = [re.sub(r"\(.*\)|[* ]", "", cell) for cell in cells]
        return [float(cell) for cell in bare if re.fullmatch(r"-?[\d.]+", cell)]

    terms = PUBLISHED.coefficients
    ours = np.vstack(
        [
            *(terms.age.slopes[:3], terms.premium.slopes, terms.original_ltv[1:], terms.ltv.slopes),
            *(terms.fico.slopes, terms.size.slopes, terms.dti.slopes, terms.origination_spread),
            *(terms.unemployment, terms.burnout, terms.first_time, terms.owner),
            *([0.0572, -0.358, -0.116, -0.314, 0], terms.cash_out, terms.quarter[1:]),  # Manufactured homes
            *(list(COHORTS.values())[:-1], terms.constant),
        ]
    )
    # The last rows of the text are interleaved, but each column's unbracketed numbers keep their order.
    lines = [line.split("\t")[1:5] for line in table_4.splitlines() if line.count("\t") >= 4]
    for column in range(4):
        assert numbers(line[column] for line in lines) == ours[:, column].tolist()
    rows = [numbers(line.split("\t")[1:]) for line in table_5.splitlines() if line[:1] != "\t"]
    left = [row[0] for row in rows if row]
    assert left[:17] == [*terms.age.slopes[:4, 4], *terms.fico.slopes[:, 4], -0.0883, *terms.ltv.slopes[:, 4]]
    right = {value for row in rows for value in row[1:]}
    assert {*terms.dti.slopes[:, 4], terms.unemployment[4], terms.constant[4], *PUBLISHED.severity} <= right


def test_the_second_quarter_of_the_year_has_its_own_effect():
    january, april = economy(), economy()._replace(first_month=602)
    shift = np.subtract(first_quarter(borrowers(), april), first_quarter(borrowers(), january))
    assert shift == pytest.approx([0.0222, 0.119, 0], abs=1e-9)


def test_calibration_changes_nothing_while_prices_rise():
    path = economy(prices=1.002 ** np.arange(360))
    published, calibrated = (run_off(scored(borrowers(), path, p), path, p) for p in (PUBLISHED, CALIBRATED))
    np.testing.assert_allclose(calibrated, published, rtol=1e-9)


@pytest.mark.parametrize(("prices", "fall"), [(0.9, -math.log(0.9)), (0.6, 0.24)])
def test_the_downturn_terms_grow_with_the_fall_up_to_that_of_2007(prices, fall):
    path, added = economy(prices=prices), PUBLISHED._replace(downturn=Downturn(default=2.0, severity=0.5))
    shift = np.subtract(first_quarter(borrowers(), path, added), first_quarter(borrowers(), path))
    assert shift == pytest.approx([2 * fall, 0, 0.5 * fall], abs=1e-9)


def test_five_regions_stand_for_a_lognormal_spread_of_prices():
    spread, dispersed = -math.log(0.8), PUBLISHED._replace(downturn=Downturn(dispersion=1.0))

    def defaulted(prices, parameters):
        path = economy(60, prices=prices)
        return run_off(scored(borrowers(), path, parameters), path, parameters).defaulted.sum()

    scores = np.linspace(-5, 5, 201)
    local = [defaulted(0.8 * math.exp(spread * score - spread**2 / 2), PUBLISHED) for score in scores]
    expected = np.average(local, weights=np.exp(-(scores**2) / 2))
    assert defaulted(0.8, dispersed) == pytest.approx(expected, rel=0.02)
    assert expected > 1.15 * defaulted(0.8, PUBLISHED)


def mixed_pool(count):
    random = np.random.default_rng(1)
    balance, age = random.uniform(5e4, 6e5, count), random.integers(0, 25, count)
    return borrowers(
        balance=balance,
        original=balance * 1.02,
        rate=random.normal(0.06, 0.005, count),
        age=age,
        term=random.choice([180, 360], count) - age,
        fico=random.normal(740, 45, count),
        ltv=random.uniform(0.5, 0.97, count),
        dti=random.uniform(0.15, 0.5, count),
        refinance=random.choice([0, 1, np.nan], count),
    )


def test_bins_give_what_the_loans_do():
    path = economy(120, 24, prices=np.interp(np.arange(120), [0, 24], [1, 0.7]), mortgage=0.045)
    loans = scored(mixed_pool(20_000), path, PUBLISHED)
    bins = merged(loans)
    assert len(bins.age) < 0.7 * len(loans.age)
    totals = [np.sum(run_off(pool, path, PUBLISHED), axis=1) for pool in (bins, loans)]
    np.testing.assert_allclose(*totals, rtol=0.01)


@pytest.mark.parametrize("prices", [0.05, 0.7, 11])
def test_the_cents_add_up_and_defaults_resolve_in_time(prices):
    pool = mixed_pool(200)
    pool.loans.rate[0], pool.loans.remaining_term[1] = 0, 1
    found = project(pool, economy(361, 24, prices, jobless=0.5), Scenario(name="x", model="logit"), 6)
    flows, defaults = found.collections, found.collections.defaults
    left = flows.scheduled_principal.sum() + flows.prepaid_principal.sum() + defaults.balance.sum()
    assert left == round(100 * pool.loans.balance.sum())
    assert min(flows.scheduled_principal.min(), flows.prepaid_principal.min(), defaults.loss.min()) >= 0
    assert (defaults.loss <= defaults.balance).all()
    assert (defaults.resolves - defaults.month).max() == 6
    assert "purpose" in found.notes[0].text
