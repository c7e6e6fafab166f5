"""Reduces borrowers to what the model needs of them, and groups those that behave alike.

The paper also simulates bins and not loans, but draws them by LTV and credit score. Here they are drawn by the scores
themselves, and by the attributes through which the scores change.
"""

from typing import NamedTuple

import numpy as np

from surveil.collateral.borrowers import Borrowers, insurance_cover, unknown_notes
from surveil.core.notes import Note
from surveil.core.units import Bools, Floats, Ints
from surveil.economy.path import EconomyPath
from surveil.models.logit.coefficients import (
    DEFAULT,
    ORIGINAL_LTV_BANDS,
    PREPAY,
    REFINANCE,
    SEVERITY,
    Parameters,
    Spline,
)

# The paper's Table 3, for purchase and refinance loans. These fill what a tape or a description lacks.
_REFINANCE_SHARE = 125_249 / (106_142 + 125_249)
_MEANS = {
    "fico": (744.889, 745.489),
    "ltv": (0.80612, 0.70254),
    "dti": (0.3637, 0.3482),
    "first_time": (0.379, 0.003),
    "owner": (0.878, 0.910),
    "cash_out": (0, 0.086),
}
_WORDS = {
    "fico": "credit score",
    "ltv": "LTV",
    "dti": "DTI",
    "refinance": "purpose",
    "investor": "occupancy",
    "first_time": "first-time buyer",
}


class Bins(NamedTuple):
    """Groups of like loans, one entry each. The last three fields sum the terms that never change."""

    balance: Floats
    rate: Floats
    remaining_term: Ints
    age: Ints
    column: Ints
    """0 for purchase loans, `REFINANCE` for the others."""
    ltv_pct: Floats
    """Today's balance over the house's value at origination."""
    default_score: Floats
    prepay_score: Floats
    severity: Floats


def scored(borrowers: Borrowers, path: EconomyPath, parameters: Parameters) -> Bins:
    """Return one bin for each entry, or two where it holds both purchase and refinance loans.

    Its scores sum the terms of Tables 4 and 5 that are fixed at origination. Only the path's history is read, so
    the bins serve every path that shares it. Loan size is relative to the pool's mean, where the paper has the
    state's (Table 2), and no home is taken to be manufactured.
    """
    refinance = np.nan_to_num(borrowers.refinance, nan=_REFINANCE_SHARE)
    shares = np.stack([1 - refinance, refinance])
    purpose, entry = np.nonzero(shares * borrowers.loans.balance > 0)

    def filled(name: str, values: Floats) -> Floats:
        return np.where(np.isnan(values[entry]), np.array(_MEANS[name])[purpose], values[entry])

    loans = borrowers.loans
    terms, extra = parameters.coefficients, parameters.severity
    ltv_pct = (100 * filled("ltv", borrowers.ltv)).round(9)  # 100 x 0.55 is not 55.
    band = np.searchsorted(ORIGINAL_LTV_BANDS, ltv_pct)
    size = borrowers.original_balance[entry] / borrowers.loan_count[entry]
    spread = loans.rate[entry] - path.mortgage_rate[path.now - loans.age[entry]]
    shared = {
        "first_time": borrowers.first_time,
        "owner": 1 - borrowers.investor - borrowers.second_home,
        # As a share of the entry's refinances.
        "cash_out": borrowers.cash_out / np.maximum(refinance, 1e-12),
    }
    scores = (
        terms.constant
        + terms.cohort
        + terms.original_ltv[band]
        + np.outer(100 * spread, terms.origination_spread)
        + _along(terms.fico, filled("fico", borrowers.fico))
        + _along(terms.dti, 100 * filled("dti", borrowers.dti))
        + _along(terms.size, 100 * size * borrowers.loan_count.sum() / borrowers.original_balance.sum())
        + sum(np.outer(filled(name, share), getattr(terms, name)) for name, share in shared.items())
    )
    cover = insurance_cover(borrowers.mi_cover[entry], ltv_pct)
    rows, column = np.arange(len(entry)), purpose * REFINANCE
    return Bins(
        balance=loans.balance[entry] * shares[purpose, entry],
        rate=loans.rate[entry],
        remaining_term=loans.remaining_term[entry],
        age=loans.age[entry],
        column=column,
        ltv_pct=ltv_pct * loans.balance[entry] / borrowers.original_balance[entry],
        default_score=scores[rows, column + DEFAULT],
        prepay_score=scores[rows, column + PREPAY],
        severity=scores[:, SEVERITY]
        + extra.refinance * purpose
        + extra.original_ltv_below_80 * (ltv_pct < 80)
        + np.where(cover > 0, extra.insured + extra.cover * cover, extra.uninsured),
    )


def merged(bins: Bins) -> Bins:
    """Group the bins that share a narrow band of every attribute."""
    key = bins.column
    for band in np.round(_in_bands(bins)).astype(np.int64).T:
        # Each band becomes one digit of the key, in a base just large enough for it.
        key = key * (np.ptp(band) + 1) + band - band.min()
    return _grouped(bins, key)


def at_most(bins: Bins, count: int) -> Bins:
    """Return up to `count` groups, by halving again and again the most varied group along its most varied attribute.

    Purchase and refinance loans never share a group.
    """
    points = _in_bands(bins)
    odds = np.exp(bins.default_score - bins.default_score.max())
    weights = bins.balance * np.sqrt(odds)  # Between what matters to prepayments and to defaults.

    def spread(members: Ints) -> tuple[float, Ints, Bools]:
        """Return a group's weighted sum of squares (0 if it cannot be split), its members, and its upper half."""
        centred = points[members] - np.average(points[members], axis=0, weights=weights[members])
        squares = weights[members] @ centred**2
        upper = centred[:, squares.argmax()] > 1e-9
        return float(squares.sum() * upper.any()), members, upper

    groups = [spread(np.flatnonzero(bins.column == column)) for column in np.unique(bins.column)]
    while len(groups) < count and any(group[0] for group in groups):
        groups.sort(key=lambda group: group[0])
        _, members, upper = groups.pop()
        groups += [spread(members[upper]), spread(members[~upper])]
    key = np.zeros_like(bins.column)
    for number, (_, members, _) in enumerate(groups):
        key[members] = number
    # Fast loans leave a wide group first, so over its life the plain mean of the scores is the closer one.
    prepay_score = np.bincount(key, bins.balance * bins.prepay_score) / np.bincount(key, bins.balance)
    return _grouped(bins, key)._replace(prepay_score=np.asarray(prepay_score))


def _in_bands(bins: Bins) -> Floats:
    """Return the attributes in units that matter about equally, shape (bins, attributes)."""
    loans = bins.rate / 0.0025, bins.remaining_term / 60, bins.age / 6, bins.ltv_pct / 5
    return np.column_stack([*loans, bins.default_score / 0.5, bins.prepay_score / 0.5])


def _grouped(bins: Bins, key: Ints) -> Bins:
    """Return one bin for each value of `key`, with its members' total balance and their means."""
    _, first, group = np.unique(key, return_index=True, return_inverse=True)

    def mean(values: Floats | Ints, weights: Floats = bins.balance) -> Floats:
        return np.asarray(np.bincount(group, weights * values) / np.bincount(group, weights))

    # Hazards are close to the exponential of a score, so it is the exponentials that are averaged.
    default_odds = np.exp(bins.default_score)
    return Bins(
        balance=np.asarray(np.bincount(group, bins.balance), dtype=np.float64),
        rate=mean(bins.rate),
        remaining_term=mean(bins.remaining_term).round().astype(np.int64),
        age=mean(bins.age).round().astype(np.int64),
        column=bins.column[first],
        ltv_pct=mean(bins.ltv_pct),
        default_score=np.log(mean(default_odds)),
        prepay_score=np.log(mean(np.exp(bins.prepay_score))),
        severity=mean(bins.severity, bins.balance * default_odds),
    )


def filled_notes(borrowers: Borrowers) -> list[Note]:
    """Say which attributes `scored` takes from Table 3."""
    unknown = {word: np.isnan(getattr(borrowers, name)) for name, word in _WORDS.items()}
    return unknown_notes(borrowers, unknown, "the means of CBO's sample")


def segments(spline: Spline, values: Floats) -> Floats:
    """Return how far each value runs along each of a spline's segments, shape (values, segments)."""
    return np.clip(values[:, None] - spline.knots, 0, np.diff(spline.knots, append=np.inf))


def _along(spline: Spline, values: Floats) -> Floats:
    """Return a spline's contribution to each equation, shape (values, equations)."""
    return segments(spline, values) @ spline.slopes
