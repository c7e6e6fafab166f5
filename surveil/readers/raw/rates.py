"""Decides whether rates are written in percent, for a table's column, a series, a list or a single figure.

For example:

    try:
        percent = in_percent([3.65, 0.0366, 3.67], INDEX, options)
    except UnclearUnit as fault:
        faults.add(Phrase("SOFR: ", fault.problems[0].message), lines[fault.position])
"""

from itertools import pairwise
from math import inf
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from surveil.core.errors import InputError
from surveil.core.phrases import Phrase
from surveil.core.units import Bools, Floats
from surveil.readers.raw.amounts import fraction_to_percent
from surveil.readers.raw.options import DETECT, ReadOptions

# A change of unit is a jump of 100 times. These say how far from that a jump may be, as a factor either way. A
# path that jumps and comes back needs less proof than one that stays, as an index does when rates are cut.
_THERE_AND_BACK = 2.5
_ONE_WAY = 1.5
_NEIGHBOURS = 3
_BEYOND_THE_OTHERS = 2
_ONE_BASIS_POINT = 0.01


class Plausible(NamedTuple):
    """What a quantity can be, in percent."""

    low: float = -inf
    high: float = inf
    fractions_below: float = 0
    """Values below this may be fractions. With 0, none is taken for one unless the user says so."""
    basis_points_above: float = inf
    """Values above this are likelier to be basis points. For interest rates, margins and fees."""
    unordered: bool = False
    """Whether the values are of separate things, such as loans, and not the path of one rate through time.

    A path may sink below `fractions_below`, as SOFR did in 2021, so only its jumps can show a mixture.
    """
    near_zero: tuple[tuple[str, str], ...] = ()
    """The first and last months of each span in which the rate really was below `fractions_below`."""

    def advice(self) -> str:
        """Say what to give in place of a value that is out of range."""
        if self.high == inf:
            return f"give at least {self.low:,.15g}"
        if self.low == -inf:
            return f"give at most {self.high:,.15g}"
        return f"give a value from {self.low:,.15g} to {self.high:,.15g}"


INDEX = Plausible(
    -10, 100, 0.1, basis_points_above=30, near_zero=(("2009-02", "2015-12"), ("2020-05", "2022-04"))
)
"""A short-term rate, such as SOFR, LIBOR or the yield of bills."""
LONG_RATE = Plausible(0, 50, fractions_below=0.3, basis_points_above=30, unordered=True)
"""A mortgage rate or a long yield, which has never been near zero."""


class UnclearUnit(InputError):
    """Rates that cannot be taken as they stand. The message is the value at `position`, and then `advice`."""

    position: int
    advice: Phrase
    is_alone: bool
    """Whether the fault is that value's own, so that the others may be read without it."""

    @classmethod
    def at(cls, values: Floats, position: int, *advice: str, is_alone: bool = False) -> Self:
        fault = cls(Phrase(f"{values[position]:g} ", *advice))
        fault.position, fault.advice, fault.is_alone = int(position), Phrase(*advice), is_alone
        return fault


def in_percent(
    values: ArrayLike,
    plausible: Plausible,
    options: ReadOptions = DETECT,
    marked: ArrayLike = False,
    *,
    dates: ArrayLike | None = None,
) -> Floats:
    """Return the values in percent, or raise UnclearUnit for the first that is in doubt or out of range.

    Give a path in order of time, and NaN for a blank. `marked` says which values were written with a % sign:
    those are always percent. `dates`, one for each value, may show that a rate near zero is what it seems.
    """
    percent = settle_unit(values, plausible, options, marked, dates=dates)
    if (outside := (percent < plausible.low) | (percent > plausible.high)).any():
        raise UnclearUnit.at(
            percent, _first(outside), f"is out of range; {plausible.advice()}", is_alone=True
        )
    return percent


def settle_unit(
    values: ArrayLike,
    plausible: Plausible,
    options: ReadOptions = DETECT,
    marked: ArrayLike = False,
    *,
    dates: ArrayLike | None = None,
) -> Floats:
    """Like `in_percent`, for a caller that reports values out of range itself."""
    numbers = np.array(values, dtype=float, ndmin=1)
    bare = (np.abs(numbers) > 0) & ~np.asarray(marked, dtype=bool)
    if not bare.any():
        return numbers
    _check_basis_points(numbers, bare, plausible, options)
    if options.rates == "percent":
        return numbers
    small = bare & (np.abs(numbers) < plausible.fractions_below)
    if dates is not None and options.rates is None:
        doubtful = small & ~_known_to_be_low(numbers, dates, plausible)
        # A long path in fractions has a few values that would pass for percent, as 0.0189 does in April 2022.
        if (small != bare).any() or doubtful.sum() <= small.sum() / 2:
            small = doubtful
    are_all_small = (small == bare).all()
    if not are_all_small:
        _check_mixture(numbers, small, plausible, options)
    # Among fractions, one DTI of 1.2 is 120%, and no sign that the rest are percent.
    if options.rates is None and (are_all_small or (plausible.unordered and 2 * small.sum() > bare.sum())):
        first = numbers[_first(small)]
        percent = Phrase(options.spell("rates", "percent"), f" if it means {first:g}%")
        fraction = Phrase(options.spell("rates", "fraction"), f" if it means {first * 100:g}%")
        doubt = "and the values below may be fractions" if len(numbers) > 1 else "may be a fraction"
        raise UnclearUnit.at(numbers, _first(small), f"{doubt}; give ", percent, ", or ", fraction)
    return _from_fractions(numbers, bare, plausible, options) if options.rates == "fraction" else numbers


def _known_to_be_low(numbers: Floats, dates: ArrayLike, plausible: Plausible) -> Bools:
    """Mark the values of months in which the rate was near zero. As fractions, those would be 1% or more."""
    months = np.asarray(dates).astype("datetime64[M]")
    low = np.zeros(len(numbers), dtype=bool)
    for first, last in plausible.near_zero:
        low |= (months >= np.datetime64(first)) & (months <= np.datetime64(last))
    return low & (np.abs(numbers) >= _ONE_BASIS_POINT)


def _from_fractions(numbers: Floats, bare: Bools, plausible: Plausible, options: ReadOptions) -> Floats:
    too_large = bare & (np.abs(numbers) * 100 > max(plausible.high, -plausible.low))
    # A tape may give its rates as fractions and its LTVs, hardly any of which could be one, in percent.
    if (too_large == bare).all() or (plausible.unordered and 2 * too_large.sum() > bare.sum()):
        return numbers
    if too_large.any():
        as_fraction = f"would be {numbers[_first(too_large)] * 100:g}%, which is out of range, under "
        cause = Phrase(as_fraction, options.spell("rates", "fraction"))
        raise UnclearUnit.at(numbers, _first(too_large), cause, "; write all the values in one unit")
    distinct, codes = np.unique(numbers[bare], return_inverse=True)
    numbers[bare] = np.array([fraction_to_percent(number) for number in distinct])[codes]
    return numbers


def _check_basis_points(numbers: Floats, bare: Bools, plausible: Plausible, options: ReadOptions) -> None:
    """Refuse large values that make sense as basis points. A lone one that does not is only out of range."""
    limit = max(plausible.basis_points_above, plausible.high if options.rates == "percent" else 0)
    sizes = np.abs(numbers)
    large = bare & (sizes > limit) & (sizes <= 100 * plausible.basis_points_above)
    others = (sizes > 0) & ~large
    if large.any() and large.sum() < others.sum():
        large &= _among(sizes / 100, sizes[others])
    if large.any():
        percent = numbers[_first(large)] / 100
        advice = f"looks like basis points; write rates in percent, as {percent:g} for {percent:g}%"
        raise UnclearUnit.at(numbers, _first(large), advice, is_alone=large.sum() < others.sum())


def _check_mixture(numbers: Floats, small: Bools, plausible: Plausible, options: ReadOptions) -> None:
    """Refuse values of which some are fractions and some percent, naming one of the rarer sort."""
    given = np.flatnonzero(np.abs(numbers) > 0)
    sizes, small = np.abs(numbers[given]), small[given]
    if not small.any():
        return
    # An LTV of exactly 1 occurs in the agencies' own files.
    likely = small & (sizes != 1) & _among(100 * sizes, sizes[~small])
    fractions = likely if plausible.unordered else _jumped_to(sizes, small)
    if not fractions.any():
        return
    fraction, percent = given[_first(fractions)], given[_first(~small)]
    odd, cause = fraction, f"looks like a fraction among percents such as {numbers[percent]:g}"
    if fractions.sum() > (~small).sum():
        odd, cause = percent, f"looks like a percent among fractions such as {numbers[fraction]:g}"
    otherwise = Phrase(
        options.spell("rates", "percent"), f" if {numbers[fraction]:g} means {numbers[fraction]:g}%"
    )
    raise UnclearUnit.at(
        numbers, odd, cause, "; write all the values in one unit, or give ", otherwise, is_alone=True
    )


def _jumped_to(sizes: Floats, small: Bools) -> Bools:
    """Mark each run of small values that a path enters and leaves only by jumps of about 100 times."""
    found = np.zeros(len(sizes), dtype=bool)
    edges = [0, *(np.flatnonzero(np.diff(small)) + 1), len(sizes)]
    runs = [sizes[start:end] for start, end in pairwise(edges)]
    for at, run in enumerate(runs):
        if not small[edges[at]]:
            continue
        # Each side is a pair of the run and its neighbour, both ordered away from the jump.
        sides = [(run, runs[at - 1][::-1])] if at else []
        sides += [(run[::-1], runs[at + 1])] if at + 1 < len(runs) else []
        reach, slack = (1, _THERE_AND_BACK) if len(sides) == 2 else (_NEIGHBOURS, _ONE_WAY)
        ratios = np.array([
            np.median(outside[:count]) / np.median(100 * inside[:count])
            for inside, outside in sides for count in {1, reach}
        ])  # fmt: skip
        found[edges[at] : edges[at + 1]] = np.all((ratios >= 1 / slack) & (ratios <= slack))
    return found


def _among(sizes: Floats, others: Floats) -> Bools:
    """Mark the sizes that would not be out of place among the others."""
    least, most = float(others.min()), float(others.max())
    return (sizes >= least / _BEYOND_THE_OTHERS) & (sizes <= most * _BEYOND_THE_OTHERS)


def _first(marked: Bools) -> int:
    return int(np.argmax(marked))
