"""A pool split by credit score and LTV, and each cell's fair up-front fee (Capponi et al., section 7)."""

from collections.abc import Sequence
from functools import partial
from itertools import product
from math import sqrt
from typing import NamedTuple

import numpy as np

from surveil.analysis.pricing.spreads import BP
from surveil.analysis.studies.fees.bands import Band, Bands
from surveil.analysis.studies.fees.runoff import Runoff, present_value, run_off, times
from surveil.collateral.borrowers import Borrowers, rep_lines
from surveil.collateral.pool import Loans, amortised_share
from surveil.core.errors import InputError
from surveil.core.estimates import Estimate, mean_of
from surveil.core.phrases import phrase
from surveil.core.progress import Progress
from surveil.core.sampling import PathSample
from surveil.core.units import Bools, Floats
from surveil.core.workers import Workers
from surveil.models.household.world import HouseholdWorld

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
    """Its own loans or, if it has too few, the whole pool moved to its middle."""

    @property
    def own_loans(self) -> bool:
        return self.loans >= FEWEST_LOANS

    @property
    def limits(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """The ends of its two bands, by which a grid's fees are keyed."""
        return (self.fico.low, self.fico.high), (self.ltv.low, self.ltv.high)

    @property
    def quadrant(self) -> str:
        fico = "high" if self.fico.middle >= HIGH_FICO else "low"
        ltv = "high" if self.ltv.middle > HIGH_LTV else "low"
        return f"{fico} FICO, {ltv} LTV"


def of_purpose(borrowers: Borrowers, purpose: str | None) -> tuple[Borrowers, str]:
    """Keep the loans that have this purpose or none that is known, and say so. None keeps all, and says nothing."""
    if purpose is None:
        return borrowers, ""
    refinance, cash_out, balance = borrowers.refinance, borrowers.cash_out, borrowers.loans.balance
    share = {"purchase": 1 - refinance, "refinance": refinance - cash_out, "cash_out": cash_out}[purpose]
    kept = share != 0
    if not kept.any():
        raise InputError(phrase("no loan's purpose is {purpose}; give another {@purpose}", purpose=purpose))
    note = f"Purpose: {purpose}, {balance @ kept / balance.sum():.0%} of the balance"
    if unknown := balance @ np.isnan(share) / balance.sum():
        note += f", counting {unknown:.0%} of unknown purpose"
    return _only(borrowers, kept), f"{note}."


def _only(borrowers: Borrowers, kept: Bools) -> Borrowers:
    loans = borrowers.loans
    return borrowers._replace(loans=loans._replace(balance=loans.balance * kept)).live()


def moved(borrowers: Borrowers, fico: float | None, ltv_pct: float | None) -> Borrowers:
    """Give every loan this score, and this LTV with the insurance that is usual for it. None changes nothing."""
    ones = np.ones_like(borrowers.fico)
    if ltv_pct is not None:
        borrowers = borrowers._replace(ltv=ones * ltv_pct / 100, mi_cover=ones * np.nan)
    return borrowers if fico is None else borrowers._replace(fico=ones * fico)


def cells_of(borrowers: Borrowers, bands: Bands) -> list[FeeCell]:
    """Return every cell, row by row. A loan outside the bands, or with no score or LTV, is in none."""
    rows, columns = bands.place(borrowers.fico, (100 * borrowers.ltv).round(6))
    cells = []
    for (row, fico), (column, ltv) in product(enumerate(bands.fico), enumerate(bands.ltv)):
        inside = (rows == row) & (columns == column)
        loans, balance = borrowers.loan_count[inside].sum(), borrowers.loans.balance[inside].sum()
        is_full = loans >= FEWEST_LOANS
        priced_on = _only(borrowers, inside) if is_full else moved(borrowers, fico.middle, ltv.middle)
        cells.append(FeeCell(fico, ltv, float(loans), float(balance), priced_on))
    return cells


def fixed_schedule(loans: Loans) -> Floats:
    """Return the share of the balance that opens each month, under amortisation and `FIXED_SMM`."""
    months = np.arange(loans.remaining_term.max())
    lines = rep_lines(loans)
    left = amortised_share(lines.rate[:, None], lines.remaining_term[:, None], months)
    return np.asarray(lines.balance @ left / lines.balance.sum() * (1 - FIXED_SMM) ** months)


def cell_values(runoff: Runoff, schedule: Floats) -> tuple[Floats, Floats, Floats]:
    """Return each path's value of the losses, of 1 a year on the balance, and of 1 a year on `schedule`."""
    return (
        present_value(runoff.losses, runoff.discount),
        present_value(runoff.opening, runoff.discount) / 12,
        (runoff.discount[:, : len(schedule)] * schedule).sum(axis=1) / 12,
    )


def cell_fees(
    cells: list[FeeCell], worlds: list[HouseholdWorld], sample: PathSample, run: Workers, progress: Progress
) -> tuple[list[Estimate], list[Estimate]]:
    """Simulate each cell in its world, and return `fair_adjustments`."""
    valuers = [partial(cell_values, schedule=fixed_schedule(cell.priced_on.loans)) for cell in cells]
    values = run_off(list(zip(worlds, valuers, strict=True)), sample, run, progress)
    return fair_adjustments(values, np.array([cell.balance for cell in cells]), sample.group)


def fair_adjustments(values: Floats, weights: Floats, group: int) -> tuple[list[Estimate], list[Estimate]]:
    """Return the cells' annual fees (equation 42), and up-front fees that average zero (equation 43).

    `values` are `cell_values`, shape (cells, 3, paths). The results are fractions of the balance.
    """
    fees = [mean_of(losses, group) / mean_of(annuity, group) for losses, annuity, _ in values]
    annuities = [mean_of(on_schedule, group) for _, _, on_schedule in values]
    average = _weighted_mean(fees, weights)
    upfront = [times(fee - average, annuity) for fee, annuity in zip(fees, annuities, strict=True)]
    # Cells amortise a little differently, so equation 43 alone does not quite average zero.
    level = _weighted_mean(upfront, weights)
    return fees, [each - level for each in upfront]


def overpayments(charged: Floats, fair: Sequence[Estimate], weights: Floats) -> tuple[Floats, list[Estimate]]:
    """Return a grid's fees less their mean, as fractions, and what each then exceeds the fair one by, in bp."""
    relative = charged - np.average(charged, weights=weights)
    return relative, [(fair_fee * -1).shifted(fee) * BP for fair_fee, fee in zip(fair, relative, strict=True)]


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
