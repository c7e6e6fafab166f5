"""Bins a pool's borrowers into the few groups that the model rolls."""

from typing import NamedTuple

import numpy as np

from surveil.collateral.borrowers import Borrowers, insurance_cover, unknown_notes
from surveil.core.notes import Note
from surveil.core.units import Floats, Ints, or_else
from surveil.economy.path import EconomyPath
from surveil.models.transition.drivers import RATE_LAG, unemployment_when_made
from surveil.models.transition.parameters import TransitionParameters
from surveil.models.transition.rates import INSURED_ABOVE
from surveil.models.transition.states import CURRENT, RECENT_MONTHS, STATES

REPLAYED_GROUPS, PRICED_GROUPS = 400, 24
"""The most groups on a single path, and on each of thousands."""
PRICED_TAPE_GROUPS = 40
"""A tape's loans differ more than the entries of a pool's description do."""

_LTVS = np.linspace(0, 10, 2001)
_HARM = np.minimum(_LTVS, 0.7) ** 4 + 4 * 0.7**3 * np.maximum(_LTVS - 0.7, 0)
"""About how loss grows with current LTV: as its fourth power, and from 70 in a straight line. A group takes the LTV
that does its loans' mean harm, since their mean LTV would understate the loss of a pool with much equity."""

_TYPICAL = {"fico": 750.0, "ltv": 0.75, "dti": 0.35, "cash_out": 0.2}
"""For a figure that no borrower of a pool has: the round mean of Fannie Mae's loans of 2013 to 2020."""
_WORDS = {"fico": "FICO", "ltv": "LTV", "dti": "DTI", "cash_out": "cash-out share"}
_YEARS_FITTED = (2000, 2025)
_CASH_OUT_UP_TO = 0.805
"""The agencies buy no cash-out refinance above an LTV of 80."""


class Condition(NamedTuple):
    """How a pool stands at the start. All but the last have an entry for each of its borrowers' entries."""

    shares: Floats
    """Of the entry's balance in each state, shape (entries, STATES)."""
    forgone: Floats
    """The interest that modifications cost each month, as a share of the entry's balance."""
    gain: Floats
    """The log change in the house's value since origination."""
    fall: Floats
    """The log of the index's highest level so far over its level at the start."""
    unmarked_months: Floats
    """How long since the house's own region's prices were known: its age, unless `gain` is by state."""
    spreads_below: Floats
    """The log of the index, over its level at the start, below which a fall drives regions apart. It is the level at
    origination, less any fall since then that `gain` already has by state."""
    region: Ints
    """The row of `Drivers.regional` that the house follows."""
    modified_lately: Floats
    """The share of the whole pool modified in each of the RECENT_MONTHS before the start, oldest first."""


class Groups(NamedTuple):
    """Groups of like loans at the start, with an entry for each in all but the last two fields. See `Condition`."""

    opening: Floats
    """Dollars in each state, shape (groups, STATES)."""
    rate_pct: Floats
    remaining_term: Ints
    age: Ints
    risk: Floats
    """The log of the borrowers' chance of falling late, over the reference borrower's."""
    score: Floats
    owed: Floats
    """The balance over the house's original value."""
    cover: Floats
    fresh: Floats
    """The will to refinance that burnout has left, from 1 down to 0."""
    unemployment_then: Floats
    """In percent, when the loans were made."""
    forgone: Floats
    """In dollars a month."""
    gain: Floats
    fall: Floats
    unmarked_months: Floats
    spreads_below: Floats
    region: Ints
    modified_lately: Floats
    """In dollars."""
    of_entry: Ints
    """The group that each of the borrowers' entries went to."""

    @property
    def balance(self) -> Floats:
        return np.asarray(self.opening.sum(axis=1))


def all_current(borrowers: Borrowers, path: EconomyPath) -> Condition:
    """Return the condition of a pool with no late loans, whose houses have followed the national index."""
    age = borrowers.loans.age
    past = np.log(np.atleast_2d(path.house_prices)[0, path.now :: -1])
    peak = max(past.max(), np.log(max(path.earlier_peak, 1e-9)))
    shares = np.zeros((len(age), STATES))
    shares[:, CURRENT] = 1
    return Condition(
        shares=shares,
        forgone=np.zeros(len(age)),
        gain=past[0] - past[age],
        fall=np.full(len(age), peak - past[0]),
        unmarked_months=age.astype(np.float64),
        spreads_below=past[age] - past[0],
        region=np.zeros(len(age), dtype=np.int64),
        modified_lately=np.zeros(RECENT_MONTHS),
    )


def groups_of(
    borrowers: Borrowers,
    path: EconomyPath,
    parameters: TransitionParameters,
    condition: Condition | None = None,
    most: int = REPLAYED_GROUPS,
) -> Groups:
    """Bin the borrowers into at most `most` groups, or one for each region if that is more.

    The path's history must reach the oldest loan's origination. With no `condition`, every loan is current.
    """
    condition, loans, p = condition or all_current(borrowers, path), borrowers.loans, parameters
    known = _filled(borrowers)
    score, ltv = np.clip(known["fico"], 550, 850), known["ltv"]
    # A share of cash-out loans is a mix of two chances, and not a loan with a part of the slope.
    risk = np.log1p(known["cash_out"] * np.expm1(p.late_cash_out))
    risk += p.late_score * (750 - score) / 100 + p.late_dti * (np.clip(known["dti"], 0.1, 0.65) - 0.35) * 10
    made = 1970 + (path.first_month + path.now - loans.age) / 12
    risk += p.late_decade * (np.clip(made, *_YEARS_FITTED) - _YEARS_FITTED[1]) / 10
    each = Groups(
        opening=condition.shares * loans.balance[:, None],
        rate_pct=100 * loans.rate,
        remaining_term=loans.remaining_term,
        age=loans.age,
        risk=risk,
        score=score,
        owed=ltv * np.minimum(loans.balance / borrowers.original_balance, 2),
        cover=insurance_cover(borrowers.mi_cover, np.round(100 * ltv, 6)),
        fresh=np.ones(len(score)),
        unemployment_then=np.zeros(len(score)),
        forgone=condition.forgone * loans.balance,
        gain=condition.gain,
        fall=condition.fall,
        unmarked_months=condition.unmarked_months,
        spreads_below=condition.spreads_below,
        region=condition.region,
        modified_lately=condition.modified_lately * loans.balance.sum(),
        of_entry=np.arange(len(score)),
    )
    groups = each if len(score) <= most else _merged(each, _clusters(each, most))
    return groups._replace(
        fresh=_fresh(groups, path, p), unemployment_then=unemployment_when_made(path, groups.age)
    )


def priced_groups(borrowers: Borrowers) -> int:
    """Return the most groups that are rolled on each of thousands of paths."""
    return PRICED_TAPE_GROUPS if borrowers.facts else PRICED_GROUPS


def filled_notes(borrowers: Borrowers) -> list[Note]:
    """Say which of the borrowers' figures the model had to fill in."""
    unknown = {word: np.isnan(getattr(borrowers, name)) for name, word in _WORDS.items()}
    return unknown_notes(borrowers, unknown, "the pool's mean, or failing that a typical pool's")


def _filled(borrowers: Borrowers) -> dict[str, Floats]:
    """Return the figures that the model reads, with the pool's mean, or a typical one, where one is unknown."""
    filled: dict[str, Floats] = {}
    for name, typical in _TYPICAL.items():
        values = getattr(borrowers, name)
        known = ~np.isnan(values) & (borrowers.loans.balance > 0)
        mean = np.average(values[known], weights=borrowers.loans.balance[known]) if known.any() else typical
        if name == "cash_out" and not known.any():
            # The typical share is of all loans, and seven tenths of those are at an LTV that allows it.
            mean = np.where(filled["ltv"] <= _CASH_OUT_UP_TO, typical / 0.7, 0)
        filled[name] = or_else(values, np.broadcast_to(mean, values.shape))
    return filled


def _fresh(groups: Groups, path: EconomyPath, p: TransitionParameters) -> Floats:
    """Return the will to refinance that each group has left, after the market's rates since it was made."""
    back = np.arange(groups.age.max(initial=0))
    market_pct = 100 * np.atleast_2d(path.mortgage_rate)[0, np.maximum(path.now - RATE_LAG - back, 0)]
    incentive = groups.rate_pct[:, None] - market_pct
    s_curve = (1 + np.tanh((incentive - p.refinance_midpoint_pct) / p.refinance_width_pct / 2)) / 2
    return np.asarray(np.prod(1 - p.burnout_pct / 100 * s_curve, axis=1, where=back < groups.age[:, None]))


def _clusters(each: Groups, most: int) -> Ints:
    """Number each entry's group, by splitting again and again the group that is most spread out.

    Each trait is scaled by about how much it moves losses or speeds, and a group is cut at its mean in the trait in
    which it varies most. Regions are never mixed.
    """
    is_insured = (each.cover > 0) & (each.owed > INSURED_ABOVE)
    traits = np.column_stack(
        [
            each.risk,
            8 * np.log(np.clip(each.owed * np.exp(-each.gain), 0.3, 1.5)),
            # Insurance ends for a whole group at once, so it matters who has it, and for how much longer.
            3 * is_insured,
            4 * is_insured * each.cover,
            10 * is_insured * (each.owed - INSURED_ABOVE),
            1.2 * each.rate_pct,
            0.5 * np.log(each.age + 6),
            each.remaining_term / 120,
        ]
    )
    # Halfway between a share of the prepayments and a share of the losses.
    weight = (each.balance + 1e-9) * np.exp(each.risk / 2)

    def spread(members: Ints) -> tuple[Floats, Floats]:
        mean = weight[members] @ traits[members] / weight[members].sum()
        return weight[members] @ (traits[members] - mean) ** 2, mean

    parts = [np.flatnonzero(each.region == region) for region in np.unique(each.region)]
    spreads = [spread(members) for members in parts]
    widths = [squares.max() for squares, _ in spreads]
    while len(parts) < most and max(widths) > 1e-12 * weight.sum():
        widest = int(np.argmax(widths))
        members, (squares, mean) = parts.pop(widest), spreads.pop(widest)
        del widths[widest]
        is_low = traits[members, squares.argmax()] <= mean[squares.argmax()]
        for half in (members[is_low], members[~is_low]):
            parts.append(half)
            spreads.append(spread(half))
            widths.append(spreads[-1][0].max())
    number = np.empty(len(weight), dtype=np.int64)
    for position, members in enumerate(parts):
        number[members] = position
    return number


def _merged(each: Groups, number: Ints) -> Groups:
    """Total the entries by group. Risk is averaged as a chance, and what bears on a loss is weighted by it."""
    balance = each.balance + 1e-9
    at_risk = balance * np.exp(each.risk)

    def total(values: Floats) -> Floats:
        return np.asarray(np.bincount(number, values), dtype=np.float64)

    def mean(values: Floats | Ints, weight: Floats = balance) -> Floats:
        return total(weight * values) / total(weight)

    def whole(values: Ints) -> Ints:
        return mean(values).round().astype(np.int64)

    harm = np.interp(each.owed * np.exp(-each.gain), _LTVS, _HARM)
    gain, ltv = mean(each.gain, at_risk), np.interp(mean(harm, at_risk), _HARM, _LTVS)
    return each._replace(
        opening=np.column_stack([total(state) for state in each.opening.T]),
        rate_pct=mean(each.rate_pct),
        remaining_term=whole(each.remaining_term),
        age=whole(each.age),
        risk=np.log(mean(np.exp(each.risk))),
        score=mean(each.score),
        owed=ltv * np.exp(gain),
        cover=mean(each.cover, at_risk),
        forgone=total(each.forgone),
        gain=gain,
        fall=mean(each.fall, at_risk),
        unmarked_months=mean(each.unmarked_months),
        spreads_below=mean(each.spreads_below, at_risk),
        region=whole(each.region),
        of_entry=number,
    )
