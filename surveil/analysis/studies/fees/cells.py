"""A pool split by credit score and LTV, and each cell's fair up-front fee (Capponi et al., section 7)."""

from collections.abc import Sequence
from itertools import product
from math import sqrt
from typing import NamedTuple

import numpy as np

from surveil.analysis.studies.fees.bands import Band, Bands
from surveil.analysis.studies.fees.runoff import Runoff, present_value, times
from surveil.collateral.borrowers import Borrowers, rep_lines
from surveil.collateral.pool import Loans, amortised_share
from surveil.core.estimates import Estimate, mean_of
from surveil.core.units import Bools, Floats

FEWEST_LOANS = 20
"""A cell with fewer is priced on the whole pool's other attributes, as a few DTIs would be mere noise."""
FIXED_SMM = 0.015
"""Turns every cell's annual fee into an up-front one, so that prepayment does not obscure credit risk."""
HIGH_FICO, HIGH_LTV = 720, 85
"""The quadrants' limits: a score of at least this is high, and so is an LTV above this."""


class FeeCell(NamedTuple):
    """The loans in one band of score and one of LTV."""

    fico: Band
    ltv: Band
    loans: float
    balance: float
    priced_on: Borrowers

    @property
    def own_loans(self) -> bool:
        return self.loans >= FEWEST_LOANS

    @property
    def quadrant(self) -> str:
        fico, ltv = self.fico.middle >= HIGH_FICO, self.ltv.middle > HIGH_LTV
        return f"{'high' if fico else 'low'} FICO, {'high' if ltv else 'low'} LTV"


def chosen(borrowers: Borrowers, kept: Bools) -> Borrowers:
    """Return some entries of a pool."""
    loans = borrowers.loans
    return borrowers._replace(loans=loans._replace(balance=loans.balance * kept)).live()


def moved(borrowers: Borrowers, fico: float | None, ltv_pct: float | None) -> Borrowers:
    """Give every loan this score, and this LTV with the insurance that is usual for it. None changes nothing."""
    each = np.ones_like(borrowers.fico)
    if ltv_pct is not None:
        borrowers = borrowers._replace(ltv=each * ltv_pct / 100, mi_cover=each * np.nan)
    return borrowers if fico is None else borrowers._replace(fico=each * fico)


def cells_of(borrowers: Borrowers, bands: Bands) -> list[FeeCell]:
    """Return every cell, row by row. A loan outside the bands, or with no score or LTV, is in none."""
    rows, columns = bands.place(borrowers.fico, (100 * borrowers.ltv).round(6))
    cells = []
    for (row, fico), (column, ltv) in product(enumerate(bands.fico), enumerate(bands.ltv)):
        inside = (rows == row) & (columns == column)
        loans, balance = borrowers.loan_count[inside].sum(), borrowers.loans.balance[inside].sum()
        own = loans >= FEWEST_LOANS
        priced_on = chosen(borrowers, inside) if own else moved(borrowers, fico.middle, ltv.middle)
        cells.append(FeeCell(fico, ltv, float(loans), float(balance), priced_on))
    return cells


def fixed_schedule(loans: Loans) -> Floats:
    """Return the share of the balance that opens each month, under amortisation and `FIXED_SMM`."""
    months, lines = np.arange(loans.remaining_term.max()), rep_lines(loans)
    left = amortised_share(lines.rate[:, None], lines.remaining_term[:, None], months)
    return np.asarray(lines.balance @ left / lines.balance.sum() * (1 - FIXED_SMM) ** months)


def cell_values(runoff: Runoff, schedule: Floats) -> tuple[Floats, Floats, Floats]:
    """Return each path's value of the losses, of 1 a year on the balance, and of 1 a year on `schedule`."""
    return (
        present_value(runoff.losses, runoff.discount),
        present_value(runoff.opening, runoff.discount) / 12,
        (runoff.discount[:, : len(schedule)] * schedule).sum(axis=1) / 12,
    )


def fair_adjustments(values: Floats, weights: Floats, group: int) -> tuple[list[Estimate], list[Estimate]]:
    """Return the cells' annual fees (equation 42), and up-front fees that average zero (equation 43).

    `values` are `cell_values`, shape (cells, 3, paths).
    """
    losses, annuities, fixed = ([mean_of(part, group) for part in cells] for cells in values.swapaxes(0, 1))
    fees = [loss / annuity for loss, annuity in zip(losses, annuities, strict=True)]
    average = _weighted_mean(fees, weights)
    upfront = [times(fee - average, annuity) for fee, annuity in zip(fees, fixed, strict=True)]
    # Cells amortise a little differently, so equation 43 alone does not quite average zero.
    level = _weighted_mean(upfront, weights)
    return fees, [each - level for each in upfront]


def weighted_rmse(gaps: Sequence[Estimate], weights: Floats) -> Estimate:
    """Return the root of the weighted mean square. The weights need not add up to 1."""
    square = _weighted_mean([times(gap, gap) for gap in gaps], weights)
    root = sqrt(square.value)
    return Estimate(root, square.influence / (2 * root or 1))


def _weighted_mean(parts: Sequence[Estimate], weights: Floats) -> Estimate:
    return Estimate(
        float(np.average([part.value for part in parts], weights=weights)),
        np.average([part.influence for part in parts], axis=0, weights=weights),
    )
