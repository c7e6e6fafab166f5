"""The unadjusted premiums and claims of mortgage insurance, for each cell of a rate card."""

from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from surveil.analysis.studies.fair_value.guarantee import landing
from surveil.analysis.studies.fair_value.pools import GuaranteedPool, treasury_discount
from surveil.collateral.borrowers import insurance_cover
from surveil.collateral.pool import amortised_share
from surveil.core.sampling import PathSample
from surveil.core.units import Floats
from surveil.core.workers import Workers
from surveil.models.logit.bins import Bins, at_most, scored
from surveil.models.logit.hazards import run_off
from surveil.terms.scenario.logit import Shift

_CANCELLED_AT_PCT = 78
"""Insurance ends when the scheduled balance falls to this share of the house's first value, as US law has it."""
_BINS_A_CELL = 4


class Rate(NamedTuple):
    """One cell of a rate card. Its bands include both ends."""

    ltv_low: float
    ltv_high: float
    fico_low: float
    fico_high: float
    coverage_pct: float
    premium_pct: float
    """A year, on the current balance."""


class InsuredCell(NamedTuple):
    """The loans that a rate applies to, as bins whose balances add up to 1."""

    rate: Rate
    balance: float
    bins: Bins
    months: int
    """Until the insurance is cancelled."""


class Insurance(NamedTuple):
    """Present values at Treasury rates per unit of balance, shape (groups of paths, cells)."""

    premiums: Floats
    claims: Floats


def cells_of(pool: GuaranteedPool, card: list[Rate]) -> list[InsuredCell]:
    """Give each insured loan the card's rate for its LTV and credit score, at the cover nearest its own.

    Loans that the card has no rate for are left out, as are cells whose insurance has already been cancelled.
    """
    loans, ltv_pct = pool.borrowers, (100 * pool.borrowers.ltv).round(2)
    cover_pct, fico = 100 * insurance_cover(loans.mi_cover, ltv_pct), np.floor(loans.fico)
    nearest, gap = np.full(len(fico), -1), np.full(len(fico), np.inf)
    for number, rate in enumerate(card):
        inside = (rate.ltv_low <= ltv_pct) & (ltv_pct <= rate.ltv_high) & (cover_pct > 0)
        inside &= (
            (rate.fico_low <= fico) & (fico <= rate.fico_high) & (abs(cover_pct - rate.coverage_pct) < gap)
        )
        nearest[inside], gap[inside] = number, abs(cover_pct[inside] - rate.coverage_pct)
    cells = []
    for number in np.unique(nearest[nearest >= 0]).tolist():
        # The other loans stay, with no balance, since a loan's size is relative to the whole pool's.
        members = loans._replace(
            loans=loans.loans._replace(balance=loans.loans.balance * (nearest == number))
        )
        bins = at_most(scored(members, pool.economies.central, pool.parameters), _BINS_A_CELL)
        balance = float(bins.balance.sum())
        bins = bins._replace(balance=bins.balance / balance)
        left = amortised_share(bins.rate, bins.remaining_term, np.arange(bins.remaining_term.max())[:, None])
        if months := int(((left * bins.ltv_pct) @ bins.balance > _CANCELLED_AT_PCT).sum()):
            cells.append(InsuredCell(card[number], balance, bins, months))
    return cells


def value_insurance(
    pool: GuaranteedPool, cells: list[InsuredCell], shift: Shift | None, sample: PathSample, run: Workers
) -> Insurance:
    """Value each cell, with every claim paid and no costs or discounts; under the physical measure if no `shift`."""
    shifted = pool._replace(economies=pool.economies._replace(shift=shift))
    parts = run(partial(_chunk, shifted, cells, landing(pool), sample), sample.chunks)
    return Insurance(*np.concatenate(list(parts), axis=1))


def _chunk(
    pool: GuaranteedPool, cells: list[InsuredCell], lands: csr_array, sample: PathSample, chunk: int
) -> Floats:
    paths = pool.economies.draw(sample, chunk)
    discount, values = treasury_discount(paths), np.empty((2, sample.size(chunk), len(cells)))
    claim_discount = discount @ lands[: max(cell.months for cell in cells)].T
    for number, (rate, _, bins, months) in enumerate(cells):
        names = ("house_prices", "unemployment", "mortgage_rate")
        cut = paths._replace(**{name: getattr(paths, name)[:, : paths.now + 1 + months] for name in names})
        flows = run_off(bins, cut, pool.parameters)
        paying = np.insert(flows.performing[:, :-1], 0, 1, axis=1) - flows.defaulted
        values[0, :, number] = (paying * discount[:, :months]).sum(axis=1) * rate.premium_pct / 1200
        values[1, :, number] = (
            (flows.defaulted * claim_discount[:, :months]).sum(axis=1) * rate.coverage_pct / 100
        )
    return np.asarray(values.reshape(2, -1, sample.group, len(cells)).mean(axis=2))
