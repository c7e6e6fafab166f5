"""A pool with the economies that it will meet, and the paper's own pool."""

from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from surveil.collateral.borrowers import Borrowers
from surveil.collateral.pool import Loans
from surveil.core.notes import Note
from surveil.core.units import Floats
from surveil.economy.path import EconomyPath
from surveil.economy.series import SeriesSet
from surveil.models.logit.coefficients import Parameters
from surveil.models.logit.own import parameters_of
from surveil.models.logit.world import Economies, economies_of
from surveil.terms.scenario.models import ParameterSet
from surveil.terms.scenario.scenario import LONGEST_DELAY, Scenario

CBO_MONTH = (2018 - 1970) * 12 + 6
CBO_NOTE = (
    "The pool is CBO's insured loans of 2018, from the means and deviations of its Table 6. Assumed: independent "
    "normal credit scores and LTVs, 30-year terms, the usual insurance cover, and a first payment in July 2018."
)

_FICO_EDGES = (620, 640, 660, 680, 700, 720, 740, 760, 850)
_LTV_EDGES = (80, 85, 90, 95, 97)
# Table 6, for purchase and refinance loans.
_LOANS, _SIZE = np.array([45_400, 1_679]), np.array([245_760, 266_026])
_FICO = NormalDist(747.119, 50.014), NormalDist(744.515, 47.396)
_LTV = NormalDist(92.542, 3.867), NormalDist(87.273, 4.231)
_RATE, _DTI = np.array([0.04844, 0.0476]), np.array([0.37782, 0.37581])
_FIRST_TIME, _OWNER, _CASH_OUT = np.array([0.529, 0.007]), np.array([0.966, 0.96]), np.array([0, 0.035])


class GuaranteedPool(NamedTuple):
    """`economies` run until the last default has resolved."""

    borrowers: Borrowers
    scenario: Scenario
    parameters: Parameters
    economies: Economies
    notes: list[Note]


def pool_of(
    borrowers: Borrowers, month: int, scenario: Scenario, parameters: ParameterSet, series: SeriesSet
) -> GuaranteedPool:
    """Start the borrowers in `month`, counted from January 1970, in the scenario's economy."""
    months = int(borrowers.loans.remaining_term.max()) + LONGEST_DELAY
    economies, notes = economies_of(borrowers, scenario, series, month, months)
    return GuaranteedPool(borrowers, scenario, parameters_of(scenario, parameters), economies, notes)


def treasury_discount(paths: EconomyPath) -> Floats:
    """Return the factor for each month's end, rolling over at the path's 10-year yield: shape (paths, months)."""
    return np.asarray(np.cumprod(1 / (1 + paths.ten_year[:, paths.now : -1] / 12), axis=1))


def cbo_borrowers() -> Borrowers:
    """Return the paper's bins: purpose by the insurers' bands of credit score and LTV."""
    fico, ltv = (
        np.array([_banded(normal, edges) for normal in normals])
        for normals, edges in ((_FICO, _FICO_EDGES), (_LTV, _LTV_EDGES))
    )
    purpose, row, column = np.indices((2, fico.shape[2], ltv.shape[2])).reshape(3, -1)
    count = _LOANS[purpose] * fico[purpose, 0, row] * ltv[purpose, 0, column]
    balance, nothing = count * _SIZE[purpose], np.zeros(len(count), dtype=np.int64)
    return Borrowers(
        loans=Loans(balance, _RATE[purpose], nothing + 360, nothing),
        loan_count=count,
        original_balance=balance,
        fico=fico[purpose, 1, row],
        ltv=ltv[purpose, 1, column] / 100,
        dti=_DTI[purpose],
        mi_cover=np.full(len(count), np.nan),
        refinance=purpose.astype(np.float64),
        cash_out=_CASH_OUT[purpose],
        investor=1 - _OWNER[purpose],
        second_home=nothing.astype(np.float64),
        first_time=_FIRST_TIME[purpose],
    )


def _banded(normal: NormalDist, edges: tuple[int, ...]) -> tuple[Floats, Floats]:
    """Return each band's share and mean. The tails go to the end bands, whose means stay within the edges."""
    cuts = (-1e6, *edges[1:-1], 1e6)
    share, density = (np.diff([at(cut) for cut in cuts]) for at in (normal.cdf, normal.pdf))
    return share, np.clip(normal.mean - normal.variance * density / share, np.add(edges[:-1], 0.5), edges[1:])
