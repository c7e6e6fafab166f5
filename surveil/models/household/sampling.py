"""Draws the households that stand for a pool."""

import numpy as np

from surveil.collateral.borrowers import Borrowers
from surveil.collateral.pool import Loans, amortising_share
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.units import Floats, Ints, cents
from surveil.economy.path import EconomyPath
from surveil.models.along_economy import months_back
from surveil.models.household.macro import macro_of
from surveil.models.household.parameters import LOOK_BACK, HouseholdParameters, coupon_group
from surveil.models.household.prepayment import past_rates
from surveil.models.household.records import Cohorts, Households
from surveil.models.household.seasoning import Originations, draw_histories

MOST_HOUSEHOLDS = 2_000_000
_HISTORIES = 32_768
"""Households times histories. Fewer households get more each, so that their pasts add little noise."""
_TYPICAL = {"fico": 745, "ltv": 0.75, "dti": 0.355}
"""The means in Table 3 of CBO (2022), for a pool in which no loan gives the attribute."""
_COVER_ABOVE_LTV, _COVER = (0.80, 0.85, 0.90, 0.95), np.array([0, 0.12, 0.25, 0.30, 0.35])
"""Appendix A.2's mortgage insurance, for loans that do not state theirs."""


def draw_households(
    borrowers: Borrowers, count: int, past: EconomyPath, parameters: HouseholdParameters, seed: int
) -> Households:
    """Return `count` households whose balances add up to the pool's, in cents.

    They have equal balances, and are taken at even steps through the pool's balance, sorted by rate and risk.
    A tape of exactly `count` loans is taken loan for loan. `past` must reach `months_back` before its `now`.
    """
    if not 1 <= count <= MOST_HOUSEHOLDS:
        raise InputError(f"the number of households is {count:,}; give 1 to {MOST_HOUSEHOLDS:,}")
    if past.now < months_back(borrowers):
        raise ValueError(f"the past covers {past.now} months, and these loans need {months_back(borrowers)}")
    borrowers = _filled(borrowers)
    entry, share = _sample(borrowers, count, seed)
    running = np.round(np.cumsum(share) / share.sum() * cents(borrowers.loans.balance.sum()))
    balance = np.diff(running.astype(np.int64), prepend=0)

    known = past._replace(**{name: getattr(past, name)[: past.now + 1] for name in past._fields[2:]})
    economy, prices = macro_of(known, parameters, 0), np.log(known.house_prices)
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
        past_prices=prices[-LOOK_BACK - 1 :] - prices[-1],
    )


def filled_notes(borrowers: Borrowers) -> list[Note]:
    """Name the attributes that are unknown for more than 1% of the balance."""
    balance, words = borrowers.loans.balance, {"fico": "credit score", "ltv": "LTV", "dti": "DTI"}
    unknown = {
        word: balance @ ~(getattr(borrowers, name) > 0) / balance.sum() for name, word in words.items()
    }
    parts = [f"{word} ({share:.0%} of the pool)" for word, share in unknown.items() if share > 0.01]
    return [Note("filled", f"Unknown, and filled with means: {', '.join(parts)}.")] if parts else []


def _filled(borrowers: Borrowers) -> Borrowers:
    """Give an unknown score, LTV or DTI the pool's mean, and unknown insurance the usual cover."""

    def filled(name: str) -> Floats:
        values, weights = getattr(borrowers, name), borrowers.loans.balance
        known = values > 0
        mean = np.average(values[known], weights=weights[known]) if weights @ known else _TYPICAL[name]
        return np.where(known, values, mean)

    ltv = filled("ltv")
    usual = _COVER[np.searchsorted(_COVER_ABOVE_LTV, ltv.round(9))]
    cover = np.where(np.isnan(borrowers.mi_cover), usual, borrowers.mi_cover)
    return borrowers._replace(fico=filled("fico"), ltv=ltv, dti=filled("dti"), mi_cover=cover)


def _sample(borrowers: Borrowers, count: int, seed: int) -> tuple[Ints, Floats]:
    """Return each household's entry in `borrowers`, and its weight."""
    balance = borrowers.loans.balance
    if count == len(balance) and borrowers.loan_count.max() < 1.5:
        return np.arange(count), balance
    bands = np.round(borrowers.dti / 0.08), np.round(borrowers.ltv / 0.05), coupon_group(borrowers.loans.rate)
    order = np.lexsort((borrowers.loans.rate, borrowers.fico, *bands))
    steps = (np.arange(count) + np.random.default_rng(seed).random()) / count
    running = np.cumsum(balance[order])
    return order[np.searchsorted(running, steps * running[-1])], np.ones(count)


def _cohorts(loans: Loans, balance: Ints, market: Floats, model: HouseholdParameters) -> tuple[Ints, Cohorts]:
    eighths = np.floor(loans.rate * 800 + 1e-6).astype(np.int64)
    key = (eighths * 4096 + loans.age) * 4096 + loans.remaining_term
    _, first, cohort = np.unique(key, return_index=True, return_inverse=True)
    weight = np.maximum(balance, 1)
    rate = np.asarray(np.bincount(cohort, weight * loans.rate) / np.bincount(cohort, weight))
    term, age = loans.remaining_term[first], loans.age[first]
    rates = past_rates(
        model.s_curves.at(rate), rate - model.midpoint_incentive, len(market) - age, market, age.max()
    )
    prepaid = 1 - np.prod(1 - rates, axis=0, where=np.arange(age.max())[:, None] < age)
    total = np.bincount(cohort, balance).astype(np.int64)
    return cohort, Cohorts(total, rate, term, age, rate / 12 + amortising_share(rate, term), prepaid)


def _originations(borrowers: Borrowers, entry: Ints, model: HouseholdParameters) -> Originations:
    """Income follows from DTI (section 3.6), and savings from the credit score (equation 40)."""
    _, rate, left, age = Loans._make(column[entry] for column in borrowers.loans)
    income = 1 / ((1 + model.income_tax) * borrowers.dti[entry])
    months = model.least_savings + model.savings_per_fico_point * np.maximum(borrowers.fico[entry] - 500, 0)
    payment = rate / 12 + amortising_share(rate, age + left)
    return Originations(income, income * months, -np.log(borrowers.ltv[entry]), rate, payment, age)
