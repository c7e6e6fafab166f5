"""A pool with the economies that it will meet, and the paper's own pool."""

from datetime import date
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
import pandas as pd

from surveil.collateral.borrowers import Borrowers, tape_borrowers
from surveil.collateral.pool import Loans
from surveil.core.dates import month_number, month_numbers
from surveil.core.errors import InputError
from surveil.core.notes import Note
from surveil.core.units import Floats
from surveil.economy.history import month_name
from surveil.economy.path import EconomyPath
from surveil.economy.series import SeriesSet
from surveil.economy.untested import untested_fall_notes
from surveil.engine.projection.alignment import from_month
from surveil.models.logit.bins import filled_notes
from surveil.models.logit.coefficients import Parameters
from surveil.models.logit.own import parameters_of
from surveil.models.logit.world import Economies, economies_of
from surveil.terms.scenario.logit import Shift
from surveil.terms.scenario.models import ParameterSet
from surveil.terms.scenario.scenario import LONGEST_DELAY, Scenario

CBO_MONTH = month_number(date(2018, 7, 1))
CBO_NOTE = (
    "The pool is CBO's insured loans of 2018, from the means and deviations of its Table 6. Assumed: independent "
    "normal credit scores and LTVs, 30-year terms, the usual insurance cover, and a first payment in July 2018."
)

_FICO_EDGES = (620, 640, 660, 680, 700, 720, 740, 760, 850)
_LTV_EDGES = (80, 85, 90, 95, 97)
# Table 6. Each pair is for purchase loans and then for refinance loans.
_LOANS = np.array([45_400, 1_679])
_SIZE = np.array([245_760, 266_026])
_FICO = NormalDist(747.119, 50.014), NormalDist(744.515, 47.396)
_LTV = NormalDist(92.542, 3.867), NormalDist(87.273, 4.231)
_RATE = np.array([0.04844, 0.0476])
_DTI = np.array([0.37782, 0.37581])
_FIRST_TIME = np.array([0.529, 0.007])
_OWNER = np.array([0.966, 0.96])
_CASH_OUT = np.array([0, 0.035])


class GuaranteedPool(NamedTuple):
    """Loans with their model, and with economies that run until the last default has resolved."""

    borrowers: Borrowers
    scenario: Scenario
    parameters: Parameters
    economies: Economies
    notes: list[Note]

    def shifted(self, shift: Shift | None) -> "GuaranteedPool":
        """Return the pool with this shift of the shocks; under the physical measure if there is none."""
        return self._replace(economies=self.economies._replace(shift=shift))


def pool_of(
    borrowers: Borrowers, month: int, scenario: Scenario, parameters: ParameterSet, series: SeriesSet
) -> GuaranteedPool:
    """Start the borrowers in `month`, counted from January 1970, in the scenario's economy."""
    months = int(borrowers.loans.remaining_term.max()) + LONGEST_DELAY
    scenario, date_notes = from_month(scenario, month, months)
    economies, notes = economies_of(borrowers, scenario, series, month, months)
    notes += untested_fall_notes(scenario.economy, months, scenario.name)
    notes = [*notes, *date_notes, *filled_notes(borrowers)]
    return GuaranteedPool(borrowers, scenario, parameters_of(scenario, parameters), economies, notes)


def live_loans(tape: pd.DataFrame) -> tuple[Borrowers, int, str]:
    """Return a tape's loans that have a balance, the month in which they start, and a note of both.

    They start after the tape's month or, if it has none, in the median month that first payments and ages imply.
    """
    tape = tape[tape["balance"] > 0]
    borrowers = tape_borrowers(tape)
    dated = tape["first_payment"].notna().to_numpy()
    if tape["as_of"].notna().any():
        month = month_number(tape["as_of"].max()) + 1
    elif dated.any():
        month = int(np.median(month_numbers(tape["first_payment"][dated]) + borrowers.loans.age[dated]))
    else:
        raise InputError("the tape does not say when it starts; add a column as_of or first_payment")
    note = f"The pool is {len(tape):,} loans, from {month_name(month)}. All count as performing."
    return borrowers, month, note


def treasury_discount(paths: EconomyPath) -> Floats:
    """Return the factor for each month's end, rolling over at the path's 10-year yield: shape (paths, months)."""
    return np.asarray(np.cumprod(1 / (1 + paths.ten_year[:, paths.now : -1] / 12), axis=1))


def cbo_borrowers() -> Borrowers:
    """Return the paper's bins: purpose by the insurers' bands of credit score and LTV."""
    fico_share, fico = _banded(_FICO, _FICO_EDGES)
    ltv_share, ltv_pct = _banded(_LTV, _LTV_EDGES)
    purpose, row, column = np.indices((2, fico.shape[1], ltv_pct.shape[1])).reshape(3, -1)
    count = _LOANS[purpose] * fico_share[purpose, row] * ltv_share[purpose, column]
    balance = count * _SIZE[purpose]
    age = np.zeros(len(count), dtype=np.int64)
    return Borrowers(
        loans=Loans(balance, _RATE[purpose], 360 - age, age),
        loan_count=count,
        original_balance=balance,
        fico=fico[purpose, row],
        ltv=ltv_pct[purpose, column] / 100,
        dti=_DTI[purpose],
        mi_cover=np.full(len(count), np.nan),
        refinance=purpose.astype(np.float64),
        cash_out=_CASH_OUT[purpose],
        investor=1 - _OWNER[purpose],
        second_home=np.zeros(len(count)),
        first_time=_FIRST_TIME[purpose],
    )


def _banded(normals: tuple[NormalDist, ...], edges: tuple[int, ...]) -> tuple[Floats, Floats]:
    """Return each band's share and mean under each distribution, shape (distributions, bands).

    The tails go to the end bands, whose means stay within the edges.
    """
    cuts = (-1e6, *edges[1:-1], 1e6)
    shares, means = [], []
    for normal in normals:
        shares.append(np.diff([normal.cdf(cut) for cut in cuts]))
        means.append(normal.mean - normal.variance * np.diff([normal.pdf(cut) for cut in cuts]) / shares[-1])
    return np.array(shares), np.clip(means, np.add(edges[:-1], 0.5), edges[1:])
