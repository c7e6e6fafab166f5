"""Made-up pools and economies for the household model's tests."""

import numpy as np

from surveil.collateral.borrowers import Borrowers
from surveil.collateral.pool import Loans, amortised_share
from surveil.economy.path import EconomyPath
from surveil.economy.simulated import MacroPaths
from surveil.models.along_economy import months_back
from surveil.models.household.parameters import PARAMETERS
from surveil.models.household.sampling import draw_households

PUBLISHED, CALIBRATED = PARAMETERS["published"], PARAMETERS["calibrated"]


def borrowers(balance=1e8, rate=0.06, term=360, age=0, fico=700, ltv=0.8, dti=0.4, cover=np.nan, loans=500):
    """Each argument is one value, or one for each entry."""
    balance, rate, term, age, fico, ltv, dti, cover, loans = np.array(
        np.broadcast_arrays([0.0], balance, rate, term, age, fico, ltv, dti, cover, loans)[1:]
    )
    left, age = (term - age).astype(np.int64), age.astype(np.int64)
    original, unknown = balance / amortised_share(rate, left + age, age), np.full((5, len(age)), np.nan)
    return Borrowers(Loans(balance, rate, left, age), loans, original, fico, ltv, dti, cover, *unknown)


def mixed():
    """New and seasoned loans of every coupon group, some insured and one that soon matures."""
    return borrowers(
        balance=[2e7, 1e7, 3e7 + 0.37, 1e7, 2e7, 1e7],
        rate=[0.0275, 0.035, 0.04625, 0.055, 0.065, 0.0825],
        term=[360, 180, 360, 360, 360, 360],
        age=[0, 130, 7, 40, 3, 20],
        fico=[760, 700, 680, 620, 720, 640],
        ltv=[0.75, 0.8, 0.95, 0.9, 0.83, 0.7],
        dti=[0.3, 0.35, 0.45, 0.5, 0.4, 0.55],
    )


def past(back, house_growth=0.002, unemployment=0.05, mortgage_rate=0.05):
    flat = np.ones(back + 1)
    prices = np.exp(house_growth * np.arange(-back, 1))
    return EconomyPath(400, back, prices, unemployment * flat, 0.03 * flat, mortgage_rate * flat)


def households(pool, count, parameters=PUBLISHED, seed=1, **economy):
    return draw_households(pool, count, past(months_back(pool), **economy), parameters, seed)


def economy(paths, months, houses=0.003, income=0.003, layoffs=0.012, one_year=0.02, mortgage=0.05):
    """Each rate is a number, or an array that broadcasts to (paths, months)."""
    series = (houses, income, layoffs, one_year, mortgage, one_year, one_year)
    return MacroPaths._make(np.broadcast_to(values, (paths, months)) + 0.0 for values in series)


def crisis(paths, months):
    month = np.arange(months)
    return economy(
        paths,
        months,
        houses=np.where(month < 40, -0.008, 0.004),
        income=np.where(month < 24, -0.002, 0.003),
        layoffs=np.where(month < 36, 0.025, 0.012),
        mortgage=np.interp(month, [0, 30, 90], [0.065, 0.035, 0.06]),
    )
