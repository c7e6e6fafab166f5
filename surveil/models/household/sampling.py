"""Draws the households that stand for a pool."""

import numpy as np

from surveil.collateral.borrowers import Borrowers, insurance_cover, unknown_notes
from surveil.collateral.pool import Loans, amortising_share
from surveil.core.errors import InputError
from surveil.core.limits import HOUSEHOLDS
from surveil.core.notes import Note
from surveil.core.units import Floats, Ints, cents
from surveil.economy.path import EconomyPath
from surveil.models.along_economy import months_back
from surveil.models.household.macro import macro_of
from surveil.models.household.parameters import DISCOUNT_WINDOW, HouseholdParameters, coupon_group
from surveil.models.household.prepayment import past_rates
from surveil.models.household.records import Cohorts, Households
from surveil.models.household.seasoning import Originations, draw_histories

_HISTORIES = 32_768
"""Households times histories. Fewer households get more each, so that their pasts add little noise."""
_TYPICAL = {"fico": 745, "ltv": 0.75, "dti": 0.355}
"""The means in Table 3 of CBO (2022), for a pool in which no loan gives the attribute."""


def draw_households(
    borrowers: Borrowers, count: int, past: EconomyPath, parameters: HouseholdParameters, seed: int
) -> Households:
    """Return `count` households whose balances add up to the pool's, in cents.

    They have equal balances, and are taken at even steps through the pool's balance, sorted by rate and risk.
    A tape of exactly `count` loans is taken loan for loan. `past` must reach `months_back` before its `now`.
    """
    if not 1 <= count <= HOUSEHOLDS:
        raise InputError(f"the number of households is {count:,}; give 1 to {HOUSEHOLDS:,}")
    if past.now < months_back(borrowers):
        raise ValueError(f"the past covers {past.now} months, and these loans need {months_back(borrowers)}")
    borrowers = _filled(borrowers)
    entry, share = _sample(borrowers, count, seed)
    # Rounding the running total, and not each share, makes the balances add up exactly.
    running = np.round(np.cumsum(share) / share.sum() * cents(borrowers.loans.balance.sum()))
    balance = np.diff(running.astype(np.int64), prepend=0)

    known = past._replace(
        house_prices=past.house_prices[: past.now + 1],
        unemployment=past.unemployment[: past.now + 1],
        ten_year=past.ten_year[: past.now + 1],
        mortgage_rate=past.mortgage_rate[: past.now + 1],
    )
    economy = macro_of(known, parameters, 0)
    prices = np.log(known.house_prices)
    loans = Loans._make(column[entry] for column in borrowers.loans)
    cohort, cohorts = _cohorts(loans, balance, economy.mortgage_rate[0], parameters)

    rows = int(np.clip(_HISTORIES // count, 1, 64))
    histories = draw_histories(_originations(borrowers, entry, parameters), economy, parameters, seed, rows)
    ltv = np.maximum(borrowers.ltv[entry] * loans.balance / borrowers.original_balance[entry], 1e-6)
    return Households(
        balance=balance,
        cohort=cohort.astype(np.uint32),
        log_value=prices[-1] - prices[past.now - loans.age] - np.log(ltv),
        ltv=ltv,
        mi_cover=borrowers.mi_cover[entry],
        cohorts=cohorts,
        histories=histories,
        past_prices=prices[-DISCOUNT_WINDOW - 1 :] - prices[-1],
    )


def filled_notes(borrowers: Borrowers) -> list[Note]:
    """Say which attributes `draw_households` fills with means, and those means. A zero counts as unknown."""
    filled, unknown, taken = _filled(borrowers), {}, {}
    for name, word, form in (("fico", "credit score", ".0f"), ("ltv", "LTV", ".1%"), ("dti", "DTI", ".1%")):
        unknown[word] = ~(getattr(borrowers, name) > 0)
        taken[word] = format(getattr(filled, name)[unknown[word].argmax()], form)
    return unknown_notes(borrowers, unknown, "means", taken)


def _filled(borrowers: Borrowers) -> Borrowers:
    """Give an unknown score, LTV or DTI the pool's mean, and unknown insurance the usual cover."""

    def filled(name: str) -> Floats:
        values, weights = getattr(borrowers, name), borrowers.loans.balance
        known = values > 0
        mean = np.average(values[known], weights=weights[known]) if weights @ known else _TYPICAL[name]
        return np.where(known, values, mean)

    ltv = filled("ltv")
    cover = insurance_cover(borrowers.mi_cover, (100 * ltv).round(7))
    return borrowers._replace(fico=filled("fico"), ltv=ltv, dti=filled("dti"), mi_cover=cover)


def _sample(borrowers: Borrowers, count: int, seed: int) -> tuple[Ints, Floats]:
    """Return each household's entry in `borrowers`, and its weight."""
    balance = borrowers.loans.balance
    if count == len(balance) and borrowers.loan_count.max() < 1.5:
        return np.arange(count), balance
    # Even steps through sorted loans give every kind its due share, with far less noise than a random sample.
    bands = np.round(borrowers.dti / 0.08), np.round(borrowers.ltv / 0.05), coupon_group(borrowers.loans.rate)
    order = np.lexsort((borrowers.loans.rate, borrowers.fico, *bands))
    steps = (np.arange(count) + np.random.default_rng(seed).random()) / count
    running = np.cumsum(balance[order])
    return order[np.searchsorted(running, steps * running[-1])], np.ones(count)


def _cohorts(loans: Loans, balance: Ints, market: Floats, model: HouseholdParameters) -> tuple[Ints, Cohorts]:
    """Return each household's cohort, and the cohorts. `market` is the mortgage rate of each month before the start."""
    eighths = np.floor(loans.rate * 800 + 1e-6).astype(np.int64)
    # Three numbers in one key: no age or term reaches 4096 months.
    key = (eighths * 4096 + loans.age) * 4096 + loans.remaining_term
    _, first, cohort = np.unique(key, return_index=True, return_inverse=True)
    weight = np.maximum(balance, 1)
    rate = np.asarray(np.bincount(cohort, weight * loans.rate) / np.bincount(cohort, weight))
    term, age = loans.remaining_term[first], loans.age[first]
    made = len(market) - age
    rates = past_rates(model.s_curves.at(rate), rate - model.midpoint_incentive, made, market, age.max())
    prepaid = 1 - np.prod(1 - rates, axis=0, where=np.arange(age.max())[:, None] < age)
    total = np.bincount(cohort, balance).astype(np.int64)
    return cohort, Cohorts(total, rate, term, age, rate / 12 + amortising_share(rate, term), prepaid)


def _originations(borrowers: Borrowers, entry: Ints, model: HouseholdParameters) -> Originations:
    """Return the households as their loans were made.

    Income after tax is the payment over (1 + tax rate) DTI (section 3.6). Savings are a least number of months of that
    income, and more for each point of credit score above 500 (equation 40).
    """
    _, rate, left, age = Loans._make(column[entry] for column in borrowers.loans)
    income = 1 / ((1 + model.income_tax) * borrowers.dti[entry])
    months = model.least_savings + model.savings_per_fico_point * np.maximum(borrowers.fico[entry] - 500, 0)
    payment = rate / 12 + amortising_share(rate, age + left)
    return Originations(income, income * months, -np.log(borrowers.ltv[entry]), rate, payment, age)
