"""The unadjusted premiums and claims of mortgage insurance, for each cell of a rate card."""

from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from surveil.analysis.pricing.spreads import BP
from surveil.analysis.studies.fair_value.guarantee import landing
from surveil.analysis.studies.fair_value.pools import GuaranteedPool, treasury_discount
from surveil.collateral.borrowers import Borrowers, insurance_cover
from surveil.collateral.pool import amortised_share
from surveil.core.errors import InputError
from surveil.core.estimates import Estimate, mean_of
from surveil.core.sampling import PathSample
from surveil.core.units import Floats, Ints
from surveil.core.workers import Workers
from surveil.models.logit.bins import Bins, at_most, scored
from surveil.models.logit.hazards import run_off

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
    """The cells' premiums and claims, valued at Treasury rates per dollar, shape (groups of paths, cells)."""

    premiums: Floats
    claims: Floats


def cells_of(pool: GuaranteedPool, card: list[Rate]) -> list[InsuredCell]:
    """Give each insured loan the card's rate for its LTV and credit score, at the cover nearest its own.

    Loans that the card has no rate for are left out, as are cells whose insurance has already been cancelled.
    """
    nearest = _nearest_rates(pool.borrowers, card)
    loans = pool.borrowers.loans
    cells = []
    for number in np.unique(nearest[nearest >= 0]).tolist():
        # The other loans stay, with no balance, since a loan's size is relative to the whole pool's.
        members = pool.borrowers._replace(loans=loans._replace(balance=loans.balance * (nearest == number)))
        bins = at_most(scored(members, pool.economies.central, pool.parameters), _BINS_A_CELL)
        balance = float(bins.balance.sum())
        bins = bins._replace(balance=bins.balance / balance)
        left = amortised_share(bins.rate, bins.remaining_term, np.arange(bins.remaining_term.max())[:, None])
        if months := int(((left * bins.ltv_pct) @ bins.balance > _CANCELLED_AT_PCT).sum()):
            cells.append(InsuredCell(card[number], balance, bins, months))
    return cells


def _nearest_rates(borrowers: Borrowers, card: list[Rate]) -> Ints:
    """Return each loan's place in the card, or -1 if it is uninsured or in none of the card's bands."""
    ltv_pct, fico = (100 * borrowers.ltv).round(2), np.floor(borrowers.fico)
    cover_pct = 100 * insurance_cover(borrowers.mi_cover, ltv_pct)
    nearest, least_gap = np.full(len(fico), -1), np.full(len(fico), np.inf)
    for number, rate in enumerate(card):
        gap = abs(cover_pct - rate.coverage_pct)
        in_ltv_band = (rate.ltv_low <= ltv_pct) & (ltv_pct <= rate.ltv_high)
        in_fico_band = (rate.fico_low <= fico) & (fico <= rate.fico_high)
        nearer = in_ltv_band & in_fico_band & (cover_pct > 0) & (gap < least_gap)
        nearest[nearer], least_gap[nearer] = number, gap[nearer]
    return nearest


def card_note(pool: GuaranteedPool, cells: list[InsuredCell]) -> str:
    """Say how much of the pool a rate card prices, or refuse one that prices none of it."""
    if not cells:
        raise InputError(
            "the pool has no loan with insurance in force within the rate card's bands; check the card, or leave "
            "out the pool to use CBO's loans of 2018"
        )
    share = sum(cell.balance for cell in cells) / pool.borrowers.loans.balance.sum()
    return f"The rate card prices {share:.1%} of the balance, in {len(cells)} cells."


def cell_figures(physical: Insurance, neutral: Insurance, cell: int) -> dict[str, Estimate]:
    """Return one cell's values by column name."""
    return {
        "premiums_bp": mean_of(neutral.premiums[:, cell], 1) * BP,
        "claims_bp": mean_of(neutral.claims[:, cell], 1) * BP,
        "net_bp": mean_of(neutral.premiums[:, cell] - neutral.claims[:, cell], 1) * BP,
        "physical_net_bp": mean_of(physical.premiums[:, cell] - physical.claims[:, cell], 1) * BP,
    }


def value_insurance(
    pool: GuaranteedPool, cells: list[InsuredCell], sample: PathSample, run: Workers
) -> Insurance:
    """Value each cell, with every claim paid and no costs or discounts, under the pool's own measure."""
    parts = run(partial(_chunk, pool, cells, landing(pool), sample), sample.chunks)
    return Insurance(*np.concatenate(list(parts), axis=1))


def _chunk(
    pool: GuaranteedPool, cells: list[InsuredCell], lands: csr_array, sample: PathSample, chunk: int
) -> Floats:
    """Return the premiums and the claims of one chunk of paths, shape (2, groups of paths, cells)."""
    paths = pool.economies.draw(sample, chunk)
    discount = treasury_discount(paths)
    claim_discount = discount @ lands[: max(cell.months for cell in cells)].T
    premiums, claims = values = np.empty((2, sample.size(chunk), len(cells)))
    for number, (rate, _, bins, months) in enumerate(cells):
        end = paths.now + 1 + months
        names = ("house_prices", "unemployment", "mortgage_rate")
        insured = paths._replace(**{name: getattr(paths, name)[:, :end] for name in names})
        flows = run_off(bins, insured, pool.parameters)
        paying = np.insert(flows.performing[:, :-1], 0, 1, axis=1) - flows.defaulted
        defaults = (flows.defaulted * claim_discount[:, :months]).sum(axis=1)
        premiums[:, number] = (paying * discount[:, :months]).sum(axis=1) * rate.premium_pct / 1200
        claims[:, number] = defaults * rate.coverage_pct / 100
    return np.asarray(values.reshape(2, -1, sample.group, len(cells)).mean(axis=2))
