"""Works out loans' terms, ages and remaining terms from whichever of them, and of their dates, a tape gives.

Months are numbered, with NaN for one that is not given. A loan's age counts its payments due so far, so

    age = as_of - first_payment + 1,    term = maturity - first_payment + 1,    remaining = maturity - as_of.
"""

from collections.abc import Mapping
from datetime import date
from typing import NamedTuple

import numpy as np

from surveil.collateral.tape import BOUNDS
from surveil.collateral.vintages import MONTHS_TO_FIRST_PAYMENT
from surveil.core.dates import month_number
from surveil.core.units import Bools, Floats, or_else
from surveil.readers.loans.own_rows import TapeRows
from surveil.readers.raw.faults import quoted

DATES = ("first_payment", "origination_date", "maturity_date")
_LENGTHS = ("original_term", "age", "remaining_term")
_TERMS_IN_YEARS = (10, 15, 20, 25, 30, 40)
_MISREAD_YEARS = (1930, 1979)
"""A spreadsheet takes the year 30 for 1930, and no tape's loans matured so long ago."""


class Terms(NamedTuple):
    """What is given is kept, and what does not follow from it is NaN."""

    first_payment: Floats
    original_term: Floats
    age: Floats
    remaining_term: Floats
    from_origination: Bools
    """Loans whose first payment could only be put at the usual time after their origination."""
    undated: Bools
    """Loans with a date that gives their age or remaining term only against a month which the tape does not give."""


def read_terms(rows: TapeRows, is_current: bool, cutoff: date | None) -> dict[str, Floats]:
    """Return the loans' first payments and terms and, beside current balances, their ages and remaining terms."""
    given = {name: rows.month(name) for name in ("as_of", *DATES)} | {
        name: rows.number(name) for name in _LENGTHS
    }
    stated = given["original_term"][~np.isnan(given["original_term"])]
    if len(stated) and np.isin(stated, _TERMS_IN_YEARS).all():
        header, remaining = rows.headers["original_term"], given["remaining_term"]
        if (remaining > max(_TERMS_IN_YEARS)).any() and not (remaining > 12 * given["original_term"]).any():
            rows.say("years", f"'{header}' is read as years, since more months than that remain.")
            given["original_term"] *= 12
        else:
            rows.faults.add(f"{header}: looks like years; give months, or head it term_years")
    given["original_term"] = or_else(given["original_term"], 12 * rows.number("term_years"))
    # A live loan has a payment to come, so none at all is a way of writing that the number is not known.
    given["remaining_term"][given["remaining_term"] == 0] = np.nan
    if is_current and np.fmax.reduce(given["remaining_term"]) <= max(_TERMS_IN_YEARS):
        what = f"is {max(_TERMS_IN_YEARS)} or less for every loan, and is read as months, not years."
        rows.say("short terms", f"{quoted(rows.headers['remaining_term'])} {what}")
    if not is_current:
        given |= {name: rows.blanks() for name in ("as_of", "age", "remaining_term")}
    terms = _worked_out(given, month_number(cutoff) if cutoff else np.nan)
    shortest, longest = BOUNDS["original_term"]
    if "maturity_date" in rows:
        is_wrong = (terms.original_term < shortest) | (terms.original_term > longest)
        fault = f"gives a term that is not from {shortest} to {longest} months; correct the loan's dates"
        is_misread = rows.frame["maturity_date"].dt.year.between(*_MISREAD_YEARS).to_numpy()
        rows.refuse(is_wrong & ~is_misread, f"{rows.headers['maturity_date']}: {fault}")
        fault = "is in the 1900s, as a two-digit year may be read; write the year in full"
        rows.refuse(is_misread, f"{rows.headers['maturity_date']}: {fault}")
    what = "loans whose first payment is taken to be two months after their origination"
    rows.tell("first payment", what, terms.from_origination)
    values = {"first_payment": terms.first_payment, "original_term": terms.original_term}
    if not is_current:
        return values
    if cutoff:
        what = (
            f"has no as-of date; loans whose age or remaining term is counted at the cut-off, {cutoff:%Y-%m}"
        )
    else:
        what = "has no as-of date; loans whose dates therefore give no age or remaining term"
    rows.tell("undated", what, terms.undated)
    what = "loans whose first payment is over a year after the tape's month, and which are counted as live"
    rows.tell("not begun", what, terms.age < -12)
    return values | {"month": given["as_of"], "age": terms.age, "remaining_term": terms.remaining_term}


def _worked_out(given: Mapping[str, Floats], default_month: float) -> Terms:
    """Complete the terms. `default_month` is the one that the balances describe, if nothing in the tape says."""
    first, maturity, made = given["first_payment"], given["maturity_date"], given["origination_date"]
    term, age, left = given["original_term"], given["age"], given["remaining_term"]
    # A modification restarts the age and moves the maturity, so each figure is taken from the nearest evidence.
    implied = or_else(maturity - left, first + age - 1)
    own_month = or_else(given["as_of"], implied)
    month = or_else(own_month, np.full_like(first, _tape_month(given["as_of"], implied)))

    term = or_else(or_else(term, maturity - first + 1), age + left)
    first = or_else(or_else(first, maturity - term + 1), month - or_else(age, term - left) + 1)
    from_origination = np.isnan(first) & ~np.isnan(made)
    first = or_else(first, made + MONTHS_TO_FIRST_PAYMENT)
    term = or_else(term, maturity - first + 1)

    lacks_age = np.isnan(or_else(age, term - left)) & ~np.isnan(first)
    lacks_left = np.isnan(or_else(left, term - age)) & ~np.isnan(maturity)
    undated = np.isnan(month) & (lacks_age | lacks_left)
    # A loan cannot have been in the pool at a month long before it was made.
    month = np.where(undated, np.maximum(default_month, np.nan_to_num(first - 1, nan=-np.inf)), month)
    age = or_else(or_else(age, month - first + 1), term - left)
    left = or_else(or_else(left, maturity - month), term - age)
    return Terms(first, or_else(term, age + left), age, left, from_origination, undated)


def _tape_month(stated: Floats, implied: Floats) -> float:
    """Return the month for rows that give none: the latest of the others, or else the usual one that they imply."""
    if not np.isnan(stated).all():
        return float(np.nanmax(stated))
    return np.nan if np.isnan(implied).all() else float(np.floor(np.nanmedian(implied)))
