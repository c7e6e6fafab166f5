"""Runs a model on real loans from their origination, along the economy that they met."""

from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from surveil.collateral.borrowers import tape_borrowers
from surveil.core.dates import month_number, month_numbers
from surveil.economy.history import EconomicHistory
from surveil.economy.path import realised_path
from surveil.economy.states import NO_GAPS, StateGaps
from surveil.models.along_economy import months_back
from surveil.models.registry import model_named
from surveil.terms.scenario.scenario import LONGEST_DELAY, Scenario


class Record(NamedTuple):
    """What became of some loans: their cumulative credit events and net loss, in percent of the original balance."""

    credit_events_pct: float
    loss_pct: float


VINTAGES = {
    2000: Record(0.87, 0.17),
    2001: Record(0.75, 0.20),
    2002: Record(0.78, 0.25),
    2003: Record(1.15, 0.38),
    2004: Record(2.49, 0.96),
    2005: Record(5.50, 2.39),
    2006: Record(7.87, 3.73),
    2007: Record(8.54, 3.66),
    2008: Record(4.13, 1.44),
    2009: Record(0.62, 0.18),
    2010: Record(0.23, 0.06),
    2011: Record(0.15, 0.04),
    2012: Record(0.09, 0.02),
    2013: Record(0.10, 0.02),
    2014: Record(0.14, 0.02),
    2015: Record(0.08, 0.01),
    2016: Record(0.05, 0.01),
    2017: Record(0.05, 0.01),
    2018: Record(0.04, 0.00),
    2019: Record(0.00, 0.00),
    2020: Record(0.00, 0.00),
}
"""By year of origination, from Fannie Mae's Single-Family Loan Performance statistical summary.

Credit events are third-party sales, short sales, REO and note sales.
"""
VINTAGES_THROUGH = month_number(date(2021, 6, 1))
"""The summary is undated. Its share of loans still active puts it at about June 2021."""
_LOANS_RUN = 500_000
"""A smaller tape is repeated, so that a model with random draws gives close to what it expects."""


def as_new(tape: pd.DataFrame) -> pd.DataFrame:
    """Wind a tape back to origination, without the loans that lack a first payment or original balance."""
    known = tape[tape["first_payment"].notna() & (tape["original_balance"] > 0)]
    return known.assign(balance=known["original_balance"], age=0.0, remaining_term=known["original_term"])


def modelled_record(
    tape: pd.DataFrame,
    history: EconomicHistory,
    scenario: Scenario,
    through: int,
    states: StateGaps = NO_GAPS,
) -> Record:
    """Return what the scenario's model expects to have resolved by the end of month `through`.

    `tape` is as `as_new` returns it. Each month's loans start with their own first payment. A model that can
    follows each home's own state's prices, if it is given the `states`.
    """
    model = model_named(scenario.pool_model).follow
    assert model is not None, "the caller checks that the model can be back-tested"
    starts = month_numbers(tape["first_payment"])
    totals = np.zeros(2)
    # Gaps are filled from all the loans, as `gap_notes` says, and not from those of one month.
    whole = tape_borrowers(tape).loans
    tape = tape.fillna({"rate_pct": pd.Series(100 * whole.rate, tape.index)})
    tape = tape.assign(remaining_term=whole.remaining_term)
    copies = max(_LOANS_RUN // len(tape), 1)
    for month in np.unique(starts[starts <= through]).tolist():
        months = through - month + 1
        borrowers = tape_borrowers(tape[starts == month]).scaled(copies)
        path = realised_path(history, month, months_back(borrowers), months)._replace(states=states)
        defaults = model(borrowers, path, scenario, LONGEST_DELAY).collections.defaults
        resolved = defaults.resolves < months
        totals += defaults.credit_event_balance[resolved].sum(), defaults.loss[resolved].sum()
    # Cents over dollars is already a percentage.
    return Record(*(totals / copies / tape["original_balance"].sum()).tolist())


def state_notes(tape: pd.DataFrame, states: StateGaps) -> list[str]:
    """Say whose house prices `modelled_record` takes the loans along, if it is given the states'."""
    if states is NO_GAPS:
        return []
    borrowers = tape_borrowers(tape)
    share = np.average(states.covers(borrowers.states), weights=borrowers.loans.balance)
    if share <= 0.5:
        return ["Most of the loans have no state, so house prices are the nation's, with an assumed spread."]
    rest = f", but for the {1 - share:.0%} with none that has an index" if share < 0.99 else ""
    return [f"Each home follows its own state's house prices{rest}."]
